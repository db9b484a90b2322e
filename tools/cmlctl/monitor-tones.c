// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --tones */
#include "monitor.h"

static const char *list, *bandwidth;

static const struct opt tones_options[] = {
	{ "tones", "HZ,...", &list,
	  "report each in-band tone that a decoder hears, or\nlisten for these", .optional = true },
	{ "bandwidth", "PERCENT", &bandwidth, "how far off one of these may be" },
	{}
};

static struct cmlradio_decoder setting = {
	.type = CMLRADIO_DECODER_TONE,
	.flags = CMLRADIO_DECODER_ENABLE | CMLRADIO_DECODER_BORROW,
};

static bool tones_only_watch(void)
{
	return !*list;
}

static int tones_parse(void)
{
	uint32_t tones_millihz[CMLRADIO_MAX_SLOTS];
	int count;

	if (tones_only_watch())
		return 0;

	count = cmlradio_parse_freq_list(list, tones_millihz, ARRAY_SIZE(tones_millihz));
	if (count < 0)
		return bad_option("tones");
	if (bandwidth && cmlradio_parse_percent(bandwidth, &setting.bandwidth_ppm))
		return bad_option("bandwidth");

	setting.num_slots = count;
	for (int i = 0; i < count; i++)
		setting.slots[i].freq_millihz = tones_millihz[i];

	return 0;
}

static int tones_arm(struct monitor *mon)
{
	struct cmlradio_decoder current;

	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_TONE))
		return device_lacks(mon->dev, "receive tones");
	if (tones_only_watch())
		return 0;

	/* The kernel would let this file replace the list that its --selcall has loaded. */
	if (cmlradio_device_get_decoder(mon->dev, CMLRADIO_DECODER_TONE, 0, &current))
		return library_failed();
	if (current.flags & CMLRADIO_DECODER_CLAIM)
		return fail_with(STATUS_BUSY,
				 "the tone decoder is in use; --tones with no list shows what it hears");

	return cmlradio_device_set_decoder(mon->dev, &setting) ? library_failed() : 0;
}

static void tones_event(struct monitor *mon, const struct cmlradio_event *event)
{
	static struct cmlradio_event last;

	if (event->type == CMLRADIO_EVENT_TONE)
		monitor_follow_tone(mon, "tone", &last, event);
}

const struct monitor_decoder tones_decoder = {
	.options = tones_options,
	.types = "tone",
	.read_only = tones_only_watch,
	.parse = tones_parse,
	.arm = tones_arm,
	.event = tones_event,
};
