/* SPDX-License-Identifier: GPL-2.0 */
/* The CMX880 driver's state, which every layer shares. The device's lock protects all of it. */
#ifndef _CMX880_STATE_H
#define _CMX880_STATE_H

#include <linux/cmlradio_cmx880.h>

#include <cmlradio/modem.h>

#include "regs.h"

#define CMX880_CLOCK_HZ		15360000
/* The datasheet gives only a typical time, 400 ms. */
#define CMX880_CRYSTAL_START_MS	600
/* The time to process a programmed word. Any other change is assumed to take as long. */
#define CMX880_WORD_US		250
#define CMX880_WORD_BITS	16
#define CMX880_VOICE_WORD_NS	125000
#define CMX880_C4FM_BAUD	4800
/* The default of %CMLRADIO_CTRL_SUBAUDIO_DROPOUT. */
#define CMX880_DROPOUT_US	16000

/* With DCS, the CTCSS decoder listens for the turn-off tone here, before its own list. */
#define CMX880_TURN_OFF_SLOT	0

/* The value of %CMLRADIO_CTRL_C4FM_SYNC_TOLERANCE that sets no limit. */
#define CMX880_TOLERANCE_ANY	4

/* The way that data words go: from the chip to the host, or to the chip. */
enum cmx880_direction {
	CMX880_IN,
	CMX880_OUT,
	CMX880_NUM_DIRECTIONS
};

/*
 * Each direction has one voice stream. Capture has a second, since it can use both buses at
 * once.
 */
#define CMX880_FSB_IN		CMX880_NUM_DIRECTIONS
#define CMX880_NUM_VOICES	(CMX880_FSB_IN + 1)

/**
 * struct cmx880_port - the host's end of a stream of words over C-BUS
 * @put: for %CMX880_IN: take the next word
 * @get: for %CMX880_OUT: give the next word. The chip begins to send it up to
 *	two words' time later.
 * @lost: the host was late, so that words were overwritten or sent again
 * @halt: for voice: a fault, reset, suspend or removal has ended the stream
 *
 * They are called with the device's lock held, mostly by a real-time thread
 * under a deadline. They must not sleep, nor start or stop a stream.
 */
struct cmx880_port {
	void (*put)(struct cmlradio *radio, u16 word);
	u16 (*get)(struct cmlradio *radio);
	void (*lost)(struct cmlradio *radio, unsigned int count);
	void (*halt)(struct cmlradio *radio);
};

/* The values are those of the output path's data source. */
enum cmx880_bus {
	CMX880_BUS_NONE,
	CMX880_BUS_CBUS = CMX880_SOURCE_CBUS,
	CMX880_BUS_FSB = CMX880_SOURCE_FSB,
};

/**
 * struct cmx880_voice - one direction of voice, at 8,000 samples a second
 * @bus: what carries it, or none while it is stopped
 * @port: its end in the host
 * @filled_ns: while the chip moves no voice for @port: the time up to which
 *	silence has been substituted
 */
struct cmx880_voice {
	enum cmx880_bus bus;
	const struct cmx880_port *port;
	u64 filled_ns;
};

/**
 * struct cmx880_stream - the words that cross C-BUS in one direction
 * @port: their end in the host, or NULL while none do
 * @pace: when they are due
 * @run: on the timer: the words from one measurement of the phase to the next
 * @run_left: those still to come
 * @recovered: they keep the clock of a received signal, not the crystal's
 * @paced: @pace has had its first word
 * @late: on the interrupt: its flag may still be set for the word that was last moved;
 *	on the timer: its last word was given up
 * @withheld: the chip gives no voice for now, so silence takes its place
 * @idle_checks: times in a row that the watchdog has found no word moved
 */
struct cmx880_stream {
	const struct cmx880_port *port;
	struct cmlradio_pace pace;
	u16 run;
	u16 run_left;
	bool recovered;
	bool paced;
	bool late;
	bool withheld;
	u8 idle_checks;
};

/**
 * struct cmx880_pacing - the streams whose words a timer moves
 * @timed: their flags in STATUS
 * @measured: the one whose interrupt is unmasked to measure its phase, or NULL
 * @flag_is_clear: STATUS has been read since it was unmasked, so its next word interrupts
 * @disagreed: an edge since then was far from the estimate
 * @unanswered: the timer's runs since then without such an interrupt
 * @tries: the reads of STATUS since then, or since an edge was last measured
 * @edge_ns: when that stream last interrupted
 * @slew_ns: the monotonic clock less the raw one, when last looked at
 * @apart_until_ns: until then the two directions do not share a wake-up
 * @timer: the timer
 */
struct cmx880_pacing {
	u16 timed;
	struct cmx880_stream *measured;
	bool flag_is_clear;
	bool disagreed;
	u8 unanswered;
	u8 tries;
	u64 edge_ns;
	s64 slew_ns;
	u64 apart_until_ns;
	struct cmlradio_timer timer;
};

/**
 * struct cmx880_ffsk - the received FFSK bits, among which the host looks for sync words too
 * @in_message: they belong to a message
 * @baud: their rate
 * @history: the latest 16
 * @bits: how many of those are the message's and not yet passed on
 * @since_preamble: how many have come since a preamble was last seen or expected
 */
struct cmx880_ffsk {
	bool in_message;
	u16 baud;
	u16 history;
	u8 bits;
	u8 since_preamble;
};

/**
 * struct cmx880_modem - the state of the modems
 * @receiving: the receiver has found a sync, and its words are wanted
 * @is_ffsk: they are FFSK, not C4FM
 * @baud_unknown: the baud rate is still to be measured from the first word
 * @sync_word: the FFSK sync word that was found
 * @sync_peak: the correlation peak of the last C4FM frame sync
 * @sync_ns: when the last sync word or frame sync was found
 * @words: the number of C4FM words received since then
 * @ffsk: the FFSK receiver
 * @tx_pads: words of padding given so far
 * @tx_exhausted: the core has no more bytes to send
 * @tx_done: the padding has gone out, and the core must be told
 */
struct cmx880_modem {
	bool receiving;
	bool is_ffsk;
	bool baud_unknown;
	u16 sync_word;
	u16 sync_peak;
	u64 sync_ns;
	unsigned int words;
	struct cmx880_ffsk ffsk;
	u8 tx_pads;
	bool tx_exhausted;
	bool tx_done;
};

/* What the chip is doing. It can be programmed only while it is idle. */
enum cmx880_activity {
	CMX880_IDLE,
	CMX880_TRANSMITTING,
	CMX880_RECEIVING,
	CMX880_AWAITING_RSSI,
};

/**
 * struct cmx880_program - what is behind the programming register
 * @words: as last written, with their framing bits
 * @flag_stays_set: a bit for each activity during which the flag has been seen set
 * @next: the word that the chip expects, if not a block's first
 * @loaded: the chip holds all of @words
 * @begun: a word has been written since the signal processor started
 * @may_be_lost: the last one was written before the flag had ever risen, and may be lost
 * @pending: the flag has not been seen set since the last one, or the last activity
 * @flag_may_fall: during @activity, a flag of 0 does not prove that the chip was reset
 * @activity: as last noted
 * @due: when the last word should have been taken
 * @settled_ns: after this time, a set flag proves that it stays set during @activity
 */
struct cmx880_program {
	u16 words[CMX880_NUM_WORDS];
	u8 flag_stays_set;
	unsigned int next;
	bool loaded;
	bool begun;
	bool may_be_lost;
	bool pending;
	bool flag_may_fall;
	enum cmx880_activity activity;
	ktime_t due;
	u64 settled_ns;
};

/* Selcall, CTCSS and DCS. */
#define CMX880_NUM_TONE_DECODERS 3

/**
 * struct cmx880_tone_status - how SUB-AUDIO AND SELCALL STATUS is to be read
 * @stale: its fields that showed a signal when their decoders started
 * @valid_from: for each decoder, when such a field becomes valid
 * @unlisted_since: since when it has shown an unlisted sub-audio tone and no DCS, or 0
 * @turn_off_heard: the CTCSS decoder holds the turn-off tone
 */
struct cmx880_tone_status {
	u16 stale;
	ktime_t valid_from[CMX880_NUM_TONE_DECODERS];
	ktime_t unlisted_since;
	bool turn_off_heard;
};

/**
 * struct cmx880_rssi - the RSSI monitor
 * @known: it has said on which side of the thresholds the input is
 * @high: the input is above them
 * @fell: it has fallen, so a receiver that woke by itself must be stopped
 * @measuring: the monitor is wanted for one reading
 * @valid: when it has a result
 * @level: the latest result that was read
 * @sampled: when that was
 */
struct cmx880_rssi {
	bool known;
	bool high;
	bool fell;
	bool measuring;
	ktime_t valid;
	u8 level;
	ktime_t sampled;
};

/**
 * struct cmx880 - the driver's state, beyond the register cache
 * @io: the prebuilt SPI messages
 * @streams: by &enum cmx880_direction
 * @pacing: those of them that run on a timer
 * @watched: the flags of STATUS that are acted on
 * @status_ns: when STATUS was last read
 * @voice: by cmx880_voice_index()
 * @modem: the modems
 * @modem_ports: their ends of the streams, by &enum cmx880_direction
 * @program: the programmed words
 * @rssi: the RSSI monitor
 * @tones: the tone decoders
 * @decoders: those that were enabled in the last plan, a bit for each type
 * @paused: those of them that are not running
 * @found: the bits of RECEIVE MODE CONTROL for the type of signal that the
 *	receiver has locked to, or 0
 * @found_unlisted: if that is CTCSS, it is an unlisted tone, which may yet prove to be DCS
 * @restart: the bits for the decoders that must search afresh
 * @stopped: the bits for those that have been stopped to do so
 * @stop_seen: when the chip is sure to have noticed that
 * @replan: an event has changed what the chip should be doing
 * @testing: a word is being programmed for the core's test
 * @external_clock: the crystal oscillator is not used
 * @cold: the supply has just come on, so the crystal may still be starting
 * @waking: the crystal is starting for a voice stream
 * @clock_ready: when the crystal is stable
 * @bias_ready: when the bias is
 * @outputs_ready: when the modulators are
 * @tone_poll: looks for a change from one listed tone to another
 * @watchdog: notices a stream that has stopped
 * @filler: keeps time for voice ports that the chip does not serve
 * @voice_check: notices that the chip withholds voice
 * @restart_timer: starts the decoders in @stopped again
 * @deferred_timer: calls cmx880_run_deferred() for events found outside the interrupt
 * @rssi_timer: reads the RSSI monitor's result
 * @audio: belongs to the sound devices
 * @controls_changed: tells their mixers that controls have been set, or NULL
 */
struct cmx880 {
	struct cmx880_io *io;
	struct cmx880_stream streams[CMX880_NUM_DIRECTIONS];
	struct cmx880_pacing pacing;
	u16 watched;
	u64 status_ns;
	struct cmx880_voice voice[CMX880_NUM_VOICES];
	struct cmx880_modem modem;
	const struct cmx880_port *modem_ports[CMX880_NUM_DIRECTIONS];
	struct cmx880_program program;
	struct cmx880_rssi rssi;
	struct cmx880_tone_status tones;
	u32 decoders;
	u32 paused;
	u16 found;
	bool found_unlisted;
	u16 restart;
	u16 stopped;
	ktime_t stop_seen;
	bool replan;
	bool testing;
	bool external_clock;
	bool cold;
	bool waking;
	ktime_t clock_ready;
	ktime_t bias_ready;
	ktime_t outputs_ready;
	struct cmlradio_timer tone_poll;
	struct cmlradio_timer watchdog;
	struct cmlradio_timer filler;
	struct cmlradio_timer voice_check;
	struct cmlradio_timer restart_timer;
	struct cmlradio_timer deferred_timer;
	struct cmlradio_timer rssi_timer;
	struct cmx880_audio *audio;
	void (*controls_changed)(struct cmlradio *radio);
};

static inline struct cmx880 *to_cmx880(const struct cmlradio *radio)
{
	return radio->priv;
}

/* The flag in STATUS with which the chip asks for a stream's word to be moved. */
static inline u16 cmx880_stream_flag(const struct cmx880 *cmx, const struct cmx880_stream *stream)
{
	return stream == &cmx->streams[CMX880_IN] ? CMX880_IRQ_RX_DATA : CMX880_IRQ_TX_DATA;
}

/* Voice or P25. FFSK is so slow that its words need no special care. */
static inline bool cmx880_stream_is_fast(const struct cmx880_stream *stream)
{
	return stream->pace.period_ns <= 2 * NSEC_PER_MSEC;
}

static inline unsigned int cmx880_voice_index(enum cmx880_direction direction, enum cmx880_bus bus)
{
	return direction == CMX880_IN && bus == CMX880_BUS_FSB ? CMX880_FSB_IN : direction;
}

static inline bool cmx880_captures(const struct cmx880 *cmx)
{
	return cmx->voice[CMX880_IN].bus || cmx->voice[CMX880_FSB_IN].bus;
}

static inline bool cmx880_has_voice(const struct cmx880 *cmx)
{
	return cmx880_captures(cmx) || cmx->voice[CMX880_OUT].bus;
}

static inline u32 cmx880_word_ns(unsigned int per_word, unsigned int baud)
{
	return div_u64((u64)per_word * NSEC_PER_SEC, baud);
}

/* A control whose values all fit an int. */
static inline int cmx880_control(const struct cmlradio *radio, u32 id)
{
	return cmlradio_control(radio, id);
}

#endif
