// SPDX-License-Identifier: GPL-2.0
/* Register values for the FFSK and P25 modems. */

#include "plan.h"

#define CMX880_RX_WORD_SYMBOLS	2
#define CMX880_TX_WORD_SYMBOLS	8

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

/*
 * Assigns a decoder's sync words to the three detectors. Returns their enable bits, or 0 if
 * the words do not fit.
 */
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

static void cmx880_ffsk_plan_rx(struct cmlradio *radio, struct cmx880_plan *plan)
{
	const struct cmlradio_decoder *ffsk = cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK);
	u16 enable = cmx880_sync_words(ffsk, &plan->sync, &plan->synd);
	unsigned int baud = plan->rx_mode & CMX880_RX_FFSK_1200 ? 1200 : 2400;

	/*
	 * A chance match within the data would misalign all that follows. So the detectors
	 * are disabled during a message, unless only a sync word can end it.
	 */
	plan->mask |= CMX880_IRQ_FFSK;
	if (!plan->ports[CMX880_IN] || !cmx880_ffsk_ends_by_itself(ffsk))
		plan->mask |= enable;

	plan->word_ns[CMX880_IN] = cmx880_word_ns(CMX880_WORD_BITS, baud);
}

bool cmx880_has_loose_sync(struct cmlradio *radio)
{
	const struct cmlradio_decoder *c4fm = cmlradio_decoder(radio, CMLRADIO_DECODER_C4FM);

	return c4fm && (c4fm->flags & CMLRADIO_DECODER_LOOSE_SYNC);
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
		if (cmx->modem.receiving)
			plan->ports[CMX880_IN] = cmx->modem_ports[CMX880_IN];
	}

	if (plan->rx_mode & CMX880_RX_FFSK)
		cmx880_ffsk_plan_rx(radio, plan);

	if (!(plan->rx_mode & CMX880_RX_C4FM))
		return;

	plan->mask |= CMX880_IRQ_C4FM;
	if (fsb != CMLRADIO_FSB_RX_ONLY)
		plan->mask |= CMX880_MASK_TOLERANCE;
	plan->word_ns[CMX880_IN] = cmx880_word_ns(CMX880_RX_WORD_SYMBOLS, CMX880_C4FM_BAUD);

	/* A tracking mode may be written only while no other type of signal is enabled. */
	if ((plan->rx_mode & CMX880_RX_TYPES) != CMX880_RX_C4FM)
		return;

	plan->rx_mode |= FIELD_PREP(CMX880_LEVEL_TRACKING,
				    cmx880_control(radio, CMLRADIO_CTRL_C4FM_TRACKING));
	if (cmlradio_control(radio, CMLRADIO_CTRL_C4FM_CLOCK))
		plan->rx_mode |= CMX880_FIXED_CLOCK;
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
	plan->ports[CMX880_OUT] = to_cmx880(radio)->modem_ports[CMX880_OUT];

	if (plan->tx_mode & CMX880_TX_P25)
		*word_ns = cmx880_word_ns(CMX880_TX_WORD_SYMBOLS, CMX880_C4FM_BAUD);
	else
		*word_ns = cmx880_word_ns(CMX880_WORD_BITS, baud);
}

/* The bits of TRANSMIT MODE CONTROL for the data that an external DSP sends. */
u16 cmx880_fsb_tx_mode(const struct cmlradio *radio)
{
	static const u16 modes[] = {
		[CMLRADIO_FSB_TX_FFSK_1200] = CMX880_TX_FFSK,
		[CMLRADIO_FSB_TX_FFSK_2400] = CMX880_TX_FFSK | CMX880_TX_2400,
		[CMLRADIO_FSB_TX_C4FM] = CMX880_TX_C4FM,
		[CMLRADIO_FSB_TX_CQPSK] = CMX880_TX_CQPSK,
	};

	return radio->state.has_key ? modes[cmx880_control(radio, CMLRADIO_CTRL_FSB_TX)] : 0;
}
