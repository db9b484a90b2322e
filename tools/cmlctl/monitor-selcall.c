// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --selcall */
#include "monitor.h"
#include "selcall-options.h"

static const char *set, *addresses, *bandwidth;

static const struct opt own_options[] = {
	{ "selcall", "SET", &set,
	  "decode calls in one of 'cmlctl sets', or in\ncustom:HZ,HZ,..." },
	{ "address", "CODE,...", &addresses, "report only calls to these, group calls included",
	  .list = true },
	{ "bandwidth", "PERCENT", &bandwidth, "how far off a tone may be" },
	{}
};

static struct cmlradio_selcall *selcall;
static struct cmlradio_selcall_rx *rx;

static int selcall_parse(void)
{
	int status = selcall_from_options(set, &selcall);

	if (status)
		return status;
	if (addresses && cmlradio_selcall_configure(selcall, "address", addresses))
		return bad_option("address");
	if (bandwidth && cmlradio_selcall_configure(selcall, "bandwidth", bandwidth))
		return bad_option("bandwidth");

	return 0;
}

static int selcall_arm(struct monitor *mon)
{
	rx = cmlradio_device_listen_selcall(mon->dev, selcall, CMLRADIO_DECODER_BORROW);

	return rx ? 0 : library_failed();
}

void monitor_report_call(struct monitor *mon, const struct cmlradio_selcall *system,
			 const struct cmlradio_call *call)
{
	const char *address = cmlradio_call_address(call);
	struct json_object *codes;
	struct record rec;

	monitor_record(mon, &rec, "selcall", cmlradio_call_time_ns(call));
	record_string(&rec, "set", cmlradio_selcall_name(system));
	record_string(&rec, "tones", cmlradio_call_tones(call));
	text_add(&rec.text, " %s", cmlradio_selcall_name(system));

	codes = record_array(&rec, "codes");
	for (size_t i = 0; i < cmlradio_call_num_codes(call); i++) {
		json_append_string(codes, cmlradio_call_code(call, i));
		text_add(&rec.text, " %s", cmlradio_call_code(call, i));
	}

	record_add(&rec, "ms", json_ms(cmlradio_call_length_ns(call)));
	text_add(&rec.text, " (tones %s)", cmlradio_call_tones(call));
	if (address) {
		record_string(&rec, "address", address);
		text_add(&rec.text, " for %s", address);
	}
	monitor_emit(mon, &rec);
}

static void report_calls(struct monitor *mon)
{
	struct cmlradio_call *call;

	while ((call = cmlradio_selcall_rx_next(rx))) {
		if (!addresses || cmlradio_call_address(call))
			monitor_report_call(mon, selcall, call);
		cmlradio_call_free(call);
	}
}

static void selcall_event(struct monitor *mon, const struct cmlradio_event *event)
{
	if (mon->in_snapshot)
		return;

	cmlradio_selcall_rx_feed(rx, event);
	report_calls(mon);
}

static uint64_t selcall_advance(struct monitor *mon, uint64_t now_ns)
{
	cmlradio_selcall_rx_advance(rx, now_ns);
	report_calls(mon);

	return cmlradio_selcall_rx_deadline_ns(rx);
}

static void selcall_finish(struct monitor *mon)
{
	if (rx) {
		cmlradio_selcall_rx_flush(rx, cmlradio_now_ns());
		report_calls(mon);
	}

	cmlradio_selcall_rx_free(rx);
	cmlradio_selcall_free(selcall);
}

const struct monitor_decoder selcall_decoder = {
	.options = own_options,
	.shared_options = selcall_options,
	.types = "selcall",
	.parse = selcall_parse,
	.arm = selcall_arm,
	.event = selcall_event,
	.advance = selcall_advance,
	.finish = selcall_finish,
};
