// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading a settings file, and applying it. */
#include "device/device.h"

#include <ini.h>

#define MAX_SETTINGS	512
#define SECTION_FORMAT	1

struct entry {
	char name[INI_MAX_LINE];
	char value[INI_MAX_LINE];
	int line;
};

struct cmlradio_settings_file {
	char chip[INI_MAX_LINE];
	bool names_chip;
	size_t count;
	struct entry entries[MAX_SETTINGS];
	char name[];			/* what messages call the file */
};

/**
 * struct parser - one pass over a file
 * @file: what has been found
 * @section: the only section that it may have, or NULL for a device's settings
 * @rest: the text still to read, or NULL
 * @line: the number of the current line
 * @failed: an error has been set
 */
struct parser {
	struct cmlradio_settings_file *file;
	const char *section;
	char *rest;
	int line;
	bool failed;
};

/* Characters that come from pasting a web page, and their plain forms. */
static const struct {
	const char *pasted;
	char plain;
} lookalikes[] = {
	{ "\u2212", '-' }, { "\u2013", '-' }, { "\u2018", '"' }, { "\u2019", '"' },
	{ "\u201a", '"' }, { "\u201c", '"' }, { "\u201d", '"' }, { "\u201e", '"' },
};

static void replace_lookalikes(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		char c = *in;

		for (size_t i = 0; i < ARRAY_SIZE(lookalikes) && c == *lookalikes[i].pasted; i++) {
			size_t len = strlen(lookalikes[i].pasted);

			if (!strncmp(in, lookalikes[i].pasted, len)) {
				c = lookalikes[i].plain;
				in += len - 1;
			}
		}
		*out++ = c;
	}
	*out = '\0';
}

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

/* Cuts the blanks off the end of @text, and returns its first character that is no blank. */
static char *trim(char *text)
{
	size_t len = strlen(text);

	while (len && is_blank(text[len - 1]))
		text[--len] = '\0';

	return text + strspn(text, " \t");
}

static void cut_comment(char *line)
{
	for (char *c = line; *c; c++) {
		if ((*c == '#' || *c == ';') && (c == line || is_blank(c[-1]))) {
			*c = '\0';
			return;
		}
	}
}

/* Puts the file and line before the latest message. */
static int fail_at(const struct cmlradio_settings_file *file, int line)
{
	return cml_fail(errno, "%s:%d: %s", file->name, line, cmlradio_last_error());
}

/* inih would join an indented line to the one before, and split a long one in two. */
static char *next_line(char *buf, int size, void *data)
{
	struct parser *parser = data;
	char *line = strsep(&parser->rest, "\n");

	if (!line || parser->failed)
		return NULL;

	parser->line++;
	cut_comment(line);
	if (snprintf(buf, size, "%s\n", trim(line)) < size)
		return buf;

	cml_set_error(EINVAL, "the line is longer than %d characters", size - 2);
	parser->failed = true;
	return NULL;
}

static void copy_unquoted(char *buf, size_t size, const char *value)
{
	int len = (int)strlen(value);

	if (len >= 2 && strchr("\"'", value[0]) && value[len - 1] == value[0])
		snprintf(buf, size, "%.*s", len - 2, value + 1);
	else
		snprintf(buf, size, "%s", value);
}

static int check_format(const struct entry *entry, int latest)
{
	int64_t format;

	if (cmlradio_parse_number(entry->value, 1, latest, &format))
		return cml_fail(EINVAL, "the format is '%s', and this release knows none above %d",
				entry->value, latest);
	return 0;
}

static int take_header(struct cmlradio_settings_file *file, const struct entry *entry)
{
	if (cml_is_word(entry->name, "chip")) {
		if (file->names_chip)
			return cml_fail(EINVAL,
					"a file is for one device, and this names a second");
		memcpy(file->chip, entry->value, sizeof(file->chip));
		file->names_chip = true;
		return 0;
	}

	if (!cml_is_word(entry->name, "format"))
		return cml_fail(EINVAL, "[device] takes format and chip; put '%s' in [settings]",
				entry->name);
	return check_format(entry, CMLRADIO_SETTINGS_FORMAT);
}

static int take_entry(const struct parser *parser, const char *section, const struct entry *entry)
{
	struct cmlradio_settings_file *file = parser->file;

	if (parser->section) {
		if (*section && !cml_is_word(section, parser->section))
			return cml_fail(EINVAL, "[%s] is unknown; the only section is [%s]",
					section, parser->section);
		if (cml_is_word(entry->name, "format"))
			return check_format(entry, SECTION_FORMAT);
	} else if (cml_is_word(section, "device")) {
		return take_header(file, entry);
	} else if (*section && !cml_is_word(section, "settings")) {
		return cml_fail(EINVAL, "[%s] is unknown; the sections are [device] and [settings]",
				section);
	}

	if (file->count == MAX_SETTINGS)
		return cml_fail(E2BIG, "there are more than %d settings", MAX_SETTINGS);

	file->entries[file->count++] = *entry;
	return 0;
}

static int take_pair(void *data, const char *section, const char *name, const char *value)
{
	struct parser *parser = data;
	struct entry entry = { .line = parser->line };
	char title[INI_MAX_LINE];

	snprintf(title, sizeof(title), "%s", section);
	snprintf(entry.name, sizeof(entry.name), "%s", name);
	copy_unquoted(entry.value, sizeof(entry.value), value);
	parser->failed = take_entry(parser, trim(title), &entry);
	return 1;
}

static int parse(struct cmlradio_settings_file *file, const char *section, char *text)
{
	struct parser parser = { .file = file, .section = section, .rest = text };
	int bad_line;

	replace_lookalikes(text);
	bad_line = ini_parse_stream(next_line, &parser, take_pair, &parser);
	if (bad_line)
		return cml_fail(EINVAL, "%s:%d: expected NAME = VALUE, [SECTION] or # COMMENT",
				file->name, bad_line);
	if (parser.failed)
		return fail_at(file, parser.line);
	if (!file->count)
		return cml_fail(ENODATA, "%s holds no settings", file->name);
	return 0;
}

struct cmlradio_settings_file *cmlradio_settings_file_read_section(FILE *stream, const char *name,
								   const char *section)
{
	struct cmlradio_settings_file *file = cml_alloc(1, sizeof(*file) + strlen(name) + 1);
	char *text;

	if (!file)
		return NULL;

	memcpy(file->name, name, strlen(name) + 1);
	text = cmlradio_read_text(stream, name);
	if (!text || parse(file, section, text)) {
		free(file);
		file = NULL;
	}
	free(text);
	return file;
}

struct cmlradio_settings_file *cmlradio_settings_file_read(FILE *stream, const char *name)
{
	return cmlradio_settings_file_read_section(stream, name, NULL);
}

void cmlradio_settings_file_free(struct cmlradio_settings_file *file)
{
	free(file);
}

const char *cmlradio_settings_file_entry(const struct cmlradio_settings_file *file, size_t index,
					 const char **value, int *line)
{
	if (index >= file->count)
		return NULL;

	*value = file->entries[index].value;
	*line = file->entries[index].line;
	return file->entries[index].name;
}

static int check_names(const struct cmlradio_settings_file *file, struct cmlradio_device *dev)
{
	struct cmlradio_settings *settings = cmlradio_settings_read(dev);
	int ret = 0;

	if (!settings)
		return -1;

	for (size_t i = 0; i < file->count && !ret; i++)
		if (cmlradio_settings_find(settings, file->entries[i].name) < 0)
			ret = fail_at(file, file->entries[i].line);

	cmlradio_settings_free(settings);
	return ret;
}

/* A message about one setting starts with its name. If that is given twice, name the last. */
static int fail_at_setting(const struct cmlradio_settings_file *file)
{
	const char *message = cmlradio_last_error();
	char name[INI_MAX_LINE];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(message, ": "), message);
	for (size_t i = file->count; i--;)
		if (cml_is_word(file->entries[i].name, name))
			return fail_at(file, file->entries[i].line);

	return cml_fail_in(file->name);
}

/* A file for an FX part also suits the MX part, which is the same chip under another name. */
static bool is_same_chip(const char *saved, const char *present)
{
	static const char *const twins[][2] = {
		{ "fx828", "mx828" }, { "fx818", "mx818" }, { "fx803", "mx803a" },
		{ "fx429a", "mx429a" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(twins); i++)
		for (size_t side = 0; side < 2; side++)
			if (cml_is_word(saved, twins[i][side]) && !strcmp(present, twins[i][!side]))
				return true;

	return cml_is_word(saved, present);
}

int cmlradio_settings_file_apply(const struct cmlradio_settings_file *file,
				 struct cmlradio_device *dev)
{
	const char *names[MAX_SETTINGS], *values[MAX_SETTINGS];

	if (file->names_chip && !is_same_chip(file->chip, dev->info.chip))
		return cml_fail(EINVAL, "%s is for the chip '%s', and %s is the %s", file->name,
				file->chip, dev->name, dev->info.chip);
	if (check_names(file, dev))
		return -1;

	for (size_t i = 0; i < file->count; i++) {
		names[i] = file->entries[i].name;
		values[i] = file->entries[i].value;
	}
	if (cmlradio_settings_apply(dev, names, values, file->count))
		return fail_at_setting(file);
	return 0;
}
