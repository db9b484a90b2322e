// SPDX-License-Identifier: GPL-2.0
/* cmlbench: what "cml-lab bench" runs in the guest. */

#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "stream.h"

#define EXIT_USAGE 2

static const struct bench_case cases[] = {
	{ "voice-rx", NULL, stream_case, stream_spidev, &voice_rx },
	{ "voice-tx", NULL, stream_case, stream_spidev, &voice_tx },
	{ "c4fm-rx", NULL, stream_case, stream_spidev, &c4fm_rx },
	{ "c4fm-tx", NULL, stream_case, stream_spidev, &c4fm_tx },
	{ "ffsk", "gpio", ffsk_case, .data = "fx429a-gpio" },
	{ "ffsk", "spi", ffsk_case, .data = "fx429a" },
	{ "tone-event", NULL, tone_event_case, tone_event_spidev },
	{ "selcall-tx", NULL, selcall_case, selcall_spidev },
	{ "five-chips", NULL, five_chips_case },
	{ "idle", NULL, idle_case, .unloaded_only = true },
	{ "readers", NULL, readers_case, .unloaded_only = true },
	{ "memory", NULL, memory_case, .unloaded_only = true },
};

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

/* Chooses the cases called @name, or all if it is NULL. */
static void add_cases(const char *name, bool quick)
{
	bool found = false;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		if (name && strcmp(name, cases[i].name))
			continue;
		found = true;
		for (int loaded = 0; loaded <= !cases[i].unloaded_only; loaded++)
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
}

static void run_baselines(void)
{
	board_load(false);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		perform(&runs[i][0], cases[i].spidev);
		perform(&runs[i][1], cases[i].spidev);
	}
}

static void run_drivers(bool json)
{
	board_load(true);
	if (!json)
		report_heading();

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (struct run *run = runs[i]; run < runs[i] + 2 && run->of; run++) {
			perform(run, cases[i].driver);
			if (!json)
				report_text(run);
		}
		if (json && runs[i][0].of)
			report_json(&runs[i][0], runs[i][1].of ? &runs[i][1] : NULL);
	}
}

static void plot_streams(const char *path)
{
	struct run *streams[ARRAY_SIZE(cases)];
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (runs[i][1].of && cases[i].driver == stream_case)
			streams[count++] = &runs[i][1];
	plot(path, streams, count);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "quick", no_argument, NULL, 'q' },
		{ "json", no_argument, NULL, 'j' },
		{ "words", required_argument, NULL, 'w' },
		{ "plot", required_argument, NULL, 'p' },
		{ }
	};
	bool quick = false, json = false;
	const char *plot_path = NULL;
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
		else
			return EXIT_USAGE;
	}

	if (optind == argc)
		add_cases(NULL, quick);
	while (optind < argc)
		add_cases(argv[optind++], quick);

	setlinebuf(stdout);
	check_call(mlockall(MCL_CURRENT | MCL_FUTURE), "lock memory");
	run_baselines();
	run_drivers(json);
	if (plot_path)
		plot_streams(plot_path);
	return EXIT_SUCCESS;
}
