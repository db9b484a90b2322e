// SPDX-License-Identifier: GPL-2.0
/*
 * The CMX880's second baseline: a real-time process that sleeps until each word is
 * due, and moves it with one command. IRQN stays low until STATUS is read, so a
 * read of STATUS now and then brings one edge, which gives the phase again.
 *
 * In duplex it wakes once for both words, after the flag that leaves more time.
 * It is tried above and below the interrupt's thread, and with several offsets
 * from the edge. Of the ways that lose least, the one with least CPU time counts.
 */

#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "stream.h"

/* For voice that is 4 ms. The status of Selcall has to be read every 5. */
#define WORDS_PER_EDGE	32
#define QUEUED_EDGES	16
#define TRIAL_WORDS	(5 * WORDS_PER_EDGE)
#define MEASURED_WORDS	(100 * WORDS_PER_EDGE)
#define IRQ_ENABLE	0x8000

static struct way {
	int priority;
	/* An edge's timestamp is late, and so is a wake-up, so this may be negative. */
	int64_t offset_ns;
} way;
static int64_t served_ns;		/* when the latest word was due */

static uint16_t get(int fd, uint8_t address)
{
	uint8_t bytes[3] = { address };
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)bytes,
		.rx_buf = (uintptr_t)bytes,
		.len = sizeof(bytes),
	};

	check_call(ioctl(fd, SPI_IOC_MESSAGE(1), &transfer), "use spidev");
	return bytes[1] << 8 | bytes[2];
}

static int64_t wait_for_edge(const struct stream *stream, int64_t after_ns)
{
	struct gpio_v2_line_event edges[QUEUED_EDGES];
	int64_t edge_ns, size;

	do {
		size = check_call(read(stream->fd, edges, sizeof(edges)), "wait for IRQN");
		edge_ns = edges[size / sizeof(*edges) - 1].timestamp_ns;
	} while (edge_ns <= after_ns);
	return edge_ns;
}

/* Unmasks only @flag, and returns when it was next raised. */
static int64_t follow_flag(const struct stream *stream, uint16_t flag)
{
	int64_t unmasked_ns;

	spidev_put(stream->data_fd, CMX880_IRQ_MASK, IRQ_ENABLE | flag);
	unmasked_ns = sim_now_ns();
	get(stream->data_fd, CMX880_STATUS);
	return wait_for_edge(stream, unmasked_ns);
}

static void start(struct stream *stream)
{
	const struct stream_kind *kind = stream->kind;
	int64_t period_ns = SECOND / kind->words_per_s, tx_ns;
	int fd;

	spidev_open(stream);
	fd = stream->data_fd;
	set_realtime(way.priority);
	if (kind->sends) {
		spidev_put(fd, CMX880_OUTPUT_PATH, 0x603f);
		spidev_put(fd, CMX880_TX_DATA, UINT16_MAX);
	}
	if (kind->receives) {
		spidev_put(fd, CMX880_INPUT_PATH, 0xc800);
		spidev_put(fd, CMX880_RX_MODE,
			   kind->sends ? 0x0011 : kind->voice ? 0x0001 : 0x8101);
	} else {
		spidev_put(fd, CMX880_TX_MODE, kind->voice ? 0x4001 : 0x0041);
	}

	served_ns = follow_flag(stream, kind->sends ? CMX880_FLAG_TX_DATA : CMX880_FLAG_RX_DATA);
	if (kind->sends && kind->receives) {
		tx_ns = served_ns;
		served_ns = follow_flag(stream, CMX880_FLAG_RX_DATA);
		if ((served_ns - tx_ns) % period_ns > period_ns / 2)
			served_ns = follow_flag(stream, CMX880_FLAG_TX_DATA);
	}
	get(fd, CMX880_STATUS);
}

static void move(struct stream *stream)
{
	const struct stream_kind *kind = stream->kind;
	int64_t period_ns = SECOND / kind->words_per_s;
	int64_t edge_ns = wait_for_edge(stream, served_ns + period_ns / 2);
	int64_t drift_ns = WORDS_PER_EDGE * period_ns * CMX880_CRYSTAL_PPM / 1000000;
	int64_t word = 0;

	for (;;) {
		if (kind->receives)
			stream_received(stream, get(stream->data_fd, CMX880_RX_DATA));
		if (kind->sends)
			spidev_put(stream->data_fd, CMX880_TX_DATA, stream->next++);

		/* After a hold-up, the periods that have gone by are left out. */
		word = (sim_now_ns() - edge_ns) / period_ns;
		if (word + 1 >= WORDS_PER_EDGE)
			break;
		sim_sleep_until(edge_ns + (word + 1) * period_ns + drift_ns + way.offset_ns);
	}
	served_ns = edge_ns + word * period_ns;
	get(stream->data_fd, CMX880_STATUS);
}

static const struct host host = { start, move, spidev_stop };

static void choose_way(const struct stream_kind *kind)
{
	static const struct way ways[] = {
		{ ABOVE_IRQ_PRIORITY, 0 }, { ABOVE_IRQ_PRIORITY, -3 * US },
		{ BELOW_IRQ_PRIORITY, 0 }, { BELOW_IRQ_PRIORITY, -3 * US },
	};
	struct figures least = { .lost = INT64_MAX };
	struct way best = ways[0];

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		struct figures trial = { };

		way = ways[i];
		stream_measure(kind, &host, TRIAL_WORDS * SECOND / kind->words_per_s, true, &trial);
		free(trial.overhead.bins);
		if (trial.lost < least.lost ||
		    (trial.lost == least.lost && trial.cpu_ns < least.cpu_ns)) {
			least = trial;
			best = way;
		}
	}
	way = best;
}

/* The run under load follows the one without, and keeps its way. */
void stream_paced(struct run *run)
{
	const struct stream_kind *kind = run->of->data;
	int64_t length_ns = MIN(stream_short_run_ns(run),
				MEASURED_WORDS * SECOND / kind->words_per_s);

	board_give_to_spidev(CMX880_CHIP_SELECT);
	if (!run->loaded)
		choose_way(kind);

	detail(run, "spidev2_priority", way.priority);
	detail(run, "spidev2_offset_ns", way.offset_ns);
	stream_measure(kind, &host, length_ns, !run->loaded, &run->spidev2);
}
