/* SPDX-License-Identifier: GPL-2.0 */
/* A thread that keeps one connection to the broker, and empties an outbox into it. */
#ifndef CMLCTL_MQTT_CLIENT_H
#define CMLCTL_MQTT_CLIENT_H

#include "config.h"
#include "libmosquitto.h"
#include "outbox.h"

struct mqtt_client;

int mqtt_client_start(const struct libmosquitto *lib, const struct mqtt_config *config,
		      const char *root, struct mqtt_client **client);
uint64_t mqtt_client_put(struct mqtt_client *client, enum message_kind kind, const char *topic,
			 const char *payload);
void mqtt_client_offline(struct mqtt_client *client);
void mqtt_client_stop(struct mqtt_client *client);
bool mqtt_client_finish(struct mqtt_client *client, uint64_t deadline_ns);

#endif /* CMLCTL_MQTT_CLIENT_H */
