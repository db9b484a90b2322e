// SPDX-License-Identifier: GPL-2.0
/*
 * SIGINT, SIGTERM and SIGHUP ask a command to stop. They are counted rather
 * than read from a signalfd, so that they still reach a command that is stuck
 * in a write to a full pipe.
 */
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#include "signals.h"
#include "util.h"

static volatile sig_atomic_t num_stops;
static volatile sig_atomic_t signalled;
static void (*stop_hook)(int count);
static sigset_t caught;

static void on_signal(int signo)
{
	int saved_errno = errno;

	signalled = true;
	if (signo != SIGCHLD) {
		num_stops++;
		if (stop_hook)
			stop_hook(num_stops);
	}
	errno = saved_errno;
}

/* @on_stop, if not NULL, runs in the signal handler. */
void signals_catch(void (*on_stop)(int count))
{
	struct sigaction action = { .sa_handler = on_signal };
	struct sigaction hangup;

	stop_hook = on_stop;
	sigemptyset(&caught);
	sigaddset(&caught, SIGINT);
	sigaddset(&caught, SIGTERM);
	sigaddset(&caught, SIGHUP);
	sigaddset(&caught, SIGCHLD);
	action.sa_mask = caught;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);

	/* Under nohup, a hang-up stays ignored. */
	sigaction(SIGHUP, NULL, &hangup);
	if (hangup.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);

	action.sa_flags = SA_RESTART | SA_NOCLDSTOP;
	sigaction(SIGCHLD, &action, NULL);
	signals_release();
}

/* After signals_catch(): one more signal asks the command to stop. */
void signals_catch_also(int signo)
{
	struct sigaction action = { .sa_handler = on_signal };

	sigaddset(&caught, signo);
	action.sa_mask = caught;
	sigaction(signo, &action, NULL);
}

void signals_hold(void)
{
	sigprocmask(SIG_BLOCK, &caught, NULL);
}

void signals_release(void)
{
	sigprocmask(SIG_UNBLOCK, &caught, NULL);
}

int stop_requests(void)
{
	return num_stops;
}

/* Returns early if a signal has come, or a child has ended, since the last call. */
void wait_until(struct pollfd *fds, nfds_t count, uint64_t deadline_ns)
{
	struct timespec timeout = {};
	uint64_t now_ns = cmlradio_now_ns();
	sigset_t usual;

	sigprocmask(SIG_BLOCK, &caught, &usual);
	if (!signalled && deadline_ns > now_ns) {
		/* An hour fits any time_t, and every caller loops. */
		uint64_t wait_ns = earlier(deadline_ns - now_ns, 3600 * NS_PER_S);

		timeout.tv_sec = (time_t)(wait_ns / NS_PER_S);
		timeout.tv_nsec = (long)(wait_ns % NS_PER_S);
	}
	ppoll(fds, count, !signalled && deadline_ns == CMLRADIO_NEVER ? NULL : &timeout, &usual);
	signalled = false;
	sigprocmask(SIG_SETMASK, &usual, NULL);
}
