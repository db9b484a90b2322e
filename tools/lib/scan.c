// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Finding an unknown CTCSS tone or DCS code.
 *
 * Neighbouring tones lie closer than the narrowest bandwidth can part, and where
 * a band ends is not specified. The band is symmetrical, though: the tone lies
 * midway between the lowest and the highest centre at which it decodes.
 */
#include "internal.h"

#define PROGRESS_NS	(50 * NS_PER_MS)
#define DCS_WORD_NS	(172 * NS_PER_MS)
#define DCS_HOLD_WORDS	3
/* How many codes are tried before the scan listens for a tone again. */
#define CODES_PER_TURN	8
#define EDGE_STEPS	5
/* Under half the 1.4 % between the closest two tones. */
#define NAMING_PPM	6900
/* A chip's centres come in steps, which blur the edges. */
#define BLUR_PPM	6000

enum verdict { FAILED = -1, SILENT, OTHER_TONE, HEARD };

struct scan {
	struct cmlradio_device *dev;
	uint64_t deadline_ns;
	cmlradio_scan_progress_fn progress;
	void *data;

	char doing[64];
	unsigned int done;
	unsigned int total;

	struct cmlradio_decoder_info ctcss;
	uint64_t dcs_dwell_ns;
	size_t next_code;

	uint16_t watched;		/* an event type */
	struct cmlradio_event state;	/* its latest event */
	unsigned int changes;
};

static void announce(struct scan *scan, const char *doing, const char *what, unsigned int done,
		     unsigned int total)
{
	snprintf(scan->doing, sizeof(scan->doing), "%s%s", doing, what);
	scan->done = done;
	scan->total = total;
}

static int take_events(struct scan *scan, uint64_t timeout_ns)
{
	struct cmlradio_event events[32];
	int count = cmlradio_device_read_events(scan->dev, events, ARRAY_SIZE(events), timeout_ns);

	/* The callback decides what a signal means. */
	if (count < 0 && errno == EINTR && scan->progress)
		return 0;

	for (int i = 0; i < count; i++) {
		if (events[i].type != scan->watched)
			continue;
		scan->state = events[i];
		scan->changes += !(events[i].flags & CMLRADIO_EVENT_SNAPSHOT);
	}
	return count;
}

/* Listens for a while, and then says what the decoder hears. */
static enum verdict dwell(struct scan *scan, uint16_t type, uint64_t period_ns)
{
	uint64_t now_ns = cmlradio_now_ns(), until_ns = now_ns + period_ns;
	int count;

	scan->watched = type;
	scan->state.flags = 0;
	scan->changes = 0;

	for (; now_ns < until_ns; now_ns = cmlradio_now_ns()) {
		if (scan->progress &&
		    !scan->progress(scan->data, scan->doing, scan->done, scan->total))
			return cml_fail(ECANCELED, "the scan was cancelled");
		if (now_ns >= scan->deadline_ns)
			return cml_fail(ETIMEDOUT, "no tone or code was found in time");
		if (take_events(scan, cml_min(cml_min(until_ns, scan->deadline_ns) - now_ns,
					      PROGRESS_NS)) < 0)
			return FAILED;
	}

	if (cmlradio_device_query_state(scan->dev))
		return FAILED;
	while ((count = take_events(scan, 0)))
		if (count < 0)
			return FAILED;

	if (!(scan->state.flags & CMLRADIO_EVENT_PRESENT))
		return SILENT;
	return scan->state.flags & CMLRADIO_EVENT_UNLISTED ? OTHER_TONE : HEARD;
}

static enum verdict holds(struct scan *scan, uint16_t type, uint64_t period_ns)
{
	enum verdict verdict = dwell(scan, type, period_ns);

	return verdict == HEARD && scan->changes ? SILENT : verdict;
}

static uint32_t shifted(uint32_t millihz, int64_t ppm)
{
	return (uint32_t)(millihz + millihz * ppm / PPM);
}

static uint32_t within_range(const struct scan *scan, uint32_t millihz)
{
	return cml_min(cml_max(millihz, scan->ctcss.min_millihz), scan->ctcss.max_millihz);
}

static uint64_t ctcss_dwell_ns(const struct scan *scan)
{
	return cml_max(scan->ctcss.response_ns, scan->ctcss.deresponse_ns) * 3 / 2;
}

static enum verdict try_slots(struct scan *scan, struct cmlradio_decoder *decoder,
			      const struct cmlradio_bandwidth *width)
{
	uint32_t unlisted = scan->ctcss.flags & CMLRADIO_DECODER_UNLISTED;
	enum verdict verdict;

	decoder->type = CMLRADIO_DECODER_CTCSS;
	decoder->flags = CMLRADIO_DECODER_ENABLE | CMLRADIO_DECODER_BORROW | unlisted;
	decoder->bandwidth_ppm = width->accept_ppm;
	if (cmlradio_device_set_decoder(scan->dev, decoder))
		return FAILED;

	/* A chip that reports no unlisted tones cannot tell one from silence. */
	verdict = dwell(scan, CMLRADIO_EVENT_CTCSS, ctcss_dwell_ns(scan));
	return verdict == SILENT && !unlisted ? OTHER_TONE : verdict;
}

/* One slot at the narrowest bandwidth. @millihz returns the chip's real centre. */
static enum verdict try_centre(struct scan *scan, uint32_t *millihz)
{
	struct cmlradio_decoder decoder = {
		.num_slots = 1,
		.slots = { { .freq_millihz = within_range(scan, *millihz) } },
	};
	enum verdict verdict = try_slots(scan, &decoder, &scan->ctcss.bandwidths[0]);

	*millihz = decoder.slots[0].actual_millihz;
	scan->done += scan->done < scan->total;
	return verdict;
}

/* Covers a range with overlapping slots, and gives the centre of one that decodes. */
static enum verdict sweep(struct scan *scan, uint32_t from_millihz, uint32_t to_millihz,
			  const struct cmlradio_bandwidth *width, uint32_t *centre_millihz)
{
	/* A running DCS decoder may hold one slot. */
	uint32_t room = cml_min(cml_max(scan->ctcss.num_slots, 2) - 1, CMLRADIO_MAX_SLOTS);
	uint32_t pitch_ppm = width->accept_ppm * 3 / 2;
	enum verdict verdict = OTHER_TONE;

	while (verdict == OTHER_TONE && from_millihz < to_millihz) {
		struct cmlradio_decoder decoder = { 0 };

		while (decoder.num_slots < room && from_millihz < to_millihz) {
			decoder.slots[decoder.num_slots++].freq_millihz =
				within_range(scan, shifted(from_millihz, pitch_ppm / 2));
			from_millihz = shifted(from_millihz, pitch_ppm);
		}

		verdict = try_slots(scan, &decoder, width);
		if (verdict == HEARD && scan->state.tone.slot >= decoder.num_slots)
			verdict = SILENT;
		if (verdict == HEARD)
			*centre_millihz = decoder.slots[scan->state.tone.slot].freq_millihz;
	}
	return verdict;
}

/* Gives 0 if the edge lies beyond the decoder's range. @direction is 1 or -1. */
static enum verdict find_edge(struct scan *scan, uint32_t inside_millihz, int64_t direction,
			      uint32_t *edge_millihz)
{
	int64_t span_ppm = 2 * (int64_t)scan->ctcss.bandwidths[0].reject_ppm + BLUR_PPM;
	uint32_t wanted_millihz = shifted(inside_millihz, direction * span_ppm);
	uint32_t outside_millihz = within_range(scan, wanted_millihz);
	bool beyond_range = outside_millihz != wanted_millihz;

	for (int step = 0; step < EDGE_STEPS; step++) {
		uint32_t millihz = (inside_millihz + outside_millihz) / 2;
		enum verdict verdict = try_centre(scan, &millihz);

		if (verdict <= SILENT)
			return verdict;
		if (verdict == HEARD) {
			inside_millihz = millihz;
		} else {
			outside_millihz = millihz;
			beyond_range = false;
		}
	}

	*edge_millihz = beyond_range ? 0 : (inside_millihz + outside_millihz) / 2;
	return HEARD;
}

static enum verdict measure(struct scan *scan, uint32_t near_millihz, uint32_t *millihz)
{
	const struct cmlradio_bandwidth *width = &scan->ctcss.bandwidths[0];
	int64_t typical_ppm = (width->accept_ppm + width->reject_ppm) / 2;
	uint32_t low_millihz = 0, high_millihz = 0;
	enum verdict verdict;

	announce(scan, "measuring a tone near ", CML_FREQ(near_millihz / 1000 * 1000), 0,
		 2 * EDGE_STEPS + 1);
	verdict = find_edge(scan, near_millihz, -1, &low_millihz);
	if (verdict == HEARD)
		verdict = find_edge(scan, near_millihz, 1, &high_millihz);
	if (verdict != HEARD)
		return verdict;

	if (!low_millihz || !high_millihz) {
		*millihz = low_millihz ? shifted(low_millihz, typical_ppm) :
					 shifted(high_millihz, -typical_ppm);
		return *millihz ? HEARD : SILENT;
	}

	/* Edges that no one band could have come from two different tones. */
	*millihz = (low_millihz + high_millihz) / 2;
	if (cml_offset_ppm(low_millihz, *millihz) + BLUR_PPM < width->accept_ppm ||
	    cml_offset_ppm(low_millihz, *millihz) > width->reject_ppm + BLUR_PPM)
		return SILENT;
	return HEARD;
}

static uint32_t usual_tone_millihz(uint32_t millihz)
{
	for (size_t i = 0; i < CMLRADIO_NUM_CTCSS_TONES; i++)
		if (cml_offset_ppm(millihz, cmlradio_ctcss_tone_millihz(i)) <= NAMING_PPM)
			return cmlradio_ctcss_tone_millihz(i);
	return 0;
}

static enum verdict identify_tone(struct scan *scan, uint32_t near_millihz,
				  struct cmlradio_subaudio *found)
{
	uint32_t millihz = 0, again_millihz = 0, named_millihz, centre_millihz;
	enum verdict verdict = measure(scan, near_millihz, &millihz);

	if (verdict != HEARD)
		return verdict;

	/* An odd result may be the mean of two tones, heard one after the other. */
	if (!usual_tone_millihz(millihz)) {
		verdict = measure(scan, millihz, &again_millihz);
		if (verdict != HEARD)
			return verdict;
		if (cml_offset_ppm(again_millihz, millihz) > BLUR_PPM / 2)
			return SILENT;
	}

	millihz = (millihz + 50) / 100 * 100;
	named_millihz = usual_tone_millihz(millihz) ?: millihz;
	centre_millihz = named_millihz;
	verdict = try_centre(scan, &centre_millihz);
	if (verdict == HEARD)
		verdict = holds(scan, CMLRADIO_EVENT_CTCSS, ctcss_dwell_ns(scan));

	*found = (struct cmlradio_subaudio){
		.type = CMLRADIO_SUBAUDIO_CTCSS,
		.freq_millihz = named_millihz,
		.actual_millihz = millihz,
	};
	return verdict;
}

static enum verdict look_for_tone(struct scan *scan, struct cmlradio_subaudio *found)
{
	const struct cmlradio_decoder_info *info = &scan->ctcss;
	const struct cmlradio_bandwidth *widest = &info->bandwidths[info->num_bandwidths - 1];
	int64_t doubt_ppm = widest->reject_ppm;
	uint32_t millihz = 0;
	enum verdict verdict;

	if (!scan->next_code)
		announce(scan, "listening for a CTCSS tone", "", 0, 0);
	verdict = sweep(scan, info->min_millihz, info->max_millihz, widest, &millihz);
	if (verdict == HEARD)
		verdict = sweep(scan, shifted(millihz, -doubt_ppm), shifted(millihz, doubt_ppm),
				&info->bandwidths[0], &millihz);
	return verdict == HEARD ? identify_tone(scan, millihz, found) : verdict;
}

/* Each inverted code sounds like another of the 104, so one polarity finds both. */
static enum verdict look_for_code(struct scan *scan, struct cmlradio_subaudio *found)
{
	enum verdict verdict = SILENT;

	for (int turn = 0; turn < CODES_PER_TURN && verdict == SILENT; turn++) {
		uint32_t code = cmlradio_dcs_code(scan->next_code);

		*found = (struct cmlradio_subaudio){
			.type = CMLRADIO_SUBAUDIO_DCS,
			.dcs = { .code = code, .word = cmlradio_dcs_word(code) },
		};
		announce(scan, "trying DCS ", CML_TEXT(cmlradio_format_dcs, &found->dcs),
			 scan->next_code, CMLRADIO_NUM_DCS_CODES);
		scan->next_code = (scan->next_code + 1) % CMLRADIO_NUM_DCS_CODES;

		if (cmlradio_device_listen_dcs(scan->dev, &found->dcs, CMLRADIO_DECODER_BORROW))
			return FAILED;
		verdict = dwell(scan, CMLRADIO_EVENT_DCS, scan->dcs_dwell_ns);
		if (verdict == HEARD)
			verdict = holds(scan, CMLRADIO_EVENT_DCS, DCS_HOLD_WORDS * DCS_WORD_NS);
	}
	return verdict;
}

static int prepare(struct scan *scan, unsigned int kinds)
{
	struct cmlradio_decoder_info dcs;

	if (!kinds || (kinds & ~(CMLRADIO_SCAN_CTCSS | CMLRADIO_SCAN_DCS)))
		return cml_fail(EINVAL, "a scan looks for CTCSS, DCS or both, not for %#x", kinds);

	if (kinds & CMLRADIO_SCAN_CTCSS) {
		if (cmlradio_device_decoder_info(scan->dev, CMLRADIO_DECODER_CTCSS, 0,
						 &scan->ctcss))
			return -1;
		if (!scan->ctcss.num_bandwidths)
			return cml_device_fail(scan->dev, EOPNOTSUPP, "measure a tone");
	}

	if (kinds & CMLRADIO_SCAN_DCS) {
		if (cmlradio_device_decoder_info(scan->dev, CMLRADIO_DECODER_DCS, 0, &dcs))
			return -1;
		scan->dcs_dwell_ns = cml_max(dcs.response_ns, DCS_WORD_NS) * 5 / 4;
	}
	return 0;
}

/* Keeps errno and the message of a failure before it. */
static void give_back(struct scan *scan, uint32_t type)
{
	int err = errno;

	cml_ioctl(scan->dev, CMLRADIO_RELEASE_DECODER, &type);
	errno = err;
}

int cmlradio_device_scan(struct cmlradio_device *dev, unsigned int kinds, uint64_t timeout_ns,
			 cmlradio_scan_progress_fn progress, void *data,
			 struct cmlradio_subaudio *found)
{
	struct scan scan = { .dev = dev, .progress = progress, .data = data };
	struct cmlradio_subaudio result = { 0 };
	enum verdict verdict = SILENT;

	if (prepare(&scan, kinds))
		return -1;
	if (__builtin_add_overflow(cmlradio_now_ns(), timeout_ns, &scan.deadline_ns))
		scan.deadline_ns = CMLRADIO_NEVER;

	/* They take turns: the DCS turn-off detector would hide the tones near 134.4 Hz. */
	while (verdict != HEARD && verdict != FAILED) {
		if (kinds & CMLRADIO_SCAN_CTCSS) {
			verdict = look_for_tone(&scan, &result);
			give_back(&scan, CMLRADIO_DECODER_CTCSS);
		}
		if ((kinds & CMLRADIO_SCAN_DCS) && verdict != HEARD && verdict != FAILED) {
			verdict = look_for_code(&scan, &result);
			give_back(&scan, CMLRADIO_DECODER_DCS);
		}
	}
	if (verdict == FAILED)
		return -1;

	*found = result;
	return 0;
}
