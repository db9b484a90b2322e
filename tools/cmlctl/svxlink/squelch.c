// SPDX-License-Identifier: GPL-2.0
/* cmlctl svxlink: the options that say when SvxLink's squelch is open. */
#include <errno.h>
#include <strings.h>

#include "common/ctcss.h"
#include "svxlink.h"

static const struct {
	const char *name;
	unsigned int needs;
} modes[] = {
	{ "auto", 0 },
	{ "carrier", CMLRADIO_NEED_CARRIER },
	{ "tone", CMLRADIO_NEED_TONE },
	{ "carrier-tone", CMLRADIO_NEED_CARRIER | CMLRADIO_NEED_TONE },
	{ "audio", CMLRADIO_NEED_AUDIO },
};

static const struct decoder *const decoders[] = { &ctcss_decoder, &dcs_decoder };

static const struct opt squelch_options[] = {
	{ "squelch", "MODE",
	  "what opens it: carrier, tone, carrier-tone, audio (the\n"
	  "device's squelch setting) or auto (all that is set up)" },
	{}
};

void squelch_add_options(struct opt_set *set)
{
	opt_add(set, squelch_options);
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		opt_add(set, decoders[i]->options);
}

void squelch_help(void)
{
	puts("The squelch:");
	opt_print_help(squelch_options);
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		opt_print_help(decoders[i]->options);
}

static int parse_mode(const char *mode, unsigned int *needs)
{
	struct text names = {};

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		if (!strcasecmp(mode ?: "auto", modes[i].name)) {
			*needs = modes[i].needs;
			return 0;
		}
		text_item(&names, ", ", "%s", modes[i].name);
	}

	return bad_input("--squelch: there is no mode '%s'; the modes are %s", mode, names.str);
}

static int parse_decoder(const struct cli *cli, const struct decoder *decoder, bool wanted,
			 struct squelch_setup *setup)
{
	const struct opt *given = opt_first_given(cli, decoder->options);

	if (!given)
		return 0;
	if (!wanted)
		return bad_input("--%s needs --squelch-pty", given->name);
	if (given != decoder->options)
		return bad_input("--%s needs --%s", given->name, decoder->options->name);
	if (setup->needs == CMLRADIO_NEED_CARRIER)
		return bad_input("--squelch carrier would ignore --%s; use carrier-tone",
				 given->name);

	return decoder->parse(cli, &setup->decoders);
}

int squelch_parse(const struct cli *cli, bool wanted, struct squelch_setup *setup)
{
	const char *mode = opt_value(cli, "squelch");
	int status;

	if (mode && !wanted)
		return bad_input("--squelch needs --squelch-pty");

	status = parse_mode(mode, &setup->needs);
	for (size_t i = 0; i < ARRAY_SIZE(decoders) && !status; i++)
		status = parse_decoder(cli, decoders[i], wanted, setup);

	return status;
}

int squelch_start(const struct cli *cli, const struct squelch_setup *setup,
		  struct cmlradio_monitor *mon, struct cmlradio_squelch_rx **squelch)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	uint32_t own = 0;

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++) {
		int status;

		if (!decoder_is_chosen(cli, decoders[i]))
			continue;
		if (!cmlradio_device_has_decoder(dev, decoders[i]->type))
			return device_lacks(dev, decoders[i]->action);

		status = decoders[i]->add(cli, &setup->decoders, mon);
		if (status)
			return status;
		own |= 1U << decoders[i]->type;
	}

	ctcss_warn_of_overlaps(dev, 0);
	*squelch = cmlradio_device_listen_squelch(dev, setup->needs, own);
	if (!*squelch && errno == ENODATA)
		return bad_input("a tone squelch needs --ctcss or --dcs, %s",
				 "or rx-ctcss or rx-dcs set");

	return *squelch ? 0 : library_failed();
}

/* For the log, after a change of the device's settings. */
const char *squelch_describe(unsigned int needs)
{
	if (!needs)
		return "no tone or code is set, so the squelch stays closed";
	if (needs & CMLRADIO_NEED_TONE)
		return "the squelch now needs the tone or code that is set";

	return "no tone or code is set, so any carrier opens the squelch";
}
