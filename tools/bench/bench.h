/* SPDX-License-Identifier: GPL-2.0 */
/* The benchmark, which runs in the lab's guest. See Documentation/internals/performance.rst. */
#ifndef BENCH_H
#define BENCH_H

#include <err.h>
#include <json-c/json.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "radio.h"
#include "sim.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define US			1000LL
#define MS			(1000 * US)
#define SECOND			(1000 * MS)
#define BUSY_PROCESSES		4
/* Interrupt threads run at 50. */
#define ABOVE_IRQ_PRIORITY	80
#define BELOW_IRQ_PRIORITY	40

/* So many words took @ns, or a little less. */
struct bin {
	int64_t ns;
	int64_t count;
};

struct distribution {
	struct bin *bins;		/* in order of time, once it is finished */
	size_t num_bins;
	int64_t count;
	int64_t sum_ns;
	int64_t max_ns;
};

/* What one side, the driver or a baseline, achieved. A cost is 0 where it was not measured. */
struct figures {
	int64_t words;
	int64_t lost;
	int64_t late;			/* word periods that the model saw go unserved */
	int refused;			/* the errno with which the driver refused the stream */
	bool starved;			/* the run was cut short, for want of CPU time */
	struct distribution overhead;
	int64_t cpu_ns;			/* for each word */
	double bus_bytes;		/* for each word */
};

struct bench_case;

/* One case, with or without load. */
struct run {
	const struct bench_case *of;
	bool quick;
	bool loaded;
	struct figures driver;
	struct figures spidev;
	struct figures spidev2;
	struct json_object *details;
	struct json_object *missed;	/* targets, as text */
};

struct bench_case {
	const char *name;
	const char *bus;		/* where two cases have one name */
	void (*driver)(struct run *run);
	void (*spidev)(struct run *run);
	void (*spidev2)(struct run *run);
	const void *data;
	bool unloaded_only;
};

/* main.c */
extern bool profiling;

bool on_rt_kernel(void);
/* The Raspberry Pi whose SPI driver is in use, or 0. */
int lab_pi(void);
/* Ends the benchmark if @result is a negative errno, or -1 with errno set. */
int64_t check(int64_t result, const char *what);
int64_t check_call(int64_t result, const char *what);
void *allocate(size_t count, size_t size);

/* board.c */
void board_load(bool drivers);
int board_open(const char *name, int flags);
void board_give_to_spidev(unsigned int chip_select);
void board_check_violations(const char *chip);

/* load.c */
void load_start(void);
void load_stop(void);
void set_realtime(int priority);
pthread_t thread_start(void *(*function)(void *), void *arg);

/* watchdog.c: rescues the main thread when the drivers leave it no CPU time. */
void watchdog_feed(int64_t patience_ns);
bool watchdog_fired(void);
void watchdog_stop(void);

/* measure.c */
char *read_text(const char *path);
int64_t value_of(const char *text, const char *prefix, const char *key);
void cpu_count_open(void);
void cpu_count_start(void);
int64_t cpu_count_stop(void);
void distribution_add(struct distribution *times, int64_t ns, int64_t count);
int64_t distribution_mean(const struct distribution *times);
int64_t distribution_p99(struct distribution *times);
int64_t wire_since_irq_ns(const struct sim_log *log, size_t index);

/* idle.c */
#define NUM_CHIPS 5
extern const char *const chips[NUM_CHIPS];
int count_threads(int64_t *wakeups);

/* memory.c */
void memory_watch(void);
int64_t memory_held(int64_t *own_bytes);
void memory_case(struct run *run);

/* report.c */
void detail(struct run *run, const char *key, int64_t value);
void detail_real(struct run *run, const char *key, double value);
void detail_text(struct run *run, const char *key, const char *value);
void target(struct run *run, bool met, const char *what);
void target_cpu(struct run *run, unsigned int percent);
void report_heading(void);
void report_text(struct run *run);
void report_json(FILE *file, struct run *unloaded, struct run *loaded);

/* plot.c */
void plot(const char *path, struct run *const *runs, size_t count);

/* listener.c: a thread that is blocked on a device's tone events. */
#define LISTENER_MILLIHZ	1124000

struct heard {
	int64_t stamp_ns;
	int64_t woke_ns;
};

struct listener {
	int fd;
	int priority;
	pthread_t thread;
	struct heard *events;
	size_t count;
	size_t expected;
};

void play_tones(const char *chip, unsigned int count, unsigned int length_ms);
void listener_start(struct listener *listener, const char *chip, size_t expected, int priority);
int64_t listener_stop(struct listener *listener);

/* ffsk.c: full duplex on an FX429A, in the background. */
struct duplex {
	const char *chip;
	unsigned int seconds;
	int fd;
	int frames_fd;
	pthread_t sender;
	pthread_t receiver;
	int64_t received;		/* bytes that were right */
};

void duplex_start(struct duplex *duplex, const char *chip, unsigned int seconds);
void duplex_finish(struct duplex *duplex, struct figures *figures);
void ffsk_case(struct run *run);

/* The other cases. Those of the CMX880 are in stream.h. */
void tone_event_case(struct run *run);
void tone_event_spidev(struct run *run);
void tone_event_spidev2(struct run *run);
void selcall_case(struct run *run);
void selcall_spidev(struct run *run);
void selcall_spidev2(struct run *run);
void five_chips_case(struct run *run);
void voice_shared_case(struct run *run);
void voice_stall_case(struct run *run);
void idle_case(struct run *run);
void readers_case(struct run *run);

#endif
