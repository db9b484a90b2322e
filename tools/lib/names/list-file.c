// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finds the keys and the names among a list's columns. */
#include "names.h"

#define NO_COLUMN	(-1)
#define MAX_HEADING	32

/* Headings are compared by their letters alone. In each table the first is the best. */
static const struct key_heading {
	const char *heading;
	int base;
	bool is_talkgroup;
} key_headings[] = {
	{ "DECIMAL", 10 }, { "DEC", 10 },
	{ "TGNUMBER", 10, true }, { "TGID", 10, true }, { "TALKGROUPID", 10, true },
	{ "UNITID" }, { "RADIOID" }, { "RID" }, { "ID" }, { "CODE" }, { "KEY" }, { "ADDRESS" },
	{ "TALKGROUP", 10, true }, { "TG", 10, true }, { "HEX", 16 },
	{ "UNIT" }, { "RADIO" }, { "SELCALL" }, { "NUMBER" },
};

static const char *const name_headings[] = {
	"ALPHATAG", "ALPHA", "UNITNAME", "NAME", "ALIAS", "UNITTAG", "LABEL", "CALLSIGN",
	"DESCRIPTION", "TAG",
};

/**
 * struct layout - what the columns hold
 * @key: the keys' column
 * @name: the names' column
 * @description: what stands in for an empty name, or NO_COLUMN
 * @base: of the keys, or 0 if that is not known
 * @is_talkgroup: the keys are talkgroups
 */
struct layout {
	int key;
	int name;
	int description;
	int base;
	bool is_talkgroup;
};

struct reader {
	struct cmlradio_names *names;
	size_t first_entry;
	uint32_t flags;
	struct cml_csv csv;
	bool has_header;
	struct layout header;
};

static int find_column(const struct cml_csv *csv, const char *heading)
{
	for (int i = 0; i < CML_CSV_CELLS; i++) {
		char letters[MAX_HEADING] = "";
		size_t length = 0;

		for (const char *c = csv->cells[i]; *c && length < MAX_HEADING - 1; c++)
			if (cml_is_digit(*c) || (cml_upper(*c) >= 'A' && cml_upper(*c) <= 'Z'))
				letters[length++] = cml_upper(*c);
		if (!strcmp(letters, heading))
			return i;
	}
	return NO_COLUMN;
}

static bool read_header(const struct cml_csv *csv, struct layout *header)
{
	struct layout found = { .key = NO_COLUMN, .name = NO_COLUMN };

	if (cml_is_digit(*csv->cells[0]))
		return false;

	for (size_t i = 0; i < ARRAY_SIZE(key_headings) && found.key == NO_COLUMN; i++) {
		found.key = find_column(csv, key_headings[i].heading);
		found.base = key_headings[i].base;
		found.is_talkgroup = key_headings[i].is_talkgroup;
	}
	for (size_t i = 0; i < ARRAY_SIZE(name_headings) && found.name == NO_COLUMN; i++)
		found.name = find_column(csv, name_headings[i]);
	if (found.key == NO_COLUMN || found.name == NO_COLUMN)
		return false;

	/* RadioReference's columns, or some of them. */
	if (found.base && (find_column(csv, "MODE") != NO_COLUMN ||
			   find_column(csv, "ALPHATAG") != NO_COLUMN))
		found.is_talkgroup = true;
	found.description = find_column(csv, "DESCRIPTION");
	*header = found;
	return true;
}

/* Analogue, digital, mixed or TDMA, and perhaps encrypted. */
static bool is_mode(const char *cell)
{
	return *cell && strchr("ADMTE", *cell) &&
	       (!cell[1] || (cml_upper(cell[1]) == 'E' && !cell[2]));
}

/* With no header, a row is a key and a name, or Decimal and Hex before a name and a mode. */
static struct layout guess_layout(const struct cml_csv *csv)
{
	const char *const *cells = csv->cells;

	if (!*cells[1] || cml_key_number(cells[1], 16) != CML_NO_NUMBER) {
		if (is_mode(cells[2]))
			return (struct layout){ 0, 3, 4, 10, true };
		if (is_mode(cells[3]))
			return (struct layout){ 0, 2, 4, 10, true };
	}
	return (struct layout){ .key = 0, .name = 1, .description = NO_COLUMN };
}

/* The file's title, or a section's. */
static bool is_title(const struct cml_csv *csv, const char *key)
{
	return csv->filled == 1 && !cml_is_digit(*key);
}

/* The first rows may be headings that are not known here, so they only give a warning. */
static bool may_skip(const struct reader *reader)
{
	return reader->flags & CMLRADIO_NAMES_SKIP_BAD ||
	       (!reader->has_header && reader->names->count == reader->first_entry &&
		reader->csv.filled > 1 && !strpbrk(reader->csv.cells[0], "0123456789"));
}

static int add_entry(struct cmlradio_names *names, struct cml_name *entry, const char *name)
{
	struct cml_name *entries = names->entries;

	/* The room doubles whenever the count is a power of two. */
	if (!(names->count & (names->count - 1)))
		entries = reallocarray(entries, 2 * names->count + 1, sizeof(*entries));
	if (entries)
		names->entries = entries;
	entry->name = strdup(name);
	if (!entries || !entry->name) {
		cml_name_release(entry);
		return cml_fail(ENOMEM, "out of memory");
	}

	entries[names->count++] = *entry;
	return 0;
}

static int read_row(struct reader *reader)
{
	const struct cml_csv *csv = &reader->csv;
	struct cml_name entry = { 0 };
	struct layout layout;
	const char *name;

	if (!csv->filled)
		return 0;
	if (read_header(csv, &reader->header)) {
		reader->has_header = true;
		return 0;
	}

	layout = reader->has_header ? reader->header : guess_layout(csv);
	if (cml_parse_key(csv->cells[layout.key], layout.base, &entry))
		return errno == EBADMSG && is_title(csv, csv->cells[layout.key]) ? 0 : -1;

	name = csv->cells[layout.name];
	if (!*name && layout.description != NO_COLUMN)
		name = csv->cells[layout.description];
	entry.is_talkgroup = layout.is_talkgroup || reader->flags & CMLRADIO_NAMES_TALKGROUPS;
	if (*name && strlen(name) < CML_NAME_SIZE)
		return add_entry(reader->names, &entry, name);

	cml_name_release(&entry);
	return *name ? cml_fail(EBADMSG, "the name is over %d bytes long", CML_NAME_SIZE - 1) : 0;
}

static int read_rows(struct reader *reader, const char *path)
{
	int ret;

	while ((ret = cml_csv_next_row(&reader->csv))) {
		if (ret > 0 && !read_row(reader))
			continue;

		cml_set_error(errno, "%s, line %u: %s", path, reader->csv.line,
			      cmlradio_last_error());
		if (errno != EBADMSG || !may_skip(reader))
			return -1;
		cml_lines_add(&reader->names->warnings, "%s; skipped", cmlradio_last_error());
	}

	if (reader->names->count == reader->first_entry)
		return cml_fail(EINVAL, "%s has no names; each row needs a key, a comma and a name",
				path);
	return 0;
}

int cmlradio_names_load(struct cmlradio_names *names, const char *path, uint32_t flags)
{
	struct reader reader = { .names = names, .first_entry = names->count, .flags = flags };
	size_t num_warnings = names->warnings.count;
	FILE *file = fopen(path, "re");
	char *text;
	int ret;

	if (!file)
		return cml_fail(errno, "cannot open %s: %s", path, strerror(errno));

	text = cml_read_table(file, path);
	fclose(file);
	if (!text)
		return -1;

	cml_csv_start(&reader.csv, text);
	ret = read_rows(&reader, path);
	free(text);
	if (ret)
		cml_names_truncate(names, reader.first_entry, num_warnings);
	return ret;
}
