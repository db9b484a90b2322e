// SPDX-License-Identifier: GPL-2.0
/*
 * The FX429A's receiver. Bits wait in a queue, each with its time, and are
 * clocked in when somebody looks or when one of them raises an interrupt.
 */

#include "../common/noise.h"
#include "fx429a.h"

#define FX429A_SYNC		0xc4d7
#define FX429A_SYNT		0x3b28
/* Either word begins with two equal bits, so this can supply one of them at most. */
#define FX429A_NO_SYNC		0xaaaa
#define FX429A_CODEWORD_BITS	64
#define FX429A_RX_LEAST_CDB	(-900 + FX429A_0DB_CDB)
#define FX429A_DELAY_NS		(1500 * NSEC_PER_USEC)
#define FX429A_CARRIER_NS	(13 * NSEC_PER_MSEC)
/* "Within 16 bits". The 8 that the chip is sure to send itself are too few. */
#define FX429A_LOCKING_BITS	12
#define FX429A_MAX_LOCKING_BITS	16
/* The longest gap that bit synchronization outlasts. */
#define FX429A_FLYWHEEL_BITS	8
/* The bit error rate at 12 dB, which is taken to be in the bit rate's bandwidth. */
#define FX429A_ERROR_PPM	700

static struct fx429a_bit *sim_fx429a_rx_slot(struct fx429a_rx *rx, unsigned int index)
{
	return &rx->queue[index % FX429A_QUEUE_BITS];
}

static u8 sim_fx429a_sync_flag(u16 shift)
{
	if (shift == FX429A_SYNC)
		return RX_SYNC_DETECT;
	return shift == FX429A_SYNT ? RX_SYNT_DETECT : 0;
}

static void sim_fx429a_rx_begin_codeword(struct fx429a_rx *rx, bool framed)
{
	rx->framed = framed;
	rx->position = 0;
	rx->divider = (struct fx429a_divider) { };
}

static void sim_fx429a_rx_end_codeword(struct fx429a *fx, bool parity)
{
	struct fx429a_rx *rx = &fx->rx;
	/* The divider was given bit 63 inverted, which inverted its parity too. */
	bool parity_error = parity == rx->divider.parity;
	u16 syndrome = rx->divider.remainder | parity_error << FX429A_CHECK_BITS;

	fx->chip.regs[SYNDROME_LOW] = syndrome & U8_MAX;
	fx->chip.regs[SYNDROME_HIGH] = syndrome >> BITS_PER_BYTE;
	rx->syndrome_end_ns = rx->clocked_ns + (s64)BITS_PER_BYTE * fx->bit_ns;
	if (!syndrome)
		sim_fx429a_raise(fx, RX_CHECKSUM_TRUE);
	sim_fx429a_rx_begin_codeword(rx, sim_fx429a_control(fx, RX_MESSAGE_FORMAT));
}

static void sim_fx429a_rx_clock(struct fx429a *fx, bool bit, s64 time_ns)
{
	struct fx429a_rx *rx = &fx->rx;

	rx->clocked_ns = time_ns;
	if (!sim_fx429a_control(fx, RX_ENABLE))
		return;

	rx->shift = rx->shift << 1 | bit;
	if (!rx->framed) {
		if (sim_fx429a_sync_flag(rx->shift)) {
			rx->syncs++;
			sim_fx429a_rx_begin_codeword(rx, true);
			sim_fx429a_raise(fx, sim_fx429a_sync_flag(rx->shift));
		}
		return;
	}

	if (++rx->position == FX429A_CODEWORD_BITS)
		sim_fx429a_rx_end_codeword(fx, bit);
	else
		sim_fx429a_divide(&rx->divider, bit ^ (rx->position == FX429A_CODEWORD_BITS - 1));
	if (rx->position % BITS_PER_BYTE)
		return;

	if (rx->unread)
		sim_missed_deadline(&fx->chip);
	rx->unread = true;
	rx->bytes++;
	fx->chip.regs[RX_DATA] = rx->shift & U8_MAX;
	sim_fx429a_raise(fx, RX_DATA_READY);
}

/*
 * When the bit after the one at @time_ns is clocked. It is the one at @index,
 * which then moves on, unless a frame has lost its signal and runs on in noise.
 */
static s64 sim_fx429a_rx_next_ns(struct fx429a *fx, unsigned int *index, s64 time_ns)
{
	struct fx429a_rx *rx = &fx->rx;
	s64 due_ns = *index == rx->tail ? SIM_NEVER : sim_fx429a_rx_slot(rx, *index)->due_ns;

	if (rx->framed && due_ns > time_ns + fx->bit_ns + fx->bit_ns / 2)
		return time_ns + fx->bit_ns;
	if (*index != rx->tail)
		++*index;
	return due_ns;
}

static void sim_fx429a_rx_run_until(struct fx429a *fx, s64 time_ns)
{
	struct fx429a_rx *rx = &fx->rx;
	unsigned int index = rx->head;
	s64 due_ns;
	bool bit;

	while ((due_ns = sim_fx429a_rx_next_ns(fx, &index, rx->clocked_ns)) <= time_ns) {
		bit = index == rx->head ? sim_random(&fx->chip) & 1 :
					  sim_fx429a_rx_slot(rx, rx->head)->value;
		rx->head = index;
		sim_fx429a_rx_clock(fx, bit, due_ns);
	}
}

/* Looks ahead to the end of the byte, or to a sync word. */
static void sim_fx429a_rx_schedule(struct fx429a *fx)
{
	struct fx429a_rx *rx = &fx->rx;
	unsigned int i, index = rx->head;
	s64 due_ns = rx->clocked_ns;
	u16 shift = rx->shift;

	if (rx->framed) {
		for (i = rx->position % BITS_PER_BYTE; i < BITS_PER_BYTE; i++)
			due_ns = sim_fx429a_rx_next_ns(fx, &index, due_ns);
	} else {
		for (due_ns = SIM_NEVER; index != rx->tail && due_ns == SIM_NEVER; index++) {
			shift = shift << 1 | sim_fx429a_rx_slot(rx, index)->value;
			if (sim_fx429a_sync_flag(shift))
				due_ns = sim_fx429a_rx_slot(rx, index)->due_ns;
		}
	}
	sim_timer_set(&rx->timer, due_ns);
}

void sim_fx429a_rx_update(struct fx429a *fx)
{
	struct sim_chip *chip = &fx->chip;
	struct fx429a_rx *rx = &fx->rx;

	if (fx->peer)
		sim_fx429a_tx_run_until(fx->peer, chip->now_ns);
	sim_fx429a_rx_run_until(fx, chip->now_ns);
	sim_fx429a_rx_schedule(fx);

	chip->regs[STATUS] &= ~RX_CARRIER_DETECT;
	if (sim_fx429a_control(fx, RX_ENABLE) &&
	    chip->now_ns >= rx->carrier_ns + FX429A_CARRIER_NS &&
	    chip->now_ns < rx->heard_ns + FX429A_CARRIER_NS)
		chip->regs[STATUS] |= RX_CARRIER_DETECT;
}

static void sim_fx429a_rx_expire(struct sim_timer *timer)
{
	sim_fx429a_rx_update(container_of(timer, struct fx429a, rx.timer));
}

/* The middle of a bit is at the input at @time_ns. */
static void sim_fx429a_rx_hear(struct fx429a *fx, bool bit, s64 time_ns, int level_cdb)
{
	struct fx429a_rx *rx = &fx->rx;
	s64 gap_ns = time_ns - rx->heard_ns;

	if (gap_ns < fx->bit_ns / 4 || rx->tail - rx->head == FX429A_QUEUE_BITS)
		return;
	if (gap_ns > FX429A_CARRIER_NS)
		rx->carrier_ns = time_ns;
	if (gap_ns > (s64)FX429A_FLYWHEEL_BITS * fx->bit_ns)
		rx->locking_bits = FX429A_LOCKING_BITS;
	rx->heard_ns = time_ns;

	if (rx->locking_bits) {
		rx->locking_bits--;
		bit = !bit;
	}
	bit ^= sim_noise_flips(&fx->chip, level_cdb, fx->baud, FX429A_ERROR_PPM);
	*sim_fx429a_rx_slot(rx, rx->tail++) = (struct fx429a_bit){ time_ns + FX429A_DELAY_NS, bit };
}

static void sim_fx429a_rx_from_scene(struct sim_cursor *cursor, const struct sim_item *item,
				     s16 bit)
{
	struct fx429a *fx = container_of(cursor, struct fx429a, rx.cursor);

	if (item->value != fx->baud || item->level_cdb < FX429A_RX_LEAST_CDB)
		return;
	sim_fx429a_rx_hear(fx, bit, fx->chip.now_ns, item->level_cdb);
	sim_fx429a_rx_update(fx);
}

/* The sender's peer, brought up to the sender's time, if it hears the sender. */
static struct fx429a *sim_fx429a_rx_listener(struct fx429a *sender)
{
	struct fx429a *fx = sender->peer;
	s64 now_ns;

	if (!fx || !sim_fx429a_control(fx, RX_ENABLE) || fx->baud != sender->baud ||
	    sender->chip.faults.absent || sim_scene_find(&fx->chip, SIM_FFSK))
		return NULL;

	/* Its own timers may be overdue, and must still find its clock where they left it. */
	now_ns = fx->chip.now_ns;
	fx->chip.now_ns = sender->chip.now_ns;
	sim_fx429a_rx_run_until(fx, sender->chip.now_ns);
	fx->chip.now_ns = now_ns;
	return fx;
}

void sim_fx429a_rx_from_peer(struct fx429a *sender, u8 bits, unsigned int count)
{
	struct fx429a *fx = sim_fx429a_rx_listener(sender);
	s64 time_ns = sender->chip.now_ns + sender->bit_ns / 2;

	if (!fx)
		return;
	for (; count--; time_ns += sender->bit_ns)
		sim_fx429a_rx_hear(fx, bits >> count & 1, time_ns, FX429A_0DB_CDB);
	sim_fx429a_rx_schedule(fx);
	sim_chip_rearm(&fx->chip);
}

void sim_fx429a_rx_peer_cut(struct fx429a *sender)
{
	struct fx429a *fx = sim_fx429a_rx_listener(sender);
	s64 now_ns = sender->chip.now_ns;
	struct fx429a_rx *rx;

	if (!fx)
		return;
	rx = &fx->rx;
	while (rx->tail != rx->head &&
	       sim_fx429a_rx_slot(rx, rx->tail - 1)->due_ns > now_ns + FX429A_DELAY_NS)
		rx->tail--;
	rx->heard_ns = min(rx->heard_ns, now_ns);
	sim_fx429a_rx_schedule(fx);
	sim_chip_rearm(&fx->chip);
}

/* A change of Rx Enable starts a new search, but leaves STATUS as it is. */
void sim_fx429a_rx_control(struct fx429a *fx, u8 old)
{
	struct fx429a_rx *rx = &fx->rx;

	if (!((fx->chip.regs[CONTROL] ^ old) & RX_ENABLE))
		return;

	sim_fx429a_rx_begin_codeword(rx, false);
	rx->shift = FX429A_NO_SYNC;
	rx->unread = false;
	if (sim_reading(&fx->chip, FX429A_RX_ENABLE_DROPS_LOCK))
		rx->locking_bits = FX429A_MAX_LOCKING_BITS;
	sim_cursor_run(&rx->cursor, sim_fx429a_control(fx, RX_ENABLE));
	sim_fx429a_rx_update(fx);
}

void sim_fx429a_rx_init(struct fx429a *fx)
{
	sim_timer_init(&fx->chip, &fx->rx.timer, sim_fx429a_rx_expire);
	sim_cursor_init(&fx->chip, &fx->rx.cursor, SIM_FFSK, sim_fx429a_rx_from_scene);
}
