// SPDX-License-Identifier: GPL-2.0
/* The file that cmlctl load reads. */
#include "cmlctl/settings-file.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct settings_file file = { 0 };

	if (!settings_file_read(fuzz_file(data, size), &file))
		assert(file.count);
	for (size_t i = 0; i < file.count; i++)
		assert(file.lines[i] > (i ? file.lines[i - 1] : 0) &&
		       !strchr(file.values[i], '\n'));

	settings_file_free(&file);
	return 0;
}
