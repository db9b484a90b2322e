// SPDX-License-Identifier: GPL-2.0
/* cmlctl top: draws the view, on a terminal with ncurses or as plain text. */
#include <curses.h>
#include <inttypes.h>
#include <linux/cmlradio_cmx880.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/counters.h"
#include "top.h"

#define PLAIN_COLUMNS	80
#define INDENT		"  "

static const char *const state_names[TOP_NUM_STATES] = {
	[CMLRADIO_EVENT_CARRIER] = "carrier",
	[CMLRADIO_EVENT_PTT] = "ptt",
	[CMLRADIO_EVENT_SQUELCH] = "audio",
	[CMLRADIO_EVENT_CTCSS] = "ctcss",
	[CMLRADIO_EVENT_TONE] = "tone",
	[CMLRADIO_EVENT_DCS] = "dcs",
	[CMLRADIO_EVENT_THRESHOLD] = "threshold",
	[CMLRADIO_EVENT_RX_PAUSE] = "rx-pause",
	[CMLRADIO_EVENT_FAULT] = "fault",
	[CMLRADIO_EVENT_FFSK] = "ffsk",
	[CMLRADIO_EVENT_C4FM] = "c4fm",
	[CMLRADIO_EVENT_DATA_CARRIER] = "data-carrier",
};

int display_open(struct display *display)
{
	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return bad_input("top needs a terminal; --once prints the view as text");

	setlocale(LC_CTYPE, "");
	display->screen = newterm(NULL, stdout, stdin);
	if (!display->screen)
		return fail("the terminal '%s' is unknown; set TERM, or use --once",
			    getenv("TERM") ?: "");

	cbreak();
	noecho();
	nodelay(stdscr, true);
	curs_set(0);
	return 0;
}

bool display_wants_quit(const struct display *display)
{
	int key;

	while (display->screen && (key = getch()) != ERR)
		if (key == 'q' || key == 'Q')
			return true;

	return false;
}

void display_close(struct display *display)
{
	if (!display->screen)
		return;

	endwin();
	delscreen(display->screen);
	display->screen = NULL;
}

static void put(struct display *display, const char *text, attr_t look)
{
	struct text safe = {};

	text_add(&safe, "%s", text);
	sanitize(safe.str);
	if (!display->screen) {
		fputs(safe.str, stdout);
	} else if (display->row < LINES && display->column < COLS) {
		attr_set(look, 0, NULL);
		mvaddnstr(display->row, display->column, safe.str, COLS - display->column);
	}
	display->column += (int)strlen(safe.str);
}

static void end_line(struct display *display)
{
	if (!display->screen)
		putchar('\n');
	display->row++;
	display->column = 0;
}

/* Fields flow on to the next line, so that a narrow terminal hides none. */
static void put_field(struct display *display, const char *name, const char *value, bool stands_out)
{
	int width = (int)(strlen(INDENT) + strlen(name) + 1 + strlen(value));

	if (display->column && display->column + width > (display->screen ? COLS : PLAIN_COLUMNS))
		end_line(display);

	put(display, INDENT, A_NORMAL);
	put(display, name, A_NORMAL);
	put(display, " ", A_NORMAL);
	put(display, value, stands_out ? A_REVERSE : A_NORMAL);
}

static const char *describe_state(const struct cmlradio_event *event, char *buf, size_t size)
{
	if (event->flags & CMLRADIO_EVENT_UNKNOWN)
		return "unknown";
	if (!(event->flags & CMLRADIO_EVENT_PRESENT))
		return "off";
	if (event->flags & CMLRADIO_EVENT_UNLISTED)
		return "unlisted";
	if (event->type == CMLRADIO_EVENT_CTCSS || event->type == CMLRADIO_EVENT_TONE)
		return cmlradio_format_freq(event->tone.freq_millihz, buf, size);
	if (event->type == CMLRADIO_EVENT_DCS)
		return cmlradio_format_dcs(&event->dcs, buf, size);

	return "on";
}

static bool matters_only_while_present(size_t type)
{
	return type > CMLRADIO_EVENT_DCS && type != CMLRADIO_EVENT_FFSK &&
	       type != CMLRADIO_EVENT_C4FM;
}

static void draw_states(struct display *display, const struct panel *panel)
{
	for (size_t type = 0; type < TOP_NUM_STATES; type++) {
		const struct cmlradio_event *event = &panel->states[type];
		bool present = event->flags & CMLRADIO_EVENT_PRESENT;
		char buf[CMLRADIO_TEXT_SIZE];

		if (!state_names[type] || !panel->has_state[type] ||
		    (!present && matters_only_while_present(type)))
			continue;

		put_field(display, state_names[type], describe_state(event, buf, sizeof(buf)),
			  present);
	}
}

static void draw_rssi(struct display *display, struct cmlradio_device *dev)
{
	struct cmlradio_control rssi = { .id = CMLRADIO_CTRL_RSSI };
	struct cmlradio_control_info info;
	char buf[CMLRADIO_TEXT_SIZE];

	if (cmlradio_device_control_info(dev, rssi.id, &info))
		return;

	if (cmlradio_device_get_controls(dev, &rssi, 1))
		snprintf(buf, sizeof(buf), "unknown");
	else
		snprintf(buf, sizeof(buf), "%.2f V", (double)rssi.value / 1e6);
	put_field(display, "rssi", buf, false);
}

static void draw_counters(struct display *display, struct cmlradio_device *dev)
{
	struct cmlradio_stats stats;

	if (cmlradio_device_get_stats(dev, &stats))
		return;

	for (const struct counter *counter = counters; counter->key; counter++) {
		uint64_t value = counter_value(counter, &stats);
		char digits[CMLRADIO_TEXT_SIZE];

		snprintf(digits, sizeof(digits), "%" PRIu64, value);
		if (counter->loss && counter_applies(counter, dev))
			put_field(display, counter->name, digits, value);
	}
}

static void draw_panel(struct display *display, const struct panel *panel)
{
	const struct cmlradio_info *info = cmlradio_device_info(panel->dev);
	struct text heading = {};

	text_add(&heading, "%s  %s", cmlradio_device_name(panel->dev), info->chip);
	if (*info->label)
		text_add(&heading, "  %s", info->label);
	put(display, heading.str, A_BOLD);
	end_line(display);

	draw_states(display, panel);
	draw_rssi(display, panel->dev);
	end_line(display);
	draw_counters(display, panel->dev);
	if (panel->damaged_bursts) {
		char digits[CMLRADIO_TEXT_SIZE];

		snprintf(digits, sizeof(digits), "%lu", panel->damaged_bursts);
		put_field(display, "damaged bursts", digits, false);
	}
	end_line(display);
}

void display_draw(struct display *display, const struct view *view)
{
	display->row = 0;
	if (display->screen)
		erase();

	for (size_t i = 0; i < view->num_panels; i++)
		draw_panel(display, &view->panels[i]);
	if (!view->num_panels) {
		put(display, "There is no device.", A_NORMAL);
		end_line(display);
	}

	end_line(display);
	put(display, "Recent calls", A_BOLD);
	put(display, display->screen ? "  (q quits)" : "", A_NORMAL);
	end_line(display);
	for (size_t i = 0; i < TOP_MAX_CALLS && view->calls[i]; i++) {
		put(display, INDENT, A_NORMAL);
		put(display, view->calls[i], A_NORMAL);
		end_line(display);
	}

	if (display->screen)
		refresh();
}
