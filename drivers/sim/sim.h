/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The simulated board, and the frame that a chip's model fits into.
 *
 * A model is a state machine on its own clock, chip->now_ns. Whoever enters it
 * takes sim_chip_lock(), which first runs the timers that have fallen due, each
 * with now_ns at its exact expiry. A late hrtimer thus never bends model time.
 */
#ifndef SIM_H
#define SIM_H

#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/hrtimer.h>
#include <linux/irq_work.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#define SIM_SPI_BUSES		2
#define SIM_CHIP_SELECTS	8
#define SIM_LINES		54
#define SIM_PI_SPI_IRQ_LINE	53
#define SIM_NEVER		S64_MAX
#define SIM_TEXT_BYTES		128
#define SIM_ACTIVE_ITEMS	32
#define SIM_LOOPBACK_ITEMS	4

struct dentry;
struct device;
struct fwnode_handle;
struct platform_driver;
struct seq_file;
struct sim_cbus;
struct sim_cbus_reg;
struct sim_chip;
struct sim_item;
struct sim_pi_spi;
struct sim_record;
struct sim_scene;

enum sim_violation {
	SIM_BAD_TCSE,
	SIM_BAD_TCSH,
	SIM_BAD_TCSOFF,
	SIM_BAD_TNXT,
	SIM_BAD_CLOCK,
	SIM_BAD_SPI_MODE,
	SIM_BAD_LENGTH,
	SIM_BAD_ADDRESS,
	SIM_BAD_DIRECTION,
	SIM_BAD_RESERVED,
	SIM_BAD_MODE,
	SIM_BAD_ORDER,
	SIM_BAD_BUSY,
	SIM_BAD_STROBE,
	SIM_BAD_CONTENTION,
	SIM_VIOLATION_KINDS
};

/* What the scene items "volts" and "pin" set. */
enum sim_input {
	SIM_VOLTS_COMP,
	SIM_VOLTS_RSSI,
	SIM_PIN_COS,
	SIM_PIN_LOGIC,
	SIM_PIN_PTT,
	SIM_INPUTS
};

enum sim_irq_fault {
	SIM_IRQ_OK,
	SIM_IRQ_LOW,
	SIM_IRQ_NEVER,
	SIM_IRQ_STORM,
};

/* The datasheet's least times on the serial bus. */
struct sim_bus_timing {
	u32 cse_ns;
	u32 csh_ns;
	u32 csoff_ns;
	u32 nxt_ns;
	u32 ck_ns;
};

/**
 * struct sim_spi_byte - one byte on the wire
 * @end_ns: when its last bit was clocked, which may be before chip->now_ns
 * @index: its place since chip select fell, from 0
 * @mosi: what the host sent
 * @sent: the host gave a transmit buffer
 * @wanted: the host gave a receive buffer
 */
struct sim_spi_byte {
	s64 end_ns;
	unsigned int index;
	u8 mosi;
	bool sent;
	bool wanted;
};

/**
 * struct sim_model - a kind of chip
 * @name: its "cml,model" in the device tree
 * @size: of the model's state, which begins with a struct sim_chip
 * @timing: what the SPI controller holds the host to; NULL if not on SPI
 * @cbus: the register table, for sim_cbus_exchange() and its kin
 * @readings: optional; the names of its readings, for sim_reading(), ended by NULL
 * @init: set up timers and helpers, and read the model's own properties
 * @power_up: take a random state
 * @reset: take the state that follows a General Reset
 * @exchange: take a byte from the SPI bus, and return the reply
 * @deselect: chip select rose after @bytes bytes; complete chip->bus.entry
 * @heard: optional; the scene's active items, an input or the supply changed
 * @lines_changed: optional; the host changed a line in chip->watched_lines
 * @command: optional; run a control command of the model's own, or return -EINVAL
 * @clear: optional; clear the model's own counters, or its own faults
 * @lines_sampled: optional; the host reads such a line. chip->now_ns may be stale.
 * @show_status: print the model's own KEY=VALUE lines
 * @status_from_copy: @show_status needs nothing outside the model's state. It is
 *	given a copy of that, without the lock, and so holds up no interrupt.
 * @show_registers: print the "registers" file
 *
 * @init runs in process context before anything else can reach the chip. All
 * others run under sim_chip_lock(), with interrupts off, and must not sleep.
 */
struct sim_model {
	const char *name;
	size_t size;
	const struct sim_bus_timing *timing;
	const struct sim_cbus *cbus;
	const char *const *readings;
	int (*init)(struct sim_chip *chip, struct fwnode_handle *node);
	void (*power_up)(struct sim_chip *chip);
	void (*reset)(struct sim_chip *chip);
	u8 (*exchange)(struct sim_chip *chip, const struct sim_spi_byte *byte);
	void (*deselect)(struct sim_chip *chip, unsigned int bytes);
	void (*heard)(struct sim_chip *chip);
	void (*lines_changed)(struct sim_chip *chip, u64 changed);
	int (*command)(struct sim_chip *chip, const char *name, const char *arg);
	void (*clear)(struct sim_chip *chip, bool counters, bool faults);
	void (*lines_sampled)(struct sim_chip *chip, u64 lines);
	void (*show_status)(struct sim_chip *chip, struct seq_file *s);
	bool status_from_copy;
	void (*show_registers)(struct sim_chip *chip, struct seq_file *s);
};

/* A one-shot timer in model time. @expire may set it again. */
struct sim_timer {
	struct list_head node;
	s64 due_ns;
	void (*expire)(struct sim_timer *timer);
};

/* A line of the "log" file. */
struct sim_log_entry {
	s64 start_ns;
	s64 irq_ns;
	u32 length_ns;
	u32 wire_ns;
	u32 value;
	u8 address;
	u8 data_bytes;
	char op;
};

struct sim_log {
	struct sim_log_entry *entries;
	u64 first;
	u64 next;
};

/* The SPI transaction in progress. */
struct sim_bus {
	struct sim_log_entry entry;
	const struct sim_cbus_reg *reg;
	s64 deselect_ns;
	unsigned int bytes;
	unsigned long reported;		/* kinds of violation already counted for it */
	unsigned int mode;		/* of the latest byte, in any transaction */
	bool selected;
	bool garbled;			/* the chip makes no sense of it */
};

struct sim_player {
	/* Protects @loaded and @error, and is held to replace @scene. */
	struct mutex load_lock;
	struct sim_scene *loaded;
	char error[SIM_TEXT_BYTES];

	struct sim_scene *scene;
	const struct sim_item *next;
	const struct sim_item *active[SIM_ACTIVE_ITEMS + SIM_LOOPBACK_ITEMS];
	unsigned int active_count;
	s64 start_ns;
	s64 end_ns;
	struct sim_timer timer;
	struct list_head cursors;
};

struct sim_capture {
	struct sim_record *records;
	unsigned int count;
	s64 start_ns;
	u64 lost;
	struct list_head outputs;
};

struct sim_loopback {
	bool wired;
	struct sim_item *items[SIM_LOOPBACK_ITEMS];
	unsigned int count;		/* of those that are active */
	struct sim_timer timer;
};

struct sim_faults {
	u32 spi_countdown;		/* transactions to pass before failing */
	u32 spi_failures;		/* still to fail; U32_MAX is for ever */
	u32 ptt_failures;		/* writes to the PTT line still to lose; likewise */
	u32 csoff_ns;			/* if longer than the datasheet's */
	s32 loopback_cdb;
	s32 loopback_ppm;
	bool absent;
	u8 absent_reply;
	bool needs_mode_3;
	bool miso_stuck;
	u8 miso_reply;
	enum sim_irq_fault irq;
	u32 storm_period_ns;
	bool storm_low;
	struct sim_timer storm_timer;
};

struct sim_counters {
	u64 violations[SIM_VIOLATION_KINDS];
	u64 missed_deadlines;
	u64 transactions;
	u64 bus_bytes;
	u64 wire_ns;
	u64 spi_errors;
	u64 interrupts;
	u64 timer_events;
	u64 ptt_keyups;
	u64 stalls;
	s64 stall_ns;
	char last_violation[SIM_TEXT_BYTES];
};

/* One chip. Lines are masks, which are 0 where nothing is wired. */
struct sim_chip {
	struct sim_board *board;
	const struct sim_model *model;
	struct list_head node;
	const char *name;
	u32 clock_hz;
	u32 vdd_mv;

	s64 now_ns;
	struct list_head timers;
	struct hrtimer hrtimer;
	s64 armed_ns;

	u32 seed;
	struct rnd_state random;
	unsigned long readings;

	u64 irq_line;
	u64 ptt_line;
	u64 cos_line;
	u64 watched_lines;
	u64 driven_lines;
	u64 driven_levels;

	bool irq_wanted;
	bool irq_low;
	s64 irq_ns;
	bool ptt;
	bool log_ptt;
	s64 ptt_on_ns;
	s64 ptt_off_ns;
	s32 inputs[SIM_INPUTS];		/* millivolts, or 0 and 1 */

	u16 regs[256];
	struct sim_bus bus;
	struct sim_log log;
	struct sim_player player;
	struct sim_capture capture;
	struct sim_loopback loopback;
	struct sim_faults faults;
	struct sim_counters counters;
};

/* The GPIO lines and their interrupt detectors, one bit for each. */
struct sim_lines {
	u64 levels;
	u64 pulled_up;
	u64 host_outputs;
	u64 host_levels;
	u64 inputs_disabled;		/* these read as low, and never interrupt */

	u64 irq_enabled;
	u64 irq_on_high;
	u64 irq_on_low;
	u64 irq_on_rise;
	u64 irq_on_fall;
	u64 irq_latched;
	struct irq_work *irq_work;	/* the GPIO controller's, while it is bound */
};

struct sim_stall_plan {
	u32 length_us;
	u32 every_us;			/* 0 if it does not repeat */
	bool random;
};

struct sim_stall {
	struct sim_stall_plan initial;	/* from the module's parameter */
	struct sim_stall_plan plan;
	bool commanded;			/* a command has replaced @initial */
	s64 due_ns;
	struct rnd_state random;
	struct hrtimer timer;
	struct irq_work work;
};

struct sim_board {
	struct device *dev;
	struct dentry *debugfs;
	struct list_head chips;		/* fixed after probe, as is @spi_chips */
	struct sim_chip *spi_chips[SIM_SPI_BUSES][SIM_CHIP_SELECTS];
	u32 pi;				/* the Raspberry Pi that it copies: 4, 5, or 0 */
	struct sim_pi_spi *pi_spi;	/* that Pi's SPI0 */

	/*
	 * Protects @lines, @stall and every chip's state. Chips share lines, so
	 * one lock leaves no order to get wrong. It nests inside the lock of
	 * an interrupt descriptor, and so is never held to deliver one.
	 */
	raw_spinlock_t lock;
	struct sim_lines lines;
	struct sim_stall stall;
};

/* reading.c */
int sim_readings_init(struct sim_chip *chip);
int sim_set_reading(struct sim_chip *chip, const char *name, const char *value);
void sim_show_readings(struct seq_file *s, const struct sim_chip *chip);

/* Whether the chip behaves as entry @index of &sim_model.readings says. */
static inline bool sim_reading(const struct sim_chip *chip, unsigned int index)
{
	return chip->readings & BIT(index);
}

/* chip.c */
extern const char *const sim_violation_names[SIM_VIOLATION_KINDS];

void sim_chip_init(struct sim_chip *chip);
unsigned long sim_chip_lock(struct sim_chip *chip) __acquires(&chip->board->lock);
void sim_chip_unlock(struct sim_chip *chip, unsigned long flags) __releases(&chip->board->lock);
/* The two halves of the above for a caller that has the board's lock. */
void sim_chip_catch_up(struct sim_chip *chip);
void sim_chip_rearm(struct sim_chip *chip);

void sim_timer_init(struct sim_chip *chip, struct sim_timer *timer,
		    void (*expire)(struct sim_timer *timer));

static inline void sim_timer_set(struct sim_timer *timer, s64 due_ns)
{
	timer->due_ns = due_ns;
}

static inline void sim_timer_stop(struct sim_timer *timer)
{
	timer->due_ns = SIM_NEVER;
}

static inline bool sim_timer_pending(const struct sim_timer *timer)
{
	return timer->due_ns != SIM_NEVER;
}

/* How long the chip's crystal takes for a number of cycles. */
s64 sim_cycles_ns(const struct sim_chip *chip, u64 cycles);

void sim_seed(struct sim_chip *chip, u32 seed);
u32 sim_random(struct sim_chip *chip);
/* A number from @min to @max that depends only on the chip, its seed and @trait. */
s32 sim_trait(const struct sim_chip *chip, u32 trait, s32 min, s32 max);

__printf(3, 4)
void sim_violation(struct sim_chip *chip, enum sim_violation kind, const char *format, ...);

static inline void sim_missed_deadline(struct sim_chip *chip)
{
	chip->counters.missed_deadlines++;
}

/* The model pulls IRQN low, or lets it go. Injected faults have the last word. */
void sim_set_irq(struct sim_chip *chip, bool wanted);
void sim_refresh_irq(struct sim_chip *chip);

/* lines.c */
/* Of the lines in @mask, drive those in @driven to @levels and release the rest. */
void sim_lines_drive(struct sim_chip *chip, u64 mask, u64 driven, u64 levels);
void sim_lines_pull(struct sim_board *board, u64 line, bool up);
void sim_lines_host_drive(struct sim_board *board, u64 outputs, u64 levels);
bool sim_lines_host_read(struct sim_board *board, u64 line);
u64 sim_lines_pending_irqs(const struct sim_lines *lines);
void sim_lines_raise_irqs(struct sim_lines *lines);

static inline u64 sim_lines_levels(const struct sim_chip *chip)
{
	return chip->board->lines.levels;
}

/* board.c: the mask of the line that an optional property names, or 0. */
int sim_read_line(struct sim_chip *chip, struct fwnode_handle *node, const char *property,
		  u64 *line);
void *sim_devm_vmalloc(struct device *dev, size_t count, size_t size);

/* spin.c */
void sim_spin_until(s64 end_ns);
void sim_spend_reads(const struct sim_board *board, unsigned int count);

/* stall.c: all but the first run under sim_chip_lock(). */
int sim_stall_init(struct sim_board *board, u32 seed);
int sim_do_stall(struct sim_chip *chip, char **args);
int sim_do_stall_at(struct sim_chip *chip, char **args);
void sim_stall_restore(struct sim_chip *chip);

/* pi-spi.c */
int sim_pi_spi_init(struct sim_board *board);
void sim_pi_spi_lines_changed(struct sim_board *board);

/* log.c: the SPI controller logs for its chips; a parallel bus does it itself. */
extern const struct file_operations sim_log_fops;

int sim_log_init(struct sim_chip *chip);
void sim_log_add(struct sim_chip *chip, const struct sim_log_entry *entry);
/* A line that is not counted, for what happened within a transaction. */
void sim_log_note(struct sim_chip *chip, const struct sim_log_entry *entry);
void sim_log_clear(struct sim_chip *chip);
u64 sim_log_lost(const struct sim_chip *chip);

/* debugfs.c and control.c */
extern const struct file_operations sim_control_fops;

void sim_debugfs_add(struct sim_chip *chip);

/* gpio.c, pinctrl.c and spi.c */
extern struct platform_driver sim_gpio_driver;
extern struct platform_driver sim_spi_driver;

int sim_pinctrl_register(struct device *dev, struct sim_board *board);

/* The models */
extern const struct sim_model sim_fx429a_model;
extern const struct sim_model sim_fx429a_gpio_model;
extern const struct sim_model sim_cmx880_model;
extern const struct sim_model sim_fx828_model;
extern const struct sim_model sim_fx803_model;
extern const struct sim_model sim_cmx823_model;

#endif
