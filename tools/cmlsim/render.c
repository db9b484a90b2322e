// SPDX-License-Identifier: GPL-2.0
/* A scene to audio. */
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "common/dsp.h"
#include "render.h"

#define MARGIN_S	0.25	/* of silence at each end */
#define MAX_LENGTH_S	(4 * 3600)
#define MAX_PEAK	0.98
#define GAPLESS_S	0.001
#define VOICES		8
#define PULSE_SPAN	12	/* symbols to each side of a pulse's centre */
#define PULSE_STEPS	64	/* table entries for each symbol */
#define PULSE_CENTRE	(PULSE_SPAN * PULSE_STEPS)
#define NOISE_TAPS	256

/* Where an oscillator stopped, so that a tone or bit that follows can go on from there. */
struct voice {
	double end_s;
	double hz;
	double turns;
};

struct canvas {
	struct signal out;
	struct voice voices[VOICES];
	uint32_t random;
};

/* The first sample at or after a time in the scene. */
static long sample_from(const struct canvas *cv, double time_s)
{
	return lmin(lmax(lround(ceil((time_s + MARGIN_S) * cv->out.rate_hz - 0.000001)), 0),
		    cv->out.count);
}

static double time_of(const struct canvas *cv, long n)
{
	return (double)n / cv->out.rate_hz - MARGIN_S;
}

/* The oscillator that has just stopped nearest to @hz, or else the one longest idle. */
static struct voice *pick_voice(struct canvas *cv, double start_s, double hz)
{
	struct voice *best = NULL, *idle = cv->voices;

	for (struct voice *v = cv->voices; v < cv->voices + VOICES; v++) {
		bool same_band = (v->hz - SUB_AUDIO_HZ) * (hz - SUB_AUDIO_HZ) > 0;

		if (v->hz && fabs(v->end_s - start_s) < GAPLESS_S && same_band &&
		    (!best || fabs(v->hz - hz) < fabs(best->hz - hz)))
			best = v;
		if (v->end_s < idle->end_s)
			idle = v;
	}
	if (best)
		return best;
	idle->turns = 0;
	return idle;
}

static void draw_sine(struct canvas *cv, struct voice *voice, double start_s, double end_s,
		      double hz, double db)
{
	double peak = M_SQRT2 * db_to_rms(db);

	for (long n = sample_from(cv, start_s), end = sample_from(cv, end_s); n < end; n++)
		cv->out.x[n] += (float)(peak * sin(2 * M_PI * (voice->turns +
							       hz * (time_of(cv, n) - start_s))));
	voice->turns = fmod(voice->turns + hz * (end_s - start_s), 1);
	voice->end_s = end_s;
	voice->hz = hz;
}

static void draw_tone(struct canvas *cv, const struct item *item)
{
	if (item->value >= cv->out.rate_hz / 2)
		die("the tone of %g Hz at %g s needs a --rate above %g", item->value,
		    item_start_s(item), 2 * item->value);
	draw_sine(cv, pick_voice(cv, item_start_s(item), item->value), item_start_s(item),
		  item_end_s(item), item->value, item->db);
}

static void draw_ffsk(struct canvas *cv, const struct item *item)
{
	struct voice *voice = pick_voice(cv, item_start_s(item), 1200);
	size_t count = item_symbols(item);
	double bit_s = item_length_s(item) / (double)count;

	for (size_t i = 0; i < count; i++) {
		double start_s = item_start_s(item) + (double)i * bit_s;

		draw_sine(cv, voice, start_s, start_s + bit_s,
			  item_symbol(item, i) ? 1200 : 1200 + item->value / 2, item->db);
	}
}

/* Noise in a band, the same on every run. It is made at @rate_hz, which suits that band. */
static void draw_noise(struct canvas *cv, const struct item *item, double low_hz, double high_hz,
		       double rate_hz)
{
	struct signal white = { .count = lround(item_length_s(item) * rate_hz) + NOISE_TAPS,
				.rate_hz = rate_hz }, hiss;
	long from = sample_from(cv, item_start_s(item));
	long count = sample_from(cv, item_end_s(item)) - from;
	float taps[NOISE_TAPS];
	double gain;

	white.x = zalloc(white.count, sizeof(float));
	for (long n = 0; n < white.count; n++) {
		cv->random = cv->random * 1664525 + 1013904223;
		white.x[n] = (float)(cv->random / 4294967296.0 - 0.5);
	}
	for (int i = 0; i < NOISE_TAPS; i++) {
		double half = NOISE_TAPS / 2.0;

		taps[i] = (float)(lowpass_tap(i - half, high_hz / rate_hz, half) -
				  lowpass_tap(i - half, low_hz / rate_hz, half));
	}
	for (long n = 0; n < white.count; n++)
		white.x[n] = filter_at(&white, n, taps, NOISE_TAPS);
	hiss = resample(&white, cv->out.rate_hz, 0.4 * rate_hz, 0.55 * rate_hz);
	gain = db_to_rms(item->db) / sqrt(mean_power(&hiss, 0, count) + NO_POWER);
	for (long n = 0; n < count; n++)
		cv->out.x[from + n] += (float)gain * sample_at(&hiss, n);
	free(white.x);
	free(hiss.x);
}

/* One bit, with edges that take half of its time: little of it lies above 300 Hz. */
static double nrz_pulse(double t)
{
	return (1 - sin(M_PI * fmin(fmax(2 * (fabs(t) - 0.5), -0.5), 0.5))) / 2;
}

/*
 * A raised cosine with a roll-off of 0.2, times the inverse of the receiver's
 * integrate-and-dump filter. Frequency is in cycles a symbol.
 */
static double c4fm_pulse(double t)
{
	const int steps = 300;
	double sum = 0;

	for (int i = 0; i < steps; i++) {
		double f = 0.6 * (i + 0.5) / steps;
		double gain = f < 0.4 ? 1 : (1 + cos(M_PI * (f - 0.4) / 0.2)) / 2;

		sum += gain * M_PI * f / sin(M_PI * f) * cos(2 * M_PI * f * t);
	}
	return sum * 2 * 0.6 / steps;
}

static double pcm_pulse(double t)
{
	return lowpass_tap(t, 0.5, PULSE_SPAN);
}

static struct signal tabulate(double (*pulse)(double t))
{
	struct signal table = { .count = 2 * PULSE_CENTRE + 1 };

	table.x = zalloc(table.count, sizeof(float));
	for (int i = 0; i < table.count; i++)
		table.x[i] = (float)pulse((double)(i - PULSE_CENTRE) / PULSE_STEPS);
	return table;
}

/* Add a pulse of height @gain * (symbol - @zero) for each symbol, @centre of the way into it. */
static void draw_pulses(struct canvas *cv, const struct item *item, const struct signal *pulse,
			double centre, double zero, double gain)
{
	size_t count = item_symbols(item);
	double symbol_s = item_length_s(item) / (double)count;
	double reach_s = (item->kind == KIND_NRZ ? 1 : PULSE_SPAN) * symbol_s;

	for (size_t i = 0; i < count; i++) {
		double at_s = item_start_s(item) + ((double)i + centre) * symbol_s;
		double height = gain * (item_symbol(item, i) - zero);
		long end = sample_from(cv, at_s + reach_s);

		for (long n = sample_from(cv, at_s - reach_s); n < end; n++) {
			double steps = (time_of(cv, n) - at_s) / symbol_s * PULSE_STEPS;

			cv->out.x[n] += (float)(height * interpolate(pulse, PULSE_CENTRE + steps));
		}
	}
}

static void draw_scene(struct canvas *cv, const struct scene *scene)
{
	struct signal nrz = tabulate(nrz_pulse), c4fm = tabulate(c4fm_pulse);
	struct signal pcm = tabulate(pcm_pulse);
	/* The rms of C4FM that uses its four levels equally, in units. */
	double c4fm_rms = sqrt(5 * mean_power(&c4fm, 0, c4fm.count) * 2 * PULSE_SPAN);
	bool warned = false;

	for (const struct item *it = scene->items; it < scene->items + scene->count; it++) {
		switch (it->kind) {
		case KIND_TONE:
			draw_tone(cv, it);
			break;
		case KIND_NOISE:
			draw_noise(cv, it, 340, 3000, PCM_RATE_HZ);
			break;
		case KIND_RUMBLE:
			draw_noise(cv, it, 55, 270, 1000);
			break;
		case KIND_FFSK:
			draw_ffsk(cv, it);
			break;
		case KIND_NRZ:
			draw_pulses(cv, it, &nrz, 0.5, 0.5, 2 * db_to_rms(it->db));
			break;
		case KIND_C4FM:
			draw_pulses(cv, it, &c4fm, 0.5, 0,
				    db_to_rms(it->db) / c4fm_rms / C4FM_UNIT);
			break;
		case KIND_PCM:
			draw_pulses(cv, it, &pcm, 0, 0, 1.0 / 32768);
			break;
		case KIND_CQPSK:
			if (!warned)
				fputs("cmlsim: cqpsk is an I/Q signal, not audio: left out\n",
				      stderr);
			warned = true;
			break;
		default:
			break;
		}
	}
	free(nrz.x);
	free(c4fm.x);
	free(pcm.x);
}

static void write_wav(struct signal *out, const char *path)
{
	SF_INFO info = {
		.samplerate = (int)out->rate_hz,
		.channels = 1,
		.format = SF_FORMAT_WAV | SF_FORMAT_PCM_16,
	};
	float peak = MAX_PEAK;
	SNDFILE *file;

	for (long n = 0; n < out->count; n++)
		peak = fmaxf(peak, fabsf(out->x[n]));
	for (long n = 0; n < out->count; n++)
		out->x[n] *= (float)MAX_PEAK / peak;
	file = sf_open(path, SFM_WRITE, &info);
	if (!file || sf_writef_float(file, out->x, out->count) != out->count)
		die("cannot write %s: %s", path, sf_strerror(file));
	if (sf_close(file))
		die("cannot finish writing %s", path);
}

void render(const struct scene *scene, const char *path, int rate_hz)
{
	struct canvas cv = { .out.rate_hz = rate_hz };
	double end_s = 0;

	for (size_t i = 0; i < scene->count; i++)
		end_s = fmax(end_s, item_end_s(&scene->items[i]));
	if (end_s > MAX_LENGTH_S || end_s * rate_hz > INT32_MAX / 4)
		die("the scene lasts %.0f s: too long for a file at %d Hz", end_s, rate_hz);
	cv.out.count = lround((end_s + 2 * MARGIN_S) * rate_hz);
	cv.out.x = zalloc(cv.out.count, sizeof(float));
	draw_scene(&cv, scene);
	write_wav(&cv.out, path);
	free(cv.out.x);
}
