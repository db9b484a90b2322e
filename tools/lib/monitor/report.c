// SPDX-License-Identifier: LGPL-2.1-or-later
/* The names of reports, and of the reasons and faults in them. */
#include "source.h"

static const char *const event_names[] = {
	[CMLRADIO_EVENT_OVERFLOW] = "overflow",
	[CMLRADIO_EVENT_CARRIER] = "carrier",
	[CMLRADIO_EVENT_PTT] = "ptt",
	[CMLRADIO_EVENT_SQUELCH] = "squelch",
	[CMLRADIO_EVENT_CTCSS] = "ctcss",
	[CMLRADIO_EVENT_TONE] = "tone",
	[CMLRADIO_EVENT_DCS] = "dcs",
	[CMLRADIO_EVENT_FAST] = "fast",
	[CMLRADIO_EVENT_THRESHOLD] = "threshold",
	[CMLRADIO_EVENT_RX_PAUSE] = "rx-pause",
	[CMLRADIO_EVENT_FAULT] = "fault",
	[CMLRADIO_EVENT_TURN_OFF] = "turn-off",
	[CMLRADIO_EVENT_TIMER] = "timer",
	[CMLRADIO_EVENT_SENT] = "sent",
	[CMLRADIO_EVENT_TX_TIMEOUT] = "tx-timeout",
	[CMLRADIO_EVENT_TX_END] = "tx-end",
	[CMLRADIO_EVENT_DATA_CARRIER] = "data-carrier",
};

static const char *const report_names[] = {
	[CMLRADIO_REPORT_SELCALL] = "selcall",
	[CMLRADIO_REPORT_PAGE] = "page",
	[CMLRADIO_REPORT_FRAMES_LOST] = "frames-lost",
	[CMLRADIO_REPORT_MPT1327] = "mpt1327",
	[CMLRADIO_REPORT_FFSK] = "ffsk",
	[CMLRADIO_REPORT_P25] = "p25",
	[CMLRADIO_REPORT_P25_DAMAGED] = "p25-damaged",
	[CMLRADIO_REPORT_PAGE_START] = "page-start",
	[CMLRADIO_REPORT_P25_TSBK] = "p25-tsbk",
	[CMLRADIO_REPORT_P25_CALL] = "p25-call",
	[CMLRADIO_REPORT_P25_POLARITY] = "p25-polarity",
	[CMLRADIO_REPORT_MDC1200] = "mdc1200",
	[CMLRADIO_REPORT_FLEETSYNC] = "fleetsync",
	[CMLRADIO_REPORT_FMS] = "fms",
	[CMLRADIO_REPORT_REPEATER] = "repeater",
};

static const char *const reason_names[] = {
	[CMLRADIO_REASON_DONE] = "done",
	[CMLRADIO_REASON_CANCELLED] = "cancelled",
	[CMLRADIO_REASON_TIMEOUT] = "timeout",
	[CMLRADIO_REASON_FAULT] = "fault",
	[CMLRADIO_REASON_SHUTDOWN] = "shutdown",
	[CMLRADIO_REASON_UNDERRUN] = "underrun",
};

static const char *const fault_names[] = {
	[CMLRADIO_FAULT_BUS] = "bus",
	[CMLRADIO_FAULT_SILENT] = "silent",
	[CMLRADIO_FAULT_CONFUSED] = "confused",
	[CMLRADIO_FAULT_STALLED] = "stalled",
	[CMLRADIO_FAULT_IRQ_STUCK] = "irq-stuck",
	[CMLRADIO_FAULT_IRQ_SILENT] = "irq-silent",
	[CMLRADIO_FAULT_PTT] = "ptt",
};

static const char *look_up(const char *const *names, size_t count, size_t value)
{
	return value < count ? names[value] : NULL;
}

const char *cmlradio_reason_name(uint32_t reason)
{
	return look_up(reason_names, ARRAY_SIZE(reason_names), reason) ?: "other";
}

const char *cmlradio_fault_name(uint32_t fault)
{
	return look_up(fault_names, ARRAY_SIZE(fault_names), fault) ?: "other";
}

const char *cmlradio_report_name(size_t index)
{
	for (size_t i = 0; i < ARRAY_SIZE(event_names); i++)
		if (event_names[i] && !index--)
			return event_names[i];
	for (size_t i = 0; i < ARRAY_SIZE(report_names); i++)
		if (report_names[i] && !index--)
			return report_names[i];
	return NULL;
}

static bool is_loss(const struct cmlradio_event *event)
{
	if (event->type == CMLRADIO_EVENT_OVERFLOW)
		return true;
	if (event->type != CMLRADIO_EVENT_RX_PAUSE && event->type != CMLRADIO_EVENT_FAULT)
		return false;

	return !(event->flags & CMLRADIO_EVENT_SNAPSHOT) || (event->flags & CMLRADIO_EVENT_PRESENT);
}

void cml_report_classify(struct cmlradio_report *report)
{
	const struct cmlradio_event *event = &report->event;

	if (report->type != CMLRADIO_REPORT_EVENT) {
		report->name = look_up(report_names, ARRAY_SIZE(report_names), report->type);
		if (report->type == CMLRADIO_REPORT_FRAMES_LOST)
			report->flags |= CMLRADIO_REPORT_LOSS;
		return;
	}

	report->name = look_up(event_names, ARRAY_SIZE(event_names), event->type);
	if (event->flags & CMLRADIO_EVENT_SNAPSHOT)
		report->flags |= CMLRADIO_REPORT_SNAPSHOT;
	if (is_loss(event))
		report->flags |= CMLRADIO_REPORT_LOSS;
}
