// SPDX-License-Identifier: LGPL-2.1-or-later
/* Making a test call, and sending frames. */
#include "p25.h"

#define SUPERFRAME_NS	(360 * NS_PER_MS)
#define HDU_FRAME_BYTES	99
#define TDULC_FRAME_BYTES 54
/* +3 +3 -3 -3, on which a receiver can find the clock and the levels. */
#define PREAMBLE	0x5f
#define PREAMBLE_BYTES	12
#define SYMBOLS_PER_BYTE 4

/* The header names the talkgroup too, if the link control has one. */
static int make_header(const uint8_t *link_control, uint8_t *header)
{
	struct cml_p25_band bands[CML_P25_NUM_IDENTIFIERS] = { 0 };
	struct cmlradio_p25_content content = { 0 };
	const struct cmlradio_p25_field *talkgroup;
	char text[CMLRADIO_TEXT_SIZE + CMLRADIO_P25_FIELD_TEXT_SIZE];

	cml_p25_describe(CMLRADIO_P25_LDU1, link_control, 0, bands, &content);
	talkgroup = cmlradio_p25_find(&content, "talkgroup");
	snprintf(text, sizeof(text), "algorithm=80,talkgroup=%s",
		 talkgroup ? talkgroup->text : "0");
	return cmlradio_p25_parse(CMLRADIO_P25_HDU, text, header);
}

int cmlradio_p25_build_call(uint32_t nac, const uint8_t *link_control, uint64_t length_ns,
			    uint8_t *frames, size_t size)
{
	uint64_t pairs = length_ns / SUPERFRAME_NS + !!(length_ns % SUPERFRAME_NS);
	uint64_t most = cml_excess(cml_min(size, INT_MAX), HDU_FRAME_BYTES + TDULC_FRAME_BYTES) /
			(2UL * CMLRADIO_P25_MAX_FRAME);
	uint8_t header[CMLRADIO_P25_MAX_INFO], sync[CMLRADIO_P25_MAX_INFO];
	int used;

	if (!pairs)
		return cml_fail(EINVAL, "a call cannot have a length of 0");
	if (pairs > most)
		return cml_fail(E2BIG, "there is room for a call of at most %s",
				CML_PERIOD(most * SUPERFRAME_NS));
	if (make_header(link_control, header) < 0 ||
	    cmlradio_p25_parse(CMLRADIO_P25_LDU2, "algorithm=80", sync) < 0)
		return -1;

	used = cmlradio_p25_build(nac, CMLRADIO_P25_HDU, header, CML_P25_HDU_BYTES, NULL, frames);
	if (used < 0)
		return -1;

	while (pairs--) {
		used += cmlradio_p25_build(nac, CMLRADIO_P25_LDU1, link_control, CML_P25_LC_BYTES,
					   NULL, frames + used);
		used += cmlradio_p25_build(nac, CMLRADIO_P25_LDU2, sync, CML_P25_ES_BYTES, NULL,
					   frames + used);
	}
	return used + cmlradio_p25_build(nac, CMLRADIO_P25_TDULC, link_control, CML_P25_LC_BYTES,
					 NULL, frames + used);
}

/* The kernel sees one piece at a time, so it would start what it must then cut off. */
static int check_time(struct cmlradio_device *dev, uint64_t length_ns)
{
	if ((int64_t)length_ns + cml_control_value(dev, CMLRADIO_CTRL_LEAD_IN) +
	    cml_control_value(dev, CMLRADIO_CTRL_TAIL) >
	    cml_control_value(dev, CMLRADIO_CTRL_TX_TIMEOUT))
		return cml_fail(ERANGE, "with the lead-in and tail, the frames outlast tx-timeout");
	return 0;
}

int cmlradio_device_send_p25(struct cmlradio_device *dev, const uint8_t *frames, size_t length,
			     uint32_t format, uint32_t flags, uint64_t *length_ns)
{
	const struct cmlradio_subaudio none = { .type = CMLRADIO_SUBAUDIO_NONE };
	uint64_t total_ns = CML_P25_NS((uint64_t)(PREAMBLE_BYTES + length) * SYMBOLS_PER_BYTE);
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
	size_t used = PREAMBLE_BYTES;

	if (!length || (format != CMLRADIO_FORMAT_C4FM && format != CMLRADIO_FORMAT_CQPSK))
		return cml_fail(EINVAL, "P25 is at least one frame, as C4FM or CQPSK");
	if (!(dev->info.caps & CMLRADIO_CAP_TX_C4FM))
		return cml_fail(EOPNOTSUPP, "the %s cannot send P25", dev->info.chip);
	if (check_time(dev, total_ns))
		return -1;
	if (length_ns)
		*length_ns = total_ns;

	memset(data, PREAMBLE, PREAMBLE_BYTES);
	for (; length; used = 0) {
		size_t piece = cml_min(length, sizeof(data) - used);
		struct cmlradio_frame frame = {
			.format = format,
			.length = used + piece,
			.flags = piece < length ? CMLRADIO_FRAME_MORE : 0,
		};

		memcpy(data + used, frames, piece);
		if (cmlradio_device_send_frame(dev, &frame, data, &none, flags))
			return -1;
		frames += piece;
		length -= piece;
	}
	return 0;
}
