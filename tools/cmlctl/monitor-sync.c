// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --sync, which no supported chip can do: it is refused with the cause. */
#include "monitor.h"

static const char *wanted;

static const struct opt sync_options[] = {
	{ "sync", "HEX", &wanted, "the FFSK sync word (not on the FX828)" },
	{}
};

static int sync_arm(struct monitor *mon)
{
	return device_lacks(mon->dev, "receive FFSK");
}

const struct monitor_decoder sync_decoder = {
	.options = sync_options,
	.arm = sync_arm,
};
