// SPDX-License-Identifier: GPL-2.0
/* cmlctl data: standard input to the modem, and the modem to standard output. */
#include <cmlradio-link.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/command.h"
#include "common/ffsk-options.h"
#include "common/signals.h"
#include "common/transmit.h"

/* Once input has been sent, how long to wait for an answer. */
#define DEFAULT_IDLE_NS	(2 * NS_PER_S)

static const struct opt data_options[] = {
	{ "raw", NULL, "no packets: the bytes after one sync word, unchecked" },
	{ "bytes", "N", "with --raw: a received message ends after so many" },
	{ "auto-baud", NULL, "hear both rates, whatever the baud setting is" },
	{ "dibits", NULL, "P25 symbols instead of FFSK, one dibit in each byte" },
	{ "cqpsk", NULL, "with --dibits: send CQPSK, not C4FM" },
	{ "quality", NULL,
	  "with --dibits: print each in bits 7:6, and its signed\nerror in bits 5:0" },
	{ "idle-timeout", "PERIOD",
	  "exit when the input has ended and nothing comes for\n"
	  "this long (2s, or never if there was no input)" },
	{ "for", "PERIOD", "exit after this long" },
	{}
};

/**
 * struct session - one run
 * @link: turns bytes into frames, and frames into bytes
 * @dibits: it carries P25 dibits, not FFSK
 * @message_bytes: from --bytes
 * @decoder_flags: from --auto-baud
 * @duration_ns: from --for
 * @idle_ns: from --idle-timeout
 * @times_out: that period applies, because it was given or something has been sent
 * @only_sends: the chip cannot listen for the sync word
 * @frames: the reader
 * @active_ns: when something was last sent or received
 * @unsent: frames that are written, but have not gone
 * @has_input: standard input has given something
 * @input_ended: standard input has ended
 * @losses: how often received data was damaged or missing
 */
struct session {
	struct cmlradio_link *link;
	bool dibits;
	uint32_t message_bytes;
	uint32_t decoder_flags;
	uint64_t duration_ns;
	uint64_t idle_ns;
	bool times_out;
	bool only_sends;
	struct cmlradio_frames *frames;
	uint64_t active_ns;
	unsigned int unsent;
	bool has_input;
	bool input_ended;
	unsigned int losses;
};

static int check_options(const struct cli *cli)
{
	static const char *const for_ffsk[] = {
		"sync", "preamble-bits", "trailer-bits", "raw", "auto-baud",
	};
	static const char *const for_dibits[] = { "cqpsk", "quality" };
	bool dibits = opt_value(cli, "dibits");

	if (cli->json)
		return bad_input("data prints the bytes themselves; 'cmlctl monitor' gives JSON");
	for (size_t i = 0; dibits && i < ARRAY_SIZE(for_ffsk); i++)
		if (opt_value(cli, for_ffsk[i]))
			return bad_input("--%s is for FFSK, not for --dibits", for_ffsk[i]);
	for (size_t i = 0; !dibits && i < ARRAY_SIZE(for_dibits); i++)
		if (opt_value(cli, for_dibits[i]))
			return bad_input("--%s needs --dibits", for_dibits[i]);
	if (opt_value(cli, "bytes") && !opt_value(cli, "raw"))
		return bad_input("--bytes needs --raw");

	return 0;
}

static int make_link(const struct cli *cli, struct session *session)
{
	enum cmlradio_link_coding coding = CMLRADIO_LINK_PACKETS;
	struct cmlradio_ffsk_framing framing;
	unsigned int flags = 0;
	int status;

	status = ffsk_parse_framing(cli, &framing);
	if (status)
		return status;

	if (session->dibits)
		coding = CMLRADIO_LINK_DIBITS;
	else if (opt_value(cli, "raw"))
		coding = CMLRADIO_LINK_RAW;
	if (opt_value(cli, "cqpsk"))
		flags |= CMLRADIO_LINK_CQPSK;
	if (opt_value(cli, "quality"))
		flags |= CMLRADIO_LINK_QUALITY;

	session->link = cmlradio_link_new(coding, &framing, flags);
	return session->link ? 0 : library_failed();
}

static int parse_options(const struct cli *cli, struct session *session)
{
	int status;

	session->dibits = opt_value(cli, "dibits");
	session->times_out = opt_value(cli, "idle-timeout");
	if (opt_value(cli, "auto-baud"))
		session->decoder_flags = CMLRADIO_DECODER_AUTO_BAUD;

	status = check_options(cli);
	if (status)
		return status;
	status = make_link(cli, session);
	if (status)
		return status;
	status = opt_number(cli, "bytes", 0, INT32_MAX, &session->message_bytes);
	if (status)
		return status;
	status = opt_period(cli, "for", &session->duration_ns);
	if (status)
		return status;

	return opt_period(cli, "idle-timeout", &session->idle_ns);
}

/* The FX429A sends any sync word, but hears only its own. */
static int start_listening(struct cmlradio_device *dev, struct session *session)
{
	if (!cmlradio_device_listen_link(dev, session->link, session->message_bytes,
					 session->decoder_flags | CMLRADIO_DECODER_BORROW))
		return 0;
	if (errno != EOPNOTSUPP || session->dibits || session->decoder_flags)
		return library_failed();

	note("%s; so it will only send", cmlradio_last_error());
	session->only_sends = true;
	session->idle_ns = 0;
	return 0;
}

static int data_start(struct transmission *tx)
{
	struct session *session = tx->data;
	uint32_t type = session->dibits ? CMLRADIO_DECODER_C4FM : CMLRADIO_DECODER_FFSK;
	int status;

	/* The input has no known end, so a signal stops it at once. */
	tx->length_ns = CMLRADIO_NEVER;
	if (!cmlradio_device_has_decoder(tx->dev, type))
		return device_lacks(tx->dev,
				    session->dibits ? "carry P25 dibits" : "carry FFSK data");
	status = start_listening(tx->dev, session);
	if (status)
		return status;

	session->frames = cmlradio_frames_open(tx->dev);
	if (!session->frames ||
	    cmlradio_device_set_event_mask(tx->dev, 1ULL << CMLRADIO_EVENT_FRAME_SENT))
		return library_failed();

	return 0;
}

static int read_input(struct session *session)
{
	size_t room = cmlradio_link_room(session->link);
	uint8_t bytes[4096];
	ssize_t count = read(STDIN_FILENO, bytes, room < sizeof(bytes) ? room : sizeof(bytes));

	if (count < 0 && (errno == EINTR || errno == EAGAIN))
		return 0;
	if (count < 0)
		return fail("cannot read standard input: %s", strerror(errno));
	if (count) {
		session->has_input = true;
		return cmlradio_link_write(session->link, bytes, count) ? library_failed() : 0;
	}

	if (session->only_sends && !session->has_input)
		return bad_input("there is nothing to send, and nothing can be received");

	session->input_ended = true;
	cmlradio_link_end(session->link);
	return 0;
}

/* A trailer goes with the frame before it, and its end is not waited for. */
static int write_frame(struct transmission *tx, struct session *session)
{
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
	struct cmlradio_frame frame;

	while (cmlradio_link_next_frame(session->link, &frame, data)) {
		if (frame.length) {
			frame.id = getpid();
			session->unsent++;
			session->times_out = true;
		}
		if (cmlradio_device_send_frame(tx->dev, &frame, data, &tx->subaudio, tx->flags))
			return library_failed();
		if (cmlradio_link_pending(session->link))
			break;
	}

	return 0;
}

static int frame_failed(struct cmlradio_device *dev, uint32_t reason)
{
	if (reason == CMLRADIO_REASON_UNDERRUN)
		return fail("data reached the chip too late, so a frame was spoiled");

	/* The kernel keeps the cause for the file that was transmitting. */
	return cmlradio_device_drain(dev) ? library_failed() :
					    fail("the transmission was cut short");
}

static int take_events(struct cmlradio_device *dev, struct session *session)
{
	struct cmlradio_event event;
	int count;

	while ((count = cmlradio_device_read_events(dev, &event, 1, 0)) > 0) {
		if (event.type != CMLRADIO_EVENT_FRAME_SENT || !session->unsent ||
		    event.frame.id != (uint32_t)getpid())
			continue;
		if (event.frame.reason != CMLRADIO_REASON_DONE)
			return frame_failed(dev, event.frame.reason);

		session->unsent--;
		session->active_ns = cmlradio_now_ns();
	}

	return count < 0 && errno != EINTR ? library_failed() : 0;
}

static void report_losses(struct session *session)
{
	const char *loss;

	for (size_t i = 0; (loss = cmlradio_link_loss(session->link, i)); i++) {
		note("%s", loss);
		session->losses++;
	}
}

static int take_frame(struct session *session)
{
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
	struct cmlradio_frame frame;
	int count = cmlradio_frames_read(session->frames, &frame, data, 0);
	const uint8_t *bytes;
	size_t length;

	if (count <= 0)
		return count < 0 && errno != EINTR ? library_failed() : 0;

	if (frame.flags & CMLRADIO_FRAME_GAP) {
		note("standard output was too slow, so data was dropped");
		session->losses++;
	}
	length = cmlradio_link_feed(session->link, &frame, data, &bytes);
	report_losses(session);
	fwrite(bytes, 1, length, stdout);
	session->active_ns = cmlradio_now_ns();
	return output_flush();
}

static uint64_t idle_deadline_ns(const struct session *session)
{
	if (!session->input_ended || cmlradio_link_pending(session->link) || session->unsent ||
	    !session->times_out)
		return CMLRADIO_NEVER;

	return session->active_ns + earlier(session->idle_ns, CMLRADIO_NEVER - session->active_ns);
}

/* Waits for one thing to do, and does it. */
static int serve(struct transmission *tx, uint64_t deadline_ns)
{
	struct session *session = tx->data;
	bool wants_input = cmlradio_link_room(session->link);
	bool ready = session->unsent < CMLRADIO_EVENT_QUEUE_LEN / 2 &&
		     cmlradio_link_has_frame(session->link);
	struct pollfd fds[] = {
		{ wants_input ? STDIN_FILENO : -1, POLLIN },
		{ cmlradio_device_fd(tx->dev), POLLIN | (ready ? POLLOUT : 0) },
		{ session->only_sends ? -1 : cmlradio_frames_fd(session->frames), POLLIN },
	};
	/* An empty queue has room. Waiting for POLLOUT would hide a refusal from the user. */
	bool at_once = ready && !session->unsent;
	int status = 0;

	wait_until(fds, ARRAY_SIZE(fds), at_once ? 0 : deadline_ns);
	if (fds[2].revents)
		status = take_frame(session);
	if (status || stop_requests())
		return status;

	if (fds[1].revents & ~POLLOUT)
		return take_events(tx->dev, session);
	if (fds[0].revents)
		return read_input(session);

	return fds[1].revents || at_once ? write_frame(tx, session) : 0;
}

static int data_sustain(struct transmission *tx)
{
	struct session *session = tx->data;
	uint64_t end_ns = deadline_after(session->duration_ns), deadline_ns = end_ns;
	int status = 0;

	session->active_ns = cmlradio_now_ns();
	while (!status && !stop_requests() && cmlradio_now_ns() < deadline_ns) {
		status = serve(tx, deadline_ns);
		deadline_ns = earlier(end_ns, idle_deadline_ns(session));
	}

	cmlradio_link_flush(session->link);
	report_losses(session);
	if (session->unsent)
		cmlradio_device_unkey(tx->dev, CMLRADIO_UNKEY_NOW);
	if (!status && (session->unsent || cmlradio_link_pending(session->link)))
		return fail_with(stop_requests() ? STATUS_INTERRUPTED : STATUS_TIMED_OUT,
				 "stopped before all of the input was sent");

	return status;
}

static int data_run(struct cli *cli)
{
	struct session session = { .duration_ns = CMLRADIO_NEVER, .idle_ns = DEFAULT_IDLE_NS };
	int status = parse_options(cli, &session);

	if (!status)
		status = transmit(cli, data_start, data_sustain, &session);
	if (!status && session.losses)
		status = STATUS_FAILED;

	cmlradio_frames_close(session.frames);
	cmlradio_link_free(session.link);
	return status;
}

static void data_add_options(struct opt_set *set)
{
	opt_add(set, ffsk_tx_options);
	opt_add(set, transmit_options);
}

static void data_help(void)
{
	puts("FFSK:");
	opt_print_help(ffsk_tx_options);
	puts("\nThe transmission:");
	opt_print_help(transmit_options);
}

const struct command data_command = {
	.name = "data",
	.summary = "send standard input by modem, and print what comes",
	.options = data_options,
	.add_options = data_add_options,
	.help = data_help,
	.run = data_run,
};
