// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --ctcss */
#include "monitor.h"

static const char *list, *unlisted, *bandwidth;

static const struct opt ctcss_options[] = {
	{ "ctcss", "HZ,...", &list, "listen for these CTCSS tones", .list = true },
	{ "unlisted", NULL, &unlisted, "also report that some other tone is there" },
	{ "bandwidth", "PERCENT", &bandwidth, "how far off a tone may be" },
	{}
};

static uint32_t tones_millihz[CMLRADIO_MAX_SLOTS];
static int num_tones;
static uint32_t bandwidth_ppm;

static int ctcss_parse(void)
{
	num_tones = cmlradio_parse_freq_list(list, tones_millihz, ARRAY_SIZE(tones_millihz));
	if (num_tones < 0)
		return bad_option("ctcss");
	if (bandwidth && cmlradio_parse_percent(bandwidth, &bandwidth_ppm))
		return bad_option("bandwidth");

	return 0;
}

static int ctcss_arm(struct monitor *mon)
{
	uint32_t flags = CMLRADIO_DECODER_BORROW | (unlisted ? CMLRADIO_DECODER_UNLISTED : 0);

	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_CTCSS))
		return device_lacks(mon->dev, "receive CTCSS");
	if (cmlradio_device_listen_ctcss(mon->dev, tones_millihz, num_tones, bandwidth_ppm, flags))
		return library_failed();

	return 0;
}

static void ctcss_event(struct monitor *mon, const struct cmlradio_event *event)
{
	static struct cmlradio_event last;

	if (event->type == CMLRADIO_EVENT_CTCSS)
		monitor_follow_tone(mon, "ctcss", &last, event);
}

const struct monitor_decoder ctcss_decoder = {
	.options = ctcss_options,
	.types = "ctcss",
	.always = true,
	.parse = ctcss_parse,
	.arm = ctcss_arm,
	.event = ctcss_event,
};
