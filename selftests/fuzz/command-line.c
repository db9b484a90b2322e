// SPDX-License-Identifier: GPL-2.0
/* cmlctl's arguments, one to a line. Nothing is opened or run. */
#include <sanitizer/lsan_interface.h>

#include "cmlctl/exec.h"
#include "cmlctl/send.h"
#include "cmlctl/svxlink.h"
#include "fuzz.h"

static const struct send_kind *const kinds[] = {
	&selcall_send_kind, &tone_send_kind, &dtmf_send_kind, &page_send_kind, &mpt1327_send_kind,
};

static void try_send(char **words)
{
	struct opt_set set = {};
	int count;

	opt_add(&set, transmit_options);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		opt_add(&set, kinds[i]->options);
	calls_add_options(&set);

	opt_first_operand(&set, words);
	if (!opt_parse(&set, words, &count) && count) {
		for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
			if (!strcmp(words[0], kinds[i]->name) && count > kinds[i]->min_operands &&
			    count - 1 <= kinds[i]->max_operands)
				kinds[i]->parse(count - 1, words + 1);
	}

	for (size_t i = 0; i < set.count; i++)
		for (const struct opt *opt = set.tables[i]; opt->name; opt++)
			*opt->value = NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *words[FUZZ_MAX_WORDS + 1], *operands[FUZZ_MAX_WORDS + 1], **command;

	fuzz_words(data, size, words);
	if (!command_split(words[0], &command)) {
		assert(command[0]);
		strings_free(command);
	}

	/* An option's value lasts as long as the program. */
	memcpy(operands, words, sizeof(words));
	__lsan_disable();
	try_send(operands);
	__lsan_enable();

	fuzz_free_words(words);
	return 0;
}
