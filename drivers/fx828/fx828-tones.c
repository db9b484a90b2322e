// SPDX-License-Identifier: GPL-2.0
/* The FX828's arithmetic: between frequencies and register words. */

#include <linux/math64.h>
#include <linux/units.h>

#include "fx828.h"

/*
 * The decoder counts N half cycles in a window of fixed length, and R ticks in
 * what is left of it. The constants are those of RX TONE PROGRAM, multiplied out
 * to keep them whole. For CTCSS, the datasheet has two for the window that
 * differ in the last digit, and its table follows both.
 */
static const struct fx828_band {
	u32 n_window;
	u32 r_window;
	u32 r_rate;
} fx828_ctcss_band = { 948982, 948980, 2100 }, fx828_selcall_band = { 83036, 83036, 24000 };

int fx828_round_tones(struct cmlradio *radio, u32 freq_millihz[2])
{
	freq_millihz[0] = cmlradio_round_freq(radio, FX828_SELCALL_PRESCALE, freq_millihz[0]);
	return 0;
}

u32 fx828_round_subtone(struct cmlradio *radio, u32 freq_millihz)
{
	return cmlradio_round_freq(radio, FX828_CTCSS_PRESCALE, freq_millihz);
}

/* The low 12 bits of RX TONE PROGRAM. */
u16 fx828_rx_word(const struct cmlradio *radio, bool selcall, u32 freq_millihz)
{
	const struct fx828_band *band = selcall ? &fx828_selcall_band : &fx828_ctcss_band;
	u64 clock_millihz = (u64)radio->info.clock_hz * MILLI;
	u64 n = div64_u64((u64)band->n_window * freq_millihz, clock_millihz);
	s64 left = (u64)band->r_window * freq_millihz - n * clock_millihz;
	u64 r = 0;

	if (left > 0)
		r = DIV64_U64_ROUND_CLOSEST(left * band->r_rate,
					    (u64)radio->info.clock_hz * freq_millihz);

	return FIELD_PREP(FX828_TONE_N, n) | FIELD_PREP(FX828_TONE_R, r);
}

static u32 fx828_rx_centre(const struct cmlradio *radio, bool selcall, u16 word)
{
	const struct fx828_band *band = selcall ? &fx828_selcall_band : &fx828_ctcss_band;
	u64 n = FIELD_GET(FX828_TONE_N, word), r = FIELD_GET(FX828_TONE_R, word);
	u64 clock_hz = radio->info.clock_hz;

	return DIV64_U64_ROUND_CLOSEST(n * clock_hz * MILLI * band->r_rate,
				       (u64)band->r_window * band->r_rate - r * clock_hz);
}

u32 fx828_ctcss_centre(const struct cmlradio *radio, u32 freq_millihz)
{
	return fx828_rx_centre(radio, false, fx828_rx_word(radio, false, freq_millihz));
}

int fx828_round_decoder(struct cmlradio *radio, struct cmlradio_decoder *decoder)
{
	bool selcall = decoder->type == CMLRADIO_DECODER_TONE;
	struct cmlradio_slot *slot;
	u16 word;

	for (slot = decoder->slots; slot < decoder->slots + decoder->num_slots; slot++) {
		if (decoder->type == CMLRADIO_DECODER_FAST) {
			slot->actual_millihz = fx828_round_subtone(radio, slot->freq_millihz);
		} else {
			word = fx828_rx_word(radio, selcall, slot->freq_millihz);
			slot->actual_millihz = fx828_rx_centre(radio, selcall, word);
		}
	}

	return 0;
}
