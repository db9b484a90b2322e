/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of the CMX880's sound cards share. */
#ifndef SELFTESTS_CMX880_AUDIO_H
#define SELFTESTS_CMX880_AUDIO_H

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

#include <linux/cmlradio_cmx880.h>
#include <sound/asound.h>

#include "kselftest_harness.h"
#include "lab.h"
#include "radio.h"
#include "sim.h"

#define CHIP		"cmx880"
#define CBUS_CARD	"cmx880"
#define FSB_CARD	"cmx880fsb"
#define RATE		8000
#define PERIOD		400
#define PERIODS		10

/* The model's gains are good to 0.1 dB. */
#define EXPECT_GAIN(cdb, key)	EXPECT_GE(10, llabs(sim_status(CHIP, key) - (cdb)))

/* The Fast Serial Bus's card comes a little after the driver. */
static inline int card_number(const char *card)
{
	char path[64], target[32] = "";
	int tries;

	snprintf(path, sizeof(path), "/proc/asound/%s", card);
	for (tries = 0; tries < 500; tries++) {
		if (readlink(path, target, sizeof(target) - 1) > 0)
			return (int)strtol(target + strlen("card"), NULL, 10);
		sim_sleep_ms(10);
	}

	return -ENOENT;
}

static inline int card_open(const char *card, const char *kind, const char *suffix)
{
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/dev/snd/%sC%d%s", kind, card_number(card), suffix);
	fd = open(path, O_RDWR | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static inline void pcm_fix(struct snd_pcm_hw_params *params, unsigned int name, unsigned int value)
{
	params->intervals[name - SNDRV_PCM_HW_PARAM_FIRST_INTERVAL] =
		(struct snd_interval){ .min = value, .max = value, .integer = 1 };
}

static inline int pcm_prepare(int pcm)
{
	return radio_ioctl(pcm, SNDRV_PCM_IOCTL_PREPARE, NULL);
}

/* Opens and prepares a stream, which its first transfer starts. */
static inline int pcm_open(const char *card, unsigned int channels, bool capture, bool xruns)
{
	struct snd_pcm_sw_params sw = {
		.avail_min = PERIOD,
		.start_threshold = 1,
		.stop_threshold = xruns ? PERIOD * PERIODS : LONG_MAX,
	};
	struct snd_pcm_hw_params hw = { .rmask = ~0U };
	int pcm = card_open(card, "pcm", capture ? "D0c" : "D0p");
	unsigned int i;
	int ret;

	if (pcm < 0)
		return pcm;

	hw.masks[SNDRV_PCM_HW_PARAM_ACCESS].bits[0] = 1U << SNDRV_PCM_ACCESS_RW_INTERLEAVED;
	hw.masks[SNDRV_PCM_HW_PARAM_FORMAT].bits[0] = 1U << SNDRV_PCM_FORMAT_S16_LE;
	hw.masks[SNDRV_PCM_HW_PARAM_SUBFORMAT].bits[0] = 1U << SNDRV_PCM_SUBFORMAT_STD;
	for (i = 0; i < ARRAY_SIZE(hw.intervals); i++)
		hw.intervals[i].max = UINT_MAX;
	pcm_fix(&hw, SNDRV_PCM_HW_PARAM_CHANNELS, channels);
	pcm_fix(&hw, SNDRV_PCM_HW_PARAM_RATE, RATE);
	pcm_fix(&hw, SNDRV_PCM_HW_PARAM_PERIOD_SIZE, PERIOD);
	pcm_fix(&hw, SNDRV_PCM_HW_PARAM_PERIODS, PERIODS);

	ret = radio_ioctl(pcm, SNDRV_PCM_IOCTL_HW_PARAMS, &hw) ?:
	      radio_ioctl(pcm, SNDRV_PCM_IOCTL_SW_PARAMS, &sw) ?: pcm_prepare(pcm);
	if (ret)
		close(pcm);
	return ret ?: pcm;
}

/* Moves one period of @samples, or of nothing in particular. */
static inline int pcm_move(int pcm, bool capture, int16_t *samples)
{
	int16_t scratch[2 * PERIOD] = { 0 };
	struct snd_xferi transfer = { .buf = samples ?: scratch, .frames = PERIOD };

	return radio_ioctl(pcm, capture ? SNDRV_PCM_IOCTL_READI_FRAMES :
					  SNDRV_PCM_IOCTL_WRITEI_FRAMES, &transfer);
}

/* Moves periods until one fails. */
static inline int pcm_run(int pcm, bool capture, unsigned int periods)
{
	int ret = 0, patience = lab_slow() ? 10 : 0;

	while (!ret && periods--) {
		/* ALSA gives up on a transfer when the host stalls for a buffer's time. */
		do
			ret = pcm_move(pcm, capture, NULL);
		while (ret == -EIO && patience-- > 0);
	}
	return ret;
}

/* Returns a C-BUS stream that is under way. */
static inline int pcm_start(bool capture, bool xruns)
{
	int pcm = pcm_open(CBUS_CARD, 1, capture, xruns);

	return pcm < 0 ? pcm : pcm_run(pcm, capture, capture ? 2 : PERIODS + 1) ?: pcm;
}

/* Runs a shell command, and returns its exit status. */
static inline __attribute__((format(printf, 1, 2))) int shell(const char *format, ...)
{
	char command[512];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	return system(command);	/* NOLINT(cert-env33-c) */
}

#endif
