// SPDX-License-Identifier: GPL-2.0
/* A device's counters. Most are counted where the thing happens; these follow events. */

#include "core.h"

/* An event's timestamp may precede an earlier read, and the sum must never fall. */
static u64 cmlradio_keyed_for_ns(const struct cmlradio_usage *usage)
{
	return usage->keyed_ns ? ktime_get_ns() - usage->keyed_ns : 0;
}

static void cmlradio_stats_notify(struct cmlradio_listener *listener,
				  const struct cmlradio_event *event)
{
	struct cmlradio_core *core = container_of(listener, struct cmlradio_core, usage.listener);
	bool present = event->flags & CMLRADIO_EVENT_PRESENT;

	if (event->type == CMLRADIO_EVENT_SQUELCH) {
		core->stats.squelch_openings += present;
		return;
	}

	core->stats.tx_keyups += present;
	core->stats.tx_time_ns += cmlradio_keyed_for_ns(&core->usage);
	core->usage.keyed_ns = present ? ktime_get_ns() : 0;
}

void cmlradio_stats_init(struct cmlradio_core *core)
{
	struct cmlradio_listener *listener = &core->usage.listener;

	listener->types = BIT(CMLRADIO_EVENT_PTT) | BIT(CMLRADIO_EVENT_SQUELCH);
	listener->notify = cmlradio_stats_notify;
	cmlradio_events_listen(core, listener);
}

/* Copies the counters, with the time so far of a transmission that is under way. */
void cmlradio_stats_get(struct cmlradio_core *core, struct cmlradio_stats *stats)
{
	lockdep_assert_held(&core->radio.lock);

	*stats = core->stats;
	stats->tx_time_ns += cmlradio_keyed_for_ns(&core->usage);
}
