// SPDX-License-Identifier: GPL-2.0
/* The decoder options for P25. */
#include <strings.h>

#include "decoders.h"

static const char *const polarities[] = {
	[CMLRADIO_P25_NORMAL] = "normal",
	[CMLRADIO_P25_CHECK] = "check",
	[CMLRADIO_P25_INVERTED] = "inverted",
	[CMLRADIO_P25_AUTO] = "auto",
};

static const struct opt p25_options[] = {
	{ "p25", NULL, "decode P25 frames, calls and trunking messages" },
	{ "polarity", "WORD",
	  "of the radio's output: normal, inverted, auto, or\n"
	  "check (the default), which tells of an inverted one" },
	{ "voice-frames", NULL, "print the voice frames in hex; there is no vocoder" },
	{}
};

static int p25_parse(const struct cli *cli, struct decoder_setup *setup)
{
	const char *word = opt_value(cli, "polarity") ?: "check";

	for (setup->polarity = 0; setup->polarity < ARRAY_SIZE(polarities); setup->polarity++)
		if (!strcasecmp(word, polarities[setup->polarity]))
			return 0;

	return bad_input("--polarity: '%s' is not normal, inverted, auto or check", word);
}

static int p25_add(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *mon)
{
	uint32_t flags = opt_value(cli, "voice-frames") ? CMLRADIO_P25_VOICE : 0;

	return cmlradio_monitor_add_p25_with(mon, setup->polarity, flags) ? library_failed() : 0;
}

const struct decoder p25_decoder = {
	.options = p25_options,
	.type = CMLRADIO_DECODER_C4FM,
	.action = "receive P25",
	.parse = p25_parse,
	.add = p25_add,
};
