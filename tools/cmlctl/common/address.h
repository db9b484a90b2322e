/* SPDX-License-Identifier: GPL-2.0 */
/* Network addresses, as users write them. */
#ifndef CMLCTL_ADDRESS_H
#define CMLCTL_ADDRESS_H

#include <stdint.h>

const char *address_split(const char *text, char **host, uint16_t *port);
char *address_join(const char *host, uint16_t port);

#endif /* CMLCTL_ADDRESS_H */
