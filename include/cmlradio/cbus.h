/* SPDX-License-Identifier: GPL-2.0 */
/* C-BUS, CML's serial bus, on an SPI controller. */
#ifndef _CMLRADIO_CBUS_H
#define _CMLRADIO_CBUS_H

#include <cmlradio/core.h>
#include <cmlradio/spi.h>

#define CMLRADIO_CBUS_GENERAL_RESET	0x01
#define CMLRADIO_CBUS_MAX_BYTES		3

int devm_cmlradio_cbus_init(struct cmlradio *radio, const struct cmlradio_spi_timing *timing);
int cmlradio_cbus_reset(struct cmlradio *radio);
void cmlradio_cbus_shutdown(struct spi_device *spi);

#endif
