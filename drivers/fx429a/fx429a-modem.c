// SPDX-License-Identifier: GPL-2.0
/* CML FX429A: its interrupt, transmitter and timer, and bringing it to the wanted state. */

#include <linux/delay.h>

#include "fx429a.h"

#define FX429A_TX_BITS		(FX429A_TX_ENABLE | FX429A_TX_PARITY_ENABLE)
#define FX429A_TX_FLAGS		(FX429A_TX_DATA_READY | FX429A_TX_IDLE)

#define FX429A_PREAMBLE_BYTE	0xaa
#define FX429A_CHECKSUM_BYTES	(CMLRADIO_CODEWORD_SIZE - CMLRADIO_CODEWORD_DATA)
/* Without an interrupt: leaves three quarters of each deadline for lateness. */
#define FX429A_POLL_BITS	2
#define FX429A_CARRIER_POLL_NS	(5 * NSEC_PER_MSEC)
#define FX429A_WATCHDOG_NS	(100 * NSEC_PER_MSEC)
/* Turning a function off can leave one flag of each kind behind. */
#define FX429A_MAX_SPURIOUS	3

static bool fx429a_reports_carrier(struct cmlradio *radio)
{
	const struct cmlradio_decoder *decoder = cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK);

	return decoder && (decoder->flags & CMLRADIO_DECODER_DATA_CARRIER);
}

void fx429a_set_poll(struct cmlradio *radio)
{
	const struct fx429a *fx429a = radio->priv;

	cmlradio_set_poll(radio, fx429a_control(radio) ?
				 FX429A_POLL_BITS * USEC_PER_SEC / fx429a->baud : 0);
}

/* The timer's clock may stop with the receiver and transmitter, so it needs the receiver. */
static bool fx429a_needs_receiver(struct cmlradio *radio, bool timer)
{
	const struct fx429a *fx429a = radio->priv;

	return timer || fx429a->carrier_readers || cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK);
}

/* A running timer takes a new period only just after its interrupt, so stop it first. */
static int fx429a_set_timer(struct cmlradio *radio, unsigned int steps)
{
	struct fx429a *fx429a = radio->priv;
	int ret;

	ret = fx429a_update(radio, FX429A_TIMER, 0);
	if (ret)
		return ret;

	ret = fx429a_rx_enable(radio, fx429a_needs_receiver(radio, steps));
	if (ret)
		return ret;

	fx429a->timer_start_ns = ktime_get_ns();
	return fx429a_update(radio, FX429A_TIMER, FIELD_PREP(FX429A_TIMER, steps));
}

static int fx429a_serve_timer(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	int ret;

	if (!(fx429a_control(radio) & FX429A_TIMER)) {
		fx429a->spurious++;
		return 0;
	}

	/* The flag may be left from before a restart. */
	if (fx429a->status_ns - fx429a->timer_start_ns < fx429a_byte_ns(fx429a) / 2)
		return 0;

	if (fx429a->testing) {
		cmlradio_test_passed(radio);
		return 0;
	}

	cmlradio_report_type(radio, CMLRADIO_EVENT_TIMER);
	if (cmlradio_control(radio, CMLRADIO_CTRL_TIMER_REPEAT))
		return 0;

	radio->state.controls[CMLRADIO_CTRL_TIMER_BITS] = 0;
	ret = fx429a_set_timer(radio, 0);
	fx429a_set_poll(radio);
	return ret;
}

static bool fx429a_next_byte(struct cmlradio *radio, u8 *byte)
{
	struct fx429a_tx *tx = &((struct fx429a *)radio->priv)->tx;

	if (!cmlradio_modem_tx_get(radio, byte, 1))
		return false;

	/* The chip sends one byte of preamble by itself, so skip the first of ours. */
	if (!tx->loaded && *byte == FX429A_PREAMBLE_BYTE &&
	    !cmlradio_modem_tx_wants_checksum(radio))
		cmlradio_modem_tx_get(radio, byte, 1);

	return true;
}

/* A late byte clears Tx Idle, so only the time shows that there was a gap before it. */
static bool fx429a_byte_was_late(struct cmlradio *radio)
{
	u64 stamp_ns = cmlradio_event_time(radio), now_ns = ktime_get_ns();
	struct fx429a *fx429a = radio->priv;
	struct fx429a_tx *tx = &fx429a->tx;
	u32 byte_ns = fx429a_byte_ns(fx429a);

	if (!tx->loaded) {
		cmlradio_pace_start(&tx->pace, byte_ns, now_ns);
		return false;
	}

	/* Allow for the two checksum bytes that the chip inserts before this one. */
	if (tx->checksum_follows) {
		tx->pace.ready_ns += FX429A_CHECKSUM_BYTES * byte_ns;
		stamp_ns += FX429A_CHECKSUM_BYTES * byte_ns;
		now_ns = max(now_ns, tx->pace.ready_ns + byte_ns);
	}

	return cmlradio_pace_step(radio, &tx->pace, stamp_ns, now_ns);
}

static int fx429a_serve_tx(struct cmlradio *radio, unsigned int status)
{
	struct fx429a_tx *tx = &((struct fx429a *)radio->priv)->tx;
	bool checksum;
	u8 byte;
	int ret;

	tx->progressed = true;
	if (status & FX429A_TX_IDLE)
		return tx->loaded ? cmlradio_modem_tx_done(radio) : -EPROTO;

	tx->finished = !fx429a_next_byte(radio, &byte);
	if (tx->finished)
		return 0;

	/* The bit applies from the next byte to leave the buffer, which is empty now. */
	checksum = cmlradio_modem_tx_wants_checksum(radio);
	if (checksum) {
		ret = fx429a_update(radio, FX429A_TX_BITS, FX429A_TX_BITS);
		if (ret)
			return ret;
	}

	ret = regmap_write(radio->map, FX429A_TX_DATA, byte);
	if (ret)
		return ret;

	if (fx429a_byte_was_late(radio))
		cmlradio_modem_tx_underrun(radio);

	tx->loaded = true;
	tx->checksummed = (tx->checksummed + checksum) % CMLRADIO_CODEWORD_DATA;
	tx->checksum_follows = checksum && !tx->checksummed;
	return 0;
}

/* Tx Enable may raise an interrupt with no cause in status, which does no harm. */
int fx429a_service(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	u64 last_status_ns = fx429a->status_ns;
	unsigned int status;
	int ret;

	ret = regmap_read(radio->map, FX429A_STATUS, &status);
	if (ret)
		return ret;

	fx429a->status_ns = ktime_get_ns();
	if ((status & FX429A_TX_FLAGS) && !(fx429a_control(radio) & FX429A_TX_ENABLE))
		return -EPROTO;

	/* Once there is no more to write, the bit stays set. */
	if (fx429a->tx.finished)
		status &= ~FX429A_TX_DATA_READY;

	if (fx429a_reports_carrier(radio))
		cmlradio_report_state(radio, CMLRADIO_EVENT_DATA_CARRIER,
				      status & FX429A_RX_CARRIER_DETECT);

	ret = fx429a_rx_serve(radio, status, last_status_ns);
	if (!ret && (status & FX429A_TIMER_INTERRUPT))
		ret = fx429a_serve_timer(radio);
	if (!ret && fx429a->spurious > FX429A_MAX_SPURIOUS)
		ret = -EPROTO;
	/* Last, because the end of one run of frames can start the next, and come here again. */
	if (!ret && (status & FX429A_TX_FLAGS) && fx429a->tx.running)
		ret = fx429a_serve_tx(radio, status);
	if (ret)
		return ret;

	return !!(status & ~(FX429A_RX_CHECKSUM_TRUE | FX429A_RX_CARRIER_DETECT));
}

int fx429a_poll_carrier(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;

	cmlradio_timer_start_in(&fx429a->carrier_poll, FX429A_CARRIER_POLL_NS);

	/*
	 * During a message, status is read with each byte. During a test, reading it
	 * would hide a dead interrupt line.
	 */
	if (fx429a->rx.in_message || fx429a->testing)
		return 0;

	return fx429a_service(radio);
}

/* A chip that has lost its settings never goes idle, and would hold PTT until the time-out. */
int fx429a_tx_watchdog(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	int ret;

	cmlradio_timer_start_in(&fx429a->watchdog, FX429A_WATCHDOG_NS);
	if (fx429a->tx.progressed) {
		fx429a->tx.progressed = false;
		return 0;
	}

	ret = cmlradio_serve_without_irq(radio);
	if (ret)
		return ret;

	return fx429a->tx.running && !fx429a->tx.progressed ? -ENXIO : 0;
}

static int fx429a_apply_tx(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	int ret;

	if (radio->state.sending_data && fx429a->tx.running)
		return 0;

	fx429a->tx = (struct fx429a_tx) { .running = radio->state.sending_data };
	cmlradio_timer_stop(&fx429a->watchdog);
	ret = fx429a_update(radio, FX429A_TX_BITS, 0);
	if (ret || !fx429a->tx.running)
		return ret;

	/* This sets Tx Data Ready with no interrupt, and only a read of status lets it clear. */
	ret = fx429a_update(radio, FX429A_TX_BITS, FX429A_TX_ENABLE);
	if (ret)
		return ret;

	ret = fx429a_service(radio);
	if (ret < 0)
		return ret;

	cmlradio_timer_start_in(&fx429a->watchdog, FX429A_WATCHDOG_NS);
	return fx429a->tx.loaded ? 0 : -ENXIO;
}

int fx429a_apply_rx(struct cmlradio *radio, bool restart)
{
	struct fx429a *fx429a = radio->priv;

	if (!fx429a_reports_carrier(radio))
		cmlradio_report_state(radio, CMLRADIO_EVENT_DATA_CARRIER, false);

	if (!fx429a_reports_carrier(radio) && !fx429a->carrier_readers)
		cmlradio_timer_stop(&fx429a->carrier_poll);
	else if (!fx429a->carrier_poll.armed)
		cmlradio_timer_start_in(&fx429a->carrier_poll, FX429A_CARRIER_POLL_NS);

	if (!fx429a_needs_receiver(radio, fx429a_control(radio) & FX429A_TIMER))
		return fx429a_rx_enable(radio, false);
	if (!restart)
		return fx429a_rx_enable(radio, true);

	cmlradio_modem_rx_end(radio, true);
	return fx429a_rx_restart(radio);
}

static int fx429a_set_baud(struct cmlradio *radio)
{
	u32 baud = cmlradio_control(radio, CMLRADIO_CTRL_BAUD);
	struct fx429a *fx429a = radio->priv;

	fx429a->baud = baud;
	if (fx429a->strapped)
		return 0;

	return fx429a->bus->set_baud_pin(fx429a->context, baud == FX429A_BAUD_LOW) ? -EIO : 0;
}

int fx429a_apply(struct cmlradio *radio, unsigned long changed)
{
	struct fx429a *fx429a = radio->priv;
	bool new_baud = fx429a->baud != cmlradio_control(radio, CMLRADIO_CTRL_BAUD);
	u32 timer_bits = cmlradio_control(radio, CMLRADIO_CTRL_TIMER_BITS);
	int ret;

	fx429a->halted = false;
	fx429a->spurious = 0;
	if (new_baud) {
		ret = fx429a_set_baud(radio);
		if (ret)
			return ret;
	}

	if (fx429a->testing || cmlradio_control_written(radio, CMLRADIO_CTRL_TIMER_BITS)) {
		fx429a->testing = false;
		ret = fx429a_set_timer(radio, timer_bits / FX429A_TIMER_STEP_BITS);
		if (ret)
			return ret;
	}

	ret = fx429a_apply_rx(radio, new_baud ||
			      (changed & CMLRADIO_CHANGED_DECODER(CMLRADIO_DECODER_FFSK)));
	if (ret)
		return ret;

	ret = fx429a_apply_tx(radio);
	if (ret)
		return ret;

	fx429a_set_poll(radio);
	return 0;
}

int fx429a_start_test(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	int ret;

	if (fx429a_control(radio) & FX429A_TIMER)
		return -EBUSY;

	fx429a->testing = true;
	ret = fx429a_set_timer(radio, 1);
	fx429a_set_poll(radio);
	return ret;
}

void fx429a_halt(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;

	fx429a->halted = true;
	cmlradio_timer_stop(&fx429a->carrier_poll);
	cmlradio_timer_stop(&fx429a->watchdog);
	cmlradio_report_state(radio, CMLRADIO_EVENT_DATA_CARRIER, false);
}

/* Flags of the transmitter may clear only as Tx Enable falls. PTT is off at every reset. */
static int fx429a_clear_flags(struct cmlradio *radio)
{
	unsigned int status, data;
	int ret;

	ret = regmap_read(radio->map, FX429A_STATUS, &status);
	if (ret)
		return ret;

	ret = regmap_read(radio->map, FX429A_RX_DATA, &data);
	if (ret)
		return ret;

	if (!(status & FX429A_TX_FLAGS))
		return 0;

	ret = regmap_write(radio->map, FX429A_CONTROL, FX429A_TX_ENABLE);
	if (ret)
		return ret;

	return regmap_write(radio->map, FX429A_CONTROL, 0);
}

/* The chip has no reset. Its receiver is cleared by running for a bit, and its flags by reading. */
int fx429a_reset(struct cmlradio *radio)
{
	struct fx429a *fx429a = radio->priv;
	int ret;

	fx429a->testing = false;
	fx429a->spurious = 0;
	memset(&fx429a->rx, 0, sizeof(fx429a->rx));
	memset(&fx429a->tx, 0, sizeof(fx429a->tx));

	ret = fx429a->bus->reset ? fx429a->bus->reset(fx429a->context) : 0;
	if (ret)
		return ret == -ENXIO ? ret : -EIO;

	ret = regmap_write(radio->map, FX429A_CONTROL, 0);
	if (ret)
		return ret;

	ret = fx429a_set_baud(radio);
	if (ret)
		return ret;

	ret = regmap_write(radio->map, FX429A_CONTROL, FX429A_RX_ENABLE);
	if (ret)
		return ret;

	fsleep(2 * USEC_PER_SEC / FX429A_BAUD_LOW);

	ret = regmap_write(radio->map, FX429A_CONTROL, 0);
	if (ret)
		return ret;

	return fx429a_clear_flags(radio);
}

/* A raw write to the receiver's or transmitter's bits lasts until any setting changes. */
int fx429a_write_raw(struct cmlradio *radio, unsigned int address, unsigned int value)
{
	unsigned int steps = FIELD_GET(FX429A_TIMER, value);
	struct fx429a *fx429a = radio->priv;
	int ret;

	if (address != FX429A_CONTROL)
		return regmap_write(radio->map, address, value);
	if (fx429a->testing || cmlradio_decoder(radio, CMLRADIO_DECODER_FFSK))
		return -EBUSY;

	radio->state.controls[CMLRADIO_CTRL_TIMER_BITS] = steps * FX429A_TIMER_STEP_BITS;
	fx429a->spurious = 0;
	ret = fx429a_set_timer(radio, steps);
	if (ret)
		return ret;

	ret = cmlradio_reg_set(radio, address, value);
	fx429a_set_poll(radio);
	return ret;
}
