/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A repeater's options, and its state machine, which does no I/O and reads no clock. */
#ifndef LIBCMLRADIO_REPEATER_LOGIC_H
#define LIBCMLRADIO_REPEATER_LOGIC_H

#include "cmlradio-repeater.h"
#include "device/device.h"

#define CML_CALLSIGN_SIZE	64
/* In place of a period that is to follow from the other options. */
#define CML_AUTO		UINT64_MAX

/* The kernel unkeys this long after the last request to key. */
#define CML_KEY_HOLD_NS		(1500 * NS_PER_MS)
/* A signal that is back within this time has faded, and its over goes on. */
#define CML_FADE_NS		(200 * NS_PER_MS)
/* The same for a tone under a carrier, which the decoder needs time to find again. */
#define CML_TONE_FADE_NS	(600 * NS_PER_MS)

enum cml_access {
	CML_ACCESS_UNSET,
	CML_ACCESS_CARRIER,
	CML_ACCESS_BURST,
	CML_ACCESS_CTCSS,
	CML_ACCESS_DCS,
};

enum cml_tones {
	CML_TONES_NONE,
	CML_TONES_COURTESY,
	CML_TONES_WARNING,
	CML_TONES_ID,
	CML_NUM_TONES,
};

/**
 * struct cml_repeater_config - the options of cmlradio_repeater_configure(), and what follows
 * @callsign: the identification's text
 * @wpm: its speed
 * @pitch_millihz: its tone
 * @access: what opens the repeater
 * @num_users: the groups of users: one for each CTCSS tone, or else one in all
 * @rx_millihz: each group's CTCSS tone, or the burst's
 * @rx_dcs: the code that opens it
 * @tx: the sub-audio to send for each group
 * @min_keyup_ns: the option of that name
 * @hang_ns: likewise
 * @id_interval_ns: likewise
 * @id_window_ns: likewise
 * @over_timeout_ns: likewise
 * @warning_ns: likewise, or 0
 * @tones: for each &enum cml_tones; one that is off has no steps
 * @has_cos: the receiver's COS line is wired
 * @half_duplex: the receiving chip decodes nothing while the repeater sends any signal
 * @deaf: it cannot decode the access tone or code while the repeater sends sub-audio
 * @decode_ns: how long after a carrier its tone or code is decoded at the latest
 */
struct cml_repeater_config {
	char callsign[CML_CALLSIGN_SIZE];
	uint32_t wpm;
	uint32_t pitch_millihz;
	enum cml_access access;
	size_t num_users;
	uint32_t rx_millihz[CMLRADIO_MAX_SLOTS];
	struct cmlradio_dcs rx_dcs;
	struct cmlradio_subaudio tx[CMLRADIO_MAX_SLOTS];
	uint64_t min_keyup_ns;
	uint64_t hang_ns;
	uint64_t id_interval_ns;
	uint64_t id_window_ns;
	uint64_t over_timeout_ns;
	uint64_t warning_ns;
	struct cml_steps tones[CML_NUM_TONES];
	bool has_cos;
	bool half_duplex;
	bool deaf;
	uint64_t decode_ns;
};

static inline bool cml_access_is_subaudio(const struct cml_repeater_config *config)
{
	return config->access == CML_ACCESS_CTCSS || config->access == CML_ACCESS_DCS;
}

/**
 * struct cml_repeater_ops - how the state machine acts. Those that fail set errno.
 * @key: hold the key for %CML_KEY_HOLD_NS. With no @subaudio, send nothing that keeps
 *	the receiving chip from decoding.
 * @unkey: let go of it, with the flags of %CMLRADIO_UNKEY
 * @restart_timeout: restart the kernel's time-out
 * @send: start tones under the key
 * @pass_audio: switch the audio path
 * @report: tell what has happened
 */
struct cml_repeater_ops {
	int (*key)(void *data, const struct cmlradio_subaudio *subaudio);
	void (*unkey)(void *data, uint32_t flags);
	int (*restart_timeout)(void *data);
	int (*send)(void *data, const struct cml_steps *tones);
	int (*pass_audio)(void *data, bool pass);
	void (*report)(void *data, const struct cmlradio_report *report);
};

enum cml_over_state {
	CML_OVER_NONE,
	CML_OVER_ON,
	CML_OVER_FADED,			/* the signal has gone, but may come back */
	CML_OVER_TIMED_OUT,		/* until the carrier drops */
};

/**
 * struct cml_over - the receiving side
 * @carrier: the state of the COS line
 * @carrier_ns: when that last changed
 * @heard: the group whose tone or code is decoded, or -1
 * @heard_ns: when that last changed
 * @state: of the latest over
 * @user: its group
 * @start_ns: when it began
 * @lost_ns: when its signal last went
 * @warned: its warning has been sent
 * @past_half: half of its time has gone
 */
struct cml_over {
	bool carrier;
	uint64_t carrier_ns;
	int heard;
	uint64_t heard_ns;
	enum cml_over_state state;
	int user;
	uint64_t start_ns;
	uint64_t lost_ns;
	bool warned;
	bool past_half;
};

/**
 * struct cml_logic - the state machine
 * @config: the options
 * @ops: how it acts
 * @data: for @ops
 * @now_ns: the latest time that it has been told
 * @deadline_ns: the earliest time to come that the present step has asked about
 * @over: the receiving side
 * @hang_end_ns: when the hang time ends
 * @id_due_ns: when the next one must have begun, or %CMLRADIO_NEVER
 * @keyed_ns: when it took the key
 * @renew_ns: when to ask for the key again
 * @sent: the sub-audio that it last asked for, or NULL
 * @playing: the tones that are being sent
 * @tones_start_ns: when the latest began
 * @tones_end_ns: when they ended, or are to end
 * @retry_ns: when to try again after a refusal, or after losing the key
 * @overs: how many there have been
 * @time_outs: how many of them have timed out
 * @enabled: the keeper allows it to work
 * @in_use: a conversation is under way, so it needs no burst and no minimum key-up
 * @courtesy_due: an over has ended, and had no courtesy tone yet
 * @restart_due: the kernel's time-out is to be restarted
 * @id_owed: an over has been repeated since the last identification
 * @keyed: it holds the key
 * @passing: the audio path is open
 * @blocked: the latest step was refused
 */
struct cml_logic {
	const struct cml_repeater_config *config;
	const struct cml_repeater_ops *ops;
	void *data;
	uint64_t now_ns;
	uint64_t deadline_ns;
	struct cml_over over;
	uint64_t hang_end_ns;
	uint64_t id_due_ns;
	uint64_t keyed_ns;
	uint64_t renew_ns;
	const struct cmlradio_subaudio *sent;
	enum cml_tones playing;
	uint64_t tones_start_ns;
	uint64_t tones_end_ns;
	uint64_t retry_ns;
	uint64_t overs;
	uint64_t time_outs;
	bool enabled;
	bool in_use;
	bool courtesy_due;
	bool restart_due;
	bool id_owed;
	bool keyed;
	bool passing;
	bool blocked;
};

/* Whether @time_ns has come. If not, the state machine asks to be advanced then. */
static inline bool cml_logic_reached(struct cml_logic *logic, uint64_t time_ns)
{
	if (logic->now_ns >= time_ns)
		return true;

	logic->deadline_ns = cml_min(logic->deadline_ns, time_ns);
	return false;
}

#define cml_logic_report(logic, ...)							\
	({										\
		const struct cml_logic *from = (logic);					\
											\
		from->ops->report(from->data, &(struct cmlradio_report){		\
			.type = CMLRADIO_REPORT_REPEATER,				\
			.time_ns = from->now_ns,					\
			.repeater = { __VA_ARGS__ },					\
		});									\
	})

/* config.c */
void cml_repeater_config_init(struct cml_repeater_config *config);
int cml_repeater_config_set(struct cml_repeater_config *config, const char *option,
			    const char *value);
/* Works out the defaults and the tones, once the access is known, and checks the whole. */
int cml_repeater_config_finish(struct cml_repeater_config *config, uint64_t tx_timeout_ns);
uint64_t cml_tones_ns(const struct cml_steps *tones);

/* over.c */
void cml_over_update(struct cml_logic *logic);
void cml_over_time_out(struct cml_logic *logic);
/* Takes an event of the receiving device. */
void cml_logic_feed_rx(struct cml_logic *logic, const struct cmlradio_event *event);

/* logic.c */
void cml_logic_init(struct cml_logic *logic, const struct cml_repeater_config *config,
		    const struct cml_repeater_ops *ops, void *data, uint64_t now_ns);
/* Takes an event of the transmitting device. */
void cml_logic_feed_tx(struct cml_logic *logic, const struct cmlradio_event *event);
void cml_logic_enable(struct cml_logic *logic, bool enabled, uint64_t now_ns);
/* Acts, when no event is waiting. Returns when to call it again, or %CMLRADIO_NEVER. */
uint64_t cml_logic_advance(struct cml_logic *logic, uint64_t now_ns);
void cml_logic_status(const struct cml_logic *logic, struct cmlradio_repeater_status *status);

#endif /* LIBCMLRADIO_REPEATER_LOGIC_H */
