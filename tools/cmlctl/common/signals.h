/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting for a file, a deadline or a signal, with no race between them. */
#ifndef CMLCTL_SIGNALS_H
#define CMLCTL_SIGNALS_H

#include <poll.h>
#include <stdint.h>

void signals_catch(void (*on_stop)(int count));
void signals_catch_also(int signo);
void signals_hold(void);
void signals_release(void);
int stop_requests(void);
void wait_until(struct pollfd *fds, nfds_t count, uint64_t deadline_ns);

#endif /* CMLCTL_SIGNALS_H */
