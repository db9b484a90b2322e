// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's interrupt, and polling where there is none or it has failed.
 *
 * IRQN is open-drain and may be wired together between chips. Disabling such a
 * line would cut off the others too, so a device that cannot use it frees it instead.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/slab.h>

#include "irq.h"

/*
 * An interrupt is unclaimed if the chip has no status flag set. Each device counts
 * those, and declares the line faulty when its count reaches this.
 */
#define CMLRADIO_STORM_COUNT		100
/* The count decays by one per period. A stuck line interrupts faster, on any host and bus. */
#define CMLRADIO_STORM_DECAY_NS		(25 * NSEC_PER_MSEC)
/*
 * Each interrupt that a chip on the line handles cancels this many unclaimed ones:
 * itself, and a repeat while the line rises.
 */
#define CMLRADIO_UNCLAIMED_PER_CLAIM	2
/*
 * Interrupt-driven chips on the line cannot push the count this high. From here on,
 * the polled chips are checked too.
 */
#define CMLRADIO_ASK_POLLED_COUNT	(CMLRADIO_UNCLAIMED_PER_CLAIM + 1)
/* One miss is no fault: a poll may clear a flag just before its interrupt is delivered. */
#define CMLRADIO_MISSED_LIMIT		2

/* What the devices on one interrupt line share. */
struct cmlradio_irq_line {
	struct list_head node;
	int number;
	unsigned int users;
	/* The line's pin, if it is a GPIO that nobody else had. */
	struct gpio_desc *gpio;
	/* Counts the interrupts that any chip on the line has handled. */
	atomic_t claims;
	/* Counts the chips being restored, which may assert the line without being served. */
	atomic_t restoring;
	/* The device whose health check is running. */
	struct cmlradio_core *tester;
	/* Keeps one device from requesting the interrupt while another frees it. */
	struct mutex request_lock;
};

static LIST_HEAD(cmlradio_lines);
static LIST_HEAD(cmlradio_irq_devices);
/* Protects both lists, and each line's users. A device's lock nests inside it. */
static DEFINE_MUTEX(cmlradio_lines_lock);

static struct cmlradio_irq_line *cmlradio_line_get(struct device *dev, int number)
{
	struct cmlradio_irq_line *line;

	list_for_each_entry(line, &cmlradio_lines, node) {
		if (line->number == number) {
			WRITE_ONCE(line->users, line->users + 1);
			return line;
		}
	}

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line)
		return NULL;

	line->number = number;
	line->gpio = cmlradio_irq_pin_get(dev, number);
	if (IS_ERR(line->gpio)) {
		kfree(line);
		return NULL;
	}

	line->users = 1;
	mutex_init(&line->request_lock);
	list_add(&line->node, &cmlradio_lines);
	return line;
}

static void cmlradio_line_put(struct cmlradio_irq_line *line)
{
	WRITE_ONCE(line->users, line->users - 1);
	if (line->users)
		return;

	if (line->gpio)
		gpiod_put(line->gpio);
	list_del(&line->node);
	kfree(line);
}

/* A chip with no interrupt in the device tree may still be wired to any line. */
static bool cmlradio_may_share_line(const struct cmlradio_core *core, int number)
{
	return !core->irq->number || core->irq->number == number;
}

/* Whether there is no interrupt to rely on. That can change with a fault. */
bool cmlradio_is_polled(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);

	return !core->irq->number || core->faults.irq;
}
EXPORT_SYMBOL_GPL(cmlradio_is_polled);

/* When the interrupt being served arrived, or 0 if there is none or it may be a neighbour's. */
u64 cmlradio_own_irq_time(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);

	if (!core->events.cause_ns || READ_ONCE(core->irq->line->users) != 1)
		return 0;

	return core->events.cause_ns;
}
EXPORT_SYMBOL_GPL(cmlradio_own_irq_time);

/* A timer has done what an interrupt would have, which offsets noise on the line as that would. */
void cmlradio_count_timed_service(struct cmlradio *radio)
{
	atomic_inc(&to_core(radio)->irq->line->claims);
}
EXPORT_SYMBOL_GPL(cmlradio_count_timed_service);

/**
 * cmlradio_set_poll() - say how often the chip must be served if it is polled
 * @radio: the device
 * @interval_us: 0 while nothing can happen
 *
 * A driver calls this whether or not it has an interrupt, which may yet fail.
 */
void cmlradio_set_poll(struct cmlradio *radio, unsigned int interval_us)
{
	struct cmlradio_irq *irq = to_core(radio)->irq;
	bool same = irq->poll_us == interval_us;

	irq->poll_us = interval_us;
	if (!interval_us || !cmlradio_is_polled(radio))
		cmlradio_timer_stop(&irq->poll);
	else if (!same || !irq->poll.armed)
		cmlradio_timer_start_in(&irq->poll, (u64)interval_us * NSEC_PER_USEC);
}
EXPORT_SYMBOL_GPL(cmlradio_set_poll);

static int cmlradio_poll(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);
	int ret;

	cmlradio_set_poll(radio, core->irq->poll_us);
	ret = radio->chip->ops->service(radio);
	if (ret > 0)
		core->stats.interrupts++;

	return ret;
}

static bool cmlradio_irq_is_wanted(struct cmlradio_core *core)
{
	return cmlradio_is_up(core) && !cmlradio_is_polled(&core->radio);
}

/* Queues the work that requests or frees the interrupt, to match the device's state. */
void cmlradio_irq_update(struct cmlradio_core *core)
{
	core->irq->started = true;
	if (core->irq->number)
		queue_work(system_highpri_wq, &core->irq->work);
}

/*
 * Marks the start and end of a restore. That holds the device's lock for tens of
 * milliseconds, which is too long for the other chips on the line to wait.
 */
void cmlradio_irq_set_restoring(struct cmlradio_core *core, bool restoring)
{
	WRITE_ONCE(core->irq->restoring, restoring);
	if (core->irq->number)
		atomic_add(restoring ? 1 : -1, &core->irq->line->restoring);
}

/* One chip's interrupt would pass its neighbour's test, so a line has one test at a time. */
bool cmlradio_irq_trylock_test(struct cmlradio_core *core)
{
	return !core->irq->number || !cmpxchg(&core->irq->line->tester, NULL, core);
}

void cmlradio_irq_unlock_test(struct cmlradio_core *core)
{
	if (core->irq->number)
		cmpxchg(&core->irq->line->tester, core, NULL);
}

/* Waits for cmlradio_irq_update() to take effect. Without the lock. */
void cmlradio_irq_flush(struct cmlradio_core *core)
{
	flush_work(&core->irq->work);
}

/* Stops using the interrupt, for an &enum cmlradio_fault, and polls instead. */
void cmlradio_irq_fall_back(struct cmlradio_core *core, u32 fault)
{
	core->faults.irq = fault;
	core->irq->unclaimed = 0;
	core->irq->missed = 0;
	cmlradio_log_fault(core, fault);
	cmlradio_report_fault(core);
	cmlradio_set_poll(&core->radio, core->irq->poll_us);
	cmlradio_irq_update(core);
}

/**
 * cmlradio_serve_without_irq() - serve a chip that has not interrupted
 * @radio: the device
 *
 * If this keeps finding flags that raised no interrupt, the line is declared dead.
 *
 * Return: 0, or a negative error.
 */
int cmlradio_serve_without_irq(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);
	int ret = radio->chip->ops->service(radio);

	if (ret > 0 && !cmlradio_is_polled(radio) && ++core->irq->missed >= CMLRADIO_MISSED_LIMIT)
		cmlradio_irq_fall_back(core, CMLRADIO_FAULT_IRQ_SILENT);

	return min(ret, 0);
}
EXPORT_SYMBOL_GPL(cmlradio_serve_without_irq);

/*
 * Without the lock, after a chip's reset. From power-up until then it may have
 * held the line low, so the devices that found the line stuck try it again.
 */
void cmlradio_irq_retry_sharers(struct cmlradio_core *core)
{
	struct cmlradio_irq *irq;

	guard(mutex)(&cmlradio_lines_lock);

	list_for_each_entry(irq, &cmlradio_irq_devices, node) {
		struct cmlradio_core *other = irq->core;

		if (!other->irq->number || !cmlradio_may_share_line(core, other->irq->number))
			continue;

		guard(cmlradio)(&other->radio);
		if (other->faults.irq != CMLRADIO_FAULT_IRQ_STUCK || !cmlradio_is_up(other))
			continue;

		other->faults.irq = 0;
		cmlradio_report_fault(other);
		cmlradio_set_poll(&other->radio, other->irq->poll_us);
		cmlradio_irq_update(other);
	}
}

static void cmlradio_count_unclaimed(struct cmlradio_core *core, u64 now_ns)
{
	struct cmlradio_irq *irq = core->irq;
	unsigned int claims = atomic_read(&irq->line->claims);
	u64 explained = (u64)(claims - irq->line_claims) * CMLRADIO_UNCLAIMED_PER_CLAIM;
	u64 periods = div_u64(now_ns - irq->unclaimed_since_ns, CMLRADIO_STORM_DECAY_NS);

	irq->line_claims = claims;
	irq->unclaimed_since_ns += periods * CMLRADIO_STORM_DECAY_NS;
	irq->unclaimed -= min_t(u64, irq->unclaimed, explained + periods);

	if (++irq->unclaimed >= CMLRADIO_STORM_COUNT)
		cmlradio_irq_fall_back(core, CMLRADIO_FAULT_IRQ_STUCK);
}

/* Returns 1 if the chip was interrupting, 0 if not, or an error to make the thread back off. */
static int cmlradio_handle_irq(struct cmlradio_core *core)
{
	struct cmlradio *radio = &core->radio;
	struct cmlradio_irq *irq = core->irq;
	int ret = -EIO;
	u64 stamp_ns;

	guard(cmlradio)(radio);

	/* Behind a GPIO expander there is no hard handler. */
	stamp_ns = irq->stamp_ns ?: ktime_get_ns();
	irq->stamp_ns = 0;
	irq->missed = 0;

	if (cmlradio_irq_is_wanted(core)) {
		core->events.cause_ns = stamp_ns;
		ret = radio->chip->ops->service(radio);
		core->events.cause_ns = 0;
	}

	if (ret > 0) {
		core->stats.interrupts++;
		atomic_inc(&irq->line->claims);
		return 1;
	}
	if (!ret && atomic_read(&irq->line->restoring))
		return -EBUSY;
	if (!ret) {
		cmlradio_count_unclaimed(core, stamp_ns);
		return 0;
	}

	/* Only a reset makes the chip release the line now, so recover here if that is due. */
	if (cmlradio_irq_is_wanted(core))
		cmlradio_fail(radio, ret);
	cmlradio_recover_if_due(core);
	if (cmlradio_irq_is_wanted(core))
		return 1;

	cmlradio_irq_update(core);
	return ret;
}

/* Returns 1 if a polled chip was interrupting, 0 if not, or -EBUSY while it awaits a restore. */
static int cmlradio_serve_if_polled(struct cmlradio_core *core)
{
	int ret;

	if (core->irq->number && !READ_ONCE(core->faults.irq))
		return 0;
	if (READ_ONCE(core->irq->restoring))
		return -EBUSY;

	guard(cmlradio)(&core->radio);
	if (!core->irq->started || !cmlradio_is_up(core) || !cmlradio_is_polled(&core->radio))
		return 0;

	ret = cmlradio_poll(&core->radio);
	if (ret >= 0)
		return ret;

	/* Its recovery resets it, which releases the line. */
	cmlradio_fail(&core->radio, ret);
	return -EBUSY;
}

/*
 * A chip that is polled still pulls IRQN low, and would hold it until its next poll.
 * Its neighbours would take that for a stuck line, so they have it served at once.
 * Without a device's lock. Returns as cmlradio_handle_irq() does.
 */
static int cmlradio_serve_polled_neighbours(struct cmlradio_irq_line *line)
{
	struct cmlradio_irq *irq;
	int ret;

	guard(mutex)(&cmlradio_lines_lock);

	list_for_each_entry(irq, &cmlradio_irq_devices, node) {
		if (!cmlradio_may_share_line(irq->core, line->number))
			continue;

		ret = cmlradio_serve_if_polled(irq->core);
		if (ret) {
			/* Also cancel the unclaimed interrupts that led to this check. */
			atomic_add(CMLRADIO_ASK_POLLED_COUNT, &line->claims);
			return ret;
		}
	}

	return 0;
}

static irqreturn_t cmlradio_irq_handler(int number, void *data)
{
	struct cmlradio_core *core = data;

	core->irq->stamp_ns = ktime_get_ns();
	return IRQ_WAKE_THREAD;
}

static irqreturn_t cmlradio_irq_thread(int number, void *data)
{
	struct cmlradio_core *core = data;
	int ret = -EBUSY;

	if (!READ_ONCE(core->irq->restoring))
		ret = cmlradio_handle_irq(core);
	if (!ret && READ_ONCE(core->irq->unclaimed) >= CMLRADIO_ASK_POLLED_COUNT)
		ret = cmlradio_serve_polled_neighbours(core->irq->line);

	/* The line may still be low: leave the CPU to the work that frees it. */
	if (ret < 0)
		usleep_range(1000, 2000);

	return IRQ_RETVAL(ret > 0);
}

static int cmlradio_irq_request(struct cmlradio_core *core)
{
	unsigned long flags = IRQF_SHARED | IRQF_ONESHOT;

	if (!irq_get_trigger_type(core->irq->number))
		flags |= IRQF_TRIGGER_LOW;

	guard(mutex)(&core->irq->line->request_lock);
	return request_threaded_irq(core->irq->number, cmlradio_irq_handler, cmlradio_irq_thread,
				    flags, dev_name(&core->dev), core);
}

/* free_irq() waits until no thread of the line runs, which on a line that is stuck low is never. */
static void cmlradio_irq_free(struct cmlradio_core *core)
{
	int number = core->irq->number;

	guard(mutex)(&core->irq->line->request_lock);
	disable_irq_nosync(number);
	free_irq(number, core);
	if (irq_has_action(number))
		enable_irq(number);
}

static void cmlradio_irq_work(struct work_struct *work)
{
	struct cmlradio_irq *irq = container_of(work, struct cmlradio_irq, work);
	struct cmlradio_core *core = irq->core;
	bool wanted = false;
	int ret;

	scoped_guard(cmlradio, &core->radio)
		wanted = cmlradio_irq_is_wanted(core);

	if (wanted == irq->requested)
		return;

	if (!wanted) {
		cmlradio_irq_free(core);
		irq->requested = false;
		return;
	}

	ret = cmlradio_irq_request(core);
	irq->requested = !ret;
	if (irq->requested)
		return;

	dev_err(core->radio.parent, "cannot request interrupt %d: %pe\n", irq->number,
		ERR_PTR(ret));

	guard(cmlradio)(&core->radio);
	if (cmlradio_irq_is_wanted(core))
		cmlradio_irq_fall_back(core, CMLRADIO_FAULT_IRQ_SILENT);
}

static void cmlradio_irq_exit(void *data)
{
	struct cmlradio_core *core = data;

	/* The interrupt is free, but its last run may have queued the work again. */
	cancel_work_sync(&core->irq->work);

	guard(mutex)(&cmlradio_lines_lock);
	list_del(&core->irq->node);
	if (core->irq->line)
		cmlradio_line_put(core->irq->line);
}

static int cmlradio_irq_add(struct cmlradio_core *core, int number)
{
	guard(mutex)(&cmlradio_lines_lock);

	if (number) {
		core->irq->line = cmlradio_line_get(core->radio.parent, number);
		if (!core->irq->line)
			return -ENOMEM;

		core->irq->number = number;
		core->radio.info.caps |= CMLRADIO_CAP_IRQ;
	}

	list_add_tail(&core->irq->node, &cmlradio_irq_devices);
	return 0;
}

int cmlradio_irq_init(struct cmlradio_core *core, int number)
{
	struct cmlradio *radio = &core->radio;
	struct cmlradio_irq *irq = core->irq;
	int ret;

	irq->core = core;
	INIT_WORK(&irq->work, cmlradio_irq_work);
	cmlradio_timer_init(radio, &irq->poll, cmlradio_poll);

	if (number && irq_get_trigger_type(number) & IRQ_TYPE_EDGE_BOTH)
		return dev_err_probe(radio->parent, -EINVAL,
				     "the interrupt must be level-triggered, or events are lost\n");

	ret = cmlradio_irq_add(core, number);
	if (ret)
		return ret;

	return devm_add_action_or_reset(radio->parent, cmlradio_irq_exit, core);
}

static void cmlradio_irq_halt(struct cmlradio_core *core, u32 reason)
{
	cmlradio_set_poll(&core->radio, 0);
}

static int cmlradio_irq_recovered(struct cmlradio_core *core)
{
	cmlradio_irq_update(core);
	return 0;
}

const struct cmlradio_part cmlradio_irq_part = {
	.halt = cmlradio_irq_halt,
	.recovered = cmlradio_irq_recovered,
};
