// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor: the event loop, and where the reports go. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/command.h"
#include "common/signals.h"
#include "decoders.h"
#include "exec.h"
#include "mqtt/mqtt.h"
#include "report.h"

#define DEFAULT_EXEC_TIMEOUT_NS	(60 * NS_PER_S)
#define MAX_DEVICES		32

static const struct opt monitor_options[] = {
	{ "state", NULL, "show the present state first" },
	{ "only", "TYPE,...",
	  "report only events of these types; losses still\ngo to standard error",
	  .list = true },
	{ "num-events", "N", "exit after this many events", .letter = 'n' },
	{ "idle-timeout", "PERIOD", "exit when there is no event for this long" },
	{ "for", "PERIOD", "exit after this long" },
	{ "exec", "CMD",
	  "run a program for each event, with its values in\n"
	  "CMLRADIO_* variables; no shell is used" },
	{ "exec-timeout", "PERIOD",
	  "stop a run after this long (1min); 0 never does" },
	{ "ready-fd", "N", "once listening, write a newline to N and close it" },
	{}
};

/**
 * struct session - one run of the monitor
 * @cli: the command line
 * @names: from --names, or NULL
 * @only: from --only, or NULL
 * @show_tones: from --tones
 * @awaits_p25: --p25 has heard nothing yet, and hears only one polarity
 * @events_left: records still to report; snapshots don't count
 * @duration_ns: from --for
 * @idle_ns: from --idle-timeout
 * @idle_deadline_ns: when that runs out
 * @ready_fd: from --ready-fd, or 0
 * @exec: from --exec, or NULL
 * @mqtt: from --mqtt, or NULL
 * @count: how many devices were opened
 * @monitors: one for each, or NULL once it has ended
 * @show_snapshots: for each: the present state was asked for, or events were lost
 * @damaged_bursts: for each: how many bursts have failed their check
 * @device_status: the first failure of a device
 * @output_status: the first failure of standard output
 */
struct session {
	const struct cli *cli;
	struct cmlradio_names *names;
	const char *only;
	bool show_tones;
	bool awaits_p25;
	uint64_t events_left;
	uint64_t duration_ns;
	uint64_t idle_ns;
	uint64_t idle_deadline_ns;
	uint32_t ready_fd;
	struct exec *exec;
	struct mqtt *mqtt;
	size_t count;
	struct cmlradio_monitor *monitors[MAX_DEVICES];
	bool show_snapshots[MAX_DEVICES];
	unsigned long damaged_bursts[MAX_DEVICES];
	int device_status;
	int output_status;
};

static bool is_over(const struct session *session)
{
	return session->output_status || !session->events_left;
}

static bool is_wanted(const struct session *session, size_t index,
		      const struct cmlradio_report *report)
{
	if (is_over(session) || !report->name)
		return false;
	if (report->flags & CMLRADIO_REPORT_SNAPSHOT && !session->show_snapshots[index])
		return false;
	if (report_is_tone(report) && !session->show_tones)
		return false;

	return !session->only || list_has(session->only, report->name, strlen(report->name));
}

static void show_report(struct session *session, size_t index, const struct cmlradio_report *report)
{
	/* Unless --only asks for its start, a page counts once and runs a program once. */
	bool acts = report->type != CMLRADIO_REPORT_PAGE_START || session->only;
	struct cmlradio_device *dev = cmlradio_monitor_device(session->monitors[index]);
	bool wanted = is_wanted(session, index, report);
	struct record rec;

	if (!wanted && !(report->flags & CMLRADIO_REPORT_LOSS))
		return;

	record_report(&rec, dev, session->names, report);
	record_stamp(&rec, dev, session->count > 1);
	if (!wanted) {
		note("%s", rec.text.str);
		json_object_put(rec.json);
		return;
	}

	if (report->flags & CMLRADIO_REPORT_SNAPSHOT) {
		record_bool(&rec, "snapshot", true);
		text_add(&rec.text, " (state)");
	} else {
		session->events_left -= acts;
		session->idle_deadline_ns = deadline_after(session->idle_ns);
	}

	if (session->exec && acts)
		exec_queue(session->exec, &rec);
	mqtt_publish(session->mqtt, &rec);
	record_print(&rec, session->cli->json);
	session->output_status = output_flush();
}

/* Return: false if the device has failed. */
static bool show_reports(struct session *session, size_t index)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(session->monitors[index]);
	const struct cmlradio_report *report;
	int ret, status;

	while ((ret = cmlradio_monitor_read(session->monitors[index], &report)) > 0) {
		if (report->type == CMLRADIO_REPORT_EVENT &&
		    report->event.type == CMLRADIO_EVENT_OVERFLOW)
			session->show_snapshots[index] = true;
		if (report->type == CMLRADIO_REPORT_BURST_DAMAGED)
			session->damaged_bursts[index]++;
		if (report->type == CMLRADIO_REPORT_EVENT)
			mqtt_follow(session->mqtt, dev, &report->event);
		if (report->type == CMLRADIO_REPORT_P25 ||
		    report->type == CMLRADIO_REPORT_P25_POLARITY)
			session->awaits_p25 = false;
		show_report(session, index, report);
	}
	if (!ret)
		return true;

	status = library_failed();
	if (!session->device_status)
		session->device_status = status;
	return false;
}

/* A call that is in progress is worth printing, even if its device has gone. */
static void end_monitor(struct session *session, size_t index)
{
	struct cmlradio_monitor *mon = session->monitors[index];
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);

	cmlradio_monitor_flush(mon);
	show_reports(session, index);
	if (session->damaged_bursts[index])
		note("damaged bursts, or noise, left out on %s: %lu", cmlradio_device_name(dev),
		     session->damaged_bursts[index]);
	mqtt_remove_device(session->mqtt, dev);
	cmlradio_monitor_free(mon);
	cmlradio_device_close(dev);
	session->monitors[index] = NULL;
}

/* Fills in @fds, and brings @wake_ns forward. Return: how many devices are left. */
static nfds_t serve_devices(struct session *session, struct pollfd *fds, uint64_t *wake_ns)
{
	nfds_t count = 0;

	for (size_t i = 0; i < session->count; i++) {
		struct cmlradio_monitor *mon = session->monitors[i];

		if (!mon)
			continue;
		if (!show_reports(session, i)) {
			end_monitor(session, i);
			continue;
		}
		fds[count++] = (struct pollfd){ cmlradio_monitor_fd(mon), POLLIN };
		*wake_ns = earlier(*wake_ns, cmlradio_monitor_deadline_ns(mon));
	}

	return count;
}

static void watch(struct session *session)
{
	uint64_t end_ns = deadline_after(session->duration_ns);

	session->idle_deadline_ns = deadline_after(session->idle_ns);
	for (;;) {
		/* Both are taken before the read, so that no earlier event is left behind. */
		uint64_t now_ns = cmlradio_now_ns(), wake_ns = CMLRADIO_NEVER;
		bool stop = stop_requests();
		struct pollfd fds[MAX_DEVICES];
		nfds_t count = serve_devices(session, fds, &wake_ns);
		uint64_t stop_ns = earlier(end_ns, session->idle_deadline_ns);

		if (session->exec)
			wake_ns = earlier(wake_ns, exec_service(session->exec));
		if (stop || !count || now_ns >= stop_ns || is_over(session))
			return;
		wait_until(fds, count, earlier(wake_ns, stop_ns));
	}
}

static int check_only(const char *word)
{
	struct text types = {};

	if (!word)
		return 0;

	for (size_t i = 0; cmlradio_report_name(i); i++)
		text_item(&types, " ", "%s", cmlradio_report_name(i));
	do {
		size_t len = strcspn(word, ",");

		if (!list_has(types.str, word, len))
			return bad_input("--only: there is no type '%.*s'; the types are %s",
					 (int)len, word, types.str);
		word += len;
	} while (*word++);

	return 0;
}

static int parse_ready_fd(const struct cli *cli, uint32_t *fd)
{
	int flags, status = opt_number(cli, "ready-fd", STDERR_FILENO + 1, INT_MAX, fd);

	if (status || !*fd)
		return status;

	flags = fcntl((int)*fd, F_GETFL);
	if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
		return bad_input("--ready-fd: descriptor %u is not open for writing", *fd);

	return 0;
}

static int parse_exec(const struct cli *cli, struct exec **exec)
{
	uint64_t timeout_ns = DEFAULT_EXEC_TIMEOUT_NS;
	const char *command = opt_value(cli, "exec");
	int status;

	if (!command && opt_value(cli, "exec-timeout"))
		return bad_input("--exec-timeout needs --exec");
	if (!command)
		return 0;

	status = opt_period(cli, "exec-timeout", &timeout_ns);
	if (status)
		return status;

	return exec_new(command, timeout_ns, cli->json, exec);
}

static int parse_options(const struct cli *cli, struct session *session)
{
	uint32_t num_events = 0;
	int status;

	status = opt_number(cli, "num-events", 1, INT32_MAX, &num_events);
	if (status)
		return status;
	if (num_events)
		session->events_left = num_events;

	status = opt_period(cli, "for", &session->duration_ns);
	if (status)
		return status;
	status = opt_period(cli, "idle-timeout", &session->idle_ns);
	if (status)
		return status;
	status = check_only(session->only);
	if (status)
		return status;
	status = parse_ready_fd(cli, &session->ready_fd);
	if (status)
		return status;
	status = mqtt_new(cli, &session->mqtt);
	if (status)
		return status;

	return parse_exec(cli, &session->exec);
}

static bool is_watched(const struct session *session, struct cmlradio_device *dev)
{
	for (size_t i = 0; i < session->count; i++)
		if (!strcmp(cmlradio_device_name(cmlradio_monitor_device(session->monitors[i])),
			    cmlradio_device_name(dev)))
			return true;

	return false;
}

static int add_device(struct session *session, const char *name)
{
	struct cmlradio_monitor *mon;
	struct cmlradio_device *dev;
	int status;

	if (session->count == MAX_DEVICES)
		return bad_input("a monitor watches at most %d devices", MAX_DEVICES);

	status = device_open_named(name, decoders_open_flags(session->cli), &dev);
	if (status)
		return status;

	/* Two names for one device must not print everything twice. */
	if (is_watched(session, dev)) {
		cmlradio_device_close(dev);
		return 0;
	}

	mon = cmlradio_monitor_new(dev);
	if (!mon) {
		cmlradio_device_close(dev);
		return library_failed();
	}

	session->show_snapshots[session->count] = opt_value(session->cli, "state");
	session->monitors[session->count++] = mon;
	return 0;
}

static int announce_ready(int fd)
{
	if (write(fd, "\n", 1) != 1)
		return fail("--ready-fd: %s", strerror(errno));

	close(fd);
	return 0;
}

static int set_up(const struct cli *cli, struct session *session, struct decoder_setup *setup)
{
	int status;

	status = parse_options(cli, session);
	if (status)
		return status;
	status = decoders_parse(cli, setup);
	if (status)
		return status;

	status = add_device(session, cli->device);
	for (size_t i = 1; !status && opt_nth(cli, "device", i); i++)
		status = add_device(session, opt_nth(cli, "device", i));
	if (status)
		return status;

	status = decoders_start(cli, setup, session->monitors, session->count);
	for (size_t i = 0; !status && i < session->count; i++)
		status = mqtt_add_device(session->mqtt,
					 cmlradio_monitor_device(session->monitors[i]));
	if (status)
		return status;

	return session->ready_fd ? announce_ready((int)session->ready_fd) : 0;
}

static int monitor_run(struct cli *cli)
{
	struct session session = {
		.cli = cli,
		.only = opt_value(cli, "only"),
		.show_tones = opt_value(cli, "tones"),
		.events_left = UINT64_MAX,
		.duration_ns = CMLRADIO_NEVER,
		.idle_ns = CMLRADIO_NEVER,
	};
	struct decoder_setup setup = {};
	int status;

	signals_catch(NULL);
	status = set_up(cli, &session, &setup);
	session.names = setup.names;
	session.awaits_p25 = !status && setup.polarity == CMLRADIO_P25_CHECK;
	if (!status)
		watch(&session);

	/* Give the decoders back before waiting for a slow program. */
	for (size_t i = 0; i < session.count; i++)
		if (session.monitors[i])
			end_monitor(&session, i);
	if (session.exec)
		exec_finish(session.exec);
	mqtt_finish(session.mqtt);
	decoders_free(&setup);
	if (session.awaits_p25)
		note("no P25 was heard; if there was any, it may be inverted: try --polarity auto");

	if (status)
		return status;
	return session.device_status ? session.device_status : session.output_status;
}

static void monitor_help(void)
{
	puts("-d may be repeated. Each decoder then runs on the devices that have it.\n");
	decoders_help();
	putchar('\n');
	mqtt_help();
}

static void monitor_add_options(struct opt_set *set)
{
	decoders_add_options(set);
	opt_add(set, mqtt_options);
}

const struct command monitor_command = {
	.name = "monitor",
	.summary = "print calls, tones and changes of state as they come",
	.options = monitor_options,
	.add_options = monitor_add_options,
	.help = monitor_help,
	.many_devices = true,
	.run = monitor_run,
};
