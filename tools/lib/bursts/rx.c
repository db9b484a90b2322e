// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Finds bursts in an FFSK stream. The chip reports only a message's first sync word, which
 * may be a chance match in noise, and more bursts may follow at once. So each sync word
 * within the message starts a candidate too.
 */
#include "bursts.h"

/* A vehicle repeats a telegram, and the control centre answers it, within this time. */
#define FMS_CONFIRM_NS	(3 * NS_PER_S)

static void report(struct cml_burst_rx *rx, const struct cml_candidate *candidate, bool good)
{
	const struct cmlradio_burst damaged = { .protocol = candidate->codec->protocol };

	rx->found(rx->data, &candidate->frame, good ? &candidate->burst : &damaged, good);
}

static void report_damaged(struct cml_burst_rx *rx, const struct cml_candidate *candidate)
{
	if (candidate->has_part)
		report(rx, candidate, true);
	report(rx, candidate, false);
}

/* Noise does not give one ID twice. */
static void report_fms(struct cml_burst_rx *rx, const struct cml_candidate *candidate, bool unsure)
{
	const struct cml_candidate *last = &rx->last_fms;
	bool repeated = last->burst.fms.id == candidate->burst.fms.id &&
			candidate->frame.timestamp_ns <= last->frame.timestamp_ns + FMS_CONFIRM_NS;

	if (rx->last_fms_is_unsure)
		report(rx, last, repeated);

	rx->last_fms = *candidate;
	rx->last_fms_is_unsure = unsure && !repeated;
	if (!rx->last_fms_is_unsure)
		report(rx, candidate, true);
}

static void start_candidate(struct cml_burst_rx *rx, const struct cmlradio_frame *frame)
{
	const struct cml_burst_codec *codec = cml_burst_codec_of_sync(rx->protocols, rx->history);
	struct cml_candidate *candidate;

	if (!codec || rx->num_candidates == CML_BURST_CANDIDATES)
		return;

	candidate = &rx->candidates[rx->num_candidates++];
	*candidate = (struct cml_candidate){
		.codec = codec,
		.frame = *frame,
		.burst.protocol = codec->protocol,
	};
	candidate->frame.sync_word = rx->history;
}

/* Return: whether the candidate needs more bits. */
static bool advance(struct cml_burst_rx *rx, size_t index, bool bit)
{
	struct cml_candidate *candidate = &rx->candidates[index];
	enum cml_burst_verdict verdict;

	candidate->bits[candidate->count++] = bit;
	verdict = candidate->codec->decode(candidate);

	/* Sync words within a good burst were chance matches. */
	if (verdict == CML_BURST_PART || verdict == CML_BURST_GOOD)
		rx->num_candidates = index + 1;

	if (verdict == CML_BURST_PART)
		candidate->has_part = true;
	else if (verdict == CML_BURST_BAD)
		report_damaged(rx, candidate);
	else if (verdict == CML_BURST_MORE || verdict == CML_BURST_NONE)
		return verdict == CML_BURST_MORE;
	else if (candidate->codec == &cml_fms_codec)
		report_fms(rx, candidate, verdict == CML_BURST_UNSURE);
	else
		report(rx, candidate, true);

	return verdict == CML_BURST_PART;
}

static void put_bit(struct cml_burst_rx *rx, const struct cmlradio_frame *frame, bool bit)
{
	for (size_t i = 0; i < rx->num_candidates;) {
		if (advance(rx, i, bit))
			i++;
		else
			memmove(&rx->candidates[i], &rx->candidates[i + 1],
				(--rx->num_candidates - i) * sizeof(rx->candidates[0]));
	}

	rx->history = rx->history << 1 | bit;
	start_candidate(rx, frame);
}

static void end_message(struct cml_burst_rx *rx)
{
	for (size_t i = 0; i < rx->num_candidates; i++)
		report_damaged(rx, &rx->candidates[i]);

	rx->num_candidates = 0;
	rx->history = 0;
}

void cml_burst_rx_feed(struct cml_burst_rx *rx, const struct cmlradio_frame *frame,
		       const uint8_t *data)
{
	if (frame->format != CMLRADIO_FORMAT_FFSK ||
	    !cml_burst_codec_of_sync(rx->protocols, frame->sync_word))
		return;

	if (frame->flags & (CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_GAP))
		end_message(rx);
	if (frame->flags & CMLRADIO_FRAME_FIRST) {
		rx->history = frame->sync_word;
		start_candidate(rx, frame);
	}

	/* The zeros that stand for lost bytes could pass a weak check. */
	if (!(frame->flags & CMLRADIO_FRAME_OVERRUN))
		for (size_t i = 0; i < frame->length; i++)
			for (unsigned int mask = 0x80; mask; mask >>= 1)
				put_bit(rx, frame, data[i] & mask);

	if (frame->flags & (CMLRADIO_FRAME_LAST | CMLRADIO_FRAME_OVERRUN))
		end_message(rx);
}

void cml_burst_rx_flush(struct cml_burst_rx *rx)
{
	end_message(rx);
	if (rx->last_fms_is_unsure)
		report(rx, &rx->last_fms, false);
	rx->last_fms_is_unsure = false;
}
