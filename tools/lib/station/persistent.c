// SPDX-License-Identifier: LGPL-2.1-or-later
/* The persistent decoders and the transmit sub-audio, as named settings. */
#include "persistent.h"

#define DCS_CHOICES "off, or a code such as 023N, 023I, 023N/24 or 0x763813"

static const char *const names[CML_NUM_PERSISTENT] = {
	[CML_RX_CTCSS] = "rx-ctcss",
	[CML_RX_CTCSS_BANDWIDTH] = "rx-ctcss-bandwidth",
	[CML_RX_CTCSS_UNLISTED] = "rx-ctcss-unlisted",
	[CML_RX_DCS] = "rx-dcs",
	[CML_RX_FAST] = "rx-fast",
	[CML_TX_CTCSS] = "tx-ctcss",
	[CML_TX_DCS] = "tx-dcs",
};

static const uint32_t decoder_types[CML_PART_TX] = {
	[CML_PART_CTCSS] = CMLRADIO_DECODER_CTCSS,
	[CML_PART_DCS] = CMLRADIO_DECODER_DCS,
	[CML_PART_FAST] = CMLRADIO_DECODER_FAST,
};

/* The setting that the message names when a decoder is refused. */
static const enum cml_persistent_id decoder_settings[CML_PART_TX] = {
	[CML_PART_CTCSS] = CML_RX_CTCSS,
	[CML_PART_DCS] = CML_RX_DCS,
	[CML_PART_FAST] = CML_RX_FAST,
};

const char *cml_persistent_name(enum cml_persistent_id id)
{
	return names[id];
}

bool cml_persistent_exists(struct cmlradio_device *dev, enum cml_persistent_id id)
{
	switch (id) {
	case CML_RX_DCS:
		return cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_DCS);
	case CML_RX_FAST:
		return cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_FAST);
	case CML_TX_CTCSS:
		return dev->info.caps & CMLRADIO_CAP_TX_CTCSS;
	case CML_TX_DCS:
		return dev->info.caps & CMLRADIO_CAP_TX_DCS;
	default:
		return cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_CTCSS);
	}
}

static bool is_on(const struct cmlradio_decoder *decoder)
{
	return decoder->flags & CMLRADIO_DECODER_ENABLE;
}

static void turn_off(struct cml_persistent *state, enum cml_part part)
{
	if (part == CML_PART_TX)
		state->tx = (struct cmlradio_subaudio){ .type = CMLRADIO_SUBAUDIO_NONE };
	else
		state->decoders[part] = (struct cmlradio_decoder){ .type = decoder_types[part] };
}

static void turn_all_off(struct cml_persistent *state)
{
	for (enum cml_part part = 0; part < CML_NUM_PARTS; part++)
		turn_off(state, part);
}

int cml_persistent_read(struct cmlradio_device *dev, struct cml_persistent *state)
{
	turn_all_off(state);

	for (enum cml_part part = 0; part < CML_PART_TX; part++) {
		struct cmlradio_decoder *decoder = &state->decoders[part];

		if (!cmlradio_device_has_decoder(dev, decoder->type))
			continue;
		if (cmlradio_device_get_decoder(dev, decoder->type, CMLRADIO_DECODER_STANDING,
						decoder))
			return -1;
		decoder->flags &= ~(CMLRADIO_DECODER_CLAIM | CMLRADIO_DECODER_BORROW |
				    CMLRADIO_DECODER_STANDING);
		for (uint32_t i = 0; i < decoder->num_slots; i++)
			decoder->slots[i].actual_millihz = 0;
		if (!is_on(decoder))
			turn_off(state, part);
	}

	if ((dev->info.caps & (CMLRADIO_CAP_TX_CTCSS | CMLRADIO_CAP_TX_DCS)) &&
	    cmlradio_device_get_subaudio(dev, &state->tx))
		return -1;
	state->tx.actual_millihz = 0;
	return 0;
}

static void format_tones(const struct cmlradio_decoder *decoder, char *buf, size_t size)
{
	snprintf(buf, size, "%s", decoder->num_slots ? "" : "any");
	for (uint32_t i = 0; i < decoder->num_slots; i++)
		cml_append_item(buf, size, CML_FREQ(decoder->slots[i].freq_millihz));
}

void cml_persistent_format(const struct cml_persistent *state, enum cml_persistent_id id, char *buf,
			   size_t size)
{
	const struct cmlradio_decoder *ctcss = &state->decoders[CML_PART_CTCSS];
	const struct cmlradio_decoder *fast = &state->decoders[CML_PART_FAST];
	const struct cmlradio_decoder *dcs = &state->decoders[CML_PART_DCS];

	snprintf(buf, size, "%s", id == CML_RX_CTCSS_BANDWIDTH ? "auto" : "off");

	if (id == CML_RX_CTCSS && is_on(ctcss))
		format_tones(ctcss, buf, size);
	else if (id == CML_RX_CTCSS_BANDWIDTH && ctcss->bandwidth_ppm)
		cmlradio_format_percent(ctcss->bandwidth_ppm, buf, size);
	else if (id == CML_RX_CTCSS_UNLISTED && (ctcss->flags & CMLRADIO_DECODER_UNLISTED))
		snprintf(buf, size, "on");
	else if (id == CML_RX_DCS && is_on(dcs))
		cmlradio_format_dcs(&dcs->dcs, buf, size);
	else if (id == CML_RX_FAST && is_on(fast))
		format_tones(fast, buf, size);
	else if (id == CML_TX_CTCSS && state->tx.type == CMLRADIO_SUBAUDIO_CTCSS)
		cmlradio_format_freq(state->tx.freq_millihz, buf, size);
	else if (id == CML_TX_DCS && state->tx.type == CMLRADIO_SUBAUDIO_DCS)
		cmlradio_format_dcs(&state->tx.dcs, buf, size);
}

int cml_persistent_choices(struct cmlradio_device *dev, enum cml_persistent_id id, char *buf,
			   size_t size)
{
	struct cmlradio_decoder_info info;

	switch (id) {
	case CML_RX_CTCSS:
		if (cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_CTCSS, 0, &info))
			return -1;
		snprintf(buf, size, "off, any, or up to %u tones from %s to %s", info.num_slots,
			 CML_FREQ(info.min_millihz), CML_FREQ(info.max_millihz));
		break;
	case CML_RX_CTCSS_BANDWIDTH:
		if (cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_CTCSS, 0, &info))
			return -1;
		cml_list_bandwidths(&info, buf, size);
		cml_append_item(buf, size, "auto");
		break;
	case CML_RX_CTCSS_UNLISTED:
		snprintf(buf, size, "on, off");
		break;
	case CML_RX_FAST:
		snprintf(buf, size, "off, any");
		if (!cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_FAST, 1, &info))
			cml_append(buf, size, ", %s to %s", CML_FREQ(info.min_millihz),
				   CML_FREQ(info.max_millihz));
		break;
	case CML_TX_CTCSS:
		snprintf(buf, size, "off, %s to %s", CML_FREQ(dev->info.subtone_min_millihz),
			 CML_FREQ(dev->info.subtone_max_millihz));
		break;
	default:
		snprintf(buf, size, DCS_CHOICES);
		break;
	}
	return 0;
}

static int parse_ctcss(struct cmlradio_device *dev, struct cmlradio_decoder *decoder,
		       const char *text)
{
	uint32_t millihz[CMLRADIO_MAX_SLOTS];
	int count = 0;

	if (!cml_is_word(text, "any"))
		count = cmlradio_parse_freq_list(text, millihz, ARRAY_SIZE(millihz));
	if (count < 0)
		return -1;

	/* With no list, every tone is an unlisted one. */
	if (!count)
		decoder->flags |= CMLRADIO_DECODER_UNLISTED;
	else if (!decoder->num_slots)
		decoder->flags &= ~CMLRADIO_DECODER_UNLISTED;

	decoder->flags &= ~CMLRADIO_DECODER_GUARD;
	decoder->flags |= CMLRADIO_DECODER_ENABLE | (count ? cml_ctcss_guard_flag(dev) : 0);
	decoder->num_slots = count;
	memset(decoder->slots, 0, sizeof(decoder->slots));
	for (int i = 0; i < count; i++)
		decoder->slots[i].freq_millihz = millihz[i];
	return 0;
}

static int need_ctcss(const struct cmlradio_decoder *decoder)
{
	if (!is_on(decoder))
		return cml_fail(EINVAL, "it has no effect while rx-ctcss is off; set both");
	return 0;
}

/* Rounds as the chip would, so that a setting that changes nothing compares equal. */
static void round_bandwidth(struct cmlradio_device *dev, struct cmlradio_decoder *decoder)
{
	struct cmlradio_decoder trial = *decoder;

	/* A refusal is explained when the setting is made. */
	trial.flags |= CMLRADIO_DECODER_TRY;
	if (!cml_ioctl(dev, CMLRADIO_SET_DECODER, &trial))
		decoder->bandwidth_ppm = trial.bandwidth_ppm;
}

static int parse_bandwidth(struct cmlradio_device *dev, struct cmlradio_decoder *decoder,
			   const char *text)
{
	struct cmlradio_decoder_info info;

	decoder->bandwidth_ppm = 0;
	if (cml_is_word(text, "auto")) {
		if (is_on(decoder))
			round_bandwidth(dev, decoder);
		return 0;
	}
	if (cmlradio_parse_percent(text, &decoder->bandwidth_ppm) ||
	    cmlradio_device_decoder_info(dev, decoder->type, decoder->mode, &info) ||
	    cml_check_bandwidth(&info, decoder->bandwidth_ppm))
		return -1;
	if (need_ctcss(decoder))
		return -1;

	round_bandwidth(dev, decoder);
	return 0;
}

static int parse_unlisted(struct cmlradio_decoder *decoder, const char *text)
{
	bool on;

	if (cmlradio_parse_bool(text, &on))
		return -1;
	if (on) {
		decoder->flags |= CMLRADIO_DECODER_UNLISTED;
		return need_ctcss(decoder);
	}
	if (is_on(decoder) && !decoder->num_slots)
		return cml_fail(EINVAL, "it cannot be off while rx-ctcss is any");

	decoder->flags &= ~CMLRADIO_DECODER_UNLISTED;
	return 0;
}

static int parse_fast(struct cmlradio_decoder *decoder, const char *text)
{
	decoder->flags = CMLRADIO_DECODER_ENABLE;
	if (cml_is_word(text, "any") || cml_is_word(text, "on"))
		return 0;

	decoder->mode = 1;
	decoder->num_slots = 1;
	return cmlradio_parse_freq(text, &decoder->slots[0].freq_millihz);
}

/* One signal replaces the other, but turning one off leaves the other alone. */
static int parse_tx(struct cmlradio_device *dev, struct cml_persistent *state, uint32_t type,
		    const char *text)
{
	if (state->tx.type == type || !cml_is_off(text))
		turn_off(state, CML_PART_TX);
	if (cml_is_off(text))
		return 0;

	state->tx.type = type;
	if (type == CMLRADIO_SUBAUDIO_DCS)
		return cmlradio_parse_dcs(text, &state->tx.dcs);
	if (cmlradio_parse_freq(text, &state->tx.freq_millihz))
		return -1;
	return cml_check_subaudio(dev, &state->tx);
}

static int parse_one(struct cmlradio_device *dev, struct cml_persistent *state,
		     enum cml_persistent_id id, const char *text)
{
	struct cmlradio_decoder *ctcss = &state->decoders[CML_PART_CTCSS];

	switch (id) {
	case CML_RX_CTCSS:
		if (!cml_is_off(text))
			return parse_ctcss(dev, ctcss, text);
		turn_off(state, CML_PART_CTCSS);
		return 0;
	case CML_RX_CTCSS_BANDWIDTH:
		return parse_bandwidth(dev, ctcss, text);
	case CML_RX_CTCSS_UNLISTED:
		return parse_unlisted(ctcss, text);
	case CML_RX_DCS:
		turn_off(state, CML_PART_DCS);
		if (cml_is_off(text))
			return 0;
		state->decoders[CML_PART_DCS].flags = CMLRADIO_DECODER_ENABLE;
		return cmlradio_parse_dcs(text, &state->decoders[CML_PART_DCS].dcs);
	case CML_RX_FAST:
		turn_off(state, CML_PART_FAST);
		return cml_is_off(text) ? 0 : parse_fast(&state->decoders[CML_PART_FAST], text);
	case CML_TX_CTCSS:
		return parse_tx(dev, state, CMLRADIO_SUBAUDIO_CTCSS, text);
	default:
		return parse_tx(dev, state, CMLRADIO_SUBAUDIO_DCS, text);
	}
}

int cml_persistent_parse(struct cmlradio_device *dev, struct cml_persistent *state,
			 const char *const *values)
{
	if (values[CML_TX_CTCSS] && !cml_is_off(values[CML_TX_CTCSS]) &&
	    values[CML_TX_DCS] && !cml_is_off(values[CML_TX_DCS]))
		return cml_fail(EINVAL, "a transmission carries tx-ctcss or tx-dcs, not both");

	for (enum cml_persistent_id id = 0; id < CML_NUM_PERSISTENT; id++)
		if (values[id] && parse_one(dev, state, id, values[id]))
			return cml_fail_in(names[id]);
	return 0;
}

static bool differs(const struct cml_persistent *a, const struct cml_persistent *b,
		    enum cml_part part)
{
	if (part == CML_PART_TX)
		return memcmp(&a->tx, &b->tx, sizeof(a->tx)) != 0;
	return memcmp(&a->decoders[part], &b->decoders[part], sizeof(a->decoders[part])) != 0;
}

static int write_part(struct cmlradio_device *dev, const struct cml_persistent *state,
		      enum cml_part part, uint32_t flags)
{
	struct cmlradio_subaudio tx = state->tx;
	struct cmlradio_decoder decoder;

	if (part == CML_PART_TX)
		return cmlradio_device_set_subaudio(dev, &tx);

	decoder = state->decoders[part];
	decoder.flags |= flags;
	if (cmlradio_device_set_decoder(dev, &decoder))
		return cml_fail_in(names[decoder_settings[part]]);
	return 0;
}

/*
 * One part's new setting may clash with another's old one, so when several
 * change, they all pass through off. @undoing goes on after a failure, and has the
 * kernel keep a setting that the chip cannot take back just now.
 */
static int write_changes(struct cmlradio_device *dev, const struct cml_persistent *from,
			 const struct cml_persistent *to, bool undoing)
{
	unsigned int changes = 0;
	struct cml_persistent off;
	enum cml_part part;

	turn_all_off(&off);
	for (part = 0; part < CML_NUM_PARTS; part++)
		changes += differs(from, to, part);

	for (part = 0; changes > 1 && part < CML_NUM_PARTS; part++)
		if (differs(from, to, part) && differs(from, &off, part) &&
		    write_part(dev, &off, part, 0) && !undoing)
			return -1;

	for (part = 0; part < CML_NUM_PARTS; part++) {
		if (!differs(from, to, part) || !write_part(dev, to, part, 0))
			continue;
		if (!undoing)
			return -1;
		write_part(dev, to, part, CMLRADIO_DECODER_DEFER);
	}
	return 0;
}

void cml_persistent_undo(struct cmlradio_device *dev, const struct cml_persistent *from,
			 const struct cml_persistent *to)
{
	char message[CML_MESSAGE_SIZE];
	int err = errno;

	snprintf(message, sizeof(message), "%s", cmlradio_last_error());
	write_changes(dev, to, from, true);
	cml_set_error(err, "%s", message);
}

int cml_persistent_change(struct cmlradio_device *dev, const struct cml_persistent *from,
			  const struct cml_persistent *to)
{
	struct cml_persistent now;

	/* A clash may be with a part that is about to change, so it is checked later. */
	for (enum cml_part part = 0; part < CML_PART_TX; part++)
		if (differs(from, to, part) && write_part(dev, to, part, CMLRADIO_DECODER_TRY) &&
		    errno != EBUSY)
			return -1;

	if (!write_changes(dev, from, to, false))
		return 0;

	/* Only what did change is put back, so that a running decoder is not restarted. */
	if (errno == EIO || errno == ENODEV || cml_persistent_read(dev, &now))
		now = *to;
	cml_persistent_undo(dev, from, &now);
	return -1;
}
