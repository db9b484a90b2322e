// SPDX-License-Identifier: GPL-2.0
/*
 * FFSK and P25: converting between the core's frames and the chip's 16-bit words.
 *
 * After a sync, a receiver delivers words indefinitely, with or without a signal. Their
 * interrupt is unmasked only while the core wants them.
 */

#include "io.h"

#define CMX880_FS_SYMBOLS	24

/* The datasheet's innocuous bits: all ones, and the symbols +3 +3 -3 -3. */
#define CMX880_FFSK_PAD		0xff
#define CMX880_P25_PAD		0x5f
/*
 * When the chip asks for the third padding word, the first has been sent and has flushed the
 * filters.
 */
#define CMX880_FFSK_PAD_WORDS	3
/* The P25 filters' delay is not stated. This allows for 24 symbols. */
#define CMX880_P25_PAD_WORDS	5

/* 2.8 s. The longest P25 packet has 127 blocks of 98 symbols, a header and status symbols. */
#define CMX880_C4FM_MAX_WORDS	6696

/* Ends the message that is being received, if there is one. */
void cmx880_modem_end(struct cmlradio *radio, bool cut)
{
	struct cmx880 *cmx = radio->priv;

	cmx880_signal_ended(radio, CMX880_RX_MODEMS);
	if (!cmx->modem.receiving)
		return;

	cmlradio_modem_rx_end(radio, cut);
	if (cmx->modem.is_ffsk)
		cmx->restart |= CMX880_RX_FFSK;
	cmx->modem.receiving = false;
	cmx->modem.baud_unknown = false;
	cmx->replan = true;
}

static void cmx880_modem_put(struct cmlradio *radio, u16 word)
{
	struct cmx880 *cmx = radio->priv;
	u8 data[sizeof(word)];

	if (!cmx->modem.receiving)
		return;

	if (cmx->modem.is_ffsk) {
		if (!cmx880_ffsk_put(radio, word))
			cmx880_modem_end(radio, false);
		return;
	}

	put_unaligned_be16(word, data);
	if (!cmlradio_modem_rx_data(radio, data, sizeof(data)))
		cmx880_modem_end(radio, false);

	/* Noise must not keep the other decoders waiting for ever. */
	if (cmx->paused && cmx->found == CMX880_RX_C4FM &&
	    ++cmx->modem.words >= CMX880_C4FM_MAX_WORDS)
		cmx880_modem_end(radio, false);
}

static void cmx880_modem_overrun(struct cmlradio *radio, unsigned int count)
{
	struct cmx880_modem *modem = &to_cmx880(radio)->modem;

	if (modem->receiving && !modem->baud_unknown)
		cmlradio_modem_rx_lost(radio, count * sizeof(u16));
}

static const struct cmx880_port cmx880_modem_rx_port = {
	.put = cmx880_modem_put,
	.lost = cmx880_modem_overrun,
};

/* Starts the receive stream's timing from the sync. */
void cmx880_modem_start_pace(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream = &cmx->streams[CMX880_IN];

	if (stream->port != &cmx880_modem_rx_port)
		return;

	cmlradio_pace_start(&stream->pace, stream->pace.period_ns, cmx->modem.sync_ns);
	stream->paced = !cmx->modem.baud_unknown;
	stream->recovered = true;
	stream->late = false;
}

/* The frame sync's count of mismatches comes with its flag, or later. */
void cmx880_report_fs_quality(struct cmlradio *radio, u16 status)
{
	static const u16 mismatches[] = {
		CMLRADIO_SYNC_ERRORS_UNKNOWN, 0, 2, CMLRADIO_SYNC_ERRORS_UNKNOWN,
		4, CMLRADIO_SYNC_ERRORS_UNKNOWN, 6, CMX880_FS_SYMBOLS,
	};
	const struct cmx880_modem *modem = &to_cmx880(radio)->modem;

	if (!modem->is_ffsk)
		cmlradio_modem_rx_quality(radio, mismatches[FIELD_GET(CMX880_FS_TOLERANCE, status)],
					  modem->sync_peak);
}

static int cmx880_c4fm_sync(struct cmlradio *radio, u16 status)
{
	unsigned int peak;
	int err;

	err = regmap_read(radio->map, CMX880_FS_PEAK, &peak);
	if (err)
		return err;

	to_cmx880(radio)->modem.sync_peak = peak;
	cmlradio_modem_rx_sync(radio, CMLRADIO_DECODER_C4FM, 0, CMX880_C4FM_BAUD);
	cmx880_report_fs_quality(radio, status);
	return 0;
}

/* Acts on the flag of a frame sync or a sync word. */
int cmx880_modem_sync(struct cmlradio *radio, u16 status)
{
	bool c4fm = status & CMX880_IRQ_C4FM;
	struct cmx880 *cmx = radio->priv;
	int ret = 0;

	cmx->modem.sync_ns = cmlradio_event_time(radio);
	cmx->modem.words = 0;
	cmx->modem.baud_unknown = false;
	cmx->modem.is_ffsk = !c4fm;
	/* Cancel a restart for the previous message's end, which would lose this one. */
	cmx->restart &= ~CMX880_RX_FFSK;

	if (c4fm)
		ret = cmx880_c4fm_sync(radio, status);
	else
		cmx880_ffsk_sync(radio, status);

	cmx880_signal_found(radio, c4fm ? CMX880_RX_C4FM : CMX880_RX_FFSK);
	cmx880_modem_start_pace(radio);
	if (!cmx->modem.receiving)
		cmx->replan = true;
	cmx->modem.receiving = true;
	return ret;
}

/* An underrun repeats the last word, and nothing marks the end, so padding follows the data. */
static u16 cmx880_modem_get(struct cmlradio *radio)
{
	struct cmx880_modem *modem = &to_cmx880(radio)->modem;
	bool ffsk = radio->state.data_format == CMLRADIO_FORMAT_FFSK;
	u8 pad = ffsk ? CMX880_FFSK_PAD : CMX880_P25_PAD;
	u8 data[] = { pad, pad };
	unsigned int count = 0;

	if (!modem->tx_exhausted)
		count = cmlradio_modem_tx_get(radio, data, sizeof(data));

	modem->tx_exhausted = count < sizeof(data);
	if (!count && ++modem->tx_pads == (ffsk ? CMX880_FFSK_PAD_WORDS : CMX880_P25_PAD_WORDS))
		modem->tx_done = true;

	return get_unaligned_be16(data);
}

static void cmx880_modem_underrun(struct cmlradio *radio, unsigned int count)
{
	/* Repeated padding spoils nothing. */
	if (to_cmx880(radio)->modem.tx_pads <= 1)
		cmlradio_modem_tx_underrun(radio);
}

static const struct cmx880_port cmx880_modem_tx_port = {
	.get = cmx880_modem_get,
	.lost = cmx880_modem_underrun,
};

/* Before the first word of a stream to the chip. */
void cmx880_modem_reset_tx(struct cmlradio *radio)
{
	memset_startat(&to_cmx880(radio)->modem, 0, tx_pads);
}

void cmx880_modem_init(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;

	cmx->modem_ports[CMX880_IN] = &cmx880_modem_rx_port;
	cmx->modem_ports[CMX880_OUT] = &cmx880_modem_tx_port;
}
