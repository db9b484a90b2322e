// SPDX-License-Identifier: GPL-2.0
// lab: --board bare
/* Loading and playing scenes, and what the capture and the log keep. */

#include <fcntl.h>

#include "fx828-bench.h"

#define DIRECTORY	"/sys/kernel/debug/cml-sim/" CHIP

static bool refused_for(const char *scene, const char *reason)
{
	return sim_load(CHIP, scene) == -EINVAL &&
	       strstr(sim_status_text(CHIP, "scene_error"), reason) &&
	       sim_control(CHIP, "play") == -EINVAL;
}

TEST_F(bench, every_kind_of_item_is_taken)
{
	PLAY("# a comment\n\n"
	     "0 0 volts rssi -120\n"
	     "0 0 pin logic 1\r\n"
	     "0 0.5 tone 67.125 -20.25 # another\n"
	     "\t0.000000001 1 noise +3\n"
	     "1 1 rumble -30\n"
	     "1 1 nrz -12 0110\n"
	     "1 1 ffsk 2400 0 01\n"
	     "2 1 c4fm 0 60E0\n"
	     "2 1 cqpsk 0 07\n"
	     "3 0.25 pcm 7fff8000");
	EXPECT_EQ(3250 * MS, VALUE("scene_end_ns") - VALUE("scene_start_ns"));
}

TEST_F(bench, a_bad_line_is_refused_with_its_number_and_reason)
{
	static const char *const cases[][2] = {
		{ "0 1\n", "line 1: expected START" },
		{ "# x\n\n0 1 hum 50\n", "line 3: unknown KIND" },
		{ "0 1 tone 100\n", "number of arguments" },
		{ "0 1 tone 100 0 1 2 3 4\n", "number of arguments" },
		{ "-1 1 noise 0\n", "START and LENGTH" },
		{ "0 0.0000000001 noise 0\n", "START and LENGTH" },
		{ "0 99999999999999999999999 noise 0\n", "START and LENGTH" },
		{ "2 1 noise 0\n1 1 noise 0\n", "line 2: START is before" },
		{ "0 1 tone 0 0\n", "HZ must" },
		{ "0 1 tone 100 loud", "DB must" },
		{ "0 1 ffsk 9600 0 01\n", "BAUD must" },
		{ "0 1 nrz 0 012\n", "wrong digit" },
		{ "0 1 pcm 12345\n", "ends within" },
		{ "0 1 pin cos 1\n", "LENGTH must be 0" },
		{ "0 0 pin led 1\n", "the pin must" },
		{ "0 0 volts cos 1\n", "the input must" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_TRUE(refused_for(cases[i][0], cases[i][1]))
			TH_LOG("expected '%s'", cases[i][1]);
	}
	PLAY("0 1 noise 0");
	EXPECT_STREQ("", sim_status_text(CHIP, "scene_error"));
}

TEST_F(bench, a_long_line_and_too_many_overlaps_are_refused)
{
	static const char line[] = "0 1 noise 0\n";
	char scene[5000], *end = scene;
	int i;

	snprintf(scene, sizeof(scene), "0 1 nrz 0 %04000d\n", 0);
	EXPECT_TRUE(refused_for(scene, "too long"));

	for (i = 0; i < 32; i++)
		end = stpcpy(end, line);
	PLAY("%s", scene);
	stpcpy(end, line);
	EXPECT_TRUE(refused_for(scene, "line 33: more than 32"));
}

TEST_F(bench, a_scene_may_come_a_byte_at_a_time)
{
	const char *text = "0 0 pin cos 1\n0.01 0.02 noise 0\n";
	int fd = open(DIRECTORY "/scene", O_WRONLY);

	ASSERT_LE(0, fd);
	for (; *text; text++)
		ASSERT_EQ(1, write(fd, text, 1));
	close(fd);
	EXPECT_EQ(0, VALUE("cos"));
	COMMAND("play");
	EXPECT_EQ(30 * MS, VALUE("scene_end_ns") - VALUE("scene_start_ns"));
	ASSERT_EQ(0, sim_wait(CHIP, 0));
	EXPECT_EQ(0, VALUE("playing"));
	EXPECT_EQ(1, VALUE("cos"));
}

TEST_F(bench, a_scene_starts_at_the_time_given_and_can_be_played_again)
{
	int64_t start_ns;
	int round;

	SEND(MASK, 1, 0x20);
	ASSERT_EQ(0, sim_load(CHIP, "0.001 0 volts comp 900\n0.002 0 volts comp 0\n"));
	for (round = 0; round < 2; round++) {
		start_ns = sim_now_ns() + 300 * MS;
		COMMAND("play %lld", (long long)start_ns);
		ASSERT_EQ(0, sim_wait(CHIP, 0));
		EXPECT_EQ(start_ns + MS, VALUE("irq_ns"));
		EXPECT_EQ(0x30, RECEIVE(FLAGS));
	}
}

TEST_F(bench, loading_leaves_the_playing_scene_alone_and_stop_ends_it)
{
	PLAY("0 0 pin cos 1\n100 0 pin cos 0");
	ASSERT_EQ(0, sim_load(CHIP, "0 0 pin cos 0"));
	EXPECT_EQ(1, VALUE("playing"));
	COMMAND("stop");
	EXPECT_EQ(0, VALUE("playing"));
	EXPECT_EQ(1, VALUE("cos"));
}

TEST_F(bench, a_capture_can_be_played_back_at_the_chip)
{
	char text[1024] = "";
	int fd;

	SEND(AUDIO, 2, 0x003f);
	SEND(SELCALL_TX, 2, 0x03b7);
	SEND(CONTROL, 1, 0x04);
	sim_sleep_ms(30);
	fd = open(DIRECTORY "/capture", O_RDONLY);
	ASSERT_LE(0, fd);
	ASSERT_LT(0, read(fd, text, sizeof(text) - 1));
	close(fd);

	SEND(SETUP, 1, 0x84);
	SEND(RX_TONE, 2, 0x1553);
	SEND(CONTROL, 1, 0x40);
	PLAY("%s", text);
	ASSERT_EQ(0, sim_wait(CHIP, 30));
	EXPECT_EQ(0x08, RECEIVE(FLAGS));
	EXPECT_EQ(1, RECEIVE(STATUS));
}

TEST_F(bench, the_log_has_each_transaction_in_order)
{
	struct sim_log log;

	SEND(RESET, 0, 0);
	SEND(CTCSS_TX, 2, 0x09d8);
	SEND(MASK, 1, 0x20);
	COMMAND("volts comp 900");
	EXPECT_EQ(0x20, RECEIVE(FLAGS));

	ASSERT_EQ(0, sim_log_read(CHIP, &log));
	ASSERT_EQ(4, log.count);
	EXPECT_EQ(0, sim_log_find(&log, 0, 'C', RESET));
	EXPECT_EQ(1, sim_log_find(&log, 0, 'W', CTCSS_TX));
	EXPECT_EQ(3, sim_log_find(&log, 0, 'R', FLAGS));
	EXPECT_EQ(0, log.entries[0].data_bytes);
	EXPECT_EQ(2, log.entries[1].data_bytes);
	EXPECT_EQ(0x09d8, log.entries[1].value);
	EXPECT_EQ(0x20, log.entries[3].value);
	EXPECT_EQ(VALUE("irq_ns"), log.entries[3].irq_ns);
	EXPECT_EQ(8, VALUE("bus_bytes"));
	sim_log_free(&log);
}

TEST_HARNESS_MAIN
