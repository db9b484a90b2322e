/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The CMX880 model. Whatever may change the chip's behaviour ends in
 * sim_cmx880_update(), which derives the state of each part from the registers.
 * Only the work for each word, bit or symbol goes round it.
 */
#ifndef SIM_CMX880_H
#define SIM_CMX880_H

#include <linux/bitfield.h>

#include "../../board/fsb.h"
#include "../common/dcs.h"
#include "../common/tone.h"
#include "cmx880-regs.h"

#define CMX880_SLOTS		16
#define CMX880_WORD_BITS	16
#define CMX880_FS_SYMBOLS	24
/* Gains are linear, and this is 0 dB. */
#define CMX880_UNITY		65536
/* A scene's symbols and the quality bits both have this many steps to the unit. */
#define CMX880_UNIT_STEPS	32
/* Samples and unit levels have this many steps to the supply. */
#define CMX880_SAMPLE_STEPS	65536
/* 16 to the octave, up to 2^32 ns. */
#define CMX880_BUCKET_BITS	4
#define CMX880_BUCKETS		((33 - CMX880_BUCKET_BITS) << CMX880_BUCKET_BITS)

#define sim_cmx880_field(cmx, address, field)	FIELD_GET(field, (cmx)->chip.regs[address])

#define sim_cmx880_reads(cmx, reading)		sim_reading(&(cmx)->chip, CMX880_##reading)

/* Where the datasheet is ambiguous. See Documentation/internals/simulator-cmx880.rst. */
enum cmx880_reading {
	CMX880_FLAG_FALLS,
	CMX880_FIRST_WORD_LOST,
	CMX880_SLOW_START,
	CMX880_SLOW_RESTART,
	CMX880_RSSI_LEVELS,
	CMX880_RSSI_NO_FIRST,
	CMX880_TONES_NEED_SOURCE,
	CMX880_RAMPS_NEED_PORTS,
	CMX880_SLOW_FILTER,
	CMX880_TONE_STATUS_STAYS,
	CMX880_DCS_AS_TONE,
	CMX880_VOICE_NEEDS_TONE,
	CMX880_FFSK_SEARCH_ONCE,
	CMX880_FFSK_NEEDS_PREAMBLE,
	CMX880_LATE_TOLERANCE,
	CMX880_IRQ_NEEDS_CHANGE,
	CMX880_UNMASK_INTERRUPTS,
	CMX880_TORN_WORDS,
	CMX880_OWN_PHASES,
	CMX880_READINGS
};

/* What the 16-bit data words hold. */
enum cmx880_data {
	CMX880_NO_DATA,
	CMX880_VOICE,
	CMX880_FFSK_1200,
	CMX880_FFSK_2400,
	CMX880_C4FM,
	CMX880_CQPSK,
	CMX880_DATA_KINDS
};

enum cmx880_pin {
	CMX880_ANY_PIN,
	CMX880_MOD1,
	CMX880_MOD2,
	CMX880_AUDIO,
};

enum cmx880_flag_habit {
	CMX880_FLAG_SEEDED,
	CMX880_FLAG_EARLY,
	CMX880_FLAG_LATE,
	CMX880_FLAG_NEVER,
};

/* Which of the chip's two sync outputs reach the PCM port's one pin. */
enum cmx880_sync_wiring {
	CMX880_SYNC_BOTH,
	CMX880_SYNC_OUT,
	CMX880_SYNC_IN,
};

struct cmx880_format {
	const char *name;
	u32 element_cycles;
	u8 element_bits;	/* in a word to be sent */
	u8 kind;
	u16 baud;
};

/* Ticks that are counted from their start, so that rounding never adds up. */
struct cmx880_clock {
	struct sim_timer timer;
	s64 start_ns;
	u64 cycles;
};

struct cmx880_stream_counters {
	u64 words;
	u64 missed;
	u64 late;
	u64 extra;
	u64 straddled;
	u64 fsb_words;
	u64 overhead_count;
	u64 overhead_sum_ns;
	u32 overhead_max_ns;
	u32 histogram[CMX880_BUCKETS];
};

/* One direction of data words over C-BUS. */
struct cmx880_stream {
	enum cmx880_data data;
	bool served;		/* the host has moved a word, and so has joined in */
	bool owed;		/* the host is to move one before the next tick */
	bool paused;		/* it has masked the flag, and moved no word since */
	u64 paused_late;	/* late words that count if it does move one */
	bool moved;		/* it has moved a word since the last tick */
	bool straddled;		/* a tick fell within the read in progress */
	u16 straddled_word;	/* and that read gets this */
	u32 arrears;		/* requests that it was too late for */
	s64 asked_ns;
	u64 wire_ns;		/* since @asked_ns */
	struct cmx880_stream_counters counters;
};

struct cmx880_power {
	bool external_clock;
	s64 xtal_ready_ns;
	s64 bias_ready_ns;
	s64 outputs_ready_ns;
	bool clock;
	bool bias;
	bool processor;
};

struct cmx880_program {
	u16 words[CMX880_WORDS];
	unsigned int next;	/* 0 before a block's first word */
	bool block_2;
	bool written;		/* since the signal processor started */
	s64 ready_ns;
	s64 idle_ns;		/* when a flag that fell for receive or transmit is back */
	enum cmx880_flag_habit habit;
};

struct cmx880_rssi {
	bool running;
	s64 start_ns;
	s64 convert_ns;
	bool first;		/* the next conversion is the first since the start */
	u16 last_flag;
	u16 level_flag;		/* the flag that is set again after each read, or 0 */
	s64 repeat_ns;
	s64 wake_ns;
	bool woken;
};

struct cmx880_tones {
	struct sim_tone_band ctcss_band;
	struct sim_tone_band selcall_band;
	struct sim_tone_decoder ctcss;
	struct sim_tone_decoder selcall;
	struct sim_dcs_receiver dcs_true;
	struct sim_dcs_receiver dcs_inverse;
	s64 dcs_lost_ns;
	u16 running;		/* the $C2 bits of the decoders, at the last update */
	s64 selcall_fresh_ns;	/* when a restarted decoder gives up its old status */
	s64 ctcss_fresh_ns;
	s64 dcs_fresh_ns;
	bool nrz_present;	/* at the CTCSS decoder, which may take it for a tone */
	bool nrz_heard;
	s64 nrz_due_ns;
};

struct cmx880_ffsk {
	struct sim_cursor cursor;
	bool on;
	int sensitivity_cdb;
	u16 history;
	unsigned int known;	/* how many bits came in one run */
	s64 bit_ns;
};

/* Voltages are at the ADC. */
struct cmx880_c4fm {
	struct sim_cursor cursor;
	bool on;
	int level_cdb;
	s32 signal_unit_uv;	/* of a signal at @level_cdb, before the input's gain */
	s32 history_uv[CMX880_FS_SYMBOLS];
	unsigned int oldest;
	u32 signs;
	s32 centre_uv;
	s32 unit_uv;
	s64 sample_ns;		/* when the clock was last set, and the symbols since */
	u64 symbols;
	s64 mode_1_due_ns;
	u8 tolerance;		/* the code that STATUS is yet to get, or 0 */
	s64 tolerance_ns;
};

struct cmx880_rx {
	bool on;
	u32 gain;		/* of the selected input, or 0 if nothing gets through */
	u16 enabled;		/* the $C2 bits of the decoders, as the chip has noticed them */
	s64 notice_ns;		/* when it will notice that some are cleared, or 0 */
	u16 types;		/* the $C2 bits of the decoders that are running */
	u16 identified;		/* those of the first type that was found */
	enum cmx880_data modem;	/* whose sync has been found */
	struct sim_timer flywheel;
	u16 word;
	unsigned int bits;
	enum cmx880_data data;	/* what goes to C-BUS or the FSB */
	enum cmx880_data clocked;	/* what @clock makes: voice, or the pattern */
	struct cmx880_clock clock;
	u16 count;
	struct cmx880_stream stream;
};

struct cmx880_tx {
	u16 mode;		/* $C1 as it acts: 0 when off, and held during a ramp down */
	bool enabled;
	bool open;		/* the last ramp was up */
	u16 ports;		/* the modulators' $C0 bits, held during a ramp down */
	s64 ramp_start_ns;
	u32 ramp_step_ns;
	u32 ramp_gain;
	enum cmx880_pin tap;
	struct sim_output tones[2];
	struct sim_output ctcss;
	struct sim_dcs_sender dcs;

	struct sim_output output;
	enum cmx880_data data;
	struct cmx880_clock clock;
	u32 gain;
	s32 offset;		/* in steps of a sample */
	int level_cdb;
	u32 rms_uv;
	bool full;		/* TX DATA has a word that is yet to be sent */
	u16 word;
	unsigned int bits;
	u8 phase;
	u32 filter;		/* the dibits on their way out, and how many */
	unsigned int filtered;
	bool counting;
	u16 count;
	u64 pattern_errors;
	struct cmx880_stream stream;
};

struct cmx880_fsb {
	struct sim_fsb_port *port;
	enum cmx880_sync_wiring wiring;
	u16 last_out;
	u16 dsp_word;
};

struct cmx880 {
	struct sim_chip chip;
	struct sim_timer update_timer;
	bool pattern;
	u32 nominal_hz;
	s32 tx_phase_cycles;	/* after the receive clock's tick, or -1 for the seed's */
	struct cmx880_power power;
	struct cmx880_program program;
	struct cmx880_rssi rssi;
	struct cmx880_rx rx;
	struct cmx880_tones tones;
	struct cmx880_ffsk ffsk;
	struct cmx880_c4fm c4fm;
	struct cmx880_tx tx;
	struct cmx880_fsb fsb;
};

static inline struct cmx880 *sim_to_cmx880(struct sim_chip *chip)
{
	return container_of(chip, struct cmx880, chip);
}

static inline bool sim_cmx880_all_set(const struct cmx880 *cmx, u8 address, unsigned long bits)
{
	return (cmx->chip.regs[address] & bits) == bits;
}

static inline u16 sim_cmx880_word(const struct cmx880 *cmx, enum cmx880_word word)
{
	return cmx->program.words[word] & WORD_DATA;
}

static inline bool sim_cmx880_from_mic(const struct cmx880 *cmx)
{
	unsigned int input = sim_cmx880_field(cmx, INPUT_PATH, INPUT_SELECT);

	return input == INPUT_MIC1 || input == INPUT_MIC2;
}

/* cmx880.c */
/* Has that time come? If not, there will be an update when it does. */
bool sim_cmx880_reached(struct cmx880 *cmx, s64 time_ns);
/* For the decoders' callbacks, which an update would enter again. */
void sim_cmx880_update_soon(struct cmx880 *cmx);
/* Set @bits in STATUS, and interrupt if all of @masks are set in $CE. */
void sim_cmx880_raise(struct cmx880 *cmx, u16 bits, u16 masks);

/* cmx880-path.c */
u32 sim_cmx880_scale(u32 value, u32 gain);
u32 sim_cmx880_cdb_gain(int level_cdb);
u32 sim_cmx880_vdd_uv(const struct cmx880 *cmx, u32 steps, u32 steps_to_vdd);
u32 sim_cmx880_millihz(const struct cmx880 *cmx, u64 nominal_millihz);
s32 sim_cmx880_offset(const struct cmx880 *cmx, enum cmx880_word word);
u32 sim_cmx880_input_gain(const struct cmx880 *cmx);
u32 sim_cmx880_pin_gain(const struct cmx880 *cmx, enum cmx880_pin pin, bool subaudio);
enum cmx880_pin sim_cmx880_tapped_pin(const struct cmx880 *cmx, bool subaudio);
void sim_cmx880_power_written(struct cmx880 *cmx, u16 value, u16 old);
void sim_cmx880_power_update(struct cmx880 *cmx);

/* cmx880-program.c */
void sim_cmx880_program_write(struct cmx880 *cmx, u16 value);
void sim_cmx880_program_update(struct cmx880 *cmx);
bool sim_cmx880_program_busy(const struct cmx880 *cmx);
void sim_cmx880_program_show(const struct cmx880 *cmx, struct seq_file *s);

/* cmx880-rules.c */
void sim_cmx880_judge(struct cmx880 *cmx, u8 address, u16 value, u16 old);

/* cmx880-rssi.c */
u32 sim_cmx880_rssi_interval_ns(const struct cmx880 *cmx);
void sim_cmx880_rssi_repeat(struct cmx880 *cmx);
void sim_cmx880_rssi_sleep(struct cmx880 *cmx);
void sim_cmx880_rssi_update(struct cmx880 *cmx);

/* cmx880-rx.c */
void sim_cmx880_rx_init(struct cmx880 *cmx);
void sim_cmx880_rx_update(struct cmx880 *cmx);
void sim_cmx880_rx_identify(struct cmx880 *cmx, u16 type);
int sim_cmx880_rx_sensitivity_cdb(const struct cmx880 *cmx, u32 threshold_uv, u32 rated_uv);
int sim_cmx880_rx_inband_sensitivity_cdb(const struct cmx880 *cmx);
void sim_cmx880_modem_shift(struct cmx880 *cmx, u8 value, unsigned int bits);
void sim_cmx880_modem_sync(struct cmx880 *cmx, enum cmx880_data modem);

/* cmx880-tones.c */
void sim_cmx880_tones_init(struct cmx880 *cmx);
void sim_cmx880_tones_update(struct cmx880 *cmx);
u32 sim_cmx880_band_edge_ppm(const struct cmx880 *cmx, enum cmx880_word detect);
bool sim_cmx880_hears_subaudio(const struct cmx880 *cmx);
bool sim_cmx880_pole_fits(const struct cmx880 *cmx, unsigned int slot);

/* cmx880-ffsk.c and cmx880-c4fm.c */
void sim_cmx880_ffsk_init(struct cmx880 *cmx);
void sim_cmx880_ffsk_update(struct cmx880 *cmx);
void sim_cmx880_ffsk_found(struct cmx880 *cmx, enum cmx880_data modem, unsigned int type);
void sim_cmx880_c4fm_init(struct cmx880 *cmx);
void sim_cmx880_c4fm_update(struct cmx880 *cmx);
void sim_cmx880_c4fm_found(struct cmx880 *cmx, unsigned int peak, unsigned int mismatches);

/* cmx880-tx.c */
struct sim_dcs_code sim_cmx880_dcs_code(const struct cmx880 *cmx, bool on, bool inverse);
void sim_cmx880_tx_init(struct cmx880 *cmx);
void sim_cmx880_tx_update(struct cmx880 *cmx);
void sim_cmx880_tx_sample(struct cmx880 *cmx, s16 sample);
bool sim_cmx880_voice_out(const struct cmx880 *cmx);

/* cmx880-stream.c */
extern const struct cmx880_format sim_cmx880_formats[CMX880_DATA_KINDS];

s64 sim_cmx880_element_ns(const struct cmx880 *cmx, enum cmx880_data data);
void sim_cmx880_clock_start(struct cmx880 *cmx, struct cmx880_clock *clock);
bool sim_cmx880_clock_align(struct cmx880 *cmx, struct cmx880_clock *clock, enum cmx880_data data);
int sim_cmx880_set_crystal(struct cmx880 *cmx, s32 ppm);
int sim_cmx880_set_tx_phase(struct cmx880 *cmx, const char *value);
void sim_cmx880_clock_advance(struct cmx880 *cmx, struct cmx880_clock *clock, u32 cycles);
void sim_cmx880_stream_carry(struct cmx880_stream *stream, enum cmx880_data data);
void sim_cmx880_stream_masked(struct cmx880 *cmx, u16 value, u16 old);
u16 sim_cmx880_stream_read(struct cmx880 *cmx);
void sim_cmx880_stream_transaction(struct cmx880 *cmx);
void sim_cmx880_stream_written(struct cmx880 *cmx);
void sim_cmx880_stream_put(struct cmx880 *cmx, enum cmx880_data data, u16 word);
u16 sim_cmx880_stream_take(struct cmx880 *cmx);
void sim_cmx880_stream_show(const struct cmx880_stream *stream, const char *name,
			    struct seq_file *s);

/* cmx880-status.c */
void sim_cmx880_show_status(struct sim_chip *chip, struct seq_file *s);

#endif
