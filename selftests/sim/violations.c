// SPDX-License-Identifier: GPL-2.0
// lab: --board bare
/* Each way of breaking the FX828's datasheet is counted once, under its own name. */

#include "fx828-bench.h"

/* How often a kind has been counted, if it is also that of the last violation. */
static int64_t count_of_last(const char *kind)
{
	char text[64];
	int length = snprintf(text, sizeof(text), "%s: ", kind);

	if (strncmp(sim_status_text(CHIP, "last_violation"), text, length) != 0)
		return 0;
	snprintf(text, sizeof(text), "violations_%s", kind);
	return VALUE(text);
}

/* There is just one new violation, and it makes @count of its kind. */
#define CAUGHT(kind, count) ({					\
	self->violations++;					\
	EXPECT_EQ(count, count_of_last(kind));			\
	EXPECT_EQ(self->violations, VALUE("violations"));	\
})

TEST_F(bench, the_least_times_that_the_datasheet_allows_pass)
{
	uint8_t mode = SPI_MODE_3;

	SEND(CTCSS_TX, 2, 0x09d8);
	ASSERT_EQ(0, ioctl(self->bus.fd, SPI_IOC_WR_MODE, &mode));
	EXPECT_EQ(0, RECEIVE(FLAGS));
	EXPECT_EQ(2, VALUE("transactions"));
	EXPECT_STREQ("", sim_status_text(CHIP, "last_violation"));
}

TEST_F(bench, short_chip_select_setup_is_caught)
{
	self->bus.setup_us--;
	SEND(SETUP, 1, 0x80);
	CAUGHT("tcse", 1);
}

TEST_F(bench, short_chip_select_hold_is_caught)
{
	self->bus.hold_us--;
	SEND(SETUP, 1, 0x80);
	CAUGHT("tcsh", 1);
}

TEST_F(bench, short_gap_between_bytes_is_caught)
{
	self->bus.gap_us--;
	SEND(CTCSS_TX, 2, 0x09d8);
	CAUGHT("tnxt", 1);
}

TEST_F(bench, word_delay_does_not_make_a_gap)
{
	uint8_t tx[] = { SETUP, 0x80 };
	struct spi_ioc_transfer transfers[] = {
		{ .delay_usecs = 1 },
		{ .tx_buf = (uintptr_t)tx, .len = sizeof(tx), .speed_hz = 500000,
		  .word_delay_usecs = 10, .delay_usecs = 3 },
	};

	ASSERT_EQ(sizeof(tx), ioctl(self->bus.fd, SPI_IOC_MESSAGE(2), transfers));
	CAUGHT("tnxt", 1);
}

/* spidev waits 10 us at a cs_change, so the chip has to be made to need more. */
TEST_F(bench, short_time_between_transactions_of_a_message_is_caught)
{
	uint8_t reset = RESET;
	struct spi_ioc_transfer twice[] = {
		{ .tx_buf = (uintptr_t)&reset, .len = 1, .speed_hz = 100000, .cs_change = 1 },
		{ .tx_buf = (uintptr_t)&reset, .len = 1, .speed_hz = 100000 },
	};

	COMMAND("tcsoff 10000");
	ASSERT_EQ(2, ioctl(self->bus.fd, SPI_IOC_MESSAGE(2), twice));
	EXPECT_EQ(0, VALUE("violations"));
	COMMAND("tcsoff 10001");
	ASSERT_EQ(2, ioctl(self->bus.fd, SPI_IOC_MESSAGE(2), twice));
	CAUGHT("tcsoff", 1);
}

TEST_F(bench, short_time_between_messages_is_caught)
{
	COMMAND("tcsoff 1000000");
	sim_sleep_ms(1);
	SEND(RESET, 0, 0);
	COMMAND("tcsoff 4000000000");
	SEND(RESET, 0, 0);
	CAUGHT("tcsoff", 1);
}

TEST_F(bench, fast_clock_is_caught)
{
	self->bus = (struct bare_bus) { self->bus.fd, 500000, 10, 10, 10 };
	SEND(SETUP, 1, 0x80);
	self->bus.speed_hz = 502000;
	SEND(SETUP, 1, 0x80);
	CAUGHT("clock", 1);
}

TEST_F(bench, sampling_on_the_falling_edge_is_caught)
{
	uint8_t mode;

	for (mode = SPI_MODE_1; mode != SPI_MODE_3; mode++) {
		ASSERT_EQ(0, ioctl(self->bus.fd, SPI_IOC_WR_MODE, &mode));
		SEND(SETUP, 1, 0x80);
		CAUGHT("spi_mode", mode);
	}
}

TEST_F(bench, wrong_length_is_caught_and_the_write_dropped)
{
	SEND(CTCSS_TX, 1, 0x09);
	CAUGHT("length", 1);
	EXPECT_EQ('X', last_transaction().op);
	SEND(SETUP, 2, 0x8080);
	CAUGHT("length", 2);
	SEND(RESET, 1, 0);
	CAUGHT("length", 3);
	EXPECT_LE(0, bare_read(&self->bus, STATUS, 2));
	CAUGHT("length", 4);
	EXPECT_EQ(0, sim_register(CHIP, CTCSS_TX));
	EXPECT_EQ(0, sim_register(CHIP, SETUP));
}

TEST_F(bench, unknown_address_is_caught)
{
	SEND(0x89, 1, 0);
	CAUGHT("address", 1);
	SEND(0x9c, 1, 0);
	CAUGHT("address", 2);
}

TEST_F(bench, wrong_direction_is_caught)
{
	uint8_t address = SETUP, reply;
	struct spi_ioc_transfer transfers[] = {
		{ .tx_buf = (uintptr_t)&address, .len = 1, .speed_hz = 100000 },
		{ .rx_buf = (uintptr_t)&reply, .len = 1, .speed_hz = 100000 },
	};

	SEND(STATUS, 1, 0x10);
	CAUGHT("direction", 1);
	ASSERT_EQ(2, ioctl(self->bus.fd, SPI_IOC_MESSAGE(2), transfers));
	CAUGHT("direction", 2);
}

TEST_F(bench, each_reserved_bit_is_caught)
{
	static const unsigned int writes[][3] = {
		{ CONTROL, 1, 0x10 }, { CONTROL, 1, 0x08 }, { CONTROL, 1, 0x02 },
		{ MASK, 1, 0x80 }, { MASK, 1, 0x02 },
		{ CTCSS_TX, 2, 0x4000 }, { CTCSS_TX, 2, 0x2000 },
		{ SELCALL_TX, 2, 0x4000 }, { SELCALL_TX, 2, 0x2000 },
		{ AUDIO, 2, 0x8000 }, { AUDIO, 2, 0x4000 }, { AUDIO, 2, 0x80 }, { AUDIO, 2, 0x40 },
		{ RX_TONE, 2, 0xf5cb },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(writes); i++) {
		SEND(writes[i][0], writes[i][1], writes[i][2]);
		CAUGHT("reserved", i + 1);
	}
}

TEST_F(bench, forbidden_modes_are_caught)
{
	SEND(CONTROL, 1, 0x40);
	CAUGHT("mode", 1);
	SEND(SETUP, 1, 0x80);
	SEND(CONTROL, 1, 0xe4);
	SEND(CONTROL, 1, 0xc1);
	CAUGHT("mode", 2);
}

TEST_F(bench, unmuting_before_the_filter_has_settled_is_caught)
{
	SEND(GENERAL, 1, 0x40);
	CAUGHT("order", 1);
	SEND(GENERAL, 1, 0xc0);
	CAUGHT("order", 2);
	SEND(GENERAL, 1, 0x80);
	EXPECT_TRUE(sim_status_is(CHIP, "audio", "muted"));
	sim_sleep_ms(10);
	SEND(GENERAL, 1, 0xc0);
	EXPECT_TRUE(sim_status_is(CHIP, "audio", "passing"));
}

TEST_F(bench, driving_a_line_that_the_chip_drives_is_caught)
{
	int cos = bare_line(COS_LINE, GPIO_V2_LINE_FLAG_OUTPUT);

	ASSERT_LE(0, cos);
	CAUGHT("contention", 1);
	close(cos);
}

TEST_HARNESS_MAIN
