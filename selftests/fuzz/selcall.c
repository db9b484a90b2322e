// SPDX-License-Identifier: GPL-2.0
/* A Selcall set, a code, and then rules and their values, one to a line. */
#include "../unit/air.h"
#include "fuzz.h"

static void try_code(const struct cmlradio_selcall *selcall, const char *code)
{
	const struct cmlradio_decoder_info mode = air_mode(300, 3000, 16, 14);
	static struct cmlradio_step steps[AIR_MAX_EVENTS / 2];
	int count = cmlradio_selcall_encode(selcall, code, steps, AIR_MAX_EVENTS / 2);
	struct cmlradio_selcall_rx *rx = cmlradio_selcall_rx_new(selcall, 0, 0);
	struct cmlradio_decoder decoder;
	struct air air = { 0 };

	cmlradio_selcall_match(selcall, code);
	if (!cmlradio_selcall_plan(selcall, &mode, 1, &decoder))
		assert(decoder.num_slots <= mode.num_slots);

	for (int i = 0; i < count; i++)
		air_play(&air, steps[i].freq_millihz[0], steps[i].duration_ns);
	for (size_t i = 0; i < air.count; i++)
		cmlradio_selcall_rx_feed(rx, &air.events[i]);
	cmlradio_selcall_rx_flush(rx, AIR_START_NS + air.now_ns);
	cmlradio_selcall_rx_free(rx);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *words[FUZZ_MAX_WORDS + 1];
	int count = fuzz_words(data, size, words);
	struct cmlradio_selcall *selcall = cmlradio_selcall_new(words[0]);

	if (selcall && count > 1) {
		for (int i = 2; i + 1 < count; i += 2)
			cmlradio_selcall_configure(selcall, words[i], words[i + 1]);
		try_code(selcall, words[1]);
	}

	cmlradio_selcall_free(selcall);
	fuzz_free_words(words);
	return 0;
}
