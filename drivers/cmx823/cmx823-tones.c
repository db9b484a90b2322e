// SPDX-License-Identifier: GPL-2.0
/* The CMX823's arithmetic: between frequencies and the words of TONE PARAMETERS. */

#include <linux/math64.h>
#include <linux/units.h>

#include "cmx823.h"

/*
 * The decoder counts N edges of the input in a fixed window, and R ticks in
 * what is left of it. The window is 991 ticks in slow mode and half that in fast.
 */
#define CMX823_CLOCKS_PER_TICK	120
#define CMX823_SLOW_WINDOW	118920

static u32 cmx823_window(u32 mode)
{
	return mode == CMX823_MODE_FAST ? CMX823_SLOW_WINDOW / 2 : CMX823_SLOW_WINDOW;
}

/* The register's table asks for the nearest R, but its examples truncate. */
u16 cmx823_slot_word(const struct cmlradio *radio, u32 mode, const struct cmlradio_slot *slot)
{
	u32 groups = slot->flags ?: CMLRADIO_SLOT_FIRST | CMLRADIO_SLOT_SECOND;
	u64 n, r, left;

	n = div64_u64_rem((u64)cmx823_window(mode) * slot->freq_millihz,
			  (u64)radio->info.clock_hz * MILLI, &left);
	r = div_u64(left, CMX823_CLOCKS_PER_TICK * slot->freq_millihz);

	return (groups & CMLRADIO_SLOT_FIRST ? CMX823_GROUP_FIRST : 0) |
	       (groups & CMLRADIO_SLOT_SECOND ? CMX823_GROUP_SECOND : 0) |
	       FIELD_PREP(CMX823_TONE_N, n) | FIELD_PREP(CMX823_TONE_R, r);
}

static u32 cmx823_centre(const struct cmlradio *radio, u32 mode, u16 word)
{
	u64 n = FIELD_GET(CMX823_TONE_N, word);
	u32 r = FIELD_GET(CMX823_TONE_R, word);

	return DIV_ROUND_CLOSEST_ULL(n * radio->info.clock_hz * MILLI,
				     cmx823_window(mode) - r * CMX823_CLOCKS_PER_TICK);
}

int cmx823_round_decoder(struct cmlradio *radio, struct cmlradio_decoder *decoder)
{
	struct cmlradio_slot *slot;
	u16 word, groups = 0;

	for (slot = decoder->slots; slot < decoder->slots + decoder->num_slots; slot++) {
		word = cmx823_slot_word(radio, decoder->mode, slot);
		slot->actual_millihz = cmx823_centre(radio, decoder->mode, word);
		groups |= word & CMX823_GROUPS;
	}

	return groups == CMX823_GROUP_SECOND ? -EINVAL : 0;
}
