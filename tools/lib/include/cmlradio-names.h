/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Lists of names
 *
 * Names for talkgroups, radios and codes, from CSV files as RadioReference and
 * trunk-recorder write them.
 */
#ifndef LIBCMLRADIO_NAMES_H
#define LIBCMLRADIO_NAMES_H

#include <cmlradio-base.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_names;

/**
 * enum cmlradio_names_flag - how to read a list
 * @CMLRADIO_NAMES_TALKGROUPS: it lists talkgroups, even if its columns do not show that
 * @CMLRADIO_NAMES_SKIP_BAD: leave out a bad row with a warning, and use the rest
 */
enum cmlradio_names_flag {
	CMLRADIO_NAMES_TALKGROUPS	= 0x1,
	CMLRADIO_NAMES_SKIP_BAD		= 0x2,
};

/**
 * enum cmlradio_name_kind - what a key stands for, and so how it is compared
 * @CMLRADIO_NAME_TALKGROUP: a decimal number, in the lists of talkgroups
 * @CMLRADIO_NAME_RADIO: a decimal number, in the other lists
 * @CMLRADIO_NAME_HEX: a hex number, such as an MDC1200 unit, in any list
 * @CMLRADIO_NAME_TEXT: text in which leading zeros count, such as the Selcall code
 *	``00529`` or the FleetSync unit ``107-1772``, in any list
 */
enum cmlradio_name_kind {
	CMLRADIO_NAME_TALKGROUP	= 0,
	CMLRADIO_NAME_RADIO	= 1,
	CMLRADIO_NAME_HEX	= 2,
	CMLRADIO_NAME_TEXT	= 3,
};

/**
 * cmlradio_names_new() - make an empty set of names
 *
 * Return: the set, or NULL with ENOMEM.
 */
struct cmlradio_names *cmlradio_names_new(void);

/**
 * cmlradio_names_free() - free a set of names
 * @names: the set, or NULL
 */
void cmlradio_names_free(struct cmlradio_names *names);

/**
 * cmlradio_names_load() - add the names in a CSV file
 * @names: the set
 * @path: the file, in UTF-8, UTF-16 or Windows-1252
 * @flags: a mask of &enum cmlradio_names_flag
 *
 * Return: 0, or -1: EBADMSG for a bad row, whose line the message gives; EINVAL if the
 * file is not text or has no names; EFBIG if it is over 4 MiB; ENOMEM; or the error
 * from opening or reading it.
 */
int cmlradio_names_load(struct cmlradio_names *names, const char *path, uint32_t flags);

/**
 * cmlradio_names_warning() - the rows that were left out
 * @names: the set
 * @index: from 0
 *
 * Return: a line for people, or NULL past the last.
 */
const char *cmlradio_names_warning(const struct cmlradio_names *names, size_t index);

/**
 * cmlradio_names_find() - look a name up
 * @names: the set, or NULL for an empty one
 * @kind: what @key is
 * @key: such as ``101``, ``1A2B`` or ``00529``, in either letter case
 *
 * A key that is listed wins over a pattern, and an earlier row over a later one.
 *
 * Return: the name in UTF-8, valid until the set is next used; or NULL if there is none.
 */
const char *cmlradio_names_find(struct cmlradio_names *names, enum cmlradio_name_kind kind,
				const char *key);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_NAMES_H */
