// SPDX-License-Identifier: GPL-2.0
/* A repeater's status line on a terminal, and its messages to systemd; see sd_notify(3). */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "repeater.h"

#define ERASE_LINE	"\r\033[K"

static int open_notify_socket(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t len = path ? strlen(path) : 0;
	int fd;

	if (!len || len >= sizeof(address.sun_path))
		return -1;

	memcpy(address.sun_path, path, len);
	if (*path == '@')
		address.sun_path[0] = '\0';

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0 ||
	    !connect(fd, (struct sockaddr *)&address, offsetof(struct sockaddr_un, sun_path) + len))
		return fd;

	close(fd);
	return -1;
}

static void notify(const struct supervisor *sup, const char *message)
{
	if (sup->notify_fd >= 0)
		send(sup->notify_fd, message, strlen(message), MSG_NOSIGNAL);
}

void supervisor_start(struct supervisor *sup)
{
	const char *watchdog = getenv("WATCHDOG_USEC"), *term = getenv("TERM");
	int64_t watchdog_us;

	*sup = (struct supervisor){
		.on_terminal = isatty(STDERR_FILENO) && !(term && !strcmp(term, "dumb")),
		.notify_fd = open_notify_socket(),
		.next_watchdog_ns = CMLRADIO_NEVER,
	};

	if (sup->notify_fd >= 0 && watchdog &&
	    !cmlradio_parse_number(watchdog, 1, INT64_MAX / NS_PER_US, &watchdog_us)) {
		sup->watchdog_ns = watchdog_us * NS_PER_US / 2;
		sup->next_watchdog_ns = 0;
	}
	notify(sup, "READY=1");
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
		notify(sup, message.str);
		sup->notified = status->state;
	}

	if (cmlradio_now_ns() >= sup->next_watchdog_ns) {
		notify(sup, "WATCHDOG=1");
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

void supervisor_stop(struct supervisor *sup)
{
	supervisor_clear_line(sup);
	if (sup->notify_fd >= 0)
		close(sup->notify_fd);
}
