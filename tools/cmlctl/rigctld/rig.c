// SPDX-License-Identifier: GPL-2.0
/* cmlctl rigctld: what its commands do to the device. */
#include <cmlradio-settings.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "rig.h"

#define MILLIHZ_PER_UNIT	100

static const char *const tone_settings[RIG_NUM_TONES] = {
	[RIG_TX_CTCSS] = "tx-ctcss",
	[RIG_TX_DCS] = "tx-dcs",
	[RIG_RX_CTCSS] = "rx-ctcss",
	[RIG_RX_DCS] = "rx-dcs",
};

/* A rig uses CTCSS or DCS, never both. */
static const enum rig_tone replaced[RIG_NUM_TONES] = {
	[RIG_TX_CTCSS] = RIG_TX_DCS,
	[RIG_TX_DCS] = RIG_TX_CTCSS,
	[RIG_RX_CTCSS] = RIG_RX_DCS,
	[RIG_RX_DCS] = RIG_RX_CTCSS,
};

/* Return: 0, or -1 with the library's error. */
static int take_event(struct rig *rig, const struct cmlradio_event *event)
{
	uint32_t bit;

	switch (event->type) {
	case CMLRADIO_EVENT_OVERFLOW:
		return cmlradio_device_query_state(rig->dev);
	case CMLRADIO_EVENT_PTT:
	case CMLRADIO_EVENT_CARRIER:
	case CMLRADIO_EVENT_SQUELCH:
		break;
	default:
		return 0;
	}

	bit = 1U << event->type;
	rig->known |= bit;
	rig->present = event->flags & CMLRADIO_EVENT_PRESENT ? rig->present | bit :
							       rig->present & ~bit;

	if (event->type == CMLRADIO_EVENT_PTT && !(rig->present & bit) && rig->owner) {
		note("the transmitter was unkeyed under its client (%s)",
		     cmlradio_reason_name(event->reason));
		rig->owner = NULL;
	}
	return 0;
}

/* Reads the events that wait. Return: 0, or -1 with the library's error. */
int rig_update(struct rig *rig)
{
	struct cmlradio_event event;
	int count;

	while ((count = cmlradio_device_read_events(rig->dev, &event, 1, 0)) > 0)
		if (take_event(rig, &event))
			return -1;

	return count < 0 && errno != EINTR ? -1 : 0;
}

/* Return: 0, or -1 with the library's error. */
int rig_start(struct rig *rig, struct cmlradio_device *dev)
{
	const struct cmlradio_info *info = cmlradio_device_info(dev);

	rig->dev = dev;
	rig->has_tone[RIG_TX_CTCSS] = info->caps & CMLRADIO_CAP_TX_CTCSS;
	rig->has_tone[RIG_TX_DCS] = info->caps & CMLRADIO_CAP_TX_DCS;
	rig->has_tone[RIG_RX_CTCSS] = cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_CTCSS);
	rig->has_tone[RIG_RX_DCS] = cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_DCS);
	text_add(&rig->name, "cml-radio %s%s%s", info->chip, *info->label ? " " : "", info->label);
	sanitize(rig->name.str);

	if (cmlradio_device_set_event_mask(dev, 1U << CMLRADIO_EVENT_OVERFLOW |
						1U << CMLRADIO_EVENT_PTT | 1U << rig->dcd_event) ||
	    cmlradio_device_query_state(dev))
		return -1;

	return rig_update(rig);
}

/* The protocol carries only a number, so the reason goes to the log. */
static int refuse(struct rig *rig, enum rig_error code, const char *reason)
{
	if (strcmp(reason, rig->last_refusal.str) != 0)
		note("refused: %s", reason);
	rig->last_refusal.len = 0;
	text_add(&rig->last_refusal, "%s", reason);
	return -(int)code;
}

static int refuse_as_library(struct rig *rig)
{
	enum rig_error code = RIG_EIO;

	if (errno == EOPNOTSUPP)
		code = RIG_ENAVAIL;
	else if (status_of(errno) == STATUS_BAD_INPUT)
		code = RIG_EINVAL;
	else if (status_of(errno) == STATUS_BUSY)
		code = RIG_EREJECTED;

	return refuse(rig, code, cmlradio_last_error());
}

static int check_transmitter(struct rig *rig, const struct session *client)
{
	if (rig_update(rig))
		return refuse_as_library(rig);
	if (rig->owner && rig->owner != client)
		return refuse(rig, RIG_EREJECTED, "another client holds PTT");

	return 0;
}

int rig_set_ptt(struct rig *rig, const struct session *client, bool on)
{
	int err = check_transmitter(rig, client);

	if (err || on == !!rig->owner)
		return err;

	if (!on) {
		if (cmlradio_device_unkey(rig->dev, 0))
			return refuse_as_library(rig);
		rig->owner = NULL;
		return 0;
	}

	if (cmlradio_device_key(rig->dev, &(struct cmlradio_key){}))
		return refuse_as_library(rig);

	/* The end of the previous transmission may still be in the queue. */
	if (rig_get_state(rig, CMLRADIO_EVENT_PTT) != 1)
		return refuse(rig, RIG_EIO, "the transmitter did not stay keyed");

	rig->owner = client;
	rig->last_refusal.str[0] = '\0';
	return 0;
}

void rig_client_gone(struct rig *rig, const struct session *client)
{
	if (rig->owner != client)
		return;

	cmlradio_device_unkey(rig->dev, CMLRADIO_UNKEY_NOW);
	rig->owner = NULL;
	note("a client left while it held PTT, so the transmitter is unkeyed");
}

/* Return: 1 if the state holds, 0 if not, or an error. */
int rig_get_state(struct rig *rig, uint16_t event)
{
	if (rig_update(rig))
		return refuse_as_library(rig);
	if (!(rig->known & 1U << event))
		return -RIG_ENAVAIL;

	return !!(rig->present & 1U << event);
}

static int tone_value(uint32_t freq_millihz)
{
	return (int)((freq_millihz + MILLIHZ_PER_UNIT / 2) / MILLIHZ_PER_UNIT);
}

/* Hamlib has no inverted codes, but each sounds the same as a normal one. */
static int code_value(const struct cmlradio_dcs *dcs)
{
	struct cmlradio_dcs alias;

	if (dcs->flags & CMLRADIO_DCS_INVERTED && cmlradio_dcs_alias(dcs, &alias))
		return rig_code_value(alias.code);

	return rig_code_value(dcs->code);
}

static int get_sent(struct rig *rig, bool ctcss)
{
	struct cmlradio_subaudio sent;

	if (cmlradio_device_get_subaudio(rig->dev, &sent))
		return refuse_as_library(rig);
	if (sent.type != (ctcss ? CMLRADIO_SUBAUDIO_CTCSS : CMLRADIO_SUBAUDIO_DCS))
		return 0;

	return ctcss ? tone_value(sent.freq_millihz) : code_value(&sent.dcs);
}

static int get_heard(struct rig *rig, bool ctcss)
{
	struct cmlradio_decoder decoder;

	if (cmlradio_device_get_decoder(rig->dev,
					ctcss ? CMLRADIO_DECODER_CTCSS : CMLRADIO_DECODER_DCS,
					CMLRADIO_DECODER_STANDING, &decoder))
		return refuse_as_library(rig);
	if (!(decoder.flags & CMLRADIO_DECODER_ENABLE))
		return 0;

	return ctcss ? tone_value(decoder.slots[0].freq_millihz) : code_value(&decoder.dcs);
}

/* Return: the tone or code, 0 if it is off, or an error. */
int rig_get_tone(struct rig *rig, enum rig_tone tone)
{
	if (!rig->has_tone[tone])
		return -RIG_ENAVAIL;
	if (tone == RIG_TX_CTCSS || tone == RIG_TX_DCS)
		return get_sent(rig, tone == RIG_TX_CTCSS);

	return get_heard(rig, tone == RIG_RX_CTCSS);
}

/* A @value of 0 turns it off. */
int rig_set_tone(struct rig *rig, const struct session *client, enum rig_tone tone, int value)
{
	char text[CMLRADIO_TEXT_SIZE] = "off";
	const char *names[2] = { tone_settings[tone], tone_settings[replaced[tone]] };
	const char *values[2] = { text, "off" };
	int before = rig_get_tone(rig, tone);

	if (before < 0)
		return before;
	if (tone == RIG_TX_CTCSS || tone == RIG_TX_DCS) {
		int err = check_transmitter(rig, client);

		if (err)
			return err;
	}

	if (value && (tone == RIG_TX_DCS || tone == RIG_RX_DCS))
		snprintf(text, sizeof(text), "%03dN", value);
	else if (value)
		snprintf(text, sizeof(text), "%d.%d", value / 10, value % 10);
	if (cmlradio_settings_apply(rig->dev, names, values,
				    value && rig->has_tone[replaced[tone]] ? 2 : 1))
		return refuse_as_library(rig);

	if (value || before)
		rig->last_tone[tone] = value ? value : before;
	return 0;
}
