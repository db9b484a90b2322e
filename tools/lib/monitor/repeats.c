// SPDX-License-Identifier: LGPL-2.1-or-later
/* One alarm for a call or page that is sent several times. */
#include "paging/paging.h"
#include "source.h"

/* More than a dispatcher stacks in one alarm, with two reports for each page. */
#define REMEMBERED	128

/* @text is a call's tones and status, or a pager's name. A call has no @millihz. */
struct alarm {
	uint32_t type;
	uint64_t time_ns;
	uint32_t millihz[2];
	char text[CML_PAGER_NAME_SIZE];
};

struct repeats {
	uint64_t period_ns;
	size_t count;
	struct alarm reported[REMEMBERED];
};

static bool describe(const struct cmlradio_report *report, struct alarm *alarm)
{
	*alarm = (struct alarm){ .type = report->type, .time_ns = report->time_ns };

	switch (report->type) {
	case CMLRADIO_REPORT_SELCALL:
		snprintf(alarm->text, sizeof(alarm->text), "%s,%s",
			 cmlradio_call_tones(report->selcall.call),
			 cmlradio_call_status(report->selcall.call) ?: "");
		return true;
	case CMLRADIO_REPORT_PAGE:
	case CMLRADIO_REPORT_PAGE_START:
		memcpy(alarm->text, report->page->name, sizeof(alarm->text));
		for (size_t i = 0; i < ARRAY_SIZE(alarm->millihz); i++)
			alarm->millihz[i] = cmlradio_page_tone_millihz(report->page, i);
		return true;
	default:
		return false;
	}
}

static bool is_same_alarm(const struct alarm *a, const struct alarm *b)
{
	for (size_t i = 0; i < ARRAY_SIZE(a->millihz); i++)
		if (a->millihz[i] != b->millihz[i] &&
		    (!b->millihz[i] ||
		     cml_offset_ppm(a->millihz[i], b->millihz[i]) > CML_SAME_TONE_PPM))
			return false;

	return a->type == b->type && !strcmp(a->text, b->text);
}

static bool drops_repeat(void *state, const struct cmlradio_report *report)
{
	struct repeats *repeats = state;
	struct alarm alarm;

	if (!describe(report, &alarm))
		return false;

	for (size_t i = 0; i < cml_min(repeats->count, REMEMBERED); i++)
		if (is_same_alarm(&alarm, &repeats->reported[i]) &&
		    cml_distance(alarm.time_ns, repeats->reported[i].time_ns) < repeats->period_ns)
			return true;

	repeats->reported[repeats->count++ % REMEMBERED] = alarm;
	return false;
}

static const struct cml_source_ops repeats_ops = { .drops = drops_repeat };

int cmlradio_monitor_ignore_repeats(struct cmlradio_monitor *mon, uint64_t period_ns)
{
	struct repeats repeats = { .period_ns = period_ns };

	return cml_monitor_attach(mon, 0, &repeats_ops, &repeats, sizeof(repeats));
}
