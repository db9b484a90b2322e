/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's counters, for the commands that show them. */
#ifndef CMLCTL_COUNTERS_H
#define CMLCTL_COUNTERS_H

#include <cmlradio.h>

/**
 * struct counter - one field of &struct cmlradio_stats
 * @key: its name in JSON and in sysfs; NULL ends the table
 * @offset: where it is
 * @name: its name for people
 * @loss: the live view shows it, as something that went wrong
 * @caps: only a device with these capabilities has it
 * @help: a sentence that says what it counts
 * @seconds_metric: if it counts nanoseconds: its name for Prometheus, which wants seconds
 */
struct counter {
	const char *key;
	size_t offset;
	const char *name;
	bool loss;
	uint64_t caps;
	const char *help;
	const char *seconds_metric;
};

extern const struct counter counters[];

const char *counter_metric(const struct counter *counter);
bool counter_applies(const struct counter *counter, struct cmlradio_device *dev);
uint64_t counter_value(const struct counter *counter, const struct cmlradio_stats *stats);

#endif /* CMLCTL_COUNTERS_H */
