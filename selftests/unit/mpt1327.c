// SPDX-License-Identifier: GPL-2.0
/* MPT1327: the checksum, correction, what people type, and the messages' fields. */
#include <cmlradio-modem.h>
#include <errno.h>
#include <kselftest_harness.h>

#include "air.h"

#define BIT(n)		(UINT64_C(1) << (n))
#define UNKNOWN		CMLRADIO_MPT1327_UNKNOWN
#define CONTROLLER	CMLRADIO_MPT1327_CONTROLLER
#define UNIT		CMLRADIO_MPT1327_UNIT

static uint64_t random_data(uint64_t *seed)
{
	uint64_t high = air_random(seed, BIT(24));

	return high << 24 | air_random(seed, BIT(24));
}

/* The same checksum from a shift register, a bit at a time. */
static uint64_t shift_register_encode(uint64_t data)
{
	unsigned int check = 0;
	uint64_t word;

	for (int bit = 47; bit >= 0; bit--)
		check = (check << 1 ^ ((check >> 14 ^ data >> bit) & 1 ? 0x6815 : 0)) & 0x7fff;
	word = data << 16 | (check ^ 1) << 1;
	return word | __builtin_parityll(word);
}

TEST(known_words_have_their_checksums)
{
	EXPECT_EQ(0x0000000000000003, cmlradio_mpt1327_encode(0));
	EXPECT_EQ(0x12344221aaaac4d7, cmlradio_mpt1327_encode(0x12344221aaaa));
	EXPECT_EQ(0x0123456789abc13d, cmlradio_mpt1327_encode(0x0123456789ab));
	EXPECT_EQ(0x0000000000000003, cmlradio_mpt1327_encode(0xffff000000000000));
}

TEST(random_words_agree_with_a_shift_register_and_are_left_alone)
{
	uint64_t seed = 1327;

	for (int round = 0; round < 100000; round++) {
		uint64_t data = random_data(&seed), word = cmlradio_mpt1327_encode(data);

		ASSERT_EQ(shift_register_encode(data), word);
		ASSERT_EQ(0, cmlradio_mpt1327_correct(&word));
		ASSERT_EQ(data, word >> 16);
	}
}

TEST(any_one_wrong_bit_is_corrected_and_any_two_are_refused)
{
	uint64_t seed = 1;

	for (int round = 0; round < 10; round++) {
		uint64_t sent = cmlradio_mpt1327_encode(random_data(&seed));

		for (int a = 0; a < 64; a++) {
			uint64_t word = sent ^ BIT(a);

			ASSERT_EQ(1, cmlradio_mpt1327_correct(&word));
			ASSERT_EQ(sent, word);
			for (int b = 0; b < a; b++) {
				word = sent ^ BIT(a) ^ BIT(b);
				ASSERT_EQ(-1, cmlradio_mpt1327_correct(&word));
				ASSERT_EQ(EBADMSG, errno);
				ASSERT_EQ(sent ^ BIT(a) ^ BIT(b), word);
			}
		}
	}
}

TEST(three_wrong_bits_or_a_burst_of_fifteen_never_pass_as_right)
{
	uint64_t seed = 3;

	for (int round = 0; round < 10000; round++) {
		uint64_t sent = cmlradio_mpt1327_encode(random_data(&seed));
		uint64_t burst = 1 + air_random(&seed, BIT(15) - 1), three = sent;

		burst = sent ^ burst << air_random(&seed, 50);
		for (int i = 0; i < 3; i++)
			three ^= BIT(air_random(&seed, 64));
		ASSERT_NE(0, cmlradio_mpt1327_correct(&three));
		ASSERT_NE(0, cmlradio_mpt1327_correct(&burst));
	}
}

static int receive(uint64_t word, uint32_t flags, uint64_t *codeword)
{
	struct cmlradio_frame frame = {
		.format = CMLRADIO_FORMAT_FFSK, .length = 8, .flags = flags,
	};
	uint64_t data = htobe64(word);

	return cmlradio_mpt1327_from_frame(&frame, (const uint8_t *)&data, codeword);
}

TEST(a_frame_is_corrected_only_where_that_is_safe)
{
	uint64_t address = cmlradio_mpt1327_encode(0x812345678901), word;
	uint64_t data = cmlradio_mpt1327_encode(0x012345678901);

	EXPECT_EQ(0, receive(address, 0, &word));
	EXPECT_EQ(1, receive(address ^ BIT(30), CMLRADIO_FRAME_FIRST, &word));
	EXPECT_EQ(address, word);
	EXPECT_EQ(1, receive(data ^ BIT(30), 0, &word));
	EXPECT_EQ(data, word);
	EXPECT_EQ(-1, receive(address ^ BIT(30), 0, &word));
	EXPECT_EQ(address ^ BIT(30), word);
	EXPECT_EQ(-1, receive(address, CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_OVERRUN, &word));
}

TEST(codewords_and_sync_words_are_read_as_typed)
{
	static const char *const bad_codewords[] = {
		"", "0x", "123456789AB", "0123456789ABC", "0123456789AG", "-123456789AB",
		"0123456789ABC13C", "00123456789ABC13D", "012345 6789AB",
	};
	static const char *const bad_syncs[] = { "", "B43", "B4333", "syn", "AAAA", "0000" };
	uint64_t word = 0;
	uint16_t sync = 0;

	for (size_t i = 0; i < ARRAY_SIZE(bad_codewords); i++)
		EXPECT_EQ(-1, cmlradio_parse_codeword(bad_codewords[i], &word));
	for (size_t i = 0; i < ARRAY_SIZE(bad_syncs); i++)
		EXPECT_EQ(-1, cmlradio_parse_sync(bad_syncs[i], &sync));
	EXPECT_EQ(0, word | sync);

	EXPECT_EQ(0, cmlradio_parse_codeword(" 0x0123456789ab ", &word));
	EXPECT_EQ(0x0123456789abc13d, word);
	EXPECT_EQ(0, cmlradio_parse_codeword("12344221AAAAC4D7", &word));
	EXPECT_EQ(0x12344221aaaac4d7, word);
	EXPECT_EQ(0, cmlradio_parse_sync("0xb433", &sync));
	EXPECT_EQ(0xb433, sync);
	EXPECT_EQ(0, cmlradio_parse_sync("SYNT", &sync));
	EXPECT_EQ(0x3b28, sync);
}

/* Builds a codeword from VALUE/WIDTH items, in the order that they go on air. */
static uint64_t pack(const char *items)
{
	unsigned int total = 0;
	uint64_t data = 0;
	char *end;

	for (; *items; items = end) {
		unsigned long value = strtoul(items, &end, 0), width = strtoul(end + 1, &end, 10);

		data = data << width | value;
		total += width;
	}
	return total == 48 ? cmlradio_mpt1327_encode(data) : 0;
}

static const char *describe(uint64_t word, enum cmlradio_mpt1327_sender sender)
{
	static char text[256];
	int used = sprintf(text, "%s", cmlradio_mpt1327_name(word, sender));
	const char *name;
	uint32_t value;

	for (size_t i = 0; (name = cmlradio_mpt1327_field(word, sender, i, &value)); i++)
		used += sprintf(text + used, " %s=%u", name, value);
	return text;
}

#define TO		"1/1 101/7 4099/13 1/1 0/3 "
#define PARTIES		"prefix=101 ident1=4099 ident2=5003"

TEST(each_message_gives_its_name_and_fields)
{
	static const struct {
		const char *items;
		enum cmlradio_mpt1327_sender sender;
		const char *text;
	} cases[] = {
		{ "0/1 20745/15 0x05d1/16 0xaaaa/16", UNKNOWN, "CCSC system=20745" },
		{ "0/1 20745/15 0x05d1/16 0xaaab/16", UNKNOWN, "DATA" },
		{ "1/1 101/7 4099/13 0/1 1/1 517/10 5003/13 2/2", UNKNOWN,
		  "GTC " PARTIES " channel=517 data_call=1 n=2" },
		{ TO "0/2 4/3 9/4 5/3 0/2 17/5 11/4", UNKNOWN,
		  "ALHR prefix=101 ident1=4099 chan4=9 wt=5 m=17 n=11" },
		{ TO "1/2 2/3 5003/13 1/1 9/4", UNKNOWN, "ACKQ " PARTIES " qual=1 n=9" },
		{ TO "2/2 0/3 5003/13 0x15/5", CONTROLLER,
		  "AHY " PARTIES " data_call=1 point=0 check=1 emergency=0 appended=1" },
		{ TO "2/2 0/3 5003/13 0x15/5", UNIT, "RQS " PARTIES " data_call=1" },
		{ TO "2/2 0/3 5003/13 0x05/5", UNKNOWN, "AHY/RQS " PARTIES " data_call=0" },
		{ TO "2/2 4/3 5003/13 0/5", CONTROLLER, "RQE " PARTIES " data_call=0" },
		{ TO "2/2 5/3 5003/15 0/3", UNIT, "RQR prefix=101 ident1=4099" },
		{ TO "2/2 6/3 5003/13 19/5", CONTROLLER, "AHYQ " PARTIES " status=19" },
		{ "1/1 9/4 0/1 20745/15 1/1 0/3 3/2 0/3 0/18", UNKNOWN,
		  "MARK system=20745 chan4=9" },
		{ TO "3/2 1/3 517/10 3/3 0/5", UNKNOWN,
		  "MAINT prefix=101 ident1=4099 channel=517 oper=3" },
		{ "1/1 517/10 771/10 1/1 0/3 3/2 2/3 0/6 0xaaa/12", UNKNOWN,
		  "CLEAR channel=517 control_channel=771" },
		{ TO "3/2 3/3 771/10 17/5 0/3", UNKNOWN,
		  "MOVE prefix=101 ident1=4099 control_channel=771 m=17" },
		{ "1/1 5/5 20745/15 1/1 0/3 3/2 4/3 517/10 0/4 9/4", UNKNOWN,
		  "BCAST adjacent_system=20745 sysdef=5 channel=517 site=9" },
		{ "1/1 101/7 4099/13 1/1 1/3 1/1 2/2 67/7 5003/13", UNKNOWN,
		  "HEAD prefix=101 ident1=4099 prefix2=67 ident2=5003 len=2" },
		{ "1/1 0/20 1/1 5/3 2/2 3/3 0/18", UNKNOWN,
		  "OTHER category=5 message_type=2 function=3" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i].text, describe(pack(cases[i].items), cases[i].sender));
}

TEST(a_message_that_only_one_side_sends_tells_the_sender)
{
	EXPECT_EQ(CONTROLLER, cmlradio_mpt1327_sender(pack(TO "0/2 0/3 0/18")));
	EXPECT_EQ(UNIT, cmlradio_mpt1327_sender(pack(TO "2/2 4/3 0/18")));
	EXPECT_EQ(UNKNOWN, cmlradio_mpt1327_sender(pack(TO "2/2 0/3 0/18")));
	EXPECT_EQ(UNKNOWN, cmlradio_mpt1327_sender(pack(TO "1/2 0/3 0/18")));
}

TEST(every_word_has_a_name_and_a_summary)
{
	uint64_t seed = 7;

	for (int round = 0; round < 100000; round++) {
		uint64_t word = random_data(&seed) << 16;

		ASSERT_NE(0, *describe(word, round % 3));
		ASSERT_NE(0, *cmlradio_mpt1327_summary(word, round % 3));
	}
}

TEST_HARNESS_MAIN
