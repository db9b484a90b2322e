/* SPDX-License-Identifier: GPL-2.0 */
/* What the CMX880's sound devices share. */
#ifndef _CMX880_AUDIO_H
#define _CMX880_AUDIO_H

#include <linux/mutex.h>
#include <sound/core.h>
#include <sound/pcm.h>

#include "../io/io.h"
#include "conceal.h"

#define CMX880_VOICE_HZ		8000

/**
 * struct cmx880_pcm - ALSA's use of one voice
 * @substream: holds the voice from prepare to hw_free
 * @started: the chip moves its samples
 * @running: the trigger has started a C-BUS stream, so that the samples count
 * @position: in the buffer
 * @period_left: samples to the end of the period
 * @lost: samples that the host was too late for, since the driver was bound
 *
 * @substream changes under &cmx880_audio.lock, and only while the chip moves
 * nothing for it. While @running, the rest changes under the device's lock.
 */
struct cmx880_pcm {
	struct snd_pcm_substream *substream;
	bool started;
	bool running;
	unsigned int position;
	unsigned int period_left;
	unsigned int lost;
};

/**
 * struct cmx880_audio - the private data of the chip's own sound card
 * @card: the card, which lasts until its last file closes, even past an unbind
 * @pcm: the card's voice device, or NULL if the chip has no interrupt
 * @lock: keeps @radio bound. The device's lock nests inside it, and ALSA's
 *	stream locks inside that.
 * @radio: the device, or NULL once it has gone
 * @pcms: by cmx880_voice_index()
 * @captured: the latest samples that were captured over C-BUS
 * @gap: the samples that are missing after those
 * @played: the latest sample that was played over C-BUS
 * @step: what is left of the jump from a sample that the chip repeated
 * @mixers: the controls on each card that shows them
 *
 * The device's lock protects the members from @captured on.
 */
struct cmx880_audio {
	struct snd_card *card;
	struct snd_pcm *pcm;
	struct mutex lock;	/* keeps the radio bound */
	struct cmlradio *radio;
	struct cmx880_pcm pcms[CMX880_NUM_VOICES];
	struct cmx880_history captured;
	unsigned int gap;
	s16 played;
	int step;
	struct list_head mixers;
};

static inline struct cmx880_audio *cmx880_audio_of(struct cmlradio *radio)
{
	return to_cmx880(radio)->audio;
}

static inline enum cmx880_direction cmx880_direction_of(const struct snd_pcm_substream *substream)
{
	return substream->stream == SNDRV_PCM_STREAM_CAPTURE ? CMX880_IN : CMX880_OUT;
}

/* pcm.c */
int cmx880_pcm_new(struct cmx880_audio *audio);
int cmx880_pcm_claim(struct cmx880_audio *audio, struct snd_pcm_substream *substream,
		     enum cmx880_bus bus);
void cmx880_pcm_release(struct cmx880_audio *audio, struct snd_pcm_substream *substream,
			enum cmx880_bus bus);

/* mixer.c. These take the device's lock, and need it to be bound. */
int cmx880_mixer_add_counters(struct cmx880_audio *audio);
int cmx880_mixer_add(struct cmx880_audio *audio, struct snd_card *card, const char *prefix);
void cmx880_mixer_remove(struct cmx880_audio *audio, struct snd_card *card);

/* mixer.c, with the device's lock held */
void cmx880_mixer_notify(struct cmlradio *radio);

/* dai.c */
#if IS_ENABLED(CONFIG_SND_SOC)
int devm_cmx880_dai_register(struct device *dev);
#else
static inline int devm_cmx880_dai_register(struct device *dev)
{
	return 0;
}
#endif

#endif
