// SPDX-License-Identifier: LGPL-2.1-or-later
/* A growing list of lines for people, such as warnings. */
#include "text.h"

#include <stdarg.h>

/* A line for which there is no memory is left out. */
void cml_lines_add(struct cml_lines *list, const char *format, ...)
{
	char **lines = reallocarray(list->lines, list->count + 1, sizeof(*lines));
	va_list args;

	if (!lines)
		return;

	list->lines = lines;
	va_start(args, format);
	if (vasprintf(&lines[list->count], format, args) >= 0)
		list->count++;
	va_end(args);
}

const char *cml_lines_get(const struct cml_lines *list, size_t index)
{
	return index < list->count ? list->lines[index] : NULL;
}

void cml_lines_clear(struct cml_lines *list)
{
	while (list->count)
		free(list->lines[--list->count]);
	free(list->lines);
	list->lines = NULL;
}
