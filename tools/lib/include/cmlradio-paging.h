/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Paging and DTMF
 *
 * Two-tone and long-tone pages, lists of pagers, and a receiver that is driven as the
 * Selcall receiver is. It gives a page for each listed pager that is called. If the
 * decoder measures tones, it also gives the pages that call none.
 */
#ifndef LIBCMLRADIO_PAGING_H
#define LIBCMLRADIO_PAGING_H

#include <cmlradio-device.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_pagers;
struct cmlradio_page_rx;
struct cmlradio_page;

/**
 * cmlradio_dtmf_encode() - turn DTMF keys into steps
 * @keys: 0 to 9, A to D, * and #. A comma is a pause of a second, and spaces and
 *	hyphens are skipped.
 * @tone_ns: each key's length
 * @gap_ns: the silence between two keys
 * @steps: out
 * @max: room in @steps
 *
 * Return: the number of steps, or -1: EINVAL for no key or an unknown one, or E2BIG for
 * more steps than @max.
 */
int cmlradio_dtmf_encode(const char *keys, uint64_t tone_ns, uint64_t gap_ns,
			 struct cmlradio_step *steps, size_t max);

/**
 * cmlradio_dtmf_keep_tone() - leave one tone of each DTMF key, to measure it alone
 * @dev: the device that is to send the steps
 * @high: keep the high tone, not the low one
 * @steps: from cmlradio_dtmf_encode(); changed in place
 * @count: how many
 *
 * With %CMLRADIO_CAP_TX_DTMF_TONE the tone keeps the level that it has in a
 * pair, twist included. Otherwise it becomes a plain tone.
 */
void cmlradio_dtmf_keep_tone(const struct cmlradio_device *dev, bool high,
			     struct cmlradio_step *steps, size_t count);

/**
 * struct cmlradio_page_timing - the lengths of the pages to send
 * @a_ns: tone A
 * @gap_ns: the silence between A and B
 * @b_ns: tone B
 * @long_ns: a long tone, which is also a group call
 * @siren_ns: two tones at once
 * @pause_ns: the silence between two pages
 */
struct cmlradio_page_timing {
	uint64_t a_ns;
	uint64_t gap_ns;
	uint64_t b_ns;
	uint64_t long_ns;
	uint64_t siren_ns;
	uint64_t pause_ns;
};

/**
 * cmlradio_page_usual_timing() - the usual lengths of pages
 *
 * Return: those of Quick Call II, and the 5 s of a German siren call.
 */
struct cmlradio_page_timing cmlradio_page_usual_timing(void);

/**
 * cmlradio_page_encode() - turn pages into steps
 * @pages: a list such as ``635,1287/1180,1004Hz,675+1240``: a Quick Call II code,
 *	tones A and B, a long tone, and two tones at once. Any three characters
 *	are a code. The same tone twice is a group call.
 * @timing: their lengths
 * @steps: out
 * @max: room in @steps
 *
 * Return: the number of steps, or -1: EINVAL for junk, ERANGE for a tone, or E2BIG for
 * more steps than @max.
 */
int cmlradio_page_encode(const char *pages, const struct cmlradio_page_timing *timing,
			 struct cmlradio_step *steps, size_t max);

/**
 * cmlradio_quick_call_tones() - the tones of a Quick Call II code
 * @code: three characters of the general plan, such as ``635``
 * @millihz: out: tones A and B. If they are the same, it is a group call.
 *
 * Return: 0, or -1 with EINVAL.
 */
int cmlradio_quick_call_tones(const char *code, uint32_t millihz[2]);

/**
 * cmlradio_pagers_new() - make an empty list of pagers to listen for
 *
 * Return: the list, or NULL with ENOMEM.
 */
struct cmlradio_pagers *cmlradio_pagers_new(void);

/**
 * cmlradio_pagers_free() - free a list of pagers
 * @pagers: the list, or NULL
 */
void cmlradio_pagers_free(struct cmlradio_pagers *pagers);

/**
 * cmlradio_pagers_skip_bad() - choose whether a bad entry costs the whole list
 * @pagers: the list
 * @skip: cmlradio_pagers_load() is to leave such an entry out, and a monitor a pager
 *	whose tone its chip cannot hear. Each of them then gives a warning.
 */
void cmlradio_pagers_skip_bad(struct cmlradio_pagers *pagers, bool skip);

/**
 * cmlradio_pagers_warning() - what cmlradio_pagers_load() did not use, even if it failed
 * @pagers: the list
 * @index: from 0
 *
 * Return: a line for people about an unknown key, a section with no tone or an entry that
 * was skipped; or NULL past the last.
 */
const char *cmlradio_pagers_warning(const struct cmlradio_pagers *pagers, size_t index);

/**
 * cmlradio_pagers_load() - add the pagers of a TwoToneDetect ``tones.cfg``
 * @pagers: the list
 * @path: the file
 *
 * Return: 0, or -1: EINVAL or ERANGE for a bad entry, whose line the message gives;
 * EINVAL for no pager; E2BIG for over 4096; or an error from reading the file.
 */
int cmlradio_pagers_load(struct cmlradio_pagers *pagers, const char *path);

/**
 * cmlradio_pagers_add() - add pagers, each named as it is written
 * @pagers: the list
 * @list: as for cmlradio_page_encode()
 *
 * Return: 0, or -1: EINVAL for junk, ERANGE for a tone, EOPNOTSUPP for two tones at
 * once, E2BIG for over 4096 pagers, or ENOMEM.
 */
int cmlradio_pagers_add(struct cmlradio_pagers *pagers, const char *list);

/**
 * cmlradio_pagers_plan() - choose how a decoder will receive pages
 * @pagers: the list, which may be empty if a mode measures tones
 * @modes: each mode of a %CMLRADIO_DECODER_TONE
 * @num_modes: how many
 * @decoder: out: the setting. It has slots only if no mode measures.
 *
 * Return: 0, or -1: ERANGE for a tone, E2BIG if the tones do not fit, or EOPNOTSUPP if
 * there is no mode, or the list is empty and no mode measures.
 */
int cmlradio_pagers_plan(const struct cmlradio_pagers *pagers,
			 const struct cmlradio_decoder_info *modes, size_t num_modes,
			 struct cmlradio_decoder *decoder);

/**
 * cmlradio_device_listen_pages() - start the decoder for pages, and make its receiver
 * @dev: the device
 * @pagers: the list, which is copied
 * @flags: added to %CMLRADIO_DECODER_ENABLE; usually %CMLRADIO_DECODER_BORROW
 *
 * Return: a receiver to feed with the device's events; freeing it leaves the decoder as
 * it is. Or NULL: ENOMEM, or as for cmlradio_pagers_plan() and
 * cmlradio_device_set_decoder().
 */
struct cmlradio_page_rx *cmlradio_device_listen_pages(struct cmlradio_device *dev,
						      const struct cmlradio_pagers *pagers,
						      uint32_t flags);

/**
 * cmlradio_page_rx_new() - make a page receiver without a device
 * @pagers: the list, which is copied
 * @mode: the mode of @decoder
 * @decoder: from cmlradio_pagers_plan()
 *
 * Return: the receiver, or NULL with ENOMEM.
 */
struct cmlradio_page_rx *cmlradio_page_rx_new(const struct cmlradio_pagers *pagers,
					      const struct cmlradio_decoder_info *mode,
					      const struct cmlradio_decoder *decoder);

/**
 * cmlradio_page_rx_free() - free a page receiver, and the pages that it still holds
 * @rx: the receiver, or NULL
 */
void cmlradio_page_rx_free(struct cmlradio_page_rx *rx);

/**
 * cmlradio_page_rx_warning() - what is doubtful in a receiver's list of pagers
 * @rx: the receiver
 * @index: from 0
 *
 * Return: a line for people, as about tones that the decoder may confuse; or NULL past
 * the last.
 */
const char *cmlradio_page_rx_warning(const struct cmlradio_page_rx *rx, size_t index);

/**
 * cmlradio_page_rx_feed() - give a page receiver one event
 * @rx: the receiver
 * @event: of any type, in the order in which they were read
 */
void cmlradio_page_rx_feed(struct cmlradio_page_rx *rx, const struct cmlradio_event *event);

/**
 * cmlradio_page_rx_advance() - tell a page receiver the time, when no event is waiting
 * @rx: the receiver
 * @now_ns: from cmlradio_now_ns()
 */
void cmlradio_page_rx_advance(struct cmlradio_page_rx *rx, uint64_t now_ns);

/**
 * cmlradio_page_rx_flush() - finish the page in progress, at the end of the input
 * @rx: the receiver
 * @now_ns: from cmlradio_now_ns()
 */
void cmlradio_page_rx_flush(struct cmlradio_page_rx *rx, uint64_t now_ns);

/**
 * cmlradio_page_rx_deadline_ns() - when a page receiver must next be advanced
 * @rx: the receiver
 *
 * Return: a time, or %CMLRADIO_NEVER.
 */
uint64_t cmlradio_page_rx_deadline_ns(const struct cmlradio_page_rx *rx);

/**
 * cmlradio_page_rx_next() - take the oldest finished page
 * @rx: the receiver
 *
 * Return: a page that the caller frees, or NULL if there is none, which is no failure.
 */
struct cmlradio_page *cmlradio_page_rx_next(struct cmlradio_page_rx *rx);

/**
 * cmlradio_page_free() - free a page
 * @page: the page, or NULL
 */
void cmlradio_page_free(struct cmlradio_page *page);

/**
 * cmlradio_page_num_tones() - how many tones a page has
 * @page: the page
 *
 * Return: 1 or 2.
 */
size_t cmlradio_page_num_tones(const struct cmlradio_page *page);

/**
 * cmlradio_page_tone_millihz() - the frequency of one of a page's tones
 * @page: the page
 * @index: from 0
 *
 * Return: the measured one, or else the listed one; 0 past the end.
 */
uint32_t cmlradio_page_tone_millihz(const struct cmlradio_page *page, size_t index);

/**
 * cmlradio_page_tone_ns() - the length of one of a page's tones
 * @page: the page
 * @index: from 0
 *
 * Return: the length, or 0 past the end.
 */
uint64_t cmlradio_page_tone_ns(const struct cmlradio_page *page, size_t index);

/**
 * cmlradio_page_name() - the name of the pager that was called
 * @page: the page
 *
 * Return: UTF-8 with no control characters, or NULL if no listed pager was called.
 */
const char *cmlradio_page_name(const struct cmlradio_page *page);

/**
 * cmlradio_page_code() - a page's code in Quick Call II's general plan
 * @page: the page
 *
 * Return: text such as ``635``, or NULL if it has none.
 */
const char *cmlradio_page_code(const struct cmlradio_page *page);

/**
 * cmlradio_page_time_ns() - when a page began
 * @page: the page
 *
 * Return: the start of its first tone.
 */
uint64_t cmlradio_page_time_ns(const struct cmlradio_page *page);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_PAGING_H */
