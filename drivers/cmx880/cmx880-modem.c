// SPDX-License-Identifier: GPL-2.0
/*
 * FFSK and P25: between the core's frames and the chip's 16-bit words.
 *
 * Once a receiver has found a sync it gives words for ever, signal or none. They
 * are taken, or left masked, as the core wants them.
 */

#include <linux/math64.h>

#include "cmx880.h"

#define CMX880_WORD_BITS	16
#define CMX880_RX_WORD_SYMBOLS	2
#define CMX880_TX_WORD_SYMBOLS	8
#define CMX880_FS_SYMBOLS	24

/* The datasheet's innocuous bits: all ones, and the symbols +3 +3 -3 -3. */
#define CMX880_FFSK_PAD		0xff
#define CMX880_P25_PAD		0x5f
/* When the chip asks for the third, the first has gone and has flushed the filters. */
#define CMX880_PAD_WORDS	3

/* 1.5 s without a frame sync, which is longer than any P25 packet. */
#define CMX880_C4FM_PATIENCE_WORDS 3600

static u32 cmx880_word_ns(unsigned int per_word, unsigned int baud)
{
	return div_u64((u64)per_word * NSEC_PER_SEC, baud);
}

/* Tries @words as SYNC and its inverse, with @extra, if any, as SYND. */
static u16 cmx880_try_sync_words(const u16 *words, unsigned int count, u16 extra, u16 *sync)
{
	u16 enable = extra ? CMX880_SYND_EN : 0;
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (!words[i] || words[i] == extra)
			continue;

		if (!(enable & CMX880_SYNC_EN))
			*sync = words[i];

		if (words[i] == *sync)
			enable |= CMX880_SYNC_EN;
		else if ((words[i] ^ *sync) == U16_MAX)
			enable |= CMX880_SYNT_EN;
		else
			return 0;
	}

	return enable;
}

/* Shares a decoder's words out among the three detectors. Returns their bits, or 0. */
u16 cmx880_sync_words(const struct cmlradio_decoder *ffsk, u16 *sync, u16 *synd)
{
	unsigned int i, count = ARRAY_SIZE(ffsk->sync_words);
	const u16 *words = ffsk->sync_words;
	u16 enable = cmx880_try_sync_words(words, count, 0, sync);

	for (i = count; !enable && i--;) {
		*synd = words[i];
		enable = cmx880_try_sync_words(words, count, *synd, sync);
	}

	return enable;
}

/* Ends the message that is being received, if there is one. */
void cmx880_modem_end(struct cmlradio *radio, bool cut)
{
	struct cmx880 *cmx = radio->priv;

	cmx880_signal_ended(radio, CMX880_RX_MODEMS);
	if (!cmx->modem.following)
		return;

	cmlradio_modem_rx_end(radio, cut);
	cmx->modem.following = false;
	cmx->modem.timing = false;
	cmx->replan = true;
}

/* The chip does not tell which rate it has found, but its first word takes 16 bits. */
static void cmx880_time_first_word(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	u64 stamp_ns = cmlradio_event_time(radio);
	u16 baud = 1200;

	if (stamp_ns - cmx->modem.sync_ns < cmx880_word_ns(CMX880_WORD_BITS * 3 / 2, 2400))
		baud = 2400;

	cmx->modem.timing = false;
	cmlradio_pace_start(&cmx->streams[CMX880_IN].pace, cmx880_word_ns(CMX880_WORD_BITS, baud),
			    stamp_ns);
	cmlradio_modem_rx_sync(radio, CMLRADIO_DECODER_FFSK, cmx->modem.sync_word, baud);
}

static void cmx880_modem_put(struct cmlradio *radio, u16 word)
{
	struct cmx880 *cmx = radio->priv;
	u8 data[sizeof(word)];

	if (!cmx->modem.following)
		return;
	if (cmx->modem.timing)
		cmx880_time_first_word(radio);

	put_unaligned_be16(word, data);
	if (!cmlradio_modem_rx_data(radio, data, sizeof(data)))
		cmx880_modem_end(radio, false);

	/* Noise must not keep the other decoders waiting for ever. */
	if (cmx->paused && cmx->found == CMX880_RX_C4FM &&
	    ++cmx->modem.words > CMX880_C4FM_PATIENCE_WORDS)
		cmx880_modem_end(radio, false);
}

static void cmx880_modem_overrun(struct cmlradio *radio, unsigned int count)
{
	struct cmx880_modem *modem = &to_cmx880(radio)->modem;

	if (modem->following && !modem->timing)
		cmlradio_modem_rx_lost(radio, count * sizeof(u16));
}

static const struct cmx880_port cmx880_modem_rx_port = {
	.put = cmx880_modem_put,
	.lost = cmx880_modem_overrun,
};

/* Words are counted from the sync. */
void cmx880_modem_pace(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_stream *stream = &cmx->streams[CMX880_IN];

	if (stream->port != &cmx880_modem_rx_port)
		return;

	cmlradio_pace_start(&stream->pace, stream->pace.period_ns, cmx->modem.sync_ns);
	stream->paced = !cmx->modem.timing;
	stream->late = false;
}

static int cmx880_c4fm_sync(struct cmlradio *radio, u16 status)
{
	static const u16 mismatches[] = {
		CMLRADIO_SYNC_ERRORS_UNKNOWN, 0, 2, CMLRADIO_SYNC_ERRORS_UNKNOWN,
		4, CMLRADIO_SYNC_ERRORS_UNKNOWN, 6, CMX880_FS_SYMBOLS,
	};
	unsigned int peak;
	int ret;

	ret = regmap_read(radio->map, CMX880_FS_PEAK, &peak);
	if (ret)
		return ret;

	cmlradio_modem_rx_sync(radio, CMLRADIO_DECODER_C4FM, 0, CMX880_C4FM_BAUD);
	cmlradio_modem_rx_quality(radio, mismatches[FIELD_GET(CMX880_FS_TOLERANCE, status)], peak);
	return 0;
}

/* The datasheet has no codes for the sync type; those here follow the order of its text. */
static u16 cmx880_found_sync_word(struct cmlradio *radio, u16 status)
{
	unsigned int enabled = cmlradio_reg_shadow(radio, CMX880_IRQ_MASK);
	u16 sync = cmlradio_reg_shadow(radio, CMX880_FFSK_SYNC);
	unsigned int type = FIELD_GET(CMX880_SYNC_TYPE, status);

	if (type == 2 && (enabled & CMX880_SYNT_EN))
		return ~sync;
	if (type == 3 && (enabled & CMX880_SYND_EN))
		return cmlradio_reg_shadow(radio, CMX880_FFSK_SYND);

	return sync;
}

static void cmx880_ffsk_sync(struct cmlradio *radio, u16 status)
{
	unsigned int rates = cmlradio_reg_shadow(radio, CMX880_RX_MODE) & CMX880_RX_FFSK;
	struct cmx880_modem *modem = &to_cmx880(radio)->modem;

	modem->sync_word = cmx880_found_sync_word(radio, status);
	modem->timing = rates == CMX880_RX_FFSK &&
			cmlradio_control(radio, CMLRADIO_CTRL_FSB_RX) != CMLRADIO_FSB_RX_ONLY;
	if (!modem->timing)
		cmlradio_modem_rx_sync(radio, CMLRADIO_DECODER_FFSK, modem->sync_word,
				       rates == CMX880_RX_FFSK_2400 ? 2400 : 1200);
}

/* Acts on the flag of a frame sync or a sync word. */
int cmx880_modem_sync(struct cmlradio *radio, u16 status)
{
	bool c4fm = status & CMX880_IRQ_C4FM;
	struct cmx880 *cmx = radio->priv;
	int ret = 0;

	cmx->modem.sync_ns = cmlradio_event_time(radio);
	cmx->modem.words = 0;
	cmx->modem.timing = false;

	if (c4fm)
		ret = cmx880_c4fm_sync(radio, status);
	else
		cmx880_ffsk_sync(radio, status);

	cmx880_signal_found(radio, c4fm ? CMX880_RX_C4FM : CMX880_RX_FFSK);
	cmx880_modem_pace(radio);
	if (!cmx->modem.following)
		cmx->replan = true;
	cmx->modem.following = true;
	return ret;
}

static void cmx880_plan_ffsk_rx(struct cmlradio *radio, struct cmx880_plan *plan)
{
	const struct cmlradio_decoder *ffsk = cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK);
	u16 enable = cmx880_sync_words(ffsk, &plan->sync, &plan->synd);
	bool ends_by_itself = ffsk->mode == CMLRADIO_FFSK_CODEWORDS || ffsk->message_bytes;
	unsigned int baud = plan->rx_mode & CMX880_RX_FFSK_1200 ? 1200 : 2400;

	/*
	 * A sync word by chance within the data would shift all that follows it. So the
	 * detectors rest during a message, unless they are the only way to end it.
	 */
	plan->mask |= CMX880_IRQ_FFSK;
	if (!plan->ports[CMX880_IN] || !ends_by_itself)
		plan->mask |= enable;

	plan->word_ns[CMX880_IN] = cmx880_word_ns(CMX880_WORD_BITS, baud);
}

/* For the modems that RECEIVE MODE CONTROL is to enable. */
void cmx880_modem_plan_rx(struct cmlradio *radio, struct cmx880_plan *plan)
{
	int fsb = cmx880_control(radio, CMLRADIO_CTRL_FSB_RX);
	struct cmx880 *cmx = radio->priv;

	if (fsb != CMLRADIO_FSB_RX_OFF)
		plan->input |= CMX880_DEST_FSB;

	if (fsb != CMLRADIO_FSB_RX_ONLY) {
		plan->input |= CMX880_DEST_CBUS;
		if (cmx->modem.following)
			plan->ports[CMX880_IN] = &cmx880_modem_rx_port;
	}

	if (plan->rx_mode & CMX880_RX_FFSK)
		cmx880_plan_ffsk_rx(radio, plan);

	if (!(plan->rx_mode & CMX880_RX_C4FM))
		return;

	plan->mask |= CMX880_IRQ_C4FM;
	plan->word_ns[CMX880_IN] = cmx880_word_ns(CMX880_RX_WORD_SYMBOLS, CMX880_C4FM_BAUD);

	/* A tracking mode may be written only while no other type of signal is enabled. */
	if ((plan->rx_mode & CMX880_RX_TYPES) != CMX880_RX_C4FM)
		return;

	plan->rx_mode |= FIELD_PREP(CMX880_LEVEL_TRACKING,
				    cmx880_control(radio, CMLRADIO_CTRL_C4FM_TRACKING));
	if (cmlradio_control(radio, CMLRADIO_CTRL_C4FM_CLOCK))
		plan->rx_mode |= CMX880_FIXED_CLOCK;
}

/* An underrun repeats the last word, and nothing marks the end, so padding follows the data. */
static u16 cmx880_modem_get(struct cmlradio *radio)
{
	struct cmx880_modem *modem = &to_cmx880(radio)->modem;
	bool ffsk = radio->state.data_format == CMLRADIO_FORMAT_FFSK;
	u8 pad = ffsk ? CMX880_FFSK_PAD : CMX880_P25_PAD;
	u8 data[] = { pad, pad };
	unsigned int count = 0;

	if (!modem->tx_dry)
		count = cmlradio_modem_tx_get(radio, data, sizeof(data));

	modem->tx_dry = count < sizeof(data);
	if (!count && ++modem->tx_pads == CMX880_PAD_WORDS)
		modem->tx_over = true;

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
void cmx880_modem_rewind(struct cmlradio *radio)
{
	memset_startat(&to_cmx880(radio)->modem, 0, tx_pads);
}

/* The bits of TRANSMIT MODE CONTROL for the frames that wait or go out. */
u16 cmx880_modem_tx_mode(const struct cmlradio *radio)
{
	switch (radio->state.data_format) {
	case CMLRADIO_FORMAT_FFSK:
		if (cmlradio_control(radio, CMLRADIO_CTRL_BAUD) == 2400)
			return CMX880_TX_FFSK | CMX880_TX_2400;
		return CMX880_TX_FFSK;
	case CMLRADIO_FORMAT_C4FM:
		return CMX880_TX_C4FM;
	case CMLRADIO_FORMAT_CQPSK:
		return CMX880_TX_CQPSK;
	default:
		return 0;
	}
}

void cmx880_modem_plan_tx(struct cmlradio *radio, struct cmx880_plan *plan)
{
	unsigned int baud = cmx880_control(radio, CMLRADIO_CTRL_BAUD);
	u32 *word_ns = &plan->word_ns[CMX880_OUT];

	plan->tx_mode |= cmx880_modem_tx_mode(radio);
	plan->output |= FIELD_PREP(CMX880_SOURCE, CMX880_SOURCE_CBUS);
	plan->ports[CMX880_OUT] = &cmx880_modem_tx_port;

	if (plan->tx_mode & CMX880_TX_P25)
		*word_ns = cmx880_word_ns(CMX880_TX_WORD_SYMBOLS, CMX880_C4FM_BAUD);
	else
		*word_ns = cmx880_word_ns(CMX880_WORD_BITS, baud);
}

static int cmx880_modem_resync(struct cmlradio *radio)
{
	cmx880_modem_end(radio, false);
	return cmx880_apply(radio, 0);
}

static const struct cmlradio_modem_desc cmx880_modem_desc = {
	.tx_depth = sizeof(u16),
	.resync = cmx880_modem_resync,
};

int devm_cmx880_modem_init(struct cmlradio *radio)
{
	return devm_cmlradio_modem_init(radio, &cmx880_modem_desc);
}
