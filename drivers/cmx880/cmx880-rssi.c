// SPDX-License-Identifier: GPL-2.0
/* The RSSI monitor: an 8-bit ADC with two thresholds. */

#include "cmx880.h"

/* Whether anything depends on the thresholds. */
bool cmx880_rssi_is_watched(const struct cmlradio *radio)
{
	return cmlradio_control(radio, CMLRADIO_CTRL_THRESHOLD_RISING) ||
	       cmlradio_control(radio, CMLRADIO_CTRL_THRESHOLD_FALLING) ||
	       cmlradio_control(radio, CMLRADIO_CTRL_RSSI_WAKE);
}

/* The input could never fall below a threshold of 0. */
int cmx880_rssi_low_code(const struct cmlradio *radio)
{
	return max(cmx880_code(radio, CMLRADIO_CTRL_THRESHOLD) -
		   cmx880_code(radio, CMLRADIO_CTRL_THRESHOLD_HYSTERESIS), 1);
}

void cmx880_rssi_plan(struct cmlradio *radio, struct cmx880_plan *plan)
{
	int interval_ns = cmx880_control(radio, CMLRADIO_CTRL_RSSI_INTERVAL);
	int high = cmx880_code(radio, CMLRADIO_CTRL_THRESHOLD);

	plan->thresholds = FIELD_PREP(CMX880_HIGH_THRESHOLD, high) |
			   FIELD_PREP(CMX880_LOW_THRESHOLD, cmx880_rssi_low_code(radio));
	plan->timing = (interval_ns - CMX880_RSSI_CONVERSION_NS) / CMX880_RSSI_STEP_NS;
	if (plan->tx)
		return;

	if (cmx880_rssi_is_watched(radio))
		plan->mask |= CMX880_IRQ_RSSI;

	/* It runs beside the receiver, so that a reading never keeps a stream waiting. */
	if (plan->rx || (plan->mask & CMX880_IRQ_RSSI) || to_cmx880(radio)->rssi.measuring)
		plan->power |= CMX880_RSSI_MONITOR;
}

static void cmx880_rssi_report(struct cmlradio *radio, bool high)
{
	struct cmx880 *cmx = radio->priv;
	struct cmx880_rssi *rssi = &cmx->rssi;

	if (rssi->known && rssi->high == high)
		return;

	cmlradio_report_threshold(radio, high);

	/* The modems have no carrier detector of their own. */
	if (rssi->high && !high) {
		cmx880_modem_end(radio, false);
		rssi->fell = true;
	}

	rssi->known = true;
	rssi->high = high;
	if (cmlradio_control(radio, CMLRADIO_CTRL_RSSI_WAKE))
		cmx->replan = true;
}

int cmx880_rssi_crossed(struct cmlradio *radio, u16 flags)
{
	unsigned int thresholds = cmlradio_reg_shadow(radio, CMX880_RSSI_THRESHOLDS);
	unsigned int level;
	bool high;
	int ret;

	if ((flags & CMX880_IRQ_RSSI) != CMX880_IRQ_RSSI) {
		cmx880_rssi_report(radio, flags & CMX880_IRQ_RSSI_HIGH);
		return 0;
	}

	/* It crossed both ways, and only the level tells which came last. */
	ret = regmap_read(radio->map, CMX880_RSSI_DATA, &level);
	if (ret)
		return ret;

	high = 2 * level > FIELD_GET(CMX880_HIGH_THRESHOLD, thresholds) +
			   FIELD_GET(CMX880_LOW_THRESHOLD, thresholds);
	cmx880_rssi_report(radio, !high);
	cmx880_rssi_report(radio, high);
	return 0;
}

static int cmx880_rssi_read(struct cmlradio *radio)
{
	unsigned int level;

	/* The monitor is barred during a transmission. */
	if (!(cmlradio_reg_shadow(radio, CMX880_POWER) & CMX880_RSSI_MONITOR))
		return 0;

	cmx880_sleep_until(to_cmx880(radio)->rssi.valid);
	return regmap_read(radio->map, CMX880_RSSI_DATA, &level) ?: level;
}

/* Returns the ADC's code, running the monitor for it if need be, or a negative error. */
int cmx880_rssi_measure(struct cmlradio *radio)
{
	struct cmx880_rssi *rssi = &to_cmx880(radio)->rssi;
	int level;

	if ((cmlradio_reg_shadow(radio, CMX880_POWER) & CMX880_RSSI_MONITOR) ||
	    cmx880_is_at_work(radio))
		return cmx880_rssi_read(radio);

	rssi->measuring = true;
	level = cmx880_apply(radio, 0) ?: cmx880_rssi_read(radio);
	rssi->measuring = false;

	return level < 0 ? level : cmx880_apply(radio, 0) ?: level;
}
