// SPDX-License-Identifier: GPL-2.0
/* A recording's level says nothing about the radio's, so scale it as an installer would. */
#include <stdlib.h>

#include "analyse.h"

#define BLOCK		(AUDIO_RATE_HZ / 10)
#define HEADROOM_DB	15	/* by which the loudest audio may exceed the signalling */
#define MAX_GAIN_DB	62
#define MAX_DB		10	/* a receiver's output limits here */
#define FLOOR_DB	(-45)
#define SUB_TONE_DB	(-16)
#define SUB_NRZ_DB	(-12)
#define MAX_LIFT_DB	12
#define HUM_DB		(-36)	/* anything weaker is not worth lifting */
#define STEPS		4000	/* of the level histogram, 0.1 dB each from -200 dB */

static bool is_sub_audio(const struct item *item)
{
	return item->kind == KIND_NRZ || (item->kind == KIND_TONE && item->value < SUB_AUDIO_HZ);
}

double loudest_db(const struct signal *audio)
{
	double loudest = 0;

	for (long from = 0; from < audio->count; from += BLOCK)
		loudest = fmax(loudest, mean_power(audio, from, lmin(from + BLOCK, audio->count)));
	return power_to_db(loudest);
}

/* The level that the in-band signalling keeps to for half of its time, or NAN without any. */
static double signalling_db(const struct scene *scene, double above_db)
{
	double *time_s = zalloc(STEPS, sizeof(double));
	double total_s = 0, sum_s = 0;
	long step = STEPS;

	for (const struct item *it = scene->items; it < scene->items + scene->count; it++) {
		double weight_s = item_length_s(it);

		if (it->kind == KIND_NOISE || it->kind == KIND_RUMBLE || is_sub_audio(it) ||
		    it->db < above_db)
			continue;
		/* Short tones count for less, as speech is full of them. */
		if (it->kind == KIND_TONE)
			weight_s *= fmin(weight_s, 1);
		time_s[lmin(lmax(lround((it->db + 200) * 10), 0), STEPS - 1)] += weight_s;
		total_s += weight_s;
	}
	while (step > 0 && sum_s < total_s / 2)
		sum_s += time_s[--step];
	free(time_s);
	return total_s ? (double)step / 10 - 200 : NAN;
}

/* Recorders cut the bass, which a chip wired to the discriminator would get in full. */
static double sub_audio_lift_db(const struct scene *scene, double gain_db)
{
	double lift_db = MAX_LIFT_DB;

	for (const struct item *it = scene->items; it < scene->items + scene->count; it++) {
		if (is_sub_audio(it) && item_length_s(it) >= 0.4)
			lift_db = fmin(lift_db, (it->kind == KIND_NRZ ? SUB_NRZ_DB : SUB_TONE_DB) -
					       it->db - gain_db);
	}
	return fmax(lift_db, 0);
}

/* Scale the items, drop those that no chip would hear, and return the gain in dB. */
double set_levels(double peak_db, const struct analysis *how, struct scene *scene)
{
	double gain_db = how->gain_db, lift_db = 0, change_db = 0;
	bool heard = false;
	size_t kept = 0;

	if (!how->fixed_gain) {
		double nominal_db = signalling_db(scene, peak_db - 30);

		nominal_db = isnan(nominal_db) ? peak_db : fmax(nominal_db, peak_db - HEADROOM_DB);
		gain_db = fmin(-nominal_db, MAX_GAIN_DB);
		lift_db = sub_audio_lift_db(scene, gain_db);
	}
	for (struct item *it = scene->items; it < scene->items + scene->count; it++) {
		double db = it->db + gain_db;

		if (!it->under) {
			heard = it->db >= SILENCE_DB && db >= FLOOR_DB;
			if (is_sub_audio(it) && db > HUM_DB)
				db += fmin(lift_db, fmax(SUB_NRZ_DB - db, 0));
			change_db = fmin(db, how->fixed_gain ? 60 : MAX_DB) - it->db;
		}
		if (!heard) {
			free(it->text);
			continue;
		}
		it->db = round(10 * fmin(it->db + change_db, 60)) / 10;
		scene->items[kept++] = *it;
	}
	scene->count = kept;
	return gain_db;
}
