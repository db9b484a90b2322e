// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Passive monitoring: decodes what another program listens for, and takes no decoder.
 * The Selcall set is recognised from the tones that the other program has loaded.
 */
#include "paging/paging.h"
#include "selcall/selcall.h"
#include "source.h"

#define MAX_SETS	8
/* A trunking controller repeats a call for up to this long. */
#define REPEAT_NS	(5 * NS_PER_S)

/**
 * struct passive_tones - follows the tone decoder
 * @started_ns: when the source was added
 * @setting: the decoder's setting, as last seen
 * @count: how many built-in sets have its tones; they differ in tone length
 * @sets: those sets
 * @receivers: one for each
 * @reported_until_ns: the end of the latest call, so that each is reported once
 * @pages: the page receiver, if the decoder measures tones
 */
struct passive_tones {
	uint64_t started_ns;
	struct cmlradio_decoder setting;
	size_t count;
	struct cmlradio_selcall *sets[MAX_SETS];
	struct cmlradio_selcall_rx *receivers[MAX_SETS];
	uint64_t reported_until_ns;
	struct cmlradio_page_rx *pages;
};

static bool has_tone(const struct cmlradio_selcall *set, uint32_t freq_millihz)
{
	for (const char *tone = CML_TONE_NAMES; *tone; tone++)
		if (cmlradio_selcall_tone_millihz(set, *tone) == freq_millihz)
			return true;

	return false;
}

/* Sets may have the same tones under other names, so the digits must be in their order. */
static bool is_loaded(const struct cmlradio_selcall *set, const struct cmlradio_decoder *setting)
{
	uint32_t repeat_millihz = cmlradio_selcall_tone_millihz(set, 'E');

	for (uint32_t i = 0; i < setting->num_slots; i++) {
		uint32_t freq_millihz = setting->slots[i].freq_millihz;

		if (i <= 9 ? freq_millihz != cmlradio_selcall_tone_millihz(set, (char)('0' + i)) :
			     !has_tone(set, freq_millihz))
			return false;
	}

	return setting->num_slots > 9 && cml_find_slot(setting, repeat_millihz) >= 0;
}

static void free_receivers(void *state)
{
	struct passive_tones *source = state;

	cmlradio_page_rx_free(source->pages);
	source->pages = NULL;
	while (source->count) {
		source->count--;
		cmlradio_selcall_rx_free(source->receivers[source->count]);
		cmlradio_selcall_free(source->sets[source->count]);
	}
}

static void add_set_if_loaded(struct passive_tones *source, const char *name,
			      const struct cmlradio_decoder_info *mode)
{
	struct cmlradio_selcall *set = cmlradio_selcall_new(name);
	struct cmlradio_selcall_rx *rx = NULL;

	if (set && is_loaded(set, &source->setting))
		rx = cml_selcall_rx_for(set, mode, &source->setting);
	if (!rx) {
		cmlradio_selcall_free(set);
		return;
	}

	cml_selcall_rx_start(rx, source->started_ns, false);
	source->receivers[source->count] = rx;
	source->sets[source->count++] = set;
}

/* Makes new receivers if the tone decoder's setting has changed. */
static void follow_setting(struct passive_tones *source, struct cmlradio_device *dev)
{
	const struct cmlradio_pagers none = { 0 };
	struct cmlradio_decoder_info mode;
	struct cmlradio_decoder setting;

	if (cmlradio_device_get_decoder(dev, CMLRADIO_DECODER_TONE, 0, &setting) ||
	    !(setting.flags & CMLRADIO_DECODER_ENABLE) ||
	    !memcmp(&setting, &source->setting, sizeof(setting)) ||
	    cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_TONE, setting.mode, &mode))
		return;

	free_receivers(source);
	source->setting = setting;
	if (setting.flags & CMLRADIO_DECODER_MEASURE)
		source->pages = cmlradio_page_rx_new(&none, &mode, &setting);
	for (size_t i = 0; cmlradio_selcall_set_name(i) && source->count < MAX_SETS; i++)
		add_set_if_loaded(source, cmlradio_selcall_set_name(i), &mode);
}

static uint64_t length_error_ns(const struct cmlradio_selcall *set,
				const struct cmlradio_call *call)
{
	return cml_distance(cmlradio_call_length_ns(call),
			    strlen(cmlradio_call_tones(call)) * cmlradio_selcall_tone_ns(set));
}

/* Whether no other set's tone length suits the call better. */
static bool fits_best(const struct passive_tones *source, size_t index,
		      const struct cmlradio_call *call)
{
	for (size_t i = 0; i < source->count; i++)
		if (length_error_ns(source->sets[i], call) <
		    length_error_ns(source->sets[index], call))
			return false;

	return true;
}

static void report_calls(struct cmlradio_monitor *mon, struct passive_tones *source, size_t index)
{
	struct cmlradio_call *call;

	while ((call = cmlradio_selcall_rx_next(source->receivers[index]))) {
		uint64_t start_ns = cmlradio_call_time_ns(call);

		if (start_ns < source->reported_until_ns || !fits_best(source, index, call)) {
			cmlradio_call_free(call);
			continue;
		}
		source->reported_until_ns = start_ns + cmlradio_call_length_ns(call);
		cml_report_call(mon, source->sets[index], call);
	}
}

static void report_all(struct cmlradio_monitor *mon, struct passive_tones *source)
{
	if (source->pages)
		cml_report_pages(mon, source->pages);
	for (size_t i = 0; i < source->count; i++)
		report_calls(mon, source, i);
}

static void tones_event(struct cmlradio_monitor *mon, void *state,
			const struct cmlradio_event *event)
{
	struct passive_tones *source = state;

	if (event->flags & CMLRADIO_EVENT_SNAPSHOT)
		return;
	if (event->type == CMLRADIO_EVENT_TONE)
		follow_setting(source, cmlradio_monitor_device(mon));

	if (source->pages)
		cmlradio_page_rx_feed(source->pages, event);
	for (size_t i = 0; i < source->count; i++)
		cmlradio_selcall_rx_feed(source->receivers[i], event);
	report_all(mon, source);
}

static uint64_t tones_advance(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	struct passive_tones *source = state;
	uint64_t deadline_ns = CMLRADIO_NEVER;

	if (source->pages) {
		cmlradio_page_rx_advance(source->pages, now_ns);
		deadline_ns = cmlradio_page_rx_deadline_ns(source->pages);
	}
	for (size_t i = 0; i < source->count; i++) {
		cmlradio_selcall_rx_advance(source->receivers[i], now_ns);
		deadline_ns = cml_min(deadline_ns,
				      cmlradio_selcall_rx_deadline_ns(source->receivers[i]));
	}
	report_all(mon, source);
	return deadline_ns;
}

static void tones_flush(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	struct passive_tones *source = state;

	if (source->pages)
		cmlradio_page_rx_flush(source->pages, now_ns);
	for (size_t i = 0; i < source->count; i++)
		cmlradio_selcall_rx_flush(source->receivers[i], now_ns);
	report_all(mon, source);
}

static const struct cml_source_ops tones_ops = {
	.event = tones_event,
	.advance = tones_advance,
	.flush = tones_flush,
	.release = free_receivers,
};

struct passive_trunking {
	uint64_t last_codeword;
	uint64_t last_ns;
};

static bool is_go_to_channel(const struct cmlradio_frame *frame, const uint8_t *data,
			     uint64_t *codeword)
{
	/* FleetSync has the same checksum, but comes as a stream, whose frames lack this flag. */
	return (frame->flags & CMLRADIO_FRAME_GOOD) &&
	       !cmlradio_mpt1327_from_frame(frame, data, codeword) &&
	       !strcmp(cmlradio_mpt1327_name(*codeword, CMLRADIO_MPT1327_CONTROLLER), "GTC");
}

/* Of all that a control channel says, only Go To Channel is a call. */
static void trunking_frame(struct cmlradio_monitor *mon, void *state,
			   const struct cmlradio_frame *frame, const uint8_t *data)
{
	struct passive_trunking *source = state;
	uint64_t codeword;

	if (!is_go_to_channel(frame, data, &codeword))
		return;

	if (codeword != source->last_codeword || frame->timestamp_ns > source->last_ns + REPEAT_NS)
		cml_monitor_report(mon, &(struct cmlradio_report){
			.type = CMLRADIO_REPORT_MPT1327,
			.time_ns = frame->timestamp_ns,
			.frame = *frame,
			.mpt1327 = { .codeword = codeword, .sender = CMLRADIO_MPT1327_CONTROLLER },
		});
	source->last_codeword = codeword;
	source->last_ns = frame->timestamp_ns;
}

static const struct cml_source_ops trunking_ops = { .frame = trunking_frame };

int cmlradio_monitor_add_passive(struct cmlradio_monitor *mon)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	struct passive_trunking trunking = { 0 };
	struct passive_tones tones = { .started_ns = cmlradio_now_ns() };

	if (cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_FFSK) &&
	    (cml_monitor_attach(mon, 0, &trunking_ops, &trunking, sizeof(trunking)) ||
	     cml_monitor_overhear_bursts(mon)))
		return -1;
	if (cml_monitor_follow_p25(mon))
		return -1;
	if (!cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_TONE))
		return 0;

	return cml_monitor_attach(mon, 0, &tones_ops, &tones, sizeof(tones));
}
