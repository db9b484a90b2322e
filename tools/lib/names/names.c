// SPDX-License-Identifier: LGPL-2.1-or-later
/* A set of names, and looking them up. */
#include "names.h"

/* The whole match, and $1 to $9. */
#define MAX_GROUPS	10

struct cmlradio_names *cmlradio_names_new(void)
{
	return cml_alloc(1, sizeof(struct cmlradio_names));
}

void cml_names_truncate(struct cmlradio_names *names, size_t count, size_t num_warnings)
{
	while (names->count > count)
		cml_name_release(&names->entries[--names->count]);
	while (names->warnings.count > num_warnings)
		free(names->warnings.lines[--names->warnings.count]);
}

void cmlradio_names_free(struct cmlradio_names *names)
{
	if (!names)
		return;

	cml_names_truncate(names, 0, 0);
	free(names->entries);
	cml_lines_clear(&names->warnings);
	free(names);
}

const char *cmlradio_names_warning(const struct cmlradio_names *names, size_t index)
{
	return cml_lines_get(&names->warnings, index);
}

/* Puts the name into @out, which has CML_NAME_SIZE bytes, if it fits there. */
static bool match_pattern(const struct cml_name *entry, const char *key, char *out)
{
	regmatch_t groups[MAX_GROUPS];
	size_t used = 0;

	if (regexec(entry->pattern, key, MAX_GROUPS, groups, 0) ||
	    (!entry->is_partial && (groups[0].rm_so || key[groups[0].rm_eo])))
		return false;

	for (const char *c = entry->name; *c; c++) {
		const char *piece = c;
		size_t length = 1;

		if (c[0] == '$' && cml_is_digit(c[1])) {
			const regmatch_t *group = &groups[*++c - '0'];

			piece = group->rm_so < 0 ? key : key + group->rm_so;
			length = group->rm_eo - group->rm_so;
		}
		if (length >= CML_NAME_SIZE - used)
			return false;
		memcpy(out + used, piece, length);
		used += length;
	}
	out[used] = '\0';
	return used;
}

static const char *find_among(struct cmlradio_names *names, bool talkgroups,
			      enum cmlradio_name_kind kind, const char *key)
{
	uint64_t number = cml_key_number(key, kind == CMLRADIO_NAME_HEX ? 16 : 10);
	bool by_text = kind == CMLRADIO_NAME_TEXT || number == CML_NO_NUMBER, matched = false;

	for (size_t i = 0; i < names->count; i++) {
		const struct cml_name *entry = &names->entries[i];

		if (entry->is_talkgroup != talkgroups)
			continue;
		if (entry->pattern)
			matched = matched || match_pattern(entry, key, names->found);
		else if (by_text ? cml_is_word(key, entry->key) :
			 number == (kind == CMLRADIO_NAME_HEX ? entry->hex : entry->decimal))
			return entry->name;
	}
	return matched ? names->found : NULL;
}

const char *cmlradio_names_find(struct cmlradio_names *names, enum cmlradio_name_kind kind,
				const char *key)
{
	const char *name = NULL;

	if (names && kind != CMLRADIO_NAME_TALKGROUP)
		name = find_among(names, false, kind, key);
	if (names && !name && kind != CMLRADIO_NAME_RADIO)
		name = find_among(names, true, kind, key);
	return name;
}
