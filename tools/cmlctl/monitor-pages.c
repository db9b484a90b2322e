// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --pages, which no supported chip can do: it is refused with the cause. */
#include "monitor.h"

static const char *wanted;

static const struct opt pages_options[] = {
	{ "pages", "TONES.CFG", &wanted, "decode pages (not on the FX828)", .optional = true },
	{}
};

static int pages_arm(struct monitor *mon)
{
	return device_lacks(mon->dev, "receive pages");
}

const struct monitor_decoder pages_decoder = {
	.options = pages_options,
	.arm = pages_arm,
};
