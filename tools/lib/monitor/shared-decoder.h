/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One tone decoder for Selcall and pages at once. */
#ifndef LIBCMLRADIO_SHARED_DECODER_H
#define LIBCMLRADIO_SHARED_DECODER_H

#include "paging/paging.h"
#include "selcall/selcall.h"

/**
 * struct cml_shared_decoder - how the decoder is shared
 * @decoder: its setting. If it has slots, the pagers' tones come first.
 * @num_pager_slots: how many those are
 * @near_ppm: a reported tone this near to one of the Selcall set may be that tone
 */
struct cml_shared_decoder {
	struct cmlradio_decoder decoder;
	uint32_t num_pager_slots;
	uint32_t near_ppm;
};

int cml_share_decoder(struct cml_shared_decoder *shared, const struct cmlradio_selcall *selcall,
		      const struct cmlradio_pagers *pagers,
		      const struct cmlradio_decoder_info *chosen);

/* An event of the shared decoder, as one that listened for Selcall or pages alone would give it. */
struct cmlradio_event cml_event_for_selcall(const struct cml_shared_decoder *shared,
					    const struct cmlradio_selcall *selcall,
					    const struct cmlradio_event *event);
struct cmlradio_event cml_event_for_pages(const struct cml_shared_decoder *shared,
					  const struct cmlradio_event *event);

#endif /* LIBCMLRADIO_SHARED_DECODER_H */
