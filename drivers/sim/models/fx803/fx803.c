// SPDX-License-Identifier: GPL-2.0
/* The FX803's registers, interrupt, general purpose timer and tone generators. */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "../common/cbus.h"
#include "fx803.h"

#define FX803_MIN_CLOCK_HZ	3900000
#define FX803_MAX_CLOCK_HZ	6000000
#define FX803_TONE_PRESCALE	4
#define FX803_TONE_CDB		0
/* 10 ms at the rated clock, within 1 % (Table 7). */
#define FX803_TIMER_STEP_CYCLES	40320
#define FX803_TIMER_SLACK	(FX803_TIMER_STEP_CYCLES / 100)
#define FX803_TRAIT_TIMER	0
/* An output takes three cycles to change, so nothing briefer than three at 3 kHz shows. */
#define FX803_CHANGE_NS		NSEC_PER_MSEC

static const struct sim_bus_timing sim_fx803_timing = {
	.cse_ns = 2000,
	.csh_ns = 4000,
	.csoff_ns = 2000,
	.nxt_ns = 4000,
	.ck_ns = 2000,
};

static const struct sim_cbus_reg sim_fx803_regs[] = {
	{ CONTROL, 1, SIM_CBUS_WRITE, 0x03 },
	{ STATUS, 1, SIM_CBUS_READ, 0xf0 },
	{ RX_TONE_FREQUENCY, 2, SIM_CBUS_READ },
	{ NOTONE_TIMER, 1, SIM_CBUS_WRITE, 0xf0 },
	{ TX_TONE_1, 2, SIM_CBUS_WRITE, 0xc000 },
	{ TX_TONE_2, 2, SIM_CBUS_WRITE, 0x8000 },
	{ GP_TIMER, 1, SIM_CBUS_WRITE, 0xf0 },
};

static const char *const sim_fx803_readings[] = {
	[FX803_HEARS_OUTSIDE_BAND] = "hears-outside-band",
	[FX803_LATE_BAND_CHANGE] = "late-band-change",
	[FX803_NOTONE_NEEDS_RELOAD] = "notone-needs-reload",
	NULL
};

static void sim_fx803_update_status(struct fx803 *fx)
{
	u16 *regs = fx->chip.regs;
	u8 enabled = 0;

	regs[STATUS] &= ~LOGIC_INPUT;
	if (fx->chip.inputs[SIM_PIN_LOGIC])
		regs[STATUS] |= LOGIC_INPUT;
	/* A period of 0 ms is over again as soon as it is cleared. */
	if (!regs[GP_TIMER])
		regs[STATUS] |= GP_TIMER_EXPIRED;

	if (regs[CONTROL] & GP_TIMER_INTERRUPT)
		enabled |= GP_TIMER_EXPIRED;
	if (regs[CONTROL] & DECODER_INTERRUPTS)
		enabled |= NOTONE_EXPIRED | MEASUREMENT_COMPLETE;
	sim_set_irq(&fx->chip, regs[STATUS] & enabled);
}

void sim_fx803_raise(struct fx803 *fx, u8 flag)
{
	fx->chip.regs[STATUS] |= flag;
	sim_fx803_update_status(fx);
}

s64 sim_fx803_timer_ns(const struct fx803 *fx, unsigned int steps)
{
	u32 cycles = FX803_TIMER_STEP_CYCLES +
		     sim_trait(&fx->chip, FX803_TRAIT_TIMER, -FX803_TIMER_SLACK, FX803_TIMER_SLACK);

	return sim_cycles_ns(&fx->chip, steps * cycles * (fx->band == FX803_MID ? 2 : 1));
}

static void sim_fx803_timer_restart(struct fx803 *fx)
{
	unsigned int steps = fx->chip.regs[GP_TIMER];
	s64 due_ns = fx->chip.now_ns + sim_fx803_timer_ns(fx, steps);
	s64 half_step_ns = sim_fx803_timer_ns(fx, 1) >> 1;

	/* The first step after a change to Mid band still has the old length. */
	if (sim_reading(&fx->chip, FX803_LATE_BAND_CHANGE) && fx->band == FX803_MID &&
	    fx->chip.now_ns - fx->mid_ns < half_step_ns)
		due_ns -= half_step_ns;

	fx->resting_ns = 0;
	sim_timer_set(&fx->timer, steps ? due_ns : SIM_NEVER);
}

/*
 * With the flag set, more expiries change nothing. The timer then rests, so that
 * it costs the host no CPU time, as a real chip's does not.
 */
static void sim_fx803_timer_expire(struct sim_timer *timer)
{
	struct fx803 *fx = container_of(timer, struct fx803, timer);

	sim_fx803_timer_restart(fx);
	if (sim_timer_pending(timer)) {
		fx->resting_ns = timer->due_ns;
		fx->period_ns = sim_fx803_timer_ns(fx, fx->chip.regs[GP_TIMER]);
		sim_timer_stop(timer);
	}
	sim_fx803_raise(fx, GP_TIMER_EXPIRED);
}

/* It goes on as if it had never rested. */
static void sim_fx803_timer_resume(struct fx803 *fx)
{
	s64 due_ns = fx->resting_ns, now_ns = fx->chip.now_ns;

	if (!due_ns)
		return;

	if (due_ns <= now_ns)
		due_ns += (div64_s64(now_ns - due_ns, fx->period_ns) + 1) * fx->period_ns;
	fx->resting_ns = 0;
	sim_timer_set(&fx->timer, due_ns);
}

static void sim_fx803_rescale(struct fx803 *fx, struct sim_timer *timer, bool slower)
{
	s64 left_ns = timer->due_ns - fx->chip.now_ns;

	if (sim_timer_pending(timer))
		sim_timer_set(timer, fx->chip.now_ns + (slower ? left_ns << 1 : left_ns >> 1));
}

/* Mid band halves the clock of both timers, in the middle of a period too. */
static void sim_fx803_select_band(struct fx803 *fx)
{
	enum fx803_band band = FIELD_GET(BAND_SELECTION, fx->chip.regs[CONTROL]);
	bool was_mid = fx->band == FX803_MID;

	if (fx->bands_swapped && (band == FX803_MID || band == FX803_EXTENDED))
		band = band == FX803_MID ? FX803_EXTENDED : FX803_MID;

	if (was_mid ? band != FX803_MID : band == FX803_MID) {
		sim_fx803_rescale(fx, &fx->timer, !was_mid);
		sim_fx803_rescale(fx, &fx->counter.notone, !was_mid);
		fx->mid_ns = fx->chip.now_ns;
	}
	fx->band = band;
}

static u32 sim_fx803_tone_millihz(const struct fx803 *fx, unsigned int generator)
{
	u32 divisor = FX803_TONE_PRESCALE * FIELD_GET(TONE_DIVISOR, fx->words[generator]);

	if (!divisor || fx->words[generator] & TONE_VBIAS)
		return 0;
	return DIV_ROUND_CLOSEST_ULL(1000ULL * fx->chip.clock_hz, divisor);
}

/*
 * With both generators asleep so is an amplifier: the summing one in this
 * datasheet, the input one in the MX803A's. Here it is both.
 */
static bool sim_fx803_amplifiers_on(const struct fx803 *fx)
{
	return (fx->words[0] | fx->words[1]) & TONE_DIVISOR;
}

static void sim_fx803_update(struct fx803 *fx)
{
	bool summed = fx->chip.regs[CONTROL] & SUMMING_SWITCH;
	unsigned int i;

	for (i = 0; i < FX803_GENERATORS; i++)
		sim_output_tone(&fx->outputs[i], summed ? sim_fx803_tone_millihz(fx, i) : 0,
				FX803_TONE_CDB);
	sim_fx803_timer_resume(fx);
	sim_fx803_select_band(fx);
	sim_fx803_rx_listen(fx, sim_fx803_amplifiers_on(fx) ? fx->band : FX803_NO_BAND);
	sim_fx803_update_status(fx);
}

static void sim_fx803_follow_registers(struct fx803 *fx)
{
	sim_timer_stop(&fx->half_word);
	fx->words[0] = fx->chip.regs[TX_TONE_1];
	fx->words[1] = fx->chip.regs[TX_TONE_2];
	sim_fx803_update(fx);
}

static void sim_fx803_half_word_expire(struct sim_timer *timer)
{
	sim_fx803_follow_registers(container_of(timer, struct fx803, half_word));
}

static void sim_fx803_first_byte(struct sim_chip *chip, u8 address, u8 byte)
{
	u16 used = TONE_DIVISOR | TONE_VBIAS | (address == TX_TONE_2 ? TONE_CAL : 0);

	chip->regs[address] = (byte << BITS_PER_BYTE | (u8)chip->regs[address]) & used;
	sim_timer_set(&sim_to_fx803(chip)->half_word, chip->now_ns + FX803_CHANGE_NS);
}

static void sim_fx803_check_timer_interrupt(struct sim_chip *chip)
{
	if (chip->regs[CONTROL] & GP_TIMER_INTERRUPT && !chip->regs[GP_TIMER])
		sim_violation(chip, SIM_BAD_ORDER,
			      "the timer's interrupt is on with a period of 0, and never ends");
}

static void sim_fx803_check_control(struct fx803 *fx, u8 value)
{
	if (FIELD_GET(BAND_SELECTION, value) == FX803_NO_BAND)
		sim_violation(&fx->chip, SIM_BAD_RESERVED, "there is no band 3");
	if (value & DECODER_INTERRUPTS && !fx->notone_primed)
		sim_violation(&fx->chip, SIM_BAD_ORDER,
			      "decoder interrupts are on before the NOTONE timer is set");
	sim_fx803_check_timer_interrupt(&fx->chip);
}

static void sim_fx803_written(struct sim_chip *chip, u8 address, u16 value, u16 old)
{
	struct fx803 *fx = sim_to_fx803(chip);

	switch (address) {
	case CONTROL:
		sim_fx803_check_control(fx, value);
		break;
	case NOTONE_TIMER:
		fx->notone_primed = true;
		fx->counter.notone_expired = false;
		chip->regs[STATUS] &= ~NOTONE_EXPIRED;
		break;
	case GP_TIMER:
		sim_fx803_check_timer_interrupt(chip);
		chip->regs[STATUS] &= ~GP_TIMER_EXPIRED;
		sim_fx803_timer_restart(fx);
		break;
	}
	sim_fx803_follow_registers(fx);
}

static u16 sim_fx803_read(struct sim_chip *chip, u8 address)
{
	u16 value = chip->regs[address];

	if (address == STATUS) {
		chip->regs[STATUS] = 0;
		sim_fx803_timer_resume(sim_to_fx803(chip));
		sim_fx803_update_status(sim_to_fx803(chip));
	}
	return value;
}

static void sim_fx803_start(struct fx803 *fx)
{
	fx->notone_primed = false;
	sim_fx803_rx_reset(fx);
	sim_fx803_follow_registers(fx);
	sim_fx803_timer_restart(fx);
}

/* The reset table leaves out the measured frequency. */
static void sim_fx803_reset(struct sim_chip *chip)
{
	u16 measured = chip->regs[RX_TONE_FREQUENCY];

	memset(chip->regs, 0, sizeof(chip->regs));
	chip->regs[RX_TONE_FREQUENCY] = measured;
	sim_fx803_start(sim_to_fx803(chip));
}

static void sim_fx803_power_up(struct sim_chip *chip)
{
	sim_cbus_randomize(chip);
	sim_fx803_start(sim_to_fx803(chip));
}

static void sim_fx803_heard(struct sim_chip *chip)
{
	sim_fx803_update(sim_to_fx803(chip));
}

static bool sim_fx803_clock_is_rated(u32 hz)
{
	return hz >= FX803_MIN_CLOCK_HZ && hz <= FX803_MAX_CLOCK_HZ;
}

static int sim_fx803_command(struct sim_chip *chip, const char *name, const char *arg)
{
	struct fx803 *fx = sim_to_fx803(chip);
	bool swapped = !strcmp(arg, "swapped");
	u32 hz;

	if (!strcmp(name, "band-order") && (swapped || !strcmp(arg, "normal")))
		fx->bands_swapped = swapped;
	else if (!strcmp(name, "clock") && !kstrtou32(arg, 10, &hz) && sim_fx803_clock_is_rated(hz))
		chip->clock_hz = hz;
	else
		return -EINVAL;

	sim_fx803_update(fx);
	return 0;
}

/* Powersave is a zero divisor in Tables 4 and 5, but a word of all zeros in Table 8. */
static const char *sim_fx803_generator_name(u16 word)
{
	if (!(word & TONE_DIVISOR))
		return word ? "undefined" : "off";
	return word & TONE_VBIAS ? "silent" : "on";
}

static const char *sim_fx803_cal_cues_name(u16 word)
{
	if (!(word & TONE_DIVISOR))
		return "off";
	if (word & TONE_VBIAS)
		return "silent";
	return word & TONE_CAL ? "cal" : "cues";
}

static void sim_fx803_show_status(struct sim_chip *chip, struct seq_file *s)
{
	static const char *const bands[] = { "high", "mid", "extended", "none" };
	struct fx803 *fx = sim_to_fx803(chip);
	unsigned int i;

	for (i = 0; i < FX803_GENERATORS; i++)
		seq_printf(s, "tone%u=%s\ntone%u_millihz=%u\n", i + 1,
			   sim_fx803_generator_name(fx->words[i]), i + 1,
			   sim_fx803_tone_millihz(fx, i));
	seq_printf(s, "cal_cues=%s\naudio_switch=%d\nsumming_switch=%d\nlogic=%d\npowered=%d\n",
		   sim_fx803_cal_cues_name(fx->words[1]), !!(chip->regs[CONTROL] & AUDIO_SWITCH),
		   !!(chip->regs[CONTROL] & SUMMING_SWITCH), chip->inputs[SIM_PIN_LOGIC],
		   !!fx->words[0] + !!fx->words[1]);
	seq_printf(s, "band=%s\nband_order=%s\ncounter=%d\nmeasurements=%llu\n", bands[fx->band],
		   fx->bands_swapped ? "swapped" : "normal", fx->counter.band != FX803_NO_BAND,
		   fx->counter.measurements);
	seq_printf(s, "timer_period_ns=%lld\nnotone_period_ns=%lld\n",
		   sim_fx803_timer_ns(fx, chip->regs[GP_TIMER]),
		   sim_fx803_timer_ns(fx, 2 * chip->regs[NOTONE_TIMER]));
}

static int sim_fx803_init(struct sim_chip *chip, struct fwnode_handle *node)
{
	struct fx803 *fx = sim_to_fx803(chip);
	unsigned int i;

	if (!sim_fx803_clock_is_rated(chip->clock_hz))
		return dev_err_probe(chip->board->dev, -EINVAL,
				     "%s: clock-frequency must be from %d to %d\n", chip->name,
				     FX803_MIN_CLOCK_HZ, FX803_MAX_CLOCK_HZ);

	sim_timer_init(chip, &fx->timer, sim_fx803_timer_expire);
	sim_timer_init(chip, &fx->half_word, sim_fx803_half_word_expire);
	for (i = 0; i < FX803_GENERATORS; i++)
		sim_output_init(chip, &fx->outputs[i]);
	sim_fx803_rx_init(fx);
	return 0;
}

static const struct sim_cbus sim_fx803_cbus = {
	.regs = sim_fx803_regs,
	.reg_count = ARRAY_SIZE(sim_fx803_regs),
	.acts_on_arrival = true,
	.written = sim_fx803_written,
	.first_byte = sim_fx803_first_byte,
	.read = sim_fx803_read,
};

const struct sim_model sim_fx803_model = {
	.name = "fx803",
	.size = sizeof(struct fx803),
	.timing = &sim_fx803_timing,
	.cbus = &sim_fx803_cbus,
	.readings = sim_fx803_readings,
	.init = sim_fx803_init,
	.power_up = sim_fx803_power_up,
	.reset = sim_fx803_reset,
	.exchange = sim_cbus_exchange,
	.deselect = sim_cbus_deselect,
	.heard = sim_fx803_heard,
	.command = sim_fx803_command,
	.show_status = sim_fx803_show_status,
	.show_registers = sim_cbus_show_registers,
};
