// SPDX-License-Identifier: LGPL-2.1-or-later
/* The Selcall codes with which a keeper disables and enables a repeater. */
#include "repeater.h"

/* Long enough for any call to have ended. */
#define SILENCE_NS	(60 * NS_PER_S)

/* Whether a receiver makes this very code of its tones. A code that cannot match is a trap. */
static bool comes_back(const struct cmlradio_selcall *selcall, const char *code,
		       const struct cml_steps *tones)
{
	struct cmlradio_selcall_rx *rx = cmlradio_selcall_rx_new(selcall, 0, 0);
	struct cmlradio_event event = { .timestamp_ns = SILENCE_NS, .type = CMLRADIO_EVENT_TONE };
	struct cmlradio_call *call;
	bool same;

	if (!rx)
		return false;

	for (size_t i = 0; i < tones->count; i++) {
		event.tone.freq_millihz = tones->steps[i].freq_millihz[0];
		event.flags = event.tone.freq_millihz ? CMLRADIO_EVENT_PRESENT : 0;
		cmlradio_selcall_rx_feed(rx, &event);
		event.timestamp_ns += tones->steps[i].duration_ns;
	}
	event.flags = 0;
	cmlradio_selcall_rx_feed(rx, &event);
	cmlradio_selcall_rx_flush(rx, event.timestamp_ns + SILENCE_NS);

	call = cmlradio_selcall_rx_next(rx);
	same = call && !strcmp(cmlradio_call_code(call, 0), code);
	cmlradio_call_free(call);
	cmlradio_selcall_rx_free(rx);
	return same;
}

static int copy_code(const struct cmlradio_selcall *selcall, const char *text, char *code)
{
	struct cmlradio_selcall sender = *selcall;
	struct cml_steps tones;
	int count;

	snprintf(code, CML_KEEPER_CODE_SIZE, "%s", text);
	for (char *c = code; *c; c++)
		*c = cml_upper(*c);

	/* Only a receiver takes a range of lengths. */
	cmlradio_selcall_configure(&sender, "tone-length",
				   CML_PERIOD(cmlradio_selcall_tone_ns(selcall)));
	count = cmlradio_selcall_encode(&sender, text, tones.steps, ARRAY_SIZE(tones.steps));
	if (count < 0)
		return -1;

	tones.count = count;
	if (!comes_back(selcall, code, &tones))
		return cml_fail(EINVAL,
				"'%.40s' would not be received as one code; choose one such as 12340",
				text);
	return 0;
}

int cmlradio_repeater_set_keeper(struct cmlradio_repeater *rep, struct cmlradio_device *dev,
				 const struct cmlradio_selcall *selcall, const char *disable_code,
				 const char *enable_code)
{
	struct cml_keeper keeper = { .dev = dev, .selcall = *selcall };

	if (copy_code(selcall, disable_code, keeper.disable_code) ||
	    copy_code(selcall, enable_code, keeper.enable_code))
		return -1;
	if (!strcmp(keeper.disable_code, keeper.enable_code))
		return cml_fail(EINVAL, "the codes that disable and enable it must differ");

	rep->keeper = keeper;
	return 0;
}

/* Obeys the calls that have ended. Returns when to call it again at the latest. */
uint64_t cml_keeper_advance(struct cmlradio_repeater *rep, uint64_t now_ns)
{
	struct cml_keeper *keeper = &rep->keeper;
	struct cmlradio_call *call;

	cmlradio_selcall_rx_advance(keeper->rx, now_ns);
	while ((call = cmlradio_selcall_rx_next(keeper->rx))) {
		const char *code;

		for (size_t i = 0; (code = cmlradio_call_code(call, i)); i++) {
			if (!strcmp(code, keeper->disable_code))
				cmlradio_repeater_enable(rep, false);
			else if (!strcmp(code, keeper->enable_code))
				cmlradio_repeater_enable(rep, true);
		}
		cmlradio_call_free(call);
	}
	return cmlradio_selcall_rx_deadline_ns(keeper->rx);
}
