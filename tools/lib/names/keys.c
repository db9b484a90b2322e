// SPDX-License-Identifier: LGPL-2.1-or-later
/* The keys in a list of names: numbers, codes, and trunk-recorder's patterns. */
#include "names.h"

#include <strings.h>

#define DIGITS		"0123456789"
#define HEX_DIGITS	DIGITS "ABCDEFabcdef"
#define OPERATORS	"[](){}|^$.*+?\\"
#define MAX_DIGITS	15
#define MAX_PATTERN	200
/* regcomp() copies what is repeated, so nested repeats could use up all memory. */
#define MAX_COPIES	512

static bool consists_of(const char *text, const char *set)
{
	return *text && !text[strspn(text, set)];
}

uint64_t cml_key_number(const char *key, int base)
{
	if (!strncasecmp(key, "0x", 2)) {
		key += 2;
		base = 16;
	}
	if (strlen(key) > MAX_DIGITS || !consists_of(key, base == 16 ? HEX_DIGITS : DIGITS))
		return CML_NO_NUMBER;
	return strtoull(key, NULL, base);
}

/* A spreadsheet may write 1234 as 1,234 or 1234.00. Only 1.000 could be either. */
static bool copy_formatted_number(const char *cell, char *key)
{
	size_t length = strspn(cell, DIGITS);
	char mark = cell[length];

	if (!length || !mark || strlen(cell) >= CML_KEY_SIZE || !strcmp(cell + length, ".000"))
		return false;

	snprintf(key, CML_KEY_SIZE, "%.*s", (int)length, cell);
	cell += length;
	while (length <= 3 && *cell == mark && strchr(",. '", mark) &&
	       strspn(cell + 1, DIGITS) == 3) {
		cml_append(key, CML_KEY_SIZE, "%.3s", cell + 1);
		cell += 4;
	}
	return !*cell || (strchr(".,", *cell) && consists_of(cell + 1, "0") && strlen(cell) <= 3);
}

/* Digits are lost in 1.23E+06, and 12.5 is no key, though both would pass for patterns. */
static bool is_fraction(const char *cell)
{
	size_t length = strspn(cell, DIGITS ".,");

	return strcasestr(cell, "E+") ||
	       (!cell[length] && cml_is_digit(*cell) && cml_is_digit(cell[length - 1]) &&
		strpbrk(cell, ".,") && strchr(cell, '.') == strrchr(cell, '.'));
}

/* Rewrites a pattern in POSIX's syntax. Returns false for what no key could need. */
static bool translate(const char *cell, size_t length, char *out, size_t size)
{
	unsigned long copies = 1;
	bool in_brackets = false;

	for (size_t i = 0; i < length; i++) {
		if (!strchr(HEX_DIGITS OPERATORS ",-", cell[i]))
			return false;
		if (cell[i] == '[' || cell[i] == ']')
			in_brackets = cell[i] == '[';
		if (strchr("+*?", cell[i]))
			copies *= 2;
		if (cell[i] == '{' || cell[i] == ',')
			copies *= cml_max(cml_min(strtoul(cell + i + 1, NULL, 10), MAX_COPIES), 1);
		if (copies > MAX_COPIES)
			return false;

		if (cell[i] != '\\')
			cml_append(out, size, "%c", cell[i]);
		else if (cell[++i] == 'd')
			cml_append(out, size, "%s", in_brackets ? "0-9" : "[0-9]");
		else
			return false;
	}
	return true;
}

/* A pattern must match a whole key, unless it stands between slashes. */
static int parse_pattern(const char *cell, struct cml_name *entry)
{
	size_t length = strlen(cell);
	bool partial = length > 2 && cell[0] == '/' && cell[length - 1] == '/';
	char posix[3 * MAX_PATTERN] = "";

	entry->pattern = cml_alloc(1, sizeof(*entry->pattern));
	if (!entry->pattern)
		return -1;

	entry->is_partial = partial;
	if (length <= MAX_PATTERN &&
	    translate(cell + partial, partial ? length - 2 : length, posix, sizeof(posix)) &&
	    !regcomp(entry->pattern, posix, REG_EXTENDED | REG_ICASE))
		return 0;

	free(entry->pattern);
	entry->pattern = NULL;
	return cml_fail(EBADMSG, "'%.40s' is not a valid, simple pattern", cell);
}

int cml_parse_key(const char *cell, int base, struct cml_name *entry)
{
	char *key = entry->key;

	entry->decimal = CML_NO_NUMBER;
	entry->hex = CML_NO_NUMBER;
	/* A spreadsheet's mark for text. */
	if (*cell == '\'')
		cell++;

	if (!copy_formatted_number(cell, key)) {
		*key = '\0';
		if (*cell && is_fraction(cell))
			return cml_fail(EBADMSG, "'%.40s' is not a whole number in full", cell);
		if (strpbrk(cell, OPERATORS) || *cell == '/')
			return parse_pattern(cell, entry);
		if (strlen(cell) < CML_KEY_SIZE)
			for (size_t i = 0; i <= strlen(cell); i++)
				key[i] = cml_upper(cell[i]);
	}

	entry->decimal = cml_key_number(key, base ?: 10);
	entry->hex = cml_key_number(key, base ?: 16);
	if (entry->hex != CML_NO_NUMBER ||
	    (!base && *key != '-' && consists_of(key, HEX_DIGITS "-")))
		return 0;

	return cml_fail(EBADMSG, "'%.40s' is not a %s", cell,
			base == 10 ? "decimal number" : base ? "hex number" : "number or a code");
}

void cml_name_release(struct cml_name *entry)
{
	if (entry->pattern)
		regfree(entry->pattern);
	free(entry->pattern);
	free(entry->name);
}
