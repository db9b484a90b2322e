// SPDX-License-Identifier: GPL-2.0
/* MDC1200: the input as a modem's bytes, and as the words of a command line. */
#include "bursts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *words[FUZZ_MAX_WORDS + 1];
	struct cmlradio_burst burst;

	fuzz_bursts(&cml_mdc1200_codec, data, size);
	if (fuzz_words(data, size, words) >= 3 &&
	    !cmlradio_parse_mdc1200(words[0], words[1], words[2], words[3], &burst))
		fuzz_send_burst(&cml_mdc1200_codec, burst);

	fuzz_free_words(words);
	return 0;
}
