/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CMLSIM_ANALYSE_H
#define CMLSIM_ANALYSE_H

#include "../common/dsp.h"
#include "../common/scene.h"

/* A whole number of samples for each bit of FFSK and each symbol of C4FM. */
#define AUDIO_RATE_HZ	19200
#define SUB_RATE_HZ	1200

/* About two steps of a 16-bit sample, rms: anything weaker is rounding and dither. */
#define SILENCE_DB	(-73)

#define KIND_BIT(kind)	(1U << (kind))
#define DEFAULT_KINDS	(KIND_BIT(KIND_TONE) | KIND_BIT(KIND_NRZ) | KIND_BIT(KIND_FFSK) | \
			 KIND_BIT(KIND_C4FM))

/**
 * struct analysis - how to turn a recording into a scene
 * @kinds: KIND_BIT() of each kind to look for; noise comes with tones
 * @channel: the one to use, from 1, or 0 for all
 * @invert: turn the waveform upside down
 * @fixed_gain: apply @gain_db, and do not normalise
 * @gain_db: see @fixed_gain
 */
struct analysis {
	unsigned int kinds;
	int channel;
	bool invert;
	bool fixed_gain;
	double gain_db;
};

/* A recording called @path, to be read from @copy unless that is NULL. */
struct audio_file {
	const char *path;
	FILE *copy;
};

struct audio_file audio_from_path(const char *path);
struct audio_file audio_from_memory(const char *path, const char *data, size_t len);
void analyse(struct audio_file file, const struct analysis *how, struct scene *scene);

struct signal audio_load(struct audio_file file, const struct analysis *how);
void find_nrz(const struct signal *sub, struct scene *scene);
void find_sub_tones(const struct signal *sub, struct signal *audio, struct scene *scene);
void find_ffsk(const struct signal *audio, struct scene *scene);
void find_c4fm(const struct signal *audio, struct scene *scene);
void find_audio_tones(const struct signal *audio, struct scene *scene);
double loudest_db(const struct signal *audio);
double set_levels(double peak_db, const struct analysis *how, struct scene *scene);

#endif
