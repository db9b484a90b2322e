// SPDX-License-Identifier: LGPL-2.1-or-later
/* Selcall codes as tones to send. */
#include "selcall.h"

struct encoder {
	const struct cmlradio_selcall *selcall;
	const char *text;		/* the whole of it, for messages */
	struct cml_steps list;
	char last;			/* the tone just sent; 0 after silence */
};

static void add_tone(struct encoder *enc, char tone)
{
	const struct cmlradio_selcall *selcall = enc->selcall;
	bool stretched = !enc->last && selcall->first_tone_ns;

	cml_steps_add(&enc->list, stretched ? selcall->first_tone_ns : selcall->tone_ns,
		      cmlradio_selcall_tone_millihz(selcall, tone), 0);
	enc->last = tone;
}

static void add_gap(struct encoder *enc)
{
	cml_steps_add(&enc->list, enc->selcall->gap_ns, 0, 0);
	enc->last = 0;
}

static int check_count(const struct encoder *enc, size_t count)
{
	const struct cmlradio_selcall *selcall = enc->selcall;
	char range[32] = "";

	if (!count)
		return cml_fail(EINVAL,
				"a code is missing in '%.60s'; write it like 12345, 12345-67890 or 12345,67890",
				enc->text);
	if (!selcall->min_digits || (count >= selcall->min_digits && count <= selcall->max_digits))
		return 0;

	if (selcall->max_digits > selcall->min_digits)
		snprintf(range, sizeof(range), " to %zu", selcall->max_digits);
	return cml_fail(EINVAL, "a code in '%.60s' has %zu digits, but the system has %zu%s",
			enc->text, count, selcall->min_digits, range);
}

static int add_code(struct encoder *enc, const char *code, const char *end)
{
	const struct cmlradio_selcall *selcall = enc->selcall;
	size_t count = 0;

	for (; code < end; code++) {
		char tone = cml_upper(*code);

		if (tone == ' ')
			continue;
		if (cml_selcall_check_tone(selcall, *code))
			return cml_fail(EINVAL, "cannot send '%.60s': %s", enc->text,
					cmlradio_last_error());
		if (!count++ && tone == selcall->repeat)
			return cml_fail(EINVAL,
					"cannot send '%.60s': a code cannot begin with the repeat tone %c",
					enc->text, tone);
		if (tone == enc->last && selcall->repeat)
			tone = selcall->repeat;
		add_tone(enc, tone);
	}
	return check_count(enc, count);
}

static int add_separator(struct encoder *enc, const char *next_code)
{
	char tone = enc->selcall->separators[0];

	if (!tone)
		return 0;
	/* Receivers expect the repeat tone to merge with a separator, but no other. */
	if (tone != enc->selcall->repeat &&
	    (tone == enc->last || tone == cml_upper(*cml_skip_space(next_code))))
		return cml_fail(EINVAL,
				"cannot send '%.60s': the separator %c would merge with the same tone beside it",
				enc->text, tone);

	add_tone(enc, tone);
	return 0;
}

int cmlradio_selcall_encode(const struct cmlradio_selcall *selcall, const char *code,
			    struct cmlradio_step *steps, size_t max)
{
	struct encoder enc = { .selcall = selcall, .text = code };

	if (selcall->max_tone_ns)
		return cml_fail(EINVAL,
				"cannot send with a range of tone lengths; give one, such as %s",
				CML_PERIOD(selcall->max_tone_ns));

	if (selcall->preamble) {
		cml_steps_add(&enc.list, selcall->preamble_ns,
			      cmlradio_selcall_tone_millihz(selcall, selcall->preamble), 0);
		add_gap(&enc);
	}

	for (;;) {
		const char *end = code + strcspn(code, "-,");

		if (add_code(&enc, code, end))
			return -1;
		if (!*end)
			return cml_steps_copy(&enc.list, steps, max);

		code = end + 1;
		if (*end == ',')
			add_gap(&enc);
		else if (add_separator(&enc, code))
			return -1;
	}
}

int cmlradio_device_send_selcall(struct cmlradio_device *dev,
				 const struct cmlradio_selcall *selcall, const char *code,
				 struct cmlradio_subaudio *subaudio, uint32_t flags)
{
	struct cmlradio_step steps[CMLRADIO_MAX_STEPS];
	int count = cmlradio_selcall_encode(selcall, code, steps, ARRAY_SIZE(steps));

	return count < 0 ? -1 : cmlradio_device_send(dev, steps, count, subaudio, flags);
}
