// SPDX-License-Identifier: GPL-2.0
/* Noticing a stream whose words have stopped. */

#include "io.h"

#define CMX880_WATCHDOG_CHECKS	4

static u64 cmx880_last_sample_ns(const struct cmx880 *cmx)
{
	return max(cmx->streams[CMX880_IN].pace.ready_ns, cmx->voice[CMX880_IN].filled_ns);
}

static bool cmx880_voice_has_stopped(struct cmlradio *radio)
{
	const struct cmx880 *cmx = radio->priv;

	return cmx880_may_withhold_voice(radio) && !cmx->streams[CMX880_IN].withheld &&
	       !(cmx->pacing.timed & CMX880_IRQ_RX_DATA) &&
	       ktime_get_ns() > cmx880_last_sample_ns(cmx) + CMX880_WITHHELD_NS;
}

/* If the chip withholds voice, substitutes silence until the next sample. */
int cmx880_streams_check_voice(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	int ret;

	if (!cmx880_voice_has_stopped(radio))
		return 0;

	/* It may be the host that is late. */
	ret = cmx880_service(radio);
	if (ret < 0)
		return ret;
	if (!cmx880_voice_has_stopped(radio))
		return 0;

	cmx->voice[CMX880_IN].filled_ns = cmx880_last_sample_ns(cmx);
	cmx->streams[CMX880_IN].withheld = true;
	cmx->streams[CMX880_IN].paced = false;
	cmx880_share_bus(radio);
	return cmx880_voice_fill_silence(radio);
}

/* For a stream that has moved no word for a whole period of the watchdog. */
static int cmx880_stream_check(struct cmlradio *radio, struct cmx880_stream *stream)
{
	struct cmx880 *cmx = radio->priv;
	bool in = stream == &cmx->streams[CMX880_IN];
	bool may_withhold = in && cmx880_may_withhold_voice(radio);
	int err;

	if (may_withhold) {
		stream->paced = false;
		stream->idle_checks = 1;
	}

	err = cmlradio_serve_without_irq(radio);
	if (err)
		return err;
	if (may_withhold)
		return cmx880_streams_check_voice(radio);
	if (!stream->port || stream->idle_checks < CMX880_WATCHDOG_CHECKS)
		return 0;
	if (!in || !cmx->modem.receiving)
		return -ETIMEDOUT;

	/* Whether a modem gives words once its signal has gone is not stated. */
	cmx880_modem_end(radio, false);
	return cmx880_run_deferred(radio);
}

/* Without this, a chip that stopped asking for words would stay keyed until the time-out. */
int cmx880_streams_watchdog(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream;
	int ret = 0;

	cmlradio_timer_start_in(&cmx->watchdog, CMX880_WATCHDOG_NS);

	for (stream = cmx->streams; stream < cmx->streams + CMX880_NUM_DIRECTIONS; stream++)
		if (!ret && stream->port && stream->idle_checks++)
			ret = cmx880_stream_check(radio, stream);

	/* The interrupt has failed, and polling cannot keep up with voice. */
	if (!ret && cmlradio_is_polled(radio) && cmx880_voice_halt(radio, CMX880_BUS_CBUS))
		return cmlradio_apply(radio, CMLRADIO_CHANGED_AUDIO);

	return ret;
}
