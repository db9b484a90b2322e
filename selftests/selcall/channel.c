// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded calls on a poor channel, through the four chips that decode Selcall: 10 of each
 * kind, or 200 with SOAK. No code may be wrong. Prints the table of signals/selcall.rst.
 */
/* lab: --minimal --cpus 1 */
#include <cmlradio-monitor.h>
#include <kselftest_harness.h>
#include <math.h>

#include "../unit/air.h"
#include "lab.h"
#include "radio.h"
#include "sim.h"

#define NUM_CHIPS	4
#define LEAD_MS		300.0
#define FADE_MS		25.0
/* Longer than a receiver waits for a status tone. */
#define SETTLE_MS	600

static const struct {
	const char *name;
	int rated_snr_db;
	bool is_quick;
} chips[NUM_CHIPS] = {
	{ "fx828", 6, true }, { "fx803", 0 }, { "cmx823", -4 }, { "cmx880", 6, true },
};

enum trouble { NONE, HISS, FADE, WEAK_TAIL, LATE_START, EARLY_STOP, TWO_LENGTHS, STATUS };

struct listener {
	struct cmlradio_device *dev;
	struct cmlradio_selcall *selcall;
	struct cmlradio_monitor *mon;
	char sent[16];
	unsigned int heard;
	unsigned int wrong;
};

FIXTURE(channel) {
	struct listener listeners[NUM_CHIPS];
	uint64_t seed;
};

FIXTURE_VARIANT(channel) {
	enum trouble trouble;
	const char *set;
	unsigned int percent[NUM_CHIPS];
};

FIXTURE_VARIANT_ADD(channel, hiss) { HISS, "zvei1", { 98, 98, 98, 98 } };
FIXTURE_VARIANT_ADD(channel, fade_in_100_ms) { FADE, "ccir1", { 95, 95, 95, 95 } };
/* The FX803 and CMX823 may need more of a tone than a fade leaves on either side. */
FIXTURE_VARIANT_ADD(channel, fade_in_70_ms) { FADE, "zvei1", { 95, 80, 30, 95 } };
FIXTURE_VARIANT_ADD(channel, weak_tail) { WEAK_TAIL, "zvei2", { 98, 98, 98, 98 } };
FIXTURE_VARIANT_ADD(channel, late_start) { LATE_START, "ccir1" };
FIXTURE_VARIANT_ADD(channel, early_stop) { EARLY_STOP, "ccir1" };
FIXTURE_VARIANT_ADD(channel, two_lengths) { TWO_LENGTHS, "ccir1", { 98, 98, 98, 98 } };
FIXTURE_VARIANT_ADD(channel, status) { STATUS, "ccir2", { 98, 98, 98, 98 } };

FIXTURE_SETUP(channel)
{
	self->seed = strtoul(getenv("SEED") ?: "1", NULL, 10) + 100 * variant->trouble;

	for (size_t i = 0; i < NUM_CHIPS; i++) {
		struct listener *listener = &self->listeners[i];
		const char *length = variant->trouble == TWO_LENGTHS ? "50ms-100ms" : NULL;

		if (variant->trouble == STATUS && chips[i].is_quick)
			length = "20ms";

		ASSERT_EQ(0, sim_control(chips[i].name, "seed %u", air_random(&self->seed, 1000)));
		listener->dev = cmlradio_device_open(chips[i].name, CMLRADIO_OPEN_WRITE);
		ASSERT_NE(NULL, listener->dev);
		listener->selcall = cmlradio_selcall_new(variant->set);
		if (length)
			ASSERT_EQ(0, cmlradio_selcall_configure(listener->selcall, "tone-length",
								length));
	}
}

FIXTURE_TEARDOWN(channel)
{
	for (size_t i = 0; i < NUM_CHIPS; i++) {
		cmlradio_monitor_free(self->listeners[i].mon);
		cmlradio_selcall_free(self->listeners[i].selcall);
		cmlradio_device_close(self->listeners[i].dev);
	}
}

static double between(uint64_t *seed, double least, double most)
{
	return least + (most - least) * air_random(seed, 1000) / 1000;
}

static void add_item(FILE *scene, double from_ms, double to_ms, double hz, double db)
{
	if (to_ms - from_ms < 0.01)
		return;

	fprintf(scene, "%.6f %.6f ", from_ms / 1000, (to_ms - from_ms) / 1000);
	if (hz)
		fprintf(scene, "tone %.1f %.1f\n", hz, db);
	else
		fprintf(scene, "noise %.1f\n", db);
}

static double tone_hz(const struct listener *listener, char tone)
{
	return cmlradio_selcall_tone_millihz(listener->selcall, tone) / 1e3;
}

/* Writes a random call as a scene, and its code to listener->sent. Returns when it ends. */
static double write_call(FILE *scene, struct listener *listener, enum trouble trouble,
			 int rated_snr_db, uint64_t *seed)
{
	size_t digits = trouble == LATE_START || trouble == EARLY_STOP ? 7 : 5;
	double tone_ms = (double)cmlradio_selcall_tone_ns(listener->selcall) / 1e6;
	double at_ms = LEAD_MS, end_ms, fade_ms;
	char last = 0;

	if (trouble == TWO_LENGTHS && air_random(seed, 2))
		tone_ms *= 2;
	end_ms = at_ms + (double)digits * tone_ms;
	fade_ms = trouble == FADE ? between(seed, at_ms, end_ms - FADE_MS) : end_ms;

	if (trouble == HISS) {
		add_item(scene, 0, at_ms, 0, -3);
		add_item(scene, at_ms, end_ms, 0, -between(seed, rated_snr_db, rated_snr_db + 12));
	}

	memset(listener->sent, 0, sizeof(listener->sent));
	for (size_t i = 0; i < digits; i++) {
		char digit = (char)('0' + air_random(seed, 10));
		double next_ms = at_ms + tone_ms;

		listener->sent[i] = digit;
		last = (char)(digit == last ? 'E' : digit);
		add_item(scene, at_ms, fmin(next_ms, fade_ms), tone_hz(listener, last), 0);
		add_item(scene, fmax(at_ms, fade_ms + FADE_MS), next_ms, tone_hz(listener, last),
			 0);
		at_ms = next_ms;
	}

	if (trouble == HISS) {
		add_item(scene, end_ms, end_ms + SETTLE_MS, 0, -3);
	} else if (trouble == WEAK_TAIL) {
		end_ms += between(seed, 30, 150);
		add_item(scene, at_ms, end_ms, between(seed, 320, 600), -24);
	} else if (trouble == STATUS) {
		at_ms += between(seed, 1.5 * tone_ms, 280);
		end_ms = at_ms + between(seed, tone_ms, 100);
		last = (char)('0' + air_random(seed, 10));
		add_item(scene, at_ms, end_ms, tone_hz(listener, last), 0);
		sprintf(listener->sent + digits, ",%c", last);
	}
	return end_ms;
}

/* Starts a call at each chip, and returns when the last of them ends; or 0. */
static uint64_t play_calls(FIXTURE_DATA(channel) * self, enum trouble trouble)
{
	double end_ms = 0;

	for (size_t i = 0; i < NUM_CHIPS; i++) {
		char text[1024] = "";
		FILE *scene = fmemopen(text, sizeof(text), "w");

		end_ms = fmax(end_ms, write_call(scene, &self->listeners[i], trouble,
						 chips[i].rated_snr_db, &self->seed));
		fclose(scene);
		if (sim_play(chips[i].name, text))
			return 0;
	}
	return cmlradio_now_ns() + MS(end_ms);
}

static void count_reports(struct listener *listener, const char *chip)
{
	const struct cmlradio_report *report;

	while (cmlradio_monitor_read(listener->mon, &report) > 0) {
		const char *status;
		char heard[96];

		if (report->type != CMLRADIO_REPORT_SELCALL)
			continue;

		status = cmlradio_call_status(report->selcall.call);
		snprintf(heard, sizeof(heard), "%s%s%s",
			 cmlradio_call_code(report->selcall.call, 0), status ? "," : "",
			 status ?: "");

		/* A call without its status is not heard, but is not wrong either. */
		if (!strcmp(heard, listener->sent)) {
			listener->heard++;
		} else if (strlen(heard) != strcspn(listener->sent, ",") ||
			   strncmp(heard, listener->sent, strlen(heard))) {
			printf("# the %s gave %s for %s\n", chip, heard, listener->sent);
			listener->wrong++;
		}
	}
}

/* Events wait in the kernel with their times, so they need not be read as they come. */
static void listen_until(FIXTURE_DATA(channel) * self, uint64_t end_ns)
{
	sim_sleep_until((int64_t)end_ns);
	for (size_t i = 0; i < NUM_CHIPS; i++)
		count_reports(&self->listeners[i], chips[i].name);
}

static bool start_monitors(FIXTURE_DATA(channel) * self)
{
	for (struct listener *each = self->listeners; each < self->listeners + NUM_CHIPS; each++) {
		each->mon = cmlradio_monitor_new(each->dev);
		if (!each->mon || cmlradio_monitor_add_selcall(each->mon, each->selcall) ||
		    cmlradio_monitor_start(each->mon))
			return false;
	}
	return true;
}

static void stop_monitors(FIXTURE_DATA(channel) * self)
{
	for (size_t i = 0; i < NUM_CHIPS; i++) {
		struct listener *listener = &self->listeners[i];

		count_reports(listener, chips[i].name);
		cmlradio_monitor_flush(listener->mon);
		count_reports(listener, chips[i].name);
		cmlradio_monitor_free(listener->mon);
		listener->mon = NULL;
	}
}

static bool try_call(FIXTURE_DATA(channel) * self, enum trouble trouble)
{
	uint64_t end_ns;

	if (trouble == EARLY_STOP && !start_monitors(self))
		return false;

	end_ns = play_calls(self, trouble);
	if (trouble == LATE_START) {
		/* Where at least four of the seven tones are still to come. */
		sim_sleep_until((int64_t)(end_ns - MS(between(&self->seed, 350, 700))));
		if (!start_monitors(self))
			return false;
	}

	if (trouble == EARLY_STOP)
		listen_until(self, end_ns - MS(between(&self->seed, 0, 350)));
	else
		listen_until(self, end_ns + MS(SETTLE_MS));

	if (trouble == LATE_START || trouble == EARLY_STOP) {
		stop_monitors(self);
		sim_sleep_until((int64_t)(end_ns + MS(100)));
	}
	return end_ns;
}

TEST_F_TIMEOUT(channel, gives_no_wrong_code, 600)
{
	unsigned int calls = *(getenv("SOAK") ?: "") ? 200 : 10;

	NEEDS_DEADLINES();

	if (variant->trouble != LATE_START && variant->trouble != EARLY_STOP)
		ASSERT_TRUE(start_monitors(self));

	/* Only another call shows that four tones are five with one lost. */
	if (variant->trouble == FADE) {
		ASSERT_TRUE(try_call(self, NONE));
		for (size_t i = 0; i < NUM_CHIPS; i++)
			ASSERT_EQ(1, self->listeners[i].heard--);
	}

	for (unsigned int i = 0; i < calls; i++)
		ASSERT_TRUE(try_call(self, variant->trouble));

	for (size_t i = 0; i < NUM_CHIPS; i++) {
		const struct listener *listener = &self->listeners[i];

		printf("# %s: %u of %u heard, %u wrong\n", chips[i].name, listener->heard, calls,
		       listener->wrong);
		EXPECT_EQ(0, listener->wrong);
		/* So few calls measure a share only roughly. */
		EXPECT_GE(listener->heard + (calls < 100), calls * variant->percent[i] / 100);
		EXPECT_EQ(0, sim_violations(chips[i].name));
	}
}

TEST_HARNESS_MAIN
