// SPDX-License-Identifier: GPL-2.0
/*
 * The option parser. getopt_long() would take "-3dB" for a run of short
 * options, and its abbreviations break scripts whenever an option is added.
 */
#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "util.h"

#define HELP_TERM_WIDTH	24

void opt_add(struct opt_set *set, const struct opt *table)
{
	if (!table)
		return;

	for (size_t i = 0; i < set->count; i++)
		if (set->tables[i] == table)
			return;

	assert(set->count < OPT_MAX_TABLES);
	set->tables[set->count++] = table;
}

static bool is_option(const char *word)
{
	return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

/* On a match, @attached is the argument that the word itself holds, or NULL. */
static bool matches(const struct opt *opt, const char *word, const char **attached)
{
	size_t len = strlen(opt->name);

	if (word[1] != '-') {
		*attached = word[2] ? word + 2 : NULL;
		return word[1] == opt->letter;
	}

	word += 2;
	if (strncmp(word, opt->name, len) != 0)
		return false;

	*attached = word[len] ? word + len + 1 : NULL;
	return !word[len] || word[len] == '=';
}

static const struct opt *find(const struct opt_set *set, const char *word, const char **attached)
{
	for (size_t i = 0; i < set->count; i++)
		for (const struct opt *opt = set->tables[i]; opt->name; opt++)
			if (matches(opt, word, attached))
				return opt;

	return NULL;
}

static bool needs_argument(const struct opt *opt)
{
	return opt->arg && !opt->optional;
}

/* Return: the index of the first word that is no option or argument, or -1. */
int opt_first_operand(const struct opt_set *set, char **words)
{
	for (int i = 0; words[i]; i++) {
		const struct opt *opt;
		const char *attached;

		if (!is_option(words[i]))
			return i;

		opt = find(set, words[i], &attached);
		if (opt && needs_argument(opt) && !attached && words[i + 1])
			i++;
	}

	return -1;
}

int opt_given_twice(const char *name, const char *first, const char *second)
{
	return bad_input("--%s is given twice, as '%s' and '%s'", name, first, second);
}

/* Adds an option as if it had been typed. */
int opt_store(struct cli *cli, const struct opt *opt, const char *value)
{
	const char *name = opt->alias ?: opt->name;

	for (size_t i = 0; i < cli->num_given; i++) {
		char *first = cli->given[i].value;

		if (strcmp(cli->given[i].name, name) != 0)
			continue;
		if (!strcmp(first, value))
			return 0;
		if (opt->many)
			continue;
		if (!opt->list)
			return opt_given_twice(opt->name, first, value);

		cli->given[i].value = xasprintf("%s,%s", first, value);
		free(first);
		return 0;
	}

	cli->given = checked(reallocarray(cli->given, cli->num_given + 1, sizeof(*cli->given)));
	cli->given[cli->num_given++] = (struct given_option){ name, xasprintf("%s", value) };
	return 0;
}

static int unknown_option(const struct opt_set *set, const char *word)
{
	struct text names = {};

	for (size_t i = 0; i < set->count; i++)
		for (const struct opt *opt = set->tables[i]; opt->name; opt++)
			text_item(&names, " ", "--%s", opt->name);

	/* Its value is left out, since it may be a password. */
	return bad_input("unknown option '%.*s'; the options here are %s", (int)strcspn(word, "="),
			 word, names.str);
}

/* Sorts @words into options of @cli->set and operands. Call opt_free(), even after a failure. */
int opt_parse(struct cli *cli, char **words)
{
	const struct opt_set *set = &cli->set;
	int count = 0;

	for (char **word = words; *word; word++) {
		const struct opt *opt;
		const char *value;
		int status;

		if (cli->has_dashes || !is_option(*word)) {
			cli->num_after_dashes += cli->has_dashes;
			words[count++] = *word;
			continue;
		}
		if (!strcmp(*word, "--")) {
			cli->has_dashes = true;
			continue;
		}

		opt = find(set, *word, &value);
		if (!opt)
			return unknown_option(set, *word);
		if (value && !opt->arg)
			return bad_input("--%s takes no argument", opt->name);
		if (!value && needs_argument(opt)) {
			value = *++word;
			if (!value || !strncmp(value, "--", 2))
				return bad_input("--%s needs an argument: %s", opt->name, opt->arg);
		}

		status = opt_store(cli, opt, value ?: "");
		if (status)
			return status;
	}

	words[count] = NULL;
	cli->operands = words;
	cli->num_operands = count;
	return 0;
}

void opt_free(struct cli *cli)
{
	while (cli->num_given)
		free(cli->given[--cli->num_given].value);
	free(cli->given);
}

static bool has_option(const struct opt_set *set, const char *name)
{
	for (size_t i = 0; i < set->count; i++)
		for (const struct opt *opt = set->tables[i]; opt->name; opt++)
			if (!strcmp(opt->name, name))
				return true;

	return false;
}

/* Return: an argument of an option that may be repeated, or NULL past the last. */
const char *opt_nth(const struct cli *cli, const char *name, size_t index)
{
	/* A misspelt name would otherwise look like an option that was not given. */
	assert(has_option(&cli->set, name));

	for (size_t i = 0; i < cli->num_given; i++)
		if (!strcmp(cli->given[i].name, name) && !index--)
			return cli->given[i].value;

	return NULL;
}

/* Return: the option's argument, "" if it has none, or NULL if it was not given. */
const char *opt_value(const struct cli *cli, const char *name)
{
	return opt_nth(cli, name, 0);
}

/* Reports that the library has just refused an option's argument. */
int bad_option(const char *name)
{
	return bad_input("--%s: %s", name, cmlradio_last_error());
}

/* Leaves @period_ns as it is if the option was not given. */
int opt_period(const struct cli *cli, const char *name, uint64_t *period_ns)
{
	const char *text = opt_value(cli, name);

	return text && cmlradio_parse_period(text, period_ns) ? bad_option(name) : 0;
}

/* Leaves @value as it is if the option was not given. */
int opt_number(const struct cli *cli, const char *name, uint32_t min, uint32_t max, uint32_t *value)
{
	const char *text = opt_value(cli, name);
	int64_t number = *value;

	if (text && cmlradio_parse_number(text, min, max, &number))
		return bad_option(name);

	*value = (uint32_t)number;
	return 0;
}

/* Return: an option of @table that was given but is not in @allowed, or NULL. */
const struct opt *opt_first_stray(const struct cli *cli, const struct opt *table,
				  const struct opt_set *allowed)
{
	for (const struct opt *opt = table; opt && opt->name; opt++)
		if (opt_value(cli, opt->name) && !has_option(allowed, opt->name))
			return opt;

	return NULL;
}

const struct opt *opt_first_given(const struct cli *cli, const struct opt *table)
{
	return opt_first_stray(cli, table, &(struct opt_set){});
}

void help_row(const char *term, const char *text)
{
	if (strlen(term) > HELP_TERM_WIDTH) {
		printf("  %s\n", term);
		term = "";
	}

	do {
		int len = (int)strcspn(text, "\n");

		printf("  %-*s  %.*s\n", HELP_TERM_WIDTH, term, len, text);
		term = "";
		text += len;
	} while (*text++);
}

void opt_print_help(const struct opt *table)
{
	for (const struct opt *opt = table; opt && opt->name; opt++) {
		struct text term = {};

		if (opt->letter)
			text_add(&term, "-%c, ", opt->letter);
		text_add(&term, "--%s", opt->name);
		if (opt->arg)
			text_add(&term, opt->optional ? "[=%s]" : " %s", opt->arg);
		help_row(term.str, opt->help);
	}
}
