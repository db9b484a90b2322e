/* SPDX-License-Identifier: GPL-2.0 */
/* The phase of the streams that are on the timer, for pacing.c. */
#ifndef _CMX880_PHASE_H
#define _CMX880_PHASE_H

#include "io.h"

/*
 * How long after its edge a word is moved. That is 128 words' drift between two crystals that
 * differ by 240 ppm, or a quarter of a symbol where the clock is recovered from a signal.
 */
static inline u32 cmx880_margin_ns(const struct cmx880_stream *stream)
{
	return stream->recovered ? stream->pace.period_ns / 8 : stream->pace.period_ns / 32;
}

/* The chip's true edge may be this much before the estimate, which includes interrupt latency. */
static inline u32 cmx880_guard_ns(const struct cmx880_stream *stream)
{
	return stream->pace.period_ns / 16;
}

static inline bool cmx880_is_timed(const struct cmx880 *cmx, const struct cmx880_stream *stream)
{
	return cmx->pacing.timed & cmx880_stream_flag(cmx, stream);
}

void cmx880_phase_start(struct cmx880 *cmx, struct cmx880_stream *stream);
void cmx880_phase_measure(struct cmlradio *radio, u16 causes, u64 released_ns);
bool cmx880_phase_tick(struct cmx880 *cmx);

#endif
