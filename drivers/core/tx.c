// SPDX-License-Identifier: GPL-2.0
/*
 * A transmission, which belongs to one file:
 *
 *	lead-in -> content, or a held key -> tail -> drop -> fade -> idle
 *
 * The chip is set up before PTT rises, and silenced after it has dropped. New
 * content, or a new key, during the tail or the drop carries the transmission
 * on, under the time-out that it began with.
 */

#include "internal.h"

/* Whether a file other than @file, which may be NULL, owns the transmitter. */
bool cmlradio_tx_is_barred(struct cmlradio_core *core, struct cmlradio_file *file)
{
	return core->tx.owner && core->tx.owner != file;
}

/*
 * Whether a request that does or does not @key clashes with the transmission under
 * way. What is to leave PTT alone must not keep it up by carrying a tail on.
 */
bool cmlradio_tx_mixes_ptt(struct cmlradio_core *core, bool key)
{
	return key ? !core->tx.keyed : core->tx.keyed && !core->tx.held;
}

static void cmlradio_tx_wake(struct cmlradio_core *core)
{
	WRITE_ONCE(core->tx.changes, core->tx.changes + 1);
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
void cmlradio_tx_end(struct cmlradio_core *core, u32 reason)
{
	static const int results[] = {
		[CMLRADIO_REASON_CANCELLED] = -ECANCELED,
		[CMLRADIO_REASON_TIMEOUT] = -ETIMEDOUT,
		[CMLRADIO_REASON_FAULT] = -EIO,
		[CMLRADIO_REASON_SHUTDOWN] = -ESHUTDOWN,
	};
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = &core->tx;

	if (tx->phase == CMLRADIO_TX_IDLE)
		return;

	/* The time-out drops PTT without the lock, so it may have come first. */
	if (!ktime_before(ktime_get(), tx->deadline))
		reason = CMLRADIO_REASON_TIMEOUT;

	cmlradio_ptt_drop(core, NULL);
	cmlradio_timer_stop(&tx->timer);
	cmlradio_tx_silence(&radio->state);

	if (reason == CMLRADIO_REASON_TIMEOUT) {
		core->stats.tx_timeouts++;
		cmlradio_report_type(radio, CMLRADIO_EVENT_TX_TIMEOUT);
	}
	if (tx->content)
		tx->content->stop(core, reason);
	cmlradio_report_value(radio, CMLRADIO_EVENT_PTT, false, reason);

	tx->owner->tx_result = results[reason];
	if (!tx->reserved)
		tx->owner = NULL;
	tx->phase = CMLRADIO_TX_IDLE;
	tx->content = NULL;
	tx->held = false;
	cmlradio_tx_wake(core);
}

static int cmlradio_tx_finish(struct cmlradio_core *core, u32 reason)
{
	cmlradio_tx_end(core, reason);
	return cmlradio_apply(&core->radio, CMLRADIO_CHANGED_TX);
}

void cmlradio_tx_check_timeout(struct cmlradio_core *core)
{
	if (core->tx.phase != CMLRADIO_TX_IDLE && !ktime_before(ktime_get(), core->tx.deadline))
		cmlradio_tx_finish(core, CMLRADIO_REASON_TIMEOUT);
}

/* Decides what follows at @when, if the lead-in is over or has nothing to lead to. */
static int cmlradio_tx_advance(struct cmlradio_core *core, ktime_t when)
{
	struct cmlradio_tx *tx = &core->tx;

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

/* The content ended at @when. It has told the chip so. */
int cmlradio_tx_content_done(struct cmlradio_core *core, ktime_t when)
{
	core->tx.content = NULL;
	return cmlradio_tx_advance(core, when);
}

static int cmlradio_tx_fade(struct cmlradio_core *core, ktime_t when)
{
	s64 length_ns = cmlradio_control(&core->radio, CMLRADIO_CTRL_RAMP_DOWN);

	if (!length_ns)
		return cmlradio_tx_finish(core, CMLRADIO_REASON_DONE);

	core->radio.state.fading = true;
	core->tx.phase = CMLRADIO_TX_FADE;
	cmlradio_timer_start(&core->tx.timer, when + length_ns);
	return cmlradio_apply(&core->radio, CMLRADIO_CHANGED_TX);
}

/* Lets a receiver's tone squelch close before the carrier goes, so that it gives no burst. */
static int cmlradio_tx_drop(struct cmlradio_core *core, ktime_t when)
{
	struct cmlradio *radio = &core->radio;
	struct cmlradio_state *state = &radio->state;
	s64 length_ns = 0;
	u32 subtone = 0;

	if (state->sending_dcs) {
		length_ns = cmlradio_control(radio, CMLRADIO_CTRL_DCS_TURN_OFF);
		subtone = radio->chip->ops->round_subtone(radio, CMLRADIO_TURN_OFF_MILLIHZ);
	} else if (cmlradio_control(radio, CMLRADIO_CTRL_SUBTONE)) {
		length_ns = cmlradio_control(radio, CMLRADIO_CTRL_CTCSS_DROP);
	}

	if (!length_ns)
		return cmlradio_tx_fade(core, when);

	state->sending_dcs = false;
	state->controls[CMLRADIO_CTRL_SUBTONE] = subtone;
	core->tx.phase = CMLRADIO_TX_DROP;
	cmlradio_timer_start(&core->tx.timer, when + length_ns);
	return cmlradio_apply(radio, CMLRADIO_CHANGED_TX);
}

static int cmlradio_tx_timer(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);
	ktime_t when = core->tx.timer.due;

	switch (core->tx.phase) {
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

static int cmlradio_tx_may_begin(struct cmlradio_file *file, bool key, u64 length_ns)
{
	struct cmlradio_core *core = file->core;
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = &core->tx;
	s64 room_ns;

	if (cmlradio_tx_is_barred(core, file))
		return -EBUSY;

	if (tx->phase != CMLRADIO_TX_IDLE) {
		if (cmlradio_tx_mixes_ptt(core, key))
			return -EBUSY;
		room_ns = tx->deadline - max(ktime_get(), tx->lead_in_end);
	} else {
		if (key && cmlradio_control(radio, CMLRADIO_CTRL_REFUSE_BUSY) &&
		    cmlradio_state_holds(radio, CMLRADIO_EVENT_CARRIER))
			return -EAGAIN;
		room_ns = cmlradio_control(radio, CMLRADIO_CTRL_TX_TIMEOUT) -
			  cmlradio_control(radio, CMLRADIO_CTRL_LEAD_IN);
	}

	return length_ns && (s64)length_ns > room_ns ? -ERANGE : 0;
}

/* Begins a transmission or carries one on. cmlradio_tx_advance() must follow. */
static int cmlradio_tx_begin(struct cmlradio_file *file, struct cmlradio_subaudio *subaudio,
			     u32 flags, const struct cmlradio_content *content, u64 length_ns)
{
	bool key = !(flags & CMLRADIO_TX_NO_PTT);
	struct cmlradio_core *core = file->core;
	struct cmlradio *radio = &core->radio;
	struct cmlradio_tx *tx = &core->tx;
	int ret;

	if (!(radio->info.caps & CMLRADIO_CAP_TX))
		return -EOPNOTSUPP;
	if (flags & ~CMLRADIO_TX_NO_PTT)
		return -EINVAL;

	ret = cmlradio_round_subaudio(radio, subaudio);
	if (ret)
		return ret;

	cmlradio_tx_check_timeout(core);
	if (content && tx->content)
		return -EBUSY;

	ret = cmlradio_tx_may_begin(file, key, length_ns) ?: cmlradio_begin(radio);
	if (ret)
		return ret;

	radio->state.transmitting = true;
	radio->state.has_key = !content || tx->held;
	radio->state.fading = false;
	cmlradio_stage_subaudio(core, subaudio);
	if (content) {
		radio->state.sending_tones = content->tones;
		radio->state.data_format = content->format;
		radio->state.controls[CMLRADIO_CTRL_TONE1] = 0;
		radio->state.controls[CMLRADIO_CTRL_TONE2] = 0;
	}

	ret = cmlradio_commit(radio, CMLRADIO_CHANGED_TX);
	if (ret)
		return ret;

	tx->subaudio = *subaudio;
	file->tx_result = 0;
	if (tx->phase != CMLRADIO_TX_IDLE)
		return 0;

	tx->owner = file;
	tx->keyed = key;
	tx->phase = CMLRADIO_TX_LEAD_IN;
	tx->deadline = ktime_get() + cmlradio_control(radio, CMLRADIO_CTRL_TX_TIMEOUT);
	cmlradio_ptt_raise(file, tx->deadline, key);
	tx->lead_in_end = ktime_get() + cmlradio_control(radio, CMLRADIO_CTRL_LEAD_IN);
	cmlradio_report_state(radio, CMLRADIO_EVENT_PTT, key);
	return 0;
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
	struct cmlradio_tx *tx = &file->core->tx;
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

static int cmlradio_tx_advance_now(struct cmlradio_core *core)
{
	int ret = cmlradio_tx_advance(core, ktime_get());

	return ret ? cmlradio_fail(&core->radio, ret) : 0;
}

int cmlradio_ioctl_key(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_tx *tx = &file->core->tx;
	struct cmlradio_key *key = arg;
	int ret;

	if (!cmlradio_is_zero(key->padding))
		return -EINVAL;
	if (key->duration_ns > CMLRADIO_TX_MAX_NS)
		return -ERANGE;

	ret = cmlradio_tx_begin(file, &key->subaudio, key->flags, NULL, 0);
	if (ret)
		return ret;

	tx->held = true;
	tx->held_until = key->duration_ns ? ktime_add_ns(ktime_get(), key->duration_ns) : KTIME_MAX;
	return cmlradio_tx_advance_now(file->core);
}

int cmlradio_ioctl_unkey(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_core *core = file->core;
	const u32 *flags = arg;

	if (!(core->radio.info.caps & CMLRADIO_CAP_TX))
		return -EOPNOTSUPP;
	if (*flags & ~CMLRADIO_UNKEY_NOW)
		return -EINVAL;
	if (cmlradio_tx_is_barred(core, file))
		return -EBUSY;

	if (core->tx.phase != CMLRADIO_TX_IDLE && (*flags & CMLRADIO_UNKEY_NOW))
		return cmlradio_tx_finish(core, CMLRADIO_REASON_CANCELLED);
	if (!core->tx.held)
		return 0;

	core->tx.held = false;
	if (core->tx.content)
		core->radio.state.has_key = false;
	return cmlradio_tx_advance_now(core);
}

static bool cmlradio_tx_is_drained(struct cmlradio_file *file)
{
	struct cmlradio_tx *tx = &file->core->tx;

	if (tx->owner != file || tx->phase == CMLRADIO_TX_IDLE)
		return true;

	return !tx->content && tx->held && tx->held_until == KTIME_MAX;
}

int cmlradio_ioctl_drain(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_core *core = file->core;
	unsigned int seen = 0;
	int ret;

	do {
		scoped_guard(cmlradio, &core->radio) {
			if (core->gone)
				return -ENODEV;

			if (cmlradio_tx_is_drained(file)) {
				ret = file->tx_result ?: file->tx_underrun ? -EPIPE : 0;
				file->tx_result = 0;
				file->tx_underrun = false;
				return ret;
			}

			seen = core->tx.changes;
		}

		ret = wait_event_interruptible(core->wait, READ_ONCE(core->tx.changes) != seen);
	} while (!ret);

	return ret;
}

static void cmlradio_tx_let_go(struct cmlradio_tx *tx)
{
	tx->reserved = false;
	if (tx->phase == CMLRADIO_TX_IDLE)
		tx->owner = NULL;
}

int cmlradio_ioctl_reserve_tx(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_core *core = file->core;
	const u32 *reserve = arg;

	if (!(core->radio.info.caps & CMLRADIO_CAP_TX))
		return -EOPNOTSUPP;
	if (*reserve > 1)
		return -EINVAL;
	if (cmlradio_tx_is_barred(core, file))
		return *reserve ? -EBUSY : 0;

	core->tx.owner = file;
	core->tx.reserved = true;
	if (!*reserve)
		cmlradio_tx_let_go(&core->tx);

	return 0;
}

void cmlradio_tx_close(struct cmlradio_file *file)
{
	struct cmlradio_core *core = file->core;

	if (core->tx.owner != file)
		return;

	cmlradio_tx_silence(&core->radio.state);
	cmlradio_tx_finish(core, CMLRADIO_REASON_CANCELLED);
	cmlradio_tx_let_go(&core->tx);
}

int cmlradio_tx_init(struct cmlradio_core *core)
{
	struct cmlradio *radio = &core->radio;

	core->tx.standing.type = CMLRADIO_SUBAUDIO_NONE;
	if (!(radio->info.caps & CMLRADIO_CAP_TX))
		return 0;

	cmlradio_timer_init(radio, &core->tx.timer, cmlradio_tx_timer);
	cmlradio_sequencer_init(core);
	cmlradio_add_state(radio, CMLRADIO_EVENT_PTT);
	return cmlradio_tx_controls_init(radio);
}
