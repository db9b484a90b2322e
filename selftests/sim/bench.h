/* SPDX-License-Identifier: GPL-2.0 */
/* Shorthand for tests of the model called CHIP, whose fixture has a struct bare_bus, @bus. */
#ifndef SELFTESTS_BENCH_H
#define SELFTESTS_BENCH_H

#include <errno.h>

#include <kselftest_harness.h>

#include "bare.h"
#include "lab.h"
#include "sim.h"

#define US		1000LL
#define MS		1000000LL

#define RESET		0x01

#define SEND(address, bytes, value)	ASSERT_EQ(0, bare_write(&self->bus, address, bytes, value))
#define RECEIVE(address)		bare_read(&self->bus, address, 1)
#define COMMAND(...)			ASSERT_EQ(0, sim_control(CHIP, __VA_ARGS__))
#define PLAY(...)			ASSERT_EQ(0, sim_playf(CHIP, __VA_ARGS__))
#define VALUE(key)			sim_status(CHIP, key)

static inline bool near(double value, double wanted, double tolerance)
{
	if (value >= wanted - tolerance && value <= wanted + tolerance)
		return true;
	printf("# %.3f is not within %.3f of %.3f\n", value, tolerance, wanted);
	return false;
}

/* Waits for IRQN, and gives the milliseconds since the start of the scene. */
static inline double interrupt_ms(void)
{
	if (sim_await(CHIP, "irq", 1, 2000))
		return -1;
	return (double)(VALUE("irq_ns") - VALUE("scene_start_ns")) / MS;
}

/* Whether the one violation since the last call was of this kind. */
static inline bool caught(const char *kind)
{
	const char *last = sim_status_text(CHIP, "last_violation");
	bool only = !strncmp(last, kind, strlen(kind)) && VALUE("violations") == 1;

	if (!only)
		printf("# %lld violations\n", (long long)sim_violations(CHIP));
	return !sim_control(CHIP, "clear counters") && only;
}

#endif
