// SPDX-License-Identifier: LGPL-2.1-or-later
/* Which steady tones are a page: for a listed pager, or by their shape alone. */
#include "paging.h"

/* The silence that any page may have between its tones. */
#define GAP_NS		(350 * NS_PER_MS)

/*
 * Formats run from 0.75 s + 0.25 s to 1 s + 3 s and 3 s + 0.75 s. The quickest
 * look just like beeps, so only a list finds those.
 */
#define MIN_TONE_NS	(650 * NS_PER_MS)
#define MIN_PAIR_NS	(1900 * NS_PER_MS)
#define MAX_FIRST_NS	(3500 * NS_PER_MS)
#define MIN_LONG_NS	(2000 * NS_PER_MS)

/* How closely the lengths of two pages in no list must agree, to show that they share a tone. */
#define SHARED_ERROR_NS	(400 * NS_PER_MS)

/* A tone with more than one break in this time is taken for a series of beeps. */
#define FOUND_BREAK_NS	(4 * NS_PER_S)
#define LISTED_BREAK_NS	NS_PER_S

static uint64_t allowed_gap_ns(const struct cml_pager *pager)
{
	return GAP_NS + 2 * pager->gap_ns;
}

uint64_t cml_page_max_gap_ns(const struct cml_page_rules *rules)
{
	uint64_t gap_ns = GAP_NS;

	for (size_t i = 0; i < rules->pagers.count; i++)
		gap_ns = cml_max(gap_ns, allowed_gap_ns(&rules->pagers.entries[i]));
	return gap_ns;
}

uint64_t cml_page_max_hold_ns(const struct cml_page_rules *rules)
{
	/* After a tone that two pages share, it must outlast a first tone. */
	uint64_t hold_ns = 2 * MAX_FIRST_NS;

	for (size_t i = 0; i < rules->pagers.count; i++) {
		const struct cml_pager *pager = &rules->pagers.entries[i];

		hold_ns = cml_max(hold_ns, pager->min_ns[cml_pager_num_tones(pager) - 1]);
	}
	return hold_ns;
}

static bool lasts(const struct cml_page_rules *rules, const struct cml_page_tone *tone,
		  uint64_t min_ns, uint64_t break_ns)
{
	uint64_t length_ns = cml_page_tone_ns(tone);

	return length_ns + cml_min(rules->slack_ns, min_ns / 3) >= min_ns &&
	       tone->breaks <= 1 + length_ns / break_ns;
}

static bool follows(const struct cml_page_tone *tones, size_t at, size_t count, uint64_t gap_ns)
{
	return at < count && tones[at].start_ns <= tones[at - 1].end_ns + gap_ns;
}

/*
 * Whether a page's second tone is also the first of the next. It must be long enough for
 * both, and the tone after it must look like a second tone, not like another page's first.
 */
static bool is_shared(const struct cml_page_rules *rules, const struct cml_page_tone *tones,
		      uint64_t min_ns)
{
	uint64_t second_ns = cml_excess(cml_page_tone_ns(tones), tones->first_ns);

	return lasts(rules, tones, tones->taken_ns + cml_max(tones->first_ns, min_ns),
		     LISTED_BREAK_NS) &&
	       cml_page_tone_ns(&tones[1]) >= cml_min(second_ns * 3 / 4, tones->first_ns * 3 / 2);
}

static bool calls(const struct cml_page_rules *rules, const struct cml_pager *pager,
		  const struct cml_page_tone *tones, size_t count)
{
	for (size_t i = 0; i < cml_pager_num_tones(pager); i++)
		if ((i && !follows(tones, i, count, allowed_gap_ns(pager))) ||
		    cml_offset_ppm(tones[i].millihz, pager->tones_millihz[i]) >
			    pager->tolerance_ppm ||
		    !lasts(rules, &tones[i], pager->min_ns[i], LISTED_BREAK_NS))
			return false;

	return !tones->taken_ns ||
	       (cml_pager_num_tones(pager) == 2 && is_shared(rules, tones, pager->min_ns[0]));
}

static void add_page(const struct cml_page_rules *rules, struct cmlradio_page **queue,
		     const struct cml_page_tone *tones, size_t num_tones,
		     const struct cml_pager *pager)
{
	struct cmlradio_page *page;

	if (rules->announces && !pager)
		return;

	page = cml_alloc(1, sizeof(*page));
	if (!page)
		return;

	if (pager)
		memcpy(page->name, pager->name, sizeof(page->name));
	if (num_tones == 2 || cml_page_tone_ns(tones) >= CML_MIN_GROUP_NS)
		cml_quick_call_code(tones[0].millihz, tones[num_tones - 1].millihz, page->code);
	page->is_start = rules->announces;
	page->num_tones = num_tones;
	memcpy(page->tones, tones, num_tones * sizeof(*tones));

	/* Nothing shows where in a shared tone this page began, so go by the page before. */
	if (tones->taken_ns)
		page->tones[0].start_ns = cml_max(tones->start_ns,
						  cml_excess(tones->end_ns, tones->first_ns));

	while (*queue)
		queue = &(*queue)->next;
	*queue = page;
}

static bool calls_any(const struct cml_page_rules *rules, const struct cml_page_tone *tones,
		      size_t count)
{
	for (size_t i = 0; i < rules->pagers.count; i++)
		if (calls(rules, &rules->pagers.entries[i], tones, count))
			return true;
	return false;
}

/*
 * Gives each pager with so many tones its page, if it is called. Returns the most that
 * one of them needs of its last tone, or 0 if none is called.
 */
static uint64_t call_pagers(struct cml_page_rules *rules, size_t num_tones,
			    const struct cml_page_tone *tones, size_t count,
			    struct cmlradio_page **queue)
{
	uint64_t needed_ns = 0;

	for (size_t i = 0; i < rules->pagers.count; i++) {
		struct cml_pager *pager = &rules->pagers.entries[i];

		if (cml_pager_num_tones(pager) != num_tones || !calls(rules, pager, tones, count))
			continue;

		needed_ns = cml_max(needed_ns, pager->min_ns[num_tones - 1]);
		if (rules->announces) {
			if (pager->announced_ns > tones[num_tones - 1].start_ns)
				continue;
			pager->announced_ns = tones[num_tones - 1].end_ns;
		}
		add_page(rules, queue, tones, num_tones, pager);
	}
	return needed_ns;
}

static bool is_same_tone(const struct cml_page_tone *a, const struct cml_page_tone *b)
{
	return cml_offset_ppm(a->millihz, b->millihz) <= CML_SAME_TONE_PPM;
}

static bool is_much_longer(const struct cml_page_tone *a, const struct cml_page_tone *b)
{
	return 3 * cml_page_tone_ns(a) > 4 * cml_page_tone_ns(b);
}

/* Two tones of one length, and then the first again. */
static bool starts_warble(const struct cml_page_tone *tones, size_t count)
{
	return follows(tones, 1, count, GAP_NS) && follows(tones, 2, count, GAP_NS) &&
	       is_same_tone(&tones[0], &tones[2]) && !is_much_longer(&tones[0], &tones[1]) &&
	       !is_much_longer(&tones[1], &tones[0]);
}

static uint64_t first_tone_ns(const struct cml_page_tone *tone)
{
	return tone->taken_ns ? tone->first_ns : cml_page_tone_ns(tone);
}

static bool is_dual_tone(const struct cml_page_tone *tones)
{
	return (cml_may_be_siren(&tones[0]) && cml_may_be_siren(&tones[1])) ||
	       (cml_may_be_two_plus_two(&tones[0]) && cml_may_be_two_plus_two(&tones[1]));
}

static bool starts_pair(const struct cml_page_rules *rules, const struct cml_page_tone *tones,
			size_t count)
{
	return follows(tones, 1, count, GAP_NS) && !is_same_tone(&tones[0], &tones[1]) &&
	       lasts(rules, &tones[0], MIN_TONE_NS, FOUND_BREAK_NS) &&
	       lasts(rules, &tones[1], MIN_TONE_NS, FOUND_BREAK_NS) &&
	       first_tone_ns(tones) <= MAX_FIRST_NS &&
	       first_tone_ns(tones) + cml_page_tone_ns(&tones[1]) >= MIN_PAIR_NS;
}

/* Whether a tone is as long as a first tone of @first_ns and the tone after it together. */
static bool spans_two_pages(const struct cml_page_tone *tones, size_t count, uint64_t first_ns)
{
	return follows(tones, 1, count, GAP_NS) &&
	       cml_distance(cml_page_tone_ns(&tones[0]), first_ns + cml_page_tone_ns(&tones[1])) <=
		       SHARED_ERROR_NS &&
	       (!follows(tones, 2, count, GAP_NS) || !is_much_longer(&tones[2], &tones[1]) ||
		cml_page_tone_ns(&tones[1]) > first_ns * 3 / 2);
}

/* Whether the second tone is more likely the start of another page. */
static bool second_is_taken(const struct cml_page_rules *rules, const struct cml_page_tone *tones,
			    size_t count)
{
	if (spans_two_pages(tones + 1, count - 1, first_tone_ns(tones)))
		return false;
	if (calls_any(rules, tones + 1, count - 1))
		return true;

	/* Long, short, long and no more: a long tone, and then a page of the usual shape. */
	return starts_pair(rules, tones + 1, count - 1) &&
	       !starts_pair(rules, tones + 2, count - 2) &&
	       is_much_longer(&tones[2], &tones[1]) && !is_much_longer(&tones[1], &tones[0]);
}

/* Looks for a page that is in no list. Returns what a two-tone page needs of its second tone. */
static uint64_t find_page(const struct cml_page_rules *rules, struct cml_page_tone *tones,
			  size_t count, struct cmlradio_page **queue)
{
	/* Mark a warble's tones now: alone, its last two would look like a page. */
	if (!tones->taken_ns && starts_warble(tones, count))
		for (size_t i = 0; i < 3; i++)
			tones[i].warbles |= i < 2 || !is_much_longer(&tones[2], &tones[0]);

	if (tones->warbles || (tones->taken_ns && !spans_two_pages(tones, count, tones->first_ns)))
		return 0;

	if (starts_pair(rules, tones, count) && !second_is_taken(rules, tones, count)) {
		if (!is_dual_tone(tones))
			add_page(rules, queue, tones, 2, NULL);
		return MIN_TONE_NS;
	}

	if (!tones->taken_ns && lasts(rules, tones, MIN_LONG_NS, FOUND_BREAK_NS) &&
	    !cml_may_be_siren(tones))
		add_page(rules, queue, tones, 1, NULL);
	return 0;
}

void cml_page_match(struct cml_page_rules *rules, struct cml_page_tone *tones, size_t count,
		    struct cmlradio_page **queue)
{
	bool is_long_tone = call_pagers(rules, 1, tones, count, queue);
	uint64_t taken_ns = call_pagers(rules, 2, tones, count, queue);

	if (!taken_ns && !is_long_tone && rules->finds_any)
		taken_ns = find_page(rules, tones, count, queue);
	if (!taken_ns)
		return;

	/* A pager and its group may share the second tone, and so may the next page. */
	call_pagers(rules, 1, tones + 1, count - 1, queue);
	tones[1].first_ns = cml_min(first_tone_ns(tones), MAX_FIRST_NS);
	tones[1].taken_ns = taken_ns;
}

void cmlradio_page_free(struct cmlradio_page *page)
{
	free(page);
}

size_t cmlradio_page_num_tones(const struct cmlradio_page *page)
{
	return page->num_tones;
}

uint32_t cmlradio_page_tone_millihz(const struct cmlradio_page *page, size_t index)
{
	return index < page->num_tones ? page->tones[index].millihz : 0;
}

uint64_t cmlradio_page_tone_ns(const struct cmlradio_page *page, size_t index)
{
	return index < page->num_tones ? cml_page_tone_ns(&page->tones[index]) : 0;
}

const char *cmlradio_page_name(const struct cmlradio_page *page)
{
	return *page->name ? page->name : NULL;
}

const char *cmlradio_page_code(const struct cmlradio_page *page)
{
	return *page->code ? page->code : NULL;
}

uint64_t cmlradio_page_time_ns(const struct cmlradio_page *page)
{
	return page->tones[0].start_ns;
}
