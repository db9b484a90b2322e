// SPDX-License-Identifier: GPL-2.0
/* The clocks of the CMX880's data words: their phases, and the crystal's error. */

#include <linux/kstrtox.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "cmx880.h"

/* The datasheet allows 100. The host's clock may be off too, and NTP slews it by 500. */
#define CMX880_MAX_PPM		1000
#define CMX880_VOICE_WORD_US	125
/* Keeps this draw apart from the model's other traits. */
#define CMX880_PHASE_TRAIT	0x8000

void sim_cmx880_clock_start(struct cmx880 *cmx, struct cmx880_clock *clock)
{
	clock->start_ns = cmx->chip.now_ns;
	clock->cycles = 0;
	sim_timer_stop(&clock->timer);
}

void sim_cmx880_clock_advance(struct cmx880 *cmx, struct cmx880_clock *clock, u32 cycles)
{
	clock->cycles += cycles;
	sim_timer_set(&clock->timer, clock->start_ns + sim_cycles_ns(&cmx->chip, clock->cycles));
}

/*
 * Where the voice clocks run freely, sets @clock for its next tick and returns
 * true. Otherwise the stream begins now.
 */
bool sim_cmx880_clock_align(struct cmx880 *cmx, struct cmx880_clock *clock, enum cmx880_data data)
{
	u32 period = sim_cmx880_formats[CMX880_VOICE].element_cycles;
	s32 phase = cmx->tx_phase_cycles;
	u32 into;

	if (data != CMX880_VOICE || (phase < 0 && !sim_cmx880_reads(cmx, OWN_PHASES)))
		return false;

	if (clock == &cmx->rx.clock)
		phase = 0;
	else if (phase < 0)
		phase = sim_trait(&cmx->chip, CMX880_PHASE_TRAIT, 0, period - 1);

	clock->start_ns = 0;
	clock->cycles = mul_u64_u32_div(cmx->chip.now_ns, cmx->chip.clock_hz, NSEC_PER_SEC);
	div_u64_rem(clock->cycles + period - phase, period, &into);
	sim_cmx880_clock_advance(cmx, clock, period - into);
	return true;
}

int sim_cmx880_set_tx_phase(struct cmx880 *cmx, const char *value)
{
	u32 period = sim_cmx880_formats[CMX880_VOICE].element_cycles;
	u32 phase_us;

	if (!strcmp(value, "seed")) {
		cmx->tx_phase_cycles = -1;
		return 0;
	}
	if (kstrtou32(value, 10, &phase_us) || phase_us >= CMX880_VOICE_WORD_US)
		return -EINVAL;

	cmx->tx_phase_cycles = phase_us * period / CMX880_VOICE_WORD_US;
	return 0;
}

/* The next tick stays where it is, and the later ones are counted from it. */
static void sim_cmx880_clock_rebase(struct cmx880_clock *clock)
{
	clock->start_ns = clock->timer.due_ns;
	clock->cycles = 0;
}

int sim_cmx880_set_crystal(struct cmx880 *cmx, s32 ppm)
{
	u32 hz = cmx->nominal_hz + div_s64((s64)cmx->nominal_hz * ppm, 1000000);

	if (ppm < -CMX880_MAX_PPM || ppm > CMX880_MAX_PPM)
		return -EINVAL;

	if (hz != cmx->chip.clock_hz) {
		sim_cmx880_clock_rebase(&cmx->rx.clock);
		sim_cmx880_clock_rebase(&cmx->tx.clock);
		cmx->chip.clock_hz = hz;
	}
	return 0;
}
