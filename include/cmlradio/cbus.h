/* SPDX-License-Identifier: GPL-2.0 */
/* C-BUS, CML's serial bus, on an SPI controller. */
#ifndef _CMLRADIO_CBUS_H
#define _CMLRADIO_CBUS_H

#include <linux/spi/spi.h>

#include <cmlradio/core.h>

#define CMLRADIO_CBUS_GENERAL_RESET	0x01
#define CMLRADIO_CBUS_MAX_BYTES		3

/**
 * struct cmlradio_cbus_timing - a chip's limits, by their datasheet names
 * @max_speed_hz: the fastest serial clock
 * @tcse_ns: from chip select to the first clock
 * @tcsh_ns: from the last clock to deselection
 * @tcsoff_ns: between transactions
 * @tnxt_ns: between bytes; 0 where one clock cycle is enough
 */
struct cmlradio_cbus_timing {
	u32 max_speed_hz;
	u16 tcse_ns;
	u16 tcsh_ns;
	u16 tcsoff_ns;
	u16 tnxt_ns;
};

int cmlradio_spi_setup(struct spi_device *spi, const struct cmlradio_cbus_timing *timing);
int devm_cmlradio_cbus_init(struct cmlradio *radio, const struct cmlradio_cbus_timing *timing);
int cmlradio_cbus_reset(struct cmlradio *radio);
void cmlradio_cbus_shutdown(struct spi_device *spi);

#endif
