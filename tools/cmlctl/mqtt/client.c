// SPDX-License-Identifier: GPL-2.0
/*
 * A thread that keeps one connection to the broker, and empties an outbox into it.
 * libmosquitto's own thread will not do: its queue has no limit, and it gives up
 * for good after a failed look-up or handshake.
 */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/random.h>
#include <unistd.h>

#include "client.h"
#include "common/address.h"
#include "topics.h"

#define QOS			1
#define KEEPALIVE_S		20
#define CONNECT_TIMEOUT_S	10
#define TICK_MS			5000
#define HANDSHAKE_TICK_MS	100
#define MIN_RETRY_NS		NS_PER_S
#define MAX_RETRY_NS		(10 * NS_PER_S)

/* A broker publishes a will when it has heard nothing for 1.5 keep-alive periods. */
#define OLD_WILL_NS		(NS_PER_S * KEEPALIVE_S * 2)

#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id	_sigev_un._tid
#endif

/**
 * struct mqtt_client - one device's connection
 * @lib: libmosquitto
 * @config: the broker
 * @name: the broker and the topics, for messages
 * @status_topic: where "online" and the last will go
 * @id: the client's id. It lasts for the run, so a new connection replaces a dead one.
 * @thread: all below @dropped_said is its own
 * @wake_fd: an eventfd, written when there is something for @thread to do
 * @lock: protects @outbox, @stopping and @dropped_said; never held across I/O
 * @outbox: what is to be sent
 * @stopping: end once that is empty, or the broker cannot be reached
 * @dropped_said: how many dropped records the user has been told of
 * @mosq: the present connection
 * @online_ns: when the broker accepted it, or 0
 * @repeat_status_ns: when to publish the status once more
 * @problem: why it has failed
 * @problem_said: the last that the user was told, if the broker has not been back since
 */
struct mqtt_client {
	const struct libmosquitto *lib;
	const struct mqtt_config *config;
	char *name;
	char *status_topic;
	char *id;
	pthread_t thread;
	int wake_fd;
	pthread_mutex_t lock;
	struct outbox outbox;
	bool stopping;
	uint64_t dropped_said;
	struct mosquitto *mosq;
	uint64_t online_ns;
	uint64_t repeat_status_ns;
	struct text problem;
	struct text problem_said;
};

/* The first is the cause, and the rest follow from it. */
static void set_problem(struct mqtt_client *client, const char *problem)
{
	if (!client->problem.len)
		text_add(&client->problem, "%s", problem);
}

/* Takes the result of the call to libmosquitto just made. */
static bool succeeded(struct mqtt_client *client, int err)
{
	if (err == MOSQ_ERR_EAI)
		set_problem(client, gai_strerror(errno));
	else if (err == MOSQ_ERR_ERRNO && errno == EINTR)
		set_problem(client, "no answer");
	else if (err)
		set_problem(client, client->lib->strerror(err));

	return !err;
}

static void on_log(struct mosquitto *mosq, void *data, int level, const char *line)
{
	if (level == MOSQ_LOG_ERR)
		set_problem(data, line);
}

static void on_connect(struct mosquitto *mosq, void *data, int refusal)
{
	struct mqtt_client *client = data;

	if (refusal) {
		set_problem(client, client->lib->connack_string(refusal));
		return;
	}

	client->online_ns = cmlradio_now_ns();
	if (!client->repeat_status_ns)
		client->repeat_status_ns = client->online_ns + OLD_WILL_NS;
	if (client->problem_said.len)
		note("%s: connected", client->name);
	client->problem_said.len = 0;
}

static void on_publish(struct mosquitto *mosq, void *data, int mid)
{
	struct mqtt_client *client = data;

	pthread_mutex_lock(&client->lock);
	outbox_acknowledge(&client->outbox, mid);
	pthread_mutex_unlock(&client->lock);
}

static bool set_up(struct mqtt_client *client)
{
	const struct mqtt_config *config = client->config;
	const struct libmosquitto *lib = client->lib;
	struct mosquitto *mosq = client->mosq;
	int err;

	lib->log_callback_set(mosq, on_log);
	lib->connect_callback_set(mosq, on_connect);
	lib->publish_callback_set(mosq, on_publish);
	lib->int_option(mosq, MOSQ_OPT_TCP_NODELAY, 1);

	err = lib->will_set(mosq, client->status_topic, strlen("offline"), "offline", QOS, true);
	if (!err && config->user)
		err = lib->username_pw_set(mosq, config->user, config->password);
	if (!err && config->ca_file)
		err = lib->tls_set(mosq, config->ca_file, NULL, NULL, NULL, NULL);
	else if (!err && config->tls)
		err = lib->int_option(mosq, MOSQ_OPT_TLS_USE_OS_CERTS, 1);

	return succeeded(client, err);
}

static void on_timer(int signo)
{
}

/*
 * mosquitto_connect_async() tries only the first of a name's addresses. The blocking call
 * tries all, but would wait two minutes for one that is silent, so a timer interrupts it.
 */
static bool connect_socket(struct mqtt_client *client)
{
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN };
	struct itimerspec period = { { CONNECT_TIMEOUT_S }, { CONNECT_TIMEOUT_S } };
	timer_t timer;
	bool ok;

	event.sigev_notify_thread_id = gettid();
	if (timer_create(CLOCK_MONOTONIC, &event, &timer))
		return succeeded(client, MOSQ_ERR_ERRNO);

	timer_settime(timer, 0, &period, NULL);
	ok = succeeded(client, client->lib->connect(client->mosq, client->config->host,
						    client->config->port, KEEPALIVE_S));
	timer_delete(timer);

	/* A program of --exec that kept the socket open would hold back the last will. */
	if (ok)
		fcntl(client->lib->socket(client->mosq), F_SETFD, FD_CLOEXEC);
	return ok;
}

static bool send_waiting(struct mqtt_client *client)
{
	for (;;) {
		struct message *msg;

		pthread_mutex_lock(&client->lock);
		/* After a power cut, the last run's will may have overwritten "online". */
		if (cmlradio_now_ns() >= client->repeat_status_ns) {
			outbox_repeat(&client->outbox, client->status_topic);
			client->repeat_status_ns = CMLRADIO_NEVER;
		}
		msg = outbox_send_next(&client->outbox);
		pthread_mutex_unlock(&client->lock);
		if (!msg)
			return true;

		if (!succeeded(client, client->lib->publish(client->mosq, &msg->mid, msg->topic,
							    (int)strlen(msg->payload), msg->payload,
							    QOS, msg->kind == MESSAGE_STATE)))
			return false;
	}
}

/* Waits for the socket, for a message to send or for a tick, and does the I/O that is due. */
static bool exchange(struct mqtt_client *client)
{
	const struct libmosquitto *lib = client->lib;
	struct mosquitto *mosq = client->mosq;
	struct pollfd fds[] = {
		{ lib->socket(mosq), POLLIN | POLLRDHUP },
		{ client->wake_fd, POLLIN },
	};
	bool handshake = !client->online_ns;
	eventfd_t count;

	/* During TLS's handshake, libmosquitto may want to write while it waits to read. */
	if (!handshake && lib->want_write(mosq))
		fds[0].events |= POLLOUT;
	poll(fds, ARRAY_SIZE(fds), handshake ? HANDSHAKE_TICK_MS : TICK_MS);
	eventfd_read(client->wake_fd, &count);

	if (fds[0].revents & ~POLLOUT && !succeeded(client, lib->loop_read(mosq, 1)))
		return false;
	/* It also overlooks a hang-up then. */
	if (!client->online_ns && fds[0].revents & (POLLRDHUP | POLLHUP | POLLERR))
		return succeeded(client, MOSQ_ERR_CONN_LOST);
	if (lib->want_write(mosq) && !succeeded(client, lib->loop_write(mosq, 1)))
		return false;

	lib->loop_misc(mosq);
	if (lib->socket(mosq) < 0 || (handshake && client->problem.len)) {
		set_problem(client, "no answer");
		return false;
	}
	return true;
}

static void say_dropped(struct mqtt_client *client, uint64_t count)
{
	if (count)
		note("%s: dropped %" PRIu64 " record%s from the full queue", client->name, count,
		     count == 1 ? "" : "s");
}

static bool is_done(struct mqtt_client *client)
{
	uint64_t dropped = 0;
	bool done = false;

	pthread_mutex_lock(&client->lock);
	if (outbox_is_empty(&client->outbox)) {
		dropped = client->outbox.dropped - client->dropped_said;
		client->dropped_said = client->outbox.dropped;
		done = client->stopping;
	}
	pthread_mutex_unlock(&client->lock);

	say_dropped(client, dropped);
	return done;
}

/* Return: true once all is delivered and the client is to stop; false after a failure. */
static bool run_connection(struct mqtt_client *client)
{
	uint64_t deadline_ns;

	if (!set_up(client) || !connect_socket(client))
		return false;

	deadline_ns = deadline_after(CONNECT_TIMEOUT_S * NS_PER_S);
	while (!client->online_ns) {
		if (cmlradio_now_ns() > deadline_ns)
			set_problem(client, "no answer");
		if (!exchange(client))
			return false;
	}

	while (!is_done(client))
		if (!send_waiting(client) || !exchange(client))
			return false;

	client->lib->disconnect(client->mosq);
	return true;
}

static bool is_stopping(struct mqtt_client *client)
{
	bool stopping;

	pthread_mutex_lock(&client->lock);
	stopping = client->stopping;
	pthread_mutex_unlock(&client->lock);
	return stopping;
}

static void say_problem(struct mqtt_client *client)
{
	struct text *problem = &client->problem;

	if (problem->len && problem->str[problem->len - 1] == '.')
		problem->str[--problem->len] = '\0';
	if (!client->problem_said.len || strcmp(problem->str, client->problem_said.str) != 0)
		note("%s: %s (%s)%s", client->name,
		     client->online_ns ? "disconnected" : "cannot connect", problem->str,
		     is_stopping(client) ? "" : "; records wait until it is back");
	client->problem_said = *problem;
}

static void wait_to_retry(struct mqtt_client *client, uint64_t deadline_ns)
{
	struct pollfd wake = { client->wake_fd, POLLIN };
	eventfd_t count;

	while (!is_stopping(client) && cmlradio_now_ns() < deadline_ns) {
		poll(&wake, 1, cmlradio_timeout_ms(deadline_ns));
		eventfd_read(client->wake_fd, &count);
	}
}

static void *client_thread(void *data)
{
	struct mqtt_client *client = data;
	uint64_t retry_ns = MIN_RETRY_NS;

	/* This thread never preempts the command's own, nor shares its real-time priority. */
	pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){});

	for (;;) {
		bool last_try = is_stopping(client), done;

		client->online_ns = 0;
		client->problem.len = 0;
		client->mosq = checked(client->lib->new(client->id, true, client));
		done = run_connection(client);
		client->lib->destroy(client->mosq);
		if (done)
			return NULL;

		say_problem(client);
		if (last_try)
			return NULL;

		pthread_mutex_lock(&client->lock);
		outbox_rewind(&client->outbox);
		pthread_mutex_unlock(&client->lock);

		if (client->online_ns && cmlradio_now_ns() - client->online_ns > MAX_RETRY_NS)
			retry_ns = MIN_RETRY_NS;
		wait_to_retry(client, deadline_after(retry_ns));
		retry_ns = earlier(2 * retry_ns, MAX_RETRY_NS);
	}
}

/* Return: 0 or an errno. */
static int start_thread(struct mqtt_client *client)
{
	pthread_mutexattr_t lock_attr;
	sigset_t blocked, usual;
	int err;

	pthread_mutexattr_init(&lock_attr);
	pthread_mutexattr_setprotocol(&lock_attr, PTHREAD_PRIO_INHERIT);
	err = pthread_mutex_init(&client->lock, &lock_attr);
	pthread_mutexattr_destroy(&lock_attr);
	if (err)
		return err;

	client->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (client->wake_fd < 0)
		return errno;

	/* Every signal but the timer's is for the command's thread. */
	sigaction(SIGRTMIN, &(struct sigaction){ .sa_handler = on_timer }, NULL);
	sigfillset(&blocked);
	sigdelset(&blocked, SIGRTMIN);
	pthread_sigmask(SIG_SETMASK, &blocked, &usual);
	err = pthread_create(&client->thread, NULL, client_thread, client);
	pthread_sigmask(SIG_SETMASK, &usual, NULL);
	return err;
}

static void client_free(struct mqtt_client *client)
{
	if (client->wake_fd >= 0)
		close(client->wake_fd);
	outbox_free(&client->outbox);
	free(client->name);
	free(client->status_topic);
	free(client->id);
	free(client);
}

/* @root is PREFIX/DEVICE. @lib and @config must outlast the thread. */
int mqtt_client_start(const struct libmosquitto *lib, const struct mqtt_config *config,
		      const char *root, struct mqtt_client **result)
{
	struct mqtt_client *client = checked(calloc(1, sizeof(*client)));
	char *address = address_join(config->host, config->port);
	uint64_t nonce;
	int err;

	if (getrandom(&nonce, sizeof(nonce), GRND_NONBLOCK) != sizeof(nonce))
		nonce = cmlradio_now_ns();

	client->lib = lib;
	client->config = config;
	client->name = xasprintf("mqtt%s://%s/%s", config->tls ? "s" : "", address, root);
	client->status_topic = xasprintf("%s/" TOPIC_STATUS, root);
	client->id = xasprintf("cmlctl%016" PRIx64, nonce);
	client->wake_fd = -1;
	free(address);
	outbox_init(&client->outbox, config->queue_len);
	outbox_put(&client->outbox, MESSAGE_STATE, client->status_topic, "online");

	err = start_thread(client);
	if (err) {
		client_free(client);
		return fail("cannot start a thread for MQTT: %s", strerror(err));
	}

	*result = client;
	return 0;
}

/* Return: how many records have been dropped in all. */
uint64_t mqtt_client_put(struct mqtt_client *client, enum message_kind kind, const char *topic,
			 const char *payload)
{
	uint64_t before, dropped;
	bool first_drop;

	pthread_mutex_lock(&client->lock);
	before = client->outbox.dropped;
	outbox_put(&client->outbox, kind, topic, payload);
	dropped = client->outbox.dropped;
	first_drop = dropped > before && before == client->dropped_said;
	pthread_mutex_unlock(&client->lock);

	eventfd_write(client->wake_fd, 1);
	if (first_drop)
		note("%s: the queue of %u records is full; the oldest are dropped, calls last",
		     client->name, client->config->queue_len);
	return dropped;
}

/* Publishes "offline" after all that waits. */
void mqtt_client_offline(struct mqtt_client *client)
{
	mqtt_client_put(client, MESSAGE_STATE, client->status_topic, "offline");
}

/* Asks the thread to end once the outbox is empty. */
void mqtt_client_stop(struct mqtt_client *client)
{
	pthread_mutex_lock(&client->lock);
	client->stopping = true;
	pthread_mutex_unlock(&client->lock);
	eventfd_write(client->wake_fd, 1);
}

/* Return: false if the thread is still stuck on the network; @client is then not freed. */
bool mqtt_client_finish(struct mqtt_client *client, uint64_t deadline_ns)
{
	struct timespec until = {
		.tv_sec = (time_t)(deadline_ns / NS_PER_S),
		.tv_nsec = (long)(deadline_ns % NS_PER_S),
	};
	uint64_t dropped;
	size_t left;
	bool ended;

	ended = !pthread_clockjoin_np(client->thread, NULL, CLOCK_MONOTONIC, &until);

	pthread_mutex_lock(&client->lock);
	left = outbox_undelivered(&client->outbox);
	dropped = client->outbox.dropped - client->dropped_said;
	client->dropped_said = client->outbox.dropped;
	pthread_mutex_unlock(&client->lock);

	say_dropped(client, dropped);
	if (left)
		note("%s: could not deliver %zu record%s", client->name, left,
		     left == 1 ? "" : "s");
	if (ended)
		client_free(client);
	return ended;
}
