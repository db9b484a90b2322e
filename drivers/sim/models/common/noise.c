// SPDX-License-Identifier: GPL-2.0
/* Each datasheet gives one point in noise at most. These are the curves through those points. */

#include <linux/math64.h>

#include "noise.h"

#define SIM_PPM			1000000
#define SIM_NOISE_BANDWIDTH_HZ	5000
#define SIM_RATED_FFSK_CDB	1200
#define SIM_NO_NOISE_CDB	10000

int sim_noise_ratio_cdb(const struct sim_chip *chip, int level_cdb, bool subaudio)
{
	int stop_cdb = subaudio * SIM_SUBAUDIO_STOP_CDB;
	const struct sim_item *item;
	unsigned int i;
	u64 power = 0;

	for (i = 0; i < chip->player.active_count; i++) {
		item = chip->player.active[i];
		if (item->kind == SIM_NOISE)
			power += sim_level_power(item->level_cdb - stop_cdb);
		else if (item->kind == SIM_RUMBLE && subaudio)
			power += sim_level_power(item->level_cdb);
	}
	return power ? level_cdb - sim_power_level(power) : SIM_NO_NOISE_CDB;
}

/* @value times the power ratio @cdb. */
static u64 sim_noise_gain(u64 value, int cdb)
{
	return mul_u64_u64_div_u64(value, sim_level_power(cdb), sim_level_power(0));
}

u32 sim_noise_scale(u32 rated, int margin_cdb)
{
	if (margin_cdb >= SIM_GOOD_MARGIN_CDB)
		return 0;
	return sim_noise_gain(rated, -max(margin_cdb, SIM_DEAF_MARGIN_CDB) / 2);
}

bool sim_noise_spoils(struct sim_chip *chip, int margin_cdb)
{
	/*
	 * For each dB from the deaf margin up. The FX803 decodes with a probability
	 * of 0.993 at its rated ratio, and above that failures fall as exp(-ratio).
	 * Nothing is promised below it, so there they rise much faster than that.
	 */
	static const u32 ppm[] = { SIM_PPM, 850000, 500000, 200000, 50000, 7000, 1900, 400, 0 };
	unsigned int cdb = max(margin_cdb, SIM_DEAF_MARGIN_CDB) - SIM_DEAF_MARGIN_CDB;
	unsigned int step = cdb / 100;

	if (step >= ARRAY_SIZE(ppm) - 1)
		return false;
	return sim_random(chip) % SIM_PPM <
	       ppm[step] - (ppm[step] - ppm[step + 1]) * (cdb % 100) / 100;
}

/* A non-coherent receiver's error rate is exp(-k * ratio) / 2, and the rated point gives k. */
bool sim_noise_flips(struct sim_chip *chip, int level_cdb, u32 baud, u32 rated_ppm)
{
	int ratio_cdb = sim_noise_ratio_cdb(chip, level_cdb, false);
	u32 rated_cdb, fall_cdb;

	if (ratio_cdb >= SIM_GOOD_MARGIN_CDB)
		return false;

	rated_cdb = -sim_power_level(div_u64(sim_level_power(0), SIM_PPM) * 2 * rated_ppm);
	fall_cdb = sim_noise_gain(rated_cdb * SIM_NOISE_BANDWIDTH_HZ / baud,
				  ratio_cdb - SIM_RATED_FFSK_CDB);
	return sim_random(chip) < sim_noise_gain(U32_MAX / 2, -(int)fall_cdb);
}
