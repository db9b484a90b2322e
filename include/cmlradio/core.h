/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the core offers a chip driver. A probe function calls, in this order:
 *
 *	devm_cmlradio_alloc()
 *	devm_cmlradio_cbus_init(), or devm_cmlradio_regs_init() for another bus
 *	cmlradio_add_controls(), cmlradio_add_modes(), cmlradio_timer_init()
 *	devm_cmlradio_iio_alloc()
 *	devm_cmlradio_register()
 *	devm_iio_device_register()
 *
 * All other functions need the device's lock, unless they say otherwise.
 */
#ifndef _CMLRADIO_CORE_H
#define _CMLRADIO_CORE_H

#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/math64.h>
#include <linux/pm.h>
#include <linux/regmap.h>
#include <linux/rtmutex.h>
#include <linux/string.h>
#include <linux/units.h>

#include <cmlradio/chip.h>
#include <cmlradio/compat.h>

/**
 * struct cmlradio - one chip
 * @parent: its device on the bus, whose driver data points here
 * @chip: its kind
 * @priv: the driver's own data, which is freed at unbind
 * @map: its registers, with a cache of those that are written
 * @link: its place on an SPI bus, if it has C-BUS
 * @info: the driver fills in the ranges of its generators
 * @vdd_microvolt: its supply, or 0 if the device tree does not tell
 * @lock: protects the chip, @map, @priv, @state and all in the core that has no
 *	lock of its own. The interrupt thread needs it and has deadlines, so it
 *	inherits priority, and is never held across a copy to or from user space.
 * @state: what the chip should be doing
 * @written: the controls that the present change has set
 *
 * The core's own data follows it in memory.
 */
struct cmlradio {
	struct device *parent;
	const struct cmlradio_chip *chip;
	void *priv;
	struct regmap *map;
	struct cmlradio_spi *link;
	struct cmlradio_info info;
	u32 vdd_microvolt;
	struct rt_mutex lock;
	struct cmlradio_state state;
	DECLARE_BITMAP(written, CMLRADIO_NUM_CONTROLS);
};

DEFINE_GUARD(cmlradio, struct cmlradio *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))

/* The device. These take the lock themselves. */
struct cmlradio *devm_cmlradio_alloc(struct device *parent, const struct cmlradio_chip *chip,
				     size_t priv_size);
int devm_cmlradio_register(struct cmlradio *radio, int irq);
void cmlradio_shutdown(struct cmlradio *radio);
int cmlradio_suspend(struct device *parent);
int cmlradio_resume(struct device *parent);
extern const struct dev_pm_ops cmlradio_pm_ops;

/* Changing the wanted state, for a driver with a further interface such as ALSA. */
int cmlradio_begin(struct cmlradio *radio);
int cmlradio_commit(struct cmlradio *radio, unsigned long changed);
int cmlradio_apply(struct cmlradio *radio, unsigned long changed);

/* Faults and tests. */
int cmlradio_fail(struct cmlradio *radio, int error);
void cmlradio_test_passed(struct cmlradio *radio);

/* Interrupts. */
bool cmlradio_is_polled(struct cmlradio *radio);
void cmlradio_set_poll(struct cmlradio *radio, unsigned int interval_us);
int cmlradio_serve_without_irq(struct cmlradio *radio);
u64 cmlradio_event_time(struct cmlradio *radio);
u64 cmlradio_own_irq_time(struct cmlradio *radio);
void cmlradio_count_timed_service(struct cmlradio *radio);

/* Registers. */

/**
 * struct cmlradio_bus - how to reach the registers
 * @read: read one
 * @write: write one, or send a bare command
 */
struct cmlradio_bus {
	int (*read)(void *context, const struct cmlradio_reg *reg, unsigned int *value);
	int (*write)(void *context, const struct cmlradio_reg *reg, unsigned int value);
};

int devm_cmlradio_regs_init(struct cmlradio *radio, const struct cmlradio_bus *bus,
			    void *context);
int cmlradio_regs_reset_cache(struct cmlradio *radio);
unsigned int cmlradio_reg_shadow(struct cmlradio *radio, unsigned int address);
void cmlradio_reg_record(struct cmlradio *radio, unsigned int address, unsigned int value,
			 int error);

/* Writes a register, unless the cache shows that it already has that value. */
static inline int cmlradio_reg_set(struct cmlradio *radio, unsigned int address,
				   unsigned int value)
{
	/* Every change offers most registers, and this is much quicker than regmap's own test. */
	if (cmlradio_reg_shadow(radio, address) == value)
		return 0;

	return regmap_update_bits(radio->map, address, U16_MAX, value);
}

/* Controls. The get and set functions take the lock themselves. */
int cmlradio_add_controls(struct cmlradio *radio, const struct cmlradio_control_desc *descs,
			  unsigned int count);
const struct cmlradio_control_desc *cmlradio_find_control(struct cmlradio *radio, u32 id);
int cmlradio_get_control(struct cmlradio *radio, u32 id, s64 *value);
int cmlradio_set_control(struct cmlradio *radio, u32 id, s64 value);

static inline s64 cmlradio_control(const struct cmlradio *radio, u32 id)
{
	return radio->state.controls[id];
}

/* Whether the change being applied sets a control, even to the value it had. */
static inline bool cmlradio_control_written(const struct cmlradio *radio, u32 id)
{
	return test_bit(id, radio->written);
}

/* Tone generators that divide the clock. These need no lock. */

static inline u32 cmlradio_freq_to_divider(const struct cmlradio *radio, unsigned int prescale,
					   u32 freq_millihz)
{
	return DIV_ROUND_CLOSEST_ULL((u64)radio->info.clock_hz * MILLI, prescale * freq_millihz);
}

/* In millihertz. */
static inline u32 cmlradio_divider_to_freq(const struct cmlradio *radio, unsigned int prescale,
					   u32 divider)
{
	return DIV_ROUND_CLOSEST_ULL((u64)radio->info.clock_hz * MILLI, prescale * divider);
}

/* The frequency that the generator makes when it is asked for @freq_millihz. */
static inline u32 cmlradio_round_freq(const struct cmlradio *radio, unsigned int prescale,
				      u32 freq_millihz)
{
	u32 divider = cmlradio_freq_to_divider(radio, prescale, freq_millihz);

	return cmlradio_divider_to_freq(radio, prescale, divider);
}

/* Decoders. */
int cmlradio_add_modes(struct cmlradio *radio, const struct cmlradio_mode *modes,
		       unsigned int count);
const struct cmlradio_decoder *cmlradio_decoder(struct cmlradio *radio, u32 type);
unsigned int cmlradio_bandwidth_index(struct cmlradio *radio,
				      const struct cmlradio_decoder *decoder);

#define CMLRADIO_NUM_TONE_BANDWIDTHS 8
extern const struct cmlradio_bandwidth cmlradio_tone_bandwidths[CMLRADIO_NUM_TONE_BANDWIDTHS];

#define CMLRADIO_MAX_CTCSS_SLOTS 16
unsigned int cmlradio_ctcss_slots(struct cmlradio *radio, u32 millihz[CMLRADIO_MAX_CTCSS_SLOTS]);

u32 cmlradio_dcs_bits(const struct cmlradio_dcs *dcs, bool path_inverts);
bool cmlradio_ctcss_fits_beside_dcs(struct cmlradio *radio, unsigned int num_slots);

/* Events. */
#define CMLRADIO_SLOT_NONE	(-1)
#define CMLRADIO_SLOT_UNLISTED	(-2)

void cmlradio_add_state(struct cmlradio *radio, u32 type);
void cmlradio_report(struct cmlradio *radio, struct cmlradio_event *event);
void cmlradio_report_value(struct cmlradio *radio, u32 type, bool present, u32 value);
void cmlradio_report_slot(struct cmlradio *radio, u32 decoder_type, int slot);
void cmlradio_report_dcs(struct cmlradio *radio, bool present);
void cmlradio_report_threshold(struct cmlradio *radio, bool above);
void cmlradio_end_decoders(struct cmlradio *radio, u32 decoders);
void cmlradio_report_pause(struct cmlradio *radio, u32 decoders);
void cmlradio_forget_state(struct cmlradio *radio, u32 type);
bool cmlradio_state_holds(struct cmlradio *radio, u32 type);
const struct cmlradio_event *cmlradio_last_state(struct cmlradio *radio, u32 type);

static inline void cmlradio_report_type(struct cmlradio *radio, u32 type)
{
	cmlradio_report_value(radio, type, false, 0);
}

static inline void cmlradio_report_state(struct cmlradio *radio, u32 type, bool present)
{
	cmlradio_report_value(radio, type, present, 0);
}

/* An initialiser would zero only the first member of the union, and leak the rest. */
static inline struct cmlradio_event *cmlradio_event_init(struct cmlradio_event *event, u32 type,
							 bool present)
{
	memset(event, 0, sizeof(*event));
	event->type = type;
	event->flags = present ? CMLRADIO_EVENT_PRESENT : 0;
	return event;
}

/**
 * struct cmlradio_timer - calls a function at a time, in a real-time thread
 * @radio: the device
 * @function: called with the lock held. An error from it is a fault.
 * @due: when it was asked for, so that the next time can follow without drift
 * @armed: it has been started, and has neither run nor been stopped
 * @hrtimer: queues @work
 * @work: calls @function
 * @node: in the device's list
 */
struct cmlradio_timer {
	struct cmlradio *radio;
	int (*function)(struct cmlradio *radio);
	ktime_t due;
	bool armed;
	struct hrtimer hrtimer;
	struct kthread_work work;
	struct list_head node;
};

void cmlradio_timer_init(struct cmlradio *radio, struct cmlradio_timer *timer,
			 int (*function)(struct cmlradio *radio));
void cmlradio_timer_start(struct cmlradio_timer *timer, ktime_t due);
void cmlradio_timer_stop(struct cmlradio_timer *timer);

static inline void cmlradio_timer_start_in(struct cmlradio_timer *timer, u64 delay_ns)
{
	cmlradio_timer_start(timer, ktime_add_ns(ktime_get(), delay_ns));
}

#endif
