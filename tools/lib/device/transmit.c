// SPDX-License-Identifier: LGPL-2.1-or-later
/* Transmitting, and why a transmission is refused or cut short. */
#include "device.h"

#include <linux/cmlradio_cmx880.h>
#include <sys/ioctl.h>

#define MIN_STEP_NS	NS_PER_MS
#define MAX_STEP_NS	(3600 * NS_PER_S)

static uint64_t timeout_ns(struct cmlradio_device *dev)
{
	struct cmlradio_control timeout = { .id = CMLRADIO_CTRL_TX_TIMEOUT };

	return cmlradio_device_get_controls(dev, &timeout, 1) ? 0 : timeout.value;
}

static int explain_not_now(struct cmlradio_device *dev)
{
	struct cmlradio_control rest = { .id = CMLRADIO_CTRL_TX_REST_LEFT };
	const uint64_t step_ns = 100 * NS_PER_MS;

	if (cmlradio_device_get_controls(dev, &rest, 1) || !rest.value)
		return cml_fail(EAGAIN, "the channel is in use, and refuse-busy is on for %s",
				dev->name);

	return cml_fail(EAGAIN,
			"the transmitter of %s rests after a time-out: %s of tx-rest is left",
			dev->name, CML_PERIOD((rest.value + step_ns - 1) / step_ns * step_ns));
}

int cml_check_subaudio(struct cmlradio_device *dev, const struct cmlradio_subaudio *subaudio)
{
	const struct cmlradio_info *info = &dev->info;

	if (subaudio->type == CMLRADIO_SUBAUDIO_DCS && !(info->caps & CMLRADIO_CAP_TX_DCS))
		return cml_fail(EOPNOTSUPP, "the %s cannot send DCS", info->chip);
	if (subaudio->type == CMLRADIO_SUBAUDIO_DCS && (subaudio->dcs.flags & CMLRADIO_DCS_BOTH))
		return cml_fail(EINVAL, "DCS is sent in one polarity; write N or I in place of B");
	if (subaudio->type != CMLRADIO_SUBAUDIO_CTCSS)
		return 0;
	if (!(info->caps & CMLRADIO_CAP_TX_CTCSS))
		return cml_fail(EOPNOTSUPP, "the %s cannot send CTCSS", info->chip);
	if (subaudio->freq_millihz < info->subtone_min_millihz ||
	    subaudio->freq_millihz > info->subtone_max_millihz)
		return cml_fail(ERANGE, "%s is out of range: the %s sends CTCSS from %s to %s",
				CML_FREQ(subaudio->freq_millihz), info->chip,
				CML_FREQ(info->subtone_min_millihz),
				CML_FREQ(info->subtone_max_millihz));
	return 0;
}

int cml_check_step(const struct cmlradio_device *dev, const struct cmlradio_step *step)
{
	const struct cmlradio_info *info = &dev->info;

	if (step->duration_ns < MIN_STEP_NS || step->duration_ns > MAX_STEP_NS)
		return cml_fail(ERANGE, "a tone or gap cannot last %s; choose from %s to %s",
				CML_PERIOD(step->duration_ns), CML_PERIOD(MIN_STEP_NS),
				CML_PERIOD(MAX_STEP_NS));
	if (!step->freq_millihz[0] && step->freq_millihz[1] &&
	    (info->caps & CMLRADIO_CAP_TX_DTMF_TONE) && !cml_is_dtmf_tone(step->freq_millihz[1]))
		return cml_fail(EINVAL, "%s is no DTMF tone, so it cannot be half of a pair",
				CML_FREQ(step->freq_millihz[1]));
	if (step->freq_millihz[1] &&
	    !(info->caps & (CMLRADIO_CAP_TX_DUAL_TONE | CMLRADIO_CAP_TX_DTMF)))
		return cml_fail(EOPNOTSUPP,
				"the %s sends one tone at a time, so no DTMF or other pair of tones",
				info->chip);

	for (size_t i = 0; i < ARRAY_SIZE(step->freq_millihz); i++) {
		uint32_t millihz = step->freq_millihz[i];

		if (millihz && (millihz < info->tone_min_millihz ||
				millihz > info->tone_max_millihz))
			return cml_fail(ERANGE, "%s is out of range: the %s sends from %s to %s",
					CML_FREQ(millihz), info->chip,
					CML_FREQ(info->tone_min_millihz),
					CML_FREQ(info->tone_max_millihz));
	}
	return 0;
}

/* The fast detector's tone, if it shares a register with a different CTCSS tone. */
static uint32_t clashing_fast_millihz(struct cmlradio_device *dev,
				      const struct cmlradio_subaudio *subaudio)
{
	struct cmlradio_decoder fast;

	if (subaudio->type != CMLRADIO_SUBAUDIO_CTCSS ||
	    cmlradio_device_get_decoder(dev, CMLRADIO_DECODER_FAST, 0, &fast) ||
	    !(fast.flags & CMLRADIO_DECODER_ENABLE) || !fast.num_slots ||
	    fast.slots[0].freq_millihz == subaudio->freq_millihz)
		return 0;
	return fast.slots[0].freq_millihz;
}

static int explain(struct cmlradio_device *dev, int err, const char *action,
		   const struct cmlradio_subaudio *subaudio)
{
	char holders[256];

	if (!(dev->info.caps & CMLRADIO_CAP_TX) && err == EOPNOTSUPP)
		return cml_fail(err, "the %s only receives", dev->info.chip);
	if (subaudio && (err == ERANGE || err == EOPNOTSUPP || err == EINVAL) &&
	    cml_check_subaudio(dev, subaudio))
		return -1;
	if (err == EAGAIN)
		return explain_not_now(dev);
	if (err != EBUSY)
		return cml_device_fail(dev, err, action);

	if (subaudio) {
		uint32_t fast_millihz = clashing_fast_millihz(dev, subaudio);

		if (fast_millihz)
			return cml_fail(err,
					"cannot send %s while the fast detector, which shares the generator's frequency, waits for %s; change rx-fast",
					CML_FREQ(subaudio->freq_millihz), CML_FREQ(fast_millihz));
	}
	return cml_fail(err, "cannot %s: the transmitter of %s is in use by %s", action, dev->name,
			cml_device_holders(dev, holders, sizeof(holders)));
}

int cml_explain_tx(struct cmlradio_device *dev, int err, const char *action)
{
	uint64_t limit_ns;

	if (err == EPIPE)
		return cml_fail(err, "data reached the chip too late, so a frame was spoiled");
	if (err == ECANCELED)
		return cml_fail(err, "the transmission was cancelled");
	if (err != ETIMEDOUT)
		return explain(dev, err, action, NULL);

	limit_ns = timeout_ns(dev);
	return cml_fail(err, "the time-out cut the transmission off; tx-timeout is %s",
			CML_PERIOD(limit_ns));
}

static int explain_transmission(struct cmlradio_device *dev, int err, const char *action,
				const struct cmlradio_subaudio *subaudio, uint64_t length_ns)
{
	if ((err == ERANGE || err == EOPNOTSUPP) && cml_check_subaudio(dev, subaudio))
		return -1;
	if (err == ERANGE) {
		uint64_t limit_ns = timeout_ns(dev);

		return cml_fail(err,
				"%s, with the lead-in, tail and drop, is longer than the transmit time-out allows; tx-timeout is %s",
				CML_PERIOD(length_ns), CML_PERIOD(limit_ns));
	}
	return explain(dev, err, action, subaudio);
}

int cmlradio_device_get_subaudio(struct cmlradio_device *dev, struct cmlradio_subaudio *subaudio)
{
	memset(subaudio, 0, sizeof(*subaudio));
	if (cml_ioctl(dev, CMLRADIO_GET_SUBAUDIO, subaudio))
		return explain(dev, errno, "read the transmit sub-audio", NULL);
	return 0;
}

int cmlradio_device_set_subaudio(struct cmlradio_device *dev, struct cmlradio_subaudio *subaudio)
{
	if (cml_ioctl(dev, CMLRADIO_SET_SUBAUDIO, subaudio))
		return explain(dev, errno, "set the transmit sub-audio", subaudio);
	return 0;
}

int cmlradio_device_reserve_tx(struct cmlradio_device *dev, bool reserve)
{
	uint32_t value = reserve;

	if (cml_ioctl(dev, CMLRADIO_RESERVE_TX, &value))
		return explain(dev, errno, "reserve the transmitter", NULL);
	return 0;
}

int cmlradio_device_key(struct cmlradio_device *dev, struct cmlradio_key *key)
{
	if (cml_ioctl(dev, CMLRADIO_KEY, key))
		return explain_transmission(dev, errno, "key", &key->subaudio, key->duration_ns);
	return 0;
}

int cmlradio_device_unkey(struct cmlradio_device *dev, uint32_t flags)
{
	if (cml_ioctl(dev, CMLRADIO_UNKEY, &flags))
		return explain(dev, errno, "unkey", NULL);
	return 0;
}

int cmlradio_device_restart_timeout(struct cmlradio_device *dev)
{
	if (!cml_ioctl(dev, CMLRADIO_RESTART_TIMEOUT, NULL))
		return 0;
	if (errno == ENOENT)
		return cml_fail(ENOENT, "there is no transmission whose time-out could restart");
	return explain(dev, errno, "restart the time-out", NULL);
}

int cmlradio_device_send(struct cmlradio_device *dev, struct cmlradio_step *steps, size_t count,
			 struct cmlradio_subaudio *subaudio, uint32_t flags)
{
	struct cmlradio_sequence sequence = {
		.steps = (uintptr_t)steps,
		.num_steps = count,
		.flags = flags,
	};
	uint64_t length_ns = 0;

	if (!(dev->info.caps & CMLRADIO_CAP_TX_TONE))
		return cml_fail(EOPNOTSUPP, "the %s cannot send tones", dev->info.chip);
	if (!count || count > CMLRADIO_MAX_STEPS)
		return cml_fail(count ? E2BIG : EINVAL,
				"a sequence has 1 to %d tones and gaps, not %zu",
				CMLRADIO_MAX_STEPS, count);

	for (size_t i = 0; i < count; i++) {
		if (cml_check_step(dev, &steps[i]))
			return -1;
		length_ns += steps[i].duration_ns;
	}

	if (subaudio)
		sequence.subaudio = *subaudio;
	if (cml_ioctl(dev, CMLRADIO_SEND, &sequence))
		return explain_transmission(dev, errno, "send", &sequence.subaudio, length_ns);
	if (subaudio)
		*subaudio = sequence.subaudio;
	return 0;
}

int cmlradio_device_drain(struct cmlradio_device *dev)
{
	/* Not cml_ioctl(): a signal has to end this wait. */
	if (ioctl(dev->fd, CMLRADIO_DRAIN))
		return cml_explain_tx(dev, errno, "finish the transmission");
	return 0;
}

int cmlradio_device_reset(struct cmlradio_device *dev)
{
	if (cml_ioctl(dev, CMLRADIO_RESET, NULL))
		return explain(dev, errno, "reset the chip", NULL);
	return 0;
}
