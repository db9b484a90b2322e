// SPDX-License-Identifier: GPL-2.0
/* From the bytes that a chip receives to frames. */

#include "modem.h"

/* Filling a longer gap would only hold the receiver up further. */
#define CMLRADIO_MAX_LOST_BYTES	1024U

static u32 cmlradio_modem_event(u32 decoder_type)
{
	return decoder_type == CMLRADIO_DECODER_FFSK ? CMLRADIO_EVENT_FFSK : CMLRADIO_EVENT_C4FM;
}

static void cmlradio_stream_deliver(struct cmlradio_core *core, u32 flags)
{
	struct cmlradio_packet *packet = &core->modem->rx.packet;

	if (!packet->header.length)
		packet->header.timestamp_ns = cmlradio_event_time(&core->radio);

	packet->header.flags |= flags;
	cmlradio_modem_deliver(core, packet);
	packet->header.flags = 0;
	packet->header.length = 0;
}

static void cmlradio_message_end(struct cmlradio_core *core, u32 flags)
{
	struct cmlradio_modem_rx *rx = &core->modem->rx;
	const struct cmlradio_frame *header = &rx->packet.header;

	/* A sync word with no data after it is not delivered. */
	if (rx->active && !rx->in_codewords &&
	    (header->length || !(header->flags & CMLRADIO_FRAME_FIRST)))
		cmlradio_stream_deliver(core, CMLRADIO_FRAME_LAST | flags);

	rx->active = false;
}

void cmlradio_modem_rx_end(struct cmlradio *radio, bool cut)
{
	struct cmlradio_core *core = to_core(radio);

	if (!core->modem->rx.active)
		return;

	cmlradio_message_end(core, cut ? CMLRADIO_FRAME_CUT : 0);
	cmlradio_report_state(radio, cmlradio_modem_event(core->modem->rx.type), false);
}
EXPORT_SYMBOL_GPL(cmlradio_modem_rx_end);

/* Ends a message if its decoder is in a mask. */
void cmlradio_modem_rx_stop(struct cmlradio_core *core, unsigned long types)
{
	if (core->modem && (types & BIT(core->modem->rx.type)))
		cmlradio_modem_rx_end(&core->radio, true);
}

static bool cmlradio_listens_for(const struct cmlradio_decoder *decoder, u16 sync_word)
{
	unsigned int i;

	for (i = 0; i < CMLRADIO_NUM_SYNC_WORDS; i++)
		if (decoder->sync_words[i] == sync_word)
			return true;

	return decoder->type != CMLRADIO_DECODER_FFSK;
}

/* A word that the decoder does not list starts no message. */
void cmlradio_modem_rx_sync(struct cmlradio *radio, u32 decoder_type, u16 sync_word, u16 baud)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, decoder_type);
	bool ffsk = decoder_type == CMLRADIO_DECODER_FFSK;
	struct cmlradio_core *core = to_core(radio);
	struct cmlradio_modem_rx *rx = &core->modem->rx;
	bool wanted = decoder && cmlradio_listens_for(decoder, sync_word);

	if (!wanted || decoder_type != rx->type)
		cmlradio_modem_rx_end(radio, false);
	if (!wanted)
		return;

	cmlradio_message_end(core, 0);
	rx->active = true;
	rx->type = decoder_type;
	rx->in_codewords = ffsk && decoder->mode == CMLRADIO_FFSK_CODEWORDS;
	rx->frame_bytes = decoder->frame_bytes;
	rx->bytes_left = decoder->message_bytes;
	rx->extend_bytes = decoder->flags & CMLRADIO_DECODER_EXTEND ? decoder->message_bytes : 0;
	rx->history = sync_word;
	memcpy(rx->sync_words, decoder->sync_words, sizeof(rx->sync_words));
	rx->packet.header = (struct cmlradio_frame) {
		.flags = CMLRADIO_FRAME_FIRST,
		.format = ffsk ? CMLRADIO_FORMAT_FFSK : CMLRADIO_FORMAT_SYMBOLS,
		.sync_word = ffsk ? sync_word : 0,
		.baud = baud,
		.sync_errors = ffsk ? 0 : CMLRADIO_SYNC_ERRORS_UNKNOWN,
	};

	if (rx->in_codewords)
		cmlradio_codewords_start(rx);
	cmlradio_report_state(radio, cmlradio_modem_event(decoder_type), true);
}
EXPORT_SYMBOL_GPL(cmlradio_modem_rx_sync);

/* Tells how good the present message's frame sync was. */
void cmlradio_modem_rx_quality(struct cmlradio *radio, u16 sync_errors, u16 sync_peak)
{
	struct cmlradio_frame *header = &to_core(radio)->modem->rx.packet.header;

	header->sync_errors = sync_errors;
	header->sync_peak = sync_peak;
}
EXPORT_SYMBOL_GPL(cmlradio_modem_rx_quality);

void cmlradio_modem_rx_set_noise(struct cmlradio *radio, bool in_noise)
{
	to_core(radio)->modem->rx.in_noise = in_noise;
}
EXPORT_SYMBOL_GPL(cmlradio_modem_rx_set_noise);

/* Whether a sync word ends within @byte, the next of a stream. */
static bool cmlradio_stream_has_sync(struct cmlradio_modem_rx *rx, u8 byte)
{
	unsigned int shift, i;

	rx->history = rx->history << BITS_PER_BYTE | byte;
	for (shift = 0; shift < BITS_PER_BYTE; shift++)
		for (i = 0; i < CMLRADIO_NUM_SYNC_WORDS && rx->sync_words[i]; i++)
			if (rx->sync_words[i] == (u16)(rx->history >> shift))
				return true;

	return false;
}

static void cmlradio_rx_add(struct cmlradio_core *core, u8 byte, bool lost)
{
	struct cmlradio_modem_rx *rx = &core->modem->rx;
	struct cmlradio_frame *header = &rx->packet.header;

	if (rx->in_codewords) {
		cmlradio_codewords_add(core, byte, lost);
		return;
	}

	if (!header->length)
		header->timestamp_ns = cmlradio_event_time(&core->radio);
	if (lost)
		header->flags |= CMLRADIO_FRAME_OVERRUN;
	rx->packet.data[header->length++] = byte;

	if (rx->extend_bytes && cmlradio_stream_has_sync(rx, byte))
		rx->bytes_left = rx->extend_bytes;
	else if (rx->bytes_left && !--rx->bytes_left)
		cmlradio_modem_rx_end(&core->radio, false);

	if (rx->active && header->length == rx->frame_bytes)
		cmlradio_stream_deliver(core, 0);
}

bool cmlradio_modem_rx_data(struct cmlradio *radio, const u8 *data, unsigned int count)
{
	struct cmlradio_core *core = to_core(radio);
	struct cmlradio_modem_rx *rx = &core->modem->rx;

	while (count-- && rx->active)
		cmlradio_rx_add(core, *data++, false);

	if (rx->active && rx->in_codewords && cmlradio_codewords_are_over(rx))
		cmlradio_modem_rx_end(radio, false);

	return rx->active;
}
EXPORT_SYMBOL_GPL(cmlradio_modem_rx_data);

void cmlradio_modem_rx_lost(struct cmlradio *radio, unsigned int count)
{
	struct cmlradio_core *core = to_core(radio);
	struct cmlradio_modem_rx *rx = &core->modem->rx;

	if (!count || !rx->active)
		return;

	core->stats.rx_overruns++;
	for (count = min(count, CMLRADIO_MAX_LOST_BYTES); count && rx->active; count--)
		cmlradio_rx_add(core, 0, true);
}
EXPORT_SYMBOL_GPL(cmlradio_modem_rx_lost);

int cmlradio_ioctl_resync(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_core *core = file->core;
	struct cmlradio_modem *modem = core->modem;
	int ret;

	if (!modem)
		return -EOPNOTSUPP;
	if (!modem->rx.active)
		return 0;
	if (core->decoders->of_type[modem->rx.type]->claims &&
	    !test_bit(modem->rx.type, &file->claims))
		return -EBUSY;

	cmlradio_modem_rx_end(&core->radio, false);
	ret = modem->desc->resync(&core->radio);
	return ret ? cmlradio_fail(&core->radio, ret) : 0;
}
