// SPDX-License-Identifier: GPL-2.0
/*
 * The CMX880's PCM over C-BUS. The chip buffers one sample each way, so a
 * real-time thread does the work of a DMA engine.
 *
 * The PCM is atomic: that thread must never wait for a mutex that a program holds.
 * Its trigger therefore cannot use the bus. The chip moves samples from prepare to
 * hw_free, and the trigger only says whether they count.
 */

#include <linux/delay.h>
#include <linux/sizes.h>

#include "audio.h"

#define CMX880_MIN_PERIOD_BYTES	32
/* Substituted silence comes in bursts, which the buffer must hold. */
#define CMX880_MIN_BUFFER_US	20000
/* A drain ends as the last sample is fetched, up to two samples before it has played. */
#define CMX880_LAST_SAMPLE_US	500

static struct cmx880_pcm *cmx880_pcm_of(const struct snd_pcm_substream *substream)
{
	struct cmx880_audio *audio = snd_pcm_substream_chip(substream);

	return &audio->pcms[cmx880_direction_of(substream)];
}

/*
 * The next sample's address, or NULL if the stream is stopped. The buffer cannot be freed
 * meanwhile, because sync_stop waits for the device's lock.
 */
static s16 *cmx880_pcm_sample(const struct cmx880_pcm *pcm)
{
	/* Pairs with the trigger. */
	if (!smp_load_acquire(&pcm->running))
		return NULL;

	return (s16 *)pcm->substream->runtime->dma_area + pcm->position;
}

static void cmx880_pcm_advance(struct cmx880_pcm *pcm)
{
	struct snd_pcm_runtime *runtime = pcm->substream->runtime;
	unsigned int next = pcm->position + 1;

	/* Hands the sample over to the pointer callback. */
	smp_store_release(&pcm->position, next < runtime->buffer_size ? next : 0);
	if (--pcm->period_left)
		return;

	pcm->period_left = runtime->period_size;
	snd_pcm_period_elapsed(pcm->substream);
}

static void cmx880_pcm_store(void *context, s16 value)
{
	struct cmx880_audio *audio = context;
	struct cmx880_pcm *pcm = &audio->pcms[CMX880_IN];
	s16 *sample = cmx880_pcm_sample(pcm);

	cmx880_history_add(&audio->captured, value);
	if (!sample)
		return;

	*sample = value;
	cmx880_pcm_advance(pcm);
}

/* A gap is filled only now, so that it can be joined to the sample after it. */
static void cmx880_pcm_put(struct cmlradio *radio, u16 word)
{
	struct cmx880_audio *audio = cmx880_audio_of(radio);

	if (audio->gap && cmx880_pcm_sample(&audio->pcms[CMX880_IN]))
		cmx880_conceal(&audio->captured, min(audio->gap, CMX880_MAX_GAP), word,
			       cmx880_pcm_store, audio);

	audio->gap = 0;
	cmx880_pcm_store(audio, word);
}

static s16 cmx880_pcm_fetch(struct cmx880_pcm *pcm)
{
	s16 *sample = cmx880_pcm_sample(pcm), value;

	if (!sample)
		return 0;

	value = *sample;
	cmx880_pcm_advance(pcm);
	return value;
}

static u16 cmx880_pcm_get(struct cmlradio *radio)
{
	struct cmx880_audio *audio = cmx880_audio_of(radio);

	audio->step /= 2;
	audio->played = clamp_t(int, cmx880_pcm_fetch(&audio->pcms[CMX880_OUT]) + audio->step,
				S16_MIN, S16_MAX);
	return audio->played;
}

/*
 * Counts lost samples, and returns how many the stream must move on by to keep time. A whole
 * buffer of them is enough for ALSA to find an xrun.
 */
static unsigned int cmx880_pcm_count_lost(struct cmlradio *radio, struct cmx880_pcm *pcm,
					  unsigned int count)
{
	if (!cmx880_pcm_sample(pcm))
		return 0;

	WRITE_ONCE(pcm->lost, pcm->lost + count);
	if (!cmlradio_is_polled(radio))
		return min_t(unsigned int, count, pcm->substream->runtime->buffer_size);

	snd_pcm_stop_xrun(pcm->substream);
	return 0;
}

static void cmx880_pcm_capture_lost(struct cmlradio *radio, unsigned int count)
{
	struct cmx880_audio *audio = cmx880_audio_of(radio);

	audio->gap += cmx880_pcm_count_lost(radio, &audio->pcms[CMX880_IN], count);
}

/* The chip has repeated its last sample. The way back from that is spread over a few samples. */
static void cmx880_pcm_playback_lost(struct cmlradio *radio, unsigned int count)
{
	struct cmx880_audio *audio = cmx880_audio_of(radio);
	struct cmx880_pcm *pcm = &audio->pcms[CMX880_OUT];

	for (count = cmx880_pcm_count_lost(radio, pcm, count); count; count--)
		audio->step = audio->played - cmx880_pcm_fetch(pcm);
}

/* The program's next prepare starts the chip again, or learns why that cannot be. */
static void cmx880_pcm_halt(struct cmx880_pcm *pcm)
{
	WRITE_ONCE(pcm->started, false);
	snd_pcm_stop_xrun(pcm->substream);
}

static void cmx880_pcm_capture_halt(struct cmlradio *radio)
{
	cmx880_pcm_halt(&cmx880_audio_of(radio)->pcms[CMX880_IN]);
}

static void cmx880_pcm_playback_halt(struct cmlradio *radio)
{
	cmx880_pcm_halt(&cmx880_audio_of(radio)->pcms[CMX880_OUT]);
}

static void cmx880_pcm_fsb_capture_halt(struct cmlradio *radio)
{
	cmx880_pcm_halt(&cmx880_audio_of(radio)->pcms[CMX880_FSB_IN]);
}

static const struct cmx880_port cmx880_pcm_ports[CMX880_NUM_VOICES] = {
	[CMX880_IN] = {
		.put = cmx880_pcm_put,
		.lost = cmx880_pcm_capture_lost,
		.halt = cmx880_pcm_capture_halt,
	},
	[CMX880_OUT] = {
		.get = cmx880_pcm_get,
		.lost = cmx880_pcm_playback_lost,
		.halt = cmx880_pcm_playback_halt,
	},
	[CMX880_FSB_IN] = {
		.halt = cmx880_pcm_fsb_capture_halt,
	},
};

static bool cmx880_pcm_lacks_irq(struct cmlradio *radio, enum cmx880_bus bus)
{
	guard(cmlradio)(radio);
	return bus == CMX880_BUS_CBUS && cmlradio_is_polled(radio);
}

/* For the prepare callback of either bus: starts the chip's voice stream. */
int cmx880_pcm_claim(struct cmx880_audio *audio, struct snd_pcm_substream *substream,
		     enum cmx880_bus bus)
{
	unsigned int index = cmx880_voice_index(cmx880_direction_of(substream), bus);
	struct cmx880_pcm *pcm = &audio->pcms[index];
	int ret;

	guard(mutex)(&audio->lock);
	if (!audio->radio)
		return -ENODEV;
	if (pcm->substream && pcm->substream != substream)
		return -EBUSY;

	pcm->position = 0;
	pcm->period_left = substream->runtime->period_size;
	if (READ_ONCE(pcm->started)) {
		if (!cmx880_pcm_lacks_irq(audio->radio, bus))
			return 0;

		/* The interrupt has failed since the start. Restart, to return that error. */
		cmx880_voice_stop(audio->radio, index, &cmx880_pcm_ports[index]);
	}

	/* Set these first, because a halt may follow the start at once. */
	pcm->substream = substream;
	WRITE_ONCE(pcm->started, true);
	ret = cmx880_voice_start(audio->radio, index, bus, &cmx880_pcm_ports[index]);
	if (ret) {
		WRITE_ONCE(pcm->started, false);
		pcm->substream = NULL;
	}

	return ret;
}

void cmx880_pcm_release(struct cmx880_audio *audio, struct snd_pcm_substream *substream,
			enum cmx880_bus bus)
{
	unsigned int index = cmx880_voice_index(cmx880_direction_of(substream), bus);
	struct cmx880_pcm *pcm = &audio->pcms[index];

	guard(mutex)(&audio->lock);
	if (!audio->radio || pcm->substream != substream)
		return;

	if (index == CMX880_OUT)
		fsleep(CMX880_LAST_SAMPLE_US);

	cmx880_voice_stop(audio->radio, index, &cmx880_pcm_ports[index]);
	WRITE_ONCE(pcm->started, false);
	pcm->substream = NULL;
}

static const struct snd_pcm_hardware cmx880_pcm_hardware = {
	.info = SNDRV_PCM_INFO_MMAP | SNDRV_PCM_INFO_MMAP_VALID | SNDRV_PCM_INFO_INTERLEAVED,
	.formats = SNDRV_PCM_FMTBIT_S16,
	.rates = SNDRV_PCM_RATE_8000,
	.rate_min = CMX880_VOICE_HZ,
	.rate_max = CMX880_VOICE_HZ,
	.channels_min = 1,
	.channels_max = 1,
	.buffer_bytes_max = SZ_64K,
	.period_bytes_min = CMX880_MIN_PERIOD_BYTES,
	.period_bytes_max = SZ_32K,
	.periods_min = 2,
	.periods_max = SZ_64K / CMX880_MIN_PERIOD_BYTES,
};

static int cmx880_pcm_open(struct snd_pcm_substream *substream)
{
	int ret;

	substream->runtime->hw = cmx880_pcm_hardware;
	ret = snd_pcm_hw_constraint_minmax(substream->runtime, SNDRV_PCM_HW_PARAM_BUFFER_TIME,
					   CMX880_MIN_BUFFER_US, UINT_MAX);
	return min(ret, 0);
}

static int cmx880_pcm_prepare(struct snd_pcm_substream *substream)
{
	return cmx880_pcm_claim(snd_pcm_substream_chip(substream), substream, CMX880_BUS_CBUS);
}

static int cmx880_pcm_free(struct snd_pcm_substream *substream)
{
	cmx880_pcm_release(snd_pcm_substream_chip(substream), substream, CMX880_BUS_CBUS);
	return 0;
}

static int cmx880_pcm_trigger(struct snd_pcm_substream *substream, int command)
{
	struct cmx880_pcm *pcm = cmx880_pcm_of(substream);

	switch (command) {
	case SNDRV_PCM_TRIGGER_START:
		/* Halted since it was prepared: programs answer EPIPE by preparing again. */
		if (!READ_ONCE(pcm->started))
			return -EPIPE;

		/* Hands the position and the first samples over to the real-time thread. */
		smp_store_release(&pcm->running, true);
		return 0;
	case SNDRV_PCM_TRIGGER_STOP:
	case SNDRV_PCM_TRIGGER_SUSPEND:
		WRITE_ONCE(pcm->running, false);
		return 0;
	default:
		return -EINVAL;
	}
}

/* Samples move under the device's lock, so taking it waits for any move in progress. */
static int cmx880_pcm_sync_stop(struct snd_pcm_substream *substream)
{
	struct cmx880_audio *audio = snd_pcm_substream_chip(substream);

	guard(mutex)(&audio->lock);
	if (audio->radio) {
		rt_mutex_lock(&audio->radio->lock);
		rt_mutex_unlock(&audio->radio->lock);
	}

	return 0;
}

static snd_pcm_uframes_t cmx880_pcm_pointer(struct snd_pcm_substream *substream)
{
	/* Pairs with cmx880_pcm_advance(). */
	return smp_load_acquire(&cmx880_pcm_of(substream)->position);
}

static const struct snd_pcm_ops cmx880_pcm_ops = {
	.open = cmx880_pcm_open,
	.close = cmx880_pcm_free,
	.hw_free = cmx880_pcm_free,
	.prepare = cmx880_pcm_prepare,
	.trigger = cmx880_pcm_trigger,
	.sync_stop = cmx880_pcm_sync_stop,
	.pointer = cmx880_pcm_pointer,
};

int cmx880_pcm_new(struct cmx880_audio *audio)
{
	struct snd_pcm *pcm;
	int ret;

	ret = snd_pcm_new(audio->card, "C-BUS voice", 0, 1, 1, &pcm);
	if (ret)
		return ret;

	audio->pcm = pcm;
	pcm->private_data = audio;
	strscpy(pcm->name, pcm->id, sizeof(pcm->name));
	snd_pcm_set_ops(pcm, SNDRV_PCM_STREAM_PLAYBACK, &cmx880_pcm_ops);
	snd_pcm_set_ops(pcm, SNDRV_PCM_STREAM_CAPTURE, &cmx880_pcm_ops);
	return snd_pcm_set_managed_buffer_all(pcm, SNDRV_DMA_TYPE_VMALLOC, NULL, 0, 0);
}
