/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the core offers a chip with a modem. It owns the queues, the framing and
 * the checksums, so a driver only moves bytes. All but devm_cmlradio_modem_init()
 * need the device's lock. None allocates, sleeps or touches the chip, except
 * cmlradio_modem_tx_done().
 */
#ifndef _CMLRADIO_MODEM_H
#define _CMLRADIO_MODEM_H

#include <linux/cmlradio_modem.h>

#include <cmlradio/core.h>

/**
 * struct cmlradio_modem_desc - one kind of modem
 * @tx_depth: when the chip asks for more, how many of the bytes that it was given
 *	may still be unsent
 * @tx_checksums: the chip can add checksums; see cmlradio_modem_tx_wants_checksum()
 * @resync: make the receiver search for a sync word again
 * @codeword: optional: a codeword has been received, and is @good or not
 *
 * The driver also gives its chip the CMLRADIO_CAP_TX_* of its formats, the control
 * %CMLRADIO_CTRL_BAUD, and the modes of its decoders.
 */
struct cmlradio_modem_desc {
	unsigned int tx_depth;
	bool tx_checksums;
	int (*resync)(struct cmlradio *radio);
	void (*codeword)(struct cmlradio *radio, bool good);
};

/* Before devm_cmlradio_register(). */
int devm_cmlradio_modem_init(struct cmlradio *radio, const struct cmlradio_modem_desc *desc);

/*
 * Receiving. The driver calls cmlradio_modem_rx_sync() for each sync word that the
 * chip finds, and cmlradio_modem_rx_data() for the bytes after it. When that
 * returns false the message is over, and the driver has the chip search again.
 * Until then the chip must go on giving bytes: the core looks among them for the
 * next codeword's sync word, so the chip need not.
 *
 * A sync word during a message ends it and starts another. The core ends a message
 * itself when its decoder changes or pauses, and when the chip is halted.
 */
void cmlradio_modem_rx_sync(struct cmlradio *radio, u32 decoder_type, u16 sync_word, u16 baud);
void cmlradio_modem_rx_quality(struct cmlradio *radio, u16 sync_errors, u16 sync_peak);
bool cmlradio_modem_rx_data(struct cmlradio *radio, const u8 *data, unsigned int count);
/* Reports that @count bytes were lost before the next cmlradio_modem_rx_data(). */
void cmlradio_modem_rx_lost(struct cmlradio *radio, unsigned int count);
/* While @in_noise, a sync word is a chance one, and the failed codeword after it is dropped. */
void cmlradio_modem_rx_set_noise(struct cmlradio *radio, bool in_noise);
/* The signal has gone, or, with @cut, the driver has had to stop the receiver. */
void cmlradio_modem_rx_end(struct cmlradio *radio, bool cut);

/*
 * Sending. &cmlradio_state.data_format is set from the start of the lead-in, for
 * &cmlradio_ops.check to refuse. When &cmlradio_state.sending_data rises, with
 * %CMLRADIO_CHANGED_TX, the driver starts the modulator, and feeds it from
 * cmlradio_modem_tx_get(), which includes preamble, sync word and checksums.
 *
 * Once that gives less than was asked for, it gives no more. The driver pads as
 * its chip needs, and calls cmlradio_modem_tx_done() when the last bit has gone.
 * That clears &cmlradio_state.sending_data and calls &cmlradio_ops.apply, and sets it
 * again if frames have come meanwhile. The core may also clear it at any other time.
 */
unsigned int cmlradio_modem_tx_get(struct cmlradio *radio, u8 *data, unsigned int count);
/*
 * Whether the chip should checksum the byte that cmlradio_modem_tx_get() last gave.
 * Once true, this stays true to the end of the data.
 */
bool cmlradio_modem_tx_wants_checksum(struct cmlradio *radio);
/* The chip was fed too late: marks every frame in flight as having had an underrun. */
void cmlradio_modem_tx_underrun(struct cmlradio *radio);
int cmlradio_modem_tx_done(struct cmlradio *radio);

/**
 * struct cmlradio_pace - follows a chip's word clock, to tell when words were missed
 * @period_ns: from one word to the next
 * @ready_ns: when the last word became ready, as near as is known
 */
struct cmlradio_pace {
	u32 period_ns;
	u64 ready_ns;
};

/* The first word is due one period after @start_ns. */
static inline void cmlradio_pace_start(struct cmlradio_pace *pace, u32 period_ns, u64 start_ns)
{
	pace->period_ns = period_ns;
	pace->ready_ns = start_ns;
}

/*
 * Accounts for a word whose interrupt came at @stamp_ns, from cmlradio_event_time(),
 * and which the driver transferred at @served_ns. Returns how many words were missed
 * before it, and adds them to &cmlradio_stats.late_words.
 */
unsigned int cmlradio_pace_step(struct cmlradio *radio, struct cmlradio_pace *pace, u64 stamp_ns,
				u64 served_ns);
/* Accounts for words that the driver knows it has missed. */
void cmlradio_pace_skip(struct cmlradio *radio, struct cmlradio_pace *pace, u64 missed);

#endif
