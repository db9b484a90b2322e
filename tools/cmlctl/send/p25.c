// SPDX-License-Identifier: GPL-2.0
/* cmlctl send p25 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "send.h"

#define MAX_NAC	0xfff

static const struct opt p25_options[] = {
	{ "nac", "HEX", "the network access code (293)" },
	{ "call-length", "PERIOD", "how long a call's tone lasts (1s)" },
	{ "times", "N", "send it all so many times (1)" },
	{ "cqpsk", NULL, "send CQPSK, on both modulator outputs" },
	{}
};

static int parse_nac(const struct cli *cli, uint32_t *nac)
{
	const char *text = opt_value(cli, "nac");
	unsigned long value;
	char *end;

	*nac = CMLRADIO_P25_DEFAULT_NAC;
	if (!text)
		return 0;

	value = strtoul(text, &end, 16);
	if (!isxdigit((unsigned char)*text) || *end || value > MAX_NAC)
		return bad_input("--nac: '%s' is not three hex digits", text);

	*nac = value;
	return 0;
}

static int append(struct send_job *job, const uint8_t *frames, size_t length)
{
	if (length > sizeof(job->p25) - job->p25_length)
		return bad_input("that is over %zu bytes of frames, which last nearly 6 s",
				 sizeof(job->p25));

	memcpy(job->p25 + job->p25_length, frames, length);
	job->p25_length += length;
	return 0;
}

static int parse_call(const struct cli *cli, uint32_t nac, const char *message,
		      struct send_job *job)
{
	uint8_t link_control[CMLRADIO_P25_MAX_INFO];
	uint64_t length_ns = NS_PER_S;
	int status, length;

	status = opt_period(cli, "call-length", &length_ns);
	if (status)
		return status;
	if (cmlradio_p25_parse(CMLRADIO_P25_LDU1, message, link_control) < 0)
		return library_failed();

	length = cmlradio_p25_build_call(nac, link_control, length_ns, job->p25, sizeof(job->p25));
	if (length < 0)
		return bad_option("call-length");

	job->p25_length = length;
	return 0;
}

/* Three blocks go into each frame. */
static int parse_blocks(uint32_t nac, int count, char **messages, struct send_job *job)
{
	uint8_t blocks[2 * CMLRADIO_P25_MAX_INFO], frame[CMLRADIO_P25_MAX_FRAME];
	size_t used = 0;

	for (int i = 0; i < count; i++) {
		int length, status;

		if (cmlradio_p25_parse(CMLRADIO_P25_TSDU, messages[i], blocks + used) < 0)
			return library_failed();
		used += CMLRADIO_P25_TSBK_BYTES;
		if (used < CMLRADIO_P25_MAX_INFO && i < count - 1)
			continue;

		length = cmlradio_p25_build(nac, CMLRADIO_P25_TSDU, blocks, used, NULL, frame);
		status = length < 0 ? library_failed() : append(job, frame, length);
		if (status)
			return status;
		used = 0;
	}

	return 0;
}

static int p25_parse(const struct cli *cli, int count, char **operands, struct send_job *job)
{
	bool is_call = !strcasecmp(operands[0], "call");
	uint32_t nac, times = 1;
	size_t once;
	int status;

	if (opt_value(cli, "ctcss") || opt_value(cli, "dcs"))
		return bad_input("P25 cannot go with CTCSS or DCS");
	if (is_call ? count != 2 : strcasecmp(operands[0], "tsbk") != 0)
		return bad_input("give 'call' and one message, or 'tsbk' and any number");
	if (!is_call && opt_value(cli, "call-length"))
		return bad_input("--call-length is for a call; --times repeats trunking blocks");

	status = parse_nac(cli, &nac);
	if (status)
		return status;
	status = opt_number(cli, "times", 1, INT32_MAX, &times);
	if (status)
		return status;

	status = is_call ? parse_call(cli, nac, operands[1], job) :
			   parse_blocks(nac, count - 1, operands + 1, job);
	for (once = job->p25_length; !status && --times;)
		status = append(job, job->p25, once);

	job->p25_format = opt_value(cli, "cqpsk") ? CMLRADIO_FORMAT_CQPSK : CMLRADIO_FORMAT_C4FM;
	return status;
}

static int p25_start(struct transmission *tx)
{
	struct send_job *job = tx->data;

	if (!(cmlradio_device_info(tx->dev)->caps & CMLRADIO_CAP_TX_C4FM))
		return device_lacks(tx->dev, "send P25");
	if (cmlradio_device_send_p25(tx->dev, job->p25, job->p25_length, job->p25_format, tx->flags,
				     &tx->length_ns))
		return library_failed();

	return 0;
}

const struct send_kind p25_send_kind = {
	.name = "p25",
	.operands = "call|tsbk MESSAGE...",
	.help = "a P25 test call, or trunking blocks; a message is hex,\n"
		"or like GRP_V_CH_USR,talkgroup=101,source=7",
	.min_operands = 2,
	.max_operands = MANY_OPERANDS,
	.options = p25_options,
	.parse = p25_parse,
	.start = p25_start,
};
