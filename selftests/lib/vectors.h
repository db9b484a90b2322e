/* SPDX-License-Identifier: GPL-2.0 */
/* Walks a table of selftests/vectors: for (row = vectors_open(NAME); vectors_next(&row);) */
#ifndef SELFTESTS_VECTORS_H
#define SELFTESTS_VECTORS_H

#include <string.h>

#include "lab.h"

struct vectors {
	FILE *file;
	unsigned int count;		/* rows read so far */
	char line[256];
	const char *text[8];		/* the row's columns */
	long number[8];			/* the same, as decimal or 0x hex */
};

static inline struct vectors vectors_open(const char *name)
{
	struct vectors row = { .file = lab_open_vectors(name) };

	/* The first line names the columns. */
	if (row.file && !fgets(row.line, sizeof(row.line), row.file))
		row.line[0] = '\0';
	return row;
}

static inline bool vectors_next(struct vectors *row)
{
	char *rest = row->line;
	size_t i;

	if (!row->file || !fgets(row->line, sizeof(row->line), row->file)) {
		if (row->file)
			fclose(row->file);
		return false;
	}

	for (i = 0; i < sizeof(row->text) / sizeof(*row->text); i++) {
		row->text[i] = strsep(&rest, ",\r\n") ?: "";
		row->number[i] =
			strtol(row->text[i], NULL, strncmp(row->text[i], "0x", 2) ? 10 : 16);
	}

	row->count++;
	return true;
}

#endif
