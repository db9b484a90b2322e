/* SPDX-License-Identifier: GPL-2.0 */
/* The fixture "site": cmlctl repeater on a receiving and a transmitting chip, which may be one. */
#ifndef SELFTESTS_REPEATER_H
#define SELFTESTS_REPEATER_H

#include "station.h"

FIXTURE(site) {
	const char *rx;
	const char *tx;
	pid_t pid;
};

FIXTURE_VARIANT(site) {
	const char *rx;
	const char *tx;
};

#define SITE(name, rx_chip, tx_chip) \
	FIXTURE_VARIANT_ADD(site, name) { .rx = (rx_chip), .tx = (tx_chip) }

FIXTURE_SETUP(site)
{
	self->rx = variant->rx;
	self->tx = variant->tx;
	setenv("RX", self->rx, 1);
	setenv("TX", self->tx, 1);
	close(radio_open_fresh(self->rx));
	if (strcmp(self->rx, self->tx) != 0)
		close(radio_open_fresh(self->tx));
	unlink("log");
	unlink("state");
}

FIXTURE_TEARDOWN(site)
{
	if (self->pid) {
		kill(self->pid, SIGKILL);
		finish(self->pid);
	}
	if (_metadata->exit_code == KSFT_FAIL)
		EXPECT_EQ(0, system("tail -n 40 log | sed 's/^/# /'"));
	EXPECT_EQ(0, sim_status(self->tx, "ptt"));
	EXPECT_EQ(0, sim_violations(self->rx));
	EXPECT_EQ(0, sim_violations(self->tx));
}

/* How many lines of the log hold this text. */
static inline int logged(const char *text)
{
	FILE *log = fopen("log", "r");
	char line[512];
	int count = 0;

	while (log && fgets(line, sizeof(line), log))
		count += !!strstr(line, text);
	if (log)
		fclose(log);
	return count;
}

/* The callsign has 8 dots, and takes 912 ms. */
#define REPEATER "cmlctl -d $RX repeater --tx $TX --state-file state --callsign EI5 --wpm 25 "

#define START(options) do {							\
	NEEDS_DEADLINES();							\
	self->pid = start("exec " REPEATER options);				\
	for (int i = 0; i < 100 && !logged("repeater enabled"); i++)		\
		sim_sleep_ms(50);						\
	ASSERT_EQ(1, logged("repeater enabled"));				\
} while (0)

#define PTT	sim_status(self->tx, "ptt")
#define KEYUPS	sim_status(self->tx, "ptt_keyups")

/* Starts an over with a CTCSS tone. */
static inline int over(const char *chip, double hz, double seconds)
{
	return sim_playf(chip, "0 0 pin cos 1\n0 %.3f tone %.1f -15\n%.3f 0 pin cos 0\n", seconds,
			 hz, seconds);
}

#endif
