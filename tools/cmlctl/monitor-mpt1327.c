// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --mpt1327 */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "ffsk.h"
#include "monitor.h"

/* A receiver may change channel, so what was learned of the sender does not last. */
#define SENDER_HOLD_NS	(5 * NS_PER_S)

const char *mpt1327_wanted;
static const char *sender_name;

static const struct opt mpt1327_options[] = {
	{ "mpt1327", NULL, &mpt1327_wanted, "decode MPT1327 codewords" },
	{ "sender", "WHO", &sender_name,
	  "controller or unit: tells Ahoys from requests where\nthe channel does not" },
	{}
};

static struct ffsk_setup setup;
static enum cmlradio_mpt1327_sender sender;
static uint64_t sender_until_ns;

static int mpt1327_parse(void)
{
	if (!sender_name)
		sender = CMLRADIO_MPT1327_UNKNOWN;
	else if (!strcasecmp(sender_name, "controller"))
		sender = CMLRADIO_MPT1327_CONTROLLER;
	else if (!strcasecmp(sender_name, "unit"))
		sender = CMLRADIO_MPT1327_UNIT;
	else
		return bad_input("--sender: '%s' is neither controller nor unit", sender_name);

	if (ffsk_bytes)
		return bad_input("--bytes is for --sync without --mpt1327");

	return ffsk_parse(&setup);
}

static int mpt1327_arm(struct monitor *mon)
{
	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_FFSK))
		return device_lacks(mon->dev, "receive MPT1327");
	if (cmlradio_device_listen_mpt1327(mon->dev, setup.sync, setup.decoder_flags))
		return library_failed();

	return monitor_open_frames(mon);
}

static void learn_sender(uint64_t codeword, uint64_t time_ns)
{
	enum cmlradio_mpt1327_sender only = cmlradio_mpt1327_sender(codeword);

	if (only)
		sender_until_ns = time_ns + SENDER_HOLD_NS;
	if (only || time_ns > sender_until_ns)
		sender = only;
}

static void add_message(struct record *rec, uint64_t codeword)
{
	const char *name = cmlradio_mpt1327_name(codeword, sender);
	const char *summary = cmlradio_mpt1327_summary(codeword, sender);
	uint32_t value;

	record_string(rec, "message", name);
	record_string(rec, "summary", summary);
	text_add(&rec->text, " %s (%s)", name, summary);

	for (size_t i = 0; (name = cmlradio_mpt1327_field(codeword, sender, i, &value)); i++) {
		if (strstr(name, "system")) {
			record_hex(rec, name, value, 4);
			text_add(&rec->text, " %s=0x%04X", name, value);
		} else {
			record_int(rec, name, value);
			text_add(&rec->text, " %s=%u", name, value);
		}
	}
}

static void mpt1327_frame(struct monitor *mon, const struct cmlradio_frame *frame,
			  const uint8_t *data)
{
	uint64_t codeword = 0;
	struct record rec;
	int errors;

	if (frame->format != CMLRADIO_FORMAT_FFSK || frame->length != CMLRADIO_CODEWORD_SIZE)
		return;

	errors = cmlradio_mpt1327_from_frame(frame, data, &codeword);
	monitor_record(mon, &rec, "mpt1327", frame->timestamp_ns);
	record_hex(&rec, "codeword", codeword, 16);
	record_bool(&rec, "ok", errors >= 0);
	record_bool(&rec, "corrected", errors > 0);
	if (frame->flags & CMLRADIO_FRAME_FIRST)
		record_hex(&rec, "sync", frame->sync_word, 4);
	record_int(&rec, "baud", frame->baud);
	text_add(&rec.text, " %016" PRIX64, codeword);

	if (errors >= 0) {
		if (!sender_name)
			learn_sender(codeword, frame->timestamp_ns);
		add_message(&rec, codeword);
	}
	if (errors)
		text_add(&rec.text, errors > 0 ? " (corrected)" : " damaged");
	monitor_add_overrun(&rec, frame->flags);
	monitor_emit(mon, &rec);
}

const struct monitor_decoder mpt1327_decoder = {
	.options = mpt1327_options,
	.shared_options = ffsk_rx_options,
	.types = "mpt1327",
	.parse = mpt1327_parse,
	.arm = mpt1327_arm,
	.frame = mpt1327_frame,
};
