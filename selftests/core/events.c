// SPDX-License-Identifier: GPL-2.0
// lab:
// lab: --armhf
/* The event queues, with the COS line as their source. */

#include <poll.h>

#include "radio-fixture.h"

RADIO_VARIANT(radio, fx828);

static int toggle_carrier(const char *chip, int fd, unsigned int count)
{
	unsigned int i;

	for (i = 1; i <= count; i++)
		if (sim_control(chip, "pin cos %u", i & 1) ||
		    radio_await_state(fd, CMLRADIO_EVENT_CARRIER, SOON_MS) != (i & 1))
			return -1;

	return 0;
}

TEST_F(radio, an_empty_queue_does_not_block_a_nonblocking_reader)
{
	struct pollfd wait = { radio_open(self->chip, O_RDONLY | O_NONBLOCK), POLLIN };
	struct cmlradio_event events[4];

	EXPECT_EQ(0, poll(&wait, 1, 0));
	EXPECT_EQ(-1, read(wait.fd, events, sizeof(events)));
	EXPECT_EQ(EAGAIN, errno);

	ASSERT_EQ(0, toggle_carrier(self->chip, self->fd, 3));
	EXPECT_EQ(1, poll(&wait, 1, 0));
	EXPECT_EQ(2 * sizeof(*events), read(wait.fd, events, 3 * sizeof(*events) - 1));
	EXPECT_EQ(events[0].seqno + 1, events[1].seqno);
	EXPECT_EQ(sizeof(*events), read(wait.fd, events, sizeof(events)));
}

TEST_F(radio, the_carrier_is_debounced_and_stamped_at_its_last_edge)
{
	struct cmlradio_event event;

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_COS_DEBOUNCE, 500 * RADIO_MS));
	ASSERT_EQ(0, sim_play(self->chip, "0.1 0 pin cos 1\n0.11 0 pin cos 0\n"
					  "1 0 pin cos 1\n1.01 0 pin cos 0\n1.02 0 pin cos 1\n"));
	ASSERT_EQ(0, radio_await(self->fd, CMLRADIO_EVENT_CARRIER, &event, SOON_MS));
	EXPECT_EQ(CMLRADIO_EVENT_PRESENT, event.flags);
	EXPECT_TIME(sim_status(self->chip, "scene_start_ns") + 1020 * RADIO_MS,
		    event.timestamp_ns, 50000);
	EXPECT_TIME(event.timestamp_ns + 500 * RADIO_MS, sim_now_ns(), 2 * RADIO_MS);
	EXPECT_EQ(1, radio_stats(self->fd).events);
}

TEST_F(radio, a_new_reader_can_ask_for_the_present_state)
{
	struct cmlradio_event state;
	int late;

	ASSERT_EQ(0, toggle_carrier(self->chip, self->fd, 1));
	late = radio_open(self->chip, O_RDONLY);
	state = radio_snapshot(late, CMLRADIO_EVENT_CARRIER);
	EXPECT_EQ(CMLRADIO_EVENT_PRESENT | CMLRADIO_EVENT_SNAPSHOT, state.flags);
	state = radio_snapshot(late, CMLRADIO_EVENT_THRESHOLD);
	EXPECT_EQ(CMLRADIO_EVENT_UNKNOWN | CMLRADIO_EVENT_SNAPSHOT, state.flags);
	EXPECT_EQ(-ETIMEDOUT, radio_await(self->fd, CMLRADIO_EVENT_CARRIER, NULL, 0));
}

TEST_F(radio, a_mask_filters_one_file_only)
{
	uint64_t mask = 1ULL << CMLRADIO_EVENT_PTT;

	ASSERT_EQ(0, radio_ioctl(self->other, CMLRADIO_SET_EVENT_MASK, &mask));
	ASSERT_EQ(0, toggle_carrier(self->chip, self->fd, 2));
	EXPECT_EQ(-ETIMEDOUT, radio_await(self->other, CMLRADIO_EVENT_CARRIER, NULL, 0));
	ASSERT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(1, radio_await_state(self->other, CMLRADIO_EVENT_PTT, 0));
}

TEST_F(radio, a_stalled_reader_loses_only_its_own_events_and_is_told_how_many)
{
	static struct cmlradio_event events[2 * CMLRADIO_EVENT_QUEUE_LEN];
	const unsigned int extra = 44;

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_COS_DEBOUNCE, 0));
	ASSERT_EQ(0, toggle_carrier(self->chip, self->fd, CMLRADIO_EVENT_QUEUE_LEN + extra));

	ASSERT_EQ((CMLRADIO_EVENT_QUEUE_LEN + 1) * sizeof(*events),
		  read(self->other, events, sizeof(events)));
	EXPECT_EQ(CMLRADIO_EVENT_OVERFLOW, events[0].type);
	EXPECT_EQ(extra, events[0].count);
	EXPECT_EQ(extra + 1, events[1].seqno);
	EXPECT_EQ(extra, radio_stats(self->other).own_events_lost);
	EXPECT_EQ(0, radio_stats(self->fd).own_events_lost);
	EXPECT_EQ(extra, radio_stats(self->fd).events_lost);
}

TEST_F(radio, tracepoints_show_the_bus_and_the_events)
{
	const char *enable = "/sys/kernel/debug/tracing/events/cmlradio/enable";
	bool bus = false, event = false;
	char line[256];
	FILE *trace;

	ASSERT_EQ(0, radio_write_text(enable, "1"));
	EXPECT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, radio_write_text(enable, "0"));

	trace = fopen("/sys/kernel/debug/tracing/trace", "r");
	ASSERT_NE(NULL, trace);
	while (fgets(line, sizeof(line), trace)) {
		bus |= strstr(line, "cmlradio_bus") && strstr(line, "8a");
		event |= !!strstr(line, "cmlradio_event");
	}
	fclose(trace);
	EXPECT_TRUE(bus);
	EXPECT_TRUE(event);
}

TEST_HARNESS_MAIN
