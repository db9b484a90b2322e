/* SPDX-License-Identifier: GPL-2.0 */
/* The CMX880 model on spidev, powered and programmed. Register words are the datasheet's. */
#ifndef SELFTESTS_CMX880_BENCH_H
#define SELFTESTS_CMX880_BENCH_H

#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#include "bare.h"
#include "lab.h"
#include "sim.h"

#define CHIP		"cmx880"
#define IRQ_LINE	16

enum { RESET = 0x01, INPUT = 0xb0, OUTPUT, THRESHOLDS, INTERVAL, RSSI };
enum { POWER = 0xc0, TX, RX, TX_DATA, RX_DATA = 0xc5, STATUS, SYND, PROGRAM, PEAK };
enum { SELCALL = 0xcb, TONES, DTMF, MASK };
/* Every block but the audio output, which would take the signal from the modulators. */
enum { AWAKE = 0xff60 };

/* Unity gains, unit levels of 2048, two mismatches, and 1124 and 1197 Hz. */
static const uint16_t block_1[] = {
	0xbfff, 0, 0x3fff, 0x3fff, 0, 0, 0x0618, 0x0800, 0x1878, 0x0800, 0x00a8, 0x0420, 0x0461,
};

/* 100 Hz and DCS 023 to send, at 88 mV p-p, and 67 and 100 Hz to hear. */
static const uint16_t block_2[] = {
	0xc333, 0x5763, 0x4813, 0x4288, 0x40da, 0x41f2, 0x490a, 0x42e8, 0x4d9a,
};

#define COMMAND(...)	ASSERT_EQ(0, sim_control(CHIP, __VA_ARGS__))
#define PLAY(...)	ASSERT_EQ(0, sim_playf(CHIP, __VA_ARGS__))
#define VALUE(key)	sim_status(CHIP, key)
#define EXPECT_NEAR(wanted, value, tolerance) \
	EXPECT_TRUE(__builtin_fabs((value) - (wanted)) <= (tolerance)) TH_LOG("it is %f", (value))

static struct bare_bus bus;
static int irq;

static inline int exchange(uint8_t address, unsigned int bytes, uint16_t value)
{
	uint8_t data[] = { address, bytes == 2 ? value >> 8 : value, value };
	struct spi_ioc_transfer xfer = {
		.tx_buf = (uintptr_t)data,
		.rx_buf = (uintptr_t)data,
		.len = 1 + bytes,
	};

	if (ioctl(bus.fd, SPI_IOC_MESSAGE(1), &xfer) < 0)
		abort();
	return bytes == 2 ? data[1] << 8 | data[2] : data[1];
}

static inline void put(uint8_t address, uint16_t value)
{
	exchange(address, address == INTERVAL ? 1 : 2, value);
}

static inline int get(uint8_t address)
{
	return exchange(address, address == RSSI ? 1 : 2, 0);
}

static inline void program(const uint16_t *words, size_t count)
{
	while (count--) {
		put(PROGRAM, *words++);
		sim_sleep_ms(1);
	}
}

static inline void start(void)
{
	exchange(RESET, 0, 0);
	put(POWER, AWAKE);
	sim_sleep_ms(30);
	program(block_1, ARRAY_SIZE(block_1));
	program(block_2, ARRAY_SIZE(block_2));
}

/* Waits for an interrupt and returns STATUS, or 0 if none comes. */
static inline int interrupt(int timeout_ms)
{
	struct pollfd waiting = { .fd = irq, .events = POLLIN };
	struct gpio_v2_line_event event;

	while (bare_line_get(irq))
		if (poll(&waiting, 1, timeout_ms) != 1 || read(irq, &event, sizeof(event)) < 0)
			return 0;
	return get(STATUS);
}

FIXTURE(bench) {
	struct sim_capture capture;
	char *data;
};

FIXTURE_SETUP(bench)
{
	ASSERT_EQ(0, bare_open(&bus, 4));
	irq = bare_line(IRQ_LINE, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING);
	ASSERT_LE(0, irq);
	ASSERT_EQ(0, sim_quiet(CHIP));
	COMMAND("reading all 0");
	start();
}

FIXTURE_TEARDOWN(bench)
{
	EXPECT_EQ(0, sim_violations(CHIP));
	exchange(RESET, 0, 0);
	sim_quiet(CHIP);
	sim_capture_free(&self->capture);
	free(self->data);
	close(irq);
	bare_close(&bus);
}

#endif
