/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What noise does to a receiver. A margin is the signal-to-noise ratio, less the
 * one at which the receiver is rated.
 */
#ifndef SIM_NOISE_H
#define SIM_NOISE_H

#include "../../scene/scene.h"

/* From this margin up, noise has no effect. */
#define SIM_GOOD_MARGIN_CDB	2000
/* From this margin down, no measurement succeeds. */
#define SIM_DEAF_MARGIN_CDB	(-500)
/* Speech and data lie above the sub-audio filter. */
#define SIM_SUBAUDIO_STOP_CDB	3000

/* How far a signal at @level_cdb is above the noise in the speech band, or in the sub-audio. */
int sim_noise_ratio_cdb(const struct sim_chip *chip, int level_cdb, bool subaudio);
/* An effect that is @rated at a margin of 0, and in proportion to the noise's voltage. */
u32 sim_noise_scale(u32 rated, int margin_cdb);
/* Draws whether one measurement of a tone fails. */
bool sim_noise_spoils(struct sim_chip *chip, int margin_cdb);
/* Draws whether a bit of FFSK is wrong. @rated_ppm of them are at 12 dB in @baud hertz. */
bool sim_noise_flips(struct sim_chip *chip, int level_cdb, u32 baud, u32 rated_ppm);

#endif
