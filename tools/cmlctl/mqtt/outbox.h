/* SPDX-License-Identifier: GPL-2.0 */
/* Messages that the broker has not acknowledged yet. It does no I/O and no locking. */
#ifndef CMLCTL_MQTT_OUTBOX_H
#define CMLCTL_MQTT_OUTBOX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

/* Fewer than libmosquitto's 20, so that it queues nothing itself. */
#define OUTBOX_MAX_SENT	16

/**
 * enum message_kind - how a message is kept
 * @MESSAGE_EVENT: in order; the first kind to be dropped from a full outbox
 * @MESSAGE_CALL: in order
 * @MESSAGE_STATE: retained: only the latest of each topic, and never dropped
 * @NUM_MESSAGE_KINDS: how many there are
 */
enum message_kind { MESSAGE_EVENT, MESSAGE_CALL, MESSAGE_STATE, NUM_MESSAGE_KINDS };

/**
 * struct message - one publication
 * @link: its place in a list of the outbox
 * @kind: how it is kept
 * @seqno: its place among the messages of all kinds
 * @outdated: a state that changed again after it was sent
 * @mid: for the sender: its id on the connection
 * @topic: where it goes
 * @payload: what it says
 */
struct message {
	TAILQ_ENTRY(message) link;
	enum message_kind kind;
	uint64_t seqno;
	bool outdated;
	int mid;
	char *topic;
	char *payload;
};

TAILQ_HEAD(message_list, message);

/**
 * struct outbox - the messages of one connection
 * @waiting: those to be sent, for each kind
 * @sent: those that await an acknowledgment
 * @retained: the states that the broker has, since its successor may not
 * @limit: the most events and calls in @waiting
 * @num_waiting: how many are there
 * @num_sent: messages of any kind in @sent
 * @last_seqno: that of the latest message
 * @dropped: events and calls that did not fit
 */
struct outbox {
	struct message_list waiting[NUM_MESSAGE_KINDS];
	struct message_list sent;
	struct message_list retained;
	size_t limit;
	size_t num_waiting;
	size_t num_sent;
	uint64_t last_seqno;
	uint64_t dropped;
};

void outbox_init(struct outbox *box, size_t limit);
void outbox_free(struct outbox *box);
void outbox_put(struct outbox *box, enum message_kind kind, const char *topic,
		const char *payload);
struct message *outbox_send_next(struct outbox *box);
void outbox_acknowledge(struct outbox *box, int mid);
void outbox_rewind(struct outbox *box);
void outbox_repeat(struct outbox *box, const char *topic);
bool outbox_is_empty(const struct outbox *box);
size_t outbox_undelivered(const struct outbox *box);

#endif /* CMLCTL_MQTT_OUTBOX_H */
