// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The page receiver: turns events into steady tones, and looks for pages in them
 * once enough of what follows is known. Times are those on air.
 */
#include "paging.h"

#define GLITCH_NS	(80 * NS_PER_MS)
/* A tone that comes back within this time has only faded. */
#define FADE_NS		(200 * NS_PER_MS)
/* A shorter fade is a stray reading, not a break in the signal. */
#define BREAK_NS	(30 * NS_PER_MS)
#define MAX_SLACK_NS	(150 * NS_PER_MS)
/* How often to look whether a tone that goes on has called a pager. */
#define ANNOUNCE_NS	(50 * NS_PER_MS)

struct cmlradio_page_rx {
	struct cml_page_rules rules;
	struct cml_warnings warnings;
	uint64_t response_ns;
	uint64_t deresponse_ns;
	uint64_t max_gap_ns;
	uint64_t max_hold_ns;		/* 0 if pages are not announced */
	uint64_t announce_ns;		/* when next to do so, while a tone sounds */

	/* The tone that sounds now, if its frequency is not 0. */
	struct cml_page_tone current;
	/* Those that have ended. The last may only have faded, so it is not matched yet. */
	struct cml_page_tone tones[CML_PAGE_LOOKAHEAD + 1];
	size_t count;

	struct cmlradio_page *pages;
};

static void match_oldest(struct cmlradio_page_rx *rx, size_t count)
{
	cml_page_match(&rx->rules, rx->tones, count, &rx->pages);
	memmove(rx->tones, rx->tones + 1, --rx->count * sizeof(rx->tones[0]));
}

static void match_all(struct cmlradio_page_rx *rx)
{
	while (rx->count)
		match_oldest(rx, rx->count);
}

static bool resumes(const struct cmlradio_page_rx *rx, const struct cml_page_tone *tone)
{
	const struct cml_page_tone *last;

	if (!rx->count)
		return false;

	last = &rx->tones[rx->count - 1];
	return tone->start_ns <= last->end_ns + FADE_NS &&
	       cml_offset_ppm(tone->millihz, last->millihz) <= CML_SAME_TONE_PPM;
}

/* The frequency becomes the mean of the two, by their lengths. */
static void extend(struct cml_page_tone *tone, const struct cml_page_tone *more)
{
	uint64_t old_ms = cml_page_tone_ns(tone) / NS_PER_MS + 1;
	uint64_t new_ms = cml_page_tone_ns(more) / NS_PER_MS;

	tone->millihz = (tone->millihz * old_ms + more->millihz * new_ms) / (old_ms + new_ms);
	tone->breaks += more->start_ns > tone->end_ns + BREAK_NS;
	tone->end_ns = cml_max(tone->end_ns, more->end_ns);
}

/* Adds the current tone to a list that is, or is a copy of, the receiver's. Returns its count. */
static size_t add_current(const struct cmlradio_page_rx *rx, struct cml_page_tone *tones,
			  uint64_t end_ns)
{
	struct cml_page_tone tone = rx->current;
	size_t count = rx->count;

	tone.end_ns = end_ns;
	if (resumes(rx, &tone))
		extend(&tones[count - 1], &tone);
	else if (cml_page_tone_ns(&tone) >= GLITCH_NS)
		tones[count++] = tone;
	return count;
}

/* Announces the pagers that would be called if the current tone ended at @end_ns. */
static void announce(struct cmlradio_page_rx *rx, uint64_t end_ns)
{
	struct cml_page_tone tones[ARRAY_SIZE(rx->tones)];
	size_t count;

	memcpy(tones, rx->tones, sizeof(tones));
	count = add_current(rx, tones, end_ns);

	rx->rules.announces = true;
	for (size_t i = 0; i < count; i++)
		cml_page_match(&rx->rules, tones + i, count - i, &rx->pages);
	rx->rules.announces = false;
}

static void end_tone(struct cmlradio_page_rx *rx, uint64_t end_ns)
{
	if (!rx->current.millihz)
		return;

	if (rx->max_hold_ns)
		announce(rx, end_ns);
	rx->count = add_current(rx, rx->tones, end_ns);
	rx->current.millihz = 0;
	if (rx->count == ARRAY_SIZE(rx->tones))
		match_oldest(rx, CML_PAGE_LOOKAHEAD);
}

/* A tone that starts after this cannot be part of a page with the earlier ones. */
static uint64_t next_start_limit_ns(const struct cmlradio_page_rx *rx)
{
	return rx->tones[rx->count - 1].end_ns + rx->max_gap_ns;
}

static void take_tone_event(struct cmlradio_page_rx *rx, const struct cmlradio_event *event)
{
	uint64_t start_ns = cml_excess(event->timestamp_ns, rx->response_ns);
	uint32_t millihz = event->flags & CMLRADIO_EVENT_UNLISTED ? 0 : event->tone.freq_millihz;

	if (!(event->flags & CMLRADIO_EVENT_PRESENT)) {
		/* By its end, a tone has been measured many times. */
		if (rx->current.millihz &&
		    cml_offset_ppm(millihz, rx->current.millihz) <= CML_SAME_TONE_PPM)
			rx->current.millihz = millihz;
		end_tone(rx, cml_excess(event->timestamp_ns, rx->deresponse_ns));
		return;
	}

	end_tone(rx, start_ns);
	if (rx->count) {
		struct cml_page_tone *last = &rx->tones[rx->count - 1];

		/* This tone displaced the last, so the last ended exactly when this began. */
		if (event->timestamp_ns == last->end_ns + rx->deresponse_ns)
			last->end_ns = start_ns;
		if (start_ns > next_start_limit_ns(rx))
			match_all(rx);
	}
	rx->current = (struct cml_page_tone){ .millihz = millihz, .start_ns = start_ns };
	rx->announce_ns = rx->max_hold_ns ? event->timestamp_ns + ANNOUNCE_NS : CMLRADIO_NEVER;
}

void cmlradio_page_rx_feed(struct cmlradio_page_rx *rx, const struct cmlradio_event *event)
{
	if (event->flags & CMLRADIO_EVENT_SNAPSHOT)
		return;

	if (event->type == CMLRADIO_EVENT_TONE) {
		take_tone_event(rx, event);
	} else if (event->type == CMLRADIO_EVENT_OVERFLOW) {
		/* The current tone's end may have been lost, so its length is unknown. */
		rx->current.millihz = 0;
		match_all(rx);
	} else if (cml_event_interrupts_tones(event)) {
		cmlradio_page_rx_flush(rx, event->timestamp_ns);
	}
}

uint64_t cmlradio_page_rx_deadline_ns(const struct cmlradio_page_rx *rx)
{
	if (rx->current.millihz)
		return rx->announce_ns;
	if (!rx->count)
		return CMLRADIO_NEVER;
	return next_start_limit_ns(rx) + rx->response_ns + CML_EVENT_LATENCY_NS;
}

void cmlradio_page_rx_advance(struct cmlradio_page_rx *rx, uint64_t now_ns)
{
	/* Had the current tone ended by then, that would be known. */
	uint64_t held_ns = cml_excess(now_ns, cml_max(rx->response_ns, rx->deresponse_ns));

	if (now_ns < cmlradio_page_rx_deadline_ns(rx))
		return;

	if (!rx->current.millihz) {
		match_all(rx);
		return;
	}

	announce(rx, held_ns);
	rx->announce_ns = held_ns < rx->current.start_ns + rx->max_hold_ns ? now_ns + ANNOUNCE_NS :
									      CMLRADIO_NEVER;
}

void cmlradio_page_rx_flush(struct cmlradio_page_rx *rx, uint64_t now_ns)
{
	end_tone(rx, now_ns);
	match_all(rx);
}

struct cmlradio_page *cmlradio_page_rx_next(struct cmlradio_page_rx *rx)
{
	struct cmlradio_page *page = rx->pages;

	if (page)
		rx->pages = page->next;
	return page;
}

const char *cmlradio_page_rx_warning(const struct cmlradio_page_rx *rx, size_t index)
{
	return index < rx->warnings.count ? rx->warnings.lines[index] : NULL;
}

struct cmlradio_page_rx *cmlradio_page_rx_new(const struct cmlradio_pagers *pagers,
					      const struct cmlradio_decoder_info *mode,
					      const struct cmlradio_decoder *decoder)
{
	struct cmlradio_page_rx *rx = cml_alloc(1, sizeof(*rx));

	if (!rx)
		return NULL;

	for (size_t i = 0; i < pagers->count; i++) {
		if (cml_pagers_append(&rx->rules.pagers, &pagers->entries[i])) {
			cmlradio_page_rx_free(rx);
			return NULL;
		}
	}

	rx->response_ns = mode->response_ns;
	rx->deresponse_ns = mode->deresponse_ns;
	rx->rules.finds_any = !decoder->num_slots;
	rx->rules.slack_ns = cml_min(BREAK_NS + (mode->response_ns + mode->deresponse_ns) / 2,
				     MAX_SLACK_NS);
	rx->max_gap_ns = cml_page_max_gap_ns(&rx->rules);
	cml_page_warn(pagers, mode, decoder, &rx->warnings);
	return rx;
}

void cml_page_rx_announce(struct cmlradio_page_rx *rx)
{
	rx->max_hold_ns = rx->rules.pagers.count ? cml_page_max_hold_ns(&rx->rules) : 0;
}

void cmlradio_page_rx_free(struct cmlradio_page_rx *rx)
{
	if (!rx)
		return;

	while (rx->pages)
		cmlradio_page_free(cmlradio_page_rx_next(rx));
	free(rx->rules.pagers.entries);
	free(rx);
}
