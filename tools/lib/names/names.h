/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files for lists of names share. */
#ifndef LIBCMLRADIO_INTERNAL_NAMES_H
#define LIBCMLRADIO_INTERNAL_NAMES_H

#include "text/text.h"

#include <regex.h>

#include "cmlradio-names.h"

#define CML_KEY_SIZE	24
#define CML_NAME_SIZE	256
#define CML_CSV_CELLS	64
#define CML_NO_NUMBER	UINT64_MAX

/**
 * struct cml_name - one row of a list
 * @key: as written, in upper case; empty for a pattern
 * @decimal: the key's value to a decoder that shows decimal numbers, or CML_NO_NUMBER
 * @hex: the same, to one that shows hex
 * @pattern: what keys must match, or NULL
 * @is_partial: a part of a key may match it
 * @is_talkgroup: it comes from a list of talkgroups
 * @name: the name, in which a pattern's groups are $1 to $9
 */
struct cml_name {
	char key[CML_KEY_SIZE];
	uint64_t decimal;
	uint64_t hex;
	regex_t *pattern;
	bool is_partial;
	bool is_talkgroup;
	char *name;
};

struct cmlradio_names {
	struct cml_name *entries;
	size_t count;
	struct cml_lines warnings;
	char found[CML_NAME_SIZE];
};

/**
 * struct cml_csv - a CSV file that is being read
 * @rest: what is left of its text, which reading overwrites
 * @separator: what parts its cells
 * @lines_read: how many lines lie before @rest
 * @line: where the present row begins
 * @cells: that row's cells, unquoted and trimmed; those past its end are empty
 * @filled: how many of them are not empty
 */
struct cml_csv {
	char *rest;
	char separator;
	unsigned int lines_read;
	unsigned int line;
	const char *cells[CML_CSV_CELLS];
	size_t filled;
};

/* csv.c */
void cml_csv_start(struct cml_csv *csv, char *text);
/* Returns 1, 0 at the end, or -1 for a row whose quote is not closed. Reading may go on. */
int cml_csv_next_row(struct cml_csv *csv);

/* keys.c */
uint64_t cml_key_number(const char *key, int base);
/* Fills in all of @entry that follows from its key. @base is 10, 16, or 0 if unknown. */
int cml_parse_key(const char *cell, int base, struct cml_name *entry);
void cml_name_release(struct cml_name *entry);

/* names.c */
void cml_names_truncate(struct cmlradio_names *names, size_t count, size_t num_warnings);

#endif /* LIBCMLRADIO_INTERNAL_NAMES_H */
