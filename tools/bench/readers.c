// SPDX-License-Identifier: GPL-2.0
/* What it costs to deliver one event to 1, 10 and 100 blocked readers. */

#include <stdio.h>

#include "bench.h"

#define CHIP		"fx828"
#define TONE_MS		29
#define MOST_READERS	100
/* What the rest of the kernel may allocate meanwhile. */
#define NOISE_BYTES	2048

static int64_t cpu_per_event_ns(struct run *run, unsigned int readers)
{
	struct listener *listeners = allocate(readers, sizeof(*listeners));
	unsigned int events = run->quick ? 20 : 200;
	int64_t cpu_ns;
	char key[32];

	for (unsigned int i = 0; i < readers; i++)
		listener_start(&listeners[i], CHIP, events, 0);
	sim_sleep_ms(100);

	play_tones(CHIP, events / 2, TONE_MS);
	cpu_count_start();
	sim_wait(CHIP, TONE_MS);
	cpu_ns = cpu_count_stop() / events;

	run->driver.words += readers * events;
	for (unsigned int i = 0; i < readers; i++)
		run->driver.lost += listener_stop(&listeners[i]);
	free(listeners);

	snprintf(key, sizeof(key), "cpu_ns_%u", readers);
	detail(run, key, cpu_ns);
	return cpu_ns;
}

/* What a file holds, once it has been sent so many snapshots and has read none. */
static int64_t file_bytes(unsigned int snapshots)
{
	const char *path = radio_node(CHIP);
	int64_t bytes;
	int fd;

	memory_watch();
	fd = check_call(open(path, O_RDONLY), "open a device");
	while (snapshots--)
		check(radio_ioctl(fd, CMLRADIO_QUERY_STATE, NULL), "ask for the state");
	bytes = memory_held(NULL);
	close(fd);
	return bytes;
}

void readers_case(struct run *run)
{
	int64_t one_ns = cpu_per_event_ns(run, 1), ten_ns = cpu_per_event_ns(run, 10);
	int64_t most_ns = cpu_per_event_ns(run, MOST_READERS);
	int64_t empty_bytes = file_bytes(0), full_bytes = file_bytes(CMLRADIO_EVENT_QUEUE_LEN);

	detail(run, "cpu_ns_per_reader", (most_ns - one_ns) / (MOST_READERS - 1));
	detail(run, "file_bytes", empty_bytes);
	detail(run, "flooded_file_bytes", full_bytes);
	target(run, !run->driver.lost, "none lost");
	target(run, ten_ns <= 10 * one_ns && most_ns <= 10 * ten_ns,
	       "cost grows no faster than readers");
	target(run, full_bytes <= empty_bytes + NOISE_BYTES, "bounded memory");
}
