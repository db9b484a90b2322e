// SPDX-License-Identifier: GPL-2.0
/* cmlctl svxlink: Selcalls that become SvxLink's commands. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/selcall-options.h"
#include "svxlink.h"

#define COMMAND_KEYS	"0123456789ABCD*#"

static const struct opt calls_options[] = {
	{ "selcall", "SET", "decode calls in one of 'cmlctl sets'" },
	{ "call", "CODE=KEYS,...",
	  "give SvxLink these keys for a call to CODE, as in\n12345=*1#", .list = true },
	{}
};

void calls_add_options(struct opt_set *options)
{
	opt_add(options, calls_options);
	opt_add(options, selcall_options);
}

void calls_help(void)
{
	puts("Calls:");
	opt_print_help(calls_options);
	opt_print_help(selcall_options);
}

static const struct rule *find_rule(const struct calls *calls, const char *code)
{
	for (size_t i = 0; code && i < calls->num_rules; i++)
		if (!strcmp(calls->rules[i].code, code))
			return &calls->rules[i];

	return NULL;
}

static int add_rule(struct calls *calls, char *keys)
{
	const char *code = strsep(&keys, "=");

	if (!keys || !*keys || keys[strspn(keys, COMMAND_KEYS)])
		return bad_input("--call: '%s' needs keys out of %s, as in 12345=*1#", code,
				 COMMAND_KEYS);
	if (find_rule(calls, code))
		return bad_input("--call: %s is given twice", code);
	if (calls->num_rules == MAX_RULES)
		return bad_input("--call: there are more than %d codes", MAX_RULES);
	if (cmlradio_selcall_configure(calls->selcall, "address", code))
		return bad_option("call");

	calls->rules[calls->num_rules++] = (struct rule){ code, keys };
	return 0;
}

static int parse_rules(struct calls *calls, const char *rule_list)
{
	char *rest, *out;
	int status = 0;

	calls->text = xasprintf("%s", rule_list);
	out = calls->text;
	for (const char *c = rule_list; *c; c++)
		if (*c != ' ')
			*out++ = (char)toupper((unsigned char)*c);
	*out = '\0';

	for (rest = calls->text; rest && !status;)
		status = add_rule(calls, strsep(&rest, ","));

	return status;
}

int calls_parse(const struct cli *cli, bool wanted, struct calls *calls)
{
	const char *set = opt_value(cli, "selcall"), *rules = opt_value(cli, "call");
	const struct opt *given = opt_first_given(cli, calls_options);
	int status;

	if (!given)
		given = opt_first_given(cli, selcall_options);
	if (!wanted)
		return given ? bad_input("--%s needs --command-pty", given->name) : 0;
	if (!set || !rules)
		return bad_input("--command-pty needs --selcall and --call");

	status = selcall_from_options(cli, set, &calls->selcall);
	if (status)
		return status;

	/* A status is of no use here, and waiting for one would delay each command. */
	if (cmlradio_selcall_configure(calls->selcall, "status-gap", "off"))
		return library_failed();

	return parse_rules(calls, rules);
}

/* A command is never kept for later: it would be obeyed when nobody expects it. */
void calls_pass_on(const struct calls *calls, const struct cmlradio_call *call, struct pty *pty)
{
	const struct rule *rule = find_rule(calls, cmlradio_call_address(call));

	if (rule)
		note("call to %s: %s %s", rule->code, rule->keys,
		     pty_write(pty, rule->keys) ? "goes to SvxLink" :
		     "is dropped, because SvxLink is not listening");
}

void calls_free(struct calls *calls)
{
	cmlradio_selcall_free(calls->selcall);
	free(calls->text);
}
