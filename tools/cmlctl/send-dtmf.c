// SPDX-License-Identifier: GPL-2.0
/* cmlctl send dtmf, which no supported chip can do: it is refused with the cause. */
#include "send.h"

static int dtmf_start(struct transmission *tx)
{
	return device_lacks(tx->dev, "send DTMF");
}

const struct send_kind dtmf_send_kind = {
	.name = "dtmf",
	.operands = "DIGITS",
	.help = "DTMF keys (not on the FX828)",
	.min_operands = 1,
	.max_operands = MANY_OPERANDS,
	.start = dtmf_start,
};
