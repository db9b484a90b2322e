// SPDX-License-Identifier: GPL-2.0
/* The directory statistics/. See Documentation/ABI/testing/sysfs-class-cmlradio. */

#include <linux/sysfs.h>

#include "user.h"

static ssize_t cmlradio_stat_show(struct device *dev, size_t offset, char *buf)
{
	struct cmlradio_core *core = dev_get_drvdata(dev);
	struct cmlradio_stats stats;

	scoped_guard(cmlradio, &core->radio)
		cmlradio_stats_get(core, &stats);

	return sysfs_emit(buf, "%llu\n", *(u64 *)((void *)&stats + offset));
}

#define CMLRADIO_STAT_ATTR(name)							\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{											\
	return cmlradio_stat_show(dev, offsetof(struct cmlradio_stats, name), buf);	\
}											\
static DEVICE_ATTR_RO(name)

CMLRADIO_STAT_ATTR(interrupts);
CMLRADIO_STAT_ATTR(events);
CMLRADIO_STAT_ATTR(events_lost);
CMLRADIO_STAT_ATTR(faults);
CMLRADIO_STAT_ATTR(tx_timeouts);
CMLRADIO_STAT_ATTR(rx_frames);
CMLRADIO_STAT_ATTR(rx_overruns);
CMLRADIO_STAT_ATTR(rx_frames_lost);
CMLRADIO_STAT_ATTR(tx_frames);
CMLRADIO_STAT_ATTR(tx_underruns);
CMLRADIO_STAT_ATTR(tx_keyups);
CMLRADIO_STAT_ATTR(tx_time_ns);
CMLRADIO_STAT_ATTR(squelch_openings);
CMLRADIO_STAT_ATTR(late_words);
CMLRADIO_STAT_ATTR(bus_errors);
CMLRADIO_STAT_ATTR(resets);

static struct attribute *cmlradio_stats_attrs[] = {
	&dev_attr_interrupts.attr,
	&dev_attr_events.attr,
	&dev_attr_events_lost.attr,
	&dev_attr_faults.attr,
	&dev_attr_tx_timeouts.attr,
	&dev_attr_rx_frames.attr,
	&dev_attr_rx_overruns.attr,
	&dev_attr_rx_frames_lost.attr,
	&dev_attr_tx_frames.attr,
	&dev_attr_tx_underruns.attr,
	&dev_attr_tx_keyups.attr,
	&dev_attr_tx_time_ns.attr,
	&dev_attr_squelch_openings.attr,
	&dev_attr_late_words.attr,
	&dev_attr_bus_errors.attr,
	&dev_attr_resets.attr,
	NULL
};

const struct attribute_group cmlradio_stats_group = {
	.name = "statistics",
	.attrs = cmlradio_stats_attrs,
};
