/* SPDX-License-Identifier: GPL-2.0 */
/* A stand-in for the kernel, a chip and the channel, around the repeater's state machine. */
#ifndef SELFTESTS_REPEATER_SITE_H
#define SELFTESTS_REPEATER_SITE_H

#include "repeater/logic.h"

#define MS		NS_PER_MS
#define SECONDS		NS_PER_S
#define TICK_NS		(10 * MS)
#define DECODE_NS	(150 * MS)
/* The kernel's tail and drop. */
#define ENDING_NS	(250 * MS)
/* For talk(): the DCS code that the decoder is set to. */
#define OUR_CODE	1

struct site {
	struct cml_repeater_config config;
	struct cml_logic logic;
	uint64_t now_ns;
	uint64_t deadline_ns;
	bool has_event;
	bool stopped;			/* the process does not run */
	unsigned int wakeups;

	bool carrier;
	uint32_t on_air;		/* the tone or code on the input */
	uint32_t decodable;
	uint64_t decodable_ns;
	uint32_t decoded;

	int refusal;			/* the errno for a request to key */
	uint64_t tx_timeout_ns;
	uint64_t cut_ns;
	uint64_t fall_ns;
	uint64_t sent_ns;		/* when the tones end, or 0 */
	bool ptt;
	bool passing;
	const struct cmlradio_subaudio *subaudio;
	unsigned int keyups;
	unsigned int cuts;
	uint64_t rose_ns;
	uint64_t fell_ns;

	unsigned int reports[CMLRADIO_REPEATER_BLOCKED + 1];
	struct cmlradio_report last[CMLRADIO_REPEATER_BLOCKED + 1];
};

static void site_event(struct site *site, uint16_t type, bool present, uint32_t value)
{
	struct cmlradio_event event = {
		.timestamp_ns = site->now_ns,
		.type = type,
		.flags = present ? CMLRADIO_EVENT_PRESENT : 0,
		.padding = { value },
	};

	cml_logic_feed_rx(&site->logic, &event);
	cml_logic_feed_tx(&site->logic, &event);
	site->has_event = true;
}

static void site_drop(struct site *site, uint32_t reason)
{
	site->ptt = false;
	site->subaudio = NULL;
	site->fell_ns = site->now_ns;
	if (site->sent_ns)
		site_event(site, CMLRADIO_EVENT_SENT, false, reason);
	site->sent_ns = 0;
	site_event(site, CMLRADIO_EVENT_PTT, false, reason);
}

static int site_key(void *data, const struct cmlradio_subaudio *subaudio)
{
	struct site *site = data;

	errno = site->refusal;
	if (!subaudio && site->config.half_duplex && site->sent_ns)
		abort();
	if (site->refusal)
		return -1;

	if (!site->ptt) {
		site->keyups++;
		site->rose_ns = site->now_ns;
		site->cut_ns = site->now_ns + site->tx_timeout_ns;
	}
	site->ptt = true;
	site->subaudio = subaudio;
	site->fall_ns = site->now_ns + CML_KEY_HOLD_NS + ENDING_NS;
	return 0;
}

static void site_unkey(void *data, uint32_t flags)
{
	struct site *site = data;

	site->fall_ns = site->now_ns + (flags ? 0 : ENDING_NS);
	if (flags)
		site->sent_ns = 0;
}

static int site_restart_timeout(void *data)
{
	struct site *site = data;

	site->cut_ns = site->now_ns + site->tx_timeout_ns;
	return 0;
}

static int site_send(void *data, const struct cml_steps *tones)
{
	struct site *site = data;

	if (site->sent_ns || !site->ptt)
		abort();
	site->sent_ns = site->now_ns + cml_tones_ns(tones);
	return 0;
}

static int site_pass_audio(void *data, bool pass)
{
	((struct site *)data)->passing = pass;
	return 0;
}

static void site_report(void *data, const struct cmlradio_report *report)
{
	struct site *site = data;

	site->reports[report->repeater.event]++;
	site->last[report->repeater.event] = *report;
}

static void site_decode(struct site *site)
{
	static const uint16_t types[] = {
		[CML_ACCESS_CARRIER] = CMLRADIO_EVENT_CTCSS,
		[CML_ACCESS_BURST] = CMLRADIO_EVENT_TONE,
		[CML_ACCESS_CTCSS] = CMLRADIO_EVENT_CTCSS,
		[CML_ACCESS_DCS] = CMLRADIO_EVENT_DCS,
	};
	bool paused = (site->config.deaf || site->config.half_duplex) && site->subaudio;
	uint32_t decodable = paused ? 0 : site->on_air;

	if (site->config.access == CML_ACCESS_DCS && decodable != OUR_CODE)
		decodable = 0;
	if (decodable != site->decodable)
		site->decodable_ns = site->now_ns;
	site->decodable = decodable;

	if (decodable != site->decoded &&
	    (paused || site->now_ns >= site->decodable_ns + DECODE_NS)) {
		site_event(site, types[site->config.access], decodable,
			   decodable ? decodable : site->decoded);
		site->decoded = decodable;
	}
}

static void site_tick(struct site *site)
{
	site_decode(site);
	if (site->sent_ns && site->now_ns >= site->sent_ns) {
		site->sent_ns = 0;
		site_event(site, CMLRADIO_EVENT_SENT, false, CMLRADIO_REASON_DONE);
	}

	if (site->ptt && site->now_ns >= site->cut_ns) {
		site->cuts++;
		site_event(site, CMLRADIO_EVENT_TX_TIMEOUT, false, 0);
		site_drop(site, CMLRADIO_REASON_TIMEOUT);
	} else if (site->ptt && !site->sent_ns && site->now_ns >= site->fall_ns) {
		site_drop(site, CMLRADIO_REASON_DONE);
	}

	if (!site->stopped && (site->has_event || site->now_ns >= site->deadline_ns)) {
		site->has_event = false;
		site->wakeups++;
		site->deadline_ns = cml_logic_advance(&site->logic, site->now_ns);
	}
	site->now_ns += TICK_NS;
}

static void run_for(struct site *site, uint64_t length_ns)
{
	for (uint64_t end_ns = site->now_ns + length_ns; site->now_ns < end_ns;)
		site_tick(site);
}

static void set_input(struct site *site, bool carrier, uint32_t on_air)
{
	if (carrier != site->carrier && site->config.has_cos)
		site_event(site, CMLRADIO_EVENT_CARRIER, carrier, 0);
	site->carrier = carrier;
	site->on_air = on_air;
}

/* A carrier with a tone in millihertz, with %OUR_CODE or with 0. It stays on. */
static void talk(struct site *site, uint32_t on_air, uint64_t length_ns)
{
	set_input(site, true, on_air);
	run_for(site, length_ns);
}

static void silence(struct site *site, uint64_t length_ns)
{
	set_input(site, false, 0);
	run_for(site, length_ns);
}

/*
 * @options is "NAME=VALUE NAME=VALUE...". The words no-cos, deaf and half-duplex describe
 * the chip. The callsign takes 2.22 s.
 */
static int site_start(struct site *site, const char *options)
{
	static const struct cml_repeater_ops ops = {
		site_key, site_unkey, site_restart_timeout, site_send, site_pass_audio, site_report,
	};
	char *words = strdupa(options), *word;

	memset(site, 0, sizeof(*site));
	site->now_ns = 1000 * SECONDS;
	site->tx_timeout_ns = 180 * SECONDS;
	cml_repeater_config_init(&site->config);
	cml_repeater_config_set(&site->config, "callsign", "W1S");
	site->config.has_cos = !strstr(options, "no-cos");
	site->config.half_duplex = strstr(options, "half-duplex");
	site->config.deaf = strstr(options, "deaf");
	site->config.decode_ns = 500 * MS;

	while ((word = strsep(&words, " "))) {
		const char *name = strsep(&word, "=");

		if (word && cml_repeater_config_set(&site->config, name, word))
			return -1;
	}
	if (cml_repeater_config_finish(&site->config, site->tx_timeout_ns))
		return -1;

	cml_logic_init(&site->logic, &site->config, &ops, site, site->now_ns);
	cml_logic_enable(&site->logic, true, site->now_ns);
	run_for(site, SECONDS);
	return 0;
}

#endif
