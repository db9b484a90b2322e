// SPDX-License-Identifier: LGPL-2.1-or-later
/* The monitor's use of the P25 receiver. */
#include "source.h"

static void p25_frame(struct cmlradio_monitor *mon, void *state, const struct cmlradio_frame *frame,
		      const uint8_t *data)
{
	struct cmlradio_report report = { .time_ns = frame->timestamp_ns, .frame = *frame };
	int errors = cmlradio_p25_from_frame(frame, data, &report.p25.nac, &report.p25.duid);

	if (errors < 0 && errno == ENOMSG)
		return;

	report.type = errors < 0 ? CMLRADIO_REPORT_P25_DAMAGED : CMLRADIO_REPORT_P25;
	report.p25.errors = errors;
	cml_monitor_report(mon, &report);
}

static const struct cml_source_ops p25_ops = { .frame = p25_frame };

int cmlradio_monitor_add_p25(struct cmlradio_monitor *mon)
{
	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_C4FM) ||
	    cmlradio_device_listen_p25(cmlradio_monitor_device(mon), CMLRADIO_DECODER_BORROW))
		return -1;

	return cml_monitor_attach(mon, CMLRADIO_DECODER_C4FM, &p25_ops, NULL, 0);
}
