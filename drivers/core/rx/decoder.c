// SPDX-License-Identifier: GPL-2.0
/* The decoders' modes, and the reports of what they hear. */

#include <linux/nospec.h>

#include "decoder.h"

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
	struct cmlradio_decoders *decoders = to_core(radio)->decoders;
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
		state->persistent.type = mode->type;
		state->event = mode->event;
		decoders->of_type[mode->type] = state;
		radio->info.decoders |= BIT(mode->type);
		cmlradio_add_state(radio, mode->event);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(cmlradio_add_modes);

struct cmlradio_decoder_state *cmlradio_find_decoder(struct cmlradio_core *core, u32 type)
{
	if (type >= CMLRADIO_NUM_DECODERS)
		return NULL;

	return core->decoders->of_type[array_index_nospec(type, CMLRADIO_NUM_DECODERS)];
}

const struct cmlradio_mode *cmlradio_find_mode(struct cmlradio_core *core, u32 type, u32 number)
{
	const struct cmlradio_decoders *decoders = core->decoders;
	unsigned int i;

	for (i = 0; i < decoders->num_modes; i++)
		if (decoders->modes[i].type == type && !number--)
			return &decoders->modes[i];

	return NULL;
}

/* What a decoder should be doing, or NULL if it should be off. */
const struct cmlradio_decoder *cmlradio_decoder(struct cmlradio *radio, u32 type)
{
	const struct cmlradio_decoders *decoders = to_core(radio)->decoders;
	const struct cmlradio_decoder_state *state = decoders->of_type[type];
	const struct cmlradio_decoder *setting;

	if (!state)
		return NULL;

	setting = decoders->check_persistent ? &state->persistent : &state->active;
	return setting->flags & CMLRADIO_DECODER_ENABLE ? setting : NULL;
}
EXPORT_SYMBOL_GPL(cmlradio_decoder);

unsigned int cmlradio_nearest_bandwidth(const struct cmlradio_mode *mode, u32 ppm)
{
	const struct cmlradio_bandwidth *widths = mode->bandwidths;
	unsigned int i;

	for (i = 0; i + 1 < mode->num_bandwidths; i++)
		if (ppm <= (widths[i].accept_ppm + widths[i + 1].accept_ppm) / 2)
			break;

	return i;
}

/* The index of a setting's bandwidth in &cmlradio_mode.bandwidths. */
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
	if (types & BIT(CMLRADIO_DECODER_CTCSS))
		cmlradio_ctcss_forget(core);
	if (core->decoders->stopping)
		core->decoders->stopping(core, types);
	for_each_set_bit(type, &types, CMLRADIO_NUM_DECODERS)
		cmlradio_report_state(&core->radio, core->decoders->of_type[type]->event, false);
}

void cmlradio_update_pause_state(struct cmlradio_core *core)
{
	u32 types = core->decoders->paused | core->decoders->waiting;

	cmlradio_report_value(&core->radio, CMLRADIO_EVENT_RX_PAUSE, types, types);
}

/* Says which enabled decoders the chip cannot run just now, a bit for each type. */
void cmlradio_report_pause(struct cmlradio *radio, u32 decoders)
{
	struct cmlradio_core *core = to_core(radio);

	core->decoders->paused = decoders;
	cmlradio_decoders_end(core, decoders);
	cmlradio_update_pause_state(core);
}
EXPORT_SYMBOL_GPL(cmlradio_report_pause);

/* Reports what a tone decoder hears: a slot's index, or a CMLRADIO_SLOT value. */
void cmlradio_report_slot(struct cmlradio *radio, u32 decoder_type, int slot)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, decoder_type);
	struct cmlradio_event event;

	if (!decoder)
		return;

	if (decoder_type == CMLRADIO_DECODER_CTCSS)
		slot = cmlradio_ctcss_resolve(to_core(radio), slot);

	cmlradio_event_init(&event, to_core(radio)->decoders->of_type[decoder_type]->event, false);
	if (slot >= 0 && slot < decoder->num_slots) {
		event.flags = CMLRADIO_EVENT_PRESENT;
		event.tone.freq_millihz = decoder->slots[slot].freq_millihz;
		event.tone.slot = slot;
	} else if (slot != CMLRADIO_SLOT_NONE && (decoder->flags & CMLRADIO_DECODER_UNLISTED)) {
		event.flags = CMLRADIO_EVENT_PRESENT | CMLRADIO_EVENT_UNLISTED;
	}

	cmlradio_report(radio, &event);
}
EXPORT_SYMBOL_GPL(cmlradio_report_slot);

void cmlradio_report_dcs(struct cmlradio *radio, bool present)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, CMLRADIO_DECODER_DCS);
	struct cmlradio_event event;

	if (!decoder)
		return;

	cmlradio_event_init(&event, CMLRADIO_EVENT_DCS, present)->dcs = decoder->dcs;
	cmlradio_report(radio, &event);
}
EXPORT_SYMBOL_GPL(cmlradio_report_dcs);

/* Ends what the decoders in a mask were hearing, for a chip that has stopped them. */
void cmlradio_end_decoders(struct cmlradio *radio, u32 decoders)
{
	cmlradio_decoders_end(to_core(radio), decoders);
}
EXPORT_SYMBOL_GPL(cmlradio_end_decoders);

/* Records a crossing of the threshold, and reports it if its direction is enabled. */
void cmlradio_report_threshold(struct cmlradio *radio, bool above)
{
	struct cmlradio_core *core = to_core(radio);
	struct cmlradio_event *state = &core->events.states[CMLRADIO_EVENT_THRESHOLD];
	u32 seqno = state->seqno;

	cmlradio_event_init(state, CMLRADIO_EVENT_THRESHOLD, above)->seqno = seqno;
	state->timestamp_ns = cmlradio_event_time(radio);

	if (!cmlradio_control(radio, above ? CMLRADIO_CTRL_THRESHOLD_RISING :
					     CMLRADIO_CTRL_THRESHOLD_FALLING))
		return;

	cmlradio_events_publish(core, state);
}
EXPORT_SYMBOL_GPL(cmlradio_report_threshold);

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
