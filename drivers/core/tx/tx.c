// SPDX-License-Identifier: GPL-2.0
/*
 * A transmission, which belongs to one file:
 *
 *	lead-in -> content, or a held key -> tail -> drop -> fade -> idle
 *
 * The chip is set up before PTT rises, and silenced after it has dropped. New
 * content, or a new key, during the tail or the drop extends the transmission,
 * under the time-out that it began with. Only its owner can restart that.
 */

#include "ptt.h"
#include "tx.h"

/*
 * Whether a request, with PTT if @key, conflicts with the transmission under way. A
 * keyed request cannot join a NO_PTT transmission, and a NO_PTT request must not
 * extend a keyed transmission's tail.
 */
bool cmlradio_tx_mixes_ptt(struct cmlradio_core *core, bool key)
{
	return key ? !core->tx->keyed : core->tx->keyed && !core->tx->held;
}

static void cmlradio_tx_wake(struct cmlradio_core *core)
{
	WRITE_ONCE(core->tx->changes, core->tx->changes + 1);
	wake_up_all(&core->wait);
}

static void cmlradio_tx_silence(struct cmlradio_state *state)
{
	state->transmitting = false;
	state->has_key = false;
	state->fading = false;
	state->sending_tones = false;
	state->sending_dcs = false;
	state->sending_data = false;
	state->data_format = 0;
	state->controls[CMLRADIO_CTRL_SUBTONE] = 0;
	state->controls[CMLRADIO_CTRL_TONE1] = 0;
	state->controls[CMLRADIO_CTRL_TONE2] = 0;
}

/* Ends any transmission, without touching the chip. */
static void cmlradio_tx_end(struct cmlradio_core *core, u32 reason)
{
	static const int results[] = {
		[CMLRADIO_REASON_CANCELLED] = -ECANCELED,
		[CMLRADIO_REASON_TIMEOUT] = -ETIMEDOUT,
		[CMLRADIO_REASON_FAULT] = -EIO,
		[CMLRADIO_REASON_SHUTDOWN] = -ESHUTDOWN,
	};
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = core->tx;

	if (tx->phase == CMLRADIO_TX_IDLE)
		return;

	/* The time-out drops PTT without the lock, so it may have come first. */
	if (!ktime_before(ktime_get(), tx->deadline))
		reason = CMLRADIO_REASON_TIMEOUT;

	cmlradio_ptt_drop(core, NULL);
	cmlradio_timer_stop(&tx->timer);
	cmlradio_timer_stop(&tx->timeout);
	cmlradio_tx_silence(&radio->state);

	if (reason == CMLRADIO_REASON_TIMEOUT) {
		if (tx->keyed) {
			tx->rest_start = tx->deadline;
			tx->rest_ns = cmlradio_control(radio, CMLRADIO_CTRL_TX_REST);
		}
		core->stats.tx_timeouts++;
		cmlradio_report_type(radio, CMLRADIO_EVENT_TX_TIMEOUT);
	}
	if (tx->content)
		tx->content->stop(core, reason);
	cmlradio_report_value(radio, tx->keyed ? CMLRADIO_EVENT_PTT : CMLRADIO_EVENT_TX_END, false,
			      reason);

	tx->owner->tx_result = results[reason];
	if (!tx->reserved)
		tx->owner = NULL;
	tx->phase = CMLRADIO_TX_IDLE;
	tx->content = NULL;
	tx->held = false;
	cmlradio_tx_wake(core);
}

int cmlradio_tx_finish(struct cmlradio_core *core, u32 reason)
{
	cmlradio_tx_end(core, reason);
	return cmlradio_apply(&core->radio, CMLRADIO_CHANGED_TX);
}

void cmlradio_tx_check_timeout(struct cmlradio_core *core)
{
	if (core->tx->phase != CMLRADIO_TX_IDLE && !ktime_before(ktime_get(), core->tx->deadline))
		cmlradio_tx_finish(core, CMLRADIO_REASON_TIMEOUT);
}

static int cmlradio_tx_timeout(struct cmlradio *radio)
{
	cmlradio_tx_check_timeout(to_core(radio));
	return 0;
}

static ktime_t cmlradio_tx_new_deadline(struct cmlradio *radio)
{
	return ktime_get() + cmlradio_control(radio, CMLRADIO_CTRL_TX_TIMEOUT);
}

int cmlradio_ioctl_restart_timeout(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_core *core = file->core;
	ktime_t deadline = cmlradio_tx_new_deadline(&core->radio);
	struct cmlradio_tx *tx = core->tx;

	if (!(core->radio.info.caps & CMLRADIO_CAP_TX))
		return -EOPNOTSUPP;

	cmlradio_tx_check_timeout(core);
	if (tx->phase == CMLRADIO_TX_IDLE || tx->owner != file)
		return -ENOENT;
	if (tx->keyed && !cmlradio_ptt_postpone(core, deadline))
		return -ENOENT;

	tx->deadline = deadline;
	cmlradio_timer_start(&tx->timeout, deadline);
	return 0;
}

/* Moves to the phase that is due at @when: lead-in, on, or tail. */
int cmlradio_tx_advance(struct cmlradio_core *core, ktime_t when)
{
	struct cmlradio_tx *tx = core->tx;

	if (tx->held && !ktime_before(when, tx->held_until))
		tx->held = false;

	cmlradio_tx_wake(core);

	if (tx->content && ktime_before(when, tx->lead_in_end)) {
		tx->phase = CMLRADIO_TX_LEAD_IN;
		cmlradio_timer_start(&tx->timer, tx->lead_in_end);
		return 0;
	}

	if (!tx->content && !tx->held) {
		tx->phase = CMLRADIO_TX_TAIL;
		cmlradio_timer_start(&tx->timer,
				     when + cmlradio_control(&core->radio, CMLRADIO_CTRL_TAIL));
		return 0;
	}

	tx->phase = CMLRADIO_TX_ON;
	if (!tx->content && tx->held_until != KTIME_MAX)
		cmlradio_timer_start(&tx->timer, tx->held_until);
	else
		cmlradio_timer_stop(&tx->timer);

	if (!tx->content || tx->content_started)
		return 0;

	tx->content_started = true;
	return tx->content->start(core, when);
}

/* The content ended at @when, and has already silenced its part of the chip. */
int cmlradio_tx_content_done(struct cmlradio_core *core, ktime_t when)
{
	core->tx->content = NULL;
	return cmlradio_tx_advance(core, when);
}

static int cmlradio_tx_fade(struct cmlradio_core *core, ktime_t when)
{
	s64 length_ns = cmlradio_control(&core->radio, CMLRADIO_CTRL_RAMP_DOWN);

	if (!length_ns)
		return cmlradio_tx_finish(core, CMLRADIO_REASON_DONE);

	core->radio.state.fading = true;
	core->tx->phase = CMLRADIO_TX_FADE;
	cmlradio_timer_start(&core->tx->timer, when + length_ns);
	return cmlradio_apply(&core->radio, CMLRADIO_CHANGED_TX);
}

/* The length of the drop phase for the sub-audio signal that is being sent. */
static s64 cmlradio_tx_drop_ns(struct cmlradio *radio)
{
	if (radio->state.sending_dcs)
		return cmlradio_control(radio, CMLRADIO_CTRL_DCS_TURN_OFF);
	if (cmlradio_control(radio, CMLRADIO_CTRL_SUBTONE))
		return cmlradio_control(radio, CMLRADIO_CTRL_CTCSS_DROP);

	return 0;
}

/* Lets a receiver's tone squelch close before the carrier goes, so that it gives no burst. */
static int cmlradio_tx_drop(struct cmlradio_core *core, ktime_t when)
{
	struct cmlradio *radio = &core->radio;
	struct cmlradio_state *state = &radio->state;
	s64 length_ns = cmlradio_tx_drop_ns(radio);
	u32 subtone = 0;

	if (!length_ns)
		return cmlradio_tx_fade(core, when);

	if (state->sending_dcs)
		subtone = radio->chip->ops->round_subtone(radio, CMLRADIO_TURN_OFF_MILLIHZ);

	state->sending_dcs = false;
	state->controls[CMLRADIO_CTRL_SUBTONE] = subtone;
	core->tx->phase = CMLRADIO_TX_DROP;
	cmlradio_timer_start(&core->tx->timer, when + length_ns);
	return cmlradio_apply(radio, CMLRADIO_CHANGED_TX);
}

static int cmlradio_tx_timer(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);
	ktime_t when = core->tx->timer.due;

	switch (core->tx->phase) {
	case CMLRADIO_TX_TAIL:
		return cmlradio_tx_drop(core, when);
	case CMLRADIO_TX_DROP:
		return cmlradio_tx_fade(core, when);
	case CMLRADIO_TX_FADE:
		return cmlradio_tx_finish(core, CMLRADIO_REASON_DONE);
	default:
		return cmlradio_tx_advance(core, when);
	}
}

static int cmlradio_tx_may_begin(struct cmlradio_file *file, bool key)
{
	struct cmlradio_core *core = file->core;

	if (cmlradio_tx_owned_by_other(core, file))
		return -EBUSY;
	if (core->tx->phase != CMLRADIO_TX_IDLE)
		return cmlradio_tx_mixes_ptt(core, key) ? -EBUSY : 0;

	return key && ktime_before(ktime_get(), cmlradio_tx_blocked_until(core)) ? -EAGAIN : 0;
}

/* Whether content, and all that must follow it, ends before the time-out. */
static bool cmlradio_tx_fits(struct cmlradio_core *core, u64 length_ns)
{
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = core->tx;
	s64 room_ns;

	if (tx->phase == CMLRADIO_TX_IDLE)
		room_ns = cmlradio_control(radio, CMLRADIO_CTRL_TX_TIMEOUT) -
			  cmlradio_control(radio, CMLRADIO_CTRL_LEAD_IN);
	else
		room_ns = tx->deadline - max(ktime_get(), tx->lead_in_end);

	room_ns -= cmlradio_control(radio, CMLRADIO_CTRL_TAIL) + cmlradio_tx_drop_ns(radio) +
		   cmlradio_control(radio, CMLRADIO_CTRL_RAMP_DOWN);
	return (s64)length_ns < room_ns;
}

/* The chip has been set up for a new transmission. Raises PTT, and starts the time-out. */
static int cmlradio_tx_go_on_air(struct cmlradio_file *file, bool key)
{
	struct cmlradio_core *core = file->core;
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = core->tx;
	int ret;

	/* Setting the chip up can take long enough for a carrier to arrive. */
	tx->deadline = cmlradio_tx_new_deadline(radio);
	ret = cmlradio_tx_may_begin(file, key);
	if (!ret && key)
		ret = cmlradio_ptt_raise(file, tx->deadline);
	if (ret) {
		cmlradio_tx_silence(&radio->state);
		cmlradio_apply(radio, CMLRADIO_CHANGED_TX);
		return ret;
	}

	tx->owner = file;
	tx->keyed = key;
	tx->phase = CMLRADIO_TX_LEAD_IN;
	tx->lead_in_end = ktime_get() + cmlradio_control(radio, CMLRADIO_CTRL_LEAD_IN);
	cmlradio_timer_start(&tx->timeout, tx->deadline);
	cmlradio_report_state(radio, CMLRADIO_EVENT_PTT, key);
	return 0;
}

/* Begins a transmission or extends one. cmlradio_tx_advance() must follow. */
int cmlradio_tx_begin(struct cmlradio_file *file, struct cmlradio_subaudio *subaudio, u32 flags,
		      const struct cmlradio_content *content, u64 length_ns)
{
	bool ptt_only = !content && flags == CMLRADIO_TX_PTT_ONLY;
	bool key = !(flags & CMLRADIO_TX_NO_PTT);
	struct cmlradio_core *core = file->core;
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = core->tx;
	int ret;

	if (!(radio->info.caps & CMLRADIO_CAP_TX))
		return -EOPNOTSUPP;
	if (ptt_only ? subaudio->type > CMLRADIO_SUBAUDIO_NONE : flags & ~CMLRADIO_TX_NO_PTT)
		return -EINVAL;
	if (ptt_only)
		subaudio->type = CMLRADIO_SUBAUDIO_NONE;

	ret = cmlradio_round_subaudio(radio, subaudio);
	if (ret)
		return ret;

	cmlradio_tx_check_timeout(core);
	if ((content || ptt_only) && tx->content)
		return -EBUSY;

	ret = cmlradio_tx_may_begin(file, key);
	if (ret)
		return ret;

	ret = cmlradio_begin(radio);
	if (ret)
		return ret;

	radio->state.transmitting = !ptt_only;
	radio->state.has_key = content ? tx->held : !ptt_only;
	radio->state.fading = false;
	cmlradio_stage_subaudio(core, subaudio);
	if (content) {
		radio->state.sending_tones = content->tones;
		radio->state.data_format = content->format;
		radio->state.controls[CMLRADIO_CTRL_TONE1] = 0;
		radio->state.controls[CMLRADIO_CTRL_TONE2] = 0;
	}

	if (length_ns && !cmlradio_tx_fits(core, length_ns)) {
		cmlradio_undo(core);
		return -ERANGE;
	}

	ret = cmlradio_commit(radio, CMLRADIO_CHANGED_TX);
	if (ret)
		return ret;

	tx->subaudio = *subaudio;
	file->tx_result = 0;
	return tx->phase == CMLRADIO_TX_IDLE ? cmlradio_tx_go_on_air(file, key) : 0;
}

/**
 * cmlradio_tx_send() - transmit some content, keying for it if need be
 * @file: who asks
 * @subaudio: in and out, from user space
 * @flags: from user space
 * @content: what to send
 * @length_ns: how long it takes, or 0 if that is not known
 *
 * The content is never started before this returns, so it may be set up after.
 *
 * Return: 0, or the error for user space.
 */
int cmlradio_tx_send(struct cmlradio_file *file, struct cmlradio_subaudio *subaudio, u32 flags,
		     const struct cmlradio_content *content, u64 length_ns)
{
	struct cmlradio_tx *tx = file->core->tx;
	int ret;

	ret = cmlradio_tx_begin(file, subaudio, flags, content, length_ns);
	if (ret)
		return ret;

	tx->content = content;
	tx->content_started = false;
	tx->phase = CMLRADIO_TX_LEAD_IN;
	cmlradio_timer_start(&tx->timer, max(ktime_get(), tx->lead_in_end));
	return 0;
}

void cmlradio_tx_unreserve(struct cmlradio_tx *tx)
{
	tx->reserved = false;
	if (tx->phase == CMLRADIO_TX_IDLE)
		tx->owner = NULL;
}

static void cmlradio_tx_close(struct cmlradio_file *file)
{
	struct cmlradio_core *core = file->core;

	if (core->gone || core->tx->owner != file)
		return;

	cmlradio_tx_silence(&core->radio.state);
	cmlradio_tx_finish(core, CMLRADIO_REASON_CANCELLED);
	cmlradio_tx_unreserve(core->tx);
}

static int cmlradio_tx_init(struct cmlradio_core *core)
{
	struct cmlradio *radio = &core->radio;

	core->tx->persistent.type = CMLRADIO_SUBAUDIO_NONE;
	if (!(radio->info.caps & CMLRADIO_CAP_TX))
		return 0;

	cmlradio_timer_init(radio, &core->tx->timer, cmlradio_tx_timer);
	cmlradio_timer_init(radio, &core->tx->timeout, cmlradio_tx_timeout);
	cmlradio_tx_lockout_init(core);
	cmlradio_add_state(radio, CMLRADIO_EVENT_PTT);
	return 0;
}

const struct cmlradio_part cmlradio_tx_part = {
	.init = cmlradio_tx_init,
	.halt = cmlradio_tx_end,
	.close = cmlradio_tx_close,
};
