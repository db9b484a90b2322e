// SPDX-License-Identifier: LGPL-2.1-or-later
/* The monitor's uses of the in-band tone decoder: single tones, Selcall and pages. */
#include "shared-decoder.h"
#include "source.h"

int cmlradio_monitor_add_tones(struct cmlradio_monitor *mon, const uint32_t *millihz, size_t count,
			       uint32_t bandwidth_ppm)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_TONE,
		.flags = CMLRADIO_DECODER_ENABLE | CMLRADIO_DECODER_BORROW,
		.bandwidth_ppm = bandwidth_ppm,
	};

	if (count > ARRAY_SIZE(decoder.slots))
		return cml_fail(E2BIG, "%zu tones are too many: no decoder holds more than %zu",
				count, ARRAY_SIZE(decoder.slots));

	for (size_t i = 0; i < count; i++)
		decoder.slots[decoder.num_slots++].freq_millihz = millihz[i];
	if (cml_monitor_check_unused(mon, decoder.type) ||
	    cmlradio_device_set_decoder(cmlradio_monitor_device(mon), &decoder))
		return -1;

	cml_monitor_borrowed(mon, decoder.type);
	return 0;
}

/**
 * struct call_source - the receivers of the tone decoder
 * @selcall: the Selcall system, with @calls
 * @calls: its receiver, or NULL
 * @pages: the page receiver, or NULL
 * @shared: with both, how they share the decoder; otherwise zeroes, which change no event
 */
struct call_source {
	struct cmlradio_selcall selcall;
	struct cmlradio_selcall_rx *calls;
	struct cmlradio_page_rx *pages;
	struct cml_shared_decoder shared;
};

void cml_report_call(struct cmlradio_monitor *mon, const struct cmlradio_selcall *selcall,
		     struct cmlradio_call *call)
{
	cml_monitor_report(mon, &(struct cmlradio_report){
		.type = CMLRADIO_REPORT_SELCALL,
		.time_ns = cmlradio_call_time_ns(call),
		.selcall = { .call = call, .set = cmlradio_selcall_name(selcall) },
	});
}

void cml_report_pages(struct cmlradio_monitor *mon, struct cmlradio_page_rx *rx)
{
	struct cmlradio_page *page;

	while ((page = cmlradio_page_rx_next(rx)))
		cml_monitor_report(mon, &(struct cmlradio_report){
			.type = page->is_start ? CMLRADIO_REPORT_PAGE_START : CMLRADIO_REPORT_PAGE,
			.time_ns = cmlradio_page_time_ns(page),
			.page = page,
		});
}

static void report_all(struct cmlradio_monitor *mon, struct call_source *source)
{
	struct cmlradio_call *call;

	while (source->calls && (call = cmlradio_selcall_rx_next(source->calls))) {
		if (!source->selcall.num_addresses || cmlradio_call_address(call))
			cml_report_call(mon, &source->selcall, call);
		else
			cmlradio_call_free(call);
	}
	if (source->pages)
		cml_report_pages(mon, source->pages);
}

static void calls_event(struct cmlradio_monitor *mon, void *state,
			const struct cmlradio_event *event)
{
	struct call_source *source = state;
	struct cmlradio_event own;

	if (source->calls) {
		own = cml_event_for_selcall(&source->shared, &source->selcall, event);
		cmlradio_selcall_rx_feed(source->calls, &own);
	}
	if (source->pages) {
		own = cml_event_for_pages(&source->shared, event);
		cmlradio_page_rx_feed(source->pages, &own);
	}
	report_all(mon, source);
}

static uint64_t calls_advance(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	struct call_source *source = state;
	uint64_t deadline_ns = CMLRADIO_NEVER;

	if (source->calls) {
		cmlradio_selcall_rx_advance(source->calls, now_ns);
		deadline_ns = cmlradio_selcall_rx_deadline_ns(source->calls);
	}
	if (source->pages) {
		cmlradio_page_rx_advance(source->pages, now_ns);
		deadline_ns = cml_min(deadline_ns, cmlradio_page_rx_deadline_ns(source->pages));
	}
	report_all(mon, source);
	return deadline_ns;
}

static void calls_flush(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	struct call_source *source = state;

	if (source->calls)
		cmlradio_selcall_rx_flush(source->calls, now_ns);
	if (source->pages)
		cmlradio_page_rx_flush(source->pages, now_ns);
	report_all(mon, source);
}

static void calls_release(void *state)
{
	struct call_source *source = state;

	cmlradio_selcall_rx_free(source->calls);
	cmlradio_page_rx_free(source->pages);
}

static const struct cml_source_ops calls_ops = {
	.event = calls_event,
	.advance = calls_advance,
	.flush = calls_flush,
	.release = calls_release,
};

/* The decoder has just been started. @heard is the list that source->pages was made for. */
static int attach(struct cmlradio_monitor *mon, struct call_source *source,
		  const struct cmlradio_pagers *heard)
{
	const char *warning;

	if (source->calls)
		cml_selcall_rx_start(source->calls, cmlradio_now_ns(), source->pages);
	if (source->pages) {
		cml_page_rx_announce(source->pages);
		for (size_t i = 0; (warning = cmlradio_pagers_warning(heard, i)); i++)
			cml_monitor_warn(mon, warning);
		for (size_t i = 0; (warning = cmlradio_page_rx_warning(source->pages, i)); i++)
			cml_monitor_warn(mon, warning);
	}
	return cml_monitor_attach(mon, CMLRADIO_DECODER_TONE, &calls_ops, source, sizeof(*source));
}

int cmlradio_monitor_add_selcall(struct cmlradio_monitor *mon,
				 const struct cmlradio_selcall *selcall)
{
	struct call_source source = { .selcall = *selcall };

	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_TONE))
		return -1;

	source.calls = cmlradio_device_listen_selcall(cmlradio_monitor_device(mon), selcall,
						      CMLRADIO_DECODER_BORROW);
	return source.calls ? attach(mon, &source, NULL) : -1;
}

static const struct cmlradio_pagers no_pagers;

int cmlradio_monitor_add_pages(struct cmlradio_monitor *mon, const struct cmlradio_pagers *pagers)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	struct call_source source = { 0 };
	struct cmlradio_pagers *heard;
	struct cml_modes modes;
	int ret;

	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_TONE) ||
	    cml_read_tone_modes(dev, &modes))
		return -1;

	pagers = pagers ?: &no_pagers;
	heard = cml_pagers_for_mode(pagers, cml_pagers_mode(pagers, modes.info, modes.count));
	if (!heard)
		return -1;

	source.pages = cmlradio_device_listen_pages(dev, heard, CMLRADIO_DECODER_BORROW);
	ret = source.pages ? attach(mon, &source, heard) : -1;
	cmlradio_pagers_free(heard);
	return ret;
}

static int listen_to_both(struct cmlradio_monitor *mon, const struct cmlradio_selcall *selcall,
			  const struct cmlradio_pagers *heard,
			  const struct cmlradio_decoder_info *mode)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	struct call_source source = { .selcall = *selcall };
	struct cmlradio_decoder *decoder = &source.shared.decoder;
	char warning[CML_MESSAGE_SIZE];

	if (cml_share_decoder(&source.shared, selcall, heard, mode))
		return cml_fail(errno, "the %s cannot receive %s and these pages at once: %s",
				dev->info.chip, selcall->name, cmlradio_last_error());

	decoder->flags |= CMLRADIO_DECODER_BORROW;
	source.calls = cml_selcall_rx_for(selcall, mode, decoder);
	source.pages = cmlradio_page_rx_new(heard, mode, decoder);
	if (!source.calls || !source.pages || cmlradio_device_set_decoder(dev, decoder)) {
		calls_release(&source);
		return -1;
	}

	if (!heard->count) {
		snprintf(warning, sizeof(warning),
			 "while it receives %s, the %s hears only pages from %s to %s",
			 selcall->name, dev->info.chip, CML_FREQ(mode->min_millihz),
			 CML_FREQ(mode->max_millihz));
		cml_monitor_warn(mon, warning);
	}
	return attach(mon, &source, heard);
}

int cmlradio_monitor_add_selcall_and_pages(struct cmlradio_monitor *mon,
					   const struct cmlradio_selcall *selcall,
					   const struct cmlradio_pagers *pagers)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	struct cmlradio_decoder for_selcall;
	struct cmlradio_pagers *heard;
	struct cml_modes modes;
	int ret;

	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_TONE) ||
	    cml_read_tone_modes(dev, &modes))
		return -1;

	/* Selcall has the shorter tones, so it chooses the mode. */
	if (cmlradio_selcall_plan(selcall, modes.info, modes.count, &for_selcall))
		return cml_fail(errno, "the %s cannot receive %s: %s", dev->info.chip,
				selcall->name, cmlradio_last_error());

	heard = cml_pagers_for_mode(pagers ?: &no_pagers, &modes.info[for_selcall.mode]);
	if (!heard)
		return -1;

	ret = listen_to_both(mon, selcall, heard, &modes.info[for_selcall.mode]);
	cmlradio_pagers_free(heard);
	return ret;
}
