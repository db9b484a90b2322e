// SPDX-License-Identifier: GPL-2.0
/*
 * cmlctl top must not disturb a station at work, so it takes no decoder unasked.
 * It tells the Selcall set from the tones that another program has loaded.
 */
#include <string.h>

#include "top.h"

static bool has_tone(const struct cmlradio_selcall *set, uint32_t freq_millihz)
{
	for (const char *tone = "0123456789ABCDEF"; *tone; tone++)
		if (cmlradio_selcall_tone_millihz(set, *tone) == freq_millihz)
			return true;

	return false;
}

static bool has_slot(const struct cmlradio_decoder *setting, uint32_t freq_millihz)
{
	for (uint32_t i = 0; i < setting->num_slots; i++)
		if (setting->slots[i].freq_millihz == freq_millihz)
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

	return setting->num_slots > 9 && has_slot(setting, repeat_millihz);
}

void overhearer_clear(struct overhearer *over)
{
	while (over->count) {
		over->count--;
		cmlradio_selcall_rx_free(over->receivers[over->count]);
		cmlradio_selcall_free(over->sets[over->count]);
	}
}

/* Looks at the tone decoder, and starts afresh if it has been set anew. */
static void follow_setting(struct overhearer *over, struct cmlradio_device *dev)
{
	struct cmlradio_decoder_info info;
	struct cmlradio_decoder setting;

	if (!cmlradio_device_has_decoder(dev, CMLRADIO_DECODER_TONE) ||
	    cmlradio_device_get_decoder(dev, CMLRADIO_DECODER_TONE, 0, &setting) ||
	    !(setting.flags & CMLRADIO_DECODER_ENABLE) ||
	    !memcmp(&setting, &over->setting, sizeof(setting)) ||
	    cmlradio_device_decoder_info(dev, CMLRADIO_DECODER_TONE, setting.mode, &info))
		return;

	overhearer_clear(over);
	over->setting = setting;
	for (size_t i = 0; cmlradio_selcall_set_name(i) && over->count < TOP_MAX_SETS; i++) {
		struct cmlradio_selcall *set =
			checked(cmlradio_selcall_new(cmlradio_selcall_set_name(i)));

		if (!is_loaded(set, &setting)) {
			cmlradio_selcall_free(set);
			continue;
		}
		over->receivers[over->count] =
			checked(cmlradio_selcall_rx_new(set, info.response_ns, info.deresponse_ns));
		over->sets[over->count++] = set;
	}
}

static uint64_t misfit_ns(const struct cmlradio_selcall *set, const struct cmlradio_call *call)
{
	uint64_t expected_ns = strlen(cmlradio_call_tones(call)) * cmlradio_selcall_tone_ns(set);
	uint64_t length_ns = cmlradio_call_length_ns(call);

	return length_ns > expected_ns ? length_ns - expected_ns : expected_ns - length_ns;
}

/* Return: whether no other candidate's tone length suits the call better. */
static bool fits_best(const struct overhearer *over, size_t index, const struct cmlradio_call *call)
{
	for (size_t i = 0; i < over->count; i++)
		if (misfit_ns(over->sets[i], call) < misfit_ns(over->sets[index], call))
			return false;

	return true;
}

static void report_calls(struct overhearer *over, size_t index, struct monitor *mon)
{
	struct cmlradio_call *call;

	while ((call = cmlradio_selcall_rx_next(over->receivers[index]))) {
		uint64_t start_ns = cmlradio_call_time_ns(call);

		if (start_ns >= over->reported_until_ns && fits_best(over, index, call)) {
			monitor_report_call(mon, over->sets[index], call);
			over->reported_until_ns = start_ns + cmlradio_call_length_ns(call);
		}
		cmlradio_call_free(call);
	}
}

void overhearer_event(struct overhearer *over, struct monitor *mon,
		      const struct cmlradio_event *event)
{
	if (event->flags & CMLRADIO_EVENT_SNAPSHOT)
		return;
	if (event->type == CMLRADIO_EVENT_TONE)
		follow_setting(over, mon->dev);

	for (size_t i = 0; i < over->count; i++) {
		cmlradio_selcall_rx_feed(over->receivers[i], event);
		report_calls(over, i, mon);
	}
}

void overhearer_advance(struct overhearer *over, struct monitor *mon, uint64_t now_ns)
{
	for (size_t i = 0; i < over->count; i++) {
		cmlradio_selcall_rx_advance(over->receivers[i], now_ns);
		report_calls(over, i, mon);
	}
}
