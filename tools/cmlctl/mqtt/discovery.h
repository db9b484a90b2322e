/* SPDX-License-Identifier: GPL-2.0 */
/* Home Assistant's MQTT discovery. */
#ifndef CMLCTL_MQTT_DISCOVERY_H
#define CMLCTL_MQTT_DISCOVERY_H

#include "client.h"
#include "topics.h"

/**
 * struct mqtt_device - one radio device on the broker
 * @client: its connection
 * @root: PREFIX/DEVICE
 * @discovery: Home Assistant's prefix, or NULL
 * @name: its cmlradioN, by which records name it
 * @info: its label and chip
 * @announced: the states that have an entity, a bit for each &enum cmlradio_event_type
 * @fault: its present &enum cmlradio_fault, or 0
 * @dropped: records that its queue has dropped
 * @offline: its status says so, or soon will
 */
struct mqtt_device {
	struct mqtt_client *client;
	char *root;
	const char *discovery;
	char *name;
	struct cmlradio_info info;
	uint32_t announced;
	uint32_t fault;
	uint64_t dropped;
	bool offline;
};

void discovery_announce_device(const struct mqtt_device *device);
void discovery_announce_state(const struct mqtt_device *device, const struct state_type *state);

#endif /* CMLCTL_MQTT_DISCOVERY_H */
