// SPDX-License-Identifier: LGPL-2.1-or-later
/* From a message's bits to its named fields. */
#include "messages.h"

#include <stdarg.h>

#define LC_PROTECTED	0x80
#define BLOCK_PROTECTED	0x40
/* Makers' ids 0 and 1 both mean a standard message. */
#define LAST_STANDARD_MFID 1
#define DATA_BYTES	8
#define MAX_VALUE_BITS	32

/* No layout has too many fields, and the tests see to that. */
static __printf(5, 6) void add(struct cmlradio_p25_content *content, const char *name,
			       uint32_t type, int64_t value, const char *format, ...)
{
	struct cmlradio_p25_field *field = &content->fields[content->num_fields++];
	va_list args;

	*field = (struct cmlradio_p25_field){ .value = value, .name = name, .type = type };
	va_start(args, format);
	vsnprintf(field->text, sizeof(field->text), format, args);
	va_end(args);
}

void cml_p25_add_number(struct cmlradio_p25_content *content, const char *name, uint32_t type,
			int64_t value)
{
	add(content, name, type, value, "%" PRId64, value);
}

const struct cmlradio_p25_field *cmlradio_p25_find(const struct cmlradio_p25_content *content,
						   const char *name)
{
	for (size_t i = 0; i < content->num_fields; i++)
		if (!strcmp(content->fields[i].name, name))
			return &content->fields[i];
	return NULL;
}

static void add_hex(struct cmlradio_p25_content *content, const char *name, const uint8_t *info,
		    size_t first, size_t bits)
{
	char digits[CMLRADIO_P25_FIELD_TEXT_SIZE] = "";

	for (size_t i = 0; i < bits / 4; i++)
		digits[i] = "0123456789ABCDEF"[cml_get_bits(info, first + 4 * i, 4)];
	add(content, name, CMLRADIO_P25_FIELD_TEXT,
	    bits <= MAX_VALUE_BITS ? (int64_t)cml_get_bits(info, first, bits) : 0, "%s", digits);
}

static void add_channel(struct cmlradio_p25_content *content, const struct cml_p25_slot *slot,
			uint32_t channel, const struct cml_p25_band *bands)
{
	uint32_t identifier = channel >> CML_CHANNEL_BITS;
	uint32_t number = channel & CML_MASK(CML_CHANNEL_BITS);
	const struct cml_p25_band *band = &bands[identifier];

	add(content, slot->name, CMLRADIO_P25_FIELD_TEXT, channel, "%u-%u", identifier, number);
	/* All ones stand for no channel. */
	if (!band->slots || channel == UINT16_MAX)
		return;

	cml_p25_add_number(content, slot->kind == CML_UPLINK ? "uplink_hz" : "hz",
			   CMLRADIO_P25_FIELD_NUMBER,
			   (int64_t)(band->base_hz + (uint64_t)(number / band->slots) *
						     band->spacing_hz));
	if (band->slots > 1 && slot->kind == CML_CHANNEL)
		cml_p25_add_number(content, "slot", CMLRADIO_P25_FIELD_NUMBER,
				   number % band->slots);
}

static void add_slot(struct cmlradio_p25_content *content, const struct cml_p25_slot *slot,
		     const uint8_t *info, size_t first, const struct cml_p25_band *bands)
{
	int64_t value = (int64_t)cml_get_bits(info, first, cml_min(slot->bits, MAX_VALUE_BITS));
	int64_t sign_bit = INT64_C(1) << (cml_min(slot->bits, MAX_VALUE_BITS) - 1);
	uint32_t type = CMLRADIO_P25_FIELD_NUMBER;

	switch (slot->kind) {
	case CML_HEX:
		add_hex(content, slot->name, info, first, slot->bits);
		return;
	case CML_ALGORITHM:
		add_hex(content, slot->name, info, first, slot->bits);
		cml_p25_add_number(content, "encrypted", CMLRADIO_P25_FIELD_FLAG,
				   value != CML_P25_CLEAR);
		return;
	case CML_CHANNEL:
	case CML_UPLINK:
		add_channel(content, slot, value, bands);
		return;
	case CML_RESULT:
		add(content, slot->name, CMLRADIO_P25_FIELD_TEXT, value, "%s",
		    cml_p25_results[value]);
		return;
	case CML_SLOTS:
		value = cml_p25_slots[value];
		break;
	case CML_OFFSET:
		value = value & sign_bit ? value - sign_bit : -value;
		break;
	case CML_FLAG:
		type = CMLRADIO_P25_FIELD_FLAG;
		break;
	case CML_TALKGROUP:
		type = CMLRADIO_P25_FIELD_TALKGROUP;
		break;
	case CML_RADIO:
		type = CMLRADIO_P25_FIELD_RADIO;
		break;
	default:
		break;
	}
	cml_p25_add_number(content, slot->name, type, value * cml_p25_step(slot, info));
}

static bool is_protected(uint32_t duid, const uint8_t *info)
{
	return info[0] & (duid == CMLRADIO_P25_TSDU ? BLOCK_PROTECTED : LC_PROTECTED);
}

static bool has_mfid(uint32_t duid, const uint8_t *info)
{
	return duid == CMLRADIO_P25_TSDU || !(info[0] & (CML_LC_IMPLICIT | LC_PROTECTED));
}

static const struct cml_p25_layout *find_layout(uint32_t duid, const uint8_t *info)
{
	const struct cml_p25_layout *layout = cml_p25_layout(duid, 0);

	if (!layout->name)
		return layout;
	if (is_protected(duid, info) || (has_mfid(duid, info) && info[1] > LAST_STANDARD_MFID))
		return NULL;

	for (size_t i = 0; (layout = cml_p25_layout(duid, i)); i++)
		if (!((layout->opcode ^ info[0]) & CML_OPCODE_MASK))
			break;
	return layout;
}

static void describe_unknown(uint32_t duid, const uint8_t *info,
			     struct cmlradio_p25_content *content)
{
	uint8_t opcode = info[0] & CML_OPCODE_MASK;

	add_hex(content, "opcode", &opcode, 0, CHAR_BIT);
	if (has_mfid(duid, info))
		add_hex(content, "mfid", info + 1, 0, CHAR_BIT);
	if (is_protected(duid, info))
		cml_p25_add_number(content, "protected", CMLRADIO_P25_FIELD_FLAG, true);
	add_hex(content, "data", info + cml_p25_info_bytes(duid) - DATA_BYTES, 0,
		(size_t)DATA_BYTES * CHAR_BIT);
}

/* A site with only one thing to say repeats it, or leaves the last field at zero. */
static bool has_second_part(const struct cml_p25_layout *layout, const uint8_t *info)
{
	size_t from = layout->repeat_from, bits = layout->repeat_bits;
	const struct cml_p25_slot *last = layout->slots;

	while (last[1].name)
		last++;
	return bits && cml_get_bits(info, last->first + bits, last->bits) &&
	       cml_get_bits(info, from, bits) != cml_get_bits(info, from + bits, bits);
}

static void learn_band(const struct cmlradio_p25_content *content, struct cml_p25_band *bands)
{
	const struct cmlradio_p25_field *identifier = cmlradio_p25_find(content, "identifier");
	const struct cmlradio_p25_field *slots = cmlradio_p25_find(content, "slots");

	if (identifier)
		bands[identifier->value] = (struct cml_p25_band){
			.base_hz = cmlradio_p25_find(content, "base_hz")->value,
			.spacing_hz = cmlradio_p25_find(content, "spacing_hz")->value,
			.slots = slots ? slots->value : 1,
		};
}

bool cml_p25_describe(uint32_t duid, const uint8_t *info, unsigned int part,
		      struct cml_p25_band *bands, struct cmlradio_p25_content *content)
{
	const struct cml_p25_layout *layout = find_layout(duid, info);

	if (part > 1 || (part && !(layout && has_second_part(layout, info))))
		return false;
	if (!layout) {
		describe_unknown(duid, info, content);
		return true;
	}

	if (layout->name)
		add(content, "message", CMLRADIO_P25_FIELD_TEXT, layout->opcode & CML_OPCODE_MASK,
		    "%s", layout->name);
	for (const struct cml_p25_slot *slot = layout->slots; slot->name; slot++) {
		size_t shift = part && slot->first >= layout->repeat_from ? layout->repeat_bits : 0;

		add_slot(content, slot, info, slot->first + shift, bands);
	}
	learn_band(content, bands);
	return true;
}
