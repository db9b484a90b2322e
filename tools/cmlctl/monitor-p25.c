// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --p25, which no supported chip can do: it is refused with the cause. */
#include "monitor.h"

static const char *wanted;

static const struct opt p25_options[] = {
	{ "p25", NULL, &wanted, "decode P25 frames (not on the FX828)" },
	{}
};

static int p25_arm(struct monitor *mon)
{
	return device_lacks(mon->dev, "receive P25");
}

const struct monitor_decoder p25_decoder = {
	.options = p25_options,
	.arm = p25_arm,
};
