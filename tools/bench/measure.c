// SPDX-License-Identifier: GPL-2.0
/* Counting CPU time, and summing up what the simulator has measured. */

#include <linux/perf_event.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "bench.h"

/* These hints do nothing, but tools/lab/profile counts from one to the other. */
#ifdef __aarch64__
#define PROFILE_MARK(number)	({ __asm__ volatile("hint #" #number); })
#else
#define PROFILE_MARK(number)	((void)(number))
#endif

static int cpu_counter = -1;

/* The whole of a file, for the caller to free. */
char *read_text(const char *path)
{
	FILE *file = fopen(path, "r");
	char *text = NULL;
	size_t size = 0;

	if (!file || getdelim(&text, &size, '\0', file) < 0)
		err(EXIT_FAILURE, "cannot read %s", path);
	fclose(file);
	return text;
}

/* The number after the first @prefix and @key in @text. */
int64_t value_of(const char *text, const char *prefix, const char *key)
{
	const char *found;
	char wanted[64];

	snprintf(wanted, sizeof(wanted), "%s%s", prefix, key);
	found = strstr(text, wanted);
	if (!found)
		errx(EXIT_FAILURE, "nothing reports %s", wanted);
	return strtoll(found + strlen(wanted), NULL, 0);
}

/* An instruction takes a nanosecond, so the count is the busy time of the whole machine. */
void cpu_count_open(void)
{
	struct perf_event_attr event = {
		.type = PERF_TYPE_HARDWARE,
		.size = sizeof(event),
		.config = PERF_COUNT_HW_INSTRUCTIONS,
		.disabled = 1,
	};

	if (cpu_counter < 0)
		cpu_counter = check_call(syscall(SYS_perf_event_open, &event, -1, 0, -1, 0),
					 "count instructions");
}

void cpu_count_start(void)
{
	cpu_count_open();
	ioctl(cpu_counter, PERF_EVENT_IOC_RESET, 0);
	ioctl(cpu_counter, PERF_EVENT_IOC_ENABLE, 0);
	PROFILE_MARK(120);
}

int64_t cpu_count_stop(void)
{
	int64_t count = 0;

	PROFILE_MARK(121);
	ioctl(cpu_counter, PERF_EVENT_IOC_DISABLE, 0);
	check_call(read(cpu_counter, &count, sizeof(count)), "count instructions");
	return count;
}

void distribution_add(struct distribution *times, int64_t ns, int64_t count)
{
	times->bins = reallocarray(times->bins, times->num_bins + 1, sizeof(*times->bins));
	if (!times->bins)
		err(EXIT_FAILURE, "cannot allocate memory");

	times->bins[times->num_bins++] = (struct bin) { ns, count };
	times->count += count;
	times->sum_ns += ns * count;
	if (ns > times->max_ns)
		times->max_ns = ns;
}

int64_t distribution_mean(const struct distribution *times)
{
	return times->count ? times->sum_ns / times->count : 0;
}

static int compare_bins(const void *left, const void *right)
{
	const struct bin *a = left, *b = right;

	return (a->ns > b->ns) - (a->ns < b->ns);
}

int64_t distribution_p99(struct distribution *times)
{
	int64_t below = 0;

	if (!times->num_bins)
		return 0;

	qsort(times->bins, times->num_bins, sizeof(*times->bins), compare_bins);
	for (size_t i = 0; ; i++) {
		below += times->bins[i].count;
		if (100 * below >= 99 * times->count)
			return times->bins[i].ns;
	}
}

/* The wire time of the transactions from an interrupt until entry @index has ended. */
int64_t wire_since_irq_ns(const struct sim_log *log, size_t index)
{
	const struct sim_transaction *last = &log->entries[index];
	int64_t wire_ns = 0;

	for (index++; index && log->entries[index - 1].end_ns > last->irq_ns; index--)
		if (log->entries[index - 1].start_ns >= last->irq_ns)
			wire_ns += log->entries[index - 1].wire_ns;
	return wire_ns;
}
