/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: P25
 *
 * What P25 Phase 1 frames say, and building frames to send. A monitor does the
 * receiving; see cmlradio_monitor_add_p25_with(). There is no vocoder, and nothing is
 * decrypted.
 *
 * A frame's *information* is what its codes protect:
 *
 * - HDU, 15 bytes: the message indicator (9), the maker, the algorithm, the key id (2) and
 *   the talkgroup (2).
 * - LDU1 and TDULC, 9 bytes: a link control word.
 * - LDU2, 12 bytes: the message indicator (9), the algorithm and the key id (2).
 * - TSDU: one to three trunking blocks of 10 bytes, without their CRCs.
 * - TDU: nothing.
 */
#ifndef LIBCMLRADIO_P25_H
#define LIBCMLRADIO_P25_H

#include <cmlradio-modem.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CMLRADIO_P25_MAX_FIELDS		16
#define CMLRADIO_P25_FIELD_TEXT_SIZE	24
/* An LDU has nine voice frames of 144 bits, each 20 ms of speech. */
#define CMLRADIO_P25_VOICE_FRAMES	9
#define CMLRADIO_P25_VOICE_BYTES	18
#define CMLRADIO_P25_TSBK_BYTES		10
#define CMLRADIO_P25_MAX_TSBKS		3
/* The most information that a frame has. */
#define CMLRADIO_P25_MAX_INFO		30
/* The longest frame that can be built, an LDU, at four dibits a byte. */
#define CMLRADIO_P25_MAX_FRAME		216
/* The network access code that radios have unless they are told otherwise. */
#define CMLRADIO_P25_DEFAULT_NAC	0x293

/**
 * enum cmlradio_p25_field_type - what a field holds
 * @CMLRADIO_P25_FIELD_NUMBER: a number, in the unit that its name gives, if any
 * @CMLRADIO_P25_FIELD_FLAG: 0 or 1
 * @CMLRADIO_P25_FIELD_TEXT: what people write as text, such as the WACN ``BEE00`` or the
 *	channel ``1-204``
 * @CMLRADIO_P25_FIELD_TALKGROUP: a talkgroup's number
 * @CMLRADIO_P25_FIELD_RADIO: a radio's number
 */
enum cmlradio_p25_field_type {
	CMLRADIO_P25_FIELD_NUMBER	= 0,
	CMLRADIO_P25_FIELD_FLAG		= 1,
	CMLRADIO_P25_FIELD_TEXT		= 2,
	CMLRADIO_P25_FIELD_TALKGROUP	= 3,
	CMLRADIO_P25_FIELD_RADIO	= 4,
};

/**
 * struct cmlradio_p25_field - one thing that a frame, a block or a call says
 * @value: as a number; 0 if it has more than 32 bits
 * @name: such as ``talkgroup``; the key that ``cmlctl monitor --json`` gives it
 * @type: an &enum cmlradio_p25_field_type
 * @text: as text, for every type
 */
struct cmlradio_p25_field {
	int64_t value;
	const char *name;
	uint32_t type;
	char text[CMLRADIO_P25_FIELD_TEXT_SIZE];
};

/**
 * struct cmlradio_p25_content - what a P25 report says
 * @num_fields: how many of @fields are in use
 * @num_voice: how many of @voice are: 9 for a whole LDU under %CMLRADIO_P25_VOICE, or 0
 * @fields: only those that have passed their checks
 * @voice: IMBE frames as they were on the air: interleaved, and not corrected
 */
struct cmlradio_p25_content {
	uint32_t num_fields;
	uint32_t num_voice;
	struct cmlradio_p25_field fields[CMLRADIO_P25_MAX_FIELDS];
	uint8_t voice[CMLRADIO_P25_VOICE_FRAMES][CMLRADIO_P25_VOICE_BYTES];
};

/**
 * enum cmlradio_p25_polarity - which way up the radio's discriminator gives the signal
 * @CMLRADIO_P25_NORMAL: as the chip needs it
 * @CMLRADIO_P25_CHECK: the same, but until a frame is heard, the monitor looks now and then
 *	for an inverted signal, to report that there is one
 * @CMLRADIO_P25_INVERTED: upside down. Some frames are lost, and the chip's other decoders
 *	are paused.
 * @CMLRADIO_P25_AUTO: either; it becomes %CMLRADIO_P25_NORMAL once such a frame is heard
 */
enum cmlradio_p25_polarity {
	CMLRADIO_P25_NORMAL	= 0,
	CMLRADIO_P25_CHECK	= 1,
	CMLRADIO_P25_INVERTED	= 2,
	CMLRADIO_P25_AUTO	= 3,
};

/**
 * enum cmlradio_p25_flag - more for a monitor to report
 * @CMLRADIO_P25_VOICE: the voice frames of each LDU
 */
enum cmlradio_p25_flag {
	CMLRADIO_P25_VOICE	= 0x1,
};

/**
 * cmlradio_p25_find() - look a field up by its name
 * @content: from a report
 * @name: such as ``source``
 *
 * Return: the field, or NULL if it is not there.
 */
const struct cmlradio_p25_field *cmlradio_p25_find(const struct cmlradio_p25_content *content,
						   const char *name);

/**
 * cmlradio_p25_parse() - make a frame's information, or one trunking block, from text
 * @duid: an &enum cmlradio_p25_duid
 * @text: its bytes in hex; or fields as the monitor reports them, with commas between,
 *	such as ``GRP_V_CH_GRANT,channel=1-204,talkgroup=101,source=7``. Link control and
 *	trunking blocks begin with their message. A field that is not given is 0.
 * @info: out: room for %CMLRADIO_P25_MAX_INFO bytes
 *
 * Return: how many bytes there are, or -1: EINVAL, or ERANGE for a value that does not fit.
 */
int cmlradio_p25_parse(uint32_t duid, const char *text, uint8_t *info);

/**
 * cmlradio_p25_build() - make a whole frame, from its frame sync to its last status symbol
 * @nac: the network access code, of 12 bits
 * @duid: an &enum cmlradio_p25_duid other than %CMLRADIO_P25_PDU
 * @info: its information. In a TSDU, the last block is marked as such here.
 * @length: how many bytes that has
 * @voice: for an LDU, nine voice frames as they go on the air; or NULL for the standard
 *	1011 Hz test tone
 * @frame: out: four dibits a byte; room for %CMLRADIO_P25_MAX_FRAME
 *
 * Return: how many bytes the frame has, or -1 with EINVAL.
 */
int cmlradio_p25_build(uint32_t nac, uint32_t duid, const uint8_t *info, size_t length,
		       const uint8_t *voice, uint8_t *frame);

/**
 * cmlradio_p25_build_call() - make a call in clear, which carries the 1011 Hz test tone
 * @nac: the network access code
 * @link_control: 9 bytes that say who calls whom
 * @length_ns: how long the tone lasts; rounded up to a multiple of 360 ms
 * @frames: out: an HDU, pairs of LDUs and a TDULC
 * @size: the room in @frames
 *
 * Return: how many bytes the call has, or -1: EINVAL, or E2BIG if it does not fit.
 */
int cmlradio_p25_build_call(uint32_t nac, const uint8_t *link_control, uint64_t length_ns,
			    uint8_t *frames, size_t size);

/* So many bytes, nearly 6 s, fit the kernel's queue, so that sending them does not wait. */
#define CMLRADIO_P25_MAX_QUEUED		7168

/**
 * cmlradio_device_send_p25() - start sending frames, as one transmission
 * @dev: the device
 * @frames: from cmlradio_p25_build(), end to end
 * @length: how many bytes they have
 * @format: %CMLRADIO_FORMAT_C4FM or %CMLRADIO_FORMAT_CQPSK
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 * @length_ns: out, or NULL: how long they last
 *
 * They go after 10 ms of preamble, and with no sub-audio signal.
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip sends no P25, EINVAL for no frame or another
 * format, ERANGE if they would outlast ``tx-timeout``, or as for
 * cmlradio_device_write_frame(), in which case their first part may be on the air.
 */
int cmlradio_device_send_p25(struct cmlradio_device *dev, const uint8_t *frames, size_t length,
			     uint32_t format, uint32_t flags, uint64_t *length_ns);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_P25_H */
