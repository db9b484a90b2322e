// SPDX-License-Identifier: GPL-2.0
/* The CMX880's arithmetic: between frequencies or gains and register words. */

#include <linux/math64.h>
#include <linux/units.h>

#include "plan.h"

/* Fixed point, for the two functions that are not rational. */
#define CMX880_Q		30
#define CMX880_ONE		BIT_ULL(CMX880_Q)

#define CMX880_TX_FULL_SCALE	65535
#define CMX880_POLE_FULL_SCALE	16383
#define CMX880_GAIN_UNITY	16384

/* The pole's angle for 1 Hz, 0.0020944 radians, times the nominal clock. */
#define CMX880_POLE_MILLIRAD_HZ	32169984
/* ln(10) / 2000: from hundredths of a dB to nepers. */
#define CMX880_NEPERS_PER_CENTIDB 1236191

/* What a DTMF receiver must accept. */
#define CMX880_DTMF_TOLERANCE_PERMILLE 15

/*
 * The datasheet's constants, taken apart so that they follow the clock. A generator
 * adds its code to a phase at 8 or 24 kHz. A decoder counts N cycles in a window of
 * so many ticks, at 1.5 or 6 kHz, and R ticks in what is left of it.
 */
static const struct cmx880_band {
	u32 clocks_per_sample;
	u32 clocks_per_tick;
	u32 window_ticks;
} cmx880_bands[] = { { 1920, 10240, 354 }, { 640, 2560, 177 } };

static u64 cmx880_clock_millihz(const struct cmlradio *radio)
{
	return (u64)radio->info.clock_hz * MILLI;
}

/* The datasheet truncates. */
u16 cmx880_tx_code(const struct cmlradio *radio, bool selcall, u32 freq_millihz)
{
	u64 scale = CMX880_TX_FULL_SCALE * cmx880_bands[selcall].clocks_per_sample;

	return min_t(u64, div64_u64(scale * freq_millihz, cmx880_clock_millihz(radio)),
		     CMX880_FREQUENCY_CODE);
}

/* Rounds up to a millihertz, so that the result has the same code. */
static u32 cmx880_round_tx(const struct cmlradio *radio, bool selcall, u32 freq_millihz)
{
	u32 scale = CMX880_TX_FULL_SCALE * cmx880_bands[selcall].clocks_per_sample;
	u16 code = cmx880_tx_code(radio, selcall, freq_millihz);

	return DIV_ROUND_UP_ULL(code * cmx880_clock_millihz(radio), scale);
}

/* The low 12 bits of RX SELCALL TONES or RX CTCSS TONE. */
u16 cmx880_rx_code(const struct cmlradio *radio, bool selcall, u32 freq_millihz)
{
	const struct cmx880_band *band = &cmx880_bands[selcall];
	u64 tick = (u64)band->clocks_per_tick * freq_millihz;
	u64 left, n;

	n = div64_u64_rem(band->window_ticks * tick, cmx880_clock_millihz(radio), &left);
	return FIELD_PREP(CMX880_TONE_N, n) | FIELD_PREP(CMX880_TONE_R, div64_u64(left, tick));
}

static u32 cmx880_rx_centre(const struct cmlradio *radio, bool selcall, u16 code)
{
	const struct cmx880_band *band = &cmx880_bands[selcall];
	u32 ticks = band->window_ticks - FIELD_GET(CMX880_TONE_R, code);

	return DIV_ROUND_CLOSEST_ULL(FIELD_GET(CMX880_TONE_N, code) * cmx880_clock_millihz(radio),
				     ticks * band->clocks_per_tick);
}

u32 cmx880_ctcss_centre(const struct cmlradio *radio, u32 freq_millihz)
{
	return cmx880_rx_centre(radio, false, cmx880_rx_code(radio, false, freq_millihz));
}

/* tan x = x / (1 - x^2 / (3 - x^2 / (5 - ...))); five levels are exact to 1e-9 here. */
u16 cmx880_pole(const struct cmlradio *radio, u32 freq_millihz)
{
	u64 x = mul_u64_u64_div_u64((u64)CMX880_POLE_MILLIRAD_HZ * freq_millihz, CMX880_ONE,
				    cmx880_clock_millihz(radio) * MILLI);
	u64 divisor = 11 * CMX880_ONE;
	int odd;

	for (odd = 9; odd > 0; odd -= 2)
		divisor = odd * CMX880_ONE - div64_u64(x * x, divisor);

	return div64_u64(CMX880_POLE_FULL_SCALE * x, divisor);
}

/* For a gain of 0 dB or less, by the series of exp(-x). 0 dB itself does not fit. */
u16 cmx880_fine_gain(int gain_centidb)
{
	u64 x = (u64)-gain_centidb * CMX880_NEPERS_PER_CENTIDB;
	u64 gain = CMX880_ONE;
	u32 term;

	for (term = 7; term; term--)
		gain = CMX880_ONE - (u32)(gain * x >> CMX880_Q) / term;

	return min_t(u32, (gain * CMX880_GAIN_UNITY + CMX880_ONE / 2) >> CMX880_Q,
		     CMX880_PROGRAM_DATA);
}

static int cmx880_dtmf_match(const u16 group_hz[4], u32 *freq_millihz)
{
	int i;

	for (i = 0; i < 4; i++) {
		int nominal = group_hz[i] * MILLI;
		int margin = group_hz[i] * CMX880_DTMF_TOLERANCE_PERMILLE;

		if (abs((s64)*freq_millihz - nominal) <= margin) {
			*freq_millihz = nominal;
			return i;
		}
	}

	return -1;
}

/*
 * Gives a pair, or 0 and one tone, the nominal tones. Returns their bits of DTMF TX AND
 * TONE LEVEL, or EOPNOTSUPP for a pair that is no key's, or EINVAL for such a tone.
 */
int cmx880_dtmf_bits(u32 freq_millihz[2])
{
	static const u16 low_hz[] = { 697, 770, 852, 941 }, high_hz[] = { 1209, 1336, 1477, 1633 };
	static const u8 codes[4][4] = {
		{ 0x1, 0x2, 0x3, 0xd },
		{ 0x4, 0x5, 0x6, 0xe },
		{ 0x7, 0x8, 0x9, 0xf },
		{ 0xb, 0xa, 0xc, 0x0 },
	};
	int row = cmx880_dtmf_match(low_hz, &freq_millihz[freq_millihz[0] ? 0 : 1]);
	int column = cmx880_dtmf_match(high_hz, &freq_millihz[1]);

	if (freq_millihz[0] && (row < 0 || column < 0))
		return -EOPNOTSUPP;
	if (row < 0 && column < 0)
		return -EINVAL;

	return (row < 0 ? 0 : CMX880_DTMF_LOW) | (column < 0 ? 0 : CMX880_DTMF_HIGH) |
	       FIELD_PREP(CMX880_TONE_PAIR, codes[max(row, 0)][max(column, 0)]);
}

int cmx880_round_tones(struct cmlradio *radio, u32 freq_millihz[2])
{
	int bits;

	if (freq_millihz[1]) {
		bits = cmx880_dtmf_bits(freq_millihz);
		return min(bits, 0);
	}

	freq_millihz[0] = cmx880_round_tx(radio, true, freq_millihz[0]);
	return 0;
}

u32 cmx880_round_subtone(struct cmlradio *radio, u32 freq_millihz)
{
	return cmx880_round_tx(radio, false, freq_millihz);
}

int cmx880_round_decoder(struct cmlradio *radio, struct cmlradio_decoder *decoder)
{
	bool selcall = decoder->type == CMLRADIO_DECODER_TONE;
	struct cmlradio_slot *slot;
	u16 code, sync, synd;

	if (decoder->type == CMLRADIO_DECODER_FFSK)
		return cmx880_sync_words(decoder, &sync, &synd) ? 0 : -EOPNOTSUPP;

	for (slot = decoder->slots; slot < decoder->slots + decoder->num_slots; slot++) {
		code = cmx880_rx_code(radio, selcall, slot->freq_millihz);
		slot->actual_millihz = cmx880_rx_centre(radio, selcall, code);
	}

	return 0;
}
