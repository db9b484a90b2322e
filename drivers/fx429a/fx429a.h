/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _FX429A_H
#define _FX429A_H

#include <linux/bitfield.h>

#include <cmlradio/modem.h>

#include "fx429a-bus.h"

#define FX429A_TX_DATA			FX429A_A1
#define FX429A_CONTROL			(FX429A_A1 | FX429A_A0)
#define FX429A_SYNDROME_LOW		FX429A_READ
#define FX429A_SYNDROME_HIGH		(FX429A_READ | FX429A_A0)
#define FX429A_RX_DATA			(FX429A_READ | FX429A_A1)
#define FX429A_STATUS			(FX429A_READ | FX429A_A1 | FX429A_A0)

/* Control */
#define FX429A_TX_ENABLE		BIT(0)
#define FX429A_TX_PARITY_ENABLE		BIT(1)
#define FX429A_RX_ENABLE		BIT(2)
#define FX429A_RX_MESSAGE_FORMAT	BIT(3)
#define FX429A_TIMER			GENMASK(7, 4)

/* Status */
#define FX429A_RX_DATA_READY		BIT(0)
#define FX429A_RX_CHECKSUM_TRUE		BIT(1)
#define FX429A_RX_CARRIER_DETECT	BIT(2)
#define FX429A_TX_DATA_READY		BIT(3)
#define FX429A_TX_IDLE			BIT(4)
#define FX429A_TIMER_INTERRUPT		BIT(5)
#define FX429A_RX_SYNC_DETECT		BIT(6)
#define FX429A_RX_SYNT_DETECT		BIT(7)

#define FX429A_BAUD_LOW			1200
#define FX429A_BAUD_HIGH		2400
#define FX429A_TIMER_STEP_BITS		8

struct fx429a_rx {
	bool in_message;
	bool carrier_seen;		/* during it */
	unsigned int bytes;		/* of it; stops counting when nothing depends on it */
	struct cmlradio_pace pace;
};

struct fx429a_tx {
	bool running;
	bool dry;			/* the last byte has been written */
	bool moved;			/* since the watchdog last looked */
	bool loaded;			/* the first byte has been written */
	unsigned int checksummed;	/* written of the present codeword */
	bool checksum_follows;		/* the byte that was written last */
	struct cmlradio_pace pace;
};

/**
 * struct fx429a - one chip
 * @bus: how it is reached
 * @context: the first argument of @bus's functions
 * @strapped: the baud pin is not the host's
 * @baud: what the chip runs at
 * @testing: its timer runs for a test
 * @timer_start_ns: when its timer was started
 * @status_ns: when its status was last read
 * @strays: times that status has shown what cannot be, with nothing in between to explain it
 * @rx: the receiver
 * @tx: the transmitter
 * @carrier_poll: looks at carrier detect, which does not interrupt
 * @watchdog: notices a transmitter that has stopped asking for bytes
 */
struct fx429a {
	const struct fx429a_bus *bus;
	void *context;
	bool strapped;
	u32 baud;
	bool testing;
	u64 timer_start_ns;
	u64 status_ns;
	unsigned int strays;
	struct fx429a_rx rx;
	struct fx429a_tx tx;
	struct cmlradio_timer carrier_poll;
	struct cmlradio_timer watchdog;
};

/* fx429a-modem.c */
int fx429a_reset(struct cmlradio *radio);
int fx429a_start_test(struct cmlradio *radio);
int fx429a_apply(struct cmlradio *radio, unsigned long changed);
int fx429a_service(struct cmlradio *radio);
void fx429a_halt(struct cmlradio *radio);
int fx429a_write_raw(struct cmlradio *radio, unsigned int address, unsigned int value);
int fx429a_search(struct cmlradio *radio);
int fx429a_poll_carrier(struct cmlradio *radio);
int fx429a_watch_tx(struct cmlradio *radio);

#endif
