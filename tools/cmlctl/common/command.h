/* SPDX-License-Identifier: GPL-2.0 */
/* What a command is, and what all commands share. */
#ifndef CMLCTL_COMMAND_H
#define CMLCTL_COMMAND_H

#include <limits.h>

#include "device.h"
#include "options.h"
#include "output.h"
#include "util.h"

#define MANY_OPERANDS	INT_MAX

/**
 * struct command - one command; main.c lists them
 * @name: what the user types
 * @operands: their form, for the usage line; or NULL
 * @summary: one line for the list of commands
 * @min_operands: the fewest that it takes
 * @max_operands: the most
 * @options: its own, or NULL
 * @add_options: optional: adds further tables
 * @help: optional: prints the end of its --help, those tables included
 * @many_devices: it takes -d more than once
 * @run: does the work
 */
struct command {
	const char *name;
	const char *operands;
	const char *summary;
	int min_operands;
	int max_operands;
	const struct opt *options;
	void (*add_options)(struct opt_set *set);
	void (*help)(void);
	bool many_devices;
	int (*run)(struct cli *cli);
};

extern const struct command list_command;
extern const struct command info_command;
extern const struct command check_command;
extern const struct command get_command;
extern const struct command set_command;
extern const struct command save_command;
extern const struct command load_command;
extern const struct command monitor_command;
extern const struct command top_command;
extern const struct command scan_command;
extern const struct command send_command;
extern const struct command key_command;
extern const struct command align_command;
extern const struct command data_command;
extern const struct command repeater_command;
extern const struct command svxlink_command;
extern const struct command rigctld_command;
extern const struct command metrics_command;
extern const struct command sets_command;
extern const struct command regs_command;
extern const struct command reset_command;

#endif /* CMLCTL_COMMAND_H */
