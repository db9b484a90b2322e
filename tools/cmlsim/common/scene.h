/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CMLSIM_SCENE_H
#define CMLSIM_SCENE_H

#include <stdint.h>

#include "util.h"

#define NS_PER_S	1e9
#define PCM_RATE_HZ	8000
#define SUB_AUDIO_HZ	272	/* tones below this are under the speech band */
#define C4FM_UNIT	32	/* the sampled level of a +1 symbol */

enum kind {
	KIND_TONE,
	KIND_NOISE,
	KIND_RUMBLE,
	KIND_NRZ,
	KIND_FFSK,
	KIND_C4FM,
	KIND_CQPSK,
	KIND_PCM,
	KIND_VOLTS,
	KIND_PIN,
	KIND_COUNT
};

/**
 * struct item - one line of a scene
 * @start_ns: when it begins
 * @length_ns: how long it lasts
 * @kind: what it is
 * @value: a tone's hertz, FFSK's baud rate, millivolts or a pin's state
 * @db: level against 308 mV rms
 * @text: the digits of bits, symbols or samples, or an input's name; owned
 * @under: it is the noise under the signal before it, and is scaled with that
 * @order: keeps items that start together in the order in which they came
 */
struct item {
	int64_t start_ns;
	int64_t length_ns;
	enum kind kind;
	double value;
	double db;
	char *text;
	bool under;
	size_t order;
};

struct scene {
	struct item *items;
	size_t count;
};

static inline double item_start_s(const struct item *item)
{
	return (double)item->start_ns / NS_PER_S;
}

static inline double item_length_s(const struct item *item)
{
	return (double)item->length_ns / NS_PER_S;
}

static inline double item_end_s(const struct item *item)
{
	return (double)(item->start_ns + item->length_ns) / NS_PER_S;
}

enum kind kind_by_name(const char *name);
size_t item_symbols(const struct item *item);
int item_symbol(const struct item *item, size_t index);

struct item *scene_add(struct scene *scene, enum kind kind, double start_s, double end_s);
void scene_move(struct scene *scene, struct scene *from);
void scene_sort(struct scene *scene);
void scene_free(struct scene *scene);
bool scene_is_text(const char *data, size_t len);
void scene_parse(struct scene *scene, const char *path, char *text, size_t len);
void scene_load(struct scene *scene, const char *path);
void scene_write(const struct scene *scene, FILE *out);

#endif
