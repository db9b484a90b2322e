// SPDX-License-Identifier: GPL-2.0
/* Measures the repeater's figures in Documentation/setup/repeater.rst. */

#include "repeater.h"

SITE(fx828, "fx828", "fx828");
SITE(cmx880, "cmx880", "cmx880");
SITE(fx828_to_cmx880, "fx828", "cmx880");

/* A number from /proc/PID/status. */
static long process_status(pid_t pid, const char *key)
{
	char line[128];
	long value = -1;
	FILE *status;

	snprintf(line, sizeof(line), "/proc/%d/status", pid);
	status = fopen(line, "r");
	while (status && fgets(line, sizeof(line), status))
		if (!strncmp(line, key, strlen(key)))
			value = strtol(line + strlen(key), NULL, 10);
	if (status)
		fclose(status);
	return value;
}

TEST_F_TIMEOUT(site, ptt_follows_the_decoder_within_10_ms, 120)
{
	int fd = radio_open(self->rx, O_RDONLY);
	int64_t longest_ns = 0;

	NEEDS_SPEED();
	START("--ctcss 88.5,123 --hang 0");
	for (int i = 0; i < 6; i++) {
		struct cmlradio_event event;
		int64_t delay_ns;

		ASSERT_EQ(0, over(self->rx, i % 2 ? 123 : 88.5, 0.6));
		do {
			ASSERT_EQ(0, radio_await(fd, CMLRADIO_EVENT_CTCSS, &event, SOON_MS));
		} while (!(event.flags & CMLRADIO_EVENT_PRESENT));
		sim_sleep_ms(3000);

		ASSERT_EQ(i + 1, KEYUPS);
		delay_ns = sim_status(self->tx, "ptt_on_ns") - event.timestamp_ns;
		longest_ns = delay_ns > longest_ns ? delay_ns : longest_ns;
	}

	TH_LOG("PTT after at most %.2f ms", (double)longest_ns / RADIO_MS);
	EXPECT_LE(longest_ns, 10 * RADIO_MS);
	close(fd);
}

TEST_F_TIMEOUT(site, nothing_wakes_while_it_is_idle, 4000)
{
	int64_t transactions;
	long switches;

	START("--ctcss 88.5 --hang 0");
	ASSERT_EQ(0, over(self->rx, 88.5, 0.6));
	sim_sleep_ms(3000);
	ASSERT_EQ(1, KEYUPS);

	switches = process_status(self->pid, "voluntary_ctxt_switches:");
	transactions = sim_status(self->rx, "transactions") + sim_status(self->tx, "transactions");
	ASSERT_GT(switches, 0);
	sim_sleep_ms(lab_soak() ? 3700000 : 30000);
	EXPECT_EQ(switches, process_status(self->pid, "voluntary_ctxt_switches:"));
	EXPECT_EQ(transactions,
		  sim_status(self->rx, "transactions") + sim_status(self->tx, "transactions"));
}

/* The longest time from a key-up or an identification to the next identification in the log. */
static double longest_unidentified_s(bool *owed)
{
	double since_s = 0, longest_s = 0;
	FILE *log = fopen("log", "r");
	char line[512];

	while (log && fgets(line, sizeof(line), log)) {
		const char *time = strstr(line, "\"time\":");
		double now_s = time ? strtod(time + strlen("\"time\":"), NULL) : 0;

		if (strstr(line, "\"event\":\"id\"")) {
			longest_s = now_s - since_s > longest_s ? now_s - since_s : longest_s;
			since_s = now_s;
			*owed = false;
		} else if (strstr(line, "\"event\":\"over\"")) {
			*owed = true;
		} else if (strstr(line, "\"ptt\"") && strstr(line, "\"present\":true")) {
			since_s = now_s;
		}
	}
	if (log)
		fclose(log);
	return longest_s;
}

/* A day with SOAK=1, and otherwise two minutes with the interval shortened to suit. */
TEST_F_TIMEOUT(site, seeded_traffic_loses_no_over_and_no_memory, 100000)
{
	const char *chosen = getenv("SEED");
	unsigned int seed = chosen ? strtoul(chosen, NULL, 0) : 1;
	int64_t end_ns = sim_now_ns() + (lab_soak() ? 86400 : 120) * RADIO_S;
	int overs = 0, interval_s = lab_soak() ? 600 : 20;
	long first_kb = 0, last_kb;
	char command[256];
	bool owed = false;
	double longest_s;

	NEEDS_DEADLINES();
	if (strcmp(self->tx, "fx828") != 0)
		SKIP(return, "one chip is enough");

	snprintf(command, sizeof(command),
		 "exec " REPEATER "--json --ctcss 88.5,123 --id-interval %ds", interval_s);
	self->pid = start(command);
	sim_sleep_ms(1000);

	while (sim_now_ns() < end_ns) {
		bool stranger = !(rand_r(&seed) % 10), last = !(rand_r(&seed) % 40);
		int length_ms = 600 + rand_r(&seed) % (interval_s * (lab_soak() ? 60 : 300));

		ASSERT_EQ(0, over(self->rx, stranger ? 100 : rand_r(&seed) % 2 ? 88.5 : 123,
				  length_ms / 1000.0));
		sim_sleep_ms(length_ms - 100);
		ASSERT_EQ(!stranger, PTT && sim_status_is(self->rx, "audio", "passing"));
		overs += !stranger;
		sim_sleep_ms(500 + rand_r(&seed) % (last ? interval_s * 20000 : 3000));
		if (overs <= 5)
			first_kb = process_status(self->pid, "RssAnon:");
	}
	sim_sleep_ms(6000);

	last_kb = process_status(self->pid, "RssAnon:");
	longest_s = longest_unidentified_s(&owed);
	TH_LOG("%d overs; %d identifications, at most %.1f s apart; memory from %ld to %ld KiB",
	       overs, logged("\"event\":\"id\""), longest_s, first_kb, last_kb);
	EXPECT_EQ(overs, logged("\"event\":\"over\""));
	EXPECT_LE(longest_s, interval_s);
	EXPECT_FALSE(owed);
	EXPECT_GT(first_kb, 0);
	EXPECT_LE(last_kb, first_kb);
}

TEST_HARNESS_MAIN
