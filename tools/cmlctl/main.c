// SPDX-License-Identifier: GPL-2.0
/* cmlctl: finds the command, parses its options and runs it. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/command.h"

/* In the order of --help. */
static const struct command *const commands[] = {
	&list_command,
	&info_command,
	&check_command,
	&get_command,
	&set_command,
	&save_command,
	&load_command,
	&monitor_command,
	&top_command,
	&scan_command,
	&send_command,
	&key_command,
	&align_command,
	&data_command,
	&repeater_command,
	&svxlink_command,
	&rigctld_command,
	&metrics_command,
	&sets_command,
	&regs_command,
	&reset_command,
};

static const struct opt common_options[] = {
	{ "device", "DEVICE",
	  "a path, a label or a chip's name; needless if there\nis only one device",
	  .letter = 'd', .many = true },
	{ "json", NULL, "print one JSON object a line" },
	{ "help", NULL, "show this help", .letter = 'h' },
	{ "version", NULL, "show the version", .letter = 'V' },
	{}
};

static void print_overview(void)
{
	puts("Usage: cmlctl [-d DEVICE] COMMAND [ARGUMENT...] [OPTION...]\n"
	     "Control CML two-way-radio signalling chips.\n\nCommands:");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		help_row(commands[i]->name, commands[i]->summary);

	puts("\nOptions:");
	opt_print_help(common_options);
	puts("\n'cmlctl COMMAND --help' describes a command.");
}

static void add_usage(struct text *text, const struct command *command)
{
	text_add(text, "cmlctl [-d DEVICE] %s ", command->name);
	if (command->operands)
		text_add(text, "%s ", command->operands);
	text_add(text, "[OPTION...]");
}

static void print_help(const struct command *command)
{
	struct text usage = {};

	add_usage(&usage, command);
	printf("Usage: %s\n       %s\n\nOptions:\n", usage.str, command->summary);
	opt_print_help(command->options);
	opt_print_help(common_options);
	if (command->help) {
		putchar('\n');
		command->help();
	}
}

static struct opt_set options_of(const struct command *command)
{
	struct opt_set set = {};

	if (command) {
		opt_add(&set, command->options);
		if (command->add_options)
			command->add_options(&set);
	}
	opt_add(&set, common_options);

	return set;
}

/* Options may come before the command, and only the command knows which take an argument. */
static const struct command *find_command(char **words)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		struct opt_set set = options_of(commands[i]);
		int first = opt_first_operand(&set, words);

		if (first >= 0 && !strcmp(words[first], commands[i]->name))
			return commands[i];
	}

	return NULL;
}

static int unknown_command(const char *word)
{
	struct text names = {};

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		text_item(&names, ", ", "%s", commands[i]->name);

	if (!word)
		return bad_input("no command is given; the commands are %s (see --help)",
				 names.str);
	return bad_input("unknown command '%s'; the commands are %s", word, names.str);
}

static int run(const struct command *command, struct cli *cli)
{
	const char *second_device = opt_nth(cli, "device", 1);
	struct text usage = {};

	add_usage(&usage, command);
	if (second_device && !command->many_devices)
		return opt_given_twice("device", cli->device, second_device);

	/* The first operand is the command itself. */
	cli->operands++;
	cli->num_operands--;
	if (cli->num_operands < command->min_operands)
		return bad_input("an argument is missing; usage: %s", usage.str);
	if (cli->num_operands > command->max_operands)
		return bad_input("unexpected argument '%s'; usage: %s",
				 cli->operands[command->max_operands], usage.str);

	return command->run(cli);
}

static int dispatch(struct cli *cli, char **words)
{
	bool help_wanted = words[0] && !strcmp(words[0], "help");
	const struct command *command;
	int status;

	if (help_wanted)
		words++;

	command = find_command(words);
	cli->set = options_of(command);
	if (!command) {
		int first = opt_first_operand(&cli->set, words);

		if (first >= 0)
			return unknown_command(words[first]);
	}

	status = opt_parse(cli, words);
	if (status)
		return status;

	cli->device = opt_value(cli, "device");
	cli->json = opt_value(cli, "json");
	help_wanted = help_wanted || opt_value(cli, "help");
	if (opt_value(cli, "version"))
		printf("cmlctl (cml-radio) %s\n", cmlradio_version());
	else if (help_wanted && command)
		print_help(command);
	else if (help_wanted)
		print_overview();
	else if (command)
		status = run(command, cli);
	else
		status = unknown_command(words[0]);

	return status;
}

/* With a standard stream closed, the device would take its number and be sent our output. */
static void fill_standard_streams(void)
{
	int fd;

	do {
		fd = open("/dev/null", O_RDWR);
	} while (fd >= 0 && fd <= STDERR_FILENO);

	if (fd >= 0)
		close(fd);
}

int main(int argc, char **argv)
{
	struct cli cli = {};
	int status;

	fill_standard_streams();
	/* One write for each message, so that it does not mingle with a child's. */
	setvbuf(stderr, NULL, _IOLBF, 0);

	status = dispatch(&cli, argc ? argv + 1 : argv);
	device_close(&cli);
	opt_free(&cli);

	return output_flush() ?: status;
}
