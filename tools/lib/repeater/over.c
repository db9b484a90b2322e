// SPDX-License-Identifier: LGPL-2.1-or-later
/* The receiving side of a repeater's state machine: when an over begins and ends. */
#include "logic.h"

/* The group of users whose signal is on the input, or -1. */
static int user_on_air(const struct cml_logic *logic)
{
	const struct cml_repeater_config *config = logic->config;
	const struct cml_over *over = &logic->over;

	if (config->has_cos && !over->carrier)
		return -1;
	if (config->access == CML_ACCESS_CARRIER)
		return 0;
	if (config->access == CML_ACCESS_BURST)
		return logic->in_use ? 0 : over->heard;

	/* Repeating an over stops the decoder, so the over lasts as long as its carrier. */
	return config->deaf && over->state != CML_OVER_NONE ? over->user : over->heard;
}

static bool has_lasted(struct cml_logic *logic)
{
	const struct cml_repeater_config *config = logic->config;
	bool by_carrier = config->has_cos && config->access != CML_ACCESS_BURST;
	uint64_t since_ns = by_carrier ? logic->over.carrier_ns : logic->over.heard_ns;

	return logic->in_use || cml_logic_reached(logic, since_ns + config->min_keyup_ns);
}

/* Whether the carrier, or without COS the tone, has been gone for longer than a fade. */
static bool has_dropped(struct cml_logic *logic)
{
	const struct cml_over *over = &logic->over;

	if (logic->config->has_cos)
		return !over->carrier && cml_logic_reached(logic, over->carrier_ns + CML_FADE_NS);
	return over->heard < 0 && cml_logic_reached(logic, over->heard_ns + CML_FADE_NS);
}

static void begin_over(struct cml_logic *logic, int user)
{
	const struct cml_repeater_config *config = logic->config;
	struct cml_over *over = &logic->over;

	over->state = CML_OVER_ON;
	over->user = user;
	over->start_ns = logic->now_ns;
	over->warned = false;
	over->past_half = false;
	logic->in_use = true;
	logic->courtesy_due = false;
	logic->restart_due = true;
	logic->overs++;
	cml_logic_report(logic, CMLRADIO_REPEATER_OVER,
			 .freq_millihz = config->access == CML_ACCESS_CTCSS ?
					 config->rx_millihz[user] : 0);
}

static void end_over(struct cml_logic *logic)
{
	struct cml_over *over = &logic->over;

	over->state = CML_OVER_NONE;
	logic->hang_end_ns = over->lost_ns + logic->config->hang_ns;
	logic->courtesy_due = logic->config->tones[CML_TONES_COURTESY].count;
	logic->restart_due = true;
	cml_logic_report(logic, CMLRADIO_REPEATER_OVER_END,
			 .length_ns = over->lost_ns - over->start_ns);
}

void cml_over_time_out(struct cml_logic *logic)
{
	logic->over.state = CML_OVER_TIMED_OUT;
	logic->hang_end_ns = logic->now_ns;
	logic->time_outs++;
	cml_logic_report(logic, CMLRADIO_REPEATER_TIME_OUT,
			 .length_ns = logic->now_ns - logic->over.start_ns);
}

static void watch_length(struct cml_logic *logic)
{
	uint64_t timeout_ns = logic->config->over_timeout_ns;
	struct cml_over *over = &logic->over;

	/* Once, so that an over may be as long as the kernel's time-out. */
	if (!over->past_half && cml_logic_reached(logic, over->start_ns + timeout_ns / 2)) {
		over->past_half = true;
		logic->restart_due = true;
	}
	if (cml_logic_reached(logic, over->start_ns + timeout_ns))
		cml_over_time_out(logic);
}

void cml_over_update(struct cml_logic *logic)
{
	struct cml_over *over = &logic->over;
	int user = logic->enabled ? user_on_air(logic) : -1;

	if (over->state == CML_OVER_ON && user != over->user) {
		over->state = CML_OVER_FADED;
		over->lost_ns = logic->now_ns;
	}

	if (over->state == CML_OVER_FADED) {
		if (user == over->user)
			over->state = CML_OVER_ON;
		else if (user >= 0 || !logic->enabled || has_dropped(logic) ||
			 cml_logic_reached(logic, over->lost_ns + CML_TONE_FADE_NS))
			end_over(logic);
	}

	if (over->state == CML_OVER_TIMED_OUT && has_dropped(logic))
		over->state = CML_OVER_NONE;
	if (over->state == CML_OVER_NONE && user >= 0 && has_lasted(logic))
		begin_over(logic, user);
	if (over->state == CML_OVER_ON)
		watch_length(logic);
}

static int user_of_tone(const struct cml_repeater_config *config,
			const struct cmlradio_event *event)
{
	if (!(event->flags & CMLRADIO_EVENT_PRESENT) || (event->flags & CMLRADIO_EVENT_UNLISTED))
		return -1;

	for (size_t i = 0; i < config->num_users; i++)
		if (config->rx_millihz[i] == event->tone.freq_millihz)
			return (int)i;
	return -1;
}

/* The group that the access decoder hears after this event, or -1. */
static int heard_after(const struct cml_logic *logic, const struct cmlradio_event *event)
{
	enum cml_access access = logic->config->access;

	if ((access == CML_ACCESS_CTCSS && event->type == CMLRADIO_EVENT_CTCSS) ||
	    (access == CML_ACCESS_BURST && event->type == CMLRADIO_EVENT_TONE))
		return user_of_tone(logic->config, event);
	if (access == CML_ACCESS_DCS && event->type == CMLRADIO_EVENT_DCS)
		return event->flags & CMLRADIO_EVENT_PRESENT ? 0 : -1;
	if (access == CML_ACCESS_DCS && event->type == CMLRADIO_EVENT_TURN_OFF)
		return -1;
	return logic->over.heard;
}

/* Overs go by the events' own times, so a late reader still sees the gaps between them. */
void cml_logic_feed_rx(struct cml_logic *logic, const struct cmlradio_event *event)
{
	bool present = event->flags & CMLRADIO_EVENT_PRESENT;
	struct cml_over *over = &logic->over;
	bool carrier = event->type == CMLRADIO_EVENT_CARRIER ? present : over->carrier;
	int heard = heard_after(logic, event);

	if (carrier == over->carrier && heard == over->heard)
		return;

	logic->now_ns = cml_max(logic->now_ns, event->timestamp_ns);
	cml_over_update(logic);

	if (carrier != over->carrier)
		over->carrier_ns = event->timestamp_ns;
	else
		over->heard_ns = event->timestamp_ns;
	over->carrier = carrier;
	over->heard = heard;
	cml_over_update(logic);
}
