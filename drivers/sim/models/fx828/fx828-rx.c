// SPDX-License-Identifier: GPL-2.0
/* The FX828's receiver: tone decoder, fast detector, DCS decoder and comparator. */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "fx828.h"

#define FX828_UNLISTED			0xf
#define FX828_PREDICTIVE_MILLIHZ	20000
#define FX828_DCS_MAX_ERRORS		3
/* 58 to 116 mV peak to peak at 5 V, and in proportion to the supply (1.7.1). */
#define FX828_DCS_MIN_RMS_UV		29000
#define FX828_DCS_MAX_RMS_UV		58000
#define FX828_RATED_VDD_MV		5000
#define FX828_DAC_STEPS_TO_VDD		16
#define FX828_TRAIT_DCS_SENSITIVITY	0

/* Rated to 253 Hz (1.7.1), but the tone tables (1.6.9) go on to 254.1 Hz. */
#define FX828_SUBAUDIO_BAND \
	.min_millihz = 60000, .max_millihz = 256000, .subaudio = true, \
	.sensitivity_cdb = -2600, .rated_snr_cdb = SIM_COMPOSITE_SNR_CDB, .spread_percent = 10

static const struct sim_tone_band sim_fx828_ctcss_band = {
	FX828_SUBAUDIO_BAND,
	.response_ns = 140 * NSEC_PER_MSEC,
	.deresponse_ns = 145 * NSEC_PER_MSEC,
};

/* No de-response time is given for the fast detector, so it is the response time. */
static const struct sim_tone_band sim_fx828_detect_band = {
	FX828_SUBAUDIO_BAND,
	.response_ns = 56 * NSEC_PER_MSEC,
	.deresponse_ns = 56 * NSEC_PER_MSEC,
};

/* Its 37 ms holds only from one tone to another (1.7.1, note 7). */
static const struct sim_tone_band sim_fx828_predictive_band = {
	FX828_SUBAUDIO_BAND,
	.response_ns = 56 * NSEC_PER_MSEC,
	.change_ns = 37 * NSEC_PER_MSEC,
	.deresponse_ns = 56 * NSEC_PER_MSEC,
};

static const struct sim_tone_band sim_fx828_selcall_band = {
	SIM_SELCALL_IN_NOISE,
	.min_millihz = 625000,
	.max_millihz = 3000000,
	.sensitivity_cdb = -2600,
	.spread_percent = 10,
	.response_ns = 14 * NSEC_PER_MSEC,
	.deresponse_ns = 22 * NSEC_PER_MSEC,
};

u32 sim_fx828_band_edge_ppm(const struct fx828 *fx)
{
	static const u16 will_ppm[] = { 11000, 13000, 16000, 18000, 20000, 22000, 25000, 27000 };
	static const u16 wont_ppm[] = { 24000, 27000, 29000, 32000, 35000, 37000, 40000, 42000 };
	unsigned int step = FIELD_GET(BANDWIDTH_STEP, fx->chip.regs[SIGNALLING_SETUP]);

	if (!sim_fx828_all_set(fx, SIGNALLING_SETUP, BANDWIDTH_DEFINED))
		return 0;
	return sim_tone_edge_ppm(&fx->chip, step, will_ppm[step], wont_ppm[step]);
}

/*
 * The datasheet has R = (W / xtal - N / 4f) * S, where W and S depend on the
 * mode. Solved for the tone, f = N * S * xtal / 4(W * S - R * xtal).
 */
static u32 sim_fx828_slot_millihz(const struct fx828 *fx, u16 word)
{
	bool selcall = sim_fx828_all_set(fx, SIGNALLING_SETUP, DECODER_SELCALL);
	s64 window = selcall ? 20759 : 237245;
	s64 scale = selcall ? 96000 : 8400;
	s64 xtal_hz = fx->chip.clock_hz;
	s64 divisor = 4 * (window * scale - (s64)FIELD_GET(TONE_R, word) * xtal_hz);

	if (divisor <= 0)
		return 0;
	return div64_u64(1000 * scale * xtal_hz * FIELD_GET(TONE_N, word), divisor);
}

static int sim_fx828_classify(struct sim_tone_decoder *decoder, u32 millihz)
{
	struct fx828 *fx = container_of(decoder, struct fx828, decoder);
	u32 edge_ppm = sim_fx828_band_edge_ppm(fx);
	int slot;

	if (decoder->reported == FX828_UNLISTED &&
	    sim_reading(&fx->chip, FX828_UNLISTED_UNTIL_NOTONE))
		return FX828_UNLISTED;

	for (slot = 0; slot < FX828_SLOTS; slot++)
		if (sim_tone_within(millihz, sim_fx828_slot_millihz(fx, fx->slots[slot]), edge_ppm))
			return slot;
	return FX828_UNLISTED;
}

static void sim_fx828_set_status(struct fx828 *fx, u8 field, u8 value, u8 flag)
{
	u16 *status = &fx->chip.regs[SIGNALLING_STATUS];

	*status = (*status & ~field) | value;
	sim_fx828_raise(fx, flag);
}

static void sim_fx828_report_tone(struct sim_tone_decoder *decoder, int tone)
{
	struct fx828 *fx = container_of(decoder, struct fx828, decoder);

	if (tone == SIM_NO_TONE)
		sim_fx828_set_status(fx, TONE_DECODE, 0, FLAG_TONE);
	else
		sim_fx828_set_status(fx, RX_TONE, TONE_DECODE | tone, FLAG_TONE);
}

static int sim_fx828_classify_fast(struct sim_tone_decoder *decoder, u32 millihz)
{
	struct fx828 *fx = container_of(decoder, struct fx828, fast);
	s64 centre_millihz = sim_fx828_divided_millihz(fx, CTCSS_FREQUENCY, FX828_CTCSS_PRESCALE);

	if (!sim_fx828_all_set(fx, SIGNALLING_SETUP, FAST_PREDICTIVE))
		return 0;
	return abs(millihz - centre_millihz) <= FX828_PREDICTIVE_MILLIHZ ? 0 : SIM_NO_TONE;
}

static void sim_fx828_report_fast(struct sim_tone_decoder *decoder, int tone)
{
	sim_fx828_set_status(container_of(decoder, struct fx828, fast), CTCSS_FAST_TONE,
			     tone == SIM_NO_TONE ? 0 : CTCSS_FAST_TONE, FLAG_FAST);
}

static void sim_fx828_report_dcs(struct sim_dcs_receiver *receiver, bool matched)
{
	sim_fx828_set_status(container_of(receiver, struct fx828, dcs_rx), DCS_DECODE,
			     matched ? DCS_DECODE : 0, FLAG_DCS);
}

static void sim_fx828_update_tone_decoders(struct fx828 *fx)
{
	const struct sim_tone_band *band = NULL, *fast_band = NULL;

	if (sim_fx828_all_set(fx, SIGNALLING_CONTROL, TONE_DECODER_ENABLE))
		band = sim_fx828_all_set(fx, SIGNALLING_SETUP, DECODER_SELCALL) ?
		       &sim_fx828_selcall_band : &sim_fx828_ctcss_band;
	if (sim_fx828_all_set(fx, SIGNALLING_CONTROL, FAST_DETECT_ENABLE))
		fast_band = sim_fx828_all_set(fx, SIGNALLING_SETUP, FAST_PREDICTIVE) ?
			    &sim_fx828_predictive_band : &sim_fx828_detect_band;

	/* A chip that stayed unlisted after a mere change of tone could decode no Selcall. */
	fx->decoder.unlisted = sim_reading(&fx->chip, FX828_UNLISTED_UNTIL_NOTONE) ? SIM_NO_TONE :
										     FX828_UNLISTED;
	sim_tone_listen(&fx->decoder, band);
	sim_tone_listen(&fx->fast, fast_band);
}

static int sim_fx828_dcs_sensitivity_cdb(const struct fx828 *fx)
{
	u32 rms_uv = sim_trait(&fx->chip, FX828_TRAIT_DCS_SENSITIVITY, FX828_DCS_MIN_RMS_UV,
			       FX828_DCS_MAX_RMS_UV);

	return sim_microvolts_level(rms_uv * fx->chip.vdd_mv / FX828_RATED_VDD_MV);
}

static void sim_fx828_update_dcs_decoder(struct fx828 *fx)
{
	bool on = sim_fx828_all_set(fx, SIGNALLING_CONTROL, TONE_DECODER_ENABLE | DCS_RX_ENABLE);
	struct sim_dcs_code code = sim_fx828_dcs_code(fx, on);

	sim_dcs_listen(&fx->dcs_rx, &code, FX828_DCS_MAX_ERRORS,
		       on ? sim_fx828_dcs_sensitivity_cdb(fx) : 0);
}

/* A new DAC level makes an edge just as a new input does. */
static void sim_fx828_update_comparator(struct fx828 *fx)
{
	int steps = FIELD_GET(DAC_LEVEL, fx->chip.regs[GENERAL_CONTROL]) + 1;
	int vdd_mv = fx->chip.vdd_mv;
	bool above = fx->chip.inputs[SIM_VOLTS_COMP] * FX828_DAC_STEPS_TO_VDD > steps * vdd_mv;

	if (above == fx->comparator)
		return;
	fx->comparator = above;
	sim_fx828_raise(fx, above ? FLAG_COMP_RISE : FLAG_COMP_FALL);
}

void sim_fx828_rx_update(struct fx828 *fx)
{
	sim_fx828_update_tone_decoders(fx);
	sim_fx828_update_dcs_decoder(fx);
	sim_fx828_update_comparator(fx);
}

void sim_fx828_rx_init(struct fx828 *fx)
{
	fx->decoder.classify = sim_fx828_classify;
	fx->decoder.report = sim_fx828_report_tone;
	sim_tone_init(&fx->chip, &fx->decoder);

	fx->fast.classify = sim_fx828_classify_fast;
	fx->fast.report = sim_fx828_report_fast;
	fx->fast.unlisted = SIM_NO_TONE;
	sim_tone_init(&fx->chip, &fx->fast);

	sim_dcs_receiver_init(&fx->chip, &fx->dcs_rx, sim_fx828_report_dcs);
}
