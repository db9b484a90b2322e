// SPDX-License-Identifier: GPL-2.0
/* The CMX880's own keys in the "status" file. */

#include <linux/bitops.h>
#include <linux/seq_file.h>

#include "cmx880.h"

/* Prints the names of the bits that are set, where @names begins with bit 15. */
static void sim_cmx880_show_bits(struct seq_file *s, const char *key, const char *const *names,
				 u16 bits)
{
	const char *separator = "";
	unsigned int i;

	seq_printf(s, "%s=%s", key, bits ? "" : "none");
	for (i = 0; bits; i++, bits <<= 1) {
		if (bits & BIT(15)) {
			seq_printf(s, "%s%s", separator, names[i]);
			separator = ",";
		}
	}
	seq_putc(s, '\n');
}

static const char *sim_cmx880_start_state(bool wanted, bool ready)
{
	if (ready)
		return "on";
	return wanted ? "starting" : "off";
}

static void sim_cmx880_show_power(const struct cmx880 *cmx, struct seq_file *s)
{
	static const char *const blocks[] = {
		"mic1", "mic2", "disc", "adc", "dac1", "dac2", "mod1", "mod2", "audio", "bias",
		"processor",
	};
	u16 power = cmx->chip.regs[POWER_DOWN];

	sim_cmx880_show_bits(s, "blocks", blocks, power & POWER_BLOCKS);
	seq_printf(s, "powered=%u\nclock=%s\nbias=%s\nclock_out=%d\nprogramming_flag=%d\n",
		   hweight16(power & (POWER_BLOCKS | RSSI_MONITOR)),
		   sim_cmx880_start_state(!(power & XTAL_N), cmx->power.clock),
		   sim_cmx880_start_state(power & POWER_BIAS, cmx->power.bias),
		   cmx->power.clock && !(power & CLOCK_OUT_N),
		   sim_cmx880_all_set(cmx, STATUS, FLAG_PROGRAMMING));
	seq_printf(s, "rssi_monitor=%d\nrssi_interval_ns=%u\nwoken=%d\n", cmx->rssi.running,
		   sim_cmx880_rssi_interval_ns(cmx), cmx->rssi.woken);
}

static void sim_cmx880_show_gain(struct seq_file *s, const char *key, u32 gain)
{
	int gain_cdb = sim_microvolts_level(gain) - sim_microvolts_level(CMX880_UNITY);

	if (gain)
		seq_printf(s, "%s_cdb=%d\n", key, gain_cdb);
	else
		seq_printf(s, "%s_cdb=mute\n", key);
}

static void sim_cmx880_show_paths(const struct cmx880 *cmx, struct seq_file *s)
{
	static const char *const inputs[] = { "none", "mic1", "mic2", "disc" };
	static const char *const sources[] = { "none", "cbus", "fsb", "internal" };
	static const char *const filters[] = { "none", "12.5", "25", "apco" };
	unsigned int rx_filter = sim_cmx880_field(cmx, RX_MODE, RX_FILTER);
	unsigned int tx_filter = sim_cmx880_field(cmx, TX_MODE, TX_FILTER);
	u32 mod2_gain = sim_cmx880_pin_gain(cmx, CMX880_MOD2, false) ?:
			sim_cmx880_pin_gain(cmx, CMX880_MOD2, true);

	seq_printf(s, "input=%s\nsource=%s\n",
		   inputs[sim_cmx880_field(cmx, INPUT_PATH, INPUT_SELECT)],
		   sources[sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE)]);
	seq_printf(s, "rx_filter=%s\ndeemphasis=%lu\ntx_filter=%s\npreemphasis=%lu\n",
		   filters[rx_filter >> 1], rx_filter & FILTER_EMPHASIS, filters[tx_filter >> 1],
		   tx_filter & FILTER_EMPHASIS);
	sim_cmx880_show_gain(s, "input", sim_cmx880_input_gain(cmx));
	sim_cmx880_show_gain(s, "mod1", sim_cmx880_pin_gain(cmx, CMX880_MOD1, false));
	sim_cmx880_show_gain(s, "mod2", mod2_gain);
	sim_cmx880_show_gain(s, "audio", sim_cmx880_pin_gain(cmx, CMX880_AUDIO, false));
	seq_printf(s, "audio=%s\n",
		   !cmx->tx.mode && sim_cmx880_voice_out(cmx) &&
		   sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE) &&
		   sim_cmx880_pin_gain(cmx, CMX880_AUDIO, false) ? "passing" : "muted");
}

static void sim_cmx880_show_modes(const struct cmx880 *cmx, struct seq_file *s)
{
	static const char *const types[] = {
		"c4fm", "ffsk1200", "ffsk2400", "ctcss", "dcs", "dcs-inverse", "selcall",
	};
	static const char *const signals[] = {
		NULL, "voice", "ctcss", "dcs", "selcall", "dtmf", "ffsk", NULL, "cqpsk", "c4fm",
	};

	seq_printf(s, "rx=%d\ntx=%d\nrx_data=%s\ntx_data=%s\n", cmx->rx.on, !!cmx->tx.mode,
		   sim_cmx880_formats[cmx->rx.data].name, sim_cmx880_formats[cmx->tx.data].name);
	sim_cmx880_show_bits(s, "decoders", types, cmx->rx.types);
	sim_cmx880_show_bits(s, "identified", types, cmx->rx.identified & cmx->rx.types);
	sim_cmx880_show_bits(s, "sending", signals,
			     cmx->tx.mode & (TX_VOICE | TX_SUBAUDIO | TX_INBAND | TX_DIGITAL));
	seq_printf(s, "ctcss_edge_ppm=%u\nselcall_edge_ppm=%u\n",
		   sim_cmx880_band_edge_ppm(cmx, SUBAUDIO_DETECT),
		   sim_cmx880_band_edge_ppm(cmx, SELCALL_DETECT));
}

void sim_cmx880_show_status(struct sim_chip *chip, struct seq_file *s)
{
	const struct cmx880 *cmx = sim_to_cmx880(chip);

	sim_cmx880_show_power(cmx, s);
	sim_cmx880_show_paths(cmx, s);
	sim_cmx880_show_modes(cmx, s);
	seq_printf(s, "fsb_last_word=%u\npattern_errors=%llu\n", cmx->fsb.last_out,
		   cmx->tx.pattern_errors);
	seq_printf(s, "rx_straddled=%llu\n", cmx->rx.stream.counters.straddled);
	sim_cmx880_stream_show(&cmx->rx.stream, "rx", s);
	sim_cmx880_stream_show(&cmx->tx.stream, "tx", s);
}
