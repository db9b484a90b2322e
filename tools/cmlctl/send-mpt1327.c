// SPDX-License-Identifier: GPL-2.0
/* cmlctl send mpt1327 */
#include "ffsk.h"
#include "send.h"

#define FRAME_CODEWORDS	(CMLRADIO_FRAME_MAX_DATA / CMLRADIO_CODEWORD_DATA)
/* They must fit the kernel's queue, so that no write waits. */
#define MAX_CODEWORDS	1000

static uint8_t data[MAX_CODEWORDS][CMLRADIO_CODEWORD_DATA];
static struct ffsk_setup setup;
static int num_codewords;

static int mpt1327_parse(int count, char **operands)
{
	if (count > MAX_CODEWORDS)
		return bad_input("a message has at most %d codewords, not %d", MAX_CODEWORDS,
				 count);

	for (int i = 0; i < count; i++) {
		uint64_t codeword;

		if (cmlradio_parse_codeword(operands[i], &codeword))
			return library_failed();
		for (int j = 0; j < CMLRADIO_CODEWORD_DATA; j++)
			data[i][j] = codeword >> (56 - CHAR_BIT * j);
	}

	num_codewords = count;
	return ffsk_parse(&setup);
}

/* The kernel sees one frame at a time, so would start a message that it must cut off. */
static int measure(struct transmission *tx)
{
	uint64_t bits = setup.preamble_bits + 16 + 64ULL * num_codewords + setup.trailer_bits;
	struct cmlradio_control controls[] = {
		{ .id = CMLRADIO_CTRL_BAUD },
		{ .id = CMLRADIO_CTRL_LEAD_IN },
		{ .id = CMLRADIO_CTRL_TAIL },
		{ .id = CMLRADIO_CTRL_TX_TIMEOUT },
	};

	if (cmlradio_device_get_controls(tx->dev, controls, ARRAY_SIZE(controls)))
		return library_failed();

	tx->length_ns = bits * NS_PER_S / controls[0].value;
	if ((int64_t)tx->length_ns + controls[1].value + controls[2].value > controls[3].value)
		return bad_input("with its lead-in and tail, the message outlasts tx-timeout");

	return 0;
}

static int mpt1327_start(struct transmission *tx)
{
	struct cmlradio_frame frame = ffsk_first_frame(&setup);
	int status;

	if (!(cmlradio_device_info(tx->dev)->caps & CMLRADIO_CAP_TX_FFSK))
		return device_lacks(tx->dev, "send MPT1327");

	status = measure(tx);
	for (int i = 0; i < num_codewords && !status; i += FRAME_CODEWORDS) {
		bool more = num_codewords - i > FRAME_CODEWORDS;

		frame.flags = CMLRADIO_FRAME_CHECKSUM | (more ? CMLRADIO_FRAME_MORE : 0);
		frame.length = (more ? FRAME_CODEWORDS : num_codewords - i) * sizeof(data[0]);
		status = transmit_frame(tx, &frame, data[i]);
		frame = (struct cmlradio_frame){ .format = CMLRADIO_FORMAT_FFSK };
	}

	return status ?: ffsk_send_trailer(tx, &setup);
}

const struct send_kind mpt1327_send_kind = {
	.name = "mpt1327",
	.operands = "HEX12...",
	.help = "one MPT1327 message: preamble, sync word, and these\n"
		"codewords with their checksums added",
	.min_operands = 1,
	.max_operands = MANY_OPERANDS,
	.options = ffsk_tx_options,
	.parse = mpt1327_parse,
	.start = mpt1327_start,
};
