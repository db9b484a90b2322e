// SPDX-License-Identifier: GPL-2.0
// lab: --board bare
// lab: --board bare --pi 4
// lab: --board bare --pi 5
/* A command that comes as one transfer has only its clock to meet the chip's times. */

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#include "bare.h"
#include "lab.h"
#include "sim.h"

FIXTURE(chip) {
	struct bare_bus bus;
};

FIXTURE_VARIANT(chip) {
	const char *name;
	unsigned int chip_select;
	uint8_t status;
	uint32_t nxt_hz;	/* the clock whose cycle is tNXT */
	bool slow;		/* its tNXT is two of its shortest cycles, and so is its tCSH */
};

FIXTURE_VARIANT_ADD(chip, fx828) { "fx828", 0, 0x81, 250000, true };
FIXTURE_VARIANT_ADD(chip, fx803) { "fx803", 1, 0x31, 250000, true };
FIXTURE_VARIANT_ADD(chip, cmx823) { "cmx823", 2, 0x3f, 2000000, false };

FIXTURE_SETUP(chip)
{
	ASSERT_EQ(0, bare_open(&self->bus, variant->chip_select));
	ASSERT_EQ(0, bare_write(&self->bus, 0x01, 0, 0));
	sim_sleep_ms(50);
	ASSERT_EQ(0, sim_quiet(variant->name));
}

FIXTURE_TEARDOWN(chip)
{
	sim_quiet(variant->name);
	bare_close(&self->bus);
}

static int read_at(const struct bare_bus *bus, uint8_t address, uint32_t hz, uint16_t hold_us)
{
	uint8_t bytes[2] = { address };
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)bytes,
		.rx_buf = (uintptr_t)bytes,
		.len = sizeof(bytes),
		.speed_hz = hz,
		.delay_usecs = hold_us,
	};

	return ioctl(bus->fd, SPI_IOC_MESSAGE(1), &transfer);
}

static bool on_pi(const char *number)
{
	return !strcmp(getenv("CML_LAB_PI") ?: "", number);
}

TEST_F(chip, a_cycle_as_long_as_tnxt_passes)
{
	ASSERT_EQ(2, read_at(&self->bus, variant->status, variant->nxt_hz, variant->slow ? 2 : 0));
	EXPECT_EQ(1, sim_status(variant->name, "transactions"));
	EXPECT_EQ(0, sim_violations(variant->name));
}

/* A Pi 4 leaves a cycle idle between bytes. */
TEST_F(chip, a_shorter_cycle_is_caught)
{
	uint32_t hz = variant->nxt_hz * (on_pi("4") ? 2 : 1);

	ASSERT_EQ(2, read_at(&self->bus, variant->status, hz + hz / 20, 4));
	EXPECT_EQ(1, sim_status(variant->name, "violations_tnxt"));
}

TEST_F(chip, half_a_cycle_counts_as_setup_and_as_hold)
{
	if (!on_pi(""))
		SKIP(return, "a Pi's times include the CPU's own");

	ASSERT_EQ(2, read_at(&self->bus, variant->status, variant->nxt_hz, 1));
	EXPECT_EQ(variant->slow, sim_status(variant->name, "violations_tcsh"));
	EXPECT_EQ(0, sim_status(variant->name, "violations_tcse"));
	ASSERT_EQ(2, read_at(&self->bus, variant->status, variant->slow ? 260000 : 5200000, 4));
	EXPECT_EQ(1, sim_status(variant->name, "violations_tcse"));
}

TEST_HARNESS_MAIN
