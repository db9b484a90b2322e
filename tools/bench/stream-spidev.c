// SPDX-License-Identifier: GPL-2.0
/*
 * The CMX880's baseline: a real-time process that waits for the falling edge of
 * IRQN, reads STATUS and moves one word, as the driver does.
 *
 * One ioctl can do both, but spidev cannot shorten the 10 us for which the SPI
 * core then keeps chip select high. So two calls are tried too, and the quicker counts.
 */

#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "bare.h"
#include "stream.h"

#define CHIP_SELECT	4
#define IRQ_LINE	16
#define SPEED_HZ	5000000
/* Above the interrupt's own thread, so that it need not wait for that to finish. */
#define PRIORITY	80
#define QUEUED_EDGES	16

#define RESET		0x01
#define INPUT_PATH	0xb0
#define OUTPUT_PATH	0xb1
#define POWER		0xc0
#define TX_MODE		0xc1
#define RX_MODE		0xc2
#define PROGRAMMING	0xc8
#define IRQ_MASK	0xce
#define FLAG_TX_DATA	0x0010
#define FLAG_RX_DATA	0x0008

static uint8_t status_command[3] = { CMX880_STATUS }, status[3], data_command[3], data[3];
static struct spi_ioc_transfer transfers[2];

static void put(int fd, uint8_t address, uint16_t value)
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

	put(fd, RESET, 0);
	put(fd, POWER, 0xff60);
	sim_sleep_ms(30);
	for (size_t i = 0; i < ARRAY_SIZE(block_1); i++) {
		put(fd, PROGRAMMING, block_1[i]);
		sim_sleep_ms(1);
	}
}

static void start(struct stream *stream)
{
	const struct stream_kind *kind = stream->kind;
	uint32_t speed_hz = SPEED_HZ;
	struct bare_bus bus;
	int fd;

	check(bare_open(&bus, CHIP_SELECT), "open spidev");
	fd = bus.fd;
	check_call(ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &speed_hz), "set the SPI clock");
	power_up(fd);
	stream->data_fd = fd;
	stream->fd = check(bare_line(IRQ_LINE, GPIO_V2_LINE_FLAG_INPUT |
					       GPIO_V2_LINE_FLAG_EDGE_FALLING), "request IRQN");

	data_command[0] = kind->sends ? CMX880_TX_DATA : CMX880_RX_DATA;
	transfers[0] = (struct spi_ioc_transfer) {
		.tx_buf = (uintptr_t)status_command,
		.rx_buf = (uintptr_t)status,
		.len = sizeof(status),
	};
	transfers[1] = (struct spi_ioc_transfer) {
		.tx_buf = (uintptr_t)data_command,
		.rx_buf = kind->sends ? 0 : (uintptr_t)data,
		.len = sizeof(data),
	};

	set_realtime(PRIORITY);
	if (kind->sends) {
		put(fd, OUTPUT_PATH, 0x603f);
		put(fd, IRQ_MASK, 0x8000 | FLAG_TX_DATA);
		put(fd, CMX880_TX_DATA, UINT16_MAX);
		put(fd, TX_MODE, kind->voice ? 0x4001 : 0x0041);
	} else {
		put(fd, INPUT_PATH, 0xc800);
		put(fd, IRQ_MASK, 0x8000 | FLAG_RX_DATA);
		put(fd, RX_MODE, kind->voice ? 0x0001 : 0x8101);
	}
}

static void await_edge(struct stream *stream)
{
	struct gpio_v2_line_event edges[QUEUED_EDGES];

	data_command[1] = stream->kind->sends ? stream->next >> 8 : 0;
	data_command[2] = stream->kind->sends ? stream->next : 0;
	if (read(stream->fd, edges, sizeof(edges)) < 0)
		err(EXIT_FAILURE, "cannot wait for IRQN");
}

static void word_moved(struct stream *stream, ssize_t result)
{
	check_call(result, "use spidev");
	if (stream->kind->sends)
		stream->next++;
	else
		stream_received(stream, data[1] << 8 | data[2]);
}

static void move_in_one_call(struct stream *stream)
{
	transfers[0].cs_change = 1;
	await_edge(stream);
	word_moved(stream, ioctl(stream->data_fd, SPI_IOC_MESSAGE(2), transfers));
}

/* write() is cheaper than an ioctl, where nothing has to come back. */
static void move_in_two_calls(struct stream *stream)
{
	int fd = stream->data_fd;

	await_edge(stream);
	if (ioctl(fd, SPI_IOC_MESSAGE(1), &transfers[0]) < 0)
		err(EXIT_FAILURE, "cannot use spidev");

	if (status[2] & FLAG_TX_DATA)
		word_moved(stream, write(fd, data_command, sizeof(data_command)));
	else if (status[2] & FLAG_RX_DATA)
		word_moved(stream, ioctl(fd, SPI_IOC_MESSAGE(1), &transfers[1]));
}

static void stop(struct stream *stream)
{
	put(stream->data_fd, RESET, 0);
	set_realtime(0);
	close(stream->fd);
	close(stream->data_fd);
}

void stream_spidev(struct run *run)
{
	static const struct host one_call = { start, move_in_one_call, stop };
	static const struct host two_calls = { start, move_in_two_calls, stop };
	int64_t length_ns = stream_short_run_ns(run), one_ns, two_ns;
	struct figures one = { }, two = { };

	board_give_to_spidev(CHIP_SELECT);
	stream_measure(run->of->data, &one_call, length_ns, !run->loaded, &one);
	stream_measure(run->of->data, &two_calls, length_ns, !run->loaded, &two);

	one_ns = distribution_mean(&one.overhead);
	two_ns = distribution_mean(&two.overhead);
	detail(run, "spidev_one_call_ns", one_ns);
	detail(run, "spidev_two_calls_ns", two_ns);
	run->spidev = one_ns < two_ns ? one : two;
	free(one_ns < two_ns ? two.overhead.bins : one.overhead.bins);
}
