// SPDX-License-Identifier: GPL-2.0
/* Measures a stream of the CMX880, whichever host serves it. */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "stream.h"

#define CHIP			"cmx880"
#define WARM_UP_WORDS		20
#define QUICK_WORDS		1000
#define SHORT_WORDS		10000
#define TARGET_RATIO		0.35
/* STATUS, which alone releases IRQN, and the data: an address and two bytes each. */
#define LEAST_BUS_BYTES		6

int64_t long_run_words = 1000000;

void stream_received(struct stream *stream, uint16_t word)
{
	int16_t ahead = word - stream->next;

	if (stream->counting && ahead > 0)
		stream->skipped += ahead;
	stream->counting = true;
	stream->next = word + 1;
}

static void move_for(struct stream *stream, const struct host *host, int64_t length_ns)
{
	int64_t end_ns = sim_now_ns() + length_ns;

	while (sim_now_ns() < end_ns)
		host->move(stream);
}

/* From the middle of the log, away from the commands that start and stop the stream. */
static double bus_bytes_per_word(const struct stream_kind *kind)
{
	unsigned int address = kind->sends ? CMX880_TX_DATA : CMX880_RX_DATA;
	char op = kind->sends ? 'W' : 'R';
	int64_t bytes = 0, words = 0;
	struct sim_log log;
	int first, last;

	check(sim_log_read(CHIP, &log), "read the bus log");
	first = check(sim_log_find(&log, log.count / 10, op, address), "find a data word");
	last = check(sim_log_find(&log, log.count * 9 / 10, op, address), "find a data word");
	for (int i = first + 1; i <= last; i++) {
		bytes += 1 + log.entries[i].data_bytes;
		words += log.entries[i].address == address;
	}
	sim_log_free(&log);
	return (double)bytes / words;
}

/* The model has 16 buckets an octave. A word is taken to be as slow as its bucket allows. */
static int64_t bucket_top_ns(int64_t floor_ns)
{
	int64_t width_ns = 1;

	while (floor_ns / width_ns >= 32)
		width_ns *= 2;
	return floor_ns + width_ns - 1;
}

static void read_figures(const struct stream *stream, struct figures *figures)
{
	char *status = read_text("/sys/kernel/debug/cml-sim/" CHIP "/status");
	const char *way = stream->kind->sends ? "\ntx_" : "\nrx_";
	struct distribution *overhead = &figures->overhead;
	int64_t max_ns = value_of(status, way, "overhead_max_ns="), missed, gaps, top_ns;
	char key[32], *at;

	snprintf(key, sizeof(key), "%soverhead_ns.", way);
	for (at = status; (at = strstr(at, key));) {
		top_ns = bucket_top_ns(strtoll(at + strlen(key), &at, 10));
		distribution_add(overhead, MIN(top_ns, max_ns), strtoll(at + 1, NULL, 10));
	}
	overhead->sum_ns = value_of(status, way, "overhead_sum_ns=");

	/* A word that the chip saw missed also leaves a gap, so these are not added. */
	missed = value_of(status, way, "missed=");
	gaps = stream->kind->sends ? value_of(status, "\n", "pattern_errors=") : stream->skipped;
	figures->lost = MAX(missed, gaps);
	figures->words = overhead->count + missed;
	free(status);
}

/* The model holds up interrupts while it prints its status, so that is read at the end. */
void stream_measure(const struct stream_kind *kind, const struct host *host, int64_t length_ns,
		    bool costs, struct figures *figures)
{
	struct stream stream = { .kind = kind };
	int64_t start_ns, cpu_ns = 0;

	/* Opening the counter takes longer than a word's time. */
	if (costs) {
		cpu_count_start();
		cpu_count_stop();
	}

	check(sim_control(CHIP, "pattern on"), "start the pattern");
	host->start(&stream);
	move_for(&stream, host, WARM_UP_WORDS * SECOND / kind->words_per_s);

	check(sim_clear(CHIP), "clear the counters");
	stream.skipped = 0;
	start_ns = sim_now_ns();
	if (costs)
		cpu_count_start();
	move_for(&stream, host, length_ns);
	if (costs)
		cpu_ns = cpu_count_stop();
	length_ns = sim_now_ns() - start_ns;

	/* The silence that ends a transmission is no gap in the count. */
	if (kind->sends)
		check(sim_control(CHIP, "pattern off"), "stop the pattern");
	host->stop(&stream);

	read_figures(&stream, figures);
	board_check_violations(CHIP);
	if (!costs)
		return;

	figures->cpu_ns = cpu_ns * SECOND / length_ns / kind->words_per_s;
	figures->bus_bytes = bus_bytes_per_word(kind);
}

int64_t stream_short_run_ns(const struct run *run)
{
	const struct stream_kind *kind = run->of->data;

	return (run->quick ? QUICK_WORDS : SHORT_WORDS) * SECOND / kind->words_per_s;
}

void stream_case(struct run *run)
{
	const struct stream_kind *kind = run->of->data;
	bool promised = on_rt_kernel() || !kind->voice;
	int64_t length_ns = stream_short_run_ns(run);
	double ratio;

	if (run->loaded && promised && !run->quick)
		length_ns = long_run_words * SECOND /
			    (kind->voice ? &voice_rx : &c4fm_rx)->words_per_s;
	stream_measure(kind, kind->driver, length_ns, !run->loaded, &run->driver);

	ratio = (double)distribution_mean(&run->driver.overhead) /
		distribution_mean(&run->spidev.overhead);
	target(run, !run->driver.lost || !promised, "none lost");
	target(run, ratio <= TARGET_RATIO, "overhead at most 0.35 of spidev's");
	if (run->loaded)
		return;

	detail(run, "least_bus_bytes", LEAST_BUS_BYTES);
	target(run, run->driver.bus_bytes <= LEAST_BUS_BYTES, "fewest bus bytes");
}
