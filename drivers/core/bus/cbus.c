// SPDX-License-Identifier: GPL-2.0
/* C-BUS: an address byte and up to two data bytes, MSB first, under one chip select. */

#include <cmlradio/cbus.h>

struct cmlradio_cbus_message {
	struct cmlradio_spi_message message;
	struct spi_transfer transfer;
};

/* The messages are built once, so that an interrupt does not wait for that. */
struct cmlradio_cbus {
	struct cmlradio_spi *link;
	u8 *tx;
	u8 *rx;
	struct cmlradio_cbus_message messages[CMLRADIO_CBUS_MAX_BYTES];	/* by data bytes */
};

static int cmlradio_cbus_transfer(struct cmlradio_cbus *cbus, const struct cmlradio_reg *reg)
{
	cbus->tx[0] = reg->address;
	return cmlradio_spi_sync(cbus->link, &cbus->messages[reg->bytes].message);
}

static int cmlradio_cbus_read(void *context, const struct cmlradio_reg *reg, unsigned int *value)
{
	struct cmlradio_cbus *cbus = context;
	int ret;

	put_unaligned_be16(0, cbus->tx + 1);
	ret = cmlradio_cbus_transfer(cbus, reg);
	if (ret)
		return ret;

	*value = reg->bytes == 2 ? get_unaligned_be16(cbus->rx + 1) : cbus->rx[1];
	return 0;
}

static int cmlradio_cbus_write(void *context, const struct cmlradio_reg *reg, unsigned int value)
{
	struct cmlradio_cbus *cbus = context;

	if (reg->bytes == 2)
		put_unaligned_be16(value, cbus->tx + 1);
	else
		cbus->tx[1] = value;

	return cmlradio_cbus_transfer(cbus, reg);
}

static const struct cmlradio_bus cmlradio_cbus_bus = {
	.read = cmlradio_cbus_read,
	.write = cmlradio_cbus_write,
};

static int cmlradio_cbus_build(struct cmlradio_cbus *cbus, unsigned int data_bytes)
{
	struct cmlradio_cbus_message *built = &cbus->messages[data_bytes];

	built->transfer.tx_buf = cbus->tx;
	built->transfer.rx_buf = cbus->rx;
	built->transfer.len = 1 + data_bytes;
	return devm_cmlradio_spi_build(cbus->link, &built->message, &built->transfer, 1);
}

/**
 * devm_cmlradio_cbus_init() - make &cmlradio.map and &cmlradio.link for an SPI device
 * @radio: the device
 * @timing: the chip's limits
 *
 * Return: 0, or a negative error.
 */
int devm_cmlradio_cbus_init(struct cmlradio *radio, const struct cmlradio_spi_timing *timing)
{
	struct spi_device *spi = to_spi_device(radio->parent);
	struct cmlradio_cbus *cbus;
	unsigned int i;
	int ret;

	radio->link = devm_cmlradio_spi_init(spi, timing);
	if (IS_ERR(radio->link))
		return PTR_ERR(radio->link);

	cbus = devm_kzalloc(&spi->dev, sizeof(*cbus), GFP_KERNEL);
	if (!cbus)
		return -ENOMEM;

	/* Allocated separately, so that they are safe for DMA. */
	cbus->tx = devm_kzalloc(&spi->dev, CMLRADIO_CBUS_MAX_BYTES, GFP_KERNEL);
	cbus->rx = devm_kzalloc(&spi->dev, CMLRADIO_CBUS_MAX_BYTES, GFP_KERNEL);
	if (!cbus->tx || !cbus->rx)
		return -ENOMEM;

	cbus->link = radio->link;
	for (i = 0; i < ARRAY_SIZE(cbus->messages); i++) {
		ret = cmlradio_cbus_build(cbus, i);
		if (ret)
			return dev_err_probe(&spi->dev, ret,
					     "the SPI controller cannot carry C-BUS\n");
	}

	return devm_cmlradio_regs_init(radio, &cmlradio_cbus_bus, cbus);
}
EXPORT_SYMBOL_GPL(devm_cmlradio_cbus_init);

/* Sends General Reset, which must be in the chip's table of registers. */
int cmlradio_cbus_reset(struct cmlradio *radio)
{
	/*
	 * spi-dw sets the clock's idle level only after chip select has fallen. In
	 * mode 3 that edge spoils the first command after the controller starts.
	 */
	unsigned int count = to_spi_device(radio->parent)->mode & SPI_CPOL ? 2 : 1;
	int ret;

	while (count--) {
		ret = regmap_write(radio->map, CMLRADIO_CBUS_GENERAL_RESET, 0);
		if (ret)
			return ret;
	}

	return cmlradio_regs_reset_cache(radio);
}
EXPORT_SYMBOL_GPL(cmlradio_cbus_reset);
