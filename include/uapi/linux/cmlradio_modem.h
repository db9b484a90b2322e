/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The modems of /dev/cmlradioN.
 *
 * To receive, enable a modem decoder with %CMLRADIO_SET_DECODER, and read()
 * frames from the descriptor that %CMLRADIO_OPEN_FRAMES returns.
 *
 * To send, write() frames to the device's own file. The first keys the
 * transmitter, as a tone sequence does, and one that waits when its predecessor
 * starts, or follows %CMLRADIO_FRAME_MORE in time, goes with no gap.
 * poll() gives POLLOUT while the largest frame would not be EAGAIN: it fits, and
 * neither a busy channel nor a rest after a time-out forbids keying.
 * %CMLRADIO_DRAIN waits for the last bit and the tail, and is EPIPE after an underrun.
 * %CMLRADIO_UNKEY with %CMLRADIO_UNKEY_NOW drops what is unsent, as does close().
 *
 * Each read() or write() carries one &struct cmlradio_frame and its data.
 */
#ifndef _UAPI_LINUX_CMLRADIO_MODEM_H
#define _UAPI_LINUX_CMLRADIO_MODEM_H

#include <linux/cmlradio.h>

#define CMLRADIO_FRAME_MAX_DATA		1024
#define CMLRADIO_FRAME_MAX_PREAMBLE	8192	/* bits */
#define CMLRADIO_TX_QUEUE_SIZE		8192	/* bytes, with the frames' headers */
#define CMLRADIO_RX_QUEUE_SIZE		32768	/* the same, for each reader */

/* MPT1327's sync words, and its codeword: 6 bytes and a checksum. */
#define CMLRADIO_SYNC			0xC4D7
#define CMLRADIO_SYNT			0x3B28
#define CMLRADIO_CODEWORD_DATA		6
#define CMLRADIO_CODEWORD_SIZE		8

/**
 * enum cmlradio_modem_cap - more of &enum cmlradio_cap
 * @CMLRADIO_CAP_TX_FFSK: the chip sends %CMLRADIO_FORMAT_FFSK
 * @CMLRADIO_CAP_TX_C4FM: it sends %CMLRADIO_FORMAT_C4FM
 * @CMLRADIO_CAP_TX_CQPSK: it sends %CMLRADIO_FORMAT_CQPSK
 */
enum cmlradio_modem_cap {
	CMLRADIO_CAP_TX_FFSK	= _BITUL(16),
	CMLRADIO_CAP_TX_C4FM	= _BITUL(17),
	CMLRADIO_CAP_TX_CQPSK	= _BITUL(18),
};

/**
 * enum cmlradio_modem_control_id - more of &enum cmlradio_control_id
 * @CMLRADIO_CTRL_BAUD: the FFSK bit rate, both ways: 1200 or 2400. EBUSY while
 *	frames are being sent.
 * @CMLRADIO_CTRL_TIMER_BITS: like %CMLRADIO_CTRL_TIMER, for a timer that counts
 *	bit periods
 */
enum cmlradio_modem_control_id {
	CMLRADIO_CTRL_BAUD		= 48,
	CMLRADIO_CTRL_TIMER_BITS	= 49,
};

/**
 * enum cmlradio_modem_decoder_type - more of &enum cmlradio_decoder_type
 * @CMLRADIO_DECODER_FFSK: its modes are &enum cmlradio_ffsk_mode. It listens for
 *	&cmlradio_decoder.sync_words, or SYNC and SYNT if those are all 0. Words
 *	that the chip cannot listen for are EOPNOTSUPP.
 * @CMLRADIO_DECODER_C4FM: P25 symbols. Each frame sync starts a message, which
 *	begins with the symbol after it and is cut up as for
 *	%CMLRADIO_FFSK_STREAM.
 */
enum cmlradio_modem_decoder_type {
	CMLRADIO_DECODER_FFSK	= 5,
	CMLRADIO_DECODER_C4FM	= 6,
};

/**
 * enum cmlradio_ffsk_mode - how received bits become frames
 * @CMLRADIO_FFSK_CODEWORDS: a frame is one MPT1327 codeword, uncorrected. One
 *	whose checksum fails is delivered if it follows a sync word, is one bit
 *	from a good one, or lies between good ones. Other bits are taken for noise.
 * @CMLRADIO_FFSK_STREAM: a message is all that follows a sync word, until
 *	&cmlradio_decoder.message_bytes have come, the chip loses the signal, or
 *	%CMLRADIO_RESYNC. It is delivered &cmlradio_decoder.frame_bytes at a time.
 */
enum cmlradio_ffsk_mode {
	CMLRADIO_FFSK_CODEWORDS	= 0,
	CMLRADIO_FFSK_STREAM	= 1,
};

/**
 * enum cmlradio_modem_decoder_flag - more of &enum cmlradio_decoder_flag
 * @CMLRADIO_DECODER_AUTO_BAUD: hear both rates, whatever %CMLRADIO_CTRL_BAUD is
 * @CMLRADIO_DECODER_DATA_CARRIER: report %CMLRADIO_EVENT_DATA_CARRIER, for
 *	which the driver has to poll
 * @CMLRADIO_DECODER_EXTEND: a stream's &cmlradio_decoder.message_bytes count anew
 *	after each byte in which a sync word ends. That word stays in the data.
 * @CMLRADIO_DECODER_LOOSE_SYNC: C4FM: take a poor likeness for a frame sync, so that
 *	any four-level signal soon starts a message, even an inverted one
 */
enum cmlradio_modem_decoder_flag {
	CMLRADIO_DECODER_AUTO_BAUD	= _BITUL(12),
	CMLRADIO_DECODER_DATA_CARRIER	= _BITUL(13),
	CMLRADIO_DECODER_EXTEND		= _BITUL(14),
	CMLRADIO_DECODER_LOOSE_SYNC	= _BITUL(15),
};

/**
 * enum cmlradio_modem_event_type - more of &enum cmlradio_event_type
 * @CMLRADIO_EVENT_FFSK: state: the FFSK receiver has found a sync word, and is
 *	following what comes after it
 * @CMLRADIO_EVENT_C4FM: state: the same for the C4FM receiver
 * @CMLRADIO_EVENT_DATA_CARRIER: state: FFSK tones are heard
 * @CMLRADIO_EVENT_FRAME_SENT: a written frame has gone, or never will (frame)
 */
enum cmlradio_modem_event_type {
	CMLRADIO_EVENT_FFSK		= 20,
	CMLRADIO_EVENT_C4FM		= 21,
	CMLRADIO_EVENT_DATA_CARRIER	= 22,
	CMLRADIO_EVENT_FRAME_SENT	= 23,
};

/**
 * enum cmlradio_format - what a frame's data is; high bits are first on air
 * @CMLRADIO_FORMAT_FFSK: eight bits a byte
 * @CMLRADIO_FORMAT_C4FM: for sending: four dibits a byte
 * @CMLRADIO_FORMAT_CQPSK: the same
 * @CMLRADIO_FORMAT_SYMBOLS: as C4FM is received: one symbol a byte. Bits 7:6 are
 *	its dibit, and bits 5:0 its signed distance from the ideal level.
 */
enum cmlradio_format {
	CMLRADIO_FORMAT_FFSK	= 1,
	CMLRADIO_FORMAT_C4FM	= 2,
	CMLRADIO_FORMAT_CQPSK	= 3,
	CMLRADIO_FORMAT_SYMBOLS	= 4,
};

/**
 * enum cmlradio_frame_flag - details of a frame
 * @CMLRADIO_FRAME_NO_PTT: sending: as %CMLRADIO_TX_NO_PTT
 * @CMLRADIO_FRAME_CHECKSUM: sending FFSK: add the MPT1327 checksum after each 6
 *	bytes. The length must be a multiple of 6.
 * @CMLRADIO_FRAME_MORE: sending: the next frame carries this one on, so it is
 *	an underrun if that has not been written by the time this one ends
 * @CMLRADIO_FRAME_FIRST: received: it comes straight after the sync word
 * @CMLRADIO_FRAME_LAST: received, not for codewords: the message ends here. The
 *	frame may be empty.
 * @CMLRADIO_FRAME_GOOD: received: a codeword whose checksum holds
 * @CMLRADIO_FRAME_OVERRUN: received: the chip was not read in time. Zeros stand
 *	for the lost bytes, as near as the time tells.
 * @CMLRADIO_FRAME_CUT: received: the message ends because the receiver stopped
 * @CMLRADIO_FRAME_GAP: received: this reader's queue was full, and frames before
 *	this one were dropped. &cmlradio_frame.id tells how many.
 */
enum cmlradio_frame_flag {
	CMLRADIO_FRAME_NO_PTT	= _BITUL(0),
	CMLRADIO_FRAME_CHECKSUM	= _BITUL(1),
	CMLRADIO_FRAME_MORE	= _BITUL(2),
	CMLRADIO_FRAME_FIRST	= _BITUL(8),
	CMLRADIO_FRAME_LAST	= _BITUL(9),
	CMLRADIO_FRAME_GOOD	= _BITUL(10),
	CMLRADIO_FRAME_OVERRUN	= _BITUL(11),
	CMLRADIO_FRAME_CUT	= _BITUL(12),
	CMLRADIO_FRAME_GAP	= _BITUL(13),
};

/* In &cmlradio_frame.sync_errors: the chip has not told. */
#define CMLRADIO_SYNC_ERRORS_UNKNOWN	0xFFFF

/**
 * struct cmlradio_frame - the header of a frame
 * @timestamp_ns: received: CLOCK_MONOTONIC when the chip gave its first byte
 * @id: received: counts the device's frames from 1. Sending: any number, which
 *	comes back in %CMLRADIO_EVENT_FRAME_SENT.
 * @flags: a mask of &enum cmlradio_frame_flag
 * @format: an &enum cmlradio_format. Frames that wait together must share it.
 * @length: bytes of data after this header, at most %CMLRADIO_FRAME_MAX_DATA
 * @sync_word: FFSK: the word that began the message; sending: 0 for none
 * @preamble_bits: sending FFSK: how much of 1010... goes before the sync word,
 *	rounded up to whole bytes. MPT1327 asks for at least 16.
 * @baud: received: bits or symbols a second
 * @syndrome: received codeword: bits 14:0 are the remainder of its first 63 bits,
 *	the last of them inverted, by the generator; bit 15 is a parity error
 * @sync_errors: received C4FM: at most so many of the frame sync's symbols were
 *	wrong, or %CMLRADIO_SYNC_ERRORS_UNKNOWN
 * @sync_peak: received C4FM: the frame sync's correlation peak
 * @padding: reserved
 *
 * Fields that a direction or format has no use for are zero, and must be.
 */
struct cmlradio_frame {
	__aligned_u64 timestamp_ns;
	__u32 id;
	__u32 flags;
	__u16 format;
	__u16 length;
	__u16 sync_word;
	__u16 preamble_bits;
	__u16 baud;
	__u16 syndrome;
	__u16 sync_errors;
	__u16 sync_peak;
	__u32 padding[4];
};

/*
 * Returns a new descriptor, with a queue of its own, from which to read the
 * frames received from now on. The argument is a mask of O_NONBLOCK and
 * O_CLOEXEC. A buffer that is too small for the next frame is EMSGSIZE, and the
 * frame stays. Works on a read-only file, and outlasts it.
 */
#define CMLRADIO_OPEN_FRAMES	_IOW(CMLRADIO_IOC_MAGIC, 0x18, __u32)
/* End the message being received, and search again. EBUSY if only others claim the decoder. */
#define CMLRADIO_RESYNC		_IO(CMLRADIO_IOC_MAGIC, 0x58)

#endif /* _UAPI_LINUX_CMLRADIO_MODEM_H */
