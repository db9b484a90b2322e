// SPDX-License-Identifier: GPL-2.0
// lab: --board bare
/* The faults that the simulator can inject. */

#include "fx828-bench.h"

TEST_F(bench, spi_error_fails_the_chosen_transactions_before_the_chip)
{
	COMMAND("spi-error 2 2");
	SEND(TIMER, 1, 1);
	EXPECT_EQ(-EIO, bare_write(&self->bus, TIMER, 1, 2));
	EXPECT_EQ(-EIO, RECEIVE(FLAGS));
	EXPECT_EQ('E', last_transaction().op);
	EXPECT_EQ(FLAGS, last_transaction().address);
	EXPECT_EQ(1, sim_register(CHIP, TIMER));
	SEND(TIMER, 1, 4);
	EXPECT_EQ(2, VALUE("spi_errors"));
}

TEST_F(bench, endless_spi_errors_last_until_they_are_turned_off)
{
	int round;

	COMMAND("spi-error 1 forever");
	for (round = 0; round < 3; round++)
		EXPECT_EQ(-EIO, RECEIVE(FLAGS));
	COMMAND("spi-error off");
	EXPECT_EQ(0, RECEIVE(FLAGS));
}

TEST_F(bench, an_absent_chip_takes_nothing_and_never_interrupts)
{
	SEND(MASK, 1, 0x20);
	COMMAND("absent 1");
	COMMAND("volts comp 1000");
	SEND(TIMER, 1, 9);
	EXPECT_EQ(0xff, RECEIVE(FLAGS));
	COMMAND("absent 0");
	EXPECT_EQ(0, RECEIVE(FLAGS));
	EXPECT_EQ(0, VALUE("interrupts"));
	COMMAND("absent off");
	EXPECT_EQ(0, sim_register(CHIP, TIMER));
	EXPECT_EQ(0x20, RECEIVE(FLAGS));
}

TEST_F(bench, irqn_can_be_stuck_either_way)
{
	int irqn = bare_line(IRQ_LINE, GPIO_V2_LINE_FLAG_INPUT);

	ASSERT_LE(0, irqn);
	COMMAND("irq low");
	EXPECT_EQ(0, RECEIVE(FLAGS));
	EXPECT_EQ(0, bare_line_get(irqn));

	COMMAND("irq never");
	SEND(MASK, 1, 0x20);
	COMMAND("volts comp 1000");
	EXPECT_EQ(1, bare_line_get(irqn));
	COMMAND("irq ok");
	EXPECT_EQ(0, bare_line_get(irqn));
	close(irqn);
}

TEST_F(bench, a_storm_interrupts_without_cause)
{
	int round;

	COMMAND("irq storm 200");
	for (round = 0; round < 5; round++) {
		ASSERT_EQ(0, sim_await(CHIP, "irq", 1, 100));
		EXPECT_EQ(0, RECEIVE(FLAGS));
	}
	EXPECT_LE(5, VALUE("interrupts"));
	COMMAND("clear faults");
	EXPECT_EQ(-ETIMEDOUT, sim_await(CHIP, "irq", 1, 20));
}

TEST_F(bench, a_brownout_loses_the_settings_and_the_slots)
{
	SEND(CTCSS_TX, 2, 0x09d8);
	SEND(RX_TONE, 2, 0x75cb);
	COMMAND("brownout reset");
	EXPECT_EQ(0, sim_register(CHIP, CTCSS_TX));
	EXPECT_NE(0x5cb, sim_slot(CHIP, RX_TONE, 7));
	EXPECT_EQ(0, VALUE("powered"));

	COMMAND("brownout random");
	EXPECT_LT(0, sim_register(CHIP, CTCSS_TX));
}

TEST_F(bench, bad_commands_are_refused)
{
	static const char *const commands[] = {
		"\n", "dance", "stop now", "play soon", "play -1", "pin cos", "pin cos 2",
		"pin comp 1", "volts cos 1", "volts comp 1.5", "vdd 0", "vdd 9000", "clear all",
		"seed x", "spi-error 0", "spi-error 1 often", "spi-error off 1", "absent 2",
		"irq high", "irq low 5", "irq storm 0", "irq storm 1 2", "brownout", "brownout x",
		"tcsoff -1",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		EXPECT_EQ(-EINVAL, sim_control(CHIP, "%s", commands[i]))
			TH_LOG("'%s' was taken", commands[i]);
	}
	EXPECT_EQ(-EINVAL, sim_control(CHIP, "seed %0200d", 1));
	EXPECT_EQ(3300, VALUE("vdd_mv"));
	EXPECT_EQ(0, RECEIVE(FLAGS));
}

TEST_HARNESS_MAIN
