// SPDX-License-Identifier: GPL-2.0
/* The CMX823 model. Names and sections are those of the datasheet, D/823/3. */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "../common/cbus.h"
#include "../common/tone.h"

#define CONTROL			0x30
#define  RAM_SELECT		BIT(7)
#define  FAST_SELECT		BIT(6)
#define  DECODER_BANDWIDTH	GENMASK(5, 2)
#define  OPERATION_MODE		GENMASK(1, 0)

#define AUXILIARY_CONTROL	0x32
#define  INPUT_OFF		BIT(0)

#define GENERAL			0x33
#define  TONE_DECODE_MODE	GENMASK(7, 6)

#define TONE_PARAMETERS		0x34
#define DECODED_PARAMETERS	0x3c
#define  TONE_GROUP		GENMASK(15, 14)
#define  TONE_N			GENMASK(13, 7)
#define  TONE_R			GENMASK(6, 0)

#define DECODED_LOCATION	0x38

#define STATUS			0x3f
#define  TONE_CHANGE		BIT(5)
#define  RAM_FULL		BIT(4)
#define  DECODE_STATUS_CHANGE	BIT(3)
#define  TONE_DECODE		BIT(2)
#define  UNLISTED_TONE		BIT(1)
#define  MATCH_IN_RAM_2		BIT(0)

#define CMX823_RAMS		2
#define CMX823_SLOTS		32
#define CMX823_UNLISTED		CMX823_SLOTS
#define CMX823_SECOND_GROUP	1
#define CMX823_BOTH_GROUPS	3

#define CMX823_START_UP_NS	(30 * NSEC_PER_MSEC)
/* 1.6.1 has 100 us, and the register's description 100 ns. */
#define CMX823_CLEAR_NS		(100 * NSEC_PER_USEC)
#define CMX823_FORGET_NS	(10 * NSEC_PER_USEC)
/* A tone that is decoded sooner than this after NOTONE was read left no time to clear. */
#define CMX823_FORGET_GRACE_NS	(20 * NSEC_PER_MSEC)
#define CMX823_FAST_VALID_NS	(4300 * NSEC_PER_USEC)
#define CMX823_ACCURACY_PPM	5000
/* The de-response times hold with a probability of 95 % (1.7.1.3, note 3). */
#define CMX823_LATE_ONE_IN	20

enum cmx823_mode {
	CMX823_ZERO_POWER,
	CMX823_CLEAR_RAM,
	CMX823_NORMAL,
	CMX823_RESERVED_MODE,
};

enum cmx823_trait {
	CMX823_TRAIT_ERROR,
	CMX823_TRAIT_OTHER_GROUP,
};

enum cmx823_reading {
	CMX823_LOCATION_0_FIRST_ONLY,
	CMX823_LATE_DERESPONSE,
};

static const char *const sim_cmx823_readings[] = {
	[CMX823_LOCATION_0_FIRST_ONLY] = "location-0-first-only",
	[CMX823_LATE_DERESPONSE] = "late-deresponse",
	NULL
};

struct cmx823_ram {
	u16 words[CMX823_SLOTS];
	unsigned int loaded;
	bool open;		/* cleared, and not decoded from since */
};

struct cmx823 {
	struct sim_chip chip;
	struct cmx823_ram rams[CMX823_RAMS];
	bool clear_erases;	/* else General Reset does */
	bool full_interrupt;
	s64 cleared_ns;		/* when the latest CLEAR RAM is over */
	struct sim_timer start_up;

	struct sim_tone_decoder decoder;
	s64 valid_until_ns;
	bool result_unread;

	int history;		/* the last tone, until $33 is cleared; or SIM_NO_TONE */
	s64 notone_read_ns;	/* when the host learned that it had ended, or 0 */
	s64 disabled_ns;
};

static const struct sim_bus_timing sim_cmx823_timing = {
	.cse_ns = 100,
	.csh_ns = 100,
	.csoff_ns = 1000,
	.nxt_ns = 500,
	.ck_ns = 500,
};

static const struct sim_cbus_reg sim_cmx823_regs[] = {
	{ CONTROL, 1, SIM_CBUS_WRITE },
	{ AUXILIARY_CONTROL, 1, SIM_CBUS_WRITE, 0xfe },
	{ GENERAL, 1, SIM_CBUS_WRITE, 0x3f },
	{ TONE_PARAMETERS, 2, SIM_CBUS_PORT },
	{ DECODED_LOCATION, 1, SIM_CBUS_READ, 0xe0 },
	{ DECODED_PARAMETERS, 2, SIM_CBUS_READ },
	{ STATUS, 1, SIM_CBUS_READ, 0xc0 },
};

/*
 * The sensitivity is -65 dB against 775 mV, and a tone may be 4 dB under noise.
 * With their spread the times reach nearly to the longest ones of 1.7.1.3.
 */
#define CMX823_BAND \
	.min_millihz = 280000, .max_millihz = 3500000, .sensitivity_cdb = -5700, \
	.rated_snr_cdb = -400, .spread_percent = 13

static const struct sim_tone_band sim_cmx823_fast_band = {
	CMX823_BAND,
	.response_ns = 32 * NSEC_PER_MSEC,
	.deresponse_ns = 55 * NSEC_PER_MSEC,
};

static const struct sim_tone_band sim_cmx823_slow_band = {
	CMX823_BAND,
	.response_ns = 41 * NSEC_PER_MSEC,
	.deresponse_ns = 75 * NSEC_PER_MSEC,
};

/* How far off this chip measures every tone. */
static s32 sim_cmx823_error_ppm(const struct cmx823 *cmx)
{
	return sim_trait(&cmx->chip, CMX823_TRAIT_ERROR, -CMX823_ACCURACY_PPM, CMX823_ACCURACY_PPM);
}

/* The texts of STATUS bits 2 and 3 disagree on this. */
static bool sim_cmx823_other_group_interrupts(const struct cmx823 *cmx)
{
	return sim_trait(&cmx->chip, CMX823_TRAIT_OTHER_GROUP, 0, 1);
}

static struct cmx823 *sim_to_cmx823(struct sim_chip *chip)
{
	return container_of(chip, struct cmx823, chip);
}

static enum cmx823_mode sim_cmx823_mode(const struct cmx823 *cmx)
{
	return FIELD_GET(OPERATION_MODE, cmx->chip.regs[CONTROL]);
}

static bool sim_cmx823_is_fast(const struct cmx823 *cmx)
{
	return cmx->chip.regs[CONTROL] & FAST_SELECT;
}

static unsigned int sim_cmx823_group(const struct cmx823 *cmx)
{
	return FIELD_GET(TONE_DECODE_MODE, cmx->chip.regs[GENERAL]);
}

static struct cmx823_ram *sim_cmx823_ram(struct cmx823 *cmx)
{
	return &cmx->rams[FIELD_GET(RAM_SELECT, cmx->chip.regs[CONTROL])];
}

static bool sim_cmx823_is_decoding(const struct cmx823 *cmx)
{
	return sim_cmx823_mode(cmx) == CMX823_NORMAL && sim_cmx823_group(cmx);
}

static u32 sim_cmx823_bandwidth_ppm(const struct cmx823 *cmx)
{
	return 1000 + 2000 * FIELD_GET(DECODER_BANDWIDTH, cmx->chip.regs[CONTROL]);
}

/* The datasheet's two formulas for the tone, with their halves multiplied out. */
static u32 sim_cmx823_centre_millihz(const struct cmx823 *cmx, u16 word)
{
	u32 r = FIELD_GET(TONE_R, word);
	u32 divisor = sim_cmx823_is_fast(cmx) ? 60 * (991 - 2 * r) : 120 * (991 - r);

	return div_u64(1000ULL * cmx->chip.clock_hz * FIELD_GET(TONE_N, word), divisor);
}

static bool sim_cmx823_in_groups(struct cmx823 *cmx, int slot, unsigned int groups)
{
	return FIELD_GET(TONE_GROUP, sim_cmx823_ram(cmx)->words[slot]) & groups;
}

/* Whether a tone in location 0 is ignored, because it would not be a sequence's first. */
static bool sim_cmx823_skips_location_0(const struct cmx823 *cmx)
{
	return sim_reading(&cmx->chip, CMX823_LOCATION_0_FIRST_ONLY) &&
	       cmx->decoder.reported > 0;
}

static int sim_cmx823_search(struct cmx823 *cmx, u32 millihz, unsigned int groups)
{
	u32 measured = mul_u64_u32_div(millihz, 1000000 + sim_cmx823_error_ppm(cmx), 1000000);
	const u16 *words = sim_cmx823_ram(cmx)->words;
	int slot;

	for (slot = sim_cmx823_skips_location_0(cmx); slot < CMX823_SLOTS; slot++)
		if (sim_cmx823_in_groups(cmx, slot, groups) &&
		    sim_tone_within(measured, sim_cmx823_centre_millihz(cmx, words[slot]),
				    sim_cmx823_bandwidth_ppm(cmx)))
			return slot;
	return CMX823_UNLISTED;
}

static bool sim_cmx823_is_listed(int tone)
{
	return tone != SIM_NO_TONE && tone != CMX823_UNLISTED;
}

static bool sim_cmx823_is_other_group(struct cmx823 *cmx, int tone)
{
	return sim_cmx823_is_listed(tone) &&
	       !sim_cmx823_in_groups(cmx, tone, sim_cmx823_group(cmx));
}

static int sim_cmx823_classify(struct sim_tone_decoder *decoder, u32 millihz)
{
	struct cmx823 *cmx = container_of(decoder, struct cmx823, decoder);
	int tone = sim_cmx823_search(cmx, millihz, sim_cmx823_group(cmx));

	if (tone == CMX823_UNLISTED)
		tone = sim_cmx823_search(cmx, millihz, CMX823_BOTH_GROUPS);
	if (sim_cmx823_is_other_group(cmx, tone) && !(cmx->chip.regs[STATUS] & TONE_DECODE))
		return SIM_NO_TONE;
	return tone;
}

static void sim_cmx823_update_irq(struct cmx823 *cmx)
{
	bool changed = cmx->chip.regs[STATUS] & (DECODE_STATUS_CHANGE | TONE_CHANGE);

	sim_set_irq(&cmx->chip, changed || cmx->full_interrupt);
}

static void sim_cmx823_set_result(struct cmx823 *cmx, int tone)
{
	struct sim_chip *chip = &cmx->chip;
	bool listed = sim_cmx823_is_listed(tone);

	chip->regs[DECODED_PARAMETERS] = listed ? sim_cmx823_ram(cmx)->words[tone] : 0;
	chip->regs[DECODED_LOCATION] = listed ? tone : sim_random(chip) % CMX823_SLOTS;
}

/* Figure 3: the flags that a new verdict raises. */
static u8 sim_cmx823_change_flags(struct cmx823 *cmx, int tone)
{
	u8 status = cmx->chip.regs[STATUS];

	if (!(status & TONE_DECODE))
		return tone == CMX823_UNLISTED ? 0 : DECODE_STATUS_CHANGE;
	if (!sim_cmx823_is_listed(tone))
		return DECODE_STATUS_CHANGE;
	if (sim_cmx823_is_other_group(cmx, tone) && !sim_cmx823_other_group_interrupts(cmx))
		return 0;
	return DECODE_STATUS_CHANGE | (status & UNLISTED_TONE ? 0 : TONE_CHANGE);
}

/* With its history uncleared, the decoder takes a new tone for the one before. */
static int sim_cmx823_apply_history(struct cmx823 *cmx, int tone)
{
	if (cmx->notone_read_ns &&
	    cmx->chip.now_ns - cmx->notone_read_ns > CMX823_FORGET_GRACE_NS) {
		sim_violation(&cmx->chip, SIM_BAD_ORDER, "$33 was not cleared after NOTONE");
		tone = cmx->history;
	}
	cmx->notone_read_ns = 0;
	cmx->history = tone;
	return tone;
}

static void sim_cmx823_report(struct sim_tone_decoder *decoder, int tone)
{
	struct cmx823 *cmx = container_of(decoder, struct cmx823, decoder);
	struct sim_chip *chip = &cmx->chip;
	u16 *status = &chip->regs[STATUS];
	u8 flags;

	if (!(*status & TONE_DECODE) &&
	    (tone == SIM_NO_TONE || sim_cmx823_is_other_group(cmx, tone)))
		return;
	if (tone != SIM_NO_TONE)
		tone = sim_cmx823_apply_history(cmx, tone);
	if (cmx->result_unread && *status & DECODE_STATUS_CHANGE)
		sim_missed_deadline(chip);

	flags = sim_cmx823_change_flags(cmx, tone);
	*status = (*status & ~(TONE_DECODE | UNLISTED_TONE | MATCH_IN_RAM_2)) | flags;
	if (sim_cmx823_is_listed(tone))
		*status |= TONE_DECODE | FIELD_GET(RAM_SELECT, chip->regs[CONTROL]);
	else if (tone == CMX823_UNLISTED)
		*status |= TONE_DECODE | UNLISTED_TONE | (sim_random(chip) & MATCH_IN_RAM_2);
	else
		*status |= sim_random(chip) & MATCH_IN_RAM_2;

	sim_cmx823_set_result(cmx, tone);
	cmx->result_unread = flags && sim_cmx823_is_listed(tone);
	cmx->valid_until_ns =
		chip->now_ns + CMX823_FAST_VALID_NS * (sim_cmx823_is_fast(cmx) ? 1 : 2);
	sim_cmx823_update_irq(cmx);
}

static const struct sim_tone_band *sim_cmx823_band(const struct cmx823 *cmx)
{
	if (!sim_cmx823_is_decoding(cmx) || sim_timer_pending(&cmx->start_up) ||
	    cmx->chip.regs[AUXILIARY_CONTROL] & INPUT_OFF)
		return NULL;
	return sim_cmx823_is_fast(cmx) ? &sim_cmx823_fast_band : &sim_cmx823_slow_band;
}

static void sim_cmx823_update(struct cmx823 *cmx)
{
	if (sim_cmx823_is_decoding(cmx)) {
		sim_cmx823_ram(cmx)->open = false;
	} else {
		cmx->chip.regs[STATUS] &= RAM_FULL;
		cmx->result_unread = false;
	}
	cmx->decoder.late_one_in = sim_reading(&cmx->chip, CMX823_LATE_DERESPONSE) ?
				   CMX823_LATE_ONE_IN : 0;
	sim_tone_listen(&cmx->decoder, sim_cmx823_band(cmx));
	sim_cmx823_update_irq(cmx);
}

static void sim_cmx823_started(struct sim_timer *timer)
{
	sim_cmx823_update(container_of(timer, struct cmx823, start_up));
}

static void sim_cmx823_forget(struct cmx823 *cmx)
{
	cmx->history = SIM_NO_TONE;
	cmx->notone_read_ns = 0;
}

static void sim_cmx823_clear_ram(struct cmx823 *cmx)
{
	struct cmx823_ram *ram = sim_cmx823_ram(cmx);
	bool starting = sim_timer_pending(&cmx->start_up);

	if (cmx->clear_erases)
		memset(ram->words, 0, sizeof(ram->words));
	ram->loaded = 0;
	ram->open = true;
	cmx->chip.regs[STATUS] &= ~RAM_FULL;
	cmx->full_interrupt = false;
	/* It takes the crystal to do it. */
	cmx->cleared_ns = (starting ? cmx->start_up.due_ns : cmx->chip.now_ns) + CMX823_CLEAR_NS;
}

static void sim_cmx823_control_written(struct cmx823 *cmx, u8 value, u8 old)
{
	struct sim_chip *chip = &cmx->chip;

	if (chip->now_ns < cmx->cleared_ns)
		sim_violation(chip, SIM_BAD_BUSY, "$30 is written %lld ns before CLEAR RAM is over",
			      cmx->cleared_ns - chip->now_ns);
	cmx->cleared_ns = 0;
	if ((value ^ old) & RAM_SELECT && sim_cmx823_group(cmx))
		sim_violation(chip, SIM_BAD_ORDER, "the RAM is switched before $33 is cleared");

	if (sim_cmx823_mode(cmx) == CMX823_ZERO_POWER) {
		sim_timer_stop(&cmx->start_up);
		sim_cmx823_forget(cmx);
	} else if (FIELD_GET(OPERATION_MODE, old) == CMX823_ZERO_POWER) {
		sim_timer_set(&cmx->start_up, chip->now_ns + CMX823_START_UP_NS);
	}

	if (sim_cmx823_mode(cmx) == CMX823_CLEAR_RAM)
		sim_cmx823_clear_ram(cmx);
	else if (sim_cmx823_mode(cmx) == CMX823_RESERVED_MODE)
		sim_violation(chip, SIM_BAD_RESERVED, "there is no operation mode 3");
}

static void sim_cmx823_general_written(struct cmx823 *cmx, u8 value, u8 old)
{
	struct sim_chip *chip = &cmx->chip;
	/* Not up to now: the time that this write took would hide a missing delay. */
	s64 off_ns = chip->bus.entry.start_ns - cmx->disabled_ns;

	if (sim_cmx823_group(cmx) == CMX823_BOTH_GROUPS)
		sim_violation(chip, SIM_BAD_MODE, "both tone groups are searched at once");

	if (old && !value)
		cmx->disabled_ns = chip->now_ns;
	if (old || !value)
		return;
	if (cmx->notone_read_ns && off_ns <= CMX823_FORGET_NS)
		sim_violation(chip, SIM_BAD_ORDER,
			      "$33 was cleared for %lld ns after NOTONE, not over 10 us", off_ns);
	sim_cmx823_forget(cmx);
}

/* Returns whether the RAM takes the word. */
static bool sim_cmx823_check_load(struct cmx823 *cmx, u16 word)
{
	struct cmx823_ram *ram = sim_cmx823_ram(cmx);
	struct sim_chip *chip = &cmx->chip;

	if (sim_cmx823_mode(cmx) != CMX823_NORMAL) {
		sim_violation(chip, SIM_BAD_MODE, "a tone is loaded outside normal operation");
		return false;
	}
	if (sim_timer_pending(&cmx->start_up)) {
		sim_violation(chip, SIM_BAD_BUSY, "a tone is loaded %lld ns before start-up ends",
			      cmx->start_up.due_ns - chip->now_ns);
		return false;
	}

	if (!(chip->regs[AUXILIARY_CONTROL] & INPUT_OFF))
		sim_violation(chip, SIM_BAD_ORDER, "a tone is loaded with the input on");
	if (!ram->open)
		sim_violation(chip, SIM_BAD_ORDER,
			      "a tone is loaded without CLEAR RAM, or after decoding has begun");
	if (!ram->loaded && FIELD_GET(TONE_GROUP, word) == CMX823_SECOND_GROUP)
		sim_violation(chip, SIM_BAD_MODE, "location 0 is only for a first tone");
	return true;
}

static void sim_cmx823_load(struct cmx823 *cmx, u16 word)
{
	struct cmx823_ram *ram = sim_cmx823_ram(cmx);

	if (ram->loaded == CMX823_SLOTS)
		memmove(ram->words, ram->words + 1, --ram->loaded * sizeof(word));
	ram->words[ram->loaded++] = word;

	if (ram->loaded == CMX823_SLOTS && !(cmx->chip.regs[STATUS] & RAM_FULL)) {
		cmx->chip.regs[STATUS] |= RAM_FULL;
		cmx->full_interrupt = true;
	}
}

static void sim_cmx823_written(struct sim_chip *chip, u8 address, u16 value, u16 old)
{
	struct cmx823 *cmx = sim_to_cmx823(chip);

	if (address == CONTROL)
		sim_cmx823_control_written(cmx, value, old);
	else if (address == GENERAL)
		sim_cmx823_general_written(cmx, value, old);
	else if (address == TONE_PARAMETERS && sim_cmx823_check_load(cmx, value))
		sim_cmx823_load(cmx, value);
	sim_cmx823_update(cmx);
}

static u16 sim_cmx823_read_status(struct cmx823 *cmx)
{
	struct sim_chip *chip = &cmx->chip;
	u16 status = chip->regs[STATUS];

	if ((status & (DECODE_STATUS_CHANGE | TONE_DECODE)) == DECODE_STATUS_CHANGE &&
	    cmx->history != SIM_NO_TONE)
		cmx->notone_read_ns = chip->now_ns;
	chip->regs[STATUS] &= ~(DECODE_STATUS_CHANGE | TONE_CHANGE);
	cmx->full_interrupt = false;
	sim_cmx823_update_irq(cmx);
	return status;
}

static u16 sim_cmx823_read(struct sim_chip *chip, u8 address)
{
	struct cmx823 *cmx = sim_to_cmx823(chip);
	u32 millihz = cmx->decoder.heard_millihz;

	if (address == STATUS)
		return sim_cmx823_read_status(cmx);

	/* Later updates hold whatever is at the input by then, confirmed or not. */
	if (chip->now_ns > cmx->valid_until_ns) {
		if (cmx->result_unread)
			sim_missed_deadline(chip);
		sim_cmx823_set_result(cmx, millihz ? sim_cmx823_classify(&cmx->decoder, millihz) :
						     SIM_NO_TONE);
	}
	cmx->result_unread = false;
	return chip->regs[address];
}

static void sim_cmx823_reset(struct sim_chip *chip)
{
	struct cmx823 *cmx = sim_to_cmx823(chip);
	struct cmx823_ram *ram;

	memset(chip->regs, 0, sizeof(chip->regs));
	for (ram = cmx->rams; ram < cmx->rams + CMX823_RAMS; ram++) {
		if (!cmx->clear_erases)
			memset(ram, 0, sizeof(*ram));
		ram->open = false;
	}
	cmx->full_interrupt = false;
	cmx->cleared_ns = 0;
	sim_timer_stop(&cmx->start_up);
	sim_cmx823_forget(cmx);
	sim_cmx823_update(cmx);
}

static void sim_cmx823_power_up(struct sim_chip *chip)
{
	struct cmx823 *cmx = sim_to_cmx823(chip);
	struct cmx823_ram *ram;
	unsigned int slot;

	sim_cmx823_reset(chip);
	sim_cbus_randomize(chip);
	for (ram = cmx->rams; ram < cmx->rams + CMX823_RAMS; ram++) {
		for (slot = 0; slot < CMX823_SLOTS; slot++)
			ram->words[slot] = sim_random(chip);
		ram->loaded = sim_random(chip) % CMX823_SLOTS;
	}
	/* The decoder drives these bits, and has heard nothing yet. */
	chip->regs[STATUS] &= ~(TONE_DECODE | UNLISTED_TONE);
	if (sim_cmx823_mode(cmx) != CMX823_ZERO_POWER)
		sim_timer_set(&cmx->start_up, chip->now_ns + CMX823_START_UP_NS);
	sim_cmx823_update(cmx);
}

static void sim_cmx823_heard(struct sim_chip *chip)
{
	sim_cmx823_update(sim_to_cmx823(chip));
}

static int sim_cmx823_command(struct sim_chip *chip, const char *name, const char *arg)
{
	bool clear = !strcmp(arg, "clear");

	if (strcmp(name, "erased-by") || (!clear && strcmp(arg, "reset")))
		return -EINVAL;
	sim_to_cmx823(chip)->clear_erases = clear;
	return 0;
}

static void sim_cmx823_show_status(struct sim_chip *chip, struct seq_file *s)
{
	static const char *const modes[] = { "zero-power", "clear", "normal", "reserved" };
	static const char *const groups[] = { "off", "second", "first", "both" };
	struct cmx823 *cmx = sim_to_cmx823(chip);

	seq_printf(s, "mode=%s\npowered=%d\nstarting=%d\ninput=%d\n", modes[sim_cmx823_mode(cmx)],
		   sim_cmx823_mode(cmx) != CMX823_ZERO_POWER, sim_timer_pending(&cmx->start_up),
		   !(chip->regs[AUXILIARY_CONTROL] & INPUT_OFF));
	seq_printf(s, "ram=%d\nram1_loaded=%u\nram2_loaded=%u\nerased_by=%s\n",
		   chip->regs[CONTROL] & RAM_SELECT ? 2 : 1, cmx->rams[0].loaded,
		   cmx->rams[1].loaded, cmx->clear_erases ? "clear" : "reset");
	seq_printf(s, "group=%s\nspeed=%s\nbandwidth_ppm=%u\nerror_ppm=%d\nother_group_irq=%d\n",
		   groups[sim_cmx823_group(cmx)], sim_cmx823_is_fast(cmx) ? "fast" : "slow",
		   sim_cmx823_bandwidth_ppm(cmx), sim_cmx823_error_ppm(cmx),
		   sim_cmx823_other_group_interrupts(cmx));
}

static void sim_cmx823_show_registers(struct sim_chip *chip, struct seq_file *s)
{
	struct cmx823 *cmx = sim_to_cmx823(chip);
	u16 words[CMX823_RAMS * CMX823_SLOTS];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = cmx->rams[i / CMX823_SLOTS].words[i % CMX823_SLOTS];
	sim_cbus_show_registers(chip, s);
	sim_cbus_show_table(s, TONE_PARAMETERS, words, ARRAY_SIZE(words));
}

static int sim_cmx823_init(struct sim_chip *chip, struct fwnode_handle *node)
{
	struct cmx823 *cmx = sim_to_cmx823(chip);

	sim_timer_init(chip, &cmx->start_up, sim_cmx823_started);
	cmx->decoder.classify = sim_cmx823_classify;
	cmx->decoder.report = sim_cmx823_report;
	cmx->decoder.unlisted = CMX823_UNLISTED;
	sim_tone_init(chip, &cmx->decoder);
	return 0;
}

static const struct sim_cbus sim_cmx823_cbus = {
	.regs = sim_cmx823_regs,
	.reg_count = ARRAY_SIZE(sim_cmx823_regs),
	.written = sim_cmx823_written,
	.read = sim_cmx823_read,
};

const struct sim_model sim_cmx823_model = {
	.name = "cmx823",
	.size = sizeof(struct cmx823),
	.timing = &sim_cmx823_timing,
	.cbus = &sim_cmx823_cbus,
	.readings = sim_cmx823_readings,
	.init = sim_cmx823_init,
	.power_up = sim_cmx823_power_up,
	.reset = sim_cmx823_reset,
	.exchange = sim_cbus_exchange,
	.deselect = sim_cbus_deselect,
	.heard = sim_cmx823_heard,
	.command = sim_cmx823_command,
	.show_status = sim_cmx823_show_status,
	.show_registers = sim_cmx823_show_registers,
};
