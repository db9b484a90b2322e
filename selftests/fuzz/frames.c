// SPDX-License-Identifier: GPL-2.0
/* What a modem may receive: frames, each a byte of flags, a byte of length and the data. */
#include <cmlradio-modem.h>

#include "cmlctl/data.h"
#include "fuzz.h"

#define HEADER_BYTES 2

static void try_codeword(struct cmlradio_frame frame, const uint8_t *data)
{
	struct data_link link = {};
	uint64_t codeword;
	uint32_t value;

	frame.format = CMLRADIO_FORMAT_FFSK;
	if (cmlradio_mpt1327_from_frame(&frame, data, &codeword) >= 0)
		assert(!cmlradio_mpt1327_correct(&codeword) || frame.flags & CMLRADIO_FRAME_GOOD);

	for (int sender = 0; sender <= CMLRADIO_MPT1327_UNIT; sender++) {
		assert(cmlradio_mpt1327_name(codeword, sender));
		assert(cmlradio_mpt1327_summary(codeword, sender));
		for (size_t i = 0; cmlradio_mpt1327_field(codeword, sender, i, &value); i++)
			assert(i < 48);
	}
	packets_coding.decode(&link, &frame, data);
}

static void try_symbols(struct cmlradio_frame frame, const uint8_t *data)
{
	struct data_link link = {};
	uint32_t nac, duid;

	frame.format = CMLRADIO_FORMAT_SYMBOLS;
	if (cmlradio_p25_from_frame(&frame, data, &nac, &duid) >= 0)
		assert(nac <= 0xfff && duid <= 0xf);
	dibits_coding.decode(&link, &frame, data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct data_link link = {};

	while (size > HEADER_BYTES && data[1] <= size - HEADER_BYTES) {
		struct cmlradio_frame frame = { .flags = data[0], .length = data[1] };

		if (frame.length == sizeof(uint64_t))
			try_codeword(frame, data + HEADER_BYTES);
		else
			try_symbols(frame, data + HEADER_BYTES);
		data += HEADER_BYTES + frame.length;
		size -= HEADER_BYTES + frame.length;
	}

	packets_coding.finish(&link);
	return 0;
}
