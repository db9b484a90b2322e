// SPDX-License-Identifier: GPL-2.0
/* cmlctl repeater: the event loop around the library's repeater, and the keeper's commands. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "common/ctcss.h"
#include "common/selcall-options.h"
#include "common/signals.h"
#include "monitor/report.h"
#include "mqtt/mqtt.h"
#include "repeater.h"

#define MAX_MONITORS	3

/**
 * struct station - one run of the repeater
 * @cli: the command line, with the options of the settings file
 * @rep: the repeater
 * @tx: from --tx, or NULL
 * @selcall_dev: from --selcall-device, or NULL
 * @duration_ns: from --for
 * @mqtt: from --mqtt, or NULL
 * @state: the file that says whether it is enabled
 * @stored_enabled: what that said when it was last read or written
 * @supervisor: the status line and the watchdog
 */
struct station {
	struct cli *cli;
	struct cmlradio_repeater *rep;
	struct cmlradio_device *tx;
	struct cmlradio_device *selcall_dev;
	uint64_t duration_ns;
	struct mqtt *mqtt;
	struct stored_state state;
	bool stored_enabled;
	struct supervisor supervisor;
};

/* A change that did not come from the file came by Selcall. If storing it fails, it still holds. */
static void store_change(struct station *station, uint32_t event)
{
	bool enabled = event == CMLRADIO_REPEATER_ENABLED;

	if (!enabled && event != CMLRADIO_REPEATER_DISABLED)
		return;
	if (enabled != station->stored_enabled && !state_save(&station->state, enabled))
		station->stored_enabled = enabled;
}

static bool is_shown(const struct cmlradio_report *report)
{
	/* The tones would give the keeper's codes away. */
	if (!report->name || report_is_tone(report))
		return false;

	return !(report->flags & CMLRADIO_REPORT_SNAPSHOT) ||
	       (report->flags & CMLRADIO_REPORT_LOSS);
}

static int serve_monitor(struct station *station, struct cmlradio_monitor *mon)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	const struct cmlradio_report *report;
	struct record rec;
	int ret;

	while ((ret = cmlradio_monitor_read(mon, &report)) > 0) {
		if (report->type == CMLRADIO_REPORT_EVENT)
			mqtt_follow(station->mqtt, dev, &report->event);
		if (!is_shown(report))
			continue;

		supervisor_clear_line(&station->supervisor);
		if (report->type == CMLRADIO_REPORT_REPEATER)
			store_change(station, report->repeater.event);

		record_report(&rec, dev, NULL, report);
		record_stamp(&rec, dev, cmlradio_repeater_monitor(station->rep, 1));
		mqtt_publish(station->mqtt, &rec);
		record_print(&rec, station->cli->json);
	}
	if (!ret)
		return output_flush();

	supervisor_clear_line(&station->supervisor);
	return fail("%s", cmlradio_last_error());
}

static int follow_state(struct station *station)
{
	bool enabled;
	int status;

	if (!state_has_changed(&station->state))
		return 0;

	supervisor_clear_line(&station->supervisor);
	status = state_watch(&station->state);
	enabled = state_load(&station->state);
	if (!enabled || !station->stored_enabled)
		cmlradio_repeater_enable(station->rep, enabled);

	station->stored_enabled = enabled;
	return status;
}

static int serve(struct station *station)
{
	uint64_t end_ns = deadline_after(station->duration_ns);
	struct cmlradio_repeater *rep = station->rep;

	while (!stop_requests() && cmlradio_now_ns() < end_ns) {
		struct pollfd fds[1 + MAX_MONITORS] = { { station->state.fd, POLLIN } };
		struct cmlradio_monitor *mon;
		int status = follow_state(station);
		uint64_t wake_ns;
		size_t count;

		for (size_t i = 0; !status && (mon = cmlradio_repeater_monitor(rep, i)); i++)
			status = serve_monitor(station, mon);
		if (status)
			return status;

		wake_ns = supervisor_update(&station->supervisor,
					    cmlradio_repeater_get_status(rep));
		for (count = 0; (mon = cmlradio_repeater_monitor(rep, count)); count++) {
			fds[1 + count] = (struct pollfd){ cmlradio_monitor_fd(mon), POLLIN };
			wake_ns = earlier(wake_ns, cmlradio_monitor_deadline_ns(mon));
		}
		wait_until(fds, 1 + count, earlier(wake_ns, end_ns));
	}

	return 0;
}

static int open_other(const struct cli *cli, const char *option, struct cmlradio_device **dev)
{
	const char *name = opt_value(cli, option);

	if (name && !*name)
		return bad_input("--%s is empty; give a path, a label or a chip's name", option);

	return name ? device_open_named(name, CMLRADIO_OPEN_WRITE, dev) : 0;
}

static int parse_options(struct station *station)
{
	struct cli *cli = station->cli;
	int status;

	status = repeater_configure(cli, station->rep);
	if (status)
		return status;
	status = opt_period(cli, "for", &station->duration_ns);
	if (status)
		return status;
	status = mqtt_new(cli, &station->mqtt);
	if (status)
		return status;
	status = open_other(cli, "selcall-device", &station->selcall_dev);
	if (status)
		return status;

	return repeater_set_keeper(cli, station->rep, station->selcall_dev);
}

static int open_state(struct station *station, struct cmlradio_device *rx)
{
	int status = state_locate(&station->state, station->cli, rx);

	if (!status && opt_value(station->cli, "selcall"))
		status = state_check_writable(&station->state);
	if (status)
		return status;

	/* Watch first, so that no change falls between the two. */
	status = state_watch(&station->state);
	if (!status)
		station->stored_enabled = state_load(&station->state);
	return status;
}

static int set_up(struct station *station)
{
	struct cmlradio_monitor *mon;
	struct cmlradio_device *rx;
	const char *warning;
	int status;

	status = parse_options(station);
	if (status)
		return status;
	status = device_open(station->cli, CMLRADIO_OPEN_WRITE, &rx);
	if (status)
		return status;
	status = open_other(station->cli, "tx", &station->tx);
	if (status)
		return status;
	status = open_state(station, rx);
	if (status)
		return status;

	if (cmlradio_repeater_start(station->rep, rx, station->tx ? station->tx : rx,
				    station->stored_enabled))
		return library_failed();

	mon = cmlradio_repeater_monitor(station->rep, 0);
	for (size_t i = 0; (warning = cmlradio_monitor_warning(mon, i)); i++)
		note("warning: %s", warning);
	ctcss_warn_of_overlaps(rx, 0);
	for (size_t i = 0; !status && (mon = cmlradio_repeater_monitor(station->rep, i)); i++)
		status = mqtt_add_device(station->mqtt, cmlradio_monitor_device(mon));
	return status;
}

static int run_repeater(struct cli *cli)
{
	struct station station = {
		.cli = cli,
		.rep = checked(cmlradio_repeater_new()),
		.duration_ns = CMLRADIO_NEVER,
		.state.fd = -1,
	};
	int status;

	/* A reader that has gone must not keep the audio path from being put back. */
	signal(SIGPIPE, SIG_IGN);
	signals_catch(NULL);
	status = set_up(&station);
	if (!status) {
		supervisor_start(&station.supervisor);
		status = serve(&station);
		supervisor_clear_line(&station.supervisor);
	}

	/* Unkey before waiting for the network. */
	cmlradio_repeater_free(station.rep);
	mqtt_finish(station.mqtt);
	cmlradio_device_close(station.tx);
	cmlradio_device_close(station.selcall_dev);
	if (station.state.fd >= 0)
		close(station.state.fd);
	return status;
}

static int run_keeper_command(struct cli *cli, const char *word)
{
	bool enabled = !strcmp(word, "enable"), asks = !strcmp(word, "status");
	struct cmlradio_report report = { .type = CMLRADIO_REPORT_REPEATER, .name = "repeater" };
	struct stored_state state;
	struct cmlradio_device *rx;
	struct record rec;
	int status;

	if (!enabled && !asks && strcmp(word, "disable") != 0)
		return bad_input("'%s' is not enable, disable or status", word);

	status = device_open(cli, 0, &rx);
	if (status)
		return status;
	status = state_locate(&state, cli, rx);
	if (status)
		return status;

	if (!asks)
		status = state_save(&state, enabled);
	else if (cmlradio_repeater_load_state(state.path, &enabled))
		status = fail("%s", cmlradio_last_error());
	if (status)
		return status;

	report.time_ns = cmlradio_now_ns();
	report.repeater.event = enabled ? CMLRADIO_REPEATER_ENABLED : CMLRADIO_REPEATER_DISABLED;
	record_report(&rec, rx, NULL, &report);
	record_print(&rec, cli->json);
	return 0;
}

static int repeater_run(struct cli *cli)
{
	return cli->num_operands ? run_keeper_command(cli, cli->operands[0]) : run_repeater(cli);
}

static void repeater_add_options(struct opt_set *set)
{
	opt_add(set, repeater_logic_options);
	opt_add(set, repeater_keeper_options);
	opt_add(set, selcall_options);
	opt_add(set, mqtt_options);
}

static void repeater_help(void)
{
	puts("The repeater:");
	opt_print_help(repeater_logic_options);
	puts("\n'repeater disable' takes it off the air, also across a restart, until\n"
	     "'repeater enable'. So can Selcall codes:");
	opt_print_help(repeater_keeper_options);
	opt_print_help(selcall_options);
	putchar('\n');
	mqtt_help();
}

const struct command repeater_command = {
	.name = "repeater",
	.operands = "[enable|disable|status]",
	.summary = "run a repeater, with identification and a time-out",
	.max_operands = 1,
	.options = repeater_options,
	.add_options = repeater_add_options,
	.help = repeater_help,
	.run = repeater_run,
};
