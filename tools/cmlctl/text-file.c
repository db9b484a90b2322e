// SPDX-License-Identifier: GPL-2.0
/* Reads a settings file as any editor may have saved it. */
#include <errno.h>
#include <string.h>

#include "settings-file.h"
#include "util.h"

/* What comes of pasting from a web page, and its plain form. */
static const struct {
	const char *pasted;
	char plain;
} lookalikes[] = {
	{ "\u2212", '-' }, { "\u2013", '-' }, { "\u2018", '"' }, { "\u2019", '"' },
	{ "\u201a", '"' }, { "\u201c", '"' }, { "\u201d", '"' }, { "\u201e", '"' },
};

static void replace_lookalikes(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		char c = *in;

		for (size_t i = 0; i < ARRAY_SIZE(lookalikes) && c == *lookalikes[i].pasted; i++) {
			size_t len = strlen(lookalikes[i].pasted);

			if (!strncmp(in, lookalikes[i].pasted, len)) {
				c = lookalikes[i].plain;
				in += len - 1;
			}
		}
		*out++ = c;
	}
	*out = '\0';
}

/* @path is "-" for standard input. @text gets UTF-8 with plain newlines; the caller frees it. */
int text_file_read(const char *path, const char *name, char **text)
{
	FILE *stream = strcmp(path, "-") != 0 ? fopen(path, "re") : stdin;

	*text = NULL;
	if (!stream)
		return bad_input("cannot read %s: %s", name, strerror(errno));

	*text = cmlradio_read_text(stream, name);
	if (stream != stdin)
		fclose(stream);
	if (!*text)
		return bad_input("%s", cmlradio_last_error());

	replace_lookalikes(*text);
	return 0;
}
