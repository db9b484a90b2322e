// SPDX-License-Identifier: GPL-2.0
/*
 * The CMX880's first baseline: a real-time process that waits for the falling edge of
 * IRQN, and then moves one word and reads STATUS.
 *
 * The datasheet has STATUS first, but with one cause of interrupts the word may go
 * first. One ioctl can do both, but spidev cannot shorten the 10 us for which the
 * SPI core then keeps chip select high. So all four ways are tried, each
 * above and below the interrupt's own thread, and the quickest is the baseline.
 */

#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "bare.h"
#include "stream.h"

#define IRQ_LINE	16
#define SPEED_HZ	5000000
#define QUEUED_EDGES	16
#define TRIAL_WORDS	50

#define RESET		0x01
#define POWER		0xc0
#define PROGRAMMING	0xc8

static uint8_t status_command[3] = { CMX880_STATUS }, status[3], data_command[3], data[3];
static struct spi_ioc_transfer status_transfer, data_transfer, both_transfers[2];

static const struct way {
	const char *key;
	bool word_first;
	bool one_call;
} ways[] = {
	{ "spidev_status_first_1_call_ns", false, true },
	{ "spidev_status_first_2_calls_ns", false, false },
	{ "spidev_word_first_1_call_ns", true, true },
	{ "spidev_word_first_2_calls_ns", true, false },
}, *way;
static int priority;

void spidev_put(int fd, uint8_t address, uint16_t value)
{
	uint8_t bytes[] = { address, value >> 8, value };

	check_call(write(fd, bytes, address == RESET ? 1 : sizeof(bytes)), "write to spidev");
}

static void power_up(int fd)
{
	/* Unity gains, and the unit levels of C4FM. */
	static const uint16_t block_1[] = {
		0xbfff, 0, 0x3fff, 0x3fff, 0, 0, 0x0618, 0x0800, 0x1878, 0x0800,
	};

	spidev_put(fd, RESET, 0);
	spidev_put(fd, POWER, 0xff60);
	sim_sleep_ms(45);
	/* The very first word may only make the programming flag rise. */
	spidev_put(fd, PROGRAMMING, block_1[0]);
	sim_sleep_ms(1);
	for (size_t i = 0; i < ARRAY_SIZE(block_1); i++) {
		spidev_put(fd, PROGRAMMING, block_1[i]);
		sim_sleep_ms(1);
	}
}

void spidev_open(struct stream *stream)
{
	uint32_t speed_hz = SPEED_HZ;
	struct bare_bus bus;
	int fd;

	check(bare_open(&bus, CMX880_CHIP_SELECT), "open spidev");
	fd = bus.fd;
	check_call(ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &speed_hz), "set the SPI clock");
	power_up(fd);
	stream->data_fd = fd;
	stream->fd = check(bare_line(IRQ_LINE, GPIO_V2_LINE_FLAG_INPUT |
					       GPIO_V2_LINE_FLAG_EDGE_FALLING), "request IRQN");
}

static void start(struct stream *stream)
{
	const struct stream_kind *kind = stream->kind;
	int fd;

	spidev_open(stream);
	fd = stream->data_fd;
	data_command[0] = kind->sends ? CMX880_TX_DATA : CMX880_RX_DATA;
	status_transfer = (struct spi_ioc_transfer) {
		.tx_buf = (uintptr_t)status_command,
		.rx_buf = (uintptr_t)status,
		.len = sizeof(status),
	};
	data_transfer = (struct spi_ioc_transfer) {
		.tx_buf = (uintptr_t)data_command,
		.rx_buf = kind->sends ? 0 : (uintptr_t)data,
		.len = sizeof(data),
	};

	both_transfers[way->word_first] = status_transfer;
	both_transfers[!way->word_first] = data_transfer;
	both_transfers[0].cs_change = 1;

	set_realtime(priority);
	if (kind->sends) {
		spidev_put(fd, CMX880_OUTPUT_PATH, 0x603f);
		spidev_put(fd, CMX880_IRQ_MASK, 0x8000 | CMX880_FLAG_TX_DATA);
		spidev_put(fd, CMX880_TX_DATA, UINT16_MAX);
		spidev_put(fd, CMX880_TX_MODE, kind->voice ? 0x4001 : 0x0041);
	} else {
		spidev_put(fd, CMX880_INPUT_PATH, 0xc800);
		spidev_put(fd, CMX880_IRQ_MASK, 0x8000 | CMX880_FLAG_RX_DATA);
		spidev_put(fd, CMX880_RX_MODE, kind->voice ? 0x0001 : 0x8101);
	}
}

static bool read_status(int fd)
{
	return ioctl(fd, SPI_IOC_MESSAGE(1), &status_transfer) > 0;
}

/* write() is cheaper than an ioctl, where nothing has to come back. */
static bool move_word(int fd, bool sends)
{
	if (sends)
		return write(fd, data_command, sizeof(data_command)) > 0;
	return ioctl(fd, SPI_IOC_MESSAGE(1), &data_transfer) > 0;
}

static void move(struct stream *stream)
{
	struct gpio_v2_line_event edges[QUEUED_EDGES];
	bool sends = stream->kind->sends, done;
	int fd = stream->data_fd;

	data_command[1] = sends ? stream->next >> 8 : 0;
	data_command[2] = sends ? stream->next : 0;
	if (read(stream->fd, edges, sizeof(edges)) < 0)
		err(EXIT_FAILURE, "cannot wait for IRQN");

	if (way->one_call)
		done = ioctl(fd, SPI_IOC_MESSAGE(2), both_transfers) > 0;
	else if (way->word_first)
		done = move_word(fd, sends) && read_status(fd);
	else
		done = read_status(fd) && move_word(fd, sends);
	if (!done)
		err(EXIT_FAILURE, "cannot use spidev");

	if (sends)
		stream->next++;
	else if (status[2] & CMX880_FLAG_RX_DATA)
		stream_received(stream, data[1] << 8 | data[2]);
}

void spidev_stop(struct stream *stream)
{
	spidev_put(stream->data_fd, RESET, 0);
	set_realtime(0);
	close(stream->fd);
	close(stream->data_fd);
}

static const struct host host = { start, move, spidev_stop };

static int64_t try_priority(const struct stream_kind *kind, int tried)
{
	struct figures trial = { };

	priority = tried;
	stream_measure(kind, &host, TRIAL_WORDS * SECOND / kind->words_per_s, false, &trial);
	free(trial.overhead.bins);
	return distribution_mean(&trial.overhead);
}

void stream_spidev(struct run *run)
{
	const struct stream_kind *kind = run->of->data;
	int64_t least_ns = INT64_MAX, above_ns, below_ns;
	const struct way *best_way = ways;
	int best_priority = 0;

	board_give_to_spidev(CMX880_CHIP_SELECT);
	for (way = ways; way < ways + ARRAY_SIZE(ways); way++) {
		above_ns = try_priority(kind, ABOVE_IRQ_PRIORITY);
		below_ns = try_priority(kind, BELOW_IRQ_PRIORITY);
		detail(run, way->key, MIN(above_ns, below_ns));
		if (MIN(above_ns, below_ns) >= least_ns)
			continue;

		least_ns = MIN(above_ns, below_ns);
		best_way = way;
		best_priority = above_ns < below_ns ? ABOVE_IRQ_PRIORITY : BELOW_IRQ_PRIORITY;
	}

	way = best_way;
	priority = best_priority;
	detail(run, "spidev_priority", priority);
	stream_measure(kind, &host, stream_short_run_ns(run), !run->loaded, &run->spidev);
}
