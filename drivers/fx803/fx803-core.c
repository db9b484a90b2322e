// SPDX-License-Identifier: GPL-2.0
/* CML FX803 audio signalling processor: what it has, and binding to it. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include <cmlradio/cbus.h>

#include "fx803.h"

#define FX803_TICK_NS		(10 * NSEC_PER_MSEC)
#define FX803_TONE_MIN_MILLIHZ	208000
#define FX803_TONE_MAX_MILLIHZ	3000000

#define W	CMLRADIO_REG_WRITE
#define R	CMLRADIO_REG_READ

static const struct cmlradio_reg fx803_regs[] = {
	{ NULL, CMLRADIO_CBUS_GENERAL_RESET, 0, W },
	{ "control", FX803_CONTROL, 1, W, 0xfc },
	{ "status", FX803_STATUS, 1, R | CMLRADIO_REG_PRECIOUS },
	{ "rx_tone_frequency", FX803_RX_FREQUENCY, 2, R },
	{ "notone_timer", FX803_NOTONE_TIMER, 1, W, FX803_MAX_COUNT },
	{ "tx_tone1", FX803_TONE1, 2, W, FX803_NOTONE | FX803_DIVIDER },
	{ "tx_tone2", FX803_TONE2, 2, W, FX803_CAL | FX803_NOTONE | FX803_DIVIDER },
	{ "gp_timer", FX803_GP_TIMER, 1, W, FX803_MAX_COUNT },
};

static const struct cmlradio_spi_timing fx803_timing = {
	.max_speed_hz = 500000,
	.tcse_ns = 2000,
	.tcsh_ns = 4000,
	.tcsoff_ns = 2000,
	.tnxt_ns = 4000,
};

static int fx803_reset(struct cmlradio *radio)
{
	struct fx803 *fx803 = radio->priv;

	fx803->just_reset = true;
	fx803->testing = false;
	return cmlradio_cbus_reset(radio);
}

static int fx803_round_tones(struct cmlradio *radio, u32 freq_millihz[2])
{
	unsigned int i;

	for (i = 0; i < 2 && freq_millihz[i]; i++)
		freq_millihz[i] = cmlradio_round_freq(radio, FX803_PRESCALE, freq_millihz[i]);

	return 0;
}

/* The logic input is in the status register, whose flags must not be lost. */
static int fx803_read_control(struct cmlradio *radio, u32 id)
{
	return min(fx803_service(radio), 0);
}

/* What a generator's word makes, if that is within its control's range. */
static u32 fx803_generator_millihz(struct cmlradio *radio, unsigned int word)
{
	const struct cmlradio_info *info = &radio->info;
	u32 millihz;

	if ((word & FX803_NOTONE) || !(word & FX803_DIVIDER))
		return 0;

	millihz = cmlradio_divider_to_freq(radio, FX803_PRESCALE, word & FX803_DIVIDER);
	return millihz >= info->tone_min_millihz && millihz <= info->tone_max_millihz ? millihz : 0;
}

/* Brings the controls into line with a raw write, before the shadow has it. */
static void fx803_sync_controls(struct cmlradio *radio, unsigned int address, unsigned int value)
{
	unsigned int flipped = value ^ cmlradio_reg_shadow(radio, address);
	const struct fx803 *fx803 = radio->priv;
	s64 *controls = radio->state.controls;

	switch (address) {
	case FX803_CONTROL:
		if (flipped & FX803_AUDIO_SWITCH)
			controls[CMLRADIO_CTRL_AUDIO_SWITCH] = !!(value & FX803_AUDIO_SWITCH);
		if (flipped & FX803_SUMMING_SWITCH)
			controls[CMLRADIO_CTRL_SUM_SWITCH] = !!(value & FX803_SUMMING_SWITCH);
		break;
	case FX803_NOTONE_TIMER:
		if (value)
			controls[CMLRADIO_CTRL_NOTONE_TIMER] = 2 * value * fx803->tick_ns;
		break;
	case FX803_TONE1:
		controls[CMLRADIO_CTRL_TONE1] = fx803_generator_millihz(radio, value);
		break;
	case FX803_TONE2:
		controls[CMLRADIO_CTRL_TONE2] = fx803_generator_millihz(radio, value);
		controls[CMLRADIO_CTRL_CAL_CUES] = value & FX803_CAL ? CMLRADIO_CAL : CMLRADIO_CUES;
		break;
	}
}

static int fx803_write_raw(struct cmlradio *radio, unsigned int address, unsigned int value)
{
	unsigned int control = cmlradio_reg_shadow(radio, FX803_CONTROL);
	unsigned int count = cmlradio_reg_shadow(radio, FX803_GP_TIMER);

	if (address == FX803_CONTROL)
		control = value;
	if (address == FX803_GP_TIMER)
		count = value;

	/* A period of 0 interrupts without end. */
	if (FIELD_GET(FX803_BAND, control) == FX803_BAND_FORBIDDEN ||
	    ((control & FX803_TIMER_IRQ) && !count))
		return -EINVAL;

	fx803_sync_controls(radio, address, value);
	return regmap_write(radio->map, address, value);
}

static const struct cmlradio_ops fx803_ops = {
	.reset = fx803_reset,
	.start_test = fx803_start_test,
	.check = fx803_check,
	.apply = fx803_apply,
	.service = fx803_service,
	.halt = fx803_halt,
	.round_tones = fx803_round_tones,
	.round_control = fx803_round_control,
	.read_control = fx803_read_control,
	.write_raw = fx803_write_raw,
};

/* The core waits for twice test_us, which covers one count in Mid band. */
#define FX803_CHIP(_name) {								\
	.name = (_name),								\
	.ops = &fx803_ops,								\
	.regs = fx803_regs,								\
	.num_regs = ARRAY_SIZE(fx803_regs),						\
	.caps = CMLRADIO_CAP_TX | CMLRADIO_CAP_TX_TONE | CMLRADIO_CAP_TX_DUAL_TONE |	\
		CMLRADIO_CAP_TX_DTMF | CMLRADIO_CAP_FULL_DUPLEX,			\
	.clock_min_hz = 3900000,							\
	.clock_max_hz = 6000000,							\
	.test_us = 11000,								\
}

static const struct cmlradio_chip fx803_chip = FX803_CHIP("fx803");
static const struct cmlradio_chip mx803a_chip = FX803_CHIP("mx803a");

static int fx803_add_controls(struct cmlradio *radio)
{
	const struct fx803 *fx803 = radio->priv;
	const s64 tick_ns = fx803->tick_ns;
	const struct cmlradio_control_desc controls[] = {
		{ CMLRADIO_CTRL_TIMER, .min = tick_ns, .max = 2 * FX803_MAX_COUNT * tick_ns,
		  .step = tick_ns },
		{ CMLRADIO_CTRL_TIMER_REPEAT },
		{ CMLRADIO_CTRL_COUNTER_BAND, CMLRADIO_UNIT_CHOICE, .name = "counter-band",
		  .choices = "high mid extended wide", .initial = CMLRADIO_BAND_WIDE },
		/* The default bridges the response time to the next tone of a call. */
		{ CMLRADIO_CTRL_NOTONE_TIMER, CMLRADIO_UNIT_NS, .name = "notone-timer",
		  .min = 2 * tick_ns, .max = 2 * FX803_MAX_COUNT * tick_ns, .step = 2 * tick_ns,
		  .initial = 4 * tick_ns },
		{ CMLRADIO_CTRL_AUDIO_SWITCH, CMLRADIO_UNIT_CHOICE, CMLRADIO_CONTROL_TX,
		  .name = "audio-switch", .choices = "off on auto" },
		{ CMLRADIO_CTRL_SUM_SWITCH, CMLRADIO_UNIT_CHOICE, CMLRADIO_CONTROL_TX,
		  .name = "sum-switch", .choices = "off on auto", .initial = CMLRADIO_SWITCH_AUTO },
		{ CMLRADIO_CTRL_CAL_CUES, CMLRADIO_UNIT_CHOICE, CMLRADIO_CONTROL_TX,
		  .name = "cal-cues", .choices = "cues cal" },
		{ CMLRADIO_CTRL_LOGIC_INPUT, CMLRADIO_UNIT_BOOL,
		  CMLRADIO_CONTROL_READ_ONLY | CMLRADIO_CONTROL_VOLATILE, .name = "logic-input" },
	};

	return cmlradio_add_controls(radio, controls, ARRAY_SIZE(controls));
}

static int fx803_probe(struct spi_device *spi)
{
	const struct cmlradio_chip *chip = device_get_match_data(&spi->dev);
	struct cmlradio *radio;
	struct fx803 *fx803;
	int ret;

	if (!chip)
		return -ENODEV;

	radio = devm_cmlradio_alloc(&spi->dev, chip, sizeof(*fx803));
	if (IS_ERR(radio))
		return PTR_ERR(radio);

	fx803 = radio->priv;
	fx803->tick_ns = fx803_scale_time(radio, FX803_TICK_NS);
	radio->info.tone_min_millihz = FX803_TONE_MIN_MILLIHZ;
	radio->info.tone_max_millihz = FX803_TONE_MAX_MILLIHZ;

	ret = devm_cmlradio_cbus_init(radio, &fx803_timing);
	if (ret)
		return ret;

	ret = fx803_add_controls(radio);
	if (ret)
		return ret;

	ret = fx803_counter_init(radio);
	if (ret)
		return ret;

	ret = fx803_iio_init(radio);
	if (ret)
		return ret;

	ret = devm_cmlradio_register(radio, spi->irq);
	if (ret)
		return ret;

	return devm_iio_device_register(&spi->dev, fx803->iio);
}

static const struct of_device_id fx803_of_match[] = {
	{ .compatible = "cml,fx803", .data = &fx803_chip },
	{ .compatible = "cml,mx803a", .data = &mx803a_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, fx803_of_match);

static const struct spi_device_id fx803_ids[] = {
	{ .name = "fx803" },
	{ .name = "mx803a" },
	{ }
};
MODULE_DEVICE_TABLE(spi, fx803_ids);

static struct spi_driver fx803_driver = {
	.driver = {
		.name = "fx803",
		.of_match_table = fx803_of_match,
		.pm = pm_sleep_ptr(&cmlradio_pm_ops),
	},
	.id_table = fx803_ids,
	.probe = fx803_probe,
	/* Removing the IIO device waits for its users; PTT must not. */
	.remove = cmlradio_cbus_shutdown,
	.shutdown = cmlradio_cbus_shutdown,
};
module_spi_driver(fx803_driver);

MODULE_DESCRIPTION("CML FX803 audio signalling processor");
MODULE_LICENSE("GPL");
