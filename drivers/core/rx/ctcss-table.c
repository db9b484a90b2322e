// SPDX-License-Identifier: GPL-2.0
/*
 * The slots that keep a CTCSS tone's neighbours out.
 *
 * Some standard tones are 1.45 % apart. A slot's narrowest band ends somewhere from
 * 1.1 to 2.4 % from its centre, so it may take a neighbour too. But the chip tries
 * its slots in order, and all have the same width. A guard is an earlier slot, just
 * too far away to take the wanted tone. Whatever the width is, it takes every tone
 * that is nearer to it than to the wanted slot, if that slot would have.
 */

#include <linux/math64.h>
#include <linux/units.h>

#include "ctcss.h"
#include "decoder.h"

/* How far off frequency a guarded tone is still heard: 0.5 %, and room for rounding. */
#define CMLRADIO_CTCSS_TOLERANCE_PPM	5050
/* Less than any chip's step from one centre to the next. */
#define CMLRADIO_CTCSS_STEP_PPM		1000

static const u16 cmlradio_standard_decihz[] = {
	670, 693, 719, 744, 770, 797, 825, 854, 885, 915,
	948, 974, 1000, 1035, 1072, 1109, 1148, 1188, 1230, 1273,
	1318, 1365, 1413, 1462, 1514, 1567, 1598, 1622, 1655, 1679,
	1713, 1738, 1773, 1799, 1835, 1862, 1899, 1928, 1966, 1995,
	2035, 2065, 2107, 2181, 2257, 2291, 2336, 2418, 2503, 2541,
};

/**
 * struct cmlradio_ctcss_side - what lies below a listed tone, or above it
 * @sign: -1 or 1
 * @neighbour: the nearest standard or listed tone, or one far away
 * @closest: the nearest that it comes: a listed tone must be known off frequency too
 * @guard: the frequency to load, or 0 for none
 *
 * All frequencies here and in &struct cmlradio_ctcss_fit are in millihertz.
 */
struct cmlradio_ctcss_side {
	int sign;
	int neighbour;
	int closest;
	int guard;
};

/* The slots for one listed @tone: @own and its guards, which are @missing so many. */
struct cmlradio_ctcss_fit {
	int tone;
	int own;
	unsigned int guards;
	unsigned int missing;
	int reject_ppm;
	struct cmlradio_ctcss_side sides[2];
};

static int cmlradio_shift(int millihz, int ppm)
{
	return div_u64((u64)millihz * ((int)MICRO + ppm), MICRO);
}

static const struct cmlradio_mode *cmlradio_ctcss_mode(struct cmlradio *radio)
{
	return cmlradio_find_mode(to_core(radio), CMLRADIO_DECODER_CTCSS, 0);
}

static bool cmlradio_can_load(struct cmlradio *radio, u32 millihz)
{
	const struct cmlradio_mode *mode = cmlradio_ctcss_mode(radio);

	return millihz >= mode->min_millihz && millihz <= mode->max_millihz;
}

static int cmlradio_centre(struct cmlradio *radio, int millihz)
{
	return radio->chip->ops->ctcss_centre(radio, millihz);
}

/* Whether a slot that is loaded with @entry_millihz can take that listed tone. */
bool cmlradio_ctcss_may_match(struct cmlradio *radio, u32 entry_millihz, u32 tone_millihz)
{
	int centre = cmlradio_centre(radio, entry_millihz);
	int reach = cmlradio_shift(centre, cmlradio_tone_bandwidths[0].reject_ppm) - centre;

	return centre + reach > cmlradio_shift(tone_millihz, -CMLRADIO_CTCSS_TOLERANCE_PPM) &&
	       centre - reach < cmlradio_shift(tone_millihz, CMLRADIO_CTCSS_TOLERANCE_PPM);
}

static void cmlradio_note_neighbour(struct cmlradio_ctcss_fit *fit, int millihz, int off_ppm)
{
	struct cmlradio_ctcss_side *side = &fit->sides[millihz > fit->tone];

	if (side->sign * (millihz - side->neighbour) > 0)
		return;

	side->neighbour = millihz;
	side->closest = cmlradio_shift(millihz, -side->sign * off_ppm);
}

static void cmlradio_find_neighbours(struct cmlradio_ctcss_fit *fit,
				     const struct cmlradio_decoder *setting)
{
	int millihz, same = cmlradio_shift(fit->tone, CMLRADIO_CTCSS_TOLERANCE_PPM) - fit->tone;
	unsigned int i;

	fit->sides[0] = (struct cmlradio_ctcss_side) { -1, 0, 0 };
	fit->sides[1] = (struct cmlradio_ctcss_side) { 1, 2 * fit->tone, 2 * fit->tone };

	for (i = 0; i < ARRAY_SIZE(cmlradio_standard_decihz); i++) {
		millihz = cmlradio_standard_decihz[i] * 100;
		if (abs(millihz - fit->tone) > same)
			cmlradio_note_neighbour(fit, millihz, 0);
	}

	for (i = 0; i < setting->num_slots; i++)
		if (setting->slots[i].freq_millihz != fit->tone)
			cmlradio_note_neighbour(fit, setting->slots[i].freq_millihz,
						CMLRADIO_CTCSS_TOLERANCE_PPM);
}

/* How far @millihz lies beyond all that a slot at @centre may take; negative if within. */
static int cmlradio_clearance(struct cmlradio *radio, const struct cmlradio_ctcss_fit *fit,
			      const struct cmlradio_ctcss_side *side, int centre, int millihz)
{
	int clearance, guard, midway;

	clearance = side->sign * (millihz - cmlradio_shift(centre, side->sign * fit->reject_ppm));
	if (!side->guard)
		return clearance;

	/* A band's width is in proportion to its centre, so this is the harmonic mean. */
	guard = cmlradio_centre(radio, side->guard);
	midway = div_u64(2ULL * centre * guard, centre + guard);
	return max(clearance, side->sign * (millihz - midway));
}

static bool cmlradio_overlaps(struct cmlradio *radio, const struct cmlradio_ctcss_fit *fit,
			      const struct cmlradio_ctcss_side *side)
{
	int centre = cmlradio_centre(radio, fit->own);

	return cmlradio_clearance(radio, fit, side, centre, side->closest) < 0;
}

static void cmlradio_add_guard(struct cmlradio *radio, struct cmlradio_ctcss_fit *fit,
			       struct cmlradio_ctcss_side *side, unsigned int room)
{
	int ppm, guard;

	if (!cmlradio_overlaps(radio, fit, side))
		return;

	for (ppm = fit->reject_ppm; fit->guards < room; ppm += CMLRADIO_CTCSS_STEP_PPM) {
		guard = cmlradio_shift(fit->tone, side->sign * ppm);
		if (!cmlradio_can_load(radio, guard))
			return;

		if (!cmlradio_ctcss_may_match(radio, guard, fit->tone)) {
			side->guard = guard;
			fit->guards++;
			return;
		}
	}

	fit->missing++;
}

/* The lesser clearance of the two neighbours from a slot, or INT_MIN if it may miss its tone. */
static int cmlradio_rate_centre(struct cmlradio *radio, const struct cmlradio_ctcss_fit *fit,
				int centre)
{
	int tolerance = cmlradio_shift(fit->tone, CMLRADIO_CTCSS_TOLERANCE_PPM) - fit->tone;
	int sure = cmlradio_shift(centre, cmlradio_tone_bandwidths[0].accept_ppm) - centre;
	const struct cmlradio_ctcss_side *side;
	int least = tolerance;

	if (abs(centre - fit->tone) + tolerance > sure)
		return INT_MIN;

	for (side = fit->sides; side < fit->sides + ARRAY_SIZE(fit->sides); side++)
		least = min(least, cmlradio_clearance(radio, fit, side, centre,
						      side->guard ? side->neighbour :
								    side->closest));
	return least;
}

/* Moves the tone's own slot towards its @far side, as far as that helps. */
static void cmlradio_move_centre(struct cmlradio *radio, struct cmlradio_ctcss_fit *fit,
				 const struct cmlradio_ctcss_side *far)
{
	int best = cmlradio_rate_centre(radio, fit, cmlradio_centre(radio, fit->own));
	bool keep_clear = !far->guard && !cmlradio_overlaps(radio, fit, far);
	int ppm, own, centre, rating;

	for (ppm = 0; ppm < cmlradio_tone_bandwidths[0].accept_ppm;
	     ppm += CMLRADIO_CTCSS_STEP_PPM) {
		own = cmlradio_shift(fit->tone, far->sign * ppm);
		if (!cmlradio_can_load(radio, own))
			break;

		centre = cmlradio_centre(radio, own);
		if (keep_clear && cmlradio_clearance(radio, fit, far, centre, far->closest) < 0)
			break;

		rating = cmlradio_rate_centre(radio, fit, centre);
		if (rating < best)
			break;
		if (rating > best)
			fit->own = own;
		best = rating;
	}
}

/* At any other bandwidth, the user has asked to hear tones that are well off frequency. */
static bool cmlradio_is_guarded(const struct cmlradio_decoder *setting)
{
	return (setting->flags & CMLRADIO_DECODER_GUARD) &&
	       setting->bandwidth_ppm == cmlradio_tone_bandwidths[0].accept_ppm;
}

/* Fits the tone in @slot with up to @room guards. */
static void cmlradio_fit_tone(struct cmlradio *radio, const struct cmlradio_decoder *setting,
			      unsigned int slot, unsigned int room, struct cmlradio_ctcss_fit *fit)
{
	unsigned int bandwidth = cmlradio_bandwidth_index(radio, setting);
	bool nearer;

	*fit = (struct cmlradio_ctcss_fit) {
		.tone = setting->slots[slot].freq_millihz,
		.own = setting->slots[slot].freq_millihz,
		.reject_ppm = cmlradio_tone_bandwidths[bandwidth].reject_ppm,
	};
	cmlradio_find_neighbours(fit, setting);
	if (!cmlradio_is_guarded(setting))
		return;

	nearer = fit->sides[1].neighbour - fit->tone < fit->tone - fit->sides[0].neighbour;
	cmlradio_add_guard(radio, fit, &fit->sides[nearer], room);
	cmlradio_add_guard(radio, fit, &fit->sides[!nearer], room);
	if (fit->guards || fit->missing)
		cmlradio_move_centre(radio, fit, &fit->sides[!nearer]);
}

static bool cmlradio_hides_a_tone(struct cmlradio *radio, const struct cmlradio_decoder *setting,
				  const struct cmlradio_ctcss_fit *fit)
{
	const struct cmlradio_ctcss_side *side;
	unsigned int i;

	for (side = fit->sides; side < fit->sides + ARRAY_SIZE(fit->sides); side++)
		for (i = 0; side->guard && i < setting->num_slots; i++)
			if (cmlradio_ctcss_may_match(radio, side->guard,
						     setting->slots[i].freq_millihz))
				return true;

	return false;
}

/* The slots that the list leaves free. The DCS turn-off tone takes one. */
static unsigned int cmlradio_spare_slots(struct cmlradio *radio,
					 const struct cmlradio_decoder *setting)
{
	int slots = cmlradio_ctcss_mode(radio)->num_slots;

	slots -= setting->num_slots + !!cmlradio_decoder(radio, CMLRADIO_DECODER_DCS);
	return max(slots, 0);
}

static void cmlradio_add_entry(struct cmlradio_ctcss_table *table, u32 millihz, int slot)
{
	if (!millihz)
		return;

	table->entries[table->count].millihz = millihz;
	table->entries[table->count++].slot = slot;
}

static void cmlradio_add_fit(struct cmlradio_ctcss_table *table,
			     const struct cmlradio_ctcss_fit *fit, int slot)
{
	cmlradio_add_entry(table, fit->sides[0].guard, CMLRADIO_SLOT_UNLISTED);
	cmlradio_add_entry(table, fit->sides[1].guard, CMLRADIO_SLOT_UNLISTED);
	cmlradio_add_entry(table, fit->own, slot);
}

/*
 * Every listed tone has a slot. The favoured one comes first, with its guards. Another
 * has its guards if they fit and hide no listed tone; if not, a match proves nothing.
 */
void cmlradio_ctcss_plan(struct cmlradio *radio, const struct cmlradio_decoder *setting,
			 u32 favoured_millihz, struct cmlradio_ctcss_table *table)
{
	unsigned int i, favoured, spare = cmlradio_spare_slots(radio, setting), room = spare;
	struct cmlradio_ctcss_fit fit;

	table->count = 0;
	for (favoured = 0; favoured < setting->num_slots; favoured++)
		if (cmlradio_is_guarded(setting) &&
		    setting->slots[favoured].freq_millihz == favoured_millihz)
			break;

	if (favoured < setting->num_slots) {
		cmlradio_fit_tone(radio, setting, favoured, room, &fit);
		cmlradio_add_fit(table, &fit, favoured);
		room -= fit.guards;
	}

	for (i = 0; i < setting->num_slots; i++) {
		if (i == favoured)
			continue;

		cmlradio_fit_tone(radio, setting, i, room, &fit);
		if (spare && (fit.missing || cmlradio_hides_a_tone(radio, setting, &fit))) {
			cmlradio_add_entry(table, fit.tone, CMLRADIO_SLOT_UNLISTED);
		} else {
			cmlradio_add_fit(table, &fit, i);
			room -= fit.guards;
		}
	}
}

static bool cmlradio_proves(const struct cmlradio_ctcss_table *table, int slot)
{
	unsigned int i;

	for (i = 0; i < table->count; i++)
		if (table->entries[i].slot == slot)
			return true;

	return false;
}

/* Flags each slot of @setting whose neighbours may pass for it. */
void cmlradio_ctcss_mark_overlaps(struct cmlradio *radio, struct cmlradio_decoder *setting,
				  bool may_reload)
{
	unsigned int i, spare = cmlradio_spare_slots(radio, setting);
	struct cmlradio_ctcss_table table;
	struct cmlradio_ctcss_fit fit;
	bool guarded;

	cmlradio_ctcss_plan(radio, setting, 0, &table);
	for (i = 0; i < setting->num_slots; i++) {
		guarded = may_reload || cmlradio_proves(&table, i);
		cmlradio_fit_tone(radio, setting, i, guarded ? spare : 0, &fit);
		if (!guarded)
			fit.own = fit.tone;

		if (cmlradio_overlaps(radio, &fit, &fit.sides[0]))
			setting->slots[i].flags |= CMLRADIO_SLOT_OVERLAPS_BELOW;
		if (cmlradio_overlaps(radio, &fit, &fit.sides[1]))
			setting->slots[i].flags |= CMLRADIO_SLOT_OVERLAPS_ABOVE;
	}
}
