// SPDX-License-Identifier: GPL-2.0
/* MDC1200, FleetSync and FMS, from the modem's bits to a burst and back. */
#include "bursts/bursts.h"

#undef ARRAY_SIZE
#include <kselftest_harness.h>

#include "lab.h"

#define ALL	(CMLRADIO_BURST_MDC1200 | CMLRADIO_BURST_FLEETSYNC | CMLRADIO_BURST_FMS)

/*
 * Published vectors. MDC1200's is the worked example in the UV-K5 custom firmware's notes,
 * before interleaving. FleetSync's were received from a Kenwood radio, for GopherTrunk.
 * FMS's is multimon-ng's line in BOSWatch's tests, with the digits that the line decodes.
 */
static const uint8_t mdc1200_vector[] = {
	0x01, 0x80, 0x12, 0x34, 0x2E, 0x3E, 0x00, 0x65, 0x80, 0xA8, 0x62, 0xDD, 0x88, 0x08,
};

#define FLEETSYNC_START	0xFE80083053059B6CULL
#define FLEETSYNC_END	0xFC80083053057E59ULL
#define FMS_VECTOR	0x43F314172539ULL

/* The bits on the air, one in each byte, and what a receiver has made of them. */
FIXTURE(air) {
	uint8_t bits[4096];
	size_t count;
	struct cmlradio_burst heard[16];
	int good;
	int damaged;
	uint64_t random;
};

FIXTURE_SETUP(air)
{
	self->random = 0x9E3779B97F4A7C15;
}

FIXTURE_TEARDOWN(air)
{
}

static uint32_t random_below(FIXTURE_DATA(air) * air, uint64_t limit)
{
	air->random ^= air->random << 13;
	air->random ^= air->random >> 7;
	air->random ^= air->random << 17;
	return (air->random * 0x2545F4914F6CDD1D >> 32) % limit;
}

static void put(FIXTURE_DATA(air) * air, uint64_t value, int count)
{
	while (count--)
		air->bits[air->count++] = value >> count & 1;
}

static void put_noise(FIXTURE_DATA(air) * air, int count)
{
	while (count--)
		put(air, random_below(air, 2), 1);
}

static void put_burst(FIXTURE_DATA(air) * air, const struct cmlradio_burst *burst)
{
	uint8_t bytes[CMLRADIO_BURST_MAX_BYTES];
	int length = cmlradio_burst_encode(burst, bytes);

	for (int i = 0; i < length; i++)
		put(air, bytes[i], 8);
}

static void found(void *data, const struct cmlradio_frame *frame,
		  const struct cmlradio_burst *burst, bool good)
{
	FIXTURE_DATA(air) * air = data;

	if (good)
		air->heard[air->good++ % ARRAY_SIZE(air->heard)] = *burst;
	else
		air->damaged++;
}

/* Feeds the bits as the middle of a message. Return: how many good bursts they hold. */
static int hear_with(FIXTURE_DATA(air) * air, size_t at_byte, uint32_t flags)
{
	struct cml_burst_rx rx = { .protocols = ALL, .found = found, .data = air };

	air->good = 0;
	air->damaged = 0;
	memset(air->bits + air->count, 0, 8);
	for (size_t i = 0; 8 * i < air->count; i++) {
		uint8_t byte = cml_burst_bits(air->bits + 8 * i, 8);

		cml_burst_rx_feed(&rx, &(struct cmlradio_frame){
			.format = CMLRADIO_FORMAT_FFSK,
			.sync_word = 0x23EB,
			.length = 1,
			.flags = i == at_byte ? flags : 0,
			.timestamp_ns = i * NS_PER_S / 150,
		}, &byte);
	}
	cml_burst_rx_flush(&rx);
	return air->good;
}

static int hear(FIXTURE_DATA(air) * air)
{
	return hear_with(air, 0, 0);
}

static bool same(const struct cmlradio_burst *a, const struct cmlradio_burst *b)
{
	return a->protocol == b->protocol && !memcmp(a->padding, b->padding, sizeof(a->padding));
}

static bool hears(FIXTURE_DATA(air) * air, const struct cmlradio_burst *burst)
{
	return hear(air) == 1 && same(air->heard, burst);
}

static struct cmlradio_burst mdc1200(const char *op, const char *arg, const char *unit,
				     const char *extra)
{
	struct cmlradio_burst burst = {};

	cmlradio_parse_mdc1200(op, arg, unit, extra, &burst);
	return burst;
}

static struct cmlradio_burst fleetsync(const char *text, uint32_t version)
{
	struct cmlradio_burst burst = {};

	cmlradio_parse_fleetsync(text, &burst);
	burst.fleetsync.version = version;
	return burst;
}

static struct cmlradio_burst fms(const char *text)
{
	struct cmlradio_burst burst = {};

	cmlradio_parse_fms(text, &burst);
	return burst;
}

/* Where the packet, block or telegram starts in what the library sends. */
#define MDC1200_AT	96
#define FLEETSYNC_AT	64
#define FMS_AT		72

static void flip(FIXTURE_DATA(air) * air, size_t at, size_t count)
{
	while (count--)
		air->bits[at++] ^= 1;
}

/* Flips @width bits at each of @errors different places. */
static void flip_some(FIXTURE_DATA(air) * air, size_t from, size_t places, int errors, int width)
{
	bool used[256] = {};

	while (errors) {
		size_t at = random_below(air, places);

		if (!used[at]) {
			flip(air, from + at, width);
			errors--;
		}
		used[at] = true;
	}
}

TEST_F(air, mdc1200_is_the_published_packet)
{
	struct cmlradio_burst burst = mdc1200("01", "80", "1234", NULL);
	uint8_t sent[112], level = 1;

	for (int i = 0; i < 112; i++)
		sent[i % 7 * 16 + i / 7] = mdc1200_vector[i / 8] >> i % 8 & 1;
	put(self, 0x7B724099A7, 40);
	for (int i = 0; i < 112; level = sent[i++])
		put(self, sent[i] == level, 1);
	EXPECT_TRUE(hears(self, &burst));
	EXPECT_EQ(0, self->heard->errors);
	EXPECT_EQ(0, self->damaged);

	put_burst(self, &burst);
	EXPECT_EQ(0, memcmp(self->bits + 1, self->bits + 152 + MDC1200_AT - 39, 39 + 112));
}

TEST_F(air, mdc1200_corrects_any_two_bits)
{
	struct cmlradio_burst burst = mdc1200("46", "05", "BEEF", NULL);

	put_burst(self, &burst);
	for (int i = 0; i < 112; i++) {
		flip(self, MDC1200_AT + i, 2);
		ASSERT_TRUE(hears(self, &burst));
		for (int j = 0; j < i; j++) {
			flip(self, MDC1200_AT + j, 2);
			ASSERT_TRUE(hears(self, &burst));
			flip(self, MDC1200_AT + j, 2);
		}
		flip(self, MDC1200_AT + i, 2);
	}
}

TEST_F(air, mdc1200_corrects_three_wrong_tones_which_each_invert_the_rest)
{
	struct cmlradio_burst burst = mdc1200("01", "00", "1828", NULL);

	for (int i = 0; i < 600; i++) {
		self->count = 0;
		put_burst(self, &burst);
		flip_some(self, MDC1200_AT, 112, 1 + i % 3, 1);
		ASSERT_TRUE(hears(self, &burst));
		ASSERT_EQ(1 + i % 3, self->heard->errors);
	}
}

TEST_F(air, mdc1200_corrects_a_fade_of_16_bits)
{
	struct cmlradio_burst burst = mdc1200("00", "81", "0042", NULL);

	for (int i = 0; i < 97 * 20; i++) {
		self->count = 0;
		put_burst(self, &burst);
		for (int j = 0; j < 16; j++)
			self->bits[MDC1200_AT + i % 97 + j] = random_below(self, 2);
		ASSERT_TRUE(hears(self, &burst))
			TH_LOG("at bit %d", i % 97);
	}
}

TEST_F_TIMEOUT(air, mdc1200_beyond_its_power_is_right_or_counted, 600)
{
	struct cmlradio_burst burst = mdc1200("01", "80", "1234", NULL);
	int trials = lab_soak() ? 2000 : 8;

	for (int width = 1; width <= 2; width++) {
		for (int errors = 3; errors <= 16; errors++) {
			int right = 0;

			for (int i = 0; i < trials; i++) {
				self->count = 0;
				put_burst(self, &burst);
				flip_some(self, MDC1200_AT, 112, errors, width);
				right += hears(self, &burst);
				ASSERT_TRUE(self->good ? same(self->heard, &burst) : self->damaged)
					TH_LOG("%d bursts; unit %X, with %u errors", self->good,
					       self->heard->mdc1200.unit, self->heard->errors);
			}
			TH_LOG("%d wrong %s: %d of %d", errors, width == 1 ? "tones" : "bits",
			       right, trials);
		}
	}
}

TEST_F(air, mdc1200_survives_a_damaged_last_sync_word)
{
	struct cmlradio_burst burst = mdc1200("01", "80", "1234", NULL);

	put_burst(self, &burst);
	flip(self, MDC1200_AT - 3, 3);
	EXPECT_TRUE(hears(self, &burst));
}

TEST_F(air, every_mdc1200_unit_is_heard_whatever_sync_words_its_packet_holds)
{
	struct cmlradio_burst burst = mdc1200("01", "80", "0", NULL);

	for (uint32_t unit = 0; unit <= UINT16_MAX; unit += lab_soak() ? 1 : 17) {
		burst.mdc1200.unit = unit;
		self->count = 0;
		put_burst(self, &burst);
		ASSERT_TRUE(hears(self, &burst));
	}
}

TEST_F(air, a_damaged_second_packet_is_left_out_and_counted)
{
	struct cmlradio_burst burst = mdc1200("35", "89", "5678", "830D1234");
	struct cmlradio_burst first = mdc1200("35", "89", "5678", NULL);

	put_burst(self, &burst);
	EXPECT_TRUE(hears(self, &burst));
	EXPECT_EQ(0, self->heard->errors);
	flip(self, MDC1200_AT + 50, 1);
	flip(self, MDC1200_AT + 150, 2);
	EXPECT_TRUE(hears(self, &burst));
	EXPECT_EQ(3, self->heard->errors);

	self->count = MDC1200_AT + 112;
	EXPECT_TRUE(hears(self, &first));
	put_noise(self, 112);
	EXPECT_TRUE(hears(self, &first));
	EXPECT_EQ(1, self->damaged);
}

TEST(operations_have_names)
{
	const struct {
		struct cmlradio_burst burst;
		const char *name;
	} cases[] = {
		{ mdc1200("01", "80", "1", NULL), "ptt-id" },
		{ mdc1200("01", "00", "1", NULL), "ptt-id-end" },
		{ mdc1200("00", "81", "1", NULL), "emergency" },
		{ mdc1200("63", "85", "1", NULL), "radio-check" },
		{ mdc1200("35", "89", "1", "830D0002"), "call-alert" },
		{ mdc1200("35", "89", "1", "80150002"), "selective-call" },
		{ mdc1200("35", "89", "1", NULL), "call" },
		{ mdc1200("46", "03", "1", NULL), "status" },
		{ mdc1200("2B", "0C", "1", NULL), "enable" },
		{ mdc1200("2B", "01", "1", NULL), "none" },
		{ fleetsync("107-1772", 1), "ptt-id" },
		{ fms("6352714141"), "on-scene" },
		{ fms("6352714163"), "go-ahead" },
		{ fms("63527141C1"), "none" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i].name, cmlradio_burst_operation(&cases[i].burst) ?: "none");
}

TEST_F(air, fleetsync_is_the_published_blocks)
{
	struct cmlradio_burst burst = fleetsync("107-1772", 1);

	put(self, 0xAAAA23EB, 32);
	put(self, FLEETSYNC_START, 64);
	put(self, 0xAAAA052B, 32);
	put(self, FLEETSYNC_END, 64);
	ASSERT_EQ(2, hear(self));
	EXPECT_TRUE(same(self->heard, &burst));
	EXPECT_STREQ("ptt-id-end", cmlradio_burst_operation(&self->heard[1]));

	self->count = 0;
	put_burst(self, &burst);
	EXPECT_EQ(0xAAAA23EB, cml_burst_bits(self->bits + FLEETSYNC_AT - 32, 32));
	EXPECT_EQ(FLEETSYNC_START, cml_burst_bits(self->bits + FLEETSYNC_AT, 64));
}

TEST_F(air, fleetsync_corrects_one_bit_and_is_silent_on_two_or_three)
{
	struct cmlradio_burst burst = fleetsync("1071772", 1);

	put_burst(self, &burst);
	for (int i = 0; i < 64; i++) {
		flip(self, FLEETSYNC_AT + i, 1);
		ASSERT_TRUE(hears(self, &burst));
		ASSERT_EQ(1, self->heard->errors);
		for (int j = 0; j < i; j++) {
			flip(self, FLEETSYNC_AT + j, 1);
			/* With k equal to j, nothing more is flipped. */
			for (int k = 0; k <= j; k++) {
				flip(self, FLEETSYNC_AT + k, k < j);
				ASSERT_EQ(0, hear(self));
				ASSERT_LE(1, self->damaged);
				flip(self, FLEETSYNC_AT + k, k < j);
			}
			flip(self, FLEETSYNC_AT + j, 1);
		}
		flip(self, FLEETSYNC_AT + i, 1);
	}
}

TEST_F(air, a_fleetsync_status_may_go_to_another_fleet)
{
	struct cmlradio_burst burst = fleetsync("349-4999", 1);

	burst.fleetsync.command = (42 - 9) << 9 | 0x41;
	burst.fleetsync.status = 42;
	burst.fleetsync.to_fleet = 100;
	burst.fleetsync.to_unit = 1000;
	put_burst(self, &burst);
	EXPECT_TRUE(hears(self, &burst));
	EXPECT_STREQ("status", cmlradio_burst_operation(self->heard));

	flip(self, FLEETSYNC_AT + 70, 2);
	burst.fleetsync.to_fleet = 0;
	EXPECT_TRUE(hears(self, &burst));
	EXPECT_EQ(1, self->damaged);
}

/* By search through the published parity checks, not by the library's polynomial. */
static void put_fleetsync2(FIXTURE_DATA(air) * air, uint64_t block)
{
	static const uint16_t checks[] = {
		0x4045, 0x2067, 0x1076, 0x083b, 0x0458, 0x022c, 0x0116, 0x008b,
	};

	put(air, 0xAAAA23EB, 32);
	for (int i = 0; i < 16; i++) {
		unsigned int word = (block >> (60 - 4 * (i ^ 1)) & 0xF) << 8;

		for (size_t held = 0; held < ARRAY_SIZE(checks);) {
			bool fails = __builtin_parity(word & checks[held]);

			word += fails;
			held = fails ? 0 : held + 1;
		}
		put(air, word, 16);
	}
}

TEST_F(air, fleetsync_ii_corrects_two_bits_in_each_word_and_is_right_or_counted_beyond)
{
	struct cmlradio_burst burst = fleetsync("107-1772", 2);

	for (int i = 0; i < 1000; i++) {
		int errors = i % 5;

		self->count = 0;
		put_fleetsync2(self, FLEETSYNC_START);
		for (int word = 0; word < 16; word++)
			if (errors <= 2 || word == i % 16)
				flip_some(self, 32 + 16 * word + 1, 15, errors, 1);
		if (errors <= 2) {
			ASSERT_TRUE(hears(self, &burst));
			ASSERT_EQ(16 * errors, self->heard->errors);
		} else {
			ASSERT_TRUE(hear(self) ? same(self->heard, &burst) : self->damaged);
		}
	}
}

static void put_fms(FIXTURE_DATA(air) * air, uint64_t first_bit_lowest)
{
	put(air, 0x7FF1A, 19);
	for (int i = 0; i < 48; i++)
		put(air, first_bit_lowest >> i, 1);
}

TEST_F(air, fms_is_the_published_telegram)
{
	struct cmlradio_burst burst = fms("935271413F"), other;

	put_fms(self, FMS_VECTOR);
	EXPECT_TRUE(hears(self, &burst));
	EXPECT_EQ(0x93527141, self->heard->fms.id);
	EXPECT_EQ(3, self->heard->fms.status);

	put_burst(self, &burst);
	EXPECT_EQ(0, memcmp(self->bits, self->bits + 67 + FMS_AT - 19, 67));

	other = fms("43f314172539");
	EXPECT_TRUE(same(&burst, &other));
	other = fms("9CA4E828CFC2");
	EXPECT_TRUE(same(&burst, &other));
}

TEST_F(air, fms_is_silent_on_one_to_three_wrong_bits)
{
	for (int i = 0; i < 30000; i++) {
		self->count = 0;
		put_fms(self, FMS_VECTOR);
		flip_some(self, 19, 48, 1 + i % 3, 1);
		ASSERT_EQ(0, hear(self));
		ASSERT_LE(1, self->damaged);
	}
}

TEST_F(air, fms_with_hex_digits_needs_a_trailer_or_a_second_telegram)
{
	struct cmlradio_burst burst = fms("6D58A1FC31"), answer = fms("6D58A1FCF3");

	put_burst(self, &burst);
	EXPECT_TRUE(hears(self, &burst));

	self->count = FMS_AT + 48;
	put(self, 0x5A5A, 16);
	EXPECT_EQ(0, hear(self));
	EXPECT_EQ(1, self->damaged);

	put_burst(self, &answer);
	self->count -= 32;
	put(self, 0x5A5A, 16);
	ASSERT_EQ(2, hear(self));
	EXPECT_TRUE(same(self->heard, &burst) && same(self->heard + 1, &answer));
	EXPECT_EQ(0, self->damaged);
}

TEST_F(air, two_steady_tones_are_no_fms)
{
	put_fms(self, 0);
	EXPECT_EQ(0, hear(self));
}

TEST_F(air, bursts_are_heard_back_to_back_and_within_a_false_start)
{
	const struct cmlradio_burst bursts[] = {
		fms("935271413F"), mdc1200("01", "80", "1234", NULL), fleetsync("200-1001", 1),
		mdc1200("35", "89", "5678", "830D1234"), fms("6352714141"),
	};

	put(self, 0x99A723EB, 32);
	put_noise(self, 5);
	for (size_t i = 0; i < ARRAY_SIZE(bursts); i++)
		put_burst(self, &bursts[i]);

	ASSERT_EQ(ARRAY_SIZE(bursts), hear(self));
	for (size_t i = 0; i < ARRAY_SIZE(bursts); i++)
		EXPECT_TRUE(same(self->heard + i, bursts + i));
}

TEST_F(air, a_burst_that_loses_bytes_is_counted)
{
	static const uint32_t losses[] = {
		CMLRADIO_FRAME_OVERRUN, CMLRADIO_FRAME_GAP, CMLRADIO_FRAME_LAST,
	};
	struct cmlradio_burst burst = fms("6300000001");

	put_burst(self, &burst);
	for (size_t i = 0; i < ARRAY_SIZE(losses); i++) {
		EXPECT_EQ(0, hear_with(self, FMS_AT / 8 + 2, losses[i]));
		EXPECT_EQ(1, self->damaged);
	}
}

TEST_F_TIMEOUT(air, an_hour_of_noise_gives_no_burst, 3600)
{
	struct cml_burst_rx rx = { .protocols = ALL, .found = found, .data = self };
	struct cmlradio_frame frame = {
		.format = CMLRADIO_FORMAT_FFSK, .sync_word = 0x23EB, .length = 150,
	};
	int hours = lab_soak() ? 300 : 1;
	uint8_t data[150];

	for (int second = 0; second < hours * 3600; second++) {
		for (size_t i = 0; i < sizeof(data); i++)
			data[i] = random_below(self, 256);
		frame.timestamp_ns = second * NS_PER_S;
		cml_burst_rx_feed(&rx, &frame, data);
	}

	TH_LOG("%d hours: %d bursts, and %d damaged", hours, self->good, self->damaged);
	for (int i = 0; i < self->good && i < ARRAY_SIZE(self->heard); i++)
		EXPECT_EQ(CMLRADIO_BURST_FMS, self->heard[i].protocol);
	EXPECT_LE(self->good, hours / 100);
	EXPECT_GT(self->damaged, hours * 100);
}

TEST(bad_input_is_refused)
{
	static const char *const fleets[] = {
		"", "107", "107-", "107-1772x", "107-1772-1", "99-1772", "350-1772", "107-999",
		"107-5000", "107177", "10717720", "-107-1772", "107-99999999999",
	};
	static const char *const telegrams[] = {
		"", "93527141", "935271413G", "935271413F0", "43f314172538", "0000000031",
	};
	uint8_t bytes[CMLRADIO_BURST_MAX_BYTES];
	struct cmlradio_burst burst;

	for (size_t i = 0; i < ARRAY_SIZE(fleets); i++)
		EXPECT_EQ(-1, cmlradio_parse_fleetsync(fleets[i], &burst));
	for (size_t i = 0; i < ARRAY_SIZE(telegrams); i++)
		EXPECT_EQ(-1, cmlradio_parse_fms(telegrams[i], &burst));
	EXPECT_EQ(-1, cmlradio_parse_mdc1200("100", "80", "1234", NULL, &burst));
	EXPECT_EQ(-1, cmlradio_parse_mdc1200("01", "", "1234", NULL, &burst));
	EXPECT_EQ(-1, cmlradio_parse_mdc1200("01", "80", "12345", NULL, &burst));
	EXPECT_EQ(-1, cmlradio_parse_mdc1200("35", "89", "1234", "830D", &burst));
	EXPECT_EQ(-1, cmlradio_parse_mdc1200("01", "80", "1234", "830D1234", &burst));

	for (uint32_t protocol = 0; protocol <= 8; protocol++) {
		memset(&burst, 0xff, sizeof(burst));
		burst.protocol = protocol;
		EXPECT_EQ(-1, cmlradio_burst_encode(&burst, bytes));
	}
}

TEST_HARNESS_MAIN
