// SPDX-License-Identifier: LGPL-2.1-or-later
/* What is the same for each protocol of bursts: setting up the modem, and sending. */
#include "bursts.h"

#define CHIP_SYNC_WORDS	2
/* Whole words, and a little more than the longest burst. */
#define MESSAGE_BYTES	(CML_BURST_MAX_BITS / CHAR_BIT + 2)

static const struct cml_burst_codec *const codecs[] = {
	&cml_mdc1200_codec,
	&cml_fleetsync_codec,
	&cml_fms_codec,
};

static const struct cml_burst_codec *codec_of(const struct cmlradio_burst *burst)
{
	for (size_t i = 0; i < ARRAY_SIZE(codecs); i++)
		if (codecs[i]->protocol == burst->protocol)
			return codecs[i];

	return NULL;
}

const struct cml_burst_codec *cml_burst_codec_of_sync(uint32_t protocols, uint16_t sync)
{
	for (size_t i = 0; sync && i < ARRAY_SIZE(codecs); i++)
		if ((protocols & codecs[i]->protocol) &&
		    (sync == codecs[i]->sync || sync == codecs[i]->spare_sync))
			return codecs[i];

	return NULL;
}

const char *cmlradio_burst_operation(const struct cmlradio_burst *burst)
{
	const struct cml_burst_codec *codec = codec_of(burst);

	return codec ? codec->operation(burst) : NULL;
}

int cmlradio_burst_encode(const struct cmlradio_burst *burst, uint8_t *bytes)
{
	const struct cml_burst_codec *codec = codec_of(burst);

	if (!codec)
		return cml_fail(EINVAL, "there is no protocol of bursts %#x", burst->protocol);

	return codec->encode(burst, bytes);
}

static int check_baud(struct cmlradio_device *dev, const struct cml_burst_codec *codec)
{
	if (codec->has_2400 || cml_control_value(dev, CMLRADIO_CTRL_BAUD) != 2400)
		return 0;

	return cml_fail(EINVAL, "%s is at 1200 baud, but %s is set to 2400; set baud=1200",
			codec->name, dev->name);
}

int cmlradio_device_send_burst(struct cmlradio_device *dev, const struct cmlradio_burst *burst,
			       const struct cmlradio_subaudio *subaudio, uint32_t flags)
{
	struct cmlradio_frame frame = { .format = CMLRADIO_FORMAT_FFSK };
	uint8_t bytes[CMLRADIO_BURST_MAX_BYTES];
	int length = cmlradio_burst_encode(burst, bytes);

	if (length < 0)
		return -1;
	if (!(dev->info.caps & CMLRADIO_CAP_TX_FFSK))
		return cml_fail(EOPNOTSUPP, "the %s cannot send FFSK", dev->info.chip);
	if (check_baud(dev, codec_of(burst)))
		return -1;

	frame.length = length;
	return cmlradio_device_send_frame(dev, &frame, bytes, subaudio, flags);
}

/* Only a chip whose sync words can be set is able to extend a message. */
static int check_chip(struct cmlradio_device *dev, const struct cml_burst_codec *codec)
{
	struct cmlradio_decoder_info info;

	if (cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_FFSK, CMLRADIO_FFSK_STREAM, &info))
		return -1;
	if (info.flags & CMLRADIO_DECODER_EXTEND)
		return 0;

	return cml_fail(EOPNOTSUPP,
			"the %s cannot receive %s: its sync words are fixed to MPT1327's; a CMX880 can",
			dev->info.chip, codec->name);
}

int cml_listen_bursts(struct cmlradio_device *dev, uint32_t protocols, uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_FFSK,
		.mode = CMLRADIO_FFSK_STREAM,
		.message_bytes = MESSAGE_BYTES,
		.frame_bytes = CML_FFSK_FRAME_BYTES,
	};
	int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(codecs); i++) {
		if (!(protocols & codecs[i]->protocol))
			continue;
		if (check_chip(dev, codecs[i]) ||
		    (!(flags & CMLRADIO_DECODER_AUTO_BAUD) && check_baud(dev, codecs[i])))
			return -1;

		/* The next protocol, if there is one, takes the place of the spare word. */
		decoder.sync_words[count++] = codecs[i]->sync;
		if (count < CHIP_SYNC_WORDS)
			decoder.sync_words[count] = codecs[i]->spare_sync;
	}

	if (!count || count != __builtin_popcount(protocols))
		return cml_fail(EINVAL, "%#x is no mask of protocols of bursts", protocols);
	if (count > CHIP_SYNC_WORDS)
		return cml_fail(EOPNOTSUPP,
				"the %s holds two sync words, and each protocol needs one; choose two of MDC1200, FleetSync and FMS",
				dev->info.chip);

	return cml_listen_modem(dev, &decoder, flags | CMLRADIO_DECODER_EXTEND);
}
