/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The interface of /dev/cmlradioN: CML two-way-radio signalling chips.
 *
 * Every struct has one layout on 32 and 64 bits. Fields named padding, and
 * flag bits that are not defined here, must be zero.
 *
 * A refused call changes nothing. The errors are:
 *
 *   EOPNOTSUPP  the chip, or the way it is wired, lacks the function
 *   ERANGE      a value is outside what the chip can do
 *   E2BIG       a list is longer than its limit
 *   EBUSY       a clash of modes, or another file has claimed the function
 *   EAGAIN      the channel is in use and CMLRADIO_CTRL_REFUSE_BUSY is on, or
 *               CMLRADIO_CTRL_TX_REST has not passed since a time-out
 *   EBADF       the call changes something, and the file is read-only
 *   EINVAL      a malformed request
 *   ENODEV      the device has gone
 *   EIO         the chip could not be reached
 *   ENOLINK     the PTT line did not follow when it was keyed
 */
#ifndef _UAPI_LINUX_CMLRADIO_H
#define _UAPI_LINUX_CMLRADIO_H

#include <linux/cmlradio_control.h>
#include <linux/cmlradio_tone.h>
#include <linux/const.h>
#include <linux/ioctl.h>
#include <linux/types.h>

#define CMLRADIO_MAX_BANDWIDTHS	16
#define CMLRADIO_MAX_SLOTS	64
#define CMLRADIO_MAX_STEPS	1024
#define CMLRADIO_EVENT_QUEUE_LEN 256

/**
 * enum cmlradio_cap - what a device can do, beyond its decoders and controls
 * @CMLRADIO_CAP_IRQ: the interrupt line is wired; otherwise the driver polls
 * @CMLRADIO_CAP_PTT: a PTT line is wired
 * @CMLRADIO_CAP_COS: a carrier (COS) line is wired
 * @CMLRADIO_CAP_TX: the chip can transmit
 * @CMLRADIO_CAP_TX_TONE: it sends sequences of in-band tones
 * @CMLRADIO_CAP_TX_DUAL_TONE: a step may hold any two tones
 * @CMLRADIO_CAP_TX_DTMF: a step may hold a DTMF pair, the low tone first
 * @CMLRADIO_CAP_TX_CTCSS: it sends CTCSS
 * @CMLRADIO_CAP_TX_DCS: it sends DCS
 * @CMLRADIO_CAP_FULL_DUPLEX: it receives in-band signals while it transmits
 */
enum cmlradio_cap {
	CMLRADIO_CAP_IRQ		= _BITUL(0),
	CMLRADIO_CAP_PTT		= _BITUL(1),
	CMLRADIO_CAP_COS		= _BITUL(2),
	CMLRADIO_CAP_TX			= _BITUL(3),
	CMLRADIO_CAP_TX_TONE		= _BITUL(4),
	CMLRADIO_CAP_TX_DUAL_TONE	= _BITUL(5),
	CMLRADIO_CAP_TX_DTMF		= _BITUL(6),
	CMLRADIO_CAP_TX_CTCSS		= _BITUL(7),
	CMLRADIO_CAP_TX_DCS		= _BITUL(8),
	CMLRADIO_CAP_FULL_DUPLEX	= _BITUL(9),
};

/**
 * struct cmlradio_info - what a device is
 * @chip: the chip's name in lower case, such as "fx828"
 * @label: the device tree's label, or empty
 * @bus: the parent device's name, such as "spi0.0"
 * @caps: a mask of &enum cmlradio_cap
 * @decoders: bit N is set if the chip has &enum cmlradio_decoder_type N
 * @clock_hz: the chip's clock rate
 * @tone_min_millihz: the lowest in-band tone that it sends
 * @tone_max_millihz: the highest
 * @subtone_min_millihz: the lowest CTCSS tone that it sends
 * @subtone_max_millihz: the highest
 * @padding: reserved
 */
struct cmlradio_info {
	char chip[CMLRADIO_NAME_SIZE];
	char label[CMLRADIO_NAME_SIZE];
	char bus[CMLRADIO_NAME_SIZE];
	__aligned_u64 caps;
	__u32 decoders;
	__u32 clock_hz;
	__u32 tone_min_millihz;
	__u32 tone_max_millihz;
	__u32 subtone_min_millihz;
	__u32 subtone_max_millihz;
	__u32 padding[16];
};

/**
 * struct cmlradio_stats - counts since the driver was bound
 * @interrupts: times that the chip asked for attention
 * @events: events raised
 * @events_lost: events dropped from full queues, over all files
 * @own_events_lost: those dropped from this file's queue
 * @faults: times that the chip had to be restored, or the PTT line failed
 * @tx_timeouts: transmissions cut off by the time-out
 * @rx_frames: modem frames received
 * @rx_overruns: times that received data was lost inside the chip
 * @rx_frames_lost: frames dropped from full queues, over all readers
 * @tx_frames: modem frames sent whole
 * @tx_underruns: those spoiled by an underrun
 * @tx_keyups: times that the transmitter was keyed
 * @tx_time_ns: how long it has been keyed, up to this moment
 * @squelch_openings: times that %CMLRADIO_EVENT_SQUELCH began
 * @late_words: words of voice or data that the host was too late to move
 * @bus_errors: register transfers that failed
 * @resets: attempts to reset the chip: after a fault, on resume, or on request
 * @padding: reserved
 */
struct cmlradio_stats {
	__aligned_u64 interrupts;
	__aligned_u64 events;
	__aligned_u64 events_lost;
	__aligned_u64 own_events_lost;
	__aligned_u64 faults;
	__aligned_u64 tx_timeouts;
	__aligned_u64 rx_frames;
	__aligned_u64 rx_overruns;
	__aligned_u64 rx_frames_lost;
	__aligned_u64 tx_frames;
	__aligned_u64 tx_underruns;
	__aligned_u64 tx_keyups;
	__aligned_u64 tx_time_ns;
	__aligned_u64 squelch_openings;
	__aligned_u64 late_words;
	__aligned_u64 bus_errors;
	__aligned_u64 resets;
	__aligned_u64 padding[7];
};

/**
 * enum cmlradio_dcs_flag - forms of a DCS word
 * @CMLRADIO_DCS_INVERTED: every bit is inverted on air, as in 023I
 * @CMLRADIO_DCS_24BIT: 24 bits; a computed word gains an even parity bit
 * @CMLRADIO_DCS_RAW: take &cmlradio_dcs.word as given
 * @CMLRADIO_DCS_BOTH: for a decoder, with %CMLRADIO_CAP_RX_DCS_BOTH: hear both
 *	polarities. Its events lack this flag, and have %CMLRADIO_DCS_INVERTED as
 *	heard. It is EINVAL together with that flag, and for sending.
 */
enum cmlradio_dcs_flag {
	CMLRADIO_DCS_INVERTED	= _BITUL(0),
	CMLRADIO_DCS_24BIT	= _BITUL(1),
	CMLRADIO_DCS_RAW	= _BITUL(2),
	CMLRADIO_DCS_BOTH	= _BITUL(3),
};

/**
 * struct cmlradio_dcs - a DCS code
 * @code: 0 to 0777; with %CMLRADIO_DCS_RAW it returns the word's low 9 bits
 * @flags: a mask of &enum cmlradio_dcs_flag
 * @word: out, or in with %CMLRADIO_DCS_RAW: the bits before any inversion,
 *	bit 0 first on air
 */
struct cmlradio_dcs {
	__u32 code;
	__u32 flags;
	__u32 word;
};

/**
 * enum cmlradio_decoder_type - the receivers that a chip may have
 * @CMLRADIO_DECODER_CTCSS: sub-audio tones from a list
 * @CMLRADIO_DECODER_TONE: in-band tones from a list
 * @CMLRADIO_DECODER_DCS: one DCS code, and the turn-off tone
 * @CMLRADIO_DECODER_FAST: a quick, coarse sub-audio detector. Mode 0 takes no
 *	tone and hears any; mode 1 takes one, and hears what lies near it.
 */
enum cmlradio_decoder_type {
	CMLRADIO_DECODER_CTCSS	= 0,
	CMLRADIO_DECODER_TONE	= 1,
	CMLRADIO_DECODER_DCS	= 2,
	CMLRADIO_DECODER_FAST	= 3,
};

/**
 * enum cmlradio_decoder_flag - how a decoder is set
 * @CMLRADIO_DECODER_ENABLE: it runs; without this the other fields are ignored
 * @CMLRADIO_DECODER_CLAIM: until this file releases it or closes, other files
 *	get EBUSY if they set it otherwise
 * @CMLRADIO_DECODER_BORROW: claim it, and put the device's persistent setting
 *	back when the last claim ends. Needs %CMLRADIO_DECODER_ENABLE. EBUSY if
 *	a squelch depends on a different persistent setting. What a borrowed
 *	setting hears never opens the squelch.
 * @CMLRADIO_DECODER_STANDING: when reading: return the persistent setting, not
 *	a borrower's
 * @CMLRADIO_DECODER_TRY: when setting: check and fill in, but set nothing
 * @CMLRADIO_DECODER_DEFER: when setting: in place of EBUSY, store it as the
 *	persistent setting, and start it once the clash or the claim has ended.
 *	Not with %CMLRADIO_DECODER_CLAIM, _BORROW or _TRY.
 * @CMLRADIO_DECODER_OVERLAPS: when reading the CTCSS decoder: flag each slot
 *	that a neighbouring tone may pass for; see &enum cmlradio_slot_flag
 * @CMLRADIO_DECODER_UNLISTED: also report steady tones that are in no slot
 * @CMLRADIO_DECODER_MEASURE: take no slots, and report every steady tone with
 *	its measured frequency. Each has an end event, with the mean over its length.
 * @CMLRADIO_DECODER_GUARD: for CTCSS at its narrowest bandwidth: use the spare
 *	slots to keep out each tone's neighbours, standard or listed. A tone that
 *	has one is then sure to decode only within 0.5 %.
 *
 * A setting that is read back has %CMLRADIO_DECODER_CLAIM if any file claims
 * the decoder, and %CMLRADIO_DECODER_BORROW if it is a borrower's.
 *
 * A persistent setting is never dropped. If the chip cannot run it when its
 * decoder is given back, %CMLRADIO_EVENT_RX_PAUSE holds until it can.
 */
enum cmlradio_decoder_flag {
	CMLRADIO_DECODER_ENABLE		= _BITUL(0),
	CMLRADIO_DECODER_CLAIM		= _BITUL(1),
	CMLRADIO_DECODER_BORROW		= _BITUL(2),
	CMLRADIO_DECODER_STANDING	= _BITUL(3),
	CMLRADIO_DECODER_TRY		= _BITUL(4),
	CMLRADIO_DECODER_DEFER		= _BITUL(5),
	CMLRADIO_DECODER_OVERLAPS	= _BITUL(6),
	CMLRADIO_DECODER_UNLISTED	= _BITUL(8),
	CMLRADIO_DECODER_MEASURE	= _BITUL(9),
	CMLRADIO_DECODER_GUARD		= _BITUL(10),
};

/**
 * struct cmlradio_bandwidth - one width of a tone decoder
 * @accept_ppm: a tone this near to a slot's centre will decode
 * @reject_ppm: one this far from it will not
 */
struct cmlradio_bandwidth {
	__u32 accept_ppm;
	__u32 reject_ppm;
};

/**
 * struct cmlradio_decoder_info - the limits of one mode of a decoder
 * @type: in: an &enum cmlradio_decoder_type
 * @mode: in: 0 to @num_modes - 1
 * @num_modes: how many modes this decoder has
 * @flags: the optional &enum cmlradio_decoder_flag that the mode takes
 * @name: the mode's name
 * @response_ns: from a signal's start to its event
 * @deresponse_ns: from its end to its event, if silence follows
 * @min_millihz: the lowest tone that it hears
 * @max_millihz: the highest
 * @num_slots: how many tones it can listen for at once
 * @slot_flags: the flags that a &struct cmlradio_slot may carry
 * @num_bandwidths: entries in @bandwidths
 * @padding: reserved
 * @bandwidths: from the narrowest up
 */
struct cmlradio_decoder_info {
	__u32 type;
	__u32 mode;
	__u32 num_modes;
	__u32 flags;
	char name[CMLRADIO_NAME_SIZE];
	__aligned_u64 response_ns;
	__aligned_u64 deresponse_ns;
	__u32 min_millihz;
	__u32 max_millihz;
	__u32 num_slots;
	__u32 slot_flags;
	__u32 num_bandwidths;
	__u32 padding[11];
	struct cmlradio_bandwidth bandwidths[CMLRADIO_MAX_BANDWIDTHS];
};

/**
 * struct cmlradio_slot - a tone to listen for
 * @freq_millihz: its frequency
 * @actual_millihz: out: the centre that the chip really got
 * @flags: within &cmlradio_decoder_info.slot_flags
 */
struct cmlradio_slot {
	__u32 freq_millihz;
	__u32 actual_millihz;
	__u32 flags;
};

/**
 * struct cmlradio_decoder - the setting of one decoder
 * @type: an &enum cmlradio_decoder_type
 * @flags: a mask of &enum cmlradio_decoder_flag
 * @mode: see &struct cmlradio_decoder_info
 * @bandwidth_ppm: the chip gets the nearest &cmlradio_bandwidth.accept_ppm,
 *	which is returned; 0 asks for the mode's usual one
 * @dcs: the code, for %CMLRADIO_DECODER_DCS
 * @num_slots: entries in @slots
 * @sync_words: for a modem (see cmlradio_modem.h): what starts a message; 0 is unused
 * @message_bytes: a modem's message ends after so many; 0 sets no limit
 * @frame_bytes: it is delivered so many at a time; 0 asks for the most
 * @padding: reserved
 * @slots: where two overlap, the earlier one wins
 *
 * Fields that the decoder has no use for must be zero.
 */
struct cmlradio_decoder {
	__u32 type;
	__u32 flags;
	__u32 mode;
	__u32 bandwidth_ppm;
	struct cmlradio_dcs dcs;
	__u32 num_slots;
	__u16 sync_words[4];
	__u32 message_bytes;
	__u32 frame_bytes;
	__u32 padding[20];
	struct cmlradio_slot slots[CMLRADIO_MAX_SLOTS];
};

/**
 * enum cmlradio_subaudio_type - what goes under a transmission
 * @CMLRADIO_SUBAUDIO_DEFAULT: in a request: what %CMLRADIO_SET_SUBAUDIO set
 * @CMLRADIO_SUBAUDIO_NONE: nothing
 * @CMLRADIO_SUBAUDIO_CTCSS: a tone
 * @CMLRADIO_SUBAUDIO_DCS: a code
 */
enum cmlradio_subaudio_type {
	CMLRADIO_SUBAUDIO_DEFAULT	= 0,
	CMLRADIO_SUBAUDIO_NONE		= 1,
	CMLRADIO_SUBAUDIO_CTCSS		= 2,
	CMLRADIO_SUBAUDIO_DCS		= 3,
};

/**
 * struct cmlradio_subaudio - the sub-audio signal of a transmission
 * @type: an &enum cmlradio_subaudio_type
 * @freq_millihz: the CTCSS tone
 * @actual_millihz: out: the tone that the chip really makes
 * @dcs: the DCS code
 * @padding: reserved
 */
struct cmlradio_subaudio {
	__u32 type;
	__u32 freq_millihz;
	__u32 actual_millihz;
	struct cmlradio_dcs dcs;
	__u32 padding[2];
};

/* In a key or sequence request's flags: drive the chip, but leave PTT alone. */
#define CMLRADIO_TX_NO_PTT	_BITUL(0)
/*
 * In a key request's flags: hold PTT, but leave the chip idle until the next key request
 * or content, so that a half-duplex chip decodes. No sub-audio is sent, and it is EINVAL
 * to name any. It is EBUSY while content plays.
 */
#define CMLRADIO_TX_PTT_ONLY	_BITUL(1)

/**
 * struct cmlradio_key - a request to key the transmitter and hold it
 * @duration_ns: how long until it unkeys by itself; 0 holds it
 * @subaudio: in and out
 * @flags: 0, %CMLRADIO_TX_NO_PTT or %CMLRADIO_TX_PTT_ONLY
 * @padding: reserved
 */
struct cmlradio_key {
	__aligned_u64 duration_ns;
	struct cmlradio_subaudio subaudio;
	__u32 flags;
	__u32 padding[5];
};

/* For %CMLRADIO_UNKEY: stop at once, with no tail, and drop what is unsent. */
#define CMLRADIO_UNKEY_NOW	_BITUL(0)

/**
 * struct cmlradio_step - one step of a tone sequence
 * @duration_ns: its length, 1 ms to 1 hour
 * @freq_millihz: one tone and 0, two tones, or two zeros for a gap; returns
 *	what the chip really makes. With %CMLRADIO_CAP_TX_DTMF_TONE, 0 and then one
 *	of DTMF's eight tones sends that one alone, at its level in a pair.
 */
struct cmlradio_step {
	__aligned_u64 duration_ns;
	__u32 freq_millihz[2];
};

/**
 * struct cmlradio_sequence - tones to send, timed by the kernel
 * @steps: address of an array of &struct cmlradio_step
 * @subaudio: in and out; a transmission under way keeps its own by default
 * @num_steps: 1 to %CMLRADIO_MAX_STEPS
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 * @padding: reserved
 *
 * Unless the file holds the key, the transmitter is keyed for the sequence
 * alone. The call returns at once; %CMLRADIO_DRAIN waits for the end. A
 * sequence that does not fit into the time-out, with its lead-in, tail and
 * drop, is ERANGE. A second one while the first plays is EBUSY.
 */
struct cmlradio_sequence {
	__aligned_u64 steps;
	struct cmlradio_subaudio subaudio;
	__u32 num_steps;
	__u32 flags;
	__u32 padding[4];
};

/**
 * enum cmlradio_event_type - what read() reports
 * @CMLRADIO_EVENT_OVERFLOW: this file's oldest events were dropped (count)
 * @CMLRADIO_EVENT_CARRIER: state: the debounced COS line
 * @CMLRADIO_EVENT_PTT: state: the transmitter is keyed (at the end: reason)
 * @CMLRADIO_EVENT_SQUELCH: state: audio passes
 * @CMLRADIO_EVENT_CTCSS: state: a sub-audio tone (tone)
 * @CMLRADIO_EVENT_TONE: state: an in-band tone (tone)
 * @CMLRADIO_EVENT_DCS: state: the DCS code (dcs)
 * @CMLRADIO_EVENT_FAST: state: the fast detector hears a tone
 * @CMLRADIO_EVENT_THRESHOLD: state: the input is above the threshold
 * @CMLRADIO_EVENT_RX_PAUSE: state: decoders are stopped, because the chip
 *	cannot run them beside what it is doing (decoders)
 * @CMLRADIO_EVENT_FAULT: state: the chip is out of order (fault)
 * @CMLRADIO_EVENT_TURN_OFF: the tone that ends a DCS transmission was heard
 * @CMLRADIO_EVENT_TIMER: the chip's timer ran out
 * @CMLRADIO_EVENT_SENT: a sequence ended (reason)
 * @CMLRADIO_EVENT_TX_TIMEOUT: the time-out cut a transmission off
 * @CMLRADIO_EVENT_TX_END: a transmission without PTT ended (reason)
 * @CMLRADIO_EVENT_SETTINGS: see %CMLRADIO_FOLLOW_DECODERS (settings)
 *
 * A state's event comes when it changes, and has %CMLRADIO_EVENT_PRESENT while
 * it holds. When one tone follows another with no gap, the start of the
 * second is the only event. An end names the tone or code that ended.
 * Programs must skip types that they don't know.
 */
enum cmlradio_event_type {
	CMLRADIO_EVENT_OVERFLOW		= 0,
	CMLRADIO_EVENT_CARRIER		= 1,
	CMLRADIO_EVENT_PTT		= 2,
	CMLRADIO_EVENT_SQUELCH		= 3,
	CMLRADIO_EVENT_CTCSS		= 4,
	CMLRADIO_EVENT_TONE		= 5,
	CMLRADIO_EVENT_DCS		= 6,
	CMLRADIO_EVENT_FAST		= 7,
	CMLRADIO_EVENT_THRESHOLD	= 8,
	CMLRADIO_EVENT_RX_PAUSE		= 9,
	CMLRADIO_EVENT_FAULT		= 10,
	CMLRADIO_EVENT_TURN_OFF		= 11,
	CMLRADIO_EVENT_TIMER		= 12,
	CMLRADIO_EVENT_SENT		= 13,
	CMLRADIO_EVENT_TX_TIMEOUT	= 14,
	CMLRADIO_EVENT_TX_END		= 15,
	CMLRADIO_EVENT_SETTINGS		= 16,
};

/**
 * enum cmlradio_event_flag - details of an event
 * @CMLRADIO_EVENT_PRESENT: the state holds
 * @CMLRADIO_EVENT_UNKNOWN: the chip has not told whether it does
 * @CMLRADIO_EVENT_SNAPSHOT: not a change, but an answer to
 *	%CMLRADIO_QUERY_STATE, with the time and number of the last change
 * @CMLRADIO_EVENT_UNLISTED: the tone is in no slot, and has no frequency
 */
enum cmlradio_event_flag {
	CMLRADIO_EVENT_PRESENT	= _BITUL(0),
	CMLRADIO_EVENT_UNKNOWN	= _BITUL(1),
	CMLRADIO_EVENT_SNAPSHOT	= _BITUL(2),
	CMLRADIO_EVENT_UNLISTED	= _BITUL(3),
};

/**
 * enum cmlradio_reason - why a transmission or sequence ended
 * @CMLRADIO_REASON_DONE: it ran its course
 * @CMLRADIO_REASON_CANCELLED: %CMLRADIO_UNKEY_NOW, a reset or a closed file
 * @CMLRADIO_REASON_TIMEOUT: the transmit time-out
 * @CMLRADIO_REASON_FAULT: the chip could not be reached
 * @CMLRADIO_REASON_SHUTDOWN: suspend, shutdown or unbind
 * @CMLRADIO_REASON_UNDERRUN: a modem frame's bytes came too late
 */
enum cmlradio_reason {
	CMLRADIO_REASON_DONE		= 0,
	CMLRADIO_REASON_CANCELLED	= 1,
	CMLRADIO_REASON_TIMEOUT		= 2,
	CMLRADIO_REASON_FAULT		= 3,
	CMLRADIO_REASON_SHUTDOWN	= 4,
	CMLRADIO_REASON_UNDERRUN	= 5,
};

/**
 * enum cmlradio_fault - what is wrong with a chip
 * @CMLRADIO_FAULT_BUS: a bus transfer failed
 * @CMLRADIO_FAULT_SILENT: the chip does not answer, or has lost its settings
 * @CMLRADIO_FAULT_CONFUSED: it did something that it was not set to do
 * @CMLRADIO_FAULT_STALLED: it did not finish a command
 * @CMLRADIO_FAULT_IRQ_STUCK: the interrupt line is stuck low, or fires without
 *	cause
 * @CMLRADIO_FAULT_IRQ_SILENT: the chip's interrupts do not arrive
 * @CMLRADIO_FAULT_PTT: the PTT line does not read back as it was written
 *
 * After an interrupt fault the driver polls, until %CMLRADIO_RESET. After a PTT
 * fault it writes the line inactive until that reads back. After any other it
 * unkeys, and resets the chip until it works again.
 */
enum cmlradio_fault {
	CMLRADIO_FAULT_BUS		= 1,
	CMLRADIO_FAULT_SILENT		= 2,
	CMLRADIO_FAULT_CONFUSED		= 3,
	CMLRADIO_FAULT_STALLED		= 4,
	CMLRADIO_FAULT_IRQ_STUCK	= 5,
	CMLRADIO_FAULT_IRQ_SILENT	= 6,
	CMLRADIO_FAULT_PTT		= 7,
};

/**
 * struct cmlradio_event - what read() returns, a whole number at a time
 * @timestamp_ns: CLOCK_MONOTONIC, taken in the hard interrupt if there is one
 * @seqno: counts the device's events from 1; 0 in one that is for this file alone
 * @type: an &enum cmlradio_event_type, which names the member in use below
 * @flags: a mask of &enum cmlradio_event_flag
 * @tone: a tone
 * @tone.freq_millihz: its frequency, as its slot was given it or as measured
 * @tone.slot: its index in &cmlradio_decoder.slots
 * @frame: a modem frame that was written
 * @frame.reason: an &enum cmlradio_reason
 * @frame.id: its &cmlradio_frame.id
 * @settings: the decoders that this file follows, a bit for each type
 * @settings.enabled: those whose persistent setting is on
 * @settings.borrowed: those that do not run their persistent setting just now
 * @dcs: a DCS code
 * @count: how many events were lost
 * @reason: an &enum cmlradio_reason
 * @decoders: bit N stands for &enum cmlradio_decoder_type N
 * @fault: an &enum cmlradio_fault
 * @padding: reserved
 */
struct cmlradio_event {
	__aligned_u64 timestamp_ns;
	__u32 seqno;
	__u16 type;
	__u16 flags;
	union {
		struct {
			__u32 freq_millihz;
			__u32 slot;
		} tone;
		struct {
			__u32 reason;
			__u32 id;
		} frame;
		struct {
			__u32 enabled;
			__u32 borrowed;
		} settings;
		struct cmlradio_dcs dcs;
		__u32 count;
		__u32 reason;
		__u32 decoders;
		__u32 fault;
		__u32 padding[8];
	};
};

#define CMLRADIO_IOC_MAGIC	0xC8

/* These work on a read-only file. */
#define CMLRADIO_GET_INFO	_IOR(CMLRADIO_IOC_MAGIC, 0x00, struct cmlradio_info)
#define CMLRADIO_GET_STATS	_IOR(CMLRADIO_IOC_MAGIC, 0x01, struct cmlradio_stats)
#define CMLRADIO_CONTROL_INFO	_IOWR(CMLRADIO_IOC_MAGIC, 0x02, struct cmlradio_control_info)
#define CMLRADIO_GET_CONTROLS	_IOWR(CMLRADIO_IOC_MAGIC, 0x03, struct cmlradio_controls)
#define CMLRADIO_DECODER_INFO	_IOWR(CMLRADIO_IOC_MAGIC, 0x04, struct cmlradio_decoder_info)
#define CMLRADIO_GET_DECODER	_IOWR(CMLRADIO_IOC_MAGIC, 0x05, struct cmlradio_decoder)
#define CMLRADIO_GET_SUBAUDIO	_IOR(CMLRADIO_IOC_MAGIC, 0x06, struct cmlradio_subaudio)
/* Queue a snapshot event for each state that the device has. */
#define CMLRADIO_QUERY_STATE	_IO(CMLRADIO_IOC_MAGIC, 0x07)
/* From now on, queue only the event types whose bits are set. A file starts with all. */
#define CMLRADIO_SET_EVENT_MASK	_IOW(CMLRADIO_IOC_MAGIC, 0x08, __u64)

/* These need a file that is open for writing. */
#define CMLRADIO_SET_CONTROLS	_IOWR(CMLRADIO_IOC_MAGIC, 0x40, struct cmlradio_controls)
#define CMLRADIO_SET_DECODER	_IOWR(CMLRADIO_IOC_MAGIC, 0x41, struct cmlradio_decoder)
/* End this file's claim on an &enum cmlradio_decoder_type. */
#define CMLRADIO_RELEASE_DECODER _IOW(CMLRADIO_IOC_MAGIC, 0x42, __u32)
/* Set the sub-audio signal that transmissions carry by default. */
#define CMLRADIO_SET_SUBAUDIO	_IOWR(CMLRADIO_IOC_MAGIC, 0x43, struct cmlradio_subaudio)
/* 1 keeps the transmitter for this file between transmissions, 0 lets it go. */
#define CMLRADIO_RESERVE_TX	_IOW(CMLRADIO_IOC_MAGIC, 0x44, __u32)
#define CMLRADIO_KEY		_IOWR(CMLRADIO_IOC_MAGIC, 0x45, struct cmlradio_key)
/* Let go of the key: what is queued and the tail follow. 0 or %CMLRADIO_UNKEY_NOW. */
#define CMLRADIO_UNKEY		_IOW(CMLRADIO_IOC_MAGIC, 0x46, __u32)
#define CMLRADIO_SEND		_IOWR(CMLRADIO_IOC_MAGIC, 0x47, struct cmlradio_sequence)
/*
 * Wait until this file's transmission is over, or only its open-ended key is
 * left. ETIMEDOUT, ECANCELED, EIO or ESHUTDOWN says that it was cut short.
 */
#define CMLRADIO_DRAIN		_IO(CMLRADIO_IOC_MAGIC, 0x48)
/* Reset the chip and give it the settings again. EBUSY while another file transmits. */
#define CMLRADIO_RESET		_IO(CMLRADIO_IOC_MAGIC, 0x49)
/*
 * Give this file's transmission a whole %CMLRADIO_CTRL_TX_TIMEOUT from now, as a
 * repeater does at each over. ENOENT if the file has none, as after a time-out.
 */
#define CMLRADIO_RESTART_TIMEOUT _IO(CMLRADIO_IOC_MAGIC, 0x4a)
/*
 * For a program with a squelch of its own: name the decoders that it relies on, a
 * bit for each type, or 0. Other files can still change their persistent settings,
 * but cannot borrow one that is on. %CMLRADIO_EVENT_SETTINGS comes now, ahead of
 * each snapshot, and at each change, before anything that the new setting hears.
 */
#define CMLRADIO_FOLLOW_DECODERS _IOW(CMLRADIO_IOC_MAGIC, 0x4b, __u32)

#endif /* _UAPI_LINUX_CMLRADIO_H */
