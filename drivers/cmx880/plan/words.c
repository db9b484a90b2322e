// SPDX-License-Identifier: GPL-2.0
/* The values of the words behind the programming register. */

#include "plan.h"

/* Any P25 signal, even a repeating test pattern, exceeds this several times a second. */
#define CMX880_LOOSE_THRESHOLD	38

static void cmx880_plan_common(struct cmlradio *radio, u16 *words)
{
	words[CMX880_B1_INPUT_GAIN] =
		cmx880_fine_gain(cmx880_control(radio, CMLRADIO_CTRL_INPUT_FINE_GAIN));
	words[CMX880_B1_INPUT_OFFSET] = cmx880_code(radio, CMLRADIO_CTRL_INPUT_OFFSET);
	words[CMX880_B1_OUTPUT_GAIN1] =
		cmx880_fine_gain(cmx880_control(radio, CMLRADIO_CTRL_MOD1_FINE_GAIN));
	words[CMX880_B1_OUTPUT_OFFSET1] = cmx880_code(radio, CMLRADIO_CTRL_MOD1_OFFSET);
}

/* The chip has bits for the polarity, so both directions can share one code. */
static void cmx880_plan_dcs(u16 *words, const struct cmlradio_dcs *dcs)
{
	words[CMX880_B2_DCS_UPPER] = dcs->word >> CMX880_DCS_DATA_BITS;
	words[CMX880_B2_DCS_LOWER] = dcs->word & CMX880_DCS_DATA;
	if (!(dcs->flags & CMLRADIO_DCS_24BIT))
		words[CMX880_B2_DCS_UPPER] |= CMX880_DCS_23;
}

static void cmx880_plan_tx_words(struct cmlradio *radio, u16 *words)
{
	u32 subtone = cmx880_control(radio, CMLRADIO_CTRL_SUBTONE);
	int down = cmx880_control(radio, CMLRADIO_CTRL_RAMP_DOWN) / CMX880_RAMP_STEP_NS;
	int up = cmx880_control(radio, CMLRADIO_CTRL_RAMP_UP) / CMX880_RAMP_STEP_NS;

	words[CMX880_B1_OUTPUT_GAIN2] =
		cmx880_fine_gain(cmx880_control(radio, CMLRADIO_CTRL_MOD2_FINE_GAIN));
	words[CMX880_B1_OUTPUT_OFFSET2] = cmx880_code(radio, CMLRADIO_CTRL_MOD2_OFFSET);
	words[CMX880_B1_RAMP_RATE] = FIELD_PREP(CMX880_RAMP_UP_RATE, up) |
				     FIELD_PREP(CMX880_RAMP_DOWN_RATE, down);
	words[CMX880_B1_TX_UNIT_LEVEL] = cmx880_code(radio, CMLRADIO_CTRL_C4FM_TX_LEVEL);
	words[CMX880_B2_SUBAUDIO_LEVEL] = cmx880_code(radio, CMLRADIO_CTRL_SUBAUDIO_LEVEL);

	/* Nothing can be programmed when DCS ends, so its turn-off tone goes in now. */
	if (radio->state.sending_dcs) {
		cmx880_plan_dcs(words, &radio->state.dcs);
		subtone = CMLRADIO_TURN_OFF_MILLIHZ;
	}
	if (subtone)
		words[CMX880_B2_TX_CTCSS] = cmx880_tx_code(radio, false, subtone);
}

/* B1.11 or B2.4. A decoder that is off leaves the bandwidth as it was, if that is defined. */
static u16 cmx880_setup_word(struct cmlradio *radio, u16 old,
			     const struct cmlradio_decoder *decoder, u32 level_id)
{
	u16 bandwidth = decoder ? cmlradio_bandwidth_index(radio, decoder) : old & CMX880_BANDWIDTH;

	return FIELD_PREP(CMX880_DETECTION_LEVEL, cmx880_code(radio, level_id)) |
	       CMX880_BANDWIDTH_NARROWEST | bandwidth;
}

static void cmx880_plan_selcall(struct cmlradio *radio, u16 *words)
{
	const struct cmlradio_decoder *selcall = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);
	u16 *setup = &words[CMX880_B1_SELCALL_SETUP];
	unsigned int i;

	*setup = cmx880_setup_word(radio, *setup, selcall, CMLRADIO_CTRL_TONE_DETECT_LEVEL);

	for (i = 0; selcall && i < CMX880_NUM_SLOTS; i++)
		words[CMX880_B1_SELCALL_TONES + i] = i >= selcall->num_slots ? 0 :
			cmx880_rx_code(radio, true, selcall->slots[i].freq_millihz);
}

static u16 *cmx880_plan_ctcss_slot(struct cmlradio *radio, u16 *word, u32 freq_millihz)
{
	*word++ = cmx880_rx_code(radio, false, freq_millihz);
	*word++ = cmx880_pole(radio, freq_millihz);
	return word;
}

static void cmx880_plan_subaudio(struct cmlradio *radio, u16 *words)
{
	const struct cmlradio_decoder *ctcss = cmlradio_decoder(radio, CMLRADIO_DECODER_CTCSS);
	const struct cmlradio_decoder *dcs = cmlradio_decoder(radio, CMLRADIO_DECODER_DCS);
	int dropout_ns = cmx880_control(radio, CMLRADIO_CTRL_SUBAUDIO_DROPOUT);
	u16 *setup = &words[CMX880_B2_CTCSS_SETUP], *word = &words[CMX880_B2_CTCSS_TONES];
	u32 millihz[CMLRADIO_MAX_CTCSS_SLOTS];
	unsigned int i, count;

	/* DCS alone takes the narrowest band, which keeps 131.8 and 136.5 Hz furthest out. */
	*setup = cmx880_setup_word(radio, dcs ? 0 : *setup, ctcss,
				   CMLRADIO_CTRL_SUBAUDIO_DETECT_LEVEL) |
		 FIELD_PREP(CMX880_MONITOR_TIMEOUT, dropout_ns / CMX880_MONITOR_STEP_NS);
	if (!ctcss && !dcs)
		return;

	memset(word, 0, 2 * CMX880_NUM_SLOTS * sizeof(*word));
	if (dcs) {
		cmx880_plan_dcs(words, &dcs->dcs);
		word = cmx880_plan_ctcss_slot(radio, word, CMLRADIO_TURN_OFF_MILLIHZ);
	}

	count = cmlradio_ctcss_slots(radio, millihz);
	for (i = 0; i < count; i++)
		word = cmx880_plan_ctcss_slot(radio, word, millihz[i]);
}

static void cmx880_plan_rx_words(struct cmlradio *radio, u16 *words)
{
	int threshold = cmx880_control(radio, CMLRADIO_CTRL_C4FM_SYNC_THRESHOLD);
	int tolerance = cmx880_control(radio, CMLRADIO_CTRL_C4FM_SYNC_TOLERANCE);

	if (cmx880_has_loose_sync(radio)) {
		threshold = CMX880_LOOSE_THRESHOLD;
		tolerance = CMX880_TOLERANCE_ANY;
	}

	words[CMX880_B1_RX_UNIT_LEVEL] = cmx880_code(radio, CMLRADIO_CTRL_C4FM_RX_LEVEL);
	words[CMX880_B1_FRAME_SYNC] = FIELD_PREP(CMX880_FS_THRESHOLD, 2 * threshold);
	if (tolerance != CMX880_TOLERANCE_ANY)
		words[CMX880_B1_FRAME_SYNC] |= CMX880_FS_TOL_EN |
					       FIELD_PREP(CMX880_FS_TOL, tolerance);

	cmx880_plan_selcall(radio, words);
	cmx880_plan_subaudio(radio, words);
}

u16 cmx880_frame_word(unsigned int index, u16 data)
{
	u16 word = data & CMX880_PROGRAM_DATA;

	if (index >= CMX880_B2_TX_CTCSS)
		word |= CMX880_BLOCK_2;
	if (index == CMX880_B1_INPUT_GAIN || index == CMX880_B2_TX_CTCSS)
		word |= CMX880_FIRST_WORD;

	return word;
}

/*
 * A word that the planned mode does not use keeps its old value, so that a transmit setting
 * does not stop the receiver for programming, nor the reverse.
 */
void cmx880_plan_words(struct cmlradio *radio, struct cmx880_plan *plan)
{
	const struct cmx880_program *program = &to_cmx880(radio)->program;
	unsigned int i;

	memcpy(plan->words, program->words, sizeof(plan->words));

	cmx880_plan_common(radio, plan->words);
	if (!plan->tx || !program->loaded)
		cmx880_plan_rx_words(radio, plan->words);
	if (!plan->rx || !program->loaded)
		cmx880_plan_tx_words(radio, plan->words);

	for (i = 0; i < CMX880_NUM_WORDS; i++)
		plan->words[i] = cmx880_frame_word(i, plan->words[i]);
}

bool cmx880_must_program(struct cmlradio *radio, const struct cmx880_plan *plan)
{
	const struct cmx880_program *program = &to_cmx880(radio)->program;

	return plan->programmed &&
	       (!program->loaded || memcmp(plan->words, program->words, sizeof(plan->words)));
}
