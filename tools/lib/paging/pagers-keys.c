// SPDX-License-Identifier: LGPL-2.1-or-later
/* The keys of TwoToneDetect's tones.cfg, and which of them a misspelt one resembles. */
#include "paging.h"

#include <fnmatch.h>

#define MAX_KEY_LENGTH	32
#define MAX_TYPOS	2

const char *const cml_pager_keys[CML_NUM_PAGER_KEYS] = {
	"Atone", "Btone", "Longtone", "Atonelength", "Btonelength", "Longtonelength", "gaplength",
	"tone_tolerance", "QuickCall", "Description",
};

/* They tell TwoToneDetect what to do after a page. */
static const char *const unused_keys[] = {
	"*_emails", "*_command", "email_*", "exclude_*", "ignore_after", "playback_*",
	"pushbullet_*", "pushover_*", "radio_frequency", "record_*", "release_time",
};

bool cml_is_unused_pager_key(const char *key)
{
	for (size_t i = 0; i < ARRAY_SIZE(unused_keys); i++)
		if (!fnmatch(unused_keys[i], key, FNM_CASEFOLD))
			return true;
	return false;
}

/* Levenshtein's distance, in any letter case. @key is one of ours. */
static size_t count_typos(const char *typed, const char *key)
{
	size_t row[MAX_KEY_LENGTH + 1], length = strlen(key);

	for (size_t i = 0; i <= length; i++)
		row[i] = i;

	for (; *typed; typed++) {
		size_t diagonal = row[0]++;

		for (size_t i = 1; i <= length; i++) {
			size_t replaced = diagonal + (cml_upper(*typed) != cml_upper(key[i - 1]));

			diagonal = row[i];
			row[i] = cml_min(replaced, cml_min(row[i], row[i - 1]) + 1);
		}
	}
	return row[length];
}

const char *cml_similar_pager_key(const char *typed)
{
	const char *best = NULL;
	size_t fewest = MAX_TYPOS + 1;

	for (size_t i = 0; i < CML_NUM_PAGER_KEYS; i++) {
		size_t typos = count_typos(typed, cml_pager_keys[i]);

		if (typos < fewest) {
			fewest = typos;
			best = cml_pager_keys[i];
		}
	}
	return best;
}
