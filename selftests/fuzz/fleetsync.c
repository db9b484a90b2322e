// SPDX-License-Identifier: GPL-2.0
/* FleetSync: the input as a modem's bytes, and as the words of a command line. */
#include "bursts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *words[FUZZ_MAX_WORDS + 1];
	struct cmlradio_burst burst;

	fuzz_bursts(&cml_fleetsync_codec, data, size);
	if (fuzz_words(data, size, words) && !cmlradio_parse_fleetsync(words[0], &burst))
		fuzz_send_burst(&cml_fleetsync_codec, burst);

	fuzz_free_words(words);
	return 0;
}
