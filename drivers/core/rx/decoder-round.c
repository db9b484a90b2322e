// SPDX-License-Identifier: GPL-2.0
/* Checks a decoder's setting against its mode, and rounds it to what the chip can do. */

#include <linux/cmlradio_cmx880.h>
#include <linux/cmlradio_modem.h>
#include <linux/sort.h>

#include "dcs.h"
#include "decoder.h"

/* The options with which a decoder needs no list. */
#define CMLRADIO_DECODER_OPTIONS (CMLRADIO_DECODER_UNLISTED | CMLRADIO_DECODER_MEASURE | \
				  CMLRADIO_DECODER_AUTO_BAUD | CMLRADIO_DECODER_DATA_CARRIER | \
				  CMLRADIO_DECODER_EXTEND | CMLRADIO_DECODER_LOOSE_SYNC)
/* The flags that a mode may or may not take. */
#define CMLRADIO_DECODER_MODE_FLAGS (CMLRADIO_DECODER_OPTIONS | CMLRADIO_DECODER_GUARD)

static int cmlradio_highest_first(const void *a, const void *b)
{
	return *(const u16 *)b - *(const u16 *)a;
}

static void cmlradio_round_sync_words(u16 *words)
{
	unsigned int i;

	sort(words, CMLRADIO_NUM_SYNC_WORDS, sizeof(*words), cmlradio_highest_first, NULL);
	for (i = CMLRADIO_NUM_SYNC_WORDS - 1; i; i--)
		if (words[i] == words[i - 1])
			words[i] = 0;
	sort(words, CMLRADIO_NUM_SYNC_WORDS, sizeof(*words), cmlradio_highest_first, NULL);

	if (!words[0]) {
		words[0] = CMLRADIO_SYNC;
		words[1] = CMLRADIO_SYNT;
	}
}

/* Checks the modem's fields in any decoder's setting, and puts them in canonical form. */
static int cmlradio_round_modem_fields(struct cmlradio_decoder *setting)
{
	bool ffsk = setting->type == CMLRADIO_DECODER_FFSK;

	if (ffsk)
		cmlradio_round_sync_words(setting->sync_words);
	else if (!cmlradio_is_zero(setting->sync_words))
		return -EINVAL;

	if (ffsk ? setting->mode != CMLRADIO_FFSK_STREAM : setting->type != CMLRADIO_DECODER_C4FM)
		return setting->message_bytes || setting->frame_bytes ? -EINVAL : 0;

	if (setting->frame_bytes > CMLRADIO_FRAME_MAX_DATA)
		return -E2BIG;
	if (!setting->frame_bytes)
		setting->frame_bytes = CMLRADIO_FRAME_MAX_DATA;

	return 0;
}

static int cmlradio_round_slots(const struct cmlradio_mode *mode, struct cmlradio_decoder *setting)
{
	struct cmlradio_slot *slot;

	if (setting->num_slots > mode->num_slots)
		return -E2BIG;
	if (mode->num_slots && !setting->num_slots && !(setting->flags & CMLRADIO_DECODER_OPTIONS))
		return -EINVAL;
	if (setting->num_slots && (setting->flags & CMLRADIO_DECODER_MEASURE))
		return -EINVAL;

	for (slot = setting->slots; slot < setting->slots + setting->num_slots; slot++) {
		if (slot->flags & ~mode->slot_flags)
			return -EINVAL;
		if (slot->freq_millihz < mode->min_millihz ||
		    slot->freq_millihz > mode->max_millihz)
			return -ERANGE;
		slot->actual_millihz = slot->freq_millihz;
	}

	memset(slot, 0, (CMLRADIO_MAX_SLOTS - setting->num_slots) * sizeof(*slot));
	return 0;
}

static int cmlradio_round_bandwidth(const struct cmlradio_mode *mode, u32 *ppm)
{
	const struct cmlradio_bandwidth *widths = mode->bandwidths;

	if (!mode->num_bandwidths)
		return *ppm ? -EINVAL : 0;
	if (*ppm > widths[mode->num_bandwidths - 1].reject_ppm)
		return -ERANGE;

	widths += *ppm ? cmlradio_nearest_bandwidth(mode, *ppm) : mode->usual_bandwidth;
	*ppm = widths->accept_ppm;
	return 0;
}

/* Checks a setting, and puts it in canonical form, so that equal settings compare equal. */
int cmlradio_round_setting(struct cmlradio_core *core, struct cmlradio_decoder *setting)
{
	const struct cmlradio_ops *ops = core->radio.chip->ops;
	const struct cmlradio_mode *mode;
	int ret;

	if (!cmlradio_is_zero(setting->padding) ||
	    (setting->flags & ~(CMLRADIO_DECODER_ENABLE | CMLRADIO_DECODER_MODE_FLAGS)))
		return -EINVAL;

	if (!(setting->flags & CMLRADIO_DECODER_ENABLE)) {
		memset_after(setting, 0, type);
		return 0;
	}

	mode = cmlradio_find_mode(core, setting->type, setting->mode);
	if (!mode || (setting->flags & CMLRADIO_DECODER_MODE_FLAGS & ~mode->flags))
		return -EOPNOTSUPP;

	if (setting->type == CMLRADIO_DECODER_DCS)
		ret = cmlradio_dcs_complete(&setting->dcs);
	else
		ret = cmlradio_is_zero(setting->dcs) ? 0 : -EINVAL;
	if (ret)
		return ret;
	if ((setting->dcs.flags & CMLRADIO_DCS_BOTH) &&
	    !(core->radio.info.caps & CMLRADIO_CAP_RX_DCS_BOTH))
		return -EOPNOTSUPP;

	ret = cmlradio_round_slots(mode, setting);
	if (ret)
		return ret;

	ret = cmlradio_round_modem_fields(setting);
	if (ret)
		return ret;

	ret = cmlradio_round_bandwidth(mode, &setting->bandwidth_ppm);
	if (ret)
		return ret;

	return ops->round_decoder ? ops->round_decoder(&core->radio, setting) : 0;
}
