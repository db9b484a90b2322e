// SPDX-License-Identifier: GPL-2.0
/*
 * A key that stays down only while cmlctl keeps renewing it. The kernel thus unkeys if
 * cmlctl gets SIGSTOP, or blocks on a terminal that takes no output.
 */
#include <errno.h>
#include <signal.h>

#include "hold.h"
#include "signals.h"

#define HOLD_NS		NS_PER_S
#define RENEW_NS	(HOLD_NS / 4)

/* For the hook that starts a transmission. Ctrl-Z and Ctrl-\ then act as Ctrl-C does. */
int hold_init(struct hold *hold, const struct transmission *tx)
{
	const uint64_t ends = 1ULL << CMLRADIO_EVENT_PTT | 1ULL << CMLRADIO_EVENT_TX_END;

	*hold = (struct hold){
		.dev = tx->dev,
		.key = { .duration_ns = HOLD_NS, .flags = tx->flags },
		.renew_ns = CMLRADIO_NEVER,
	};
	signals_catch_also(SIGTSTP);
	signals_catch_also(SIGQUIT);

	return cmlradio_device_set_event_mask(tx->dev, ends) ? library_failed() : 0;
}

/* Return: 1 if a transmission has ended since the last call, 0 if not, or -1. */
static int read_ends(struct cmlradio_device *dev)
{
	struct cmlradio_event event;
	int count, ended = 0;

	while ((count = cmlradio_device_read_events(dev, &event, 1, 0)) > 0)
		if ((event.type == CMLRADIO_EVENT_PTT || event.type == CMLRADIO_EVENT_TX_END) &&
		    !(event.flags & CMLRADIO_EVENT_PRESENT))
			ended = 1;

	return count < 0 && errno != EINTR ? -1 : ended;
}

static int renew(struct hold *hold)
{
	if (cmlradio_device_key(hold->dev, &hold->key))
		return library_failed();

	hold->keyed = true;
	hold->renew_ns = deadline_after(RENEW_NS);
	return 0;
}

/* Keys, or changes the sub-audio of the transmission under way. */
int hold_key(struct hold *hold, const struct cmlradio_subaudio *subaudio)
{
	struct cmlradio_control timeout = { .id = CMLRADIO_CTRL_TX_TIMEOUT };

	if (!hold->keyed) {
		if (read_ends(hold->dev) < 0 ||
		    cmlradio_device_get_controls(hold->dev, &timeout, 1))
			return library_failed();
		hold->timeout_ns = deadline_after(timeout.value);
	}

	hold->key.subaudio = *subaudio;
	return renew(hold);
}

static int explain_end(struct hold *hold)
{
	hold_unkey(hold, 0);
	if (cmlradio_device_drain(hold->dev))
		return library_failed();

	return fail_with(STATUS_INTERRUPTED, "the transmission ended while cmlctl was stopped");
}

/* Call it at @hold->renew_ns, and when the device has events. It fails if the key is lost. */
int hold_keep(struct hold *hold)
{
	uint64_t now_ns = cmlradio_now_ns();
	int status = 0, ended = read_ends(hold->dev);

	if (ended < 0)
		return library_failed();
	if (ended && hold->keyed)
		return explain_end(hold);
	if (now_ns < hold->renew_ns)
		return 0;

	/* A renewal just after the time-out, or after a signal has unkeyed, would key anew. */
	hold->renew_ns = CMLRADIO_NEVER;
	signals_hold();
	if (now_ns + HOLD_NS / 2 < hold->timeout_ns && !stop_requests())
		status = renew(hold);
	signals_release();
	return status;
}

/* @flags are those of cmlradio_device_unkey(). If that fails, the key runs out by itself. */
void hold_unkey(struct hold *hold, uint32_t flags)
{
	if (hold->keyed)
		cmlradio_device_unkey(hold->dev, flags);
	hold->keyed = false;
	hold->renew_ns = CMLRADIO_NEVER;
}
