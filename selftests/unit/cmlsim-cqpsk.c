// SPDX-License-Identifier: GPL-2.0
/* CQPSK, as a discriminator gives it, through cmlsim's symbols and into the P25 receiver. */
#include "p25-air.h"

#include <kselftest_harness.h>

/* The simulator has its own. */
#undef ARRAY_SIZE
#undef NS_PER_S
#undef __printf
#include "cmlsim/analyse/analyse.h"

#define FRAMES		12
#define PERIOD		4	/* AUDIO_RATE_HZ / CML_P25_BAUD */
#define SPAN		(12 * PERIOD)
#define IF_HALF_HZ	6250.0

FIXTURE(channel) {
	struct p25_air air;
	struct scene scene;
};

/**
 * struct _fixture_variant_channel - a sender, and the path from it
 * @roll_off: of its raised cosine: 0.2 is the standard's, and simulcast sites send wider
 * @snr_db: the energy of a symbol over the density of the noise
 * @echo: the size of a second site's signal, which comes half a symbol late
 * @echo_turns: its phase
 * @offset_hz: how far the receiver is off tune
 * @percent: how many of the blocks must be read
 */
FIXTURE_VARIANT(channel) {
	double roll_off;
	double snr_db;
	double echo;
	double echo_turns;
	double offset_hz;
	size_t percent;
};

FIXTURE_VARIANT_ADD(channel, standard) { 0.2, 30, 0, 0, 300, 100 };
FIXTURE_VARIANT_ADD(channel, simulcast) { 1, 25, 0.5, 0, 0, 100 };
FIXTURE_VARIANT_ADD(channel, cancelling_echo) { 1, 25, 0.4, 0.55, 0, 80 };
FIXTURE_VARIANT_ADD(channel, weak) { 1, 13, 0, 0, 0, 80 };

FIXTURE_SETUP(channel)
{
	p25_air_init(&self->air, 1U << CMLRADIO_REPORT_P25_TSBK);
	self->scene = (struct scene){ 0 };
}

FIXTURE_TEARDOWN(channel)
{
	scene_free(&self->scene);
}

static double raised_cosine(double t, double roll_off)
{
	/* Just off the samples, where it would divide by zero. */
	t += 0.000001;
	return sin(M_PI * t) / (M_PI * t) * cos(M_PI * roll_off * t) /
	       (1 - pow(2 * roll_off * t, 2));
}

static double complex hiss(uint64_t *seed)
{
	return sqrt(-log((air_random(seed, 1 << 30) + 1.0) / (1 << 30))) *
	       phasor(air_random(seed, 1 << 30) / (double)(1 << 30));
}

/* Uses up the symbols in @air. */
static struct signal discriminate(struct p25_air *air, const FIXTURE_VARIANT(channel) * path)
{
	long count = (long)air->count * PERIOD + 4L * SPAN;
	struct signal audio = { zalloc(count, sizeof(float)), count, AUDIO_RATE_HZ };
	double complex *wave = zalloc(count, sizeof(*wave)), previous = 1;
	double turns = 0, noise = sqrt(PERIOD * pow(10, -path->snr_db / 10));
	uint64_t seed = 48;

	for (size_t k = 0; k < air->count; k++) {
		turns += cml_p25_level(air->dibits[k]) / (8.0 * CML_P25_UNIT);
		for (int i = 0; i < 2 * SPAN; i++)
			wave[k * PERIOD + i] += phasor(turns) *
						raised_cosine((double)(i - SPAN) / PERIOD,
							      path->roll_off);
	}
	for (long n = count - 1; n >= PERIOD; n--)
		wave[n] = (wave[n] + path->echo * phasor(path->echo_turns) * wave[n - PERIOD / 2]) *
			  phasor(path->offset_hz * (double)n / AUDIO_RATE_HZ) + noise * hiss(&seed);

	for (long n = 0; n < count - 16; n++) {
		double complex sum = 0;

		for (int i = 0; i < 16; i++)
			sum += wave[n + i] * lowpass_tap(i - 8, IF_HALF_HZ / AUDIO_RATE_HZ, 8);
		audio.x[n] = (float)(carg(sum * conj(previous)) / M_PI);
		previous = sum;
	}
	free(wave);
	air->count = 0;
	return audio;
}

TEST_F(channel, its_blocks_are_read)
{
	struct p25_air *air = &self->air;
	struct signal audio;

	for (int i = 0; i < FRAMES; i++)
		p25_air_add(air, 0x140, CMLRADIO_P25_TSDU,
			    "3B0001BEE0014C123470 3C00CCDF3CAA55367E51 0000846009006500002A");
	audio = discriminate(air, variant);
	find_c4fm(&audio, &self->scene);
	free(audio.x);

	for (size_t i = 0; i < self->scene.count; i++)
		for (size_t k = 0; k < item_symbols(&self->scene.items[i]); k++)
			air->dibits[air->count++] =
				cml_p25_dibit(item_symbol(&self->scene.items[i], k));
	p25_air_hear(air);
	TH_LOG("%zu of %d blocks", air->reports, 3 * FRAMES);
	EXPECT_LE(variant->percent * 3 * FRAMES / 100, air->reports);
}

TEST_HARNESS_MAIN
