// SPDX-License-Identifier: GPL-2.0
/*
 * The FX803's frequency counter, as a tone decoder. The chip only measures, and
 * also measures speech and noise now and then, so the matching is done here.
 */

#include <linux/units.h>

#include "fx803.h"

/* Formulas 1 to 3: a measurement period is this many cycles of the measuring clock. */
#define FX803_PERIOD_CYCLES	511
#define FX803_PERIOD_US		9125
/* R is less than one of the N cycles, so from this N on it cannot pass 63. */
#define FX803_MIN_N_FOR_SHORT_R	8

/* More than the jitter of a noisy tone, and less than the 2.5 % between paging tones. */
#define FX803_SAME_TONE_PPM	15000
#define FX803_STEADY_COUNT	3
#define FX803_MAX_MISSES	6
#define FX803_MAX_RUN		BIT(16)

/* The time spent in a band: a little over the response time at 0 dB signal-to-noise. */
#define FX803_DWELL_US		43000
/* A measurement extends the dwell time by this, so that the next one can confirm it. */
#define FX803_CONFIRM_US	(5 * FX803_PERIOD_US / 2)

static const struct fx803_band_limits {
	const char *name;
	u32 min_hz;
	u32 max_hz;
	u32 response_us;
	u32 clock_divider;	/* from the crystal to the factor of formulas 1 to 3 */
	u8 notone_halves;	/* the de-response, in halves of the NOTONE control */
} fx803_bands[FX803_NUM_MODES] = {
	[CMLRADIO_BAND_HIGH] = { "high", 625, 3000, 30000, 144, 2 },
	[CMLRADIO_BAND_MID] = { "mid", 313, 1500, 60000, 288, 4 },
	[CMLRADIO_BAND_EXTENDED] = { "extended", 1250, 6000, 20000, 72, 2 },
	[CMLRADIO_BAND_WIDE] = { "wide", 313, 3000, 110000, 0, 3 },
};

static bool fx803_is_near(u32 freq_millihz, u32 centre_millihz, u32 ppm)
{
	return (u64)abs((int)(freq_millihz - centre_millihz)) * MICRO <= (u64)centre_millihz * ppm;
}

/*
 * A tone above the band may count past 63, and masking N would bring it into the
 * band. So the top bits are masked only while the chip shows that they are junk.
 */
static unsigned int fx803_clean_word(struct fx803 *fx803, unsigned int word)
{
	bool junk = (word & FX803_RX_R_TOP) &&
		    FIELD_GET(FX803_RX_N, word) >= FX803_MIN_N_FOR_SHORT_R;

	fx803->junk_history = fx803->junk_history << 1 | junk;
	return fx803->junk_history ? word & ~(FX803_RX_N_TOP | FX803_RX_R_TOP) : word;
}

/* Gives 0 for a word that no tone in the band can have caused. */
static u32 fx803_word_millihz(struct cmlradio *radio, unsigned int word)
{
	const struct fx803 *fx803 = radio->priv;
	u32 band = fx803_band(radio);
	const struct cmlradio_mode *mode = &fx803->modes[band];
	u32 cycles = FX803_PERIOD_CYCLES - FIELD_GET(FX803_RX_R, word);
	u64 scaled = (u64)radio->info.clock_hz * MILLI * FIELD_GET(FX803_RX_N, word);
	u32 freq_millihz = DIV_ROUND_CLOSEST_ULL(scaled, fx803_bands[band].clock_divider * cycles);

	if (!fx803_is_near(freq_millihz, clamp(freq_millihz, mode->min_millihz, mode->max_millihz),
			   FX803_SAME_TONE_PPM))
		return 0;

	return freq_millihz;
}

static u32 fx803_run_mean(const struct fx803_run *run)
{
	return run->count ? DIV_ROUND_CLOSEST_ULL(run->sum_millihz, run->count) : 0;
}

/* Adds a measurement to a run, if it belongs there. */
static bool fx803_run_extend(struct fx803_run *run, u32 freq_millihz)
{
	if (!fx803_is_near(freq_millihz, fx803_run_mean(run), FX803_SAME_TONE_PPM))
		return false;

	if (run->count == FX803_MAX_RUN) {
		run->sum_millihz /= 2;
		run->count /= 2;
	}

	run->sum_millihz += freq_millihz;
	run->count++;
	return true;
}

static void fx803_report_steady(struct cmlradio *radio, bool present)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);
	struct fx803 *fx803 = radio->priv;
	struct cmlradio_event event;

	if (!decoder || !(decoder->flags & CMLRADIO_DECODER_MEASURE))
		return;

	cmlradio_event_init(&event, CMLRADIO_EVENT_TONE, present);
	event.tone.freq_millihz = fx803_run_mean(&fx803->counter.tone);
	cmlradio_report(radio, &event);
}

static void fx803_track_tone(struct cmlradio *radio, u32 freq_millihz)
{
	struct fx803 *fx803 = radio->priv;
	struct fx803_counter *counter = &fx803->counter;

	if (fx803_run_extend(&counter->tone, freq_millihz)) {
		counter->next.count = 0;
		counter->misses = 0;
		return;
	}

	if (!fx803_run_extend(&counter->next, freq_millihz))
		counter->next = (struct fx803_run) { freq_millihz, 1 };

	if (counter->next.count < FX803_STEADY_COUNT && ++counter->misses < FX803_MAX_MISSES)
		return;

	fx803_report_steady(radio, false);
	counter->tone.count = 0;
	counter->misses = 0;

	if (counter->next.count == FX803_STEADY_COUNT) {
		swap(counter->tone, counter->next);
		fx803_report_steady(radio, true);
	}
}

static u64 fx803_notone_ns(struct cmlradio *radio)
{
	const struct fx803 *fx803 = radio->priv;

	return (u64)fx803->modes[fx803_band(radio)].deresponse_us * NSEC_PER_USEC;
}

static int fx803_end_slot(struct cmlradio *radio)
{
	const struct fx803 *fx803 = radio->priv;

	/* Any later measurement, or NOTONE, has been reported instead. */
	if (fx803->counter.unmatched == 1)
		cmlradio_report_slot(radio, CMLRADIO_DECODER_TONE, CMLRADIO_SLOT_NONE);

	return 0;
}

/* A 40 ms tone may be measured only once, so one measurement of a listed tone is enough. */
static void fx803_match_slots(struct cmlradio *radio, u32 freq_millihz)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);
	struct fx803 *fx803 = radio->priv;
	struct fx803_counter *counter = &fx803->counter;
	const struct cmlradio_bandwidth *width;
	unsigned int i;
	bool agrees;
	u32 ppm;

	if (!decoder || (decoder->flags & CMLRADIO_DECODER_MEASURE))
		return;

	/* Half way, which leaves the chip's 0.5 % of error on either side. */
	width = &cmlradio_tone_bandwidths[cmlradio_bandwidth_index(radio, decoder)];
	ppm = (width->accept_ppm + width->reject_ppm) / 2;

	for (i = 0; i < decoder->num_slots; i++) {
		if (fx803_is_near(freq_millihz, decoder->slots[i].freq_millihz, ppm)) {
			counter->unmatched = 0;
			counter->matched_ns = counter->in_band_ns;
			cmlradio_report_slot(radio, CMLRADIO_DECODER_TONE, i);
			return;
		}
	}

	agrees = counter->next.count != 1;
	if (counter->unmatched++)
		cmlradio_report_slot(radio, CMLRADIO_DECODER_TONE,
				     agrees ? CMLRADIO_SLOT_UNLISTED : CMLRADIO_SLOT_NONE);
	else if (counter->matched_ns)
		cmlradio_timer_start(&fx803->slot_end,
				     ns_to_ktime(counter->matched_ns + fx803_notone_ns(radio)));
}

static void fx803_publish(struct cmlradio *radio, u32 freq_millihz)
{
	struct fx803 *fx803 = radio->priv;

	fx803_iio_push(radio, freq_millihz);
	WRITE_ONCE(fx803->steady_millihz, fx803_run_mean(&fx803->counter.tone));
	wake_up_interruptible(&fx803->steady_wait);
}

/* Stays in this band for at least @hold_us, or twice that in Mid band. */
static void fx803_hold_band(struct cmlradio *radio, u32 hold_us)
{
	struct fx803 *fx803 = radio->priv;
	ktime_t due;

	if (fx803->mode != CMLRADIO_BAND_WIDE)
		return;

	if (fx803_band(radio) == CMLRADIO_BAND_MID)
		hold_us *= 2;

	due = ktime_add_us(ktime_get(), fx803_scale_time(radio, hold_us));
	if (!fx803->dwell.armed || ktime_after(due, fx803->dwell.due))
		cmlradio_timer_start(&fx803->dwell, due);
}

static int fx803_switch_band(struct cmlradio *radio)
{
	bool mid = fx803_band(radio) == CMLRADIO_BAND_MID;
	struct fx803 *fx803 = radio->priv;
	int ret;

	/* Drop unconfirmed measurements: NOTONE may never follow them in the new band. */
	if (fx803->counter.next.count)
		fx803_publish(radio, 0);
	fx803->counter = (struct fx803_counter) { };
	cmlradio_report_slot(radio, CMLRADIO_DECODER_TONE, CMLRADIO_SLOT_NONE);

	ret = fx803_write_control(radio, mid ? CMLRADIO_BAND_HIGH : CMLRADIO_BAND_MID);
	if (ret)
		return ret;

	ret = fx803_discard_result(radio);
	if (ret)
		return ret;

	fx803_hold_band(radio, FX803_DWELL_US);
	return 0;
}

/*
 * Even an out-of-band measurement restarts the chip's NOTONE timer, so time the end of
 * the previous tone in software.
 */
static int fx803_out_of_band(struct cmlradio *radio)
{
	struct fx803 *fx803 = radio->priv;
	struct fx803_counter *counter = &fx803->counter;

	if (!counter->tone.count && !counter->next.count)
		return 0;
	if (cmlradio_event_time(radio) < counter->in_band_ns + fx803_notone_ns(radio))
		return 0;

	return fx803_counter_notone(radio);
}

int fx803_counter_measured(struct cmlradio *radio)
{
	struct fx803 *fx803 = radio->priv;
	unsigned int word;
	u32 freq_millihz;
	int ret;

	ret = regmap_read(radio->map, FX803_RX_FREQUENCY, &word);
	if (ret)
		return ret;

	freq_millihz = fx803_word_millihz(radio, fx803_clean_word(fx803, word));
	if (!freq_millihz)
		return fx803_out_of_band(radio);

	fx803->counter.in_band_ns = cmlradio_event_time(radio);
	fx803_track_tone(radio, freq_millihz);
	fx803_match_slots(radio, freq_millihz);
	fx803_publish(radio, freq_millihz);

	if (fx803->counter.tone.count)
		cmlradio_timer_stop(&fx803->dwell);
	else
		fx803_hold_band(radio, FX803_CONFIRM_US);

	return 0;
}

int fx803_counter_notone(struct cmlradio *radio)
{
	struct fx803 *fx803 = radio->priv;
	bool heard = fx803->counter.tone.count || fx803->counter.next.count;

	fx803_report_steady(radio, false);
	cmlradio_report_slot(radio, CMLRADIO_DECODER_TONE, CMLRADIO_SLOT_NONE);
	fx803->counter = (struct fx803_counter) { };
	if (heard)
		fx803_publish(radio, 0);

	/* This band has been silent for a dwell time, and the page may continue in the other. */
	if (fx803->mode == CMLRADIO_BAND_WIDE && !fx803->dwell.armed)
		return fx803_switch_band(radio);

	return 0;
}

/* The band must have been written. */
int fx803_counter_start(struct cmlradio *radio, int mode)
{
	struct fx803 *fx803 = radio->priv;
	int ret;

	ret = fx803_discard_result(radio);
	if (ret)
		return ret;

	fx803->mode = mode;
	fx803_hold_band(radio, FX803_DWELL_US);
	return fx803_write_control(radio, fx803_band(radio));
}

/* Does not touch the chip. */
void fx803_counter_stop(struct cmlradio *radio)
{
	struct fx803 *fx803 = radio->priv;
	bool heard = fx803->counter.tone.count || fx803->counter.next.count;

	cmlradio_timer_stop(&fx803->dwell);
	cmlradio_timer_stop(&fx803->slot_end);
	fx803->mode = -1;
	fx803->counter = (struct fx803_counter) { };
	if (heard)
		fx803_publish(radio, 0);
}

/* Brings the modes' de-response times into line with the NOTONE timer. */
void fx803_update_deresponse(struct cmlradio *radio)
{
	u32 notone_us = (u32)cmlradio_control(radio, CMLRADIO_CTRL_NOTONE_TIMER) / NSEC_PER_USEC;
	struct fx803 *fx803 = radio->priv;
	unsigned int i;

	for (i = 0; i < FX803_NUM_MODES; i++)
		fx803->modes[i].deresponse_us = notone_us * fx803_bands[i].notone_halves / 2;
}

static u32 fx803_scale_hz(const struct cmlradio *radio, u32 freq_hz)
{
	return DIV_ROUND_CLOSEST_ULL((u64)freq_hz * MILLI * radio->info.clock_hz, FX803_CLOCK_HZ);
}

int fx803_counter_init(struct cmlradio *radio)
{
	struct fx803 *fx803 = radio->priv;
	unsigned int i;

	for (i = 0; i < FX803_NUM_MODES; i++) {
		fx803->modes[i] = (struct cmlradio_mode) {
			.type = CMLRADIO_DECODER_TONE,
			.event = CMLRADIO_EVENT_TONE,
			.name = fx803_bands[i].name,
			.flags = CMLRADIO_DECODER_UNLISTED | CMLRADIO_DECODER_MEASURE,
			.response_us = fx803_scale_time(radio, fx803_bands[i].response_us),
			.min_millihz = fx803_scale_hz(radio, fx803_bands[i].min_hz),
			.max_millihz = fx803_scale_hz(radio, fx803_bands[i].max_hz),
			.num_slots = CMLRADIO_MAX_SLOTS,
			.bandwidths = cmlradio_tone_bandwidths,
			.num_bandwidths = CMLRADIO_NUM_TONE_BANDWIDTHS,
			.usual_bandwidth = 1,
		};
	}

	fx803->mode = -1;
	init_waitqueue_head(&fx803->steady_wait);
	cmlradio_timer_init(radio, &fx803->dwell, fx803_switch_band);
	cmlradio_timer_init(radio, &fx803->slot_end, fx803_end_slot);
	return cmlradio_add_modes(radio, fx803->modes, FX803_NUM_MODES);
}
