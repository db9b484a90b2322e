// SPDX-License-Identifier: GPL-2.0
/* The parts of --mqtt that need no broker: its URL, its topics and its queue. */
#include "mqtt/config.h"
#include "mqtt/outbox.h"
#include "mqtt/topics.h"

/* The harness has its own. */
#undef __printf
#include <kselftest_harness.h>

TEST(a_url_gives_the_broker_and_the_prefix)
{
	static const char *const forms[][2] = {
		{ "mqtt://pi.local", "- pi.local 1883 cmlradio" },
		{ "MQTT://pi.local/", "- pi.local 1883 cmlradio" },
		{ "mqtts://pi.local", "- pi.local 8883 cmlradio" },
		{ "mqtt://[::1]:1884/a/b/", "- ::1 1884 a/b" },
		{ "mqtt://me@home@h/my%20site", "me@home h 1883 my site" },
		{ "mqtt://a%3Ab@h/100%", "a:b h 1883 100%" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		struct mqtt_config config = {};
		struct text got = {};

		ASSERT_EQ(0, mqtt_parse_url(forms[i][0], &config));
		text_add(&got, "%s %s %u %s", config.user ? config.user : "-", config.host,
			 config.port, config.prefix);
		EXPECT_STREQ(forms[i][1], got.str);
		mqtt_config_free(&config);
	}
}

TEST(a_bad_url_is_refused_and_its_password_is_not_printed)
{
	static const char *const forms[] = {
		"", "h", "http://h", "mqtt://", "mqtt://h:", "mqtt://h:0", "mqtt://h:65536",
		"mqtt://h:-1", "mqtt://::1", "mqtt://[::1", "mqtt://a b", "mqtt://@h", "mqtt://h/#",
		"mqtt://h/a/+", "mqtt://h/%23", "mqtt://h/$SYS", "mqtt://h/\xff", "mqtt://h/%0A",
		"mqtt://me:secret@h", "mqtt://me:1/secret@h", "mqtt://me:secret", "me:secret@h",
		"mqtt://h/x?password=secret",
	};
	FILE *said = tmpfile();
	int saved = dup(STDERR_FILENO);
	size_t refused = 0;
	char line[256];

	dup2(fileno(said), STDERR_FILENO);
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		struct mqtt_config config = {};

		refused += mqtt_parse_url(forms[i], &config) == STATUS_BAD_INPUT;
		mqtt_config_free(&config);
	}
	dup2(saved, STDERR_FILENO);
	EXPECT_EQ(ARRAY_SIZE(forms), refused);

	fseek(said, 0, SEEK_SET);
	for (; fgets(line, sizeof(line), said); refused--)
		EXPECT_EQ(NULL, strstr(line, "secret"));
	EXPECT_EQ(0, refused);
	fclose(said);
}

TEST(any_label_makes_one_level_of_a_topic)
{
	static const char *const forms[][2] = {
		{ "S\xc3\xbc" "d 1", "S\xc3\xbc" "d 1" },
		{ "a/+#%2F", "a%2F%2B%23%252F" },
		{ "\n\xc2\x85\xef\xbf\xbf", "%0A%C2%85%EF%BF%BF" },
		{ "\xc0\xaf\xed\xa0\x80\xc3", "%C0%AF%ED%A0%80%C3" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		char *level = topic_level(forms[i][0]);

		EXPECT_STREQ(forms[i][1], level);
		free(level);
	}
}

TEST(a_label_that_is_not_utf8_still_gives_valid_json)
{
	struct record rec;

	record_init(&rec, "page", "cmlradio0", 0);
	record_string(&rec, "label", "M\xfchle \xf0\x9f\x9a\x92 \xe2\x82");
	EXPECT_STREQ("M?hle \xf0\x9f\x9a\x92 ??", record_get(&rec, "label"));
	json_object_put(rec.json);
}

static bool is_call(const char *json)
{
	struct record rec = { .json = json_tokener_parse(json) };
	bool call = record_is_call(&rec);

	json_object_put(rec.json);
	return call;
}

TEST(a_control_channel_s_chatter_is_no_call)
{
	EXPECT_TRUE(is_call("{'type':'page'}"));
	EXPECT_TRUE(is_call("{'type':'mpt1327','message':'GTC'}"));
	EXPECT_FALSE(is_call("{'type':'mpt1327','message':'ALH'}"));
	EXPECT_FALSE(is_call("{'type':'mpt1327'}"));
	EXPECT_TRUE(is_call("{'type':'p25-call'}"));
	EXPECT_FALSE(is_call("{'type':'p25-tsbk'}"));
	EXPECT_FALSE(is_call("{'type':'squelch'}"));
}

FIXTURE(outbox) {
	struct outbox box;
	struct text sent;
	int mid;
};

FIXTURE_SETUP(outbox)
{
	outbox_init(&self->box, 3);
}

FIXTURE_TEARDOWN(outbox)
{
	outbox_free(&self->box);
}

/* Return: the payloads that were sent. */
static const char *send_all(struct _test_data_outbox *self, bool acknowledge)
{
	struct message *msg;

	self->sent = (struct text){};
	while ((msg = outbox_send_next(&self->box))) {
		text_item(&self->sent, " ", "%s", msg->payload);
		msg->mid = ++self->mid;
		if (acknowledge)
			outbox_acknowledge(&self->box, self->mid);
	}
	return self->sent.str;
}

TEST_F(outbox, keeps_the_order_of_all_kinds_and_only_the_latest_state)
{
	outbox_put(&self->box, MESSAGE_STATE, "s", "old");
	outbox_put(&self->box, MESSAGE_CALL, "t", "c1");
	outbox_put(&self->box, MESSAGE_EVENT, "t", "e1");
	outbox_put(&self->box, MESSAGE_STATE, "s", "new");
	outbox_put(&self->box, MESSAGE_CALL, "t", "c2");
	EXPECT_STREQ("c1 e1 new c2", send_all(self, true));
	EXPECT_TRUE(outbox_is_empty(&self->box));
}

TEST_F(outbox, drops_events_before_calls_and_never_a_state)
{
	static const char *const payloads[] = { "c1", "e1", "c2", "c3", "e2", "c4" };

	outbox_put(&self->box, MESSAGE_STATE, "s", "state");
	for (size_t i = 0; i < ARRAY_SIZE(payloads); i++)
		outbox_put(&self->box, *payloads[i] == 'c' ? MESSAGE_CALL : MESSAGE_EVENT, "t",
			   payloads[i]);
	EXPECT_STREQ("state c2 c3 c4", send_all(self, true));
	EXPECT_EQ(3, self->box.dropped);
}

TEST_F(outbox, sends_the_states_and_what_was_not_acknowledged_again)
{
	outbox_put(&self->box, MESSAGE_STATE, "status", "online");
	outbox_put(&self->box, MESSAGE_CALL, "t", "c1");
	send_all(self, true);
	outbox_put(&self->box, MESSAGE_CALL, "t", "c2");
	outbox_put(&self->box, MESSAGE_STATE, "s", "old");
	outbox_put(&self->box, MESSAGE_EVENT, "t", "e1");
	send_all(self, false);
	outbox_put(&self->box, MESSAGE_STATE, "s", "new");
	outbox_put(&self->box, MESSAGE_CALL, "t", "c3");
	EXPECT_EQ(3, outbox_undelivered(&self->box));

	outbox_rewind(&self->box);
	EXPECT_STREQ("online c2 e1 new c3", send_all(self, true));
	outbox_repeat(&self->box, "status");
	EXPECT_STREQ("online", send_all(self, true));
}

TEST_F(outbox, can_be_rewound_with_any_mix_under_way)
{
	for (int mix = 0; mix < 27; mix++) {
		outbox_free(&self->box);
		outbox_init(&self->box, 3);
		outbox_put(&self->box, mix % 3, "a", "x");
		outbox_put(&self->box, mix / 3 % 3, "b", "x");
		outbox_put(&self->box, mix / 9, "c", "x");
		for (int round = 0; round < 3; round++) {
			ASSERT_STREQ("x x x", send_all(self, false));
			outbox_rewind(&self->box);
		}
	}
}

TEST_F(outbox, stays_bounded_when_nothing_is_acknowledged)
{
	for (int i = 0; i < 100; i++) {
		outbox_put(&self->box, MESSAGE_CALL, "t", "c");
		send_all(self, false);
	}
	EXPECT_EQ(OUTBOX_MAX_SENT + 3, outbox_undelivered(&self->box));
	EXPECT_EQ(100 - OUTBOX_MAX_SENT - 3, self->box.dropped);
}

TEST_HARNESS_MAIN
