/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of cmlctl align. */
#ifndef CMLCTL_ALIGN_H
#define CMLCTL_ALIGN_H

#include <termios.h>

#include "common/command.h"

#define MAX_LEVELS	6

/**
 * struct levels - a chip's controls that bear on deviation
 * @dev: the device
 * @count: how many it has
 * @infos: what they are
 * @before: their values at the start
 * @now: their present values
 */
struct levels {
	struct cmlradio_device *dev;
	size_t count;
	struct cmlradio_control_info infos[MAX_LEVELS];
	struct cmlradio_control before[MAX_LEVELS];
	struct cmlradio_control now[MAX_LEVELS];
};

/* What keyboard_read() returns beside characters. */
enum {
	INPUT_NONE	= -1,
	INPUT_END	= -2,
	INPUT_UP	= 256,
	INPUT_DOWN,
	INPUT_RIGHT,
	INPUT_LEFT,
};

/**
 * struct keyboard - standard input, a key at a time
 * @saved: the terminal's settings
 * @raw: they have been changed
 * @ahead: a byte that has been read but not returned, or %INPUT_NONE
 * @escape_bytes: how much of an escape sequence has come
 */
struct keyboard {
	struct termios saved;
	bool raw;
	int ahead;
	int escape_bytes;
};

/* levels.c */
int levels_read(struct levels *levels, struct cmlradio_device *dev);
int levels_find(const struct levels *levels, uint32_t id);
void levels_describe(const struct levels *levels, size_t index, struct text *text);
int levels_step(struct levels *levels, size_t index, int direction);
int levels_restore(struct levels *levels);

/* keyboard.c */
int keyboard_open(struct keyboard *keyboard);
int keyboard_read(struct keyboard *keyboard);
void keyboard_close(struct keyboard *keyboard);

#endif /* CMLCTL_ALIGN_H */
