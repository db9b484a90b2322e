/* SPDX-License-Identifier: GPL-2.0 */
/* The library's reports, as records. */
#ifndef CMLCTL_REPORT_H
#define CMLCTL_REPORT_H

#include "common/device.h"
#include "common/names.h"

bool report_is_tone(const struct cmlradio_report *report);
void record_report(struct record *rec, struct cmlradio_device *dev, struct cmlradio_names *names,
		   const struct cmlradio_report *report);
void record_stamp(struct record *rec, struct cmlradio_device *dev, bool with_device);
void text_local_time(struct text *text, const char *format, uint64_t time_ns);

/* report-bursts.c */
void record_burst(struct record *rec, struct cmlradio_names *names,
		  const struct cmlradio_burst *burst);

/* report-p25.c */
void record_p25(struct record *rec, struct cmlradio_names *names,
		const struct cmlradio_report *report);

/* report-repeater.c */
void record_repeater(struct record *rec, const struct cmlradio_report *report);

#endif /* CMLCTL_REPORT_H */
