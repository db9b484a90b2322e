// SPDX-License-Identifier: GPL-2.0
/*
 * A tone of 1 kHz, captured and played, with and without stalls. One sine is fitted
 * to the whole of it, so a slip in its timing counts as noise, as a click does.
 */

#include <math.h>
#include <sound/asound.h>
#include <stdio.h>
#include <string.h>

#include "stream.h"

#define CHIP		"cmx880"
#define TONE_HZ		1000
#define AMPLITUDE	16000
/* No sample is then near 0, so the tone's ends are plain. */
#define PHASE		(M_PI / 8)
#define SILENCE		(AMPLITUDE / 16)
#define MARGIN_SAMPLES	(VOICE_RATE_HZ / 10)
#define LINE_SAMPLES	800
#define STALL_US	300
/* A little over a second, so that each comes at another point of a word and of the tone. */
#define STALL_EVERY_US	1000137

struct trial {
	const char *way;		/* "capture" or "playback" */
	bool stalls;
	int tone_samples;
	int count;			/* of @samples: the tone, with silence around it */
	int16_t *samples;
	int64_t xruns;
	int64_t late;			/* as the model counts */
	int64_t counted;		/* as the driver does */
	int64_t stalled;
};

static bool is_playback(const struct trial *trial)
{
	return !strcmp(trial->way, "playback");
}

static double angle(int sample)
{
	return 2 * M_PI * TONE_HZ * sample / VOICE_RATE_HZ;
}

static int16_t tone_sample(int sample)
{
	return (int16_t)lround(AMPLITUDE * sin(angle(sample) + PHASE));
}

static int64_t driver_count(const struct trial *trial)
{
	struct snd_ctl_elem_value element = { .id.iface = SNDRV_CTL_ELEM_IFACE_PCM };
	int fd = check_call(open("/dev/snd/controlC0", O_RDONLY), "open the mixer");

	snprintf((char *)element.id.name, sizeof(element.id.name), "%s Lost Samples",
		 is_playback(trial) ? "Playback" : "Capture");
	check(radio_ioctl(fd, SNDRV_CTL_IOCTL_ELEM_READ, &element), "read the driver's count");
	close(fd);
	return element.value.integer.value[0];
}

static void load_tone(int samples)
{
	char *scene = NULL;
	size_t size;
	FILE *text = open_memstream(&scene, &size);

	check_call(text ? 0 : -1, "make a scene");
	for (int i = 0; i < samples; i++) {
		if (i % LINE_SAMPLES == 0)
			fprintf(text, "\n%f %f pcm ", (double)i / VOICE_RATE_HZ,
				(double)LINE_SAMPLES / VOICE_RATE_HZ);
		fprintf(text, "%04x", (uint16_t)tone_sample(i));
	}
	fputc('\n', text);
	fclose(text);
	check(sim_load(CHIP, scene), "load the tone");
	free(scene);
}

/* After an xrun it goes on as arecord and aplay do. */
static void move(struct trial *trial, int pcm, int16_t *samples, int count)
{
	size_t size = VOICE_PERIOD_FRAMES * sizeof(*samples);
	ssize_t moved;

	for (int at = 0; at < count; at += VOICE_PERIOD_FRAMES) {
		moved = is_playback(trial) ? write(pcm, samples + at, size) :
					     read(pcm, samples + at, size);
		if (moved >= 0 || errno != EPIPE) {
			check_call(moved, "record or play");
			continue;
		}
		trial->xruns++;
		check(radio_ioctl(pcm, SNDRV_PCM_IOCTL_PREPARE, NULL), "prepare the PCM");
	}
}

static void warm_up(struct trial *trial, int pcm)
{
	int16_t silence[VOICE_PERIOD_FRAMES] = { };

	for (int i = 0; i < (is_playback(trial) ? VOICE_PERIODS : 0) + 2; i++)
		move(trial, pcm, silence, VOICE_PERIOD_FRAMES);
}

static void read_played(struct trial *trial)
{
	struct sim_capture capture;

	free(trial->samples);
	check(sim_capture_read(CHIP, &capture), "read the capture");
	trial->count = check(sim_capture_samples(&capture, &trial->samples), "read the samples");
	sim_capture_free(&capture);
}

static void perform(struct trial *trial)
{
	bool playback = is_playback(trial);
	int pcm, ahead = playback ? VOICE_PERIODS * VOICE_PERIOD_FRAMES : 0;

	trial->count = trial->tone_samples + MARGIN_SAMPLES + ahead;
	trial->samples = allocate(trial->count, sizeof(*trial->samples));
	for (int i = 0; playback && i < trial->tone_samples; i++)
		trial->samples[i] = tone_sample(i);
	if (!playback)
		load_tone(trial->tone_samples);

	check(sim_control(CHIP, "stall off"), "end the stalls");
	pcm = check(voice_open(playback, true), "open the PCM");
	warm_up(trial, pcm);
	check(sim_clear(CHIP), "clear the counters");
	trial->counted = -driver_count(trial);

	/* The stalls are counted from the tone's start, which in playback is a buffer later. */
	if (playback)
		move(trial, pcm, trial->samples, ahead);
	else
		check(sim_control(CHIP, "play"), "play the tone");
	if (trial->stalls)
		check(sim_control(CHIP, "stall %d %d", STALL_US, STALL_EVERY_US), "start stalls");

	move(trial, pcm, trial->samples + ahead, trial->count - ahead);
	check(sim_control(CHIP, "stall off"), "end the stalls");
	trial->counted += driver_count(trial);
	trial->late = sim_status(CHIP, playback ? "tx_late" : "rx_late");
	trial->stalled = sim_status(CHIP, "stalls");
	close(pcm);
	board_check_violations(CHIP);
	if (playback)
		read_played(trial);
}

/* Over whole cycles a sine and a cosine are orthogonal, so two sums give the best fit. */
static double snr_db(const int16_t *samples, int count)
{
	double sine = 0, cosine = 0, signal = 0, noise = 0, fit;

	count -= count % (VOICE_RATE_HZ / TONE_HZ);
	for (int i = 0; i < count; i++) {
		sine += 2.0 * samples[i] * sin(angle(i)) / count;
		cosine += 2.0 * samples[i] * cos(angle(i)) / count;
	}
	for (int i = 0; i < count; i++) {
		fit = sine * sin(angle(i)) + cosine * cos(angle(i));
		signal += fit * fit;
		noise += (samples[i] - fit) * (samples[i] - fit);
	}

	/* The samples of this tone repeat, and may be closer to it than 16 bits promise. */
	return signal > 0 ? 10 * log10(signal / fmax(noise, count / 12.0)) : 0;
}

static const char *name(const struct trial *trial, const char *what)
{
	static char text[64];

	snprintf(text, sizeof(text), "%s_%s%s", trial->way, trial->stalls ? "" : "clean_", what);
	return text;
}

static void trial_target(struct run *run, const struct trial *trial, bool met, const char *what)
{
	char text[96];

	snprintf(text, sizeof(text), "%s %s stalls: %s", trial->way,
		 trial->stalls ? "with" : "without", what);
	target(run, met, text);
}

static void judge(struct run *run, const struct trial *trial)
{
	int first = 0, end = trial->count;

	while (first < end && abs(trial->samples[first]) < SILENCE)
		first++;
	while (first < end && abs(trial->samples[end - 1]) < SILENCE)
		end--;

	detail_real(run, name(trial, "snr_db"), snr_db(trial->samples + first, end - first));
	trial_target(run, trial, end - first == trial->tone_samples, "the tone keeps its length");
	trial_target(run, trial, !trial->xruns, "no xrun");
	trial_target(run, trial, trial->counted == trial->late, "each late word is counted");
	if (!trial->stalls)
		return;

	detail(run, name(trial, "stalls"), trial->stalled);
	detail(run, name(trial, "late"), trial->late);
	detail(run, name(trial, "counted"), trial->counted);
	detail(run, name(trial, "length_error"), end - first - trial->tone_samples);
	detail(run, name(trial, "xruns"), trial->xruns);
	run->driver.words += trial->tone_samples;
	run->driver.lost += trial->late;
}

void voice_stall_case(struct run *run)
{
	int stalled_samples = (run->quick ? 1 : 10) * VOICE_RATE_HZ + LINE_SAMPLES;
	int fd = board_open(CHIP, O_RDWR);
	int64_t gain = radio_get(fd, CMLRADIO_CTRL_AUDIO_GAIN);

	check(sim_control(CHIP, "pattern off"), "stop the pattern");
	check(radio_set(fd, CMLRADIO_CTRL_AUDIO_GAIN, 0), "set the gain");
	for (int i = 0; i < 4; i++) {
		struct trial trial = {
			.way = i / 2 ? "playback" : "capture",
			.stalls = i % 2,
			.tone_samples = i % 2 ? stalled_samples : LINE_SAMPLES,
		};

		perform(&trial);
		judge(run, &trial);
		free(trial.samples);
	}
	check(radio_set(fd, CMLRADIO_CTRL_AUDIO_GAIN, gain), "set the gain");
	close(fd);
	check(sim_control(CHIP, "clear faults"), "restore the stalls");
}
