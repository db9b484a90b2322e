// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The Selcall receiver. It keeps the tones that the decoder reports until it knows where
 * the oldest burst ends and what follows it, and then looks for calls in that burst.
 */
#include "receiver.h"

#define MAX_REPORTED	(3 * CML_MAX_BURST)
/* How long a decoder may take to start. The CMX823's crystal needs 30 ms. */
#define START_UP_NS	(40 * NS_PER_MS)
/* For how long after a stray measurement the channel counts as noisy. */
#define NOISY_NS	(10 * NS_PER_S)

/**
 * struct cmlradio_selcall_rx - a Selcall receiver
 * @channel: the system, the decoder and what has been heard
 * @reported: the tones that are in no finished burst yet
 * @count: how many
 * @tone_on: the last has not ended, and has the greatest length for now
 * @events_lost: since the last tone event
 * @last_event_ns: the time of that event
 * @trusted_from_ns: a burst that starts earlier may lack tones
 * @previous_tones: how many tones the last finished burst had
 * @previous_end_ns: its end
 * @due_ns: when the oldest burst is finished, if no event comes first
 * @calls: those that the caller has not taken
 */
struct cmlradio_selcall_rx {
	struct cml_channel channel;
	struct cml_tone reported[MAX_REPORTED];
	size_t count;
	bool tone_on;
	bool events_lost;
	uint64_t last_event_ns;
	uint64_t trusted_from_ns;
	size_t previous_tones;
	uint64_t previous_end_ns;
	uint64_t due_ns;
	struct cmlradio_call *calls;
};

/* The latest start of a tone that follows a burst with one tone missing between. */
static uint64_t one_tone_later_ns(const struct cml_burst *burst, uint64_t end_ns)
{
	return end_ns + cml_share_ns(burst, 100 + CML_GAP_PERCENT);
}

/* The latest start of a tone that bears on a burst. */
static uint64_t reach_ns(const struct cml_burst *burst)
{
	const struct cml_channel *channel = burst->channel;

	return cml_max(one_tone_later_ns(burst, burst->end_ns),
		       burst->end_ns + channel->selcall.status_gap_ns + channel->response_ns / 2);
}

/* When it will be known that no tone starts by @limit_ns, after the first @used. */
static uint64_t silence_known_ns(const struct cmlradio_selcall_rx *rx, size_t used,
				 uint64_t limit_ns)
{
	if (rx->tone_on && used == rx->count)
		return rx->reported[used - 1].end_ns + rx->channel.deresponse_ns;
	return limit_ns + rx->channel.response_ns;
}

/*
 * Gathers the oldest burst, and the @next one within its reach that is not noise; that has
 * no tones if there is none. Returns when enough will be known of both.
 */
static uint64_t look_ahead(const struct cmlradio_selcall_rx *rx, struct cml_burst *burst,
			   struct cml_burst *next)
{
	const struct cml_channel *channel = &rx->channel;
	uint64_t due_ns, settled_ns;
	size_t used;

	cml_burst_gather(burst, channel, rx->reported, rx->count);
	for (used = burst->num_reported;
	     used < rx->count && rx->reported[used].start_ns <= reach_ns(burst);) {
		cml_burst_gather(next, channel, rx->reported + used, rx->count - used);
		used += next->num_reported;
		if (cml_burst_is_noise(next))
			continue;

		/* Only a call of an unusual length may be the first part of a longer one. */
		due_ns = silence_known_ns(rx, used, one_tone_later_ns(next, next->end_ns));
		settled_ns = next->tones[0].start_ns + cml_status_longest_ns(next) +
			     channel->response_ns + channel->deresponse_ns;
		if (cml_is_usual_count(channel, burst->count))
			due_ns = cml_min(due_ns, settled_ns);
		return due_ns;
	}

	next->count = 0;
	return silence_known_ns(rx, used, reach_ns(burst));
}

/* A neighbour's @count tones and any that the gap to it hides; 0 if that is too long for a fade. */
static size_t tones_across(const struct cml_burst *burst, size_t count, uint64_t from_ns,
			   uint64_t to_ns)
{
	if (!count || to_ns > one_tone_later_ns(burst, from_ns))
		return 0;
	return count + (to_ns > from_ns + cml_share_ns(burst, 100 - CML_TONE_ERROR_PERCENT));
}

static void add_status(struct cml_channel *channel, struct cmlradio_call *call,
		       const struct cml_burst *next)
{
	const struct cmlradio_selcall *selcall = &channel->selcall;
	uint64_t latest_ns = call->time_ns + call->length_ns + selcall->status_gap_ns;
	char status = 0;

	/* Where one digit is a code, a lone tone is a call of its own. */
	if (next->count && selcall->status_gap_ns && selcall->min_digits != 1 &&
	    next->tones[0].start_ns <= latest_ns + channel->response_ns)
		status = cml_burst_status(next);

	/* Noise can pass for a status once in some hundred calls, but hardly twice in a row. */
	if (status && (channel->had_status || !cml_status_is_doubtful(next)))
		call->status[0] = status;
	channel->had_status = status;
}

static void find_calls(struct cmlradio_selcall_rx *rx, struct cml_burst *burst,
		       const struct cml_burst *next)
{
	struct cmlradio_call *call;

	burst->tones_before = tones_across(burst, rx->previous_tones, rx->previous_end_ns,
					   burst->tones[0].start_ns);
	if (next->count)
		burst->tones_after = tones_across(burst, next->count, burst->end_ns,
						  next->tones[0].start_ns);

	call = cml_burst_find_calls(burst, &rx->channel, &rx->calls);
	if (call)
		add_status(&rx->channel, call, next);
}

/* Finishes each burst that is due by @now_ns. What came after @cut_ns is unknown. */
static void finish_bursts(struct cmlradio_selcall_rx *rx, uint64_t now_ns, uint64_t cut_ns)
{
	struct cml_channel *channel = &rx->channel;
	struct cml_burst burst, next;

	while (rx->count) {
		rx->due_ns = look_ahead(rx, &burst, &next);
		if (now_ns < rx->due_ns)
			return;

		if (burst.count && rx->reported[0].start_ns >= rx->trusted_from_ns &&
		    burst.end_ns + cml_share_ns(&burst, CML_GAP_PERCENT) + channel->response_ns <=
			    cut_ns)
			find_calls(rx, &burst, &next);

		if (burst.count <= 1 && rx->reported[0].heard_ns <= channel->stray_ns)
			channel->noisy_until_ns = burst.end_ns + NOISY_NS;
		if (!cml_burst_is_noise(&burst)) {
			rx->previous_tones = burst.count;
			rx->previous_end_ns = burst.end_ns;
		}

		rx->count -= burst.num_reported;
		memmove(rx->reported, rx->reported + burst.num_reported,
			rx->count * sizeof(rx->reported[0]));
	}
	rx->tone_on = false;
}

static void end_tone(struct cmlradio_selcall_rx *rx, uint64_t end_ns)
{
	struct cml_tone *last = &rx->reported[cml_excess(rx->count, 1)];

	if (rx->count && (rx->tone_on || end_ns < last->end_ns)) {
		last->end_ns = cml_max(end_ns, last->start_ns);
		last->heard_ns = cml_tone_ns(last);
	}
	rx->tone_on = false;
}

/* Drops a call that may have gone on after @cut_ns, and finishes those before it. */
static void cut(struct cmlradio_selcall_rx *rx, uint64_t cut_ns)
{
	end_tone(rx, cut_ns);
	finish_bursts(rx, CMLRADIO_NEVER, cut_ns);
}

/* A decoder misses a tone that ends within its response time, and so hears the next first. */
static void resume(struct cmlradio_selcall_rx *rx, uint64_t now_ns)
{
	rx->trusted_from_ns = now_ns + START_UP_NS + rx->channel.response_ns;
}

static void start_tone(struct cmlradio_selcall_rx *rx, char name, uint64_t start_ns)
{
	uint64_t longest_ns = cml_selcall_longest_ns(&rx->channel.selcall);

	end_tone(rx, start_ns);
	if (rx->count == MAX_REPORTED) {
		cut(rx, start_ns);
		resume(rx, start_ns);
	}

	rx->reported[rx->count++] = (struct cml_tone){
		.name = name,
		.start_ns = start_ns,
		.end_ns = start_ns + longest_ns,
		.heard_ns = longest_ns,
	};
	rx->tone_on = true;
}

static char name_of(const struct cmlradio_selcall_rx *rx, const struct cmlradio_event *event)
{
	for (size_t i = 0; i < CML_NUM_TONES && !(event->flags & CMLRADIO_EVENT_UNLISTED); i++)
		if (event->tone.freq_millihz &&
		    event->tone.freq_millihz == rx->channel.selcall.tones_millihz[i])
			return CML_TONE_NAMES[i];
	return CML_UNLISTED;
}

static void take_tone_event(struct cmlradio_selcall_rx *rx, const struct cmlradio_event *event)
{
	/* However soon its end is reported, a tone was there for about the response time. */
	uint64_t least_ns = rx->channel.response_ns * 3 / 4;
	uint64_t now_ns = event->timestamp_ns;

	if (rx->events_lost)
		rx->trusted_from_ns = now_ns;
	rx->events_lost = false;
	rx->last_event_ns = now_ns;

	if (rx->count && now_ns >= rx->due_ns)
		finish_bursts(rx, now_ns, CMLRADIO_NEVER);

	if (event->flags & CMLRADIO_EVENT_PRESENT)
		start_tone(rx, name_of(rx, event), cml_excess(now_ns, rx->channel.response_ns));
	else if (rx->tone_on)
		end_tone(rx, cml_max(cml_excess(now_ns, rx->channel.deresponse_ns),
				     rx->reported[rx->count - 1].start_ns + least_ns));

	finish_bursts(rx, now_ns, CMLRADIO_NEVER);
}

void cmlradio_selcall_rx_feed(struct cmlradio_selcall_rx *rx, const struct cmlradio_event *event)
{
	if (event->flags & CMLRADIO_EVENT_SNAPSHOT)
		return;

	if (event->type == CMLRADIO_EVENT_TONE) {
		take_tone_event(rx, event);
	} else if (event->type == CMLRADIO_EVENT_OVERFLOW) {
		cut(rx, rx->last_event_ns);
		rx->events_lost = true;
	} else if (cml_event_interrupts_tones(event)) {
		cut(rx, event->timestamp_ns);
		resume(rx, event->timestamp_ns);
	}
}

uint64_t cmlradio_selcall_rx_deadline_ns(const struct cmlradio_selcall_rx *rx)
{
	return rx->count ? rx->due_ns + CML_EVENT_LATENCY_NS : CMLRADIO_NEVER;
}

void cmlradio_selcall_rx_advance(struct cmlradio_selcall_rx *rx, uint64_t now_ns)
{
	if (now_ns >= cmlradio_selcall_rx_deadline_ns(rx))
		finish_bursts(rx, now_ns - CML_EVENT_LATENCY_NS, CMLRADIO_NEVER);
}

void cmlradio_selcall_rx_flush(struct cmlradio_selcall_rx *rx, uint64_t now_ns)
{
	cut(rx, now_ns);
}

struct cmlradio_call *cmlradio_selcall_rx_next(struct cmlradio_selcall_rx *rx)
{
	struct cmlradio_call *call = rx->calls;

	if (call)
		rx->calls = call->next;
	return call;
}

struct cmlradio_selcall_rx *cmlradio_selcall_rx_new(const struct cmlradio_selcall *selcall,
						    uint64_t response_ns, uint64_t deresponse_ns)
{
	struct cmlradio_selcall_rx *rx = cml_alloc(1, sizeof(*rx));

	if (rx) {
		rx->channel.selcall = *selcall;
		rx->channel.response_ns = response_ns;
		rx->channel.deresponse_ns = deresponse_ns;
	}
	return rx;
}

struct cmlradio_selcall_rx *cml_selcall_rx_for(const struct cmlradio_selcall *selcall,
					       const struct cmlradio_decoder_info *mode,
					       const struct cmlradio_decoder *decoder)
{
	bool steady = decoder->flags & CMLRADIO_DECODER_MEASURE;
	struct cmlradio_selcall_rx *rx;

	rx = cmlradio_selcall_rx_new(selcall, steady ? cml_steady_ns(mode) : mode->response_ns,
				     mode->deresponse_ns);

	/* A counter matches single measurements to its slots, and noise gives up to three. */
	if (rx && !steady && (mode->flags & CMLRADIO_DECODER_MEASURE))
		rx->channel.stray_ns = cml_steady_ns(mode);
	return rx;
}

void cml_selcall_rx_start(struct cmlradio_selcall_rx *rx, uint64_t now_ns, bool has_pages)
{
	rx->channel.has_pages = has_pages;
	resume(rx, now_ns);
}

void cmlradio_selcall_rx_free(struct cmlradio_selcall_rx *rx)
{
	while (rx && rx->calls)
		cmlradio_call_free(cmlradio_selcall_rx_next(rx));
	free(rx);
}
