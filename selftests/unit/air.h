/* SPDX-License-Identifier: GPL-2.0 */
/* For tests of the library's receivers: the events that a tone decoder would give. */
#ifndef SELFTESTS_UNIT_AIR_H
#define SELFTESTS_UNIT_AIR_H

#include <cmlradio.h>
#include <string.h>

#define MS(ms)		((uint64_t)(ms) * 1000000)
#define AIR_START_NS	MS(10000)
#define AIR_MAX_EVENTS	1024
/* As a frequency: a tone that is in no slot. */
#define AIR_UNLISTED	1

/* The same numbers on every C library. */
static inline uint32_t air_random(uint64_t *seed, uint32_t limit)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (uint32_t)(*seed >> 33) % limit;
}

/*
 * Each delay is up to @early_percent under the stated one, or @late_percent over.
 * With @stumbles, one in four changes of tone first shows as unlisted.
 */
struct air {
	uint64_t response_ns;
	uint64_t deresponse_ns;
	unsigned int early_percent;
	unsigned int late_percent;
	bool stumbles;
	uint64_t seed;

	uint64_t now_ns;
	uint32_t millihz;
	size_t count;
	struct cmlradio_event events[AIR_MAX_EVENTS];
};

static inline uint64_t air_delay_ns(struct air *air, uint64_t stated_ns)
{
	uint32_t spread = air->early_percent + air->late_percent + 1;

	return stated_ns * (100 - air->early_percent + air_random(&air->seed, spread)) / 100;
}

static inline struct cmlradio_event *air_event(struct air *air, uint16_t type, uint16_t flags,
					       uint64_t after_ns)
{
	uint64_t at_ns = AIR_START_NS + air->now_ns + after_ns;

	/* A tone that starts before the last one's end is noticed hides that end. */
	while (air->count && air->events[air->count - 1].timestamp_ns > at_ns &&
	       type == CMLRADIO_EVENT_TONE)
		air->count--;

	air->events[air->count] = (struct cmlradio_event){
		.timestamp_ns = at_ns, .type = type, .flags = flags,
	};
	return &air->events[air->count++];
}

/* Plays a tone, or silence if @millihz is 0. */
static inline void air_play(struct air *air, uint32_t millihz, uint64_t length_ns)
{
	const uint16_t unlisted = CMLRADIO_EVENT_PRESENT | CMLRADIO_EVENT_UNLISTED;
	uint64_t delay_ns = air_delay_ns(air, millihz ? air->response_ns : air->deresponse_ns);

	if (millihz == AIR_UNLISTED) {
		air_event(air, CMLRADIO_EVENT_TONE, unlisted, delay_ns);
	} else if (millihz != air->millihz) {
		if (millihz && air->millihz && air->stumbles && !air_random(&air->seed, 4))
			air_event(air, CMLRADIO_EVENT_TONE, unlisted, delay_ns * 3 / 4);
		air_event(air, CMLRADIO_EVENT_TONE, millihz ? CMLRADIO_EVENT_PRESENT : 0,
			  delay_ns)->tone.freq_millihz = millihz ?: air->millihz;
	}
	air->millihz = millihz;
	air->now_ns += length_ns;
}

/* The limits of the chips' tone decoders, from their datasheets. */
static inline struct cmlradio_decoder_info air_mode(uint32_t min_hz, uint32_t max_hz,
						    uint32_t num_slots, unsigned int response_ms)
{
	return (struct cmlradio_decoder_info){
		.type = CMLRADIO_DECODER_TONE,
		.num_modes = 1,
		.flags = CMLRADIO_DECODER_UNLISTED,
		.response_ns = MS(response_ms),
		.deresponse_ns = MS(response_ms) * 3 / 2,
		.min_millihz = min_hz * 1000,
		.max_millihz = max_hz * 1000,
		.num_slots = num_slots,
		.num_bandwidths = 4,
		.bandwidths = { { 11000, 24000 }, { 18000, 32000 }, { 20000, 35000 },
				{ 27000, 42000 } },
	};
}

static inline bool error_mentions(const char *text)
{
	return strstr(cmlradio_last_error(), text);
}

#endif
