// SPDX-License-Identifier: GPL-2.0
/* The repeater's state machine and its options, without a device. */
#include "repeater-site.h"

#undef ARRAY_SIZE
#include <kselftest_harness.h>

#define OURS		88500
#define SECOND_GROUP	123000
#define STRANGER	100000
#define BURST		1750000

#define START(options)	ASSERT_EQ(0, site_start(site, options))
#define COUNT(event)	(site->reports[CMLRADIO_REPEATER_##event])
#define LAST(event)	(site->last[CMLRADIO_REPEATER_##event])

static struct site the_site, *const site = &the_site;

TEST(an_over_has_its_courtesy_tone_hang_time_and_identification)
{
	uint64_t start_ns, end_ns;

	START("ctcss=88.5");
	start_ns = site->now_ns;
	talk(site, OURS, 5 * SECONDS);
	EXPECT_EQ(start_ns + DECODE_NS, site->rose_ns);
	EXPECT_TRUE(site->passing);
	EXPECT_EQ(OURS, site->subaudio->freq_millihz);

	end_ns = site->now_ns;
	silence(site, TICK_NS);
	EXPECT_FALSE(site->passing);
	silence(site, 10 * SECONDS);
	EXPECT_EQ(5 * SECONDS - DECODE_NS, LAST(OVER_END).repeater.length_ns);
	EXPECT_EQ(end_ns + 200 * MS, LAST(COURTESY).time_ns);
	EXPECT_EQ(end_ns + 3 * SECONDS, LAST(ID).time_ns);
	EXPECT_EQ(end_ns + 5220 * MS + ENDING_NS, site->fell_ns);

	site->wakeups = 0;
	silence(site, 7200 * SECONDS);
	EXPECT_EQ(0, site->wakeups);
	EXPECT_EQ(1, COUNT(ID));
	EXPECT_EQ(1, site->keyups);
}

TEST(a_stranger_keys_nothing_and_holds_nothing)
{
	static const char *const setups[] = {
		"ctcss=88.5", "ctcss=88.5 no-cos", "ctcss=88.5 deaf half-duplex", "dcs=023 deaf",
	};

	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		uint64_t end_ns;

		START(setups[i]);
		talk(site, STRANGER, 5 * SECONDS);
		talk(site, 0, 5 * SECONDS);
		silence(site, SECONDS);
		EXPECT_EQ(0, site->keyups);

		talk(site, i == 3 ? OUR_CODE : OURS, 2 * SECONDS);
		end_ns = site->now_ns;
		silence(site, SECONDS);
		for (int flap = 0; flap < 100; flap++) {
			talk(site, STRANGER, 300 * MS);
			EXPECT_FALSE(site->passing);
			silence(site, 50 * MS);
		}
		EXPECT_EQ(1, site->keyups);
		EXPECT_EQ(1, COUNT(OVER));
		EXPECT_EQ(1, COUNT(ID));
		EXPECT_FALSE(site->ptt);
		EXPECT_LT(site->fell_ns, end_ns + 7 * SECONDS);
	}
}

TEST(a_tone_without_a_carrier_keys_nothing)
{
	START("ctcss=88.5");
	set_input(site, false, OURS);
	run_for(site, 5 * SECONDS);
	EXPECT_EQ(0, site->keyups);
}

TEST(short_key_ups_are_filtered_only_while_it_is_idle)
{
	START("carrier=");
	for (int i = 0; i < 10; i++) {
		talk(site, 0, 240 * MS);
		silence(site, 30 * MS);
	}
	EXPECT_EQ(0, site->keyups);
	talk(site, 0, 260 * MS);
	EXPECT_TRUE(site->passing);
	silence(site, SECONDS);
	talk(site, 0, TICK_NS);
	EXPECT_TRUE(site->passing);

	START("ctcss=88.5 min-keyup=1s");
	talk(site, OURS, 990 * MS);
	EXPECT_EQ(0, site->keyups);
	talk(site, OURS, 20 * MS);
	EXPECT_EQ(1, site->keyups);
}

TEST(a_burst_opens_it_for_carriers_until_it_drops)
{
	static const char *const setups[] = { "burst=", "burst= half-duplex" };

	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		START(setups[i]);
		talk(site, 0, 2 * SECONDS);
		talk(site, BURST, 200 * MS);
		talk(site, 0, 2 * SECONDS);
		EXPECT_EQ(0, site->keyups);

		talk(site, BURST, 500 * MS);
		talk(site, 0, 2 * SECONDS);
		EXPECT_TRUE(site->passing);
		silence(site, 2 * SECONDS);
		talk(site, 0, 2 * SECONDS);
		EXPECT_TRUE(site->passing);
		silence(site, 10 * SECONDS);
		talk(site, 0, 2 * SECONDS);
		EXPECT_FALSE(site->ptt);
		EXPECT_EQ(1, site->keyups);
	}
}

TEST(the_tone_changes_between_overs_under_one_key_up)
{
	static const char *const setups[] = {
		"ctcss=88,5,123:71.9,67:off", "ctcss=88.5,123:71,9,67:off deaf half-duplex",
	};

	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		START(setups[i]);
		talk(site, OURS, SECONDS);
		EXPECT_EQ(OURS, site->subaudio->freq_millihz);
		silence(site, SECONDS);
		talk(site, SECOND_GROUP, SECONDS);
		EXPECT_EQ(SECOND_GROUP, LAST(OVER).repeater.freq_millihz);
		silence(site, SECONDS);
		EXPECT_EQ(71900, site->subaudio->freq_millihz);
		talk(site, 67000, SECONDS);
		EXPECT_EQ(CMLRADIO_SUBAUDIO_NONE, site->subaudio->type);
		EXPECT_TRUE(site->passing);
		EXPECT_EQ(1, site->keyups);
	}
}

TEST(a_chip_that_is_deaf_while_it_sends_does_not_chatter)
{
	START("dcs=023 deaf");
	for (int over = 0; over < 5; over++) {
		talk(site, OUR_CODE, 300 * MS);
		for (int i = 0; i < 100; i++) {
			ASSERT_TRUE(site->passing);
			ASSERT_EQ(023, site->subaudio->dcs.code);
			run_for(site, 100 * MS);
		}
		/* The last ones come at the end of the hang time, and under the identification. */
		silence(site, 2950 * MS + (over == 3) * SECONDS);
	}
	EXPECT_EQ(5, COUNT(OVER));
	EXPECT_EQ(1, site->keyups);
}

TEST(a_half_duplex_chip_listens_after_its_identification)
{
	START("ctcss=88.5 deaf half-duplex");
	talk(site, OURS, SECONDS);
	silence(site, 3500 * MS);
	EXPECT_EQ(1, COUNT(ID));
	talk(site, OURS, 2 * SECONDS);
	EXPECT_TRUE(site->passing);
	EXPECT_EQ(1, site->keyups);
}

TEST(a_fade_neither_ends_an_over_nor_restarts_its_time)
{
	START("ctcss=88.5 over-timeout=10s");
	for (int i = 0; i < 3; i++) {
		talk(site, OURS, 1500 * MS);
		silence(site, 180 * MS);
		talk(site, OURS, 1500 * MS);
		talk(site, 0, 400 * MS);
	}
	EXPECT_EQ(1, COUNT(OVER));
	EXPECT_EQ(0, COUNT(COURTESY));
	EXPECT_EQ(1, COUNT(TIME_OUT));
}

TEST(after_a_time_out_it_identifies_and_stays_off_until_the_carrier_drops)
{
	START("ctcss=88.5 over-timeout=60s id-interval=2min");
	talk(site, OURS, 61 * SECONDS);
	EXPECT_EQ(site->rose_ns + 50 * SECONDS, LAST(WARNING).time_ns);
	EXPECT_EQ(site->rose_ns + 60 * SECONDS, LAST(TIME_OUT).time_ns);
	EXPECT_EQ(site->rose_ns + 60 * SECONDS, LAST(ID).time_ns);
	EXPECT_FALSE(site->passing);

	talk(site, 0, 600 * SECONDS);
	talk(site, OURS, 10 * SECONDS);
	silence(site, 100 * MS);
	talk(site, OURS, 10 * SECONDS);
	EXPECT_EQ(site->rose_ns + 62220 * MS + ENDING_NS, site->fell_ns);
	silence(site, 10 * SECONDS);
	EXPECT_EQ(1, site->keyups);

	talk(site, OURS, SECONDS);
	EXPECT_TRUE(site->passing);
}

TEST(overs_as_long_as_the_kernels_time_out_make_one_key_up)
{
	START("carrier= warning=off courtesy=off id-interval=24h");
	for (int i = 0; i < 20; i++) {
		talk(site, 0, 179900 * MS);
		silence(site, 2900 * MS);
	}
	EXPECT_EQ(1, site->keyups);
	EXPECT_EQ(0, site->cuts + COUNT(TIME_OUT) + COUNT(COURTESY) + COUNT(WARNING));
}

TEST(the_kernels_time_out_still_ends_an_over)
{
	START("carrier=");
	site->tx_timeout_ns = 20 * SECONDS;
	talk(site, 0, 1000 * SECONDS);
	EXPECT_EQ(site->rose_ns + 20 * SECONDS, site->fell_ns);
	EXPECT_EQ(1, site->keyups);
	EXPECT_FALSE(site->passing);

	/* The identification that is owed waits for the carrier to drop, and for tx-rest. */
	site->refusal = EAGAIN;
	silence(site, 30 * SECONDS);
	EXPECT_EQ(1, COUNT(BLOCKED));
	EXPECT_EQ(EAGAIN, LAST(BLOCKED).repeater.error);
	site->refusal = 0;
	silence(site, 5 * SECONDS);
	EXPECT_EQ(1, COUNT(ID));
	EXPECT_FALSE(site->ptt);
}

TEST(the_identification_takes_a_gap_if_there_is_one)
{
	START("carrier= id-interval=60s");
	talk(site, 0, 30 * SECONDS);
	silence(site, 2 * SECONDS);
	EXPECT_EQ(0, COUNT(ID));
	talk(site, 0, 15 * SECONDS);
	silence(site, 5500 * MS);
	EXPECT_EQ(1, COUNT(ID));
	EXPECT_FALSE(LAST(ID).repeater.during_over);
	EXPECT_GE(LAST(ID).time_ns, LAST(COURTESY).time_ns + 500 * MS);

	/* The hang time began again after it, and no second one follows. */
	EXPECT_TRUE(site->ptt);
	silence(site, 600 * SECONDS);
	EXPECT_EQ(1, COUNT(ID));
	EXPECT_EQ(1, site->keyups);
}

TEST(without_a_gap_it_goes_under_the_over)
{
	START("carrier= id-interval=60s");
	talk(site, 0, 61 * SECONDS);
	EXPECT_EQ(site->rose_ns + 59900 * MS, LAST(ID).time_ns);
	EXPECT_TRUE(LAST(ID).repeater.during_over);
	EXPECT_TRUE(site->passing);
	talk(site, 0, 10 * SECONDS);
	silence(site, 10 * SECONDS);
	EXPECT_EQ(2, COUNT(ID));
}

TEST(an_identification_that_is_cut_short_is_sent_again)
{
	START("carrier=");
	talk(site, 0, SECONDS);
	silence(site, 4 * SECONDS);
	site_drop(site, CMLRADIO_REASON_FAULT);
	silence(site, 60 * SECONDS);
	EXPECT_EQ(2, COUNT(ID));
	EXPECT_FALSE(site->ptt);
}

TEST(a_transmitter_that_never_keyed_owes_nothing)
{
	START("carrier=");
	site->refusal = EBUSY;
	talk(site, 0, 5 * SECONDS);
	EXPECT_FALSE(site->passing);
	silence(site, SECONDS);
	site->refusal = 0;
	silence(site, 1000 * SECONDS);
	EXPECT_EQ(0, site->keyups);
}

TEST(a_stopped_process_loses_the_key_and_then_carries_on)
{
	START("carrier=");
	talk(site, 0, SECONDS);
	site->stopped = true;
	talk(site, 0, 1800 * MS);
	EXPECT_FALSE(site->ptt);
	site->stopped = false;
	talk(site, 0, SECONDS);
	EXPECT_TRUE(site->ptt && site->passing);
}

TEST(disabling_it_unkeys_at_once_and_for_good)
{
	START("carrier= id-interval=10s");
	talk(site, 0, 11 * SECONDS);
	cml_logic_enable(&site->logic, false, site->now_ns);
	run_for(site, TICK_NS);
	EXPECT_FALSE(site->ptt || site->passing);
	silence(site, 30 * SECONDS);
	talk(site, 0, 30 * SECONDS);
	silence(site, SECONDS);
	cml_logic_enable(&site->logic, true, site->now_ns);
	site->has_event = true;
	silence(site, 30 * SECONDS);
	EXPECT_EQ(1, site->keyups);
	talk(site, 0, SECONDS);
	EXPECT_TRUE(site->passing);
}

struct day {
	uint64_t unidentified_ns;	/* since when an identification is owed, or 0 */
	uint64_t longest_ns;
	unsigned int ids;
	unsigned int muted_ticks;
};

static void watch_for(struct day *day, uint64_t length_ns, bool must_pass)
{
	/* A deaf chip does not decode under the turn-off code either. */
	uint64_t opening_ns = DECODE_NS + TICK_NS + (site->config.deaf ? ENDING_NS : 0);

	for (uint64_t ns = 0; ns < length_ns; ns += TICK_NS) {
		site_tick(site);
		day->muted_ticks += must_pass && ns > opening_ns && !site->passing;

		if (day->unidentified_ns)
			day->longest_ns = cml_max(day->longest_ns,
						  site->now_ns - day->unidentified_ns);
		if (day->ids != COUNT(ID) || (site->ptt && !day->unidentified_ns))
			day->unidentified_ns = site->now_ns;
		if (!site->ptt && LAST(ID).time_ns + 2220 * MS >= LAST(OVER).time_ns)
			day->unidentified_ns = 0;
		day->ids = COUNT(ID);
	}
}

TEST(a_seeded_day_drops_no_over_and_has_no_late_identification)
{
	static const char *const setups[] = { "ctcss=88.5,123", "dcs=023 deaf" };
	const char *chosen = getenv("SEED");
	unsigned int seed = chosen ? strtoul(chosen, NULL, 0) : 1;

	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		unsigned int overs = 0;
		struct day day = { 0 };

		START(setups[i]);
		for (uint64_t end_ns = site->now_ns + 86400 * SECONDS; site->now_ns < end_ns;) {
			bool stranger = !(rand_r(&seed) % 10), last = !(rand_r(&seed) % 20);
			uint32_t ours = rand_r(&seed) % 2 ? OURS : SECOND_GROUP;

			set_input(site, true, stranger ? STRANGER : i ? OUR_CODE : ours);
			watch_for(&day, (50 + rand_r(&seed) % (rand_r(&seed) % 4 ? 2000 : 17900)) *
					TICK_NS, !stranger);
			overs += !stranger;
			set_input(site, false, 0);
			watch_for(&day, (30 + rand_r(&seed) % (last ? 100000 : 400)) * TICK_NS,
				  false);
		}
		silence(site, 10 * SECONDS);

		TH_LOG("%s: %u overs, %u identifications, at most %.2f s apart", setups[i], overs,
		       COUNT(ID), (double)day.longest_ns / SECONDS);
		EXPECT_EQ(overs, COUNT(OVER));
		EXPECT_EQ(0, day.muted_ticks);
		EXPECT_LE(day.longest_ns, 600 * SECONDS);
		EXPECT_EQ(0, site->cuts);
		EXPECT_FALSE(site->ptt);
	}
}

TEST(bad_options_are_refused_with_the_reason)
{
	static const char *const cases[][2] = {
		{ "callsign=", "no text" },
		{ "callsign=G#", "no Morse code" },
		{ "ctcss=88.5,88.5:100", "twice" },
		{ "ctcss=88.5:", "" },
		{ "ctcss=88.5,,100", "" },
		{ "ctcss=88.5 dcs=023", "only one of" },
		{ "dcs=023:089", "" },
		{ "hang=3", "unit" },
		{ "over-timeout=0", "out of range" },
		{ "id-interval=off", "" },
		{ "id-interval=2s", "alone takes 2.22 s" },
		{ "id-window=10min", "shorter than id-interval" },
		{ "over-timeout=5s warning=5s", "shorter than over-timeout" },
		{ "courtesy=1000", "no length" },
		{ "courtesy=1000:1,5s,800:1s", "at most 2 s" },
		{ "colour=red", "no option" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-1, site_start(site, cases[i][0]))
			TH_LOG("%s", cases[i][0]);
		EXPECT_NE(NULL, strstr(cmlradio_last_error(), cases[i][1]))
			TH_LOG("%s: %s", cases[i][0], cmlradio_last_error());
	}

	START("carrier= courtesy=660:50ms,0:0,1s,880,5:50ms");
	EXPECT_EQ(200 * MS, cml_tones_ns(&site->config.tones[CML_TONES_COURTESY]));
	EXPECT_EQ(880500, site->config.tones[CML_TONES_COURTESY].steps[2].freq_millihz[0]);
}

TEST_HARNESS_MAIN
