// SPDX-License-Identifier: LGPL-2.1-or-later
/* The controls that a repeater switches: the audio path, and those that keep the chips ready. */
#include "repeater.h"

#include <linux/cmlradio_cmx880.h>

#define MICROPHONE_NONE	0
#define MICROPHONE_1	1
#define IDLE_CHECK_NS	(24 * 3600LL * 1000000000)

/* A device that lacks the control is left alone. */
static void add_switch(struct cmlradio_repeater *rep, struct cmlradio_device *dev, uint32_t id,
		       enum cml_switch_use use, int64_t off, int64_t on)
{
	struct cmlradio_control_info info;

	if (!cmlradio_device_control_info(dev, id, &info))
		rep->switches[rep->num_switches++] = (struct cml_switch){
			dev, id, use, off, on, .saved = cml_control_value(dev, id),
		};
}

static void add_shared_switches(struct cmlradio_repeater *rep, struct cmlradio_device *dev)
{
	int64_t check_ns = cml_control_value(dev, CMLRADIO_CTRL_HEALTH_CHECK);

	add_switch(rep, dev, CMLRADIO_CTRL_AUDIO_SWITCH, CML_SWITCH_AUDIO, CMLRADIO_SWITCH_OFF,
		   CMLRADIO_SWITCH_ON);
	add_switch(rep, dev, CMLRADIO_CTRL_STANDBY, CML_SWITCH_RUNNING, 0, CMLRADIO_STANDBY_READY);

	/*
	 * This finds a chip that has lost its settings. An FX828 shows that only if the check
	 * was on beforehand, so while the repeater is idle it is rare, not off.
	 */
	add_switch(rep, dev, CMLRADIO_CTRL_HEALTH_CHECK, CML_SWITCH_ACTIVE,
		   check_ns ? check_ns : IDLE_CHECK_NS, NS_PER_S);
}

int cml_switches_take(struct cmlradio_repeater *rep)
{
	int64_t microphone = cml_control_value(rep->tx, CMLRADIO_CTRL_MICROPHONE);

	add_switch(rep, rep->rx, CMLRADIO_CTRL_SQUELCH, CML_SWITCH_AUDIO, CMLRADIO_SQUELCH_CLOSED,
		   rep->config.has_cos ? CMLRADIO_SQUELCH_CARRIER : CMLRADIO_SQUELCH_OPEN);
	add_switch(rep, rep->tx, CMLRADIO_CTRL_MICROPHONE, CML_SWITCH_AUDIO, MICROPHONE_NONE,
		   microphone ? microphone : MICROPHONE_1);
	add_shared_switches(rep, rep->rx);
	if (rep->tx != rep->rx)
		add_shared_switches(rep, rep->tx);

	if (cml_switches_set(rep, CML_SWITCH_AUDIO, false) ||
	    cml_switches_set(rep, CML_SWITCH_ACTIVE, false))
		return -1;
	return cml_switches_set(rep, CML_SWITCH_RUNNING, true);
}

static int set_control(const struct cml_switch *sw, int64_t value)
{
	struct cmlradio_control control = { .id = sw->id, .value = value };

	return cmlradio_device_set_controls(sw->dev, &control, 1, 0);
}

/* One that fails does not keep the others from switching. */
int cml_switches_set(struct cmlradio_repeater *rep, enum cml_switch_use use, bool on)
{
	int err = 0;

	for (size_t i = 0; i < rep->num_switches; i++) {
		const struct cml_switch *sw = &rep->switches[i];

		if (sw->use == use && set_control(sw, on ? sw->on : sw->off))
			err = errno;
	}

	errno = err;
	return err ? -1 : 0;
}

void cml_switches_restore(struct cmlradio_repeater *rep)
{
	for (size_t i = 0; i < rep->num_switches; i++)
		set_control(&rep->switches[i], rep->switches[i].saved);
}
