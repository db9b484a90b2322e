// SPDX-License-Identifier: GPL-2.0
/* The Selcall receiver, fed with the events of decoders of several speeds. */
#include "lib/selcall/selcall.h"

#include <kselftest_harness.h>

#include "air.h"

static const struct air chips[] = {
	{ MS(14), MS(22), 10, 10, .stumbles = true },	/* FX828 */
	{ MS(30), MS(40), 35, 0, .stumbles = true },	/* FX803 */
	{ MS(37), MS(65), 27, 0, .stumbles = true },	/* CMX823 */
};

FIXTURE(receiver) {
	struct cmlradio_selcall *selcall;
	struct air air;
	bool is_counter;
	char heard[1024];
};

FIXTURE_VARIANT(receiver) {
	size_t chip;
};

FIXTURE_VARIANT_ADD(receiver, fx828) { 0 };
FIXTURE_VARIANT_ADD(receiver, fx803) { 1 };
FIXTURE_VARIANT_ADD(receiver, cmx823) { 2 };

FIXTURE_SETUP(receiver)
{
	self->air = chips[variant->chip];
	self->is_counter = variant->chip == 1;
	self->selcall = cmlradio_selcall_new("zvei1");
	ASSERT_NE(NULL, self->selcall);
}

FIXTURE_TEARDOWN(receiver)
{
	cmlradio_selcall_free(self->selcall);
}

static void use_set(FIXTURE_DATA(receiver) * self, const char *set)
{
	cmlradio_selcall_free(self->selcall);
	self->selcall = cmlradio_selcall_new(set);
}

/* A space is silence, and ? an unlisted tone. */
static void play_at(FIXTURE_DATA(receiver) * self, const char *tones, uint64_t each_ns)
{
	for (; *tones; tones++)
		air_play(&self->air, *tones == '?' ? AIR_UNLISTED :
			 cmlradio_selcall_tone_millihz(self->selcall, *tones), each_ns);
}

static void play(FIXTURE_DATA(receiver) * self, const char *tones)
{
	play_at(self, tones, cmlradio_selcall_tone_ns(self->selcall));
}

static struct cmlradio_selcall_rx *feed(FIXTURE_DATA(receiver) * self)
{
	const struct cmlradio_decoder_info mode = {
		.flags = self->is_counter ? CMLRADIO_DECODER_MEASURE : 0,
		.response_ns = self->air.response_ns,
		.deresponse_ns = self->air.deresponse_ns,
	};
	struct cmlradio_selcall_rx *rx;

	rx = cml_selcall_rx_for(self->selcall, &mode, &(struct cmlradio_decoder){ 0 });
	for (size_t i = 0; i < self->air.count; i++) {
		cmlradio_selcall_rx_advance(rx, self->air.events[i].timestamp_ns);
		cmlradio_selcall_rx_feed(rx, &self->air.events[i]);
	}
	self->air.count = 0;
	return rx;
}

/* The codes of what was played: - parts those of one call, a comma two calls, + a status. */
static const char *codes(FIXTURE_DATA(receiver) * self)
{
	struct cmlradio_selcall_rx *rx;
	struct cmlradio_call *call;
	size_t used = 0;

	air_play(&self->air, 0, MS(1000));
	rx = feed(self);
	cmlradio_selcall_rx_advance(rx, AIR_START_NS + self->air.now_ns);

	*self->heard = '\0';
	while ((call = cmlradio_selcall_rx_next(rx))) {
		for (size_t i = 0; i < cmlradio_call_num_codes(call); i++)
			used += snprintf(self->heard + used, sizeof(self->heard) - used, "%s%s",
					 i ? "-" : used ? "," : "", cmlradio_call_code(call, i));
		if (cmlradio_call_status(call))
			used += snprintf(self->heard + used, sizeof(self->heard) - used, "+%s",
					 cmlradio_call_status(call));
		cmlradio_call_free(call);
	}
	cmlradio_selcall_rx_free(rx);
	return self->heard;
}

static const char *codes_of(FIXTURE_DATA(receiver) * self, const char *tones)
{
	play(self, tones);
	return codes(self);
}

TEST_F(receiver, expands_repeat_tones_and_parts_calls_one_tone_apart)
{
	use_set(self, "ccir1");
	EXPECT_STREQ("00501,00529,4444", codes_of(self, "0E501 0E529     4E4E"));
	EXPECT_STREQ("23533,00501", codes_of(self, "2353E 0E501"));
	EXPECT_STREQ("81115", codes_of(self, "81E15"));
}

TEST_F(receiver, tells_a_separator_from_a_repeat_tone)
{
	EXPECT_STREQ("50545-76845", codes_of(self, "50545E76845"));
	EXPECT_STREQ("18533-76845", codes_of(self, "1853EE76845"));
	EXPECT_STREQ("18515-76845", codes_of(self, "18515C76845"));
	EXPECT_STREQ("11223-34455", codes_of(self, "1E2E3E34E5E"));
	EXPECT_STREQ("1234567-7654321", codes_of(self, "1234567E7654321"));
	EXPECT_STREQ("12345-67890-13579", codes_of(self, "12345E67890E13579"));
	EXPECT_STREQ("1234556", codes_of(self, "12345E6"));
}

TEST_F(receiver, keeps_to_a_digit_count)
{
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "digits", "5"));
	EXPECT_STREQ("", codes_of(self, "1234   123456"));
	EXPECT_STREQ("12345-56789", codes_of(self, "12345E6789"));

	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "digits", "2-3"));
	EXPECT_STREQ("12,123-45", codes_of(self, "12   123E45"));

	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "digits", "11"));
	EXPECT_STREQ("50545576845", codes_of(self, "50545E76845"));
}

TEST_F(receiver, counts_equal_digits_by_length_with_no_repeat_tone)
{
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "repeat", "off"));
	EXPECT_STREQ("12223", codes_of(self, "12223"));
}

TEST_F(receiver, takes_a_long_first_tone_for_one_digit)
{
	play_at(self, "1", MS(700));
	EXPECT_STREQ("11345", codes_of(self, "E345"));
}

TEST_F(receiver, leaves_out_a_preamble)
{
	play_at(self, "7", MS(690));
	play_at(self, " ", MS(65));
	EXPECT_STREQ("12345", codes_of(self, "12345"));
}

TEST_F(receiver, accepts_tones_15_ms_too_long_or_short)
{
	play_at(self, "12345      ", MS(55));
	play_at(self, "67890", MS(85));
	EXPECT_STREQ("12345,67890", codes(self));
}

TEST_F(receiver, ignores_tones_of_another_length)
{
	play_at(self, "12345 ", MS(140));
	play_at(self, "12345 ", MS(400));
	play_at(self, "12345", MS(38));
	EXPECT_STREQ("", codes(self));
}

TEST_F(receiver, bridges_a_short_fade)
{
	play(self, "12");
	play_at(self, "3", MS(40));
	play_at(self, "?", MS(15));
	play_at(self, "3", MS(15));
	EXPECT_STREQ("12345", codes_of(self, "45"));
}

TEST_F(receiver, gives_no_fragment_of_a_damaged_call)
{
	EXPECT_STREQ("", codes_of(self, "50545E768?5"));
	EXPECT_STREQ("", codes_of(self, "1234?"));
	EXPECT_STREQ("", codes_of(self, "E2345"));
	EXPECT_STREQ("", codes_of(self, "123"));
}

TEST_F(receiver, leaves_out_a_short_or_unlisted_tone_beside_a_whole_call)
{
	EXPECT_STREQ("12345,67890", codes_of(self, "12345?      ?67890"));
	EXPECT_STREQ("1234567", codes_of(self, "1234567?"));
	EXPECT_STREQ("123456", codes_of(self, "123456      12345?"));
	play_at(self, "9", MS(25));
	play(self, "12345");
	play_at(self, "9", MS(30));
	EXPECT_STREQ("12345", codes(self));
}

TEST_F(receiver, keeps_a_clipped_tone_where_the_channel_has_six_digits)
{
	play(self, "123456      65432");
	play_at(self, "1", MS(42));
	EXPECT_STREQ("123456,654321", codes(self));
}

TEST_F(receiver, drops_a_call_that_may_have_lost_a_tone_to_a_fade)
{
	EXPECT_STREQ("", codes_of(self, "50545E7 845"));
	EXPECT_STREQ("", codes_of(self, "5 545E76845"));
	play(self, "3652");
	play_at(self, " ", MS(43));
	EXPECT_STRNE("3652+E", codes_of(self, "E"));

	/* Only a slow decoder can miss a whole tone for a fade of 25 ms. */
	EXPECT_STREQ(variant->chip ? "12345" : "12345,2345", codes_of(self, "12345      2345"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "digits", "4-5"));
	EXPECT_STREQ("12345,2345", codes_of(self, "12345      2345"));
}

TEST_F(receiver, takes_one_tone_after_a_gap_for_the_status)
{
	EXPECT_STREQ("12345+7,12345+5,12345",
		     codes_of(self, "12345 7      12345   5      12345      7"));
	EXPECT_STREQ("12345,12345", codes_of(self, "12345  78      12345  ?"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "status-gap", "off"));
	EXPECT_STREQ("12345", codes_of(self, "12345 7"));
}

TEST_F(receiver, wants_a_second_status_from_a_counter_that_measures_noise)
{
	play_at(self, "9", MS(30));
	for (int i = 0; i < 2; i++) {
		play(self, "      12345  ");
		play_at(self, "7", MS(100));
	}
	EXPECT_STREQ(self->is_counter ? "12345,12345+7" : "12345+7,12345+7", codes(self));
}

TEST_F(receiver, takes_each_call_at_its_own_length_within_a_range)
{
	EXPECT_EQ(-1, cmlradio_selcall_configure(self->selcall, "tone-length", "100ms-50ms"));
	EXPECT_EQ(-1, cmlradio_selcall_configure(self->selcall, "tone-length", "50ms-"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "tone-length", "50 - 100 ms"));
	play_at(self, "1E345  ", MS(50));
	play_at(self, "5E789 ", MS(100));
	play_at(self, "1853EE76845  ", MS(70));
	play_at(self, "12345 ", MS(160));
	EXPECT_STREQ("11345,55789,18533-76845", codes(self));
}

TEST_F(receiver, gives_only_a_call_that_has_ended_when_it_is_flushed)
{
	struct cmlradio_selcall_rx *rx;
	struct cmlradio_call *call;

	play(self, "12345  67890");
	rx = feed(self);
	cmlradio_selcall_rx_flush(rx, AIR_START_NS + self->air.now_ns);
	call = cmlradio_selcall_rx_next(rx);
	ASSERT_NE(NULL, call);
	EXPECT_STREQ("12345", cmlradio_call_tones(call));
	EXPECT_EQ(NULL, cmlradio_selcall_rx_next(rx));
	cmlradio_call_free(call);
	cmlradio_selcall_rx_free(rx);
}

TEST_F(receiver, hears_a_call_that_ends_in_a_steady_tone)
{
	play(self, "12345");
	play_at(self, "9", MS(5000));
	EXPECT_STREQ("12345", codes(self));
}

TEST_F(receiver, drops_a_call_that_lost_events_may_have_cut)
{
	air_event(&self->air, CMLRADIO_EVENT_OVERFLOW, 0, 0);
	EXPECT_STREQ("67890", codes_of(self, "2345    67890"));
}

TEST_F(receiver, drops_a_call_that_its_own_transmitter_cut_off)
{
	play(self, "1234");
	air_event(&self->air, CMLRADIO_EVENT_RX_PAUSE, CMLRADIO_EVENT_PRESENT, 0)->decoders =
		1U << CMLRADIO_DECODER_TONE;
	EXPECT_STREQ("", codes(self));
}

TEST_F(receiver, reports_by_its_deadline_with_tones_time_and_address)
{
	struct cmlradio_selcall_rx *rx;
	struct cmlradio_call *call;
	uint64_t deadline_ns;

	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "address", "99999,12345"));
	play(self, "123AE ");
	rx = feed(self);
	deadline_ns = cmlradio_selcall_rx_deadline_ns(rx);
	EXPECT_LT(deadline_ns, AIR_START_NS + MS(350 + 300 + 150));

	cmlradio_selcall_rx_advance(rx, deadline_ns - 1);
	EXPECT_EQ(NULL, cmlradio_selcall_rx_next(rx));
	cmlradio_selcall_rx_advance(rx, deadline_ns);
	call = cmlradio_selcall_rx_next(rx);
	ASSERT_NE(NULL, call);
	EXPECT_EQ(CMLRADIO_NEVER, cmlradio_selcall_rx_deadline_ns(rx));

	EXPECT_STREQ("123AE", cmlradio_call_tones(call));
	EXPECT_STREQ("123AA", cmlradio_call_code(call, 0));
	EXPECT_STREQ("12345", cmlradio_call_address(call));
	EXPECT_LT(llabs((int64_t)(cmlradio_call_time_ns(call) - AIR_START_NS)), MS(15));
	EXPECT_LT(llabs((int64_t)(cmlradio_call_length_ns(call) - MS(350))), MS(20));
	cmlradio_call_free(call);
	cmlradio_selcall_rx_free(rx);
}

/* A harmonic glides through the slots and what lies between, until another takes over. */
static void play_syllable(FIXTURE_DATA(receiver) * self, uint64_t *seed)
{
	static const char scale[] = "?B?D?C?1?2?3?4?5?6?7?8?9?0?E?A?";
	uint32_t at = 0;

	for (uint32_t left = 1 + air_random(seed, 8); left; left--) {
		uint32_t longest_ms = air_random(seed, 4) ? 25 : 120;

		if (!at || at == strlen(scale) - 1 || !air_random(seed, 5))
			at = air_random(seed, strlen(scale));
		else
			at += 2 * air_random(seed, 2) - 1;
		play_at(self, (char[]){ scale[at], 0 }, MS(5 + air_random(seed, longest_ms)));
	}
	play_at(self, " ", MS(20 + air_random(seed, 200)));
}

TEST_F(receiver, finds_no_call_in_twenty_minutes_of_gliding_tones)
{
	uint64_t seed = 1;

	while (self->air.now_ns < MS(20 * 60 * 1000)) {
		for (int i = 0; i < 40; i++)
			play_syllable(self, &seed);
		EXPECT_STREQ("", codes(self));
	}
}

TEST_F(receiver, wants_a_call_of_under_five_tones_flawless)
{
	EXPECT_STREQ("1234", codes_of(self, "1234"));
	play_at(self, "1", MS(120));
	EXPECT_STREQ("", codes_of(self, "234"));
	play_at(self, "?", MS(300));
	EXPECT_STREQ("", codes_of(self, "1234"));
	play_at(self, "?", MS(300));
	EXPECT_STREQ("12345", codes_of(self, "12345"));
}

TEST_F(receiver, allows_a_short_call_a_late_response_to_its_first_tone)
{
	use_set(self, "ccir1");
	self->air = (struct air) { self->air.response_ns, self->air.deresponse_ns };
	play_at(self, "4", MS(90) - self->air.response_ns * 2 / 3);
	EXPECT_STREQ("4444", codes_of(self, "E4E"));
}

static void add_random_code(char *text, uint64_t *seed, size_t digits)
{
	text += strlen(text);
	for (size_t i = 0; i < digits; i++)
		text[i] = (char)(i && air_random(seed, 2) ? text[i - 1] :
							    '0' + air_random(seed, 10));
	text[digits] = '\0';
}

TEST_F(receiver, reads_back_whatever_is_encoded_in_every_set)
{
	const char *set;
	uint64_t seed = 2;

	for (size_t i = 0; (set = cmlradio_selcall_set_name(i)); i++) {
		use_set(self, set);
		if (cmlradio_selcall_tone_ns(self->selcall) < self->air.response_ns)
			continue;

		for (int round = 0; round < 500; round++) {
			struct cmlradio_step steps[32];
			char text[32] = "";
			int count;

			add_random_code(text, &seed, round % 2 ? 5 : 4 + air_random(&seed, 5));
			if (round % 2) {
				text[5] = '-';
				add_random_code(text, &seed, 5);
			}

			count = cmlradio_selcall_encode(self->selcall, text, steps, 32);
			ASSERT_EQ(strlen(text), count);
			for (int n = 0; n < count; n++)
				air_play(&self->air, steps[n].freq_millihz[0],
					 steps[n].duration_ns);
			ASSERT_STREQ(text, codes(self))
				TH_LOG("in %s, round %d", set, round);
		}
	}
}

TEST_HARNESS_MAIN
