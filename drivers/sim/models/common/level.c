// SPDX-License-Identifier: GPL-2.0
/* Decibels to linear power and back, in integers. */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "../../scene/scene.h"

/* This range of power leaves room to add up all active items in 64 bits. */
#define SIM_FLOOR_CDB		(-9000)
#define SIM_CEILING_CDB		4000
#define SIM_REFERENCE_MV	308

u64 sim_level_power(int level_cdb)
{
	/* 10 to the power of 0, 0.1, ... 1, in thousandths. */
	static const u16 steps[] = {
		1000, 1259, 1585, 1995, 2512, 3162, 3981, 5012, 6310, 7943, 10000,
	};
	unsigned int cdb = clamp(level_cdb, SIM_FLOOR_CDB, SIM_CEILING_CDB) - SIM_FLOOR_CDB;
	unsigned int step = cdb % 1000 / 100;
	u64 power = steps[step] + (steps[step + 1] - steps[step]) * (cdb % 100) / 100;

	for (; cdb >= 1000; cdb -= 1000)
		power *= 10;
	return power;
}

int sim_power_level(u64 power)
{
	int low = SIM_FLOOR_CDB, high = SIM_CEILING_CDB, middle;

	while (low < high) {
		middle = low + (high - low) / 2;
		if (sim_level_power(middle) < power)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int sim_microvolts_level(u32 rms_uv)
{
	u64 reference = 1000000ULL * SIM_REFERENCE_MV * SIM_REFERENCE_MV;

	return sim_power_level(mul_u64_u64_div_u64((u64)rms_uv * rms_uv, sim_level_power(0),
						   reference));
}
