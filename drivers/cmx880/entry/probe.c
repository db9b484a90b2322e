// SPDX-License-Identifier: GPL-2.0
/* CML CMX880 baseband processor: its registers, modes and ops, and probe. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <cmlradio/cbus.h>
#include <cmlradio/iio.h>

#include "../alsa/alsa.h"
#include "entry.h"

#define CMX880_CLOCK_TOLERANCE_HZ	1600

#define CMX880_CTCSS_MIN_MILLIHZ	60000
#define CMX880_CTCSS_MAX_MILLIHZ	260000
/* A slot may lie above that, to find the upper edge of the highest tone. */
#define CMX880_CTCSS_SLOT_MAX_MILLIHZ	262000
#define CMX880_SELCALL_MIN_MILLIHZ	300000
#define CMX880_SELCALL_MAX_MILLIHZ	3000000

#define W	CMLRADIO_REG_WRITE
#define R	CMLRADIO_REG_READ

/* Reading RX DATA clears nothing in the chip, but the word belongs to its stream. */
static const struct cmlradio_reg cmx880_regs[] = {
	{ NULL, CMLRADIO_CBUS_GENERAL_RESET, 0, W },
	{ "input_path", CMX880_INPUT_PATH, 2, W, 0xd87f },
	{ "output_path", CMX880_OUTPUT_PATH, 2, W, 0xf83f },
	{ "rssi_thresholds", CMX880_RSSI_THRESHOLDS, 2, W, 0xffff },
	{ "rssi_timing", CMX880_RSSI_TIMING, 1, W, CMX880_RSSI_INTERVAL },
	{ "rssi_data", CMX880_RSSI_DATA, 1, R },
	{ "power_down", CMX880_POWER, 2, W, 0xffef },
	{ "tx_mode", CMX880_TX_MODE, 2, W, 0xffff },
	{ "rx_mode", CMX880_RX_MODE, 2, W, 0xffff },
	{ "tx_data", CMX880_TX_DATA, 2, W, 0xffff, .carries_traffic = true },
	{ "rx_data", CMX880_RX_DATA, 2, R | CMLRADIO_REG_PRECIOUS, .carries_traffic = true },
	{ "status", CMX880_STATUS, 2, R | CMLRADIO_REG_PRECIOUS },
	{ "ffsk_synd", CMX880_FFSK_SYND, 2, W, 0xffff },
	{ "programming", CMX880_PROGRAM, 2, W | CMLRADIO_REG_PORT, 0xffff },
	{ "fs_peak", CMX880_FS_PEAK, 2, R },
	{ "ffsk_sync", CMX880_FFSK_SYNC, 2, W, 0xffff },
	{ "tx_selcall_tone", CMX880_TX_SELCALL_TONE, 2, W, CMX880_NOTONE | CMX880_FREQUENCY_CODE },
	{ "tone_status", CMX880_TONE_STATUS, 2, R },
	{ "dtmf_and_level", CMX880_DTMF_AND_LEVEL, 2, W, 0xffdf },
	{ "irq_mask", CMX880_IRQ_MASK, 2, W, 0xffff },
};

static const struct cmlradio_spi_timing cmx880_timing = {
	.max_speed_hz = 5000000,
	.tcse_ns = 100,
	.tcsh_ns = 100,
	.tcsoff_ns = 1000,
};

static const struct cmlradio_mode cmx880_modes[] = {
	{
		.type = CMLRADIO_DECODER_CTCSS,
		.event = CMLRADIO_EVENT_CTCSS,
		.name = "ctcss",
		.flags = CMLRADIO_DECODER_UNLISTED | CMLRADIO_DECODER_GUARD,
		.response_us = 140000,
		.deresponse_us = 145000 + CMX880_DROPOUT_US,
		.min_millihz = CMX880_CTCSS_MIN_MILLIHZ,
		.max_millihz = CMX880_CTCSS_SLOT_MAX_MILLIHZ,
		.num_slots = CMX880_NUM_SLOTS,
		.bandwidths = cmlradio_tone_bandwidths,
		.num_bandwidths = CMLRADIO_NUM_TONE_BANDWIDTHS,
	}, {
		.type = CMLRADIO_DECODER_TONE,
		.event = CMLRADIO_EVENT_TONE,
		.name = "selcall",
		.flags = CMLRADIO_DECODER_UNLISTED,
		.response_us = 14000,
		.deresponse_us = 22000,
		.min_millihz = CMX880_SELCALL_MIN_MILLIHZ,
		.max_millihz = CMX880_SELCALL_MAX_MILLIHZ,
		.num_slots = CMX880_NUM_SLOTS,
		.bandwidths = cmlradio_tone_bandwidths,
		.num_bandwidths = CMLRADIO_NUM_TONE_BANDWIDTHS,
		.usual_bandwidth = 1,
	}, {
		/* One word of 24 bits at 134.4 bit/s. */
		.type = CMLRADIO_DECODER_DCS,
		.event = CMLRADIO_EVENT_DCS,
		.name = "dcs",
		.response_us = 179000,
		.deresponse_us = 179000 + CMX880_DROPOUT_US,
	}, {
		.type = CMLRADIO_DECODER_FFSK,
		.event = CMLRADIO_EVENT_FFSK,
		.name = "codewords",
		.flags = CMLRADIO_DECODER_AUTO_BAUD,
	}, {
		.type = CMLRADIO_DECODER_FFSK,
		.event = CMLRADIO_EVENT_FFSK,
		.name = "stream",
		.flags = CMLRADIO_DECODER_AUTO_BAUD | CMLRADIO_DECODER_EXTEND,
	}, {
		/* The 24 symbols of a frame sync. */
		.type = CMLRADIO_DECODER_C4FM,
		.event = CMLRADIO_EVENT_C4FM,
		.name = "c4fm",
		.flags = CMLRADIO_DECODER_LOOSE_SYNC,
		.response_us = 5000,
	},
};

static const struct cmlradio_ops cmx880_ops = {
	.reset = cmx880_reset,
	.start_test = cmx880_start_test,
	.check = cmx880_check,
	.apply = cmx880_apply,
	.service = cmx880_service,
	.halt = cmx880_halt,
	.round_decoder = cmx880_round_decoder,
	.ctcss_centre = cmx880_ctcss_centre,
	.round_tones = cmx880_round_tones,
	.round_subtone = cmx880_round_subtone,
	.round_control = cmx880_round_control,
	.start_reading = cmx880_start_reading,
	.read_control = cmx880_read_control,
	.read_port = cmx880_read_port,
	.write_raw = cmx880_write_raw,
};

static const struct cmlradio_chip cmx880_chip = {
	.name = "cmx880",
	.ops = &cmx880_ops,
	.regs = cmx880_regs,
	.num_regs = ARRAY_SIZE(cmx880_regs),
	.caps = CMLRADIO_CAP_TX | CMLRADIO_CAP_TX_TONE | CMLRADIO_CAP_TX_DTMF |
		CMLRADIO_CAP_TX_CTCSS | CMLRADIO_CAP_TX_DCS | CMLRADIO_CAP_TX_FFSK |
		CMLRADIO_CAP_TX_C4FM | CMLRADIO_CAP_TX_CQPSK | CMLRADIO_CAP_RX_DCS_BOTH |
		CMLRADIO_CAP_TX_DTMF_TONE,
	/* Every bit rate and filter follows from the clock. */
	.clock_min_hz = CMX880_CLOCK_HZ - CMX880_CLOCK_TOLERANCE_HZ,
	.clock_max_hz = CMX880_CLOCK_HZ + CMX880_CLOCK_TOLERANCE_HZ,
	.vdd_min_millivolt = 2700,
	.vdd_max_millivolt = 5500,
	.test_us = 1000,
};

static int cmx880_modem_resync(struct cmlradio *radio)
{
	cmx880_modem_end(radio, false);
	return cmx880_apply(radio, 0);
}

static const struct cmlradio_modem_desc cmx880_modem_desc = {
	.tx_depth = sizeof(u16),
	.resync = cmx880_modem_resync,
};

static int cmx880_init_state(struct cmlradio *radio)
{
	struct cmlradio_info *info = &radio->info;
	struct cmx880 *cmx = radio->priv;
	int err;

	cmx->external_clock = device_property_read_bool(radio->parent, "cml,external-clock");
	cmx->cold = !cmx->external_clock;

	info->tone_min_millihz = CMX880_SELCALL_MIN_MILLIHZ;
	info->tone_max_millihz = CMX880_SELCALL_MAX_MILLIHZ;
	info->subtone_min_millihz = CMX880_CTCSS_MIN_MILLIHZ;
	info->subtone_max_millihz = CMX880_CTCSS_MAX_MILLIHZ;

	cmlradio_timer_init(radio, &cmx->tone_poll, cmx880_poll_tones);
	cmlradio_timer_init(radio, &cmx->pacing.timer, cmx880_serve_timed);
	cmlradio_timer_init(radio, &cmx->watchdog, cmx880_streams_watchdog);
	cmlradio_timer_init(radio, &cmx->filler, cmx880_voice_fill_silence);
	cmlradio_timer_init(radio, &cmx->voice_check, cmx880_streams_check_voice);
	cmlradio_timer_init(radio, &cmx->restart_timer, cmx880_restart_decoders);
	cmlradio_timer_init(radio, &cmx->deferred_timer, cmx880_run_deferred);
	cmlradio_timer_init(radio, &cmx->rssi_timer, cmx880_rssi_sample);
	cmlradio_add_state(radio, CMLRADIO_EVENT_THRESHOLD);

	err = cmx880_add_controls(radio);
	if (err)
		return err;

	return cmlradio_add_modes(radio, cmx880_modes, ARRAY_SIZE(cmx880_modes));
}

static int cmx880_probe(struct spi_device *spi)
{
	struct cmlradio *radio;
	struct iio_dev *iio;
	int ret;

	radio = devm_cmlradio_alloc(&spi->dev, &cmx880_chip, sizeof(struct cmx880));
	if (IS_ERR(radio))
		return PTR_ERR(radio);

	ret = devm_cmlradio_cbus_init(radio, &cmx880_timing);
	if (ret)
		return ret;

	ret = devm_cmx880_io_init(radio);
	if (ret)
		return ret;

	ret = cmx880_init_state(radio);
	if (ret)
		return ret;

	cmx880_modem_init(radio);
	ret = devm_cmlradio_modem_init(radio, &cmx880_modem_desc);
	if (ret)
		return ret;

	iio = devm_cmx880_iio_alloc(radio);
	if (IS_ERR(iio))
		return PTR_ERR(iio);

	ret = devm_cmlradio_register(radio, spi->irq);
	if (ret)
		return ret;

	ret = devm_iio_device_register(&spi->dev, iio);
	if (ret)
		return ret;

	return devm_cmx880_audio_register(radio);
}

static const struct of_device_id cmx880_of_match[] = {
	{ .compatible = "cml,cmx880" },
	{ }
};
MODULE_DEVICE_TABLE(of, cmx880_of_match);

static const struct spi_device_id cmx880_ids[] = {
	{ .name = "cmx880" },
	{ }
};
MODULE_DEVICE_TABLE(spi, cmx880_ids);

static struct spi_driver cmx880_driver = {
	.driver = {
		.name = "cmx880",
		.of_match_table = cmx880_of_match,
		.pm = pm_sleep_ptr(&cmlradio_pm_ops),
	},
	.id_table = cmx880_ids,
	.probe = cmx880_probe,
	/* Release PTT first: IIO, ALSA and ASoC wait for their users when they unregister. */
	.remove = cmlradio_cbus_shutdown,
	.shutdown = cmlradio_cbus_shutdown,
};
module_spi_driver(cmx880_driver);

MODULE_DESCRIPTION("CML CMX880 baseband processor");
MODULE_LICENSE("GPL");
