// SPDX-License-Identifier: GPL-2.0
/*
 * Home Assistant's MQTT discovery. The configurations are retained, so Home Assistant
 * finds them when it starts, and nothing has to be received from it. No entity has a
 * command topic, and no template holds a label or a name.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "discovery.h"

/* An id may hold only letters, digits, _ and -. Different topics get different ids. */
static void add_id(struct text *id, const char *topic)
{
	for (const unsigned char *c = (const unsigned char *)topic; *c; c++) {
		if (*c < 0x80 && isalnum(*c))
			text_add(id, "%c", *c);
		else if (*c == '/')
			text_add(id, "-");
		else
			text_add(id, "_%02x", *c);
	}
}

static void add_topic(struct record *config, const char *key, const struct mqtt_device *device,
		      const char *below)
{
	char *topic = xasprintf("%s/%s", device->root, below);

	record_string(config, key, topic);
	free(topic);
}

static void add_device(struct record *config, const struct mqtt_device *device, const char *id)
{
	struct record about = { .json = checked(json_object_new_object()) };
	char model[sizeof(device->info.chip)];

	for (size_t i = 0; i < sizeof(model); i++)
		model[i] = (char)toupper((unsigned char)device->info.chip[i]);

	json_append_string(record_array(&about, "identifiers"), id);
	record_string(&about, "name", *device->info.label ? device->info.label : model);
	record_string(&about, "manufacturer", "CML Microcircuits");
	record_string(&about, "model", model);
	record_add(config, "device", about.json);

	about.json = checked(json_object_new_object());
	record_string(&about, "name", "cmlctl");
	record_string(&about, "sw_version", cmlradio_version());
	record_add(config, "origin", about.json);
}

static void entity_init(struct record *config, const struct mqtt_device *device, const char *title,
			const char *topic, const char *template)
{
	config->json = checked(json_object_new_object());
	record_string(config, "name", title);
	add_topic(config, "state_topic", device, topic);
	record_string(config, "value_template", template);
	record_int(config, "qos", 1);
	add_topic(config, "availability_topic", device, TOPIC_STATUS);
}

/* The entity shows a retained record, and has the record's keys as its attributes. */
static void state_init(struct record *config, const struct mqtt_device *device, const char *title,
		       const char *state, const char *template)
{
	char *topic = xasprintf(TOPIC_STATE "%s", state);

	entity_init(config, device, title, topic, template);
	add_topic(config, "json_attributes_topic", device, topic);
	free(topic);
}

/* Frees @config. */
static void announce(struct record *config, const struct mqtt_device *device,
		     const char *component, const char *name)
{
	struct text id = {};
	char *topic;

	add_id(&id, device->root);
	add_device(config, device, id.str);
	text_add(&id, "-%s", name);
	record_string(config, "unique_id", id.str);

	topic = xasprintf("%s/%s/%s/config", device->discovery, component, id.str);
	mqtt_client_put(device->client, MESSAGE_STATE, topic, json_line(config->json));
	free(topic);
	json_object_put(config->json);
}

/*
 * It takes the events, not the last call: that is published again on each connection, and
 * must not raise an alarm twice. Home Assistant ignores what the template leaves empty.
 */
static void announce_calls(const struct mqtt_device *device)
{
	struct json_object *types = checked(json_object_new_array());
	struct text test = {}, template = {};
	struct record config;

	for (const struct call_type *call = call_types; call->name; call++) {
		json_append_string(types, call->name);
		text_item(&test, " or ", "value_json.type == '%s'", call->name);
		if (call->key)
			text_add(&test, " and value_json.get('%s') == '%s'", call->key,
				 call->value);
	}
	text_add(&template, "{%% if %s %%}%s{%% endif %%}", test.str,
		 "{{ dict(value_json, event_type=value_json.type) | tojson }}");

	entity_init(&config, device, "Call", TOPIC_EVENT "+", template.str);
	record_add(&config, "event_types", types);
	announce(&config, device, "event", "call");
}

void discovery_announce_device(const struct mqtt_device *device)
{
	struct record config;

	if (!device->discovery)
		return;

	state_init(&config, device, "Health", STATE_HEALTH,
		   "{{ 'OFF' if value_json.ok else 'ON' }}");
	record_string(&config, "device_class", "problem");
	record_string(&config, "entity_category", "diagnostic");
	announce(&config, device, "binary_sensor", STATE_HEALTH);

	/* A sensor's state holds 255 characters. */
	state_init(&config, device, "Last call", STATE_LAST_CALL, "{{ value_json.text[:255] }}");
	announce(&config, device, "sensor", STATE_LAST_CALL);

	announce_calls(device);
}

void discovery_announce_state(const struct mqtt_device *device, const struct state_type *state)
{
	struct record config;

	if (!device->discovery)
		return;

	state_init(&config, device, state->title, state->name,
		   "{{ {true: 'ON', false: 'OFF'}.get(value_json.present, 'None') }}");
	announce(&config, device, "binary_sensor", state->name);
}
