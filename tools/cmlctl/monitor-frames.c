// SPDX-License-Identifier: GPL-2.0
/* Reads the modems' frames for the monitor's decoders that take them. */
#include "monitor.h"

static struct cmlradio_frames *frames;
static uint32_t last_id;

/* For a decoder's arm hook. */
int monitor_open_frames(struct monitor *mon)
{
	if (!frames)
		frames = cmlradio_frames_open(mon->dev);

	return frames ? 0 : library_failed();
}

/* Return: the descriptor to poll, or -1. */
int monitor_frames_fd(void)
{
	return frames ? cmlradio_frames_fd(frames) : -1;
}

void monitor_add_overrun(struct record *rec, uint32_t frame_flags)
{
	if (!(frame_flags & CMLRADIO_FRAME_OVERRUN))
		return;

	record_bool(rec, "overrun", true);
	text_add(&rec->text, " (overrun)");
}

static void report_gap(struct monitor *mon, const struct cmlradio_frame *frame)
{
	uint32_t lost = frame->id - last_id - 1;
	struct record rec;

	monitor_record(mon, &rec, "frames-lost", frame->timestamp_ns);
	record_add(&rec, "lost", last_id ? json_decimal(lost, 0, 0) : NULL);
	text_add(&rec.text, ": the monitor did not keep up");
	monitor_emit(mon, &rec);
}

/* A failure is left for the reader of events, which meets it too. */
static uint64_t frames_advance(struct monitor *mon, uint64_t now_ns)
{
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
	struct cmlradio_frame frame;

	while (frames && cmlradio_frames_read(frames, &frame, data, 0) > 0) {
		if (frame.flags & CMLRADIO_FRAME_GAP)
			report_gap(mon, &frame);
		last_id = frame.id;
		decoders_frame(mon, &frame, data);

		/* Output that is slower than the air must not keep the monitor here. */
		if (frame.timestamp_ns > now_ns)
			break;
	}

	return CMLRADIO_NEVER;
}

static void frames_finish(struct monitor *mon)
{
	frames_advance(mon, cmlradio_now_ns());
	cmlradio_frames_close(frames);
	frames = NULL;
}

const struct monitor_decoder frames_decoder = {
	.types = "frames-lost",
	.always = true,
	.advance = frames_advance,
	.finish = frames_finish,
};
