// SPDX-License-Identifier: GPL-2.0
/* The names of topics, and which records go to which. */
#include <stdlib.h>
#include <string.h>

#include "topics.h"

const struct state_type state_types[] = {
	{ "squelch", "Squelch", CMLRADIO_EVENT_SQUELCH },
	{ "ptt", "PTT", CMLRADIO_EVENT_PTT },
	{ "carrier", "Carrier", CMLRADIO_EVENT_CARRIER },
	{ "ctcss", "CTCSS", CMLRADIO_EVENT_CTCSS },
	{ "dcs", "DCS", CMLRADIO_EVENT_DCS },
	{}
};

const struct call_type call_types[] = {
	{ "selcall" },
	{ "page" },
	{ "page-start" },
	{ "mdc1200" },
	{ "fleetsync" },
	{ "fms" },
	{ "p25-call" },
	{ "mpt1327", "message", "GTC" },
	{ "repeater", "event", "over" },
	{}
};

bool record_is_call(const struct record *rec)
{
	for (const struct call_type *call = call_types; call->name; call++)
		if (!strcmp(record_get(rec, "type"), call->name) &&
		    (!call->key || !strcmp(record_get(rec, call->key), call->value)))
			return true;

	return false;
}

/* A broker hangs up on bad UTF-8, controls and non-characters. Return: 0 for those. */
static size_t allowed_length(const char *text)
{
	uint32_t code;
	size_t len = utf8_decode(text, &code);

	if (!len || code < ' ' || (code >= 0x7f && code < 0xa0) ||
	    (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe)
		return 0;

	return len;
}

bool is_mqtt_text(const char *text)
{
	while (allowed_length(text))
		text += allowed_length(text);

	return !*text;
}

/* Makes one level of a topic from any name. The caller frees the result. */
char *topic_level(const char *name)
{
	struct text level = {};

	while (*name) {
		size_t len = strchr("/+#%", *name) ? 0 : allowed_length(name);

		if (len)
			text_add(&level, "%.*s", (int)len, name);
		else
			text_add(&level, "%%%02X", (unsigned char)*name);
		name += len ? len : 1;
	}

	return xasprintf("%s", level.str);
}

static size_t count_devices_called(const char *name)
{
	struct cmlradio_list *list = cmlradio_list_new();
	size_t count = 0;

	for (size_t i = 0; list && i < cmlradio_list_count(list); i++) {
		const char *label = cmlradio_list_label(list, i);

		count += !strcmp(*label ? label : cmlradio_list_chip(list, i), name);
	}

	cmlradio_list_free(list);
	return count;
}

/* Not cmlradioN, which may be another chip after the next boot. The caller frees the result. */
char *topic_of_device(const char *prefix, struct cmlradio_device *dev)
{
	const struct cmlradio_info *info = cmlradio_device_info(dev);
	struct text name = {};
	char *level, *topic;

	text_add(&name, "%s", *info->label ? info->label : info->chip);
	if (count_devices_called(name.str) > 1)
		text_add(&name, "-%s", info->bus);

	level = topic_level(name.str);
	topic = xasprintf("%s/%s", prefix, level);
	free(level);
	return topic;
}
