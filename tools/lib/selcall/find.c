// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Finds the calls in a burst. Each run of tones with the right lengths is a candidate.
 *
 * A short tone at either end may be noise, or what a fade left of a digit, and timing
 * cannot tell which. Such a candidate is doubtful, and counts only if it is the one
 * reading that has the channel's usual number of tones.
 */
#include "receiver.h"

/* In percent of the tone length. */
#define WHOLE_PERCENT		72
#define MEAN_ERROR_PERCENT	22
#define UNEVEN_PERCENT		10
/* Of a call, apart from what its fades take. */
#define HEARD_PERCENT		90
/* A longer tone is another signal, not part of a damaged call. */
#define DAMAGE_PERCENT		250

/* How much longer a first or last tone may be; 700 ms in all is common. */
#define STRETCH_NS		(1500 * NS_PER_MS)
/* Fleets with 20 ms tones send a longer one for the status. */
#define STATUS_NS		(250 * NS_PER_MS)
/* A decoder that is slower than this, as the CMX823 is, now and then takes twice as long. */
#define SLOW_DERESPONSE_NS	(50 * NS_PER_MS)
/* A shorter gap between two tones is no fade. */
#define NOISE_GAP_NS		(15 * NS_PER_MS)
/* A call of fewer tones must have no timing flaw. */
#define CONVINCING_TONES	5
#define RARE_ONE_IN		3
#define MAX_CANDIDATES		32

/* From the best to the worst. */
enum verdict { SURE, DOUBTFUL, DAMAGED };

/* The tones from @first to @last of a burst, which stand for @num_tones of a call. */
struct candidate {
	const struct cml_burst *burst;
	size_t first;
	size_t last;
	size_t num_tones;
	enum verdict verdict;
};

uint64_t cml_selcall_longest_ns(const struct cmlradio_selcall *selcall)
{
	/* With no repeat tone, equal digits make one long tone. */
	size_t digits = selcall->repeat ? 2 : cml_max(selcall->max_digits, CML_NUM_DIGITS);

	return selcall->first_tone_ns + digits * cml_selcall_max_tone_ns(selcall) + STRETCH_NS;
}

/* Whether so many tones can be five-digit codes with separators between. */
static bool suits_usual_digits(size_t num_tones)
{
	return num_tones % (CML_USUAL_DIGITS + 1) == CML_USUAL_DIGITS;
}

static size_t count_recent(const struct cml_channel *channel, size_t num_tones)
{
	size_t count = 0;

	for (size_t i = 0; num_tones && i < CML_RECENT_CALLS; i++)
		count += channel->recent[i] == num_tones;
	return count;
}

/* Five-digit codes are usual until the channel has shown another kind. */
bool cml_is_usual_count(const struct cml_channel *channel, size_t num_tones)
{
	size_t count = count_recent(channel, num_tones);

	/* One call with a tone too many or too few does not make its length usual. */
	if (count)
		return RARE_ONE_IN * count > count_recent(channel, num_tones + 1) +
					     count_recent(channel, num_tones - 1);

	for (size_t i = 0; i < CML_RECENT_CALLS; i++)
		if (channel->recent[i] && !suits_usual_digits(channel->recent[i]))
			return false;
	return suits_usual_digits(num_tones);
}

static uint64_t length_ns(const struct cml_burst *burst, size_t at)
{
	return cml_tone_ns(&burst->tones[at]);
}

static bool is_listed(const struct cml_burst *burst, size_t at)
{
	return burst->tones[at].name != CML_UNLISTED;
}

static bool is_another_signal(const struct cml_burst *burst, size_t at)
{
	return length_ns(burst, at) > cml_share_ns(burst, DAMAGE_PERCENT);
}

/* A first or last tone may be stretched, or clipped as the transmitter keys. */
static bool may_be_first_or_last(const struct cml_burst *burst, size_t at)
{
	return is_listed(burst, at) &&
	       length_ns(burst, at) < cml_selcall_longest_ns(&burst->channel->selcall);
}

static bool has_length(const struct cml_burst *burst, size_t at, size_t units)
{
	uint64_t slack_ns = units * cml_share_ns(burst, CML_TONE_ERROR_PERCENT) +
			    burst->channel->response_ns / 2;

	/* A counter may report a change of tone at once, or in noise a third late. */
	if (burst->channel->stray_ns)
		slack_ns += burst->channel->response_ns / 4;
	if (at == burst->count - 1)
		slack_ns += burst->channel->deresponse_ns / 2;
	return cml_distance(length_ns(burst, at), units * burst->tone_ns) <= slack_ns;
}

/* The least that a whole tone lasts, for a sender whose tones may all be a little short. */
static uint64_t whole_ns(const struct cml_burst *burst)
{
	uint64_t least_ns = cml_share_ns(burst, 100 - CML_TONE_ERROR_PERCENT);
	uint64_t typical_ns = cml_min(cml_max(burst->median_ns, least_ns), burst->tone_ns);

	/* The end of a last tone may be reported well before the de-response time. */
	return cml_min(typical_ns * WHOLE_PERCENT / 100,
		       cml_excess(typical_ns, burst->channel->deresponse_ns * 2 / 5));
}

/* Where a whole tone is as short as a stray one, suspect it only while there is noise. */
static bool may_be_stray(const struct cml_burst *burst, size_t at)
{
	const struct cml_channel *channel = burst->channel;

	return burst->tones[at].heard_ns <= channel->stray_ns &&
	       (burst->tones[at].heard_ns < whole_ns(burst) ||
		burst->tones[at].start_ns < channel->noisy_until_ns);
}

/* Now and then noise holds a frequency for two measurements more. */
static bool may_be_long_stray(const struct cml_burst *burst, size_t at)
{
	const struct cml_channel *channel = burst->channel;

	return burst->tones[at].heard_ns <= channel->stray_ns * 7 / 5 &&
	       burst->tones[at].start_ns < channel->noisy_until_ns;
}

static bool is_short(const struct cml_burst *burst, size_t at)
{
	const struct cml_channel *channel = burst->channel;

	if (may_be_stray(burst, at) ||
	    (may_be_long_stray(burst, at) && burst->count > 1 && (!at || at == burst->count - 1) &&
	     burst->tones[at ?: 1].missing_ns > channel->response_ns * 2 / 3))
		return true;

	/* Some transmitters always clip the first tone, and their calls must be learned. */
	if (!at && !channel->recent[0] && !channel->selcall.min_digits &&
	    burst->tones[0].heard_ns >= cml_max(cml_share_ns(burst, CML_GLITCH_PERCENT),
						channel->response_ns * 5 / 3))
		return false;

	return length_ns(burst, at) < whole_ns(burst) ||
	       burst->tones[at].heard_ns < cml_share_ns(burst, CML_GLITCH_PERCENT);
}

/* How many tones of a call this one stands for; 0 if it is unlisted or its length is odd. */
static size_t units_of(const struct candidate *run, size_t at)
{
	const struct cml_burst *burst = run->burst;
	const struct cmlradio_selcall *selcall = &burst->channel->selcall;
	bool stretched = at == run->first && selcall->first_tone_ns;
	uint64_t heard_ns = length_ns(burst, at);
	char name = burst->tones[at].name;
	size_t units, most = 1;

	if (name == CML_UNLISTED)
		return 0;

	if (!selcall->repeat)
		most = CML_MAX_CALL_TONES;
	else if (name == selcall->repeat && cml_selcall_is_separator(selcall, name) &&
		 at != run->last)
		most = 2;

	if (stretched)
		heard_ns = cml_excess(heard_ns + burst->tone_ns, selcall->first_tone_ns);
	units = cml_max(cml_min((heard_ns + burst->tone_ns / 2) / burst->tone_ns, most), 1);
	return stretched || has_length(burst, at, units) ? units : 0;
}

/* Whether the tone next to a run is part of the same call. Either index may be out of range. */
static enum verdict judge_neighbour(const struct candidate *run, size_t at, size_t beyond)
{
	const struct cml_burst *burst = run->burst;
	bool whole;

	if (at >= burst->count || is_another_signal(burst, at))
		return SURE;

	whole = is_listed(burst, at) && !is_short(burst, at);
	if ((whole && has_length(burst, at, 1)) ||
	    (beyond < burst->count && units_of(run, beyond) && !is_short(burst, beyond)))
		return DAMAGED;

	if (is_listed(burst, at))
		return DOUBTFUL;

	/* An unlisted tone is a digit that is off frequency only if the call lacks one. */
	return has_length(burst, at, 1) && cml_is_usual_count(burst->channel, run->num_tones + 1) ?
	       DOUBTFUL : SURE;
}

static enum verdict judge_start(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;
	const struct cmlradio_selcall *selcall = &burst->channel->selcall;
	size_t before = run->first - 1;
	bool has_preamble = burst->tones[0].name == selcall->preamble && !selcall->first_tone_ns &&
			    is_another_signal(burst, 0);

	if (has_preamble && run->first <= 1)
		return run->first ? SURE : DAMAGED;
	if (is_another_signal(burst, run->first))
		return SURE;
	if (run->first && may_be_first_or_last(burst, before) && !is_short(burst, before))
		return DAMAGED;

	return cml_max(judge_neighbour(run, before, run->first - 2),
		       is_short(burst, run->first) ? DOUBTFUL : SURE);
}

static enum verdict judge_end(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;
	const struct cml_channel *channel = burst->channel;
	size_t after = run->last + 1;
	bool stretched = !units_of(run, run->last) && length_ns(burst, run->last) > burst->tone_ns;

	if (channel->has_pages && stretched && is_another_signal(burst, run->last))
		return DAMAGED;

	/* Two tones in the time of one: which is the digit? */
	if (after < burst->count && cml_is_measured_once(burst, &burst->tones[run->last]) &&
	    length_ns(burst, run->last) < whole_ns(burst) && is_listed(burst, after))
		return DAMAGED;

	/* A burst's last tone is a digit, even if it is stretched. */
	if (after + 1 == burst->count && may_be_first_or_last(burst, after) &&
	    !is_short(burst, after) &&
	    !(is_another_signal(burst, after) &&
	      (channel->has_pages || channel->selcall.min_digits)))
		return DAMAGED;

	return cml_max(judge_neighbour(run, after, after + 1),
		       is_short(burst, run->last) || (stretched && after < burst->count) ?
		       DOUBTFUL : SURE);
}

/* The mean length of a run's tones, without the two at its ends, which may be stretched. */
static uint64_t mean_tone_ns(const struct candidate *run)
{
	uint64_t heard_ns = 0;
	size_t units = 0;

	for (size_t i = run->first + 1; i < run->last; i++) {
		heard_ns += length_ns(run->burst, i);
		units += units_of(run, i);
	}
	return units ? heard_ns / units : run->burst->tone_ns;
}

/* Any tone beside a run is a flaw, but for one stray measurement. */
static size_t count_neighbours(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;
	size_t after = burst->count - 1 - run->last;

	return (run->first > 1 || (run->first && !may_be_stray(burst, 0))) +
	       (after ? after > 1 || !may_be_stray(burst, run->last + 1) : burst->ends_in_glitch);
}

/* Speech can hit a few slots by chance, but hardly in even time and without a break. */
static size_t count_flaws(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;
	const struct cml_channel *channel = burst->channel;
	uint64_t slack_ns = cml_share_ns(burst, UNEVEN_PERCENT) + channel->response_ns / 2;
	size_t flaws = count_neighbours(run);
	uint64_t mean_ns = mean_tone_ns(run);
	int last_error = 0;

	for (size_t i = run->first; i <= run->last; i++) {
		size_t units = cml_max(units_of(run, i), 1);
		uint64_t end_slack_ns = i == run->last ? channel->deresponse_ns / 3 : 0;
		int error = length_ns(burst, i) > units * mean_ns ? 1 : -1;

		if (end_slack_ns && channel->deresponse_ns > SLOW_DERESPONSE_NS &&
		    length_ns(burst, i) > units * mean_ns)
			end_slack_ns = channel->deresponse_ns;

		/* A decoder is slower to find a tone after noise than after another tone. */
		if (i == run->first)
			end_slack_ns += channel->response_ns / 3;
		else
			flaws += burst->tones[i].missing_ns > slack_ns;

		if ((i == run->first && channel->selcall.first_tone_ns) ||
		    cml_distance(length_ns(burst, i), units * mean_ns) <=
			    units * slack_ns + end_slack_ns)
			error = 0;

		/* A change of tone that is reported early or late is one flaw, not two. */
		if (error && error == -last_error)
			error = 0;
		flaws += !!error;
		last_error = error;
	}
	return flaws;
}

static uint64_t span_ns(const struct candidate *run)
{
	const struct cml_tone *tones = run->burst->tones;

	return cml_excess(tones[run->last].end_ns, tones[run->first].start_ns);
}

/* A call may have one fade for every five tones, and the rest of it must be heard. */
static bool is_well_heard(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;
	const struct cml_channel *channel = burst->channel;
	size_t faded = 0, gaps = 0, allowed = run->num_tones / CONVINCING_TONES;
	/* Noise makes gaps too. Any decoder then responds later, and a counter misses tones. */
	uint64_t gap_ns = channel->stray_ns ? channel->response_ns * 3 / 4 : NOISE_GAP_NS;
	uint64_t lost_ns = allowed * CML_FADE_NS + cml_max(allowed, 1) * channel->response_ns;
	uint64_t heard_ns = 0;

	for (size_t i = run->first; i <= run->last; i++) {
		const struct cml_tone *tone = &burst->tones[i];

		heard_ns += cml_min(tone->heard_ns, length_ns(burst, i));
		faded += tone->heard_ns + channel->response_ns / 4 < whole_ns(burst);
		gaps += i > run->first && tone->missing_ns > gap_ns;
	}

	return faded <= allowed && gaps <= allowed + 1 &&
	       heard_ns + lost_ns >= span_ns(run) * HEARD_PERCENT / 100;
}

static bool keeps_time(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;
	size_t allowed_flaws = run->num_tones < CONVINCING_TONES ? 0 : run->num_tones / 2;

	/* One tone's length is known only roughly, but their mean tells 70 ms from 100 ms. */
	return count_flaws(run) <= allowed_flaws &&
	       cml_distance(mean_tone_ns(run), burst->tone_ns) <=
		       cml_share_ns(burst, MEAN_ERROR_PERCENT) +
			       burst->channel->response_ns / cml_max(run->num_tones, 2);
}

/* Whether this run and another burst are probably one call that a fade has parted. */
static bool may_be_split(const struct candidate *run)
{
	const struct cml_burst *burst = run->burst;

	return (burst->tones_before &&
		cml_is_usual_count(burst->channel, burst->tones_before + run->num_tones)) ||
	       (burst->tones_after &&
		cml_is_usual_count(burst->channel, run->num_tones + burst->tones_after));
}

/*
 * A slow decoder reports nothing of a tone that a fade cuts in two. At either end of a call
 * that leaves no trace, except that the call is one tone shorter than the channel's others.
 */
static bool may_lack_a_tone(const struct candidate *run, const struct cmlradio_call *call)
{
	const struct cml_channel *channel = run->burst->channel;

	return 2 * channel->response_ns + CML_FADE_NS > run->burst->tone_ns &&
	       !channel->selcall.min_digits && !*call->address &&
	       !suits_usual_digits(run->num_tones) &&
	       count_recent(channel, run->num_tones + 1) >=
		       cml_max(count_recent(channel, run->num_tones), 1);
}

static bool may_have_extra_tone(const struct candidate *run)
{
	return count_recent(run->burst->channel, run->num_tones - 1) &&
	       (may_be_long_stray(run->burst, run->first) ||
		may_be_long_stray(run->burst, run->last));
}

static bool is_usual(const struct candidate *run, const struct cmlradio_call *call)
{
	const struct cml_channel *channel = run->burst->channel;

	if (channel->selcall.min_digits)
		return true;

	/* Eleven tones are not usual as one code of eleven digits. */
	if (suits_usual_digits(run->num_tones) && strlen(call->codes[0]) != CML_USUAL_DIGITS)
		return false;
	return cml_is_usual_count(channel, run->num_tones);
}

/* Fills in @call, and the run's number of tones. Fails if the tones make no codes. */
static bool read_call(struct candidate *run, struct cmlradio_call *call)
{
	const struct cml_burst *burst = run->burst;
	char repeat = burst->channel->selcall.repeat;

	*call = (struct cmlradio_call){ .time_ns = burst->tones[run->first].start_ns };
	call->length_ns = span_ns(run);
	run->num_tones = 0;

	for (size_t i = run->first; i <= run->last; i++) {
		size_t units = cml_max(units_of(run, i), 1);
		char name = burst->tones[i].name;

		/* A sender uses the repeat tone instead of the same digit again. */
		if (run->num_tones + units > CML_MAX_CALL_TONES ||
		    (repeat && name != repeat && i > run->first &&
		     name == burst->tones[i - 1].name))
			return false;
		memset(call->tones + run->num_tones, name, units);
		run->num_tones += units;
	}
	return cml_call_interpret(call, &burst->channel->selcall);
}

static enum verdict judge(struct candidate *run)
{
	struct cmlradio_call call;
	enum verdict verdict;

	if (!read_call(run, &call) || !keeps_time(run) || !is_well_heard(run) ||
	    may_lack_a_tone(run, &call))
		return DAMAGED;

	verdict = cml_max(judge_start(run), judge_end(run));
	if (verdict == DAMAGED)
		return DAMAGED;

	if (may_be_split(run) || may_have_extra_tone(run))
		verdict = DOUBTFUL;
	for (size_t i = run->first + 1; i < run->last; i++)
		if (may_be_stray(run->burst, i) &&
		    run->burst->tones[i].heard_ns < whole_ns(run->burst))
			verdict = DOUBTFUL;

	return verdict == DOUBTFUL && !is_usual(run, &call) ? DAMAGED : verdict;
}

/* Returns how many there are, or 0 if there are too many. */
static size_t list_candidates(const struct cml_burst *burst, struct candidate *list)
{
	size_t count = 0;

	for (size_t first = 0; first < burst->count; first++) {
		struct candidate run = { .burst = burst, .first = first, .last = first };

		if (!may_be_first_or_last(burst, first))
			continue;

		do {
			run.verdict = may_be_first_or_last(burst, run.last) ? judge(&run) : DAMAGED;
			if (run.verdict == DAMAGED)
				continue;
			if (count == MAX_CANDIDATES)
				return 0;
			list[count++] = run;
		} while (++run.last < burst->count &&
			 (run.last - 1 == first || units_of(&run, run.last - 1)));
	}
	return count;
}

static bool has_rival(const struct candidate *run, const struct candidate *list, size_t count)
{
	for (const struct candidate *other = list; other < list + count; other++)
		if (other != run && other->first <= run->last && run->first <= other->last &&
		    other->verdict <= run->verdict)
			return true;
	return false;
}

struct cmlradio_call *cml_burst_find_calls(const struct cml_burst *burst,
					   struct cml_channel *channel,
					   struct cmlradio_call **queue)
{
	struct candidate list[MAX_CANDIDATES];
	size_t count = list_candidates(burst, list);
	struct cmlradio_call *call = NULL;

	for (struct candidate *run = list; run < list + count; run++) {
		if (has_rival(run, list, count))
			continue;

		call = cml_alloc(1, sizeof(*call));
		if (!call)
			break;

		read_call(run, call);
		while (*queue)
			queue = &(*queue)->next;
		*queue = call;

		if (run->verdict == SURE) {
			memmove(channel->recent + 1, channel->recent, CML_RECENT_CALLS - 1);
			channel->recent[0] = run->num_tones;
		}
	}
	return call;
}

bool cml_burst_is_noise(const struct cml_burst *burst)
{
	for (size_t i = 0; i < burst->count; i++)
		if (!may_be_stray(burst, i))
			return false;
	return true;
}

uint64_t cml_status_longest_ns(const struct cml_burst *burst)
{
	return cml_max(STATUS_NS, cml_share_ns(burst, DAMAGE_PERCENT));
}

char cml_burst_status(const struct cml_burst *burst)
{
	uint64_t least_ns = burst->channel->selcall.tone_ns * WHOLE_PERCENT / 100;
	char status = 0;

	for (size_t i = 0; i < burst->count; i++) {
		const struct cml_tone *tone = &burst->tones[i];

		if (may_be_stray(burst, i) || may_be_long_stray(burst, i))
			continue;
		if (status || !is_listed(burst, i) || tone->heard_ns < least_ns ||
		    tone->heard_ns > cml_status_longest_ns(burst))
			return 0;
		status = tone->name;
	}
	return status;
}

bool cml_status_is_doubtful(const struct cml_burst *burst)
{
	const struct cml_channel *channel = burst->channel;

	for (size_t i = 0; i < burst->count; i++)
		if (burst->tones[i].heard_ns > channel->stray_ns * 5 / 2)
			return false;
	return burst->tones[0].start_ns < channel->noisy_until_ns;
}
