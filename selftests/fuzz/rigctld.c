// SPDX-License-Identifier: GPL-2.0
/* What a client sends to rigctld. The functions here take the place of the device's. */
#include "cmlctl/rigctld/session.h"
#include "fuzz.h"

int rig_set_ptt(struct rig *rig, const struct session *client, bool on)
{
	rig->owner = on ? client : NULL;
	return 0;
}

int rig_get_state(struct rig *rig, uint16_t event)
{
	return event == CMLRADIO_EVENT_PTT ? !!rig->owner : -RIG_ENAVAIL;
}

int rig_set_tone(struct rig *rig, const struct session *client, enum rig_tone tone, int value)
{
	assert(tone < RIG_NUM_TONES && value >= 0);
	rig->last_tone[tone] = value;
	return 0;
}

int rig_get_tone(struct rig *rig, enum rig_tone tone)
{
	return rig->has_tone[tone] ? rig->last_tone[tone] : -RIG_ENAVAIL;
}

static void feed(struct session *session, const void *data, size_t size)
{
	for (const uint8_t *byte = data; size--; byte++) {
		const struct text *reply = &session->reply;
		bool keyed = session->rig->owner, ended = session->ended;

		session_feed(session, *byte);
		if (*byte != '\n' || ended)
			assert(!reply->len && keyed == !!session->rig->owner);
		assert(!reply->len || reply->str[reply->len - 1] == '\n');
	}
}

/* The input is the path and the body of a request. A browser sends no newline in a path. */
static void try_as_web_page(struct rig *rig, const uint8_t *data, size_t size)
{
	static const char rest[] = " HTTP/1.1\r\nHost: localhost\r\n\r\nT 1\n";
	const uint8_t *newline = memchr(data, '\n', size);
	struct session session = { .rig = rig };

	rig->owner = NULL;
	feed(&session, "POST /", strlen("POST /"));
	feed(&session, data, newline ? newline - data : size);
	feed(&session, rest, strlen(rest));
	feed(&session, data, size);
	assert(session.ended && !rig->owner);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct rig rig = { .frequency_hz = size % 2 ? 144800000 : 0 };
	struct session session = { .rig = &rig };

	for (int tone = 0; tone < RIG_NUM_TONES; tone++)
		rig.has_tone[tone] = tone != size % 5;

	feed(&session, data, size);
	try_as_web_page(&rig, data, size);
	return 0;
}
