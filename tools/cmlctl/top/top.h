/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of cmlctl top. */
#ifndef CMLCTL_TOP_H
#define CMLCTL_TOP_H

#include "common/command.h"

#define TOP_MAX_PANELS	16
#define TOP_MAX_CALLS	64
#define TOP_NUM_STATES	(CMLRADIO_EVENT_DATA_CARRIER + 1)

/**
 * struct panel - one device
 * @dev: the device
 * @mon: its monitor
 * @damaged_bursts: how many bursts have failed their check
 * @has_state: which entries of @states the device has reported
 * @states: the latest event of each type
 */
struct panel {
	struct cmlradio_device *dev;
	struct cmlradio_monitor *mon;
	unsigned long damaged_bursts;
	bool has_state[TOP_NUM_STATES];
	struct cmlradio_event states[TOP_NUM_STATES];
};

/**
 * struct view - all that is shown
 * @panels: the devices
 * @num_panels: how many
 * @calls: a line for each recent call, the newest first; NULL past the last
 */
struct view {
	struct panel panels[TOP_MAX_PANELS];
	size_t num_panels;
	char *calls[TOP_MAX_CALLS];
};

/**
 * struct display - where the view is drawn
 * @screen: ncurses' SCREEN, or NULL for plain text
 * @row: where the next character goes
 * @column: likewise
 */
struct display {
	void *screen;
	int row;
	int column;
};

/* draw.c */
int display_open(struct display *display);
bool display_wants_quit(const struct display *display);
void display_close(struct display *display);
void display_draw(struct display *display, const struct view *view);

#endif /* CMLCTL_TOP_H */
