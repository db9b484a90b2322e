/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A source turns one decoder's events or frames into reports. To add a signal, write
 * a source and its cmlradio_monitor_add_*() function; monitor.c knows none of them.
 */
#ifndef LIBCMLRADIO_SOURCE_H
#define LIBCMLRADIO_SOURCE_H

#include "cmlradio-monitor.h"
#include "device/device.h"

/**
 * struct cml_source_ops - a source's hooks; each is optional, and gets its @state
 * @event: gets each event in order, including overflows and snapshots
 * @frame: gets each modem frame. Having this hook makes the monitor read frames.
 * @advance: gets the time when no event is waiting, and returns its next deadline
 * @flush: reports what is in progress, because no more input will come
 * @drops: sees each report of any source, and returns whether to leave it out
 * @release: frees what @state points to, but not @state itself
 */
struct cml_source_ops {
	void (*event)(struct cmlradio_monitor *mon, void *state,
		      const struct cmlradio_event *event);
	void (*frame)(struct cmlradio_monitor *mon, void *state,
		      const struct cmlradio_frame *frame, const uint8_t *data);
	uint64_t (*advance)(struct cmlradio_monitor *mon, void *state, uint64_t now_ns);
	void (*flush)(struct cmlradio_monitor *mon, void *state, uint64_t now_ns);
	bool (*drops)(void *state, const struct cmlradio_report *report);
	void (*release)(void *state);
};

/* monitor.c */
/* Fails with EBUSY if the monitor has borrowed this type of decoder already. */
int cml_monitor_check_unused(const struct cmlradio_monitor *mon, uint32_t type);
/* Notes a decoder that has just been borrowed, so that it is given back. */
void cml_monitor_borrowed(struct cmlradio_monitor *mon, uint32_t type);
/*
 * Adds a source, with a copy of @state. @type is the decoder that was just borrowed for
 * it, or 0. On failure the decoder is given back, and @state is released.
 */
int cml_monitor_attach(struct cmlradio_monitor *mon, uint32_t type,
		       const struct cml_source_ops *ops, void *state, size_t size);
/* Queues a copy of @report and of the bytes that it points to, and takes its other objects. */
void cml_monitor_report(struct cmlradio_monitor *mon, const struct cmlradio_report *report);
/* Keeps the failure that has just happened until the reports before it have been read. */
void cml_monitor_fail(struct cmlradio_monitor *mon);
/* Makes the monitor's deadline now, for a source that has had news from elsewhere. */
void cml_monitor_wake(struct cmlradio_monitor *mon);
/* Leaves out the pause that has come from setting a decoder up just now. */
void cml_monitor_skip_pauses(struct cmlradio_monitor *mon);
void cml_monitor_warn(struct cmlradio_monitor *mon, const char *warning);

/* bursts.c: decodes those that another program listens for. */
int cml_monitor_overhear_bursts(struct cmlradio_monitor *mon);

/* p25.c */
bool cml_report_is_p25(const struct cmlradio_report *report);
/* Reports calls and grants from a decoder that another program runs. */
int cml_monitor_follow_p25(struct cmlradio_monitor *mon);

/* report.c */
/* Fills in the name and flags, which follow from the rest. */
void cml_report_classify(struct cmlradio_report *report);

/* tones.c */
void cml_report_call(struct cmlradio_monitor *mon, const struct cmlradio_selcall *selcall,
		     struct cmlradio_call *call);
void cml_report_pages(struct cmlradio_monitor *mon, struct cmlradio_page_rx *rx);

#endif /* LIBCMLRADIO_SOURCE_H */
