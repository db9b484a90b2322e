// SPDX-License-Identifier: GPL-2.0
/* The CMX880's FFSK receiver. */

#include "../common/noise.h"
#include "cmx880.h"

/* Only the 16th bit of a signal is promised to be right (1.7.1). */
#define CMX880_LOCK_BITS	15
/* The bit error rates at 12 dB (1.7.1). */
#define CMX880_1200_ERROR_PPM	250
#define CMX880_2400_ERROR_PPM	1500

void sim_cmx880_ffsk_found(struct cmx880 *cmx, enum cmx880_data modem, unsigned int type)
{
	sim_cmx880_modem_sync(cmx, modem);
	cmx->chip.regs[STATUS] &= ~STATUS_SYNC_TYPE;
	sim_cmx880_raise(cmx, FLAG_FFSK | FIELD_PREP(STATUS_SYNC_TYPE, type), FLAG_FFSK);
}

static unsigned int sim_cmx880_sync_type(const struct cmx880 *cmx, u16 word)
{
	const u16 *regs = cmx->chip.regs;

	if ((regs[INTERRUPT_MASK] & SYNC_EN) && word == regs[FFSK_SYNC])
		return TYPE_SYNC;
	if ((regs[INTERRUPT_MASK] & SYNT_EN) && (word ^ regs[FFSK_SYNC]) == U16_MAX)
		return TYPE_SYNT;
	if ((regs[INTERRUPT_MASK] & SYND_EN) && word == regs[FFSK_SYND])
		return TYPE_SYND;
	return 0;
}

static void sim_cmx880_ffsk_bit(struct sim_cursor *cursor, const struct sim_item *item, s16 bit)
{
	struct cmx880 *cmx = container_of(cursor, struct cmx880, ffsk.cursor);
	bool slow = item->value == sim_cmx880_formats[CMX880_FFSK_1200].baud;
	enum cmx880_data modem = slow ? CMX880_FFSK_1200 : CMX880_FFSK_2400;
	struct cmx880_ffsk *ffsk = &cmx->ffsk;
	unsigned int type, needed = CMX880_WORD_BITS;

	if (!(cmx->rx.types & (slow ? RX_FFSK_1200 : RX_FFSK_2400)) ||
	    item->level_cdb < ffsk->sensitivity_cdb)
		return;

	bit ^= sim_noise_flips(&cmx->chip, item->level_cdb, item->value,
			       slow ? CMX880_1200_ERROR_PPM : CMX880_2400_ERROR_PPM);
	if (cmx->chip.now_ns - ffsk->bit_ns > 2 * sim_cmx880_element_ns(cmx, modem))
		ffsk->known = 0;
	ffsk->bit_ns = cmx->chip.now_ns;
	ffsk->history = ffsk->history << 1 | bit;
	if (ffsk->known < CMX880_LOCK_BITS + CMX880_WORD_BITS)
		ffsk->known++;

	if (modem == cmx->rx.modem)
		sim_cmx880_modem_shift(cmx, bit, 1);
	if (cmx->rx.modem && sim_cmx880_reads(cmx, FFSK_SEARCH_ONCE))
		return;

	if (sim_cmx880_reads(cmx, FFSK_NEEDS_PREAMBLE))
		needed += CMX880_LOCK_BITS;
	type = sim_cmx880_sync_type(cmx, ffsk->history);
	if (type && ffsk->known >= needed)
		sim_cmx880_ffsk_found(cmx, modem, type);
}

void sim_cmx880_ffsk_update(struct cmx880 *cmx)
{
	bool on = (cmx->rx.types & RX_FFSK) && !cmx->pattern;

	if (on)
		cmx->ffsk.sensitivity_cdb = sim_cmx880_rx_inband_sensitivity_cdb(cmx);
	else
		cmx->ffsk.known = 0;
	if (on != cmx->ffsk.on)
		sim_cursor_run(&cmx->ffsk.cursor, on);
	cmx->ffsk.on = on;
}

void sim_cmx880_ffsk_init(struct cmx880 *cmx)
{
	sim_cursor_init(&cmx->chip, &cmx->ffsk.cursor, SIM_FFSK, sim_cmx880_ffsk_bit);
}
