/* SPDX-License-Identifier: GPL-2.0 */
/* Command-line options: tables that serve both the parser and --help. */
#ifndef CMLCTL_OPTIONS_H
#define CMLCTL_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define OPT_MAX_TABLES	32

/**
 * struct opt - one option; a table of them ends with an empty entry
 * @name: the long name, without its dashes
 * @arg: what --help calls its argument, or NULL if it takes none
 * @help: a few words; a newline starts another line
 * @alias: optional: the name of the option that this one stands for
 * @letter: the short name, if any
 * @optional: the argument may be left out, so must follow an equals sign
 * @list: the option may be repeated, and commas then join its arguments
 * @many: the option may be repeated, and opt_nth() gives each different argument
 */
struct opt {
	const char *name;
	const char *arg;
	const char *help;
	const char *alias;
	char letter;
	bool optional;
	bool list;
	bool many;
};

/* The tables that make up the options of one command. */
struct opt_set {
	const struct opt *tables[OPT_MAX_TABLES];
	size_t count;
};

struct given_option {
	const char *name;
	char *value;
};

/**
 * struct cli - one run of cmlctl
 * @set: the options that the command takes
 * @given: those that were given
 * @num_given: how many
 * @operands: the other words, with a NULL after them
 * @num_operands: how many
 * @has_dashes: a word "--" ended the options
 * @num_after_dashes: how many of the operands follow it
 * @json: --json was given
 * @device: the argument of the first -d, or NULL
 * @dev: what device_open() has opened; main() closes it
 */
struct cli {
	struct opt_set set;
	struct given_option *given;
	size_t num_given;
	char **operands;
	int num_operands;
	bool has_dashes;
	int num_after_dashes;
	bool json;
	const char *device;
	struct cmlradio_device *dev;
};

void opt_add(struct opt_set *set, const struct opt *table);
int opt_first_operand(const struct opt_set *set, char **words);
int opt_parse(struct cli *cli, char **words);
int opt_store(struct cli *cli, const struct opt *opt, const char *value);
void opt_free(struct cli *cli);
int opt_given_twice(const char *name, const char *first, const char *second);

const char *opt_value(const struct cli *cli, const char *name);
const char *opt_nth(const struct cli *cli, const char *name, size_t index);
int opt_period(const struct cli *cli, const char *name, uint64_t *period_ns);
int opt_number(const struct cli *cli, const char *name, uint32_t min, uint32_t max,
	       uint32_t *value);
int bad_option(const char *name);

const struct opt *opt_first_given(const struct cli *cli, const struct opt *table);
const struct opt *opt_first_stray(const struct cli *cli, const struct opt *table,
				  const struct opt_set *allowed);
void opt_print_help(const struct opt *table);
void help_row(const char *term, const char *text);

#endif /* CMLCTL_OPTIONS_H */
