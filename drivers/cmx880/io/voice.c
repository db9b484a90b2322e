// SPDX-License-Identifier: GPL-2.0
/*
 * Voice to and from the host. It comes from the discriminator and goes to the audio
 * output, but while the chip transmits, from the microphone and to the modulators.
 */

#include "io.h"

#define CMX880_FILL_NS (2 * NSEC_PER_MSEC)

static bool cmx880_voice_needs_filling(struct cmx880 *cmx, enum cmx880_direction direction)
{
	const struct cmx880_stream *stream = &cmx->streams[direction];

	return cmx->voice[direction].bus == CMX880_BUS_CBUS &&
	       (stream->port != cmx->voice[direction].port || stream->withheld);
}

/*
 * Keeps a voice port running at 8 kHz while the chip moves no voice for it, as during tones
 * or data: capture gets silence, and playback is discarded.
 */
int cmx880_voice_fill_silence(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	enum cmx880_direction direction;
	struct cmx880_voice *voice;
	u64 now_ns = ktime_get_ns();

	for (direction = CMX880_IN; direction < CMX880_NUM_DIRECTIONS; direction++) {
		voice = &cmx->voice[direction];
		if (!cmx880_voice_needs_filling(cmx, direction))
			continue;

		/* The time that the chip took to wake is no part of the stream. */
		if (!voice->filled_ns)
			voice->filled_ns = now_ns;

		for (; voice->filled_ns + CMX880_VOICE_WORD_NS <= now_ns;
		     voice->filled_ns += CMX880_VOICE_WORD_NS) {
			if (direction == CMX880_IN)
				voice->port->put(radio, 0);
			else
				voice->port->get(radio);
		}

		cmlradio_timer_start_in(&cmx->filler, CMX880_FILL_NS);
	}

	return 0;
}

static void cmx880_voice_clear(struct cmlradio *radio, unsigned int index)
{
	struct cmx880 *cmx = radio->priv;

	cmx->voice[index] = (struct cmx880_voice) { };
}

/* Starts the crystal, keeps it on, and says when it is @ready. */
static int cmx880_voice_wake(struct cmlradio *radio, ktime_t *ready)
{
	struct cmx880 *cmx = radio->priv;
	int err;

	guard(cmlradio)(radio);
	err = cmlradio_begin(radio);
	if (err)
		return err;

	err = cmx880_start_clock(radio);
	if (err)
		return cmlradio_fail(radio, err);

	cmx->waking = !cmx880_clock_runs(radio);
	*ready = cmx->clock_ready;
	return 0;
}

/* Both ways, each 125 us must hold two words, a read of STATUS and a wake-up. */
static bool cmx880_bus_holds_duplex(struct cmlradio *radio)
{
	u32 command_ns = cmx880_command_ns(radio), most_ns = CMX880_VOICE_WORD_NS * 7 / 8 / 3;

	if (command_ns <= most_ns)
		return true;

	dev_warn_ratelimited(radio->parent,
			     "C-BUS is too slow for voice both ways: a command takes %lu us, over %lu; put one direction on the Fast Serial Bus\n",
			     command_ns / NSEC_PER_USEC, most_ns / NSEC_PER_USEC);
	return false;
}

static int cmx880_voice_commit(struct cmlradio *radio, unsigned int index, enum cmx880_bus bus,
			       const struct cmx880_port *port)
{
	struct cmx880_voice *voices = to_cmx880(radio)->voice, *voice = &voices[index];
	const struct cmx880_voice *other = &voices[index == CMX880_OUT ? CMX880_IN : CMX880_OUT];
	int err;

	err = cmlradio_begin(radio);
	if (err)
		return err;

	if (voice->bus)
		return -EBUSY;
	if (bus == CMX880_BUS_CBUS && cmlradio_is_polled(radio))
		return -EOPNOTSUPP;
	if (bus == CMX880_BUS_CBUS && other->bus == bus && !cmx880_bus_holds_duplex(radio))
		return -EBUSY;

	voice->bus = bus;
	voice->port = port;
	err = cmlradio_commit(radio, CMLRADIO_CHANGED_AUDIO);
	if (err)
		cmx880_voice_clear(radio, index);

	return err;
}

/**
 * cmx880_voice_start() - start voice in one direction
 * @radio: the device
 * @index: from cmx880_voice_index()
 * @bus: what is to carry it
 * @port: its end in the host, which may be called before this returns
 *
 * It waits for the crystal without the device's lock. Calls must not overlap.
 *
 * Return: 0; -EBUSY if that voice runs, a modem receives beside capture, or C-BUS is too
 * slow for both directions; -EOPNOTSUPP for C-BUS without an interrupt; -EIO or -ENODEV.
 */
int cmx880_voice_start(struct cmlradio *radio, unsigned int index, enum cmx880_bus bus,
		       const struct cmx880_port *port)
{
	struct cmx880 *cmx = radio->priv;
	ktime_t ready;
	bool woken;
	int err;

	err = cmx880_voice_wake(radio, &ready);
	if (err)
		return err;

	cmx880_sleep_until(ready);

	guard(cmlradio)(radio);
	woken = cmx->waking;
	cmx->waking = false;
	err = cmx880_voice_commit(radio, index, bus, port);
	/* Let the crystal stop again. */
	if (err && woken)
		cmlradio_apply(radio, 0);

	return err;
}

/* Does nothing unless @port runs as that voice. It is not called after this. */
void cmx880_voice_stop(struct cmlradio *radio, unsigned int index, const struct cmx880_port *port)
{
	guard(cmlradio)(radio);

	if (to_cmx880(radio)->voice[index].port != port)
		return;

	cmx880_voice_clear(radio, index);
	cmlradio_apply(radio, CMLRADIO_CHANGED_AUDIO);
}

/* Ends the voice on one bus without touching the chip. Returns whether there was any. */
bool cmx880_voice_halt(struct cmlradio *radio, enum cmx880_bus bus)
{
	struct cmx880 *cmx = radio->priv;
	const struct cmx880_port *port;
	bool halted = false;
	unsigned int index;

	for (index = 0; index < CMX880_NUM_VOICES; index++) {
		if (cmx->voice[index].bus != bus)
			continue;

		port = cmx->voice[index].port;
		cmx880_voice_clear(radio, index);
		port->halt(radio);
		halted = true;
	}

	return halted;
}
