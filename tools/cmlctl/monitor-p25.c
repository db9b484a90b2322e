// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --p25 */
#include <errno.h>

#include "monitor.h"

static const char *wanted;

static const struct opt p25_options[] = {
	{ "p25", NULL, &wanted, "print the NAC and kind of each P25 frame" },
	{}
};

static int p25_arm(struct monitor *mon)
{
	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_C4FM))
		return device_lacks(mon->dev, "receive P25");
	if (cmlradio_device_listen_p25(mon->dev, CMLRADIO_DECODER_BORROW))
		return library_failed();

	return monitor_open_frames(mon);
}

static void add_nid(struct record *rec, uint32_t nac, uint32_t duid, int errors)
{
	const char *name = cmlradio_p25_duid_name(duid);

	record_hex(rec, "nac", nac, 3);
	text_add(&rec->text, " NAC 0x%03X", nac);
	if (name) {
		record_string(rec, "duid", name);
		text_add(&rec->text, " %s", name);
	} else {
		record_hex(rec, "duid", duid, 1);
		text_add(&rec->text, " DUID 0x%X", duid);
	}

	record_int(rec, "errors", errors);
	if (errors)
		text_add(&rec->text, " (%d corrected)", errors);
}

static void p25_frame(struct monitor *mon, const struct cmlradio_frame *frame, const uint8_t *data)
{
	uint32_t nac = 0, duid = 0;
	int errors = cmlradio_p25_from_frame(frame, data, &nac, &duid);
	struct record rec;

	if (errors < 0 && errno == ENOMSG)
		return;

	monitor_record(mon, &rec, errors < 0 ? "p25-damaged" : "p25", frame->timestamp_ns);
	if (errors < 0)
		text_add(&rec.text, ": a frame sync with no readable NID");
	else
		add_nid(&rec, nac, duid, errors);

	record_int(&rec, "sync_peak", frame->sync_peak);
	if (frame->sync_errors != CMLRADIO_SYNC_ERRORS_UNKNOWN)
		record_int(&rec, "sync_errors", frame->sync_errors);
	monitor_add_overrun(&rec, frame->flags);
	monitor_emit(mon, &rec);
}

const struct monitor_decoder p25_decoder = {
	.options = p25_options,
	.types = "p25 p25-damaged",
	.arm = p25_arm,
	.frame = p25_frame,
};
