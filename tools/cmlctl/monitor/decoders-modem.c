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
