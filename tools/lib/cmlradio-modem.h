/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: The modems of libcmlradio
 *
 * FFSK and C4FM frames, MPT1327 and P25. The conventions are those of
 * <cmlradio.h>, and the frames are those of <linux/cmlradio_modem.h>.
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
 * DOC: Receiving frames
 *
 * A reader has its own queue of the frames that come after it is opened, from
 * any modem decoder that runs. The device may be read-only. The descriptor is
 * for poll().
 */
struct cmlradio_frames *cmlradio_frames_open(struct cmlradio_device *dev);
void cmlradio_frames_close(struct cmlradio_frames *frames);
int cmlradio_frames_fd(const struct cmlradio_frames *frames);

/**
 * cmlradio_frames_read() - wait for a frame
 * @frames: the reader
 * @frame: out: its header
 * @data: out: its data; room for %CMLRADIO_FRAME_MAX_DATA
 * @timeout_ns: how long to wait: 0 for not at all, or %CMLRADIO_NEVER
 *
 * Return: 1, 0 after the time-out, or -1 (EINTR for a signal).
 */
int cmlradio_frames_read(struct cmlradio_frames *frames, struct cmlradio_frame *frame,
			 uint8_t *data, uint64_t timeout_ns);

/**
 * DOC: Starting a modem's decoder
 *
 * Short forms of cmlradio_device_set_decoder(), with @flags as for
 * cmlradio_device_listen_ctcss().
 *
 * cmlradio_device_listen_mpt1327() gives a frame for each codeword after @sync
 * or its complement. cmlradio_device_listen_ffsk() gives the bytes after @sync:
 * @message_bytes of them, or with 0 all until the chip loses the signal or
 * cmlradio_device_resync() is called. cmlradio_device_listen_p25() gives
 * symbols, and a frame with %CMLRADIO_FRAME_FIRST holds a whole NID unless the
 * message ends first.
 */
int cmlradio_device_listen_mpt1327(struct cmlradio_device *dev, uint16_t sync, uint32_t flags);
int cmlradio_device_listen_ffsk(struct cmlradio_device *dev, uint16_t sync, uint32_t message_bytes,
				uint32_t flags);
int cmlradio_device_listen_p25(struct cmlradio_device *dev, uint32_t flags);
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
 * Return: 0 or -1 (EINTR for a signal).
 */
int cmlradio_device_write_frame(struct cmlradio_device *dev, const struct cmlradio_frame *frame,
				const uint8_t *data);

/**
 * DOC: Sync words and codewords as text
 *
 * A sync word is four hex digits, ``SYNC`` or ``SYNT``. A codeword is 12 hex
 * digits, to which the checksum is added, or 16 whose checksum holds.
 */
int cmlradio_parse_sync(const char *text, uint16_t *sync);
int cmlradio_parse_codeword(const char *text, uint64_t *codeword);

/* An MPT1327 codeword, first bit highest, from the low 48 bits of @data. */
uint64_t cmlradio_mpt1327_encode(uint64_t data);

/**
 * cmlradio_mpt1327_correct() - check a codeword, and mend one wrong bit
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
 * Return: as for cmlradio_mpt1327_correct().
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
 * DOC: What a codeword says
 *
 * These cannot fail. cmlradio_mpt1327_sender() tells the sender if only one
 * side sends such a message. The name is the standard's, such as ``GTC``, and
 * the summary is for people. cmlradio_mpt1327_field() gives the name and value
 * of each field in turn, and NULL for an index past the end.
 */
enum cmlradio_mpt1327_sender cmlradio_mpt1327_sender(uint64_t codeword);
const char *cmlradio_mpt1327_name(uint64_t codeword, enum cmlradio_mpt1327_sender sender);
const char *cmlradio_mpt1327_summary(uint64_t codeword, enum cmlradio_mpt1327_sender sender);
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

/* Such as "LDU1", or NULL for a reserved value. */
const char *cmlradio_p25_duid_name(uint32_t duid);
/* The NID, first bit highest, of a 12-bit network access code and a 4-bit DUID. */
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
