/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a test or benchmark in the guest needs of the simulator. @chip is the name of a
 * directory in /sys/kernel/debug/cml-sim, such as "fx828". Functions that
 * return a number give a negative errno on failure.
 */
#ifndef LAB_CLIENT_SIM_H
#define LAB_CLIENT_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SIM_PRINTF __attribute__((format(printf, 2, 3)))

/* CLOCK_MONOTONIC, on which the simulator gives all its times. */
int64_t sim_now_ns(void);
void sim_sleep_until(int64_t time_ns);
void sim_sleep_ms(unsigned int ms);

/* Any command of the control file: sim_control("fx828", "spi-error %d", n). */
int sim_control(const char *chip, const char *format, ...) SIM_PRINTF;
/* Keeps the chip's interrupts from the driver for a while. */
int sim_hold_up(const char *chip, int64_t from_ns, int64_t length_ns);
/* Clears the counters, the bus log and the capture. */
int sim_clear(const char *chip);
/* For a test's set-up: also ends the scene and all faults, and lowers the inputs. */
int sim_quiet(const char *chip);

int sim_load(const char *chip, const char *scene);
/* Loads a scene and starts it, without waiting. */
int sim_play(const char *chip, const char *scene);
int sim_playf(const char *chip, const char *format, ...) SIM_PRINTF;
/* Sleeps until @after_ms past the end of the scene. */
int sim_wait(const char *chip, unsigned int after_ms);

int64_t sim_status(const char *chip, const char *key);
/* The value as text, valid until this thread's next call; "?" on failure. */
const char *sim_status_text(const char *chip, const char *key);
bool sim_status_is(const char *chip, const char *key, const char *value);
/* Polls each millisecond until a status value is @value, or -ETIMEDOUT. */
int sim_await(const char *chip, const char *key, int64_t value, unsigned int timeout_ms);
/* The number of violations. Prints the last one as a TAP comment. */
int64_t sim_violations(const char *chip);

/* A register, or an entry of the table behind it, as the chip holds it. */
int sim_register(const char *chip, unsigned int address);
int sim_slot(const char *chip, unsigned int address, unsigned int index);

struct sim_transaction {
	int64_t start_ns;
	int64_t end_ns;
	int64_t wire_ns;
	int64_t irq_ns;
	char op;			/* W, R, C, X or E */
	unsigned int address;
	unsigned int value;
	unsigned int data_bytes;
};

struct sim_log {
	struct sim_transaction *entries;
	size_t count;
};

int sim_log_read(const char *chip, struct sim_log *log);
void sim_log_free(struct sim_log *log);
/* The index of the first match at or after @from, or -ENOENT. */
int sim_log_find(const struct sim_log *log, size_t from, char op, unsigned int address);

struct sim_item {
	int64_t start_ns;		/* on CLOCK_MONOTONIC */
	int64_t length_ns;
	const char *kind;		/* "tone", "nrz", "pin" and so on */
	const char *name;		/* of a pin or input, else "" */
	const char *data;		/* bits, symbols or samples as text, else "" */
	double hz;
	double db;
	int value;			/* a pin's level, millivolts, or the baud rate */
};

struct sim_capture {
	int64_t start_ns;
	struct sim_item *items;
	size_t count;
	char *text;			/* holds the items' strings */
};

int sim_capture_read(const char *chip, struct sim_capture *capture);
void sim_capture_free(struct sim_capture *capture);
size_t sim_capture_count(const struct sim_capture *capture, const char *kind);
/* Item number @n of a kind, from 0, or NULL. Pin item 0 is PTT at the start. */
const struct sim_item *sim_capture_item(const struct sim_capture *capture, const char *kind,
					size_t n);
/* The data of all items of a kind, end to end. The caller frees it. */
char *sim_capture_data(const struct sim_capture *capture, const char *kind);
/*
 * Its "pcm" items as numbers: what the DAC played in each word period. Returns how
 * many there are. The caller frees @samples.
 */
int sim_capture_samples(const struct sim_capture *capture, int16_t **samples);

#endif
