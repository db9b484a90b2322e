// SPDX-License-Identifier: GPL-2.0
/* cmlctl send tone */
#include <string.h>

#include "send.h"

static struct cmlradio_step steps[CMLRADIO_MAX_STEPS];
static int num_steps;
static bool needs_two_tones;

static int parse_step(char *text, struct cmlradio_step *step)
{
	char *period = strchr(text, ':');
	uint64_t duration_ns;
	const char *first;

	if (!period)
		return bad_input("'%s' has no length; write HZ:PERIOD, such as 1750:500ms", text);
	*period++ = '\0';

	first = strsep(&text, "+");
	if (cmlradio_parse_freq(first, &step->freq_millihz[0]) ||
	    (text && cmlradio_parse_freq(text, &step->freq_millihz[1])) ||
	    cmlradio_parse_period(period, &duration_ns))
		return library_failed();

	step->duration_ns = duration_ns;
	needs_two_tones |= step->freq_millihz[1] != 0;
	return 0;
}

static int tone_parse(int count, char **operands)
{
	int status = 0;

	for (num_steps = 0; num_steps < count && !status; num_steps++)
		status = parse_step(operands[num_steps], &steps[num_steps]);

	return status;
}

static int tone_start(struct transmission *tx)
{
	uint64_t caps = cmlradio_device_info(tx->dev)->caps;

	if (needs_two_tones && !(caps & (CMLRADIO_CAP_TX_DUAL_TONE | CMLRADIO_CAP_TX_DTMF)))
		return device_lacks(tx->dev, "send two tones at once");

	return transmit_steps(tx, steps, num_steps);
}

const struct send_kind tone_send_kind = {
	.name = "tone",
	.operands = "HZ:PERIOD...",
	.help = "tones, end to end. 0 Hz is a gap, and HZ+HZ is two\nat once.",
	.min_operands = 1,
	.max_operands = CMLRADIO_MAX_STEPS,
	.parse = tone_parse,
	.start = tone_start,
};
