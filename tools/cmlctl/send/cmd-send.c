// SPDX-License-Identifier: GPL-2.0
/* cmlctl send */
#include <strings.h>

#include "send.h"

/* In the order of --help. */
static const struct send_kind *const kinds[] = {
	&selcall_send_kind,
	&tone_send_kind,
	&dtmf_send_kind,
	&morse_send_kind,
	&page_send_kind,
	&mpt1327_send_kind,
	&mdc1200_send_kind,
	&fleetsync_send_kind,
	&fms_send_kind,
	&p25_send_kind,
};

static int check_arguments(const struct cli *cli, const struct send_kind *kind, int count)
{
	struct opt_set own = {};

	opt_add(&own, kind->options);
	if (count < kind->min_operands || count > kind->max_operands)
		return bad_input("too %s arguments; usage: cmlctl send %s %s",
				 count < kind->min_operands ? "few" : "many", kind->name,
				 kind->operands);

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		const struct opt *stray = opt_first_stray(cli, kinds[i]->options, &own);

		if (stray)
			return bad_input("--%s goes with 'send %s', not with 'send %s'",
					 stray->name, kinds[i]->name, kind->name);
	}

	return 0;
}

static int send_kind(struct cli *cli, const struct send_kind *kind)
{
	int count = cli->num_operands - 1;
	struct send_job job = {};
	int status;

	status = check_arguments(cli, kind, count);
	if (status)
		return status;
	status = kind->parse(cli, count, cli->operands + 1, &job);
	if (status)
		return status;

	return transmit(cli, kind->start, NULL, &job);
}

static int send_run(struct cli *cli)
{
	const char *name = cli->operands[0];
	struct text names = {};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		const struct send_kind *kind = kinds[i];

		if (name && !strcasecmp(name, kind->name))
			return send_kind(cli, kind);

		text_item(&names, ", ", "%s", kind->name);
	}

	if (!name)
		return bad_input("say what to send: %s", names.str);
	return bad_input("cannot send '%s'; the kinds are %s", name, names.str);
}

static void send_add_options(struct opt_set *set)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		opt_add(set, kinds[i]->options);
}

static void send_help(void)
{
	puts("Kinds:");
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		struct text usage = {};

		text_add(&usage, "%s %s", kinds[i]->name, kinds[i]->operands);
		help_row(usage.str, kinds[i]->help);
	}

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (kinds[i]->options)
			printf("\nOptions of %s:\n", kinds[i]->name);
		opt_print_help(kinds[i]->options);
	}
}

const struct command send_command = {
	.name = "send",
	.operands = "KIND ARGUMENT...",
	.summary = "transmit a call or tones, and wait for the end",
	.max_operands = MANY_OPERANDS,
	.options = transmit_options,
	.add_options = send_add_options,
	.help = send_help,
	.run = send_run,
};
