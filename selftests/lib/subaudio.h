/* SPDX-License-Identifier: GPL-2.0 */
/* Sending and playing CTCSS and DCS. Define CHIP first. */
#ifndef SELFTESTS_SUBAUDIO_H
#define SELFTESTS_SUBAUDIO_H

#include "radio.h"
#include "sim.h"

#define DCS_023		0x763813
#define DCS_BITS	23
#define DCS_BIT_S	(1 / 134.4)

static inline int key_with(int fd, struct cmlradio_subaudio subaudio)
{
	struct cmlradio_key key = { .subaudio = subaudio };

	return radio_ioctl(fd, CMLRADIO_KEY, &key);
}

static inline int key_ctcss(int fd, uint32_t freq_millihz)
{
	return key_with(fd, (struct cmlradio_subaudio) { CMLRADIO_SUBAUDIO_CTCSS, freq_millihz });
}

static inline int key_dcs(int fd, uint32_t code, uint32_t flags)
{
	return key_with(fd, (struct cmlradio_subaudio) { CMLRADIO_SUBAUDIO_DCS,
							 .dcs = { code, flags } });
}

static inline int listen_dcs(int fd, uint32_t code, uint32_t flags)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_DCS, 0);

	decoder.dcs = (struct cmlradio_dcs) { code, flags };
	return radio_ioctl(fd, CMLRADIO_SET_DECODER, &decoder);
}

static inline int stop_listening(int fd, uint32_t type)
{
	struct cmlradio_decoder decoder = { .type = type };

	return radio_ioctl(fd, CMLRADIO_SET_DECODER, &decoder);
}

/* A word as it is on air, over and over. */
static inline const char *dcs_on_air(uint32_t word, unsigned int length, unsigned int repeats)
{
	static char bits[1000];
	unsigned int i;

	for (i = 0; i < repeats * length; i++)
		bits[i] = word >> i % length & 1 ? '1' : '0';
	bits[i] = '\0';
	return bits;
}

/* Plays @repeats words, and then the turn-off tone for @turn_off_s, if that is not 0. */
static inline int play_dcs(uint32_t word, unsigned int length, unsigned int repeats,
			   double turn_off_s)
{
	double end_s = repeats * length * DCS_BIT_S;

	return sim_playf(CHIP, "0 %.6f nrz -12 %s\n%s%.6f %.3f tone 134.4 -15\n", end_s,
			 dcs_on_air(word, length, repeats), turn_off_s ? "" : "# ", end_s,
			 turn_off_s);
}

#endif
