// SPDX-License-Identifier: GPL-2.0
/* Kernel memory, from the slab allocator's trace events: what is allocated and not freed. */

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "bench.h"

#define TRACING		"/sys/kernel/tracing/"
#define EVENTS		"kmem:kmalloc kmem:kfree kmem:kmem_cache_alloc kmem:kmem_cache_free\n"
#define MAX_BLOCKS	8192
/* Long enough for what is freed after a grace period. */
#define GRACE_MS	200
#define STACK_BYTES	(16 * 1024)
#define TARGET_BYTES	(64 * 1024)

struct block {
	uint64_t address;
	int64_t bytes;
	bool own;
};

static void control(const char *path, const char *text)
{
	check(radio_write_text(path, "%s", text), "write to sysfs");
}

void memory_watch(void)
{
	static bool enabled;

	if (!enabled) {
		control(TRACING "tracing_on", "0");
		control(TRACING "trace_options", "nocontext-info");
		control(TRACING "trace_options", "nohash-ptr");
		for (char *rest = strdupa(EVENTS), *event; (event = strsep(&rest, " "));)
			control(TRACING "set_event", event);
		enabled = true;
	}

	/* What is cached by the next access to this file is then not counted. */
	sim_sleep_ms(GRACE_MS);
	close(check_call(open(TRACING "trace", O_WRONLY | O_TRUNC), "clear the trace"));
	control(TRACING "tracing_on", "1");
}

/* Whether a line of the trace names a caller in one of the drivers, or a queue of theirs. */
static bool is_own(const char *line)
{
	return strstr(line, "[cmlradio") || strstr(line, "[fx") || strstr(line, "[cmx") ||
	       strstr(line, "kfifo_alloc");
}

/*
 * Returns the bytes that have been allocated since memory_watch(), and are still
 * held. @own_bytes, if given, gets the part that the drivers asked for themselves.
 */
int64_t memory_held(int64_t *own_bytes)
{
	struct block *blocks = allocate(MAX_BLOCKS, sizeof(*blocks));
	char *trace, *line, *rest, *field;
	size_t count = 0, i;
	int64_t bytes = 0, own = 0;
	uint64_t address;

	sim_sleep_ms(GRACE_MS);
	control(TRACING "tracing_on", "0");
	trace = read_text(TRACING "trace");

	for (rest = trace; (line = strsep(&rest, "\n"));) {
		field = strstr(line, " ptr=");
		if (!field)
			continue;

		address = strtoull(field + strlen(" ptr="), NULL, 16);
		for (i = count; i && blocks[i - 1].address != address;)
			i--;
		if (i)
			blocks[i - 1] = blocks[--count];
		if (!strstr(field, "bytes_alloc="))
			continue;
		if (count == MAX_BLOCKS)
			errx(EXIT_FAILURE, "too many allocations to follow");
		blocks[count++] = (struct block) {
			address, value_of(field, "", "bytes_alloc="), is_own(line)
		};
	}

	for (i = 0; i < count; i++) {
		bytes += blocks[i].bytes;
		own += blocks[i].own ? blocks[i].bytes : 0;
	}
	if (own_bytes)
		*own_bytes = own;
	free(blocks);
	free(trace);
	return bytes;
}

/* All that binding a driver costs, with its sysfs files, IIO device, sound card and threads. */
void memory_case(struct run *run)
{
	int64_t bytes, own_bytes, most = 0;
	char key[32], name[32], path[PATH_MAX];
	int threads;

	for (size_t i = 0; i < NUM_CHIPS; i++) {
		snprintf(name, sizeof(name), "spi0.%zu", i);
		snprintf(path, sizeof(path), "/sys/bus/spi/devices/%s/driver/unbind", name);
		control(path, name);
		threads = count_threads(NULL);

		memory_watch();
		control("/sys/bus/spi/drivers_probe", name);
		bytes = memory_held(&own_bytes);
		threads = count_threads(NULL) - threads;
		if (!threads)
			errx(EXIT_FAILURE, "the %s has not come back", chips[i]);

		bytes += threads * STACK_BYTES;
		snprintf(key, sizeof(key), "%s_own_bytes", chips[i]);
		detail(run, key, own_bytes);
		snprintf(key, sizeof(key), "%s_bytes", chips[i]);
		detail(run, key, bytes);
		most = bytes > most ? bytes : most;
	}
	target(run, most < TARGET_BYTES, "under 64 KiB a device, with the kernel's share");
}
