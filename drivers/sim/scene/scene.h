/* SPDX-License-Identifier: GPL-2.0 */
/* Scenes: what a chip hears. Levels are in hundredths of a dB against 308 mV rms. */
#ifndef SIM_SCENE_H
#define SIM_SCENE_H

#include "../sim.h"

enum sim_kind {
	SIM_TONE,
	SIM_NOISE,
	SIM_RUMBLE,
	SIM_NRZ,
	SIM_FFSK,
	SIM_C4FM,
	SIM_CQPSK,
	SIM_PCM,
	SIM_VOLTS,
	SIM_PIN,
	SIM_KINDS
};

/* How a kind of item is written. Its arguments come in the order of the fields. */
struct sim_syntax {
	const char *name;
	bool has_input;
	bool has_hz;
	bool has_baud;
	bool has_level;
	u8 digits;		/* in each element of its data; 0 if it has none */
	u8 radix;
};

extern const struct sim_syntax sim_syntax[SIM_KINDS];
extern const char *const sim_input_names[SIM_INPUTS];

/* Times are from the start of the scene. An element is a bit, a symbol or a sample. */
struct sim_item {
	struct sim_item *next;
	s64 start_ns;
	s64 end_ns;
	s32 value;		/* millihertz, baud, millivolts or a pin's level */
	s16 level_cdb;
	u8 kind;
	u8 input;
	u16 count;
	s16 elements[];
};

struct sim_scene {
	struct sim_item *first;
	s64 length_ns;
};

/**
 * struct sim_cursor - hands a model each element of one kind, as a receiver
 *	with perfect clock recovery would: in the middle of the element's time
 * @deliver: gets the element and its item. Where items overlap, the strongest
 *	wins. A pause between items shows only in chip->now_ns.
 */
struct sim_cursor {
	void (*deliver)(struct sim_cursor *cursor, const struct sim_item *item, s16 element);
	/* private: */
	struct sim_chip *chip;
	struct list_head node;
	struct sim_timer timer;
	const struct sim_item *item;
	unsigned int index;
	s64 delivered_ns;
	enum sim_kind kind;
	bool running;
};

void sim_cursor_init(struct sim_chip *chip, struct sim_cursor *cursor, enum sim_kind kind,
		     void (*deliver)(struct sim_cursor *cursor, const struct sim_item *item,
				     s16 element));
void sim_cursor_run(struct sim_cursor *cursor, bool run);

/* The strongest item of a kind that the chip hears now, or NULL. */
const struct sim_item *sim_scene_find(const struct sim_chip *chip, enum sim_kind kind);
/* For a model that samples on its own clock: which element of an active item is on now. */
unsigned int sim_item_index(const struct sim_chip *chip, const struct sim_item *item);
/* When an element of an active item begins, in model time. */
s64 sim_item_element_ns(const struct sim_chip *chip, const struct sim_item *item,
			unsigned int index);

void sim_player_init(struct sim_chip *chip);
/* Takes the locks itself. A start that has passed means now. */
int sim_player_play(struct sim_chip *chip, s64 start_ns);
void sim_player_stop(struct sim_chip *chip);
void sim_set_input(struct sim_chip *chip, enum sim_input input, s32 value);
void sim_notify_heard(struct sim_chip *chip);

/* scene-parse.c */
extern const struct file_operations sim_scene_fops;

void sim_scene_free(struct sim_scene *scene);
/* Cuts @line at white space. Returns how many words it has, and stores up to @max. */
unsigned int sim_split(char *line, char **words, unsigned int max);
/* Returns why the arguments of "volts" or "pin" are wrong, or NULL. */
const char *sim_parse_input(enum sim_kind kind, const char *name, const char *text,
			    enum sim_input *input, s32 *value);

/* level.c: power is linear, and may be added. */
u64 sim_level_power(int level_cdb);
int sim_power_level(u64 power);
int sim_microvolts_level(u32 rms_uv);

#endif
