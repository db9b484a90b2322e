// SPDX-License-Identifier: GPL-2.0
/* What --exec hands to execve(): the program's path, its words and its environment. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exec.h"

#define ENV_PREFIX	"CMLRADIO_"
#define DEFAULT_PATH	"/usr/local/bin:/usr/bin:/bin"

void strings_free(char **strings)
{
	for (char **string = strings; string && *string; string++)
		free(*string);
	free(strings);
}

/* Return: what follows the word, or NULL if a quote is left open. */
static const char *take_word(const char *in, char *out)
{
	char quote = '\0';

	for (; *in && (quote || !isspace((unsigned char)*in)); in++) {
		if (*in == quote)
			quote = '\0';
		else if (!quote && (*in == '\'' || *in == '"'))
			quote = *in;
		else if (*in == '\\' && in[1] &&
			 (!quote || (quote == '"' && strchr("\"\\$`", in[1]))))
			*out++ = *++in;
		else
			*out++ = *in;
	}
	*out = '\0';

	return quote ? NULL : in;
}

/* Splits at blanks. Quotes and backslashes work as in a shell; nothing is expanded. */
int command_split(const char *command, char ***words)
{
	char **list = checked(calloc(strlen(command) + 1, sizeof(*list)));
	const char *rest = command;
	size_t count = 0;

	while (rest && *rest) {
		if (isspace((unsigned char)*rest)) {
			rest++;
			continue;
		}
		list[count] = checked(malloc(strlen(rest) + 1));
		rest = take_word(rest, list[count++]);
	}

	if (!rest || !count) {
		strings_free(list);
		return bad_input("--exec: %s",
				 rest ? "the command is empty" : "a quote is not closed");
	}

	*words = list;
	return 0;
}

/* Return: 0, or the errno that says why @path cannot be run. */
static int why_not_runnable(const char *path)
{
	struct stat st;

	if (stat(path, &st) || access(path, X_OK))
		return errno;

	return S_ISDIR(st.st_mode) ? EISDIR : 0;
}

/* Return: 0, or the errno that says why @program cannot be run. It prints nothing. */
int command_find(const char *program, char **path)
{
	const char *dirs = getenv("PATH") ?: DEFAULT_PATH;

	if (strchr(program, '/')) {
		int err = why_not_runnable(program);

		if (!err)
			*path = xasprintf("%s", program);
		return err;
	}

	do {
		int len = (int)strcspn(dirs, ":");
		char *candidate = xasprintf("%.*s%s%s", len, dirs, len ? "/" : "", program);

		if (!why_not_runnable(candidate)) {
			*path = candidate;
			return 0;
		}
		free(candidate);
		dirs += len;
	} while (*dirs++);

	return ENOENT;
}

int command_locate(const char *program, char **path)
{
	int err = command_find(program, path);

	if (!err)
		return 0;
	if (strchr(program, '/'))
		return bad_input("--exec: cannot run %s: %s", program, strerror(err));

	return bad_input("--exec: there is no program '%s' in PATH", program);
}

static const char *plain_value(struct json_object *value)
{
	switch (json_object_get_type(value)) {
	case json_type_null:
		return "";
	case json_type_boolean:
		return json_object_get_boolean(value) ? "1" : "0";
	case json_type_string:
		return json_object_get_string(value);
	default:
		return json_line(value);
	}
}

static char *variable(const char *key, struct json_object *value)
{
	struct text items = {};
	char *str;

	if (json_object_is_type(value, json_type_array))
		for (size_t i = 0; i < json_object_array_length(value); i++)
			text_item(&items, " ", "%s",
				  plain_value(json_object_array_get_idx(value, i)));
	else
		text_add(&items, "%s", plain_value(value));

	str = xasprintf(ENV_PREFIX "%s=%s", key, items.str);
	for (char *c = str; *c != '='; c++)
		*c = (char)toupper((unsigned char)*c);

	return str;
}

/* Inherited CMLRADIO_ variables are left out: they would pass for values of the record. */
char **environment_new(struct json_object *json)
{
	size_t count = json_object_object_length(json) + 2;
	struct json_object_iter member;
	char **env;

	for (char **var = environ; *var; var++)
		count++;
	env = checked(calloc(count, sizeof(*env)));

	count = 0;
	for (char **var = environ; *var; var++)
		if (strncmp(*var, ENV_PREFIX, strlen(ENV_PREFIX)) != 0)
			env[count++] = xasprintf("%s", *var);
	json_object_object_foreachC(json, member)
		env[count++] = variable(member.key, member.val);
	env[count] = xasprintf(ENV_PREFIX "JSON=%s", json_line(json));

	return env;
}
