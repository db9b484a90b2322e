// SPDX-License-Identifier: LGPL-2.1-or-later
/* Whether a chip can send or receive a Selcall system, worked out from its limits. */
#include "selcall.h"

/* Encoders may be 1.5 % off, and a decoder's centre a little too. */
#define WANTED_BANDWIDTH_PPM 20000

/* Adds those of @tones that the set has and @order still lacks. */
static void add_tones(const struct cmlradio_selcall *selcall, char *order, const char *tones)
{
	for (; *tones; tones++)
		if (cmlradio_selcall_tone_millihz(selcall, *tones) && !strchr(order, *tones))
			order[strlen(order)] = *tones;
}

/* Lists the set's tones, the most needed first. Returns how many are essential. */
static size_t rank_tones(const struct cmlradio_selcall *selcall, char *order)
{
	size_t num_needed;

	memset(order, 0, CMLRADIO_SELCALL_TONES_SIZE);
	add_tones(selcall, order, "0123456789");
	add_tones(selcall, order, (char[]){ selcall->repeat, 0 });
	for (size_t i = 0; i < selcall->num_addresses; i++)
		add_tones(selcall, order, selcall->addresses[i]);
	num_needed = strlen(order);

	add_tones(selcall, order, (char[]){ selcall->group, 0 });
	add_tones(selcall, order, selcall->separators);
	add_tones(selcall, order, CML_TONE_NAMES);
	return num_needed;
}

size_t cml_selcall_num_needed(const struct cmlradio_selcall *selcall)
{
	char order[CMLRADIO_SELCALL_TONES_SIZE];

	return rank_tones(selcall, order);
}

/* Fills the slots with the tones that lie within the limits of @mode. */
static int pick_tones(const struct cmlradio_selcall *selcall,
		      const struct cmlradio_decoder_info *mode, struct cmlradio_decoder *decoder)
{
	char order[CMLRADIO_SELCALL_TONES_SIZE];
	size_t num_needed = rank_tones(selcall, order);

	if (num_needed > mode->num_slots)
		return cml_fail(E2BIG, "it needs %zu tones, but there is room for %u", num_needed,
				mode->num_slots);

	for (size_t i = 0; order[i] && decoder->num_slots < mode->num_slots; i++) {
		uint32_t millihz = cmlradio_selcall_tone_millihz(selcall, order[i]);

		if (cml_mode_hears(mode, millihz))
			decoder->slots[decoder->num_slots++].freq_millihz = millihz;
		else if (i < num_needed)
			return cml_fail(ERANGE, "tone %c is %s, outside %s to %s", order[i],
					CML_FREQ(millihz), CML_FREQ(mode->min_millihz),
					CML_FREQ(mode->max_millihz));
	}
	return 0;
}

/* Picks the widest bandwidth, up to the wanted one, that separates all the tones. */
static int pick_bandwidth(const struct cmlradio_decoder_info *mode,
			  struct cmlradio_decoder *decoder)
{
	uint32_t one_millihz = 0, other_millihz = 0;
	uint64_t spacing_ppm = UINT64_MAX;

	for (uint32_t i = 0; i < decoder->num_slots; i++) {
		for (uint32_t j = 0; j < decoder->num_slots; j++) {
			uint32_t a = decoder->slots[i].freq_millihz;
			uint32_t b = decoder->slots[j].freq_millihz;

			if (a < b && cml_offset_ppm(a, b) < spacing_ppm) {
				spacing_ppm = cml_offset_ppm(a, b);
				one_millihz = a;
				other_millihz = b;
			}
		}
	}

	for (uint32_t i = 0; i < mode->num_bandwidths; i++) {
		const struct cmlradio_bandwidth *width = &mode->bandwidths[i];

		if (width->reject_ppm <= spacing_ppm &&
		    (!i || width->accept_ppm <= WANTED_BANDWIDTH_PPM))
			decoder->bandwidth_ppm = width->accept_ppm;
	}

	if (mode->num_bandwidths && mode->bandwidths[0].reject_ppm > spacing_ppm)
		return cml_fail(ERANGE, "%s and %s are too close; tones must be %s apart",
				CML_FREQ(one_millihz), CML_FREQ(other_millihz),
				CML_PERCENT(mode->bandwidths[0].reject_ppm));
	return 0;
}

static int plan_mode(const struct cmlradio_selcall *selcall,
		     const struct cmlradio_decoder_info *mode, struct cmlradio_decoder *decoder)
{
	*decoder = (struct cmlradio_decoder){
		.type = CMLRADIO_DECODER_TONE,
		/* An unlisted tone within a call shows that the call is damaged. */
		.flags = CMLRADIO_DECODER_ENABLE | (mode->flags & CMLRADIO_DECODER_UNLISTED),
		.mode = mode->mode,
		.bandwidth_ppm = selcall->bandwidth_ppm,
	};

	if (selcall->max_tone_ns && !selcall->repeat)
		return cml_fail(EINVAL,
				"with no repeat tone, equal digits are counted by their length, so that cannot be a range");
	if (pick_tones(selcall, mode, decoder))
		return -1;
	if (mode->response_ns > selcall->tone_ns)
		return cml_fail(ERANGE, "its tones last %s, but the decoder needs %s",
				CML_PERIOD(selcall->tone_ns), CML_PERIOD(mode->response_ns));
	if (selcall->bandwidth_ppm)
		return cml_check_bandwidth(mode, selcall->bandwidth_ppm);
	return pick_bandwidth(mode, decoder);
}

int cmlradio_selcall_plan(const struct cmlradio_selcall *selcall,
			  const struct cmlradio_decoder_info *modes, size_t num_modes,
			  struct cmlradio_decoder *decoder)
{
	const struct cmlradio_decoder_info *best = NULL;
	char reasons[CML_MESSAGE_SIZE] = "";
	struct cmlradio_decoder trial;

	if (!num_modes)
		return cml_fail(EOPNOTSUPP, "there is no tone decoder");

	for (const struct cmlradio_decoder_info *mode = modes; mode < modes + num_modes; mode++) {
		if (plan_mode(selcall, mode, &trial)) {
			cml_append_reason(reasons, sizeof(reasons), mode);
		} else if (!best || trial.num_slots > decoder->num_slots ||
			   (trial.num_slots == decoder->num_slots &&
			    mode->response_ns < best->response_ns)) {
			best = mode;
			*decoder = trial;
		}
	}
	return best ? 0 : cml_fail(errno, "%s", reasons);
}

static void list_left_out(const struct cmlradio_selcall *selcall,
			  const struct cmlradio_decoder *decoder, char *left_out)
{
	if (!left_out)
		return;

	for (size_t i = 0; i < CML_NUM_TONES; i++)
		if (selcall->tones_millihz[i] &&
		    cml_find_slot(decoder, selcall->tones_millihz[i]) < 0)
			*left_out++ = CML_TONE_NAMES[i];
	*left_out = '\0';
}

/* Names the built-in sets that @modes can receive, after the reason why this one fails. */
static int fail_with_choices(struct cmlradio_device *dev, const struct cmlradio_selcall *selcall,
			     const struct cml_modes *modes)
{
	char reason[CML_MESSAGE_SIZE], choices[256] = "";
	struct cmlradio_decoder decoder;
	const char *name;
	int err = errno;

	snprintf(reason, sizeof(reason), "%s", cmlradio_last_error());
	for (size_t i = 0; (name = cmlradio_selcall_set_name(i)); i++) {
		struct cmlradio_selcall *other = cmlradio_selcall_new(name);

		if (other && !cmlradio_selcall_plan(other, modes->info, modes->count, &decoder))
			cml_append_item(choices, sizeof(choices), name);
		cmlradio_selcall_free(other);
	}
	return cml_fail(err, "the %s cannot receive %s: %s. At their usual lengths it receives %s",
			dev->info.chip, selcall->name, reason, *choices ? choices : "no set");
}

int cmlradio_device_can_receive_selcall(struct cmlradio_device *dev,
					const struct cmlradio_selcall *selcall, char *left_out)
{
	struct cmlradio_decoder decoder;
	struct cml_modes modes;

	if (cml_read_tone_modes(dev, &modes) ||
	    cmlradio_selcall_plan(selcall, modes.info, modes.count, &decoder))
		return -1;

	list_left_out(selcall, &decoder, left_out);
	return 0;
}

int cmlradio_device_can_send_selcall(struct cmlradio_device *dev,
				     const struct cmlradio_selcall *selcall, char *left_out)
{
	const struct cmlradio_decoder_info limits = {
		.min_millihz = dev->info.tone_min_millihz,
		.max_millihz = dev->info.tone_max_millihz,
		.num_slots = CML_NUM_TONES,
	};
	struct cmlradio_decoder sendable = { 0 };

	if (!(dev->info.caps & CMLRADIO_CAP_TX_TONE))
		return cml_fail(EOPNOTSUPP, "the %s cannot send tones", dev->info.chip);
	if (pick_tones(selcall, &limits, &sendable))
		return -1;

	list_left_out(selcall, &sendable, left_out);
	return 0;
}

struct cmlradio_selcall_rx *cmlradio_device_listen_selcall(struct cmlradio_device *dev,
							   const struct cmlradio_selcall *selcall,
							   uint32_t flags)
{
	struct cmlradio_decoder decoder;
	struct cmlradio_selcall_rx *rx;
	struct cml_modes modes;

	if (cml_read_tone_modes(dev, &modes))
		return NULL;
	if (cmlradio_selcall_plan(selcall, modes.info, modes.count, &decoder)) {
		fail_with_choices(dev, selcall, &modes);
		return NULL;
	}

	rx = cml_selcall_rx_for(selcall, &modes.info[decoder.mode], &decoder);
	decoder.flags |= flags;
	if (rx && cmlradio_device_set_decoder(dev, &decoder)) {
		cmlradio_selcall_rx_free(rx);
		return NULL;
	}
	return rx;
}
