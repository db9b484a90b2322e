// SPDX-License-Identifier: GPL-2.0
/* P25's frames: building them, and receiving what they say, whole or damaged. */
#include "p25-air.h"

#include <kselftest_harness.h>

#include "lib/p25/messages.h"

#define NAC	CMLRADIO_P25_DEFAULT_NAC
#define FRAMES	(1U << CMLRADIO_REPORT_P25 | 1U << CMLRADIO_REPORT_P25_DAMAGED)
#define BLOCKS	(1U << CMLRADIO_REPORT_P25_TSBK)
#define CALLS	(1U << CMLRADIO_REPORT_P25_CALL)

#define ADD(duid, text)	p25_air_add(&self->air, NAC, CMLRADIO_P25_##duid, text)
#define HEARS(expected)	EXPECT_STREQ(expected, p25_air_hear(&self->air))

#define USER		"GRP_V_CH_USR,talkgroup=101,source=7"
#define USER_FIELDS	"message=GRP_V_CH_USR talkgroup=101 source=7 emergency=0 encrypted=0 priority=0"
#define NO_MI		"mi=000000000000000000"
/* 851.00625 MHz, in steps of 6.25 kHz, as published with the p25.rs decoder's tests. */
#define BAND_6		"3D006322D0320A2510A2"

/* The 1011 Hz test pattern of TIA-102.CAAA, with status symbols of 00. */
static const char standard_ldu1[] =
	"5575F5FF77FF2935547BCB194D0DCE24A1240D433C0BE1B91844FCC162962760E4E24A10"
	"90D433C0BE1B91844CFC162962760EC000000000038928490D433C02F86E46113FC16294"
	"89D839000000001C3824A124350CF02F86E41844FF058A589D83B00000000070E24A1240"
	"D433C0BE1B91844FF0162962760E6DE5D548ADE38928490D433C08F86E46113FC1629624"
	"D83BA141C2D2BA3890A124350CF02F86E46044FF058A589D8394C8FB0235A4E24A124350"
	"33C0BE1B91844FF0582962760EC00000000C8928490D433C0BE1B846113FC162962760E4";
static const char standard_ldu2[] =
	"5575F5FF77FF293AB8A4EFB09A8ACE24A1240D433C0BE1B91844FCC162962760ECE24A10"
	"90D433C0BE1B91844CFC162962760E4000000000038928490D433C02F86E46113FC16294"
	"89D83B00000000003824A124350CF02F86E41844FF058A589D83900000000000E24A1240"
	"D433C0BE1B91844FF0162962760EE0E0000000038928490D433C08F86E46113FC1629624"
	"D839AE8B48B6493890A124350CF02F86E46044FF058A589D83B9A8F4F1FD60E24A124350"
	"33C0BE1B91844FF0582962760E400000000C8928490D433C0BE1B846113FC162962760EC";

FIXTURE(p25) {
	struct p25_air air;
};

FIXTURE_SETUP(p25)
{
	p25_air_init(&self->air, UINT32_MAX);
}

FIXTURE_TEARDOWN(p25)
{
}

static void add_hex(struct p25_air *air, const char *hex)
{
	for (; *hex; hex++) {
		int value = cml_is_digit(*hex) ? *hex - '0' : *hex - 'A' + 10;

		air->dibits[air->count++] = value >> 2;
		air->dibits[air->count++] = value & 3;
	}
}

TEST_F(p25, the_standard_test_pattern_is_read)
{
	self->air.mask = FRAMES;
	self->air.rx.decoder.flags = CMLRADIO_P25_VOICE;
	add_hex(&self->air, standard_ldu1);
	add_hex(&self->air, standard_ldu2);
	HEARS("LDU1 message=GRP_V_CH_USR talkgroup=1 source=1 emergency=0 encrypted=0 priority=0;"
	      "LDU2 algorithm=80 encrypted=0 key_id=0000 " NO_MI ";");
	ASSERT_EQ(9, self->air.content.num_voice);
	for (int i = 0; i < 9; i++) {
		EXPECT_EQ(0x38928490, cml_get_bits(self->air.content.voice[i], 0, 32));
		EXPECT_EQ(i % 2 ? 0xa589d839 : 0xa589d83b,
			  cml_get_bits(self->air.content.voice[i], 112, 32));
	}
}

TEST_F(p25, the_standard_test_pattern_is_built)
{
	ADD(LDU1, "GRP_V_CH_USR,talkgroup=1,source=1");
	ADD(LDU2, "algorithm=80");
	ASSERT_EQ(1728, self->air.count);
	add_hex(&self->air, standard_ldu1);
	add_hex(&self->air, standard_ldu2);
	for (size_t i = 0; i < 1728; i++)
		ASSERT_EQ(i % 36 == 35 ? 2 : self->air.dibits[1728 + i], self->air.dibits[i]);
}

TEST(frames_have_the_standards_lengths)
{
	static const int sizes[][3] = {
		{ CMLRADIO_P25_HDU, 15, 792 }, { CMLRADIO_P25_TDU, 0, 144 },
		{ CMLRADIO_P25_TDULC, 9, 432 }, { CMLRADIO_P25_TSDU, 10, 360 },
		{ CMLRADIO_P25_TSDU, 20, 576 }, { CMLRADIO_P25_TSDU, 30, 720 },
		{ CMLRADIO_P25_TSDU, 0, -8 }, { CMLRADIO_P25_TSDU, 40, -8 },
		{ CMLRADIO_P25_LDU1, 12, -8 }, { CMLRADIO_P25_PDU, 0, -8 }, { 16, 0, -8 },
	};
	uint8_t info[40] = { 0 }, frame[CMLRADIO_P25_MAX_FRAME];

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		EXPECT_EQ(sizes[i][2],
			  8 * cmlradio_p25_build(NAC, sizes[i][0], info, sizes[i][1], NULL, frame));
	EXPECT_EQ(-1, cmlradio_p25_build(0x1000, CMLRADIO_P25_TDU, info, 0, NULL, frame));
}

TEST_F(p25, an_encrypted_emergency_call_is_told_frame_by_frame_and_whole)
{
	ADD(HDU, "0123456789ABCDEF01008412340065");
	ADD(LDU1, "0000C4000065DEADBE");
	ADD(LDU2, "FEDCBA987654321002841234");
	ADD(TDULC, "4F0000000000FFFFFD");
	ADD(TDU, "");
	HEARS("HDU talkgroup=101 algorithm=84 encrypted=1 key_id=1234 mfid=00 "
	      "mi=0123456789ABCDEF01;"
	      "LDU1 message=GRP_V_CH_USR talkgroup=101 source=14593470 emergency=1 encrypted=1 "
	      "priority=4;"
	      "LDU2 algorithm=84 encrypted=1 key_id=1234 mi=FEDCBA987654321002;"
	      "TDULC message=CALL_TERM radio=16777213;"
	      "call talkgroup=101 source=14593470 emergency=1 encrypted=1 algorithm=84 key_id=1234 "
	      "ms=485 frames=4 failed=0 terminated=1;TDU;");
}

TEST_F(p25, a_built_call_has_its_start_and_length)
{
	uint8_t link_control[CMLRADIO_P25_MAX_INFO], frames[2000];
	uint64_t start_ns = self->air.now_ns + CML_P25_NS(CMLRADIO_P25_SYNC_SYMBOLS);

	self->air.mask = CALLS;
	ASSERT_EQ(9, cmlradio_p25_parse(CMLRADIO_P25_LDU1, "uu_v_ch_usr,destination=9,source=7",
					link_control));
	p25_air_add_bytes(&self->air, frames,
			  cmlradio_p25_build_call(NAC, link_control, MS(1000), frames,
						  sizeof(frames)));
	HEARS("call destination=9 source=7 emergency=0 encrypted=0 algorithm=80 key_id=0000 "
	      "ms=1205 frames=8 failed=0 terminated=1;");
	EXPECT_EQ(start_ns, self->air.last.time_ns);

	EXPECT_EQ(-1, cmlradio_p25_build_call(NAC, link_control, MS(1441), frames, sizeof(frames)));
	EXPECT_EQ(E2BIG, errno);
}

TEST_F(p25, a_call_ends_with_another_talker_or_a_fade)
{
	self->air.mask = CALLS;
	ADD(LDU1, "GRP_V_CH_USR,talkgroup=101");
	ADD(LDU1, USER);
	/* Another talkgroup's call on another channel, and a maker's own word. */
	ADD(LDU1, "421005006610050066");
	ADD(LDU1, "009000000067000009");
	ADD(LDU1, "GRP_V_CH_USR,talkgroup=101,source=8");
	HEARS("call talkgroup=101 source=7 emergency=0 encrypted=0 ms=720 frames=4 failed=0 "
	      "terminated=0;"
	      "call talkgroup=101 source=8 emergency=0 encrypted=0 ms=180 frames=1 failed=0 "
	      "terminated=0;");
}

TEST_F(p25, other_link_control_is_given_in_hex)
{
	self->air.mask = FRAMES;
	ADD(TDULC, "421005006610050066");
	ADD(TDULC, "009000000067000009");
	ADD(TDULC, "800000000065000007");
	HEARS("TDULC opcode=02 data=1005006610050066;TDULC opcode=00 mfid=90 data=9000000067000009;"
	      "TDULC opcode=00 protected=1 data=0000000065000007;");
}

struct voice_code {
	uint32_t duid;
	const char *text;
	const char *fields;
	size_t words;
	size_t word_bits;
	size_t inner_power;
	size_t outer_power;
};

/* The powers are in bits of a word, and in words. */
static const struct voice_code voice_codes[] = {
	{ CMLRADIO_P25_HDU, "talkgroup=5,algorithm=80",
	  "HDU talkgroup=5 algorithm=80 encrypted=0 key_id=0000 mfid=00 " NO_MI ";", 36, 18, 3, 8 },
	{ CMLRADIO_P25_LDU1, USER, "LDU1 " USER_FIELDS ";", 24, 10, 1, 6 },
	{ CMLRADIO_P25_LDU2, "algorithm=AA,key_id=2",
	  "LDU2 algorithm=AA encrypted=1 key_id=0002 " NO_MI ";", 24, 10, 1, 4 },
	{ CMLRADIO_P25_TDULC, USER, "TDULC " USER_FIELDS ";", 12, 24, 3, 3 },
};

/* So many words become other codewords, and each of the rest gets all the errors it can bear. */
static void add_damaged(struct p25_air *air, const struct voice_code *code, size_t ruined,
			uint64_t *seed)
{
	size_t bits = code->word_bits;

	p25_air_add(air, NAC, code->duid, code->text);
	for (size_t word = 0; word < code->words; word++) {
		size_t first = bits == 10 ? 288 + word / 4 * 184 + word % 4 * 10 : word * bits;
		uint32_t errors = 0, data = 1 + air_random(seed, 63);

		if (air_random(seed, code->words - word) < ruined) {
			ruined--;
			errors = bits == 10 ? cml_hamming_encode(data) :
				 cml_golay_encode(bits == 24 ? data * 0101 : data);
		}
		while (__builtin_popcount(errors) < code->inner_power)
			errors |= 1U << air_random(seed, bits);
		for (size_t bit = 0; bit < bits; bit++)
			if (errors >> (bits - 1 - bit) & 1)
				p25_air_flip(air, 0, first + bit);
	}
}

TEST_F(p25, both_codes_of_a_frame_work_at_full_power_together)
{
	uint64_t seed = 1;

	self->air.mask = FRAMES;
	for (int round = 0; round < 400; round++) {
		const struct voice_code *code = &voice_codes[round % 4];

		add_damaged(&self->air, code, code->outer_power, &seed);
		ASSERT_STREQ(code->fields, p25_air_hear(&self->air));
	}
}

TEST_F(p25, beyond_that_the_fields_are_left_out_and_counted)
{
	uint64_t seed = 2;
	char expected[64];

	self->air.mask = FRAMES;
	for (int round = 0; round < 400; round++) {
		const struct voice_code *code = &voice_codes[round % 4];

		add_damaged(&self->air, code, code->outer_power + 1, &seed);
		snprintf(expected, sizeof(expected), "%s failed=1 failed_total=%d;",
			 cmlradio_p25_duid_name(code->duid), round + 1);
		ASSERT_STREQ(expected, p25_air_hear(&self->air));
	}
}

/* The weakest code alone would take about 12 of these for encryption sync. */
TEST(noise_or_a_bare_carrier_after_a_nid_says_nothing)
{
	int16_t body[CML_P25_MAX_BODY] = { 0 };
	uint8_t info[CMLRADIO_P25_MAX_INFO];
	uint64_t seed = 3;

	for (size_t i = 0; i < ARRAY_SIZE(voice_codes); i++)
		EXPECT_EQ(-1, cml_p25_read_info(voice_codes[i].duid, body, ARRAY_SIZE(body), info));
	EXPECT_EQ(-1, cml_p25_read_block(body, info));

	for (int round = 0; round < 20000; round++) {
		for (size_t i = 0; i < ARRAY_SIZE(body); i++)
			body[i] = (int16_t)cml_p25_level(air_random(&seed, 4));
		ASSERT_EQ(-1, cml_p25_read_info(CMLRADIO_P25_LDU2, body, ARRAY_SIZE(body), info));
	}
}

TEST_F(p25, a_frame_that_is_cut_short_is_counted)
{
	ADD(LDU1, USER);
	self->air.count = 400;
	ADD(TSDU, BAND_6 " " BAND_6);
	self->air.count = 400 + 200;
	ADD(TDU, "");
	self->air.count -= 30;
	self->air.mask = FRAMES | CALLS;
	HEARS("LDU1 failed=1 failed_total=1;TSDU failed=1 failed_total=2;"
	      "damaged failed=1 failed_total=3;call ms=89 frames=1 failed=1 terminated=0;");
}

TEST_F(p25, a_channel_has_a_frequency_once_its_identifier_is_known)
{
	self->air.mask = BLOCKS;
	ADD(TSDU, "0000846009006500002A");
	ADD(TSDU, BAND_6 " 0000046009006500002A");
	p25_air_add(&self->air, 0x140, CMLRADIO_P25_TSDU, "02006009006560090065");
	HEARS("tsbk message=GRP_V_CH_GRANT talkgroup=101 source=42 channel=6-9 emergency=1 "
	      "encrypted=0 priority=4;"
	      "tsbk message=IDEN_UP identifier=6 base_hz=851006250 spacing_hz=6250 "
	      "offset_hz=-45000000 bandwidth_hz=12500;"
	      "tsbk message=GRP_V_CH_GRANT talkgroup=101 source=42 channel=6-9 hz=851062500 "
	      "emergency=0 encrypted=0 priority=4;"
	      "tsbk message=GRP_V_CH_GRANT_UPDT channel=6-9 talkgroup=101;");
}

TEST_F(p25, tdma_channels_share_a_frequency_and_each_talkgroup_has_a_record)
{
	self->air.mask = BLOCKS;
	ADD(TSDU, "330023A5806409157562");
	ADD(TSDU, "3400358C80640510FF40 02002005006530100066 02002004006700000000");
	HEARS("tsbk message=IDEN_UP_TDMA identifier=2 base_hz=762006250 spacing_hz=12500 "
	      "offset_hz=30000000 slots=2;"
	      "tsbk message=IDEN_UP_VU identifier=3 base_hz=425000000 spacing_hz=12500 "
	      "offset_hz=10000000 bandwidth_code=5;"
	      "tsbk message=GRP_V_CH_GRANT_UPDT channel=2-5 hz=762031250 slot=1 talkgroup=101;"
	      "tsbk message=GRP_V_CH_GRANT_UPDT channel=3-16 hz=425200000 talkgroup=102;"
	      "tsbk message=GRP_V_CH_GRANT_UPDT channel=2-4 hz=762031250 slot=0 talkgroup=103;");
}

/* The adjacent site is a vector of p25.rs too. */
TEST_F(p25, status_affiliation_and_registration_are_read)
{
	self->air.mask = BLOCKS;
	ADD(TSDU, "3B0001BEE0014C123470 3A0001314C0509123470 3C00CCDF3CAA55367E51");
	ADD(TSDU, "28008200C8006500002A 2C00014C00002A00002B 2B00030065050900002A");
	ADD(TSDU, "0B901122334455667788 1F000000000001000002 4000046009006500002A");
	HEARS("tsbk message=NET_STS_BCST wacn=BEE00 system=14C channel=1-564 lra=1 services=70;"
	      "tsbk message=RFSS_STS_BCST system=14C rfss=5 site=9 channel=1-564 lra=1 services=70;"
	      "tsbk message=ADJ_STS_BCST system=F3C rfss=170 site=85 channel=3-1662 lra=204 "
	      "services=51 conventional=1 site_failure=1 current=0 networked=1;"
	      "tsbk message=GRP_AFF_RSP talkgroup=101 destination=42 result=denied "
	      "announcement_group=200 global=1;"
	      "tsbk message=U_REG_RSP source=43 result=accepted system=14C source_id=42;"
	      "tsbk message=LOC_REG_RSP talkgroup=101 destination=42 result=refused rfss=5 site=9;"
	      "tsbk opcode=0B mfid=90 data=1122334455667788;"
	      "tsbk opcode=1F mfid=00 data=0000000001000002;"
	      "tsbk opcode=00 mfid=00 protected=1 data=046009006500002A;");
}

TEST_F(p25, a_bad_block_costs_only_itself)
{
	ADD(TSDU, "2A000000000001000002 2A000000000003000004 2A000000000005000006");
	for (size_t bit = 196; bit < 2 * 196UL; bit += 3)
		p25_air_flip(&self->air, 0, bit);
	HEARS("TSDU failed=1 failed_total=1;tsbk message=GRP_AFF_Q destination=1 source=2;"
	      "tsbk message=GRP_AFF_Q destination=5 source=6;");
}

/* Each message is filled with ones and read, and what was read is parsed again. */
TEST(every_message_can_be_written_as_it_is_read)
{
	for (uint32_t duid = 0; duid < 16; duid++) {
		const struct cml_p25_layout *layout;

		for (size_t i = 0; (layout = cml_p25_layout(duid, i)); i++) {
			struct cml_p25_band bands[CML_P25_NUM_IDENTIFIERS] = { 0 };
			struct cmlradio_p25_content read = { 0 }, again = { 0 };
			uint8_t info[CMLRADIO_P25_MAX_INFO];
			char text[512] = "";

			memset(info, 0x73, sizeof(info));
			cml_put_bits(info, 0, 16, (uint64_t)layout->opcode << 8);
			cml_p25_describe(duid, info, 0, bands, &read);
			cml_append(text, sizeof(text), "%s", layout->name ?: "");
			for (const struct cml_p25_slot *slot = layout->slots; slot->name; slot++)
				cml_append(text, sizeof(text), "%s%s=%s", *text ? "," : "",
					   slot->name, cmlradio_p25_find(&read, slot->name)->text);

			ASSERT_LT(0, cmlradio_p25_parse(duid, text, info));
			bands[7] = (struct cml_p25_band){ 1, 1, 2 };
			cml_p25_describe(duid, info, 0, bands, &again);
			/* A frame's report adds up to three fields. */
			EXPECT_GE(CMLRADIO_P25_MAX_FIELDS - (duid == CMLRADIO_P25_TSDU ? 0 : 3),
				  again.num_fields);
			for (size_t j = 0; j < read.num_fields; j++)
				EXPECT_STREQ(read.fields[j].text,
					     cmlradio_p25_find(&again, read.fields[j].name)->text);
		}
	}
}

static const char *refusal(const char *text)
{
	uint8_t info[CMLRADIO_P25_MAX_INFO];

	return cmlradio_p25_parse(CMLRADIO_P25_TSDU, text, info) < 0 ? cmlradio_last_error() : "";
}

TEST(a_bad_message_is_refused_with_the_reason)
{
	EXPECT_NE(NULL, strstr(refusal("3B00"), "neither 20 hex digits nor one of GRP_V_CH_GRANT"));
	EXPECT_STREQ("there is no field 'group'; the fields are destination, source",
		     refusal("GRP_AFF_Q,group=1"));
	EXPECT_STREQ("source needs a value", refusal("GRP_AFF_Q,source"));
	EXPECT_STREQ("wacn: 'BEE000' is not up to 5 hex digits",
		     refusal("NET_STS_BCST,wacn=BEE000"));
	EXPECT_STREQ("base_hz: 851006251 is not a multiple of 5",
		     refusal("IDEN_UP,base_hz=851006251"));
	EXPECT_STRNE("", refusal("GRP_V_CH_GRANT,talkgroup=65536"));
	EXPECT_STRNE("", refusal("GRP_V_CH_GRANT,channel=1-4096"));
}

TEST_F(p25, a_sync_that_the_chip_misses_is_found)
{
	self->air.mask = FRAMES;
	ADD(TDU, "");
	ADD(LDU1, USER);
	for (size_t i = 0; i < 9; i++)
		self->air.dibits[72 + 2 * i] ^= i < 2 ? 2 : 1;
	HEARS("TDU;LDU1 " USER_FIELDS ";");
	EXPECT_EQ(9, self->air.last.frame.sync_errors);
	EXPECT_EQ(72 - 2 * 6 - 7 * 2, self->air.last.frame.sync_peak);
	EXPECT_GT(NS_PER_MS,
		  cml_distance(AIR_START_NS + CML_P25_NS(72 + 24), self->air.last.time_ns));
}

static void add_inverted_frames(struct p25_air *air)
{
	p25_air_add(air, NAC, CMLRADIO_P25_LDU1, USER);
	p25_air_add(air, NAC, CMLRADIO_P25_TDU, "");
	for (size_t i = 0; i < air->count; i++)
		air->dibits[i] ^= 2;
}

TEST_F(p25, an_inverted_signal_is_named_once_and_decoded_only_if_wanted)
{
	add_inverted_frames(&self->air);
	HEARS("polarity inverted=1 decoded=0;");
	EXPECT_EQ(NAC, self->air.last.p25.nac);

	p25_air_init(&self->air, ~CALLS);
	self->air.rx.wants_inverted = true;
	add_inverted_frames(&self->air);
	HEARS("polarity inverted=1 decoded=1;LDU1 " USER_FIELDS " inverted=1;TDU inverted=1;");
}

/* The chip's stream never ends here, and once a second it reports a sync by chance. */
TEST_F_TIMEOUT(p25, an_hour_of_noise_gives_no_record, 300)
{
	struct cmlradio_frame frame = { .format = CMLRADIO_FORMAT_SYMBOLS, .length = 240 };
	uint64_t seed = 3600;
	uint8_t data[240];

	self->air.rx.wants_inverted = true;
	self->air.rx.loose = true;
	for (uint64_t i = 0; i < 3600UL * CML_P25_BAUD / sizeof(data); i++) {
		for (size_t j = 0; j < sizeof(data); j++)
			data[j] = air_random(&seed, 256);
		frame.flags = i % 20 ? 0 : CMLRADIO_FRAME_FIRST;
		frame.timestamp_ns = CML_P25_NS(i * sizeof(data));
		cml_p25_rx_feed(&self->air.rx, &frame, data);
	}
	HEARS("");
}

TEST_HARNESS_MAIN
