// SPDX-License-Identifier: GPL-2.0
/*
 * A stream that takes all of the CPU's time would keep the benchmark from ever ending
 * it. So a thread sleeps until a deadline that the main thread keeps putting off. If
 * that passes, it stops the chip, raises the main thread above the drivers, and
 * interrupts its system calls.
 *
 * On PREEMPT_RT, only a real-time thread's sleep ends without the help of the timers'
 * thread, which starves too. So neither a timerfd nor ALSA's time-out would do.
 */

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>

#include "bench.h"

#define SIGNAL_EVERY_MS	100

static const struct sched_param rescue = { .sched_priority = 99 };
static _Atomic int64_t deadline_ns;	/* 0 while there is no thread */
static atomic_bool fired;
static pthread_t main_thread, thread;

static void interrupt(int number)
{
}

static void *watch(void *arg)
{
	set_realtime(rescue.sched_priority);
	while (sim_now_ns() < atomic_load(&deadline_ns))
		sim_sleep_until(atomic_load(&deadline_ns));

	atomic_store(&fired, true);
	check(sim_control("cmx880", "brownout reset"), "stop the chip");
	check(-pthread_setschedparam(main_thread, SCHED_FIFO, &rescue), "set the priority");
	for (;;) {
		pthread_kill(main_thread, SIGUSR1);
		sim_sleep_ms(SIGNAL_EVERY_MS);
	}
	return NULL;
}

void watchdog_feed(int64_t patience_ns)
{
	struct sigaction action = { .sa_handler = interrupt };

	if (atomic_exchange(&deadline_ns, sim_now_ns() + patience_ns))
		return;

	check_call(sigaction(SIGUSR1, &action, NULL), "catch a signal");
	main_thread = pthread_self();
	thread = thread_start(watch, NULL);
	check(-pthread_setschedparam(thread, SCHED_FIFO, &rescue), "set the priority");
}

bool watchdog_fired(void)
{
	return atomic_load(&fired);
}

void watchdog_stop(void)
{
	if (!atomic_load(&deadline_ns))
		return;

	pthread_cancel(thread);
	pthread_join(thread, NULL);
	atomic_store(&deadline_ns, 0);
	if (atomic_exchange(&fired, false))
		set_realtime(0);
}
