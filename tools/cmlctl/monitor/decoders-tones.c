// SPDX-License-Identifier: GPL-2.0
/* The decoder options for sub-audio and in-band tones. */
#include <errno.h>

#include "common/selcall-options.h"
#include "decoders.h"

#define SKIP_BAD_ADVICE	"; --skip-bad uses the rest of the list"

static int parse_tones(const struct cli *cli, const char *option, struct tone_list *list,
		       uint32_t *bandwidth_ppm)
{
	const char *bandwidth = opt_value(cli, "bandwidth");

	list->count = cmlradio_parse_freq_list(opt_value(cli, option), list->millihz,
					       ARRAY_SIZE(list->millihz));
	if (list->count < 0)
		return bad_option(option);
	if (bandwidth && cmlradio_parse_percent(bandwidth, bandwidth_ppm))
		return bad_option("bandwidth");

	return 0;
}

static const struct opt ctcss_options[] = {
	{ "ctcss", "HZ,...", "listen for these CTCSS tones", .list = true },
	{ "unlisted", NULL, "also report that some other tone is there" },
	{ "bandwidth", "PERCENT", "how far off a tone may be" },
	{}
};

static int ctcss_parse(const struct cli *cli, struct decoder_setup *setup)
{
	if (opt_value(cli, "unlisted"))
		setup->ctcss_flags = CMLRADIO_DECODER_UNLISTED;

	return parse_tones(cli, "ctcss", &setup->ctcss, &setup->bandwidth_ppm);
}

static int ctcss_add(const struct cli *cli, const struct decoder_setup *setup,
		     struct cmlradio_monitor *mon)
{
	if (cmlradio_monitor_add_ctcss(mon, setup->ctcss.millihz, setup->ctcss.count,
				       setup->bandwidth_ppm, setup->ctcss_flags))
		return library_failed();

	return 0;
}

const struct decoder ctcss_decoder = {
	.options = ctcss_options,
	.type = CMLRADIO_DECODER_CTCSS,
	.action = "receive CTCSS",
	.parse = ctcss_parse,
	.add = ctcss_add,
};

static const struct opt fast_options[] = {
	{ "fast", "HZ", "report any sub-audio tone at once, or one near HZ",
	  .optional = true },
	{}
};

static int fast_parse(const struct cli *cli, struct decoder_setup *setup)
{
	const char *near = opt_value(cli, "fast");

	return *near && cmlradio_parse_freq(near, &setup->fast_millihz) ? bad_option("fast") : 0;
}

static int fast_add(const struct cli *cli, const struct decoder_setup *setup,
		    struct cmlradio_monitor *mon)
{
	return cmlradio_monitor_add_fast(mon, setup->fast_millihz) ? library_failed() : 0;
}

const struct decoder fast_decoder = {
	.options = fast_options,
	.type = CMLRADIO_DECODER_FAST,
	.action = "detect CTCSS fast",
	.parse = fast_parse,
	.add = fast_add,
};

static const struct opt dcs_options[] = {
	{ "dcs", "CODE", "listen for a DCS code, such as 023 or D023I" },
	{}
};

static int dcs_parse(const struct cli *cli, struct decoder_setup *setup)
{
	return cmlradio_parse_dcs(opt_value(cli, "dcs"), &setup->dcs) ? bad_option("dcs") : 0;
}

static int dcs_add(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *mon)
{
	return cmlradio_monitor_add_dcs(mon, &setup->dcs) ? library_failed() : 0;
}

const struct decoder dcs_decoder = {
	.options = dcs_options,
	.type = CMLRADIO_DECODER_DCS,
	.action = "receive DCS",
	.parse = dcs_parse,
	.add = dcs_add,
};

static const struct opt own_options[] = {
	{ "selcall", "SET",
	  "decode calls in one of 'cmlctl sets', or in\ncustom:HZ,HZ,..." },
	{ "address", "CODE,...", "report only calls to these, group calls included",
	  .list = true },
	{ "bandwidth", "PERCENT", "how far off a tone may be" },
	{ "status-gap", "PERIOD", "how long to wait for a status tone (300ms), or off" },
	{ "ignore-repeats", "PERIOD", "report the same call only once in this time" },
	{}
};

static int selcall_parse(const struct cli *cli, struct decoder_setup *setup)
{
	static const char *const rules[] = { "address", "bandwidth", "status-gap" };
	int status = selcall_from_options(cli, opt_value(cli, "selcall"), &setup->selcall);

	if (status)
		return status;

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
		const char *value = opt_value(cli, rules[i]);

		if (value && cmlradio_selcall_configure(setup->selcall, rules[i], value))
			return bad_option(rules[i]);
	}

	return opt_period(cli, "ignore-repeats", &setup->repeat_ns);
}

static int ignore_repeats(const struct decoder_setup *setup, struct cmlradio_monitor *mon)
{
	if (setup->repeat_ns && cmlradio_monitor_ignore_repeats(mon, setup->repeat_ns))
		return library_failed();

	return 0;
}

static int selcall_add(const struct cli *cli, const struct decoder_setup *setup,
		       struct cmlradio_monitor *mon)
{
	/* pages_add() starts the two together. */
	if (setup->pagers)
		return 0;
	if (cmlradio_monitor_add_selcall(mon, setup->selcall))
		return library_failed();

	return ignore_repeats(setup, mon);
}

const struct decoder selcall_decoder = {
	.options = own_options,
	.shared_options = selcall_options,
	.type = CMLRADIO_DECODER_TONE,
	.action = "receive Selcall",
	.parse = selcall_parse,
	.add = selcall_add,
};

static const struct opt tones_options[] = {
	{ "tones", "HZ,...",
	  "report each in-band tone that a decoder hears, or\nlisten for these", .optional = true },
	{ "bandwidth", "PERCENT", "how far off one of these may be" },
	{}
};

static int tones_parse(const struct cli *cli, struct decoder_setup *setup)
{
	if (!*opt_value(cli, "tones"))
		return 0;

	return parse_tones(cli, "tones", &setup->tones, &setup->bandwidth_ppm);
}

static int tones_add(const struct cli *cli, const struct decoder_setup *setup,
		     struct cmlradio_monitor *mon)
{
	struct cmlradio_decoder current;

	if (!setup->tones.count)
		return 0;

	if (cmlradio_device_get_decoder(cmlradio_monitor_device(mon), CMLRADIO_DECODER_TONE, 0,
					&current))
		return library_failed();
	if (current.flags & CMLRADIO_DECODER_CLAIM)
		return fail_with(STATUS_BUSY,
				 "the tone decoder is in use; --tones with no list shows what it hears");
	if (cmlradio_monitor_add_tones(mon, setup->tones.millihz, setup->tones.count,
				       setup->bandwidth_ppm))
		return library_failed();

	return 0;
}

const struct decoder tones_decoder = {
	.options = tones_options,
	.type = CMLRADIO_DECODER_TONE,
	.action = "receive tones",
	.parse = tones_parse,
	.add = tones_add,
};

static const struct opt pages_options[] = {
	{ "pages", "TONES.CFG",
	  "decode two-tone and long-tone pages, and name those\n"
	  "in this TwoToneDetect file", .optional = true },
	{ "pager", "PAGE,...",
	  "more pagers: Quick Call II codes (635), two tones\n"
	  "(1287/1180) or long tones (1004Hz)", .list = true },
	{ "skip-bad", NULL, "use the rest of a file that has bad entries" },
	{ "ignore-repeats", "PERIOD", "report the same page only once in this time" },
	{}
};

static bool loads_without_bad_entries(const char *file)
{
	struct cmlradio_pagers *pagers = checked(cmlradio_pagers_new());
	bool loads;

	cmlradio_pagers_skip_bad(pagers, true);
	loads = !cmlradio_pagers_load(pagers, file);
	cmlradio_pagers_free(pagers);
	return loads;
}

static int load_pagers(struct cmlradio_pagers *pagers, const char *file)
{
	struct text error = {};
	const char *warning;

	if (cmlradio_pagers_load(pagers, file))
		text_add(&error, "%s", cmlradio_last_error());

	for (size_t i = 0; (warning = cmlradio_pagers_warning(pagers, i)); i++)
		note("warning: %s", warning);
	if (!*error.str)
		return 0;

	return bad_input("%s%s", error.str, loads_without_bad_entries(file) ? SKIP_BAD_ADVICE : "");
}

static int pages_parse(const struct cli *cli, struct decoder_setup *setup)
{
	const char *file = opt_value(cli, "pages"), *listed = opt_value(cli, "pager");
	int status;

	if (setup->tones.count)
		return bad_input("a chip has one tone decoder; give only one of %s",
				 "--pages and --tones=HZ");

	setup->pagers = checked(cmlradio_pagers_new());
	cmlradio_pagers_skip_bad(setup->pagers, opt_value(cli, "skip-bad"));
	status = *file ? load_pagers(setup->pagers, file) : 0;
	if (status)
		return status;
	if (listed && cmlradio_pagers_add(setup->pagers, listed))
		return bad_option("pager");

	return opt_period(cli, "ignore-repeats", &setup->repeat_ns);
}

static int pages_add(const struct cli *cli, const struct decoder_setup *setup,
		     struct cmlradio_monitor *mon)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	int err;

	if (setup->selcall && cmlradio_device_can_receive_selcall(dev, setup->selcall, NULL))
		return bad_input("the %s cannot receive %s: %s", cmlradio_device_info(dev)->chip,
				 cmlradio_selcall_name(setup->selcall), cmlradio_last_error());

	if (setup->selcall)
		err = cmlradio_monitor_add_selcall_and_pages(mon, setup->selcall, setup->pagers);
	else
		err = cmlradio_monitor_add_pages(mon, setup->pagers);
	if (!err)
		return ignore_repeats(setup, mon);

	/* A pager's tone is out of the chip's range. */
	if (errno == ERANGE && *opt_value(cli, "pages") && !opt_value(cli, "skip-bad"))
		return bad_input("%s" SKIP_BAD_ADVICE, cmlradio_last_error());

	return library_failed();
}

const struct decoder pages_decoder = {
	.options = pages_options,
	.type = CMLRADIO_DECODER_TONE,
	.action = "receive pages",
	.parse = pages_parse,
	.add = pages_add,
};
