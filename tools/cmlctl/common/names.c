// SPDX-License-Identifier: GPL-2.0
/* Lists of names: their options, and their use in records. */
#include <errno.h>

#include "device.h"
#include "names.h"

const struct opt names_options[] = {
	{ "names", "CSV", "name talkgroups, radios and codes from this list;\nmay be repeated",
	  .many = true },
	{ "talkgroups", "CSV", "the same, for talkgroups in a list whose columns do\nnot show that",
	  .many = true },
	{ "skip-bad", NULL, "use the rest of a list that has bad entries" },
	{}
};

static int load_all(const struct cli *cli, const char *option, uint32_t flags,
		    struct cmlradio_names *names)
{
	const char *path;

	if (opt_value(cli, "skip-bad"))
		flags |= CMLRADIO_NAMES_SKIP_BAD;

	for (size_t i = 0; (path = opt_nth(cli, option, i)); i++)
		if (cmlradio_names_load(names, path, flags))
			return bad_input("%s%s", cmlradio_last_error(),
					 errno == EBADMSG ? "; --skip-bad uses the rest" : "");

	return 0;
}

/* @names is NULL if no list is given. The caller frees it, even after a failure. */
int names_from_options(const struct cli *cli, struct cmlradio_names **names)
{
	const char *warning;
	int status;

	*names = NULL;
	if (!opt_value(cli, "names") && !opt_value(cli, "talkgroups"))
		return 0;

	*names = checked(cmlradio_names_new());
	status = load_all(cli, "names", 0, *names);
	if (status)
		return status;
	status = load_all(cli, "talkgroups", CMLRADIO_NAMES_TALKGROUPS, *names);
	if (status)
		return status;

	for (size_t i = 0; (warning = cmlradio_names_warning(*names, i)); i++)
		note("warning: %s", warning);

	return 0;
}

/* If @key has a name, adds it to both forms. */
void record_name(struct record *rec, const char *json_key, struct cmlradio_names *names,
		 enum cmlradio_name_kind kind, const char *key)
{
	const char *name = cmlradio_names_find(names, kind, key);

	if (!name)
		return;

	record_string(rec, json_key, name);
	text_add(&rec->text, " (%s)", name);
}
