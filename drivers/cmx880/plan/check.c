// SPDX-License-Identifier: GPL-2.0
/* Refusing a wanted state that the CMX880 cannot be in. */

#include "plan.h"

#define CMX880_MODEM_DECODERS	(BIT(CMLRADIO_DECODER_FFSK) | BIT(CMLRADIO_DECODER_C4FM))
#define CMX880_TX_SUBAUDIO	(CMX880_TX_CTCSS | CMX880_TX_DCS)

static bool cmx880_is_reserved_filter(struct cmlradio *radio, u32 filter_id, u32 emphasis_id)
{
	return cmlradio_control(radio, filter_id) == CMLRADIO_FILTER_P25 &&
	       cmlradio_control(radio, emphasis_id);
}

/* Codewords do not count: each is independent, so stopping between them loses little. */
static bool cmx880_is_streaming(struct cmlradio *radio)
{
	const struct cmlradio_decoder *ffsk = cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK);
	struct cmx880 *cmx = radio->priv;

	if (cmx880_has_voice(cmx) || cmx->streams[CMX880_OUT].port)
		return true;

	/* A message that began by chance never ends, and must not hold off every change. */
	if (cmx->found == CMX880_RX_C4FM && cmx880_has_loose_sync(radio))
		return false;

	return cmx->modem.receiving &&
	       (cmx->found == CMX880_RX_C4FM || (ffsk && ffsk->mode == CMLRADIO_FFSK_STREAM));
}

/* A switch between receive and transmit is allowed, since it breaks a stream anyway. */
static bool cmx880_breaks_stream(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	bool tx = plan->tx_mode & cmlradio_reg_shadow(radio, CMX880_TX_MODE) & CMX880_TX_EN;
	bool rx = plan->rx_mode & cmlradio_reg_shadow(radio, CMX880_RX_MODE) & CMX880_RX_EN;

	return (tx || rx) && cmx880_is_streaming(radio) && cmx880_must_program(radio, plan);
}

/* Only starting P25 is refused, or a failed interrupt would make every later change fail. */
static bool cmx880_starts_p25(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	u32 starting = plan->decoders & ~to_cmx880(radio)->decoders;

	if ((cmx880_modem_tx_mode(radio) & CMX880_TX_P25) && !radio->state.sending_data)
		return true;

	if (cmlradio_control_written(radio, CMLRADIO_CTRL_FSB_RX))
		starting = plan->decoders;

	return (starting & BIT(CMLRADIO_DECODER_C4FM)) &&
	       cmlradio_control(radio, CMLRADIO_CTRL_FSB_RX) != CMLRADIO_FSB_RX_ONLY;
}

int cmx880_check(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_plan plan;

	if (!cmlradio_ctcss_fits_beside_dcs(radio, CMX880_NUM_SLOTS) ||
	    cmx880_is_reserved_filter(radio, CMLRADIO_CTRL_RX_FILTER, CMLRADIO_CTRL_DEEMPHASIS) ||
	    cmx880_is_reserved_filter(radio, CMLRADIO_CTRL_TX_FILTER, CMLRADIO_CTRL_PREEMPHASIS))
		return -EBUSY;

	cmx880_plan(radio, &plan);

	/* A transmission ends, so it may pause the receiver. A continuous tone may not. */
	if (plan.tx && !radio->state.transmitting &&
	    (plan.decoders || cmx880_rssi_is_watched(radio)))
		return -EBUSY;

	/* RX DATA holds voice or a modem's words. */
	if (cmx880_captures(cmx) && (plan.decoders & CMX880_MODEM_DECODERS))
		return -EBUSY;

	/*
	 * Table 9: P25 excludes sub-audio, and every modem excludes tones. An external DSP's
	 * mode counts even while tones or frames replace it, since it resumes after them.
	 */
	if (((cmx880_modem_tx_mode(radio) | cmx880_fsb_tx_mode(radio)) & CMX880_TX_P25) &&
	    (plan.tx_mode & CMX880_TX_SUBAUDIO))
		return -EBUSY;
	if (radio->state.data_format && cmlradio_control(radio, CMLRADIO_CTRL_TONE1))
		return -EBUSY;

	if (cmx880_breaks_stream(radio, &plan))
		return -EBUSY;

	return cmlradio_is_polled(radio) && cmx880_starts_p25(radio, &plan) ? -EOPNOTSUPP : 0;
}
