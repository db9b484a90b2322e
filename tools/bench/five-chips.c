// SPDX-License-Identifier: GPL-2.0
/*
 * All five chips on one bus. Three hear tones, the FX828 also sends them, the
 * FX429A runs both ways, and the CMX880 carries C4FM or voice.
 */

#include <sys/param.h>

#include "stream.h"

#define SENT_NS		(40 * MS + 7 * US)
#define TAIL_MS		200
/* One request to the FX828 holds a little more than this. */
#define ROUND_SECONDS	20
#define SHORT_SECONDS	2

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

/* Adds the CMX880's stream to @cmx880, and all else to @others. */
static void keep_all_busy(const struct stream_kind *kind, unsigned int seconds, bool costs,
			  struct figures *cmx880, struct figures *others)
{
	struct listener listeners[ARRAY_SIZE(hearers)];
	struct duplex duplex;
	unsigned int tones;

	/* A late de-response would outlast a gap, and the chip itself would join two tones. */
	check(sim_control("cmx823", "reading late-deresponse 0"), "choose a reading");
	for (size_t i = 0; i < ARRAY_SIZE(hearers); i++) {
		tones = 1000 * seconds / (2 * hearers[i].tone_ms);
		listener_start(&listeners[i], hearers[i].chip, 2 * tones, 0);
		play_tones(hearers[i].chip, tones, hearers[i].tone_ms);
		others->words += 2 * tones;
	}
	send_tones(listeners[0].fd, seconds);
	duplex_start(&duplex, "fx429a", seconds);

	stream_measure(kind, kind->driver, seconds * SECOND - TAIL_MS * MS, costs, cmx880);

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
	unsigned int seconds = run->quick ? 1 : ROUND_SECONDS;

	keep_all_busy(&c4fm_rx, seconds, false, &run->driver, &beside_c4fm);
	run->driver.words += beside_c4fm.words;
	run->driver.lost += beside_c4fm.lost;
	target(run, !run->driver.lost, "no event or modem word lost");

	/* Only a sample: voice-shared has the long run. */
	keep_all_busy(&voice_rx, run->quick ? 1 : SHORT_SECONDS, false, &voice, &beside_voice);
	detail(run, "voice_words", voice.words);
	detail(run, "voice_lost", voice.lost);
	detail(run, "voice_overhead_max_ns", voice.overhead.max_ns);
	detail(run, "lost_beside_voice", beside_voice.lost);
	run->driver.starved |= voice.starved;
	target(run, !run->driver.starved, "CPU time is left for programs");
	free(voice.overhead.bins);
}

/* In an even number of rounds, with the crystal slow and fast in turn. */
static void capture_for_long(struct run *run, struct figures *others)
{
	int64_t length_ms = long_run_words * 1000 / VOICE_RATE_HZ;
	int64_t rounds = 2 * howmany(length_ms, 2 * (1000 * ROUND_SECONDS - TAIL_MS));
	unsigned int seconds = howmany(length_ms / rounds + TAIL_MS, 1000);

	for (int i = 0; i < rounds && !run->driver.refused && !run->driver.starved; i++) {
		stream_set_crystal(i % 2 ? CMX880_CRYSTAL_PPM : -CMX880_CRYSTAL_PPM);
		keep_all_busy(&voice_rx, seconds, false, &run->driver, others);
	}
	stream_set_crystal(0);
}

void voice_shared_case(struct run *run)
{
	unsigned int seconds = run->quick ? 1 : SHORT_SECONDS;
	struct figures playback = { }, others = { };

	if (run->loaded && on_rt_kernel() && !run->quick)
		capture_for_long(run, &others);
	else
		keep_all_busy(&voice_rx, seconds, !run->loaded, &run->driver, &others);
	stream_judge_losses(run, on_rt_kernel());
	target(run, !run->driver.refused, "not refused");

	if (run->loaded && !run->driver.starved) {
		keep_all_busy(&voice_tx, seconds, false, &playback, &others);
		detail(run, "playback_words", playback.words);
		detail(run, "playback_lost", playback.lost);
		target(run, !playback.starved && !playback.refused &&
		       (!playback.lost || !on_rt_kernel()), "none lost in playback");
		run->driver.starved = playback.starved;
		free(playback.overhead.bins);
	}

	detail(run, "others_words", others.words);
	detail(run, "others_lost", others.lost);
	target(run, !others.lost, "no event or modem word of the others lost");
}
