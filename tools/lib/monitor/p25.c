// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The monitor's use of the P25 receiver. The chip cannot invert its input, and gives nothing
 * until it finds a frame sync. So an inverted signal is heard only while the chip takes a
 * loose likeness for one, which costs a normal signal some frames.
 */
#include "source.h"

#include <unistd.h>

#include "p25/p25.h"

/* While no frame has been heard: when to look first for an inverted signal, and how. */
#define FIRST_LOOK_NS	(3 * NS_PER_S)
#define LOOK_NS		(2 * NS_PER_S)
#define LOOK_AGAIN_NS	(30 * NS_PER_S)
#define RETRY_NS	(100 * NS_PER_MS)

/**
 * struct p25_source - a monitor's P25 receiver
 * @rx: the receiver
 * @polarity: as the caller asked
 * @look_ns: when the present or next look for an inverted signal begins
 */
struct p25_source {
	struct cml_p25_rx rx;
	enum cmlradio_p25_polarity polarity;
	uint64_t look_ns;
};

bool cml_report_is_p25(const struct cmlradio_report *report)
{
	return report->type == CMLRADIO_REPORT_P25 || report->type == CMLRADIO_REPORT_P25_DAMAGED ||
	       (report->type >= CMLRADIO_REPORT_P25_TSBK &&
		report->type <= CMLRADIO_REPORT_P25_POLARITY);
}

static void report_all(void *mon, const struct cmlradio_report *report)
{
	struct cmlradio_p25_content *content = cml_alloc(1, sizeof(*content));
	struct cmlradio_report copy = *report;

	if (!content) {
		cml_monitor_fail(mon);
		return;
	}

	*content = *report->p25.content;
	copy.p25.content = content;
	cml_monitor_report(mon, &copy);
}

static int listen_p25(struct cmlradio_device *dev, bool loose)
{
	return cmlradio_device_listen_p25(dev, CMLRADIO_DECODER_BORROW |
					       (loose ? CMLRADIO_DECODER_LOOSE_SYNC : 0));
}

/* Monitors share the decoder, but not during one's look for an inverted signal. */
static void wait_for_look(struct cmlradio_device *dev)
{
	struct cmlradio_decoder decoder;

	for (uint64_t waited_ns = 0; waited_ns <= LOOK_NS + RETRY_NS; waited_ns += RETRY_NS) {
		if (cmlradio_device_get_decoder(dev, CMLRADIO_DECODER_C4FM, 0, &decoder) ||
		    !(decoder.flags & CMLRADIO_DECODER_LOOSE_SYNC))
			return;
		usleep(RETRY_NS / 1000);
	}
}

/* A chance frame sync would pause them. */
static bool has_other_decoders(struct cmlradio_device *dev)
{
	struct cmlradio_decoder decoder;

	for (uint32_t type = 0; type < 32; type++)
		if (type != CMLRADIO_DECODER_C4FM && cmlradio_device_has_decoder(dev, type) &&
		    !cmlradio_device_get_decoder(dev, type, 0, &decoder) &&
		    decoder.flags & CMLRADIO_DECODER_ENABLE)
			return true;
	return false;
}

/* Looks only if that disturbs nothing else. Another program may share the decoder. */
static void start_looking(struct cmlradio_device *dev, struct p25_source *source, uint64_t now_ns)
{
	source->rx.loose = !has_other_decoders(dev) && !listen_p25(dev, true);
	source->look_ns = source->rx.loose ? now_ns : now_ns + LOOK_AGAIN_NS;
}

/* The chip is not reprogrammed while it streams. Returns when to try again. */
static uint64_t stop_looking(struct cmlradio_device *dev, struct p25_source *source,
			     uint64_t now_ns)
{
	if (source->rx.decoder.call.frames || source->rx.position ||
	    cmlradio_device_resync(dev) || listen_p25(dev, false))
		return now_ns + RETRY_NS;

	source->rx.loose = false;
	source->look_ns = now_ns + LOOK_AGAIN_NS;
	return source->look_ns;
}

static uint64_t follow_polarity(struct cmlradio_device *dev, struct p25_source *source,
				uint64_t now_ns)
{
	const struct cml_p25_rx *rx = &source->rx;
	bool heard = rx->heard_normal || rx->heard_inverted;

	/* Simulcast may distort every sync, so that only a loose one lets the signal through. */
	if (rx->loose && rx->heard_normal && !rx->heard_by_chip)
		return CMLRADIO_NEVER;
	if (source->polarity == CMLRADIO_P25_AUTO && rx->loose && rx->heard_normal)
		return stop_looking(dev, source, now_ns);
	if (source->polarity != CMLRADIO_P25_CHECK || (heard && !rx->loose))
		return CMLRADIO_NEVER;

	if (rx->loose && (heard || now_ns >= source->look_ns + LOOK_NS))
		return stop_looking(dev, source, now_ns);
	if (!rx->loose && now_ns >= source->look_ns)
		start_looking(dev, source, now_ns);
	return source->look_ns + (rx->loose ? LOOK_NS : 0);
}

static void p25_frame(struct cmlradio_monitor *mon, void *state, const struct cmlradio_frame *frame,
		      const uint8_t *data)
{
	cml_p25_rx_feed(&((struct p25_source *)state)->rx, frame, data);
}

static uint64_t p25_advance(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	struct p25_source *source = state;
	uint64_t rx_ns = cml_p25_rx_advance(&source->rx, now_ns), look_ns;
	bool was_loose = source->rx.loose;

	look_ns = follow_polarity(cmlradio_monitor_device(mon), source, now_ns);
	if (source->rx.loose != was_loose) {
		cml_monitor_skip_pauses(mon);
		cml_p25_rx_restart(&source->rx, cmlradio_now_ns());
	}
	return cml_min(rx_ns, look_ns);
}

static void p25_flush(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	cml_p25_rx_flush(&((struct p25_source *)state)->rx);
}

static const struct cml_source_ops p25_ops = {
	.frame = p25_frame,
	.advance = p25_advance,
	.flush = p25_flush,
};

int cmlradio_monitor_add_p25_with(struct cmlradio_monitor *mon, enum cmlradio_p25_polarity polarity,
				  uint32_t flags)
{
	bool loose = polarity == CMLRADIO_P25_INVERTED || polarity == CMLRADIO_P25_AUTO;
	struct p25_source source = {
		.rx.decoder = { .deliver = report_all, .context = mon, .flags = flags },
		.rx.wants_normal = polarity != CMLRADIO_P25_INVERTED,
		.rx.wants_inverted = loose,
		.rx.loose = loose,
		.polarity = polarity,
		.look_ns = cmlradio_now_ns() + FIRST_LOOK_NS,
	};

	if (polarity > CMLRADIO_P25_AUTO || flags & ~CMLRADIO_P25_VOICE)
		return cml_fail(EINVAL, "there is no such polarity or flag for P25");
	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_C4FM))
		return -1;
	if (!loose)
		wait_for_look(cmlradio_monitor_device(mon));
	if (listen_p25(cmlradio_monitor_device(mon), loose))
		return -1;

	return cml_monitor_attach(mon, CMLRADIO_DECODER_C4FM, &p25_ops, &source, sizeof(source));
}

int cmlradio_monitor_add_p25(struct cmlradio_monitor *mon)
{
	return cmlradio_monitor_add_p25_with(mon, CMLRADIO_P25_NORMAL, 0);
}

static void report_calls(void *mon, const struct cmlradio_report *report)
{
	const struct cmlradio_p25_field *message;

	message = cmlradio_p25_find(report->p25.content, "message");
	if (report->type == CMLRADIO_REPORT_P25_CALL ||
	    (message && (!strcmp(message->text, "GRP_V_CH_GRANT") ||
			 !strcmp(message->text, "UU_V_CH_GRANT"))))
		report_all(mon, report);
}

int cml_monitor_follow_p25(struct cmlradio_monitor *mon)
{
	struct p25_source source = {
		.rx.decoder = { .deliver = report_calls, .context = mon },
		.rx.wants_normal = true,
		.rx.wants_inverted = true,
	};

	if (!cmlradio_device_has_decoder(cmlradio_monitor_device(mon), CMLRADIO_DECODER_C4FM))
		return 0;

	return cml_monitor_attach(mon, 0, &p25_ops, &source, sizeof(source));
}
