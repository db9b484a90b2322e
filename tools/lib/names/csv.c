// SPDX-License-Identifier: LGPL-2.1-or-later
/* Splits CSV text into rows and cells, whichever separator the spreadsheet chose. */
#include "names.h"

static const char separators[] = ",;\t|";

/* Names may hold any of the separators, but keys do not: each line's first one counts. */
static char guess_separator(const char *text)
{
	size_t votes[sizeof(separators)] = { 0 }, best = 0;
	bool quoted = false, voted = false;

	for (; *text; text++) {
		const char *found = strchr(separators, *text);

		if (*text == '\n') {
			quoted = false;
			voted = false;
		} else if (*text == '"') {
			quoted = !quoted;
		} else if (found && !quoted && !voted) {
			votes[found - separators]++;
			voted = true;
		}
	}

	for (size_t i = 1; separators[i]; i++)
		if (votes[i] > votes[best])
			best = i;
	return separators[best];
}

void cml_csv_start(struct cml_csv *csv, char *text)
{
	*csv = (struct cml_csv){ .rest = text, .separator = guess_separator(text) };
}

static char *skip_blanks(const struct cml_csv *csv, char *text)
{
	return text + strspn(text, csv->separator == '\t' ? " " : " \t");
}

static bool ends_cell(const struct cml_csv *csv, char c)
{
	return !c || c == '\n' || c == csv->separator;
}

/* Returns NULL if the quote at @open has no partner. */
static char *closing_quote(const struct cml_csv *csv, char *open)
{
	char *close = strchr(open + 1, '"');

	while (close && close[1] == '"')
		close = strchr(close + 2, '"');

	/* This one opens a cell of a later row, and must not swallow the rows between. */
	if (close && memchr(open, '\n', close - open) &&
	    !ends_cell(csv, *skip_blanks(csv, close + 1)))
		return NULL;
	return close;
}

/* Leaves @csv->rest after the cell. Returns the character that ended it, or -1. */
static int take_cell(struct cml_csv *csv, const char **cell)
{
	char *in = skip_blanks(csv, csv->rest), *start = in, *out = in, end;

	/* A spreadsheet keeps the zeros of ="00529". */
	if (in[0] == '=' && in[1] == '"')
		in++;

	if (*in == '"') {
		const char *close = closing_quote(csv, in);

		if (!close)
			return -1;
		for (in++; in < close; in += *in == '"' ? 2 : 1) {
			csv->lines_read += *in == '\n';
			*out++ = *in;
		}
		in++;
	}
	while (!ends_cell(csv, *in))
		*out++ = *in++;

	end = *in;
	csv->rest = end ? in + 1 : in;
	while (out > start && strchr(" \t\n", out[-1]))
		out--;
	*out = '\0';
	while ((out = strpbrk(start, "\t\n")))
		*out = ' ';
	*cell = cml_skip_space(start);
	return end;
}

/* A spreadsheet's errors, such as #REF! and #N/A, are keys that have been lost. */
static bool is_comment(const char *line)
{
	size_t length = strspn(line, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

	return *line == '#' && line[length] != '!' && line[length] != '?' &&
	       strncmp(line, "#N/A", 4) != 0;
}

static void skip_line(struct cml_csv *csv)
{
	csv->rest += strcspn(csv->rest, "\n");
	csv->rest += !!*csv->rest;
}

int cml_csv_next_row(struct cml_csv *csv)
{
	int end = (unsigned char)csv->separator;

	for (; is_comment(skip_blanks(csv, csv->rest)); csv->lines_read++)
		skip_line(csv);
	if (!*csv->rest)
		return 0;

	csv->line = ++csv->lines_read;
	csv->filled = 0;
	for (size_t i = 0; i < CML_CSV_CELLS || end == csv->separator; i++) {
		const char *cell = "";

		if (end == csv->separator)
			end = take_cell(csv, &cell);
		if (i < CML_CSV_CELLS) {
			csv->cells[i] = cell;
			csv->filled += !!*cell;
		}
	}
	if (end >= 0)
		return 1;

	skip_line(csv);
	return cml_fail(EBADMSG, "a quote is not closed");
}
