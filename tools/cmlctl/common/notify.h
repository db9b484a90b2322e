/* SPDX-License-Identifier: GPL-2.0 */
/* Messages to systemd; see sd_notify(3). */
#ifndef CMLCTL_NOTIFY_H
#define CMLCTL_NOTIFY_H

void notify_systemd(const char *message);

#endif /* CMLCTL_NOTIFY_H */
