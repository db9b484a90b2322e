/* SPDX-License-Identifier: GPL-2.0 */
/* The options that choose decoders, for monitor, top and svxlink. */
#ifndef CMLCTL_DECODERS_H
#define CMLCTL_DECODERS_H

#include "common/device.h"
#include "common/names.h"

struct tone_list {
	uint32_t millihz[CMLRADIO_MAX_SLOTS];
	int count;
};

/* What the decoders' options say, once they are parsed. */
struct decoder_setup {
	struct cmlradio_names *names;
	uint32_t bandwidth_ppm;
	struct tone_list ctcss;
	uint32_t ctcss_flags;
	uint32_t fast_millihz;
	struct cmlradio_dcs dcs;
	struct cmlradio_selcall *selcall;
	struct tone_list tones;
	struct cmlradio_pagers *pagers;
	uint64_t repeat_ns;
	uint16_t sync;
	uint32_t message_bytes;
	uint32_t ffsk_flags;
	uint32_t bursts;
	enum cmlradio_mpt1327_sender sender;
	enum cmlradio_p25_polarity polarity;
};

/**
 * struct decoder - one decoder option; decoders.c lists them
 * @options: giving the first chooses the decoder, and the others need that one.
 *	Decoders may share the name of one of the others.
 * @shared_options: optional: more of them, in a table that is used elsewhere too
 * @type: the chip's decoder that it needs
 * @action: what a chip without that cannot do, such as "receive DCS"
 * @parse: optional: checks its options, before a device is opened
 * @add: adds it to a device's monitor
 */
struct decoder {
	const struct opt *options;
	const struct opt *shared_options;
	uint32_t type;
	const char *action;
	int (*parse)(const struct cli *cli, struct decoder_setup *setup);
	int (*add)(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *mon);
};

/* decoders-tones.c */
extern const struct decoder ctcss_decoder;
extern const struct decoder fast_decoder;
extern const struct decoder dcs_decoder;
extern const struct decoder selcall_decoder;
extern const struct decoder tones_decoder;
extern const struct decoder pages_decoder;

/* decoders-modem.c */
extern const struct decoder mpt1327_decoder;
extern const struct decoder sync_decoder;
extern const struct decoder mdc1200_decoder;
extern const struct decoder fleetsync_decoder;
extern const struct decoder fms_decoder;

/* decoders-p25.c */
extern const struct decoder p25_decoder;

static inline bool decoder_is_chosen(const struct cli *cli, const struct decoder *decoder)
{
	return opt_value(cli, decoder->options->name);
}

/* decoders.c */
void decoders_add_options(struct opt_set *set);
void decoders_help(void);
bool decoders_any_chosen(const struct cli *cli);
unsigned int decoders_open_flags(const struct cli *cli);
int decoders_parse(const struct cli *cli, struct decoder_setup *setup);
int decoders_start(const struct cli *cli, const struct decoder_setup *setup,
		   struct cmlradio_monitor *const *monitors, size_t count);
void decoders_free(struct decoder_setup *setup);

#endif /* CMLCTL_DECODERS_H */
