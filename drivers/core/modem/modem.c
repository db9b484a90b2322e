// SPDX-License-Identifier: GPL-2.0
/* Modems: setting one up, and following its word clock. */

#include <linux/math64.h>
#include <linux/slab.h>

#include "../tx/tx.h"
#include "modem.h"

/* One word may move the estimate of the chip's clock by at most its period divided by this. */
#define CMLRADIO_PACE_SLACK 64

/**
 * devm_cmlradio_modem_init() - give a device a modem, at probe
 * @radio: the device
 * @desc: what kind; must last as long as the binding
 *
 * Return: 0, or -ENOMEM.
 */
int devm_cmlradio_modem_init(struct cmlradio *radio, const struct cmlradio_modem_desc *desc)
{
	struct cmlradio_modem *modem;

	/* Readers may outlast the binding, so this is freed with the core. */
	modem = kzalloc(sizeof(*modem), GFP_KERNEL);
	if (!modem)
		return -ENOMEM;

	modem->desc = desc;
	spin_lock_init(&modem->readers.lock);
	INIT_LIST_HEAD(&modem->readers.list);
	init_waitqueue_head(&modem->tx.wait);
	INIT_KFIFO(modem->tx.queue);
	to_core(radio)->modem = modem;
	return 0;
}
EXPORT_SYMBOL_GPL(devm_cmlradio_modem_init);

static int cmlradio_may_set_baud(struct cmlradio_core *core, struct cmlradio_file *file, u32 id,
				 s64 value)
{
	if (core->radio.state.data_format && value != cmlradio_control(&core->radio, id))
		return -EBUSY;

	return cmlradio_tx_may_set(core, file, id, value);
}

static int cmlradio_modem_init(struct cmlradio_core *core)
{
	static const struct cmlradio_control_hooks baud = { .may_set = cmlradio_may_set_baud };

	if (core->modem) {
		core->decoders->stopping = cmlradio_modem_rx_stop;
		cmlradio_hook_control(core, CMLRADIO_CTRL_BAUD, &baud);
	}

	return 0;
}

const struct cmlradio_part cmlradio_modem_part = {
	.init = cmlradio_modem_init,
};

void cmlradio_pace_skip(struct cmlradio *radio, struct cmlradio_pace *pace, u64 missed)
{
	pace->ready_ns += missed * pace->period_ns;
	to_core(radio)->stats.late_words += missed;
}
EXPORT_SYMBOL_GPL(cmlradio_pace_skip);

/*
 * The timestamp may be that of another interrupt source, or be late because the line
 * was masked, so it adjusts the estimate only slightly. A word cannot have become
 * ready after it was transferred.
 */
unsigned int cmlradio_pace_step(struct cmlradio *radio, struct cmlradio_pace *pace, u64 stamp_ns,
				u64 served_ns)
{
	u32 slack_ns = pace->period_ns / CMLRADIO_PACE_SLACK;
	u64 due_ns = pace->ready_ns + pace->period_ns;
	u64 missed;

	if (served_ns < due_ns + pace->period_ns) {
		due_ns = clamp(stamp_ns, due_ns - slack_ns, due_ns + slack_ns);
		pace->ready_ns = min(due_ns, served_ns);
		return 0;
	}

	missed = div_u64(served_ns - due_ns, pace->period_ns);
	pace->ready_ns = due_ns;
	cmlradio_pace_skip(radio, pace, missed);
	return min_t(u64, missed, U16_MAX);
}
EXPORT_SYMBOL_GPL(cmlradio_pace_step);
