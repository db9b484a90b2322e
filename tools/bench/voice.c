// SPDX-License-Identifier: GPL-2.0
/* Voice through the driver's ALSA device, from a process of ordinary priority. */

#include <limits.h>
#include <sound/asound.h>
#include <string.h>
#include <sys/ioctl.h>

#include "stream.h"

static void choose_bit(struct snd_pcm_hw_params *params, int which, unsigned int bit)
{
	params->masks[which - SNDRV_PCM_HW_PARAM_FIRST_MASK] = (struct snd_mask) { { 1U << bit } };
}

static void choose_number(struct snd_pcm_hw_params *params, int which, unsigned int value)
{
	params->intervals[which - SNDRV_PCM_HW_PARAM_FIRST_INTERVAL] =
		(struct snd_interval) { .min = value, .max = value, .integer = 1 };
}

static int configure(int fd, bool xruns)
{
	struct snd_pcm_hw_params hardware = { .rmask = UINT_MAX };
	struct snd_pcm_sw_params software = {
		.avail_min = VOICE_PERIOD_FRAMES,
		.start_threshold = VOICE_PERIOD_FRAMES,
		.stop_threshold = xruns ? VOICE_PERIODS * VOICE_PERIOD_FRAMES : ULONG_MAX,
	};
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(hardware.intervals); i++)
		hardware.intervals[i].max = UINT_MAX;
	choose_bit(&hardware, SNDRV_PCM_HW_PARAM_ACCESS, SNDRV_PCM_ACCESS_RW_INTERLEAVED);
	choose_bit(&hardware, SNDRV_PCM_HW_PARAM_FORMAT, SNDRV_PCM_FORMAT_S16_LE);
	choose_bit(&hardware, SNDRV_PCM_HW_PARAM_SUBFORMAT, SNDRV_PCM_SUBFORMAT_STD);
	choose_number(&hardware, SNDRV_PCM_HW_PARAM_CHANNELS, 1);
	choose_number(&hardware, SNDRV_PCM_HW_PARAM_RATE, VOICE_RATE_HZ);
	choose_number(&hardware, SNDRV_PCM_HW_PARAM_PERIOD_SIZE, VOICE_PERIOD_FRAMES);
	choose_number(&hardware, SNDRV_PCM_HW_PARAM_PERIODS, VOICE_PERIODS);

	err = radio_ioctl(fd, SNDRV_PCM_IOCTL_HW_PARAMS, &hardware);
	if (err)
		return err;

	check_call(ioctl(fd, SNDRV_PCM_IOCTL_SW_PARAMS, &software), "set the PCM up");
	return radio_ioctl(fd, SNDRV_PCM_IOCTL_PREPARE, NULL);
}

int voice_open(bool playback, bool xruns)
{
	int fd = open(playback ? "/dev/snd/pcmC0D0p" : "/dev/snd/pcmC0D0c", O_RDWR);
	int err = fd < 0 ? -errno : configure(fd, xruns);

	if (!err)
		return fd;
	if (fd >= 0)
		close(fd);
	return err;
}

/* A lost sample is counted, and must not stop the stream, so xruns are off. */
static int open_direction(struct stream *stream, bool playback)
{
	int fd = voice_open(playback, false);

	if (fd < 0)
		stream->refused = -fd;
	return fd;
}

static void record(struct stream *stream)
{
	uint16_t samples[VOICE_PERIOD_FRAMES];
	ssize_t size = read(stream->data_fd, samples, sizeof(samples));

	if (size < 0 && !watchdog_fired())
		stream->refused = errno;
	for (ssize_t i = 0; i < size / (ssize_t)sizeof(*samples); i++)
		stream_received_in_time(stream, samples[i]);
}

static void play(struct stream *stream)
{
	uint16_t samples[VOICE_PERIOD_FRAMES];

	for (size_t i = 0; i < VOICE_PERIOD_FRAMES; i++)
		samples[i] = stream->next++;
	if (write(stream->play_fd, samples, sizeof(samples)) < 0 && !watchdog_fired())
		stream->refused = errno;
}

static void start_recording(struct stream *stream)
{
	stream->fd = board_open("cmx880", O_RDWR);
	stream->data_fd = open_direction(stream, false);
}

static void start_playing(struct stream *stream)
{
	stream->fd = board_open("cmx880", O_RDWR);
	check(radio_set(stream->fd, CMLRADIO_CTRL_TX_TIMEOUT, 3600 * SECOND), "set the time-out");
	check(radio_key(stream->fd), "key the transmitter");
	sim_sleep_until(sim_now_ns() + radio_get(stream->fd, CMLRADIO_CTRL_LEAD_IN));
	stream->play_fd = open_direction(stream, true);
}

/* From the discriminator, and to the AUDIO pin, with playback half a buffer ahead. */
static void start_both(struct stream *stream)
{
	start_recording(stream);
	stream->play_fd = open_direction(stream, true);
	for (int i = 0; !stream->refused && i < VOICE_PERIODS / 2; i++)
		play(stream);
}

static void record_and_play(struct stream *stream)
{
	record(stream);
	play(stream);
}

static void stop(struct stream *stream)
{
	if (stream->play_fd >= 0)
		close(stream->play_fd);
	if (stream->data_fd >= 0)
		close(stream->data_fd);
	close(stream->fd);
}

const struct stream_kind voice_rx = {
	.voice = true,
	.receives = true,
	.words_per_s = VOICE_RATE_HZ,
	.cpu_percent = 55,
	.driver = &(const struct host) { start_recording, record, stop },
};

const struct stream_kind voice_tx = {
	.voice = true,
	.sends = true,
	.words_per_s = VOICE_RATE_HZ,
	.cpu_percent = 55,
	.driver = &(const struct host) { start_playing, play, stop },
};

const struct stream_kind voice_duplex = {
	.voice = true,
	.receives = true,
	.sends = true,
	.words_per_s = VOICE_RATE_HZ,
	.driver = &(const struct host) { start_both, record_and_play, stop },
};
