/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the paging files share. */
#ifndef LIBCMLRADIO_INTERNAL_PAGING_H
#define LIBCMLRADIO_INTERNAL_PAGING_H

#include "device/device.h"

#define CML_PAGER_NAME_SIZE	192
#define CML_ORIGIN_SIZE		80
#define CML_TOLERANCE_PPM	20000
/* Tones this close are one tone, to a chip that measures within 0.5 %. */
#define CML_SAME_TONE_PPM	10000
/* A group call must not be taken for the 3 s second tone of a page. */
#define CML_MIN_GROUP_NS	(5 * NS_PER_S)
#define CML_CODE_SIZE		sizeof("635")

/* A long-tone pager has 0 for its second tone. */
struct cml_pager {
	char name[CML_PAGER_NAME_SIZE];
	uint32_t tones_millihz[2];
	uint64_t min_ns[2];
	uint64_t gap_ns;
	uint32_t tolerance_ppm;
	bool name_is_doubtful;
	char origin[CML_ORIGIN_SIZE];	/* FILE:LINE, or empty */
	uint64_t announced_ns;		/* in a receiver: when it was last announced */
};

struct cmlradio_pagers {
	size_t count;
	struct cml_pager *entries;
	bool skips_bad;
	struct cml_lines warnings;
};

static inline size_t cml_pager_num_tones(const struct cml_pager *pager)
{
	return pager->tones_millihz[1] ? 2 : 1;
}

/**
 * struct cml_page_tone - a steady tone
 * @millihz: its frequency
 * @start_ns: its start
 * @end_ns: its end
 * @breaks: how often it has faded
 * @warbles: it alternates with another
 * @taken_ns: if it is a page's second tone, how much of it that page needs; else 0
 * @first_ns: with @taken_ns, the length of that page's first tone
 */
struct cml_page_tone {
	uint32_t millihz;
	uint64_t start_ns;
	uint64_t end_ns;
	unsigned int breaks;
	bool warbles;
	uint64_t taken_ns;
	uint64_t first_ns;
};

struct cmlradio_page {
	struct cmlradio_page *next;	/* in the receiver's queue */
	char name[CML_PAGER_NAME_SIZE];
	char code[CML_CODE_SIZE];
	bool is_start;			/* an announcement: its last tone may go on */
	size_t num_tones;
	struct cml_page_tone tones[2];
};

static inline uint64_t cml_page_tone_ns(const struct cml_page_tone *tone)
{
	return cml_excess(tone->end_ns, tone->start_ns);
}

/**
 * struct cml_page_rules - what makes tones a page
 * @pagers: the receiver's own copy
 * @finds_any: tones are measured, so a page needs no pager
 * @announces: only listed pagers get a page, and each once for a tone
 * @slack_ns: how much too short the decoder may make a tone look
 */
struct cml_page_rules {
	struct cmlradio_pagers pagers;
	bool finds_any;
	bool announces;
	uint64_t slack_ns;
};

/* A page has two tones, and the two after them can change what they mean. */
#define CML_PAGE_LOOKAHEAD	4

/* dual-tones.c */
bool cml_may_be_siren(const struct cml_page_tone *tone);
bool cml_may_be_two_plus_two(const struct cml_page_tone *tone);

/* encode.c */
struct cml_page_item {
	char text[64];
	uint32_t millihz[2];
	bool at_once;
};

int cml_check_page_tone(uint32_t millihz);
/* Parses the next page of a list, and returns 1, or 0 after the last. */
int cml_next_page_item(const char **list, struct cml_page_item *item);

/* match.c */
/* The longest silence that any page may have between its tones. */
uint64_t cml_page_max_gap_ns(const struct cml_page_rules *rules);
/* No pager needs its last tone to be longer than this. */
uint64_t cml_page_max_hold_ns(const struct cml_page_rules *rules);
/* Appends the pages that begin with the first of @tones, and marks the later ones. */
void cml_page_match(struct cml_page_rules *rules, struct cml_page_tone *tones, size_t count,
		    struct cmlradio_page **queue);

/* plan.c */
#define CML_MAX_WARNINGS	16

struct cml_warnings {
	size_t count;
	char lines[CML_MAX_WARNINGS][CML_MESSAGE_SIZE];
};

void cml_page_warn(const struct cmlradio_pagers *pagers, const struct cmlradio_decoder_info *mode,
		   const struct cmlradio_decoder *decoder, struct cml_warnings *warnings);
/* The mode that suits @pagers best. It may not hear them all. */
const struct cmlradio_decoder_info *cml_pagers_mode(const struct cmlradio_pagers *pagers,
						    const struct cmlradio_decoder_info *modes,
						    size_t num_modes);
/* A copy. If the list skips bad entries, it has a warning for each pager that @mode cannot hear. */
struct cmlradio_pagers *cml_pagers_for_mode(const struct cmlradio_pagers *pagers,
					    const struct cmlradio_decoder_info *mode);

/* rx.c */
/* From now on, also give a page as soon as a listed pager's last tone has held long enough. */
void cml_page_rx_announce(struct cmlradio_page_rx *rx);

/* pagers-keys.c */
#define CML_NUM_PAGER_KEYS	10
extern const char *const cml_pager_keys[CML_NUM_PAGER_KEYS];
bool cml_is_unused_pager_key(const char *key);
/* The key that @typed is a misspelling of, or NULL. */
const char *cml_similar_pager_key(const char *typed);

/* pagers.c */
/* A pager with the usual lengths and tolerance. The same tone twice is a group call. */
struct cml_pager cml_pager_of(uint32_t first_millihz, uint32_t second_millihz);
int cml_pagers_append(struct cmlradio_pagers *pagers, const struct cml_pager *pager);

/* quick-call.c: leaves @code empty if the general plan has none with these tones. */
void cml_quick_call_code(uint32_t a_millihz, uint32_t b_millihz, char code[CML_CODE_SIZE]);

#endif /* LIBCMLRADIO_INTERNAL_PAGING_H */
