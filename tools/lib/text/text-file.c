// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Text files as any editor may have saved them. iconv() is avoided because a
 * small system may lack its tables.
 */
#include "text.h"

#define MAX_FILE_SIZE	((size_t)4 << 20)
#define FIRST_ROOM	4096
/* Zeros after the input let a decoder look ahead. */
#define PADDING		4
/* A byte of Windows-1252 may take this many in UTF-8. */
#define MAX_GROWTH	3

#define CTRL_Z		0x1a
#define BYTE_ORDER_MARK	0xfeff
#define REPLACEMENT	0xfffd
#define HIGH_SURROGATE	0xd800
#define LOW_SURROGATE	0xdc00
#define FIRST_ASTRAL	0x10000
#define LAST_CHARACTER	0x10ffff

enum encoding { BYTES, UTF16_LE, UTF16_BE };

/* Where Windows-1252 differs from Latin-1: 0x80 to 0x9f. */
static const uint16_t windows_1252[32] = {
	0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
	0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd,
	0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
	0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178,
};

/* With no byte-order mark, a zero byte in the first character shows UTF-16. */
static enum encoding encoding_of(const uint8_t *in, size_t size)
{
	if (size >= 2 && ((in[0] == 0xff && in[1] == 0xfe) || (in[0] && !in[1])))
		return UTF16_LE;
	if (size >= 2 && ((in[0] == 0xfe && in[1] == 0xff) || (!in[0] && in[1])))
		return UTF16_BE;
	return BYTES;
}

static bool is_surrogate(uint32_t code, uint32_t half)
{
	return (code & ~0x3ffU) == half;
}

static bool is_character(uint32_t code)
{
	return code <= LAST_CHARACTER && !is_surrogate(code, HIGH_SURROGATE) &&
	       !is_surrogate(code, LOW_SURROGATE);
}

static size_t take_utf16(const uint8_t *in, enum encoding encoding, uint32_t *code)
{
	size_t high = encoding == UTF16_LE;
	uint32_t next = in[2 + high] << 8 | in[3 - high];

	*code = in[high] << 8 | in[1 - high];
	if (is_surrogate(*code, HIGH_SURROGATE) && is_surrogate(next, LOW_SURROGATE)) {
		*code = FIRST_ASTRAL + ((*code - HIGH_SURROGATE) << 10) + next - LOW_SURROGATE;
		return 4;
	}
	if (!is_character(*code))
		*code = REPLACEMENT;
	return 2;
}

/* What is not UTF-8 is Windows-1252, so a file that two editors have saved works too. */
static size_t take_bytes(const uint8_t *in, uint32_t *code, bool *guessed)
{
	static const uint32_t lowest[] = { 0, 0, 0x80, 0x800, FIRST_ASTRAL };
	size_t length = in[0] < 0xc0 || in[0] >= 0xf8 ? 0 : 2 + (in[0] >= 0xe0) + (in[0] >= 0xf0);
	size_t taken = 1;

	*code = in[0] & 0x7f >> length;
	while (taken < length && (in[taken] & 0xc0) == 0x80)
		*code = *code << 6 | (in[taken++] & 0x3f);
	if (taken == length && *code >= lowest[length] && is_character(*code))
		return length;

	*guessed |= in[0] >= 0x80;
	*code = in[0] >= 0x80 && in[0] < 0xa0 ? windows_1252[in[0] - 0x80] : in[0];
	return 1;
}

static char *put_utf8(char *out, uint32_t code)
{
	int more = (code >= 0x80) + (code >= 0x800) + (code >= FIRST_ASTRAL);

	*out++ = (char)(more ? 0xff80U >> more | code >> 6 * more : code);
	while (more--)
		*out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
	return out;
}

/* Gives 0 for what is dropped. No control character is left that a terminal would obey. */
static uint32_t make_plain(uint32_t code, bool keep_tabs)
{
	if (code == '\t' && keep_tabs)
		return code;
	if (code == '\r' || code == '\n')
		return '\n';
	if (code == '\t' || code == '\f' || code == 0xa0 || code == 0x202f)
		return ' ';
	if (code == BYTE_ORDER_MARK || code == CTRL_Z || code == 0x200b)
		return 0;
	/* C0 and C1 controls, line separators, and overrides of the writing direction. */
	if (code < ' ' || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
	    (code >= 0x2066 && code <= 0x2069))
		return '?';
	return code;
}

static char *decode(const uint8_t *in, size_t size, const char *name, bool keep_tabs,
		    bool *guessed)
{
	enum encoding encoding = encoding_of(in, size);
	char *text = cml_alloc(size + 1, MAX_GROWTH), *out = text;
	uint32_t code = 0;

	for (size_t at = 0; text && at < size;) {
		bool after_return = code == '\r';

		at += encoding == BYTES ? take_bytes(in + at, &code, guessed) :
					  take_utf16(in + at, encoding, &code);
		if (!code) {
			free(text);
			cml_set_error(EINVAL, "%s is not text in UTF-8, UTF-16 or Windows-1252",
				      name);
			return NULL;
		}
		if (make_plain(code, keep_tabs) && !(code == '\n' && after_return))
			out = put_utf8(out, make_plain(code, keep_tabs));
	}
	return text;
}

/* Reads to the end, or until it is past the limit. */
static uint8_t *read_bytes(FILE *stream, size_t *size)
{
	uint8_t *bytes = NULL, *larger;

	*size = 0;
	for (size_t room = FIRST_ROOM;; room *= 2) {
		larger = realloc(bytes, room + PADDING);
		if (!larger) {
			free(bytes);
			cml_set_error(ENOMEM, "out of memory");
			return NULL;
		}

		bytes = larger;
		*size += fread(bytes + *size, 1, room - *size, stream);
		if (*size < room || *size > MAX_FILE_SIZE)
			break;
	}

	memset(bytes + *size, 0, PADDING);
	return bytes;
}

static char *read_text(FILE *stream, const char *name, bool keep_tabs, bool *guessed)
{
	size_t size;
	uint8_t *bytes = read_bytes(stream, &size);
	char *text = NULL;

	if (!bytes)
		return NULL;

	if (ferror(stream))
		cml_set_error(errno, "cannot read %s: %s", name, strerror(errno));
	else if (size > MAX_FILE_SIZE)
		cml_set_error(EFBIG, "%s is over 4 MiB, too large for a file of settings", name);
	else
		text = decode(bytes, size, name, keep_tabs, guessed);

	free(bytes);
	return text;
}

char *cml_read_text(FILE *stream, const char *name, bool *guessed)
{
	return read_text(stream, name, false, guessed);
}

char *cml_read_table(FILE *stream, const char *name)
{
	bool guessed = false;

	return read_text(stream, name, true, &guessed);
}

char *cmlradio_read_text(FILE *stream, const char *name)
{
	bool guessed = false;

	return cml_read_text(stream, name, &guessed);
}
