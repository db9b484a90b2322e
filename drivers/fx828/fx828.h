/* SPDX-License-Identifier: GPL-2.0 */
/* CML FX828 CTCSS/DCS/Selcall processor. Sections are those of datasheet D/828/3. */
#ifndef _FX828_H
#define _FX828_H

#include <linux/bitfield.h>

#include <cmlradio/core.h>

#define FX828_SIGNALLING_CONTROL	0x80
#define FX828_SUBAUDIO_TX_ENABLE	BIT(7)
#define FX828_TONE_DECODER_ENABLE	BIT(6)
#define FX828_FAST_DETECT_ENABLE	BIT(5)
#define FX828_SELCALL_TX_ENABLE		BIT(2)
#define FX828_DCS_RX_ENABLE		BIT(0)

#define FX828_STATUS			0x81
#define FX828_DCS_DECODE		BIT(7)
#define FX828_FAST_TONE			BIT(6)
#define FX828_TONE_DECODE		BIT(4)
#define FX828_RX_TONE			GENMASK(3, 0)

#define FX828_SIGNALLING_SETUP		0x82
#define FX828_BANDWIDTH			GENMASK(7, 4)
#define FX828_BANDWIDTH_NARROWEST	8
#define FX828_FAST_PREDICTIVE		BIT(3)
#define FX828_DECODE_SELCALL		BIT(2)
#define FX828_SUBAUDIO_TX_DCS		BIT(1)
#define FX828_DCS_23			BIT(0)

/* The two generators have one layout. */
#define FX828_CTCSS_TX			0x83
#define FX828_SELCALL_TX		0x8d
#define FX828_NOTONE			BIT(15)
#define FX828_DIVIDER			GENMASK(12, 0)
#define FX828_CTCSS_PRESCALE		16
#define FX828_SELCALL_PRESCALE		4

#define FX828_RX_TONE_PROGRAM		0x84
#define FX828_TONE_ADDRESS		GENMASK(15, 12)
#define FX828_TONE_N			GENMASK(11, 6)
#define FX828_TONE_R			GENMASK(5, 0)
#define FX828_NUM_SLOTS			15

#define FX828_DCS_BYTE3			0x85
#define FX828_DCS_BYTE2			0x86
#define FX828_DCS_BYTE1			0x87

#define FX828_GENERAL_CONTROL		0x88
#define FX828_BPF_ENABLE		BIT(7)
#define FX828_BPF_UNMUTE		BIT(6)
#define FX828_BPF_PAD			BIT(5)
#define FX828_DAC			GENMASK(4, 2)
#define FX828_TIMER_ENABLE		BIT(1)
#define FX828_TIMER_RECYCLE		BIT(0)
#define FX828_PAD_CENTIDB		600

#define FX828_AUDIO_CONTROL		0x8a
#define FX828_MOD1			GENMASK(13, 8)
#define FX828_MOD2			GENMASK(5, 0)
#define FX828_MOD_MUTE			0x20
#define FX828_MOD_0DB			0x3f
#define FX828_MOD_STEPS			30
#define FX828_MOD1_STEP_CENTIDB		40
#define FX828_MOD2_STEP_CENTIDB		20

#define FX828_GP_TIMER			0x8b

/* The mask and the flags have one layout. */
#define FX828_IRQ_MASK			0x8e
#define FX828_IRQ_FLAG			0x8f
#define FX828_IRQ_TIMER			BIT(6)
#define FX828_IRQ_COMP_RISE		BIT(5)
#define FX828_IRQ_COMP_FALL		BIT(4)
#define FX828_IRQ_TONE			BIT(3)
#define FX828_IRQ_FAST			BIT(2)
#define FX828_IRQ_DCS			BIT(0)
#define FX828_IRQ_COMP			(FX828_IRQ_COMP_RISE | FX828_IRQ_COMP_FALL)

/* In DCS mode the tone decoder listens for the turn-off tone here (1.6.5). */
#define FX828_TURN_OFF_SLOT		0

#define FX828_FAST_MODE_PREDICTIVE	1

/* The tone decoder's typical times (1.7.1). */
#define FX828_CTCSS_RESPONSE_US		140000
#define FX828_CTCSS_DERESPONSE_US	145000
#define FX828_SELCALL_RESPONSE_US	14000
#define FX828_SELCALL_DERESPONSE_US	22000

/**
 * struct fx828 - what is known of the chip beyond its register cache
 * @slots: the table behind RX TONE PROGRAM
 * @settle: runs while the audio filter powers up
 * @deferred_apply: applies a change that an interrupt has made
 * @unlisted: restarts the tone decoder on an unlisted tone, or ends that tone
 * @restarted: @unlisted has restarted the decoder, which has found nothing since
 * @tick_ns: one count of the timer
 * @dac_step_microvolt: one step of the comparator's reference
 * @turn_off_heard: the tone decoder holds the turn-off tone
 * @testing: the timer runs for the core's test
 * @timer_stopped: the timer was stopped after the flags were last read
 */
struct fx828 {
	u16 slots[FX828_NUM_SLOTS];
	struct cmlradio_timer settle;
	struct cmlradio_timer deferred_apply;
	struct cmlradio_timer unlisted;
	bool restarted;
	u32 tick_ns;
	u32 dac_step_microvolt;
	bool turn_off_heard;
	bool testing;
	bool timer_stopped;
};

/* The FX818 and MX818 lack DCS, Selcall and the comparator. */
static inline bool fx828_is_ctcss_only(const struct cmlradio *radio)
{
	return !(radio->chip->caps & CMLRADIO_CAP_TX_DCS);
}

/* The Selcall or the CTCSS decoder, of which at most one is on, or NULL. */
static inline const struct cmlradio_decoder *fx828_tone_decoder(struct cmlradio *radio)
{
	const struct cmlradio_decoder *selcall = cmlradio_decoder(radio, CMLRADIO_DECODER_TONE);

	return selcall ? selcall : cmlradio_decoder(radio, CMLRADIO_DECODER_CTCSS);
}

static inline void fx828_report_slot(struct cmlradio *radio, int slot)
{
	const struct cmlradio_decoder *tones = fx828_tone_decoder(radio);

	if (tones)
		cmlradio_report_slot(radio, tones->type, slot);
}

/* fx828-apply.c */
int fx828_check(struct cmlradio *radio);
int fx828_apply(struct cmlradio *radio, unsigned long changed);
int fx828_reapply(struct cmlradio *radio);

/* fx828-irq.c */
int fx828_handle_flags(struct cmlradio *radio, unsigned int wanted);
int fx828_service(struct cmlradio *radio);
int fx828_start_test(struct cmlradio *radio);

/* fx828-unlisted.c */
bool fx828_unlisted_update(struct cmlradio *radio, int slot);
int fx828_unlisted_expired(struct cmlradio *radio);
void fx828_unlisted_stop(struct cmlradio *radio);

/* fx828-tones.c */
u16 fx828_rx_word(const struct cmlradio *radio, bool selcall, u32 freq_millihz);
int fx828_round_tones(struct cmlradio *radio, u32 freq_millihz[2]);
u32 fx828_round_subtone(struct cmlradio *radio, u32 freq_millihz);
u32 fx828_ctcss_centre(const struct cmlradio *radio, u32 freq_millihz);
int fx828_round_decoder(struct cmlradio *radio, struct cmlradio_decoder *decoder);

#endif
