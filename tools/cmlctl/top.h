/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of cmlctl top. */
#ifndef CMLCTL_TOP_H
#define CMLCTL_TOP_H

#include "monitor.h"

#define TOP_MAX_PANELS	16
#define TOP_MAX_CALLS	64
#define TOP_MAX_SETS	8
#define TOP_NUM_STATES	(CMLRADIO_EVENT_DATA_CARRIER + 1)

/**
 * struct overhearer - decodes the calls that another program listens for
 * @setting: the tone decoder as it was last seen
 * @count: how many built-in sets have its tones; they differ in length
 * @sets: those sets
 * @receivers: one for each
 * @reported_until_ns: the end of the latest call, so that each shows once
 * @pages: the receiver of pages, if the decoder measures tones
 * @frames: a reader of the modem's frames, if there is a modem
 * @last_codeword: the latest trunked call, which its controller repeats
 * @last_codeword_ns: when it was heard
 */
struct overhearer {
	struct cmlradio_decoder setting;
	size_t count;
	struct cmlradio_selcall *sets[TOP_MAX_SETS];
	struct cmlradio_selcall_rx *receivers[TOP_MAX_SETS];
	uint64_t reported_until_ns;
	struct cmlradio_page_rx *pages;
	struct cmlradio_frames *frames;
	uint64_t last_codeword;
	uint64_t last_codeword_ns;
};

/**
 * struct panel - one device
 * @mon: the device, and where its calls go
 * @decoding: the decoders on the command line run on it
 * @has_state: which entries of @states the device has reported
 * @states: the latest event of each type
 * @overhearer: unused if @decoding
 */
struct panel {
	struct monitor mon;
	bool decoding;
	bool has_state[TOP_NUM_STATES];
	struct cmlradio_event states[TOP_NUM_STATES];
	struct overhearer overhearer;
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

/* top-calls.c */
void overhearer_event(struct overhearer *over, struct monitor *mon,
		      const struct cmlradio_event *event);
void overhearer_advance(struct overhearer *over, struct monitor *mon, uint64_t now_ns);
void overhearer_clear(struct overhearer *over);

/* top-draw.c */
int screen_open(void);
bool screen_wants_quit(void);
void screen_close(void);
void view_draw(const struct view *view);

#endif /* CMLCTL_TOP_H */
