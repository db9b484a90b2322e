/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of cmlctl repeater. */
#ifndef CMLCTL_REPEATER_H
#define CMLCTL_REPEATER_H

#include <cmlradio-repeater.h>

#include "common/command.h"

/* options.c */
extern const struct opt repeater_options[];
extern const struct opt repeater_logic_options[];
extern const struct opt repeater_keeper_options[];

int repeater_configure(struct cli *cli, struct cmlradio_repeater *rep);
int repeater_set_keeper(const struct cli *cli, struct cmlradio_repeater *rep,
			struct cmlradio_device *dev);

/**
 * struct stored_state - the file that says whether the repeater is enabled
 * @path: the file
 * @is_usual: it is the device's usual one
 * @fd: inotify's descriptor, or -1
 */
struct stored_state {
	char path[PATH_MAX];
	bool is_usual;
	int fd;
};

/* state.c */
int state_locate(struct stored_state *state, const struct cli *cli, struct cmlradio_device *rx);
int state_check_writable(const struct stored_state *state);
int state_save(const struct stored_state *state, bool enabled);
bool state_load(const struct stored_state *state);
int state_watch(struct stored_state *state);
bool state_has_changed(struct stored_state *state);

/**
 * struct supervisor - the status line on a terminal, and what systemd is told
 * @on_terminal: standard error is one
 * @line_shown: the status line is on it
 * @notified: the state that it was last told
 * @watchdog_ns: how often it must hear from us, or %CMLRADIO_NEVER
 * @next_watchdog_ns: when next
 */
struct supervisor {
	bool on_terminal;
	bool line_shown;
	const char *notified;
	uint64_t watchdog_ns;
	uint64_t next_watchdog_ns;
};

/* status.c */
void supervisor_start(struct supervisor *sup);
uint64_t supervisor_update(struct supervisor *sup, const struct cmlradio_repeater_status *status);
void supervisor_clear_line(struct supervisor *sup);

#endif /* CMLCTL_REPEATER_H */
