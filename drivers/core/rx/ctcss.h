/* SPDX-License-Identifier: GPL-2.0 */
/* Telling a CTCSS tone from its neighbours. */
#ifndef _CMLRADIO_RX_CTCSS_H
#define _CMLRADIO_RX_CTCSS_H

#include "../base/core.h"

/**
 * struct cmlradio_ctcss_table - what a chip's CTCSS slots hold
 * @count: how many are in use
 * @entries: in the order in which the chip tries them
 * @entries.millihz: the frequency to load
 * @entries.slot: the setting's slot that a match proves, or %CMLRADIO_SLOT_UNLISTED
 */
struct cmlradio_ctcss_table {
	unsigned int count;
	struct {
		u32 millihz;
		int slot;
	} entries[CMLRADIO_MAX_CTCSS_SLOTS];
};

/**
 * struct cmlradio_ctcss_state - finding which listed tone a match was, if any
 * @timer: loads the table for @candidate, since a driver is not reentrant
 * @favoured_millihz: the tone that has its guards whatever they hide, or 0
 * @match: the chip's latest result
 * @verdict: what is reported for @match
 * @candidate: the slot to favour next
 * @tried: a bit for each slot that the signal has proved not to be
 * @resume_by: a result until then is the same signal's, through a new table
 */
struct cmlradio_ctcss_state {
	struct cmlradio_timer timer;
	u32 favoured_millihz;
	int match;
	int verdict;
	int candidate;
	unsigned long tried;
	ktime_t resume_by;
};

/* ctcss-table.c */
void cmlradio_ctcss_plan(struct cmlradio *radio, const struct cmlradio_decoder *setting,
			 u32 favoured_millihz, struct cmlradio_ctcss_table *table);
bool cmlradio_ctcss_may_match(struct cmlradio *radio, u32 entry_millihz, u32 tone_millihz);
void cmlradio_ctcss_mark_overlaps(struct cmlradio *radio, struct cmlradio_decoder *setting,
				  bool may_reload);

/* ctcss.c */
void cmlradio_ctcss_init(struct cmlradio_core *core);
void cmlradio_ctcss_forget(struct cmlradio_core *core);
bool cmlradio_ctcss_may_reload(struct cmlradio *radio);
int cmlradio_ctcss_resolve(struct cmlradio_core *core, int match);

#endif
