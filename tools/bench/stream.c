// SPDX-License-Identifier: GPL-2.0
/* Measures a stream of the CMX880, whichever host serves it. */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "stream.h"

#define CHIP			"cmx880"
#define STATUS_PATH		"/sys/kernel/debug/cml-sim/" CHIP "/status"
#define WARM_UP_WORDS		20
#define QUICK_WORDS		1000
#define SHORT_WORDS		10000
/* An address and two bytes. A host that waits for each interrupt also reads STATUS. */
#define LEAST_BUS_BYTES		3
#define DUPLEX_TARGET_NS	(38 * US)
#define DUPLEX_PHASES		5
/* The crystal may take 600 ms to start. A modem's writer waits for its whole queue. */
#define START_PATIENCE_NS	(1500 * MS)
#define MOVE_PATIENCE_NS	(500 * MS)
#define MODEM_PATIENCE_NS	(10 * SECOND)

int64_t long_run_words = 1000000;

/* For a host that passes on only the words that it got. */
void stream_received(struct stream *stream, uint16_t word)
{
	int16_t ahead = word - stream->due;

	if (stream->counting && ahead > 0)
		stream->skipped += ahead;
	stream->counting = true;
	stream->due = word + 1;
}

/*
 * For a host that passes on a word for each period, and makes up those that it
 * missed. Each word out of place counts. Two in order mean that the stream has
 * slipped, and the slip counts.
 */
void stream_received_in_time(struct stream *stream, uint16_t word)
{
	int16_t ahead = word - stream->due;

	if (!stream->counting) {
		stream->counting = true;
		stream->due = word;
	} else if (!ahead) {
		stream->wrong = 0;
	} else if (stream->wrong && word == (uint16_t)(stream->last + 1)) {
		stream->skipped += MAX(abs(ahead) - stream->wrong, 0);
		stream->wrong = 0;
		stream->due = word;
	} else {
		stream->wrong++;
		stream->skipped++;
	}
	stream->last = word;
	stream->due++;
}

/* The baselines run at a real-time priority, and need no watchdog. */
static void watch(const struct stream *stream, const struct host *host, int64_t patience_ns)
{
	if (host == stream->kind->driver)
		watchdog_feed(stream->kind->voice ? patience_ns : MODEM_PATIENCE_NS);
}

static void move_for(struct stream *stream, const struct host *host, int64_t length_ns,
		     int64_t patience_ns)
{
	int64_t now_ns = sim_now_ns(), end_ns = now_ns + length_ns, feed_ns = 0;

	for (; now_ns < end_ns && !stream->refused && !watchdog_fired(); now_ns = sim_now_ns()) {
		if (now_ns >= feed_ns) {
			watch(stream, host, patience_ns);
			feed_ns = now_ns + patience_ns / 4;
		}
		host->move(stream);
	}
}

/* From the middle of the log, away from the commands that start and stop the stream. */
static double bus_bytes_per_word(void)
{
	int64_t bytes = 0, words = 0, pending = 0;
	const struct sim_transaction *entry;
	struct sim_log log;
	bool begun = false;

	check(sim_log_read(CHIP, &log), "read the bus log");
	for (size_t i = log.count / 10; i < log.count * 9 / 10; i++) {
		entry = &log.entries[i];
		pending += 1 + entry->data_bytes;
		if (entry->address != CMX880_TX_DATA && entry->address != CMX880_RX_DATA)
			continue;

		/* From the end of one word to the end of another. */
		bytes += begun ? pending : 0;
		words += begun;
		pending = 0;
		begun = true;
	}
	sim_log_free(&log);
	return words ? (double)bytes / words : 0;
}

/* The model has 16 buckets an octave. A word is taken to be as slow as its bucket allows. */
static int64_t bucket_top_ns(int64_t floor_ns)
{
	int64_t width_ns = 1;

	while (floor_ns / width_ns >= 32)
		width_ns *= 2;
	return floor_ns + width_ns - 1;
}

/* Adds one direction to @figures. @way is the start of its keys in @status. */
static void add_direction(const char *status, const char *way, int64_t gaps,
			  struct figures *figures)
{
	int64_t max_ns = value_of(status, way, "overhead_max_ns="), missed, top_ns;
	struct distribution *overhead = &figures->overhead;
	int64_t sum_ns = overhead->sum_ns + value_of(status, way, "overhead_sum_ns=");
	char key[32], *end;

	snprintf(key, sizeof(key), "%soverhead_ns.", way);
	for (const char *at = status; (at = strstr(at, key)); at = end) {
		top_ns = bucket_top_ns(strtoll(at + strlen(key), &end, 10));
		distribution_add(overhead, MIN(top_ns, max_ns), strtoll(end + 1, NULL, 10));
	}
	overhead->sum_ns = sum_ns;

	/* A word that the chip saw missed also leaves a gap, so these are not added. */
	missed = value_of(status, way, "missed=");
	figures->lost += MAX(missed, gaps);
	figures->late += value_of(status, way, "late=");
	figures->words += value_of(status, way, "overhead_count=") + missed;
}

static void add_figures(const struct stream *stream, const char *status, struct figures *figures)
{
	if (stream->kind->receives)
		add_direction(status, "\nrx_", stream->skipped, figures);
	if (stream->kind->sends)
		add_direction(status, "\ntx_", value_of(status, "\n", "pattern_errors="), figures);
}

/* Runs a stream that has started. Returns its CPU time for each word period, if @costs. */
static int64_t run_stream(struct stream *stream, const struct host *host, int64_t length_ns,
			  bool costs)
{
	unsigned int words_per_s = stream->kind->words_per_s;
	int64_t start_ns, cpu_ns;

	move_for(stream, host, WARM_UP_WORDS * SECOND / words_per_s, START_PATIENCE_NS);
	if (watchdog_fired())
		return 0;

	check(sim_clear(CHIP), "clear the counters");
	stream->skipped = 0;
	start_ns = sim_now_ns();
	if (costs)
		cpu_count_start();
	move_for(stream, host, length_ns, MOVE_PATIENCE_NS);
	if (!costs)
		return 0;

	cpu_ns = cpu_count_stop();
	return (int64_t)((double)cpu_ns / (sim_now_ns() - start_ns) * SECOND / words_per_s);
}

/* Adds its words, losses and overheads to @figures. */
void stream_measure(const struct stream_kind *kind, const struct host *host, int64_t length_ns,
		    bool costs, struct figures *figures)
{
	struct stream stream = { .kind = kind, .data_fd = -1, .play_fd = -1 };
	char *status = NULL;
	int64_t cpu_ns = 0;

	if (figures->refused || figures->starved)
		return;

	/* Opening the counter takes longer than a word's time. */
	if (costs)
		cpu_count_open();

	check(sim_control(CHIP, "pattern on"), "start the pattern");
	check(sim_clear(CHIP), "clear the counters");
	watch(&stream, host, START_PATIENCE_NS);
	host->start(&stream);
	if (!stream.refused)
		cpu_ns = run_stream(&stream, host, length_ns, costs);

	/*
	 * The chip runs on while a program of ordinary priority closes the stream, and those
	 * words are nobody's. A baseline stops it at once, but would be late if it read this.
	 */
	if (host == kind->driver)
		status = read_text(STATUS_PATH);

	/* The silence that ends a transmission is no gap in the count. */
	if (kind->sends)
		check(sim_control(CHIP, "pattern off"), "stop the pattern");
	watch(&stream, host, START_PATIENCE_NS);
	host->stop(&stream);
	figures->refused = stream.refused;
	figures->starved = watchdog_fired();
	watchdog_stop();

	/* The watchdog has reset the chip behind the driver's back. */
	if (!figures->starved)
		board_check_violations(CHIP);
	if (!status)
		status = read_text(STATUS_PATH);
	if (!stream.refused)
		add_figures(&stream, status, figures);
	free(status);
	if (cpu_ns && !stream.refused && !figures->starved) {
		figures->cpu_ns = cpu_ns;
		figures->bus_bytes = bus_bytes_per_word();
	}
}

void stream_set_crystal(int ppm)
{
	check(sim_control(CHIP, "crystal-ppm %d", ppm), "set the crystal's error");
}

int64_t stream_short_run_ns(const struct run *run)
{
	const struct stream_kind *kind = run->of->data;

	return (run->quick ? QUICK_WORDS : SHORT_WORDS) * SECOND / kind->words_per_s;
}

void stream_judge_losses(struct run *run, bool promised)
{
	const struct figures *figures = &run->driver;

	detail(run, "late", figures->late);
	if (figures->refused)
		detail_text(run, "refused", strerror(figures->refused));
	if (figures->starved)
		detail(run, "starved", 1);
	target(run, !figures->starved, "CPU time is left for programs");
	target(run, !figures->lost || !promised, "none lost");
}

/* Nothing says how far apart the chip's two flags are, and the cost may depend on it. */
static void try_duplex_phases(struct run *run)
{
	int64_t worst_ns = 0, lost = 0;

	for (int i = 0; i < DUPLEX_PHASES && !run->driver.starved; i++) {
		struct figures trial = { };

		check(sim_control(CHIP, "tx-phase %d", i * 125 / DUPLEX_PHASES), "set the phase");
		stream_measure(&voice_duplex, voice_duplex.driver,
			       stream_short_run_ns(run) / DUPLEX_PHASES, true, &trial);
		worst_ns = MAX(worst_ns, trial.cpu_ns);
		lost += trial.lost;
		run->driver.starved = trial.starved;
		free(trial.overhead.bins);
	}
	check(sim_control(CHIP, "tx-phase seed"), "set the phase");

	detail(run, "worst_phase_cpu_ns", worst_ns);
	detail(run, "phases_lost", lost);
	target(run, !run->driver.starved && (!lost || !on_rt_kernel()), "none lost at any phase");
}

static void judge_costs(struct run *run)
{
	const struct stream_kind *kind = run->of->data;

	detail(run, "least_bus_bytes", LEAST_BUS_BYTES);
	target(run, run->driver.bus_bytes <= 2 * LEAST_BUS_BYTES, "at most 6 bus bytes");
	target_cpu(run, kind->cpu_percent);
	if (kind != &voice_duplex || run->driver.refused || run->driver.starved)
		return;

	target(run, run->driver.cpu_ns <= DUPLEX_TARGET_NS || lab_pi(), "CPU time at most 38 us");
	if (!profiling)
		try_duplex_phases(run);
}

void stream_case(struct run *run)
{
	const struct stream_kind *kind = run->of->data;
	bool promised = on_rt_kernel() || !kind->voice;
	int64_t length_ns = stream_short_run_ns(run);

	if (run->loaded && promised && !run->quick)
		length_ns = long_run_words * SECOND /
			    (kind->voice ? &voice_rx : &c4fm_rx)->words_per_s;

	if (run->loaded) {
		for (int sign = -1; sign <= 1; sign += 2) {
			stream_set_crystal(sign * CMX880_CRYSTAL_PPM);
			stream_measure(kind, kind->driver, length_ns / 2, false, &run->driver);
		}
		stream_set_crystal(0);
	} else {
		stream_measure(kind, kind->driver, length_ns, true, &run->driver);
	}

	stream_judge_losses(run, promised);
	target(run, !run->driver.refused || (kind == &voice_duplex && lab_pi() == 5),
	       "not refused");
	if (!run->loaded)
		judge_costs(run);
}
