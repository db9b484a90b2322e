// SPDX-License-Identifier: GPL-2.0
/* The library's P25 reports, as records. */
#include <stdio.h>
#include <string.h>

#include "report.h"

static void add_kind(struct record *rec, uint32_t duid)
{
	const char *name = cmlradio_p25_duid_name(duid);

	if (name) {
		record_string(rec, "duid", name);
		text_add(&rec->text, " %s", name);
	} else {
		record_hex(rec, "duid", duid, 1);
		text_add(&rec->text, " DUID 0x%X", duid);
	}
}

static void add_errors(struct record *rec, int errors)
{
	record_int(rec, "errors", errors);
	if (errors)
		text_add(&rec->text, " (%d corrected)", errors);
}

static void add_sync(struct record *rec, const struct cmlradio_frame *frame)
{
	record_int(rec, "sync_peak", frame->sync_peak);
	if (frame->sync_errors != CMLRADIO_SYNC_ERRORS_UNKNOWN)
		record_int(rec, "sync_errors", frame->sync_errors);
}

static void add_value(struct record *rec, const struct cmlradio_p25_field *field)
{
	if (field->type == CMLRADIO_P25_FIELD_FLAG)
		record_bool(rec, field->name, field->value);
	else if (field->type == CMLRADIO_P25_FIELD_TEXT)
		record_string(rec, field->name, field->text);
	else
		record_int(rec, field->name, field->value);
}

/* People get only the flags that are set, and not the message indicator. */
static void add_field(struct record *rec, struct cmlradio_names *names,
		      const struct cmlradio_p25_field *field)
{
	bool is_talkgroup = field->type == CMLRADIO_P25_FIELD_TALKGROUP;
	char key[CMLRADIO_TEXT_SIZE];

	add_value(rec, field);
	if (field->type == CMLRADIO_P25_FIELD_FLAG && !field->value)
		return;

	if (field->type == CMLRADIO_P25_FIELD_FLAG)
		text_add(&rec->text, " %s", field->name);
	else if (!strcmp(field->name, "message"))
		text_add(&rec->text, " %s", field->text);
	else if (strcmp(field->name, "mi") != 0)
		text_add(&rec->text, " %s=%s", field->name, field->text);

	if (!names || (!is_talkgroup && field->type != CMLRADIO_P25_FIELD_RADIO))
		return;

	snprintf(key, sizeof(key), "%s_name", field->name);
	record_name(rec, key, names, is_talkgroup ? CMLRADIO_NAME_TALKGROUP : CMLRADIO_NAME_RADIO,
		    field->text);
}

static void add_voice(struct record *rec, const struct cmlradio_p25_content *content)
{
	struct json_object *frames = record_array(rec, "voice");

	for (size_t i = 0; i < content->num_voice; i++) {
		struct text hex = {};

		for (size_t j = 0; j < CMLRADIO_P25_VOICE_BYTES; j++)
			text_add(&hex, "%02X", content->voice[i][j]);
		json_append_string(frames, hex.str);
		text_add(&rec->text, i ? ",%s" : " voice=%s", hex.str);
	}
}

static void add_inversion(struct record *rec, const struct cmlradio_report *report)
{
	for (size_t i = 0; i < report->p25.content->num_fields; i++)
		add_value(rec, &report->p25.content->fields[i]);

	text_add(&rec->text, ": the signal's polarity is inverted");
	if (report->flags & CMLRADIO_REPORT_LOSS)
		text_add(&rec->text, "; invert the radio's output, or use --polarity auto");
}

void record_p25(struct record *rec, struct cmlradio_names *names,
		const struct cmlradio_report *report)
{
	const struct cmlradio_p25_content *content = report->p25.content;

	if (report->type == CMLRADIO_REPORT_P25_DAMAGED) {
		text_add(&rec->text, ": a frame sync with no readable NID");
	} else {
		record_hex(rec, "nac", report->p25.nac, 3);
		text_add(&rec->text, " NAC 0x%03X", report->p25.nac);
	}

	if (report->type == CMLRADIO_REPORT_P25_POLARITY) {
		add_inversion(rec, report);
		return;
	}

	if (report->type == CMLRADIO_REPORT_P25) {
		add_kind(rec, report->p25.duid);
		add_errors(rec, report->p25.errors);
	}
	if (report->type == CMLRADIO_REPORT_P25 || report->type == CMLRADIO_REPORT_P25_DAMAGED)
		add_sync(rec, &report->frame);

	for (size_t i = 0; i < content->num_fields; i++)
		add_field(rec, names, &content->fields[i]);
	if (report->type == CMLRADIO_REPORT_P25_TSBK)
		record_int(rec, "errors", report->p25.errors);
	if (content->num_voice)
		add_voice(rec, content);
}
