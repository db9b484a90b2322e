// SPDX-License-Identifier: GPL-2.0
/* cmlctl top: follows the devices, and keeps the view up to date. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "signals.h"
#include "top.h"

#define REDRAW_NS	(200 * NS_PER_MS)

static const char *once, *duration;

static const struct opt top_options[] = {
	{ "once", NULL, &once, "print the view as text, now or after --for" },
	{ "for", "PERIOD", &duration, "exit after this long" },
	{}
};

static struct view view;

/* Without -d or a decoder, devices are shown as they come and go. */
static bool follows_all;

static void keep_call(struct monitor *mon, struct record *rec)
{
	/* The time of day follows the date, and the type follows that. */
	const char *time = strchr(rec->text.str, ' ') + 1;
	const char *rest = strchr(time, ' ');

	if (mon->in_snapshot || !decoders_is_chosen_type(record_type(rec)))
		return;

	free(view.calls[TOP_MAX_CALLS - 1]);
	memmove(view.calls + 1, view.calls, sizeof(view.calls) - sizeof(view.calls[0]));
	view.calls[0] = xasprintf("%.8s %s%s", time, cmlradio_device_name(mon->dev), rest);
}

static struct panel *add_panel(struct cmlradio_device *dev)
{
	struct panel *panel = &view.panels[view.num_panels++];

	*panel = (struct panel){ .mon = { .dev = dev, .sink = keep_call } };
	/* If the device has gone already, reading its events tells. */
	cmlradio_device_query_state(dev);
	return panel;
}

static void remove_panel(size_t index)
{
	struct panel *panel = &view.panels[index];

	if (panel->decoding)
		decoders_finish(&panel->mon);
	overhearer_clear(&panel->overhearer);
	if (follows_all)
		cmlradio_device_close(panel->mon.dev);

	memmove(panel, panel + 1, (--view.num_panels - index) * sizeof(*panel));
}

static bool is_shown(const char *name)
{
	for (size_t i = 0; i < view.num_panels; i++)
		if (!strcmp(cmlradio_device_name(view.panels[i].mon.dev), name))
			return true;

	return false;
}

static void add_new_devices(void)
{
	struct cmlradio_list *list = cmlradio_list_new();

	for (size_t i = 0; list && i < cmlradio_list_count(list); i++) {
		struct cmlradio_device *dev;

		if (view.num_panels == TOP_MAX_PANELS || is_shown(cmlradio_list_name(list, i)))
			continue;

		dev = cmlradio_device_open(cmlradio_list_path(list, i), 0);
		if (dev)
			add_panel(dev);
	}

	cmlradio_list_free(list);
}

static void take_event(struct panel *panel, const struct cmlradio_event *event)
{
	if (event->type == CMLRADIO_EVENT_OVERFLOW) {
		cmlradio_device_query_state(panel->mon.dev);
	} else if (event->type < TOP_NUM_STATES) {
		panel->states[event->type] = *event;
		panel->has_state[event->type] = true;
	}

	if (panel->decoding)
		decoders_event(&panel->mon, event);
	else
		overhearer_event(&panel->overhearer, &panel->mon, event);
}

/* Brings @wake_ns forward if a decoder needs that. Return: false if the device has gone. */
static bool update_panel(struct panel *panel, uint64_t *wake_ns)
{
	static struct cmlradio_event events[CMLRADIO_EVENT_QUEUE_LEN + 1];
	uint64_t now_ns = cmlradio_now_ns();
	int count = cmlradio_device_read_events(panel->mon.dev, events, ARRAY_SIZE(events), 0);

	for (int i = 0; i < count; i++)
		take_event(panel, &events[i]);

	if (count)
		*wake_ns = now_ns;
	else if (panel->decoding)
		*wake_ns = earlier(*wake_ns, decoders_advance(&panel->mon, now_ns));
	else
		overhearer_advance(&panel->overhearer, &panel->mon, now_ns);

	return count >= 0 || errno == EINTR;
}

static int update_panels(uint64_t *wake_ns)
{
	for (size_t i = view.num_panels; i--;) {
		if (update_panel(&view.panels[i], wake_ns))
			continue;
		if (!follows_all) {
			int status = status_of(errno);

			screen_close();
			return fail_with(status, "%s", cmlradio_last_error());
		}
		remove_panel(i);
	}

	return 0;
}

/* Return: false if the terminal has hung up. */
static bool wait_for_work(uint64_t wake_ns)
{
	struct pollfd fds[2 + TOP_MAX_PANELS] = {
		{ once ? -1 : STDIN_FILENO, POLLIN },
		{ monitor_frames_fd(), POLLIN },
	};

	for (size_t i = 0; i < view.num_panels; i++)
		fds[2 + i] = (struct pollfd){ cmlradio_device_fd(view.panels[i].mon.dev), POLLIN };

	wait_until(fds, 2 + view.num_panels, wake_ns);
	return !(fds[0].revents & POLLHUP);
}

static int watch(uint64_t end_ns)
{
	uint64_t redraw_ns = 0, wake_ns;

	do {
		uint64_t now_ns = cmlradio_now_ns();
		bool redraw = now_ns >= redraw_ns;
		int status;

		if (redraw) {
			redraw_ns = now_ns + REDRAW_NS;
			if (follows_all)
				add_new_devices();
		}

		wake_ns = earlier(redraw_ns, end_ns);
		status = update_panels(&wake_ns);
		if (status || now_ns >= end_ns)
			return status;
		if (redraw && !once)
			view_draw(&view);
	} while (wait_for_work(wake_ns) && !stop_requests() && !screen_wants_quit());

	return 0;
}

static int open_devices(void)
{
	struct cmlradio_device *dev;
	unsigned int open_flags;
	struct panel *panel;
	int status;

	follows_all = !device_wanted && !decoders_any_chosen();
	status = decoders_parse(&open_flags);
	if (!status && follows_all)
		add_new_devices();
	if (status || view.num_panels)
		return status;

	/* If there is nothing to show, this says why. */
	follows_all = false;
	status = device_open(open_flags, &dev);
	if (status)
		return status;

	panel = add_panel(dev);
	panel->decoding = decoders_any_chosen();
	return decoders_arm(&panel->mon);
}

static int top_run(int count, char **operands)
{
	uint64_t duration_ns = once ? 0 : CMLRADIO_NEVER;
	int status;

	if (json_wanted)
		return bad_input("top is for people; 'cmlctl monitor --state --json' gives JSON");

	signals_catch(NULL);
	status = parse_period_option("for", duration, &duration_ns) ?: open_devices() ?:
		 (once ? 0 : screen_open()) ?: watch(deadline_after(duration_ns));
	screen_close();
	if (once && !status)
		view_draw(&view);

	while (view.num_panels)
		remove_panel(0);
	for (size_t i = 0; i < TOP_MAX_CALLS; i++)
		free(view.calls[i]);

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
