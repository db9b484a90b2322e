// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --dcs */
#include "monitor.h"

static const char *code;
static struct cmlradio_dcs dcs;

static const struct opt dcs_options[] = {
	{ "dcs", "CODE", &code, "listen for a DCS code, such as 023 or D023I" },
	{}
};

static int dcs_parse(void)
{
	return cmlradio_parse_dcs(code, &dcs) ? bad_option("dcs") : 0;
}

static int dcs_arm(struct monitor *mon)
{
	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_DCS))
		return device_lacks(mon->dev, "receive DCS");
	if (cmlradio_device_listen_dcs(mon->dev, &dcs, CMLRADIO_DECODER_BORROW))
		return library_failed();

	return 0;
}

static void dcs_event(struct monitor *mon, const struct cmlradio_event *event)
{
	struct record rec;

	if (event->type == CMLRADIO_EVENT_TURN_OFF) {
		monitor_record(mon, &rec, "turn-off", event->timestamp_ns);
		monitor_emit(mon, &rec);
	} else if (event->type == CMLRADIO_EVENT_DCS) {
		monitor_record(mon, &rec, "dcs", event->timestamp_ns);
		/* The snapshot of a decoder that has heard nothing names no code. */
		if (event->dcs.word) {
			text_add(&rec.text, " ");
			record_dcs(&rec, &event->dcs);
		} else {
			record_add(&rec, "code", NULL);
		}
		monitor_add_presence(&rec, event->flags);
		monitor_emit(mon, &rec);
	}
}

const struct monitor_decoder dcs_decoder = {
	.options = dcs_options,
	.types = "dcs turn-off",
	.always = true,
	.parse = dcs_parse,
	.arm = dcs_arm,
	.event = dcs_event,
};
