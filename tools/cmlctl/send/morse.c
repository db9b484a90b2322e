// SPDX-License-Identifier: GPL-2.0
/* cmlctl send morse */
#include <cmlradio-repeater.h>

#include "send.h"

static const struct opt morse_options[] = {
	{ "wpm", "N", "the speed, in words a minute (20)" },
	{ "pitch", "HZ", "the tone (800)" },
	{}
};

static int morse_parse(const struct cli *cli, int count, char **operands, struct send_job *job)
{
	uint32_t wpm = CMLRADIO_MORSE_WPM, millihz = CMLRADIO_MORSE_MILLIHZ;
	const char *pitch = opt_value(cli, "pitch");
	struct text text = {};
	int status;

	status = opt_number(cli, "wpm", CMLRADIO_MORSE_MIN_WPM, CMLRADIO_MORSE_MAX_WPM, &wpm);
	if (status)
		return status;
	if (pitch && cmlradio_parse_freq(pitch, &millihz))
		return bad_option("pitch");

	for (int i = 0; i < count; i++)
		text_item(&text, " ", "%s", operands[i]);
	if (text.len == sizeof(text.str) - 1)
		return bad_input("the text is too long to send");

	job->num_steps = cmlradio_morse_encode(text.str, wpm, millihz, job->steps,
					       ARRAY_SIZE(job->steps));
	return job->num_steps < 0 ? library_failed() : 0;
}

static int morse_start(struct transmission *tx)
{
	struct send_job *job = tx->data;

	return transmit_steps(tx, job->steps, job->num_steps);
}

const struct send_kind morse_send_kind = {
	.name = "morse",
	.operands = "TEXT...",
	.help = "letters, digits and punctuation, as Morse on a tone.\n<SK> is one sign.",
	.min_operands = 1,
	.max_operands = MANY_OPERANDS,
	.options = morse_options,
	.parse = morse_parse,
	.start = morse_start,
};
