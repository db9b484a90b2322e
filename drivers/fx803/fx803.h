/* SPDX-License-Identifier: GPL-2.0 */
/* CML FX803 audio signalling processor. Tables are those of its datasheet. */
#ifndef _FX803_H
#define _FX803_H

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/wait.h>

#include <cmlradio/iio.h>

#define FX803_CONTROL		0x30
#define FX803_AUDIO_SWITCH	BIT(7)
#define FX803_TIMER_IRQ		BIT(6)
#define FX803_DECODER_IRQ	BIT(5)
#define FX803_SUMMING_SWITCH	BIT(4)
#define FX803_BAND		GENMASK(3, 2)
/* Table 2 is barely legible. These follow the order of its rows, as other firmware does. */
#define FX803_BAND_HIGH		0
#define FX803_BAND_MID		1
#define FX803_BAND_EXTENDED	2
#define FX803_BAND_FORBIDDEN	3

#define FX803_STATUS		0x31
#define FX803_STATUS_ZEROS	GENMASK(7, 4)
#define FX803_LOGIC_INPUT	BIT(3)
#define FX803_TIMER_EXPIRED	BIT(2)
#define FX803_NOTONE_EXPIRED	BIT(1)
#define FX803_MEASURED		BIT(0)
#define FX803_DECODER_FLAGS	(FX803_NOTONE_EXPIRED | FX803_MEASURED)

/* Within a band neither count passes 63, and what their top bits hold is not known. */
#define FX803_RX_FREQUENCY	0x32
#define FX803_RX_N		GENMASK(15, 8)
#define FX803_RX_R		GENMASK(7, 0)
#define FX803_RX_N_TOP		GENMASK(15, 14)
#define FX803_RX_R_TOP		GENMASK(7, 6)

/* The general timer counts ticks, the NOTONE timer pairs of them. Mid band doubles both. */
#define FX803_NOTONE_TIMER	0x33
#define FX803_GP_TIMER		0x36
#define FX803_MAX_COUNT		15

#define FX803_TONE1		0x34
#define FX803_TONE2		0x35
#define FX803_CAL		BIT(14)
#define FX803_NOTONE		BIT(13)
#define FX803_DIVIDER		GENMASK(12, 0)
#define FX803_PRESCALE		4

/* The datasheet's frequencies and times are for this crystal, and scale with others. */
#define FX803_CLOCK_HZ		4032000

#define FX803_NUM_MODES		(CMLRADIO_BAND_WIDE + 1)

/**
 * struct fx803_run - measurements that agree with one another
 * @sum_millihz: their sum
 * @count: how many
 */
struct fx803_run {
	u64 sum_millihz;
	u32 count;
};

/**
 * struct fx803_counter - what the frequency counter is hearing
 * @tone: the steady tone, if its count is not 0
 * @next: the latest measurements that are not of @tone
 * @misses: how many in a row were not of @tone
 * @unmatched: how many in a row were in no slot
 * @in_band_ns: when the last measurement within the band came
 * @matched_ns: when the last one in a slot came, or 0
 */
struct fx803_counter {
	struct fx803_run tone;
	struct fx803_run next;
	unsigned int misses;
	unsigned int unmatched;
	u64 in_band_ns;
	u64 matched_ns;
};

/**
 * struct fx803 - what is known of the chip beyond its register cache
 * @modes: the tone decoder's, scaled to the crystal
 * @counter: what it hears
 * @mode: the &enum cmlradio_band that the counter runs in, or -1 while it is off
 * @dwell: switches to the other band in %CMLRADIO_BAND_WIDE
 * @slot_end: ends a listed tone when a stray measurement has restarted the NOTONE timer
 * @tick_ns: one count of the general timer, outside Mid band
 * @junk_history: a bit for each of the last results, set if its top bits were invalid
 * @halted: the chip is out of order, suspended or gone
 * @just_reset: nothing has been applied since the last reset
 * @testing: the timer runs for the core's test
 * @test_expired: fx803_discard_result() has taken that test's flag from the chip
 * @iio: the IIO device
 * @iio_info: the core's, with the counter's channel added
 * @iio_users: the buffer and the readers that need the counter
 * @iio_resume: gives them the counter back when the general timer has stopped
 * @buffered: the IIO buffer is enabled
 * @steady_millihz: the mean of the steady tone, or 0; read without the lock
 * @steady_wait: for @steady_millihz
 */
struct fx803 {
	struct cmlradio_mode modes[FX803_NUM_MODES];
	struct fx803_counter counter;
	int mode;
	struct cmlradio_timer dwell;
	struct cmlradio_timer slot_end;
	u32 tick_ns;
	u8 junk_history;
	bool halted;
	bool just_reset;
	bool testing;
	bool test_expired;
	struct iio_dev *iio;
	struct iio_info iio_info;
	unsigned int iio_users;
	struct cmlradio_timer iio_resume;
	bool buffered;
	u32 steady_millihz;
	wait_queue_head_t steady_wait;
};

/* A time of the datasheet, in any unit, with this crystal. */
static inline u32 fx803_scale_time(const struct cmlradio *radio, u32 time)
{
	return DIV_ROUND_CLOSEST_ULL((u64)time * FX803_CLOCK_HZ, radio->info.clock_hz);
}

/* fx803-apply.c */
u32 fx803_band(struct cmlradio *radio);
int fx803_write_control(struct cmlradio *radio, u32 band);
int fx803_check(struct cmlradio *radio);
s64 fx803_round_control(struct cmlradio *radio, u32 id, s64 value);
int fx803_apply(struct cmlradio *radio, unsigned long changed);
int fx803_update_counter(struct cmlradio *radio);
void fx803_halt(struct cmlradio *radio);

/* fx803-counter.c */
int fx803_counter_init(struct cmlradio *radio);
void fx803_update_deresponse(struct cmlradio *radio);
int fx803_counter_start(struct cmlradio *radio, int mode);
void fx803_counter_stop(struct cmlradio *radio);
int fx803_counter_measured(struct cmlradio *radio);
int fx803_counter_notone(struct cmlradio *radio);

/* fx803-iio.c */
int fx803_iio_init(struct cmlradio *radio);
void fx803_iio_push(struct cmlradio *radio, u32 freq_millihz);

/* fx803-irq.c */
int fx803_discard_result(struct cmlradio *radio);
int fx803_service(struct cmlradio *radio);
int fx803_start_test(struct cmlradio *radio);

#endif
