// SPDX-License-Identifier: GPL-2.0
/* Lists of names: a refusal adds no name, each listed key is found, and names are harmless. */
#include "lib/names/names.h"

#include "fuzz.h"

static void check_name(const char *name)
{
	assert(*name && strlen(name) < CML_NAME_SIZE);
	for (; *name; name++)
		assert((unsigned char)*name >= ' ');
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct cmlradio_names *names = cmlradio_names_new();

	if (cmlradio_names_load(names, fuzz_file(data, size), size % 4))
		assert(!names->count && !cmlradio_names_warning(names, 0));

	for (size_t i = 0; i < names->count; i++)
		if (!names->entries[i].pattern)
			check_name(cmlradio_names_find(names, CMLRADIO_NAME_TEXT,
						       names->entries[i].key));
	for (int kind = 0; kind <= CMLRADIO_NAME_TEXT; kind++)
		check_name(cmlradio_names_find(names, kind, "1210207") ?: "none");

	cmlradio_names_free(names);
	return 0;
}
