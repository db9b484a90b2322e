/* SPDX-License-Identifier: GPL-2.0 */
/* Hamlib's network protocol, as rigctld(1) describes it. This part does no I/O. */
#ifndef CMLCTL_RIGCTLD_SESSION_H
#define CMLCTL_RIGCTLD_SESSION_H

#include "rig.h"

#define SESSION_MAX_LINE	255

/**
 * struct session - the protocol's state for one client
 * @rig: what it works
 * @line: the command that is coming in
 * @len: its length so far
 * @ended: nothing more is taken; send @reply, and close the connection
 * @offence: why, unless the client asked for that
 * @command: the present command
 * @separator: what follows each value: a newline, unless an extended response has another
 * @extended: the present command asked for an extended response
 * @reply: the answer to the latest byte, which is empty unless that ended a line
 */
struct session {
	struct rig *rig;
	char line[SESSION_MAX_LINE + 1];
	size_t len;
	bool ended;
	const char *offence;
	const struct rig_command *command;
	char separator;
	bool extended;
	struct text reply;
};

/**
 * struct rig_command - one command of the protocol
 * @name: its long form, without the backslash; NULL ends the table
 * @letter: its short form
 * @num_args: how many it takes
 * @run: does it, and returns 0 or a negated &enum rig_error
 * @values_only: on success, the values come with no RPRT line after them
 * @tone: for the commands that share a @run, which tone or code
 */
struct rig_command {
	const char *name;
	unsigned char letter;
	unsigned int num_args;
	int (*run)(struct session *session, char **args);
	bool values_only;
	enum rig_tone tone;
};

extern const struct rig_command rig_commands[];

void session_feed(struct session *session, unsigned char byte);
bool is_our_vfo(const char *word);

#endif /* CMLCTL_RIGCTLD_SESSION_H */
