// SPDX-License-Identifier: LGPL-2.1-or-later
/* Naming the CTCSS tones that a chip may confuse. */
#include "device.h"

/* The kernel takes a standard tone this near to a listed one for that tone. */
#define SAME_TONE_PPM	5050

static void take_if_nearer(uint32_t tone, bool above, uint32_t other, uint32_t *nearest)
{
	if (above ? other <= tone : other >= tone)
		return;
	if (!*nearest || cml_distance(other, tone) < cml_distance(*nearest, tone))
		*nearest = other;
}

/* The nearest standard or listed tone on one side. */
static uint32_t neighbour(const struct cmlradio_decoder *decoder, uint32_t tone, bool above)
{
	uint32_t nearest = 0;

	for (size_t i = 0; i < CMLRADIO_NUM_CTCSS_TONES; i++)
		if (cml_offset_ppm(cmlradio_ctcss_tone_millihz(i), tone) > SAME_TONE_PPM)
			take_if_nearer(tone, above, cmlradio_ctcss_tone_millihz(i), &nearest);
	for (uint32_t i = 0; i < decoder->num_slots; i++)
		take_if_nearer(tone, above, decoder->slots[i].freq_millihz, &nearest);
	return nearest;
}

static int add_pair(struct cmlradio_ctcss_pair *pairs, int count, uint32_t low, uint32_t high)
{
	for (int i = 0; i < count; i++)
		if (pairs[i].low_millihz == low && pairs[i].high_millihz == high)
			return count;

	pairs[count] = (struct cmlradio_ctcss_pair){ low, high };
	return count + 1;
}

uint32_t cml_ctcss_guard_flag(struct cmlradio_device *dev)
{
	struct cmlradio_decoder_info info;

	if (cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_CTCSS, 0, &info))
		return 0;
	return info.flags & CMLRADIO_DECODER_GUARD;
}

int cmlradio_device_ctcss_overlaps(struct cmlradio_device *dev, uint32_t flags,
				   struct cmlradio_ctcss_pair pairs[CMLRADIO_MAX_CTCSS_PAIRS])
{
	struct cmlradio_decoder decoder;
	int count = 0;

	if (cmlradio_device_get_decoder(dev, CMLRADIO_DECODER_CTCSS,
					flags | CMLRADIO_DECODER_OVERLAPS, &decoder))
		return -1;

	for (uint32_t i = 0; i < decoder.num_slots; i++) {
		uint32_t tone = decoder.slots[i].freq_millihz;

		if (decoder.slots[i].flags & CMLRADIO_SLOT_OVERLAPS_BELOW)
			count = add_pair(pairs, count, neighbour(&decoder, tone, false), tone);
		if (decoder.slots[i].flags & CMLRADIO_SLOT_OVERLAPS_ABOVE)
			count = add_pair(pairs, count, tone, neighbour(&decoder, tone, true));
	}
	return count;
}
