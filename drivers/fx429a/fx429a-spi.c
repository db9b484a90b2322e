// SPDX-License-Identifier: GPL-2.0
/*
 * CML FX429A behind an MCP23S17: D0-D7 on port A, the other pins on port B.
 *
 * With IOCON.SEQOP set, the bytes of one transaction go to the two ports in turn.
 * So a single transaction can set the address, set the data and pulse STROBE.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include <cmlradio/cbus.h>

#include "fx429a-bus.h"

#define MCP_CS_NS		50		/* set-up, hold and idle time */

#define MCP_WRITE		0x40		/* with A2-A0 grounded */
#define MCP_READ		0x41

#define MCP_IODIRA		0x00
#define MCP_IODIRB		0x01
#define MCP_IPOLA		0x02
#define MCP_IPOLB		0x03
#define MCP_BANK1_IOCON		0x05		/* otherwise GPINTENB, where 0 does no harm */
#define MCP_IOCON		0x0a
#define MCP_GPPUB		0x0d
#define MCP_GPIOA		0x12
#define MCP_OLATB		0x15

#define MCP_IOCON_SEQOP		BIT(5)
#define MCP_INPUTS		0xff
#define MCP_OUTPUTS		0x00

#define FX429A_GPB_ADDRESS	(FX429A_A0 | FX429A_A1 | FX429A_READ)
#define FX429A_GPB_STROBE	BIT(3)
#define FX429A_GPB_BAUD		BIT(4)
#define FX429A_GPB_BUS		(FX429A_GPB_ADDRESS | FX429A_GPB_STROBE)

static const struct cmlradio_spi_timing fx429a_spi_timing = {
	.max_speed_hz = 10000000,
	.tcse_ns = MCP_CS_NS,
	.tcsh_ns = MCP_CS_NS,
	.tcsoff_ns = MCP_CS_NS,
};

/* The transactions, each an opcode, a register and its data. */
struct fx429a_spi_bytes {
	u8 direction[3];	/* of port A */
	u8 write[7];		/* B: address; A: data; B: STROBE falls; A; B: it rises */
	u8 strobe[5];		/* B: address; A; B: STROBE falls */
	u8 sample[4];		/* of A and B */
	u8 port_b[3];
	u8 setup[3];
};

struct fx429a_spi_cycle {
	struct cmlradio_spi_message message;
	struct spi_transfer transfers[4];
};

struct fx429a_spi {
	struct cmlradio_spi *link;
	struct fx429a_spi_bytes *tx;
	u8 *rx;
	u8 inputs;		/* of port B */
	u8 baud_pin;
	bool driving;		/* port A */
	/* Indexed by whether port A must change direction first. */
	struct fx429a_spi_cycle read[2];
	struct fx429a_spi_cycle write[2];
	struct fx429a_spi_cycle setup;
};

static int fx429a_spi_read(void *context, const struct cmlradio_reg *reg, unsigned int *value)
{
	struct fx429a_spi *bus = context;
	u8 idle = reg->address | FX429A_GPB_STROBE | bus->baud_pin;
	int ret;

	bus->tx->direction[2] = MCP_INPUTS;
	bus->tx->strobe[2] = idle;
	bus->tx->strobe[4] = idle & ~FX429A_GPB_STROBE;
	bus->tx->port_b[2] = idle;

	ret = cmlradio_spi_sync(bus->link, &bus->read[bus->driving].message);
	bus->driving = false;
	if (ret)
		return ret;

	/* Check port B, to reject data from an expander that is missing or has reset itself. */
	*value = bus->rx[2];
	return (bus->rx[3] & FX429A_GPB_BUS) == reg->address ? 0 : -ENXIO;
}

static int fx429a_spi_write(void *context, const struct cmlradio_reg *reg, unsigned int value)
{
	struct fx429a_spi *bus = context;
	u8 idle = reg->address | FX429A_GPB_STROBE | bus->baud_pin;
	bool turn = !bus->driving;

	bus->tx->direction[2] = MCP_OUTPUTS;
	bus->tx->write[2] = idle;
	bus->tx->write[3] = value;
	bus->tx->write[4] = idle & ~FX429A_GPB_STROBE;
	bus->tx->write[5] = value;
	bus->tx->write[6] = idle;

	bus->driving = true;
	return cmlradio_spi_sync(bus->link, &bus->write[turn].message);
}

/* One register of the expander; a read leaves it in rx[2]. */
static int fx429a_spi_command(struct fx429a_spi *bus, u8 opcode, u8 address, u8 value)
{
	bus->tx->setup[0] = opcode;
	bus->tx->setup[1] = address;
	bus->tx->setup[2] = value;
	return cmlradio_spi_sync(bus->link, &bus->setup.message);
}

static int fx429a_spi_set(struct fx429a_spi *bus, u8 address, u8 value)
{
	return fx429a_spi_command(bus, MCP_WRITE, address, value);
}

static int fx429a_spi_set_baud_pin(void *context, bool high)
{
	struct fx429a_spi *bus = context;

	bus->baud_pin = high ? FX429A_GPB_BAUD : 0;
	return fx429a_spi_set(bus, MCP_OLATB, FX429A_GPB_STROBE | bus->baud_pin);
}

/* Selects the addressing that the transactions rely on, and sees that the expander is there. */
static int fx429a_spi_set_iocon(struct fx429a_spi *bus)
{
	int ret;

	ret = fx429a_spi_set(bus, MCP_BANK1_IOCON, 0);
	if (ret)
		return ret;

	ret = fx429a_spi_set(bus, MCP_IOCON, MCP_IOCON_SEQOP);
	if (ret)
		return ret;

	ret = fx429a_spi_command(bus, MCP_READ, MCP_IOCON, 0);
	if (ret)
		return ret;

	return bus->rx[2] == MCP_IOCON_SEQOP ? 0 : -ENXIO;
}

static int fx429a_spi_reset(void *context)
{
	struct fx429a_spi *bus = context;
	const u8 settings[][2] = {
		{ MCP_IODIRA, MCP_INPUTS },
		{ MCP_IODIRB, bus->inputs },
		{ MCP_GPPUB, bus->inputs & ~FX429A_GPB_BAUD },
		{ MCP_IPOLA, 0 },
		{ MCP_IPOLB, 0 },
	};
	unsigned int i;
	int ret;

	ret = fx429a_spi_set_iocon(bus);
	if (ret)
		return ret;

	/* A cycle may have been cut short. STROBE must rise alone, and before it is driven. */
	bus->driving = false;
	ret = fx429a_spi_command(bus, MCP_READ, MCP_OLATB, 0);
	if (ret)
		return ret;

	ret = fx429a_spi_set(bus, MCP_OLATB, bus->rx[2] | FX429A_GPB_STROBE);
	for (i = 0; !ret && i < ARRAY_SIZE(settings); i++)
		ret = fx429a_spi_set(bus, settings[i][0], settings[i][1]);

	return ret;
}

static int fx429a_spi_build(struct fx429a_spi *bus, struct fx429a_spi_cycle *cycle,
			    const struct spi_transfer *transfers, unsigned int count)
{
	memcpy(cycle->transfers, transfers, count * sizeof(*transfers));
	return devm_cmlradio_spi_build(bus->link, &cycle->message, cycle->transfers, count);
}

static int fx429a_spi_build_all(struct fx429a_spi *bus)
{
	struct fx429a_spi_bytes *tx = bus->tx;
	const struct spi_transfer read[] = {
		{ .tx_buf = tx->direction, .len = sizeof(tx->direction) },
		{ .tx_buf = tx->strobe, .len = sizeof(tx->strobe) },
		{ .tx_buf = tx->sample, .len = sizeof(tx->sample), .rx_buf = bus->rx },
		{ .tx_buf = tx->port_b, .len = sizeof(tx->port_b) },
	};
	const struct spi_transfer write[] = {
		{ .tx_buf = tx->direction, .len = sizeof(tx->direction) },
		{ .tx_buf = tx->write, .len = sizeof(tx->write) },
	};
	const struct spi_transfer setup[] = {
		{ .tx_buf = tx->setup, .len = sizeof(tx->setup), .rx_buf = bus->rx },
	};
	int ret;

	/* If the expander resets itself, a read cycle writes its port A byte to IODIRA. */
	*tx = (struct fx429a_spi_bytes) {
		.direction = { MCP_WRITE, MCP_IODIRA },
		.write = { MCP_WRITE, MCP_OLATB },
		.strobe = { MCP_WRITE, MCP_OLATB, 0, MCP_INPUTS },
		.sample = { MCP_READ, MCP_GPIOA },
		.port_b = { MCP_WRITE, MCP_OLATB },
	};

	ret = fx429a_spi_build(bus, &bus->setup, setup, ARRAY_SIZE(setup));
	if (ret)
		return ret;

	ret = fx429a_spi_build(bus, &bus->read[false], read + 1, ARRAY_SIZE(read) - 1);
	if (ret)
		return ret;

	ret = fx429a_spi_build(bus, &bus->read[true], read, ARRAY_SIZE(read));
	if (ret)
		return ret;

	ret = fx429a_spi_build(bus, &bus->write[false], write + 1, ARRAY_SIZE(write) - 1);
	if (ret)
		return ret;

	return fx429a_spi_build(bus, &bus->write[true], write, ARRAY_SIZE(write));
}

static int fx429a_spi_init(void *context, struct device *dev, bool strapped)
{
	struct fx429a_spi *bus = context;

	bus->inputs = MCP_INPUTS & ~(FX429A_GPB_BUS | (strapped ? 0 : FX429A_GPB_BAUD));

	bus->link = devm_cmlradio_spi_init(to_spi_device(dev), &fx429a_spi_timing);
	if (IS_ERR(bus->link))
		return PTR_ERR(bus->link);

	/* Allocated separately, so that they are safe for DMA. */
	bus->tx = devm_kzalloc(dev, sizeof(*bus->tx), GFP_KERNEL);
	bus->rx = devm_kzalloc(dev, sizeof(bus->tx->sample), GFP_KERNEL);
	if (!bus->tx || !bus->rx)
		return -ENOMEM;

	return fx429a_spi_build_all(bus);
}

static const struct fx429a_bus fx429a_spi_bus = {
	.regs.read = fx429a_spi_read,
	.regs.write = fx429a_spi_write,
	.init = fx429a_spi_init,
	.reset = fx429a_spi_reset,
	.set_baud_pin = fx429a_spi_set_baud_pin,
	.context_size = sizeof(struct fx429a_spi),
};

static int fx429a_spi_probe(struct spi_device *spi)
{
	return fx429a_probe(&spi->dev, &fx429a_spi_bus, spi->irq);
}

static const struct of_device_id fx429a_spi_of_match[] = {
	{ .compatible = "cml,fx429-mcp23s17", .data = &fx429a_chip_fx429 },
	{ .compatible = "cml,fx429a-mcp23s17", .data = &fx429a_chip },
	{ .compatible = "cml,mx429a-mcp23s17", .data = &fx429a_chip_mx429a },
	{ }
};
MODULE_DEVICE_TABLE(of, fx429a_spi_of_match);

static const struct spi_device_id fx429a_spi_ids[] = {
	{ .name = "fx429-mcp23s17" },
	{ .name = "fx429a-mcp23s17" },
	{ .name = "mx429a-mcp23s17" },
	{ }
};
MODULE_DEVICE_TABLE(spi, fx429a_spi_ids);

static struct spi_driver fx429a_spi_driver = {
	.driver = {
		.name = "fx429a",
		.of_match_table = fx429a_spi_of_match,
		.pm = pm_sleep_ptr(&cmlradio_pm_ops),
	},
	.id_table = fx429a_spi_ids,
	.probe = fx429a_spi_probe,
	.shutdown = cmlradio_cbus_shutdown,
};
module_spi_driver(fx429a_spi_driver);

MODULE_DESCRIPTION("CML FX429A FFSK modem behind an MCP23S17");
MODULE_LICENSE("GPL");
