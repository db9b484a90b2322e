/* SPDX-License-Identifier: GPL-2.0 */
/* A tone decoder, with a real one's deafness and delays. */
#ifndef SIM_TONE_H
#define SIM_TONE_H

#include "noise.h"

#define SIM_NO_TONE	(-1)
/*
 * The composite signal that rates both CTCSS decoders has a tone of 31 mV, and 75 mV
 * of noise in 5 kHz. The sub-audio band's 215 Hz get 15.6 mV of that.
 */
#define SIM_COMPOSITE_SNR_CDB	600
/*
 * The FX828 and the CMX880 rate Selcall for a good signal only. They are taken to
 * need the ratio that their CTCSS decoders do, and to slow down as the FX803 does.
 */
#define SIM_SELCALL_IN_NOISE	.rated_snr_cdb = SIM_COMPOSITE_SNR_CDB, .slowing_percent = 33

/**
 * struct sim_tone_band - what a decoder can hear, and how soon
 * @min_millihz: the lowest tone that it hears, or is disturbed by
 * @max_millihz: the highest
 * @sensitivity_cdb: the weakest tone that it hears
 * @rated_snr_cdb: the lowest signal-to-noise ratio at which it is dependable
 * @slowing_percent: how much longer it takes to respond at that ratio
 * @subaudio: a low-pass filter lets NRZ and rumble in, and keeps the speech band out
 * @response_ns: from the start of a tone to its report
 * @change_ns: the same when it directly follows another tone; 0 if no different
 * @deresponse_ns: from the end of a tone to the report of none
 * @spread_percent: how far each of those times varies, either way
 */
struct sim_tone_band {
	u32 min_millihz;
	u32 max_millihz;
	int sensitivity_cdb;
	int rated_snr_cdb;
	u32 slowing_percent;
	bool subaudio;
	u32 response_ns;
	u32 change_ns;
	u32 deresponse_ns;
	u32 spread_percent;
};

/**
 * struct sim_tone_decoder - set the first three fields, then sim_tone_init()
 * @classify: say what a frequency is: a number from 0, such as a slot, or
 *	SIM_NO_TONE to ignore it
 * @report: the decoder's verdict has changed to @tone
 * @unlisted: the number that may show briefly between gapless tones, or SIM_NO_TONE
 * @late_one_in: optional: one in so many de-responses takes twice as long
 * @reported: the present verdict
 * @heard_millihz: the tone at the input now, or 0
 */
struct sim_tone_decoder {
	int (*classify)(struct sim_tone_decoder *decoder, u32 millihz);
	void (*report)(struct sim_tone_decoder *decoder, int tone);
	int unlisted;
	unsigned int late_one_in;
	int reported;
	u32 heard_millihz;
	/* private: */
	struct sim_chip *chip;
	const struct sim_tone_band *band;
	int candidate;
	u32 candidate_millihz;
	s64 due_ns;
	s64 paused_ns;
	bool stumbles;
	int margin_cdb;
	bool spoilt;
	s32 error_ppm;
	struct sim_timer measure;
	struct sim_timer respond;
	struct sim_timer lose;
};

void sim_tone_init(struct sim_chip *chip, struct sim_tone_decoder *decoder);
/*
 * Listen in @band, or stop if it is NULL. Call it whenever the scene or the
 * result of classify() may have changed. A new band starts the decoder afresh,
 * and first reports the loss of any tone.
 */
void sim_tone_listen(struct sim_tone_decoder *decoder, const struct sim_tone_band *band);

/* The tone that stands out in @band now, or 0. @margin_cdb gets its margin over the noise. */
u32 sim_tone_dominant(const struct sim_chip *chip, const struct sim_tone_band *band,
		      int *margin_cdb);
/* This chip's decode edge for a bandwidth code: fixed, and between the two limits. */
u32 sim_tone_edge_ppm(const struct sim_chip *chip, unsigned int code, u32 will_ppm,
		      u32 will_not_ppm);
bool sim_tone_within(u32 millihz, u32 centre_millihz, u32 edge_ppm);

#endif
