// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --pages */
#include "monitor.h"

/* A measurement is no finer than this. */
#define ROUND_TO_MILLIHZ	100

static const char *file, *listed;

static const struct opt pages_options[] = {
	{ "pages", "TONES.CFG", &file,
	  "decode two-tone and long-tone pages, and name those\n"
	  "in this TwoToneDetect file", .optional = true },
	{ "pager", "PAGE,...", &listed,
	  "more pagers: Quick Call II codes (635), two tones\n"
	  "(1287/1180) or long tones (1004Hz)", .list = true },
	{}
};

static struct cmlradio_pagers *pagers;
static struct cmlradio_page_rx *rx;

static bool sets_tone_decoder(const struct monitor_decoder *other)
{
	return *other->options[0].value && !(other->read_only && other->read_only());
}

static int pages_parse(void)
{
	/* The kernel would let this file replace its own setting. */
	if (sets_tone_decoder(&selcall_decoder) || sets_tone_decoder(&tones_decoder))
		return bad_input("a chip has one tone decoder; give only one of %s",
				 "--pages, --selcall and --tones=HZ");

	pagers = checked(cmlradio_pagers_new());
	if (*file && cmlradio_pagers_load(pagers, file))
		return bad_input("%s", cmlradio_last_error());
	if (listed && cmlradio_pagers_add(pagers, listed))
		return bad_option("pager");

	return 0;
}

static int pages_arm(struct monitor *mon)
{
	const char *warning;

	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_TONE))
		return device_lacks(mon->dev, "receive pages");

	rx = cmlradio_device_listen_pages(mon->dev, pagers, CMLRADIO_DECODER_BORROW);
	if (!rx)
		return library_failed();

	for (size_t i = 0; (warning = cmlradio_page_rx_warning(rx, i)); i++)
		note("warning: %s", warning);

	return 0;
}

static void add_tone(struct record *rec, struct json_object *tones, uint32_t freq_millihz,
		     uint64_t length_ns)
{
	struct json_object *tone = checked(json_object_new_object());

	freq_millihz = (freq_millihz + ROUND_TO_MILLIHZ / 2) / ROUND_TO_MILLIHZ * ROUND_TO_MILLIHZ;
	json_object_object_add(tone, "hz", json_hz(freq_millihz));
	json_object_object_add(tone, "ms", json_ms(length_ns));
	json_object_array_add(tones, tone);

	text_hz(&rec->text, freq_millihz);
	text_add(&rec->text, " for %.2f s", (double)length_ns / NS_PER_S);
}

void monitor_report_page(struct monitor *mon, const struct cmlradio_page *page)
{
	const char *name = cmlradio_page_name(page), *code = cmlradio_page_code(page);
	struct json_object *tones;
	struct record rec;

	monitor_record(mon, &rec, "page", cmlradio_page_time_ns(page));
	tones = record_array(&rec, "tones");
	for (size_t i = 0; i < cmlradio_page_num_tones(page); i++) {
		text_add(&rec.text, i ? ", " : " ");
		add_tone(&rec, tones, cmlradio_page_tone_millihz(page, i),
			 cmlradio_page_tone_ns(page, i));
	}

	if (code) {
		record_string(&rec, "code", code);
		text_add(&rec.text, " (code %s)", code);
	}
	if (name) {
		record_string(&rec, "name", name);
		text_add(&rec.text, ": %s", name);
	}
	monitor_emit(mon, &rec);
}

static void report_pages(struct monitor *mon)
{
	struct cmlradio_page *page;

	while ((page = cmlradio_page_rx_next(rx))) {
		monitor_report_page(mon, page);
		cmlradio_page_free(page);
	}
}

static void pages_event(struct monitor *mon, const struct cmlradio_event *event)
{
	cmlradio_page_rx_feed(rx, event);
	report_pages(mon);
}

static uint64_t pages_advance(struct monitor *mon, uint64_t now_ns)
{
	cmlradio_page_rx_advance(rx, now_ns);
	report_pages(mon);

	return cmlradio_page_rx_deadline_ns(rx);
}

static void pages_finish(struct monitor *mon)
{
	if (rx) {
		cmlradio_page_rx_flush(rx, cmlradio_now_ns());
		report_pages(mon);
	}

	cmlradio_page_rx_free(rx);
	cmlradio_pagers_free(pagers);
}

const struct monitor_decoder pages_decoder = {
	.options = pages_options,
	.types = "page",
	.parse = pages_parse,
	.arm = pages_arm,
	.event = pages_event,
	.advance = pages_advance,
	.finish = pages_finish,
};
