// SPDX-License-Identifier: GPL-2.0
/* cmlctl top: draws the view, on a terminal with ncurses or as plain text. */
#include <curses.h>
#include <inttypes.h>
#include <linux/cmlradio_cmx880.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "counters.h"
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

/* NULL for plain text. */
static SCREEN *screen;

/* Where the next character goes. */
static int row, column;

int screen_open(void)
{
	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return bad_input("top needs a terminal; --once prints the view as text");

	setlocale(LC_CTYPE, "");
	screen = newterm(NULL, stdout, stdin);
	if (!screen)
		return fail("the terminal '%s' is unknown; set TERM, or use --once",
			    getenv("TERM") ?: "");

	cbreak();
	noecho();
	nodelay(stdscr, true);
	curs_set(0);
	return 0;
}

bool screen_wants_quit(void)
{
	int key;

	while (screen && (key = getch()) != ERR)
		if (key == 'q' || key == 'Q')
			return true;

	return false;
}

void screen_close(void)
{
	if (!screen)
		return;

	endwin();
	delscreen(screen);
	screen = NULL;
}

static void put(const char *text, attr_t look)
{
	struct text safe = {};

	text_add(&safe, "%s", text);
	disarm(safe.str);
	if (!screen) {
		fputs(safe.str, stdout);
	} else if (row < LINES && column < COLS) {
		attr_set(look, 0, NULL);
		mvaddnstr(row, column, safe.str, COLS - column);
	}
	column += (int)strlen(safe.str);
}

static void end_line(void)
{
	if (!screen)
		putchar('\n');
	row++;
	column = 0;
}

/* Fields flow on to the next line, so that a narrow terminal hides none. */
static void put_field(const char *name, const char *value, bool stands_out)
{
	int width = (int)(strlen(INDENT) + strlen(name) + 1 + strlen(value));

	if (column && column + width > (screen ? COLS : PLAIN_COLUMNS))
		end_line();

	put(INDENT, A_NORMAL);
	put(name, A_NORMAL);
	put(" ", A_NORMAL);
	put(value, stands_out ? A_REVERSE : A_NORMAL);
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

static void draw_states(const struct panel *panel)
{
	for (size_t type = 0; type < TOP_NUM_STATES; type++) {
		const struct cmlradio_event *event = &panel->states[type];
		bool present = event->flags & CMLRADIO_EVENT_PRESENT;
		char buf[CMLRADIO_TEXT_SIZE];

		if (!state_names[type] || !panel->has_state[type] ||
		    (!present && matters_only_while_present(type)))
			continue;

		put_field(state_names[type], describe_state(event, buf, sizeof(buf)), present);
	}
}

static void draw_rssi(struct cmlradio_device *dev)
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
	put_field("rssi", buf, false);
}

static void draw_counters(struct cmlradio_device *dev)
{
	struct cmlradio_stats stats;

	if (cmlradio_device_get_stats(dev, &stats))
		return;

	for (const struct counter *counter = counters; counter->key; counter++) {
		uint64_t value = counter_value(counter, &stats);
		char digits[CMLRADIO_TEXT_SIZE];

		snprintf(digits, sizeof(digits), "%" PRIu64, value);
		if (counter->loss && counter_applies(counter, dev))
			put_field(counter->name, digits, value);
	}
}

static void draw_panel(const struct panel *panel)
{
	const struct cmlradio_info *info = cmlradio_device_info(panel->mon.dev);
	struct text heading = {};

	text_add(&heading, "%s  %s", cmlradio_device_name(panel->mon.dev), info->chip);
	if (*info->label)
		text_add(&heading, "  %s", info->label);
	put(heading.str, A_BOLD);
	end_line();

	draw_states(panel);
	draw_rssi(panel->mon.dev);
	end_line();
	draw_counters(panel->mon.dev);
	end_line();
}

void view_draw(const struct view *view)
{
	row = 0;
	if (screen)
		erase();

	for (size_t i = 0; i < view->num_panels; i++)
		draw_panel(&view->panels[i]);
	if (!view->num_panels) {
		put("There is no device.", A_NORMAL);
		end_line();
	}

	end_line();
	put("Recent calls", A_BOLD);
	put(screen ? "  (q quits)" : "", A_NORMAL);
	end_line();
	for (size_t i = 0; i < TOP_MAX_CALLS && view->calls[i]; i++) {
		put(INDENT, A_NORMAL);
		put(view->calls[i], A_NORMAL);
		end_line();
	}

	if (screen)
		refresh();
}
