// SPDX-License-Identifier: GPL-2.0
/*
 * The FX803's frequency counter and NOTONE timer.
 *
 * A measurement opens on an edge of the input and lasts 511 ticks. N is the
 * number of further edges in it, and R the ticks that follow the last of them.
 */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "fx803.h"

#define FX803_WINDOW_TICKS	511
#define FX803_SENSITIVITY_CDB	(-2000)
#define FX803_RATED_SNR_CDB	0
/* With the rounding of R, a good signal stays within the rated 0.5 %. */
#define FX803_JITTER_PPM	2000
/* What noise adds to that at the rated ratio. */
#define FX803_NOISE_JITTER_PPM	6000
/* A larger step spoils the measurement in progress. */
#define FX803_STEADY_PPM	20000
#define FX803_BLEND_ONE_IN	4
/* Speech and hiss pass for a tone now and then, and a vowel may do so again. */
#define FX803_STRAY_MAX_WINDOWS	64
#define FX803_STRAY_AGAIN_ONE_IN 4
#define FX803_STRAY_DRIFT_PPM	30000

/* At the rated clock. The response time is the longest, for a good signal. */
static const struct fx803_band_data {
	u32 min_hz;
	u32 max_hz;
	u32 tick_cycles;
	u32 edges_per_cycle;
	u32 response_ms;
} sim_fx803_bands[] = {
	[FX803_HIGH] = { 625, 3000, 72, 2, 30 },
	[FX803_MID] = { 313, 1500, 144, 2, 60 },
	[FX803_EXTENDED] = { 1250, 6000, 72, 1, 20 },
};

static const struct fx803_band_data *sim_fx803_band_data(const struct fx803 *fx)
{
	return &sim_fx803_bands[fx->counter.band];
}

static u32 sim_fx803_scaled_millihz(const struct fx803 *fx, u32 rated_hz)
{
	return div_u64(1000ULL * rated_hz * fx->chip.clock_hz, FX803_RATED_HZ);
}

static u32 sim_fx803_window_ns(const struct fx803 *fx)
{
	return sim_cycles_ns(&fx->chip, FX803_WINDOW_TICKS * sim_fx803_band_data(fx)->tick_cycles);
}

static u32 sim_fx803_between(struct fx803 *fx, u32 min, u32 max)
{
	return min + sim_random(&fx->chip) % (max - min + 1);
}

static u32 sim_fx803_near(struct fx803 *fx, u32 millihz, u32 ppm)
{
	u32 spread = mul_u64_u32_div(millihz, ppm, 1000000);

	return sim_fx803_between(fx, millihz - spread, millihz + spread);
}

static void sim_fx803_raise_notone(struct fx803 *fx)
{
	fx->counter.notone_expired = true;
	sim_fx803_raise(fx, NOTONE_EXPIRED);
}

static void sim_fx803_start_notone(struct fx803 *fx)
{
	struct sim_chip *chip = &fx->chip;

	fx->counter.notone_held = false;
	if (fx->counter.notone_expired && sim_reading(chip, FX803_NOTONE_NEEDS_RELOAD))
		return;

	sim_timer_set(&fx->counter.notone,
		      chip->now_ns + sim_fx803_timer_ns(fx, 2 * chip->regs[NOTONE_TIMER]));
}

static void sim_fx803_notone_expire(struct sim_timer *timer)
{
	struct fx803 *fx = container_of(timer, struct fx803, counter.notone);
	struct fx803_counter *counter = &fx->counter;

	/* A measurement that is over 75 % complete holds the flag back, unless it fails. */
	counter->notone_held =
		sim_timer_pending(&counter->measure) &&
		counter->measure.due_ns - fx->chip.now_ns < sim_fx803_window_ns(fx) / 4;
	if (!counter->notone_held)
		sim_fx803_raise_notone(fx);
}

static void sim_fx803_abort(struct fx803 *fx)
{
	struct fx803_counter *counter = &fx->counter;

	sim_timer_stop(&counter->measure);
	counter->blend_millihz = 0;
	if (counter->notone_held)
		sim_fx803_raise_notone(fx);
	counter->notone_held = false;
}

/* Returns the time from this result to the next, whose window opens on the next edge. */
static s64 sim_fx803_complete(struct fx803 *fx, u32 millihz)
{
	const struct fx803_band_data *band = sim_fx803_band_data(fx);
	struct sim_chip *chip = &fx->chip;
	u64 clock_millihz = 1000ULL * chip->clock_hz;
	u32 edge_millihz = millihz * band->edges_per_cycle;
	u64 divisor = (u64)edge_millihz * band->tick_cycles;
	u32 n = div64_u64(FX803_WINDOW_TICKS * divisor, clock_millihz);
	u32 r = FX803_WINDOW_TICKS - DIV64_U64_ROUND_CLOSEST(n * clock_millihz, divisor);

	if (chip->regs[CONTROL] & DECODER_INTERRUPTS && chip->regs[STATUS] & MEASUREMENT_COMPLETE)
		sim_missed_deadline(chip);
	chip->regs[RX_TONE_FREQUENCY] = n << BITS_PER_BYTE | r;
	/* Within the band neither count needs its top two bits, so they may hold anything. */
	if (!sim_reading(chip, FX803_HEARS_OUTSIDE_BAND))
		chip->regs[RX_TONE_FREQUENCY] |= sim_random(chip) & ~(RX_N | RX_R);
	fx->counter.measurements++;
	sim_fx803_start_notone(fx);
	sim_fx803_raise(fx, MEASUREMENT_COMPLETE);

	return div_u64((n + 1) * 1000ULL * NSEC_PER_SEC, edge_millihz);
}

/* From two thirds of the longest response time to all of it, and at 0 dB a third more. */
static s64 sim_fx803_response_ns(struct fx803 *fx)
{
	u32 cycles = sim_fx803_band_data(fx)->response_ms * (FX803_RATED_HZ / MSEC_PER_SEC);
	u32 third_ns = sim_cycles_ns(&fx->chip, cycles / 3);

	return sim_fx803_between(fx, 2 * third_ns, 3 * third_ns) +
	       sim_noise_scale(third_ns, fx->counter.margin_cdb);
}

static void sim_fx803_measure_expire(struct sim_timer *timer)
{
	struct fx803 *fx = container_of(timer, struct fx803, counter.measure);
	struct fx803_counter *counter = &fx->counter;
	u32 jitter_ppm = FX803_JITTER_PPM +
			 sim_noise_scale(FX803_NOISE_JITTER_PPM, counter->margin_cdb);
	s64 next_ns;

	if (sim_noise_spoils(&fx->chip, counter->margin_cdb)) {
		sim_fx803_abort(fx);
		sim_timer_set(timer, fx->chip.now_ns + sim_fx803_window_ns(fx));
		return;
	}

	next_ns = sim_fx803_complete(fx, counter->blend_millihz ?:
					 sim_fx803_near(fx, counter->millihz, jitter_ppm));
	counter->blend_millihz = 0;
	sim_timer_set(timer, fx->chip.now_ns + next_ns);
}

static bool sim_fx803_hears_clutter(const struct fx803 *fx)
{
	const struct sim_item *noise = sim_scene_find(&fx->chip, SIM_NOISE);
	const struct sim_item *data = sim_scene_find(&fx->chip, SIM_FFSK);

	return !fx->counter.millihz && ((noise && noise->level_cdb >= FX803_SENSITIVITY_CDB) ||
					(data && data->level_cdb >= FX803_SENSITIVITY_CDB));
}

static void sim_fx803_await_stray(struct fx803 *fx)
{
	s64 windows =
		fx->counter.stray_millihz ? 1 : sim_fx803_between(fx, 2, FX803_STRAY_MAX_WINDOWS);

	sim_timer_set(&fx->counter.stray, fx->chip.now_ns + windows * sim_fx803_window_ns(fx));
}

static void sim_fx803_stray_expire(struct sim_timer *timer)
{
	struct fx803 *fx = container_of(timer, struct fx803, counter.stray);
	u32 min = sim_fx803_scaled_millihz(fx, sim_fx803_band_data(fx)->min_hz);
	u32 max = sim_fx803_scaled_millihz(fx, sim_fx803_band_data(fx)->max_hz);
	u32 millihz = fx->counter.stray_millihz;

	fx->counter.stray_millihz = 0;
	if (!sim_fx803_hears_clutter(fx))
		return;

	millihz = millihz ? sim_fx803_near(fx, millihz, FX803_STRAY_DRIFT_PPM) :
			    sim_fx803_between(fx, min, max);
	millihz = clamp(millihz, min, max);
	sim_fx803_complete(fx, millihz);
	if (!(sim_random(&fx->chip) % FX803_STRAY_AGAIN_ONE_IN))
		fx->counter.stray_millihz = millihz;
	sim_fx803_await_stray(fx);
}

/* The input has gone from counter->millihz to @millihz. Either may be 0. */
static void sim_fx803_change_tone(struct fx803 *fx, u32 millihz)
{
	struct fx803_counter *counter = &fx->counter;
	s64 left_ns = counter->measure.due_ns - fx->chip.now_ns;
	u32 window_ns = sim_fx803_window_ns(fx);

	if (millihz && left_ns < window_ns && !(sim_random(&fx->chip) % FX803_BLEND_ONE_IN)) {
		/* The window that straddles the change has counted edges of both tones. */
		counter->blend_millihz = div_u64(counter->millihz * (window_ns - left_ns) +
						 millihz * left_ns, window_ns);
		return;
	}

	sim_fx803_abort(fx);
	if (millihz)
		sim_timer_set(&counter->measure, fx->chip.now_ns + sim_fx803_response_ns(fx));
}

static void sim_fx803_follow_input(struct fx803 *fx)
{
	struct fx803_counter *counter = &fx->counter;
	struct sim_tone_band band = {
		.min_millihz = sim_fx803_scaled_millihz(fx, sim_fx803_band_data(fx)->min_hz),
		.max_millihz = sim_fx803_scaled_millihz(fx, sim_fx803_band_data(fx)->max_hz),
		.sensitivity_cdb = FX803_SENSITIVITY_CDB,
		.rated_snr_cdb = FX803_RATED_SNR_CDB,
	};
	u32 millihz;

	if (sim_reading(&fx->chip, FX803_HEARS_OUTSIDE_BAND)) {
		band.min_millihz /= 2;
		band.max_millihz *= 2;
	}

	millihz = sim_tone_dominant(&fx->chip, &band, &counter->margin_cdb);
	if (!sim_tone_within(millihz, counter->millihz, FX803_STEADY_PPM))
		sim_fx803_change_tone(fx, millihz);
	counter->millihz = millihz;

	if (sim_fx803_hears_clutter(fx) && !sim_timer_pending(&counter->stray))
		sim_fx803_await_stray(fx);
}

void sim_fx803_rx_listen(struct fx803 *fx, enum fx803_band band)
{
	struct fx803_counter *counter = &fx->counter;

	if (band != counter->band) {
		sim_fx803_abort(fx);
		sim_timer_stop(&counter->stray);
		counter->band = band;
		counter->millihz = 0;
		counter->stray_millihz = 0;
	}
	if (band != FX803_NO_BAND)
		sim_fx803_follow_input(fx);
}

void sim_fx803_rx_reset(struct fx803 *fx)
{
	fx->counter.notone_held = false;
	fx->counter.notone_expired = false;
	sim_timer_stop(&fx->counter.notone);
	sim_fx803_rx_listen(fx, FX803_NO_BAND);
}

void sim_fx803_rx_init(struct fx803 *fx)
{
	sim_timer_init(&fx->chip, &fx->counter.measure, sim_fx803_measure_expire);
	sim_timer_init(&fx->chip, &fx->counter.stray, sim_fx803_stray_expire);
	sim_timer_init(&fx->chip, &fx->counter.notone, sim_fx803_notone_expire);
}
