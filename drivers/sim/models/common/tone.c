// SPDX-License-Identifier: GPL-2.0
/*
 * A decoder measures the strongest tone at its input all the time. A tone is
 * reported once it has held for the response time, and withdrawn once it has
 * been missing for the de-response time. In noise, each measurement is a little
 * off, and some fail, which is a short break in the tone.
 */

#include <linux/math64.h>

#include "tone.h"

/* How far a tone must stand above the other signals in the band. */
#define SIM_TONE_CAPTURE_CDB	600
/* The most that a measurement is off at the rated ratio: three standard deviations. */
#define SIM_TONE_JITTER_PPM	7500
/* A larger step is another tone, even if both are unlisted. */
#define SIM_TONE_STEADY_PPM	30000
/* A break in a tone of up to this part of the response time only delays its report. */
#define SIM_TONE_BREAK_DIVISOR	4
#define SIM_TONE_STUMBLE_ONE_IN	4
#define SIM_TRAIT_BAND_EDGE	0x10000

static bool sim_tone_in_band(const struct sim_item *item, const struct sim_tone_band *band)
{
	return item->value >= band->min_millihz && item->value <= band->max_millihz;
}

static u64 sim_signal_power(const struct sim_item *item, const struct sim_tone_band *band)
{
	switch (item->kind) {
	case SIM_TONE:
		return sim_tone_in_band(item, band) ? sim_level_power(item->level_cdb) : 0;
	case SIM_NRZ:
		return band->subaudio ? sim_level_power(item->level_cdb) : 0;
	case SIM_PCM:
		/* Samples are for a voice path; the same sound is also given as tones or noise. */
	case SIM_NOISE:
	case SIM_RUMBLE:
		return 0;
	default:
		return sim_level_power(item->level_cdb - band->subaudio * SIM_SUBAUDIO_STOP_CDB);
	}
}

u32 sim_tone_dominant(const struct sim_chip *chip, const struct sim_tone_band *band,
		      int *margin_cdb)
{
	const struct sim_item *item, *best = NULL;
	u64 power = 0;
	unsigned int i;

	*margin_cdb = SIM_GOOD_MARGIN_CDB;
	for (i = 0; i < chip->player.active_count; i++) {
		item = chip->player.active[i];
		power += sim_signal_power(item, band);
		if (item->kind == SIM_TONE && sim_tone_in_band(item, band) &&
		    (!best || item->level_cdb > best->level_cdb))
			best = item;
	}
	if (!best || best->level_cdb < band->sensitivity_cdb)
		return 0;

	power -= sim_level_power(best->level_cdb);
	if (power > sim_level_power(best->level_cdb - SIM_TONE_CAPTURE_CDB))
		return 0;

	*margin_cdb = sim_noise_ratio_cdb(chip, best->level_cdb, band->subaudio) -
		      band->rated_snr_cdb;
	return *margin_cdb > SIM_DEAF_MARGIN_CDB ? best->value : 0;
}

u32 sim_tone_edge_ppm(const struct sim_chip *chip, unsigned int code, u32 will_ppm,
		      u32 will_not_ppm)
{
	return sim_trait(chip, SIM_TRAIT_BAND_EDGE + code, will_ppm, will_not_ppm - 1);
}

bool sim_tone_within(u32 millihz, u32 centre_millihz, u32 edge_ppm)
{
	return abs((s64)millihz - centre_millihz) * 1000000 <= (u64)centre_millihz * edge_ppm;
}

static s64 sim_tone_after(struct sim_tone_decoder *decoder, u32 typical_ns)
{
	u32 spread_ns = typical_ns / 100 * decoder->band->spread_percent;

	return decoder->chip->now_ns + typical_ns - spread_ns +
	       sim_random(decoder->chip) % (2 * spread_ns + 1);
}

static s64 sim_tone_loss_ns(struct sim_tone_decoder *decoder)
{
	bool late = decoder->late_one_in && !(sim_random(decoder->chip) % decoder->late_one_in);

	return sim_tone_after(decoder, decoder->band->deresponse_ns * (late ? 2 : 1));
}

static u32 sim_tone_break_ns(const struct sim_tone_decoder *decoder)
{
	return decoder->band->response_ns / SIM_TONE_BREAK_DIVISOR;
}

static void sim_tone_report(struct sim_tone_decoder *decoder, int tone)
{
	sim_timer_stop(&decoder->lose);
	if (tone == decoder->reported)
		return;
	decoder->reported = tone;
	decoder->report(decoder, tone);
}

static void sim_tone_respond(struct sim_timer *timer)
{
	struct sim_tone_decoder *decoder = container_of(timer, struct sim_tone_decoder, respond);

	if (decoder->stumbles) {
		decoder->stumbles = false;
		sim_timer_set(timer, decoder->due_ns);
		sim_tone_report(decoder, decoder->unlisted);
	} else {
		sim_tone_report(decoder, decoder->candidate);
	}
}

static void sim_tone_lose(struct sim_timer *timer)
{
	sim_tone_report(container_of(timer, struct sim_tone_decoder, lose), SIM_NO_TONE);
}

static bool sim_tone_continues(const struct sim_tone_decoder *decoder, int tone, u32 millihz)
{
	if (decoder->paused_ns &&
	    decoder->chip->now_ns - decoder->paused_ns > sim_tone_break_ns(decoder))
		return false;
	return tone == decoder->candidate &&
	       sim_tone_within(millihz, decoder->candidate_millihz, SIM_TONE_STEADY_PPM);
}

static void sim_tone_begin(struct sim_tone_decoder *decoder, int tone, u32 millihz)
{
	const struct sim_tone_band *band = decoder->band;
	bool gapless = decoder->heard_millihz && decoder->heard_millihz != millihz;
	u32 typical_ns = gapless && band->change_ns ? band->change_ns : band->response_ns;

	typical_ns += sim_noise_scale(typical_ns / 100 * band->slowing_percent,
				      decoder->margin_cdb);
	decoder->candidate = tone;
	decoder->candidate_millihz = millihz;
	decoder->due_ns = sim_tone_after(decoder, typical_ns);
	/* A measurement that straddles two tones fits neither. */
	decoder->stumbles = gapless && decoder->unlisted != SIM_NO_TONE &&
			    decoder->reported != SIM_NO_TONE && decoder->reported != tone &&
			    !(sim_random(decoder->chip) % SIM_TONE_STUMBLE_ONE_IN);
}

/* Draws what noise does to the next measurement. The sum of three draws is nearly normal. */
static void sim_tone_draw(struct sim_tone_decoder *decoder)
{
	u32 third_ppm = sim_noise_scale(SIM_TONE_JITTER_PPM / 3, decoder->margin_cdb);
	struct sim_chip *chip = decoder->chip;
	unsigned int i;

	decoder->spoilt = sim_noise_spoils(chip, decoder->margin_cdb);
	decoder->error_ppm = 0;
	for (i = 0; i < 3; i++)
		decoder->error_ppm += sim_random(chip) % (2 * third_ppm + 1) - third_ppm;
	sim_timer_set(&decoder->measure, chip->now_ns + sim_tone_break_ns(decoder));
}

/* What the decoder makes of the tone at its input, if there is one. */
static int sim_tone_measure(struct sim_tone_decoder *decoder, u32 millihz)
{
	if (!millihz || decoder->margin_cdb >= SIM_GOOD_MARGIN_CDB) {
		sim_timer_stop(&decoder->measure);
		return millihz ? decoder->classify(decoder, millihz) : SIM_NO_TONE;
	}

	if (!sim_timer_pending(&decoder->measure))
		sim_tone_draw(decoder);
	if (decoder->spoilt)
		return SIM_NO_TONE;
	return decoder->classify(decoder,
				 mul_u64_u32_div(millihz, 1000000 + decoder->error_ppm, 1000000));
}

static void sim_tone_follow(struct sim_tone_decoder *decoder)
{
	u32 millihz = sim_tone_dominant(decoder->chip, decoder->band, &decoder->margin_cdb);
	int tone = sim_tone_measure(decoder, millihz);
	s64 now_ns = decoder->chip->now_ns;

	if (tone == SIM_NO_TONE) {
		if (!decoder->paused_ns)
			decoder->paused_ns = now_ns;
	} else {
		if (!sim_tone_continues(decoder, tone, millihz))
			sim_tone_begin(decoder, tone, millihz);
		else if (decoder->paused_ns)
			decoder->due_ns += now_ns - decoder->paused_ns;
		decoder->paused_ns = 0;
	}
	decoder->heard_millihz = millihz;

	if (tone == SIM_NO_TONE || tone == decoder->reported)
		sim_timer_stop(&decoder->respond);
	else
		sim_timer_set(&decoder->respond,
			      decoder->due_ns - decoder->stumbles * sim_tone_break_ns(decoder));

	if (tone == decoder->reported)
		sim_timer_stop(&decoder->lose);
	else if (decoder->reported != SIM_NO_TONE && !sim_timer_pending(&decoder->lose))
		sim_timer_set(&decoder->lose, sim_tone_loss_ns(decoder));
}

static void sim_tone_measured(struct sim_timer *timer)
{
	sim_tone_follow(container_of(timer, struct sim_tone_decoder, measure));
}

void sim_tone_listen(struct sim_tone_decoder *decoder, const struct sim_tone_band *band)
{
	if (band != decoder->band) {
		decoder->band = band;
		decoder->candidate = SIM_NO_TONE;
		decoder->heard_millihz = 0;
		sim_timer_stop(&decoder->measure);
		sim_timer_stop(&decoder->respond);
		sim_tone_report(decoder, SIM_NO_TONE);
	}
	if (band)
		sim_tone_follow(decoder);
}

void sim_tone_init(struct sim_chip *chip, struct sim_tone_decoder *decoder)
{
	decoder->chip = chip;
	decoder->reported = SIM_NO_TONE;
	sim_timer_init(chip, &decoder->measure, sim_tone_measured);
	sim_timer_init(chip, &decoder->respond, sim_tone_respond);
	sim_timer_init(chip, &decoder->lose, sim_tone_lose);
}
