// SPDX-License-Identifier: GPL-2.0
/* Talks to the simulator through debugfs. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "sim.h"

#define SIM_DIRECTORY	"/sys/kernel/debug/cml-sim"
#define NS_PER_MS	1000000LL
#define NS_PER_S	1000000000LL
#define VALUE_BYTES	256
#define READ_BYTES	8192
#define SAMPLE_DIGITS	4

int64_t sim_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

void sim_sleep_until(int64_t time_ns)
{
	struct timespec time = { .tv_sec = time_ns / NS_PER_S, .tv_nsec = time_ns % NS_PER_S };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL) == EINTR)
		;
}

void sim_sleep_ms(unsigned int ms)
{
	sim_sleep_until(sim_now_ns() + ms * NS_PER_MS);
}

static int open_file(const char *chip, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), SIM_DIRECTORY "/%s/%s", chip, name);
	fd = open(path, flags | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static int write_file(const char *chip, const char *name, const char *text)
{
	int fd = open_file(chip, name, O_WRONLY);
	int err;

	if (fd < 0)
		return fd;
	/* The simulator takes all of a write or none. */
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

/* The whole of a file as a string for the caller to free, or NULL and @err. */
static char *read_file(const char *chip, const char *name, int *err)
{
	int fd = open_file(chip, name, O_RDONLY);
	size_t length = 0, size = 0;
	char *text = NULL, *larger;
	ssize_t got = -1;

	*err = fd;
	if (fd < 0)
		return NULL;

	do {
		if (size - length < READ_BYTES / 2) {
			size = 2 * size + READ_BYTES;
			larger = realloc(text, size);
			if (!larger)
				break;
			text = larger;
		}
		got = read(fd, text + length, size - length - 1);
		length += got;
	} while (got > 0);

	*err = got ? -errno : 0;
	close(fd);
	if (got) {
		free(text);
		return NULL;
	}
	text[length] = '\0';
	return text;
}

static int write_formatted(const char *chip, const char *name, const char *format, va_list args)
{
	char *text;
	int err;

	if (vasprintf(&text, format, args) < 0)
		return -ENOMEM;
	err = write_file(chip, name, text);
	free(text);
	return err;
}

int sim_control(const char *chip, const char *format, ...)
{
	va_list args;
	int err;

	va_start(args, format);
	err = write_formatted(chip, "control", format, args);
	va_end(args);
	return err;
}

int sim_hold_up(const char *chip, int64_t from_ns, int64_t length_ns)
{
	int ret;

	sim_sleep_until(from_ns);
	ret = sim_control(chip, "irq never");
	sim_sleep_until(from_ns + length_ns);
	return ret ?: sim_control(chip, "irq ok");
}

int sim_clear(const char *chip)
{
	return write_file(chip, "control", "clear");
}

int sim_quiet(const char *chip)
{
	static const char *const commands[] = {
		"stop", "clear faults", "pin cos 0", "pin logic 0", "volts comp 0", "volts rssi 0",
		"clear",
	};
	size_t i;
	int err = 0;

	for (i = 0; i < sizeof(commands) / sizeof(*commands) && !err; i++)
		err = write_file(chip, "control", commands[i]);
	return err;
}

/* A last line without a newline is parsed on close(), which cannot fail. */
static int check_scene(const char *chip, int err)
{
	const char *why = sim_status_text(chip, "scene_error");

	if (!*why)
		return err;
	printf("# %s: scene refused: %s\n", chip, why);
	return err ?: -EINVAL;
}

int sim_load(const char *chip, const char *scene)
{
	return check_scene(chip, write_file(chip, "scene", scene));
}

static int play_loaded(const char *chip, int err)
{
	err = err ?: write_file(chip, "control", "play");
	return err ? check_scene(chip, err) : 0;
}

int sim_play(const char *chip, const char *scene)
{
	return play_loaded(chip, write_file(chip, "scene", scene));
}

int sim_playf(const char *chip, const char *format, ...)
{
	va_list args;
	int err;

	va_start(args, format);
	err = write_formatted(chip, "scene", format, args);
	va_end(args);
	return play_loaded(chip, err);
}

int sim_wait(const char *chip, unsigned int after_ms)
{
	int64_t end_ns = sim_status(chip, "scene_end_ns");

	if (end_ns < 0)
		return (int)end_ns;
	sim_sleep_until(end_ns + after_ms * NS_PER_MS);
	return 0;
}

/* Finds KEY=VALUE in a file, and copies VALUE to a buffer of VALUE_BYTES. */
static int read_value(const char *chip, const char *name, const char *key, char *value)
{
	size_t length = strlen(key);
	char *text, *line, *rest;
	int err;

	text = read_file(chip, name, &err);
	if (!text)
		return err;

	err = -ENOENT;
	for (rest = text; err && (line = strsep(&rest, "\n"));) {
		if (!strncmp(line, key, length) && line[length] == '=') {
			snprintf(value, VALUE_BYTES, "%s", line + length + 1);
			err = 0;
		}
	}
	free(text);
	return err;
}

static int64_t read_number(const char *chip, const char *name, const char *key)
{
	char value[VALUE_BYTES] = "", *end;
	int err = read_value(chip, name, key, value);
	int64_t number;

	if (err)
		return err;
	number = strtoll(value, &end, 0);
	return end == value || *end ? -EINVAL : number;
}

int64_t sim_status(const char *chip, const char *key)
{
	return read_number(chip, "status", key);
}

const char *sim_status_text(const char *chip, const char *key)
{
	static __thread char value[VALUE_BYTES];

	return read_value(chip, "status", key, value) ? "?" : value;
}

bool sim_status_is(const char *chip, const char *key, const char *value)
{
	char found[VALUE_BYTES] = "";

	return !read_value(chip, "status", key, found) && !strcmp(found, value);
}

int sim_await(const char *chip, const char *key, int64_t value, unsigned int timeout_ms)
{
	int64_t deadline_ns = sim_now_ns() + timeout_ms * NS_PER_MS;
	bool late;

	/* Look once more after the deadline, in case we were kept off the CPU. */
	for (;;) {
		late = sim_now_ns() >= deadline_ns;
		if (sim_status(chip, key) == value)
			return 0;
		if (late)
			return -ETIMEDOUT;
		sim_sleep_ms(1);
	}
}

int64_t sim_violations(const char *chip)
{
	int64_t count = sim_status(chip, "violations");

	if (count > 0)
		printf("# %s: last violation: %s\n", chip, sim_status_text(chip, "last_violation"));
	return count;
}

int sim_register(const char *chip, unsigned int address)
{
	char key[VALUE_BYTES];

	snprintf(key, sizeof(key), "%02x", address);
	return (int)read_number(chip, "registers", key);
}

int sim_slot(const char *chip, unsigned int address, unsigned int index)
{
	char key[VALUE_BYTES];

	snprintf(key, sizeof(key), "%02x.%u", address, index);
	return (int)read_number(chip, "registers", key);
}

/* Room for one element for each line of @text. */
static void *allocate_lines(const char *text, size_t size)
{
	size_t lines = 1;

	for (; (text = strchr(text, '\n')); text++)
		lines++;
	return calloc(lines, size);
}

static const char *next_word(char **line)
{
	return strsep(line, " ") ?: "";
}

static int64_t next_number(char **line, int base)
{
	return strtoll(next_word(line), NULL, base);
}

static void parse_transaction(char *line, struct sim_transaction *entry)
{
	entry->start_ns = next_number(&line, 10);
	entry->end_ns = next_number(&line, 10);
	entry->wire_ns = next_number(&line, 10);
	entry->irq_ns = next_number(&line, 10);
	entry->op = *next_word(&line);
	entry->address = next_number(&line, 16);
	entry->data_bytes = line ? strlen(line) / 2 : 0;
	entry->value = next_number(&line, 16);
}

int sim_log_read(const char *chip, struct sim_log *log)
{
	char *text, *line, *rest;
	int err;

	*log = (struct sim_log) { };
	text = read_file(chip, "log", &err);
	if (!text)
		return err;

	log->entries = allocate_lines(text, sizeof(*log->entries));
	for (rest = text; log->entries && (line = strsep(&rest, "\n")) && *line;)
		parse_transaction(line, &log->entries[log->count++]);
	free(text);
	return log->entries ? 0 : -ENOMEM;
}

void sim_log_free(struct sim_log *log)
{
	free(log->entries);
	*log = (struct sim_log) { };
}

int sim_log_find(const struct sim_log *log, size_t from, char op, unsigned int address)
{
	for (; from < log->count; from++)
		if (log->entries[from].op == op && log->entries[from].address == address)
			return (int)from;
	return -ENOENT;
}

/* A capture gives its times with all nine decimals. */
static int64_t next_seconds_ns(char **line)
{
	char *point;
	int64_t seconds = strtoll(next_word(line), &point, 10);

	return seconds * NS_PER_S + (*point ? strtoll(point + 1, NULL, 10) : 0);
}

static bool is_kind(const struct sim_item *item, const char *kind)
{
	return !strcmp(item->kind, kind);
}

static void parse_item(char *line, int64_t start_ns, struct sim_item *item)
{
	item->start_ns = start_ns + next_seconds_ns(&line);
	item->length_ns = next_seconds_ns(&line);
	item->kind = next_word(&line);
	item->name = "";

	if (is_kind(item, "pin") || is_kind(item, "volts"))
		item->name = next_word(&line);
	if (*item->name || is_kind(item, "ffsk"))
		item->value = (int)next_number(&line, 10);
	if (is_kind(item, "tone"))
		item->hz = strtod(next_word(&line), NULL);
	if (!*item->name && !is_kind(item, "pcm"))
		item->db = strtod(next_word(&line), NULL);
	item->data = next_word(&line);
}

int sim_capture_read(const char *chip, struct sim_capture *capture)
{
	char *line, *rest;
	int err;

	*capture = (struct sim_capture) { };
	capture->text = read_file(chip, "capture", &err);
	if (!capture->text)
		return err;

	capture->items = allocate_lines(capture->text, sizeof(*capture->items));
	if (!capture->items) {
		sim_capture_free(capture);
		return -ENOMEM;
	}

	for (rest = capture->text; (line = strsep(&rest, "\n")) && *line;) {
		if (*line != '#')
			parse_item(line, capture->start_ns, &capture->items[capture->count++]);
		else if (strsep(&line, "="))
			capture->start_ns = next_number(&line, 10);
	}
	return 0;
}

void sim_capture_free(struct sim_capture *capture)
{
	free(capture->items);
	free(capture->text);
	*capture = (struct sim_capture) { };
}

size_t sim_capture_count(const struct sim_capture *capture, const char *kind)
{
	size_t i, count = 0;

	for (i = 0; i < capture->count; i++)
		count += is_kind(&capture->items[i], kind);
	return count;
}

const struct sim_item *sim_capture_item(const struct sim_capture *capture, const char *kind,
					size_t n)
{
	size_t i;

	for (i = 0; i < capture->count; i++)
		if (is_kind(&capture->items[i], kind) && !n--)
			return &capture->items[i];
	return NULL;
}

char *sim_capture_data(const struct sim_capture *capture, const char *kind)
{
	char *data = NULL;
	size_t i, size;
	FILE *stream = open_memstream(&data, &size);

	if (!stream)
		return NULL;
	for (i = 0; i < capture->count; i++)
		if (is_kind(&capture->items[i], kind))
			fputs(capture->items[i].data, stream);
	fclose(stream);
	return data;
}

int sim_capture_samples(const struct sim_capture *capture, int16_t **samples)
{
	char *data = sim_capture_data(capture, "pcm"), digits[SAMPLE_DIGITS + 1] = "";
	size_t i, count = data ? strlen(data) / SAMPLE_DIGITS : 0;

	*samples = data ? calloc(count + 1, sizeof(**samples)) : NULL;
	for (i = 0; *samples && i < count; i++) {
		memcpy(digits, data + i * SAMPLE_DIGITS, SAMPLE_DIGITS);
		(*samples)[i] = (int16_t)strtoul(digits, NULL, 16);
	}
	free(data);
	return *samples ? (int)count : -ENOMEM;
}
