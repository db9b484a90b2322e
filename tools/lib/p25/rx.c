// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Finds frames among the chip's symbols. Once it has found one frame sync, the chip passes
 * on all that follows. So the syncs that it misses, in noise or because they are upside
 * down, can be found here, where the NID behind them confirms them.
 */
#include "p25.h"

#define SYNC_SYMBOLS	CMLRADIO_P25_SYNC_SYMBOLS
#define SIGN_BITS	UINT64_C(0xaaaaaaaaaaaa)
/* Noise comes this near to a frame sync about ten times in an hour. */
#define MAX_SYNC_ERRORS	9
#define MAX_SIGN_ERRORS	2
/* One in 200 random NIDs can be corrected, and one in 200,000 with so few changes. */
#define MAX_NEW_NID_ERRORS 7
/* How many mismatches the datasheet advises the chip to allow. */
#define USUAL_TOLERANCE	2
/* The chip has stopped if it gives nothing for this long. */
#define STALL_NS	(250 * NS_PER_MS)

/* The chip's byte has a dibit, and six bits for the signed distance from its level. */
static int symbol_of(uint8_t byte)
{
	return cml_p25_level(byte >> 6) + (byte & 0x1f) - (byte & 0x20);
}

/* Levels belong to the range above them, so negation alone would not mirror the dibits. */
static int16_t upright(int symbol, bool inverted)
{
	return (int16_t)(inverted ? -1 - symbol : symbol);
}

static void end_frame(struct cml_p25_rx *rx)
{
	if (rx->position)
		cml_p25_decode(&rx->decoder, &rx->frame);
	rx->position = 0;
}

static void start_frame(struct cml_p25_rx *rx, const struct cmlradio_report *report, bool inverted)
{
	end_frame(rx);
	rx->frame.report = *report;
	rx->frame.report.time_ns = report->frame.timestamp_ns;
	rx->frame.inverted = inverted;
	rx->frame.count = 0;
	rx->position = CML_P25_HEAD_SYMBOLS;
	rx->body_symbols = cml_p25_body_symbols(report->p25.duid);
	if (report->type == CMLRADIO_REPORT_P25_DAMAGED || !rx->body_symbols)
		end_frame(rx);
}

static void report_damage(struct cml_p25_rx *rx)
{
	start_frame(rx, &(struct cmlradio_report){
		.type = CMLRADIO_REPORT_P25_DAMAGED,
		.frame = rx->announced,
		.p25.errors = -1,
	}, false);
}

static void report_inversion(struct cml_p25_rx *rx, struct cmlradio_report report)
{
	struct cmlradio_p25_content content = { 0 };

	cml_p25_add_number(&content, "inverted", CMLRADIO_P25_FIELD_FLAG, true);
	cml_p25_add_number(&content, "decoded", CMLRADIO_P25_FIELD_FLAG, rx->wants_inverted);
	report.type = CMLRADIO_REPORT_P25_POLARITY;
	report.flags = rx->wants_inverted ? 0 : CMLRADIO_REPORT_LOSS;
	report.time_ns = report.frame.timestamp_ns;
	report.p25.content = &content;
	rx->decoder.deliver(rx->decoder.context, &report);
}

/* For a sync that the chip has not vouched for. Zeros are also what an overrun gives. */
static bool is_convincing(const struct cml_p25_rx *rx, const struct cmlradio_report *report)
{
	if (!cmlradio_p25_duid_name(report->p25.duid) || !(report->p25.nac | report->p25.duid))
		return false;

	return report->p25.errors <= MAX_NEW_NID_ERRORS ||
	       ((rx->heard_normal || rx->heard_inverted) && report->p25.nac == rx->last_nac);
}

/* Starts a frame if the window ends with a NID. */
static bool try_nid(struct cml_p25_rx *rx, const struct cmlradio_frame *header, bool inverted,
		    bool vouched_for)
{
	struct cmlradio_report report = { .type = CMLRADIO_REPORT_P25, .frame = *header };
	int16_t nid[CMLRADIO_P25_NID_SYMBOLS];

	for (size_t i = 0; i < ARRAY_SIZE(nid); i++)
		nid[i] = upright(rx->window[rx->oldest + SYNC_SYMBOLS + i], inverted);
	report.p25.errors = cml_p25_read_nid(nid, &report.p25.nac, &report.p25.duid);
	if (report.p25.errors < 0 || (!vouched_for && !is_convincing(rx, &report)))
		return false;

	if (inverted && !rx->heard_inverted && rx->wants_normal)
		report_inversion(rx, report);
	rx->heard_inverted |= inverted;
	rx->heard_normal |= !inverted;
	rx->heard_by_chip |= header == &rx->announced && header->sync_errors <= USUAL_TOLERANCE;
	rx->last_nac = report.p25.nac;
	if (inverted ? rx->wants_inverted : rx->wants_normal)
		start_frame(rx, &report, inverted);
	return true;
}

/* Starts a frame if the window holds a frame sync, and measures that as the chip would. */
static void try_sync(struct cml_p25_rx *rx, const struct cmlradio_frame *frame, bool inverted)
{
	uint64_t wrong = rx->sync_bits ^ CMLRADIO_P25_SYNC ^ (inverted ? SIGN_BITS : 0);
	struct cmlradio_frame header;
	int correlation = 0;

	if (__builtin_popcountll(wrong & SIGN_BITS) > MAX_SIGN_ERRORS ||
	    __builtin_popcountll(wrong) > MAX_SYNC_ERRORS)
		return;

	for (int i = 0; i < SYNC_SYMBOLS; i++) {
		int symbol = upright(rx->window[rx->oldest + i], inverted);
		int size = (int)cml_min(abs(symbol), 3UL * CML_P25_UNIT);

		correlation += (symbol < 0) == (cml_p25_sync_level(i) < 0) ? size : -size;
	}

	header = *frame;
	header.timestamp_ns = rx->now_ns - CML_P25_NS(CMLRADIO_P25_NID_SYMBOLS - 1);
	header.sync_peak = correlation > 0 ? correlation / CML_P25_UNIT : 0;
	header.sync_errors = __builtin_popcountll((wrong | wrong << 1) & SIGN_BITS);
	try_nid(rx, &header, inverted, false);
}

static void take_symbol(struct cml_p25_rx *rx, const struct cmlradio_frame *frame, int symbol)
{
	struct cml_p25_frame *current = &rx->frame;

	rx->window[rx->oldest] = (int16_t)symbol;
	rx->window[rx->oldest + CML_P25_HEAD_SYMBOLS] = (int16_t)symbol;
	if (++rx->oldest == CML_P25_HEAD_SYMBOLS)
		rx->oldest = 0;
	rx->sync_bits = (rx->sync_bits << 2 |
			 cml_p25_dibit(rx->window[rx->oldest + SYNC_SYMBOLS - 1])) &
			CML_MASK(2 * SYNC_SYMBOLS);

	if (rx->position && ++rx->position % CML_P25_STATUS_PERIOD) {
		current->report.frame.flags |= frame->flags & CMLRADIO_FRAME_OVERRUN;
		current->body[current->count++] = upright(symbol, current->inverted);
		if (current->count == rx->body_symbols)
			end_frame(rx);
	}

	if (rx->until_nid && !--rx->until_nid) {
		if (!try_nid(rx, &rx->announced, false, !rx->loose) && !rx->loose)
			report_damage(rx);
	} else {
		try_sync(rx, frame, false);
	}
	try_sync(rx, frame, true);
}

static void forget_symbols(struct cml_p25_rx *rx)
{
	rx->until_nid = 0;
	rx->running = false;
	rx->sync_bits = 0;
	memset(rx->window, 0, sizeof(rx->window));
}

/* What comes next does not follow on from what has come. */
static void interrupt(struct cml_p25_rx *rx)
{
	end_frame(rx);
	if (rx->until_nid && !rx->loose)
		report_damage(rx);
	forget_symbols(rx);
}

void cml_p25_rx_restart(struct cml_p25_rx *rx, uint64_t now_ns)
{
	forget_symbols(rx);
	rx->restart_ns = now_ns;
}

static void take_announcement(struct cml_p25_rx *rx, const struct cmlradio_frame *frame)
{
	const int16_t *latest = rx->window + rx->oldest + CMLRADIO_P25_NID_SYMBOLS;

	if (!rx->loose)
		interrupt(rx);
	else if (cml_p25_levels_restart(&rx->levels, frame, rx->running ? latest : NULL))
		take_symbol(rx, frame, cml_p25_sync_level(SYNC_SYMBOLS - 1));

	rx->announced = *frame;
	rx->until_nid = CMLRADIO_P25_NID_SYMBOLS;
}

void cml_p25_rx_feed(struct cml_p25_rx *rx, const struct cmlradio_frame *frame, const uint8_t *data)
{
	if (frame->format != CMLRADIO_FORMAT_SYMBOLS || frame->timestamp_ns < rx->restart_ns)
		return;

	if (frame->flags & CMLRADIO_FRAME_GAP || frame->timestamp_ns > rx->now_ns + STALL_NS)
		interrupt(rx);
	if (frame->flags & CMLRADIO_FRAME_FIRST)
		take_announcement(rx, frame);

	rx->running = true;
	rx->now_ns = frame->timestamp_ns;
	for (size_t i = 0; i < frame->length; i++) {
		int symbol = symbol_of(data[i]);

		take_symbol(rx, frame,
			    rx->loose ? cml_p25_levels_correct(&rx->levels, symbol) : symbol);
		rx->now_ns += CML_P25_NS(1);
	}

	if (frame->flags & (rx->loose ? CMLRADIO_FRAME_CUT : CMLRADIO_FRAME_LAST))
		interrupt(rx);
}

uint64_t cml_p25_rx_advance(struct cml_p25_rx *rx, uint64_t now_ns)
{
	if (rx->running && now_ns >= rx->now_ns + STALL_NS)
		interrupt(rx);

	/* A frame in progress may yet belong to the call. */
	if (rx->position)
		return rx->now_ns + STALL_NS;
	return cml_min(cml_p25_call_advance(&rx->decoder, now_ns),
		       rx->running ? rx->now_ns + STALL_NS : CMLRADIO_NEVER);
}

void cml_p25_rx_flush(struct cml_p25_rx *rx)
{
	interrupt(rx);
	cml_p25_call_end(&rx->decoder, false);
}
