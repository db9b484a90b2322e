// SPDX-License-Identifier: GPL-2.0
/* The decoder options for P25. */
#include "decoders.h"

static const struct opt p25_options[] = {
	{ "p25", NULL, "print the NAC and kind of each P25 frame" },
	{}
};

static int p25_add(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *mon)
{
	return cmlradio_monitor_add_p25(mon) ? library_failed() : 0;
}

const struct decoder p25_decoder = {
	.options = p25_options,
	.type = CMLRADIO_DECODER_C4FM,
	.action = "receive P25",
	.add = p25_add,
};
