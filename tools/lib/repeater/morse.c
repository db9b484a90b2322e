// SPDX-License-Identifier: LGPL-2.1-or-later
/* Text as Morse code, after ITU-R M.1677. */
#include "cmlradio-repeater.h"
#include "device/device.h"

/* The word PARIS and the space after it take 50 dots. */
#define DOT_AT_1_WPM_NS	(60 * NS_PER_S / 50)

#define DASH_DOTS	3
#define LETTER_GAP_DOTS	3
#define WORD_GAP_DOTS	7

static const char *const codes[] = {
	['A'] = ".-", ['B'] = "-...", ['C'] = "-.-.", ['D'] = "-..", ['E'] = ".", ['F'] = "..-.",
	['G'] = "--.", ['H'] = "....", ['I'] = "..", ['J'] = ".---", ['K'] = "-.-", ['L'] = ".-..",
	['M'] = "--", ['N'] = "-.", ['O'] = "---", ['P'] = ".--.", ['Q'] = "--.-", ['R'] = ".-.",
	['S'] = "...", ['T'] = "-", ['U'] = "..-", ['V'] = "...-", ['W'] = ".--", ['X'] = "-..-",
	['Y'] = "-.--", ['Z'] = "--..",
	['0'] = "-----", ['1'] = ".----", ['2'] = "..---", ['3'] = "...--", ['4'] = "....-",
	['5'] = ".....", ['6'] = "-....", ['7'] = "--...", ['8'] = "---..", ['9'] = "----.",
	['.'] = ".-.-.-", [','] = "--..--", [':'] = "---...", ['?'] = "..--..", ['\''] = ".----.",
	['-'] = "-....-", ['/'] = "-..-.", ['('] = "-.--.", [')'] = "-.--.-", ['"'] = ".-..-.",
	['='] = "-...-", ['+'] = ".-.-.", ['@'] = ".--.-.",
};

static const char *code_of(char c)
{
	unsigned char index = cml_upper(c);

	return index < ARRAY_SIZE(codes) ? codes[index] : NULL;
}

static int fail_character(const char *character)
{
	int length = 1;

	/* Quote the whole of a UTF-8 character. */
	while (length < 4 && (character[length] & 0xc0) == 0x80)
		length++;

	return cml_fail(EINVAL,
			"'%.*s' has no Morse code; there are A to Z, 0 to 9, . , : ? ' - / ( ) \" = + @ and signs such as <SK>",
			length, character);
}

/* The characters that make one sign: one alone, or all between brackets. 0 is an error. */
static size_t sign_length(const char *text)
{
	size_t length = 1;

	if (*text != '<')
		return code_of(*text) ? 1 : 0;

	while (code_of(text[length]))
		length++;
	return length > 1 && text[length] == '>' ? length + 1 : 0;
}

int cmlradio_morse_encode(const char *text, uint32_t wpm, uint32_t millihz,
			  struct cmlradio_step *steps, size_t max)
{
	struct cml_steps list = { 0 };
	uint64_t dot_ns, gap_dots = 0;

	if (wpm < CMLRADIO_MORSE_MIN_WPM || wpm > CMLRADIO_MORSE_MAX_WPM)
		return cml_fail(ERANGE, "%u wpm is out of range; choose from %d to %d", wpm,
				CMLRADIO_MORSE_MIN_WPM, CMLRADIO_MORSE_MAX_WPM);
	if (!millihz)
		return cml_fail(ERANGE, "Morse at 0 Hz would be silent");

	dot_ns = DOT_AT_1_WPM_NS / wpm;
	for (text = cml_skip_space(text); *text; text = cml_skip_space(text)) {
		const char *end = text + sign_length(text);

		if (end == text)
			return fail_character(text);

		for (; text < end; text++) {
			for (const char *mark = code_of(*text); mark && *mark; mark++) {
				if (gap_dots)
					cml_steps_add(&list, gap_dots * dot_ns, 0, 0);
				cml_steps_add(&list, *mark == '-' ? DASH_DOTS * dot_ns : dot_ns,
					      millihz, 0);
				gap_dots = 1;
			}
		}
		gap_dots = cml_skip_space(text) == text ? LETTER_GAP_DOTS : WORD_GAP_DOTS;
	}

	if (!list.count)
		return cml_fail(EINVAL, "there is no text to send as Morse");
	return cml_steps_copy(&list, steps, max);
}
