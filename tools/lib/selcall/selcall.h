/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the Selcall files share. A tone's name is '0' to '9' or 'A' to 'F', and 0 is none. */
#ifndef LIBCMLRADIO_INTERNAL_SELCALL_H
#define LIBCMLRADIO_INTERNAL_SELCALL_H

#include "device/device.h"

#define CML_TONE_NAMES		"0123456789ABCDEF"
#define CML_NUM_TONES		16
#define CML_NUM_DIGITS		10
/* The most tones in a received call, and so the most digits in a code. */
#define CML_MAX_CALL_TONES	64
#define CML_MAX_ADDRESSES	64
/* Unless the digit count is set, fewer tones than this are ignored as noise. */
#define CML_MIN_CODE_DIGITS	4
#define CML_USUAL_DIGITS	5

/* It owns no other memory, so assignment makes a full copy. */
struct cmlradio_selcall {
	const char *name;
	uint32_t tones_millihz[CML_NUM_TONES];
	uint64_t tone_ns;
	uint64_t max_tone_ns;		/* 0, or the end of a range from tone_ns */
	uint64_t first_tone_ns;		/* 0: like the others */
	uint64_t preamble_ns;
	uint64_t gap_ns;
	uint64_t status_gap_ns;		/* 0: no status tone is looked for */
	uint32_t bandwidth_ppm;		/* 0: chosen to suit the set */
	size_t min_digits;		/* 0, with max_digits: any */
	size_t max_digits;
	char repeat;
	char group;
	char preamble;
	char separators[CML_NUM_TONES + 1];
	size_t num_addresses;
	char addresses[CML_MAX_ADDRESSES][CML_MAX_CALL_TONES + 1];
};

struct cmlradio_call {
	struct cmlradio_call *next;	/* in the receiver's queue */
	uint64_t time_ns;
	uint64_t length_ns;
	char tones[CML_MAX_CALL_TONES + 1];
	char address[CML_MAX_CALL_TONES + 1];
	char status[2];
	size_t num_codes;
	char codes[CML_MAX_CALL_TONES][CML_MAX_CALL_TONES + 1];
};

static inline bool cml_selcall_is_separator(const struct cmlradio_selcall *selcall, char tone)
{
	return tone && strchr(selcall->separators, tone);
}

static inline uint64_t cml_selcall_max_tone_ns(const struct cmlradio_selcall *selcall)
{
	return cml_max(selcall->tone_ns, selcall->max_tone_ns);
}

/* When a counter has measured a tone three times: 18 ms after the FX803's 30 ms. */
static inline uint64_t cml_steady_ns(const struct cmlradio_decoder_info *mode)
{
	return mode->response_ns * 13 / 8;
}

/* plan.c */
/* How many of the slots that are planned first are essential. */
size_t cml_selcall_num_needed(const struct cmlradio_selcall *selcall);

/* rx.c */
struct cmlradio_selcall_rx *cml_selcall_rx_for(const struct cmlradio_selcall *selcall,
					       const struct cmlradio_decoder_info *mode,
					       const struct cmlradio_decoder *decoder);
/* Listening began at @now_ns, perhaps within a call. @has_pages: pages are decoded too. */
void cml_selcall_rx_start(struct cmlradio_selcall_rx *rx, uint64_t now_ns, bool has_pages);

/* sets.c: fails with the set's tones as the choices. */
int cml_selcall_check_tone(const struct cmlradio_selcall *selcall, char tone);

/* call.c: fills in the codes and address from the tones, if those make a call. */
bool cml_call_interpret(struct cmlradio_call *call, const struct cmlradio_selcall *selcall);

#endif /* LIBCMLRADIO_INTERNAL_SELCALL_H */
