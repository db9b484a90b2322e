// SPDX-License-Identifier: GPL-2.0
/* cmlctl metrics: the kernel's counters, in Prometheus's text format. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/command.h"
#include "common/counters.h"

static const struct opt metrics_options[] = {
	{ "output", "FILE", "replace FILE in one step, so that no reader sees\nhalf of it",
	  .letter = 'o' },
	{}
};

/* The devices to report: all in the list, or only the one that has that name. */
struct selection {
	struct cmlradio_list *list;
	const char *only;
};

/* Prometheus refuses a whole file for one byte that is not UTF-8, which a label may have. */
static void print_label(FILE *out, const char *label)
{
	FILE *stream = checked(fmemopen((void *)label, strlen(label), "r"));
	char *text = cmlradio_read_text(stream, "the label");

	fclose(stream);
	if (!text)
		return;

	sanitize(text);
	for (const char *c = text; *c; c++)
		fprintf(out, *c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
	free(text);
}

static void print_sample(FILE *out, const struct cmlradio_list *list, size_t index,
			 const struct counter *counter, uint64_t value)
{
	char seconds[CMLRADIO_TEXT_SIZE];

	fprintf(out, "cmlradio_%s_total{device=\"%s\",chip=\"%s\",label=\"",
		counter_metric(counter), cmlradio_list_name(list, index),
		cmlradio_list_chip(list, index));
	print_label(out, cmlradio_list_label(list, index));

	if (counter->seconds_metric)
		fprintf(out, "\"} %s\n",
			cmlradio_format_decimal((int64_t)value, 9, 0, seconds, sizeof(seconds)));
	else
		fprintf(out, "\"} %" PRIu64 "\n", value);
}

static int print_counter(FILE *out, const struct selection *devices, const struct counter *counter)
{
	fprintf(out, "# HELP cmlradio_%s_total %s\n", counter_metric(counter), counter->help);
	fprintf(out, "# TYPE cmlradio_%s_total counter\n", counter_metric(counter));

	for (size_t i = 0; i < cmlradio_list_count(devices->list); i++) {
		uint64_t value;

		if (devices->only && strcmp(devices->only, cmlradio_list_name(devices->list, i)))
			continue;

		if (!cmlradio_list_counter(devices->list, i, counter->key, &value))
			print_sample(out, devices->list, i, counter, value);
		else if (errno != ENODEV)
			return fail("%s", cmlradio_last_error());
	}

	return 0;
}

static int print_metrics(FILE *out, const struct selection *devices)
{
	for (const struct counter *counter = counters; counter->key; counter++) {
		int status = print_counter(out, devices, counter);

		if (status)
			return status;
	}

	return 0;
}

static int cannot_write(const char *path)
{
	return fail("cannot write %s: %s", path, strerror(errno));
}

static int write_draft(int fd, const char *path, const struct selection *devices)
{
	FILE *out = checked(fdopen(fd, "w"));
	int status;

	/* The collector runs as another user, and the counters are no secret. */
	(void)fchmod(fd, 0644);
	status = print_metrics(out, devices);
	if (!status && (fflush(out) || ferror(out)))
		status = cannot_write(path);
	if (fclose(out) && !status)
		status = cannot_write(path);

	return status;
}

static int replace_file(const char *path, const struct selection *devices)
{
	struct stat old;
	char *draft;
	int status, fd;

	if (!*path || (!lstat(path, &old) && !S_ISREG(old.st_mode)))
		return bad_input("--output takes a regular file, not '%s'", path);

	/* The collector reads only names that end in .prom, so it passes over the draft. */
	draft = xasprintf("%s.XXXXXX", path);
	fd = mkstemp(draft);
	status = fd < 0 ? cannot_write(path) : write_draft(fd, path, devices);
	if (!status && rename(draft, path))
		status = cannot_write(path);
	if (status && fd >= 0)
		unlink(draft);

	free(draft);
	return status;
}

static int metrics_run(struct cli *cli)
{
	const char *path = opt_value(cli, "output");
	struct selection devices = {};
	struct cmlradio_device *dev;
	int status;

	if (cli->json)
		return bad_input("metrics has no JSON form; 'cmlctl info --json' has the counters");

	if (cli->device) {
		status = device_open(cli, 0, &dev);
		if (status)
			return status;
		devices.only = cmlradio_device_name(dev);
	}

	devices.list = cmlradio_list_new();
	if (!devices.list)
		return library_failed();

	status = path ? replace_file(path, &devices) : print_metrics(stdout, &devices);
	cmlradio_list_free(devices.list);
	return status;
}

const struct command metrics_command = {
	.name = "metrics",
	.summary = "print every device's counters for Prometheus",
	.options = metrics_options,
	.run = metrics_run,
};
