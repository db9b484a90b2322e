// SPDX-License-Identifier: LGPL-2.1-or-later
/* Whether a repeater's devices can do what its options ask, and if not, which chip can. */
#include "repeater.h"

#define MIN_DECODE_NS	(500 * NS_PER_MS)

static int fail_chip(const struct cmlradio_device *dev, const char *action, const char *advice)
{
	return cml_fail(EOPNOTSUPP, "the %s (%s) cannot %s; %s", dev->info.chip, dev->name, action,
			advice);
}

static int fail_no_cos(const struct cmlradio_device *dev, const char *why, const char *advice)
{
	return cml_fail(EOPNOTSUPP, "%s, and %s has no COS line; give its overlay cos_pin, or %s",
			why, dev->name, advice);
}

/* With no kind of access given, a station that is set up for a tone or code keeps to it. */
static int take_persistent_access(struct cmlradio_repeater *rep)
{
	bool ctcss = cml_has_persistent_setting(rep->rx, CMLRADIO_DECODER_CTCSS);
	bool dcs = cml_has_persistent_setting(rep->rx, CMLRADIO_DECODER_DCS);
	uint32_t type = dcs ? CMLRADIO_DECODER_DCS : CMLRADIO_DECODER_CTCSS;
	struct cml_repeater_config *config = &rep->config;
	struct cmlradio_decoder decoder;

	config->access = CML_ACCESS_CARRIER;
	if (!ctcss && !dcs)
		return 0;

	if (cmlradio_device_get_decoder(rep->rx, type, CMLRADIO_DECODER_STANDING, &decoder))
		return -1;
	if (ctcss && !decoder.num_slots)
		return cml_fail(EINVAL,
				"the settings of %s name no single kind of access; give one of carrier, ctcss, dcs and burst",
				rep->rx->name);

	config->access = dcs ? CML_ACCESS_DCS : CML_ACCESS_CTCSS;
	config->rx_dcs = decoder.dcs;
	config->num_users = cml_max(decoder.num_slots, 1);
	for (size_t i = 0; i < decoder.num_slots; i++)
		config->rx_millihz[i] = decoder.slots[i].freq_millihz;
	return 0;
}

static int check_subaudio(struct cmlradio_repeater *rep, struct cmlradio_subaudio *subaudio)
{
	if (subaudio->type == CMLRADIO_SUBAUDIO_DEFAULT &&
	    cmlradio_device_get_subaudio(rep->tx, subaudio))
		return -1;
	if (!cml_check_subaudio(rep->tx, subaudio))
		return 0;
	if (errno != EOPNOTSUPP)
		return -1;

	return fail_chip(rep->tx,
			 subaudio->type == CMLRADIO_SUBAUDIO_DCS ? "send DCS" : "send CTCSS",
			 "an FX828 or a CMX880 can, and ':off' after a tone or code sends none");
}

static int check_transmitter(struct cmlradio_repeater *rep)
{
	struct cmlradio_device *tx = rep->tx;

	if (!(tx->info.caps & CMLRADIO_CAP_TX_TONE))
		return fail_chip(tx, "send the tones of a Morse identification",
				 "an FX828, a CMX880 or an FX803 can");
	if (!(tx->info.caps & CMLRADIO_CAP_PTT))
		return cml_fail(EOPNOTSUPP, "%s has no PTT line; give its overlay ptt_pin",
				tx->name);
	if (tx == rep->rx && cml_control_value(tx, CMLRADIO_CTRL_REFUSE_BUSY))
		return cml_fail(EINVAL,
				"refuse-busy keeps %s from keying while it receives; set it to off",
				tx->name);

	for (size_t i = 0; i < rep->config.num_users; i++)
		if (check_subaudio(rep, &rep->config.tx[i]))
			return -1;
	return 0;
}

static int check_subaudio_access(struct cmlradio_repeater *rep)
{
	struct cml_repeater_config *config = &rep->config;
	bool dcs = config->access == CML_ACCESS_DCS;
	uint32_t type = dcs ? CMLRADIO_DECODER_DCS : CMLRADIO_DECODER_CTCSS;
	struct cmlradio_decoder_info info;

	if (!cmlradio_device_has_decoder(rep->rx, type))
		return fail_chip(rep->rx, dcs ? "receive DCS" : "receive CTCSS",
				 "an FX828 or a CMX880 can");
	if (cmlradio_device_decoder_info(rep->rx, type, 0, &info))
		return -1;

	config->decode_ns = cml_max(2 * info.response_ns, MIN_DECODE_NS);
	config->deaf = config->half_duplex ||
		       (dcs && rep->rx == rep->tx && config->tx[0].type != CMLRADIO_SUBAUDIO_NONE);
	if (!config->deaf || config->has_cos)
		return 0;

	if (dcs)
		return fail_no_cos(rep->rx, "no chip decodes DCS while it sends it",
				   "transmit with a second FX828 or CMX880");
	return fail_no_cos(rep->rx, "this chip decodes nothing while it sends",
			   "use an FX828, or a second chip to transmit");
}

static int check_receiver(struct cmlradio_repeater *rep)
{
	struct cml_repeater_config *config = &rep->config;
	struct cmlradio_device *rx = rep->rx;

	config->has_cos = rx->info.caps & CMLRADIO_CAP_COS;
	config->half_duplex = rx == rep->tx && !(rx->info.caps & CMLRADIO_CAP_FULL_DUPLEX);
	if (cml_access_is_subaudio(config))
		return check_subaudio_access(rep);

	if (config->access == CML_ACCESS_BURST &&
	    !cmlradio_device_has_decoder(rx, CMLRADIO_DECODER_TONE))
		return fail_chip(rx, "receive a tone burst", "an FX828, a CMX880 or an FX803 can");
	if (!config->has_cos)
		return fail_no_cos(rx, "without CTCSS or DCS only the carrier shows an over's end",
				   "use one of those with an FX828");
	return 0;
}

static int check_keeper(struct cmlradio_repeater *rep)
{
	const struct cml_repeater_config *config = &rep->config;
	struct cmlradio_device *dev = rep->keeper.dev;

	if (!cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_TONE))
		return fail_chip(dev, "receive the keeper's Selcall codes",
				 "an FX828, a CMX880, an FX803 or a CMX823 can");
	if (dev == rep->rx && config->access == CML_ACCESS_BURST)
		return fail_chip(dev, "hear a burst and Selcall with its one tone decoder",
				 "a second chip, such as an FX803, can be the selcall-device");
	if (dev == rep->tx && !(dev->info.caps & CMLRADIO_CAP_FULL_DUPLEX) &&
	    config->access == CML_ACCESS_CARRIER)
		return fail_chip(dev, "hear Selcall while it repeats the keeper's carrier",
				 "an FX828 can, or a second chip as the selcall-device");
	return 0;
}

static int check_tones(const struct cmlradio_device *tx, const struct cml_steps *tones)
{
	for (size_t i = 0; i < tones->count; i++)
		if (cml_check_step(tx, &tones->steps[i]))
			return -1;
	return 0;
}

static int check_fits(struct cmlradio_device *tx, const char *what, uint64_t length_ns)
{
	uint64_t limit_ns = cml_control_value(tx, CMLRADIO_CTRL_TX_TIMEOUT);

	if (length_ns <= limit_ns)
		return 0;

	return cml_fail(ERANGE,
			"tx-timeout of %s is %s, and would cut off %s; set it to %s or more",
			tx->name, CML_PERIOD(limit_ns), what,
			CML_PERIOD((length_ns + NS_PER_S - 1) / NS_PER_S * NS_PER_S));
}

/* The kernel's time-out is the keeper's last guard, so it is never changed to suit. */
static int check_time_out(struct cmlradio_repeater *rep)
{
	const struct cml_repeater_config *config = &rep->config;
	struct cmlradio_device *tx = rep->tx;
	uint64_t ending_ns, id_ns, pause_ns;

	ending_ns = config->decode_ns + cml_control_value(tx, CMLRADIO_CTRL_TAIL) +
		    cml_max(cml_control_value(tx, CMLRADIO_CTRL_CTCSS_DROP),
			    cml_control_value(tx, CMLRADIO_CTRL_DCS_TURN_OFF)) +
		    cml_control_value(tx, CMLRADIO_CTRL_RAMP_DOWN);
	id_ns = cml_control_value(tx, CMLRADIO_CTRL_LEAD_IN) +
		cml_tones_ns(&config->tones[CML_TONES_ID]);
	pause_ns = cml_max(config->hang_ns, cml_tones_ns(&config->tones[CML_TONES_COURTESY]) +
					    CML_TONE_FADE_NS);

	if (check_fits(tx, "an over as long as over-timeout", config->over_timeout_ns) ||
	    check_fits(tx, "the identification", id_ns + ending_ns))
		return -1;
	return check_fits(tx, "the hang time", pause_ns + ending_ns);
}

int cml_repeater_check(struct cmlradio_repeater *rep)
{
	uint64_t tx_timeout_ns = cml_control_value(rep->tx, CMLRADIO_CTRL_TX_TIMEOUT);
	struct cml_repeater_config *config = &rep->config;

	if (!config->access && take_persistent_access(rep))
		return -1;
	if (check_transmitter(rep) || check_receiver(rep))
		return -1;
	if (rep->keeper.dev && check_keeper(rep))
		return -1;
	if (cml_repeater_config_finish(config, tx_timeout_ns))
		return -1;

	if (check_tones(rep->tx, &config->tones[CML_TONES_ID]))
		return cml_fail_in("pitch");
	if (check_tones(rep->tx, &config->tones[CML_TONES_COURTESY]))
		return cml_fail_in("courtesy");
	return check_time_out(rep);
}
