// SPDX-License-Identifier: LGPL-2.1-or-later
/* Runs a repeater's state machine on devices, as a source in a monitor of each. */
#include "repeater.h"

#include <sys/file.h>

/* The bursts of older radios, and whistled ones, are up to 50 Hz off. */
#define BURST_BANDWIDTH_PPM	30000

/* The state machine tries again after a refusal that can pass. Any other ends the run. */
static int failed(struct cmlradio_repeater *rep)
{
	if (errno != EBUSY && errno != EAGAIN && errno != EIO && errno != ESHUTDOWN &&
	    errno != ENOENT)
		cml_monitor_fail(rep->monitors[0]);
	return -1;
}

static int repeater_key(void *data, const struct cmlradio_subaudio *subaudio)
{
	struct cmlradio_key key = {
		.duration_ns = CML_KEY_HOLD_NS,
		.subaudio.type = CMLRADIO_SUBAUDIO_NONE,
	};
	struct cmlradio_repeater *rep = data;

	if (subaudio)
		key.subaudio = *subaudio;
	else if (rep->config.half_duplex)
		key.flags = CMLRADIO_TX_PTT_ONLY;
	return cmlradio_device_key(rep->tx, &key) ? failed(rep) : 0;
}

/* If this fails, the transmitter is another program's, or the key's time runs out. */
static void repeater_unkey(void *data, uint32_t flags)
{
	struct cmlradio_repeater *rep = data;

	cmlradio_device_unkey(rep->tx, flags);
}

static int repeater_restart_timeout(void *data)
{
	struct cmlradio_repeater *rep = data;

	return cmlradio_device_restart_timeout(rep->tx) ? failed(rep) : 0;
}

static int repeater_send(void *data, const struct cml_steps *tones)
{
	struct cmlradio_repeater *rep = data;
	struct cml_steps copy = *tones;

	return cmlradio_device_send(rep->tx, copy.steps, copy.count, NULL, 0) ? failed(rep) : 0;
}

static int repeater_pass_audio(void *data, bool pass)
{
	return cml_switches_set(data, CML_SWITCH_AUDIO, pass) ? failed(data) : 0;
}

static void repeater_report(void *data, const struct cmlradio_report *report)
{
	struct cmlradio_repeater *rep = data;

	cml_monitor_report(rep->monitors[0], report);
}

static const struct cml_repeater_ops repeater_ops = {
	.key = repeater_key,
	.unkey = repeater_unkey,
	.restart_timeout = repeater_restart_timeout,
	.send = repeater_send,
	.pass_audio = repeater_pass_audio,
	.report = repeater_report,
};

void cmlradio_repeater_enable(struct cmlradio_repeater *rep, bool enabled)
{
	if (enabled == rep->logic.enabled)
		return;

	cml_logic_enable(&rep->logic, enabled, cmlradio_now_ns());
	cml_monitor_wake(rep->monitors[0]);
}

struct repeater_source {
	struct cmlradio_repeater *rep;
};

static void source_event(struct cmlradio_monitor *mon, void *state,
			 const struct cmlradio_event *event)
{
	struct cmlradio_repeater *rep = ((struct repeater_source *)state)->rep;
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);

	if (dev == rep->rx)
		cml_logic_feed_rx(&rep->logic, event);
	if (dev == rep->tx)
		cml_logic_feed_tx(&rep->logic, event);
	if (dev == rep->keeper.dev)
		cmlradio_selcall_rx_feed(rep->keeper.rx, event);
	if (dev != rep->rx)
		cml_monitor_wake(rep->monitors[0]);
}

/* The state machine acts only in the receiver's monitor, once that has no event waiting. */
static uint64_t source_advance(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	struct cmlradio_repeater *rep = ((struct repeater_source *)state)->rep;
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	uint64_t deadline_ns = CMLRADIO_NEVER;
	bool active;

	if (dev == rep->keeper.dev)
		deadline_ns = cml_keeper_advance(rep, now_ns);
	if (dev != rep->rx)
		return deadline_ns;

	deadline_ns = cml_min(deadline_ns, cml_logic_advance(&rep->logic, now_ns));
	active = rep->logic.keyed || rep->logic.over.carrier;
	if (active != rep->active && !cml_switches_set(rep, CML_SWITCH_ACTIVE, active))
		rep->active = active;
	return deadline_ns;
}

static const struct cml_source_ops source_ops = {
	.event = source_event,
	.advance = source_advance,
};

/* Returns the monitor of a device, which it makes if need be. */
static struct cmlradio_monitor *watch(struct cmlradio_repeater *rep, struct cmlradio_device *dev)
{
	struct repeater_source source = { rep };
	struct cmlradio_monitor **mon;

	for (mon = rep->monitors; *mon; mon++)
		if (cmlradio_monitor_device(*mon) == dev)
			return *mon;

	*mon = cmlradio_monitor_new(dev);
	if (!*mon || cml_monitor_attach(*mon, 0, &source_ops, &source, sizeof(source)))
		return NULL;
	return *mon;
}

/* The transmitter is not kept reserved: that would also lock out a reset and most settings. */
static int take_devices(struct cmlradio_repeater *rep)
{
	struct cmlradio_device *const devices[] = { rep->rx, rep->tx };

	for (size_t i = 0; i < ARRAY_SIZE(devices); i++) {
		if (!watch(rep, devices[i]))
			return -1;
		if (flock(devices[i]->fd, LOCK_EX | LOCK_NB))
			return cml_fail(EBUSY, "another repeater runs on %s", devices[i]->name);
	}

	if (cmlradio_device_reserve_tx(rep->tx, true))
		return -1;
	return cmlradio_device_reserve_tx(rep->tx, false);
}

static int listen_for_access(struct cmlradio_repeater *rep)
{
	const struct cml_repeater_config *config = &rep->config;
	struct cmlradio_monitor *mon = rep->monitors[0];
	struct cmlradio_decoder persistent;
	uint32_t bandwidth_ppm = 0;

	switch (config->access) {
	case CML_ACCESS_CTCSS:
		if (cml_has_persistent_setting(rep->rx, CMLRADIO_DECODER_CTCSS) &&
		    !cmlradio_device_get_decoder(rep->rx, CMLRADIO_DECODER_CTCSS,
						 CMLRADIO_DECODER_STANDING, &persistent))
			bandwidth_ppm = persistent.bandwidth_ppm;
		return cmlradio_monitor_add_ctcss(mon, config->rx_millihz, config->num_users,
						  bandwidth_ppm, 0);
	case CML_ACCESS_DCS:
		return cmlradio_monitor_add_dcs(mon, &config->rx_dcs);
	case CML_ACCESS_BURST:
		return cmlradio_monitor_add_tones(mon, config->rx_millihz, 1, BURST_BANDWIDTH_PPM);
	default:
		return 0;
	}
}

static int listen_for_keeper(struct cmlradio_repeater *rep)
{
	struct cml_keeper *keeper = &rep->keeper;
	struct cmlradio_monitor *mon = watch(rep, keeper->dev);

	if (!mon)
		return -1;

	keeper->rx = cmlradio_device_listen_selcall(keeper->dev, &keeper->selcall,
						    CMLRADIO_DECODER_BORROW);
	if (!keeper->rx && errno == EBUSY && keeper->dev == rep->rx &&
	    cml_access_is_subaudio(&rep->config) &&
	    (rep->rx->info.caps & CMLRADIO_CAP_FULL_DUPLEX))
		return cml_fail(EOPNOTSUPP,
				"the %s (%s) cannot receive Selcall beside CTCSS or DCS; a CMX880 can, or a second chip as the selcall-device",
				rep->rx->info.chip, rep->rx->name);
	if (!keeper->rx)
		return -1;

	cml_monitor_borrowed(mon, CMLRADIO_DECODER_TONE);
	if (keeper->dev == rep->tx && !(rep->tx->info.caps & CMLRADIO_CAP_FULL_DUPLEX))
		cml_monitor_warn(rep->monitors[0],
				 "this chip hears the keeper's codes only while the repeater is off the air");
	return 0;
}

int cmlradio_repeater_start(struct cmlradio_repeater *rep, struct cmlradio_device *rx,
			    struct cmlradio_device *tx, bool enabled)
{
	struct cml_keeper *keeper = &rep->keeper;

	/* One device may have been opened twice, under two names. */
	rep->rx = rx;
	rep->tx = strcmp(tx->name, rx->name) ? tx : rx;
	if (*keeper->disable_code && (!keeper->dev || !strcmp(keeper->dev->name, rx->name)))
		keeper->dev = rx;
	else if (keeper->dev && !strcmp(keeper->dev->name, tx->name))
		keeper->dev = tx;

	if (cml_repeater_check(rep) || take_devices(rep))
		return -1;
	/* The kernel's squelch must let go of a decoder before that can be borrowed. */
	if (cml_switches_take(rep) || listen_for_access(rep))
		return -1;
	if (keeper->dev && listen_for_keeper(rep))
		return -1;

	cml_logic_init(&rep->logic, &rep->config, &repeater_ops, rep, cmlradio_now_ns());
	cml_logic_enable(&rep->logic, enabled, 0);
	for (size_t i = 0; cmlradio_repeater_monitor(rep, i); i++)
		if (cmlradio_monitor_start(rep->monitors[i]))
			return -1;
	return 0;
}

struct cmlradio_monitor *cmlradio_repeater_monitor(const struct cmlradio_repeater *rep,
						   size_t index)
{
	return index < ARRAY_SIZE(rep->monitors) ? rep->monitors[index] : NULL;
}

const struct cmlradio_repeater_status *cmlradio_repeater_get_status(struct cmlradio_repeater *rep)
{
	cml_logic_status(&rep->logic, &rep->status);
	return &rep->status;
}

int cmlradio_repeater_configure(struct cmlradio_repeater *rep, const char *option,
				const char *value)
{
	return cml_repeater_config_set(&rep->config, option, value);
}

struct cmlradio_repeater *cmlradio_repeater_new(void)
{
	struct cmlradio_repeater *rep = cml_alloc(1, sizeof(*rep));

	if (rep)
		cml_repeater_config_init(&rep->config);
	return rep;
}

void cmlradio_repeater_free(struct cmlradio_repeater *rep)
{
	if (!rep)
		return;

	if (rep->logic.ops)
		cmlradio_device_unkey(rep->tx, CMLRADIO_UNKEY_NOW);
	for (size_t i = 0; cmlradio_repeater_monitor(rep, i); i++) {
		flock(cmlradio_monitor_device(rep->monitors[i])->fd, LOCK_UN);
		cmlradio_monitor_free(rep->monitors[i]);
	}
	cml_switches_restore(rep);
	cmlradio_selcall_rx_free(rep->keeper.rx);
	free(rep);
}
