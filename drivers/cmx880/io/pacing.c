// SPDX-License-Identifier: GPL-2.0
/*
 * Moving a stream's words on a timer, at one command each.
 *
 * Only a read of STATUS releases IRQN, so a word that interrupts costs two commands. But the
 * datasheet asks only that a word be moved before the next is due. Once the phase of voice
 * or P25 is known, its interrupt is masked in the chip and a timer follows it. Other flags
 * still interrupt.
 */

#include <linux/delay.h>

#include "phase.h"

/* After this many edges that came while the host was busy, a word is risked to see one. */
#define CMX880_MAX_TRIES	16
/* After a late word, each direction has its own wake-up for this long. */
#define CMX880_APART_NS		(10ULL * NSEC_PER_SEC)

/* How long other commands may delay a word. The rest of its time is for the host's latency. */
static u32 cmx880_patience_ns(const struct cmx880_stream *stream)
{
	return stream->pace.period_ns / 4;
}

static u64 cmx880_due_ns(const struct cmx880_stream *stream)
{
	return stream->pace.ready_ns + stream->pace.period_ns;
}

/* The timed stream whose word is due first. There must be one. */
static struct cmx880_stream *cmx880_first_due(struct cmx880 *cmx)
{
	struct cmx880_stream *in = &cmx->streams[CMX880_IN], *out = &cmx->streams[CMX880_OUT];

	if (cmx->pacing.timed == CMX880_IRQ_DATA)
		return cmx880_due_ns(in) < cmx880_due_ns(out) ? in : out;

	return cmx880_is_timed(cmx, in) ? in : out;
}

/*
 * One wake-up for both directions saves a quarter of the CPU time. But it leaves the earlier
 * word as little as half of its time, which a host that is often late cannot spare.
 */
static bool cmx880_may_share_wake_up(const struct cmx880 *cmx, const struct cmx880_stream *first,
				     const struct cmx880_stream *second)
{
	u64 due_ns = cmx880_due_ns(first), apart_ns = cmx880_due_ns(second) - due_ns;

	if (first->pace.period_ns != second->pace.period_ns)
		return false;

	return apart_ns <= first->pace.period_ns / (due_ns < cmx->pacing.apart_until_ns ? 8 : 2);
}

static void cmx880_start_timer(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	const struct cmx880_stream *stream = cmx880_first_due(cmx), *other = cmx->streams;
	u32 delay_ns = cmx880_margin_ns(stream);

	if (other == stream)
		other++;

	if (!cmx880_is_timed(cmx, other)) {
		/* On a slow bus the interrupt's thread moves the word, and must not be delayed. */
		if (cmx->pacing.measured && cmx->pacing.flag_is_clear &&
		    cmx880_command_ns(radio) > cmx880_patience_ns(stream))
			delay_ns = cmx880_patience_ns(stream) / 2;
	} else if (cmx880_may_share_wake_up(cmx, stream, other)) {
		stream = other;
	}

	cmlradio_timer_start(&cmx->pacing.timer, cmx880_due_ns(stream) + delay_ns);
}

/**
 * cmx880_pacing_offer() - put a stream on the timer, if its phase is now known
 * @radio: the device
 * @stream: it has just moved a word in time, on an interrupt
 * @edge_ns: the chip asked for that word no later than this
 */
void cmx880_pacing_offer(struct cmlradio *radio, struct cmx880_stream *stream, u64 edge_ns)
{
	s64 error_ns = edge_ns - stream->pace.ready_ns;
	struct cmx880 *cmx = radio->priv;

	/* A measurement needs two commands in about one word's time. */
	if (!cmx880_stream_is_fast(stream) ||
	    cmx880_command_ns(radio) > stream->pace.period_ns * 5 / 8)
		return;

	/* A stream's first interrupts often wait for the change that started it. */
	stream->pace.ready_ns = min(stream->pace.ready_ns, edge_ns);
	if (abs(error_ns) > cmx880_margin_ns(stream) / 2)
		return;

	cmx880_phase_start(cmx, stream);
	cmx->pacing.timed |= cmx880_stream_flag(cmx, stream);
	cmx880_start_timer(radio);
}

/* Takes a stream off the timer. Does not touch the chip, so its interrupt may stay masked. */
void cmx880_pacing_stop(struct cmlradio *radio, struct cmx880_stream *stream)
{
	struct cmx880 *cmx = radio->priv;

	cmx->pacing.timed &= ~cmx880_stream_flag(cmx, stream);
	/* Its flag may be left from a word that the timer has moved. */
	stream->late = true;
	if (cmx->pacing.measured == stream)
		cmx->pacing.measured = NULL;
	if (!cmx->pacing.timed)
		cmlradio_timer_stop(&cmx->pacing.timer);
}

/* The flags that must not interrupt, because the timer stands in for them. */
u16 cmx880_pacing_masked(const struct cmx880 *cmx)
{
	const struct cmx880_pacing *pacing = &cmx->pacing;

	return pacing->timed & ~(pacing->measured ? cmx880_stream_flag(cmx, pacing->measured) : 0);
}

/* How many of a stream's words have passed their deadline at @time_ns. */
static unsigned int cmx880_words_missed(const struct cmx880_stream *stream, u64 time_ns)
{
	u64 due_ns = cmx880_due_ns(stream);

	if (time_ns < due_ns + stream->pace.period_ns)
		return 0;

	return min_t(u64, div_u64(time_ns - due_ns, stream->pace.period_ns), INT_MAX);
}

static void cmx880_skip_words(struct cmlradio *radio, struct cmx880_stream *stream,
			      unsigned int count)
{
	if (!count)
		return;

	stream->port->lost(radio, count);
	cmlradio_pace_skip(radio, &stream->pace, count);
	to_cmx880(radio)->pacing.apart_until_ns = stream->pace.ready_ns + CMX880_APART_NS;
	stream->run_left -= min_t(unsigned int, stream->run_left, count);
}

/*
 * Gives up the words that cannot be moved before the chip's next edge, and returns whether
 * one is due after that. A host that is always so late must still move some.
 */
static bool cmx880_word_is_movable(struct cmlradio *radio, struct cmx880_stream *stream, u64 now_ns)
{
	u64 end_ns = now_ns + cmx880_command_ns(radio) + cmx880_guard_ns(stream);

	now_ns -= cmx880_margin_ns(stream);
	if (now_ns < cmx880_due_ns(stream))
		return false;

	if (stream->late)
		end_ns = now_ns;
	cmx880_skip_words(radio, stream, cmx880_words_missed(stream, end_ns));
	if (now_ns >= cmx880_due_ns(stream))
		return true;

	stream->late = true;
	return false;
}

/* Returns STATUS if that is to be read too, else 0, or a negative error. */
static int cmx880_move_timed_word(struct cmlradio *radio, struct cmx880_stream *stream,
				  bool with_status)
{
	enum cmx880_direction direction = stream - to_cmx880(radio)->streams;
	u16 word = direction == CMX880_OUT ? stream->port->get(radio) : 0;
	unsigned int missed;
	u64 moved_ns;
	int ret;

	if (with_status)
		ret = cmx880_move_word_and_status(radio, direction, &word);
	else
		ret = cmx880_move_word(radio, direction, &word);
	if (ret < 0)
		return ret;

	/*
	 * If the chip's edge came during the transfer, it is unknown for which word that was.
	 * A read may be torn, and is done again. A write is not, lest it replace a word:
	 * leaving the later one alone misses as many, whichever it was.
	 */
	moved_ns = radio->link->end_ns - (with_status ? cmx880_command_ns(radio) * 7 / 8 : 0);
	missed = cmx880_words_missed(stream, moved_ns + cmx880_guard_ns(stream));
	cmx880_skip_words(radio, stream, missed);
	stream->late = missed && direction == CMX880_IN && !stream->late;
	if (stream->late)
		return ret;

	if (direction == CMX880_IN)
		stream->port->put(radio, word);

	stream->pace.ready_ns += stream->pace.period_ns;
	stream->run_left -= !!stream->run_left;
	stream->idle_checks = 0;
	cmlradio_count_timed_service(radio);
	return ret;
}

/* Moves each timed word that is due, the older first. */
int cmx880_pacing_move(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream;
	u16 left = cmx->pacing.timed;
	u64 now_ns;
	int err;

	if (!left)
		return 0;

	now_ns = ktime_get_ns();
	stream = cmx880_first_due(cmx);
	for (;;) {
		err = cmx880_word_is_movable(radio, stream, now_ns) ?
		      cmx880_move_timed_word(radio, stream, false) : 0;
		left &= ~cmx880_stream_flag(cmx, stream);
		if (err || !left)
			return err;

		now_ns = max(now_ns, radio->link->end_ns);
		stream = &cmx->streams[left == CMX880_IRQ_RX_DATA ? CMX880_IN : CMX880_OUT];
	}
}

/* Whether a word must go before another command. If so, this waits until it is due. */
static bool cmx880_await_word(struct cmlradio *radio)
{
	const struct cmx880_stream *stream = cmx880_first_due(radio->priv);
	s64 left_ns = cmx880_due_ns(stream) + cmx880_margin_ns(stream) - ktime_get_ns();

	if (left_ns <= 0)
		return true;
	if (left_ns + cmx880_patience_ns(stream) > cmx880_command_ns(radio))
		return false;

	ndelay(left_ns);
	return true;
}

static u16 cmx880_unmasked(const struct cmx880 *cmx)
{
	return cmx->watched & CMX880_IRQ_DATA & ~cmx880_pacing_masked(cmx);
}

static bool cmx880_mask_is_outdated(struct cmlradio *radio)
{
	return cmx880_unmasked(radio->priv) !=
	       (cmlradio_reg_shadow(radio, CMX880_IRQ_MASK) & CMX880_IRQ_DATA);
}

static int cmx880_update_mask(struct cmlradio *radio)
{
	int err = cmx880_await_word(radio) ? cmx880_pacing_move(radio) : 0;

	if (err)
		return err;

	return regmap_update_bits(radio->map, CMX880_IRQ_MASK, CMX880_IRQ_DATA,
				  cmx880_unmasked(radio->priv));
}

/*
 * Reads STATUS while a stream is on the timer, and returns as cmx880_read_status(). A Pi 5
 * has time for only two commands a word, so any word that is due goes first.
 */
int cmx880_pacing_read_status(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_pacing *pacing = &cmx->pacing;
	struct cmx880_stream *stream;
	int err;

	cmlradio_timer_stop(&pacing->timer);
	err = cmx880_mask_is_outdated(radio) ? cmx880_update_mask(radio) : 0;
	if (err)
		return err;

	if ((pacing->measured && pacing->tries++ % CMX880_MAX_TRIES == CMX880_MAX_TRIES - 1) ||
	    !cmx880_await_word(radio))
		return cmx880_read_status(radio);

	stream = cmx880_first_due(cmx);
	if (pacing->timed != CMX880_IRQ_DATA) {
		if (cmx880_word_is_movable(radio, stream, ktime_get_ns()))
			return cmx880_move_timed_word(radio, stream, true);

		return cmx880_read_status(radio);
	}

	err = cmx880_pacing_move(radio);
	return err ? err : cmx880_read_status(radio);
}

/**
 * cmx880_pacing_note_status() - follow cmx880_pacing_read_status(), and measure the phase
 * @radio: the device
 * @causes: the flags in STATUS that can have raised the interrupt
 * @released_ns: when STATUS was read before that
 */
void cmx880_pacing_note_status(struct cmlradio *radio, u16 causes, u64 released_ns)
{
	cmx880_phase_measure(radio, causes, released_ns);
	cmx880_start_timer(radio);
}

/*
 * A frame sync starts the received words afresh, and the datasheet does not say how soon. So
 * they go back to the interrupt. Returns whether the word that ends the sync is still unread.
 */
bool cmx880_pacing_end_at_sync(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *in = &cmx->streams[CMX880_IN];

	cmx880_pacing_stop(radio, in);
	in->late = false;

	/* The next plan unmasks the flag, as for a stream that starts. */
	cmx->watched &= ~CMX880_IRQ_RX_DATA;
	cmx->replan = true;
	return cmlradio_event_time(radio) + in->pace.period_ns / 4 > cmx880_due_ns(in);
}

/* The timer's work. Returns 1 if the caller must read STATUS, 0, or a negative error. */
int cmx880_pacing_tick(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	int err;

	/* A flag that was set while it was masked may never interrupt. */
	if (cmx->pacing.measured && !cmx->pacing.flag_is_clear)
		return 1;

	err = cmx880_pacing_move(radio);
	if (err)
		return err;

	if (!cmx880_phase_tick(cmx))
		cmx880_pacing_stop(radio, cmx->pacing.measured);
	if (!cmx->pacing.timed)
		return 0;

	err = cmx880_mask_is_outdated(radio) ? cmx880_update_mask(radio) : 0;
	cmx880_start_timer(radio);
	return err;
}

/* Tells the other chips on the bus when it must be free. Call it when done with the bus. */
void cmx880_share_bus(struct cmlradio *radio)
{
	u64 deadline_ns = 0, reserve_ns = cmx880_command_ns(radio), end_ns;
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream;
	unsigned int commands = 1;

	for (stream = cmx->streams; stream < cmx->streams + CMX880_NUM_DIRECTIONS; stream++) {
		if (!stream->port || !stream->paced || !cmx880_stream_is_fast(stream))
			continue;

		/* A quarter of the word's time is left for the host's latency. */
		end_ns = cmx880_due_ns(stream) + stream->pace.period_ns * 3 / 4 -
			 cmx880_guard_ns(stream);
		deadline_ns = min_not_zero(deadline_ns, end_ns);
		commands++;
	}

	if (deadline_ns)
		deadline_ns -= commands * reserve_ns;
	cmlradio_spi_set_deadline(radio->link, deadline_ns);
}
