/* SPDX-License-Identifier: GPL-2.0 */
/* A key that stays down only while cmlctl keeps renewing it. */
#ifndef CMLCTL_HOLD_H
#define CMLCTL_HOLD_H

#include "transmit.h"

/**
 * struct hold - a held key
 * @dev: the device
 * @key: the request that is renewed
 * @keyed: the transmission is under way, as far as is known
 * @renew_ns: when hold_keep() is next due
 * @timeout_ns: when the kernel's time-out will end the transmission
 */
struct hold {
	struct cmlradio_device *dev;
	struct cmlradio_key key;
	bool keyed;
	uint64_t renew_ns;
	uint64_t timeout_ns;
};

int hold_init(struct hold *hold, const struct transmission *tx);
int hold_key(struct hold *hold, const struct cmlradio_subaudio *subaudio);
int hold_keep(struct hold *hold);
void hold_unkey(struct hold *hold, uint32_t flags);

#endif /* CMLCTL_HOLD_H */
