// SPDX-License-Identifier: GPL-2.0
/*
 * Turns records and events into messages. A connection has only one last will, so each
 * device gets a connection of its own.
 */
#include <stdlib.h>
#include <string.h>

#include "discovery.h"
#include "monitor/report.h"
#include "mqtt.h"

#define FINISH_WITHIN_NS	(5 * NS_PER_S)

struct mqtt {
	struct libmosquitto lib;
	struct mqtt_config config;
	struct mqtt_device *devices;
	size_t count;
};

/* Sets @result to NULL without --mqtt. Call mqtt_finish(), even after a failure. */
int mqtt_new(const struct cli *cli, struct mqtt **result)
{
	const struct opt *given = opt_first_given(cli, mqtt_options);
	int status;

	*result = NULL;
	if (!given)
		return 0;
	if (!opt_value(cli, "mqtt"))
		return bad_input("--%s needs --mqtt", given->name);

	*result = checked(calloc(1, sizeof(**result)));
	status = mqtt_config_parse(cli, &(*result)->config);
	if (status)
		return status;

	return libmosquitto_load(&(*result)->lib);
}

static struct mqtt_device *find_device(struct mqtt *mqtt, const char *name)
{
	for (size_t i = 0; mqtt && i < mqtt->count; i++)
		if (!strcmp(mqtt->devices[i].name, name))
			return &mqtt->devices[i];

	return NULL;
}

/* Frees the record. */
static void retain(struct mqtt_device *device, const char *state, struct record *rec)
{
	char *topic = xasprintf("%s/" TOPIC_STATE "%s", device->root, state);

	mqtt_client_put(device->client, MESSAGE_STATE, topic, json_line(rec->json));
	free(topic);
	json_object_put(rec->json);
}

static void retain_health(struct mqtt_device *device)
{
	struct record rec;

	record_init(&rec, STATE_HEALTH, device->name, cmlradio_now_ns());
	if (*device->info.label)
		record_string(&rec, "label", device->info.label);
	record_bool(&rec, "ok", !device->fault);
	record_string(&rec, "fault", device->fault ? cmlradio_fault_name(device->fault) : NULL);
	record_int(&rec, "dropped", (int64_t)device->dropped);
	retain(device, STATE_HEALTH, &rec);
}

static void retain_call(struct mqtt_device *device, const struct record *call)
{
	struct record rec = { .json = checked(json_object_new_object()) };

	json_object_object_foreach(call->json, key, value)
		record_add(&rec, key, json_object_get(value));
	record_string(&rec, "text", call->text.str);
	retain(device, STATE_LAST_CALL, &rec);
}

/* Starts to connect. A device that was added before is passed over. */
int mqtt_add_device(struct mqtt *mqtt, struct cmlradio_device *dev)
{
	struct mqtt_device device = { .info = *cmlradio_device_info(dev) };
	int status;

	if (!mqtt || find_device(mqtt, cmlradio_device_name(dev)))
		return 0;

	device.root = topic_of_device(mqtt->config.prefix, dev);
	status = mqtt_client_start(&mqtt->lib, &mqtt->config, device.root, &device.client);
	if (status) {
		free(device.root);
		return status;
	}

	device.discovery = mqtt->config.discovery;
	device.name = xasprintf("%s", cmlradio_device_name(dev));
	discovery_announce_device(&device);
	retain_health(&device);

	mqtt->devices = checked(reallocarray(mqtt->devices, mqtt->count + 1, sizeof(device)));
	mqtt->devices[mqtt->count++] = device;
	return 0;
}

static void go_offline(struct mqtt_device *device)
{
	if (!device->offline)
		mqtt_client_offline(device->client);
	device->offline = true;
}

/* Marks a device offline, for a command that goes on without it. */
void mqtt_remove_device(struct mqtt *mqtt, struct cmlradio_device *dev)
{
	struct mqtt_device *device = find_device(mqtt, cmlradio_device_name(dev));

	if (device)
		go_offline(device);
}

static void retain_state(struct mqtt_device *device, struct cmlradio_device *dev,
			 const struct state_type *state, const struct cmlradio_event *event)
{
	bool snapshot = event->flags & CMLRADIO_EVENT_SNAPSHOT;
	struct cmlradio_report report = {
		.type = CMLRADIO_REPORT_EVENT,
		.name = state->name,
		.time_ns = snapshot ? cmlradio_now_ns() : event->timestamp_ns,
		.event = *event,
	};
	struct record rec;

	/* A device tells only the states that it has. */
	if (!(device->announced & 1U << state->event))
		discovery_announce_state(device, state);
	device->announced |= 1U << state->event;

	record_report(&rec, dev, NULL, &report);
	retain(device, state->name, &rec);
}

/* Keeps the retained state. It takes all of a device's events, snapshots included. */
void mqtt_follow(struct mqtt *mqtt, struct cmlradio_device *dev, const struct cmlradio_event *event)
{
	struct mqtt_device *device = find_device(mqtt, cmlradio_device_name(dev));

	if (!device)
		return;

	if (event->type == CMLRADIO_EVENT_FAULT) {
		device->fault = event->flags & CMLRADIO_EVENT_PRESENT ? event->fault : 0;
		retain_health(device);
	}
	for (const struct state_type *state = state_types; state->name; state++)
		if (state->event == event->type)
			retain_state(device, dev, state, event);
}

/* Publishes a record of any type, as it is, under the device that it names. */
void mqtt_publish(struct mqtt *mqtt, const struct record *rec)
{
	struct mqtt_device *device = find_device(mqtt, record_get(rec, "device"));
	uint64_t dropped;
	char *topic;
	bool call;

	if (!device)
		return;

	call = record_is_call(rec);
	topic = xasprintf("%s/" TOPIC_EVENT "%s", device->root, record_get(rec, "type"));
	dropped = mqtt_client_put(device->client, call ? MESSAGE_CALL : MESSAGE_EVENT, topic,
				  json_line(rec->json));
	free(topic);

	if (call)
		retain_call(device, rec);
	if (dropped != device->dropped) {
		device->dropped = dropped;
		retain_health(device);
	}
}

/* Waits a few seconds for the broker to take what is left, so unkey first. Frees @mqtt. */
void mqtt_finish(struct mqtt *mqtt)
{
	uint64_t deadline_ns = deadline_after(FINISH_WITHIN_NS);
	bool in_use = false;

	if (!mqtt)
		return;

	for (size_t i = 0; i < mqtt->count; i++) {
		go_offline(&mqtt->devices[i]);
		mqtt_client_stop(mqtt->devices[i].client);
	}
	for (size_t i = 0; i < mqtt->count; i++) {
		if (!mqtt_client_finish(mqtt->devices[i].client, deadline_ns))
			in_use = true;
		free(mqtt->devices[i].root);
		free(mqtt->devices[i].name);
	}
	free(mqtt->devices);

	/* A thread that is stuck on the network ends with the process. */
	if (in_use)
		return;

	mqtt_config_free(&mqtt->config);
	free(mqtt);
}
