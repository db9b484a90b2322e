// SPDX-License-Identifier: GPL-2.0
/* Parses the chosen decoders' options, and starts them on each device that has them. */
#include "common/ctcss.h"
#include "decoders.h"

/* In the order of --help. */
static const struct decoder *const decoders[] = {
	&ctcss_decoder,
	&fast_decoder,
	&dcs_decoder,
	&selcall_decoder,
	&tones_decoder,
	&pages_decoder,
	&mpt1327_decoder,
	&sync_decoder,
	&mdc1200_decoder,
	&fleetsync_decoder,
	&fms_decoder,
	&p25_decoder,
};

static void add_options(struct opt_set *set, const struct decoder *decoder)
{
	opt_add(set, decoder->options);
	opt_add(set, decoder->shared_options);
}

void decoders_add_options(struct opt_set *set)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		add_options(set, decoders[i]);
	opt_add(set, names_options);
}

void decoders_help(void)
{
	printf("Decoders, each with the options that go with it:");
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++) {
		putchar('\n');
		opt_print_help(decoders[i]->options);
		opt_print_help(decoders[i]->shared_options);
	}
	puts("\nLists of names:");
	opt_print_help(names_options);
}

bool decoders_any_chosen(const struct cli *cli)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoder_is_chosen(cli, decoders[i]))
			return true;

	return false;
}

/* Return: what cmlradio_device_open() needs. --tones with no list only watches. */
unsigned int decoders_open_flags(const struct cli *cli)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoder_is_chosen(cli, decoders[i]) &&
		    (decoders[i] != &tones_decoder || *opt_value(cli, "tones")))
			return CMLRADIO_OPEN_WRITE;

	return 0;
}

static int refuse_stray_options(const struct cli *cli)
{
	struct opt_set allowed = {};

	if (opt_value(cli, "names") || opt_value(cli, "talkgroups"))
		opt_add(&allowed, names_options);
	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoder_is_chosen(cli, decoders[i]))
			add_options(&allowed, decoders[i]);

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++) {
		const struct opt *stray = opt_first_stray(cli, decoders[i]->options, &allowed);

		if (!stray)
			stray = opt_first_stray(cli, decoders[i]->shared_options, &allowed);
		if (stray)
			return bad_input("--%s needs a decoder that takes it, such as --%s",
					 stray->name, decoders[i]->options->name);
	}

	return 0;
}

/* Call decoders_free(), even after a failure. */
int decoders_parse(const struct cli *cli, struct decoder_setup *setup)
{
	int status = refuse_stray_options(cli);

	for (size_t i = 0; i < ARRAY_SIZE(decoders) && !status; i++)
		if (decoder_is_chosen(cli, decoders[i]) && decoders[i]->parse)
			status = decoders[i]->parse(cli, setup);
	if (status)
		return status;

	return names_from_options(cli, &setup->names);
}

void decoders_free(struct decoder_setup *setup)
{
	cmlradio_names_free(setup->names);
	cmlradio_selcall_free(setup->selcall);
	cmlradio_pagers_free(setup->pagers);
}

static bool can_run(const struct decoder *decoder, const struct cmlradio_monitor *mon)
{
	return cmlradio_device_has_decoder(cmlradio_monitor_device(mon), decoder->type);
}

static int check_available(const struct decoder *decoder, struct cmlradio_monitor *const *monitors,
			   size_t count)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(monitors[0]);
	struct cmlradio_decoder_info info;

	for (size_t i = 0; i < count; i++)
		if (can_run(decoder, monitors[i]))
			return 0;

	if (count > 1)
		return bad_input("--%s: none of these devices can %s", decoder->options->name,
				 decoder->action);
	/* For Selcall, the library's message lists the decoders that the chip has. */
	if (decoder == &selcall_decoder &&
	    cmlradio_device_decoder_info(dev, decoder->type, 0, &info))
		return library_failed();

	return device_lacks(dev, decoder->action);
}

static int start_on(const struct cli *cli, const struct decoder_setup *setup,
		    struct cmlradio_monitor *mon)
{
	struct cmlradio_device *dev = cmlradio_monitor_device(mon);
	const char *warning;
	int status = 0;

	for (size_t i = 0; i < ARRAY_SIZE(decoders) && !status; i++) {
		if (!decoder_is_chosen(cli, decoders[i]))
			continue;
		if (can_run(decoders[i], mon))
			status = decoders[i]->add(cli, setup, mon);
		else
			note("the %s (%s) cannot %s, so --%s applies only to the other devices",
			     cmlradio_device_info(dev)->chip, cmlradio_device_name(dev),
			     decoders[i]->action, decoders[i]->options->name);
	}
	if (status)
		return status;

	for (size_t i = 0; (warning = cmlradio_monitor_warning(mon, i)); i++)
		note("warning: %s", warning);
	if (decoder_is_chosen(cli, &ctcss_decoder))
		ctcss_warn_of_overlaps(dev, 0);

	return cmlradio_monitor_start(mon) ? library_failed() : 0;
}

/* Each chosen decoder must be on at least one of the devices, and runs on all that have it. */
int decoders_start(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *const *monitors, size_t count)
{
	int status = 0;

	for (size_t i = 0; i < ARRAY_SIZE(decoders) && !status; i++)
		if (decoder_is_chosen(cli, decoders[i]))
			status = check_available(decoders[i], monitors, count);

	for (size_t i = 0; i < count && !status; i++)
		status = start_on(cli, setup, monitors[i]);

	return status;
}
