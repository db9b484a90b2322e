// SPDX-License-Identifier: GPL-2.0
/* The Selcall and page receivers, with any events: two bytes each. */
#include "../unit/air.h"
#include "fuzz.h"

static struct cmlradio_event next_event(const struct cmlradio_selcall *selcall, const uint8_t *data,
					uint64_t *now_ns)
{
	static const uint16_t rare_types[] = {
		CMLRADIO_EVENT_OVERFLOW, CMLRADIO_EVENT_FAULT, CMLRADIO_EVENT_RX_PAUSE,
	};
	struct cmlradio_event event = {
		.type = data[0] >= 253 ? rare_types[data[0] - 253] : CMLRADIO_EVENT_TONE,
		.flags = (data[0] & 0x80 ? 0 : CMLRADIO_EVENT_PRESENT) |
			 (data[0] >> 4 == 1 ? CMLRADIO_EVENT_UNLISTED : 0),
		.tone.freq_millihz =
			cmlradio_selcall_tone_millihz(selcall, "0123456789ABCDE?"[data[0] % 16]),
	};

	/* Nothing to 6.5 s, in steps that are finer at the short end. */
	*now_ns += MS(data[1] * data[1]) / 10;
	event.timestamp_ns = *now_ns;
	return event;
}

static void check_results(struct cmlradio_selcall_rx *calls, struct cmlradio_page_rx *pages,
			  uint64_t now_ns)
{
	struct cmlradio_call *call;
	struct cmlradio_page *page;

	for (; (call = cmlradio_selcall_rx_next(calls)); cmlradio_call_free(call))
		assert(cmlradio_call_num_codes(call) && cmlradio_call_time_ns(call) <= now_ns);
	for (; (page = cmlradio_page_rx_next(pages)); cmlradio_page_free(page))
		assert(cmlradio_page_tone_millihz(page, 0) && cmlradio_page_tone_ns(page, 0) &&
		       cmlradio_page_time_ns(page) + cmlradio_page_tone_ns(page, 0) <= now_ns);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct cmlradio_decoder_info mode = air_mode(300, 3000, 16, 14);
	struct cmlradio_selcall *selcall = cmlradio_selcall_new("zvei1");
	struct cmlradio_selcall_rx *calls = cmlradio_selcall_rx_new(selcall, MS(14), MS(21));
	struct cmlradio_pagers *pagers = cmlradio_pagers_new();
	const struct cmlradio_decoder measuring = { 0 };
	struct cmlradio_page_rx *pages;
	uint64_t now_ns = 0;

	cmlradio_pagers_add(pagers, "1060/1160,1160/1060,1160");
	pages = cmlradio_page_rx_new(pagers, &mode, &measuring);

	for (size_t at = 0; at + 1 < size; at += 2) {
		struct cmlradio_event event = next_event(selcall, data + at, &now_ns);

		/* A deadline that stays in the past would make a program spin. */
		cmlradio_selcall_rx_advance(calls, now_ns);
		cmlradio_page_rx_advance(pages, now_ns);
		assert(cmlradio_selcall_rx_deadline_ns(calls) > now_ns);
		assert(cmlradio_page_rx_deadline_ns(pages) > now_ns);

		cmlradio_selcall_rx_feed(calls, &event);
		cmlradio_page_rx_feed(pages, &event);
		check_results(calls, pages, now_ns);
	}

	cmlradio_page_rx_free(pages);
	cmlradio_pagers_free(pagers);
	cmlradio_selcall_rx_free(calls);
	cmlradio_selcall_free(selcall);
	return 0;
}
