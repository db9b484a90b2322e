// SPDX-License-Identifier: GPL-2.0
/* cmlctl's arguments, one to a line. Nothing is opened or run. */
#include "cmlctl/monitor/exec.h"
#include "cmlctl/send/send.h"
#include "cmlctl/svxlink/svxlink.h"
#include "fuzz.h"

static const struct send_kind *const kinds[] = {
	&selcall_send_kind, &tone_send_kind, &dtmf_send_kind, &page_send_kind, &mpt1327_send_kind,
	&p25_send_kind,
};

static void try_send(struct cli *cli)
{
	static struct send_job job;
	int count = cli->num_operands - 1;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!strcmp(cli->operands[0], kinds[i]->name) && count >= kinds[i]->min_operands &&
		    count <= kinds[i]->max_operands)
			kinds[i]->parse(cli, count, cli->operands + 1, &job);
}

static void try_options(char **words)
{
	struct decoder_setup setup = {};
	struct calls calls = {};
	struct cli cli = {};

	opt_add(&cli.set, transmit_options);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		opt_add(&cli.set, kinds[i]->options);
	calls_add_options(&cli.set);
	decoders_add_options(&cli.set);

	opt_first_operand(&cli.set, words);
	if (!opt_parse(&cli, words)) {
		if (cli.num_operands)
			try_send(&cli);
		calls_parse(&cli, true, &calls);
		/* These options would open a file. */
		if (!opt_value(&cli, "pages") && !opt_first_given(&cli, names_options))
			decoders_parse(&cli, &setup);
	}

	decoders_free(&setup);
	calls_free(&calls);
	opt_free(&cli);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *words[FUZZ_MAX_WORDS + 1], *operands[FUZZ_MAX_WORDS + 1], **command;

	fuzz_words(data, size, words);
	if (!command_split(words[0], &command)) {
		assert(command[0]);
		strings_free(command);
	}

	memcpy(operands, words, sizeof(words));
	try_options(operands);

	fuzz_free_words(words);
	return 0;
}
