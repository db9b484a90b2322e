// SPDX-License-Identifier: GPL-2.0
/* A recording to a scene: runs each detector in turn. */
#include <stdlib.h>
#include <string.h>

#include "analyse.h"

#define PCM_ITEM_SAMPLES	800

static void add_pcm(const struct signal *pcm, double gain_db, struct scene *scene)
{
	double gain = 32768 * pow(10, gain_db / 20), peak = 0;

	for (long n = 0; n < pcm->count; n++)
		peak = fmax(peak, fabsf(pcm->x[n]));
	if (peak * gain > INT16_MAX)
		gain = INT16_MAX / peak;
	for (long from = 0; from < pcm->count; from += PCM_ITEM_SAMPLES) {
		long count = lmin(pcm->count - from, PCM_ITEM_SAMPLES);
		char *text = zalloc(4 * count + 1, 1);

		for (long i = 0; i < count; i++)
			snprintf(text + 4 * i, 5, "%04x",
				 (uint16_t)lround(pcm->x[from + i] * gain));
		scene_add(scene, KIND_PCM, (double)from / PCM_RATE_HZ,
			  (double)(from + count) / PCM_RATE_HZ)->text = text;
	}
}

/* To a filter as wide as 2400 baud needs, DC and hum look like a run of equal bits. */
static struct signal without_sub_audio(const struct signal *audio, const struct signal *sub)
{
	struct signal low = resample(sub, AUDIO_RATE_HZ, 400, 800), high = signal_like(audio);

	for (long n = 0; n < high.count; n++)
		high.x[n] = audio->x[n] - sample_at(&low, n);
	free(low.x);
	return high;
}

void analyse(struct audio_file file, const struct analysis *how, struct scene *scene)
{
	struct signal audio = audio_load(file, how), pcm = { 0 };
	struct signal sub = resample(&audio, SUB_RATE_HZ, 280, 600);
	double peak_db = loudest_db(&audio), gain_db;

	if (how->kinds & KIND_BIT(KIND_PCM))
		pcm = resample(&audio, PCM_RATE_HZ, 3500, 4400);
	/* Data goes first, as it decides which tones are only its own patterns. */
	if (how->kinds & KIND_BIT(KIND_FFSK)) {
		struct signal high = without_sub_audio(&audio, &sub);

		find_ffsk(&high, scene);
		free(high.x);
	}
	if (how->kinds & KIND_BIT(KIND_C4FM))
		find_c4fm(&audio, scene);
	if (how->kinds & KIND_BIT(KIND_NRZ))
		find_nrz(&sub, scene);
	if (how->kinds & KIND_BIT(KIND_TONE)) {
		find_sub_tones(&sub, &audio, scene);
		find_audio_tones(&audio, scene);
	}
	gain_db = set_levels(peak_db, how, scene);
	add_pcm(&pcm, gain_db, scene);
	scene_sort(scene);
	free(pcm.x);
	free(sub.x);
	free(audio.x);
}
