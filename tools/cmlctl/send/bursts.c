// SPDX-License-Identifier: GPL-2.0
/* cmlctl send mdc1200, fleetsync and fms */
#include "send.h"

static int burst_start(struct transmission *tx)
{
	const struct send_job *job = tx->data;

	if (!(cmlradio_device_info(tx->dev)->caps & CMLRADIO_CAP_TX_FFSK))
		return device_lacks(tx->dev, "send FFSK bursts");
	if (cmlradio_device_send_burst(tx->dev, &job->burst, &tx->subaudio, tx->flags))
		return library_failed();

	return 0;
}

static int mdc1200_parse(const struct cli *cli, int count, char **operands, struct send_job *job)
{
	if (cmlradio_parse_mdc1200(operands[0], operands[1], operands[2], operands[3], &job->burst))
		return library_failed();

	return 0;
}

const struct send_kind mdc1200_send_kind = {
	.name = "mdc1200",
	.operands = "OP ARG UNIT [EXTRA]",
	.help = "an MDC1200 burst, in hex: 01 80 1234 is a PTT ID.\n"
		"EXTRA is the second packet of a call.",
	.min_operands = 3,
	.max_operands = 4,
	.parse = mdc1200_parse,
	.start = burst_start,
};

static const struct opt fleetsync_options[] = {
	{ "end", NULL, "the ID that ends an over, not the one that starts it" },
	{}
};

static int fleetsync_parse(const struct cli *cli, int count, char **operands, struct send_job *job)
{
	if (cmlradio_parse_fleetsync(operands[0], &job->burst))
		return library_failed();
	if (opt_value(cli, "end"))
		job->burst.fleetsync.command = CMLRADIO_FLEETSYNC_PTT_ID_END;

	return 0;
}

const struct send_kind fleetsync_send_kind = {
	.name = "fleetsync",
	.operands = "FLEET-UNIT",
	.help = "a FleetSync PTT ID, such as 107-1772",
	.min_operands = 1,
	.max_operands = 1,
	.options = fleetsync_options,
	.parse = fleetsync_parse,
	.start = burst_start,
};

static int fms_parse(const struct cli *cli, int count, char **operands, struct send_job *job)
{
	return cmlradio_parse_fms(operands[0], &job->burst) ? library_failed() : 0;
}

const struct send_kind fms_send_kind = {
	.name = "fms",
	.operands = "HEX",
	.help = "an FMS telegram: 8 digits of ID, the status, and the\n"
		"flags (1 from the vehicle, 3 to it)",
	.min_operands = 1,
	.max_operands = 1,
	.parse = fms_parse,
	.start = burst_start,
};
