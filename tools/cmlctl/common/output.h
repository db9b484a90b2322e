/* SPDX-License-Identifier: GPL-2.0 */
/* Records: what a command prints, as a readable line or as a JSON object. */
#ifndef CMLCTL_OUTPUT_H
#define CMLCTL_OUTPUT_H

#include <json-c/json.h>
#include <stdbool.h>
#include <stdint.h>

#include "util.h"

/* A command fills in both forms, and record_print() picks one. */
struct record {
	struct json_object *json;
	struct text text;
	uint64_t epoch_ns;
};

void record_init(struct record *rec, const char *type, const char *device, uint64_t timestamp_ns);
void record_add(struct record *rec, const char *key, struct json_object *value);
void record_string(struct record *rec, const char *key, const char *value);
void record_int(struct record *rec, const char *key, int64_t value);
void record_hex(struct record *rec, const char *key, uint64_t value, int digits);
void record_bool(struct record *rec, const char *key, bool value);
struct json_object *record_array(struct record *rec, const char *key);
void record_dcs(struct record *rec, const struct cmlradio_dcs *dcs);
const char *record_get(const struct record *rec, const char *key);
void record_print(struct record *rec, bool json);
int output_flush(void);

const char *json_line(struct json_object *json);
struct json_object *json_decimal(int64_t value, unsigned int scale, unsigned int min_decimals);
struct json_object *json_hz(uint32_t freq_millihz);
struct json_object *json_ms(uint64_t period_ns);
void json_append_string(struct json_object *array, const char *value);
size_t utf8_decode(const char *text, uint32_t *code);

#endif /* CMLCTL_OUTPUT_H */
