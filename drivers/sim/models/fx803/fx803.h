/* SPDX-License-Identifier: GPL-2.0 */
/* The FX803 model. Names and tables are those of the datasheet. */
#ifndef SIM_FX803_H
#define SIM_FX803_H

#include "../../scene/capture.h"
#include "../common/tone.h"

#define CONTROL			0x30
#define  AUDIO_SWITCH		BIT(7)
#define  GP_TIMER_INTERRUPT	BIT(6)
#define  DECODER_INTERRUPTS	BIT(5)
#define  SUMMING_SWITCH		BIT(4)
#define  BAND_SELECTION		GENMASK(3, 2)

#define STATUS			0x31
#define  LOGIC_INPUT		BIT(3)
#define  GP_TIMER_EXPIRED	BIT(2)
#define  NOTONE_EXPIRED		BIT(1)
#define  MEASUREMENT_COMPLETE	BIT(0)

#define RX_TONE_FREQUENCY	0x32
#define  RX_N			GENMASK(13, 8)
#define  RX_R			GENMASK(5, 0)

#define NOTONE_TIMER		0x33

#define TX_TONE_1		0x34
#define TX_TONE_2		0x35
#define  TONE_CAL		BIT(14)
#define  TONE_VBIAS		BIT(13)
#define  TONE_DIVISOR		GENMASK(12, 0)

#define GP_TIMER		0x36

#define FX803_GENERATORS	2
/* The datasheet's times and frequencies hold at this clock, and scale with it. */
#define FX803_RATED_HZ		4032000

enum fx803_band {
	FX803_HIGH,
	FX803_MID,
	FX803_EXTENDED,
	FX803_NO_BAND,
};

enum fx803_reading {
	FX803_HEARS_OUTSIDE_BAND,
	FX803_LATE_BAND_CHANGE,
	FX803_NOTONE_NEEDS_RELOAD,
};

struct fx803_counter {
	enum fx803_band band;	/* FX803_NO_BAND while it is deaf */
	u32 millihz;		/* the tone that it follows, or 0 */
	int margin_cdb;
	u32 blend_millihz;	/* the next result, if it straddles two tones */
	u32 stray_millihz;	/* the last result, if noise is about to repeat it */
	bool notone_held;	/* the period is over, but a measurement nearly is too */
	bool notone_expired;	/* since $33 was last written */
	u64 measurements;
	struct sim_timer measure;
	struct sim_timer stray;
	struct sim_timer notone;
};

struct fx803 {
	struct sim_chip chip;
	bool bands_swapped;
	bool notone_primed;
	enum fx803_band band;
	s64 mid_ns;		/* when Mid band was selected */
	struct sim_timer timer;
	s64 resting_ns;		/* while @timer rests: its next expiry, else 0 */
	s64 period_ns;

	u16 words[FX803_GENERATORS];	/* what the outputs follow; the registers may be ahead */
	struct sim_timer half_word;
	struct sim_output outputs[FX803_GENERATORS];

	struct fx803_counter counter;
};

static inline struct fx803 *sim_to_fx803(struct sim_chip *chip)
{
	return container_of(chip, struct fx803, chip);
}

void sim_fx803_raise(struct fx803 *fx, u8 flag);
s64 sim_fx803_timer_ns(const struct fx803 *fx, unsigned int steps);

/* fx803-rx.c */
void sim_fx803_rx_init(struct fx803 *fx);
void sim_fx803_rx_reset(struct fx803 *fx);
void sim_fx803_rx_listen(struct fx803 *fx, enum fx803_band band);

#endif
