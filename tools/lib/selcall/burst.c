// SPDX-License-Identifier: LGPL-2.1-or-later
/* Gathers the tones that a decoder reported into a burst: drops glitches, and bridges fades. */
#include "receiver.h"

#define UNLISTED_GLITCH_PERCENT	60
/* The first guess at a burst's tone length is made from this many. */
#define SAMPLE_TONES		5

static int compare_lengths(const void *a, const void *b)
{
	const uint64_t *one = a, *other = b;

	return (*one > *other) - (*one < *other);
}

/* Of the first @most tones that are listed and last @least_ns; 0 if there is none. */
static uint64_t median_ns(const struct cml_tone *tones, size_t count, size_t most,
			  uint64_t least_ns)
{
	uint64_t lengths[CML_MAX_BURST];
	size_t used = 0;

	for (size_t i = 0; i < count && used < most; i++)
		if (tones[i].name != CML_UNLISTED && cml_tone_ns(&tones[i]) >= least_ns)
			lengths[used++] = cml_tone_ns(&tones[i]);

	qsort(lengths, used, sizeof(*lengths), compare_lengths);
	return used ? lengths[used / 2] : 0;
}

/* @beside_gap: silence comes before or after it, so it may be all that a fade left of a tone. */
static bool is_glitch(const struct cml_burst *burst, const struct cml_tone *tone, bool beside_gap)
{
	uint64_t response_ns = burst->channel->response_ns;
	uint64_t least_ns = cml_share_ns(burst, CML_GLITCH_PERCENT);
	/* A fade also takes the part on its other side, if that is too short to report. */
	uint64_t left_ns = cml_excess(burst->tone_ns, CML_FADE_NS + response_ns * 4 / 3);

	if (tone->name == CML_UNLISTED)
		least_ns = cml_share_ns(burst, UNLISTED_GLITCH_PERCENT);
	else if (beside_gap)
		least_ns = cml_min(least_ns, cml_max(left_ns, response_ns / 2));

	return cml_tone_ns(tone) < least_ns;
}

/*
 * A counter's measurement that straddles two tones may fit a third. If a fade follows, only
 * its time shows that: it comes sooner than the counter can respond to a new tone.
 */
static bool straddles(const struct cml_burst *burst, const struct cml_tone *tone)
{
	return cml_is_measured_once(burst, tone) &&
	       tone->start_ns + burst->channel->response_ns / 3 <
		       tone[-1].start_ns + burst->tone_ns;
}

/* Drops the burst's last tone if it is a glitch. The next one starts at @next_ns. */
static void drop_glitch(struct cml_burst *burst, uint64_t next_ns)
{
	struct cml_tone *last = &burst->tones[burst->count - 1];
	bool after_gap = burst->count == 1 || last[-1].end_ns < last->start_ns;

	if (!is_glitch(burst, last, after_gap || last->end_ns < next_ns) &&
	    (after_gap || !straddles(burst, last)))
		return;

	/* A measurement that straddles two tones is as much the first one's as a clean one. */
	if (!after_gap && last->heard_ns <= burst->channel->response_ns / 2)
		last[-1].heard_ns += last->heard_ns;
	burst->ends_in_glitch = !after_gap && last->name == CML_UNLISTED;
	burst->count--;
}

static bool fit_in_one_tone(const struct cml_burst *burst, const struct cml_tone *first,
			    const struct cml_tone *last)
{
	return last->end_ns <= first->start_ns + cml_share_ns(burst, 100 + CML_TONE_ERROR_PERCENT) +
				       burst->channel->response_ns / 3;
}

/* Adds @tone to the burst's last one, if that has only faded. */
static bool resume(struct cml_burst *burst, const struct cml_tone *tone)
{
	struct cml_tone *last = &burst->tones[burst->count - 1];

	/* The noise in a fade may be measured as another tone. */
	if (burst->count > 1 && last[-1].name == tone->name &&
	    last->heard_ns <= burst->channel->stray_ns && fit_in_one_tone(burst, last - 1, tone) &&
	    burst->channel->stray_ns < burst->tone_ns) {
		burst->count--;
		last--;
	}

	if (last->name != tone->name ||
	    (tone->start_ns > last->end_ns + cml_share_ns(burst, CML_GAP_PERCENT) &&
	     !fit_in_one_tone(burst, last, tone)))
		return false;

	last->missing_ns += cml_excess(tone->start_ns, last->end_ns);
	last->heard_ns += tone->heard_ns;
	last->end_ns = tone->end_ns;
	burst->ends_in_glitch = false;
	return true;
}

/* An end is measured poorly and a fade may hide it, so take each tone to be whole. */
static uint64_t whole_end_ns(const struct cml_burst *burst)
{
	const struct cml_tone *last = &burst->tones[burst->count - 1];
	uint64_t start_ns = last->start_ns;

	if (burst->count > 1)
		start_ns = cml_min(start_ns,
				   cml_max(last[-1].end_ns, last[-1].start_ns + burst->tone_ns));

	return cml_max(last->end_ns, start_ns + burst->tone_ns);
}

/* A tone that starts late still belongs to the burst if it ends on time. */
static bool follows(const struct cml_burst *burst, const struct cml_tone *tone)
{
	uint64_t due_ns = whole_end_ns(burst);

	return tone->start_ns <= due_ns + cml_share_ns(burst, CML_GAP_PERCENT) ||
	       (tone->name != CML_UNLISTED &&
		tone->end_ns <= due_ns + cml_share_ns(burst, 100 + CML_TONE_ERROR_PERCENT) +
					burst->channel->response_ns / 3);
}

static bool add_tone(struct cml_burst *burst, const struct cml_tone *tone)
{
	if (resume(burst, tone))
		return true;

	drop_glitch(burst, tone->start_ns);
	if (!burst->count)
		return false;
	if (resume(burst, tone))
		return true;
	if (!follows(burst, tone))
		return false;

	/* No call is this long, so the last tone only has to keep the burst going. */
	if (burst->count == CML_MAX_BURST)
		burst->count--;
	burst->tones[burst->count] = *tone;
	burst->tones[burst->count].missing_ns =
		cml_excess(tone->start_ns, burst->tones[burst->count - 1].end_ns);
	burst->count++;
	burst->ends_in_glitch = false;
	return true;
}

/* How much too short a tone is; negative if it is too long. */
static int64_t shortfall_ns(const struct cml_burst *burst, const struct cml_tone *tone)
{
	const struct cmlradio_selcall *selcall = &burst->channel->selcall;
	uint64_t units = 1;

	if (!selcall->repeat || tone->name == selcall->repeat)
		units = (cml_tone_ns(tone) + burst->tone_ns / 2) / burst->tone_ns;

	return (int64_t)(cml_max(units, 1) * burst->tone_ns - cml_tone_ns(tone));
}

/* What lay between two tones, a glitch or a fade, goes to the one that lacks it. */
static void close_gaps(struct cml_burst *burst)
{
	for (struct cml_tone *tone = burst->tones + 1; tone < burst->tones + burst->count; tone++) {
		int64_t gap_ns = (int64_t)cml_excess(tone->start_ns, tone[-1].end_ns);
		int64_t share_ns =
			(gap_ns + shortfall_ns(burst, tone - 1) - shortfall_ns(burst, tone)) / 2;

		if (share_ns > 0)
			tone[-1].end_ns += cml_min(share_ns, gap_ns);
		tone->start_ns = tone[-1].end_ns;
	}
}

static void gather_at(struct cml_burst *burst, uint64_t tone_ns, const struct cml_tone *reported,
		      size_t count)
{
	const struct cmlradio_selcall *selcall = &burst->channel->selcall;
	size_t used = 1;

	burst->tone_ns =
		cml_min(cml_max(tone_ns, selcall->tone_ns), cml_selcall_max_tone_ns(selcall));
	burst->tones[0] = reported[0];
	burst->count = 1;
	burst->ends_in_glitch = false;

	while (used < count && add_tone(burst, &reported[used]))
		used++;
	if (used == count)
		drop_glitch(burst, CMLRADIO_NEVER);

	burst->num_reported = used;
	burst->end_ns = burst->count ? whole_end_ns(burst) : reported[used - 1].end_ns;
	close_gaps(burst);
	burst->median_ns = median_ns(burst->tones, burst->count, CML_MAX_BURST, 0);
}

void cml_burst_gather(struct cml_burst *burst, const struct cml_channel *channel,
		      const struct cml_tone *reported, size_t count)
{
	uint64_t least_ns = channel->selcall.tone_ns * CML_GLITCH_PERCENT / 100;

	burst->channel = channel;
	burst->tones_before = 0;
	burst->tones_after = 0;
	gather_at(burst, median_ns(reported, count, SAMPLE_TONES, least_ns), reported, count);

	/* With its fades bridged, a burst shows its tone length better. */
	if (channel->selcall.max_tone_ns)
		gather_at(burst, burst->median_ns, reported, count);
}
