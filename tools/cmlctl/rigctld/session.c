// SPDX-License-Identifier: GPL-2.0
/* cmlctl rigctld: bytes to lines, lines to commands, and the form of the answers. */
#include <ctype.h>
#include <string.h>

#include "session.h"

/* A VFO and two arguments, and one more to tell that there are too many. */
#define MAX_ARGS	4
#define SPACE		" \t\r"

/* Cuts the command off @line. A digit may follow a letter with no space, as in T1. */
static const struct rig_command *take_command(char **line)
{
	bool named = **line == '\\';
	char *word = *line + named;
	size_t len = strcspn(word, SPACE);

	if (!named && len > 1 && isdigit((unsigned char)word[1]))
		len = 1;
	*line = word + len;

	for (const struct rig_command *command = rig_commands; command->name; command++) {
		if (!named && len == 1 && command->letter == (unsigned char)*word)
			return command;
		if (strlen(command->name) == len && !strncmp(command->name, word, len))
			return command;
	}

	return NULL;
}

static int run_command(struct session *session, const struct rig_command *command, char *rest)
{
	char *args[MAX_ARGS], *position;
	unsigned int count = 0, first = 0;

	if (session->extended)
		text_add(&session->reply, "%s:", command->name);
	for (char *word = strtok_r(rest, SPACE, &position); word && count < MAX_ARGS;
	     word = strtok_r(NULL, SPACE, &position)) {
		args[count++] = word;
		if (session->extended)
			text_add(&session->reply, " %s", word);
	}
	if (session->extended)
		text_add(&session->reply, "%c", session->separator);

	/* In VFO mode, a client names one before the arguments. */
	if (count > command->num_args && is_our_vfo(args[0]))
		first = 1;
	if (count - first != command->num_args)
		return -RIG_EINVAL;

	session->command = command;
	return command->run(session, args + first);
}

static void run_line(struct session *session, char *line)
{
	const struct rig_command *command;
	int err = -RIG_ENAVAIL;

	line += strspn(line, SPACE);
	if (!*line || *line == '#')
		return;

	session->extended = ispunct((unsigned char)*line) && !strchr("\\_?*", *line);
	session->separator = '\n';
	if (session->extended && *line++ != '+')
		session->separator = line[-1];

	command = take_command(&line);
	if (command)
		err = run_command(session, command, line);
	if (err || session->extended || !command->values_only)
		text_add(&session->reply, "RPRT %d\n", err);
}

static void end_session(struct session *session, const char *offence)
{
	session->ended = true;
	session->offence = offence;
}

/*
 * Any web page can make a browser send a request to this port, with lines of the page's
 * choice in its body. So nothing is taken after a line that may be a request's first: one
 * that names HTTP, one too long to tell, or the control characters of TLS and the like.
 */
void session_feed(struct session *session, unsigned char byte)
{
	session->reply.len = 0;
	if (session->ended)
		return;

	if (byte == '\n') {
		session->line[session->len] = '\0';
		session->len = 0;
		if (strcasestr(session->line, "HTTP/"))
			end_session(session, "it speaks HTTP");
		else
			run_line(session, session->line);
	} else if (byte < ' ' && byte != '\t' && byte != '\r') {
		end_session(session, "it does not send text");
	} else if (session->len == SESSION_MAX_LINE) {
		end_session(session, "its line is too long");
	} else {
		session->line[session->len++] = (char)byte;
	}
}
