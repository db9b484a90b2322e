// SPDX-License-Identifier: GPL-2.0
/* Faults, and recovery from those of the chip. */

#include "core.h"

/* Faults within this window share one back-off and log limit. */
#define CMLRADIO_BACKOFF_WINDOW_MS	1000
/* The number of recoveries that are tried without delay, and of faults that are logged. */
#define CMLRADIO_PROMPT_ATTEMPTS	3
#define CMLRADIO_RETRY_MIN_MS		8
#define CMLRADIO_RETRY_MAX_SHIFT	7U

static const char *const cmlradio_fault_texts[] = {
	[CMLRADIO_FAULT_BUS] = "a bus transfer failed; resetting the chip",
	[CMLRADIO_FAULT_SILENT] = "the chip does not answer or has lost its settings; resetting it",
	[CMLRADIO_FAULT_CONFUSED] = "the chip did what it was not set to do; resetting it",
	[CMLRADIO_FAULT_STALLED] = "the chip did not finish a command; resetting it",
	[CMLRADIO_FAULT_IRQ_STUCK] = "IRQN is stuck low or fires without cause; polling instead",
	[CMLRADIO_FAULT_IRQ_SILENT] = "interrupts do not arrive on IRQN; polling instead",
};

void cmlradio_log_fault(struct cmlradio_core *core, u32 fault)
{
	dev_err(core->radio.parent, "%s\n", cmlradio_fault_texts[fault]);
}

void cmlradio_report_fault(struct cmlradio_core *core)
{
	u32 fault = core->faults.chip ?: core->faults.irq;

	/* A transmitter that may be stuck on the air matters most. */
	if (core->faults.ptt)
		fault = CMLRADIO_FAULT_PTT;

	cmlradio_report_value(&core->radio, CMLRADIO_EVENT_FAULT, fault, fault);
}

static void cmlradio_schedule_retry(struct cmlradio_faults *faults)
{
	unsigned int shift, delay_ms = 0;

	if (faults->attempts >= CMLRADIO_PROMPT_ATTEMPTS) {
		shift = min(faults->attempts - CMLRADIO_PROMPT_ATTEMPTS, CMLRADIO_RETRY_MAX_SHIFT);
		delay_ms = CMLRADIO_RETRY_MIN_MS << shift;
	}

	faults->attempts++;
	cmlradio_timer_start_in(&faults->retry, (u64)delay_ms * NSEC_PER_MSEC);
}

static u32 cmlradio_fault_of(int error)
{
	switch (error) {
	case -ENXIO:
		return CMLRADIO_FAULT_SILENT;
	case -EPROTO:
		return CMLRADIO_FAULT_CONFUSED;
	case -ETIMEDOUT:
		return CMLRADIO_FAULT_STALLED;
	default:
		return CMLRADIO_FAULT_BUS;
	}
}

/**
 * cmlradio_fail() - declare the chip out of order
 * @radio: the device
 * @error: -ENXIO if it does not answer, -EPROTO if it does what it was not set
 *	to do, -ETIMEDOUT if it does not finish a command, else a bus error
 *
 * Unkeys at once. The chip is then reset and restored until that works.
 *
 * Return: -EIO, for the caller to pass on.
 */
int cmlradio_fail(struct cmlradio *radio, int error)
{
	struct cmlradio_core *core = to_core(radio);
	struct cmlradio_faults *faults = &core->faults;

	lockdep_assert_held(&radio->lock);

	if (!cmlradio_is_up(core))
		return -EIO;

	faults->chip = cmlradio_fault_of(error);
	core->stats.faults++;
	cmlradio_parts_halt(core, CMLRADIO_REASON_FAULT);
	cmlradio_report_fault(core);

	if (ktime_ms_delta(ktime_get(), faults->recovered) > CMLRADIO_BACKOFF_WINDOW_MS)
		faults->attempts = 0;
	if (faults->attempts < CMLRADIO_PROMPT_ATTEMPTS)
		cmlradio_log_fault(core, faults->chip);

	cmlradio_schedule_retry(faults);
	return -EIO;
}
EXPORT_SYMBOL_GPL(cmlradio_fail);

/* Restores a halted chip, and keeps trying if that fails. */
int cmlradio_recover(struct cmlradio_core *core)
{
	struct cmlradio_faults *faults = &core->faults;
	int ret;

	core->stats.resets++;
	ret = faults->restore(core);
	if (ret && !faults->chip)
		return cmlradio_fail(&core->radio, ret);
	if (ret) {
		cmlradio_parts_halt(core, CMLRADIO_REASON_FAULT);
		cmlradio_schedule_retry(faults);
		return -EIO;
	}

	if (faults->chip)
		faults->recovered = ktime_get();
	faults->chip = 0;
	cmlradio_timer_stop(&faults->retry);
	cmlradio_report_fault(core);
	return cmlradio_parts_recovered(core);
}

void cmlradio_recover_if_due(struct cmlradio_core *core)
{
	struct cmlradio_timer *retry = &core->faults.retry;

	if (retry->armed && !ktime_before(ktime_get(), retry->due))
		cmlradio_recover(core);
}

static int cmlradio_retry(struct cmlradio *radio)
{
	cmlradio_recover(to_core(radio));
	return 0;
}

void cmlradio_faults_init(struct cmlradio_core *core, int (*restore)(struct cmlradio_core *core))
{
	core->faults.restore = restore;
	cmlradio_timer_init(&core->radio, &core->faults.retry, cmlradio_retry);
	cmlradio_add_state(&core->radio, CMLRADIO_EVENT_FAULT);
}
