/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of the FX828's driver share. */
#ifndef SELFTESTS_FX828_H
#define SELFTESTS_FX828_H

#include "radio-fixture.h"

#define CHIP "fx828"

#include "subaudio.h"

RADIO_VARIANT(radio, fx828);

static inline int dcs_registers(void)
{
	return sim_register(CHIP, 0x85) << 16 | sim_register(CHIP, 0x86) << 8 |
	       sim_register(CHIP, 0x87);
}

#endif
