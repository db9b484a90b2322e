// SPDX-License-Identifier: GPL-2.0
/* The library's P25 reports, as records. */
#include "report.h"

static void add_nid(struct record *rec, uint32_t nac, uint32_t duid, int errors)
{
	const char *name = cmlradio_p25_duid_name(duid);

	record_hex(rec, "nac", nac, 3);
	text_add(&rec->text, " NAC 0x%03X", nac);
	if (name) {
		record_string(rec, "duid", name);
		text_add(&rec->text, " %s", name);
	} else {
		record_hex(rec, "duid", duid, 1);
		text_add(&rec->text, " DUID 0x%X", duid);
	}

	record_int(rec, "errors", errors);
	if (errors)
		text_add(&rec->text, " (%d corrected)", errors);
}

void record_p25(struct record *rec, struct cmlradio_names *names,
		const struct cmlradio_report *report)
{
	if (report->type == CMLRADIO_REPORT_P25)
		add_nid(rec, report->p25.nac, report->p25.duid, report->p25.errors);
	else
		text_add(&rec->text, ": a frame sync with no readable NID");

	record_int(rec, "sync_peak", report->frame.sync_peak);
	if (report->frame.sync_errors != CMLRADIO_SYNC_ERRORS_UNKNOWN)
		record_int(rec, "sync_errors", report->frame.sync_errors);
}
