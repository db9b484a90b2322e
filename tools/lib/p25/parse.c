// SPDX-License-Identifier: LGPL-2.1-or-later
/* From fields as people write them to a message's bits. */
#include "messages.h"

#include <strings.h>

#define HEX_DIGITS	"0123456789ABCDEFabcdef"
#define MAX_TEXT	512

static bool is_hex(const char *text)
{
	return *text && !text[strspn(text, HEX_DIGITS)];
}

static int put_hex(const char *text, uint8_t *info, size_t first, size_t bits)
{
	size_t length;

	if (!strncasecmp(text, "0x", 2))
		text += 2;
	length = strlen(text);
	if (!is_hex(text) || 4 * length > bits)
		return cml_fail(EINVAL, "'%s' is not up to %zu hex digits", text, bits / 4);

	for (size_t i = 0; i < length; i++)
		cml_put_bits(info, first + bits - 4 * (length - i), 4,
			     strchr(HEX_DIGITS, cml_upper(text[i])) - HEX_DIGITS);
	return 0;
}

static int parse_channel(char *text, int64_t *channel)
{
	const char *identifier = strsep(&text, "-");
	int64_t number;

	if (!text)
		return cml_fail(EINVAL, "'%s' is not IDENTIFIER-NUMBER, such as 1-204", identifier);
	if (cmlradio_parse_number(identifier, 0, CML_P25_NUM_IDENTIFIERS - 1, channel) ||
	    cmlradio_parse_number(text, 0, CML_MASK(CML_CHANNEL_BITS), &number))
		return -1;

	*channel = *channel << CML_CHANNEL_BITS | number;
	return 0;
}

static int parse_result(const char *text, int64_t *value)
{
	for (*value = 0; *value < (int64_t)ARRAY_SIZE(cml_p25_results); ++*value)
		if (cml_is_word(text, cml_p25_results[*value]))
			return 0;
	return cml_fail(EINVAL, "'%s' is not accepted, failed, denied or refused", text);
}

static int parse_slots(const char *text, int64_t *value)
{
	const uint8_t *type;

	if (cmlradio_parse_number(text, 1, 4, value))
		return -1;
	type = memchr(cml_p25_slots, (int)*value, sizeof(cml_p25_slots));
	if (!type)
		return cml_fail(ERANGE, "a channel has 1, 2 or 4 slots");

	*value = type - cml_p25_slots;
	return 0;
}

static int parse_steps(const struct cml_p25_slot *slot, const char *text, const uint8_t *info,
		       int64_t *value)
{
	bool is_signed = slot->kind == CML_OFFSET;
	int64_t step = cml_p25_step(slot, info), most = (int64_t)CML_MASK(slot->bits - is_signed);

	if (!step)
		return cml_fail(EINVAL, "give spacing_hz before it");
	if (cmlradio_parse_number(text, is_signed ? -most * step : 0, most * step, value))
		return -1;
	if (*value % step)
		return cml_fail(ERANGE, "%s is not a multiple of %" PRId64, text, step);

	*value /= step;
	if (is_signed)
		*value = *value < 0 ? -*value : *value + most + 1;
	return 0;
}

static int put_value(const struct cml_p25_slot *slot, char *text, uint8_t *info)
{
	int64_t value = 0;
	bool flag = false;
	int err;

	switch (slot->kind) {
	case CML_HEX:
	case CML_ALGORITHM:
		return put_hex(text, info, slot->first, slot->bits);
	case CML_FLAG:
		err = cmlradio_parse_bool(text, &flag);
		value = flag;
		break;
	case CML_CHANNEL:
	case CML_UPLINK:
		err = parse_channel(text, &value);
		break;
	case CML_RESULT:
		err = parse_result(text, &value);
		break;
	case CML_SLOTS:
		err = parse_slots(text, &value);
		break;
	default:
		err = parse_steps(slot, text, info, &value);
		break;
	}
	if (err)
		return err;

	cml_put_bits(info, slot->first, slot->bits, value);
	return 0;
}

/* @item is NAME=VALUE, or the name of a flag. */
static int put_field(const struct cml_p25_layout *layout, char *item, uint8_t *info)
{
	const char *name = strsep(&item, "=");
	char names[CML_MESSAGE_SIZE / 2] = "", set[] = "1";

	for (const struct cml_p25_slot *slot = layout->slots; slot->name; slot++) {
		cml_append_item(names, sizeof(names), slot->name);
		if (!cml_is_word(name, slot->name))
			continue;
		if (!item && slot->kind != CML_FLAG)
			return cml_fail(EINVAL, "%s needs a value", slot->name);
		return put_value(slot, item ?: set, info) ? cml_fail_in(slot->name) : 0;
	}
	return cml_fail(EINVAL, "there is no field '%s'; the fields are %s", name, names);
}

static const struct cml_p25_layout *find_message(uint32_t duid, const char *name)
{
	const struct cml_p25_layout *layout;
	char names[CML_MESSAGE_SIZE / 2] = "";

	for (size_t i = 0; (layout = cml_p25_layout(duid, i)); i++) {
		if (cml_is_word(name, layout->name))
			return layout;
		cml_append_item(names, sizeof(names), layout->name);
	}
	cml_set_error(EINVAL, "'%.40s' is neither %zu hex digits nor one of %s", name,
		      2 * cml_p25_info_bytes(duid), names);
	return NULL;
}

static int put_fields(uint32_t duid, char *text, uint8_t *info)
{
	const struct cml_p25_layout *layout = cml_p25_layout(duid, 0);
	size_t from, bits;

	if (layout->name) {
		layout = find_message(duid, strsep(&text, ","));
		if (!layout)
			return -1;
		info[0] = layout->opcode;
	}

	while (text && *text)
		if (put_field(layout, strsep(&text, ","), info))
			return -1;

	from = layout->repeat_from;
	bits = layout->repeat_bits;
	cml_put_bits(info, from + bits, bits, cml_get_bits(info, from, bits));
	return 0;
}

int cmlradio_p25_parse(uint32_t duid, const char *text, uint8_t *info)
{
	size_t length = cml_p25_info_bytes(duid);
	uint8_t bytes[CMLRADIO_P25_MAX_INFO] = { 0 };
	char copy[MAX_TEXT];
	int err;

	if (!length)
		return *text ? cml_fail(EINVAL, "a frame with DUID 0x%X has no fields", duid) : 0;
	if (snprintf(copy, sizeof(copy), "%s", text) >= MAX_TEXT)
		return cml_fail(EINVAL, "a message is at most %d characters long", MAX_TEXT - 1);

	if (is_hex(copy) && strlen(copy) == 2 * length)
		err = put_hex(copy, bytes, 0, length * CHAR_BIT);
	else
		err = put_fields(duid, copy, bytes);
	if (err)
		return err;

	memcpy(info, bytes, length);
	return (int)length;
}
