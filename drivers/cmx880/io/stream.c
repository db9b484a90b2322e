// SPDX-License-Identifier: GPL-2.0
/*
 * Streams of data words over C-BUS. The chip buffers one word each way, and flags neither an
 * overrun nor an underrun, so both are inferred from timestamps.
 *
 * A word costs two commands: its own, and the read of STATUS that releases IRQN. When the
 * interrupt is almost certainly for a word, the word is moved first.
 */

#include "io.h"

/* Slower streams, such as FFSK, have time to read STATUS first. */
#define CMX880_URGENT_WORD_NS	(2 * NSEC_PER_MSEC)

/*
 * Overwriting one word corrupts a frame, so an interrupt counts as its request only if it is
 * at most this early.
 */
#define CMX880_FRAME_EARLY_NS	2000

static const u16 cmx880_data_flag[] = {
	[CMX880_IN] = CMX880_IRQ_RX_DATA,
	[CMX880_OUT] = CMX880_IRQ_TX_DATA,
};

/* Voice is fetched a sample ahead, so that what its port does adds nothing to the latency. */
static bool cmx880_out_is_voice(const struct cmx880 *cmx)
{
	return cmx->streams[CMX880_OUT].port == cmx->voice[CMX880_OUT].port;
}

static u16 cmx880_next_word(struct cmlradio *radio, struct cmx880_stream *out)
{
	return cmx880_out_is_voice(radio->priv) ? out->next : out->port->get(radio);
}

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
	word = cmx880_next_word(radio, stream);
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

	cmx->streams[direction].port = NULL;
	cmx->urgent = NULL;
}

/* Call after a plan has been written to the chip. */
void cmx880_streams_update(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *in = &cmx->streams[CMX880_IN], *out = &cmx->streams[CMX880_OUT];

	/* A needless read is harmless, but a needless write overwrites a waiting word. */
	cmx->urgent = NULL;
	if (in->port && !out->port)
		cmx->urgent = in;
	else if (out->port && cmx->watched == CMX880_IRQ_TX_DATA)
		cmx->urgent = out;
	if (cmx->urgent && cmx->urgent->pace.period_ns > CMX880_URGENT_WORD_NS)
		cmx->urgent = NULL;

	cmx880_streams_watch_voice(radio);
	if (!in->port && !out->port)
		cmlradio_timer_stop(&cmx->watchdog);
	else if (!cmx->watchdog.armed)
		cmlradio_timer_start_in(&cmx->watchdog, CMX880_WATCHDOG_NS);
}

/* Accounts for a word that was moved by @served_ns. */
static void cmx880_stream_step(struct cmlradio *radio, struct cmx880_stream *stream, u16 word,
			       u64 served_ns)
{
	u64 stamp_ns = cmlradio_event_time(radio);
	struct cmlradio_pace *pace = &stream->pace;
	unsigned int lost;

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
	if (stream == &to_cmx880(radio)->streams[CMX880_IN])
		stream->port->put(radio, word);
	else if (cmx880_out_is_voice(radio->priv))
		stream->next = stream->port->get(radio);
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

static int cmx880_stream_serve(struct cmlradio *radio, enum cmx880_direction direction)
{
	struct cmx880_stream *stream = &to_cmx880(radio)->streams[direction];
	u16 word = 0;
	int ret;

	if (!stream->port || cmx880_flag_is_stale(radio, stream))
		return 0;

	if (direction == CMX880_OUT)
		word = cmx880_next_word(radio, stream);

	ret = cmx880_move_word(radio, direction, &word);
	if (!ret)
		cmx880_stream_step(radio, stream, word, ktime_get_ns());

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

	if (stream == &cmx->streams[CMX880_OUT] && !cmx880_out_is_voice(cmx))
		early_ns = CMX880_FRAME_EARLY_NS;

	return stream->paced && stamp_ns > cmx->status_ns &&
	       stamp_ns > pace->ready_ns + pace->period_ns - early_ns;
}

static int cmx880_check_status(struct cmx880 *cmx, int status)
{
	struct cmx880_program *program = &cmx->program;

	cmx->status_ns = ktime_get_ns();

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
	u16 word = direction == CMX880_OUT ? cmx880_next_word(radio, stream) : 0;
	u16 flag = cmx880_data_flag[direction];
	int status;

	status = cmx880_check_status(cmx, cmx880_move_word_and_status(radio, direction, &word));
	if (status < 0)
		return status;

	/* If another flag is set too, the word may have become due only after the transfer. */
	if ((status & cmx->watched) == flag) {
		cmx880_stream_step(radio, stream, word, cmx->status_ns);
		*unserved &= ~flag;
	} else if (direction == CMX880_OUT) {
		/* Noise on IRQN: this word has replaced one that was still waiting. */
		stream->port->lost(radio, 1);
		if (cmx880_out_is_voice(cmx))
			stream->next = stream->port->get(radio);
	}

	return status;
}

/* Reads STATUS and moves the words that it asks for. Returns it, or a negative error. */
int cmx880_streams_serve(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	u16 unserved = cmx->watched;
	int status, err;

	if (cmx->urgent && cmx880_word_is_due(radio, cmx->urgent))
		status = cmx880_serve_urgent(radio, cmx->urgent, &unserved);
	else
		status = cmx880_check_status(cmx, cmx880_read_status(radio));
	if (status < 0)
		return status;

	if (status & unserved & CMX880_IRQ_RX_DATA) {
		err = cmx880_stream_serve(radio, CMX880_IN);
		if (err)
			return err;
	}

	if (status & unserved & CMX880_IRQ_TX_DATA) {
		err = cmx880_stream_serve(radio, CMX880_OUT);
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
	if (cmx880_may_withhold_voice(radio))
		cmlradio_timer_start_in(&to_cmx880(radio)->voice_check, 2 * CMX880_WITHHELD_NS);
}
