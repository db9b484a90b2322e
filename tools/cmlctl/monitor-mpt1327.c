// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --mpt1327, which no supported chip can do: it is refused with the cause. */
#include "monitor.h"

static const char *wanted;

static const struct opt mpt1327_options[] = {
	{ "mpt1327", NULL, &wanted, "decode MPT1327 (not on the FX828)" },
	{}
};

static int mpt1327_arm(struct monitor *mon)
{
	return device_lacks(mon->dev, "receive MPT1327");
}

const struct monitor_decoder mpt1327_decoder = {
	.options = mpt1327_options,
	.arm = mpt1327_arm,
};
