// SPDX-License-Identifier: GPL-2.0
/* The results, as a table or as JSON lines. */

#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

#include "bench.h"

#define TEXT_COLUMNS	100
#define TEXT_INDENT	"   "

static struct json_object *new_real(double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.2f", value);
	return json_object_new_double_s(value, text);
}

static void add_detail(struct run *run, const char *key, struct json_object *value)
{
	if (!run->details)
		run->details = json_object_new_object();
	json_object_object_add(run->details, key, value);
}

void detail(struct run *run, const char *key, int64_t value)
{
	add_detail(run, key, json_object_new_int64(value));
}

void detail_real(struct run *run, const char *key, double value)
{
	add_detail(run, key, new_real(value));
}

void detail_text(struct run *run, const char *key, const char *value)
{
	add_detail(run, key, json_object_new_string(value));
}

void target(struct run *run, bool met, const char *what)
{
	if (!run->missed)
		run->missed = json_object_new_array();
	if (!met)
		json_object_array_add(run->missed, json_object_new_string(what));
}

/*
 * The driver may take @percent of the first baseline's CPU time, on the simulator's
 * own controller. On any controller it may take no more than either baseline.
 */
void target_cpu(struct run *run, unsigned int percent)
{
	int64_t cpu_ns = run->driver.cpu_ns;
	char text[64];

	if (run->spidev.cpu_ns) {
		percent = lab_pi() ? 100 : percent;
		snprintf(text, sizeof(text), "CPU time at most %.2f of spidev's", percent / 100.0);
		target(run, 100 * cpu_ns <= percent * run->spidev.cpu_ns, text);
	}

	/* A program that loses words has not done the work. */
	if (run->spidev2.cpu_ns && run->spidev2.lost <= run->driver.lost)
		target(run, cpu_ns <= run->spidev2.cpu_ns, "CPU time at most spidev2's");
}

static void add_side(struct json_object *line, const char *prefix, const char *name,
		     struct json_object *value)
{
	char key[64];

	snprintf(key, sizeof(key), "%s%s", prefix, name);
	json_object_object_add(line, key, value);
}

/* An overhead that was not measured is null. */
static void add_figures(struct json_object *line, const char *prefix, struct figures *figures,
			bool counts)
{
	struct distribution *times = &figures->overhead;

	if (counts) {
		add_side(line, prefix, "words", json_object_new_int64(figures->words));
		add_side(line, prefix, "lost", json_object_new_int64(figures->lost));
	}
	add_side(line, prefix, "overhead_ns",
		 times->count ? json_object_new_int64(distribution_mean(times)) : NULL);
	if (times->count) {
		add_side(line, prefix, "overhead_p99_ns",
			 json_object_new_int64(distribution_p99(times)));
		add_side(line, prefix, "overhead_max_ns", json_object_new_int64(times->max_ns));
	}
	if (figures->cpu_ns)
		add_side(line, prefix, "cpu_ns", json_object_new_int64(figures->cpu_ns));
	if (figures->bus_bytes)
		add_side(line, prefix, "bus_bytes", new_real(figures->bus_bytes));
}

static struct json_object *add_run(struct json_object *line, struct run *run)
{
	json_object_object_add(line, "load", json_object_new_int(run->loaded ? BUSY_PROCESSES : 0));
	add_figures(line, "", &run->driver, true);
	add_figures(line, "spidev_", &run->spidev, run->of->spidev);
	if (run->of->spidev2)
		add_figures(line, "spidev2_", &run->spidev2, true);
	if (run->details) {
		json_object_object_foreach(run->details, key, value)
			json_object_object_add(line, key, json_object_get(value));
	}
	json_object_object_add(line, "missed", json_object_get(run->missed));
	return line;
}

/* The run under load comes first, where there is one. */
void report_json(FILE *file, struct run *unloaded, struct run *loaded)
{
	struct json_object *line = json_object_new_object();
	const struct bench_case *of = unloaded->of;

	json_object_object_add(line, "case", json_object_new_string(of->name));
	if (of->bus)
		json_object_object_add(line, "bus", json_object_new_string(of->bus));
	json_object_object_add(line, "kernel",
			       json_object_new_string(getenv("CML_LAB_KERNEL") ?: ""));
	if (lab_pi())
		json_object_object_add(line, "pi", json_object_new_int(lab_pi()));
	if (getenv("CML_LAB_STALL"))
		json_object_object_add(line, "stall",
				       json_object_new_string(getenv("CML_LAB_STALL")));
	add_run(line, loaded ?: unloaded);
	if (loaded)
		json_object_object_add(line, "unloaded",
				       add_run(json_object_new_object(), unloaded));

	fprintf(file, "%s\n", json_object_to_json_string_ext(line, JSON_C_TO_STRING_PLAIN));
	fflush(file);
	json_object_put(line);
}

void report_heading(void)
{
	struct utsname system;

	uname(&system);
	printf("\nLinux %s, emulated at one instruction a nanosecond.\n", system.release);
	if (lab_pi())
		printf("The SPI driver is the Raspberry Pi %d's.\n", lab_pi());
	printf("Times are in us. The ratio is the driver's CPU time over that baseline's.\n\n");
	printf("%-12s %4s %-7s %8s %5s %8s %7s %7s %7s %6s %6s\n", "case", "load", "host", "words",
	       "lost", "overhead", "99 %", "worst", "CPU", "bytes", "ratio");
}

static void print_cell(int width, int decimals, double value)
{
	if (value)
		printf(" %*.*f", width, decimals, value);
	else
		printf(" %*s", width, "-");
}

static void print_row(const struct run *run, const char *host, struct figures *figures)
{
	bool baseline = figures != &run->driver && figures->cpu_ns;
	char name[32];

	snprintf(name, sizeof(name), "%s %s", run->of->name, run->of->bus ?: "");
	printf("%-12s %4d %-7s %8lld %5lld", name, run->loaded ? BUSY_PROCESSES : 0, host,
	       (long long)figures->words, (long long)figures->lost);
	print_cell(8, 1, (double)distribution_mean(&figures->overhead) / US);
	print_cell(7, 1, (double)distribution_p99(&figures->overhead) / US);
	print_cell(7, 1, (double)figures->overhead.max_ns / US);
	print_cell(7, 1, (double)figures->cpu_ns / US);
	print_cell(6, 2, figures->bus_bytes);
	print_cell(6, 2, baseline ? (double)run->driver.cpu_ns / figures->cpu_ns : 0);
	putchar('\n');
}

static void print_details(struct json_object *details)
{
	int column = printf(TEXT_INDENT);
	const char *text;

	json_object_object_foreach(details, key, value) {
		text = json_object_get_string(value);
		if (column + strlen(key) + strlen(text) + 2 > TEXT_COLUMNS)
			column = printf("\n" TEXT_INDENT);
		column += printf(" %s=%s", key, text);
	}
	putchar('\n');
}

void report_text(struct run *run)
{
	print_row(run, "driver", &run->driver);
	if (run->spidev.words)
		print_row(run, "spidev", &run->spidev);
	if (run->spidev2.words)
		print_row(run, "spidev2", &run->spidev2);
	if (run->details)
		print_details(run->details);
	for (size_t i = 0; i < json_object_array_length(run->missed); i++)
		printf(TEXT_INDENT " MISSED: %s\n",
		       json_object_get_string(json_object_array_get_idx(run->missed, i)));
}
