// SPDX-License-Identifier: GPL-2.0
/* The kernel's counters, for the commands that show them. */
#include <string.h>

#include "counters.h"

#define COUNTER(field, name, loss) \
	{ #field, name, offsetof(struct cmlradio_stats, field), loss }

const struct counter counters[] = {
	COUNTER(interrupts, "interrupts", false),
	COUNTER(events, "events", false),
	COUNTER(events_lost, "events lost", true),
	COUNTER(faults, "faults", true),
	COUNTER(tx_timeouts, "tx time-outs", true),
	{}
};

uint64_t counter_value(const struct counter *counter, const struct cmlradio_stats *stats)
{
	uint64_t value;

	memcpy(&value, (const char *)stats + counter->offset, sizeof(value));
	return value;
}
