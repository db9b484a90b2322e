/* SPDX-License-Identifier: GPL-2.0 */
/* The names of topics, and which records go to which. */
#ifndef CMLCTL_MQTT_TOPICS_H
#define CMLCTL_MQTT_TOPICS_H

#include "common/output.h"

/* Below PREFIX/DEVICE/. */
#define TOPIC_STATUS	"status"
#define TOPIC_EVENT	"event/"
#define TOPIC_STATE	"state/"
#define STATE_HEALTH	"health"
#define STATE_LAST_CALL	"last-call"

/**
 * struct state_type - a state of the device that is retained
 * @name: its record's type, and the last level of its topic; NULL ends the table
 * @title: its name for people
 * @event: the &enum cmlradio_event_type that tells it
 */
struct state_type {
	const char *name;
	const char *title;
	uint16_t event;
};

/**
 * struct call_type - records that are calls
 * @name: their type; NULL ends the table
 * @key: optional: only those in which this key has @value
 * @value: see @key
 */
struct call_type {
	const char *name;
	const char *key;
	const char *value;
};

extern const struct state_type state_types[];
extern const struct call_type call_types[];

bool record_is_call(const struct record *rec);
bool is_mqtt_text(const char *text);
char *topic_level(const char *name);
char *topic_of_device(const char *prefix, struct cmlradio_device *dev);

#endif /* CMLCTL_MQTT_TOPICS_H */
