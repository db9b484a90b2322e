// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing the CMX880 to a plan, in the order that it needs: stop what is to stop,
 * power what is to run, program, set the paths, wait for the bias, and start.
 */

#include "io.h"

/* Without an interrupt: an FFSK word may last 6.6 ms, and a Selcall tone 20 ms. */
#define CMX880_POLL_FAST_US	2000
#define CMX880_POLL_SLOW_US	10000
#define CMX880_IRQ_SLOW		(CMX880_IRQ_CTCSS | CMX880_IRQ_DCS | CMX880_IRQ_RSSI)

#define CMX880_TX_IN_BAND	(CMX880_TX_VOICE | CMX880_TX_SELCALL | CMX880_TX_DTMF | \
				 CMX880_TX_FFSK | CMX880_TX_P25)

/* Ends every signal that has been detected, because the receiver is about to stop. */
static void cmx880_end_signals(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;

	cmx880_modem_end(radio, true);
	cmx880_signal_ended(radio, CMX880_RX_TYPES);
	memset(&cmx->tones, 0, sizeof(cmx->tones));
	cmx->stopped = 0;
	cmlradio_timer_stop(&cmx->restart_timer);
	cmlradio_timer_stop(&cmx->tone_poll);
}

static void cmx880_stop_streams(struct cmlradio *radio)
{
	cmx880_stream_stop(radio, CMX880_IN);
	cmx880_stream_stop(radio, CMX880_OUT);
}

void cmx880_halt(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;

	cmx880_end_signals(radio);
	cmx880_stop_streams(radio);
	cmx880_voice_halt(radio, CMX880_BUS_CBUS);
	cmx880_voice_halt(radio, CMX880_BUS_FSB);
	cmlradio_timer_stop(&cmx->watchdog);
	cmlradio_timer_stop(&cmx->voice_check);
	cmlradio_timer_stop(&cmx->deferred_timer);
	cmlradio_timer_stop(&cmx->rssi_timer);
	cmx->watched = 0;
	cmx->replan = false;
}

/* Returns the bits of RECEIVE MODE CONTROL for the decoders that must start afresh. */
static u16 cmx880_end_changed_decoders(struct cmlradio *radio, unsigned long changed)
{
	unsigned int rx_mode = cmlradio_reg_shadow(radio, CMX880_RX_MODE);
	bool fast = cmlradio_control(radio, CMLRADIO_CTRL_BAUD) == 2400;
	struct cmx880 *cmx = radio->priv;
	u16 types = 0;

	if (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_TONE))
		types |= CMX880_RX_SELCALL;
	if (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_CTCSS))
		types |= CMX880_RX_CTCSS;
	if (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_DCS))
		types |= CMX880_RX_DCS;
	if (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_C4FM))
		types |= CMX880_RX_C4FM;
	if ((changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_FFSK)) ||
	    (rx_mode & CMX880_RX_FFSK) == (fast ? CMX880_RX_FFSK_1200 : CMX880_RX_FFSK_2400))
		types |= CMX880_RX_FFSK;

	/* A change of detection mode restarts the search, unless C4FM is being received. */
	if (cmx->found != CMX880_RX_C4FM &&
	    ((types & CMX880_RX_C4FM) || cmlradio_control_written(radio, CMLRADIO_CTRL_DETECT)))
		types |= CMX880_RX_TYPES & ~CMX880_RX_SELCALL;

	if (types & (cmx->found == CMX880_RX_C4FM ? CMX880_RX_C4FM : CMX880_RX_FFSK))
		cmx880_modem_end(radio, true);
	cmx880_signal_ended(radio, types);

	return types;
}

/* Whether the receiver or the transmitter must stop altogether on the way to @plan. */
static bool cmx880_must_stop(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	unsigned int tx_mode = cmlradio_reg_shadow(radio, CMX880_TX_MODE);
	unsigned int rx_mode = cmlradio_reg_shadow(radio, CMX880_RX_MODE);
	bool may_wake = cmlradio_reg_shadow(radio, CMX880_POWER) & CMX880_AUTO_START;

	if (cmx880_must_program(radio, plan) || (tx_mode && !plan->tx))
		return true;
	if (plan->rx_mode & CMX880_RX_EN)
		return false;

	return (rx_mode & CMX880_RX_EN) || (may_wake && (!plan->rx || to_cmx880(radio)->rssi.fell));
}

static int cmx880_stop_all(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	struct cmx880 *cmx = radio->priv;
	bool receiving = cmlradio_reg_shadow(radio, CMX880_RX_MODE) & CMX880_RX_EN;
	int err;

	/* If low RSSI stops the receiver, its signals have ended. That is not a pause. */
	if (receiving && (plan->tx || (plan->rx_mode & CMX880_RX_EN)))
		cmlradio_report_pause(radio, plan->decoders);
	else
		cmlradio_end_decoders(radio, plan->decoders);

	cmx880_stop_streams(radio);
	cmx->watched &= CMX880_IRQ_RSSI;

	err = cmlradio_reg_set(radio, CMX880_TX_MODE, 0);
	if (err)
		return err;

	err = regmap_clear_bits(radio->map, CMX880_POWER, CMX880_AUTO_START);
	if (err)
		return err;

	/* The cache does not know of a receiver that has started by itself. */
	if (cmlradio_reg_shadow(radio, CMX880_RX_MODE))
		err = regmap_write(radio->map, CMX880_RX_MODE, 0);

	cmx880_note_activity(radio);
	return err;
}

/* Stops the receiver until the next cmx880_apply(). */
int cmx880_pause(struct cmlradio *radio)
{
	struct cmx880_plan plan;

	cmx880_end_signals(radio);
	cmx880_plan(radio, &plan);
	return cmx880_stop_all(radio, &plan);
}

/* Whether an external DSP's transmission ends. That modem has no C-BUS stream. */
static bool cmx880_fsb_modem_ends(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	unsigned int ending = cmlradio_reg_shadow(radio, CMX880_TX_MODE) & ~plan->tx_mode;

	return !plan->ports[CMX880_OUT] && (ending & (CMX880_TX_FFSK | CMX880_TX_P25));
}

/* Stops the streams that end, and the decoders in @types, while the rest goes on. */
static int cmx880_stop_changed(struct cmlradio *radio, const struct cmx880_plan *plan, u16 types)
{
	struct cmx880 *cmx = radio->priv;
	int err;

	if (cmx->streams[CMX880_IN].port != plan->ports[CMX880_IN])
		cmx880_stream_stop(radio, CMX880_IN);

	/* Stop the old in-band mode first, or it would send the new source's words. */
	if (cmx->streams[CMX880_OUT].port != plan->ports[CMX880_OUT] ||
	    cmx880_fsb_modem_ends(radio, plan)) {
		cmx880_stream_stop(radio, CMX880_OUT);
		err = regmap_clear_bits(radio->map, CMX880_TX_MODE, CMX880_TX_IN_BAND);
		if (err)
			return err;
	}

	if (cmx->stopped && !ktime_before(ktime_get(), cmx->stop_seen))
		cmx->stopped = 0;

	types &= cmlradio_reg_shadow(radio, CMX880_RX_MODE);
	if (!types)
		return 0;

	err = regmap_clear_bits(radio->map, CMX880_RX_MODE, types);
	cmx->stopped |= types;
	cmx->stop_seen = ktime_add_us(ktime_get(), CMX880_WORD_US);
	return err;
}

/*
 * The chip may not notice that a decoder was disabled briefly, and sleeping here would make
 * a voice stream late. So decoders that must restart are left out of @plan, and a timer
 * enables them later.
 */
static void cmx880_defer_restart(struct cmx880 *cmx, struct cmx880_plan *plan)
{
	u16 deferred = plan->rx_mode & cmx->stopped;

	if (!deferred)
		return;

	plan->rx_mode &= ~deferred;
	if (deferred & CMX880_RX_C4FM)
		plan->mask &= ~CMX880_IRQ_C4FM;
	if (deferred & CMX880_RX_FFSK)
		plan->mask &= ~CMX880_IRQ_FFSK;
	/* Without a modem, the chip would put voice where its words go. */
	if ((deferred & CMX880_RX_MODEMS) && !(plan->rx_mode & CMX880_RX_MODEMS))
		plan->input &= ~(CMX880_DEST_CBUS | CMX880_DEST_FSB);

	cmlradio_timer_start(&cmx->restart_timer, cmx->stop_seen);
}

int cmx880_restart_decoders(struct cmlradio *radio)
{
	return cmlradio_apply(radio, 0);
}

/* Powers what the plan needs, except blocks that must be configured first. */
static int cmx880_power_up(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	u16 old = cmlradio_reg_shadow(radio, CMX880_POWER);
	u16 power = plan->power & (old | ~(CMX880_RSSI_MONITOR | CMX880_AUTO_START));

	/* These may not change while the monitor runs. */
	if (plan->thresholds != cmlradio_reg_shadow(radio, CMX880_RSSI_THRESHOLDS) ||
	    plan->timing != cmlradio_reg_shadow(radio, CMX880_RSSI_TIMING))
		power &= ~CMX880_RSSI_MONITOR;

	/* A port ramps only if the ramp's bit is set before it is switched. */
	if (plan->tx_mode & (CMX880_RAMP_UP | CMX880_RAMP_DOWN))
		power = (power & ~CMX880_POWER_MODS) | (old & CMX880_POWER_MODS);

	return cmx880_set_power(radio, power);
}

/* An idle chip may have lost its supply unnoticed, so the cache is not trusted when it wakes. */
static int cmx880_rewrite_registers(struct cmlradio *radio)
{
	static const u8 addresses[] = {
		CMX880_TX_MODE, CMX880_RX_MODE, CMX880_POWER, CMX880_IRQ_MASK, CMX880_INPUT_PATH,
		CMX880_OUTPUT_PATH, CMX880_TX_SELCALL_TONE, CMX880_DTMF_AND_LEVEL,
		CMX880_FFSK_SYNC, CMX880_FFSK_SYND, CMX880_RSSI_THRESHOLDS, CMX880_RSSI_TIMING,
	};
	unsigned int i;
	int ret;

	ret = regmap_clear_bits(radio->map, CMX880_POWER, CMX880_RSSI_MONITOR);

	for (i = 0; !ret && i < ARRAY_SIZE(addresses); i++)
		ret = regmap_write(radio->map, addresses[i],
				   cmlradio_reg_shadow(radio, addresses[i]));

	return ret;
}

static int cmx880_load_words(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	if (!plan->programmed)
		return 0;
	if (!cmx880_must_program(radio, plan))
		return cmx880_await_flag(radio);

	return cmx880_program(radio, plan->words);
}

/* Writes, in order, those of some registers that do not have their values. */
static int cmx880_set_registers(struct cmlradio *radio, const struct reg_default *regs,
				unsigned int count)
{
	int err;

	for (; count; count--, regs++) {
		err = cmlradio_reg_set(radio, regs->reg, regs->def);
		if (err)
			return err;
	}

	return 0;
}

static int cmx880_write_settings(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	const struct reg_default regs[] = {
		{ CMX880_TX_SELCALL_TONE, plan->selcall },
		{ CMX880_DTMF_AND_LEVEL, plan->dtmf },
		{ CMX880_RSSI_THRESHOLDS, plan->thresholds },
		{ CMX880_RSSI_TIMING, plan->timing },
		{ CMX880_FFSK_SYNC, plan->sync },
		{ CMX880_FFSK_SYND, plan->synd },
	};

	return cmx880_set_registers(radio, regs, ARRAY_SIZE(regs));
}

/* Flags are set even while masked, so clear the stale ones before unmasking. */
static int cmx880_unmask(struct cmlradio *radio, const struct cmx880_plan *plan, u16 unmasked)
{
	struct cmx880 *cmx = radio->priv;
	int ret;

	ret = unmasked ? cmx880_handle_status(radio) : 0;
	if (ret < 0)
		return ret;

	cmx->watched = plan->mask & CMX880_IRQ_EVENTS;
	return cmlradio_reg_set(radio, CMX880_IRQ_MASK, plan->mask & ~cmx880_pacing_masked(cmx));
}

/* A few register writes take longer than a voice sample, so serve due samples between them. */
static int cmx880_serve_due_voice(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	int ret = cmx880_pacing_move(radio);
	u64 now_ns = ktime_get_ns();
	struct cmx880_stream *stream;

	for (stream = cmx->streams; stream < cmx->streams + CMX880_NUM_DIRECTIONS; stream++)
		if (!ret && stream->port && stream->paced &&
		    !(cmx->pacing.timed & cmx880_stream_flag(cmx, stream)) &&
		    stream->pace.period_ns == CMX880_VOICE_WORD_NS &&
		    now_ns >= stream->pace.ready_ns + stream->pace.period_ns)
			ret = cmx880_handle_status(radio);

	return min(ret, 0);
}

/* Either TX EN or powering the MOD outputs may start the ramp, so power them just before TX EN. */
static int cmx880_prepare_ramp_up(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	u16 power = cmlradio_reg_shadow(radio, CMX880_POWER);
	int err;

	if (power & CMX880_POWER_MODS) {
		err = cmx880_write_power(radio, power & ~CMX880_POWER_MODS);
		if (err)
			return err;

		cmx880_sleep_until(ktime_add_us(ktime_get(), CMX880_WORD_US));
	}

	err = cmlradio_reg_set(radio, CMX880_TX_MODE, CMX880_RAMP_UP);
	if (err)
		return err;

	err = cmx880_write_power(radio, plan->power);
	if (err)
		return err;

	cmx880_sleep_until(to_cmx880(radio)->outputs_ready);
	return 0;
}

/* Powers, programs and configures the chip, then waits until it is ready to start. */
static int cmx880_prepare(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	struct cmx880 *cmx = radio->priv;
	int err;

	if (plan->programmed && !cmx->program.loaded)
		err = cmx880_rewrite_registers(radio);
	else
		err = cmx880_serve_due_voice(radio);
	if (err)
		return err;

	err = cmx880_power_up(radio, plan);
	if (err)
		return err;

	err = cmx880_load_words(radio, plan);
	if (err)
		return err;

	err = cmx880_write_settings(radio, plan);
	if (err)
		return err;

	if (plan->tx && !cmlradio_reg_shadow(radio, CMX880_TX_MODE))
		cmx880_sleep_until(cmx->outputs_ready);
	if (plan->tx || plan->rx)
		cmx880_sleep_until(cmx->bias_ready);

	return 0;
}

static int cmx880_start(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	const struct reg_default paths[] = {
		{ CMX880_INPUT_PATH, plan->input },
		{ CMX880_OUTPUT_PATH, plan->output },
	};
	const struct reg_default modes[] = {
		{ CMX880_TX_MODE, plan->tx_mode },
		{ CMX880_RX_MODE, plan->rx_mode },
	};
	enum cmx880_direction direction;
	int err;

	for (direction = CMX880_IN; direction < CMX880_NUM_DIRECTIONS; direction++) {
		err = cmx880_stream_start(radio, direction, plan);
		if (err)
			return err;
	}

	err = cmx880_serve_due_voice(radio);
	if (err)
		return err;

	err = cmx880_set_registers(radio, paths, ARRAY_SIZE(paths));
	if (err)
		return err;

	err = cmx880_serve_due_voice(radio);
	if (err)
		return err;

	err = cmx880_set_registers(radio, modes, ARRAY_SIZE(modes));
	if (err)
		return err;

	err = cmx880_set_power(radio, plan->power);
	cmx880_note_activity(radio);
	return err;
}

/* The bits of the tone decoders that run under a value of RECEIVE MODE CONTROL. */
static u16 cmx880_running_tones(u16 rx_mode)
{
	return rx_mode & CMX880_RX_EN ? rx_mode & CMX880_RX_TONES : 0;
}

/*
 * Reads the state that raises no interrupt. @unmasked has the flags that have just been
 * unmasked, and @started the tone decoders that have just been enabled.
 */
static int cmx880_read_missed_events(struct cmlradio *radio, u16 unmasked, u16 started)
{
	struct cmx880 *cmx = radio->priv;
	int ret;

	if ((unmasked & CMX880_IRQ_RSSI) ||
	    ((cmx->watched & CMX880_IRQ_RSSI) && ktime_before(cmx->rssi.sampled, cmx->rssi.valid)))
		cmlradio_timer_start(&cmx->rssi_timer, cmx->rssi.valid);

	if (started) {
		ret = cmx880_read_tones(radio, started);
		if (ret < 0)
			return ret;
	}

	/* Only a flag's rising edge interrupts, and it may have come while still masked. */
	ret = unmasked ? cmx880_handle_status(radio) : 0;
	return min(ret, 0);
}

/* @was_sending says whether the chip was transmitting before this change. */
static int cmx880_write_plan(struct cmlradio *radio, const struct cmx880_plan *plan,
			     bool was_sending)
{
	u16 running = cmx880_running_tones(cmlradio_reg_shadow(radio, CMX880_RX_MODE));
	struct cmx880 *cmx = radio->priv;
	u16 unmasked;
	int err;

	cmx->decoders = plan->decoders;
	cmx->paused = plan->paused;
	cmx->watched &= plan->mask;
	if (!cmx->streams[CMX880_IN].port)
		cmx->watched &= ~CMX880_IRQ_RX_DATA;
	if (!cmx->streams[CMX880_OUT].port)
		cmx->watched &= ~CMX880_IRQ_TX_DATA;
	unmasked = plan->mask & CMX880_IRQ_EVENTS & ~cmx->watched;

	err = cmx880_prepare(radio, plan);
	if (err)
		return err;

	/*
	 * Do not ramp again after a stop for programming: PTT is keyed, and an output that
	 * is powered down floats.
	 */
	if (!was_sending && (plan->tx_mode & CMX880_RAMP_UP)) {
		err = cmx880_prepare_ramp_up(radio, plan);
		if (err)
			return err;
	}

	err = cmx880_unmask(radio, plan, unmasked);
	if (err)
		return err;

	err = cmx880_start(radio, plan);
	if (err)
		return err;

	return cmx880_read_missed_events(radio, unmasked,
					 cmx880_running_tones(plan->rx_mode) & ~running);
}

static unsigned int cmx880_poll_interval_us(const struct cmx880 *cmx)
{
	if (cmx->watched & ~CMX880_IRQ_SLOW)
		return CMX880_POLL_FAST_US;

	return cmx->watched ? CMX880_POLL_SLOW_US : 0;
}

int cmx880_apply(struct cmlradio *radio, unsigned long changed)
{
	bool was_sending = cmx880_activity(radio) == CMX880_TRANSMITTING;
	struct cmx880 *cmx = radio->priv;
	struct cmx880_plan plan;
	u16 types;
	int err;

	if (changed & CMLRADIO_CHANGED_TEST)
		cmx->testing = false;

	if (!cmx880_rssi_is_watched(radio)) {
		cmx->rssi.known = false;
		cmx->rssi.high = false;
		cmlradio_forget_state(radio, CMLRADIO_EVENT_THRESHOLD);
	}

	types = cmx880_end_changed_decoders(radio, changed);
	cmx880_plan(radio, &plan);

	if (cmx880_must_stop(radio, &plan)) {
		cmx880_end_signals(radio);
		cmx880_plan(radio, &plan);
		err = cmx880_stop_all(radio, &plan);
	} else {
		err = cmx880_stop_changed(radio, &plan, types | cmx->restart);
	}
	if (err)
		return err;

	cmx->replan = false;
	cmx->restart = 0;
	cmx->rssi.fell = false;

	cmx880_defer_restart(cmx, &plan);
	err = cmx880_write_plan(radio, &plan, was_sending);
	if (err)
		return err;

	if ((changed & CMLRADIO_CHANGED_CONTROLS) && cmx->controls_changed)
		cmx->controls_changed(radio);
	cmlradio_report_pause(radio, plan.paused);
	cmlradio_set_poll(radio, cmx880_poll_interval_us(cmx));
	cmx880_streams_update(radio);
	if (cmx->replan || cmx->modem.tx_done)
		cmlradio_timer_start_in(&cmx->deferred_timer, 0);

	return cmx880_voice_fill_silence(radio);
}
