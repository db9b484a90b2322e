/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The paging chips' part of /dev/cmlradioN: the FX803's frequency counter and
 * switches, and the CMX823's tone groups. <linux/cmlradio.h> includes this.
 */
#ifndef _UAPI_LINUX_CMLRADIO_TONE_H
#define _UAPI_LINUX_CMLRADIO_TONE_H

#include <linux/const.h>

/**
 * enum cmlradio_tone_control_id - further controls, beside &enum cmlradio_control_id
 * @CMLRADIO_CTRL_COUNTER_BAND: the &enum cmlradio_band in which the counter
 *	measures for IIO while the tone decoder is off
 * @CMLRADIO_CTRL_NOTONE_TIMER: how long after its last measurement a tone is
 *	over; twice this in the Mid band. &cmlradio_decoder_info.deresponse_ns
 *	follows it.
 * @CMLRADIO_CTRL_AUDIO_SWITCH: the stand-alone switch: &enum cmlradio_switch.
 *	On auto it passes audio during a transmission, except while tones are sent.
 * @CMLRADIO_CTRL_SUM_SWITCH: the switch after the summing amplifier. On auto it
 *	passes audio during a transmission or while a generator plays.
 * @CMLRADIO_CTRL_CAL_CUES: what that output carries: &enum cmlradio_cal_cues
 * @CMLRADIO_CTRL_LOGIC_INPUT: read-only: the level of the logic input
 * @CMLRADIO_CTRL_UNLISTED_POLL: how often to look for an unlisted tone that
 *	follows silence, on a chip that does not interrupt for one
 * @CMLRADIO_CTRL_DECODED_TONE: read-only: the listed tone that sounds now, or 0
 */
enum cmlradio_tone_control_id {
	CMLRADIO_CTRL_COUNTER_BAND	= 32,
	CMLRADIO_CTRL_NOTONE_TIMER	= 33,
	CMLRADIO_CTRL_AUDIO_SWITCH	= 34,
	CMLRADIO_CTRL_SUM_SWITCH	= 35,
	CMLRADIO_CTRL_CAL_CUES		= 36,
	CMLRADIO_CTRL_LOGIC_INPUT	= 37,
	CMLRADIO_CTRL_UNLISTED_POLL	= 38,
	CMLRADIO_CTRL_DECODED_TONE	= 39,
};

/**
 * enum cmlradio_band - a frequency counter's bands, and its tone decoder's modes
 * @CMLRADIO_BAND_HIGH: 625 to 3000 Hz, with a 4.032 MHz crystal
 * @CMLRADIO_BAND_MID: 313 to 1500 Hz
 * @CMLRADIO_BAND_EXTENDED: 1250 to 6000 Hz
 * @CMLRADIO_BAND_WIDE: Mid and High by turns, until one of them holds a tone.
 *	The mode's response and de-response times are means, not limits.
 */
enum cmlradio_band {
	CMLRADIO_BAND_HIGH	= 0,
	CMLRADIO_BAND_MID	= 1,
	CMLRADIO_BAND_EXTENDED	= 2,
	CMLRADIO_BAND_WIDE	= 3,
};

/**
 * enum cmlradio_switch - states of an analogue switch
 * @CMLRADIO_SWITCH_OFF: it passes nothing
 * @CMLRADIO_SWITCH_ON: it passes audio
 * @CMLRADIO_SWITCH_AUTO: it follows the transmitter, as its control describes
 */
enum cmlradio_switch {
	CMLRADIO_SWITCH_OFF	= 0,
	CMLRADIO_SWITCH_ON	= 1,
	CMLRADIO_SWITCH_AUTO	= 2,
};

/**
 * enum cmlradio_cal_cues - values of %CMLRADIO_CTRL_CAL_CUES
 * @CMLRADIO_CUES: the summing amplifier's sine wave, for beeps
 * @CMLRADIO_CAL: a square wave from the second generator, for calibration
 */
enum cmlradio_cal_cues {
	CMLRADIO_CUES	= 0,
	CMLRADIO_CAL	= 1,
};

/**
 * enum cmlradio_slot_flag - a slot's part in two-tone pages, or its overlaps
 * @CMLRADIO_SLOT_FIRST: the tone begins a page, or is a long tone
 * @CMLRADIO_SLOT_SECOND: it follows a first tone, and is not heard otherwise
 * @CMLRADIO_SLOT_OVERLAPS_BELOW: out, for %CMLRADIO_DECODER_OVERLAPS: the next
 *	lower tone, standard or listed, may be reported as this one. A listed
 *	tone is taken to be up to 0.5 % off.
 * @CMLRADIO_SLOT_OVERLAPS_ABOVE: the same for the next higher tone
 *
 * A slot with neither of the first two flags, or both, is always heard. A list
 * of second tones alone is EINVAL.
 */
enum cmlradio_slot_flag {
	CMLRADIO_SLOT_FIRST		= _BITUL(0),
	CMLRADIO_SLOT_SECOND		= _BITUL(1),
	CMLRADIO_SLOT_OVERLAPS_BELOW	= _BITUL(2),
	CMLRADIO_SLOT_OVERLAPS_ABOVE	= _BITUL(3),
};

#endif /* _UAPI_LINUX_CMLRADIO_TONE_H */
