// SPDX-License-Identifier: GPL-2.0
/*
 * The decoders' settings, and who has claimed them.
 *
 * Each decoder has a standing setting, which belongs to the device, and an
 * active one, which differs from it only while a program has borrowed it.
 */

#include <linux/nospec.h>

#include "internal.h"

/* The flags that are about a request, not part of a setting. */
#define CMLRADIO_REQUEST_FLAGS \
	(CMLRADIO_DECODER_CLAIM | CMLRADIO_DECODER_BORROW | CMLRADIO_DECODER_TRY)

/* The flags that a mode may or may not take. */
#define CMLRADIO_DECODER_OPTIONS (CMLRADIO_DECODER_UNLISTED | CMLRADIO_DECODER_MEASURE | \
				  CMLRADIO_DECODER_AUTO_BAUD | CMLRADIO_DECODER_DATA_CARRIER)

/* The tone decoder that the FX828 and CMX880 share, for bandwidth codes 8 to 15. */
const struct cmlradio_bandwidth cmlradio_tone_bandwidths[CMLRADIO_NUM_TONE_BANDWIDTHS] = {
	{ 11000, 24000 }, { 13000, 27000 }, { 16000, 29000 }, { 18000, 32000 },
	{ 20000, 35000 }, { 22000, 37000 }, { 25000, 40000 }, { 27000, 42000 },
};
EXPORT_SYMBOL_GPL(cmlradio_tone_bandwidths);

/**
 * cmlradio_add_modes() - give a device its decoders, once, at probe
 * @radio: the device
 * @modes: every mode of every decoder; must last as long as the binding
 * @count: how many
 *
 * Return: 0, or -ENOMEM.
 */
int cmlradio_add_modes(struct cmlradio *radio, const struct cmlradio_mode *modes,
		       unsigned int count)
{
	struct cmlradio_decoders *decoders = &to_core(radio)->decoders;
	struct cmlradio_decoder_state *state;
	const struct cmlradio_mode *mode;

	decoders->modes = modes;
	decoders->num_modes = count;
	cmlradio_add_state(radio, CMLRADIO_EVENT_RX_PAUSE);

	for (mode = modes; mode < modes + count; mode++) {
		if (decoders->of_type[mode->type])
			continue;

		state = devm_kzalloc(radio->parent, sizeof(*state), GFP_KERNEL);
		if (!state)
			return -ENOMEM;

		state->active.type = mode->type;
		state->standing.type = mode->type;
		state->event = mode->event;
		decoders->of_type[mode->type] = state;
		radio->info.decoders |= BIT(mode->type);
		cmlradio_add_state(radio, mode->event);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(cmlradio_add_modes);

static struct cmlradio_decoder_state *cmlradio_find_decoder(struct cmlradio_core *core, u32 type)
{
	if (type >= CMLRADIO_NUM_DECODERS)
		return NULL;

	return core->decoders.of_type[array_index_nospec(type, CMLRADIO_NUM_DECODERS)];
}

static const struct cmlradio_mode *cmlradio_find_mode(struct cmlradio_core *core, u32 type,
						      u32 number)
{
	const struct cmlradio_decoders *decoders = &core->decoders;
	unsigned int i;

	for (i = 0; i < decoders->num_modes; i++)
		if (decoders->modes[i].type == type && !number--)
			return &decoders->modes[i];

	return NULL;
}

/* What a decoder should be doing, or NULL if it should be off. */
const struct cmlradio_decoder *cmlradio_decoder(struct cmlradio *radio, u32 type)
{
	const struct cmlradio_decoder_state *state = to_core(radio)->decoders.of_type[type];

	return state && (state->active.flags & CMLRADIO_DECODER_ENABLE) ? &state->active : NULL;
}
EXPORT_SYMBOL_GPL(cmlradio_decoder);

static unsigned int cmlradio_nearest_bandwidth(const struct cmlradio_mode *mode, u32 ppm)
{
	const struct cmlradio_bandwidth *widths = mode->bandwidths;
	unsigned int i;

	for (i = 0; i + 1 < mode->num_bandwidths; i++)
		if (ppm <= (widths[i].accept_ppm + widths[i + 1].accept_ppm) / 2)
			break;

	return i;
}

/* Where a setting's bandwidth stands in &cmlradio_mode.bandwidths. */
unsigned int cmlradio_bandwidth_index(struct cmlradio *radio,
				      const struct cmlradio_decoder *decoder)
{
	const struct cmlradio_mode *mode;

	mode = cmlradio_find_mode(to_core(radio), decoder->type, decoder->mode);
	return cmlradio_nearest_bandwidth(mode, decoder->bandwidth_ppm);
}
EXPORT_SYMBOL_GPL(cmlradio_bandwidth_index);

/* Reports the end of whatever the decoders in a mask were hearing. */
void cmlradio_decoders_end(struct cmlradio_core *core, unsigned long types)
{
	unsigned int type;

	types &= core->radio.info.decoders;
	cmlradio_modem_rx_stop(core, types);
	for_each_set_bit(type, &types, CMLRADIO_NUM_DECODERS)
		cmlradio_report_state(&core->radio, core->decoders.of_type[type]->event, false);
}

static int cmlradio_round_slots(const struct cmlradio_mode *mode, struct cmlradio_decoder *setting)
{
	struct cmlradio_slot *slot;

	if (setting->num_slots > mode->num_slots)
		return -E2BIG;
	if (mode->num_slots && !setting->num_slots && !(setting->flags & CMLRADIO_DECODER_OPTIONS))
		return -EINVAL;
	if (setting->num_slots && (setting->flags & CMLRADIO_DECODER_MEASURE))
		return -EINVAL;

	for (slot = setting->slots; slot < setting->slots + setting->num_slots; slot++) {
		if (slot->flags & ~mode->slot_flags)
			return -EINVAL;
		if (slot->freq_millihz < mode->min_millihz ||
		    slot->freq_millihz > mode->max_millihz)
			return -ERANGE;
		slot->actual_millihz = slot->freq_millihz;
	}

	memset(slot, 0, (CMLRADIO_MAX_SLOTS - setting->num_slots) * sizeof(*slot));
	return 0;
}

static int cmlradio_round_bandwidth(const struct cmlradio_mode *mode, u32 *ppm)
{
	const struct cmlradio_bandwidth *widths = mode->bandwidths;

	if (!mode->num_bandwidths)
		return *ppm ? -EINVAL : 0;
	if (*ppm > widths[mode->num_bandwidths - 1].reject_ppm)
		return -ERANGE;

	widths += *ppm ? cmlradio_nearest_bandwidth(mode, *ppm) : mode->usual_bandwidth;
	*ppm = widths->accept_ppm;
	return 0;
}

/* Checks a setting, and gives it the one form in which equal settings compare equal. */
static int cmlradio_round_setting(struct cmlradio_core *core, struct cmlradio_decoder *setting)
{
	const struct cmlradio_ops *ops = core->radio.chip->ops;
	const struct cmlradio_mode *mode;
	int ret;

	if (!cmlradio_is_zero(setting->padding) ||
	    (setting->flags & ~(CMLRADIO_DECODER_ENABLE | CMLRADIO_DECODER_OPTIONS)))
		return -EINVAL;

	if (!(setting->flags & CMLRADIO_DECODER_ENABLE)) {
		memset_after(setting, 0, type);
		return 0;
	}

	mode = cmlradio_find_mode(core, setting->type, setting->mode);
	if (!mode || (setting->flags & CMLRADIO_DECODER_OPTIONS & ~mode->flags))
		return -EOPNOTSUPP;

	if (setting->type == CMLRADIO_DECODER_DCS)
		ret = cmlradio_dcs_complete(&setting->dcs);
	else
		ret = cmlradio_is_zero(setting->dcs) ? 0 : -EINVAL;
	if (ret)
		return ret;

	ret = cmlradio_round_slots(mode, setting) ?: cmlradio_modem_round_setting(setting);
	if (ret)
		return ret;

	ret = cmlradio_round_bandwidth(mode, &setting->bandwidth_ppm);
	if (ret)
		return ret;

	return ops->round_decoder ? ops->round_decoder(&core->radio, setting) : 0;
}

static bool cmlradio_same_setting(const struct cmlradio_decoder *a,
				  const struct cmlradio_decoder *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static int cmlradio_activate(struct cmlradio_core *core, struct cmlradio_decoder_state *state,
			     const struct cmlradio_decoder *setting, bool try)
{
	int ret;

	ret = cmlradio_begin(&core->radio);
	if (ret)
		return ret;

	/* Restarting a decoder would cut short what it is hearing. */
	if (cmlradio_same_setting(setting, &state->active))
		return 0;

	core->decoders.undo = state->active;
	state->active = *setting;

	if (try)
		ret = cmlradio_check(core);
	else
		ret = cmlradio_commit(&core->radio, CMLRADIO_CHANGED_DECODER(setting->type));
	if (ret || try)
		state->active = core->decoders.undo;

	return ret;
}

static bool cmlradio_may_set(struct cmlradio_file *file, struct cmlradio_decoder_state *state,
			     const struct cmlradio_decoder *setting, bool borrow)
{
	unsigned int own_claims = test_bit(setting->type, &file->claims);

	if (state->claims > own_claims && !cmlradio_same_setting(setting, &state->active))
		return false;

	return !borrow || !cmlradio_squelch_uses_decoder(file->core, setting->type) ||
	       !(state->standing.flags & CMLRADIO_DECODER_ENABLE) ||
	       cmlradio_same_setting(setting, &state->standing);
}

int cmlradio_ioctl_set_decoder(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_decoder *setting = arg;
	u32 request = setting->flags & CMLRADIO_REQUEST_FLAGS;
	bool borrow = request & CMLRADIO_DECODER_BORROW;
	struct cmlradio_core *core = file->core;
	struct cmlradio_decoder_state *state;
	int ret;

	state = cmlradio_find_decoder(core, setting->type);
	if (!state)
		return -EOPNOTSUPP;
	if (borrow && !(setting->flags & CMLRADIO_DECODER_ENABLE))
		return -EINVAL;

	setting->flags &= ~request;
	ret = cmlradio_round_setting(core, setting);
	if (ret)
		return ret;

	if (!cmlradio_may_set(file, state, setting, borrow))
		return -EBUSY;

	ret = cmlradio_activate(core, state, setting, request & CMLRADIO_DECODER_TRY);
	if (ret)
		return ret;

	if (!(request & CMLRADIO_DECODER_TRY)) {
		state->borrowed = borrow;
		if (!borrow)
			state->standing = *setting;
		if (request && !__test_and_set_bit(setting->type, &file->claims))
			state->claims++;
	}

	setting->flags |= request;
	return 0;
}

/* Ends a file's claims on the decoders in a mask, and gives back what it borrowed. */
void cmlradio_decoders_release(struct cmlradio_file *file, unsigned long types)
{
	struct cmlradio_core *core = file->core;
	struct cmlradio_decoder_state *state;
	unsigned long changed = 0;
	unsigned int type;

	types &= file->claims;
	file->claims &= ~types;

	for_each_set_bit(type, &types, CMLRADIO_NUM_DECODERS) {
		state = core->decoders.of_type[type];
		if (--state->claims)
			continue;

		state->borrowed = false;
		if (!cmlradio_same_setting(&state->active, &state->standing)) {
			memset_after(&state->active, 0, type);
			changed |= CMLRADIO_CHANGED_DECODER(type);
		}
	}

	/* A standing setting that clashes with what was set meanwhile has to go. */
	for_each_set_bit(type, &changed, CMLRADIO_NUM_DECODERS) {
		state = core->decoders.of_type[type];
		state->active = state->standing;
		if (cmlradio_check(core)) {
			memset_after(&state->active, 0, type);
			state->standing = state->active;
		}
	}

	if (changed)
		cmlradio_apply(&core->radio, changed);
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
	bool standing = setting->flags & CMLRADIO_DECODER_STANDING;
	struct cmlradio_decoder_state *state;

	state = cmlradio_find_decoder(file->core, setting->type);
	if (!state)
		return -EOPNOTSUPP;
	if ((setting->flags & ~CMLRADIO_DECODER_STANDING) || !cmlradio_is_zero(setting->padding))
		return -EINVAL;

	*setting = standing ? state->standing : state->active;
	if (state->claims)
		setting->flags |= CMLRADIO_DECODER_CLAIM;
	if (state->borrowed && !standing)
		setting->flags |= CMLRADIO_DECODER_BORROW;

	return 0;
}

int cmlradio_ioctl_decoder_info(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_decoder_info *info = arg;
	const struct cmlradio_mode *mode;
	unsigned int i;

	if (!cmlradio_is_zero(info->padding))
		return -EINVAL;

	mode = cmlradio_find_mode(file->core, info->type, info->mode);
	if (!mode)
		return -EOPNOTSUPP;

	memset_after(info, 0, mode);
	while (cmlradio_find_mode(file->core, info->type, info->num_modes))
		info->num_modes++;

	strscpy(info->name, mode->name, sizeof(info->name));
	info->flags = mode->flags;
	info->response_ns = (u64)mode->response_us * NSEC_PER_USEC;
	info->deresponse_ns = (u64)mode->deresponse_us * NSEC_PER_USEC;
	info->min_millihz = mode->min_millihz;
	info->max_millihz = mode->max_millihz;
	info->num_slots = mode->num_slots;
	info->slot_flags = mode->slot_flags;
	info->num_bandwidths = mode->num_bandwidths;
	for (i = 0; i < mode->num_bandwidths; i++)
		info->bandwidths[i] = mode->bandwidths[i];

	return 0;
}
