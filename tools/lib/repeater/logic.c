// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The transmitting side of a repeater's state machine:
 *
 *	over -> courtesy tone -> hang time -> identification -> idle
 *
 * Events only change the state. Each step then works out afresh what the transmitter
 * should be doing, so a refusal or a chip's reset needs no path of its own.
 *
 * The kernel's time-out is restarted a fixed number of times for each over, and never
 * merely because time has passed. It therefore still guards against a fault in here.
 */
#include "logic.h"

#define RENEW_NS	(CML_KEY_HOLD_NS / 3)
#define RETRY_NS	(250 * NS_PER_MS)
/* The silence that keeps the identification apart from the tone before it. */
#define ID_GAP_NS	(450 * NS_PER_MS)
/* The identification is started this early, so that a busy host does not make it late. */
#define ID_MARGIN_NS	(100 * NS_PER_MS)

void cml_logic_init(struct cml_logic *logic, const struct cml_repeater_config *config,
		    const struct cml_repeater_ops *ops, void *data, uint64_t now_ns)
{
	*logic = (struct cml_logic){
		.config = config,
		.ops = ops,
		.data = data,
		.now_ns = now_ns,
		.over.heard = -1,
		.id_due_ns = CMLRADIO_NEVER,
	};
}

static bool in_over(const struct cml_logic *logic)
{
	return logic->over.state == CML_OVER_ON || logic->over.state == CML_OVER_FADED;
}

/*
 * Whether a new carrier may still turn out to have a tone or code. Only one that came
 * within the hang time, or under the last tones, is waited for: a stranger cannot keep
 * the transmitter up.
 */
static bool awaits_decoder(struct cml_logic *logic)
{
	const struct cml_repeater_config *config = logic->config;
	uint64_t from_ns = logic->over.carrier_ns;

	if (!cml_access_is_subaudio(config) || !logic->over.carrier ||
	    logic->over.state != CML_OVER_NONE)
		return false;

	if (config->half_duplex)
		from_ns = cml_max(from_ns, logic->tones_end_ns);
	from_ns = cml_min(from_ns, cml_max(logic->hang_end_ns, logic->tones_end_ns));
	return !cml_logic_reached(logic, from_ns + config->decode_ns);
}

static bool wants_key(struct cml_logic *logic)
{
	if (logic->over.state == CML_OVER_ON)
		return true;
	if (!logic->keyed)
		return logic->id_owed && logic->over.state != CML_OVER_TIMED_OUT;

	return in_over(logic) || logic->id_owed || logic->playing || logic->courtesy_due ||
	       !cml_logic_reached(logic, logic->hang_end_ns) || awaits_decoder(logic);
}

/* NULL lets a chip that cannot decode while it sends find out who has keyed up. */
static const struct cmlradio_subaudio *wanted_subaudio(struct cml_logic *logic)
{
	const struct cml_repeater_config *config = logic->config;

	if (config->deaf && !(config->half_duplex && logic->playing) && awaits_decoder(logic))
		return NULL;
	return &config->tx[logic->over.user];
}

static int hold_key(struct cml_logic *logic)
{
	const struct cmlradio_subaudio *subaudio = wanted_subaudio(logic);

	if (logic->keyed && subaudio == logic->sent && !cml_logic_reached(logic, logic->renew_ns))
		return 0;
	if (logic->ops->key(logic->data, subaudio))
		return -1;

	if (!logic->keyed)
		logic->keyed_ns = logic->now_ns;
	logic->keyed = true;
	logic->sent = subaudio;
	logic->renew_ns = logic->now_ns + RENEW_NS;
	cml_logic_reached(logic, logic->renew_ns);
	return 0;
}

static int switch_audio(struct cml_logic *logic, bool pass)
{
	if (pass != logic->passing && logic->ops->pass_audio(logic->data, pass))
		return -1;

	logic->passing = pass;
	return 0;
}

/* The courtesy tone or the warning, if one of them is due. */
static enum cml_tones due_signal(struct cml_logic *logic)
{
	const struct cml_repeater_config *config = logic->config;
	const struct cml_over *over = &logic->over;

	if (over->state == CML_OVER_ON && config->warning_ns && !over->warned &&
	    cml_logic_reached(logic, over->start_ns + config->over_timeout_ns - config->warning_ns))
		return CML_TONES_WARNING;

	return logic->courtesy_due && !awaits_decoder(logic) ? CML_TONES_COURTESY : CML_TONES_NONE;
}

static enum cml_tones due_tones(struct cml_logic *logic)
{
	const struct cml_repeater_config *config = logic->config;
	uint64_t latest_ns = logic->id_due_ns - ID_MARGIN_NS, polite_ns;
	enum cml_tones signal = due_signal(logic);

	if (cml_logic_reached(logic, latest_ns))
		return CML_TONES_ID;

	/* Nothing can be started while other tones play. */
	if (signal && logic->now_ns + cml_tones_ns(&config->tones[signal]) + ID_GAP_NS > latest_ns)
		return CML_TONES_ID;
	if (signal || !logic->id_owed || in_over(logic) || awaits_decoder(logic))
		return signal;

	polite_ns = cml_min(logic->id_due_ns - config->id_window_ns, logic->hang_end_ns);
	if (cml_logic_reached(logic, cml_max(polite_ns, logic->tones_end_ns + ID_GAP_NS)))
		return CML_TONES_ID;
	return CML_TONES_NONE;
}

static int play(struct cml_logic *logic, enum cml_tones which)
{
	const struct cml_steps *tones = &logic->config->tones[which];

	/* The kernel refuses tones that would not end within its time-out. */
	if (logic->ops->restart_timeout(logic->data) || logic->ops->send(logic->data, tones))
		return -1;

	logic->playing = which;
	logic->tones_start_ns = logic->now_ns;
	logic->tones_end_ns = logic->now_ns + cml_tones_ns(tones);

	if (which == CML_TONES_ID) {
		cml_logic_report(logic, CMLRADIO_REPEATER_ID, .during_over = in_over(logic));
	} else if (which == CML_TONES_WARNING) {
		logic->over.warned = true;
		cml_logic_report(logic, CMLRADIO_REPEATER_WARNING);
	} else {
		logic->courtesy_due = false;
		cml_logic_report(logic, CMLRADIO_REPEATER_COURTESY);
	}

	/* A half-duplex chip that was listening now sends, and needs its sub-audio back. */
	return hold_key(logic);
}

static int transmit(struct cml_logic *logic)
{
	bool repeating = logic->over.state == CML_OVER_ON;
	enum cml_tones tones;

	if (hold_key(logic)) {
		int err = errno;

		/* The transmitter may be another program's. */
		switch_audio(logic, false);
		errno = err;
		return -1;
	}

	if (repeating)
		logic->id_owed = true;
	if (logic->id_due_ns == CMLRADIO_NEVER)
		logic->id_due_ns = logic->now_ns + logic->config->id_interval_ns;

	if (switch_audio(logic, repeating))
		return -1;
	if (logic->restart_due && logic->ops->restart_timeout(logic->data))
		return -1;
	logic->restart_due = false;

	tones = logic->playing ? CML_TONES_NONE : due_tones(logic);
	return tones ? play(logic, tones) : 0;
}

static int stand_by(struct cml_logic *logic, uint32_t unkey_flags)
{
	/* The turn-off code, or the drop of the tone, follows only sub-audio that is on. */
	if (logic->keyed && !logic->sent && !unkey_flags)
		hold_key(logic);
	if (logic->keyed || unkey_flags)
		logic->ops->unkey(logic->data, unkey_flags);

	logic->keyed = false;
	logic->in_use = in_over(logic);
	logic->courtesy_due = false;
	if (!logic->id_owed)
		logic->id_due_ns = CMLRADIO_NEVER;
	return switch_audio(logic, false);
}

uint64_t cml_logic_advance(struct cml_logic *logic, uint64_t now_ns)
{
	logic->now_ns = cml_max(logic->now_ns, now_ns);
	logic->deadline_ns = CMLRADIO_NEVER;
	cml_over_update(logic);

	if (!cml_logic_reached(logic, logic->retry_ns))
		return logic->deadline_ns;

	if (!(wants_key(logic) ? transmit(logic) : stand_by(logic, 0))) {
		logic->blocked = false;
		return logic->deadline_ns;
	}

	if (!logic->blocked)
		cml_logic_report(logic, CMLRADIO_REPEATER_BLOCKED, .error = errno);
	logic->blocked = true;
	logic->retry_ns = logic->now_ns + RETRY_NS;
	return cml_min(logic->deadline_ns, logic->retry_ns);
}

static void end_tones(struct cml_logic *logic, bool whole, uint64_t end_ns)
{
	bool identified = whole && logic->playing == CML_TONES_ID;

	logic->playing = CML_TONES_NONE;
	logic->tones_end_ns = end_ns;
	if (!identified)
		return;

	/* Users wait for an identification in a gap to end, so the hang time starts again. */
	if (logic->id_owed && logic->tones_start_ns < logic->hang_end_ns && !in_over(logic) &&
	    logic->over.state != CML_OVER_TIMED_OUT) {
		logic->hang_end_ns = end_ns + logic->config->hang_ns;
		logic->restart_due = true;
	}
	logic->id_owed = logic->over.state == CML_OVER_ON;
	logic->id_due_ns = logic->tones_start_ns + logic->config->id_interval_ns;
}

void cml_logic_feed_tx(struct cml_logic *logic, const struct cmlradio_event *event)
{
	/* An earlier event is about another transmission, perhaps another program's. */
	bool is_ours = logic->keyed && event->timestamp_ns >= logic->keyed_ns;

	switch (event->type) {
	case CMLRADIO_EVENT_SENT:
		if (logic->playing && event->timestamp_ns >= logic->tones_start_ns)
			end_tones(logic, event->reason == CMLRADIO_REASON_DONE,
				  event->timestamp_ns);
		break;
	case CMLRADIO_EVENT_OVERFLOW:
		if (logic->playing)
			end_tones(logic, false, logic->now_ns);
		break;
	case CMLRADIO_EVENT_TX_TIMEOUT:
		logic->now_ns = cml_max(logic->now_ns, event->timestamp_ns);
		if (is_ours && in_over(logic))
			cml_over_time_out(logic);
		break;
	case CMLRADIO_EVENT_PTT:
		if (!is_ours || (event->flags & CMLRADIO_EVENT_PRESENT))
			break;

		/* A chip that fails whenever it sends must not make PTT chatter. */
		logic->keyed = false;
		logic->retry_ns = event->timestamp_ns + RETRY_NS;
		break;
	default:
		break;
	}
}

void cml_logic_enable(struct cml_logic *logic, bool enabled, uint64_t now_ns)
{
	logic->now_ns = cml_max(logic->now_ns, now_ns);
	logic->enabled = enabled;
	if (!enabled) {
		cml_over_update(logic);
		logic->id_owed = false;
		logic->playing = CML_TONES_NONE;
		stand_by(logic, CMLRADIO_UNKEY_NOW);
	}
	cml_logic_report(logic, enabled ? CMLRADIO_REPEATER_ENABLED : CMLRADIO_REPEATER_DISABLED);
}

static const char *state_name(const struct cml_logic *logic)
{
	if (!logic->enabled)
		return "disabled";
	if (logic->blocked)
		return "blocked";
	if (logic->over.state == CML_OVER_TIMED_OUT)
		return "timed-out";
	if (in_over(logic))
		return "over";
	if (logic->playing == CML_TONES_ID)
		return "id";
	return logic->keyed ? "hang" : "idle";
}

void cml_logic_status(const struct cml_logic *logic, struct cmlradio_repeater_status *status)
{
	*status = (struct cmlradio_repeater_status){
		.state = state_name(logic),
		.over_ns = in_over(logic) ? logic->over.start_ns : 0,
		.id_due_ns = logic->id_due_ns,
		.overs = logic->overs,
		.time_outs = logic->time_outs,
	};
}
