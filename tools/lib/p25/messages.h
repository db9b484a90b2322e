/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The layouts of P25's messages. */
#ifndef LIBCMLRADIO_INTERNAL_P25_MESSAGES_H
#define LIBCMLRADIO_INTERNAL_P25_MESSAGES_H

#include "p25.h"

#define CML_OPCODE_MASK		0x3f
#define CML_CHANNEL_BITS	12
#define CML_LAYOUT_FIELDS	10
/* In the first byte of link control: the second is not a maker's id. */
#define CML_LC_IMPLICIT		0x40

/**
 * enum cml_p25_kind - how a field's bits are read
 * @CML_NUMBER: a count of steps
 * @CML_FLAG: one bit
 * @CML_HEX: shown in hex
 * @CML_TALKGROUP: a talkgroup
 * @CML_RADIO: a radio
 * @CML_CHANNEL: an identifier of 4 bits, and a number in its band
 * @CML_UPLINK: the same, for the direction towards the site
 * @CML_ALGORITHM: shown in hex, and says whether a call is encrypted
 * @CML_RESULT: the answer to an affiliation or a registration
 * @CML_OFFSET: a bit that is set for plus, and a count of steps or else of channel spacings
 * @CML_SLOTS: a TDMA channel type, of which the number of slots is shown
 */
enum cml_p25_kind {
	CML_NUMBER,
	CML_FLAG,
	CML_HEX,
	CML_TALKGROUP,
	CML_RADIO,
	CML_CHANNEL,
	CML_UPLINK,
	CML_ALGORITHM,
	CML_RESULT,
	CML_OFFSET,
	CML_SLOTS,
};

/* @first counts bits from the start of the information. A @step of 0 is 1. */
struct cml_p25_slot {
	const char *name;
	uint8_t kind;
	uint8_t first;
	uint8_t bits;
	uint32_t step;
};

/**
 * struct cml_p25_layout - one message
 * @opcode: its first byte, without the flags for the last block and for protection
 * @name: the standard's; NULL for the information of an HDU or an LDU2
 * @slots: its fields, up to one with no name
 * @repeat_from: where the fields begin that come a second time, for another channel
 * @repeat_bits: how much later they do, or 0
 */
struct cml_p25_layout {
	unsigned int opcode;
	const char *name;
	struct cml_p25_slot slots[CML_LAYOUT_FIELDS + 1];
	unsigned int repeat_from;
	unsigned int repeat_bits;
};

extern const char *const cml_p25_results[4];
/* By channel type; 0 for a reserved one. */
extern const uint8_t cml_p25_slots[16];

/* Enumerates the layouts that a kind of frame may have. Returns NULL past the last. */
const struct cml_p25_layout *cml_p25_layout(uint32_t duid, size_t index);
/* What one step of a field in @info stands for. */
int64_t cml_p25_step(const struct cml_p25_slot *slot, const uint8_t *info);

#endif /* LIBCMLRADIO_INTERNAL_P25_MESSAGES_H */
