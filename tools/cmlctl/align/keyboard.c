// SPDX-License-Identifier: GPL-2.0
/* cmlctl align: reads standard input a key at a time. */
#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "align.h"

#define CTRL_D	0x04
#define ESCAPE	0x1b

static int read_byte(void)
{
	struct pollfd pollfd = { .fd = STDIN_FILENO, .events = POLLIN };
	unsigned char byte;
	ssize_t count;

	if (poll(&pollfd, 1, 0) <= 0)
		return INPUT_NONE;

	count = read(STDIN_FILENO, &byte, 1);
	if (count < 0 && (errno == EINTR || errno == EAGAIN))
		return INPUT_NONE;

	return count <= 0 || byte == CTRL_D ? INPUT_END : byte;
}

/* In the background this stops the process, so it comes before anything is keyed. */
int keyboard_open(struct keyboard *keyboard)
{
	*keyboard = (struct keyboard){ .ahead = INPUT_NONE };
	if (!tcgetattr(STDIN_FILENO, &keyboard->saved)) {
		struct termios raw = keyboard->saved;

		raw.c_lflag &= ~(ICANON | ECHO);
		raw.c_cc[VMIN] = 1;
		raw.c_cc[VTIME] = 0;
		keyboard->raw = !tcsetattr(STDIN_FILENO, TCSANOW, &raw);
		return 0;
	}

	keyboard->ahead = read_byte();
	if (keyboard->ahead == INPUT_END)
		return bad_input("align takes keys from a terminal, and standard input is empty");

	return 0;
}

/* Does not wait. Return: a character, or one of INPUT_*. */
int keyboard_read(struct keyboard *keyboard)
{
	int byte = keyboard->ahead == INPUT_NONE ? read_byte() : keyboard->ahead;

	keyboard->ahead = INPUT_NONE;
	if (byte < 0)
		return byte;

	if (byte == ESCAPE) {
		keyboard->escape_bytes = 1;
		return INPUT_NONE;
	}
	if (keyboard->escape_bytes == 1)
		keyboard->escape_bytes = byte == '[' || byte == 'O' ? 2 : 0;
	else if (keyboard->escape_bytes && byte >= '@')
		keyboard->escape_bytes = 3;

	if (keyboard->escape_bytes < 3)
		return keyboard->escape_bytes ? INPUT_NONE : byte;

	/* The arrows' sequences end in A to D, in the order of the enum. */
	keyboard->escape_bytes = 0;
	return byte >= 'A' && byte <= 'D' ? INPUT_UP + byte - 'A' : INPUT_NONE;
}

void keyboard_close(struct keyboard *keyboard)
{
	if (keyboard->raw)
		tcsetattr(STDIN_FILENO, TCSANOW, &keyboard->saved);
	keyboard->raw = false;
}
