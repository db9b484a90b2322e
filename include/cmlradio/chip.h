/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a chip driver describes its chip to the core.
 *
 * The core holds the wanted state: &struct cmlradio_state and the decoders' settings.
 * A driver checks that its chip can do that, and programs the chip. It keeps no
 * settings of its own, so the core can restore any chip after a reset.
 */
#ifndef _CMLRADIO_CHIP_H
#define _CMLRADIO_CHIP_H

#include <linux/bits.h>
#include <linux/cmlradio.h>
#include <linux/ktime.h>
#include <linux/types.h>

struct cmlradio;

/* Room for the ids of the uAPI's enums. */
#define CMLRADIO_NUM_CONTROLS	128
#define CMLRADIO_NUM_DECODERS	12
#define CMLRADIO_NUM_EVENTS	40

/* The flags that tell &cmlradio_ops.apply what has changed. */
#define CMLRADIO_CHANGED_DECODER(type)	BIT(type)
#define CMLRADIO_CHANGED_CONTROLS	BIT(16)	/* see cmlradio_control_written() */
#define CMLRADIO_CHANGED_TX		BIT(17)	/* a transmission begins, ends or goes on */
#define CMLRADIO_CHANGED_TONES		BIT(18)	/* the next step of a sequence is due */
#define CMLRADIO_CHANGED_AUDIO		BIT(19)	/* the squelch has opened or closed */
#define CMLRADIO_CHANGED_TEST		BIT(20)	/* undo what start_test() did */
#define CMLRADIO_CHANGED_ALL		GENMASK(20, 0)

#define CMLRADIO_TURN_OFF_MILLIHZ	134400

/**
 * struct cmlradio_ops - what a chip driver does
 * @reset: put the chip into its known, silent, powersaved state, whatever state
 *	it is in, and forget all that was known of it
 * @start_test: make the chip raise an interrupt, for which @service calls
 *	cmlradio_test_passed(). Must work straight after @reset; at
 *	other times, EBUSY skips a test that would disturb something. The next
 *	@apply has %CMLRADIO_CHANGED_TEST.
 * @check: optional: refuse a wanted state that the chip cannot be in, with EBUSY
 *	for a clash or EOPNOTSUPP for a deadline that polling cannot meet. It
 *	must not touch the chip.
 * @apply: bring the chip to the wanted state, which has passed @check
 * @service: read and report what has happened. Returns 1 if the chip had an
 *	interrupt pending, and 0 if not.
 * @halt: optional: the chip is lost, or about to be reset. End any streams
 *	without touching it.
 * @round_decoder: optional: finish checking a setting that is within its mode's
 *	limits, and fill in each &cmlradio_slot.actual_millihz
 * @ctcss_centre: with a CTCSS decoder: the centre of a slot that is loaded with
 *	a frequency
 * @round_tones: replace a step's one or two tones, which are in range, with the
 *	nearest that the chip can generate. Must be idempotent.
 * @round_subtone: the same for a CTCSS tone
 * @round_control: optional: the same for a control with uneven steps
 * @start_reading: optional: begin to measure a read-only control, unless a value
 *	no older than @asked can be had at once. Returns 0 if so, or how many
 *	microseconds to wait, without the lock, before it is asked again.
 * @read_control: optional: refresh a read-only control in &cmlradio_state
 * @read_port: optional: the words in the table behind a %CMLRADIO_REG_PORT.
 *	Returns how many, at most %CMLRADIO_MAX_PORT_WORDS.
 * @write_raw: optional: write a register for sysfs, and update the controls
 *	to match. EBUSY and EINVAL refuse the write.
 *
 * All are called with the device's lock held. An error from one that touches the
 * chip is a fault, as for cmlradio_fail(): a driver need not clean up after it.
 */
struct cmlradio_ops {
	int (*reset)(struct cmlradio *radio);
	int (*start_test)(struct cmlradio *radio);
	int (*check)(struct cmlradio *radio);
	int (*apply)(struct cmlradio *radio, unsigned long changed);
	int (*service)(struct cmlradio *radio);
	void (*halt)(struct cmlradio *radio);
	int (*round_decoder)(struct cmlradio *radio, struct cmlradio_decoder *decoder);
	u32 (*ctcss_centre)(const struct cmlradio *radio, u32 freq_millihz);
	int (*round_tones)(struct cmlradio *radio, u32 freq_millihz[2]);
	u32 (*round_subtone)(struct cmlradio *radio, u32 freq_millihz);
	s64 (*round_control)(struct cmlradio *radio, u32 id, s64 value);
	int (*start_reading)(struct cmlradio *radio, u32 id, ktime_t asked);
	int (*read_control)(struct cmlradio *radio, u32 id);
	int (*read_port)(struct cmlradio *radio, unsigned int address, u16 *words);
	int (*write_raw)(struct cmlradio *radio, unsigned int address, unsigned int value);
};

#define CMLRADIO_MAX_PORT_WORDS	64

/* The flags of &struct cmlradio_reg. */
#define CMLRADIO_REG_READ	BIT(0)
#define CMLRADIO_REG_WRITE	BIT(1)
#define CMLRADIO_REG_PRECIOUS	BIT(2)	/* reading it clears something */
#define CMLRADIO_REG_PORT	BIT(3)	/* it leads into a table, so is not cached */

/**
 * struct cmlradio_reg - one register
 * @name: its file in sysfs, or NULL for none
 * @address: unique within the chip
 * @bytes: 0 for a bare command, 1 or 2
 * @flags: the CMLRADIO_REG flags; a register is read or written, not both
 * @valid: the bits that may be written as 1
 * @carries_traffic: voice or data passes through it, so only root may read its file
 */
struct cmlradio_reg {
	const char *name;
	u8 address;
	u8 bytes;
	u8 flags;
	u16 valid;
	bool carries_traffic;
};

/**
 * struct cmlradio_chip - one kind of chip
 * @name: in lower case
 * @ops: its driver
 * @regs: its registers, without those for factory tests
 * @num_regs: how many
 * @caps: the &enum cmlradio_cap that do not depend on the wiring
 * @clock_min_hz: the slowest clock that the driver takes
 * @clock_max_hz: the fastest
 * @vdd_min_millivolt: the lowest supply that it takes, if its levels follow from that
 * @vdd_max_millivolt: the highest, or 0 if the driver need not know the supply
 * @test_us: how long the chip takes to pass &cmlradio_ops.start_test
 */
struct cmlradio_chip {
	const char *name;
	const struct cmlradio_ops *ops;
	const struct cmlradio_reg *regs;
	unsigned int num_regs;
	u64 caps;
	u32 clock_min_hz;
	u32 clock_max_hz;
	u16 vdd_min_millivolt;
	u16 vdd_max_millivolt;
	u32 test_us;
};

/**
 * struct cmlradio_control_desc - one control of one chip
 * @id: an &enum cmlradio_control_id
 * @unit: an &enum cmlradio_unit
 * @flags: a mask of &enum cmlradio_control_flag
 * @name: NULL takes it, with @unit, @flags and @choices, from the core's table
 *	of the controls that chips share
 * @choices: as in &struct cmlradio_control_info
 * @min: the lowest value
 * @max: the highest; follows from the unit for a boolean or a choice
 * @step: the resolution; 0 means 1
 * @initial: the value at probe
 */
struct cmlradio_control_desc {
	u16 id;
	u8 unit;
	u8 flags;
	const char *name;
	const char *choices;
	s64 min;
	s64 max;
	s64 step;
	s64 initial;
};

/**
 * struct cmlradio_mode - one mode of a decoder
 * @type: an &enum cmlradio_decoder_type
 * @event: the state that the decoder reports; it ends when the decoder stops
 * @name: as in &struct cmlradio_decoder_info
 * @flags: likewise
 * @response_us: likewise
 * @deresponse_us: likewise
 * @min_millihz: likewise
 * @max_millihz: likewise
 * @num_slots: likewise
 * @slot_flags: likewise
 * @bandwidths: likewise
 * @num_bandwidths: likewise
 * @usual_bandwidth: the index that a bandwidth of 0 asks for
 *
 * A decoder's modes are numbered in the order of the driver's table.
 */
struct cmlradio_mode {
	u16 type;
	u16 event;
	const char *name;
	u32 flags;
	u32 response_us;
	u32 deresponse_us;
	u32 min_millihz;
	u32 max_millihz;
	u32 num_slots;
	u32 slot_flags;
	const struct cmlradio_bandwidth *bandwidths;
	u8 num_bandwidths;
	u8 usual_bandwidth;
};

/**
 * struct cmlradio_state - what the chip should be doing, decoders aside
 * @controls: by id. The sequencer and the sub-audio of a transmission play
 *	through %CMLRADIO_CTRL_TONE1, %CMLRADIO_CTRL_TONE2 and
 *	%CMLRADIO_CTRL_SUBTONE, so those say what each generator should make.
 * @dcs: the code to send while @sending_dcs
 * @data_format: the &enum cmlradio_format of the frames that wait or go out, or 0
 * @sending_data: the modulator should run
 * @transmitting: a transmission is under way, from its lead-in to its end, and is not
 *	one of PTT alone
 * @has_key: it was keyed, not begun for a sequence or frames alone, so voice may go out
 * @fading: its last step, in which the outputs ramp down
 * @sending_tones: a sequence waits or plays, so a silent generator stays powered
 * @sending_dcs: DCS is being sent. The turn-off tone follows as a subtone of
 *	%CMLRADIO_TURN_OFF_MILLIHZ.
 * @audio_open: the squelch passes received audio
 */
struct cmlradio_state {
	s64 controls[CMLRADIO_NUM_CONTROLS];
	struct cmlradio_dcs dcs;
	u16 data_format;
	bool sending_data;
	bool transmitting;
	bool has_key;
	bool fading;
	bool sending_tones;
	bool sending_dcs;
	bool audio_open;
};

#endif
