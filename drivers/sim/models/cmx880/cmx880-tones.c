// SPDX-License-Identifier: GPL-2.0
/* The CMX880's CTCSS, Selcall and DCS decoders. */

#include <linux/math64.h>

#include "cmx880.h"

#define CMX880_UNLISTED			CMX880_SLOTS
#define CMX880_ANY_TONE			(TONE_LISTED | TONE_UNLISTED)
#define CMX880_SELCALL_SHIFT		8
#define CMX880_SUBAUDIO_STEPS		8192
#define CMX880_TIMEOUT_STEP_NS		(8 * NSEC_PER_MSEC)
#define CMX880_CTCSS_DERESPONSE_NS	(145 * NSEC_PER_MSEC)
#define CMX880_DCS_WORD_NS		(179 * NSEC_PER_MSEC)
/* The rms sensitivities that go with a detection level of 16 mV (1.7.1, note 51). */
#define CMX880_RATED_THRESHOLD_UV	16000
#define CMX880_CTCSS_RATED_UV		15400
#define CMX880_DCS_RATED_UV		29000
#define CMX880_DCS_MAX_ERRORS		3
#define CMX880_POLE_TOLERANCE_PPM	15000

/*
 * The datasheet has R = (k * f - N) * S / f. Solved for the tone, that is
 * f = N * S / (k * S - R), and k * S is the @window.
 */
static u32 sim_cmx880_slot_millihz(u16 word, u32 scale, u32 window)
{
	return 1000 * scale * (u32)FIELD_GET(TONE_N, word) / (window - FIELD_GET(TONE_R, word));
}

static u32 sim_cmx880_ctcss_millihz(const struct cmx880 *cmx, unsigned int slot)
{
	return sim_cmx880_slot_millihz(sim_cmx880_word(cmx, CTCSS_TONES + 2 * slot), 1500, 354);
}

static u32 sim_cmx880_selcall_millihz(const struct cmx880 *cmx, unsigned int slot)
{
	return sim_cmx880_slot_millihz(sim_cmx880_word(cmx, SELCALL_TONES + slot), 6000, 177);
}

/* The tone that a pole is for, by atan(t) = t * (15 + 4t^2) / (15 + 9t^2) nearly. */
static u32 sim_cmx880_pole_millihz(u64 pole)
{
	const u64 one = 16383, millihz_per_radian = 477464;

	return div64_u64(millihz_per_radian * pole * ((15 * one * one + 4 * pole * pole) / 16),
			 one * ((15 * one * one + 9 * pole * pole) / 16));
}

bool sim_cmx880_pole_fits(const struct cmx880 *cmx, unsigned int slot)
{
	u32 pole_millihz =
		sim_cmx880_pole_millihz(sim_cmx880_word(cmx, CTCSS_TONES + 2 * slot + 1));

	return sim_tone_within(pole_millihz, sim_cmx880_ctcss_millihz(cmx, slot),
			       CMX880_POLE_TOLERANCE_PPM);
}

u32 sim_cmx880_band_edge_ppm(const struct cmx880 *cmx, enum cmx880_word detect)
{
	static const u16 will_ppm[] = { 11000, 13000, 16000, 18000, 20000, 22000, 25000, 27000 };
	static const u16 wont_ppm[] = { 24000, 27000, 29000, 32000, 35000, 37000, 40000, 42000 };
	unsigned int step = FIELD_GET(BANDWIDTH_STEP, sim_cmx880_word(cmx, detect));

	if (!(sim_cmx880_word(cmx, detect) & BANDWIDTH_DEFINED))
		return 0;
	return sim_tone_edge_ppm(&cmx->chip, detect * ARRAY_SIZE(will_ppm) + step, will_ppm[step],
				 wont_ppm[step]);
}

static int sim_cmx880_classify(const struct cmx880 *cmx, bool selcall, u32 millihz)
{
	u32 edge_ppm = sim_cmx880_band_edge_ppm(cmx, selcall ? SELCALL_DETECT : SUBAUDIO_DETECT);
	u32 centre_millihz;
	int slot;

	for (slot = 0; slot < CMX880_SLOTS; slot++) {
		centre_millihz = selcall ? sim_cmx880_selcall_millihz(cmx, slot) :
					   sim_cmx880_ctcss_millihz(cmx, slot);
		if (sim_tone_within(millihz, sim_cmx880_millihz(cmx, centre_millihz), edge_ppm) &&
		    (selcall || sim_cmx880_pole_fits(cmx, slot)))
			return slot;
	}
	return CMX880_UNLISTED;
}

static int sim_cmx880_classify_ctcss(struct sim_tone_decoder *decoder, u32 millihz)
{
	return sim_cmx880_classify(container_of(decoder, struct cmx880, tones.ctcss), false,
				   millihz);
}

static int sim_cmx880_classify_selcall(struct sim_tone_decoder *decoder, u32 millihz)
{
	return sim_cmx880_classify(container_of(decoder, struct cmx880, tones.selcall), true,
				   millihz);
}

/* Only the "present" bits raise a flag: one listed tone follows another unannounced. */
static void sim_cmx880_report(struct cmx880 *cmx, int tone, unsigned int shift, u16 flag)
{
	u16 old = cmx->chip.regs[TONE_STATUS] >> shift;
	u16 value = old & ~(TONE_LISTED | TONE_UNLISTED);

	if (tone == CMX880_UNLISTED)
		value |= TONE_UNLISTED;
	else if (tone != SIM_NO_TONE)
		value = (value & ~TONE_NUMBER) | TONE_LISTED | tone;
	cmx->chip.regs[TONE_STATUS] ^= (value ^ old) << shift;

	if ((value ^ old) & TONE_LISTED)
		sim_cmx880_raise(cmx, flag, flag);
	if ((value ^ old) & TONE_UNLISTED)
		sim_cmx880_raise(cmx, flag, flag | MASK_UNLISTED);
}

/* Whether a decoder that hears nothing still shows the @bits that it had when it stopped. */
static bool sim_cmx880_keeps_status(struct cmx880 *cmx, u16 type, u16 bits, s64 fresh_ns)
{
	return sim_cmx880_reads(cmx, TONE_STATUS_STAYS) && cmx->power.processor &&
	       (cmx->chip.regs[TONE_STATUS] & bits) &&
	       (!(cmx->rx.types & type) || !sim_cmx880_reached(cmx, fresh_ns));
}

static void sim_cmx880_update_ctcss_status(struct cmx880 *cmx)
{
	struct cmx880_tones *tones = &cmx->tones;
	int tone = tones->ctcss.reported;

	if (tone == SIM_NO_TONE && tones->nrz_heard)
		tone = CMX880_UNLISTED;
	if (tone != SIM_NO_TONE ||
	    !sim_cmx880_keeps_status(cmx, RX_CTCSS, CMX880_ANY_TONE, tones->ctcss_fresh_ns))
		sim_cmx880_report(cmx, tone, 0, FLAG_CTCSS);
}

static void sim_cmx880_update_selcall_status(struct cmx880 *cmx)
{
	int tone = cmx->tones.selcall.reported;

	if (tone != SIM_NO_TONE ||
	    !sim_cmx880_keeps_status(cmx, RX_SELCALL, CMX880_ANY_TONE << CMX880_SELCALL_SHIFT,
				     cmx->tones.selcall_fresh_ns))
		sim_cmx880_report(cmx, tone, CMX880_SELCALL_SHIFT, FLAG_SELCALL);
}

static void sim_cmx880_report_ctcss(struct sim_tone_decoder *decoder, int tone)
{
	struct cmx880 *cmx = container_of(decoder, struct cmx880, tones.ctcss);

	sim_cmx880_update_ctcss_status(cmx);
	if (tone != SIM_NO_TONE && tone != CMX880_UNLISTED)
		sim_cmx880_rx_identify(cmx, RX_CTCSS);
	if (sim_cmx880_reads(cmx, VOICE_NEEDS_TONE))
		sim_cmx880_update_soon(cmx);
}

static void sim_cmx880_report_selcall(struct sim_tone_decoder *decoder, int tone)
{
	sim_cmx880_update_selcall_status(container_of(decoder, struct cmx880, tones.selcall));
}

/* Whether a listed CTCSS tone or the DCS code is there. */
bool sim_cmx880_hears_subaudio(const struct cmx880 *cmx)
{
	u16 status = cmx->chip.regs[TONE_STATUS];

	return ((cmx->rx.types & RX_CTCSS) && (status & TONE_LISTED)) ||
	       ((cmx->rx.types & RX_DCS) && (status & DCS_PRESENT));
}

/* DCS is energy in the sub-audio band, which the CTCSS decoder may take for a tone. */
static void sim_cmx880_update_nrz(struct cmx880 *cmx)
{
	bool on = sim_cmx880_reads(cmx, DCS_AS_TONE) && (cmx->rx.types & RX_CTCSS);
	const struct sim_item *nrz = on ? sim_scene_find(&cmx->chip, SIM_NRZ) : NULL;
	struct cmx880_tones *tones = &cmx->tones;
	const struct sim_tone_band *band = &tones->ctcss_band;
	bool present = nrz && nrz->level_cdb >= band->sensitivity_cdb;

	if (present != tones->nrz_present)
		tones->nrz_due_ns = cmx->chip.now_ns +
				    (present ? band->response_ns : band->deresponse_ns);
	tones->nrz_present = present;
	if (present == tones->nrz_heard || (on && !sim_cmx880_reached(cmx, tones->nrz_due_ns)))
		return;

	tones->nrz_heard = present;
	if (present)
		sim_cmx880_rx_identify(cmx, RX_CTCSS);
}

static u32 sim_cmx880_dropout_ns(const struct cmx880 *cmx)
{
	return FIELD_GET(DETECT_TIMEOUT, sim_cmx880_word(cmx, SUBAUDIO_DETECT)) *
	       CMX880_TIMEOUT_STEP_NS;
}

static void sim_cmx880_report_dcs(struct sim_dcs_receiver *receiver, bool matched)
{
	struct cmx880 *cmx = sim_to_cmx880(receiver->chip);

	if (!matched)
		cmx->tones.dcs_lost_ns = cmx->chip.now_ns + sim_cmx880_dropout_ns(cmx);
	sim_cmx880_update_soon(cmx);
}

static void sim_cmx880_update_dcs_status(struct cmx880 *cmx)
{
	struct cmx880_tones *tones = &cmx->tones;
	u16 *status = &cmx->chip.regs[TONE_STATUS];
	u16 old = *status;

	if (tones->dcs_true.matched || tones->dcs_inverse.matched) {
		*status &= ~DCS_INVERTED;
		*status |= tones->dcs_true.matched ? DCS_PRESENT : DCS_PRESENT | DCS_INVERTED;
		sim_cmx880_rx_identify(cmx, RX_DCS);
	} else if (!sim_cmx880_keeps_status(cmx, RX_DCS, DCS_PRESENT, tones->dcs_fresh_ns) &&
		   (!(cmx->rx.types & RX_DCS) || sim_cmx880_reached(cmx, tones->dcs_lost_ns))) {
		*status &= ~DCS_PRESENT;
	}
	if ((*status ^ old) & DCS_PRESENT)
		sim_cmx880_raise(cmx, FLAG_DCS, FLAG_DCS);
}

static int sim_cmx880_subaudio_sensitivity_cdb(const struct cmx880 *cmx, u32 rated_uv)
{
	u32 steps = FIELD_GET(DETECT_LEVEL, sim_cmx880_word(cmx, SUBAUDIO_DETECT));
	u32 threshold_uv = sim_cmx880_vdd_uv(cmx, steps, CMX880_SUBAUDIO_STEPS);

	return sim_cmx880_rx_sensitivity_cdb(cmx,
					     threshold_uv * rated_uv / CMX880_RATED_THRESHOLD_UV,
					     rated_uv);
}

static void sim_cmx880_listen_dcs(struct cmx880 *cmx, struct sim_dcs_receiver *receiver, u16 type)
{
	bool on = cmx->rx.types & type;
	struct sim_dcs_code code = sim_cmx880_dcs_code(cmx, on, type == RX_DCS_INVERSE);

	sim_dcs_listen(receiver, &code, CMX880_DCS_MAX_ERRORS,
		       on ? sim_cmx880_subaudio_sensitivity_cdb(cmx, CMX880_DCS_RATED_UV) : 0);
}

/* A decoder that starts takes its de-response time to find that an old signal has gone. */
static void sim_cmx880_note_starts(struct cmx880 *cmx)
{
	struct cmx880_tones *tones = &cmx->tones;
	u16 started = cmx->rx.types & ~tones->running;
	s64 now_ns = cmx->chip.now_ns;

	tones->running = cmx->rx.types;
	if (started & RX_SELCALL)
		tones->selcall_fresh_ns = now_ns + tones->selcall_band.deresponse_ns;
	if (started & RX_CTCSS)
		tones->ctcss_fresh_ns = now_ns + CMX880_CTCSS_DERESPONSE_NS +
					sim_cmx880_dropout_ns(cmx);
	if (started & RX_DCS)
		tones->dcs_fresh_ns = now_ns + CMX880_DCS_WORD_NS + sim_cmx880_dropout_ns(cmx);
}

void sim_cmx880_tones_update(struct cmx880 *cmx)
{
	struct cmx880_tones *tones = &cmx->tones;
	struct sim_tone_band *band = NULL;

	sim_cmx880_note_starts(cmx);
	if (cmx->rx.types & RX_CTCSS) {
		band = &tones->ctcss_band;
		band->sensitivity_cdb =
			sim_cmx880_subaudio_sensitivity_cdb(cmx, CMX880_CTCSS_RATED_UV);
		band->deresponse_ns = CMX880_CTCSS_DERESPONSE_NS + sim_cmx880_dropout_ns(cmx);
	}
	sim_tone_listen(&tones->ctcss, band);
	sim_cmx880_update_nrz(cmx);
	sim_cmx880_update_ctcss_status(cmx);

	band = NULL;
	if (cmx->rx.types & RX_SELCALL) {
		band = &tones->selcall_band;
		band->sensitivity_cdb = sim_cmx880_rx_inband_sensitivity_cdb(cmx);
	}
	sim_tone_listen(&tones->selcall, band);
	sim_cmx880_update_selcall_status(cmx);

	sim_cmx880_listen_dcs(cmx, &tones->dcs_true, RX_DCS_TRUE);
	sim_cmx880_listen_dcs(cmx, &tones->dcs_inverse, RX_DCS_INVERSE);
	sim_cmx880_update_dcs_status(cmx);
}

void sim_cmx880_tones_init(struct cmx880 *cmx)
{
	struct cmx880_tones *tones = &cmx->tones;

	tones->ctcss_band = (struct sim_tone_band) {
		.min_millihz = 60000,
		.max_millihz = 260000,
		.subaudio = true,
		.rated_snr_cdb = SIM_COMPOSITE_SNR_CDB,
		.response_ns = 140 * NSEC_PER_MSEC,
		.spread_percent = 10,
	};
	tones->ctcss.classify = sim_cmx880_classify_ctcss;
	tones->ctcss.report = sim_cmx880_report_ctcss;
	tones->ctcss.unlisted = CMX880_UNLISTED;
	sim_tone_init(&cmx->chip, &tones->ctcss);

	tones->selcall_band = (struct sim_tone_band) {
		SIM_SELCALL_IN_NOISE,
		.min_millihz = 300000,
		.max_millihz = 3000000,
		.response_ns = 14 * NSEC_PER_MSEC,
		.deresponse_ns = 22 * NSEC_PER_MSEC,
		.spread_percent = 10,
	};
	tones->selcall.classify = sim_cmx880_classify_selcall;
	tones->selcall.report = sim_cmx880_report_selcall;
	tones->selcall.unlisted = CMX880_UNLISTED;
	sim_tone_init(&cmx->chip, &tones->selcall);

	sim_dcs_receiver_init(&cmx->chip, &tones->dcs_true, sim_cmx880_report_dcs);
	sim_dcs_receiver_init(&cmx->chip, &tones->dcs_inverse, sim_cmx880_report_dcs);
}
