// SPDX-License-Identifier: LGPL-2.1-or-later
/* Setting a decoder up for pages, and what it may then confuse. */
#include "paging.h"

/* Where paging tones lie. */
#define LOWEST_MILLIHZ	280000
#define HIGHEST_MILLIHZ	3000000
/* How far past the tolerance a band may reach: at 2 %, short of a neighbour 2.5 % away. */
#define OVERREACH_PPM	2500
/* A narrower band than this misses pages through the chip's own error. */
#define NARROWEST_PPM	7000

/* Walks the tones of a list: tone @n % 2 of pager @n / 2. Gives 0 for a missing one. */
static uint32_t nth_millihz(const struct cmlradio_pagers *pagers, size_t n)
{
	return pagers->entries[n / 2].tones_millihz[n % 2];
}

static bool is_new_tone(const struct cmlradio_pagers *pagers, size_t n)
{
	for (size_t i = 0; i < n; i++)
		if (nth_millihz(pagers, i) == nth_millihz(pagers, n))
			return false;
	return nth_millihz(pagers, n);
}

/* The first of a pager's tones that @mode cannot hear, or 0. */
static uint32_t unheard_millihz(const struct cml_pager *pager,
				const struct cmlradio_decoder_info *mode)
{
	for (size_t i = 0; i < cml_pager_num_tones(pager); i++)
		if (!cml_mode_hears(mode, pager->tones_millihz[i]))
			return pager->tones_millihz[i];
	return 0;
}

static size_t count_unheard(const struct cmlradio_pagers *pagers,
			    const struct cmlradio_decoder_info *mode)
{
	size_t count = 0;

	for (size_t i = 0; i < pagers->count; i++)
		count += !!unheard_millihz(&pagers->entries[i], mode);
	return count;
}

static int check_range(const struct cml_pager *pager, const struct cmlradio_decoder_info *mode)
{
	if (!unheard_millihz(pager, mode))
		return 0;

	return cml_fail(ERANGE, "%s%s'%s' has a tone of %s, outside %s to %s", pager->origin,
			*pager->origin ? ": " : "", pager->name,
			CML_FREQ(unheard_millihz(pager, mode)), CML_FREQ(mode->min_millihz),
			CML_FREQ(mode->max_millihz));
}

struct cmlradio_pagers *cml_pagers_for_mode(const struct cmlradio_pagers *pagers,
					    const struct cmlradio_decoder_info *mode)
{
	/* If it hears none of them, the chip is wrong and not the list. */
	bool skips = pagers->skips_bad && count_unheard(pagers, mode) < pagers->count;
	struct cmlradio_pagers *copy = cmlradio_pagers_new();

	for (size_t i = 0; copy && i < pagers->count; i++) {
		if (skips && check_range(&pagers->entries[i], mode)) {
			cml_lines_add(&copy->warnings, "%s; skipped", cmlradio_last_error());
		} else if (cml_pagers_append(copy, &pagers->entries[i])) {
			cmlradio_pagers_free(copy);
			return NULL;
		}
	}
	return copy;
}

static int fill_slots(const struct cmlradio_pagers *pagers,
		      const struct cmlradio_decoder_info *mode, struct cmlradio_decoder *decoder)
{
	size_t room = cml_min(mode->num_slots, CMLRADIO_MAX_SLOTS), count = 0;

	if (!pagers->count)
		return cml_fail(EOPNOTSUPP,
				"it cannot measure unknown tones, so it needs a list of pagers");

	for (size_t n = 0; n < 2 * pagers->count; n++)
		if (is_new_tone(pagers, n) && count++ < room)
			decoder->slots[decoder->num_slots++].freq_millihz = nth_millihz(pagers, n);
	if (count > room)
		return cml_fail(E2BIG, "the %zu pagers have %zu different tones, but only %zu fit",
				pagers->count, count, room);
	return 0;
}

/* The decoder can switch from first tones to second ones only if no tone is both. */
static void assign_groups(const struct cmlradio_pagers *pagers,
			  const struct cmlradio_decoder_info *mode,
			  struct cmlradio_decoder *decoder)
{
	const uint32_t both = CMLRADIO_SLOT_FIRST | CMLRADIO_SLOT_SECOND;
	uint32_t groups[CMLRADIO_MAX_SLOTS] = { 0 };

	if ((mode->slot_flags & both) != both)
		return;

	for (size_t n = 0; n < 2 * pagers->count; n++) {
		const struct cml_pager *pager = &pagers->entries[n / 2];
		int slot = cml_find_slot(decoder, nth_millihz(pagers, n));

		if (slot < 0 || pager->gap_ns)
			return;
		groups[slot] |= n % 2 ? CMLRADIO_SLOT_SECOND : CMLRADIO_SLOT_FIRST;
		if (groups[slot] == both)
			return;
	}

	for (uint32_t i = 0; i < decoder->num_slots; i++)
		decoder->slots[i].flags = groups[i];
}

static uint32_t least_tolerance_ppm(const struct cmlradio_pagers *pagers)
{
	uint32_t ppm = UINT32_MAX;

	for (size_t i = 0; i < pagers->count; i++)
		ppm = cml_min(ppm, pagers->entries[i].tolerance_ppm);
	return ppm;
}

static struct cmlradio_bandwidth pick_bandwidth(const struct cmlradio_pagers *pagers,
						const struct cmlradio_decoder_info *mode)
{
	uint64_t limit_ppm = (uint64_t)least_tolerance_ppm(pagers) + OVERREACH_PPM;
	struct cmlradio_bandwidth width = { 0 };

	for (uint32_t i = 0; i < mode->num_bandwidths; i++)
		if (width.accept_ppm < NARROWEST_PPM || mode->bandwidths[i].reject_ppm <= limit_ppm)
			width = mode->bandwidths[i];
	return width;
}

static bool measures(const struct cmlradio_decoder_info *mode)
{
	return mode->flags & CMLRADIO_DECODER_MEASURE;
}

static uint64_t coverage_ppm(const struct cmlradio_decoder_info *mode)
{
	return cml_min(mode->max_millihz, HIGHEST_MILLIHZ) * PPM /
	       cml_max(mode->min_millihz, LOWEST_MILLIHZ);
}

/* Pages are long, so between two equal modes prefer the slower, more reliable one. */
static bool is_better(const struct cmlradio_pagers *pagers, const struct cmlradio_decoder_info *a,
		      const struct cmlradio_decoder_info *b)
{
	if (count_unheard(pagers, a) != count_unheard(pagers, b))
		return count_unheard(pagers, a) < count_unheard(pagers, b);
	if (measures(a) != measures(b))
		return measures(a);
	if (coverage_ppm(a) != coverage_ppm(b))
		return coverage_ppm(a) > coverage_ppm(b);
	return a->response_ns > b->response_ns;
}

const struct cmlradio_decoder_info *cml_pagers_mode(const struct cmlradio_pagers *pagers,
						    const struct cmlradio_decoder_info *modes,
						    size_t num_modes)
{
	const struct cmlradio_decoder_info *mode = modes;

	for (size_t i = 1; i < num_modes; i++)
		if (is_better(pagers, &modes[i], mode))
			mode = &modes[i];
	return mode;
}

int cmlradio_pagers_plan(const struct cmlradio_pagers *pagers,
			 const struct cmlradio_decoder_info *modes, size_t num_modes,
			 struct cmlradio_decoder *decoder)
{
	struct cmlradio_decoder plan = { .type = CMLRADIO_DECODER_TONE };
	const struct cmlradio_decoder_info *mode = cml_pagers_mode(pagers, modes, num_modes);

	if (!num_modes)
		return cml_fail(EOPNOTSUPP, "there is no tone decoder");

	for (size_t i = 0; i < pagers->count; i++)
		if (check_range(&pagers->entries[i], mode))
			return -1;

	plan.mode = mode->mode;
	if (measures(mode)) {
		plan.flags = CMLRADIO_DECODER_ENABLE | CMLRADIO_DECODER_MEASURE;
	} else {
		if (fill_slots(pagers, mode, &plan))
			return -1;
		assign_groups(pagers, mode, &plan);
		plan.flags = CMLRADIO_DECODER_ENABLE | (mode->flags & CMLRADIO_DECODER_UNLISTED);
		plan.bandwidth_ppm = pick_bandwidth(pagers, mode).accept_ppm;
	}

	*decoder = plan;
	return 0;
}

static void warn_if_close(const struct cmlradio_pagers *pagers, size_t m, size_t n,
			  uint32_t band_ppm, struct cml_warnings *warnings)
{
	const struct cml_pager *one = &pagers->entries[m / 2], *other = &pagers->entries[n / 2];
	uint32_t a_millihz = nth_millihz(pagers, m), b_millihz = nth_millihz(pagers, n);
	uint64_t apart_ppm;

	if (!a_millihz || a_millihz == b_millihz)
		return;

	band_ppm = band_ppm ?: cml_max(one->tolerance_ppm, other->tolerance_ppm) + OVERREACH_PPM;
	apart_ppm = cml_offset_ppm(cml_min(a_millihz, b_millihz), cml_max(a_millihz, b_millihz));
	if (apart_ppm >= band_ppm || !is_new_tone(pagers, m) ||
	    warnings->count++ >= CML_MAX_WARNINGS)
		return;

	snprintf(warnings->lines[warnings->count - 1], CML_MESSAGE_SIZE,
		 "%s of '%s' and %s of '%s' are only %s apart, too close for a bandwidth of %s; one may be taken for the other",
		 CML_FREQ(a_millihz), one->name, CML_FREQ(b_millihz), other->name,
		 CML_PERCENT((apart_ppm + 500) / 1000 * 1000), CML_PERCENT(band_ppm));
}

void cml_page_warn(const struct cmlradio_pagers *pagers, const struct cmlradio_decoder_info *mode,
		   const struct cmlradio_decoder *decoder, struct cml_warnings *warnings)
{
	uint32_t band_ppm = decoder->num_slots ? pick_bandwidth(pagers, mode).reject_ppm : 0;

	for (size_t i = 0; band_ppm && !warnings->count && i < pagers->count; i++)
		if (pagers->entries[i].tolerance_ppm > least_tolerance_ppm(pagers))
			snprintf(warnings->lines[warnings->count++], CML_MESSAGE_SIZE,
				 "the chip has one bandwidth, so the least tolerance in the list, %s, applies to '%s' too",
				 CML_PERCENT(least_tolerance_ppm(pagers)), pagers->entries[i].name);

	for (size_t i = 0; i < pagers->count; i++) {
		if (pagers->entries[i].name_is_doubtful) {
			snprintf(warnings->lines[warnings->count++], CML_MESSAGE_SIZE,
				 "the list is not UTF-8, so names like '%s' were read as Windows-1252; if that is wrong, save it as UTF-8",
				 pagers->entries[i].name);
			break;
		}
	}

	for (size_t n = 0; n < 2 * pagers->count; n++)
		for (size_t m = is_new_tone(pagers, n) ? 0 : n; m < n; m++)
			warn_if_close(pagers, m, n, band_ppm, warnings);

	if (warnings->count > CML_MAX_WARNINGS) {
		snprintf(warnings->lines[CML_MAX_WARNINGS - 1], CML_MESSAGE_SIZE,
			 "%zu more pairs of tones are too close",
			 warnings->count - CML_MAX_WARNINGS + 1);
		warnings->count = CML_MAX_WARNINGS;
	}
}

struct cmlradio_page_rx *cmlradio_device_listen_pages(struct cmlradio_device *dev,
						      const struct cmlradio_pagers *pagers,
						      uint32_t flags)
{
	struct cmlradio_decoder decoder;
	struct cmlradio_page_rx *rx;
	struct cml_modes modes;

	if (cml_read_tone_modes(dev, &modes))
		return NULL;
	if (cmlradio_pagers_plan(pagers, modes.info, modes.count, &decoder)) {
		cml_set_error(errno, "the %s cannot receive these pages: %s", dev->info.chip,
			      cmlradio_last_error());
		return NULL;
	}

	rx = cmlradio_page_rx_new(pagers, &modes.info[decoder.mode], &decoder);
	decoder.flags |= flags;
	if (rx && cmlradio_device_set_decoder(dev, &decoder)) {
		cmlradio_page_rx_free(rx);
		return NULL;
	}
	return rx;
}
