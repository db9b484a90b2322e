// SPDX-License-Identifier: GPL-2.0
/* Calls the hooks of the monitor's decoders. */
#include <string.h>

#include "monitor.h"

/* In the order of --help. */
static const struct monitor_decoder *const decoders[] = {
	&states_decoder,
	&ctcss_decoder,
	&fast_decoder,
	&dcs_decoder,
	&selcall_decoder,
	&tones_decoder,
	&pages_decoder,
	&frames_decoder,
	&mpt1327_decoder,
	&sync_decoder,
	&p25_decoder,
};

/* How many of the decoders have been through their parse hook. */
static size_t num_parsed;

static bool is_chosen(const struct monitor_decoder *decoder)
{
	return decoder->options && *decoder->options[0].value;
}

static bool is_in_use(const struct monitor_decoder *decoder)
{
	return decoder->always || is_chosen(decoder);
}

static void add_options(struct opt_set *set, const struct monitor_decoder *decoder)
{
	opt_add(set, decoder->options);
	opt_add(set, decoder->shared_options);
}

void decoders_add_options(struct opt_set *set)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		add_options(set, decoders[i]);
}

void decoders_help(void)
{
	printf("Decoders, each with the options that go with it:");
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++) {
		if (decoders[i]->options)
			putchar('\n');
		opt_print_help(decoders[i]->options);
		opt_print_help(decoders[i]->shared_options);
	}
}

void decoders_list_types(struct text *types)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoders[i]->types)
			text_item(types, " ", "%s", decoders[i]->types);
}

bool decoders_any_chosen(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (is_chosen(decoders[i]))
			return true;

	return false;
}

/* Return: whether records of this type come only from a decoder that has been chosen. */
bool decoders_is_chosen_type(const char *type)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoders[i]->always && decoders[i]->types &&
		    list_has(decoders[i]->types, type, strlen(type)))
			return false;

	return true;
}

static int refuse_stray_options(void)
{
	struct opt_set allowed = {};

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (is_chosen(decoders[i]))
			add_options(&allowed, decoders[i]);

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++) {
		const struct opt *stray = opt_first_stray(decoders[i]->options, &allowed) ?:
					  opt_first_stray(decoders[i]->shared_options, &allowed);

		if (stray)
			return bad_input("--%s needs a decoder that takes it, such as --%s",
					 stray->name, decoders[i]->options[0].name);
	}

	return 0;
}

/* @open_flags gets what cmlradio_device_open() needs for them. */
int decoders_parse(unsigned int *open_flags)
{
	int status = refuse_stray_options();

	*open_flags = 0;
	while (!status && num_parsed < ARRAY_SIZE(decoders)) {
		const struct monitor_decoder *decoder = decoders[num_parsed++];

		if (!is_chosen(decoder))
			continue;
		if (decoder->parse)
			status = decoder->parse();
		if (!decoder->read_only || !decoder->read_only())
			*open_flags = CMLRADIO_OPEN_WRITE;
	}

	return status;
}

int decoders_arm(struct monitor *mon)
{
	int status = 0;

	for (size_t i = 0; i < ARRAY_SIZE(decoders) && !status; i++)
		if (is_chosen(decoders[i]) && decoders[i]->arm)
			status = decoders[i]->arm(mon);

	return status;
}

void decoders_event(struct monitor *mon, const struct cmlradio_event *event)
{
	mon->in_snapshot = event->flags & CMLRADIO_EVENT_SNAPSHOT;
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (is_in_use(decoders[i]) && decoders[i]->event)
			decoders[i]->event(mon, event);
	mon->in_snapshot = false;
}

void decoders_frame(struct monitor *mon, const struct cmlradio_frame *frame, const uint8_t *data)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (is_in_use(decoders[i]) && decoders[i]->frame)
			decoders[i]->frame(mon, frame, data);
}

/* Return: the earliest of their deadlines. */
uint64_t decoders_advance(struct monitor *mon, uint64_t now_ns)
{
	uint64_t deadline_ns = CMLRADIO_NEVER;

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (is_in_use(decoders[i]) && decoders[i]->advance)
			deadline_ns = earlier(deadline_ns, decoders[i]->advance(mon, now_ns));

	return deadline_ns;
}

void decoders_finish(struct monitor *mon)
{
	for (size_t i = 0; i < num_parsed; i++)
		if (is_in_use(decoders[i]) && decoders[i]->finish)
			decoders[i]->finish(mon);
}
