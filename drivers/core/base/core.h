/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What all parts of the core share. Each part keeps its own state in its own header.
 * &cmlradio.lock protects all that names no other lock.
 */
#ifndef _CMLRADIO_BASE_CORE_H
#define _CMLRADIO_BASE_CORE_H

#include <linux/cdev.h>
#include <linux/wait.h>

#include <cmlradio/core.h>

#include "control.h"
#include "event.h"
#include "fault.h"
#include "file.h"
#include "part.h"
#include "state.h"
#include "stats.h"
#include "timer.h"

/**
 * struct cmlradio_core - one device
 * @radio: what its driver sees
 * @dev: the class device. Each open file holds a reference, so all this may
 *	outlive the binding.
 * @cdev: its node
 * @minor: its number
 * @gone: it is unbound, and nothing of the driver may be touched
 * @suspended: the system sleeps
 * @wait: woken when a transmission or a test ends, or keying may have become possible
 * @parts: the hooks of each part, ended by NULL
 * @undo: the wanted state before the change that is being made
 * @controls: by id; NULL for those that the device lacks
 * @stats: its counters; read them with cmlradio_stats_get()
 * @usage: counts key-ups and squelch openings
 * @timers: the timers and their thread
 * @events: the present states, the open files and the listeners
 * @faults: what is wrong with it
 * @regs: the register map's data
 * @irq: the interrupt and polling
 * @decoders: their settings and claims
 * @cos: the carrier line
 * @squelch: the audio gate
 * @ptt: the PTT line
 * @tx: the transmission
 * @sequencer: the tone sequence
 * @modem: NULL if the chip has none
 * @health: the tests of the chip
 */
struct cmlradio_core {
	struct cmlradio radio;
	struct device dev;
	struct cdev cdev;
	int minor;
	bool gone;
	bool suspended;
	wait_queue_head_t wait;
	const struct cmlradio_part *const *parts;
	struct cmlradio_state undo;
	struct cmlradio_control_entry *controls[CMLRADIO_NUM_CONTROLS];
	struct cmlradio_stats stats;
	struct cmlradio_usage usage;
	struct cmlradio_timers timers;
	struct cmlradio_events events;
	struct cmlradio_faults faults;

	struct cmlradio_regs *regs;
	struct cmlradio_irq *irq;
	struct cmlradio_decoders *decoders;
	struct cmlradio_cos *cos;
	struct cmlradio_squelch_state *squelch;
	struct cmlradio_ptt *ptt;
	struct cmlradio_tx *tx;
	struct cmlradio_sequencer *sequencer;
	struct cmlradio_modem *modem;
	struct cmlradio_health *health;
};

static inline struct cmlradio_core *to_core(struct cmlradio *radio)
{
	return container_of(radio, struct cmlradio_core, radio);
}

/* Whether the chip may be accessed. */
static inline bool cmlradio_is_up(const struct cmlradio_core *core)
{
	return !core->gone && !core->suspended && !core->faults.chip;
}

#define cmlradio_is_zero(object) (!memchr_inv(&(object), 0, sizeof(object)))

#endif
