// SPDX-License-Identifier: GPL-2.0
/* The library's reports, as records. */
#include <inttypes.h>
#include <string.h>
#include <time.h>

#include "report.h"

/* A page's tones are measured no more finely than this. */
#define ROUND_TO_MILLIHZ	100

static void add_presence(struct record *rec, uint16_t event_flags)
{
	bool present = event_flags & CMLRADIO_EVENT_PRESENT;

	if (event_flags & CMLRADIO_EVENT_UNKNOWN) {
		record_add(rec, "present", NULL);
		text_add(&rec->text, " unknown");
	} else {
		record_bool(rec, "present", present);
		text_add(&rec->text, present ? " on" : " off");
	}
}

static void add_tone(struct record *rec, const struct cmlradio_event *event)
{
	uint32_t freq_millihz = event->tone.freq_millihz;

	record_add(rec, "hz", freq_millihz ? json_hz(freq_millihz) : NULL);
	if (freq_millihz) {
		text_add(&rec->text, " ");
		text_hz(&rec->text, freq_millihz);
	}
	if (event->flags & CMLRADIO_EVENT_UNLISTED) {
		record_bool(rec, "unlisted", true);
		text_add(&rec->text, " unlisted");
	}
	add_presence(rec, event->flags);
}

static void add_dcs(struct record *rec, const struct cmlradio_event *event)
{
	/* The snapshot of a decoder that has heard nothing names no code. */
	if (event->dcs.word) {
		text_add(&rec->text, " ");
		record_dcs(rec, &event->dcs);
	} else {
		record_add(rec, "code", NULL);
	}
	add_presence(rec, event->flags);
}

static void add_cause(struct record *rec, const char *key, const char *name)
{
	record_string(rec, key, name);
	text_add(&rec->text, " (%s)", name);
}

static void add_event(struct record *rec, const struct cmlradio_event *event)
{
	switch (event->type) {
	case CMLRADIO_EVENT_OVERFLOW:
		record_int(rec, "lost", event->count);
		text_add(&rec->text, ": %u events were lost", event->count);
		break;
	case CMLRADIO_EVENT_CTCSS:
	case CMLRADIO_EVENT_TONE:
		add_tone(rec, event);
		break;
	case CMLRADIO_EVENT_DCS:
		add_dcs(rec, event);
		break;
	case CMLRADIO_EVENT_PTT:
		add_presence(rec, event->flags);
		if (!(event->flags & (CMLRADIO_EVENT_PRESENT | CMLRADIO_EVENT_SNAPSHOT)))
			add_cause(rec, "reason", cmlradio_reason_name(event->reason));
		break;
	case CMLRADIO_EVENT_FAULT:
		add_presence(rec, event->flags);
		if (event->flags & CMLRADIO_EVENT_PRESENT)
			add_cause(rec, "fault", cmlradio_fault_name(event->fault));
		break;
	case CMLRADIO_EVENT_SENT:
	case CMLRADIO_EVENT_TX_END:
		add_cause(rec, "reason", cmlradio_reason_name(event->reason));
		break;
	case CMLRADIO_EVENT_TURN_OFF:
	case CMLRADIO_EVENT_TIMER:
	case CMLRADIO_EVENT_TX_TIMEOUT:
		break;
	default:
		add_presence(rec, event->flags);
		break;
	}
}

/* "name" is that of the first code that has one. Several codes also get "names", in their order. */
static void add_code_names(struct record *rec, struct cmlradio_names *names,
			   const struct cmlradio_call *call)
{
	size_t count = cmlradio_call_num_codes(call), first = 0;
	struct json_object *array;

	while (first < count &&
	       !cmlradio_names_find(names, CMLRADIO_NAME_TEXT, cmlradio_call_code(call, first)))
		first++;
	if (first == count)
		return;

	array = count > 1 ? record_array(rec, "names") : NULL;
	for (size_t i = 0; i < count; i++) {
		const char *name =
			cmlradio_names_find(names, CMLRADIO_NAME_TEXT, cmlradio_call_code(call, i));

		if (array)
			json_append_string(array, name ?: "");
		if (i == first)
			record_string(rec, "name", name);
		text_add(&rec->text, "%s%s", i ? ", " : ": ", name ?: cmlradio_call_code(call, i));
	}
}

static void add_call(struct record *rec, struct cmlradio_names *names, const char *set,
		     const struct cmlradio_call *call)
{
	const char *address = cmlradio_call_address(call), *status = cmlradio_call_status(call);
	struct json_object *codes;

	record_string(rec, "set", set);
	record_string(rec, "tones", cmlradio_call_tones(call));
	text_add(&rec->text, " %s", set);

	codes = record_array(rec, "codes");
	for (size_t i = 0; i < cmlradio_call_num_codes(call); i++) {
		json_append_string(codes, cmlradio_call_code(call, i));
		text_add(&rec->text, " %s", cmlradio_call_code(call, i));
	}

	record_add(rec, "ms", json_ms(cmlradio_call_length_ns(call)));
	text_add(&rec->text, " (tones %s)", cmlradio_call_tones(call));
	if (status) {
		record_string(rec, "status", status);
		text_add(&rec->text, " status %s", status);
	}
	if (address) {
		record_string(rec, "address", address);
		text_add(&rec->text, " for %s", address);
	}
	add_code_names(rec, names, call);
}

static void add_page_tone(struct record *rec, struct json_object *tones, uint32_t freq_millihz,
			  uint64_t length_ns)
{
	struct json_object *tone = checked(json_object_new_object());

	freq_millihz = (freq_millihz + ROUND_TO_MILLIHZ / 2) / ROUND_TO_MILLIHZ * ROUND_TO_MILLIHZ;
	json_object_object_add(tone, "hz", json_hz(freq_millihz));
	json_object_object_add(tone, "ms", json_ms(length_ns));
	json_object_array_add(tones, tone);

	text_hz(&rec->text, freq_millihz);
	text_add(&rec->text, " for %.2f s", (double)length_ns / NS_PER_S);
}

static void add_page(struct record *rec, const struct cmlradio_page *page, const char *name_key)
{
	const char *name = cmlradio_page_name(page), *code = cmlradio_page_code(page);
	struct json_object *tones = record_array(rec, "tones");

	for (size_t i = 0; i < cmlradio_page_num_tones(page); i++) {
		text_add(&rec->text, i ? ", " : " ");
		add_page_tone(rec, tones, cmlradio_page_tone_millihz(page, i),
			      cmlradio_page_tone_ns(page, i));
	}

	if (code) {
		record_string(rec, "code", code);
		text_add(&rec->text, " (code %s)", code);
	}
	if (name) {
		record_string(rec, name_key, name);
		text_add(&rec->text, ": %s", name);
	}
}

static void add_message(struct record *rec, uint64_t codeword, enum cmlradio_mpt1327_sender sender)
{
	const char *name = cmlradio_mpt1327_name(codeword, sender);
	const char *summary = cmlradio_mpt1327_summary(codeword, sender);
	uint32_t value;

	record_string(rec, "message", name);
	record_string(rec, "summary", summary);
	text_add(&rec->text, " %s (%s)", name, summary);

	for (size_t i = 0; (name = cmlradio_mpt1327_field(codeword, sender, i, &value)); i++) {
		if (strstr(name, "system")) {
			record_hex(rec, name, value, 4);
			text_add(&rec->text, " %s=0x%04X", name, value);
		} else {
			record_int(rec, name, value);
			text_add(&rec->text, " %s=%u", name, value);
		}
	}
}

static void add_codeword(struct record *rec, const struct cmlradio_report *report)
{
	uint64_t codeword = report->mpt1327.codeword;
	int errors = report->mpt1327.errors;

	record_hex(rec, "codeword", codeword, 16);
	record_bool(rec, "ok", errors >= 0);
	record_bool(rec, "corrected", errors > 0);
	if (report->frame.flags & CMLRADIO_FRAME_FIRST)
		record_hex(rec, "sync", report->frame.sync_word, 4);
	record_int(rec, "baud", report->frame.baud);
	text_add(&rec->text, " %016" PRIX64, codeword);

	if (errors >= 0)
		add_message(rec, codeword, report->mpt1327.sender);
	if (errors)
		text_add(&rec->text, errors > 0 ? " (corrected)" : " damaged");
}

static void add_bytes(struct record *rec, const struct cmlradio_report *report)
{
	struct text hex = {};

	for (size_t i = 0; i < report->ffsk.length; i++)
		text_add(&hex, "%02X", report->ffsk.data[i]);

	record_hex(rec, "sync", report->frame.sync_word, 4);
	record_int(rec, "baud", report->frame.baud);
	record_int(rec, "offset", (int64_t)report->ffsk.offset);
	record_string(rec, "data", hex.str);
	text_add(&rec->text, " %04X+%" PRIu64 " %s", report->frame.sync_word, report->ffsk.offset,
		 hex.str);
}

static void add_details(struct record *rec, struct cmlradio_names *names,
			const struct cmlradio_report *report)
{
	switch (report->type) {
	case CMLRADIO_REPORT_EVENT:
		add_event(rec, &report->event);
		break;
	case CMLRADIO_REPORT_SELCALL:
		add_call(rec, names, report->selcall.set, report->selcall.call);
		break;
	case CMLRADIO_REPORT_PAGE:
		add_page(rec, report->page, "name");
		break;
	case CMLRADIO_REPORT_PAGE_START:
		/* A script that acts on each "name" must not act twice. */
		add_page(rec, report->page, "pager");
		break;
	case CMLRADIO_REPORT_REPEATER:
		record_repeater(rec, report);
		break;
	case CMLRADIO_REPORT_FRAMES_LOST:
		record_add(rec, "lost",
			   report->frames_lost ? json_decimal(report->frames_lost, 0, 0) : NULL);
		text_add(&rec->text, ": the monitor did not keep up");
		break;
	case CMLRADIO_REPORT_MPT1327:
		add_codeword(rec, report);
		break;
	case CMLRADIO_REPORT_FFSK:
		add_bytes(rec, report);
		break;
	case CMLRADIO_REPORT_MDC1200:
	case CMLRADIO_REPORT_FLEETSYNC:
	case CMLRADIO_REPORT_FMS:
		record_burst(rec, names, &report->burst);
		break;
	case CMLRADIO_REPORT_P25:
	case CMLRADIO_REPORT_P25_DAMAGED:
	case CMLRADIO_REPORT_P25_TSBK:
	case CMLRADIO_REPORT_P25_CALL:
	case CMLRADIO_REPORT_P25_POLARITY:
		record_p25(rec, names, report);
		break;
	default:
		break;
	}
}

/* Makes the record of a report that has a name. Its text starts with that name. */
void record_report(struct record *rec, struct cmlradio_device *dev, struct cmlradio_names *names,
		   const struct cmlradio_report *report)
{
	device_record_at(rec, dev, report->name, report->time_ns);
	text_add(&rec->text, "%s", report->name);
	add_details(rec, names, report);

	if (report->frame.flags & CMLRADIO_FRAME_OVERRUN) {
		record_bool(rec, "overrun", true);
		text_add(&rec->text, " (overrun)");
	}
}

/* Starts the readable line with the local time, and with the device if there are several. */
void record_stamp(struct record *rec, struct cmlradio_device *dev, bool with_device)
{
	const char *label = cmlradio_device_info(dev)->label;
	struct text line = {};

	text_local_time(&line, "%F %T", rec->epoch_ns);
	text_add(&line, ".%03llu ", rec->epoch_ns % NS_PER_S / NS_PER_MS);
	if (with_device)
		text_add(&line, "%s ", cmlradio_device_name(dev));
	if (with_device && *label)
		text_add(&line, "(%s) ", label);
	text_add(&line, "%s", rec->text.str);
	rec->text = line;
}

/* Each tone of a call is an event too, so these are shown only with --tones. */
bool report_is_tone(const struct cmlradio_report *report)
{
	return report->type == CMLRADIO_REPORT_EVENT && report->event.type == CMLRADIO_EVENT_TONE;
}

/* @format is for strftime(), and @time_ns counts from 1970. */
void text_local_time(struct text *text, const char *format, uint64_t time_ns)
{
	time_t seconds = (time_t)(time_ns / NS_PER_S);
	struct tm local = {};
	char buf[64] = "";

	localtime_r(&seconds, &local);
	strftime(buf, sizeof(buf), format, &local);
	text_add(text, "%s", buf);
}
