// SPDX-License-Identifier: LGPL-2.1-or-later
/* DTMF keys as tones to send. */
#include "internal.h"

#define PAUSE_NS NS_PER_S

static const char keypad[] = "123A456B789C*0#D";
static const uint16_t rows_hz[] = { 697, 770, 852, 941 };
static const uint16_t columns_hz[] = { 1209, 1336, 1477, 1633 };

int cmlradio_dtmf_encode(const char *keys, uint64_t tone_ns, uint64_t gap_ns,
			 struct cmlradio_step *steps, size_t max)
{
	struct cml_steps list = { 0 };
	bool after_key = false, any_key = false;

	for (const char *c = keys; *c; c++) {
		const char *key = strchr(keypad, cml_upper(*c));

		if (*c == ',') {
			cml_steps_add(&list, PAUSE_NS, 0, 0);
			after_key = false;
		} else if (key) {
			if (after_key && gap_ns)
				cml_steps_add(&list, gap_ns, 0, 0);
			cml_steps_add(&list, tone_ns,
				      rows_hz[(key - keypad) / ARRAY_SIZE(columns_hz)] * 1000U,
				      columns_hz[(key - keypad) % ARRAY_SIZE(columns_hz)] * 1000U);
			after_key = true;
			any_key = true;
		} else if (*c != ' ' && *c != '-') {
			return cml_fail(EINVAL,
					"cannot send '%.60s': the DTMF keys are 0 to 9, A to D, * and #, and a comma is a pause",
					keys);
		}
	}

	if (!any_key)
		return cml_fail(EINVAL, "there is no DTMF key in '%.60s'; write them like 123*#",
				keys);
	return cml_steps_copy(&list, steps, max);
}
