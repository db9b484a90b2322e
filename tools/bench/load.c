// SPDX-License-Identifier: GPL-2.0
/* Busy processes, threads and priorities. */

#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "bench.h"

#define LOAD_TURNS		20000
#define LOAD_MAPPING_BYTES	(64 * 1024)
#define THREAD_STACK_BYTES	(128 * 1024)

static pid_t busy[BUSY_PROCESSES];

/*
 * About 5 ms in user space, then page faults and an unmapping in the kernel. In
 * virtual time all instructions take alike, and a no-op is the quickest to emulate.
 */
static void keep_busy(void)
{
	char *pages;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (;;) {
		for (int turn = 0; turn < LOAD_TURNS; turn++)
			__asm__ volatile(".rept 250\nnop\n.endr");

		pages = mmap(NULL, LOAD_MAPPING_BYTES, PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		if (pages == MAP_FAILED)
			err(EXIT_FAILURE, "a busy process has no memory");
		for (int at = 0; at < LOAD_MAPPING_BYTES; at += getpagesize())
			pages[at] = 1;
		munmap(pages, LOAD_MAPPING_BYTES);
	}
}

void load_start(void)
{
	for (int i = 0; i < BUSY_PROCESSES; i++) {
		busy[i] = check_call(fork(), "start a busy process");
		if (!busy[i])
			keep_busy();
	}
	/* fork() has left this process's pages to be copied on the next write. */
	check_call(mlockall(MCL_CURRENT | MCL_FUTURE), "lock memory");
}

void load_stop(void)
{
	int status;

	for (int i = 0; i < BUSY_PROCESSES; i++) {
		kill(busy[i], SIGKILL);
		if (waitpid(busy[i], &status, 0) < 0 || !WIFSIGNALED(status))
			errx(EXIT_FAILURE, "a busy process ended early");
	}
}

/* For the calling thread; 0 is the ordinary scheduler. */
void set_realtime(int priority)
{
	struct sched_param param = { .sched_priority = priority };

	check_call(sched_setscheduler(0, priority ? SCHED_FIFO : SCHED_OTHER, &param),
		   "set the priority");
}

/* Its stack is small, because all memory is locked. */
pthread_t thread_start(void *(*function)(void *), void *arg)
{
	pthread_attr_t attributes;
	pthread_t thread;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
	check(-pthread_create(&thread, &attributes, function, arg), "start a thread");
	pthread_attr_destroy(&attributes);
	return thread;
}
