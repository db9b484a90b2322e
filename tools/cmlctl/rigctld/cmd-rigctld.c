// SPDX-License-Identifier: GPL-2.0
/* cmlctl rigctld: the sockets. No call here waits for a client. */
#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/address.h"
#include "common/command.h"
#include "common/notify.h"
#include "common/signals.h"
#include "session.h"

#define DEFAULT_HOST	"127.0.0.1"
#define DEFAULT_PORT	4532
#define MAX_CLIENTS	16
#define MAX_LISTENERS	4
#define MAX_UNREAD	65536

/* How long a client's host may be unreachable. Direwolf never connects again, so be patient. */
#define KEYED_TIMEOUT_S	5
#define IDLE_TIMEOUT_S	600

static const struct opt rigctld_options[] = {
	{ "listen", "ADDRESS:PORT", "where to listen (" DEFAULT_HOST ":4532)" },
	{ "dcd", "STATE", "what DCD follows: carrier (the default) or squelch" },
	{ "frequency", "HZ", "the radio's frequency, for programs that need one" },
	{}
};

/**
 * struct client - one connection
 * @fd: its socket
 * @keyed: the socket has the time-out of a client that holds PTT
 * @session: the protocol's state
 */
struct client {
	int fd;
	bool keyed;
	struct session session;
};

/**
 * struct server - one run of rigctld
 * @rig: the device
 * @listeners: a socket for each of the addresses that --listen stands for
 * @num_listeners: how many
 * @clients: NULL where there is room for one
 * @last_offence: why a client was last turned away, which is not logged twice running
 */
struct server {
	struct rig rig;
	int listeners[MAX_LISTENERS];
	size_t num_listeners;
	struct client *clients[MAX_CLIENTS];
	const char *last_offence;
};

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

/* A host that has lost its power or its network never closes its connection. */
static void set_timeout(struct client *client, bool keyed)
{
	int timeout_s = keyed ? KEYED_TIMEOUT_S : IDLE_TIMEOUT_S;

	set_option(client->fd, IPPROTO_TCP, TCP_USER_TIMEOUT, timeout_s * 1000);
	set_option(client->fd, IPPROTO_TCP, TCP_KEEPINTVL, timeout_s / 5);
	set_option(client->fd, IPPROTO_TCP, TCP_KEEPIDLE, timeout_s / 5);
	client->keyed = keyed;
}

static void log_offence(struct server *server, const char *offence)
{
	if (offence && offence != server->last_offence)
		note("a client was disconnected: %s", offence);
	if (offence)
		server->last_offence = offence;
}

static void accept_client(struct server *server, int listener)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct client *client;
	size_t slot = 0;

	if (fd < 0)
		return;

	while (slot < MAX_CLIENTS && server->clients[slot])
		slot++;
	if (slot == MAX_CLIENTS) {
		log_offence(server, "there are too many");
		close(fd);
		return;
	}

	client = checked(calloc(1, sizeof(*client)));
	client->fd = fd;
	client->session.rig = &server->rig;
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, SOL_SOCKET, SO_SNDBUF, MAX_UNREAD);
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_timeout(client, false);
	server->clients[slot] = client;
}

static void close_client(struct server *server, size_t slot)
{
	struct client *client = server->clients[slot];

	rig_client_gone(&server->rig, &client->session);
	log_offence(server, client->session.offence);
	close(client->fd);
	free(client);
	server->clients[slot] = NULL;
}

static bool send_reply(struct client *client)
{
	const struct text *reply = &client->session.reply;
	ssize_t sent = send(client->fd, reply->str, reply->len, MSG_NOSIGNAL);

	if (sent == (ssize_t)reply->len)
		return true;
	if (sent >= 0 || errno == EAGAIN)
		client->session.offence = "it does not read its answers";
	return false;
}

/* Takes only a little at a time, so that the clients take turns. Return: false to close it. */
static bool serve_client(struct client *client)
{
	struct session *session = &client->session;
	unsigned char bytes[64];
	ssize_t count = recv(client->fd, bytes, sizeof(bytes), 0);

	if (count <= 0)
		return count < 0 && (errno == EAGAIN || errno == EINTR);

	for (ssize_t i = 0; i < count; i++) {
		session_feed(session, bytes[i]);
		if (session->reply.len && !send_reply(client))
			return false;
	}

	return !session->ended;
}

static int serve(struct server *server)
{
	notify_systemd("READY=1");
	while (!stop_requests()) {
		struct pollfd fds[MAX_CLIENTS + MAX_LISTENERS + 1];
		nfds_t count = 0;

		if (rig_update(&server->rig))
			return library_failed();

		for (size_t i = 0; i < MAX_CLIENTS; i++) {
			struct client *client = server->clients[i];
			bool keyed = client && server->rig.owner == &client->session;

			if (client && client->keyed != keyed)
				set_timeout(client, keyed);
			fds[count++] = (struct pollfd){ client ? client->fd : -1, POLLIN };
		}
		for (size_t i = 0; i < server->num_listeners; i++)
			fds[count++] = (struct pollfd){ server->listeners[i], POLLIN };
		fds[count++] = (struct pollfd){ cmlradio_device_fd(server->rig.dev), POLLIN };
		wait_until(fds, count, CMLRADIO_NEVER);

		for (size_t i = 0; i < MAX_CLIENTS; i++)
			if (fds[i].revents && !serve_client(server->clients[i]))
				close_client(server, i);
		for (size_t i = 0; i < server->num_listeners; i++)
			if (fds[MAX_CLIENTS + i].revents)
				accept_client(server, server->listeners[i]);
	}

	return 0;
}

static bool is_loopback(const struct addrinfo *address)
{
	const struct sockaddr_in6 *v6 = (const void *)address->ai_addr;
	const struct sockaddr_in *v4 = (const void *)address->ai_addr;

	if (address->ai_family == AF_INET6)
		return IN6_IS_ADDR_LOOPBACK(&v6->sin6_addr);

	return ntohl(v4->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

/* Return: 0 or an errno. */
static int add_listener(struct server *server, const struct addrinfo *address)
{
	int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return errno;

	set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	if (bind(fd, address->ai_addr, address->ai_addrlen) || listen(fd, MAX_CLIENTS)) {
		int err = errno;

		close(fd);
		return err;
	}

	server->listeners[server->num_listeners++] = fd;
	return 0;
}

/* A name such as localhost may stand for several addresses, of which the host has only some. */
static int listen_on(struct server *server, const char *host, uint16_t port, const char *name)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *addresses;
	char service[CMLRADIO_TEXT_SIZE];
	bool local = true;
	int err;

	snprintf(service, sizeof(service), "%u", port);
	err = getaddrinfo(host, service, &hints, &addresses);
	if (err)
		return fail("cannot listen on %s: %s", name, gai_strerror(err));

	for (const struct addrinfo *address = addresses;
	     address && server->num_listeners < MAX_LISTENERS; address = address->ai_next) {
		err = add_listener(server, address);
		local = local && (err || is_loopback(address));
	}
	freeaddrinfo(addresses);
	if (!server->num_listeners)
		return fail("cannot listen on %s: %s", name, strerror(err));

	note("listening on %s; warning: the protocol has no login, so %s can key the transmitter",
	     name, local ? "every user of this computer" : "anyone who can reach that port");
	return 0;
}

/* A port alone, with or without its colon, is on the default host. */
static int parse_listen(const char *text, char **host, uint16_t *port)
{
	const char *problem;
	char *address;

	if (!text)
		address = xasprintf(DEFAULT_HOST);
	else if (!text[strspn(text, ":0123456789")] && !strstr(text, "::"))
		address = xasprintf(DEFAULT_HOST ":%s", text + (*text == ':'));
	else
		address = xasprintf("%s", text);

	problem = address_split(address, host, port);
	free(address);
	return problem ? bad_input("--listen: %s", problem) : 0;
}

static int open_rig(struct cli *cli, struct rig *rig)
{
	const char *dcd = opt_value(cli, "dcd");
	struct cmlradio_device *dev;
	int status;

	if (dcd && strcasecmp(dcd, "carrier") != 0 && strcasecmp(dcd, "squelch") != 0)
		return bad_input("--dcd takes carrier or squelch, not '%s'", dcd);
	rig->dcd_event = dcd && !strcasecmp(dcd, "squelch") ? CMLRADIO_EVENT_SQUELCH :
							       CMLRADIO_EVENT_CARRIER;

	status = opt_number(cli, "frequency", 100000, UINT32_MAX, &rig->frequency_hz);
	if (status)
		return status;
	status = device_open(cli, CMLRADIO_OPEN_WRITE, &dev);
	if (status)
		return status;
	if (rig_start(rig, dev))
		return library_failed();

	if (dcd && rig_get_state(rig, rig->dcd_event) == -RIG_ENAVAIL)
		return bad_input("--dcd: the %s (%s) has no %s", cmlradio_device_info(dev)->chip,
				 cmlradio_device_name(dev),
				 rig->dcd_event == CMLRADIO_EVENT_SQUELCH ? "squelch" : "COS line");
	return 0;
}

static int rigctld_run(struct cli *cli)
{
	uint16_t port = DEFAULT_PORT;
	struct server server = {};
	char *host, *name;
	int status;

	status = parse_listen(opt_value(cli, "listen"), &host, &port);
	if (status)
		return status;

	signals_catch(NULL);
	name = address_join(host, port);
	status = open_rig(cli, &server.rig);
	if (!status)
		status = listen_on(&server, host, port, name);
	free(name);
	free(host);
	if (!status)
		status = serve(&server);

	/* Closing the device unkeys. */
	device_close(cli);
	server.rig.owner = NULL;
	for (size_t i = 0; i < MAX_CLIENTS; i++)
		if (server.clients[i])
			close_client(&server, i);
	while (server.num_listeners)
		close(server.listeners[--server.num_listeners]);
	return status;
}

const struct command rigctld_command = {
	.name = "rigctld",
	.summary = "give Hamlib's programs PTT, carrier, CTCSS and DCS",
	.options = rigctld_options,
	.run = rigctld_run,
};
