// SPDX-License-Identifier: LGPL-2.1-or-later
/* The messages that are understood: of a voice channel, and from a site's control channel. */
#include "messages.h"

#define SPACING_BIT	38
#define SPACING_BITS	10
#define SPACING_HZ	125

/* The service options of a call. */
#define EMERGENCY		{ "emergency", CML_FLAG, 16, 1 }
#define ENCRYPTED		{ "encrypted", CML_FLAG, 17, 1 }
#define PRIORITY		{ "priority", CML_NUMBER, 21, 3 }

#define RADIO(bit)		{ "radio", CML_RADIO, bit, 24 }
#define TALKGROUP(bit)		{ "talkgroup", CML_TALKGROUP, bit, 16 }
#define SOURCE(bit)		{ "source", CML_RADIO, bit, 24 }
#define DESTINATION(bit)	{ "destination", CML_RADIO, bit, 24 }
#define CHANNEL(bit)		{ "channel", CML_CHANNEL, bit, 16 }
#define UPLINK(bit)		{ "uplink_channel", CML_UPLINK, bit, 16 }
#define RESULT(bit)		{ "result", CML_RESULT, bit, 2 }
#define WACN			{ "wacn", CML_HEX, 24, 20 }
#define SYSTEM(bit)		{ "system", CML_HEX, bit, 12 }
#define RFSS(bit)		{ "rfss", CML_NUMBER, bit, 8 }
#define SITE(bit)		{ "site", CML_NUMBER, bit, 8 }
#define LRA			{ "lra", CML_NUMBER, 16, 8 }
#define SERVICES(bit)		{ "services", CML_HEX, bit, 8 }
#define IDENTIFIER		{ "identifier", CML_NUMBER, 16, 4 }
#define BASE			{ "base_hz", CML_NUMBER, 48, 32, 5 }
#define SPACING			{ "spacing_hz", CML_NUMBER, SPACING_BIT, SPACING_BITS, SPACING_HZ }
#define OFFSET(bit, bits, step)	{ "offset_hz", CML_OFFSET, bit, bits, step }
#define ALGORITHM(bit)		{ "algorithm", CML_ALGORITHM, bit, 8 }
#define KEY_ID(bit)		{ "key_id", CML_HEX, bit, 16 }
#define INDICATOR		{ "mi", CML_HEX, 0, 72 }

const char *const cml_p25_results[4] = { "accepted", "failed", "denied", "refused" };
const uint8_t cml_p25_slots[16] = { 1, 1, 1, 2, 4, 2 };

static const struct cml_p25_layout header = {
	.slots = { TALKGROUP(104), ALGORITHM(80), KEY_ID(88), { "mfid", CML_HEX, 72, 8 },
		   INDICATOR },
};

static const struct cml_p25_layout encryption_sync = {
	.slots = { ALGORITHM(72), KEY_ID(80), INDICATOR },
};

static const struct cml_p25_layout link_controls[] = {
	{ 0x00, "GRP_V_CH_USR",
	  { TALKGROUP(32), SOURCE(48), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x03, "UU_V_CH_USR",
	  { DESTINATION(24), SOURCE(48), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x46, "TELE_INT_V_CH_USR",
	  { RADIO(48), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x4f, "CALL_TERM", { RADIO(48) } },
};

static const struct cml_p25_layout blocks[] = {
	{ 0x00, "GRP_V_CH_GRANT",
	  { TALKGROUP(40), SOURCE(56), CHANNEL(24), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x02, "GRP_V_CH_GRANT_UPDT", { CHANNEL(16), TALKGROUP(32) }, 16, 32 },
	{ 0x03, "GRP_V_CH_GRANT_UPDT_EXP",
	  { TALKGROUP(64), CHANNEL(32), UPLINK(48), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x04, "UU_V_CH_GRANT", { DESTINATION(32), SOURCE(56), CHANNEL(16) } },
	{ 0x05, "UU_ANS_REQ",
	  { DESTINATION(32), SOURCE(56), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x06, "UU_V_CH_GRANT_UPDT", { DESTINATION(32), SOURCE(56), CHANNEL(16) } },
	{ 0x08, "TELE_INT_CH_GRANT",
	  { RADIO(56), CHANNEL(24), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x09, "TELE_INT_CH_GRANT_UPDT",
	  { RADIO(56), CHANNEL(24), EMERGENCY, ENCRYPTED, PRIORITY } },
	{ 0x14, "SNDCP_DATA_CH_GRANT", { DESTINATION(56), CHANNEL(24) } },
	{ 0x28, "GRP_AFF_RSP", { TALKGROUP(40), DESTINATION(56), RESULT(22),
				 { "announcement_group", CML_TALKGROUP, 24, 16 },
				 { "global", CML_FLAG, 16, 1 } } },
	{ 0x29, "SCCB_EXP", { RFSS(16), SITE(24), CHANNEL(32), UPLINK(56), SERVICES(72) } },
	{ 0x2a, "GRP_AFF_Q", { DESTINATION(32), SOURCE(56) } },
	{ 0x2b, "LOC_REG_RSP", { TALKGROUP(24), DESTINATION(56), RESULT(22), RFSS(40), SITE(48) } },
	{ 0x2c, "U_REG_RSP", { SOURCE(56), RESULT(18), SYSTEM(20),
			       { "source_id", CML_NUMBER, 32, 24 } } },
	{ 0x2d, "U_REG_CMD", { DESTINATION(32), SOURCE(56) } },
	{ 0x2f, "U_DE_REG_ACK", { SOURCE(56), WACN, SYSTEM(44) } },
	{ 0x33, "IDEN_UP_TDMA", { IDENTIFIER, BASE, SPACING, OFFSET(24, 14, 0),
				  { "slots", CML_SLOTS, 20, 4 } } },
	{ 0x34, "IDEN_UP_VU", { IDENTIFIER, BASE, SPACING, OFFSET(24, 14, 0),
				{ "bandwidth_code", CML_NUMBER, 20, 4 } } },
	{ 0x39, "SCCB", { RFSS(16), SITE(24), CHANNEL(32), SERVICES(48) }, 32, 24 },
	{ 0x3a, "RFSS_STS_BCST",
	  { SYSTEM(28), RFSS(40), SITE(48), CHANNEL(56), LRA, SERVICES(72) } },
	{ 0x3b, "NET_STS_BCST", { WACN, SYSTEM(44), CHANNEL(56), LRA, SERVICES(72) } },
	{ 0x3c, "ADJ_STS_BCST", { SYSTEM(28), RFSS(40), SITE(48), CHANNEL(56), LRA, SERVICES(72),
				  { "conventional", CML_FLAG, 24, 1 },
				  { "site_failure", CML_FLAG, 25, 1 },
				  { "current", CML_FLAG, 26, 1 },
				  { "networked", CML_FLAG, 27, 1 } } },
	{ 0x3d, "IDEN_UP", { IDENTIFIER, BASE, SPACING, OFFSET(29, 9, 250000),
			     { "bandwidth_hz", CML_NUMBER, 20, 9, 125 } } },
};

const struct cml_p25_layout *cml_p25_layout(uint32_t duid, size_t index)
{
	switch (duid) {
	case CMLRADIO_P25_HDU:
		return index ? NULL : &header;
	case CMLRADIO_P25_LDU2:
		return index ? NULL : &encryption_sync;
	case CMLRADIO_P25_LDU1:
	case CMLRADIO_P25_TDULC:
		return index < ARRAY_SIZE(link_controls) ? &link_controls[index] : NULL;
	case CMLRADIO_P25_TSDU:
		return index < ARRAY_SIZE(blocks) ? &blocks[index] : NULL;
	default:
		return NULL;
	}
}

int64_t cml_p25_step(const struct cml_p25_slot *slot, const uint8_t *info)
{
	if (slot->kind == CML_OFFSET && !slot->step)
		return (int64_t)cml_get_bits(info, SPACING_BIT, SPACING_BITS) * SPACING_HZ;
	return slot->step ?: 1;
}
