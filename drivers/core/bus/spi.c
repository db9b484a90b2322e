// SPDX-License-Identifier: GPL-2.0
/*
 * Sending a chip's SPI messages within its timing limits.
 *
 * One command to a slow chip holds the bus for about as long as a voice word lasts. So
 * a chip with a stream says by when it needs the bus again, and the others start a
 * message only if it will have ended by then.
 */

#include <linux/delay.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>
#include <linux/wait.h>

#include <cmlradio/core.h>
#include <cmlradio/spi.h>

/* A message too long for any gap goes just after this many words, when the stream is on time. */
#define CMLRADIO_SPI_MAX_WAITS	3
/* A stream that is this far past its deadline has stalled, and is not waited for. */
#define CMLRADIO_SPI_STALL_NS	(250 * NSEC_PER_USEC)
/* A slow message raises its usual time by at most this fraction. */
#define CMLRADIO_SPI_USUAL_RISE	256

/* What the chips on one SPI controller share. */
struct cmlradio_spi_bus {
	struct list_head node;
	struct spi_controller *controller;
	unsigned int users;
	/* The chip whose deadline counts: the first that had one. */
	struct cmlradio_spi *owner;
	/* When the bus must be free for it, or 0. */
	atomic64_t deadline_ns;
	wait_queue_head_t deadline_moved;
	/* Lets one message at a time into a gap. It nests inside a device's lock. */
	struct rt_mutex gap_lock;
};

static LIST_HEAD(cmlradio_spi_buses);
/* Protects that list, and each bus's users. */
static DEFINE_MUTEX(cmlradio_spi_buses_lock);

static struct cmlradio_spi_bus *cmlradio_spi_bus_get(struct spi_controller *controller)
{
	struct cmlradio_spi_bus *bus;

	guard(mutex)(&cmlradio_spi_buses_lock);

	list_for_each_entry(bus, &cmlradio_spi_buses, node) {
		if (bus->controller == controller) {
			bus->users++;
			return bus;
		}
	}

	bus = kzalloc(sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return NULL;

	bus->controller = controller;
	bus->users = 1;
	init_waitqueue_head(&bus->deadline_moved);
	rt_mutex_init(&bus->gap_lock);
	list_add(&bus->node, &cmlradio_spi_buses);
	return bus;
}

static void cmlradio_spi_exit(void *data)
{
	struct cmlradio_spi *link = data;

	cmlradio_spi_set_deadline(link, 0);

	guard(mutex)(&cmlradio_spi_buses_lock);
	if (--link->bus->users)
		return;

	list_del(&link->bus->node);
	kfree(link->bus);
}

/*
 * After each message an idle controller, such as a Pi 5's, is suspended by a worker of
 * ordinary priority. A word that came meanwhile would wait until that worker got the CPU.
 */
static void cmlradio_spi_set_streaming(struct cmlradio_spi *link, bool streaming)
{
	struct spi_controller *controller = link->bus->controller;

	if (streaming == link->streaming)
		return;

	link->streaming = streaming;
	if (!controller->auto_runtime_pm)
		return;

	if (streaming)
		pm_runtime_get(controller->dev.parent);
	else
		pm_runtime_put(controller->dev.parent);
}

/**
 * cmlradio_spi_set_deadline() - keep the bus free for a stream's next word
 * @link: the chip with the stream
 * @deadline_ns: when other chips' messages must have ended, or 0 once the stream stops
 *
 * Call it when the chip has finished with the bus, because waiting messages then start.
 */
void cmlradio_spi_set_deadline(struct cmlradio_spi *link, u64 deadline_ns)
{
	struct cmlradio_spi_bus *bus = link->bus;

	cmlradio_spi_set_streaming(link, deadline_ns);
	if (READ_ONCE(bus->owner) != link && (!deadline_ns || cmpxchg(&bus->owner, NULL, link)))
		return;

	atomic64_set(&bus->deadline_ns, deadline_ns);
	if (wq_has_sleeper(&bus->deadline_moved))
		wake_up(&bus->deadline_moved);
	if (!deadline_ns)
		cmpxchg(&bus->owner, link, NULL);
}
EXPORT_SYMBOL_GPL(cmlradio_spi_set_deadline);

/* @length_ns is 0 if it is unknown. */
static void cmlradio_spi_await_gap(struct cmlradio_spi_bus *bus, u32 length_ns)
{
	unsigned int waits;
	s64 deadline_ns, left_ns;

	for (waits = 0; waits < CMLRADIO_SPI_MAX_WAITS; waits++) {
		deadline_ns = atomic64_read(&bus->deadline_ns);
		left_ns = deadline_ns - ktime_get_ns();
		if (left_ns <= -CMLRADIO_SPI_STALL_NS || (length_ns && length_ns <= left_ns))
			return;

		wait_event_hrtimeout(bus->deadline_moved,
				     atomic64_read(&bus->deadline_ns) != deadline_ns,
				     ns_to_ktime(left_ns + CMLRADIO_SPI_STALL_NS));
	}
}

static int cmlradio_spi_send(struct cmlradio_spi *link, struct cmlradio_spi_message *message)
{
	u32 most_ns = message->usual_ns + message->usual_ns / CMLRADIO_SPI_USUAL_RISE;
	u64 start_ns = ktime_get_ns(), free_ns = link->end_ns + link->tcsoff_ns;
	int err;

	/* The SPI core's cs_inactive would spin after every message, and few need it. */
	if (start_ns < free_ns) {
		ndelay(free_ns - start_ns);
		start_ns = free_ns;
	}

	err = spi_sync(link->spi, &message->message);
	link->end_ns = ktime_get_ns();
	if (!err)
		message->usual_ns = min_t(u64, link->end_ns - start_ns, most_ns ?: NSEC_PER_SEC);

	return err;
}

/**
 * cmlradio_spi_sync() - send a message, in a gap between the words of another chip's stream
 * @link: the chip
 * @message: the message
 *
 * Return: as spi_sync().
 */
int cmlradio_spi_sync(struct cmlradio_spi *link, struct cmlradio_spi_message *message)
{
	struct cmlradio_spi_bus *bus = link->bus;
	int err;

	if (link->streaming || !READ_ONCE(bus->owner))
		return cmlradio_spi_send(link, message);

	rt_mutex_lock(&bus->gap_lock);
	cmlradio_spi_await_gap(bus, message->usual_ns);
	err = cmlradio_spi_send(link, message);
	rt_mutex_unlock(&bus->gap_lock);
	return err;
}
EXPORT_SYMBOL_GPL(cmlradio_spi_sync);

/**
 * devm_cmlradio_spi_build() - make a message in which each transfer is one transaction
 * @link: the chip
 * @message: the message
 * @transfers: their buffers and lengths; they must last as long as @message
 * @count: how many
 *
 * Return: 0, or a negative error.
 */
int devm_cmlradio_spi_build(struct cmlradio_spi *link, struct cmlradio_spi_message *message,
			    struct spi_transfer *transfers, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		transfers[i].speed_hz = link->speed_hz;
		transfers[i].cs_change = i + 1 < count;
		transfers[i].cs_change_delay.value = link->tcsoff_ns;
		transfers[i].cs_change_delay.unit = SPI_DELAY_UNIT_NSECS;
	}

	spi_message_init_with_transfers(&message->message, transfers, count);
	return devm_spi_optimize_message(&link->spi->dev, link->spi, &message->message);
}
EXPORT_SYMBOL_GPL(devm_cmlradio_spi_build);

/* Keeps a longer delay from the device tree, as a slow level shifter may need. */
static void cmlradio_spi_set_min_delay(struct spi_delay *delay, int min_ns)
{
	if (spi_delay_to_ns(delay, NULL) >= min_ns)
		return;

	delay->value = min_ns;
	delay->unit = SPI_DELAY_UNIT_NSECS;
}

static int cmlradio_spi_setup(struct cmlradio_spi *link, const struct cmlradio_spi_timing *timing)
{
	struct spi_device *spi = link->spi;
	u32 mode = spi->mode & SPI_MODE_X_MASK;
	int half_cycle_ns, err;

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_probe(&spi->dev, -EINVAL, "the chip needs SPI mode 0 or 3\n");

	if (spi->max_speed_hz > timing->max_speed_hz)
		dev_notice(&spi->dev, "limiting the SPI clock to the chip's %u Hz\n",
			   timing->max_speed_hz);

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, timing->max_speed_hz);
	spi->bits_per_word = 8;

	/*
	 * spi-bcm2835 ignores word_delay, and a transfer for each byte costs an interrupt
	 * each. So the clock is slowed until one cycle is gap enough.
	 */
	link->speed_hz = spi->max_speed_hz;
	if (timing->tnxt_ns)
		link->speed_hz = min_t(u32, link->speed_hz, NSEC_PER_SEC / timing->tnxt_ns);
	link->tcsoff_ns = timing->tcsoff_ns;

	/* A transfer has half a cycle before its first rising edge, and after its last. */
	half_cycle_ns = NSEC_PER_SEC / 2 / link->speed_hz;
	cmlradio_spi_set_min_delay(&spi->cs_setup, timing->tcse_ns - half_cycle_ns);
	cmlradio_spi_set_min_delay(&spi->cs_hold, timing->tcsh_ns - half_cycle_ns);

	err = spi_setup(spi);
	if (err)
		return dev_err_probe(&spi->dev, err, "cannot set the SPI device up\n");

	link->end_ns = ktime_get_ns();
	return 0;
}

/**
 * devm_cmlradio_spi_init() - apply a chip's timing limits to its SPI device
 * @spi: the device
 * @timing: the limits
 *
 * Return: the chip's place on the bus, or an error pointer.
 */
struct cmlradio_spi *devm_cmlradio_spi_init(struct spi_device *spi,
					    const struct cmlradio_spi_timing *timing)
{
	struct cmlradio_spi *link;
	int err;

	link = devm_kzalloc(&spi->dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return ERR_PTR(-ENOMEM);

	link->spi = spi;
	err = cmlradio_spi_setup(link, timing);
	if (err)
		return ERR_PTR(err);

	link->bus = cmlradio_spi_bus_get(spi->controller);
	if (!link->bus)
		return ERR_PTR(-ENOMEM);

	err = devm_add_action_or_reset(&spi->dev, cmlradio_spi_exit, link);
	return err ? ERR_PTR(err) : link;
}
EXPORT_SYMBOL_GPL(devm_cmlradio_spi_init);
