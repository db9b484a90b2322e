/* SPDX-License-Identifier: GPL-2.0 */
/* A device's counters. Most are counted where the thing happens; these follow events. */
#ifndef _CMLRADIO_BASE_STATS_H
#define _CMLRADIO_BASE_STATS_H

#include "event.h"

/**
 * struct cmlradio_usage - counts the use of the transmitter and the squelch
 * @listener: for their events
 * @keyed_ns: when the transmitter was keyed, or 0 if it is not
 */
struct cmlradio_usage {
	struct cmlradio_listener listener;
	u64 keyed_ns;
};

void cmlradio_stats_init(struct cmlradio_core *core);
void cmlradio_stats_get(struct cmlradio_core *core, struct cmlradio_stats *stats);

#endif
