/* SPDX-License-Identifier: GPL-2.0 */
/* What the libFuzzer targets share. Each checks its results with assert(). */
#ifndef SELFTESTS_FUZZ_H
#define SELFTESTS_FUZZ_H

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define FUZZ_MAX_WORDS	32

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The input's lines, with a NULL after them. Each has its own memory, so that ASan guards it. */
static inline int fuzz_words(const uint8_t *data, size_t size, char *words[FUZZ_MAX_WORDS + 1])
{
	char *text = strndup((const char *)data, size), *rest = text;
	int count = 0;

	assert(text);
	do {
		words[count] = strdup(strsep(&rest, "\n"));
		assert(words[count]);
	} while (++count < FUZZ_MAX_WORDS && rest);
	words[count] = NULL;

	free(text);
	return count;
}

static inline void fuzz_free_words(char **words)
{
	while (*words)
		free(*words++);
}

/* The path of a file that holds the input. */
static inline const char *fuzz_file(const uint8_t *data, size_t size)
{
	static char path[32];
	static int fd;
	ssize_t written;

	if (!*path) {
		fd = memfd_create("input", 0);
		snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	}
	written = ftruncate(fd, 0) ?: pwrite(fd, data, size, 0);
	assert(written == size);
	return path;
}

#endif
