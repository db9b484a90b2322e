// SPDX-License-Identifier: GPL-2.0
/* cmlbench: what "cml-lab bench" runs in the guest. */

#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "stream.h"

#define EXIT_USAGE 2

static const struct bench_case cases[] = {
	{ "voice-rx", NULL, stream_case, stream_spidev, stream_paced, &voice_rx },
	{ "voice-tx", NULL, stream_case, stream_spidev, stream_paced, &voice_tx },
	{ "voice-duplex", NULL, stream_case, NULL, stream_paced, &voice_duplex },
	{ "voice-shared", NULL, voice_shared_case },
	{ "voice-stall", NULL, voice_stall_case, .unloaded_only = true },
	{ "c4fm-rx", NULL, stream_case, stream_spidev, stream_paced, &c4fm_rx },
	{ "c4fm-tx", NULL, stream_case, stream_spidev, stream_paced, &c4fm_tx },
	{ "ffsk", "gpio", ffsk_case, .data = "fx429a-gpio" },
	{ "ffsk", "spi", ffsk_case, .data = "fx429a" },
	{ "tone-event", NULL, tone_event_case, tone_event_spidev, tone_event_spidev2 },
	{ "selcall-tx", NULL, selcall_case, selcall_spidev, selcall_spidev2 },
	{ "five-chips", NULL, five_chips_case },
	{ "idle", NULL, idle_case, .unloaded_only = true },
	{ "readers", NULL, readers_case, .unloaded_only = true },
	{ "memory", NULL, memory_case, .unloaded_only = true },
};

/* Only the drivers run, and without load. */
bool profiling;

/* Each case that was chosen, without and with load. */
static struct run runs[ARRAY_SIZE(cases)][2];

int64_t check(int64_t result, const char *what)
{
	if (result < 0)
		errx(EXIT_FAILURE, "cannot %s: %s", what, strerror(-result));
	return result;
}

int64_t check_call(int64_t result, const char *what)
{
	return check(result < 0 ? -errno : result, what);
}

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		err(EXIT_FAILURE, "no memory");
	return memory;
}

bool on_rt_kernel(void)
{
	return !access("/sys/kernel/realtime", F_OK);
}

int lab_pi(void)
{
	return (int)strtol(getenv("CML_LAB_PI") ?: "0", NULL, 10);
}

/* Chooses the cases called @name, or all if it is NULL. */
static void add_cases(const char *name, bool quick)
{
	bool found = false;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		if (name && strcmp(name, cases[i].name))
			continue;
		found = true;
		for (int loaded = 0; loaded <= !(cases[i].unloaded_only || profiling); loaded++)
			runs[i][loaded] = (struct run) { &cases[i], quick, loaded };
	}
	if (found)
		return;

	fprintf(stderr, "no case is called '%s'; choose from:", name);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!i || strcmp(cases[i].name, cases[i - 1].name))
			fprintf(stderr, " %s", cases[i].name);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

static void perform(struct run *run, void (*side)(struct run *run))
{
	if (!run->of || !side)
		return;

	if (run->loaded)
		load_start();
	side(run);
	if (run->loaded)
		load_stop();
	/* The watchdog has reset the chip. */
	if (run->driver.starved)
		board_load(true);
}

static void run_baselines(void)
{
	bool ready = false;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		if (!runs[i][0].of || !cases[i].spidev2)
			continue;
		if (!ready)
			board_load(false);
		ready = true;

		for (int loaded = 0; loaded <= 1; loaded++) {
			perform(&runs[i][loaded], cases[i].spidev);
			perform(&runs[i][loaded], cases[i].spidev2);
		}
	}
}

static void run_drivers(bool json, FILE *saved_json)
{
	board_load(true);
	if (!json)
		report_heading();

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct run *loaded = runs[i][1].of ? &runs[i][1] : NULL;

		for (struct run *run = runs[i]; run < runs[i] + 2 && run->of; run++) {
			perform(run, cases[i].driver);
			if (!json)
				report_text(run);
		}
		if (json && runs[i][0].of)
			report_json(stdout, &runs[i][0], loaded);
		if (saved_json && runs[i][0].of)
			report_json(saved_json, &runs[i][0], loaded);
	}
}

static void plot_streams(const char *path)
{
	struct run *streams[ARRAY_SIZE(cases)];
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (runs[i][1].of && cases[i].driver == stream_case && cases[i].spidev)
			streams[count++] = &runs[i][1];
	plot(path, streams, count);
}

static FILE *create(const char *path)
{
	FILE *file = fopen(path, "w");

	if (!file)
		err(EXIT_FAILURE, "cannot write %s", path);
	return file;
}

/* The CPU time that the profile of the first case shares out. */
static void save_cpu_time(const char *path)
{
	size_t i = 0;
	FILE *file;

	while (!runs[i][0].of)
		i++;
	if (!runs[i][0].driver.cpu_ns)
		errx(EXIT_FAILURE, "%s has no CPU time to profile", cases[i].name);

	file = create(path);
	fprintf(file, "%lld\n", (long long)runs[i][0].driver.cpu_ns);
	check_call(fclose(file), "write the CPU time");
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "quick", no_argument, NULL, 'q' },
		{ "json", no_argument, NULL, 'j' },
		{ "words", required_argument, NULL, 'w' },
		{ "plot", required_argument, NULL, 'p' },
		{ "save-json", required_argument, NULL, 's' },
		{ "profile", required_argument, NULL, 'P' },
		{ }
	};
	bool quick = false, json = false;
	const char *plot_path = NULL, *profile_path = NULL;
	FILE *saved_json = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option == 'q')
			quick = true;
		else if (option == 'j')
			json = true;
		else if (option == 'w')
			long_run_words = strtoll(optarg, NULL, 10);
		else if (option == 'p')
			plot_path = optarg;
		else if (option == 's' && !saved_json)
			saved_json = create(optarg);
		else if (option == 'P')
			profile_path = optarg;
		else
			return EXIT_USAGE;
	}

	profiling = profile_path;
	if (optind == argc)
		add_cases(NULL, quick);
	while (optind < argc)
		add_cases(argv[optind++], quick);

	setlinebuf(stdout);
	check_call(mlockall(MCL_CURRENT | MCL_FUTURE), "lock memory");
	if (!profiling)
		run_baselines();
	run_drivers(json, saved_json);
	if (profiling)
		save_cpu_time(profile_path);
	if (plot_path)
		plot_streams(plot_path);
	return EXIT_SUCCESS;
}
