// SPDX-License-Identifier: GPL-2.0
/*
 * The PTT line and the transmit time-out.
 *
 * Dropping PTT never waits for the device's lock, the device's thread or the
 * chip's bus, any of which may be what has gone wrong.
 */

#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>

#include "internal.h"

static void cmlradio_ptt_drop_atomic(struct cmlradio_ptt *ptt)
{
	if (ptt->gpio && !gpiod_cansleep(ptt->gpio))
		gpiod_set_value(ptt->gpio, 0);
}

static void cmlradio_ptt_drop_locked(struct cmlradio_ptt *ptt)
{
	if (!ptt->owner)
		return;

	gpiod_set_value_cansleep(ptt->gpio, 0);
	ptt->owner = NULL;
	hrtimer_cancel(&ptt->timeout);
}

/* Drops PTT, unless @only_for is given and did not raise it. With or without the lock. */
void cmlradio_ptt_drop(struct cmlradio_core *core, struct cmlradio_file *only_for)
{
	struct cmlradio_ptt *ptt = &core->ptt;

	guard(mutex)(&ptt->lock);
	if (!only_for || ptt->owner == only_for)
		cmlradio_ptt_drop_locked(ptt);
}

/* Starts the time-out, and raises the line if @key. */
void cmlradio_ptt_raise(struct cmlradio_file *file, ktime_t deadline, bool key)
{
	struct cmlradio_ptt *ptt = &file->core->ptt;

	guard(mutex)(&ptt->lock);
	ptt->owner = file;
	ptt->deadline = deadline;
	if (key)
		gpiod_set_value_cansleep(ptt->gpio, 1);
	hrtimer_start(&ptt->timeout, deadline, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart cmlradio_ptt_timeout(struct hrtimer *timer)
{
	struct cmlradio_ptt *ptt = container_of(timer, struct cmlradio_ptt, timeout);

	cmlradio_ptt_drop_atomic(ptt);
	queue_work(system_highpri_wq, &ptt->timeout_work);
	return HRTIMER_NORESTART;
}

static void cmlradio_ptt_timeout_work(struct work_struct *work)
{
	struct cmlradio_core *core = container_of(work, struct cmlradio_core, ptt.timeout_work);

	scoped_guard(mutex, &core->ptt.lock) {
		if (!ktime_before(ktime_get(), core->ptt.deadline))
			cmlradio_ptt_drop_locked(&core->ptt);
	}

	guard(cmlradio)(&core->radio);
	cmlradio_tx_check_timeout(core);
}

static int cmlradio_ptt_panic(struct notifier_block *block, unsigned long action, void *data)
{
	cmlradio_ptt_drop_atomic(container_of(block, struct cmlradio_ptt, panic));
	return NOTIFY_DONE;
}

static void cmlradio_ptt_unregister(void *block)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, block);
}

int cmlradio_ptt_init(struct cmlradio_core *core)
{
	struct cmlradio *radio = &core->radio;
	struct cmlradio_ptt *ptt = &core->ptt;

	mutex_init(&ptt->lock);
	INIT_WORK(&ptt->timeout_work, cmlradio_ptt_timeout_work);
	cmlradio_hrtimer_setup(&ptt->timeout, cmlradio_ptt_timeout, CLOCK_MONOTONIC,
			       HRTIMER_MODE_ABS);

	if (!(radio->info.caps & CMLRADIO_CAP_TX))
		return 0;

	ptt->gpio = devm_gpiod_get_optional(radio->parent, "ptt", GPIOD_OUT_LOW);
	if (IS_ERR(ptt->gpio))
		return dev_err_probe(radio->parent, PTR_ERR(ptt->gpio), "cannot get ptt-gpios\n");
	if (!ptt->gpio)
		return 0;

	radio->info.caps |= CMLRADIO_CAP_PTT;
	ptt->panic.notifier_call = cmlradio_ptt_panic;
	ptt->panic.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &ptt->panic);
	return devm_add_action_or_reset(radio->parent, cmlradio_ptt_unregister, &ptt->panic);
}

/* Without the lock, once the device is gone. */
void cmlradio_ptt_exit(struct cmlradio_core *core)
{
	cancel_work_sync(&core->ptt.timeout_work);
}
