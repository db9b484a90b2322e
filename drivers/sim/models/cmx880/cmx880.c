// SPDX-License-Identifier: GPL-2.0
/* The CMX880's registers, interrupt and reset, and its own control commands. */

#include <linux/kstrtox.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../common/cbus.h"
#include "cmx880.h"

#define CMX880_RESET_THRESHOLDS	0xff00
#define CMX880_RESET_SYNC	0xc4d7

static const struct sim_bus_timing sim_cmx880_timing = {
	.cse_ns = 100,
	.csh_ns = 100,
	.csoff_ns = 1000,
	.nxt_ns = 200,
	.ck_ns = 200,
};

/* The table is searched in order, so the registers of a stream come first. */
static const struct sim_cbus_reg sim_cmx880_regs[] = {
	{ STATUS, 2, SIM_CBUS_READ },
	{ RX_DATA, 2, SIM_CBUS_READ },
	{ TX_DATA, 2, SIM_CBUS_WRITE },
	{ INPUT_PATH, 2, SIM_CBUS_WRITE, 0x2780 },
	{ OUTPUT_PATH, 2, SIM_CBUS_WRITE, 0x07c0 },
	{ RSSI_THRESHOLDS, 2, SIM_CBUS_WRITE },
	{ RSSI_TIMING, 1, SIM_CBUS_WRITE, 0xc0 },
	{ RSSI_DATA, 1, SIM_CBUS_READ },
	{ POWER_DOWN, 2, SIM_CBUS_WRITE, 0x0010 },
	{ TX_MODE, 2, SIM_CBUS_WRITE },
	{ RX_MODE, 2, SIM_CBUS_WRITE },
	{ FFSK_SYND, 2, SIM_CBUS_WRITE },
	{ PROGRAMMING, 2, SIM_CBUS_PORT },
	{ FS_PEAK, 2, SIM_CBUS_READ },
	{ FFSK_SYNC, 2, SIM_CBUS_WRITE },
	{ TX_SELCALL_TONE, 2, SIM_CBUS_WRITE, 0xc000 },
	{ TONE_STATUS, 2, SIM_CBUS_READ, 0x6000 },
	{ DTMF_AND_LEVEL, 2, SIM_CBUS_WRITE, 0x0020 },
	{ INTERRUPT_MASK, 2, SIM_CBUS_WRITE },
};

static const char *const sim_cmx880_readings[CMX880_READINGS + 1] = {
	[CMX880_FLAG_FALLS] = "flag-falls",
	[CMX880_FIRST_WORD_LOST] = "first-word-lost",
	[CMX880_SLOW_START] = "slow-start",
	[CMX880_SLOW_RESTART] = "slow-restart",
	[CMX880_RSSI_LEVELS] = "rssi-levels",
	[CMX880_RSSI_NO_FIRST] = "rssi-no-first",
	[CMX880_TONES_NEED_SOURCE] = "tones-need-source",
	[CMX880_RAMPS_NEED_PORTS] = "ramps-need-ports",
	[CMX880_SLOW_FILTER] = "slow-filter",
	[CMX880_TONE_STATUS_STAYS] = "tone-status-stays",
	[CMX880_DCS_AS_TONE] = "dcs-as-tone",
	[CMX880_VOICE_NEEDS_TONE] = "voice-needs-tone",
	[CMX880_FFSK_SEARCH_ONCE] = "ffsk-search-once",
	[CMX880_FFSK_NEEDS_PREAMBLE] = "ffsk-needs-preamble",
	[CMX880_LATE_TOLERANCE] = "late-tolerance",
	[CMX880_IRQ_NEEDS_CHANGE] = "irq-needs-change",
	[CMX880_UNMASK_INTERRUPTS] = "unmask-interrupts",
	[CMX880_TORN_WORDS] = "torn-words",
	[CMX880_OWN_PHASES] = "own-phases",
};

static void sim_cmx880_update_irq(struct cmx880 *cmx)
{
	sim_set_irq(&cmx->chip,
		    sim_cmx880_all_set(cmx, STATUS, STATUS_IRQ) &&
		    sim_cmx880_all_set(cmx, INTERRUPT_MASK, MASK_IRQ));
}

void sim_cmx880_raise(struct cmx880 *cmx, u16 bits, u16 masks)
{
	if (sim_cmx880_all_set(cmx, INTERRUPT_MASK, masks))
		bits |= STATUS_IRQ;
	cmx->chip.regs[STATUS] |= bits;
	sim_cmx880_update_irq(cmx);
}

bool sim_cmx880_reached(struct cmx880 *cmx, s64 time_ns)
{
	if (time_ns <= cmx->chip.now_ns)
		return true;
	sim_timer_set(&cmx->update_timer, min(time_ns, cmx->update_timer.due_ns));
	return false;
}

void sim_cmx880_update_soon(struct cmx880 *cmx)
{
	sim_timer_set(&cmx->update_timer, cmx->chip.now_ns);
}

static void sim_cmx880_update(struct sim_chip *chip)
{
	struct cmx880 *cmx = sim_to_cmx880(chip);

	sim_timer_stop(&cmx->update_timer);
	sim_cmx880_power_update(cmx);
	sim_cmx880_rssi_update(cmx);
	cmx->rx.on = cmx->power.processor &&
		     (sim_cmx880_all_set(cmx, RX_MODE, RX_EN) || cmx->rssi.woken);
	sim_cmx880_program_update(cmx);
	sim_cmx880_tx_update(cmx);
	sim_cmx880_rx_update(cmx);
	sim_cmx880_update_irq(cmx);
}

static void sim_cmx880_update_expire(struct sim_timer *timer)
{
	sim_cmx880_update(&container_of(timer, struct cmx880, update_timer)->chip);
}

static void sim_cmx880_written(struct sim_chip *chip, u8 address, u16 value, u16 old)
{
	struct cmx880 *cmx = sim_to_cmx880(chip);

	switch (address) {
	case TX_DATA:
		sim_cmx880_stream_written(cmx);
		return;
	case PROGRAMMING:
		sim_cmx880_program_write(cmx, value);
		break;
	case POWER_DOWN:
		sim_cmx880_power_written(cmx, value, old);
		break;
	case RX_MODE:
		if (!(value & RX_EN))
			sim_cmx880_rssi_sleep(cmx);
		break;
	case INTERRUPT_MASK:
		sim_cmx880_stream_masked(cmx, value, old);
		break;
	}
	sim_cmx880_judge(cmx, address, value, old);
	sim_cmx880_update(chip);
}

static u16 sim_cmx880_read(struct sim_chip *chip, u8 address)
{
	struct cmx880 *cmx = sim_to_cmx880(chip);
	u16 value;

	if (address == RX_DATA)
		return sim_cmx880_stream_read(cmx);
	if (address != STATUS)
		return chip->regs[address];

	sim_cmx880_rssi_repeat(cmx);
	value = chip->regs[STATUS];
	chip->regs[STATUS] &= FLAG_PROGRAMMING;
	sim_set_irq(chip, false);

	if (cmx->rssi.level_flag) {
		cmx->rssi.repeat_ns = min(cmx->rssi.repeat_ns,
					  chip->now_ns + sim_cmx880_rssi_interval_ns(cmx));
		sim_cmx880_rssi_repeat(cmx);
	}
	return value;
}

static void sim_cmx880_deselect(struct sim_chip *chip, unsigned int bytes)
{
	sim_cbus_deselect(chip, bytes);
	sim_cmx880_stream_transaction(sim_to_cmx880(chip));
}

static void sim_cmx880_reset(struct sim_chip *chip)
{
	struct cmx880 *cmx = sim_to_cmx880(chip);

	sim_cmx880_power_written(cmx, 0, chip->regs[POWER_DOWN]);
	memset(chip->regs, 0, sizeof(chip->regs));
	sim_cmx880_update(chip);
	/* The decoders have just reported the loss of their signals. */
	chip->regs[STATUS] = 0;
	chip->regs[TONE_STATUS] = 0;
	chip->regs[RSSI_THRESHOLDS] = CMX880_RESET_THRESHOLDS;
	chip->regs[RSSI_DATA] = sim_random(chip) & U8_MAX;
	chip->regs[FFSK_SYND] = CMX880_RESET_SYNC;
	chip->regs[FFSK_SYNC] = CMX880_RESET_SYNC;
}

/* Only the power state is promised at switch-on (1.7.1, note 38). */
static void sim_cmx880_power_up(struct sim_chip *chip)
{
	sim_cmx880_reset(chip);
	sim_to_cmx880(chip)->power.xtal_ready_ns = 0;
	sim_cbus_randomize(chip);
	chip->regs[POWER_DOWN] = 0;
	chip->regs[TX_MODE] &= ~TX_EN;
	chip->regs[RX_MODE] &= ~RX_EN;
	sim_cmx880_update(chip);
}

static int sim_cmx880_set_option(struct cmx880 *cmx, const char *name, const char *value)
{
	static const char *const habits[] = { "ok", "early", "late", "never" };
	static const char *const pins[] = { "any", "mod1", "mod2", "audio" };
	static const char *const wirings[] = { "both", "out", "in" };
	static const char *const clocks[] = { "crystal", "external" };
	int choice = -EINVAL;
	s32 ppm;

	if (!strcmp(name, "pattern"))
		return kstrtobool(value, &cmx->pattern);
	if (!strcmp(name, "fsb-word"))
		return kstrtou16(value, 16, &cmx->fsb.dsp_word) ? -EINVAL : 0;
	if (!strcmp(name, "crystal-ppm"))
		return kstrtos32(value, 10, &ppm) ? -EINVAL : sim_cmx880_set_crystal(cmx, ppm);
	if (!strcmp(name, "tx-phase"))
		return sim_cmx880_set_tx_phase(cmx, value);

	if (!strcmp(name, "flag")) {
		choice = match_string(habits, ARRAY_SIZE(habits), value);
		if (choice >= 0)
			cmx->program.habit = choice;
	} else if (!strcmp(name, "tap")) {
		choice = match_string(pins, ARRAY_SIZE(pins), value);
		if (choice >= 0)
			cmx->tx.tap = choice;
	} else if (!strcmp(name, "fsb-sync")) {
		choice = match_string(wirings, ARRAY_SIZE(wirings), value);
		if (choice >= 0)
			cmx->fsb.wiring = choice;
	} else if (!strcmp(name, "clock")) {
		choice = match_string(clocks, ARRAY_SIZE(clocks), value);
		if (choice >= 0)
			cmx->power.external_clock = choice;
	}
	return min(choice, 0);
}

static int sim_cmx880_command(struct sim_chip *chip, const char *name, const char *arg)
{
	int err = sim_cmx880_set_option(sim_to_cmx880(chip), name, arg);

	sim_cmx880_update(chip);
	return err;
}

static void sim_cmx880_clear(struct sim_chip *chip, bool counters, bool faults)
{
	struct cmx880 *cmx = sim_to_cmx880(chip);

	if (counters) {
		memset(&cmx->rx.stream.counters, 0, sizeof(cmx->rx.stream.counters));
		memset(&cmx->tx.stream.counters, 0, sizeof(cmx->tx.stream.counters));
		cmx->tx.pattern_errors = 0;
	}
	if (faults) {
		cmx->program.habit = CMX880_FLAG_SEEDED;
		cmx->pattern = false;
		cmx->tx.tap = CMX880_ANY_PIN;
		cmx->fsb.wiring = CMX880_SYNC_BOTH;
		cmx->fsb.dsp_word = 0;
		cmx->tx_phase_cycles = -1;
		sim_cmx880_set_crystal(cmx, 0);
		sim_cmx880_update(chip);
	}
}

static void sim_cmx880_show_registers(struct sim_chip *chip, struct seq_file *s)
{
	sim_cbus_show_registers(chip, s);
	sim_cmx880_program_show(sim_to_cmx880(chip), s);
}

static int sim_cmx880_init(struct sim_chip *chip, struct fwnode_handle *node)
{
	struct cmx880 *cmx = sim_to_cmx880(chip);

	cmx->power.external_clock = fwnode_property_read_bool(node, "cml,external-clock");
	cmx->nominal_hz = chip->clock_hz;
	cmx->tx_phase_cycles = -1;
	sim_timer_init(chip, &cmx->update_timer, sim_cmx880_update_expire);
	sim_cmx880_rx_init(cmx);
	sim_cmx880_tx_init(cmx);
	return 0;
}

static const struct sim_cbus sim_cmx880_cbus = {
	.regs = sim_cmx880_regs,
	.reg_count = ARRAY_SIZE(sim_cmx880_regs),
	.written = sim_cmx880_written,
	.read = sim_cmx880_read,
};

const struct sim_model sim_cmx880_model = {
	.name = "cmx880",
	.size = sizeof(struct cmx880),
	.timing = &sim_cmx880_timing,
	.cbus = &sim_cmx880_cbus,
	.readings = sim_cmx880_readings,
	.init = sim_cmx880_init,
	.power_up = sim_cmx880_power_up,
	.reset = sim_cmx880_reset,
	.exchange = sim_cbus_exchange,
	.deselect = sim_cmx880_deselect,
	.heard = sim_cmx880_update,
	.command = sim_cmx880_command,
	.clear = sim_cmx880_clear,
	.show_status = sim_cmx880_show_status,
	.status_from_copy = true,
	.show_registers = sim_cmx880_show_registers,
};
