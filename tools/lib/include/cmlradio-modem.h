/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Modems
 *
 * FFSK and C4FM frames, MPT1327 codewords and P25's network identifier. The frames are
 * those of <linux/cmlradio_modem.h>.
 */
#ifndef LIBCMLRADIO_MODEM_H
#define LIBCMLRADIO_MODEM_H

#include <cmlradio.h>
#include <linux/cmlradio_modem.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_frames;

/**
 * cmlradio_frames_open() - make a reader of received frames
 * @dev: the device, which may be read-only
 *
 * The reader has its own queue of the frames that come from now on, from any modem
 * decoder that runs.
 *
 * Return: the reader, or NULL: EOPNOTSUPP if the chip has no modem, EMFILE, ENOMEM, or
 * a device error.
 */
struct cmlradio_frames *cmlradio_frames_open(struct cmlradio_device *dev);

/**
 * cmlradio_frames_close() - close a reader of frames
 * @frames: the reader, or NULL
 */
void cmlradio_frames_close(struct cmlradio_frames *frames);

/**
 * cmlradio_frames_fd() - a reader's descriptor, for poll()
 * @frames: the reader
 *
 * Return: the descriptor.
 */
int cmlradio_frames_fd(const struct cmlradio_frames *frames);

/**
 * cmlradio_frames_read() - wait for a frame
 * @frames: the reader
 * @frame: out: its header
 * @data: out: its data; room for %CMLRADIO_FRAME_MAX_DATA
 * @timeout_ns: how long to wait: 0 for not at all, or %CMLRADIO_NEVER
 *
 * Return: 1, 0 after the time-out, or -1: EINTR for a signal, or ENODEV if the device
 * has gone.
 */
int cmlradio_frames_read(struct cmlradio_frames *frames, struct cmlradio_frame *frame,
			 uint8_t *data, uint64_t timeout_ns);

/**
 * cmlradio_device_listen_mpt1327() - receive a frame for each MPT1327 codeword
 * @dev: the device
 * @sync: the sync word; its complement is heard too
 * @flags: as for cmlradio_device_listen_ctcss(), with %CMLRADIO_DECODER_AUTO_BAUD or
 *	%CMLRADIO_DECODER_DATA_CARRIER if wanted
 *
 * Return: 0, or -1 as for cmlradio_device_set_decoder().
 */
int cmlradio_device_listen_mpt1327(struct cmlradio_device *dev, uint16_t sync, uint32_t flags);

/**
 * cmlradio_device_listen_ffsk() - receive the FFSK bytes after a sync word
 * @dev: the device
 * @sync: the sync word
 * @message_bytes: how many; 0 for all, until the chip loses the signal or
 *	cmlradio_device_resync() is called
 * @flags: as for cmlradio_device_listen_ctcss(), with %CMLRADIO_DECODER_AUTO_BAUD or
 *	%CMLRADIO_DECODER_DATA_CARRIER if wanted
 *
 * Return: 0, or -1 as for cmlradio_device_set_decoder().
 */
int cmlradio_device_listen_ffsk(struct cmlradio_device *dev, uint16_t sync, uint32_t message_bytes,
				uint32_t flags);

/**
 * cmlradio_device_listen_p25() - receive P25 symbols
 * @dev: the device
 * @flags: as for cmlradio_device_listen_ctcss(). With %CMLRADIO_DECODER_LOOSE_SYNC,
 *	symbols keep coming however long ago the last frame sync was.
 *
 * A frame with %CMLRADIO_FRAME_FIRST holds a whole NID, unless the message ends first.
 *
 * Return: 0, or -1 as for cmlradio_device_set_decoder(). Without a working interrupt
 * line it is EOPNOTSUPP.
 */
int cmlradio_device_listen_p25(struct cmlradio_device *dev, uint32_t flags);

/**
 * cmlradio_device_resync() - end the message being received, and search for a sync word again
 * @dev: the device
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip has no modem, or a device error.
 */
int cmlradio_device_resync(struct cmlradio_device *dev);

/**
 * cmlradio_device_write_frame() - queue a frame, and key the transmitter for it
 * @dev: the device
 * @frame: its header
 * @data: its data
 *
 * This waits only for room in the queue, and not at all after poll() has given
 * POLLOUT. cmlradio_device_drain() waits for the last bit.
 *
 * Return: 0, or -1: E2BIG for too much data, EINVAL for a malformed header, EINTR for a
 * signal, EAGAIN for a full queue under %CMLRADIO_OPEN_NONBLOCK, or as for
 * cmlradio_device_key().
 */
int cmlradio_device_write_frame(struct cmlradio_device *dev, const struct cmlradio_frame *frame,
				const uint8_t *data);

/**
 * cmlradio_device_send_frame() - queue a frame with a sub-audio signal of its own
 * @dev: the device
 * @frame: its header
 * @data: its data
 * @subaudio: the signal, or NULL for the device's persistent setting. Any other keys
 *	for the frame and then lets go, so it also ends a key that the caller holds.
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 *
 * Return: 0, or -1 as for cmlradio_device_write_frame().
 */
int cmlradio_device_send_frame(struct cmlradio_device *dev, const struct cmlradio_frame *frame,
			       const uint8_t *data, const struct cmlradio_subaudio *subaudio,
			       uint32_t flags);

/**
 * struct cmlradio_ffsk_framing - what surrounds an FFSK message
 * @preamble_bits: how much of 1010... goes before the sync word
 * @trailer_bits: how much of it follows the data
 * @sync: the sync word
 */
struct cmlradio_ffsk_framing {
	uint32_t preamble_bits;
	uint32_t trailer_bits;
	uint16_t sync;
};

/**
 * cmlradio_ffsk_usual_framing() - framing that radios and software modems both receive
 *
 * Return: MPT1327's SYNC, with 32 bits of preamble and 32 of trailer.
 */
struct cmlradio_ffsk_framing cmlradio_ffsk_usual_framing(void);

/* So many fit the kernel's queue, so that sending them does not wait. */
#define CMLRADIO_MPT1327_MAX_CODEWORDS	1000

/**
 * cmlradio_device_send_mpt1327() - start sending one MPT1327 message
 * @dev: the device
 * @codewords: from cmlradio_mpt1327_encode() or cmlradio_parse_codeword()
 * @count: how many
 * @framing: what surrounds them
 * @subaudio: as for cmlradio_device_send_frame()
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 * @length_ns: out, or NULL: how long the message lasts
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip sends no FFSK, EINVAL for no codeword, E2BIG
 * for too many, ERANGE if the message would outlast ``tx-timeout``, or as for
 * cmlradio_device_write_frame(), in which case its first part may be on the air.
 */
int cmlradio_device_send_mpt1327(struct cmlradio_device *dev, const uint64_t *codewords,
				 size_t count, const struct cmlradio_ffsk_framing *framing,
				 const struct cmlradio_subaudio *subaudio, uint32_t flags,
				 uint64_t *length_ns);

/**
 * cmlradio_parse_sync() - read a sync word
 * @text: four hex digits, ``SYNC`` or ``SYNT``
 * @sync: out
 *
 * Return: 0, or -1 with EINVAL.
 */
int cmlradio_parse_sync(const char *text, uint16_t *sync);

/**
 * cmlradio_parse_codeword() - read an MPT1327 codeword
 * @text: 12 hex digits, to which the checksum is added, or 16 whose checksum holds
 * @codeword: out
 *
 * Return: 0, or -1 with EINVAL.
 */
int cmlradio_parse_codeword(const char *text, uint64_t *codeword);

/**
 * cmlradio_mpt1327_encode() - add the checksum to an MPT1327 codeword
 * @data: its contents, in the low 48 bits
 *
 * Return: the codeword, first bit highest.
 */
uint64_t cmlradio_mpt1327_encode(uint64_t data);

/**
 * cmlradio_mpt1327_correct() - check a codeword, and correct one wrong bit
 * @codeword: in and out
 *
 * Return: 0 if it was right, 1 if it has been corrected, or -1 with EBADMSG.
 */
int cmlradio_mpt1327_correct(uint64_t *codeword);

/**
 * cmlradio_mpt1327_from_frame() - take the codeword out of a received frame
 * @frame: from cmlradio_device_listen_mpt1327()
 * @data: its data
 * @codeword: out: corrected if that is safe, and otherwise as received
 *
 * A frame that lost bytes is never good. One in a thousand random words lies a
 * bit from a codeword, so an address codeword is corrected only after a sync word.
 *
 * Return: as for cmlradio_mpt1327_correct(); EINVAL if the frame is no codeword.
 */
int cmlradio_mpt1327_from_frame(const struct cmlradio_frame *frame, const uint8_t *data,
				uint64_t *codeword);

/**
 * enum cmlradio_mpt1327_sender - who sent a codeword
 * @CMLRADIO_MPT1327_UNKNOWN: either; an Ahoy and a request then look the same
 * @CMLRADIO_MPT1327_CONTROLLER: the trunking system controller
 * @CMLRADIO_MPT1327_UNIT: a radio unit
 */
enum cmlradio_mpt1327_sender {
	CMLRADIO_MPT1327_UNKNOWN	= 0,
	CMLRADIO_MPT1327_CONTROLLER	= 1,
	CMLRADIO_MPT1327_UNIT		= 2,
};

/**
 * cmlradio_mpt1327_sender() - who must have sent a codeword
 * @codeword: the codeword
 *
 * Return: the sender if only one side sends such a message, or else
 * %CMLRADIO_MPT1327_UNKNOWN.
 */
enum cmlradio_mpt1327_sender cmlradio_mpt1327_sender(uint64_t codeword);

/**
 * cmlradio_mpt1327_name() - the standard's name for a codeword's message
 * @codeword: the codeword
 * @sender: who sent it, if that is known
 *
 * Return: a name such as ``GTC``.
 */
const char *cmlradio_mpt1327_name(uint64_t codeword, enum cmlradio_mpt1327_sender sender);

/**
 * cmlradio_mpt1327_summary() - what a codeword's message is for
 * @codeword: the codeword
 * @sender: who sent it, if that is known
 *
 * Return: a few words for people.
 */
const char *cmlradio_mpt1327_summary(uint64_t codeword, enum cmlradio_mpt1327_sender sender);

/**
 * cmlradio_mpt1327_field() - one field of a codeword
 * @codeword: the codeword
 * @sender: who sent it, if that is known
 * @index: from 0
 * @value: out: its value
 *
 * Return: its name, or NULL past the end.
 */
const char *cmlradio_mpt1327_field(uint64_t codeword, enum cmlradio_mpt1327_sender sender,
				   size_t index, uint32_t *value);

/* P25's frame sync, first dibit highest. */
#define CMLRADIO_P25_SYNC		UINT64_C(0x5575F5FF77FF)
#define CMLRADIO_P25_SYNC_SYMBOLS	24
/* The network identifier (NID) that follows it, with one status symbol inside. */
#define CMLRADIO_P25_NID_SYMBOLS	33

/**
 * enum cmlradio_p25_duid - what a P25 frame holds
 * @CMLRADIO_P25_HDU: the header of a voice call
 * @CMLRADIO_P25_TDU: a terminator
 * @CMLRADIO_P25_LDU1: voice and link control
 * @CMLRADIO_P25_TSDU: trunking signalling
 * @CMLRADIO_P25_LDU2: voice and encryption sync
 * @CMLRADIO_P25_PDU: packet data
 * @CMLRADIO_P25_TDULC: a terminator with link control
 */
enum cmlradio_p25_duid {
	CMLRADIO_P25_HDU	= 0x0,
	CMLRADIO_P25_TDU	= 0x3,
	CMLRADIO_P25_LDU1	= 0x5,
	CMLRADIO_P25_TSDU	= 0x7,
	CMLRADIO_P25_LDU2	= 0xA,
	CMLRADIO_P25_PDU	= 0xC,
	CMLRADIO_P25_TDULC	= 0xF,
};

/**
 * cmlradio_p25_duid_name() - the name of a kind of P25 frame
 * @duid: an &enum cmlradio_p25_duid
 *
 * Return: a name such as ``LDU1``, or NULL for a reserved value.
 */
const char *cmlradio_p25_duid_name(uint32_t duid);

/**
 * cmlradio_p25_encode_nid() - make a P25 network identifier
 * @nac: the network access code, of 12 bits
 * @duid: an &enum cmlradio_p25_duid
 *
 * Return: the NID, first bit highest.
 */
uint64_t cmlradio_p25_encode_nid(uint32_t nac, uint32_t duid);

/**
 * cmlradio_p25_decode_nid() - correct a NID, and take it apart
 * @nid: its 64 bits, of which the last, the parity bit, is not used
 * @nac: out: the network access code
 * @duid: out: an &enum cmlradio_p25_duid, or a reserved value
 *
 * Return: how many bits were wrong, up to 11, or -1 with EBADMSG.
 */
int cmlradio_p25_decode_nid(uint64_t nid, uint32_t *nac, uint32_t *duid);

/**
 * cmlradio_p25_from_frame() - read the NID of a received frame
 * @frame: from cmlradio_device_listen_p25()
 * @data: its symbols
 * @nac: out: the network access code
 * @duid: out: an &enum cmlradio_p25_duid, or a reserved value
 *
 * Return: as for cmlradio_p25_decode_nid(); ENOMSG if no frame sync came just
 * before @frame.
 */
int cmlradio_p25_from_frame(const struct cmlradio_frame *frame, const uint8_t *data, uint32_t *nac,
			    uint32_t *duid);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_MODEM_H */
