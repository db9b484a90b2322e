// SPDX-License-Identifier: GPL-2.0
/* cmlctl send page, which no supported chip can do: it is refused with the cause. */
#include "send.h"

static int page_start(struct transmission *tx)
{
	return device_lacks(tx->dev, "send pages");
}

const struct send_kind page_send_kind = {
	.name = "page",
	.operands = "HZ HZ",
	.help = "a two-tone page (not on the FX828)",
	.min_operands = 1,
	.max_operands = MANY_OPERANDS,
	.start = page_start,
};
