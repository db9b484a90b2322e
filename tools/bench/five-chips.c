// SPDX-License-Identifier: GPL-2.0
/*
 * All five chips on one bus. Three hear tones, the FX828 also sends them, the
 * FX429A runs both ways, and the CMX880 receives C4FM, or else voice.
 */

#include "stream.h"

#define SENT_NS		(40 * MS + 7 * US)
#define TAIL_MS		200

/* The lengths have no common factor, so that the interrupts meet in every order. */
static const struct {
	const char *chip;
	unsigned int tone_ms;
} hearers[] = { { "fx828", 41 }, { "fx803", 101 }, { "cmx823", 127 } };

static void send_tones(int fd, unsigned int seconds)
{
	unsigned int count = seconds * SECOND / SENT_NS;
	struct cmlradio_step *steps = allocate(count, sizeof(*steps));

	for (unsigned int i = 0; i < count; i++)
		steps[i] = (struct cmlradio_step) { SENT_NS, { i % 2 ? 1400000 : 2000000 } };
	check(radio_send(fd, steps, count), "send tones");
	free(steps);
}

/* Measures the CMX880's stream into @cmx880, and counts all else in @others. */
static void keep_all_busy(const struct stream_kind *kind, unsigned int seconds,
			  struct figures *cmx880, struct figures *others)
{
	struct listener listeners[ARRAY_SIZE(hearers)];
	struct duplex duplex;
	unsigned int tones;

	for (size_t i = 0; i < ARRAY_SIZE(hearers); i++) {
		tones = 1000 * seconds / (2 * hearers[i].tone_ms);
		listener_start(&listeners[i], hearers[i].chip, 2 * tones, 0);
		play_tones(hearers[i].chip, tones, hearers[i].tone_ms);
		others->words += 2 * tones;
	}
	send_tones(listeners[0].fd, seconds);
	duplex_start(&duplex, "fx429a", seconds);

	stream_measure(kind, kind->driver, seconds * SECOND - TAIL_MS * MS, false, cmx880);

	duplex_finish(&duplex, others);
	sim_sleep_ms(TAIL_MS);
	for (size_t i = 0; i < ARRAY_SIZE(hearers); i++) {
		others->lost += listener_stop(&listeners[i]);
		board_check_violations(hearers[i].chip);
	}
}

void five_chips_case(struct run *run)
{
	struct figures voice = { }, beside_voice = { }, beside_c4fm = { };
	unsigned int seconds = run->quick ? 1 : 20;

	keep_all_busy(&c4fm_rx, seconds, &run->driver, &beside_c4fm);
	run->driver.words += beside_c4fm.words;
	run->driver.lost += beside_c4fm.lost;
	target(run, !run->driver.lost, "no event or modem word lost");

	keep_all_busy(&voice_rx, seconds, &voice, &beside_voice);
	detail(run, "voice_words", voice.words);
	detail(run, "voice_lost", voice.lost);
	detail(run, "voice_overhead_max_ns", voice.overhead.max_ns);
	detail(run, "lost_beside_voice", beside_voice.lost);
	free(voice.overhead.bins);
}
