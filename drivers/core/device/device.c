// SPDX-License-Identifier: GPL-2.0
/* The life of a device: probe, suspend, shutdown and removal. */

#include <linux/clk.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>
#include <linux/units.h>

#include <cmlradio/cbus.h>

#include "../bus/irq.h"
#include "../modem/modem.h"
#include "../rx/cos.h"
#include "../rx/dcs.h"
#include "../rx/decoder.h"
#include "../rx/squelch.h"
#include "../tx/ptt.h"
#include "../tx/sequence.h"
#include "../tx/tx.h"
#include "device.h"
#include "health.h"

/* The core and its parts' state, in one allocation. */
struct cmlradio_device {
	struct cmlradio_core core;
	struct cmlradio_irq irq;
	struct cmlradio_decoders decoders;
	struct cmlradio_cos cos;
	struct cmlradio_squelch_state squelch;
	struct cmlradio_ptt ptt;
	struct cmlradio_tx tx;
	struct cmlradio_sequencer sequencer;
	struct cmlradio_health health;
};

static void cmlradio_driver_halt(struct cmlradio_core *core, u32 reason)
{
	if (core->radio.chip->ops->halt)
		core->radio.chip->ops->halt(&core->radio);
}

static const struct cmlradio_part cmlradio_driver_part = {
	.halt = cmlradio_driver_halt,
};

/*
 * The order matters: cmlradio_tx_controls_part hooks the controls that earlier parts
 * have added, the modem replaces one of those hooks, and the last part halts first.
 */
static const struct cmlradio_part *const cmlradio_parts[] = {
	&cmlradio_irq_part,
	&cmlradio_health_part,
	&cmlradio_decoders_part,
	&cmlradio_dcs_part,
	&cmlradio_squelch_part,
	&cmlradio_driver_part,
	&cmlradio_sequencer_part,
	&cmlradio_tx_controls_part,
	&cmlradio_modem_part,
	&cmlradio_tx_part,
	NULL
};

static void cmlradio_free(struct device *dev)
{
	struct cmlradio_device *device = container_of(dev, struct cmlradio_device, core.dev);

	kfree(device->core.modem);
	kfree(device);
}

static void cmlradio_put(void *dev)
{
	put_device(dev);
}

static struct cmlradio_core *cmlradio_new_core(void)
{
	struct cmlradio_device *device = kzalloc(sizeof(*device), GFP_KERNEL);
	struct cmlradio_core *core;

	if (!device)
		return NULL;

	core = &device->core;
	core->parts = cmlradio_parts;
	core->irq = &device->irq;
	core->decoders = &device->decoders;
	core->cos = &device->cos;
	core->squelch = &device->squelch;
	core->ptt = &device->ptt;
	core->tx = &device->tx;
	core->sequencer = &device->sequencer;
	core->health = &device->health;

	rt_mutex_init(&core->radio.lock);
	init_waitqueue_head(&core->wait);
	cmlradio_timers_init(core, cmlradio_fail);
	cmlradio_events_init(core);
	cmlradio_stats_init(core);
	cmlradio_faults_init(core, cmlradio_restore);
	return core;
}

static void cmlradio_supply_off(void *supply)
{
	regulator_disable(supply);
}

static int cmlradio_power_up(struct cmlradio *radio)
{
	const struct cmlradio_chip *chip = radio->chip;
	struct device *dev = radio->parent;
	struct regulator *supply;
	unsigned long rate;
	struct clk *clk;
	int ret;

	supply = devm_regulator_get(dev, "vdd");
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get vdd-supply\n");

	ret = regulator_enable(supply);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable vdd-supply\n");

	ret = devm_add_action_or_reset(dev, cmlradio_supply_off, supply);
	if (ret)
		return ret;

	ret = regulator_get_voltage(supply);
	radio->vdd_microvolt = max(ret, 0);
	if (chip->vdd_max_millivolt && (radio->vdd_microvolt < chip->vdd_min_millivolt * MILLI ||
					radio->vdd_microvolt > chip->vdd_max_millivolt * MILLI))
		return dev_err_probe(dev, -ERANGE, "vdd-supply is %u uV, and must be %u to %u mV\n",
				     radio->vdd_microvolt, chip->vdd_min_millivolt,
				     chip->vdd_max_millivolt);

	clk = devm_clk_get_enabled(dev, NULL);
	if (IS_ERR(clk))
		return dev_err_probe(dev, PTR_ERR(clk), "cannot get the clock\n");

	rate = clk_get_rate(clk);
	if (rate < chip->clock_min_hz || rate > chip->clock_max_hz)
		return dev_err_probe(dev, -ERANGE, "the clock is %lu Hz, and must be %u to %u Hz\n",
				     rate, chip->clock_min_hz, chip->clock_max_hz);

	radio->info.clock_hz = rate;
	return 0;
}

static int cmlradio_fill_info(struct cmlradio *radio)
{
	struct cmlradio_info *info = &radio->info;
	const char *label = "";

	device_property_read_string(radio->parent, "label", &label);
	if (strscpy(info->label, label, sizeof(info->label)) < 0)
		return dev_err_probe(radio->parent, -EINVAL, "the label is over %zu bytes\n",
				     sizeof(info->label) - 1);

	strscpy(info->chip, radio->chip->name, sizeof(info->chip));
	strscpy(info->bus, dev_name(radio->parent), sizeof(info->bus));
	info->caps = radio->chip->caps;
	return 0;
}

static int cmlradio_init(struct cmlradio_core *core, size_t priv_size)
{
	struct cmlradio *radio = &core->radio;
	int ret;

	radio->priv = devm_kzalloc(radio->parent, priv_size, GFP_KERNEL);
	if (!radio->priv)
		return -ENOMEM;

	ret = cmlradio_fill_info(radio);
	if (ret)
		return ret;

	/* First, so that the line is held inactive whatever else fails or waits. */
	ret = cmlradio_ptt_init(core);
	if (ret)
		return ret;

	ret = cmlradio_cos_init(core);
	if (ret)
		return ret;

	return cmlradio_power_up(radio);
}

/**
 * devm_cmlradio_alloc() - make a device, and take its supply, clock and GPIOs
 * @parent: the device on the bus
 * @chip: its kind
 * @priv_size: how much zeroed memory to put at &cmlradio.priv
 *
 * Return: the device, or an error pointer.
 */
struct cmlradio *devm_cmlradio_alloc(struct device *parent, const struct cmlradio_chip *chip,
				     size_t priv_size)
{
	struct cmlradio_core *core;
	int ret;

	core = cmlradio_new_core();
	if (!core)
		return ERR_PTR(-ENOMEM);

	core->radio.parent = parent;
	core->radio.chip = chip;

	device_initialize(&core->dev);
	core->dev.parent = parent;
	core->dev.release = cmlradio_free;
	dev_set_drvdata(&core->dev, core);
	dev_set_drvdata(parent, &core->radio);

	ret = devm_add_action_or_reset(parent, cmlradio_put, &core->dev);
	if (ret)
		return ERR_PTR(ret);

	ret = cmlradio_init(core, priv_size);
	if (ret)
		return ERR_PTR(ret);

	return &core->radio;
}
EXPORT_SYMBOL_GPL(devm_cmlradio_alloc);

/* Unkeys, silences the chip, frees its interrupt, and sets @flag. */
static void cmlradio_quiesce(struct cmlradio_core *core, bool *flag)
{
	struct cmlradio *radio = &core->radio;

	cmlradio_ptt_drop(core, NULL);

	scoped_guard(cmlradio, radio) {
		if (!core->gone) {
			cmlradio_parts_halt(core, CMLRADIO_REASON_SHUTDOWN);
			/* If this fails, nothing more can be done. */
			radio->chip->ops->reset(radio);
			cmlradio_timers_stop(core);
			WRITE_ONCE(*flag, true);
			cmlradio_irq_update(core);
		}
	}

	cmlradio_irq_flush(core);
}

/**
 * cmlradio_shutdown() - unkey and silence a device permanently
 * @radio: the device
 */
void cmlradio_shutdown(struct cmlradio *radio)
{
	struct cmlradio_core *core = to_core(radio);

	cmlradio_quiesce(core, &core->gone);
	cmlradio_events_hang_up(core);
	cmlradio_modem_hang_up(core);
	wake_up_all(&core->wait);
}
EXPORT_SYMBOL_GPL(cmlradio_shutdown);

/* For &spi_driver.shutdown. */
void cmlradio_cbus_shutdown(struct spi_device *spi)
{
	cmlradio_shutdown(spi_get_drvdata(spi));
}
EXPORT_SYMBOL_GPL(cmlradio_cbus_shutdown);

int cmlradio_suspend(struct device *parent)
{
	struct cmlradio_core *core = to_core(dev_get_drvdata(parent));

	cmlradio_quiesce(core, &core->suspended);
	return 0;
}
EXPORT_SYMBOL_GPL(cmlradio_suspend);

int cmlradio_resume(struct device *parent)
{
	struct cmlradio *radio = dev_get_drvdata(parent);
	struct cmlradio_core *core = to_core(radio);

	guard(cmlradio)(radio);
	core->suspended = false;
	cmlradio_cos_resume(core);
	/* A chip that does not answer is retried, as after any fault. */
	cmlradio_recover(core);
	return 0;
}
EXPORT_SYMBOL_GPL(cmlradio_resume);

const struct dev_pm_ops cmlradio_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(cmlradio_suspend, cmlradio_resume)
};
EXPORT_SYMBOL_GPL(cmlradio_pm_ops);

static void cmlradio_stop(void *data)
{
	struct cmlradio_core *core = data;

	cmlradio_shutdown(&core->radio);
	cmlradio_ptt_exit(core);
	cmlradio_timers_exit(core);
}

/* Sets the parts up, and tests the chip and its interrupt, which is 0 if there is none. */
int cmlradio_device_start(struct cmlradio_core *core, int irq)
{
	struct cmlradio *radio = &core->radio;
	int ret;

	ret = cmlradio_irq_init(core, irq);
	if (ret)
		return ret;

	ret = cmlradio_parts_init(core);
	if (ret)
		return ret;

	ret = cmlradio_timers_start(core);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(radio->parent, cmlradio_stop, core);
	if (ret)
		return ret;

	scoped_guard(cmlradio, radio) {
		ret = cmlradio_restore(core);
		if (!ret)
			cmlradio_irq_update(core);
	}
	if (ret == -ENXIO)
		return dev_err_probe(radio->parent, -EIO,
				     "no %s answers: check its supply, crystal and bus wiring\n",
				     radio->chip->name);
	if (ret)
		return dev_err_probe(radio->parent, ret, "cannot set the chip up\n");

	cmlradio_test_irq(core);
	return cmlradio_cos_start(core);
}
