// SPDX-License-Identifier: LGPL-2.1-or-later
/* Gathers the frames of one transmission into a call. */
#include "p25.h"

/* A call with no terminator has ended after this long with no frame. */
#define FADE_NS		(1500 * NS_PER_MS)

/* A change in one of these is another call. */
static const char *const parties[] = { "talkgroup", "destination", "source", "radio" };
static const char *const details[] = { "emergency", "encrypted", "algorithm", "key_id" };

static bool is_terminator(uint32_t duid)
{
	return duid == CMLRADIO_P25_TDU || duid == CMLRADIO_P25_TDULC;
}

/* Only link control that names a channel's user is about the call. */
static bool is_about_call(const struct cmlradio_p25_content *content)
{
	return cmlradio_p25_find(content, "encrypted");
}

/* A site sends 0 until it knows who is talking. */
static const struct cmlradio_p25_field *find_party(const struct cmlradio_p25_content *content,
						   size_t index)
{
	const struct cmlradio_p25_field *field = cmlradio_p25_find(content, parties[index]);

	return field && field->value ? field : NULL;
}

static bool has_other_parties(const struct cml_p25_call *call,
			      const struct cmlradio_p25_content *content)
{
	for (size_t i = 0; i < ARRAY_SIZE(parties); i++) {
		const struct cmlradio_p25_field *known = find_party(&call->content, i);
		const struct cmlradio_p25_field *given = find_party(content, i);

		if (known && given && known->value != given->value)
			return true;
	}
	return false;
}

/* A flag that was set once stays set, and of anything else the latest counts. */
static void keep(struct cmlradio_p25_content *kept, const struct cmlradio_p25_field *field)
{
	size_t i = 0;

	if (!field)
		return;

	while (i < kept->num_fields && strcmp(kept->fields[i].name, field->name) != 0)
		i++;
	if (i == kept->num_fields)
		kept->num_fields++;
	else if (field->type == CMLRADIO_P25_FIELD_FLAG && !field->value)
		return;
	kept->fields[i] = *field;
}

void cml_p25_call_add(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame,
		      const struct cmlradio_p25_content *content)
{
	const struct cmlradio_report *report = &frame->report;
	bool tells = content && is_about_call(content), ends = is_terminator(report->p25.duid);
	struct cml_p25_call *call = &decoder->call;

	if (report->p25.duid == CMLRADIO_P25_HDU || report->p25.nac != call->report.p25.nac)
		cml_p25_call_end(decoder, false);
	else if (tells && has_other_parties(call, content))
		cml_p25_call_end(decoder, ends);

	/* A repeater sends terminators for as long as it hangs on. */
	if (!call->frames && ends)
		return;
	if (!call->frames)
		*call = (struct cml_p25_call){ .report = *report };

	call->frames++;
	call->failed += !content;
	call->end_ns = report->time_ns +
		       CML_P25_NS((CML_P25_HEAD_SYMBOLS + frame->count) * CML_P25_STATUS_PERIOD /
				  (CML_P25_STATUS_PERIOD - 1));
	for (size_t i = 0; tells && i < ARRAY_SIZE(parties); i++)
		keep(&call->content, find_party(content, i));
	for (size_t i = 0; tells && i < ARRAY_SIZE(details); i++)
		keep(&call->content, cmlradio_p25_find(content, details[i]));
}

void cml_p25_call_end(struct cml_p25_decoder *decoder, bool terminated)
{
	struct cml_p25_call *call = &decoder->call;
	struct cmlradio_p25_content content = { 0 };
	struct cmlradio_report report = call->report;
	uint64_t length_ns = cml_excess(call->end_ns, report.time_ns);

	if (!call->frames)
		return;

	/* The header's talkgroup means nothing in a call to one radio. */
	for (size_t i = !!cmlradio_p25_find(&call->content, "destination");
	     i < ARRAY_SIZE(parties); i++)
		keep(&content, cmlradio_p25_find(&call->content, parties[i]));
	for (size_t i = 0; i < ARRAY_SIZE(details); i++)
		keep(&content, cmlradio_p25_find(&call->content, details[i]));

	cml_p25_add_number(&content, "ms", CMLRADIO_P25_FIELD_NUMBER,
			   (int64_t)((length_ns + NS_PER_MS / 2) / NS_PER_MS));
	cml_p25_add_number(&content, "frames", CMLRADIO_P25_FIELD_NUMBER, call->frames);
	cml_p25_add_number(&content, "failed", CMLRADIO_P25_FIELD_NUMBER, call->failed);
	cml_p25_add_number(&content, "terminated", CMLRADIO_P25_FIELD_FLAG, terminated);

	report.type = CMLRADIO_REPORT_P25_CALL;
	report.p25.content = &content;
	call->frames = 0;
	decoder->deliver(decoder->context, &report);
}

uint64_t cml_p25_call_advance(struct cml_p25_decoder *decoder, uint64_t now_ns)
{
	if (now_ns >= decoder->call.end_ns + FADE_NS)
		cml_p25_call_end(decoder, false);
	return decoder->call.frames ? decoder->call.end_ns + FADE_NS : CMLRADIO_NEVER;
}
