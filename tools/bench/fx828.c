// SPDX-License-Identifier: GPL-2.0
/* The FX828's cases, tone-event and selcall-tx, through the driver and through spidev. */

#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "bare.h"
#include "bench.h"

#define CHIP		"fx828"
#define CHIP_SELECT	0
#define IRQ_LINE	25

#define RESET		0x01
#define CONTROL		0x80
#define STATUS		0x81
#define SETUP		0x82
#define RX_TONE		0x84
#define AUDIO		0x8a
#define SELCALL_TX	0x8d
#define IRQ_MASK	0x8e
#define IRQ_FLAGS	0x8f
#define NUM_SLOTS	15

#define HEARD_MS	29
/* The flags, which alone release IRQN, and the status. */
#define EVENT_BUS_BYTES	4
#define EVENT_TARGET_NS	(100 * US)
#define STAMP_TARGET_NS	(10 * US)

#define SENT_NS		(20 * MS)
#define STEP_BUS_BYTES	3
#define EDGE_TARGET_NS	(200 * US)
#define DRIFT_TARGET_NS	(10 * US)

#define CPU_PERCENT	80

/* A cycle then lasts as long as tNXT, and half of it is tCSE and half of tCSH. */
#define ONE_TRANSFER_HZ		250000
#define ONE_TRANSFER_HOLD_US	2

/* The second baseline sends a command as one transfer. Returns the reply's last byte. */
static int one_transfer(const struct bare_bus *bus, uint8_t address, unsigned int bytes,
			uint16_t value)
{
	uint8_t data[] = { address, bytes == 2 ? value >> 8 : value, value };
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)data,
		.rx_buf = address == SELCALL_TX ? 0 : (uintptr_t)data,
		.len = 1 + bytes,
		.speed_hz = ONE_TRANSFER_HZ,
		.delay_usecs = ONE_TRANSFER_HOLD_US,
	};

	check_call(ioctl(bus->fd, SPI_IOC_MESSAGE(1), &transfer), "use spidev");
	return data[bytes];
}

static void get(const struct bare_bus *bus, uint8_t address, bool second)
{
	if (second)
		one_transfer(bus, address, 1, 0);
	else
		check(bare_read(bus, address, 1), "read from spidev");
}

static void put(const struct bare_bus *bus, uint8_t address, unsigned int bytes, uint32_t value)
{
	check(bare_write(bus, address, bytes, value), "write to spidev");
}

static void open_spidev(struct bare_bus *bus)
{
	board_give_to_spidev(CHIP_SELECT);
	check(bare_open(bus, CHIP_SELECT), "open spidev");
	put(bus, RESET, 0, 0);
}

static void close_spidev(struct bare_bus *bus)
{
	put(bus, RESET, 0, 0);
	bare_close(bus);
}

static unsigned int tones_to_hear(const struct run *run)
{
	return run->quick ? 50 : 1000;
}

/*
 * The overhead ends when the reader has the event. Returns the worst distance
 * from an interrupt to its timestamp.
 */
static int64_t judge_events(const struct heard *events, size_t count, struct figures *figures)
{
	int64_t stamp_error_ns = 0, irq_ns;
	struct sim_log log;
	size_t at = 0;

	check(sim_log_read(CHIP, &log), "read the bus log");
	for (const struct heard *event = events; event < events + count; event++) {
		while (at + 1 < log.count && log.entries[at + 1].end_ns <= event->woke_ns)
			at++;
		irq_ns = log.entries[at].irq_ns;
		distribution_add(&figures->overhead,
				 event->woke_ns - irq_ns - wire_since_irq_ns(&log, at), 1);
		stamp_error_ns = MAX(stamp_error_ns, llabs(event->stamp_ns - irq_ns));
	}
	sim_log_free(&log);
	board_check_violations(CHIP);
	return stamp_error_ns;
}

static void start_costs(const struct run *run)
{
	if (!run->loaded)
		cpu_count_start();
}

static void end_costs(const struct run *run, struct figures *figures, int64_t words)
{
	figures->words = words;
	if (run->loaded)
		return;

	figures->cpu_ns = cpu_count_stop() / words;
	figures->bus_bytes = (double)sim_status(CHIP, "bus_bytes") / words;
}

void tone_event_case(struct run *run)
{
	unsigned int tones = tones_to_hear(run);
	struct figures *figures = &run->driver;
	struct listener listener;
	int64_t stamp_error_ns;

	listener_start(&listener, CHIP, 2 * tones, BELOW_IRQ_PRIORITY);
	play_tones(CHIP, tones, HEARD_MS);
	start_costs(run);
	sim_wait(CHIP, HEARD_MS);
	end_costs(run, figures, 2 * tones);
	stamp_error_ns = judge_events(listener.events, listener.count, figures);
	figures->lost = listener_stop(&listener);

	detail(run, "timestamp_error_max_ns", stamp_error_ns);
	target(run, !figures->lost, "none lost");
	target(run, distribution_p99(&figures->overhead) < EVENT_TARGET_NS, "99 % under 100 us");
	target(run, stamp_error_ns <= STAMP_TARGET_NS, "timestamps within 10 us");
	if (run->loaded)
		return;

	detail(run, "least_bus_bytes", EVENT_BUS_BYTES);
	target(run, figures->bus_bytes <= EVENT_BUS_BYTES, "fewest bus bytes");
	target_cpu(run, CPU_PERCENT);
}

static void hear_through_spidev(const struct run *run, int priority, bool second,
				struct figures *figures)
{
	unsigned int count = 2 * tones_to_hear(run);
	struct heard *events = allocate(count, sizeof(*events));
	struct gpio_v2_line_event edge;
	struct bare_bus bus;
	int irq_fd;

	open_spidev(&bus);
	/* 1124 Hz in the first slot of the Selcall decoder. */
	for (unsigned int slot = 0; slot < NUM_SLOTS; slot++)
		put(&bus, RX_TONE, 2, slot ? slot << 12 : 0x05c3);
	put(&bus, SETUP, 1, 0xb5);
	put(&bus, IRQ_MASK, 1, 0x08);
	put(&bus, CONTROL, 1, 0x40);
	irq_fd = check(bare_line(IRQ_LINE, GPIO_V2_LINE_FLAG_INPUT |
					   GPIO_V2_LINE_FLAG_EDGE_FALLING), "request IRQN");

	set_realtime(priority);
	play_tones(CHIP, count / 2, HEARD_MS);
	start_costs(run);
	for (unsigned int i = 0; i < count; i++) {
		check_call(read(irq_fd, &edge, sizeof(edge)), "wait for IRQN");
		get(&bus, IRQ_FLAGS, second);
		get(&bus, STATUS, second);
		events[i] = (struct heard) { edge.timestamp_ns, sim_now_ns() };
	}
	end_costs(run, figures, count);
	set_realtime(0);

	judge_events(events, count, figures);
	close(irq_fd);
	close_spidev(&bus);
	free(events);
}

void tone_event_spidev(struct run *run)
{
	struct figures above = { }, below = { };
	bool is_above;

	hear_through_spidev(run, ABOVE_IRQ_PRIORITY, false, &above);
	hear_through_spidev(run, BELOW_IRQ_PRIORITY, false, &below);
	is_above = above.overhead.sum_ns < below.overhead.sum_ns;
	run->spidev = is_above ? above : below;
	free(is_above ? below.overhead.bins : above.overhead.bins);
}

/* The priority that takes less CPU time counts, or under load the one with less overhead. */
void tone_event_spidev2(struct run *run)
{
	struct figures above = { }, below = { };
	bool is_above;

	hear_through_spidev(run, ABOVE_IRQ_PRIORITY, true, &above);
	hear_through_spidev(run, BELOW_IRQ_PRIORITY, true, &below);
	is_above = run->loaded ? above.overhead.sum_ns < below.overhead.sum_ns :
				 above.cpu_ns < below.cpu_ns;
	run->spidev2 = is_above ? above : below;
	free(is_above ? below.overhead.bins : above.overhead.bins);
}

static unsigned int tones_to_send(const struct run *run)
{
	return run->quick ? 200 : 1000;
}

static uint32_t tone_hz(unsigned int step)
{
	return 1000 + 100 * (step % 10);
}

/*
 * The overhead is an edge's lateness, less its command's time on the wire. Returns
 * the worst edge, and in @drift_ns how the last tenth differs from the first.
 */
static int64_t judge_edges(int64_t start_ns, struct figures *figures, int64_t *drift_ns)
{
	int64_t late_ns, wire_ns, worst_ns = 0, step = 0, tenth = figures->words / 10;
	struct sim_capture capture = { };
	struct sim_log log;

	check(sim_log_read(CHIP, &log) ?: sim_capture_read(CHIP, &capture), "read the capture");
	wire_ns = log.entries[check(sim_log_find(&log, 0, 'W', SELCALL_TX), "find a tone")].wire_ns;
	*drift_ns = 0;

	for (const struct sim_item *item = capture.items; item < capture.items + capture.count;
	     item++) {
		/* Between its two bytes, a command leaves the generator half set. */
		if (llabs((int64_t)item->hz - tone_hz(step)) > 5 || item->length_ns < SENT_NS / 2)
			continue;

		late_ns = item->start_ns - (start_ns + step * SENT_NS);
		distribution_add(&figures->overhead, late_ns - wire_ns, 1);
		worst_ns = MAX(worst_ns, llabs(late_ns));
		if (step < tenth)
			*drift_ns -= late_ns;
		if (++step > figures->words - tenth)
			*drift_ns += late_ns;
	}

	*drift_ns /= tenth;
	figures->lost = figures->words - step;
	sim_capture_free(&capture);
	sim_log_free(&log);
	board_check_violations(CHIP);
	return worst_ns;
}

void selcall_case(struct run *run)
{
	unsigned int count = tones_to_send(run);
	struct cmlradio_step *steps = allocate(count, sizeof(*steps));
	int64_t start_ns, worst_ns, drift_ns, bytes;
	struct figures *figures = &run->driver;
	int fd = board_open(CHIP, O_RDWR);

	for (unsigned int i = 0; i < count; i++)
		steps[i] = (struct cmlradio_step) { SENT_NS, { 1000 * tone_hz(i) } };
	check(sim_clear(CHIP) ?: radio_send(fd, steps, count), "send tones");
	start_ns = sim_status(CHIP, "ptt_on_ns") + radio_get(fd, CMLRADIO_CTRL_LEAD_IN);

	/* The commands that key and unkey belong to no tone. */
	sim_sleep_until(start_ns - SENT_NS / 2);
	bytes = sim_status(CHIP, "bus_bytes");
	start_costs(run);
	sim_sleep_until(start_ns + count * SENT_NS - SENT_NS / 2);
	end_costs(run, figures, count);
	check(radio_ioctl(fd, CMLRADIO_DRAIN, NULL), "wait for the tones");
	close(fd);
	free(steps);

	worst_ns = judge_edges(start_ns, figures, &drift_ns);
	detail(run, "edge_error_max_ns", worst_ns);
	detail(run, "drift_ns", drift_ns);
	target(run, !figures->lost, "none lost");
	target(run, worst_ns <= EDGE_TARGET_NS, "edges within 200 us");
	target(run, llabs(drift_ns) <= DRIFT_TARGET_NS, "no drift");
	if (run->loaded)
		return;

	figures->bus_bytes -= (double)bytes / count;
	detail(run, "least_bus_bytes", STEP_BUS_BYTES);
	target(run, figures->bus_bytes < STEP_BUS_BYTES + 0.5 / count, "fewest bus bytes");
	target_cpu(run, CPU_PERCENT);
}

/* Returns the worst edge. */
static int64_t send_through_spidev(const struct run *run, bool second, struct figures *figures)
{
	unsigned int count = tones_to_send(run);
	int64_t start_ns, drift_ns, clock_hz = sim_status(CHIP, "clock_hz");
	struct bare_bus bus;
	uint16_t divisor;

	open_spidev(&bus);
	put(&bus, SELCALL_TX, 2, 0x9fff);
	put(&bus, AUDIO, 2, 0x003f);
	put(&bus, CONTROL, 1, 0x04);
	check(sim_clear(CHIP), "clear the capture");

	set_realtime(ABOVE_IRQ_PRIORITY);
	start_ns = sim_now_ns() + SENT_NS;
	start_costs(run);
	for (unsigned int i = 0; i < count; i++) {
		sim_sleep_until(start_ns + i * SENT_NS);
		divisor = (clock_hz + 2 * tone_hz(i)) / (4 * tone_hz(i));
		if (second)
			one_transfer(&bus, SELCALL_TX, 2, divisor);
		else
			put(&bus, SELCALL_TX, 2, divisor);
	}
	end_costs(run, figures, count);
	sim_sleep_until(start_ns + count * SENT_NS);
	set_realtime(0);
	close_spidev(&bus);

	return judge_edges(start_ns, figures, &drift_ns);
}

void selcall_spidev(struct run *run)
{
	detail(run, "spidev_edge_error_max_ns", send_through_spidev(run, false, &run->spidev));
}

void selcall_spidev2(struct run *run)
{
	detail(run, "spidev2_edge_error_max_ns", send_through_spidev(run, true, &run->spidev2));
}
