// SPDX-License-Identifier: GPL-2.0
/* CML CMX823 paging tone decoder: what it has, and binding to it. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>

#include <cmlradio/cbus.h>
#include <cmlradio/iio.h>

#include "cmx823.h"

#define CMX823_MIN_MILLIHZ	280000
#define CMX823_MAX_MILLIHZ	3500000

/* Long enough for one program to follow another without a start-up between them. */
#define CMX823_AUTOSUSPEND_MS	100

#define W	CMLRADIO_REG_WRITE
#define R	CMLRADIO_REG_READ

static const struct cmlradio_reg cmx823_regs[] = {
	{ NULL, CMLRADIO_CBUS_GENERAL_RESET, 0, W },
	{ "control", CMX823_CONTROL, 1, W, 0xff },
	{ "auxiliary_control", CMX823_AUX_CONTROL, 1, W, CMX823_INPUT_OFF },
	{ "general", CMX823_GENERAL, 1, W, CMX823_DECODE_BOTH },
	{ "tone_parameters", CMX823_TONE_PARAMETERS, 2, W | CMLRADIO_REG_PORT, 0xffff },
	{ "decoded_tone_location", CMX823_DECODED_LOCATION, 1, R },
	{ "decoded_tone_parameters", CMX823_DECODED_TONE, 2, R },
	{ "status", CMX823_STATUS, 1, R | CMLRADIO_REG_PRECIOUS },
};

/* One cycle of the fastest clock covers the 500 ns between bytes. */
static const struct cmlradio_spi_timing cmx823_timing = {
	.max_speed_hz = 2000000,
	.tcse_ns = 100,
	.tcsh_ns = 100,
	.tcsoff_ns = 1000,
};

/* The datasheet gives only a nominal width. The chip may measure 0.5 % off. */
static const struct cmlradio_bandwidth cmx823_bandwidths[] = {
	{ 1000, 6000 }, { 3000, 8000 }, { 5000, 10000 }, { 7000, 12000 },
	{ 9000, 14000 }, { 11000, 16000 }, { 13000, 18000 }, { 15000, 20000 },
	{ 17000, 22000 }, { 19000, 24000 }, { 21000, 26000 }, { 23000, 28000 },
	{ 25000, 30000 }, { 27000, 32000 }, { 29000, 34000 }, { 31000, 36000 },
};

#define CMX823_MODE(_name, _response_us, _deresponse_us, _usual) {	\
	.type = CMLRADIO_DECODER_TONE,					\
	.event = CMLRADIO_EVENT_TONE,					\
	.name = (_name),						\
	.flags = CMLRADIO_DECODER_UNLISTED,				\
	.response_us = (_response_us),					\
	.deresponse_us = (_deresponse_us),				\
	.min_millihz = CMX823_MIN_MILLIHZ,				\
	.max_millihz = CMX823_MAX_MILLIHZ,				\
	.num_slots = CMX823_RAM_WORDS,					\
	.slot_flags = CMLRADIO_SLOT_FIRST | CMLRADIO_SLOT_SECOND,	\
	.bandwidths = cmx823_bandwidths,				\
	.num_bandwidths = ARRAY_SIZE(cmx823_bandwidths),		\
	.usual_bandwidth = (_usual),					\
}

static const struct cmlradio_mode cmx823_modes[] = {
	CMX823_MODE("slow", 49000, 85000, 6),
	[CMX823_MODE_FAST] = CMX823_MODE("fast", 37000, 65000, 9),
};

static const struct cmlradio_control_desc cmx823_controls[] = {
	{ CMLRADIO_CTRL_UNLISTED_POLL, CMLRADIO_UNIT_NS, CMLRADIO_CONTROL_ZERO_IS_OFF,
	  .name = "unlisted-poll", .min = 5 * NSEC_PER_MSEC, .max = NSEC_PER_SEC },
	{ CMLRADIO_CTRL_DECODED_TONE, CMLRADIO_UNIT_MILLIHZ,
	  CMLRADIO_CONTROL_READ_ONLY | CMLRADIO_CONTROL_VOLATILE | CMLRADIO_CONTROL_ZERO_IS_OFF,
	  .name = "decoded-tone", .min = CMX823_MIN_MILLIHZ, .max = CMX823_MAX_MILLIHZ },
};

static const struct iio_chan_spec cmx823_channels[] = {
	{
		.type = IIO_ALTVOLTAGE,
		.indexed = 1,
		.address = CMLRADIO_CTRL_DECODED_TONE,
		.scan_index = -1,
		.datasheet_name = "decoded",
		.info_mask_separate = BIT(IIO_CHAN_INFO_FREQUENCY),
	},
};

/* One passage says that a reset keeps the RAMs, and another hints that it does not. */
static int cmx823_reset(struct cmlradio *radio)
{
	struct cmx823 *cmx823 = radio->priv;

	memset(cmx823->rams, 0, sizeof(cmx823->rams));
	cmx823->ram_filled = false;
	cmx823->just_reset = true;
	cmx823->testing = false;
	return cmlradio_cbus_reset(radio);
}

static int cmx823_read_control(struct cmlradio *radio, u32 id)
{
	const struct cmlradio_event *tone = cmlradio_last_state(radio, CMLRADIO_EVENT_TONE);
	bool present = tone->flags & CMLRADIO_EVENT_PRESENT;

	radio->state.controls[id] = present ? tone->tone.freq_millihz : 0;
	return 0;
}

static int cmx823_read_port(struct cmlradio *radio, unsigned int address, u16 *words)
{
	const struct cmx823 *cmx823 = radio->priv;
	unsigned int i;

	for (i = 0; i < CMX823_NUM_RAMS; i++)
		memcpy(words + i * CMX823_RAM_WORDS, cmx823->rams[i].words,
		       sizeof(cmx823->rams[i].words));

	return CMX823_NUM_RAMS * CMX823_RAM_WORDS;
}

static int cmx823_write_raw(struct cmlradio *radio, unsigned int address, unsigned int value)
{
	unsigned int operation = cmlradio_reg_shadow(radio, CMX823_CONTROL) & CMX823_OPERATION;
	const struct cmx823 *cmx823 = radio->priv;

	if ((address == CMX823_CONTROL && (value & CMX823_OPERATION) == CMX823_OPERATION) ||
	    (address == CMX823_GENERAL && value == CMX823_DECODE_BOTH))
		return -EINVAL;

	/* A running decoder's list cannot be changed, and a word must not be dropped. */
	if (cmlradio_decoder(radio, CMLRADIO_DECODER_TONE) ||
	    (address == CMX823_TONE_PARAMETERS &&
	     (operation != CMX823_NORMAL || ktime_before(ktime_get(), cmx823->ready))))
		return -EBUSY;

	return cmx823_write(radio, address, value);
}

static const struct cmlradio_ops cmx823_ops = {
	.reset = cmx823_reset,
	.start_test = cmx823_start_test,
	.apply = cmx823_apply,
	.service = cmx823_service,
	.halt = cmx823_halt,
	.round_decoder = cmx823_round_decoder,
	.read_control = cmx823_read_control,
	.read_port = cmx823_read_port,
	.write_raw = cmx823_write_raw,
};

static const struct cmlradio_chip cmx823_chip = {
	.name = "cmx823",
	.ops = &cmx823_ops,
	.regs = cmx823_regs,
	.num_regs = ARRAY_SIZE(cmx823_regs),
	.clock_min_hz = 3579187,
	.clock_max_hz = 3579903,
	.test_us = CMX823_START_UP_US,
};

static int cmx823_set_active(struct device *dev, bool active)
{
	struct cmlradio *radio = dev_get_drvdata(dev);
	struct cmx823 *cmx823 = radio->priv;

	guard(cmlradio)(radio);
	cmx823->pm_active = active;

	/* During a test or a fault, the change is applied when that ends. */
	if (!cmx823->testing)
		cmlradio_apply(radio, 0);

	return 0;
}

static int cmx823_runtime_suspend(struct device *dev)
{
	return cmx823_set_active(dev, false);
}

static int cmx823_runtime_resume(struct device *dev)
{
	return cmx823_set_active(dev, true);
}

static const struct dev_pm_ops cmx823_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(cmlradio_suspend, cmlradio_resume)
	RUNTIME_PM_OPS(cmx823_runtime_suspend, cmx823_runtime_resume, NULL)
};

static int cmx823_probe(struct spi_device *spi)
{
	struct cmlradio *radio;
	struct cmx823 *cmx823;
	struct iio_dev *iio;
	int ret;

	radio = devm_cmlradio_alloc(&spi->dev, &cmx823_chip, sizeof(*cmx823));
	if (IS_ERR(radio))
		return PTR_ERR(radio);

	cmx823 = radio->priv;
	cmlradio_timer_init(radio, &cmx823->start_up, cmx823_finish_start_up);
	cmlradio_timer_init(radio, &cmx823->recheck, cmx823_recheck);

	iio = devm_cmlradio_iio_alloc(radio, cmx823_channels, ARRAY_SIZE(cmx823_channels));
	if (IS_ERR(iio))
		return PTR_ERR(iio);

	ret = devm_cmlradio_cbus_init(radio, &cmx823_timing);
	if (ret)
		return ret;

	ret = cmlradio_add_controls(radio, cmx823_controls, ARRAY_SIZE(cmx823_controls));
	if (ret)
		return ret;

	ret = cmlradio_add_modes(radio, cmx823_modes, ARRAY_SIZE(cmx823_modes));
	if (ret)
		return ret;

	ret = devm_cmlradio_register(radio, spi->irq);
	if (ret)
		return ret;

	ret = devm_iio_device_register(&spi->dev, iio);
	if (ret)
		return ret;

	/* Last, because adding a child on a bus would wake the chip. */
	pm_runtime_set_autosuspend_delay(&spi->dev, CMX823_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(&spi->dev);
	return devm_pm_runtime_enable(&spi->dev);
}

static const struct of_device_id cmx823_of_match[] = {
	{ .compatible = "cml,cmx823" },
	{ }
};
MODULE_DEVICE_TABLE(of, cmx823_of_match);

static const struct spi_device_id cmx823_ids[] = {
	{ .name = "cmx823" },
	{ }
};
MODULE_DEVICE_TABLE(spi, cmx823_ids);

static struct spi_driver cmx823_driver = {
	.driver = {
		.name = "cmx823",
		.of_match_table = cmx823_of_match,
		.pm = pm_ptr(&cmx823_pm_ops),
	},
	.id_table = cmx823_ids,
	.probe = cmx823_probe,
	.shutdown = cmlradio_cbus_shutdown,
};
module_spi_driver(cmx823_driver);

MODULE_DESCRIPTION("CML CMX823 paging tone decoder");
MODULE_LICENSE("GPL");
