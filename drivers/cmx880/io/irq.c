// SPDX-License-Identifier: GPL-2.0
/* The CMX880's interrupt: reading STATUS, and turning its flags into events. */

#include "io.h"

/* Handles every flag of STATUS except those for data words. */
static int cmx880_handle_events(struct cmlradio *radio, u16 status)
{
	u16 flags = status & to_cmx880(radio)->watched;
	int ret;

	if (flags & CMX880_IRQ_RSSI) {
		ret = cmx880_rssi_crossed(radio, status);
		if (ret)
			return ret;
	}

	if (flags & CMX880_IRQ_SYNC) {
		ret = cmx880_modem_sync(radio, status & (flags | ~CMX880_IRQ_SYNC));
		if (ret)
			return ret;
	} else if (status & CMX880_FS_TOLERANCE) {
		cmx880_report_fs_quality(radio, status);
	}

	if (flags & CMX880_IRQ_TONES) {
		ret = cmx880_read_tones(radio, 0);
		if (ret < 0)
			return ret;

		cmx880_streams_watch_voice(radio);
	}

	return 0;
}

/*
 * Reads STATUS, which clears it, and handles the watched flags. Work that needs a new plan
 * is left to cmx880_run_deferred(). Returns STATUS, or a negative error.
 */
int cmx880_handle_status(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	int status, err;

	/* A word that comes with a sync is the end of that sync, so it is served first. */
	status = cmx880_streams_serve(radio);
	if (status < 0)
		return status;

	if (status & ((cmx->watched & ~CMX880_IRQ_DATA) | CMX880_FS_TOLERANCE)) {
		err = cmx880_handle_events(radio, status);
		if (err)
			return err;
	}

	if (cmx->testing && (status & CMX880_PROGRAM_FLAG))
		cmlradio_test_passed(radio);

	return status;
}

/*
 * Does the work that applies a new plan. cmx880_handle_status() cannot, because
 * cmx880_apply() calls it.
 */
int cmx880_run_deferred(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;

	if (cmx->modem.tx_done) {
		cmx->modem.tx_done = false;
		return cmlradio_modem_tx_done(radio);
	}

	return cmx->replan ? cmlradio_apply(radio, 0) : 0;
}

int cmx880_service(struct cmlradio *radio)
{
	int status = cmx880_handle_status(radio), err;
	bool interrupting;

	if (status < 0)
		return status;

	interrupting = (status & CMX880_IRQ) || cmx880_irq_causes(radio, status);
	err = cmx880_run_deferred(radio);
	if (err)
		return err;

	cmx880_share_bus(radio);
	return interrupting;
}

/* The timer of the streams that do without the interrupt. */
int cmx880_serve_timed(struct cmlradio *radio)
{
	struct cmx880 *cmx = radio->priv;
	u16 timed = cmx->pacing.timed;
	int ret;

	ret = cmx880_pacing_tick(radio);
	if (ret < 0)
		return ret;
	if (timed != cmx->pacing.timed)
		cmx880_streams_watch_voice(radio);

	/* A frame has been sent only if STATUS shows that the chip still runs. */
	if (ret || cmx->modem.tx_done)
		return cmx880_service(radio);

	ret = cmx880_run_deferred(radio);
	cmx880_share_bus(radio);
	return ret;
}

int cmx880_poll_tones(struct cmlradio *radio)
{
	int ret = cmx880_read_tones(radio, 0);

	if (ret < 0)
		return ret;

	return cmx880_run_deferred(radio);
}
