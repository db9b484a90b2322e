// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * One tone decoder for Selcall and pages at once. Each chip reports the first slot that a
 * tone fits. The pagers' slots come first, so they work as they do alone, and a Selcall
 * tone that falls into one of them is recognised by how near it is.
 */
#include "shared-decoder.h"

/* A pager's slot that is this near to a Selcall tone serves for both. */
#define SERVES_PPM	5000
/* Encoders may be 1.5 % off, and a measurement 0.5 %. */
#define MEASURED_PPM	20000

static bool has_slot_for(const struct cml_shared_decoder *shared, uint32_t millihz)
{
	for (uint32_t i = 0; i < shared->num_pager_slots; i++)
		if (cml_offset_ppm(shared->decoder.slots[i].freq_millihz, millihz) <= SERVES_PPM)
			return true;
	return false;
}

/* @calls has the most needed tones first, and those that find no room are left out. */
static int add_selcall_slots(struct cml_shared_decoder *shared,
			     const struct cmlradio_decoder *calls, size_t num_needed, uint32_t room)
{
	struct cmlradio_decoder *decoder = &shared->decoder;
	size_t total = decoder->num_slots;

	shared->num_pager_slots = decoder->num_slots;
	for (uint32_t i = 0; i < calls->num_slots; i++) {
		if (has_slot_for(shared, calls->slots[i].freq_millihz))
			continue;
		total += i < num_needed;
		if (decoder->num_slots < room)
			decoder->slots[decoder->num_slots++] = calls->slots[i];
	}

	if (total > room)
		return cml_fail(E2BIG, "together they need %zu tones, but there is room for %u",
				total, room);
	return 0;
}

static uint32_t reject_ppm(const struct cmlradio_decoder_info *mode, uint32_t accept_ppm)
{
	for (uint32_t i = 0; i < mode->num_bandwidths; i++)
		if (mode->bandwidths[i].accept_ppm >= accept_ppm)
			return mode->bandwidths[i].reject_ppm;
	return accept_ppm;
}

int cml_share_decoder(struct cml_shared_decoder *shared, const struct cmlradio_selcall *selcall,
		      const struct cmlradio_pagers *pagers,
		      const struct cmlradio_decoder_info *chosen)
{
	struct cmlradio_decoder_info mode = *chosen;
	struct cmlradio_decoder calls;

	*shared = (struct cml_shared_decoder){ .near_ppm = selcall->bandwidth_ppm ?: MEASURED_PPM };
	if (cmlradio_selcall_plan(selcall, &mode, 1, &calls))
		return -1;

	/* A call may come at any time, so the decoder cannot wait in a group of tones. */
	mode.slot_flags = 0;
	/* To be measured, even a tone that is 20 % short must become steady. */
	if (cml_steady_ns(&mode) > selcall->tone_ns * 4 / 5)
		mode.flags &= ~CMLRADIO_DECODER_MEASURE;
	if (cmlradio_pagers_plan(pagers, &mode, 1, &shared->decoder))
		return -1;
	if (shared->decoder.flags & CMLRADIO_DECODER_MEASURE)
		return 0;

	if (selcall->bandwidth_ppm || calls.bandwidth_ppm < shared->decoder.bandwidth_ppm)
		shared->decoder.bandwidth_ppm = calls.bandwidth_ppm;
	shared->near_ppm = reject_ppm(&mode, shared->decoder.bandwidth_ppm);
	return add_selcall_slots(shared, &calls, cml_selcall_num_needed(selcall),
				 cml_min(mode.num_slots, CMLRADIO_MAX_SLOTS));
}

struct cmlradio_event cml_event_for_selcall(const struct cml_shared_decoder *shared,
					    const struct cmlradio_selcall *selcall,
					    const struct cmlradio_event *event)
{
	struct cmlradio_event nearest = *event;
	uint64_t least_ppm = shared->near_ppm;

	for (size_t i = 0; i < CML_NUM_TONES && event->type == CMLRADIO_EVENT_TONE; i++) {
		uint32_t millihz = selcall->tones_millihz[i];

		if (millihz && cml_offset_ppm(event->tone.freq_millihz, millihz) <= least_ppm) {
			least_ppm = cml_offset_ppm(event->tone.freq_millihz, millihz);
			nearest.tone.freq_millihz = millihz;
		}
	}
	return nearest;
}

struct cmlradio_event cml_event_for_pages(const struct cml_shared_decoder *shared,
					  const struct cmlradio_event *event)
{
	struct cmlradio_event copy = *event;

	if (event->type == CMLRADIO_EVENT_TONE &&
	    cml_find_slot(&shared->decoder, event->tone.freq_millihz) >=
		    (int)shared->num_pager_slots)
		copy.flags |= CMLRADIO_EVENT_UNLISTED;
	return copy;
}
