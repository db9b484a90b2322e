// SPDX-License-Identifier: LGPL-2.1-or-later
/* The monitor's source for MDC1200, FleetSync and FMS. */
#include "bursts/bursts.h"
#include "source.h"

static void report_burst(void *mon, const struct cmlradio_frame *frame,
			 const struct cmlradio_burst *burst, bool good)
{
	struct cmlradio_report report = {
		.type = CMLRADIO_REPORT_BURST_DAMAGED,
		.time_ns = frame->timestamp_ns,
		.frame = *frame,
		.burst = *burst,
	};

	if (good && burst->protocol == CMLRADIO_BURST_MDC1200)
		report.type = CMLRADIO_REPORT_MDC1200;
	else if (good && burst->protocol == CMLRADIO_BURST_FLEETSYNC)
		report.type = CMLRADIO_REPORT_FLEETSYNC;
	else if (good)
		report.type = CMLRADIO_REPORT_FMS;

	cml_monitor_report(mon, &report);
}

static void bursts_frame(struct cmlradio_monitor *mon, void *state,
			 const struct cmlradio_frame *frame, const uint8_t *data)
{
	cml_burst_rx_feed(state, frame, data);
}

static void bursts_flush(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	cml_burst_rx_flush(state);
}

static const struct cml_source_ops bursts_ops = { .frame = bursts_frame, .flush = bursts_flush };

static int attach(struct cmlradio_monitor *mon, uint32_t type, uint32_t protocols)
{
	struct cml_burst_rx rx = { .protocols = protocols, .found = report_burst, .data = mon };

	return cml_monitor_attach(mon, type, &bursts_ops, &rx, sizeof(rx));
}

int cml_monitor_overhear_bursts(struct cmlradio_monitor *mon)
{
	return attach(mon, 0, UINT32_MAX);
}

int cmlradio_monitor_add_bursts(struct cmlradio_monitor *mon, uint32_t protocols, uint32_t flags)
{
	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_FFSK) ||
	    cml_listen_bursts(cmlradio_monitor_device(mon), protocols,
			      flags | CMLRADIO_DECODER_BORROW))
		return -1;

	return attach(mon, CMLRADIO_DECODER_FFSK, protocols);
}
