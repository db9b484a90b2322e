// SPDX-License-Identifier: GPL-2.0
/* Where a device's settings are kept, and the parser of that file. */
#include <ctype.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "settings-file.h"
#include "util.h"

/**
 * struct parser - one pass over a file
 * @file: what has been found
 * @rest: the text still to read, or NULL
 * @line: the number of the line in hand
 * @status: the first failure
 */
struct parser {
	struct settings_file *file;
	char *rest;
	int line;
	int status;
};

/* cmlradioN depends on the order of probing; the label and the bus do not. */
char *settings_boot_path(struct cmlradio_device *dev)
{
	const struct cmlradio_info *info = cmlradio_device_info(dev);
	char *path;

	if (!*info->label)
		return xasprintf(SETTINGS_BOOT_DIR "/%s-%s.ini", info->chip, info->bus);

	path = xasprintf(SETTINGS_BOOT_DIR "/%s.ini", info->label);
	for (char *c = path + sizeof(SETTINGS_BOOT_DIR); *c; c++)
		if (*c == '/')
			*c = '_';

	return path;
}

/* Return: @text from its first character that is no blank, less those at its end. */
static char *trim(char *text)
{
	size_t len = strlen(text);

	while (len && isspace((unsigned char)text[len - 1]))
		text[--len] = '\0';

	return text + strspn(text, " \t");
}

static void cut_comment(char *line)
{
	for (char *c = line; *c; c++) {
		if ((*c == '#' || *c == ';') && (c == line || isspace((unsigned char)c[-1]))) {
			*c = '\0';
			return;
		}
	}
}

/* inih would join an indented line to the one before, and split a long one in two. */
static char *next_line(char *buf, int size, void *data)
{
	struct parser *parser = data;
	char *line = strsep(&parser->rest, "\n");

	if (!line || parser->status)
		return NULL;

	parser->line++;
	cut_comment(line);
	if (snprintf(buf, size, "%s\n", trim(line)) < size)
		return buf;

	parser->status = bad_input("%s:%d: the line is longer than %d characters",
				   parser->file->name, parser->line, size - 2);
	return NULL;
}

static char *unquoted(const char *value)
{
	int len = (int)strlen(value);

	if (len >= 2 && strchr("\"'", value[0]) && value[len - 1] == value[0])
		return xasprintf("%.*s", len - 2, value + 1);

	return xasprintf("%s", value);
}

static int take_header(struct parser *parser, const char *name, const char *value)
{
	struct settings_file *file = parser->file;
	int64_t format;

	if (!strcasecmp(name, "chip")) {
		if (file->chip)
			return bad_input("%s:%d: a file is for one device, and this names a second",
					 file->name, parser->line);
		file->chip = xasprintf("%s", value);
		return 0;
	}

	if (strcasecmp(name, "format") != 0)
		return bad_input("%s:%d: [device] takes format and chip; put '%s' in [settings]",
				 file->name, parser->line, name);
	if (cmlradio_parse_number(value, 1, SETTINGS_FORMAT, &format))
		return bad_input("%s:%d: the format is '%s', and this cmlctl knows none above %d",
				 file->name, parser->line, value, SETTINGS_FORMAT);

	return 0;
}

static int take_setting(struct parser *parser, const char *name, const char *value)
{
	struct settings_file *file = parser->file;

	if (file->count == SETTINGS_MAX)
		return bad_input("%s:%d: there are more than %d settings", file->name,
				 parser->line, SETTINGS_MAX);

	file->names[file->count] = xasprintf("%s", name);
	file->values[file->count] = xasprintf("%s", value);
	file->lines[file->count++] = parser->line;
	return 0;
}

static int take_pair(void *data, const char *raw_section, const char *name, const char *raw_value)
{
	char *copy = xasprintf("%s", raw_section), *section = trim(copy);
	char *value = unquoted(raw_value);
	struct parser *parser = data;

	if (!strcasecmp(section, "device"))
		parser->status = take_header(parser, name, value);
	else if (!*section || !strcasecmp(section, "settings"))
		parser->status = take_setting(parser, name, value);
	else
		parser->status = bad_input("%s:%d: [%s] is unknown; the sections are %s",
					   parser->file->name, parser->line, section,
					   "[device] and [settings]");

	free(value);
	free(copy);
	return 1;
}

static int parse(struct parser *parser)
{
	int bad_line = ini_parse_stream(next_line, parser, take_pair, parser);

	if (bad_line)
		return bad_input("%s:%d: expected NAME = VALUE, [SECTION] or # COMMENT",
				 parser->file->name, bad_line);
	if (!parser->status && !parser->file->count)
		return bad_input("%s holds no settings; 'cmlctl save' writes such a file",
				 parser->file->name);

	return parser->status;
}

/* @path is "-" for standard input. Call settings_file_free(), even after a failure. */
int settings_file_read(const char *path, struct settings_file *file)
{
	struct parser parser = { .file = file };
	char *text;
	int status;

	file->name = strcmp(path, "-") != 0 ? path : "standard input";
	status = text_file_read(path, file->name, &text);
	parser.rest = text;
	status = status ?: parse(&parser);

	free(text);
	return status;
}

void settings_file_free(struct settings_file *file)
{
	for (size_t i = 0; i < file->count; i++) {
		free(file->names[i]);
		free(file->values[i]);
	}
	free(file->chip);
}
