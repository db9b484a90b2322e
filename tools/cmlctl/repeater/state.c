// SPDX-License-Identifier: GPL-2.0
/* The file that says whether a repeater is enabled. One that runs follows its changes. */
#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "repeater.h"

#define CHANGES	(IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_CREATE | IN_DELETE)

int state_locate(struct stored_state *state, const struct cli *cli, struct cmlradio_device *rx)
{
	const char *path = opt_value(cli, "state-file");

	state->is_usual = !path;
	if (!path) {
		cmlradio_repeater_state_path(rx, state->path, sizeof(state->path));
		return 0;
	}

	if (!*path || strlen(path) >= sizeof(state->path))
		return bad_input("--state-file needs the name of a file");

	snprintf(state->path, sizeof(state->path), "%s", path);
	return 0;
}

static char *directory_of(const struct stored_state *state, char buf[PATH_MAX])
{
	return dirname(memcpy(buf, state->path, PATH_MAX));
}

int state_check_writable(const struct stored_state *state)
{
	char buf[PATH_MAX];

	if ((state->is_usual && mkdir(CMLRADIO_REPEATER_STATE_DIR, 0755) && errno != EEXIST) ||
	    access(directory_of(state, buf), W_OK))
		return fail("cannot write %s: %s; run as root, or give --state-file", state->path,
			    strerror(errno));

	return 0;
}

int state_save(const struct stored_state *state, bool enabled)
{
	int status = state_check_writable(state);

	if (status)
		return status;

	return cmlradio_repeater_save_state(state->path, enabled) ? library_failed() : 0;
}

/* A file that cannot be read may have said "disabled", so the transmitter stays off. */
bool state_load(const struct stored_state *state)
{
	bool enabled = false;

	if (cmlradio_repeater_load_state(state->path, &enabled))
		note("%s; the repeater is disabled until 'cmlctl repeater enable'",
		     cmlradio_last_error());

	return enabled;
}

/* Until the file's directory exists, this watches the nearest one above it. */
int state_watch(struct stored_state *state)
{
	char buf[PATH_MAX], *dir = directory_of(state, buf);

	if (state->fd < 0)
		state->fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

	while (state->fd >= 0) {
		if (inotify_add_watch(state->fd, dir, CHANGES) >= 0)
			return 0;
		if (errno != ENOENT || !strcmp(dir, "/") || !strcmp(dir, "."))
			break;
		dir = dirname(dir);
	}

	return fail("cannot watch %s: %s; run as root, or give --state-file", state->path,
		    strerror(errno));
}

/* Whether the file may have changed, or a directory on the way to it has come or gone. */
bool state_has_changed(struct stored_state *state)
{
	_Alignas(struct inotify_event) char events[sizeof(struct inotify_event) + NAME_MAX + 1];
	const char *slash = strrchr(state->path, '/'), *name = slash ? slash + 1 : state->path;
	const struct inotify_event *event;
	bool changed = false;
	ssize_t length;

	while ((length = read(state->fd, events, sizeof(events))) > 0) {
		for (char *at = events; at < events + length; at += sizeof(*event) + event->len) {
			event = (const struct inotify_event *)at;
			if (!event->len || (event->mask & IN_ISDIR) ||
			    (!strcmp(event->name, name) && !(event->mask & IN_CREATE)))
				changed = true;
		}
	}

	return changed;
}
