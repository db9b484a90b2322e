// SPDX-License-Identifier: GPL-2.0
/* The CMX880's output side: ramps, tones, DCS, and the words that become a signal. */

#include <linux/math64.h>

#include "cmx880.h"

#define CMX880_RAMP_UNIT_CYCLES		12800
#define CMX880_RAMP_STEPS		8
/* A raised cosine this sharp spans about 16 symbols, and more filters follow it. */
#define CMX880_FILTER_SYMBOLS		16
#define CMX880_DCS_BIT_CYCLES		114286
/* A tone's code is its part of these rates, in 65535ths. */
#define CMX880_SELCALL_RATE_MILLIHZ	24000000
#define CMX880_CTCSS_RATE_MILLIHZ	8000000
#define CMX880_TONE_STEPS_TO_VDD	512
#define CMX880_SUBAUDIO_STEPS_TO_VDD	8192
#define CMX880_EMPHASIS_PIVOT_MILLIHZ	1000000
#define CMX880_TWIST_CDB		(-200)
/* The rms of a sine and of NRZ against their swings, and of four levels against the unit. */
#define CMX880_SINE_RMS			23170
#define CMX880_NRZ_RMS			32768
#define CMX880_SYMBOL_RMS		146543

static u32 sim_cmx880_output_gain(const struct cmx880 *cmx, bool subaudio)
{
	if (sim_cmx880_reads(cmx, TONES_NEED_SOURCE) &&
	    !sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE))
		return 0;
	return sim_cmx880_scale(sim_cmx880_pin_gain(cmx, sim_cmx880_tapped_pin(cmx, subaudio),
						    subaudio), cmx->tx.ramp_gain);
}

static void sim_cmx880_start_ramp(struct cmx880 *cmx, u32 units)
{
	cmx->tx.ramp_start_ns = cmx->chip.now_ns;
	cmx->tx.ramp_step_ns = sim_cycles_ns(&cmx->chip,
					     units * CMX880_RAMP_UNIT_CYCLES / CMX880_RAMP_STEPS);
}

static unsigned int sim_cmx880_ramp_steps_done(struct cmx880 *cmx)
{
	unsigned int steps = 0;

	while (steps < CMX880_RAMP_STEPS &&
	       sim_cmx880_reached(cmx, cmx->tx.ramp_start_ns + (steps + 1) * cmx->tx.ramp_step_ns))
		steps++;
	return steps;
}

/* Powering the modulator ports starts a ramp (Table 16, B1.7), and TX EN may do so too. */
static void sim_cmx880_update_ramp(struct cmx880 *cmx)
{
	u16 mode = cmx->chip.regs[TX_MODE], rates = sim_cmx880_word(cmx, RAMP_RATE);
	u16 ports = cmx->chip.regs[POWER_DOWN] & (POWER_MOD1 | POWER_MOD2);
	bool enabled = cmx->power.processor && (mode & TX_EN);
	bool ports_only = sim_cmx880_reads(cmx, RAMPS_NEED_PORTS);
	bool open = ports && (enabled || ports_only), fading;
	struct cmx880_tx *tx = &cmx->tx;
	unsigned int steps;

	if (open && !tx->open)
		sim_cmx880_start_ramp(cmx, mode & TX_RAMP_UP ? FIELD_GET(RAMP_UP_RATE, rates) : 0);
	else if (!open && tx->open)
		sim_cmx880_start_ramp(cmx,
				      mode & TX_RAMP_DOWN ? FIELD_GET(RAMP_DOWN_RATE, rates) : 0);
	tx->open = open;
	tx->enabled = enabled;

	steps = sim_cmx880_ramp_steps_done(cmx);
	fading = !open && steps < CMX880_RAMP_STEPS;
	if (!fading)
		tx->ports = ports;
	if (enabled)
		tx->mode = mode;
	else if (!fading || ports_only || cmx->rx.on || !cmx->power.processor)
		tx->mode = 0;

	if (!tx->mode)
		steps = CMX880_RAMP_STEPS;
	else if (fading)
		steps = CMX880_RAMP_STEPS - 1 - steps;
	/* Each step has the gain of the middle of its time. */
	tx->ramp_gain = min_t(u32, (2 * steps + 1) * CMX880_UNITY / (2 * CMX880_RAMP_STEPS),
			      CMX880_UNITY);
}

static void sim_cmx880_send_tone(struct sim_output *output, u32 millihz, u32 rms_uv)
{
	if (millihz && rms_uv)
		sim_output_tone(output, millihz, sim_microvolts_level(rms_uv));
	else
		sim_output_tone(output, 0, 0);
}

static u32 sim_cmx880_code_millihz(const struct cmx880 *cmx, u16 word, u64 rate_millihz)
{
	if (word & TONE_NOTONE)
		return 0;
	return sim_cmx880_millihz(cmx, div_u64(rate_millihz * FIELD_GET(TONE_CODE, word), U16_MAX));
}

static u32 sim_cmx880_inband_rms_uv(const struct cmx880 *cmx)
{
	u32 steps = sim_cmx880_field(cmx, DTMF_AND_LEVEL, TONE_LEVEL);
	u32 swing_uv = sim_cmx880_vdd_uv(cmx, steps, CMX880_TONE_STEPS_TO_VDD);

	return sim_cmx880_scale(sim_cmx880_scale(swing_uv, CMX880_SINE_RMS), cmx->tx.gain);
}

static void sim_cmx880_send_inband(struct cmx880 *cmx, unsigned int index, u32 millihz,
				   int gain_cdb)
{
	u32 rms_uv = sim_cmx880_scale(sim_cmx880_inband_rms_uv(cmx), sim_cmx880_cdb_gain(gain_cdb));

	if (FIELD_GET(TX_FILTER, cmx->tx.mode) & FILTER_EMPHASIS)
		rms_uv = mul_u64_u32_div(rms_uv, millihz, CMX880_EMPHASIS_PIVOT_MILLIHZ);
	sim_cmx880_send_tone(&cmx->tx.tones[index], millihz, rms_uv);
}

static void sim_cmx880_update_inband_tones(struct cmx880 *cmx)
{
	/* Table 12, in hertz, by code. */
	static const u16 pairs[][2] = {
		{ 941, 1633 }, { 697, 1209 }, { 697, 1336 }, { 697, 1477 },
		{ 770, 1209 }, { 770, 1336 }, { 770, 1477 }, { 852, 1209 },
		{ 852, 1336 }, { 852, 1477 }, { 941, 1336 }, { 941, 1209 },
		{ 941, 1477 }, { 697, 1633 }, { 770, 1633 }, { 852, 1633 },
	};
	u16 dtmf = cmx->tx.mode & TX_DTMF ? cmx->chip.regs[DTMF_AND_LEVEL] : 0;
	const u16 *pair = pairs[FIELD_GET(DTMF_PAIR, dtmf)];
	u32 low_millihz = dtmf & DTMF_LOW ? sim_cmx880_millihz(cmx, 1000 * pair[0]) : 0;
	u32 high_millihz = dtmf & DTMF_HIGH ? sim_cmx880_millihz(cmx, 1000 * pair[1]) : 0;

	if (cmx->tx.mode & TX_SELCALL)
		high_millihz = sim_cmx880_code_millihz(cmx, cmx->chip.regs[TX_SELCALL_TONE],
						       CMX880_SELCALL_RATE_MILLIHZ);
	sim_cmx880_send_inband(cmx, 0, low_millihz, dtmf & DTMF_TWIST ? CMX880_TWIST_CDB : 0);
	sim_cmx880_send_inband(cmx, 1, high_millihz, 0);
}

struct sim_dcs_code sim_cmx880_dcs_code(const struct cmx880 *cmx, bool on, bool inverse)
{
	u16 upper = sim_cmx880_word(cmx, DCS_UPPER), lower = sim_cmx880_word(cmx, DCS_LOWER);
	u32 word = FIELD_GET(DCS_DATA, upper) << 12 | FIELD_GET(DCS_DATA, lower);
	struct sim_dcs_code code = {
		.word = inverse ? ~word : word,
		.bit_ns = sim_cycles_ns(&cmx->chip, CMX880_DCS_BIT_CYCLES),
	};

	if (on)
		code.bits = upper & DCS_23_BITS ? 23 : 24;
	return code;
}

static void sim_cmx880_update_subaudio(struct cmx880 *cmx)
{
	struct cmx880_tx *tx = &cmx->tx;
	u32 swing_uv = 0, nrz_uv, millihz = 0;
	struct sim_dcs_code code;

	if (tx->mode & TX_SUBAUDIO) {
		swing_uv = sim_cmx880_vdd_uv(cmx, sim_cmx880_word(cmx, TX_SUBAUDIO_LEVEL),
					     CMX880_SUBAUDIO_STEPS_TO_VDD);
		swing_uv = sim_cmx880_scale(swing_uv, sim_cmx880_output_gain(cmx, true));
	}
	if (tx->mode & TX_CTCSS)
		millihz = sim_cmx880_code_millihz(cmx, sim_cmx880_word(cmx, TX_CTCSS_TONE),
						  CMX880_CTCSS_RATE_MILLIHZ);
	sim_cmx880_send_tone(&tx->ctcss, millihz, sim_cmx880_scale(swing_uv, CMX880_SINE_RMS));

	nrz_uv = tx->mode & TX_DCS ? sim_cmx880_scale(swing_uv, CMX880_NRZ_RMS) : 0;
	code = sim_cmx880_dcs_code(cmx, nrz_uv, tx->mode & TX_DCS_INVERSE);
	sim_dcs_send(&tx->dcs, &code, nrz_uv ? sim_microvolts_level(nrz_uv) : 0);
}

/* Does DAC 1 take voice, for the modulators or for the loudspeaker? */
bool sim_cmx880_voice_out(const struct cmx880 *cmx)
{
	if (cmx->tx.mode)
		return (cmx->tx.mode & (TX_VOICE | TX_INBAND | TX_DIGITAL)) == TX_VOICE;
	return cmx->rx.on && sim_cmx880_all_set(cmx, RX_MODE, RX_VOICE);
}

void sim_cmx880_tx_sample(struct cmx880 *cmx, s16 sample)
{
	struct cmx880_tx *tx = &cmx->tx;
	s64 value = div_s64((s64)sample * tx->gain, CMX880_UNITY) + tx->offset;

	if (tx->gain)
		sim_output_element(&tx->output, SIM_PCM, 0, 0,
				   clamp_t(s64, value, S16_MIN, S16_MAX),
				   sim_cmx880_element_ns(cmx, CMX880_VOICE));
}

/* Swaps a dibit for the one that leaves the filter. Returns false while that is filling. */
static bool sim_cmx880_delay_symbol(struct cmx880_tx *tx, u16 *dibit)
{
	u16 oldest = tx->filter >> 2 * (CMX880_FILTER_SYMBOLS - 1);

	tx->filter = tx->filter << 2 | *dibit;
	*dibit = oldest;
	if (tx->filtered == CMX880_FILTER_SYMBOLS)
		return true;

	tx->filtered++;
	return false;
}

static void sim_cmx880_send_element(struct cmx880 *cmx, u16 value)
{
	/* Table 13, by symbol code: units of deviation, and of 45 degrees. */
	static const s8 symbols[] = { 1, 3, -1, -3 };
	const struct cmx880_format *format = &sim_cmx880_formats[cmx->tx.data];
	struct cmx880_tx *tx = &cmx->tx;
	s16 element = value;

	if (tx->data == CMX880_VOICE) {
		sim_cmx880_tx_sample(cmx, element);
		return;
	}
	if ((tx->mode & TX_DIGITAL) && sim_cmx880_reads(cmx, SLOW_FILTER) &&
	    !sim_cmx880_delay_symbol(tx, &value))
		return;

	if (tx->data == CMX880_C4FM) {
		element = symbols[value] * CMX880_UNIT_STEPS;
	} else if (tx->data == CMX880_CQPSK) {
		tx->phase = (tx->phase + symbols[value]) & 7;
		element = tx->phase;
	}
	if (tx->rms_uv)
		sim_output_element(&tx->output, format->kind, format->baud, tx->level_cdb, element,
				   tx->clock.timer.due_ns - cmx->chip.now_ns);
}

static void sim_cmx880_check_pattern(struct cmx880_tx *tx)
{
	if (tx->counting && tx->word != tx->count)
		tx->pattern_errors++;
	/* Whatever the host sends ahead of its word 0 is no error. */
	tx->counting |= !tx->word;
	tx->count = tx->word + 1;
}

static void sim_cmx880_tx_tick(struct sim_timer *timer)
{
	struct cmx880 *cmx = container_of(timer, struct cmx880, tx.clock.timer);
	const struct cmx880_format *format = &sim_cmx880_formats[cmx->tx.data];
	struct cmx880_tx *tx = &cmx->tx;

	if (!tx->bits) {
		tx->word = sim_cmx880_stream_take(cmx);
		if (cmx->pattern) {
			sim_cmx880_check_pattern(tx);
			sim_cmx880_clock_advance(cmx, &tx->clock, CMX880_WORD_BITS /
						 format->element_bits * format->element_cycles);
			return;
		}
		tx->bits = CMX880_WORD_BITS;
	}
	sim_cmx880_clock_advance(cmx, &tx->clock, format->element_cycles);
	tx->bits -= format->element_bits;
	sim_cmx880_send_element(cmx, (tx->word >> tx->bits) & (BIT(format->element_bits) - 1));
}

static enum cmx880_data sim_cmx880_tx_data(const struct cmx880 *cmx)
{
	unsigned int source = sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE);
	u16 mode = cmx->tx.mode;

	if (source != SOURCE_CBUS && source != SOURCE_FSB)
		return CMX880_NO_DATA;
	if (mode & TX_DIGITAL)
		return mode & TX_C4FM ? CMX880_C4FM : CMX880_CQPSK;
	if (mode & TX_FFSK)
		return mode & TX_2400_BAUD ? CMX880_FFSK_2400 : CMX880_FFSK_1200;
	return sim_cmx880_voice_out(cmx) ? CMX880_VOICE : CMX880_NO_DATA;
}

static u32 sim_cmx880_data_rms_uv(const struct cmx880 *cmx, enum cmx880_data data)
{
	u32 unit_uv =
		sim_cmx880_vdd_uv(cmx, sim_cmx880_word(cmx, TX_UNIT_LEVEL), CMX880_SAMPLE_STEPS);

	if (data == CMX880_FFSK_1200 || data == CMX880_FFSK_2400)
		return sim_cmx880_inband_rms_uv(cmx);
	/* Phase states need both I and Q. */
	if (data == CMX880_C4FM || (data == CMX880_CQPSK &&
				    sim_cmx880_pin_gain(cmx, CMX880_MOD1, false) &&
				    sim_cmx880_pin_gain(cmx, CMX880_MOD2, false)))
		return sim_cmx880_scale(sim_cmx880_scale(unit_uv, CMX880_SYMBOL_RMS), cmx->tx.gain);
	return 0;
}

static void sim_cmx880_update_data(struct cmx880 *cmx)
{
	bool from_cbus = sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE) == SOURCE_CBUS;
	enum cmx880_data data = sim_cmx880_tx_data(cmx);
	struct cmx880_tx *tx = &cmx->tx;

	tx->rms_uv = sim_cmx880_data_rms_uv(cmx, data);
	if (tx->rms_uv)
		tx->level_cdb = sim_microvolts_level(tx->rms_uv);
	/* A ramp down repeats the last word, and asks for none. */
	sim_cmx880_stream_carry(&tx->stream,
				from_cbus && (tx->enabled || !tx->mode) ? data : CMX880_NO_DATA);
	if (data == tx->data)
		return;

	tx->data = data;
	tx->bits = 0;
	tx->phase = 0;
	tx->filtered = 0;
	tx->counting = false;
	sim_cmx880_clock_start(cmx, &tx->clock);
	if (data && !sim_cmx880_clock_align(cmx, &tx->clock, data))
		sim_cmx880_tx_tick(&tx->clock.timer);
}

void sim_cmx880_tx_update(struct cmx880 *cmx)
{
	bool dac2;

	sim_cmx880_update_ramp(cmx);
	dac2 = sim_cmx880_all_set(cmx, OUTPUT_PATH, MOD2_FROM_DAC2) &&
	       sim_cmx880_tapped_pin(cmx, false) == CMX880_MOD2;
	cmx->tx.gain = sim_cmx880_output_gain(cmx, false);
	cmx->tx.offset = sim_cmx880_offset(cmx, dac2 ? OUTPUT_2_OFFSET : OUTPUT_1_OFFSET);

	sim_cmx880_update_inband_tones(cmx);
	sim_cmx880_update_subaudio(cmx);
	sim_cmx880_update_data(cmx);
}

void sim_cmx880_tx_init(struct cmx880 *cmx)
{
	struct sim_chip *chip = &cmx->chip;
	struct cmx880_tx *tx = &cmx->tx;

	sim_timer_init(chip, &tx->clock.timer, sim_cmx880_tx_tick);
	sim_output_init(chip, &tx->tones[0]);
	sim_output_init(chip, &tx->tones[1]);
	sim_output_init(chip, &tx->ctcss);
	sim_output_init(chip, &tx->output);
	sim_dcs_sender_init(chip, &tx->dcs);
}
