/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The Selcall receiver's three stages. rx.c turns events into the tones that the decoder
 * reported, burst.c gathers those into bursts, and find.c finds the calls in a burst.
 * Times are those on air: the decoder's delays have been subtracted.
 */
#ifndef LIBCMLRADIO_INTERNAL_SELCALL_RECEIVER_H
#define LIBCMLRADIO_INTERNAL_SELCALL_RECEIVER_H

#include "selcall.h"

/* The name of a tone that is in no slot. */
#define CML_UNLISTED		'?'
#define CML_MAX_BURST		(CML_MAX_CALL_TONES + 8)
#define CML_RECENT_CALLS	8
/* The longest fade that a call is meant to survive. */
#define CML_FADE_NS		(25 * NS_PER_MS)

/* In percent of the tone length. ZVEI allows 15 ms in 70. */
#define CML_GLITCH_PERCENT	40
#define CML_GAP_PERCENT		50
#define CML_TONE_ERROR_PERCENT	25

/**
 * struct cml_tone - a tone, as reported or as part of a burst
 * @name: '0' to 'F', or %CML_UNLISTED
 * @start_ns: in a burst, where the tone before it ends
 * @end_ns: its end
 * @heard_ns: for how much of that time the decoder reported it
 * @missing_ns: the length of a gap before it, and of fades within it
 */
struct cml_tone {
	char name;
	uint64_t start_ns;
	uint64_t end_ns;
	uint64_t heard_ns;
	uint64_t missing_ns;
};

/**
 * struct cml_channel - what is known of the system, the decoder and the signal
 * @selcall: the system
 * @response_ns: how long the decoder takes to report a tone
 * @deresponse_ns: how long it takes to report a tone's end
 * @stray_ns: the longest tone that the decoder makes of noise, or 0 if it makes none
 * @noisy_until_ns: it has done so lately, and may again until this time
 * @has_pages: a long tone after a call is the start of a page
 * @had_status: the latest call seemed to have a status tone
 * @recent: the number of tones in each of the latest undamaged calls; 0 for none
 */
struct cml_channel {
	struct cmlradio_selcall selcall;
	uint64_t response_ns;
	uint64_t deresponse_ns;
	uint64_t stray_ns;
	uint64_t noisy_until_ns;
	bool has_pages;
	bool had_status;
	uint8_t recent[CML_RECENT_CALLS];
};

/**
 * struct cml_burst - tones that follow one another closely, without the glitches between
 * @channel: where it was heard
 * @tone_ns: the system's tone length; within a range, the one that suits this burst
 * @median_ns: the typical length of its tones
 * @end_ns: where its last tone would end if it were whole
 * @num_reported: how many reported tones it was made of
 * @tones_before: if another burst is so close before it that a fade may have parted them,
 *	the tones of that burst and of the gap; else 0
 * @tones_after: the same for the burst after
 * @ends_in_glitch: another tone may have begun after its last
 * @count: how many @tones it has, which is 0 for a lone glitch
 * @tones: end to end
 */
struct cml_burst {
	const struct cml_channel *channel;
	uint64_t tone_ns;
	uint64_t median_ns;
	uint64_t end_ns;
	size_t num_reported;
	size_t tones_before;
	size_t tones_after;
	bool ends_in_glitch;
	size_t count;
	struct cml_tone tones[CML_MAX_BURST];
};

static inline uint64_t cml_tone_ns(const struct cml_tone *tone)
{
	return cml_excess(tone->end_ns, tone->start_ns);
}

static inline uint64_t cml_share_ns(const struct cml_burst *burst, unsigned int percent)
{
	return burst->tone_ns * percent / 100;
}

/* Whether a counter measured it once, although a whole tone is measured several times. */
static inline bool cml_is_measured_once(const struct cml_burst *burst, const struct cml_tone *tone)
{
	const struct cml_channel *channel = burst->channel;

	return channel->stray_ns && channel->stray_ns < burst->tone_ns &&
	       tone->heard_ns <= channel->response_ns * 11 / 10;
}

/* burst.c: makes the first burst out of @count reported tones, which is 1 or more. */
void cml_burst_gather(struct cml_burst *burst, const struct cml_channel *channel,
		      const struct cml_tone *reported, size_t count);

/* find.c */
/* A tone of this length or more is no part of a call. */
uint64_t cml_selcall_longest_ns(const struct cmlradio_selcall *selcall);
bool cml_is_usual_count(const struct cml_channel *channel, size_t num_tones);
bool cml_burst_is_noise(const struct cml_burst *burst);
uint64_t cml_status_longest_ns(const struct cml_burst *burst);
/* The name of the burst's one tone, if that can be a status; else 0. */
char cml_burst_status(const struct cml_burst *burst);
/* Whether noise could have made that status, however rarely. */
bool cml_status_is_doubtful(const struct cml_burst *burst);
/* Appends the burst's calls to @queue, and notes them in @channel. Returns the last, or NULL. */
struct cmlradio_call *cml_burst_find_calls(const struct cml_burst *burst,
					   struct cml_channel *channel,
					   struct cmlradio_call **queue);

#endif /* LIBCMLRADIO_INTERNAL_SELCALL_RECEIVER_H */
