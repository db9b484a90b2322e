// SPDX-License-Identifier: LGPL-2.1-or-later
/* The monitor: reads a device's events and frames, feeds its sources, and queues the reports. */
#include "source.h"

#include <sys/epoll.h>
#include <unistd.h>

#define EVENTS_PER_READ	64

struct source {
	struct source *next;
	const struct cml_source_ops *ops;
	max_align_t state[];
};

struct queued_report {
	struct queued_report *next;
	struct cmlradio_report report;
	uint8_t bytes[];
};

/**
 * struct cmlradio_monitor - one device's monitor
 * @dev: the device, which belongs to the caller
 * @epoll_fd: readable when @dev or @frames is
 * @frames: the frame reader, once a source needs it
 * @last_frame_id: the id of the latest frame, or 0
 * @sources: in the order in which they were added
 * @borrowed: the decoders to give back, a bit for each type
 * @started_ns: when the monitor last set a decoder up
 * @deadline_ns: when a source next needs the time
 * @last_ctcss: the latest CTCSS event
 * @last_tone: the latest in-band tone event
 * @queue: the reports that the caller has not had yet
 * @queue_end: where the next one is linked in
 * @current: the report that the caller holds
 * @in_batch: the caller has not yet been told that the present batch has ended
 * @woken: a source wants another batch at once
 * @error: the errno of a failure to pass on after the queued reports, or 0
 * @message: its message
 * @warnings: for cmlradio_monitor_warning()
 */
struct cmlradio_monitor {
	struct cmlradio_device *dev;
	int epoll_fd;
	struct cmlradio_frames *frames;
	uint32_t last_frame_id;
	struct source *sources;
	uint32_t borrowed;
	uint64_t started_ns;
	uint64_t deadline_ns;
	struct cmlradio_event last_ctcss;
	struct cmlradio_event last_tone;
	struct queued_report *queue;
	struct queued_report **queue_end;
	struct queued_report *current;
	bool in_batch;
	bool woken;
	int error;
	char message[CML_MESSAGE_SIZE];
	struct cml_lines warnings;
};

void cml_monitor_fail(struct cmlradio_monitor *mon)
{
	if (mon->error)
		return;

	mon->error = errno;
	snprintf(mon->message, sizeof(mon->message), "%s", cmlradio_last_error());
}

static void release_report(const struct cmlradio_report *report)
{
	if (report->type == CMLRADIO_REPORT_SELCALL)
		cmlradio_call_free((struct cmlradio_call *)report->selcall.call);
	else if (report->type == CMLRADIO_REPORT_PAGE || report->type == CMLRADIO_REPORT_PAGE_START)
		cmlradio_page_free((struct cmlradio_page *)report->page);
	else if (cml_report_is_p25(report))
		free((struct cmlradio_p25_content *)report->p25.content);
}

static bool is_dropped(const struct cmlradio_monitor *mon, const struct cmlradio_report *report)
{
	for (struct source *source = mon->sources; source; source = source->next)
		if (source->ops->drops && source->ops->drops(source->state, report))
			return true;
	return false;
}

void cml_monitor_report(struct cmlradio_monitor *mon, const struct cmlradio_report *report)
{
	size_t length = report->type == CMLRADIO_REPORT_FFSK ? report->ffsk.length : 0;
	struct queued_report *entry;

	if (is_dropped(mon, report)) {
		release_report(report);
		return;
	}

	entry = cml_alloc(1, sizeof(*entry) + length);
	if (!entry) {
		cml_monitor_fail(mon);
		release_report(report);
		return;
	}

	entry->report = *report;
	if (length)
		entry->report.ffsk.data = memcpy(entry->bytes, report->ffsk.data, length);
	cml_report_classify(&entry->report);
	*mon->queue_end = entry;
	mon->queue_end = &entry->next;
}

static void free_current(struct cmlradio_monitor *mon)
{
	if (mon->current)
		release_report(&mon->current->report);
	free(mon->current);
	mon->current = NULL;
}

static bool dequeue(struct cmlradio_monitor *mon)
{
	free_current(mon);
	if (!mon->queue)
		return false;

	mon->current = mon->queue;
	mon->queue = mon->current->next;
	if (!mon->queue)
		mon->queue_end = &mon->queue;
	return true;
}

static void report_event(struct cmlradio_monitor *mon, const struct cmlradio_event *event)
{
	bool snapshot = event->flags & CMLRADIO_EVENT_SNAPSHOT;

	cml_monitor_report(mon, &(struct cmlradio_report){
		.type = CMLRADIO_REPORT_EVENT,
		.time_ns = snapshot ? cmlradio_now_ns() : event->timestamp_ns,
		.event = *event,
	});
}

/* When one tone follows another, the kernel sends only the second one's start. */
static void end_previous_tone(struct cmlradio_monitor *mon, struct cmlradio_event *last,
			      const struct cmlradio_event *event)
{
	if ((last->flags & event->flags & CMLRADIO_EVENT_PRESENT) &&
	    last->tone.freq_millihz != event->tone.freq_millihz) {
		last->flags &= ~(CMLRADIO_EVENT_PRESENT | CMLRADIO_EVENT_SNAPSHOT);
		last->flags |= event->flags & CMLRADIO_EVENT_SNAPSHOT;
		last->timestamp_ns = event->timestamp_ns;
		last->seqno = 0;
		report_event(mon, last);
	}
	*last = *event;
}

/* Starting one decoder may pause another for a moment, and that is not worth a report. */
static bool is_startup_pause(const struct cmlradio_monitor *mon, const struct cmlradio_event *event)
{
	return event->type == CMLRADIO_EVENT_RX_PAUSE && event->timestamp_ns < mon->started_ns &&
	       !(event->flags & CMLRADIO_EVENT_SNAPSHOT);
}

static void handle_event(struct cmlradio_monitor *mon, const struct cmlradio_event *event)
{
	if (is_startup_pause(mon, event))
		return;

	if (event->type == CMLRADIO_EVENT_CTCSS)
		end_previous_tone(mon, &mon->last_ctcss, event);
	else if (event->type == CMLRADIO_EVENT_TONE)
		end_previous_tone(mon, &mon->last_tone, event);

	/* A tone that starts may end a call, and the call is the earlier of the two. */
	if (event->type != CMLRADIO_EVENT_TONE)
		report_event(mon, event);
	for (struct source *source = mon->sources; source; source = source->next)
		if (source->ops->event)
			source->ops->event(mon, source->state, event);
	if (event->type == CMLRADIO_EVENT_TONE)
		report_event(mon, event);

	/* A lost event may have been a change of state. */
	if (event->type == CMLRADIO_EVENT_OVERFLOW && cmlradio_device_query_state(mon->dev))
		cml_monitor_fail(mon);
}

/* Reads about one queue's worth at most. Returns whether the queue was found empty. */
static bool read_events(struct cmlradio_monitor *mon)
{
	struct cmlradio_event events[EVENTS_PER_READ];

	for (int total = 0; total <= CMLRADIO_EVENT_QUEUE_LEN;) {
		int count = cmlradio_device_read_events(mon->dev, events, ARRAY_SIZE(events), 0);

		if (count < 0 && errno != EINTR)
			cml_monitor_fail(mon);
		if (count <= 0)
			return !count;

		for (int i = 0; i < count; i++)
			handle_event(mon, &events[i]);
		total += count;
	}
	return false;
}

static void report_lost_frames(struct cmlradio_monitor *mon, const struct cmlradio_frame *frame)
{
	cml_monitor_report(mon, &(struct cmlradio_report){
		.type = CMLRADIO_REPORT_FRAMES_LOST,
		.time_ns = frame->timestamp_ns,
		.frames_lost = mon->last_frame_id ? frame->id - mon->last_frame_id - 1 : 0,
	});
}

/* A failure here means that the device has gone, which read_events() reports. */
static void read_frames(struct cmlradio_monitor *mon, uint64_t now_ns)
{
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
	struct cmlradio_frame frame;

	while (mon->frames && cmlradio_frames_read(mon->frames, &frame, data, 0) > 0) {
		if (frame.flags & CMLRADIO_FRAME_GAP)
			report_lost_frames(mon, &frame);
		mon->last_frame_id = frame.id;

		for (struct source *source = mon->sources; source; source = source->next)
			if (source->ops->frame)
				source->ops->frame(mon, source->state, &frame, data);

		/* Later frames wait for the next batch, so that each batch ends. */
		if (frame.timestamp_ns > now_ns)
			break;
	}
}

static void read_batch(struct cmlradio_monitor *mon)
{
	/* Taken first, so that every event before this time is read below. */
	uint64_t now_ns = cmlradio_now_ns();

	mon->woken = false;
	if (!read_events(mon)) {
		mon->deadline_ns = 0;
		return;
	}

	read_frames(mon, now_ns);
	mon->deadline_ns = CMLRADIO_NEVER;
	for (struct source *source = mon->sources; source; source = source->next) {
		uint64_t deadline_ns = CMLRADIO_NEVER;

		if (source->ops->advance)
			deadline_ns = source->ops->advance(mon, source->state, now_ns);
		mon->deadline_ns = cml_min(mon->deadline_ns, deadline_ns);
	}
}

int cmlradio_monitor_read(struct cmlradio_monitor *mon, const struct cmlradio_report **report)
{
	int err;

	if (!mon->in_batch)
		read_batch(mon);

	mon->in_batch = dequeue(mon);
	if (mon->in_batch) {
		*report = &mon->current->report;
		return 1;
	}

	err = mon->error;
	mon->error = 0;
	return err ? cml_fail(err, "%s", mon->message) : 0;
}

void cmlradio_monitor_flush(struct cmlradio_monitor *mon)
{
	uint64_t now_ns = cmlradio_now_ns();

	read_frames(mon, now_ns);
	for (struct source *source = mon->sources; source; source = source->next)
		if (source->ops->flush)
			source->ops->flush(mon, source->state, now_ns);
	mon->in_batch = true;
}

void cml_monitor_skip_pauses(struct cmlradio_monitor *mon)
{
	mon->started_ns = cmlradio_now_ns();
}

int cmlradio_monitor_start(struct cmlradio_monitor *mon)
{
	cml_monitor_skip_pauses(mon);
	return cmlradio_device_query_state(mon->dev);
}

int cmlradio_monitor_fd(const struct cmlradio_monitor *mon)
{
	return mon->epoll_fd;
}

uint64_t cmlradio_monitor_deadline_ns(const struct cmlradio_monitor *mon)
{
	return mon->in_batch || mon->woken ? 0 : mon->deadline_ns;
}

struct cmlradio_device *cmlradio_monitor_device(const struct cmlradio_monitor *mon)
{
	return mon->dev;
}

void cml_monitor_wake(struct cmlradio_monitor *mon)
{
	mon->woken = true;
}

void cml_monitor_warn(struct cmlradio_monitor *mon, const char *warning)
{
	cml_lines_add(&mon->warnings, "%s", warning);
}

const char *cmlradio_monitor_warning(const struct cmlradio_monitor *mon, size_t index)
{
	return cml_lines_get(&mon->warnings, index);
}

static int watch_fd(struct cmlradio_monitor *mon, int fd)
{
	struct epoll_event event = { .events = EPOLLIN };

	if (mon->epoll_fd < 0 || epoll_ctl(mon->epoll_fd, EPOLL_CTL_ADD, fd, &event))
		return cml_device_fail(mon->dev, errno, "wait for events");
	return 0;
}

static int open_frames(struct cmlradio_monitor *mon)
{
	struct cmlradio_frames *frames;

	if (mon->frames)
		return 0;

	frames = cmlradio_frames_open(mon->dev);
	if (!frames || watch_fd(mon, cmlradio_frames_fd(frames))) {
		cmlradio_frames_close(frames);
		return -1;
	}
	mon->frames = frames;
	return 0;
}

int cml_monitor_check_unused(const struct cmlradio_monitor *mon, uint32_t type)
{
	/* The kernel would let this file replace its own setting. */
	if (mon->borrowed & 1U << type)
		return cml_fail(EBUSY, "the monitor of %s already uses its %s", mon->dev->name,
				cml_decoder_name(type));
	return 0;
}

void cml_monitor_borrowed(struct cmlradio_monitor *mon, uint32_t type)
{
	mon->borrowed |= 1U << type;
}

int cml_monitor_attach(struct cmlradio_monitor *mon, uint32_t type,
		       const struct cml_source_ops *ops, void *state, size_t size)
{
	struct source *source = cml_alloc(1, sizeof(*source) + size), **end = &mon->sources;

	if (!source || (ops->frame && open_frames(mon))) {
		if (type)
			cml_give_back_decoder(mon->dev, type);
		if (ops->release)
			ops->release(state);
		free(source);
		return -1;
	}

	source->ops = ops;
	if (size)
		memcpy(source->state, state, size);
	while (*end)
		end = &(*end)->next;
	*end = source;
	if (type)
		cml_monitor_borrowed(mon, type);
	return 0;
}

struct cmlradio_monitor *cmlradio_monitor_new(struct cmlradio_device *dev)
{
	struct cmlradio_monitor *mon = cml_alloc(1, sizeof(*mon));

	if (!mon)
		return NULL;

	mon->dev = dev;
	mon->queue_end = &mon->queue;
	mon->deadline_ns = CMLRADIO_NEVER;
	mon->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	if (watch_fd(mon, dev->fd)) {
		cmlradio_monitor_free(mon);
		return NULL;
	}
	return mon;
}

void cmlradio_monitor_free(struct cmlradio_monitor *mon)
{
	int err = errno;

	if (!mon)
		return;

	for (uint32_t type = 0; type < 32; type++)
		if (mon->borrowed & 1U << type)
			cml_give_back_decoder(mon->dev, type);

	while (mon->sources) {
		struct source *source = mon->sources;

		mon->sources = source->next;
		if (source->ops->release)
			source->ops->release(source->state);
		free(source);
	}
	while (dequeue(mon))
		;

	cml_lines_clear(&mon->warnings);
	cmlradio_frames_close(mon->frames);
	if (mon->epoll_fd >= 0)
		close(mon->epoll_fd);
	free(mon);
	errno = err;
}
