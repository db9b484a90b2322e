// SPDX-License-Identifier: GPL-2.0
/* The options that describe a Selcall system. Each has the name of the library's rule. */
#include "device.h"
#include "selcall-options.h"

static const char *tone_length, *digits, *repeat, *group, *separator, *first_tone;
static const char *preamble, *preamble_length, *gap;

const struct opt selcall_options[] = {
	{ "tone-length", "PERIOD", &tone_length, "each tone's length, if not the set's own" },
	{ "digits", "N[-M]", &digits, "how many digits a code has (4 or more)" },
	{ "repeat", "TONE", &repeat, "the repeat tone (E), or off" },
	{ "group", "TONE", &group, "the tone that stands for any digit (A), or off" },
	{ "separator", "TONES", &separator,
	  "the tones that may part two codes (EC), or off;\nthe first is sent" },
	{ "first-tone", "PERIOD", &first_tone, "the length of a long first tone" },
	{ "preamble", "TONE", &preamble, "a tone that goes before the call" },
	{ "preamble-length", "PERIOD", &preamble_length, "its length (690ms)" },
	{ "gap", "PERIOD", &gap, "the silence after it, or for a comma in a code" },
	{}
};

/* The caller frees @selcall. */
int selcall_from_options(const char *set, struct cmlradio_selcall **selcall)
{
	*selcall = cmlradio_selcall_new(set);
	if (!*selcall)
		return library_failed();

	for (const struct opt *opt = selcall_options; opt->name; opt++) {
		if (*opt->value && cmlradio_selcall_configure(*selcall, opt->name, *opt->value)) {
			int status = bad_option(opt->name);

			cmlradio_selcall_free(*selcall);
			*selcall = NULL;
			return status;
		}
	}

	return 0;
}
