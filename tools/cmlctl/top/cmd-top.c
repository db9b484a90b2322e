// SPDX-License-Identifier: GPL-2.0
/* cmlctl top: follows the devices, and keeps the view up to date. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/signals.h"
#include "monitor/decoders.h"
#include "monitor/report.h"
#include "top.h"

#define REDRAW_NS	(200 * NS_PER_MS)

static const struct opt top_options[] = {
	{ "once", NULL, "print the view as text, now or after --for" },
	{ "for", "PERIOD", "exit after this long" },
	{}
};

/**
 * struct top - one run
 * @view: what is shown
 * @display: where
 * @names: from --names, or NULL
 * @once: from --once
 * @show_tones: from --tones
 * @passive: no decoder was asked for, so those of other programs are followed
 * @follows_all: there is no -d either, so devices are shown as they come and go
 */
struct top {
	struct view view;
	struct display display;
	struct cmlradio_names *names;
	bool once;
	bool show_tones;
	bool passive;
	bool follows_all;
};

/* A passive monitor's codewords are all calls, so their fields are enough. */
static void describe_trunked_call(struct text *text, const struct cmlradio_report *report)
{
	enum cmlradio_mpt1327_sender sender = report->mpt1327.sender;
	uint64_t codeword = report->mpt1327.codeword;
	const char *name;
	uint32_t value;

	text_add(text, "%s %s", report->name, cmlradio_mpt1327_name(codeword, sender));
	for (size_t i = 0; (name = cmlradio_mpt1327_field(codeword, sender, i, &value)); i++)
		text_add(text, " %s=%u", name, value);
}

/* P25 says the same many times a second, which would soon push every call out of sight. */
static bool refresh_repeat(char **calls, const struct cmlradio_report *report, const char *line)
{
	size_t time_length = strcspn(line, " ");

	if (report->type != CMLRADIO_REPORT_P25 && report->type != CMLRADIO_REPORT_P25_TSBK)
		return false;

	for (size_t i = 0; i < TOP_MAX_CALLS && calls[i]; i++) {
		if (!strcmp(calls[i] + time_length, line + time_length)) {
			memcpy(calls[i], line, time_length);
			return true;
		}
	}

	return false;
}

static void keep_call(struct top *top, struct cmlradio_device *dev,
		      const struct cmlradio_report *report)
{
	char **calls = top->view.calls;
	struct text line = {};
	struct record rec;

	record_report(&rec, dev, top->names, report);
	json_object_put(rec.json);
	text_local_time(&line, "%T", rec.epoch_ns);
	text_add(&line, " %s ", cmlradio_device_name(dev));
	if (top->passive && report->type == CMLRADIO_REPORT_MPT1327)
		describe_trunked_call(&line, report);
	else
		text_add(&line, "%s", rec.text.str);
	if (refresh_repeat(calls, report, line.str))
		return;

	free(calls[TOP_MAX_CALLS - 1]);
	memmove(calls + 1, calls, (TOP_MAX_CALLS - 1) * sizeof(*calls));
	calls[0] = xasprintf("%s", line.str);
}

static bool is_call(const struct top *top, const struct cmlradio_report *report)
{
	if (report->type == CMLRADIO_REPORT_P25_POLARITY)
		return true;
	if (!report->name || report->flags & (CMLRADIO_REPORT_SNAPSHOT | CMLRADIO_REPORT_LOSS))
		return false;
	if (report->type == CMLRADIO_REPORT_PAGE_START)
		return false;

	return report->type != CMLRADIO_REPORT_EVENT || (top->show_tones && report_is_tone(report));
}

/* Takes @dev, and closes it on failure. Return: NULL with the library's error. */
static struct panel *add_panel(struct top *top, struct cmlradio_device *dev)
{
	struct cmlradio_monitor *mon = cmlradio_monitor_new(dev);
	struct panel *panel = &top->view.panels[top->view.num_panels];

	if (!mon ||
	    (top->passive && (cmlradio_monitor_add_passive(mon) || cmlradio_monitor_start(mon)))) {
		cmlradio_monitor_free(mon);
		cmlradio_device_close(dev);
		return NULL;
	}

	*panel = (struct panel){ .dev = dev, .mon = mon };
	top->view.num_panels++;
	return panel;
}

static void remove_panel(struct view *view, size_t index)
{
	struct panel *panel = &view->panels[index];

	cmlradio_monitor_free(panel->mon);
	cmlradio_device_close(panel->dev);
	memmove(panel, panel + 1, (--view->num_panels - index) * sizeof(*panel));
}

static bool is_shown(const struct view *view, const char *name)
{
	for (size_t i = 0; i < view->num_panels; i++)
		if (!strcmp(cmlradio_device_name(view->panels[i].dev), name))
			return true;

	return false;
}

static void add_new_devices(struct top *top)
{
	struct cmlradio_list *list = cmlradio_list_new();

	for (size_t i = 0; list && i < cmlradio_list_count(list); i++) {
		struct cmlradio_device *dev;

		if (top->view.num_panels == TOP_MAX_PANELS ||
		    is_shown(&top->view, cmlradio_list_name(list, i)))
			continue;

		dev = cmlradio_device_open(cmlradio_list_path(list, i), 0);
		if (dev)
			add_panel(top, dev);
	}

	cmlradio_list_free(list);
}

/* Return: false if the device has gone. */
static bool update_panel(struct top *top, struct panel *panel)
{
	const struct cmlradio_report *report;
	int ret;

	while ((ret = cmlradio_monitor_read(panel->mon, &report)) > 0) {
		if (report->type == CMLRADIO_REPORT_EVENT && report->event.type < TOP_NUM_STATES) {
			panel->states[report->event.type] = report->event;
			panel->has_state[report->event.type] = true;
		}
		if (report->type == CMLRADIO_REPORT_BURST_DAMAGED)
			panel->damaged_bursts++;
		if (is_call(top, report))
			keep_call(top, panel->dev, report);
	}

	return !ret;
}

static int update_panels(struct top *top)
{
	for (size_t i = top->view.num_panels; i--;) {
		if (update_panel(top, &top->view.panels[i]))
			continue;
		if (!top->follows_all) {
			int status = status_of(errno);

			display_close(&top->display);
			return fail_with(status, "%s", cmlradio_last_error());
		}
		remove_panel(&top->view, i);
	}

	return 0;
}

/* Return: false if the terminal has hung up. */
static bool wait_for_work(const struct top *top, uint64_t wake_ns)
{
	struct pollfd fds[1 + TOP_MAX_PANELS] = { { top->once ? -1 : STDIN_FILENO, POLLIN } };

	for (size_t i = 0; i < top->view.num_panels; i++) {
		const struct cmlradio_monitor *mon = top->view.panels[i].mon;

		fds[1 + i] = (struct pollfd){ cmlradio_monitor_fd(mon), POLLIN };
		wake_ns = earlier(wake_ns, cmlradio_monitor_deadline_ns(mon));
	}

	wait_until(fds, 1 + top->view.num_panels, wake_ns);
	return !(fds[0].revents & POLLHUP);
}

static int watch(struct top *top, uint64_t end_ns)
{
	uint64_t redraw_ns = 0;

	do {
		uint64_t now_ns = cmlradio_now_ns();
		bool redraw = now_ns >= redraw_ns;
		int status;

		if (redraw) {
			redraw_ns = now_ns + REDRAW_NS;
			if (top->follows_all)
				add_new_devices(top);
		}

		status = update_panels(top);
		if (status || now_ns >= end_ns)
			return status;
		if (redraw && !top->once)
			display_draw(&top->display, &top->view);
	} while (wait_for_work(top, earlier(redraw_ns, end_ns)) && !stop_requests() &&
		 !display_wants_quit(&top->display));

	return 0;
}

static int open_devices(const struct cli *cli, struct top *top, struct decoder_setup *setup)
{
	struct cmlradio_device *dev;
	struct panel *panel;
	int status;

	status = decoders_parse(cli, setup);
	if (status)
		return status;

	top->names = setup->names;
	if (top->passive && !cli->device)
		add_new_devices(top);
	top->follows_all = top->view.num_panels;
	if (top->follows_all)
		return 0;

	/* If there is nothing to show, this says why. */
	status = device_open_named(cli->device, decoders_open_flags(cli), &dev);
	if (status)
		return status;

	panel = add_panel(top, dev);
	if (!panel)
		return library_failed();

	return top->passive ? 0 : decoders_start(cli, setup, &panel->mon, 1);
}

static int show(const struct cli *cli, struct top *top, struct decoder_setup *setup)
{
	uint64_t duration_ns = top->once ? 0 : CMLRADIO_NEVER;
	int status;

	status = opt_period(cli, "for", &duration_ns);
	if (status)
		return status;
	status = open_devices(cli, top, setup);
	if (status)
		return status;
	status = top->once ? 0 : display_open(&top->display);
	if (status)
		return status;

	status = watch(top, deadline_after(duration_ns));
	display_close(&top->display);
	if (top->once && !status)
		display_draw(&top->display, &top->view);

	return status;
}

static int top_run(struct cli *cli)
{
	struct top top = {
		.once = opt_value(cli, "once"),
		.show_tones = opt_value(cli, "tones"),
		.passive = !decoders_any_chosen(cli),
	};
	struct decoder_setup setup = {};
	int status;

	if (cli->json)
		return bad_input("top is for people; 'cmlctl monitor --state --json' gives JSON");

	signals_catch(NULL);
	status = show(cli, &top, &setup);

	decoders_free(&setup);
	while (top.view.num_panels)
		remove_panel(&top.view, 0);
	for (size_t i = 0; i < TOP_MAX_CALLS; i++)
		free(top.view.calls[i]);

	return status;
}

static void top_help(void)
{
	puts("It shows every device, changes nothing, and lists the calls that another\n"
	     "program listens for. Given one of monitor's decoders, it runs that on one device.\n");
	decoders_help();
}

const struct command top_command = {
	.name = "top",
	.summary = "a live view of carrier, tones, PTT, calls and losses",
	.options = top_options,
	.add_options = decoders_add_options,
	.help = top_help,
	.run = top_run,
};
