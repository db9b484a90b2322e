// SPDX-License-Identifier: GPL-2.0
/* cmlctl monitor --sync: the bytes after a sync word. With --mpt1327, it only names the word. */
#include "ffsk.h"
#include "monitor.h"

#define RECORD_BYTES	32
/* A chip with no carrier detector would otherwise give noise for ever. */
#define DEFAULT_BYTES	256

static const struct opt sync_options[] = {
	{ "sync", "HEX", &ffsk_sync,
	  "print the FFSK bytes after this word; with --mpt1327,\nthe network's own sync word" },
	{ "bytes", "N", &ffsk_bytes, "the most that a message has (256); 0 sets no limit" },
	{}
};

static struct ffsk_setup setup;

/**
 * struct piece - the bytes that will make the next record
 * @frame: the frame that the first came in, with the flags of all
 * @offset: the first one's place in its message
 * @count: how many there are
 * @hex: the bytes
 */
static struct piece {
	struct cmlradio_frame frame;
	uint64_t offset;
	size_t count;
	struct text hex;
} piece;

static int sync_parse(void)
{
	return ffsk_parse(&setup);
}

static int sync_arm(struct monitor *mon)
{
	if (mpt1327_wanted)
		return 0;
	if (!cmlradio_device_has_decoder(mon->dev, CMLRADIO_DECODER_FFSK))
		return device_lacks(mon->dev, "receive FFSK");
	if (cmlradio_device_listen_ffsk(mon->dev, setup.sync,
					ffsk_bytes ? setup.message_bytes : DEFAULT_BYTES,
					setup.decoder_flags))
		return library_failed();

	return monitor_open_frames(mon);
}

static void report_piece(struct monitor *mon)
{
	struct record rec;

	if (!piece.count)
		return;

	monitor_record(mon, &rec, "ffsk", piece.frame.timestamp_ns);
	record_hex(&rec, "sync", piece.frame.sync_word, 4);
	record_int(&rec, "baud", piece.frame.baud);
	record_int(&rec, "offset", (int64_t)piece.offset);
	record_string(&rec, "data", piece.hex.str);
	text_add(&rec.text, " %04X+%llu %s", piece.frame.sync_word,
		 (unsigned long long)piece.offset, piece.hex.str);
	monitor_add_overrun(&rec, piece.frame.flags);
	monitor_emit(mon, &rec);

	piece = (struct piece){ .offset = piece.offset + piece.count };
}

static void sync_frame(struct monitor *mon, const struct cmlradio_frame *frame, const uint8_t *data)
{
	if (mpt1327_wanted || frame->format != CMLRADIO_FORMAT_FFSK)
		return;

	if (frame->flags & (CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_GAP))
		report_piece(mon);
	if (frame->flags & CMLRADIO_FRAME_FIRST)
		piece.offset = 0;

	if (!piece.count)
		piece.frame = *frame;
	piece.frame.flags |= frame->flags;
	piece.count += frame->length;
	for (size_t i = 0; i < frame->length; i++)
		text_add(&piece.hex, "%02X", data[i]);

	if (piece.count >= RECORD_BYTES || frame->flags & CMLRADIO_FRAME_LAST)
		report_piece(mon);
}

const struct monitor_decoder sync_decoder = {
	.options = sync_options,
	.shared_options = ffsk_rx_options,
	.types = "ffsk",
	.parse = sync_parse,
	.arm = sync_arm,
	.frame = sync_frame,
	.finish = report_piece,
};
