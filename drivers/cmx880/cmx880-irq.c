// SPDX-License-Identifier: GPL-2.0
/* What the CMX880 has to tell, as events. */

#include "cmx880.h"

/* One listed tone after another raises no flag. A Selcall tone may last only 20 ms. */
#define CMX880_SELCALL_POLL_NS	(2 * NSEC_PER_MSEC)
#define CMX880_CTCSS_POLL_NS	(20 * NSEC_PER_MSEC)

/* In mode 1 the chip keeps to the first type of signal, and has to be told when it is over. */
void cmx880_signal_found(struct cmlradio *radio, u16 type)
{
	struct cmx880 *cmx = radio->priv;

	if (cmx->found || !(cmlradio_reg_shadow(radio, CMX880_RX_MODE) & CMX880_DETECT_FIRST))
		return;

	/* If it came with the end of the last one, a new search would lose it. */
	cmx->search_again = false;
	cmx->found = type;
	cmx->replan = true;
}

void cmx880_signal_ended(struct cmlradio *radio, u16 type)
{
	struct cmx880 *cmx = radio->priv;

	if (!(cmx->found & type))
		return;

	cmx->found = 0;
	cmx->search_again = true;
	cmx->replan = true;
}

static void cmx880_signal(struct cmlradio *radio, u16 type, bool present)
{
	if (present)
		cmx880_signal_found(radio, type);
	else
		cmx880_signal_ended(radio, type);
}

static bool cmx880_runs(struct cmlradio *radio, u32 type)
{
	struct cmx880 *cmx = radio->priv;

	return cmx->decoders & ~cmx->paused & BIT(type);
}

static void cmx880_report_selcall(struct cmlradio *radio, unsigned int tones)
{
	int slot = CMLRADIO_SLOT_NONE;

	if (tones & CMX880_SELCALL_LISTED)
		slot = FIELD_GET(CMX880_SELCALL_SLOT, tones);
	else if (tones & CMX880_SELCALL_UNLISTED)
		slot = CMLRADIO_SLOT_UNLISTED;

	cmlradio_report_slot(radio, CMLRADIO_DECODER_TONE, slot);
}

static void cmx880_report_subaudio(struct cmlradio *radio, unsigned int tones)
{
	bool dcs = cmx880_runs(radio, CMLRADIO_DECODER_DCS), turn_off = false;
	struct cmx880 *cmx = radio->priv;
	int slot = CMLRADIO_SLOT_NONE;

	if (tones & CMX880_CTCSS_LISTED) {
		slot = FIELD_GET(CMX880_CTCSS_SLOT, tones);
		if (cmx->decoders & BIT(CMLRADIO_DECODER_DCS)) {
			turn_off = slot == CMX880_TURN_OFF_SLOT;
			slot = turn_off ? CMLRADIO_SLOT_NONE : slot - 1;
		}
	} else if (tones & CMX880_CTCSS_UNLISTED) {
		slot = CMLRADIO_SLOT_UNLISTED;
	}

	if (dcs) {
		cmlradio_report_dcs(radio, tones & CMX880_DCS_PRESENT);
		if (turn_off && !cmx->turn_off_heard)
			cmlradio_report_type(radio, CMLRADIO_EVENT_TURN_OFF);
	}
	cmx->turn_off_heard = turn_off;

	if (cmx880_runs(radio, CMLRADIO_DECODER_CTCSS))
		cmlradio_report_slot(radio, CMLRADIO_DECODER_CTCSS, slot);

	cmx880_signal(radio, CMX880_RX_DCS, tones & CMX880_DCS_PRESENT);
	cmx880_signal(radio, CMX880_RX_CTCSS,
		      tones & (CMX880_CTCSS_LISTED | CMX880_CTCSS_UNLISTED));
}

/* Whether the CTCSS decoder has more than one tone to choose from. */
static bool cmx880_has_ctcss_choice(struct cmlradio *radio)
{
	const u16 *words = to_cmx880(radio)->program.words;

	return words[CMX880_B2_CTCSS_TONES + 2] & CMX880_PROGRAM_DATA;
}

static int cmx880_read_tones(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	unsigned int tones;
	int ret;

	ret = regmap_read(radio->map, CMX880_TONE_STATUS, &tones);
	if (ret)
		return ret;
	if (tones & CMX880_TONE_STATUS_ZEROS)
		return -ENXIO;

	if (cmx->watched & CMX880_IRQ_SELCALL)
		cmx880_report_selcall(radio, tones);
	if (cmx->watched & CMX880_IRQ_CTCSS)
		cmx880_report_subaudio(radio, tones);

	if ((cmx->watched & CMX880_IRQ_SELCALL) && (tones & CMX880_SELCALL_LISTED))
		cmlradio_timer_start_in(&cmx->tone_poll, CMX880_SELCALL_POLL_NS);
	else if ((cmx->watched & CMX880_IRQ_CTCSS) && (tones & CMX880_CTCSS_LISTED) &&
		 cmx880_has_ctcss_choice(radio))
		cmlradio_timer_start_in(&cmx->tone_poll, CMX880_CTCSS_POLL_NS);
	else
		cmlradio_timer_stop(&cmx->tone_poll);

	return 0;
}

int cmx880_poll_tones(struct cmlradio *radio)
{
	return cmx880_read_tones(radio) ?: cmx880_follow_up(radio);
}

/*
 * Reads and so clears STATUS, and acts on the flags that are watched, as far as
 * that needs no new plan. Returns STATUS, or a negative error.
 */
int cmx880_collect(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	int status, ret = 0;
	u16 flags;

	/* A word that comes with a sync is the end of that sync, so it is served first. */
	status = cmx880_streams_serve(radio);
	if (status < 0)
		return status;

	flags = status & cmx->watched;
	if (flags & CMX880_IRQ_RSSI)
		ret = cmx880_rssi_crossed(radio, flags);
	if (!ret && (flags & CMX880_IRQ_SYNC))
		ret = cmx880_modem_sync(radio, status & (flags | ~CMX880_IRQ_SYNC));
	if (!ret && (flags & CMX880_IRQ_TONES))
		ret = cmx880_read_tones(radio);

	if (cmx->testing && (status & CMX880_PROGRAM_FLAG))
		cmlradio_test_passed(radio);

	return ret ?: status;
}

/* Does what cmx880_collect() must leave, because it also runs while the chip is being set. */
int cmx880_follow_up(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;

	if (cmx->modem.tx_over) {
		cmx->modem.tx_over = false;
		return cmlradio_modem_tx_done(radio);
	}

	return cmx->replan ? cmlradio_apply(radio, 0) : 0;
}

int cmx880_service(struct cmlradio *radio)
{
	u16 causes = CMX880_IRQ | to_cmx880(radio)->watched;
	int status = cmx880_collect(radio);

	if (status < 0)
		return status;

	return cmx880_follow_up(radio) ?: !!(status & causes);
}
