// SPDX-License-Identifier: GPL-2.0
/* A DCS sender, and a receiver that runs its own bit clock and judges every bit. */

#include <linux/bitops.h>

#include "dcs.h"
#include "noise.h"

#define SIM_DCS_CUTOFF_MILLIHZ	300000

static void sim_dcs_send_bit(struct sim_timer *timer)
{
	struct sim_dcs_sender *sender = container_of(timer, struct sim_dcs_sender, timer);
	const struct sim_dcs_code *code = &sender->code;

	if (sender->position >= code->bits)
		sender->position = 0;
	sim_output_element(&sender->output, SIM_NRZ, 0, sender->level_cdb,
			   (code->word >> sender->position++) & 1, code->bit_ns);
	sim_timer_set(timer, sender->output.chip->now_ns + code->bit_ns);
}

void sim_dcs_sender_init(struct sim_chip *chip, struct sim_dcs_sender *sender)
{
	sim_output_init(chip, &sender->output);
	sim_timer_init(chip, &sender->timer, sim_dcs_send_bit);
}

void sim_dcs_send(struct sim_dcs_sender *sender, const struct sim_dcs_code *code, int level_cdb)
{
	sender->code = *code;
	sender->level_cdb = level_cdb;
	if (!code->bits) {
		sim_timer_stop(&sender->timer);
	} else if (!sim_timer_pending(&sender->timer)) {
		sender->position = 0;
		sim_dcs_send_bit(&sender->timer);
	}
}

/* The NRZ signal, unless it is too weak or a stronger sub-audio tone or noise drowns it. */
static const struct sim_item *sim_dcs_signal(const struct sim_dcs_receiver *receiver)
{
	const struct sim_player *player = &receiver->chip->player;
	const struct sim_item *nrz = sim_scene_find(receiver->chip, SIM_NRZ);
	const struct sim_item *item;
	unsigned int i;

	if (!nrz || nrz->level_cdb < receiver->sensitivity_cdb ||
	    sim_noise_ratio_cdb(receiver->chip, nrz->level_cdb, true) < 0)
		return NULL;
	for (i = 0; i < player->active_count; i++) {
		item = player->active[i];
		if (item->kind == SIM_TONE && item->value < SIM_DCS_CUTOFF_MILLIHZ &&
		    item->level_cdb > nrz->level_cdb)
			return NULL;
	}
	return nrz;
}

/* Nothing marks the start of a word, so every rotation of it counts. */
static bool sim_dcs_matches(const struct sim_dcs_receiver *receiver)
{
	unsigned int i, bits = receiver->code.bits;
	u32 mask = BIT(bits) - 1;
	u32 heard = receiver->history >> (32 - bits);
	u32 missing = ~receiver->known >> (32 - bits);
	u32 word = receiver->code.word & mask;

	for (i = 0; i < bits; i++) {
		if (hweight32((heard ^ word) | missing) <= receiver->max_errors)
			return true;
		word = (word >> 1 | word << (bits - 1)) & mask;
	}
	return false;
}

static void sim_dcs_verdict(struct sim_dcs_receiver *receiver, bool matched)
{
	if (matched == receiver->matched)
		return;
	receiver->matched = matched;
	receiver->report(receiver, matched);
}

/* When the level that is on now began, as far as its item tells. */
static s64 sim_dcs_edge_ns(const struct sim_chip *chip, const struct sim_item *nrz)
{
	unsigned int index = sim_item_index(chip, nrz);

	while (index && nrz->elements[index - 1] == nrz->elements[index])
		index--;
	return sim_item_element_ns(chip, nrz, index);
}

static void sim_dcs_sample(struct sim_timer *timer)
{
	struct sim_dcs_receiver *receiver = container_of(timer, struct sim_dcs_receiver, timer);
	const struct sim_item *nrz = sim_dcs_signal(receiver);
	struct sim_chip *chip = receiver->chip;
	u32 bit_ns = receiver->code.bit_ns;
	u32 bit = nrz ? nrz->elements[sim_item_index(chip, nrz)] : 0;
	s64 middle_ns = chip->now_ns;

	/* Each edge pulls the clock back to the middle of the bit. */
	if (nrz && bit != receiver->history >> 31)
		middle_ns = max(sim_dcs_edge_ns(chip, nrz), chip->now_ns - bit_ns) + bit_ns / 2;

	receiver->history = receiver->history >> 1 | bit << 31;
	receiver->known = receiver->known >> 1 | (u32)!!nrz << 31;
	if (receiver->known)
		sim_timer_set(timer, middle_ns + bit_ns);
	sim_dcs_verdict(receiver, sim_dcs_matches(receiver));
}

void sim_dcs_receiver_init(struct sim_chip *chip, struct sim_dcs_receiver *receiver,
			   void (*report)(struct sim_dcs_receiver *receiver, bool matched))
{
	receiver->chip = chip;
	receiver->report = report;
	sim_timer_init(chip, &receiver->timer, sim_dcs_sample);
}

void sim_dcs_listen(struct sim_dcs_receiver *receiver, const struct sim_dcs_code *code,
		    unsigned int max_errors, int sensitivity_cdb)
{
	receiver->code = *code;
	receiver->max_errors = max_errors;
	receiver->sensitivity_cdb = sensitivity_cdb;
	if (!code->bits) {
		sim_timer_stop(&receiver->timer);
		receiver->known = 0;
		sim_dcs_verdict(receiver, false);
	} else if (!sim_timer_pending(&receiver->timer) && sim_dcs_signal(receiver)) {
		sim_timer_set(&receiver->timer, receiver->chip->now_ns + code->bit_ns / 2);
	}
}
