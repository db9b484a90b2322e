// SPDX-License-Identifier: GPL-2.0
/* The kernel's counters, for the commands that show them. */
#include <linux/cmlradio_modem.h>
#include <string.h>

#include "counters.h"

#define COUNTER(field, ...) { #field, offsetof(struct cmlradio_stats, field), __VA_ARGS__ }

const struct counter counters[] = {
	COUNTER(interrupts, "interrupts", false, 0, "Times that the chip asked for attention."),
	COUNTER(events, "events", false, 0, "Events raised."),
	COUNTER(events_lost, "events lost", true, 0, "Events dropped from full queues."),
	COUNTER(faults, "faults", true, 0,
		"Times that the chip had to be restored, or the PTT line failed."),
	COUNTER(bus_errors, "failed transfers", false, 0, "Register transfers that failed."),
	COUNTER(resets, "resets", false, 0, "Attempts to reset the chip."),
	COUNTER(squelch_openings, "squelch openings", false, 0,
		"Times that the device's squelch opened."),
	COUNTER(tx_keyups, "key-ups", false, CMLRADIO_CAP_TX,
		"Times that the transmitter was keyed."),
	COUNTER(tx_time_ns, "time on air, ns", false, CMLRADIO_CAP_TX,
		"Time for which the transmitter was keyed.", "tx_seconds"),
	COUNTER(tx_timeouts, "tx time-outs", true, CMLRADIO_CAP_TX,
		"Transmissions cut off by the time-out."),
	COUNTER(rx_frames, "frames received", false, CMLRADIO_CAP_TX_FFSK,
		"Modem frames received."),
	COUNTER(rx_overruns, "overruns", true, CMLRADIO_CAP_TX_FFSK,
		"Times that received data was lost inside the chip."),
	COUNTER(rx_frames_lost, "frames lost", true, CMLRADIO_CAP_TX_FFSK,
		"Modem frames dropped from full queues."),
	COUNTER(tx_frames, "frames sent", false, CMLRADIO_CAP_TX_FFSK,
		"Modem frames sent whole."),
	COUNTER(tx_underruns, "underruns", true, CMLRADIO_CAP_TX_FFSK,
		"Modem frames spoiled by an underrun."),
	COUNTER(late_words, "late words", false, CMLRADIO_CAP_TX_FFSK,
		"Words of voice or data that the host was too late to move."),
	{}
};

/* Its name for Prometheus, between "cmlradio_" and "_total". */
const char *counter_metric(const struct counter *counter)
{
	return counter->seconds_metric ?: counter->key;
}

bool counter_applies(const struct counter *counter, struct cmlradio_device *dev)
{
	return (cmlradio_device_info(dev)->caps & counter->caps) == counter->caps;
}

uint64_t counter_value(const struct counter *counter, const struct cmlradio_stats *stats)
{
	uint64_t value;

	memcpy(&value, (const char *)stats + counter->offset, sizeof(value));
	return value;
}
