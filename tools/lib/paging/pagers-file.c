// SPDX-License-Identifier: LGPL-2.1-or-later
/* TwoToneDetect's tones.cfg. Only the keys of its tones are read; commands in it are never run. */
#include "paging.h"

#include <ini.h>

#define MAX_LENGTH_NS		(60 * NS_PER_S)
#define MAX_TOLERANCE_PPM	200000
#define MAX_WARNINGS		1000

/* In the order of cml_pager_keys[]. */
enum key {
	A_TONE, B_TONE, LONG_TONE, A_LENGTH, B_LENGTH, LONG_LENGTH, GAP_LENGTH, TOLERANCE,
	QUICK_CALL, DESCRIPTION, NUM_KEYS
};

struct section {
	char title[CML_PAGER_NAME_SIZE];
	char description[CML_PAGER_NAME_SIZE];
	unsigned int title_line;
	bool is_bad;
	unsigned int lines[NUM_KEYS];	/* 0: not given */
	uint64_t values[NUM_KEYS];	/* QUICK_CALL has tone A in the high half, B in the low */
};

struct parser {
	const char *path;
	struct cmlradio_pagers *pagers;
	struct section defaults;
	struct section section;
	const char *rest;
	unsigned int line;
	bool code_page_was_guessed;
	bool line_was_cut;
	bool failed;
	char unknown_keys[CML_MESSAGE_SIZE];	/* those named so far, each between newlines */
};

static const char *name_of(const struct section *section)
{
	return *section->description ? section->description : section->title;
}

static bool is_defaults(const struct section *section)
{
	return !strcmp(section->title, "DEFAULT");
}

static void warn_at(struct parser *parser, unsigned int line, const char *what, const char *text)
{
	struct cml_lines *warnings = &parser->pagers->warnings;

	if (warnings->count < MAX_WARNINGS)
		cml_lines_add(warnings, "%.300s:%u: %s%s", parser->path, line, what, text);
	else if (warnings->count == MAX_WARNINGS)
		cml_lines_add(warnings, "%.300s: the rest of its faults are not listed",
			      parser->path);
}

static int fail_at(struct parser *parser, unsigned int line)
{
	parser->failed = true;
	return cml_fail(errno, "%.300s:%u: %s", parser->path, line, cmlradio_last_error());
}

/* The latest error spoils the present section, or else the whole file. */
static int reject(struct parser *parser, unsigned int line)
{
	struct section *section = &parser->section;
	char outcome[CML_PAGER_NAME_SIZE + 32] = "; skipped this line";

	if (!parser->pagers->skips_bad)
		return fail_at(parser, line);

	if (section->title_line && !is_defaults(section)) {
		snprintf(outcome, sizeof(outcome), "; skipped '%s'", name_of(section));
		section->is_bad = true;
	}
	warn_at(parser, line, cmlradio_last_error(), outcome);
	return 0;
}

/* Copies @length bytes without the spaces around them, and never splits a character. */
static void copy_trimmed(char *buf, size_t size, const char *text, size_t length)
{
	for (; length && *text == ' '; length--)
		text++;
	if (length >= size)
		for (length = size - 1; length && (text[length] & 0xc0) == 0x80;)
			length--;
	while (length && text[length - 1] == ' ')
		length--;
	snprintf(buf, size, "%.*s", (int)length, text);
}

/* The # of "Station #4" or "Station # 4" does not start a comment. */
static void copy_description(char *buf, size_t size, const char *text)
{
	const char *quote = *text == '"' ? strchr(text + 1, '"') : NULL;
	const char *end = quote ?: text;

	while ((end = strstr(end, " # ")) && cml_is_digit(*cml_skip_space(end + strlen(" # "))))
		end++;
	if (!end)
		end = text + strlen(text);

	if (quote && cml_skip_space(quote + 1) >= end)
		copy_trimmed(buf, size, text + 1, quote - text - 1);
	else
		copy_trimmed(buf, size, text, end - text);
}

/* Three accented letters in a row suggest that the name was in another code page. */
static bool looks_misread(const char *name)
{
	unsigned int run = 0;

	for (; *name && run < 3; name++)
		run = *name & 0x80 ? run + !!(*name & 0x40) : 0;
	return run == 3;
}

/* Returns whether @text has a unit. Here a comma is a decimal one, whatever follows it. */
static bool tidy_number(char *text)
{
	size_t length;

	text[strcspn(text, "#;")] = '\0';
	for (char *c = text; *c; c++) {
		if (*c == ',')
			*c = '.';
		if (*c == '"' || *c == '\'')
			*c = ' ';
	}

	length = strlen(text);
	while (length &&
	       (text[length - 1] == ' ' ||
		(text[length - 1] == '.' && !memchr(text, '.', length - 1) && length > 1)))
		text[--length] = '\0';
	return length && !cml_is_digit(text[length - 1]);
}

static int parse_length(const char *text, bool has_unit, uint64_t *ns)
{
	char period[INI_MAX_LINE + 2];

	snprintf(period, sizeof(period), "%s%s", text, has_unit ? "" : "s");
	if (!cml_parse_period_within(period, 0, MAX_LENGTH_NS, ns))
		return 0;
	return cml_fail(errno, "'%.60s' is not a length; give 0 to 60 seconds, such as .6 or 3",
			text);
}

static int parse_tolerance(const char *text, bool has_unit, uint64_t *ppm)
{
	uint32_t value;

	if (!cmlradio_parse_percent(text, &value)) {
		*ppm = has_unit ? value : value * 100ULL;
		if (*ppm <= MAX_TOLERANCE_PPM)
			return 0;
	}
	return cml_fail(EINVAL,
			"'%.60s' is not a tolerance; give a fraction up to 0.2, such as 0.02, or write 2%%",
			text);
}

static int parse_value(enum key key, const char *text, bool has_unit, uint64_t *value)
{
	uint32_t millihz[2];

	switch (key) {
	case A_TONE:
	case B_TONE:
	case LONG_TONE:
		if (cmlradio_parse_freq(text, &millihz[0]))
			return -1;
		*value = millihz[0];
		return *value ? cml_check_page_tone(millihz[0]) : 0;
	case QUICK_CALL:
		if (cmlradio_quick_call_tones(text, millihz))
			return -1;
		*value = (uint64_t)millihz[0] << 32 | millihz[1];
		return 0;
	case TOLERANCE:
		return parse_tolerance(text, has_unit, value);
	default:
		return parse_length(text, has_unit, value);
	}
}

/* No tone is 853,200 Hz and no length 3,000 s, so those have decimal commas. */
static bool may_have_thousands(enum key key, const char *typed)
{
	if (key == A_TONE || key == B_TONE || key == LONG_TONE)
		return strspn(cml_skip_space(typed), "0123456789") == 1;

	return memmem(typed, strcspn(typed, "#;"), "ms", 2);
}

static int set_key(struct parser *parser, enum key key, const char *typed)
{
	struct section *section = &parser->section;
	char text[INI_MAX_LINE];
	uint64_t value = 0;
	bool has_unit;

	if (key == DESCRIPTION) {
		copy_description(section->description, sizeof(section->description), typed);
		return 0;
	}

	if (parser->line_was_cut && !strpbrk(typed, "#;"))
		return cml_fail(EINVAL, "the line is too long");
	if (may_have_thousands(key, typed) && cml_check_separator(typed))
		return -1;
	snprintf(text, sizeof(text), "%s", typed);
	has_unit = tidy_number(text);
	if (!*text || cml_is_off(text))
		return 0;

	if (!section->title_line)
		return cml_fail(EINVAL, "it comes before any section; put [Tone1] or such above");
	if (parse_value(key, cml_skip_space(text), has_unit, &value))
		return -1;
	if (section->lines[key] && section->values[key] != value)
		return cml_fail(EINVAL, "line %u gave it another value; is a [section] missing?",
				section->lines[key]);

	/* Editors write 0 for what is not in use. */
	section->lines[key] = value ? parser->line : 0;
	section->values[key] = value;
	return 0;
}

/* A likely misspelling is named each time, and any other key once. */
static void warn_of_key(struct parser *parser, const char *name)
{
	const char *similar = cml_similar_pager_key(name);
	char text[128];

	snprintf(text, sizeof(text), "\n%.60s\n", name);
	if (!similar && strcasestr(parser->unknown_keys, text))
		return;
	if (!similar)
		cml_append(parser->unknown_keys, sizeof(parser->unknown_keys), "%s", text);

	snprintf(text, sizeof(text), "'%.60s' is not a known key, and is not used", name);
	if (similar)
		cml_append(text, sizeof(text), "; did you mean %s?", similar);
	warn_at(parser, parser->line, text, "");
}

static int on_key(void *data, const char *title, const char *name, const char *value)
{
	struct parser *parser = data;
	enum key key = 0;

	while (key < NUM_KEYS && !cml_is_word(name, cml_pager_keys[key]))
		key++;

	if (key == NUM_KEYS) {
		if (!cml_is_unused_pager_key(name))
			warn_of_key(parser, name);
	} else if (set_key(parser, key, value)) {
		cml_fail_in(cml_pager_keys[key]);
		reject(parser, parser->line);
	}
	return !parser->failed;
}

static uint64_t value_or(const struct parser *parser, enum key key, uint64_t usual)
{
	if (parser->section.values[key])
		return parser->section.values[key];
	return parser->defaults.values[key] ?: usual;
}

static int add_pager(struct parser *parser, uint32_t first_millihz, uint32_t second_millihz)
{
	struct cml_pager pager = cml_pager_of(first_millihz, second_millihz);
	const struct section *section = &parser->section;

	snprintf(pager.origin, sizeof(pager.origin), "%.60s:%u", basename(parser->path),
		 section->title_line);
	snprintf(pager.name, sizeof(pager.name), "%s", name_of(section));
	if (!*pager.name)
		snprintf(pager.name, sizeof(pager.name), "line %u", section->title_line);
	pager.name_is_doubtful = parser->code_page_was_guessed && looks_misread(pager.name);
	pager.tolerance_ppm = value_or(parser, TOLERANCE, pager.tolerance_ppm);
	if (pager.tones_millihz[1]) {
		pager.min_ns[0] = value_or(parser, A_LENGTH, pager.min_ns[0]);
		pager.min_ns[1] = value_or(parser, B_LENGTH, pager.min_ns[1]);
		pager.gap_ns = value_or(parser, GAP_LENGTH, 0);
	} else {
		/* The same tone twice is heard as one, of both lengths together. */
		uint64_t both_ns = value_or(parser, A_LENGTH, 0) + value_or(parser, B_LENGTH, 0);

		if (second_millihz && both_ns)
			pager.min_ns[0] = both_ns;
		else
			pager.min_ns[0] = value_or(parser, LONG_LENGTH, pager.min_ns[0]);
	}

	if (!cml_pagers_append(parser->pagers, &pager))
		return 0;

	cml_fail_in(section->title);
	return fail_at(parser, section->title_line);
}

static int end_section(struct parser *parser)
{
	const struct section *section = &parser->section;
	const uint64_t *values = section->values;
	enum key given = values[A_TONE] ? A_TONE : B_TONE;

	if (is_defaults(section))
		parser->defaults = *section;
	if (is_defaults(section) || section->is_bad || !section->title_line)
		return 0;

	/* It may hold general settings, so it is no error. */
	if (!values[given] && !values[QUICK_CALL] && !values[LONG_TONE]) {
		cml_set_error(EINVAL, "'%s' has no Atone, Btone or Longtone", name_of(section));
		warn_at(parser, section->title_line, cmlradio_last_error(), "; skipped");
	}

	if (values[given] && !(value_or(parser, A_TONE, 0) && value_or(parser, B_TONE, 0))) {
		cml_set_error(EINVAL, "[%s] has no %s; for a single tone, use Longtone",
			      section->title, cml_pager_keys[given == A_TONE ? B_TONE : A_TONE]);
		cml_fail_in(cml_pager_keys[given]);
		return reject(parser, section->lines[given]);
	}

	if (values[given] &&
	    add_pager(parser, value_or(parser, A_TONE, 0), value_or(parser, B_TONE, 0)))
		return -1;
	if (values[QUICK_CALL] && add_pager(parser, values[QUICK_CALL] >> 32, values[QUICK_CALL]))
		return -1;
	return values[LONG_TONE] ? add_pager(parser, values[LONG_TONE], 0) : 0;
}

static void reject_line(struct parser *parser)
{
	cml_set_error(EINVAL, "this is no [section], key = value or # comment");
	reject(parser, parser->line);
}

static void start_section(struct parser *parser, const char *title, size_t length)
{
	const char *end = memrchr(title, ']', length);

	if (end_section(parser))
		return;

	parser->section = (struct section){ .title_line = parser->line };
	copy_trimmed(parser->section.title, sizeof(parser->section.title), title,
		     end ? (size_t)(end - title) : length);
	if (!end)
		reject_line(parser);
}

/* As libinih sees it: a comment, or a key whose = or : comes before any comment. */
static bool is_readable(const char *line)
{
	const char *comment = strstr(line, " ;"), *sign = strpbrk(line, "=:");

	return !*line || strchr("#;", *line) || (sign && (!comment || sign < comment));
}

/*
 * Hands libinih one line at a time, which gives the line numbers. It also makes
 * up for what libinih cannot do: long lines and titles, two sections with one
 * title, keys that are merely indented, and naming every line that it cannot read.
 */
static char *next_line(char *buf, int size, void *data)
{
	struct parser *parser = data;
	const char *line = parser->rest + strspn(parser->rest, " ");
	size_t length = strcspn(line, "\n");
	bool indented = line != parser->rest;

	if (!*line || parser->failed)
		return NULL;

	parser->line++;
	parser->rest = line + length + !!line[length];
	parser->line_was_cut = length >= (size_t)size - 1;
	copy_trimmed(buf, size - 1, line, length);

	if (*line == '[') {
		start_section(parser, line + 1, length - 1);
		*buf = '\0';
	} else if (indented && !strpbrk(buf, "=:")) {
		/* The rest of a list of addresses, or of a command. */
		*buf = '\0';
	} else if (!is_readable(buf)) {
		reject_line(parser);
		*buf = '\0';
	}
	return parser->failed ? NULL : buf;
}

static int parse(struct parser *parser)
{
	size_t old_count = parser->pagers->count;
	int bad_line = ini_parse_stream(next_line, parser, on_key, parser);

	if (bad_line > 0 && !parser->failed)
		cml_set_error(EINVAL, "%.300s:%d: this line cannot be read", parser->path,
			      bad_line);
	else if (bad_line < 0)
		cml_set_error(ENOMEM, "out of memory");

	if (bad_line || parser->failed || end_section(parser)) {
		parser->pagers->count = old_count;
		return -1;
	}
	if (parser->pagers->count == old_count)
		return cml_fail(EINVAL,
				"%.300s lists no pager; each needs a [section] with Atone and Btone, or Longtone",
				parser->path);
	return 0;
}

int cmlradio_pagers_load(struct cmlradio_pagers *pagers, const char *path)
{
	struct parser parser = { .path = path, .pagers = pagers };
	FILE *stream = fopen(path, "re");
	char *text;
	int ret;

	if (!stream)
		return cml_fail(errno, "cannot read %.300s: %s", path, strerror(errno));

	text = cml_read_text(stream, path, &parser.code_page_was_guessed);
	ret = errno;
	fclose(stream);
	errno = ret;
	if (!text)
		return -1;

	parser.rest = text;
	ret = parse(&parser);
	free(text);
	return ret;
}
