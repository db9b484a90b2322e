// SPDX-License-Identifier: GPL-2.0
/* cmlctl send page */
#include <stdlib.h>

#include "send.h"

static const char *a_length, *b_length, *long_length, *gap, *pause_length;

static const struct opt page_options[] = {
	{ "a-length", "PERIOD", &a_length, "the length of tone A (1s)" },
	{ "b-length", "PERIOD", &b_length, "the length of tone B (3s)" },
	{ "gap", "PERIOD", &gap, "the silence between the two (0)" },
	{ "long-length", "PERIOD", &long_length,
	  "the length of a group call (8s) or a siren call (5s)" },
	{ "pause", "PERIOD", &pause_length, "the silence between two pages (1s)" },
	{}
};

static struct cmlradio_step steps[CMLRADIO_MAX_STEPS];
static int num_steps;

static int parse_timing(struct cmlradio_page_timing *timing)
{
	return parse_period_option("a-length", a_length, &timing->a_ns) ?:
	       parse_period_option("b-length", b_length, &timing->b_ns) ?:
	       parse_period_option("gap", gap, &timing->gap_ns) ?:
	       parse_period_option("long-length", long_length, &timing->long_ns) ?:
	       parse_period_option("long-length", long_length, &timing->siren_ns) ?:
	       parse_period_option("pause", pause_length, &timing->pause_ns);
}

/* Several operands are nothing but tones A and B, so that no page is guessed at. */
static int check_pairs(int count, char **operands)
{
	static const char advice[] =
		"give two tones for each page, or one list with no spaces, like 635,1287/1180";
	uint32_t millihz;

	for (int i = 0; i < count; i++)
		if (cmlradio_parse_freq(operands[i], &millihz))
			return bad_input("'%s' is not one frequency; %s", operands[i], advice);

	return count % 2 ? bad_input("%s has no second tone; %s", operands[count - 1], advice) : 0;
}

static char *join_pairs(int count, char **operands)
{
	char *list = xasprintf("%s", operands[0]);

	for (int i = 1; i < count; i++) {
		char *longer = xasprintf("%s%s%s", list, i % 2 ? "/" : ", ", operands[i]);

		free(list);
		list = longer;
	}

	return list;
}

static int page_parse(int count, char **operands)
{
	struct cmlradio_page_timing timing = cmlradio_page_usual_timing();
	int status = parse_timing(&timing) ?: count > 1 ? check_pairs(count, operands) : 0;
	char *list;

	if (status)
		return status;

	list = join_pairs(count, operands);
	num_steps = cmlradio_page_encode(list, &timing, steps, ARRAY_SIZE(steps));
	status = num_steps < 0 ? library_failed() : 0;
	free(list);
	return status;
}

static int page_start(struct transmission *tx)
{
	uint64_t caps = cmlradio_device_info(tx->dev)->caps;

	for (int i = 0; i < num_steps; i++)
		if (steps[i].freq_millihz[1] && !(caps & CMLRADIO_CAP_TX_DUAL_TONE))
			return device_lacks(tx->dev, "send the two tones of a siren call at once");

	return transmit_steps(tx, steps, num_steps);
}

const struct send_kind page_send_kind = {
	.name = "page",
	.operands = "HZ HZ... | PAGE,...",
	.help = "two-tone pages, one after the other. A PAGE is a Quick\n"
		"Call II code (635), two tones (1287/1180), a group\n"
		"call's long tone (1004Hz) or a siren call (675+1240).",
	.min_operands = 1,
	.max_operands = CMLRADIO_MAX_STEPS,
	.options = page_options,
	.parse = page_parse,
	.start = page_start,
};
