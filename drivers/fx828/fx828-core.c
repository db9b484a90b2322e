// SPDX-License-Identifier: GPL-2.0
/* CML FX828 CTCSS/DCS/Selcall processor and its relatives: what each has, and binding to it. */

#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include <cmlradio/cbus.h>
#include <cmlradio/iio.h>

#include "fx828.h"

#define FX828_CLOCK_HZ			4032000
#define FX828_CLOCK_TOLERANCE_HZ	403
#define FX828_DAC_LEVELS		8

/* Rated to 253 Hz, but its own tables list 254.1 Hz. */
#define FX828_CTCSS_MIN_MILLIHZ		60000
#define FX828_CTCSS_MAX_MILLIHZ		255000
/* A slot may lie above that, to find the upper edge of the highest tone. */
#define FX828_CTCSS_SLOT_MAX_MILLIHZ	262000
#define FX828_SELCALL_TX_MIN_MILLIHZ	208000
#define FX828_SELCALL_RX_MIN_MILLIHZ	625000
#define FX828_SELCALL_MAX_MILLIHZ	3000000

#define W	CMLRADIO_REG_WRITE
#define R	CMLRADIO_REG_READ

static const struct cmlradio_reg fx828_regs[] = {
	{ NULL, CMLRADIO_CBUS_GENERAL_RESET, 0, W },
	{ "signalling_control", FX828_SIGNALLING_CONTROL, 1, W, 0xe5 },
	{ "status", FX828_STATUS, 1, R },
	{ "signalling_setup", FX828_SIGNALLING_SETUP, 1, W, 0xff },
	{ "ctcss_tx_frequency", FX828_CTCSS_TX, 2, W, FX828_NOTONE | FX828_DIVIDER },
	{ "rx_tone_program", FX828_RX_TONE_PROGRAM, 2, W | CMLRADIO_REG_PORT, 0xffff },
	{ "dcs_byte3", FX828_DCS_BYTE3, 1, W, 0xff },
	{ "dcs_byte2", FX828_DCS_BYTE2, 1, W, 0xff },
	{ "dcs_byte1", FX828_DCS_BYTE1, 1, W, 0xff },
	{ "general_control", FX828_GENERAL_CONTROL, 1, W, 0xff },
	{ "audio_control", FX828_AUDIO_CONTROL, 2, W, FX828_MOD1 | FX828_MOD2 },
	{ "gp_timer", FX828_GP_TIMER, 1, W, 0xff },
	{ "selcall_tx", FX828_SELCALL_TX, 2, W, FX828_NOTONE | FX828_DIVIDER },
	{ "irq_mask", FX828_IRQ_MASK, 1, W, 0x7d },
	{ "irq_flag", FX828_IRQ_FLAG, 1, R | CMLRADIO_REG_PRECIOUS },
};

static const struct cmlradio_reg fx818_regs[] = {
	{ NULL, CMLRADIO_CBUS_GENERAL_RESET, 0, W },
	{ "signalling_control", FX828_SIGNALLING_CONTROL, 1, W, 0xe0 },
	{ "status", FX828_STATUS, 1, R },
	{ "signalling_setup", FX828_SIGNALLING_SETUP, 1, W, 0xf8 },
	{ "ctcss_tx_frequency", FX828_CTCSS_TX, 2, W, FX828_NOTONE | FX828_DIVIDER },
	{ "rx_tone_program", FX828_RX_TONE_PROGRAM, 2, W | CMLRADIO_REG_PORT, 0xffff },
	{ "general_control", FX828_GENERAL_CONTROL, 1, W, 0xe3 },
	{ "audio_control", FX828_AUDIO_CONTROL, 2, W, FX828_MOD1 | FX828_MOD2 },
	{ "gp_timer", FX828_GP_TIMER, 1, W, 0xff },
	{ "irq_mask", FX828_IRQ_MASK, 1, W, 0x4c },
	{ "irq_flag", FX828_IRQ_FLAG, 1, R | CMLRADIO_REG_PRECIOUS },
};

static const struct cmlradio_spi_timing fx828_timing = {
	.max_speed_hz = 500000,
	.tcse_ns = 2000,
	.tcsh_ns = 4000,
	.tcsoff_ns = 2000,
	.tnxt_ns = 4000,
};

/* The FX818 has only the first entries of fx828_modes[] and fx828_channels[]. */
#define FX818_NUM_MODES		3
#define FX818_NUM_CHANNELS	4

/* Where the datasheet gives no de-response time, the response time stands in. */
static const struct cmlradio_mode fx828_modes[] = {
	{
		.type = CMLRADIO_DECODER_CTCSS,
		.event = CMLRADIO_EVENT_CTCSS,
		.name = "ctcss",
		.flags = CMLRADIO_DECODER_UNLISTED | CMLRADIO_DECODER_GUARD,
		.response_us = FX828_CTCSS_RESPONSE_US,
		.deresponse_us = FX828_CTCSS_DERESPONSE_US,
		.min_millihz = FX828_CTCSS_MIN_MILLIHZ,
		.max_millihz = FX828_CTCSS_SLOT_MAX_MILLIHZ,
		.num_slots = FX828_NUM_SLOTS,
		.bandwidths = cmlradio_tone_bandwidths,
		.num_bandwidths = CMLRADIO_NUM_TONE_BANDWIDTHS,
	}, {
		.type = CMLRADIO_DECODER_FAST,
		.event = CMLRADIO_EVENT_FAST,
		.name = "detect",
		.response_us = 56000,
		.deresponse_us = 56000,
		.min_millihz = FX828_CTCSS_MIN_MILLIHZ,
		.max_millihz = FX828_CTCSS_MAX_MILLIHZ,
	}, {
		.type = CMLRADIO_DECODER_FAST,
		.event = CMLRADIO_EVENT_FAST,
		.name = "predictive",
		.response_us = 37000,
		.deresponse_us = 37000,
		.min_millihz = FX828_CTCSS_MIN_MILLIHZ,
		.max_millihz = FX828_CTCSS_MAX_MILLIHZ,
		.num_slots = 1,
	}, {
		.type = CMLRADIO_DECODER_TONE,
		.event = CMLRADIO_EVENT_TONE,
		.name = "selcall",
		.flags = CMLRADIO_DECODER_UNLISTED,
		.response_us = FX828_SELCALL_RESPONSE_US,
		.deresponse_us = FX828_SELCALL_DERESPONSE_US,
		.min_millihz = FX828_SELCALL_RX_MIN_MILLIHZ,
		.max_millihz = FX828_SELCALL_MAX_MILLIHZ,
		.num_slots = FX828_NUM_SLOTS,
		.bandwidths = cmlradio_tone_bandwidths,
		.num_bandwidths = CMLRADIO_NUM_TONE_BANDWIDTHS,
		.usual_bandwidth = 1,
	}, {
		/* One word of 24 bits at 134.4 bit/s. */
		.type = CMLRADIO_DECODER_DCS,
		.event = CMLRADIO_EVENT_DCS,
		.name = "dcs",
		.response_us = 179000,
		.deresponse_us = 179000,
	},
};

static const struct iio_chan_spec fx828_channels[] = {
	CMLRADIO_IIO_GENERATOR(0, CMLRADIO_CTRL_SUBTONE, "ctcss"),
	CMLRADIO_IIO_GAIN(0, CMLRADIO_CTRL_MOD1_GAIN, "mod1"),
	CMLRADIO_IIO_GAIN(1, CMLRADIO_CTRL_MOD2_GAIN, "mod2"),
	CMLRADIO_IIO_GAIN(2, CMLRADIO_CTRL_AUDIO_GAIN, "audio"),
	CMLRADIO_IIO_GENERATOR(1, CMLRADIO_CTRL_TONE1, "selcall"),
	CMLRADIO_IIO_COMPARATOR("comparator"),
};

static int fx828_reset(struct cmlradio *radio)
{
	struct fx828 *fx828 = radio->priv;

	fx828->testing = false;
	fx828->turn_off_heard = false;
	return cmlradio_cbus_reset(radio);
}

static int fx828_read_port(struct cmlradio *radio, unsigned int address, u16 *words)
{
	struct fx828 *fx828 = radio->priv;

	memcpy(words, fx828->slots, sizeof(fx828->slots));
	return FX828_NUM_SLOTS;
}

/* What a generator is making, if that is within its control's range. */
static u32 fx828_generator_millihz(struct cmlradio *radio, u32 id, unsigned int address,
				   unsigned int prescale)
{
	const struct cmlradio_control_desc *desc = cmlradio_find_control(radio, id);
	unsigned int word = cmlradio_reg_shadow(radio, address);
	u32 freq_millihz;

	if (!word || (word & FX828_NOTONE))
		return 0;

	freq_millihz = cmlradio_divider_to_freq(radio, prescale, word);
	return freq_millihz >= desc->min && freq_millihz <= desc->max ? freq_millihz : 0;
}

static void fx828_sync_tone_controls(struct cmlradio *radio)
{
	unsigned int control = cmlradio_reg_shadow(radio, FX828_SIGNALLING_CONTROL);
	unsigned int setup = cmlradio_reg_shadow(radio, FX828_SIGNALLING_SETUP);
	s64 *controls = radio->state.controls;

	controls[CMLRADIO_CTRL_TONE1] = !(control & FX828_SELCALL_TX_ENABLE) ? 0 :
		fx828_generator_millihz(radio, CMLRADIO_CTRL_TONE1, FX828_SELCALL_TX,
					FX828_SELCALL_PRESCALE);

	controls[CMLRADIO_CTRL_SUBTONE] = 0;
	if ((control & FX828_SUBAUDIO_TX_ENABLE) && !(setup & FX828_SUBAUDIO_TX_DCS))
		controls[CMLRADIO_CTRL_SUBTONE] =
			fx828_generator_millihz(radio, CMLRADIO_CTRL_SUBTONE, FX828_CTCSS_TX,
						FX828_CTCSS_PRESCALE);

	/* A tone that clashes with a decoder must not make every later change fail. */
	if (fx828_check(radio))
		controls[CMLRADIO_CTRL_SUBTONE] = 0;
}

static void fx828_sync_mod_controls(s64 *state, s64 *gain_centidb, int code, int step_centidb)
{
	if (code > FX828_MOD_MUTE) {
		*state = CMLRADIO_OUTPUT_ON;
		*gain_centidb = (code - FX828_MOD_0DB) * step_centidb;
	} else {
		*state = code == FX828_MOD_MUTE ? CMLRADIO_OUTPUT_MUTE : CMLRADIO_OUTPUT_OFF;
	}
}

static int fx828_write_raw(struct cmlradio *radio, unsigned int address, unsigned int value)
{
	unsigned int slot = FIELD_GET(FX828_TONE_ADDRESS, value);
	s64 *controls = radio->state.controls;
	struct fx828 *fx828 = radio->priv;
	int ret;

	if (address == FX828_RX_TONE_PROGRAM && slot >= FX828_NUM_SLOTS)
		return -EINVAL;

	ret = regmap_write(radio->map, address, value);
	if (ret)
		return ret;

	switch (address) {
	case FX828_RX_TONE_PROGRAM:
		fx828->slots[slot] = value;
		break;
	case FX828_GENERAL_CONTROL:
		controls[CMLRADIO_CTRL_AUDIO_GAIN] = value & FX828_BPF_PAD ? -FX828_PAD_CENTIDB : 0;
		controls[CMLRADIO_CTRL_THRESHOLD] = (FIELD_GET(FX828_DAC, value) + 1) *
						    fx828->dac_step_microvolt;
		break;
	case FX828_AUDIO_CONTROL:
		fx828_sync_mod_controls(&controls[CMLRADIO_CTRL_MOD1],
					&controls[CMLRADIO_CTRL_MOD1_GAIN],
					FIELD_GET(FX828_MOD1, value), FX828_MOD1_STEP_CENTIDB);
		fx828_sync_mod_controls(&controls[CMLRADIO_CTRL_MOD2],
					&controls[CMLRADIO_CTRL_MOD2_GAIN],
					FIELD_GET(FX828_MOD2, value), FX828_MOD2_STEP_CENTIDB);
		break;
	default:
		fx828_sync_tone_controls(radio);
	}

	return 0;
}

static const struct cmlradio_ops fx828_ops = {
	.reset = fx828_reset,
	.start_test = fx828_start_test,
	.check = fx828_check,
	.apply = fx828_apply,
	.service = fx828_service,
	.halt = fx828_unlisted_stop,
	.round_decoder = fx828_round_decoder,
	.ctcss_centre = fx828_ctcss_centre,
	.round_tones = fx828_round_tones,
	.round_subtone = fx828_round_subtone,
	.read_port = fx828_read_port,
	.write_raw = fx828_write_raw,
};

/* With a slower clock, the highest tones overflow N in RX TONE PROGRAM. */
#define FX828_CHIP(_name, _family, _caps) {						\
	.name = (_name),								\
	.ops = &fx828_ops,								\
	.regs = _family##_regs,								\
	.num_regs = ARRAY_SIZE(_family##_regs),						\
	.caps = CMLRADIO_CAP_TX | CMLRADIO_CAP_TX_CTCSS | CMLRADIO_CAP_FULL_DUPLEX |	\
		(_caps),								\
	.clock_min_hz = 3900000,							\
	.clock_max_hz = 4200000,							\
	.vdd_min_millivolt = 3000,							\
	.vdd_max_millivolt = 5500,							\
	.test_us = 1500,								\
}

#define FX828_CAPS (CMLRADIO_CAP_TX_TONE | CMLRADIO_CAP_TX_DCS)

static const struct cmlradio_chip fx828_chip = FX828_CHIP("fx828", fx828, FX828_CAPS);
static const struct cmlradio_chip mx828_chip = FX828_CHIP("mx828", fx828, FX828_CAPS);
static const struct cmlradio_chip fx818_chip = FX828_CHIP("fx818", fx818, 0);
static const struct cmlradio_chip mx818_chip = FX828_CHIP("mx818", fx818, 0);

static int fx828_add_controls(struct cmlradio *radio)
{
	const struct fx828 *fx828 = radio->priv;
	const struct cmlradio_control_desc controls[] = {
		{ CMLRADIO_CTRL_SQUELCH },
		{ CMLRADIO_CTRL_AUDIO_GAIN, .min = -FX828_PAD_CENTIDB, .step = FX828_PAD_CENTIDB },
		{ CMLRADIO_CTRL_MOD1, .initial = CMLRADIO_OUTPUT_AUTO },
		{ CMLRADIO_CTRL_MOD1_GAIN, .min = -FX828_MOD_STEPS * FX828_MOD1_STEP_CENTIDB,
		  .step = FX828_MOD1_STEP_CENTIDB },
		{ CMLRADIO_CTRL_MOD2, .initial = CMLRADIO_OUTPUT_AUTO },
		{ CMLRADIO_CTRL_MOD2_GAIN, .min = -FX828_MOD_STEPS * FX828_MOD2_STEP_CENTIDB,
		  .step = FX828_MOD2_STEP_CENTIDB },
		{ CMLRADIO_CTRL_TIMER, .min = fx828->tick_ns, .max = U8_MAX * fx828->tick_ns,
		  .step = fx828->tick_ns },
		{ CMLRADIO_CTRL_TIMER_REPEAT },
	};

	return cmlradio_add_controls(radio, controls, ARRAY_SIZE(controls));
}

static int fx828_add_comparator(struct cmlradio *radio)
{
	const struct fx828 *fx828 = radio->priv;
	const struct cmlradio_control_desc controls[] = {
		{ CMLRADIO_CTRL_THRESHOLD, .min = fx828->dac_step_microvolt,
		  .max = FX828_DAC_LEVELS * fx828->dac_step_microvolt,
		  .step = fx828->dac_step_microvolt, .initial = fx828->dac_step_microvolt },
		{ CMLRADIO_CTRL_THRESHOLD_RISING },
		{ CMLRADIO_CTRL_THRESHOLD_FALLING },
	};

	cmlradio_add_state(radio, CMLRADIO_EVENT_THRESHOLD);
	return cmlradio_add_controls(radio, controls, ARRAY_SIZE(controls));
}

static int fx828_init_features(struct cmlradio *radio)
{
	struct cmlradio_info *info = &radio->info;
	struct fx828 *fx828 = radio->priv;
	int ret;

	if (abs((int)info->clock_hz - FX828_CLOCK_HZ) > FX828_CLOCK_TOLERANCE_HZ)
		dev_warn(radio->parent,
			 "the chip is rated for 4.032 MHz only; the DCS bit rate will be off\n");

	/* The DAC divides the bias voltage, which is half the supply. */
	fx828->dac_step_microvolt = radio->vdd_microvolt / 2 / FX828_DAC_LEVELS;
	fx828->tick_ns = DIV_ROUND_CLOSEST_ULL((u64)NSEC_PER_MSEC * FX828_CLOCK_HZ, info->clock_hz);

	info->subtone_min_millihz = FX828_CTCSS_MIN_MILLIHZ;
	info->subtone_max_millihz = FX828_CTCSS_MAX_MILLIHZ;

	cmlradio_timer_init(radio, &fx828->settle, fx828_reapply);
	cmlradio_timer_init(radio, &fx828->deferred_apply, fx828_reapply);
	cmlradio_timer_init(radio, &fx828->unlisted, fx828_unlisted_expired);

	ret = fx828_add_controls(radio);
	if (ret)
		return ret;

	if (fx828_is_ctcss_only(radio))
		return cmlradio_add_modes(radio, fx828_modes, FX818_NUM_MODES);

	info->tone_min_millihz = FX828_SELCALL_TX_MIN_MILLIHZ;
	info->tone_max_millihz = FX828_SELCALL_MAX_MILLIHZ;

	ret = fx828_add_comparator(radio);
	if (ret)
		return ret;

	return cmlradio_add_modes(radio, fx828_modes, ARRAY_SIZE(fx828_modes));
}

static int fx828_probe(struct spi_device *spi)
{
	const struct cmlradio_chip *chip = device_get_match_data(&spi->dev);
	unsigned int num_channels = ARRAY_SIZE(fx828_channels);
	struct cmlradio *radio;
	struct iio_dev *iio;
	int ret;

	if (!chip)
		return -ENODEV;

	radio = devm_cmlradio_alloc(&spi->dev, chip, sizeof(struct fx828));
	if (IS_ERR(radio))
		return PTR_ERR(radio);

	ret = devm_cmlradio_cbus_init(radio, &fx828_timing);
	if (ret)
		return ret;

	ret = fx828_init_features(radio);
	if (ret)
		return ret;

	if (fx828_is_ctcss_only(radio))
		num_channels = FX818_NUM_CHANNELS;

	iio = devm_cmlradio_iio_alloc(radio, fx828_channels, num_channels);
	if (IS_ERR(iio))
		return PTR_ERR(iio);

	ret = devm_cmlradio_register(radio, spi->irq);
	if (ret)
		return ret;

	return devm_iio_device_register(&spi->dev, iio);
}

static const struct of_device_id fx828_of_match[] = {
	{ .compatible = "cml,fx818", .data = &fx818_chip },
	{ .compatible = "cml,fx828", .data = &fx828_chip },
	{ .compatible = "cml,mx818", .data = &mx818_chip },
	{ .compatible = "cml,mx828", .data = &mx828_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, fx828_of_match);

static const struct spi_device_id fx828_ids[] = {
	{ .name = "fx818" },
	{ .name = "fx828" },
	{ .name = "mx818" },
	{ .name = "mx828" },
	{ }
};
MODULE_DEVICE_TABLE(spi, fx828_ids);

static struct spi_driver fx828_driver = {
	.driver = {
		.name = "fx828",
		.of_match_table = fx828_of_match,
		.pm = pm_sleep_ptr(&cmlradio_pm_ops),
	},
	.id_table = fx828_ids,
	.probe = fx828_probe,
	/* Removing the IIO device waits for its users; PTT must not. */
	.remove = cmlradio_cbus_shutdown,
	.shutdown = cmlradio_cbus_shutdown,
};
module_spi_driver(fx828_driver);

MODULE_DESCRIPTION("CML FX828 CTCSS/DCS/Selcall processor");
MODULE_LICENSE("GPL");
