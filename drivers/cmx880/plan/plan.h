/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From the wanted state to register values, and the checks on it. Nothing in this folder
 * uses the bus, sleeps, starts a timer or reports an event.
 */
#ifndef _CMX880_PLAN_H
#define _CMX880_PLAN_H

#include "state.h"

/**
 * struct cmx880_plan - the wanted state as register values
 * @tx: the chip transmits
 * @rx: it receives, or is ready to start by itself
 * @programmed: the signal processor must hold its words
 * @decoders: those that are enabled, a bit for each type
 * @paused: those of them that cannot run
 * @input: ANALOGUE INPUT PATH CONFIGURATION
 * @output: ANALOGUE OUTPUT PATH CONFIGURATION
 * @thresholds: RSSI THRESHOLDS
 * @timing: RSSI TIMING
 * @power: POWER DOWN
 * @tx_mode: TRANSMIT MODE CONTROL
 * @rx_mode: RECEIVE MODE CONTROL
 * @selcall: TX SELCALL TONE
 * @dtmf: DTMF TX AND TONE LEVEL
 * @sync: FFSK/MSK SYNC
 * @synd: FFSK/MSK SYND
 * @mask: INTERRUPT MASK
 * @ports: the end of each direction's stream, or NULL for none
 * @word_ns: the time between its words
 * @words: the programmed words
 */
struct cmx880_plan {
	bool tx;
	bool rx;
	bool programmed;
	u32 decoders;
	u32 paused;
	u16 input;
	u16 output;
	u16 thresholds;
	u16 timing;
	u16 power;
	u16 tx_mode;
	u16 rx_mode;
	u16 selcall;
	u16 dtmf;
	u16 sync;
	u16 synd;
	u16 mask;
	const struct cmx880_port *ports[CMX880_NUM_DIRECTIONS];
	u32 word_ns[CMX880_NUM_DIRECTIONS];
	u16 words[CMX880_NUM_WORDS];
};

static inline bool cmx880_ffsk_ends_by_itself(const struct cmlradio_decoder *ffsk)
{
	return ffsk->mode == CMLRADIO_FFSK_CODEWORDS || ffsk->message_bytes;
}

/* check.c */
int cmx880_check(struct cmlradio *radio);

/* controls.c */
int cmx880_to_microvolt(const struct cmlradio *radio, u32 id, int code);
int cmx880_code(const struct cmlradio *radio, u32 id);
s64 cmx880_round_control(struct cmlradio *radio, u32 id, s64 value);
int cmx880_add_controls(struct cmlradio *radio);

/* modem.c */
u16 cmx880_sync_words(const struct cmlradio_decoder *ffsk, u16 *sync, u16 *synd);
bool cmx880_has_loose_sync(struct cmlradio *radio);
void cmx880_modem_plan_rx(struct cmlradio *radio, struct cmx880_plan *plan);
u16 cmx880_modem_tx_mode(const struct cmlradio *radio);
void cmx880_modem_plan_tx(struct cmlradio *radio, struct cmx880_plan *plan);
u16 cmx880_fsb_tx_mode(const struct cmlradio *radio);

/* plan.c */
void cmx880_plan(struct cmlradio *radio, struct cmx880_plan *plan);

/* raw.c */
u16 cmx880_word_bits(unsigned int index);
bool cmx880_is_reserved(unsigned int address, unsigned int value);
void cmx880_raw_to_controls(struct cmlradio *radio, unsigned int address, unsigned int value);

/* rssi.c */
bool cmx880_rssi_is_watched(const struct cmlradio *radio);
int cmx880_rssi_low_code(const struct cmlradio *radio);
void cmx880_rssi_plan(struct cmlradio *radio, struct cmx880_plan *plan);

/* tones.c */
u16 cmx880_tx_code(const struct cmlradio *radio, bool selcall, u32 freq_millihz);
u16 cmx880_rx_code(const struct cmlradio *radio, bool selcall, u32 freq_millihz);
u16 cmx880_pole(const struct cmlradio *radio, u32 freq_millihz);
u16 cmx880_fine_gain(int gain_centidb);
int cmx880_dtmf_bits(u32 freq_millihz[2]);
int cmx880_round_tones(struct cmlradio *radio, u32 freq_millihz[2]);
u32 cmx880_round_subtone(struct cmlradio *radio, u32 freq_millihz);
u32 cmx880_ctcss_centre(const struct cmlradio *radio, u32 freq_millihz);
int cmx880_round_decoder(struct cmlradio *radio, struct cmlradio_decoder *decoder);

/* words.c */
u16 cmx880_frame_word(unsigned int index, u16 data);
void cmx880_plan_words(struct cmlradio *radio, struct cmx880_plan *plan);
bool cmx880_must_program(struct cmlradio *radio, const struct cmx880_plan *plan);

#endif
