// SPDX-License-Identifier: GPL-2.0
/* Warning of CTCSS tones that a chip may confuse. */
#include "ctcss.h"

void ctcss_warn_of_overlaps(struct cmlradio_device *dev, uint32_t flags)
{
	struct cmlradio_ctcss_pair pairs[CMLRADIO_MAX_CTCSS_PAIRS];
	int count = cmlradio_device_ctcss_overlaps(dev, flags, pairs);
	struct text list = { 0 };

	for (int i = 0; i < count; i++) {
		text_add(&list, "%s", i ? ", " : "");
		text_hz(&list, pairs[i].low_millihz);
		text_add(&list, " from ");
		text_hz(&list, pairs[i].high_millihz);
	}

	if (count > 0)
		note("warning: with these settings the %s (%s) cannot always tell CTCSS %s",
		     cmlradio_device_info(dev)->chip, cmlradio_device_name(dev), list.str);
}
