/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of names: their options, and their use in records. */
#ifndef CMLCTL_NAMES_H
#define CMLCTL_NAMES_H

#include <cmlradio-names.h>

#include "options.h"
#include "output.h"

extern const struct opt names_options[];

int names_from_options(const struct cli *cli, struct cmlradio_names **names);
void record_name(struct record *rec, const char *json_key, struct cmlradio_names *names,
		 enum cmlradio_name_kind kind, const char *key);

#endif /* CMLCTL_NAMES_H */
