// SPDX-License-Identifier: GPL-2.0
/* The CMX880's input side: which decoders run, and where the data words come from. */

#include <linux/math64.h>

#include "cmx880.h"

#define CMX880_RATED_VDD_MV	5000
/* -26 dB, with the detection level at 16 mV (1.7.1, note 53). */
#define CMX880_INBAND_RATED_UV	15400
#define CMX880_INBAND_STEPS	1024
#define CMX880_DEAF_UV		10000000
#define CMX880_FS_FULL_PEAK	72
/* As long as a programmed word takes. */
#define CMX880_NOTICE_NS	(250 * NSEC_PER_USEC)

/* The weakest signal at the pin that a decoder hears. Levels at the ADC are rms. */
int sim_cmx880_rx_sensitivity_cdb(const struct cmx880 *cmx, u32 threshold_uv, u32 rated_uv)
{
	u64 least_uv = max(threshold_uv, rated_uv * cmx->chip.vdd_mv / CMX880_RATED_VDD_MV);

	return sim_microvolts_level(min_t(u64, div_u64(least_uv * CMX880_UNITY, cmx->rx.gain),
					  CMX880_DEAF_UV));
}

int sim_cmx880_rx_inband_sensitivity_cdb(const struct cmx880 *cmx)
{
	u32 steps = FIELD_GET(DETECT_LEVEL, sim_cmx880_word(cmx, SELCALL_DETECT));

	return sim_cmx880_rx_sensitivity_cdb(cmx,
					     sim_cmx880_vdd_uv(cmx, steps, CMX880_INBAND_STEPS),
					     CMX880_INBAND_RATED_UV);
}

void sim_cmx880_rx_identify(struct cmx880 *cmx, u16 type)
{
	if (cmx->rx.identified)
		return;
	cmx->rx.identified = type;
	sim_cmx880_update_soon(cmx);
}

/* Where no element has come half a period after it was due, the signal has gone. */
static void sim_cmx880_modem_expect(struct cmx880 *cmx)
{
	sim_timer_set(&cmx->rx.flywheel,
		      cmx->chip.now_ns + 3 * sim_cmx880_element_ns(cmx, cmx->rx.modem) / 2);
}

void sim_cmx880_modem_shift(struct cmx880 *cmx, u8 value, unsigned int bits)
{
	struct cmx880_rx *rx = &cmx->rx;

	sim_cmx880_modem_expect(cmx);
	rx->word = rx->word << bits | value;
	rx->bits += bits;
	if (rx->bits < CMX880_WORD_BITS)
		return;
	rx->bits = 0;
	sim_cmx880_stream_put(cmx, rx->modem, rx->word);
}

/* The next word begins with the element that follows the sync. */
void sim_cmx880_modem_sync(struct cmx880 *cmx, enum cmx880_data modem)
{
	if (modem != cmx->rx.modem)
		sim_cmx880_update_soon(cmx);
	cmx->rx.modem = modem;
	cmx->rx.bits = 0;
	sim_cmx880_modem_expect(cmx);
	sim_cmx880_rx_identify(cmx, modem == CMX880_C4FM ? RX_C4FM : RX_FFSK);
}

/* A modem that has found its sync goes on decoding, if need be noise. */
static void sim_cmx880_flywheel_expire(struct sim_timer *timer)
{
	struct cmx880 *cmx = container_of(timer, struct cmx880, rx.flywheel);
	unsigned int bits = cmx->rx.modem == CMX880_C4FM ? BITS_PER_BYTE : 1;

	sim_cmx880_modem_shift(cmx, sim_random(&cmx->chip) & (BIT(bits) - 1), bits);
	sim_timer_set(timer, cmx->chip.now_ns + sim_cmx880_element_ns(cmx, cmx->rx.modem));
}

static s16 sim_cmx880_adc_sample(struct cmx880 *cmx)
{
	const struct sim_item *item = sim_scene_find(&cmx->chip, SIM_PCM);
	s64 sample = item ? item->elements[sim_item_index(&cmx->chip, item)] : 0;

	sample =
		div_s64(sample * cmx->rx.gain, CMX880_UNITY) + sim_cmx880_offset(cmx, INPUT_OFFSET);
	return clamp_t(s64, sample, S16_MIN, S16_MAX);
}

static bool sim_cmx880_loops_voice(const struct cmx880 *cmx)
{
	return sim_cmx880_voice_out(cmx) &&
	       sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE) == SOURCE_INTERNAL &&
	       sim_scene_find(&cmx->chip, SIM_PCM);
}

static void sim_cmx880_rx_next_tick(struct cmx880 *cmx)
{
	const struct cmx880_format *format = &sim_cmx880_formats[cmx->rx.clocked];
	unsigned int bits = cmx->rx.clocked == CMX880_C4FM ? BITS_PER_BYTE : format->element_bits;

	sim_cmx880_clock_advance(cmx, &cmx->rx.clock,
				 CMX880_WORD_BITS / bits * format->element_cycles);
}

static void sim_cmx880_rx_tick(struct sim_timer *timer)
{
	struct cmx880 *cmx = container_of(timer, struct cmx880, rx.clock.timer);
	u16 word = cmx->pattern ? cmx->rx.count++ : sim_cmx880_adc_sample(cmx);

	sim_cmx880_rx_next_tick(cmx);
	if (cmx->rx.clocked == cmx->rx.data)
		sim_cmx880_stream_put(cmx, cmx->rx.clocked, word);
	if (sim_cmx880_loops_voice(cmx))
		sim_cmx880_tx_sample(cmx, word);
}

/* A slow chip misses a decoder's enable bit being cleared, if it is soon set again. */
static u16 sim_cmx880_enabled_types(struct cmx880 *cmx)
{
	u16 types = cmx->rx.on ? cmx->chip.regs[RX_MODE] & RX_TYPES : 0;
	struct cmx880_rx *rx = &cmx->rx;

	if (rx->on && (rx->enabled & ~types) && sim_cmx880_reads(cmx, SLOW_RESTART)) {
		if (!rx->notice_ns)
			rx->notice_ns = cmx->chip.now_ns + CMX880_NOTICE_NS;
		if (!sim_cmx880_reached(cmx, rx->notice_ns))
			return rx->enabled | types;
	}

	rx->notice_ns = 0;
	return types;
}

/* Mode 1 keeps to the first type that it finds, and C4FM leaves room for no other. */
static void sim_cmx880_choose_types(struct cmx880 *cmx)
{
	u16 types = sim_cmx880_enabled_types(cmx);
	struct cmx880_rx *rx = &cmx->rx;
	static const u16 modem_types[CMX880_DATA_KINDS] = {
		[CMX880_FFSK_1200] = RX_FFSK_1200,
		[CMX880_FFSK_2400] = RX_FFSK_2400,
		[CMX880_C4FM] = RX_C4FM,
	};

	rx->enabled = types;
	if (rx->modem == CMX880_C4FM)
		rx->identified = RX_C4FM;
	if (!(types & rx->identified))
		rx->identified = 0;
	if (rx->identified == RX_C4FM ||
	    (rx->identified && sim_cmx880_all_set(cmx, RX_MODE, RX_DETECT_MODE_1)))
		types &= rx->identified | RX_SELCALL;
	if (!(types & modem_types[rx->modem]))
		rx->modem = CMX880_NO_DATA;

	if (!rx->gain || sim_cmx880_from_mic(cmx))
		types = 0;
	rx->types = types;
}

/* The counting pattern stands in for a signal, and so brings its own sync. */
static void sim_cmx880_pattern_sync(struct cmx880 *cmx)
{
	if (cmx->rx.types & RX_C4FM)
		sim_cmx880_c4fm_found(cmx, CMX880_FS_FULL_PEAK, 0);
	else if (cmx->rx.types & RX_FFSK)
		sim_cmx880_ffsk_found(cmx, cmx->rx.types & RX_FFSK_1200 ? CMX880_FFSK_1200 :
				      CMX880_FFSK_2400, TYPE_SYNC);
}

/* RX DATA is one register: it has voice only while no modem has a claim to it. */
static enum cmx880_data sim_cmx880_rx_data(const struct cmx880 *cmx)
{
	if (!cmx->rx.on)
		return (cmx->tx.mode & TX_VOICE) && sim_cmx880_from_mic(cmx) ? CMX880_VOICE :
									   CMX880_NO_DATA;
	if (cmx->chip.regs[RX_MODE] & (RX_C4FM | RX_FFSK))
		return cmx->rx.modem;
	if (sim_cmx880_reads(cmx, VOICE_NEEDS_TONE) && (cmx->chip.regs[RX_MODE] & RX_TYPES) &&
	    !sim_cmx880_hears_subaudio(cmx))
		return CMX880_NO_DATA;
	return CMX880_VOICE;
}

static void sim_cmx880_route_words(struct cmx880 *cmx)
{
	u16 destinations = cmx->chip.regs[INPUT_PATH] & (DEST_CBUS | DEST_FSB);
	enum cmx880_data clocked = CMX880_NO_DATA;
	struct cmx880_rx *rx = &cmx->rx;

	rx->data = destinations ? sim_cmx880_rx_data(cmx) : CMX880_NO_DATA;
	sim_cmx880_stream_carry(&rx->stream, destinations & DEST_CBUS ? rx->data : CMX880_NO_DATA);

	if (cmx->pattern || rx->data == CMX880_VOICE)
		clocked = rx->data;
	else if (sim_cmx880_loops_voice(cmx))
		clocked = CMX880_VOICE;
	if (clocked == rx->clocked)
		return;

	rx->clocked = clocked;
	rx->count = 0;
	sim_cmx880_clock_start(cmx, &rx->clock);
	if (clocked && !sim_cmx880_clock_align(cmx, &rx->clock, clocked))
		sim_cmx880_rx_next_tick(cmx);
}

void sim_cmx880_rx_update(struct cmx880 *cmx)
{
	struct cmx880_rx *rx = &cmx->rx;

	rx->gain = rx->on || cmx->tx.mode ? sim_cmx880_input_gain(cmx) : 0;
	sim_cmx880_choose_types(cmx);
	if (cmx->pattern && !rx->modem)
		sim_cmx880_pattern_sync(cmx);

	if (cmx->pattern || !rx->modem)
		sim_timer_stop(&rx->flywheel);
	else if (!sim_timer_pending(&rx->flywheel))
		sim_cmx880_modem_expect(cmx);

	sim_cmx880_tones_update(cmx);
	sim_cmx880_ffsk_update(cmx);
	sim_cmx880_c4fm_update(cmx);
	sim_cmx880_route_words(cmx);
}

void sim_cmx880_rx_init(struct cmx880 *cmx)
{
	sim_timer_init(&cmx->chip, &cmx->rx.clock.timer, sim_cmx880_rx_tick);
	sim_timer_init(&cmx->chip, &cmx->rx.flywheel, sim_cmx880_flywheel_expire);
	sim_cmx880_tones_init(cmx);
	sim_cmx880_ffsk_init(cmx);
	sim_cmx880_c4fm_init(cmx);
}
