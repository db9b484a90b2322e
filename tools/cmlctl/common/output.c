// SPDX-License-Identifier: GPL-2.0
/* Records: what a command prints, as a readable line or as a JSON object. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"

/* json-c would print 88.5 well, but 67.1 as 67.099999999999994. */
struct json_object *json_decimal(int64_t value, unsigned int scale, unsigned int min_decimals)
{
	char digits[CMLRADIO_TEXT_SIZE];

	cmlradio_format_decimal(value, scale, min_decimals, digits, sizeof(digits));
	return checked(json_object_new_double_s(strtod(digits, NULL), digits));
}

struct json_object *json_hz(uint32_t freq_millihz)
{
	return json_decimal(freq_millihz, 3, 1);
}

struct json_object *json_ms(uint64_t period_ns)
{
	return json_decimal((int64_t)((period_ns + NS_PER_MS / 2) / NS_PER_MS), 0, 0);
}

/* Return: the length of the character at @text, or 0 if that is not UTF-8. */
size_t utf8_decode(const char *text, uint32_t *code)
{
	static const uint32_t lowest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	const unsigned char *bytes = (const unsigned char *)text;
	size_t len = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;

	*code = bytes[0];
	if (*code < 0x80)
		return 1;
	if (*code < 0xc0 || *code >= 0xf8)
		return 0;

	*code &= 0x7f >> len;
	for (size_t i = 1; i < len; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}

	if (*code < lowest[len] || *code > 0x10ffff || (*code >= 0xd800 && *code < 0xe000))
		return 0;
	return len;
}

/* JSON must be UTF-8, and a label may be any bytes. */
static struct json_object *json_text(const char *value)
{
	char *text = checked(strdup(value));
	struct json_object *json;
	uint32_t code;

	for (char *c = text; *c; c += utf8_decode(c, &code))
		if (!utf8_decode(c, &code))
			*c = '?';

	json = checked(json_object_new_string(text));
	free(text);
	return json;
}

void json_append_string(struct json_object *array, const char *value)
{
	json_object_array_add(array, json_text(value));
}

/* The result lasts until @json changes or is freed. */
const char *json_line(struct json_object *json)
{
	return json_object_to_json_string_ext(json, JSON_C_TO_STRING_PLAIN |
						    JSON_C_TO_STRING_NOSLASHESCAPE);
}

/* A NULL @value is JSON's null. */
void record_add(struct record *rec, const char *key, struct json_object *value)
{
	json_object_object_add(rec->json, key, value);
}

void record_string(struct record *rec, const char *key, const char *value)
{
	record_add(rec, key, value ? json_text(value) : NULL);
}

/* Return: the value of a key as text, or "" if the record has none. */
const char *record_get(const struct record *rec, const char *key)
{
	struct json_object *value = json_object_object_get(rec->json, key);

	return value ? json_object_get_string(value) : "";
}

void record_int(struct record *rec, const char *key, int64_t value)
{
	record_add(rec, key, checked(json_object_new_int64(value)));
}

void record_hex(struct record *rec, const char *key, uint64_t value, int digits)
{
	char hex[CMLRADIO_TEXT_SIZE];

	snprintf(hex, sizeof(hex), "%0*llX", digits, (unsigned long long)value);
	record_string(rec, key, hex);
}

void record_bool(struct record *rec, const char *key, bool value)
{
	record_add(rec, key, checked(json_object_new_boolean(value)));
}

struct json_object *record_array(struct record *rec, const char *key)
{
	struct json_object *array = checked(json_object_new_array());

	record_add(rec, key, array);
	return array;
}

/* Adds a code and its alias, to both forms: no receiver can tell the two apart. */
void record_dcs(struct record *rec, const struct cmlradio_dcs *dcs)
{
	char code[CMLRADIO_TEXT_SIZE];
	struct cmlradio_dcs alias;

	record_string(rec, "code", cmlradio_format_dcs(dcs, code, sizeof(code)));
	text_add(&rec->text, "%s", code);
	if (!cmlradio_dcs_alias(dcs, &alias))
		return;

	record_string(rec, "alias", cmlradio_format_dcs(&alias, code, sizeof(code)));
	text_add(&rec->text, " (also %s)", code);
}

/* @timestamp_ns is on CLOCK_MONOTONIC, as an event's is. */
void record_init(struct record *rec, const char *type, const char *device, uint64_t timestamp_ns)
{
	rec->json = checked(json_object_new_object());
	rec->text.len = 0;
	rec->text.str[0] = '\0';
	rec->epoch_ns = epoch_ns(timestamp_ns);

	record_string(rec, "type", type);
	record_string(rec, "device", device);
	record_add(rec, "time", json_decimal((int64_t)(rec->epoch_ns / NS_PER_US), 6, 6));
}

/* Prints the record and frees it. One without text shows only with --json. */
void record_print(struct record *rec, bool json)
{
	if (json)
		puts(json_line(rec->json));
	else if (rec->text.len)
		put_line(stdout, rec->text.str);

	json_object_put(rec->json);
}

int output_flush(void)
{
	if (!fflush(stdout) && !ferror(stdout))
		return 0;

	clearerr(stdout);
	return fail("cannot write to standard output: %s", strerror(errno));
}
