// SPDX-License-Identifier: GPL-2.0
/* With nothing armed, and a file open on each chip, nothing may happen. */

#include <glob.h>
#include <string.h>

#include "bench.h"

#define SETTLE_MS	5000
#define IDLE_MS		60000

/* In the order of their chip selects. */
const char *const chips[NUM_CHIPS] = { "fx828", "fx803", "cmx823", "fx429a", "cmx880" };

/* The threads of all devices. If @wakeups is given, it gets how often they have run. */
int count_threads(int64_t *wakeups)
{
	int threads = 0;
	glob_t tasks;
	char *status;

	if (glob("/proc/[0-9]*/status", 0, NULL, &tasks))
		errx(EXIT_FAILURE, "cannot list the processes");

	for (size_t i = 0; i < tasks.gl_pathc; i++) {
		if (!strstr(radio_read_text(tasks.gl_pathv[i]), "cmlradio"))
			continue;

		threads++;
		status = read_text(tasks.gl_pathv[i]);
		if (wakeups)
			*wakeups += value_of(status, "\n", "voluntary_ctxt_switches:");
		free(status);
	}
	globfree(&tasks);
	return threads;
}

static int count_timers(void)
{
	char *list = read_text("/proc/timer_list");
	int timers = 0;

	for (const char *at = list; (at = strstr(at, "cmlradio")); at++)
		timers++;
	free(list);
	return timers;
}

void idle_case(struct run *run)
{
	int64_t interrupts = 0, bytes = 0, before = 0, after = 0;
	int fds[NUM_CHIPS], timers;

	for (size_t i = 0; i < NUM_CHIPS; i++)
		fds[i] = board_open(chips[i], O_RDWR);
	sim_sleep_ms(SETTLE_MS);
	for (size_t i = 0; i < NUM_CHIPS; i++)
		check(sim_clear(chips[i]), "clear the counters");
	if (!count_threads(&before))
		errx(EXIT_FAILURE, "cannot find the drivers' threads");

	sim_sleep_ms(IDLE_MS);
	count_threads(&after);
	timers = count_timers();
	for (size_t i = 0; i < NUM_CHIPS; i++) {
		interrupts += check(sim_status(chips[i], "interrupts"), "read the status");
		bytes += check(sim_status(chips[i], "bus_bytes"), "read the status");
		close(fds[i]);
	}

	detail(run, "seconds", IDLE_MS / 1000);
	detail(run, "interrupts", interrupts);
	detail(run, "timers", timers);
	detail(run, "wakeups", after - before);
	detail(run, "bytes", bytes);
	target(run, !interrupts && !timers && after == before && !bytes, "no activity");
}
