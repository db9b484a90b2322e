// SPDX-License-Identifier: LGPL-2.1-or-later
/* The chip's decoders, and why one is refused. */
#include "device.h"

#include <linux/cmlradio_cmx880.h>
#include <linux/cmlradio_modem.h>

static const char *const decoder_names[] = {
	[CMLRADIO_DECODER_CTCSS] = "CTCSS decoder",
	[CMLRADIO_DECODER_TONE] = "in-band tone (Selcall) decoder",
	[CMLRADIO_DECODER_DCS] = "DCS decoder",
	[CMLRADIO_DECODER_FAST] = "fast CTCSS detector",
	[CMLRADIO_DECODER_FFSK] = "FFSK modem",
	[CMLRADIO_DECODER_C4FM] = "C4FM (P25) modem",
};

/* The name of each decoder's persistent setting. */
static const char *const setting_names[ARRAY_SIZE(decoder_names)] = {
	[CMLRADIO_DECODER_CTCSS] = "rx-ctcss",
	[CMLRADIO_DECODER_DCS] = "rx-dcs",
	[CMLRADIO_DECODER_FAST] = "rx-fast",
};

const char *cml_decoder_name(uint32_t type)
{
	const char *name = type < ARRAY_SIZE(decoder_names) ? decoder_names[type] : NULL;

	return name ?: "decoder of that type";
}

bool cmlradio_device_has_decoder(const struct cmlradio_device *dev, uint32_t type)
{
	return type < 32 && (dev->info.decoders >> type & 1);
}

static int fail_decoder(struct cmlradio_device *dev, int err, const char *verb, uint32_t type)
{
	char text[256] = "";

	if (cmlradio_device_has_decoder(dev, type)) {
		snprintf(text, sizeof(text), "%s the %s", verb, cml_decoder_name(type));
		return cml_device_fail(dev, err, text);
	}

	for (uint32_t other = 0; other < ARRAY_SIZE(decoder_names); other++)
		if (cmlradio_device_has_decoder(dev, other))
			cml_append_item(text, sizeof(text), cml_decoder_name(other));
	return cml_fail(err, "the %s has no %s; its decoders are: %s", dev->info.chip,
			cml_decoder_name(type), *text ? text : "none");
}

int cmlradio_device_decoder_info(struct cmlradio_device *dev, uint32_t type, uint32_t mode,
				 struct cmlradio_decoder_info *info)
{
	*info = (struct cmlradio_decoder_info){ .type = type, .mode = mode };
	if (cml_ioctl(dev, CMLRADIO_DECODER_INFO, info))
		return fail_decoder(dev, errno, mode ? "find that mode of" : "describe", type);
	return 0;
}

int cmlradio_device_get_decoder(struct cmlradio_device *dev, uint32_t type, uint32_t flags,
				struct cmlradio_decoder *decoder)
{
	*decoder = (struct cmlradio_decoder){ .type = type, .flags = flags };
	if (cml_ioctl(dev, CMLRADIO_GET_DECODER, decoder))
		return fail_decoder(dev, errno, "read", type);
	return 0;
}

int cmlradio_device_release_decoder(struct cmlradio_device *dev, uint32_t type)
{
	if (cml_ioctl(dev, CMLRADIO_RELEASE_DECODER, &type))
		return fail_decoder(dev, errno, "release", type);
	return 0;
}

void cml_give_back_decoder(struct cmlradio_device *dev, uint32_t type)
{
	int err = errno;

	cml_ioctl(dev, CMLRADIO_RELEASE_DECODER, &type);
	errno = err;
}

int cmlradio_device_follow_decoders(struct cmlradio_device *dev, uint32_t types)
{
	if (cml_ioctl(dev, CMLRADIO_FOLLOW_DECODERS, &types))
		return cml_device_fail(dev, errno, "follow the decoders' settings");
	return 0;
}

void cml_list_bandwidths(const struct cmlradio_decoder_info *info, char *buf, size_t size)
{
	*buf = '\0';
	for (uint32_t i = 0; i < info->num_bandwidths; i++)
		cml_append_item(buf, size, CML_PERCENT(info->bandwidths[i].accept_ppm));
}

/* The kernel takes the nearest bandwidth, however far off that is. */
int cml_check_bandwidth(const struct cmlradio_decoder_info *info, uint32_t ppm)
{
	const uint32_t slack_ppm = 1000;
	char choices[256];

	if (!ppm || !info->num_bandwidths ||
	    (ppm + slack_ppm >= info->bandwidths[0].accept_ppm &&
	     ppm <= info->bandwidths[info->num_bandwidths - 1].accept_ppm + slack_ppm))
		return 0;

	cml_list_bandwidths(info, choices, sizeof(choices));
	return cml_fail(ERANGE, "a bandwidth of %s is out of range; choose from %s",
			CML_PERCENT(ppm), choices);
}

static int explain_limits(struct cmlradio_device *dev, int err,
			  const struct cmlradio_decoder *wanted)
{
	const char *name = cml_decoder_name(wanted->type);
	struct cmlradio_decoder_info info;

	if (cmlradio_device_decoder_info(dev, wanted->type, wanted->mode, &info))
		return cml_fail(err, "%s", cmlradio_last_error());

	if (wanted->num_slots > info.num_slots)
		return cml_fail(err, "%u tones are too many: the %s's %s holds %u",
				wanted->num_slots, dev->info.chip, name, info.num_slots);

	for (uint32_t i = 0; i < wanted->num_slots; i++) {
		uint32_t millihz = wanted->slots[i].freq_millihz;

		if (!cml_mode_hears(&info, millihz))
			return cml_fail(err, "%s is out of range: the %s's %s takes %s to %s",
					CML_FREQ(millihz), dev->info.chip, name,
					CML_FREQ(info.min_millihz), CML_FREQ(info.max_millihz));
	}

	if (cml_check_bandwidth(&info, wanted->bandwidth_ppm))
		return -1;
	return fail_decoder(dev, err, "set", wanted->type);
}

static uint32_t decoder_flags(struct cmlradio_device *dev, uint32_t type)
{
	struct cmlradio_decoder now;

	if (!cmlradio_device_has_decoder(dev, type) ||
	    cmlradio_device_get_decoder(dev, type, 0, &now))
		return 0;
	return now.flags;
}

static bool squelch_needs_tone(struct cmlradio_device *dev)
{
	struct cmlradio_control squelch = { .id = CMLRADIO_CTRL_SQUELCH };

	return !cmlradio_device_get_controls(dev, &squelch, 1) &&
	       (squelch.value == CMLRADIO_SQUELCH_TONE ||
		squelch.value == CMLRADIO_SQUELCH_CARRIER_TONE);
}

/*
 * The voice streams that keep a decoder from being set, as %CMLRADIO_CTRL_VOICE. A modem
 * needs the register that capture uses, and loading tones stops the receiver.
 */
static int64_t clashing_voice(struct cmlradio_device *dev, uint32_t type)
{
	int64_t voice = cml_control_value(dev, CMLRADIO_CTRL_VOICE);

	if (type == CMLRADIO_DECODER_FFSK || type == CMLRADIO_DECODER_C4FM)
		return voice & CMLRADIO_VOICE_CAPTURE;
	if (cml_control_value(dev, CMLRADIO_CTRL_TONE1) ||
	    cml_control_value(dev, CMLRADIO_CTRL_SUBTONE))
		return CMLRADIO_VOICE_OFF;
	return voice;
}

/* Whether a setting is refused only because it is to be borrowed. */
static bool refuses_only_borrowing(struct cmlradio_device *dev,
				   const struct cmlradio_decoder *wanted)
{
	struct cmlradio_decoder trial = *wanted;

	trial.flags = (trial.flags & ~CMLRADIO_DECODER_BORROW) | CMLRADIO_DECODER_TRY;
	return (wanted->flags & CMLRADIO_DECODER_BORROW) &&
	       !cml_ioctl(dev, CMLRADIO_SET_DECODER, &trial);
}

bool cml_has_persistent_setting(struct cmlradio_device *dev, uint32_t type)
{
	struct cmlradio_decoder decoder;

	return cmlradio_device_has_decoder(dev, type) &&
	       !cmlradio_device_get_decoder(dev, type, CMLRADIO_DECODER_STANDING, &decoder) &&
	       (decoder.flags & CMLRADIO_DECODER_ENABLE);
}

/* The kernel says only EBUSY, so look at what else the device is doing. */
static int explain_busy(struct cmlradio_device *dev, const struct cmlradio_decoder *wanted)
{
	const char *name = cml_decoder_name(wanted->type);
	int64_t voice = clashing_voice(dev, wanted->type);
	uint32_t own = decoder_flags(dev, wanted->type);
	char holders[256], rivals[512] = "";

	if (own & CMLRADIO_DECODER_CLAIM)
		return cml_fail(EBUSY, "the %s of %s is in use, set otherwise, by %s", name,
				dev->name, cml_device_holders(dev, holders, sizeof(holders)));

	if ((wanted->flags & CMLRADIO_DECODER_BORROW) && (own & CMLRADIO_DECODER_ENABLE) &&
	    squelch_needs_tone(dev))
		return cml_fail(EBUSY,
				"the tone squelch of %s depends on its %s; listen for the same signal, or change the squelch setting first",
				dev->name, name);

	if (voice)
		return cml_fail(EBUSY, "the %s cannot set its %s while %s", dev->info.chip, name,
				cml_voice_use(voice));

	if (refuses_only_borrowing(dev, wanted))
		return cml_fail(EBUSY,
				"the squelch of %s depends on the %s of %s; listen for the same signal, or stop that program first",
				cml_device_holders(dev, holders, sizeof(holders)), name, dev->name);

	if (wanted->type == CMLRADIO_DECODER_FAST)
		return cml_fail(EBUSY,
				"the %s's %s shares its frequency with the CTCSS generator; give both the same tone, or turn tx-ctcss and subtone off",
				dev->info.chip, name);

	for (uint32_t type = 0; type < ARRAY_SIZE(decoder_names); type++) {
		uint32_t flags = decoder_flags(dev, type);

		if (type == wanted->type || type == CMLRADIO_DECODER_FAST ||
		    !((flags & CMLRADIO_DECODER_ENABLE) || cml_has_persistent_setting(dev, type)))
			continue;
		cml_append(rivals, sizeof(rivals), "%sits %s", *rivals ? " or " : "",
			   cml_decoder_name(type));
		if (flags & CMLRADIO_DECODER_CLAIM)
			cml_append(rivals, sizeof(rivals), ", which %s is using",
				   cml_device_holders(dev, holders, sizeof(holders)));
		else if (setting_names[type])
			cml_append(rivals, sizeof(rivals), "; set %s to off first",
				   setting_names[type]);
		if ((flags & CMLRADIO_DECODER_BORROW) && setting_names[type] &&
		    cml_has_persistent_setting(dev, type))
			cml_append(rivals, sizeof(rivals), " until %s returns",
				   setting_names[type]);
	}

	return cml_fail(EBUSY, "the %s cannot run its %s beside %s", dev->info.chip, name,
			*rivals ? rivals : "what it is sending");
}

int cmlradio_device_set_decoder(struct cmlradio_device *dev, struct cmlradio_decoder *decoder)
{
	struct cmlradio_decoder result = *decoder;

	if (!cml_ioctl(dev, CMLRADIO_SET_DECODER, &result)) {
		*decoder = result;
		return 0;
	}

	if (errno == ERANGE || errno == E2BIG)
		return explain_limits(dev, errno, decoder);
	if (errno == EOPNOTSUPP && (decoder->dcs.flags & CMLRADIO_DCS_BOTH) &&
	    cmlradio_device_has_decoder(dev, decoder->type) &&
	    !(dev->info.caps & CMLRADIO_CAP_RX_DCS_BOTH))
		return cml_fail(EOPNOTSUPP,
				"the %s hears one DCS polarity at a time; write N or I in place of B",
				dev->info.chip);
	if (errno == EBUSY)
		return explain_busy(dev, decoder);
	return fail_decoder(dev, errno, "set", decoder->type);
}

int cmlradio_device_listen_ctcss(struct cmlradio_device *dev, const uint32_t *millihz,
				 size_t count, uint32_t bandwidth_ppm, uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_CTCSS,
		.flags = flags | CMLRADIO_DECODER_ENABLE,
		.bandwidth_ppm = bandwidth_ppm,
		.num_slots = cml_min(count, UINT32_MAX),
	};
	struct cmlradio_decoder_info info;

	if (cmlradio_device_decoder_info(dev, decoder.type, 0, &info) ||
	    cml_check_bandwidth(&info, bandwidth_ppm))
		return -1;
	if (count > info.num_slots)
		return explain_limits(dev, E2BIG, &decoder);

	if (count)
		decoder.flags |= info.flags & CMLRADIO_DECODER_GUARD;
	for (size_t i = 0; i < count; i++)
		decoder.slots[i].freq_millihz = millihz[i];
	return cmlradio_device_set_decoder(dev, &decoder);
}

int cmlradio_device_listen_dcs(struct cmlradio_device *dev, const struct cmlradio_dcs *dcs,
			       uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_DCS,
		.flags = flags | CMLRADIO_DECODER_ENABLE,
		.dcs = *dcs,
	};

	return cmlradio_device_set_decoder(dev, &decoder);
}

int cmlradio_device_listen_fast(struct cmlradio_device *dev, uint32_t millihz, uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_FAST,
		.flags = flags | CMLRADIO_DECODER_ENABLE,
		.mode = !!millihz,
		.num_slots = !!millihz,
		.slots = { { .freq_millihz = millihz } },
	};

	return cmlradio_device_set_decoder(dev, &decoder);
}
