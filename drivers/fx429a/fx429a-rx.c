// SPDX-License-Identifier: GPL-2.0
/*
 * CML FX429A: from the receiver's bytes to messages.
 *
 * After a sync word the chip delivers bytes, and detects no further sync word, until a
 * codeword ends with Rx Message Format clear. Disabling and enabling the receiver
 * would be quicker, but may lose bit synchronization, which takes a whole preamble to
 * regain. So between the end of a message and the point where the chip searches again,
 * the driver searches for sync words in software.
 */

#include "fx429a.h"

#define FX429A_SYNC_FLAGS	(FX429A_RX_SYNC_DETECT | FX429A_RX_SYNT_DETECT)
#define FX429A_SYNC_BITS	16
/* The last four bits of a preamble. The receiver may not have locked on earlier ones. */
#define FX429A_PREAMBLE_END	0xa
#define FX429A_PREAMBLE_END_MASK 0xf

/* A message with no carrier detect after this many bytes was a false sync on noise. */
#define FX429A_CARRIER_BYTES	32
/* Carrier detect outlasts a signal by four bytes at most; a sync word and codeword take ten. */
#define FX429A_NOISE_BYTES	5
/* Whenever the chip samples Rx Message Format, it should stop within two codewords. */
#define FX429A_MAX_UNWANTED_BYTES (2 * CMLRADIO_CODEWORD_SIZE)

int fx429a_rx_enable(struct cmlradio *radio, bool on)
{
	struct fx429a *fx429a = radio->priv;

	if (on)
		return fx429a_update(radio, FX429A_RX_ENABLE, FX429A_RX_ENABLE);

	memset(&fx429a->rx, 0, sizeof(fx429a->rx));
	return fx429a_update(radio, FX429A_RX_BITS, 0);
}

int fx429a_rx_restart(struct cmlradio *radio)
{
	int ret;

	ret = fx429a_rx_enable(radio, false);
	if (ret)
		return ret;

	return fx429a_rx_enable(radio, true);
}

/* Ends the message. Rx Message Format is updated when the next byte arrives. */
int fx429a_rx_resync(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;

	fx429a->rx.in_message = false;
	return 0;
}

static void fx429a_start_message(struct cmlradio *radio, u16 sync_word)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;

	/* The receiver also runs for the timer and for IIO. */
	if (!cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK))
		return;

	rx->in_message = true;
	rx->bits = 0;
	rx->bytes = 0;
	rx->carrier_seen = false;
	cmlradio_modem_rx_sync(radio, CMLRADIO_DECODER_FFSK, sync_word, fx429a->baud);
}

/*
 * Whether the latest bits are the end of a preamble and all but @missing bits of @sync_word.
 * Noise would match the sync word alone sixteen times as often.
 */
static bool fx429a_ends_in_sync(u32 shift, u16 sync_word, unsigned int missing)
{
	u32 mask = FX429A_PREAMBLE_END_MASK << FX429A_SYNC_BITS | U16_MAX;
	u32 pattern = FX429A_PREAMBLE_END << FX429A_SYNC_BITS | sync_word;

	return !((shift ^ pattern >> missing) & mask >> missing);
}

/* Whether the next byte could complete a sync word. */
static bool fx429a_sync_has_begun(u32 shift)
{
	unsigned int missing;

	for (missing = 1; missing <= BITS_PER_BYTE; missing++)
		if (fx429a_ends_in_sync(shift, CMLRADIO_SYNC, missing) ||
		    fx429a_ends_in_sync(shift, CMLRADIO_SYNT, missing))
			return true;

	return false;
}

/*
 * The chip could miss a sync word that straddles the switch back to its own search, so
 * keep it delivering bytes until the carrier has gone.
 */
static int fx429a_set_message_format(struct cmlradio *radio, unsigned int status)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;
	bool go_on = rx->in_message || (status & FX429A_RX_CARRIER_DETECT) ||
		     fx429a_sync_has_begun(rx->shift);

	if (go_on && cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK)) {
		rx->unwanted_bytes = 0;
		return fx429a_update(radio, FX429A_RX_MESSAGE_FORMAT, FX429A_RX_MESSAGE_FORMAT);
	}

	if (++rx->unwanted_bytes > FX429A_MAX_UNWANTED_BYTES)
		return fx429a_rx_restart(radio);

	return fx429a_update(radio, FX429A_RX_MESSAGE_FORMAT, 0);
}

static int fx429a_serve_sync(struct cmlradio *radio, unsigned int status, u64 last_status_ns)
{
	u64 stamp_ns = cmlradio_event_time(radio);
	struct fx429a *fx429a = radio->priv;
	u32 byte_ns = fx429a_byte_ns(fx429a);

	if (!(fx429a_control(radio) & FX429A_RX_ENABLE)) {
		fx429a->spurious++;
		return 0;
	}

	fx429a->spurious = 0;
	fx429a->rx = (struct fx429a_rx) { .synced = true };
	cmlradio_pace_start(&fx429a->rx.pace, byte_ns, stamp_ns);
	fx429a_start_message(radio, status & FX429A_RX_SYNC_DETECT ? CMLRADIO_SYNC : CMLRADIO_SYNT);

	/*
	 * A byte this soon after the sync word means that the timestamp is late, so
	 * earlier bytes may have been lost.
	 */
	if ((status & FX429A_RX_DATA_READY) && fx429a->status_ns - stamp_ns < byte_ns / 2 &&
	    fx429a->status_ns - last_status_ns > 2 * byte_ns)
		cmlradio_modem_rx_lost(radio, 1);

	return fx429a_set_message_format(radio, status);
}

/*
 * Only stream mode needs this, since the core detects the end of codewords. Carrier
 * detect may be slow to rise, so wait for it to fall.
 */
static bool fx429a_stream_has_ended(struct cmlradio *radio, unsigned int status)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK);
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;

	if (rx->bytes < FX429A_CARRIER_BYTES)
		rx->bytes++;

	if (status & FX429A_RX_CARRIER_DETECT) {
		rx->carrier_seen = true;
		return false;
	}

	return decoder && decoder->mode == CMLRADIO_FFSK_STREAM &&
	       (rx->carrier_seen || rx->bytes == FX429A_CARRIER_BYTES);
}

/*
 * The chip goes on delivering bytes after a message, and noise holds a sync word once in
 * 32,768 bits. A codeword that had no carrier for most of its length was not sent.
 */
static void fx429a_check_noise(struct cmlradio *radio, unsigned int status)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;

	if (status & FX429A_RX_CARRIER_DETECT)
		rx->bytes_since_carrier = 1;
	else if (rx->bytes_since_carrier && rx->bytes_since_carrier <= FX429A_NOISE_BYTES)
		rx->bytes_since_carrier++;

	cmlradio_modem_rx_set_noise(radio, rx->bytes_since_carrier > FX429A_NOISE_BYTES);
}

/* For sysfs only. Its bit order is unconfirmed, so frames carry a syndrome computed by the core. */
static int fx429a_read_syndrome(struct cmlradio *radio, unsigned int status)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;
	unsigned int value;
	int ret;

	if (rx->chip_bytes <= CMLRADIO_CODEWORD_SIZE)
		rx->chip_bytes++;
	if (rx->chip_bytes != CMLRADIO_CODEWORD_SIZE || (status & FX429A_RX_CHECKSUM_TRUE))
		return 0;

	ret = regmap_read(radio->map, FX429A_SYNDROME_LOW, &value);
	if (ret)
		return ret;

	return regmap_read(radio->map, FX429A_SYNDROME_HIGH, &value);
}

static void fx429a_check_overrun(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;
	unsigned int lost;

	lost = cmlradio_pace_step(radio, &rx->pace, cmlradio_event_time(radio), ktime_get_ns());
	if (!lost)
		return;

	/* If the message is not aligned to the chip's bytes, one more of its bytes is damaged. */
	if (rx->bits) {
		rx->bits -= BITS_PER_BYTE;
		lost++;
	}

	cmlradio_modem_rx_lost(radio, lost);
}

static void fx429a_take_bit(struct cmlradio *radio, bool bit, bool carrier)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;
	u16 word;
	u8 byte;

	rx->shift = rx->shift << 1 | bit;
	word = rx->shift;

	if (!rx->in_message) {
		/* A message that noise starts would swallow the next real one. */
		if ((word == CMLRADIO_SYNC || word == CMLRADIO_SYNT) &&
		    (carrier || fx429a_ends_in_sync(rx->shift, word, 0)))
			fx429a_start_message(radio, word);
	} else if (++rx->bits == BITS_PER_BYTE) {
		rx->bits = 0;
		byte = rx->shift;
		rx->in_message = cmlradio_modem_rx_data(radio, &byte, 1);
	}
}

static int fx429a_serve_byte(struct cmlradio *radio, unsigned int status)
{
	struct fx429a *fx429a = radio->priv;
	struct fx429a_rx *rx = &fx429a->rx;
	unsigned int value, mask;
	int ret;

	ret = regmap_read(radio->map, FX429A_RX_DATA, &value);
	if (ret)
		return ret;

	if (!rx->synced) {
		fx429a->spurious++;
		return 0;
	}

	fx429a_check_overrun(radio);
	fx429a_check_noise(radio, status);
	ret = fx429a_read_syndrome(radio, status);
	if (ret)
		return ret;

	if (rx->in_message && fx429a_stream_has_ended(radio, status)) {
		cmlradio_modem_rx_end(radio, false);
		rx->in_message = false;
	}

	for (mask = BIT(7); mask; mask >>= 1)
		fx429a_take_bit(radio, value & mask, status & FX429A_RX_CARRIER_DETECT);

	return fx429a_set_message_format(radio, status);
}

/* @last_status_ns is when status was read the time before. */
int fx429a_rx_serve(struct cmlradio *radio, unsigned int status, u64 last_status_ns)
{
	int ret;

	if (status & FX429A_SYNC_FLAGS) {
		ret = fx429a_serve_sync(radio, status, last_status_ns);
		if (ret)
			return ret;
	}

	return status & FX429A_RX_DATA_READY ? fx429a_serve_byte(radio, status) : 0;
}
