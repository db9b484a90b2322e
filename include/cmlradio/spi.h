/* SPDX-License-Identifier: GPL-2.0 */
/* A chip on an SPI bus: its timing limits, and sharing the bus with a stream. */
#ifndef _CMLRADIO_SPI_H
#define _CMLRADIO_SPI_H

#include <linux/spi/spi.h>

struct cmlradio_spi_bus;

/**
 * struct cmlradio_spi_timing - a chip's limits, by their names in CML's datasheets
 * @max_speed_hz: the fastest serial clock
 * @tcse_ns: from chip select to the first clock
 * @tcsh_ns: from the last clock to deselection
 * @tcsoff_ns: between transactions
 * @tnxt_ns: between bytes; 0 where one cycle of the fastest clock is enough
 */
struct cmlradio_spi_timing {
	u32 max_speed_hz;
	u16 tcse_ns;
	u16 tcsh_ns;
	u16 tcsoff_ns;
	u16 tnxt_ns;
};

/**
 * struct cmlradio_spi - one chip's place on its bus, under that chip's lock
 * @spi: its device
 * @bus: what it shares with the other chips there
 * @speed_hz: the clock for its transfers
 * @tcsoff_ns: the least time between its transactions
 * @streaming: it has a deadline, so it waits for no other chip's
 * @end_ns: when its last message ended
 */
struct cmlradio_spi {
	struct spi_device *spi;
	struct cmlradio_spi_bus *bus;
	u32 speed_hz;
	u16 tcsoff_ns;
	bool streaming;
	u64 end_ns;
};

/**
 * struct cmlradio_spi_message - a message that is built once and sent often
 * @message: the SPI core's part
 * @usual_ns: how long it takes on this host when nothing delays it; 0 until it is sent
 */
struct cmlradio_spi_message {
	struct spi_message message;
	u32 usual_ns;
};

struct cmlradio_spi *devm_cmlradio_spi_init(struct spi_device *spi,
					    const struct cmlradio_spi_timing *timing);
int devm_cmlradio_spi_build(struct cmlradio_spi *link, struct cmlradio_spi_message *message,
			    struct spi_transfer *transfers, unsigned int count);
int cmlradio_spi_sync(struct cmlradio_spi *link, struct cmlradio_spi_message *message);
void cmlradio_spi_set_deadline(struct cmlradio_spi *link, u64 deadline_ns);

#endif
