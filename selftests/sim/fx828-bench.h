/* SPDX-License-Identifier: GPL-2.0 */
/* The FX828 model on the bare board, freshly reset. Register words are the datasheet's. */
#ifndef SELFTESTS_FX828_BENCH_H
#define SELFTESTS_FX828_BENCH_H

#include <errno.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#include "bare.h"
#include "lab.h"
#include "sim.h"

#define CHIP		"fx828"
#define IRQ_LINE	25
#define PTT_LINE	17
#define COS_LINE	27

#define US		1000LL
#define MS		1000000LL

#define RESET		0x01
#define CONTROL		0x80
#define STATUS		0x81
#define SETUP		0x82
#define CTCSS_TX	0x83
#define RX_TONE		0x84
#define DCS_BYTE_3	0x85
#define GENERAL		0x88
#define AUDIO		0x8a
#define TIMER		0x8b
#define SELCALL_TX	0x8d
#define MASK		0x8e
#define FLAGS		0x8f

#define SEND(address, bytes, value)	ASSERT_EQ(0, bare_write(&self->bus, address, bytes, value))
#define RECEIVE(address)		bare_read(&self->bus, address, 1)
#define COMMAND(...)			ASSERT_EQ(0, sim_control(CHIP, __VA_ARGS__))
#define PLAY(...)			ASSERT_EQ(0, sim_playf(CHIP, __VA_ARGS__))
#define VALUE(key)			sim_status(CHIP, key)

FIXTURE(bench) {
	struct bare_bus bus;
	int violations;		/* that the test has asked for */
};

FIXTURE_SETUP(bench)
{
	unsigned int slot;

	ASSERT_EQ(0, bare_open(&self->bus, 0));
	COMMAND("clear faults");
	COMMAND("seed 1");
	COMMAND("vdd 3300");
	ASSERT_EQ(0, sim_quiet(CHIP));
	SEND(RESET, 0, 0);
	for (slot = 1; slot < 15; slot++)
		SEND(RX_TONE, 2, slot << 12);
	ASSERT_EQ(0, sim_violations(CHIP));
	ASSERT_EQ(0, sim_clear(CHIP));
}

FIXTURE_TEARDOWN(bench)
{
	EXPECT_EQ(self->violations, VALUE("violations"))
		TH_LOG("the last was %s", sim_status_text(CHIP, "last_violation"));
	sim_quiet(CHIP);
	bare_close(&self->bus);
}

static inline bool near(double value, double wanted, double tolerance)
{
	if (value >= wanted - tolerance && value <= wanted + tolerance)
		return true;
	printf("# %.3f is not within %.3f of %.3f\n", value, tolerance, wanted);
	return false;
}

/* The latest transaction on the bus, or one whose op is 0. */
static inline struct sim_transaction last_transaction(void)
{
	struct sim_transaction last = { };
	struct sim_log log;

	if (!sim_log_read(CHIP, &log) && log.count)
		last = log.entries[log.count - 1];
	sim_log_free(&log);
	return last;
}

#endif
