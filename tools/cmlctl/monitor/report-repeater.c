// SPDX-License-Identifier: GPL-2.0
/* The repeater's reports, as records. */
#include <cmlradio-repeater.h>
#include <errno.h>

#include "report.h"

static const char *const event_names[] = {
	[CMLRADIO_REPEATER_ENABLED] = "enabled",
	[CMLRADIO_REPEATER_DISABLED] = "disabled",
	[CMLRADIO_REPEATER_OVER] = "over",
	[CMLRADIO_REPEATER_OVER_END] = "over-end",
	[CMLRADIO_REPEATER_COURTESY] = "courtesy",
	[CMLRADIO_REPEATER_ID] = "id",
	[CMLRADIO_REPEATER_WARNING] = "warning",
	[CMLRADIO_REPEATER_TIME_OUT] = "time-out",
	[CMLRADIO_REPEATER_BLOCKED] = "blocked",
};

static void add_refusal(struct record *rec, int error)
{
	if (error == EBUSY) {
		record_string(rec, "reason", "in-use");
		text_add(&rec->text, ": another program has the transmitter");
	} else if (error == EAGAIN) {
		record_string(rec, "reason", "lockout");
		text_add(&rec->text, ": tx-rest or refuse-busy forbids keying");
	} else {
		record_string(rec, "reason", "fault");
		text_add(&rec->text, ": the device is out of order");
	}
}

void record_repeater(struct record *rec, const struct cmlradio_report *report)
{
	uint32_t event = report->repeater.event;
	const char *name = event < ARRAY_SIZE(event_names) ? event_names[event] : "other";

	record_string(rec, "event", name);
	text_add(&rec->text, " %s", name);

	if (event == CMLRADIO_REPEATER_OVER && report->repeater.freq_millihz) {
		record_add(rec, "hz", json_hz(report->repeater.freq_millihz));
		text_add(&rec->text, " with ");
		text_hz(&rec->text, report->repeater.freq_millihz);
	} else if (event == CMLRADIO_REPEATER_OVER_END || event == CMLRADIO_REPEATER_TIME_OUT) {
		record_add(rec, "ms", json_ms(report->repeater.length_ns));
		text_add(&rec->text, " after %.1f s",
			 (double)report->repeater.length_ns / NS_PER_S);
	} else if (event == CMLRADIO_REPEATER_ID) {
		record_bool(rec, "during_over", report->repeater.during_over);
		if (report->repeater.during_over)
			text_add(&rec->text, " during an over");
	} else if (event == CMLRADIO_REPEATER_BLOCKED) {
		add_refusal(rec, report->repeater.error);
	}
}
