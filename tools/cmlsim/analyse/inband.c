// SPDX-License-Identifier: GPL-2.0
/* The speech band: its tones, and noise for whatever else is in it. */
#include <stdlib.h>

#include "analyse.h"
#include "tone.h"

#define WINDOWS_PER_S	50
#define WINDOW		(AUDIO_RATE_HZ / WINDOWS_PER_S)
#define HOP		(WINDOW / HOPS_PER_WINDOW)
#define HOP_S		(1.0 / WINDOWS_PER_S / HOPS_PER_WINDOW)
#define NOISE_HOPS	20	/* noise is measured 50 ms at a time */
#define NOISE_STEP_DB	6
#define IN_DATA_S	0.15	/* data's own patterns pass for tones up to this long */

/* For each hop, the power of the data and of the sub-audio that are already in the scene. */
struct known {
	float data;
	float sub;
};

static struct known *map_known(const struct scene *scene, long hops)
{
	struct known *map = zalloc(hops, sizeof(*map));

	for (const struct item *it = scene->items; it < scene->items + scene->count; it++) {
		float power = (float)db_to_power(it->db);
		bool data = it->kind == KIND_FFSK || it->kind == KIND_C4FM;
		long margin = data ? 0 : HOPS_PER_WINDOW;

		if (it->kind == KIND_NOISE || it->kind == KIND_RUMBLE)
			continue;
		for (long i = lmax(lround(item_start_s(it) / HOP_S) - margin, 0);
		     i < lmin(lround(item_end_s(it) / HOP_S) + 1 + margin, hops); i++) {
			if (data)
				map[i].data = power;
			else
				map[i].sub = fmaxf(map[i].sub, power);
		}
	}
	return map;
}

static bool explained(const struct tone *tone, const struct known *map, long hops)
{
	const struct known *early = &map[lmin((3 * tone->from + tone->to) / 4 / HOP, hops - 1)];
	const struct known *late = &map[lmin((tone->from + 3 * tone->to) / 4 / HOP, hops - 1)];

	if (early->data && late->data &&
	    (tone->purity < 0.9 || (double)tone_length(tone) < IN_DATA_S * AUDIO_RATE_HZ))
		return true;
	/* Square-edged sub-audio reaches into the bottom of the band. */
	return tone->power < fminf(early->sub, late->sub) * pow(200 / tone->hz, 2) / 2;
}

static void add_noise(const float *power, const bool *taken, long hops, struct scene *scene)
{
	for (long from = 0, to; from < hops; from = to) {
		double sum = 0;

		for (to = from; to < hops && !taken[to]; ) {
			long end = to;
			double part = 0;

			while (end < hops && !taken[end] && end < to + NOISE_HOPS)
				part += power[end++];
			if (to > from && end == to + NOISE_HOPS &&
			    fabs(power_to_db(part / NOISE_HOPS) -
				 power_to_db(sum / (double)(to - from))) > NOISE_STEP_DB)
				break;
			sum += part;
			to = end;
		}
		if (to - from >= HOPS_PER_WINDOW / 2)
			scene_add(scene, KIND_NOISE, (double)from * HOP_S, (double)to * HOP_S)->db =
				power_to_db(sum / (double)(to - from));
		to += to == from;
	}
}

/* The window smears a signal's power over the hops on both sides of it. */
static void take(bool *taken, long hops, long first, long last)
{
	for (long i = lmax(first - HOPS_PER_WINDOW / 2, 0);
	     i < lmin(last + HOPS_PER_WINDOW / 2 + 1, hops); i++)
		taken[i] = true;
}

void find_audio_tones(const struct signal *audio, struct scene *scene)
{
	const struct band band = {
		.window = WINDOW,
		.low_hz = 250,
		.high_hz = 6000,
		.peaks = 2,
		.min_peak = 0.04,
		.min_purity = 0.2,
		.min_snr = 9,
		.min_length = AUDIO_RATE_HZ * 15 / 1000,
		.min_power = db_to_power(SILENCE_DB),
		.noise = KIND_NOISE,
	};
	long hops = audio->count / HOP + 1;
	struct known *map = map_known(scene, hops);
	float *power = zalloc(hops, sizeof(float));
	bool *taken = zalloc(hops, sizeof(bool));
	struct tones tones = find_tones(audio, &band, power);

	drop_speech(audio, &tones);
	for (struct tone *t = tones.list; t < tones.list + tones.count; t++)
		t->dropped = explained(t, map, hops);
	tones_tidy(&tones);
	for (const struct tone *t = tones.list; t < tones.list + tones.count; t++) {
		add_tone(audio, &band, &tones, t, scene);
		take(taken, hops, t->from / HOP, t->to / HOP);
	}
	for (long i = 0; i < hops; i++) {
		if (map[i].data)
			take(taken, hops, i, i);
	}
	add_noise(power, taken, hops - 1, scene);
	free(tones.list);
	free(taken);
	free(power);
	free(map);
}
