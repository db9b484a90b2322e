// SPDX-License-Identifier: GPL-2.0
/* Messages that the broker has not acknowledged yet. */
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "outbox.h"

void outbox_init(struct outbox *box, size_t limit)
{
	*box = (struct outbox){ .limit = limit };
	for (int kind = 0; kind < NUM_MESSAGE_KINDS; kind++)
		TAILQ_INIT(&box->waiting[kind]);
	TAILQ_INIT(&box->sent);
	TAILQ_INIT(&box->retained);
}

static void free_list(struct message_list *list)
{
	for (struct message *msg = TAILQ_FIRST(list), *next; msg; msg = next) {
		next = TAILQ_NEXT(msg, link);
		free(msg);
	}
}

void outbox_free(struct outbox *box)
{
	for (int kind = 0; kind < NUM_MESSAGE_KINDS; kind++)
		free_list(&box->waiting[kind]);
	free_list(&box->sent);
	free_list(&box->retained);
}

/* Return: the message for @topic, which is then in no list; or NULL. */
static struct message *take(struct message_list *list, const char *topic)
{
	struct message *msg;

	TAILQ_FOREACH(msg, list, link) {
		if (!strcmp(msg->topic, topic)) {
			TAILQ_REMOVE(list, msg, link);
			return msg;
		}
	}

	return NULL;
}

static void forget_state(struct outbox *box, const char *topic)
{
	struct message *msg;

	free(take(&box->waiting[MESSAGE_STATE], topic));
	free(take(&box->retained, topic));
	TAILQ_FOREACH(msg, &box->sent, link)
		if (!strcmp(msg->topic, topic))
			msg->outdated = true;
}

/* A squelch that chatters through a long outage must not push the calls out. */
static void drop_oldest(struct outbox *box)
{
	struct message_list *list = &box->waiting[MESSAGE_EVENT];
	struct message *msg;

	if (TAILQ_EMPTY(list))
		list = &box->waiting[MESSAGE_CALL];

	msg = TAILQ_FIRST(list);
	TAILQ_REMOVE(list, msg, link);
	free(msg);
	box->num_waiting--;
	box->dropped++;
}

void outbox_put(struct outbox *box, enum message_kind kind, const char *topic, const char *payload)
{
	struct message *msg = checked(malloc(sizeof(*msg) + strlen(topic) + strlen(payload) + 2));

	*msg = (struct message){ .kind = kind, .seqno = ++box->last_seqno };
	msg->topic = (char *)(msg + 1);
	msg->payload = stpcpy(msg->topic, topic) + 1;
	stpcpy(msg->payload, payload);

	if (kind == MESSAGE_STATE)
		forget_state(box, topic);
	TAILQ_INSERT_TAIL(&box->waiting[kind], msg, link);
	if (kind != MESSAGE_STATE && ++box->num_waiting > box->limit)
		drop_oldest(box);
}

/*
 * Return: the oldest message that waits, or NULL if there is none or too many are under
 * way. It stays valid until it is acknowledged or the outbox is rewound.
 */
struct message *outbox_send_next(struct outbox *box)
{
	struct message *oldest = NULL;

	for (int kind = 0; kind < NUM_MESSAGE_KINDS; kind++) {
		struct message *msg = TAILQ_FIRST(&box->waiting[kind]);

		if (msg && (!oldest || msg->seqno < oldest->seqno))
			oldest = msg;
	}
	if (!oldest || box->num_sent == OUTBOX_MAX_SENT)
		return NULL;

	TAILQ_REMOVE(&box->waiting[oldest->kind], oldest, link);
	TAILQ_INSERT_TAIL(&box->sent, oldest, link);
	box->num_waiting -= oldest->kind != MESSAGE_STATE;
	box->num_sent++;
	return oldest;
}

void outbox_acknowledge(struct outbox *box, int mid)
{
	struct message *msg = TAILQ_FIRST(&box->sent);

	while (msg && msg->mid != mid)
		msg = TAILQ_NEXT(msg, link);
	if (!msg)
		return;

	TAILQ_REMOVE(&box->sent, msg, link);
	box->num_sent--;
	if (msg->kind == MESSAGE_STATE && !msg->outdated)
		TAILQ_INSERT_TAIL(&box->retained, msg, link);
	else
		free(msg);
}

static void put_first(struct outbox *box, struct message *msg)
{
	if (msg->kind == MESSAGE_STATE)
		msg->seqno = 0;
	else
		box->num_waiting++;
	TAILQ_INSERT_HEAD(&box->waiting[msg->kind], msg, link);
}

static void rewind_list(struct outbox *box, struct message_list *list)
{
	for (struct message *msg = TAILQ_LAST(list, message_list), *prev; msg; msg = prev) {
		prev = TAILQ_PREV(msg, message_list, link);
		TAILQ_REMOVE(list, msg, link);
		if (msg->outdated)
			free(msg);
		else
			put_first(box, msg);
	}
}

/* After a lost connection: every state waits again, and then what was not acknowledged. */
void outbox_rewind(struct outbox *box)
{
	rewind_list(box, &box->sent);
	rewind_list(box, &box->retained);
	box->num_sent = 0;
}

/* Sends again a state that the broker has acknowledged. */
void outbox_repeat(struct outbox *box, const char *topic)
{
	struct message *msg = take(&box->retained, topic);

	if (msg)
		put_first(box, msg);
}

bool outbox_is_empty(const struct outbox *box)
{
	return !box->num_waiting && !box->num_sent && TAILQ_EMPTY(&box->waiting[MESSAGE_STATE]);
}

/* Return: how many events and calls wait or are under way. */
size_t outbox_undelivered(const struct outbox *box)
{
	size_t count = box->num_waiting;
	const struct message *msg;

	TAILQ_FOREACH(msg, &box->sent, link)
		count += msg->kind != MESSAGE_STATE;

	return count;
}
