// SPDX-License-Identifier: GPL-2.0
/* The options that describe a Selcall system. Each has the name of the library's rule. */
#include "device.h"
#include "selcall-options.h"

const struct opt selcall_options[] = {
	{ "tone-length", "PERIOD",
	  "each tone's length, if not the set's own; to\n"
	  "receive, also a range such as 50ms-100ms" },
	{ "digits", "N[-M]", "how many digits a code has (4 or more)" },
	{ "repeat", "TONE", "the repeat tone (E), or off" },
	{ "group", "TONE", "the tone that stands for any digit (A), or off" },
	{ "separator", "TONES",
	  "the tones that may part two codes (EC), or off;\nthe first is sent" },
	{ "first-tone", "PERIOD", "the length of a long first tone" },
	{ "preamble", "TONE", "a tone that goes before the call" },
	{ "preamble-length", "PERIOD", "its length (690ms)" },
	{ "gap", "PERIOD", "the silence after it, or for a comma in a code" },
	{}
};

/* The caller frees @selcall. */
int selcall_from_options(const struct cli *cli, const char *set, struct cmlradio_selcall **selcall)
{
	*selcall = cmlradio_selcall_new(set);
	if (!*selcall)
		return library_failed();

	for (const struct opt *opt = selcall_options; opt->name; opt++) {
		const char *value = opt_value(cli, opt->name);

		if (value && cmlradio_selcall_configure(*selcall, opt->name, value)) {
			cmlradio_selcall_free(*selcall);
			*selcall = NULL;
			return bad_option(opt->name);
		}
	}

	return 0;
}
