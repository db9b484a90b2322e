// SPDX-License-Identifier: GPL-2.0
/* From the wanted state to the FX828's registers. What is idle is powersaved. */

#include "fx828.h"

/* The datasheet gives no figure. This is many time constants of a 300 Hz filter. */
#define FX828_SETTLE_NS		(25 * NSEC_PER_MSEC)

/* Without an interrupt: a Selcall tone may last only 20 ms; sub-audio is slow. */
#define FX828_POLL_FAST_US	2000
#define FX828_POLL_SLOW_US	10000

#define FX828_TONE_DECODERS	(BIT(CMLRADIO_DECODER_CTCSS) | BIT(CMLRADIO_DECODER_TONE) | \
				 BIT(CMLRADIO_DECODER_DCS))

/* The wanted state as register values. */
struct fx828_plan {
	unsigned int control;
	unsigned int setup;
	unsigned int ctcss_tx;
	unsigned int selcall_tx;
	unsigned int irq_mask;
	u32 dcs_bits;
	u32 paused;
};

static bool fx828_sends_subaudio(const struct cmlradio *radio)
{
	return radio->state.sending_dcs || cmlradio_control(radio, CMLRADIO_CTRL_SUBTONE);
}

/* The decoders that cannot run while the sub-audio generator does. */
static u32 fx828_paused_decoders(struct cmlradio *radio)
{
	const struct cmlradio_decoder *fast = cmlradio_decoder(radio, CMLRADIO_DECODER_FAST);
	u32 subtone = cmlradio_control(radio, CMLRADIO_CTRL_SUBTONE);
	u32 paused = 0;

	/* 1.6.7 bars only DCS tx beside DCS rx, but the register's own text bars CTCSS too. */
	if (cmlradio_decoder(radio, CMLRADIO_DECODER_DCS) && fx828_sends_subaudio(radio))
		paused |= BIT(CMLRADIO_DECODER_DCS);

	/* The predictive detector and the generator share a register. */
	if (fast && fast->mode == FX828_FAST_MODE_PREDICTIVE && subtone &&
	    subtone != fast->slots[0].actual_millihz)
		paused |= BIT(CMLRADIO_DECODER_FAST);

	return paused;
}

int fx828_check(struct cmlradio *radio)
{
	const struct cmlradio_decoder *ctcss = cmlradio_decoder(radio, CMLRADIO_DECODER_CTCSS);
	bool selcall = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);
	bool dcs = cmlradio_decoder(radio, CMLRADIO_DECODER_DCS);
	s64 timer_ns = cmlradio_control(radio, CMLRADIO_CTRL_TIMER);

	/* There is one tone decoder, and DCS needs it for the turn-off tone. */
	if (selcall && (ctcss || dcs))
		return -EBUSY;
	if (!cmlradio_ctcss_fits_beside_dcs(radio, FX828_NUM_SLOTS))
		return -EBUSY;

	/* A transmission ends, so it may pause a decoder. A free-running tone may not. */
	if (!radio->state.transmitting && fx828_paused_decoders(radio))
		return -EBUSY;

	if (cmlradio_is_polled(radio) && cmlradio_control(radio, CMLRADIO_CTRL_TIMER_REPEAT) &&
	    timer_ns && timer_ns < 2 * FX828_POLL_FAST_US * NSEC_PER_USEC &&
	    (cmlradio_control_written(radio, CMLRADIO_CTRL_TIMER) ||
	     cmlradio_control_written(radio, CMLRADIO_CTRL_TIMER_REPEAT)))
		return -EOPNOTSUPP;

	return 0;
}

static void fx828_plan_dcs(struct cmlradio *radio, struct fx828_plan *plan,
			   const struct cmlradio_dcs *dcs, u32 invert_control)
{
	plan->dcs_bits = cmlradio_dcs_bits(dcs, cmlradio_control(radio, invert_control));
	if (dcs->flags & CMLRADIO_DCS_24BIT)
		plan->setup &= ~FX828_DCS_23;
}

static void fx828_plan_rx(struct cmlradio *radio, struct fx828_plan *plan)
{
	const struct cmlradio_decoder *selcall = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);
	const struct cmlradio_decoder *fast = cmlradio_decoder(radio, CMLRADIO_DECODER_FAST);
	const struct cmlradio_decoder *dcs = cmlradio_decoder(radio, CMLRADIO_DECODER_DCS);
	const struct cmlradio_decoder *tones = fx828_tone_decoder(radio);
	unsigned int bandwidth = FX828_BANDWIDTH_NARROWEST;

	if (tones) {
		bandwidth += cmlradio_bandwidth_index(radio, tones);
		plan->control |= FX828_TONE_DECODER_ENABLE;
		plan->irq_mask |= FX828_IRQ_TONE;
	}

	/* Always set a bandwidth, since reset leaves code 0, which is not defined. */
	plan->setup |= FIELD_PREP(FX828_BANDWIDTH, bandwidth);
	if (selcall)
		plan->setup |= FX828_DECODE_SELCALL;

	if (dcs && !(plan->paused & BIT(CMLRADIO_DECODER_DCS))) {
		plan->control |= FX828_TONE_DECODER_ENABLE | FX828_DCS_RX_ENABLE;
		plan->irq_mask |= FX828_IRQ_TONE | FX828_IRQ_DCS;
		fx828_plan_dcs(radio, plan, &dcs->dcs, CMLRADIO_CTRL_DCS_RX_INVERT);
	}

	if (!fast || (plan->paused & BIT(CMLRADIO_DECODER_FAST)))
		return;

	plan->control |= FX828_FAST_DETECT_ENABLE;
	plan->irq_mask |= FX828_IRQ_FAST;
	if (fast->mode == FX828_FAST_MODE_PREDICTIVE) {
		plan->setup |= FX828_FAST_PREDICTIVE;
		plan->ctcss_tx = cmlradio_freq_to_divider(radio, FX828_CTCSS_PRESCALE,
							  fast->slots[0].freq_millihz);
	}
}

static void fx828_plan_tx(struct cmlradio *radio, struct fx828_plan *plan)
{
	u32 subtone = cmlradio_control(radio, CMLRADIO_CTRL_SUBTONE);
	u32 tone = cmlradio_control(radio, CMLRADIO_CTRL_TONE1);

	if (fx828_sends_subaudio(radio))
		plan->control |= FX828_SUBAUDIO_TX_ENABLE;

	if (subtone)
		plan->ctcss_tx = cmlradio_freq_to_divider(radio, FX828_CTCSS_PRESCALE, subtone);

	if (radio->state.sending_dcs) {
		plan->setup |= FX828_SUBAUDIO_TX_DCS;
		fx828_plan_dcs(radio, plan, &radio->state.dcs, CMLRADIO_CTRL_DCS_TX_INVERT);
	}

	/* A divider of 0 would powersave the generator between the tones of a sequence. */
	if (tone)
		plan->selcall_tx = cmlradio_freq_to_divider(radio, FX828_SELCALL_PRESCALE, tone);
	else if (radio->state.sending_tones)
		plan->selcall_tx = FX828_NOTONE | FX828_DIVIDER;

	if (plan->selcall_tx)
		plan->control |= FX828_SELCALL_TX_ENABLE;
}

/* The health check detects a chip that has reset by the timer's bits, so they stay set. */
static bool fx828_uses_timer(const struct cmlradio *radio)
{
	return cmlradio_control(radio, CMLRADIO_CTRL_TIMER) ||
	       cmlradio_control(radio, CMLRADIO_CTRL_HEALTH_CHECK);
}

static void fx828_plan(struct cmlradio *radio, struct fx828_plan *plan)
{
	*plan = (struct fx828_plan) {
		.setup = fx828_is_ctcss_only(radio) ? 0 : FX828_DCS_23,
		.paused = fx828_paused_decoders(radio),
	};

	fx828_plan_rx(radio, plan);
	fx828_plan_tx(radio, plan);

	if (fx828_uses_timer(radio))
		plan->irq_mask |= FX828_IRQ_TIMER;

	/* The comparator's state is known only from its edges, so take both or neither. */
	if (cmlradio_control(radio, CMLRADIO_CTRL_THRESHOLD_RISING) ||
	    cmlradio_control(radio, CMLRADIO_CTRL_THRESHOLD_FALLING))
		plan->irq_mask |= FX828_IRQ_COMP;
}

/* All 15 slots are written: reset is not said to clear them. */
static int fx828_write_slots(struct cmlradio *radio)
{
	const struct cmlradio_decoder *selcall = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);
	u32 ctcss[CMLRADIO_MAX_CTCSS_SLOTS];
	struct fx828 *fx828 = radio->priv;
	u16 *word = fx828->slots;
	unsigned int i, count;
	int ret;

	memset(fx828->slots, 0, sizeof(fx828->slots));
	if (cmlradio_decoder(radio, CMLRADIO_DECODER_DCS))
		*word++ = fx828_rx_word(radio, false, CMLRADIO_TURN_OFF_MILLIHZ);

	count = cmlradio_ctcss_slots(radio, ctcss);
	for (i = 0; i < count; i++)
		*word++ = fx828_rx_word(radio, false, ctcss[i]);
	for (i = 0; selcall && i < selcall->num_slots; i++)
		*word++ = fx828_rx_word(radio, true, selcall->slots[i].freq_millihz);

	for (i = 0; i < FX828_NUM_SLOTS; i++) {
		fx828->slots[i] |= FIELD_PREP(FX828_TONE_ADDRESS, i);
		ret = regmap_write(radio->map, FX828_RX_TONE_PROGRAM, fx828->slots[i]);
		if (ret)
			return ret;
	}

	return 0;
}

static int fx828_write_dcs(struct cmlradio *radio, u32 bits)
{
	int ret;

	ret = cmlradio_reg_set(radio, FX828_DCS_BYTE3, (bits >> 16) & 0xff);
	if (ret)
		return ret;

	ret = cmlradio_reg_set(radio, FX828_DCS_BYTE2, (bits >> 8) & 0xff);
	if (ret)
		return ret;

	return cmlradio_reg_set(radio, FX828_DCS_BYTE1, bits & 0xff);
}

/* Stops the blocks that are no longer wanted, and the decoders whose settings will change. */
static int fx828_stop_blocks(struct cmlradio *radio, const struct fx828_plan *plan,
			     unsigned long changed)
{
	unsigned int keep = plan->control;
	struct fx828 *fx828 = radio->priv;

	if (changed & FX828_TONE_DECODERS) {
		keep &= ~(FX828_TONE_DECODER_ENABLE | FX828_DCS_RX_ENABLE);
		fx828_unlisted_stop(radio);
	}
	if (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_FAST))
		keep &= ~FX828_FAST_DETECT_ENABLE;
	if (!(keep & FX828_DCS_RX_ENABLE))
		fx828->turn_off_heard = false;

	return regmap_clear_bits(radio->map, FX828_SIGNALLING_CONTROL, U8_MAX & ~keep);
}

/* A block that stays off keeps its old words, which saves the bus some work. */
static int fx828_write_signalling(struct cmlradio *radio, const struct fx828_plan *plan,
				  unsigned long changed)
{
	int ret = 0;

	if (changed & FX828_TONE_DECODERS)
		ret = fx828_write_slots(radio);
	if (!ret && (radio->state.sending_dcs || (plan->control & FX828_DCS_RX_ENABLE)))
		ret = fx828_write_dcs(radio, plan->dcs_bits);
	if (!ret && plan->ctcss_tx)
		ret = cmlradio_reg_set(radio, FX828_CTCSS_TX, plan->ctcss_tx);
	if (!ret && plan->selcall_tx)
		ret = cmlradio_reg_set(radio, FX828_SELCALL_TX, plan->selcall_tx);
	if (ret)
		return ret;

	return cmlradio_reg_set(radio, FX828_SIGNALLING_SETUP, plan->setup);
}

static unsigned int fx828_modulator(const struct cmlradio *radio, u32 state_id, u32 gain_id,
				    int step_centidb, bool in_use)
{
	s64 state = cmlradio_control(radio, state_id);

	if (state == CMLRADIO_OUTPUT_ON || (state == CMLRADIO_OUTPUT_AUTO && in_use))
		return FX828_MOD_0DB + (int)cmlradio_control(radio, gain_id) / step_centidb;

	return state == CMLRADIO_OUTPUT_MUTE ? FX828_MOD_MUTE : 0;
}

static int fx828_write_modulators(struct cmlradio *radio, const struct fx828_plan *plan)
{
	bool in_use = radio->state.transmitting ||
		      (plan->control & (FX828_SUBAUDIO_TX_ENABLE | FX828_SELCALL_TX_ENABLE));
	unsigned int mod1 = fx828_modulator(radio, CMLRADIO_CTRL_MOD1, CMLRADIO_CTRL_MOD1_GAIN,
					    FX828_MOD1_STEP_CENTIDB, in_use);
	unsigned int mod2 = fx828_modulator(radio, CMLRADIO_CTRL_MOD2, CMLRADIO_CTRL_MOD2_GAIN,
					    FX828_MOD2_STEP_CENTIDB, in_use);

	/* MOD2's enable also powers the summing amplifier, which may feed MOD1. */
	if (!mod2 && mod1 > FX828_MOD_MUTE)
		mod2 = FX828_MOD_MUTE;

	return cmlradio_reg_set(radio, FX828_AUDIO_CONTROL,
				FIELD_PREP(FX828_MOD1, mod1) | FIELD_PREP(FX828_MOD2, mod2));
}

static int fx828_write_general(struct cmlradio *radio)
{
	unsigned int old = cmlradio_reg_shadow(radio, FX828_GENERAL_CONTROL);
	u32 threshold = cmlradio_control(radio, CMLRADIO_CTRL_THRESHOLD);
	struct fx828 *fx828 = radio->priv;
	unsigned int value = 0;
	int ret;

	if (!fx828_is_ctcss_only(radio))
		value = FIELD_PREP(FX828_DAC, threshold / fx828->dac_step_microvolt - 1);
	if (cmlradio_control(radio, CMLRADIO_CTRL_AUDIO_GAIN))
		value |= FX828_BPF_PAD;

	if (fx828_uses_timer(radio))
		value |= FX828_TIMER_ENABLE;
	if (cmlradio_control(radio, CMLRADIO_CTRL_TIMER) &&
	    cmlradio_control(radio, CMLRADIO_CTRL_TIMER_REPEAT))
		value |= FX828_TIMER_RECYCLE;

	/* A squelched filter stays powered, so that it opens at once and without a click. */
	if (cmlradio_control(radio, CMLRADIO_CTRL_SQUELCH) != CMLRADIO_SQUELCH_CLOSED)
		value |= FX828_BPF_ENABLE;
	if (radio->state.audio_open && (old & FX828_BPF_ENABLE) && !fx828->settle.armed)
		value |= FX828_BPF_UNMUTE;

	ret = cmlradio_reg_set(radio, FX828_GENERAL_CONTROL, value);
	if (!ret && (value & ~old & FX828_BPF_ENABLE))
		cmlradio_timer_start_in(&fx828->settle, FX828_SETTLE_NS);

	return ret;
}

int fx828_reapply(struct cmlradio *radio)
{
	return cmlradio_apply(radio, 0);
}

/*
 * Call this after GENERAL CONTROL has enabled the timer. One passage of the datasheet
 * restarts the timer when it is enabled, and another only when it is loaded.
 */
static int fx828_start_timer(struct cmlradio *radio)
{
	u32 period_ns = cmlradio_control(radio, CMLRADIO_CTRL_TIMER);
	struct fx828 *fx828 = radio->priv;

	return period_ns ? regmap_write(radio->map, FX828_GP_TIMER, period_ns / fx828->tick_ns) : 0;
}

static unsigned int fx828_poll_interval_us(struct cmlradio *radio, const struct fx828_plan *plan)
{
	if (cmlradio_decoder(radio, CMLRADIO_DECODER_TONE) ||
	    cmlradio_control(radio, CMLRADIO_CTRL_TIMER))
		return FX828_POLL_FAST_US;

	return plan->irq_mask & ~FX828_IRQ_TIMER ? FX828_POLL_SLOW_US : 0;
}

/* Stops the free-running blocks that change, and writes their new settings. */
static int fx828_prepare(struct cmlradio *radio, const struct fx828_plan *plan,
			 unsigned long changed, bool stop_timer)
{
	int ret;

	ret = fx828_stop_blocks(radio, plan, changed);
	if (!ret && stop_timer)
		ret = cmlradio_reg_set(radio, FX828_GP_TIMER, 0);
	if (ret)
		return ret;

	ret = fx828_write_signalling(radio, plan, changed);
	if (ret)
		return ret;

	ret = fx828_write_modulators(radio, plan);
	if (ret)
		return ret;

	return fx828_write_general(radio);
}

int fx828_apply(struct cmlradio *radio, unsigned long changed)
{
	bool new_timer = cmlradio_control_written(radio, CMLRADIO_CTRL_TIMER);
	bool stop_timer = new_timer || (changed & CMLRADIO_CHANGED_TEST);
	unsigned int watched = cmlradio_reg_shadow(radio, FX828_IRQ_MASK);
	struct fx828 *fx828 = radio->priv;
	struct fx828_plan plan;
	bool unmasking;
	int ret;

	fx828_plan(radio, &plan);
	ret = fx828_prepare(radio, &plan, changed, stop_timer);
	if (ret)
		return ret;

	if (stop_timer) {
		fx828->testing = false;
		watched &= ~FX828_IRQ_TIMER;
	}

	/*
	 * A flag is set even while it is masked, and only its rising edge interrupts.
	 * So clear stale flags before unmasking, and read them again afterwards.
	 */
	unmasking = plan.irq_mask & ~watched;
	if (unmasking) {
		ret = fx828_handle_flags(radio, watched & plan.irq_mask);
		if (ret < 0)
			return ret;
	}

	ret = cmlradio_reg_set(radio, FX828_IRQ_MASK, plan.irq_mask);
	if (ret)
		return ret;

	ret = cmlradio_reg_set(radio, FX828_SIGNALLING_CONTROL, plan.control);
	if (!ret && new_timer)
		ret = fx828_start_timer(radio);
	if (!ret && unmasking)
		ret = fx828_service(radio);
	if (ret < 0)
		return ret;

	if (!(plan.irq_mask & FX828_IRQ_COMP))
		cmlradio_forget_state(radio, CMLRADIO_EVENT_THRESHOLD);
	cmlradio_report_pause(radio, plan.paused);
	cmlradio_set_poll(radio, fx828_poll_interval_us(radio, &plan));
	return 0;
}
