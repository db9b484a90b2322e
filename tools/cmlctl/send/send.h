/* SPDX-License-Identifier: GPL-2.0 */
/* The kinds of signal that cmlctl send takes. */
#ifndef CMLCTL_SEND_H
#define CMLCTL_SEND_H

#include <cmlradio-p25.h>

#include "common/command.h"
#include "common/transmit.h"

/* What a kind has made of its arguments: tones, or a message for the modem. */
struct send_job {
	struct cmlradio_step steps[CMLRADIO_MAX_STEPS];
	int num_steps;
	const char *only_tone;	/* of each DTMF key: "low", "high" or NULL */
	uint64_t codewords[CMLRADIO_MPT1327_MAX_CODEWORDS];
	int num_codewords;
	struct cmlradio_ffsk_framing framing;
	struct cmlradio_burst burst;
	uint8_t p25[CMLRADIO_P25_MAX_QUEUED];
	size_t p25_length;
	uint32_t p25_format;
};

/**
 * struct send_kind - one kind; cmd-send.c lists them
 * @name: the word after "send"
 * @operands: the form of what follows it
 * @help: for --help; a newline starts another line
 * @min_operands: the fewest that it takes
 * @max_operands: the most
 * @options: its own, or NULL. Kinds may share a table, or an option's name.
 * @parse: checks the operands and options, before the device is opened
 * @start: see transmit(); its data is the job
 */
struct send_kind {
	const char *name;
	const char *operands;
	const char *help;
	int min_operands;
	int max_operands;
	const struct opt *options;
	int (*parse)(const struct cli *cli, int count, char **operands, struct send_job *job);
	transmit_fn start;
};

extern const struct send_kind selcall_send_kind;
extern const struct send_kind tone_send_kind;
extern const struct send_kind dtmf_send_kind;
extern const struct send_kind morse_send_kind;
extern const struct send_kind page_send_kind;
extern const struct send_kind mpt1327_send_kind;
extern const struct send_kind mdc1200_send_kind;
extern const struct send_kind fleetsync_send_kind;
extern const struct send_kind fms_send_kind;
extern const struct send_kind p25_send_kind;

#endif /* CMLCTL_SEND_H */
