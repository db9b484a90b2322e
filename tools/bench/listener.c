// SPDX-License-Identifier: GPL-2.0
/* Tones for a chip to hear, and readers that wait for them. */

#include <stdio.h>

#include "bench.h"

/* Each has a gap of its own length before it, and so makes two events. */
void play_tones(const char *chip, unsigned int count, unsigned int length_ms)
{
	char *scene = NULL;
	size_t size;
	FILE *text = open_memstream(&scene, &size);

	check_call(text ? 0 : -1, "make a scene");
	for (unsigned int i = 0, start_ms = length_ms; i < count; i++, start_ms += 2 * length_ms)
		fprintf(text, "%u.%03u 0.%03u tone %d -6\n", start_ms / 1000, start_ms % 1000,
			length_ms, LISTENER_MILLIHZ / 1000);
	fclose(text);
	check(sim_clear(chip) ?: sim_play(chip, scene), "play tones");
	free(scene);
}

static void *listen_for_tones(void *arg)
{
	struct listener *listener = arg;
	struct cmlradio_event event;

	set_realtime(listener->priority);
	for (;;) {
		check_call(read(listener->fd, &event, sizeof(event)), "read an event");
		if (event.type == CMLRADIO_EVENT_TONE && listener->count < listener->expected)
			listener->events[listener->count++] =
				(struct heard) { event.timestamp_ns, sim_now_ns() };
	}
	return NULL;
}

/* The decoder runs until the last listener has stopped. */
void listener_start(struct listener *listener, const char *chip, size_t expected, int priority)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_TONE, LISTENER_MILLIHZ);

	*listener = (struct listener) {
		.fd = board_open(chip, O_RDWR),
		.priority = priority,
		.events = allocate(expected, sizeof(*listener->events)),
		.expected = expected,
	};
	decoder.flags |= CMLRADIO_DECODER_BORROW;
	check(radio_ioctl(listener->fd, CMLRADIO_SET_DECODER, &decoder), "listen for a tone");
	listener->thread = thread_start(listen_for_tones, listener);
}

/* Returns how many events did not come. */
int64_t listener_stop(struct listener *listener)
{
	pthread_cancel(listener->thread);
	pthread_join(listener->thread, NULL);
	close(listener->fd);
	free(listener->events);
	return listener->expected - listener->count;
}
