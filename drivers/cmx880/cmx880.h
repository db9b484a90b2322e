/* SPDX-License-Identifier: GPL-2.0 */
/* CML CMX880 baseband processor. The device's lock protects all that is declared here. */
#ifndef _CMX880_H
#define _CMX880_H

#include <linux/cmlradio_cmx880.h>
#include <linux/spi/spi.h>

#include <cmlradio/core.h>

#include "cmx880-regs.h"

/* The way that data words go: from the chip to the host, or to the chip. */
enum cmx880_direction {
	CMX880_IN,
	CMX880_OUT,
	CMX880_NUM_DIRECTIONS
};

/**
 * struct cmx880_port - the host's end of a stream of words over C-BUS
 * @put: for %CMX880_IN: take the next word
 * @get: for %CMX880_OUT: give the next word. The chip begins to send it up to
 *	one word's time later.
 * @lost: the host was late, so that words were overwritten or sent again
 * @halt: for voice: a fault, reset, suspend or removal has ended the stream
 *
 * They are called with the device's lock held, mostly by the interrupt thread
 * under a deadline. They must not sleep, nor start or stop a stream.
 */
struct cmx880_port {
	void (*put)(struct cmlradio *radio, u16 word);
	u16 (*get)(struct cmlradio *radio);
	void (*lost)(struct cmlradio *radio, unsigned int count);
	void (*halt)(struct cmlradio *radio);
};

/* The values are those of the output path's data source. */
enum cmx880_bus {
	CMX880_BUS_NONE,
	CMX880_BUS_CBUS = CMX880_SOURCE_CBUS,
	CMX880_BUS_FSB = CMX880_SOURCE_FSB,
};

/**
 * struct cmx880_voice - one direction of voice, at 8,000 samples a second
 * @bus: what carries it, or none while it is stopped
 * @port: its end in the host
 */
struct cmx880_voice {
	enum cmx880_bus bus;
	const struct cmx880_port *port;
};

/**
 * struct cmx880 - what is known of the chip beyond its register cache
 * @voice: by &enum cmx880_direction
 * @audio: belongs to the sound devices
 */
struct cmx880 {
	struct cmx880_voice voice[CMX880_NUM_DIRECTIONS];
	struct cmx880_audio *audio;
};

/* cmx880-voice.c. These two take the lock themselves. */
int cmx880_voice_start(struct cmlradio *radio, enum cmx880_direction direction,
		       enum cmx880_bus bus, const struct cmx880_port *port);
void cmx880_voice_stop(struct cmlradio *radio, enum cmx880_direction direction,
		       const struct cmx880_port *port);

#endif
