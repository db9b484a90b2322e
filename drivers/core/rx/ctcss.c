// SPDX-License-Identifier: GPL-2.0
/*
 * From a match in a chip's CTCSS table to a listed tone.
 *
 * One tone's guards may hide the next in the list, so a table cannot always prove them
 * all. After a match that proves nothing, each tone that could have made it is favoured
 * in turn, until one is proved. That table stays, since the same tone is likely to
 * come again.
 */

#include <linux/cmlradio_cmx880.h>
#include <linux/cmlradio_modem.h>

#include "ctcss.h"
#include "decoder.h"

/* Longer than a chip takes to find a tone again, with any drop-out time. */
#define CMLRADIO_CTCSS_RESUME_MS	600

/**
 * cmlradio_ctcss_slots() - what to load into the chip's CTCSS slots
 * @radio: the device
 * @millihz: gets the frequencies, in order, without the DCS turn-off tone
 *
 * The driver reports a match by its index here, with cmlradio_report_slot().
 *
 * Return: how many there are; 0 if the decoder is off.
 */
unsigned int cmlradio_ctcss_slots(struct cmlradio *radio, u32 millihz[CMLRADIO_MAX_CTCSS_SLOTS])
{
	const struct cmlradio_decoder *setting = cmlradio_decoder(radio, CMLRADIO_DECODER_CTCSS);
	struct cmlradio_ctcss_table table;
	unsigned int i;

	if (!setting)
		return 0;

	cmlradio_ctcss_plan(radio, setting, to_core(radio)->decoders->ctcss.favoured_millihz,
			    &table);
	for (i = 0; i < table.count; i++)
		millihz[i] = table.entries[i].millihz;

	return table.count;
}
EXPORT_SYMBOL_GPL(cmlradio_ctcss_slots);

/* Loading a table stops the whole receiver, and calls and data come just as a tone begins. */
bool cmlradio_ctcss_may_reload(struct cmlradio *radio)
{
	return !cmlradio_decoder(radio, CMLRADIO_DECODER_TONE) &&
	       !cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK) &&
	       !cmlradio_decoder(radio, CMLRADIO_DECODER_C4FM);
}

/* The nearest listed tone that could have matched an entry and is not yet ruled out. */
static int cmlradio_ctcss_candidate(struct cmlradio_core *core,
				    const struct cmlradio_decoder *setting, u32 entry_millihz)
{
	struct cmlradio_ctcss_state *state = &core->decoders->ctcss;
	int i, best = CMLRADIO_SLOT_UNLISTED;
	u32 millihz, least = U32_MAX;

	for (i = 0; i < setting->num_slots; i++) {
		millihz = setting->slots[i].freq_millihz;
		if (millihz == state->favoured_millihz)
			__set_bit(i, &state->tried);

		if (!test_bit(i, &state->tried) && abs((int)(millihz - entry_millihz)) < least &&
		    cmlradio_ctcss_may_match(&core->radio, entry_millihz, millihz)) {
			least = abs((int)(millihz - entry_millihz));
			best = i;
		}
	}

	return best;
}

static int cmlradio_ctcss_judge(struct cmlradio_core *core, int match)
{
	const struct cmlradio_decoder *setting =
		cmlradio_decoder(&core->radio, CMLRADIO_DECODER_CTCSS);
	struct cmlradio_ctcss_state *state = &core->decoders->ctcss;
	struct cmlradio_ctcss_table table;

	if (match < 0)
		return match;

	if (ktime_after(ktime_get(), state->resume_by))
		state->tried = 0;
	state->resume_by = 0;

	cmlradio_ctcss_plan(&core->radio, setting, state->favoured_millihz, &table);
	if (match >= table.count)
		return CMLRADIO_SLOT_UNLISTED;
	if (table.entries[match].slot >= 0)
		return table.entries[match].slot;

	state->candidate = cmlradio_ctcss_candidate(core, setting, table.entries[match].millihz);
	if (state->candidate < 0)
		return CMLRADIO_SLOT_UNLISTED;

	cmlradio_timer_start_in(&state->timer, 0);
	return CMLRADIO_SLOT_NONE;
}

/* Takes an index into the table, and returns one into the setting. CMLRADIO_SLOT values too. */
int cmlradio_ctcss_resolve(struct cmlradio_core *core, int match)
{
	struct cmlradio_ctcss_state *state = &core->decoders->ctcss;

	if (match != state->match) {
		cmlradio_timer_stop(&state->timer);
		state->match = match;
		state->verdict = cmlradio_ctcss_judge(core, match);
	}

	return state->verdict;
}

static int cmlradio_ctcss_try_candidate(struct cmlradio *radio)
{
	const struct cmlradio_decoder *setting = cmlradio_decoder(radio, CMLRADIO_DECODER_CTCSS);
	struct cmlradio_ctcss_state *state = &to_core(radio)->decoders->ctcss;
	u32 favoured_millihz = state->favoured_millihz;

	if (!setting)
		return 0;

	state->favoured_millihz = setting->slots[state->candidate].freq_millihz;
	if (cmlradio_ctcss_may_reload(radio) && !cmlradio_check(to_core(radio))) {
		state->resume_by = ktime_add_ms(ktime_get(), CMLRADIO_CTCSS_RESUME_MS);
		return cmlradio_apply(radio, CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_CTCSS));
	}

	/* Better to let a neighbour in than to keep a listed tone out. */
	state->favoured_millihz = favoured_millihz;
	state->verdict = state->candidate;
	cmlradio_report_slot(radio, CMLRADIO_DECODER_CTCSS, state->match);
	return 0;
}

/* The decoder has stopped, or its table has changed. */
void cmlradio_ctcss_forget(struct cmlradio_core *core)
{
	cmlradio_ctcss_resolve(core, CMLRADIO_SLOT_NONE);
}

void cmlradio_ctcss_init(struct cmlradio_core *core)
{
	struct cmlradio_ctcss_state *state = &core->decoders->ctcss;

	state->match = CMLRADIO_SLOT_NONE;
	state->verdict = CMLRADIO_SLOT_NONE;
	cmlradio_timer_init(&core->radio, &state->timer, cmlradio_ctcss_try_candidate);
}
