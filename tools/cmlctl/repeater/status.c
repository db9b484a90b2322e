// SPDX-License-Identifier: GPL-2.0
/* A repeater's status line on a terminal, and its messages to systemd; see sd_notify(3). */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/notify.h"
#include "repeater.h"

#define ERASE_LINE	"\r\033[K"

void supervisor_start(struct supervisor *sup)
{
	const char *watchdog = getenv("WATCHDOG_USEC"), *term = getenv("TERM");
	int64_t watchdog_us;

	*sup = (struct supervisor){
		.on_terminal = isatty(STDERR_FILENO) && !(term && !strcmp(term, "dumb")),
		.next_watchdog_ns = CMLRADIO_NEVER,
	};

	if (getenv("NOTIFY_SOCKET") && watchdog &&
	    !cmlradio_parse_number(watchdog, 1, INT64_MAX / NS_PER_US, &watchdog_us)) {
		sup->watchdog_ns = watchdog_us * NS_PER_US / 2;
		sup->next_watchdog_ns = 0;
	}
	notify_systemd("READY=1");
}

static void add_clock(struct text *line, uint64_t period_ns)
{
	uint64_t seconds = period_ns / NS_PER_S;

	text_add(line, "%" PRIu64 ":%02" PRIu64, seconds / 60, seconds % 60);
}

static void describe(struct text *line, const struct cmlradio_repeater_status *status,
		     bool with_clocks)
{
	uint64_t now_ns = cmlradio_now_ns();

	text_add(line, "%s", status->state);
	if (with_clocks && status->over_ns) {
		text_add(line, " ");
		add_clock(line, now_ns - status->over_ns);
	}
	if (with_clocks && status->id_due_ns != CMLRADIO_NEVER) {
		text_add(line, ", ID within ");
		add_clock(line, status->id_due_ns - earlier(now_ns, status->id_due_ns));
	}
	text_add(line, "; overs: %" PRIu64 ", time-outs: %" PRIu64, status->overs,
		 status->time_outs);
}

static void draw_line(struct supervisor *sup, const struct cmlradio_repeater_status *status)
{
	struct winsize size = {};
	struct text line = {};

	/* A line that wraps could not be erased. */
	ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
	describe(&line, status, true);
	fprintf(stderr, ERASE_LINE "%.*s", size.ws_col ? size.ws_col - 1 : (int)line.len, line.str);
	fflush(stderr);
	sup->line_shown = true;
}

/* Return: when to call it again. While the repeater is idle, only the watchdog asks for that. */
uint64_t supervisor_update(struct supervisor *sup, const struct cmlradio_repeater_status *status)
{
	if (status->state != sup->notified) {
		struct text message = {};

		text_add(&message, "STATUS=");
		describe(&message, status, false);
		notify_systemd(message.str);
		sup->notified = status->state;
	}

	if (cmlradio_now_ns() >= sup->next_watchdog_ns) {
		notify_systemd("WATCHDOG=1");
		sup->next_watchdog_ns = deadline_after(sup->watchdog_ns);
	}

	if (!sup->on_terminal)
		return sup->next_watchdog_ns;

	draw_line(sup, status);
	if (!status->over_ns && status->id_due_ns == CMLRADIO_NEVER)
		return sup->next_watchdog_ns;
	return earlier(sup->next_watchdog_ns, deadline_after(NS_PER_S));
}

/* Call this before printing anything else. */
void supervisor_clear_line(struct supervisor *sup)
{
	if (!sup->line_shown)
		return;

	fputs(ERASE_LINE, stderr);
	fflush(stderr);
	sup->line_shown = false;
}
