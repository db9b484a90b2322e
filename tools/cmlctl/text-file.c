// SPDX-License-Identifier: GPL-2.0
/*
 * Reads a small text file as any editor may have saved it. Only ASCII has a
 * meaning in ours, so the code page of a comment does not matter.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "settings-file.h"
#include "util.h"

#define MAX_FILE_SIZE	(1 << 20)

#define CTRL_Z			0x1a
#define NO_BREAK_SPACE		0x00a0
#define EN_DASH			0x2013
#define LEFT_SINGLE_QUOTE	0x2018
#define RIGHT_DOUBLE_QUOTE	0x201d
#define NARROW_NO_BREAK_SPACE	0x202f
#define MINUS_SIGN		0x2212
#define BYTE_ORDER_MARK		0xfeff

enum encoding {
	BYTES,
	UTF16_LE,
	UTF16_BE,
};

static enum encoding encoding_of(const unsigned char *in, size_t size)
{
	if (size < 2 || size % 2)
		return BYTES;
	if ((in[0] == 0xff && in[1] == 0xfe) || (in[0] && !in[1]))
		return UTF16_LE;
	if ((in[0] == 0xfe && in[1] == 0xff) || (!in[0] && in[1]))
		return UTF16_BE;

	return BYTES;
}

static bool is_continuation(unsigned char byte)
{
	return (byte & 0xc0) == 0x80;
}

/* A NUL follows the input. A byte that starts no UTF-8 sequence is taken as Latin-1. */
static size_t take_character(const unsigned char *in, enum encoding encoding, uint32_t *code)
{
	if (encoding != BYTES) {
		*code = encoding == UTF16_LE ? in[1] << 8 | in[0] : in[0] << 8 | in[1];
		return 2;
	}
	if ((in[0] & 0xe0) == 0xc0 && in[0] >= 0xc2 && is_continuation(in[1])) {
		*code = (in[0] & 0x1f) << 6 | (in[1] & 0x3f);
		return 2;
	}
	if ((in[0] & 0xf0) == 0xe0 && is_continuation(in[1]) && is_continuation(in[2])) {
		*code = (in[0] & 0x0f) << 12 | (in[1] & 0x3f) << 6 | (in[2] & 0x3f);
		return 3;
	}

	*code = in[0];
	return 1;
}

/* What comes of pasting from a web page gets its plain form. */
static char to_ascii(uint32_t code)
{
	if (code == NO_BREAK_SPACE || code == NARROW_NO_BREAK_SPACE)
		return ' ';
	if (code == MINUS_SIGN || code == EN_DASH)
		return '-';
	if (code >= LEFT_SINGLE_QUOTE && code <= RIGHT_DOUBLE_QUOTE)
		return '"';
	if (code == '\r')
		return '\n';

	return (char)(code < 0x80 ? code : '?');
}

/* Works in place. Return: false if the input is no text. */
static bool decode(unsigned char *buf, size_t size)
{
	enum encoding encoding = encoding_of(buf, size);
	uint32_t code = 0;
	size_t len = 0;

	for (size_t i = 0; i < size;) {
		bool after_return = code == '\r';

		i += take_character(buf + i, encoding, &code);
		if (!code)
			return false;
		if (code != BYTE_ORDER_MARK && code != CTRL_Z && !(code == '\n' && after_return))
			buf[len++] = to_ascii(code);
	}

	buf[len] = '\0';
	return true;
}

static int read_stream(FILE *stream, const char *name, unsigned char *buf)
{
	size_t size = fread(buf, 1, MAX_FILE_SIZE + 1, stream);

	if (ferror(stream))
		return bad_input("cannot read %s: %s", name, strerror(errno));
	if (size > MAX_FILE_SIZE)
		return bad_input("%s is over 1 MiB, so it is no settings file", name);
	if (!decode(buf, size))
		return bad_input("%s is not text in UTF-8 or UTF-16", name);

	return 0;
}

/* @path is "-" for standard input. @text gets ASCII with plain newlines; the caller frees it. */
int text_file_read(const char *path, const char *name, char **text)
{
	FILE *stream = strcmp(path, "-") != 0 ? fopen(path, "re") : stdin;
	int status;

	*text = NULL;
	if (!stream)
		return bad_input("cannot read %s: %s", name, strerror(errno));

	*text = checked(calloc(MAX_FILE_SIZE + 2, 1));
	status = read_stream(stream, name, (unsigned char *)*text);
	if (stream != stdin)
		fclose(stream);

	return status;
}
