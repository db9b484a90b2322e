// SPDX-License-Identifier: GPL-2.0
/* The decoder options for the modems. */
#include <strings.h>

#include "common/ffsk-options.h"
#include "decoders.h"

/* A chip with no carrier detector would otherwise give noise for ever. */
#define DEFAULT_BYTES	256

static const struct opt ffsk_rx_options[] = {
	{ "auto-baud", NULL, "hear both rates, whatever the baud setting is" },
	{ "data-carrier", NULL, "report when FFSK tones come and go" },
	{}
};

static int parse_ffsk(const struct cli *cli, struct decoder_setup *setup)
{
	if (opt_value(cli, "auto-baud"))
		setup->ffsk_flags |= CMLRADIO_DECODER_AUTO_BAUD;
	if (opt_value(cli, "data-carrier"))
		setup->ffsk_flags |= CMLRADIO_DECODER_DATA_CARRIER;

	return ffsk_parse_sync(cli, &setup->sync);
}

static const struct opt mpt1327_options[] = {
	{ "mpt1327", NULL, "decode MPT1327 codewords" },
	{ "sender", "WHO",
	  "controller or unit: tells Ahoys from requests where\nthe channel does not" },
	{}
};

static int mpt1327_parse(const struct cli *cli, struct decoder_setup *setup)
{
	const char *sender = opt_value(cli, "sender");

	if (!sender)
		setup->sender = CMLRADIO_MPT1327_UNKNOWN;
	else if (!strcasecmp(sender, "controller"))
		setup->sender = CMLRADIO_MPT1327_CONTROLLER;
	else if (!strcasecmp(sender, "unit"))
		setup->sender = CMLRADIO_MPT1327_UNIT;
	else
		return bad_input("--sender: '%s' is neither controller nor unit", sender);

	if (opt_value(cli, "bytes"))
		return bad_input("--bytes is for --sync without --mpt1327");

	return parse_ffsk(cli, setup);
}

static int mpt1327_add(const struct cli *cli, const struct decoder_setup *setup,
		       struct cmlradio_monitor *mon)
{
	if (cmlradio_monitor_add_mpt1327(mon, setup->sync, setup->sender, setup->ffsk_flags))
		return library_failed();

	return 0;
}

const struct decoder mpt1327_decoder = {
	.options = mpt1327_options,
	.shared_options = ffsk_rx_options,
	.type = CMLRADIO_DECODER_FFSK,
	.action = "receive MPT1327",
	.parse = mpt1327_parse,
	.add = mpt1327_add,
};

static const struct opt sync_options[] = {
	{ "sync", "HEX",
	  "print the FFSK bytes after this word; with --mpt1327,\nthe network's own sync word" },
	{ "bytes", "N", "the most that a message has (256); 0 sets no limit" },
	{}
};

static int sync_parse(const struct cli *cli, struct decoder_setup *setup)
{
	int status = parse_ffsk(cli, setup);

	if (status)
		return status;

	setup->message_bytes = DEFAULT_BYTES;
	return opt_number(cli, "bytes", 0, INT32_MAX, &setup->message_bytes);
}

static int sync_add(const struct cli *cli, const struct decoder_setup *setup,
		    struct cmlradio_monitor *mon)
{
	/* With --mpt1327, --sync only names the word. */
	if (opt_value(cli, "mpt1327"))
		return 0;
	if (cmlradio_monitor_add_ffsk(mon, setup->sync, setup->message_bytes, setup->ffsk_flags))
		return library_failed();

	return 0;
}

const struct decoder sync_decoder = {
	.options = sync_options,
	.shared_options = ffsk_rx_options,
	.type = CMLRADIO_DECODER_FFSK,
	.action = "receive FFSK",
	.parse = sync_parse,
	.add = sync_add,
};

static const struct opt mdc1200_options[] = {
	{ "mdc1200", NULL, "decode MDC1200 bursts" },
	{}
};

static const struct opt fleetsync_options[] = {
	{ "fleetsync", NULL, "decode FleetSync and FleetSync II bursts" },
	{}
};

static const struct opt fms_options[] = {
	{ "fms", NULL, "decode FMS telegrams; two of these three can run\nat once" },
	{}
};

static const struct {
	const char *option;
	uint32_t protocol;
} burst_options[] = {
	{ "mdc1200", CMLRADIO_BURST_MDC1200 },
	{ "fleetsync", CMLRADIO_BURST_FLEETSYNC },
	{ "fms", CMLRADIO_BURST_FMS },
};

static int bursts_parse(const struct cli *cli, struct decoder_setup *setup)
{
	const char *rival = opt_value(cli, "mpt1327") ? "mpt1327" : "sync";

	for (size_t i = 0; i < ARRAY_SIZE(burst_options); i++) {
		if (!opt_value(cli, burst_options[i].option))
			continue;
		if (opt_value(cli, rival))
			return bad_input("--%s and --%s each need the chip's one FFSK receiver",
					 burst_options[i].option, rival);
		setup->bursts |= burst_options[i].protocol;
	}

	return parse_ffsk(cli, setup);
}

/* The protocols share the receiver, so the first adds them all. */
static int bursts_add(const struct decoder_setup *setup, struct cmlradio_monitor *mon,
		      uint32_t protocol)
{
	if (setup->bursts & (protocol - 1))
		return 0;

	return cmlradio_monitor_add_bursts(mon, setup->bursts, setup->ffsk_flags) ?
		library_failed() : 0;
}

static int mdc1200_add(const struct cli *cli, const struct decoder_setup *setup,
		       struct cmlradio_monitor *mon)
{
	return bursts_add(setup, mon, CMLRADIO_BURST_MDC1200);
}

const struct decoder mdc1200_decoder = {
	.options = mdc1200_options,
	.shared_options = ffsk_rx_options,
	.type = CMLRADIO_DECODER_FFSK,
	.action = "receive MDC1200",
	.parse = bursts_parse,
	.add = mdc1200_add,
};

static int fleetsync_add(const struct cli *cli, const struct decoder_setup *setup,
			 struct cmlradio_monitor *mon)
{
	return bursts_add(setup, mon, CMLRADIO_BURST_FLEETSYNC);
}

const struct decoder fleetsync_decoder = {
	.options = fleetsync_options,
	.shared_options = ffsk_rx_options,
	.type = CMLRADIO_DECODER_FFSK,
	.action = "receive FleetSync",
	.parse = bursts_parse,
	.add = fleetsync_add,
};

static int fms_add(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *mon)
{
	return bursts_add(setup, mon, CMLRADIO_BURST_FMS);
}

const struct decoder fms_decoder = {
	.options = fms_options,
	.shared_options = ffsk_rx_options,
	.type = CMLRADIO_DECODER_FFSK,
	.action = "receive FMS",
	.parse = bursts_parse,
	.add = fms_add,
};
