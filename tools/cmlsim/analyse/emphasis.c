// SPDX-License-Identifier: GPL-2.0
/*
 * FFSK that went in at a microphone, or came out at a speaker, has one tone
 * louder than the other. Read the audio with each emphasis undone, at each rate,
 * and keep the reading of each burst that fits best.
 */
#include <stdlib.h>

#include "ffsk.h"

#define CORNER_HZ	212	/* a time constant of 750 us */
#define UNITY_HZ	1500

static struct signal undo(const struct signal *audio, enum emphasis emphasis)
{
	double pole = exp(-2 * M_PI * CORNER_HZ / audio->rate_hz), last = 0;
	double gain = cabs(1 - pole * phasor(UNITY_HZ / audio->rate_hz));
	struct signal flat = signal_like(audio);

	for (long n = 0; n < audio->count; n++) {
		if (emphasis == PRE_EMPHASISED)
			last = gain * audio->x[n] + pole * last + EPSILON;
		else if (emphasis == DE_EMPHASISED)
			last = (audio->x[n] - pole * sample_at(audio, n - 1)) / gain;
		else
			last = audio->x[n];
		flat.x[n] = (float)last;
	}
	return flat;
}

static int by_start(const void *left, const void *right)
{
	const struct burst *a = left, *b = right;

	return (a->start_s > b->start_s) - (a->start_s < b->start_s);
}

/* Readings that overlap are of one signal, which each emphasis may have cut up differently. */
static void choose_emphasis(struct bursts *bursts)
{
	struct burst *end = bursts->list + bursts->count;

	if (bursts->count)
		qsort(bursts->list, bursts->count, sizeof(*bursts->list), by_start);
	for (struct burst *first = bursts->list, *next; first < end; first = next) {
		double merit_s[EMPHASES] = { 0 }, end_s = first->end_s;
		enum emphasis best = FLAT;

		for (next = first; next < end && next->start_s <= end_s; next++) {
			merit_s[next->emphasis] += next->merit_s;
			end_s = fmax(end_s, next->end_s);
			if (merit_s[next->emphasis] > merit_s[best])
				best = next->emphasis;
		}
		for (struct burst *b = first; b < next; b++) {
			if (b->emphasis != best)
				scene_free(&b->items);
		}
	}
}

/* Both rates send a 1 on the same tone, so data at one can pass for some at the other. */
static bool is_other_rate(const struct burst *burst, const struct bursts *others)
{
	for (const struct burst *b = others->list; b < others->list + others->count; b++) {
		double shared_s = fmin(b->end_s, burst->end_s) - fmax(b->start_s, burst->start_s);

		if (b->merit_s > burst->merit_s && 2 * shared_s > burst->end_s - burst->start_s)
			return true;
	}
	return false;
}

void find_ffsk(const struct signal *audio, struct scene *scene)
{
	struct bursts found[2] = { 0 };

	for (enum emphasis emphasis = FLAT; emphasis < EMPHASES; emphasis++) {
		struct signal flat = undo(audio, emphasis);

		for (int fast = 0; fast < 2; fast++) {
			struct burst like = { .baud = 1200 << fast, .emphasis = emphasis };

			read_ffsk(&flat, audio, &like, &found[fast]);
		}
		free(flat.x);
	}
	for (int fast = 0; fast < 2; fast++) {
		choose_emphasis(&found[fast]);
		for (size_t i = 0; i < found[fast].count; i++) {
			struct burst *burst = &found[fast].list[i];

			if (!is_other_rate(burst, &found[!fast]))
				scene_move(scene, &burst->items);
			scene_free(&burst->items);
		}
	}
	free(found[0].list);
	free(found[1].list);
}
