// SPDX-License-Identifier: GPL-2.0
/*
 * Following the phase of a stream that is on the timer. After each run of words its interrupt
 * is unmasked, and the time of an edge corrects the estimate.
 */

#include "phase.h"

/* Words from one measurement of the phase to the next. Agreement doubles it, an error halves it. */
#define CMX880_MIN_RUN		4
#define CMX880_FIRST_RUN	16
#define CMX880_MAX_RUN		256
#define CMX880_MAX_RECOVERED_RUN 32
/* Each reads STATUS, which shows a chip that has been reset, so they are no rarer than this. */
#define CMX880_MAX_RUN_NS	(50 * NSEC_PER_MSEC)
/* A chip that has not interrupted after this many unmasked words has stopped moving them. */
#define CMX880_MAX_UNANSWERED	4

/* What NTP has added to the monotonic clock. It slews that faster than any crystal drifts. */
static s64 cmx880_slew_ns(void)
{
	guard(irqsave)();
	return ktime_get_ns() - ktime_get_raw_ns();
}

static void cmx880_cancel_slew(struct cmx880 *cmx)
{
	s64 slew_ns = cmx880_slew_ns();
	struct cmx880_stream *stream;

	for (stream = cmx->streams; stream < cmx->streams + CMX880_NUM_DIRECTIONS; stream++)
		if (cmx880_is_timed(cmx, stream))
			stream->pace.ready_ns += slew_ns - cmx->pacing.slew_ns;

	cmx->pacing.slew_ns = slew_ns;
}

/* For a stream that is about to go on the timer. */
void cmx880_phase_start(struct cmx880 *cmx, struct cmx880_stream *stream)
{
	cmx880_cancel_slew(cmx);
	stream->run = CMX880_FIRST_RUN;
	stream->run_left = stream->run;
}

/* After a change that may have stopped the chip's words, or moved their phase. */
void cmx880_phase_measure_soon(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream;

	for (stream = cmx->streams; stream < cmx->streams + CMX880_NUM_DIRECTIONS; stream++)
		stream->run_left = 0;
}

/* From the nearest of a stream's estimated edges to @time_ns. */
static s32 cmx880_phase_error_ns(const struct cmx880_stream *stream, u64 time_ns)
{
	s32 period_ns = stream->pace.period_ns, error_ns;

	div_s64_rem(time_ns - stream->pace.ready_ns, period_ns, &error_ns);
	if (abs(error_ns) > period_ns / 2)
		error_ns += error_ns < 0 ? period_ns : -period_ns;

	return error_ns;
}

/*
 * A large error may be latency, so it moves the phase a little, and the next edge is taken too.
 * @idle_ns is the time from the last read of STATUS to the edge.
 */
static void cmx880_correct_phase(struct cmx880 *cmx, struct cmx880_stream *stream, u64 edge_ns,
				 s64 idle_ns)
{
	u32 most = min_t(u32, stream->recovered ? CMX880_MAX_RECOVERED_RUN : CMX880_MAX_RUN,
			 (u32)CMX880_MAX_RUN_NS / stream->pace.period_ns);
	s32 error_ns = cmx880_phase_error_ns(stream, edge_ns);
	s64 gain_ns = cmx->pacing.edge_ns + stream->pace.period_ns - edge_ns;
	s32 margin_ns = cmx880_margin_ns(stream);

	cmx->pacing.edge_ns = edge_ns;

	/* It is older than that read, or waited for a host that had stalled. */
	if (idle_ns <= 0 || idle_ns > stream->pace.period_ns + cmx880_guard_ns(stream))
		return;

	/*
	 * It may have waited for its last handler to end, and then says only that the chip's
	 * edge was no later. Such interrupts come sooner each time, until they meet that edge.
	 */
	if (idle_ns < 2 * cmx880_guard_ns(stream) && abs(gain_ns) > margin_ns / 2) {
		stream->pace.ready_ns += clamp(error_ns, -margin_ns, 0);
		return;
	}

	if (abs(error_ns) > margin_ns) {
		stream->pace.ready_ns += clamp(error_ns, -margin_ns, margin_ns / 2);
		cmx->pacing.disagreed = true;
		cmx->pacing.tries = 0;
		return;
	}

	stream->pace.ready_ns += error_ns;
	if (cmx->pacing.disagreed)
		stream->run = max(stream->run / 2, CMX880_MIN_RUN);
	else if (abs(error_ns) <= margin_ns / 2)
		stream->run = min_t(u32, 2 * stream->run, most);
	stream->run_left = stream->run;
	cmx->pacing.measured = NULL;
}

/* After a read of STATUS. The arguments are those of cmx880_pacing_note_status(). */
void cmx880_phase_measure(struct cmlradio *radio, u16 causes, u64 released_ns)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream = cmx->pacing.measured;
	u16 flag = stream ? cmx880_stream_flag(cmx, stream) : 0;
	u64 edge_ns = cmlradio_own_irq_time(radio);

	if (cmx->pacing.flag_is_clear && edge_ns && (causes & flag)) {
		cmx->pacing.unanswered = 0;
		if (causes == flag)
			cmx880_correct_phase(cmx, stream, edge_ns, edge_ns - released_ns);
	}

	cmx->pacing.flag_is_clear = true;
}

/*
 * At each run of the timer: begins a measurement if one is due. Only one stream is measured
 * at a time, or an edge could be the other's. Returns false if that one has stopped.
 */
bool cmx880_phase_tick(struct cmx880 *cmx)
{
	struct cmx880_pacing *pacing = &cmx->pacing;
	struct cmx880_stream *stream;

	cmx880_cancel_slew(cmx);
	if (pacing->measured)
		return ++pacing->unanswered <= CMX880_MAX_UNANSWERED;

	for (stream = cmx->streams; stream < cmx->streams + CMX880_NUM_DIRECTIONS; stream++) {
		if (cmx880_is_timed(cmx, stream) && !stream->run_left) {
			pacing->measured = stream;
			pacing->flag_is_clear = false;
			pacing->unanswered = 0;
			pacing->tries = 0;
			pacing->disagreed = false;
			break;
		}
	}

	return true;
}
