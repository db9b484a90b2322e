// SPDX-License-Identifier: GPL-2.0
/*
 * Setting, claiming and borrowing decoders.
 *
 * Each decoder has a persistent setting, which belongs to the device, and an
 * active one. They differ while a program has borrowed the decoder, and after
 * that for as long as the chip cannot run the persistent one.
 */

#include "decoder.h"
#include "squelch.h"

/* The flags that are about a request, not part of a setting. */
#define CMLRADIO_REQUEST_FLAGS (CMLRADIO_DECODER_CLAIM | CMLRADIO_DECODER_BORROW | \
				CMLRADIO_DECODER_TRY | CMLRADIO_DECODER_DEFER)

/* A conflict can end without the core being told, as when a stream stops, so it is polled. */
#define CMLRADIO_RESTORE_RETRY_NS	(100 * NSEC_PER_MSEC)

static bool cmlradio_same_setting(const struct cmlradio_decoder *a,
				  const struct cmlradio_decoder *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static void cmlradio_notify_follower(struct cmlradio_file *file, u16 flags)
{
	const struct cmlradio_decoders *decoders = file->core->decoders;
	struct cmlradio_event event;

	cmlradio_event_init(&event, CMLRADIO_EVENT_SETTINGS, false)->flags = flags;
	event.timestamp_ns = ktime_get_ns();
	event.settings.enabled = decoders->enabled & file->follows;
	event.settings.borrowed = decoders->displaced & file->follows;
	cmlradio_events_send(file, &event);
}

void cmlradio_decoders_snapshot(struct cmlradio_file *file)
{
	if (file->follows)
		cmlradio_notify_follower(file, CMLRADIO_EVENT_SNAPSHOT);
}

/*
 * Tells the kernel's squelch and all following files which decoders now run their
 * persistent setting. The decoders in @restarted get their end events first, so that a
 * tone found with the old setting is never attributed to the new one.
 */
static void cmlradio_announce_settings(struct cmlradio_core *core, unsigned long restarted)
{
	struct cmlradio_decoders *decoders = core->decoders;
	unsigned long types = core->radio.info.decoders;
	u32 enabled = 0, displaced = 0, borrowed = 0, changed;
	struct cmlradio_decoder_state *state;
	struct cmlradio_file *file;
	unsigned int type;

	cmlradio_decoders_end(core, restarted);

	for_each_set_bit(type, &types, CMLRADIO_NUM_DECODERS) {
		state = decoders->of_type[type];
		if (state->persistent.flags & CMLRADIO_DECODER_ENABLE)
			enabled |= BIT(type);
		if (!cmlradio_same_setting(&state->active, &state->persistent))
			displaced |= BIT(type);
		if (state->borrowed)
			borrowed |= BIT(type);
	}

	changed = (enabled ^ decoders->enabled) | (displaced ^ decoders->displaced);
	decoders->enabled = enabled;
	decoders->displaced = displaced;
	decoders->waiting = displaced & ~borrowed;

	list_for_each_entry(file, &decoders->followers, follower)
		if (changed & file->follows)
			cmlradio_notify_follower(file, 0);
	if (changed)
		cmlradio_squelch_recheck(core);
	cmlradio_update_pause_state(core);
}

/* Gives each decoder that is not borrowed its persistent setting, now or when the chip can. */
static void cmlradio_decoders_restore(struct cmlradio_core *core)
{
	struct cmlradio_decoders *decoders = core->decoders;
	unsigned long types = core->radio.info.decoders;
	struct cmlradio_decoder_state *state;
	unsigned long changed = 0, due = 0;
	unsigned int type;

	for_each_set_bit(type, &types, CMLRADIO_NUM_DECODERS) {
		state = decoders->of_type[type];
		if (state->borrowed || cmlradio_same_setting(&state->active, &state->persistent))
			continue;

		if (state->active.flags & CMLRADIO_DECODER_ENABLE)
			changed |= CMLRADIO_CHANGED_DECODER(type);
		if (state->persistent.flags & CMLRADIO_DECODER_ENABLE)
			due |= BIT(type);
		memset_after(&state->active, 0, type);
	}

	for_each_set_bit(type, &due, CMLRADIO_NUM_DECODERS) {
		state = decoders->of_type[type];
		state->active = state->persistent;
		if (cmlradio_check(core))
			memset_after(&state->active, 0, type);
		else
			changed |= CMLRADIO_CHANGED_DECODER(type);
	}

	cmlradio_announce_settings(core, changed);
	if (changed)
		cmlradio_apply(&core->radio, changed);
	if (decoders->waiting)
		cmlradio_timer_start_in(&decoders->retry, CMLRADIO_RESTORE_RETRY_NS);
}

static int cmlradio_decoders_retry(struct cmlradio *radio)
{
	cmlradio_decoders_restore(to_core(radio));
	return 0;
}

/* The persistent settings must also run together, once their borrowers have gone. */
static int cmlradio_check_persistent(struct cmlradio_core *core,
				     const struct cmlradio_decoder *setting)
{
	struct cmlradio_decoders *decoders = core->decoders;
	int ret;

	if (!(setting->flags & CMLRADIO_DECODER_ENABLE) ||
	    !(decoders->enabled & decoders->displaced & ~BIT(setting->type)))
		return 0;

	decoders->check_persistent = true;
	ret = cmlradio_check(core);
	decoders->check_persistent = false;
	return ret;
}

static int cmlradio_activate(struct cmlradio_core *core, struct cmlradio_decoder_state *state,
			     const struct cmlradio_decoder *setting, u32 request)
{
	unsigned long changed = 0;
	int ret;

	ret = cmlradio_begin(&core->radio);
	if (ret)
		return ret;

	/* Restarting a decoder would cut short what it is hearing. */
	if (!cmlradio_same_setting(setting, &state->active))
		changed = CMLRADIO_CHANGED_DECODER(setting->type);

	core->decoders->undo = *state;
	state->active = *setting;
	state->borrowed = request & CMLRADIO_DECODER_BORROW;
	if (!state->borrowed) {
		state->persistent = *setting;
		ret = cmlradio_check_persistent(core, setting);
	}
	if (!ret && changed)
		ret = cmlradio_check(core);
	if (ret || (request & CMLRADIO_DECODER_TRY)) {
		*state = core->decoders->undo;
		return ret;
	}

	cmlradio_announce_settings(core, changed);
	ret = changed ? cmlradio_apply(&core->radio, changed) : 0;
	if (ret) {
		*state = core->decoders->undo;
		cmlradio_announce_settings(core, changed);
	}

	return ret;
}

/* Whether the kernel's squelch, or that of a program other than @file's, relies on a decoder. */
static bool cmlradio_is_relied_on(struct cmlradio_file *file, u32 type)
{
	struct cmlradio_file *other;

	list_for_each_entry(other, &file->core->decoders->followers, follower)
		if (other != file && (other->follows & BIT(type)))
			return true;

	return cmlradio_squelch_uses_decoder(file->core, type);
}

static bool cmlradio_may_set(struct cmlradio_file *file, struct cmlradio_decoder_state *state,
			     const struct cmlradio_decoder *setting, bool borrow)
{
	unsigned int own_claims = test_bit(setting->type, &file->claims);

	if (state->claims > own_claims && !cmlradio_same_setting(setting, &state->active))
		return false;

	return !borrow || !cmlradio_is_relied_on(file, setting->type) ||
	       !(state->persistent.flags & CMLRADIO_DECODER_ENABLE) ||
	       cmlradio_same_setting(setting, &state->persistent);
}

/* Guards do not change what a program listens for, so they are no reason not to share. */
static void cmlradio_share_guards(const struct cmlradio_decoder_state *state,
				  struct cmlradio_decoder *setting)
{
	setting->flags ^= CMLRADIO_DECODER_GUARD;
	if (!cmlradio_same_setting(setting, &state->active))
		setting->flags ^= CMLRADIO_DECODER_GUARD;
}

int cmlradio_ioctl_set_decoder(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_decoder *setting = arg;
	u32 request = setting->flags & CMLRADIO_REQUEST_FLAGS;
	bool borrow = request & CMLRADIO_DECODER_BORROW;
	bool defer = request & CMLRADIO_DECODER_DEFER;
	struct cmlradio_core *core = file->core;
	struct cmlradio_decoder_state *state;
	int ret;

	state = cmlradio_find_decoder(core, setting->type);
	if (!state)
		return -EOPNOTSUPP;
	if (borrow && !(setting->flags & CMLRADIO_DECODER_ENABLE))
		return -EINVAL;
	if (defer && request != CMLRADIO_DECODER_DEFER)
		return -EINVAL;

	setting->flags &= ~request;
	ret = cmlradio_round_setting(core, setting);
	if (ret)
		return ret;

	if (state->claims || (borrow && cmlradio_is_relied_on(file, setting->type)))
		cmlradio_share_guards(state, setting);

	if (cmlradio_may_set(file, state, setting, borrow))
		ret = cmlradio_activate(core, state, setting, request);
	else
		ret = -EBUSY;

	if (ret == -EBUSY && defer) {
		state->persistent = *setting;
		state->borrowed = state->claims;
		cmlradio_decoders_restore(core);
	} else if (ret) {
		return ret;
	}

	if (request && !defer && !(request & CMLRADIO_DECODER_TRY) &&
	    !__test_and_set_bit(setting->type, &file->claims))
		state->claims++;

	setting->flags |= request;
	return 0;
}

/* Ends a file's claims on the decoders in a mask, and gives back what it borrowed. */
static void cmlradio_decoders_release(struct cmlradio_file *file, unsigned long types)
{
	struct cmlradio_core *core = file->core;
	struct cmlradio_decoder_state *state;
	unsigned int type;

	types &= file->claims;
	if (!types)
		return;

	file->claims &= ~types;
	for_each_set_bit(type, &types, CMLRADIO_NUM_DECODERS) {
		state = core->decoders->of_type[type];
		if (!--state->claims)
			state->borrowed = false;
	}

	cmlradio_decoders_restore(core);
}

int cmlradio_ioctl_release_decoder(struct cmlradio_file *file, void *arg)
{
	const u32 *type = arg;

	if (!cmlradio_find_decoder(file->core, *type))
		return -EOPNOTSUPP;

	cmlradio_decoders_release(file, BIT(*type));
	return 0;
}

int cmlradio_ioctl_get_decoder(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_decoder *setting = arg;
	bool persistent = setting->flags & CMLRADIO_DECODER_STANDING;
	bool overlaps = setting->flags & CMLRADIO_DECODER_OVERLAPS;
	struct cmlradio *radio = &file->core->radio;
	struct cmlradio_decoder_state *state;

	state = cmlradio_find_decoder(file->core, setting->type);
	if (!state)
		return -EOPNOTSUPP;
	if ((setting->flags & ~(CMLRADIO_DECODER_STANDING | CMLRADIO_DECODER_OVERLAPS)) ||
	    (overlaps && setting->type != CMLRADIO_DECODER_CTCSS) ||
	    !cmlradio_is_zero(setting->padding))
		return -EINVAL;

	*setting = persistent ? state->persistent : state->active;
	if (overlaps)
		cmlradio_ctcss_mark_overlaps(radio, setting, cmlradio_ctcss_may_reload(radio));
	if (state->claims)
		setting->flags |= CMLRADIO_DECODER_CLAIM;
	if (state->borrowed && !persistent)
		setting->flags |= CMLRADIO_DECODER_BORROW;

	return 0;
}

static void cmlradio_follow(struct cmlradio_file *file, u32 types)
{
	if (file->follows)
		list_del(&file->follower);

	file->follows = types;
	if (!types)
		return;

	list_add_tail(&file->follower, &file->core->decoders->followers);
	cmlradio_notify_follower(file, 0);
}

int cmlradio_ioctl_follow_decoders(struct cmlradio_file *file, void *arg)
{
	const u32 *types = arg;

	if (*types & ~file->core->radio.info.decoders)
		return -EOPNOTSUPP;

	cmlradio_follow(file, *types);
	return 0;
}

static void cmlradio_decoders_close(struct cmlradio_file *file)
{
	cmlradio_follow(file, 0);
	if (!file->core->gone)
		cmlradio_decoders_release(file, file->claims);
}

static int cmlradio_decoders_init(struct cmlradio_core *core)
{
	INIT_LIST_HEAD(&core->decoders->followers);
	cmlradio_timer_init(&core->radio, &core->decoders->retry, cmlradio_decoders_retry);
	cmlradio_ctcss_init(core);
	return 0;
}

/* End what the changed decoders have detected, since that was with their old settings. */
static unsigned long cmlradio_decoders_before_apply(struct cmlradio_core *core,
						    unsigned long changed)
{
	cmlradio_decoders_end(core, changed);
	/* The turn-off tone takes a CTCSS slot, which may have held a guard. */
	if (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_DCS))
		cmlradio_ctcss_forget(core);
	return 0;
}

static void cmlradio_decoders_halt(struct cmlradio_core *core, u32 reason)
{
	cmlradio_decoders_end(core, CMLRADIO_CHANGED_ALL);
	cmlradio_forget_state(&core->radio, CMLRADIO_EVENT_THRESHOLD);
}

/* Restart the retry timer, which suspend has stopped. */
static int cmlradio_decoders_recovered(struct cmlradio_core *core)
{
	if (core->decoders->waiting)
		cmlradio_timer_start_in(&core->decoders->retry, 0);
	return 0;
}

const struct cmlradio_part cmlradio_decoders_part = {
	.init = cmlradio_decoders_init,
	.before_apply = cmlradio_decoders_before_apply,
	.halt = cmlradio_decoders_halt,
	.recovered = cmlradio_decoders_recovered,
	.close = cmlradio_decoders_close,
};
