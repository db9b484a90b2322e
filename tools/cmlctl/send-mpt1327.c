// SPDX-License-Identifier: GPL-2.0
/* cmlctl send mpt1327, which no supported chip can do: it is refused with the cause. */
#include "send.h"

static int mpt1327_start(struct transmission *tx)
{
	return device_lacks(tx->dev, "send MPT1327");
}

const struct send_kind mpt1327_send_kind = {
	.name = "mpt1327",
	.operands = "HEX12...",
	.help = "MPT1327 codewords (not on the FX828)",
	.min_operands = 1,
	.max_operands = MANY_OPERANDS,
	.start = mpt1327_start,
};
