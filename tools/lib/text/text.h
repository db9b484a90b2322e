/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Errors, arithmetic and text, for all of the library. No cml_ name is exported. */
#ifndef LIBCMLRADIO_INTERNAL_TEXT_H
#define LIBCMLRADIO_INTERNAL_TEXT_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cmlradio.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(a, b)		__attribute__((format(printf, a, b)))

#define NS_PER_MS		UINT64_C(1000000)
#define NS_PER_S		UINT64_C(1000000000)
#define PPM			1000000U

#define CML_MESSAGE_SIZE	1024

/* Formatted quantities for a message. Each lasts until its block ends. */
#define CML_TEXT(format, value)	format(value, (char[CMLRADIO_TEXT_SIZE]) { 0 }, CMLRADIO_TEXT_SIZE)
#define CML_FREQ(millihz)	CML_TEXT(cmlradio_format_freq, millihz)
#define CML_PERIOD(ns)		CML_TEXT(cmlradio_format_period, ns)
#define CML_PERCENT(ppm)	CML_TEXT(cmlradio_format_percent, ppm)

static inline uint64_t cml_min(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static inline uint64_t cml_max(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

/* @a - @b, or 0 if @b is the greater. */
static inline uint64_t cml_excess(uint64_t a, uint64_t b)
{
	return a > b ? a - b : 0;
}

static inline uint64_t cml_distance(uint64_t a, uint64_t b)
{
	return a > b ? a - b : b - a;
}

/* How far a frequency lies from a centre, which is not 0. */
static inline uint64_t cml_offset_ppm(uint32_t millihz, uint32_t centre_millihz)
{
	return cml_distance(millihz, centre_millihz) * PPM / centre_millihz;
}

/* Divides polynomials over GF(2), in which bit N stands for x^N. */
static inline uint64_t cml_poly_remainder(uint64_t dividend, uint64_t divisor)
{
	int room = __builtin_clzll(divisor);

	while (dividend && __builtin_clzll(dividend) <= room)
		dividend ^= divisor << (room - __builtin_clzll(dividend));
	return dividend;
}

/* error.c */
__printf(2, 3) void cml_set_error(int err, const char *format, ...);
/* A macro, so that compilers and analysers see the -1. */
#define cml_fail(...)		(cml_set_error(__VA_ARGS__), -1)
/* Puts "@context: " before the latest message. Returns -1. */
int cml_fail_in(const char *context);
void *cml_alloc(size_t count, size_t size);

/* text.c */
char cml_upper(char c);
bool cml_is_digit(char c);
const char *cml_skip_space(const char *text);
/* Compares without regard to letter case, space around @typed, or _ for -. */
bool cml_is_word(const char *typed, const char *word);
bool cml_is_off(const char *typed);
__printf(3, 4) void cml_append(char *buf, size_t size, const char *format, ...);
/* Appends to a list that has commas between its items. */
void cml_append_item(char *buf, size_t size, const char *item);
/* Reads a sysfs file, without its last newline. Sets errno, but no message. */
int cml_read_file(const char *path, char *buf, size_t size);

/* lines.c */
struct cml_lines {
	char **lines;
	size_t count;
};

__printf(2, 3) void cml_lines_add(struct cml_lines *list, const char *format, ...);
/* NULL past the end. */
const char *cml_lines_get(const struct cml_lines *list, size_t index);
void cml_lines_clear(struct cml_lines *list);

/* text-file.c: sets @guessed if some bytes were taken for Windows-1252. */
char *cml_read_text(FILE *stream, const char *name, bool *guessed);
/* The same, but tabs are kept. */
char *cml_read_table(FILE *stream, const char *name);

/* parse.c: copies a list's next item, and returns 1, or 0 after the last. */
int cml_next_freq_item(const char **list, char *item, size_t size);
int cml_check_separator(const char *text);
int cml_parse_period_within(const char *text, uint64_t min_ns, uint64_t max_ns, uint64_t *ns);

#endif /* LIBCMLRADIO_INTERNAL_TEXT_H */
