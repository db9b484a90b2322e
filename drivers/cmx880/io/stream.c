// SPDX-License-Identifier: GPL-2.0
/*
 * Streams of data words over C-BUS. The chip buffers one word each way, and flags neither an
 * overrun nor an underrun, so both are inferred from timestamps.
 *
 * Here a word costs two commands: its own, and the read of STATUS that releases IRQN. When
 * the interrupt is almost certainly for a word, the word is moved first. pacing.c takes over
 * the streams that can do without the interrupt.
 */

#include "io.h"

/*
 * Overwriting one word corrupts a frame, so an interrupt counts as its request only if it is
 * at most this early.
 */
#define CMX880_FRAME_EARLY_NS	2000

/* Before the chip is told to start, since it takes TX DATA at once. */
int cmx880_stream_start(struct cmlradio *radio, enum cmx880_direction direction,
			const struct cmx880_plan *plan)
{
	struct cmx880_stream *stream = &to_cmx880(radio)->streams[direction];
	u16 word;

	if (stream->port || !plan->ports[direction])
		return 0;

	/* A voice port gets its silence up to this moment. */
	cmx880_voice_fill_silence(radio);
	*stream = (struct cmx880_stream) {
		.port = plan->ports[direction],
		.pace.period_ns = plan->word_ns[direction],
	};

	if (direction == CMX880_IN) {
		cmx880_modem_start_pace(radio);
		return 0;
	}

	cmx880_modem_reset_tx(radio);
	word = stream->port->get(radio);
	return cmx880_move_word(radio, CMX880_OUT, &word);
}

/* Does not touch the chip. */
void cmx880_stream_stop(struct cmlradio *radio, enum cmx880_direction direction)
{
	struct cmx880 *cmx = radio->priv;

	if (!cmx->streams[direction].port)
		return;

	if (cmx->streams[direction].port == cmx->voice[direction].port)
		cmx->voice[direction].filled_ns = ktime_get_ns();
	if (direction == CMX880_OUT)
		cmx->modem.tx_done = false;

	cmx880_pacing_stop(radio, &cmx->streams[direction]);
	cmx->streams[direction].port = NULL;
	cmx880_share_bus(radio);
}

/* Call after a plan has been written to the chip. */
void cmx880_streams_update(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *in = &cmx->streams[CMX880_IN], *out = &cmx->streams[CMX880_OUT];

	cmx880_phase_measure_soon(radio);
	cmx880_streams_watch_voice(radio);
	cmx880_share_bus(radio);
	if (!in->port && !out->port)
		cmlradio_timer_stop(&cmx->watchdog);
	else if (!cmx->watchdog.armed)
		cmlradio_timer_start_in(&cmx->watchdog, CMX880_WATCHDOG_NS);
}

/*
 * Accounts for a word that has just been moved. @causes has the flags in STATUS that can have
 * raised the interrupt.
 */
static void cmx880_stream_step(struct cmlradio *radio, struct cmx880_stream *stream, u16 word,
			       u16 causes)
{
	u64 stamp_ns = cmlradio_event_time(radio), served_ns = radio->link->end_ns;
	struct cmlradio_pace *pace = &stream->pace;
	struct cmx880 *cmx = radio->priv;
	bool was_paced = stream->paced;
	unsigned int lost;

	/* The interrupt was for one of the two words. All that is sure is that both were due. */
	if (causes == CMX880_IRQ_DATA && cmx880_stream_is_fast(stream))
		stamp_ns = cmx->status_ns;

	/* The datasheet does not give the delay before the first word. */
	if (!stream->paced) {
		cmlradio_pace_start(pace, pace->period_ns, stamp_ns - pace->period_ns);
		if (stream->withheld)
			cmx880_voice_fill_silence(radio);
		stream->withheld = false;
	}

	lost = cmlradio_pace_step(radio, pace, min(stamp_ns, served_ns), served_ns);
	stream->paced = true;
	stream->late = lost;
	stream->idle_checks = 0;

	if (lost)
		stream->port->lost(radio, lost);
	if (stream == &cmx->streams[CMX880_IN])
		stream->port->put(radio, word);

	if (was_paced && !lost && !(causes & ~CMX880_IRQ_DATA) && cmlradio_own_irq_time(radio))
		cmx880_pacing_offer(radio, stream, stamp_ns);
}

/*
 * A late transfer may have moved a word that became due after STATUS was read. That word's
 * flag is still set at the next read, and must be ignored.
 */
static bool cmx880_flag_is_stale(struct cmlradio *radio, struct cmx880_stream *stream)
{
	bool late = stream->late;

	stream->late = false;
	return late && ktime_get_ns() < stream->pace.ready_ns + stream->pace.period_ns * 7 / 8;
}

static int cmx880_stream_serve(struct cmlradio *radio, enum cmx880_direction direction, u16 causes)
{
	struct cmx880_stream *stream = &to_cmx880(radio)->streams[direction];
	u16 word = 0;
	int ret;

	if (!stream->port || cmx880_flag_is_stale(radio, stream))
		return 0;

	if (direction == CMX880_OUT)
		word = stream->port->get(radio);

	ret = cmx880_move_word(radio, direction, &word);
	if (!ret)
		cmx880_stream_step(radio, stream, word, causes);

	return ret;
}

/*
 * Whether the interrupt is this chip's, is newer than the last read of STATUS, and came when
 * a word was due.
 */
static bool cmx880_word_is_due(struct cmlradio *radio, const struct cmx880_stream *stream)
{
	const struct cmlradio_pace *pace = &stream->pace;
	u64 stamp_ns = cmlradio_own_irq_time(radio);
	const struct cmx880 *cmx = radio->priv;
	u32 early_ns = pace->period_ns / 16;

	if (stream->port == cmx->modem_ports[CMX880_OUT])
		early_ns = CMX880_FRAME_EARLY_NS;

	return stream->paced && stamp_ns > cmx->status_ns &&
	       stamp_ns > pace->ready_ns + pace->period_ns - early_ns;
}

/* The stream whose word is worth moving before STATUS is read, or NULL. */
static struct cmx880_stream *cmx880_urgent_stream(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream;

	/* A needless read is harmless, but a needless write overwrites a waiting word. */
	if ((cmx->watched & CMX880_IRQ_DATA) == CMX880_IRQ_RX_DATA)
		stream = &cmx->streams[CMX880_IN];
	else if (cmx->watched == CMX880_IRQ_TX_DATA)
		stream = &cmx->streams[CMX880_OUT];
	else
		return NULL;

	if (!stream->port || !cmx880_stream_is_fast(stream) || !cmx880_word_is_due(radio, stream))
		return NULL;

	return stream;
}

/* The flags in @status that can have raised the interrupt. */
u16 cmx880_irq_causes(struct cmlradio *radio, u16 status)
{
	u16 masked = CMX880_IRQ_DATA & ~cmlradio_reg_shadow(radio, CMX880_IRQ_MASK);

	return status & to_cmx880(radio)->watched & ~masked;
}

static int cmx880_check_status(struct cmlradio *radio, int status)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_program *program = &cmx->program;

	cmx->status_ns = radio->link->end_ns;

	/* All ones means that nothing drives the reply line. */
	if (status == U16_MAX)
		return -ENXIO;
	if (status < 0)
		return status;

	/* An unexpected 0 in the programming flag shows that the chip has been reset. */
	if (!(status & CMX880_PROGRAM_FLAG)) {
		if (!program->flag_may_fall && program->loaded && !program->pending)
			return -ENXIO;
	} else if (!program->flag_may_fall) {
		program->pending = false;
	} else if (cmx->status_ns > program->settled_ns) {
		program->flag_stays_set |= BIT(program->activity);
		program->flag_may_fall = false;
	}

	return status;
}

/* Returns STATUS, and takes the stream's flag out of @unserved if its word is dealt with. */
static int cmx880_serve_urgent(struct cmlradio *radio, struct cmx880_stream *stream,
			       u16 *unserved)
{
	struct cmx880 *cmx = radio->priv;
	enum cmx880_direction direction = stream - cmx->streams;
	u16 word = direction == CMX880_OUT ? stream->port->get(radio) : 0;
	u16 flag = cmx880_stream_flag(cmx, stream);
	int status;

	status = cmx880_check_status(radio, cmx880_move_word_and_status(radio, direction, &word));
	if (status < 0)
		return status;

	/* If another flag is set too, the word may have become due only after the transfer. */
	if ((status & cmx->watched) == flag) {
		cmx880_stream_step(radio, stream, word, flag);
		*unserved &= ~flag;
	} else if (direction == CMX880_OUT) {
		/* Noise on IRQN: this word has replaced one that was still waiting. */
		stream->port->lost(radio, 1);
	}

	return status;
}

/* Reads STATUS and moves the words that it asks for. Returns it, or a negative error. */
int cmx880_streams_serve(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *urgent = cmx880_urgent_stream(radio);
	u16 unserved = cmx->watched & ~cmx->pacing.timed, causes;
	u64 released_ns = cmx->status_ns;
	bool timed = cmx->pacing.timed;
	int status, err;

	if (timed)
		status = cmx880_check_status(radio, cmx880_pacing_read_status(radio));
	else if (urgent)
		status = cmx880_serve_urgent(radio, urgent, &unserved);
	else
		status = cmx880_check_status(radio, cmx880_read_status(radio));
	if (status < 0)
		return status;

	causes = cmx880_irq_causes(radio, status);
	if (timed)
		cmx880_pacing_note_status(radio, causes, released_ns);

	unserved &= status;
	if ((causes & CMX880_IRQ_SYNC) && (cmx->pacing.timed & CMX880_IRQ_RX_DATA) &&
	    cmx880_pacing_end_at_sync(radio))
		unserved |= CMX880_IRQ_RX_DATA;

	if (unserved & CMX880_IRQ_RX_DATA) {
		err = cmx880_stream_serve(radio, CMX880_IN, causes);
		if (err)
			return err;
	}

	if (unserved & CMX880_IRQ_TX_DATA) {
		err = cmx880_stream_serve(radio, CMX880_OUT, causes);
		if (err)
			return err;
	}

	return status;
}

/*
 * While a tone decoder runs, the chip may deliver voice only with a CTCSS tone or DCS code
 * (1.5.1.3).
 */
bool cmx880_may_withhold_voice(struct cmlradio *radio)
{
	const struct cmx880 *cmx = radio->priv;
	const struct cmx880_port *port = cmx->streams[CMX880_IN].port;

	return port && port == cmx->voice[CMX880_IN].port &&
	       (cmlradio_reg_shadow(radio, CMX880_RX_MODE) & CMX880_RX_TONES);
}

/* After each change that may make the chip withhold voice. */
void cmx880_streams_watch_voice(struct cmlradio *radio)
{
	if (!cmx880_may_withhold_voice(radio))
		return;

	cmx880_phase_measure_soon(radio);
	cmlradio_timer_start_in(&to_cmx880(radio)->voice_check, 2 * CMX880_WITHHELD_NS);
}
