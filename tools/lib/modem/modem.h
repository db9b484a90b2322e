/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files for frames, MPT1327 and P25 share. */
#ifndef LIBCMLRADIO_INTERNAL_MODEM_H
#define LIBCMLRADIO_INTERNAL_MODEM_H

#include "device/device.h"

#include <inttypes.h>

#include "cmlradio-modem.h"

#define CML_MASK(bits)	((UINT64_C(1) << (bits)) - 1)
#define CML_PREAMBLE	0xaaaa
/* It keeps the delay from the air to a reader near 50 ms. */
#define CML_FFSK_FRAME_BYTES	8

/* frames.c: enables a modem's decoder, with @flags, and explains a refusal. */
int cml_listen_modem(struct cmlradio_device *dev, struct cmlradio_decoder *decoder, uint32_t flags);

/* mpt1327-code.c */
size_t cml_parse_hex(const char *text, uint64_t *value);

/* ffsk.c: the headers of a message's first frame, and of the empty one that ends it. */
struct cmlradio_frame cml_ffsk_first_frame(const struct cmlradio_ffsk_framing *framing);
struct cmlradio_frame cml_ffsk_trailer(const struct cmlradio_ffsk_framing *framing);

#endif /* LIBCMLRADIO_INTERNAL_MODEM_H */
