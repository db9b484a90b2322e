// SPDX-License-Identifier: GPL-2.0
/*
 * A stream that takes all of the CPU's time would keep the benchmark from ever ending
 * it. So a thread sleeps on a timer that the main thread keeps putting off. If it
 * expires, that thread raises the main thread above the drivers.
 */

#include <sched.h>
#include <stdatomic.h>
#include <sys/timerfd.h>

#include "bench.h"

#define RESCUE_PRIORITY	99

static atomic_bool fired;
static int timer_fd;

static void *watch(void *arg)
{
	struct sched_param param = { .sched_priority = RESCUE_PRIORITY };
	uint64_t expiries;

	set_realtime(RESCUE_PRIORITY);
	for (;;) {
		check_call(read(timer_fd, &expiries, sizeof(expiries)), "wait for the watchdog");
		atomic_store(&fired, true);
		check_call(sched_setscheduler(getpid(), SCHED_FIFO, &param), "set the priority");
	}
	return NULL;
}

void watchdog_init(void)
{
	timer_fd = check_call(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC), "make a timer");
	thread_start(watch, NULL);
}

void watchdog_feed(int64_t patience_ns)
{
	struct itimerspec expiry = { .it_value = { patience_ns / SECOND, patience_ns % SECOND } };

	check_call(timerfd_settime(timer_fd, 0, &expiry, NULL), "set the watchdog");
}

bool watchdog_fired(void)
{
	return atomic_load(&fired);
}

void watchdog_stop(void)
{
	watchdog_feed(0);
	if (atomic_exchange(&fired, false))
		set_realtime(0);
}
