/* SPDX-License-Identifier: GPL-2.0 */
/* Warning of CTCSS tones that a chip may confuse. */
#ifndef CMLCTL_CTCSS_H
#define CMLCTL_CTCSS_H

#include "device.h"

/* For the decoder's active setting, or with CMLRADIO_DECODER_STANDING its persistent one. */
void ctcss_warn_of_overlaps(struct cmlradio_device *dev, uint32_t flags);

#endif /* CMLCTL_CTCSS_H */
