// SPDX-License-Identifier: GPL-2.0
/* A regmap over registers of mixed widths, on any bus. */

#include "../base/core.h"
#include "../base/trace.h"

#define CMLRADIO_NUM_ADDRESSES 256

struct cmlradio_regs {
	const struct cmlradio_bus *bus;
	void *context;
	struct reg_default *defaults;		/* of the cached registers */
	unsigned int num_defaults;
	u8 index[CMLRADIO_NUM_ADDRESSES];	/* into the chip's table, from 1 */
	u16 seen[CMLRADIO_NUM_ADDRESSES];	/* what last crossed the bus */
};

static const struct cmlradio_reg *cmlradio_find_reg(struct cmlradio_core *core,
						    unsigned int address)
{
	unsigned int index = address < CMLRADIO_NUM_ADDRESSES ? core->regs->index[address] : 0;

	return index ? &core->radio.chip->regs[index - 1] : NULL;
}

/* The value last written to a register, or read from it. Never uses the bus. */
unsigned int cmlradio_reg_shadow(struct cmlradio *radio, unsigned int address)
{
	return to_core(radio)->regs->seen[address];
}
EXPORT_SYMBOL_GPL(cmlradio_reg_shadow);

/* Traces a transaction and updates the shadow. Drivers call it for those that bypass regmap. */
void cmlradio_reg_record(struct cmlradio *radio, unsigned int address, unsigned int value,
			 int error)
{
	struct cmlradio_core *core = to_core(radio);

	trace_cmlradio_bus(core->minor,
			   cmlradio_find_reg(core, address)->flags & CMLRADIO_REG_WRITE,
			   address, value, error);
	if (error)
		core->stats.bus_errors++;
	else
		core->regs->seen[address] = value;
}
EXPORT_SYMBOL_GPL(cmlradio_reg_record);

/* Drivers give ENXIO, EPROTO and ETIMEDOUT their own meanings, so every bus error is EIO. */
static int cmlradio_regmap_read(void *context, unsigned int address, unsigned int *value)
{
	struct cmlradio_core *core = context;
	int ret;

	lockdep_assert_held(&core->radio.lock);

	*value = 0;
	ret = core->regs->bus->read(core->regs->context, cmlradio_find_reg(core, address), value);
	cmlradio_reg_record(&core->radio, address, *value, ret);
	return ret ? -EIO : 0;
}

static int cmlradio_regmap_write(void *context, unsigned int address, unsigned int value)
{
	struct cmlradio_core *core = context;
	int ret;

	lockdep_assert_held(&core->radio.lock);

	ret = core->regs->bus->write(core->regs->context, cmlradio_find_reg(core, address), value);
	cmlradio_reg_record(&core->radio, address, value, ret);
	return ret ? -EIO : 0;
}

static bool cmlradio_reg_has(struct device *parent, unsigned int address, u8 flags)
{
	const struct cmlradio_reg *reg =
		cmlradio_find_reg(to_core(dev_get_drvdata(parent)), address);

	return reg && (reg->flags & flags);
}

static bool cmlradio_reg_is_readable(struct device *parent, unsigned int address)
{
	return cmlradio_reg_has(parent, address, CMLRADIO_REG_READ);
}

static bool cmlradio_reg_is_writeable(struct device *parent, unsigned int address)
{
	return cmlradio_reg_has(parent, address, CMLRADIO_REG_WRITE);
}

static bool cmlradio_reg_is_volatile(struct device *parent, unsigned int address)
{
	return cmlradio_reg_has(parent, address, CMLRADIO_REG_READ | CMLRADIO_REG_PORT);
}

static bool cmlradio_reg_is_precious(struct device *parent, unsigned int address)
{
	return cmlradio_reg_has(parent, address, CMLRADIO_REG_PRECIOUS);
}

static const struct regmap_config cmlradio_regmap_config = {
	.reg_bits = 8,
	.val_bits = 16,
	.max_register = CMLRADIO_NUM_ADDRESSES - 1,
	.reg_read = cmlradio_regmap_read,
	.reg_write = cmlradio_regmap_write,
	.readable_reg = cmlradio_reg_is_readable,
	.writeable_reg = cmlradio_reg_is_writeable,
	.volatile_reg = cmlradio_reg_is_volatile,
	.precious_reg = cmlradio_reg_is_precious,
	.cache_type = REGCACHE_FLAT,
	.disable_locking = true,
};

/*
 * Returns the cache to the defaults, after the chip's reset. regmap_reinit_cache()
 * would allocate, and a failure of that leaves a map that cannot be used.
 */
int cmlradio_regs_reset_cache(struct cmlradio *radio)
{
	struct cmlradio_regs *regs = to_core(radio)->regs;
	unsigned int i;
	int ret = 0;

	memset(regs->seen, 0, sizeof(regs->seen));

	regcache_cache_only(radio->map, true);
	for (i = 0; !ret && i < regs->num_defaults; i++)
		ret = regmap_write(radio->map, regs->defaults[i].reg, regs->defaults[i].def);
	regcache_cache_only(radio->map, false);

	return ret;
}
EXPORT_SYMBOL_GPL(cmlradio_regs_reset_cache);

/**
 * devm_cmlradio_regs_init() - make &cmlradio.map
 * @radio: the device
 * @bus: how to reach the chip
 * @context: the first argument of @bus's functions
 *
 * Return: 0, or a negative error.
 */
int devm_cmlradio_regs_init(struct cmlradio *radio, const struct cmlradio_bus *bus, void *context)
{
	struct regmap_config config = cmlradio_regmap_config;
	const struct cmlradio_chip *chip = radio->chip;
	struct cmlradio_regs *regs;
	unsigned int i;

	regs = devm_kzalloc(radio->parent, sizeof(*regs), GFP_KERNEL);
	if (!regs)
		return -ENOMEM;

	regs->defaults = devm_kcalloc(radio->parent, chip->num_regs, sizeof(*regs->defaults),
				      GFP_KERNEL);
	if (!regs->defaults)
		return -ENOMEM;

	regs->bus = bus;
	regs->context = context;
	to_core(radio)->regs = regs;

	/* A reset leaves every register of these chips zero. */
	for (i = 0; i < chip->num_regs; i++) {
		regs->index[chip->regs[i].address] = i + 1;
		if (chip->regs[i].flags == CMLRADIO_REG_WRITE)
			regs->defaults[regs->num_defaults++].reg = chip->regs[i].address;
	}

	config.reg_defaults = regs->num_defaults ? regs->defaults : NULL;
	config.num_reg_defaults = regs->num_defaults;
	radio->map = devm_regmap_init(radio->parent, NULL, to_core(radio), &config);
	return PTR_ERR_OR_ZERO(radio->map);
}
EXPORT_SYMBOL_GPL(devm_cmlradio_regs_init);
