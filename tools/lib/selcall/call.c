// SPDX-License-Identifier: LGPL-2.1-or-later
/* A received call: from the tones as sent to the codes as meant. */
#include "selcall.h"

/* The longest addresses that systems join with the repeat tone. */
#define MOST_DIGITS	8

/* Where a code lies among the tones, and where the next one starts. */
struct cut {
	size_t length;
	size_t next;
};

/* A repeat tone never follows itself, so the second of two is a separator. */
static bool must_separate(const struct cmlradio_selcall *selcall, const char *tones, size_t at)
{
	return at && tones[at] == selcall->repeat && tones[at - 1] == selcall->repeat;
}

static bool may_separate(const struct cmlradio_selcall *selcall, const char *tones, size_t at)
{
	return cml_selcall_is_separator(selcall, tones[at]) && tones[at + 1] &&
	       tones[at + 1] != selcall->repeat;
}

/* The length of the first code in @tones, when the system does not give it. */
static size_t guess_length(const struct cmlradio_selcall *selcall, const char *tones)
{
	size_t length;

	for (length = CML_MIN_CODE_DIGITS; tones[length]; length++)
		if (may_separate(selcall, tones, length) &&
		    strlen(tones + length) > CML_MIN_CODE_DIGITS &&
		    (tones[length] != selcall->repeat || must_separate(selcall, tones, length)))
			break;

	/* A lone repeat tone separates codes only where there is room for two addresses. */
	if (length <= (size_t)2 * CML_USUAL_DIGITS)
		return length;
	for (size_t digits = CML_USUAL_DIGITS; digits <= MOST_DIGITS; digits++)
		if ((length + 1) % (digits + 1) == 0 && may_separate(selcall, tones, digits))
			return digits;
	return may_separate(selcall, tones, CML_USUAL_DIGITS) ? CML_USUAL_DIGITS : length;
}

static void cut_by_guess(const struct cmlradio_selcall *selcall, const char *tones,
			 struct cut *cuts)
{
	size_t count = strlen(tones);

	for (size_t at = 0; at + CML_MIN_CODE_DIGITS <= count; at = cuts[at].next) {
		cuts[at].length = guess_length(selcall, tones + at);
		cuts[at].next = cml_min(at + cuts[at].length + 1, count);
	}
}

/* Works back from the end, so that a cut is made only if the rest can be cut too. */
static void cut_by_count(const struct cmlradio_selcall *selcall, const char *tones,
			 struct cut *cuts)
{
	bool end_to_end = selcall->min_digits == selcall->max_digits;
	size_t count = strlen(tones);

	for (size_t at = count; at--;) {
		for (size_t length = selcall->min_digits;
		     length <= selcall->max_digits && at + length <= count; length++) {
			size_t end = at + length;

			if (end < count && may_separate(selcall, tones, end) &&
			    cuts[end + 1].length)
				cuts[at] = (struct cut){ length, end + 1 };
			else if (end == count || (end_to_end && cuts[end].length))
				cuts[at] = (struct cut){ length, end };
		}
	}
}

static bool expand(const struct cmlradio_selcall *selcall, const char *tones, size_t at,
		   size_t length, char *code)
{
	for (size_t i = at; i < at + length; i++) {
		if (tones[i] != selcall->repeat)
			*code++ = tones[i];
		else if (i && !must_separate(selcall, tones, i))
			*code++ = tones[i - 1];
		else
			return false;
	}
	*code = '\0';
	return true;
}

bool cml_call_interpret(struct cmlradio_call *call, const struct cmlradio_selcall *selcall)
{
	struct cut cuts[CML_MAX_CALL_TONES + 1] = { 0 };

	if (selcall->min_digits)
		cut_by_count(selcall, call->tones, cuts);
	else
		cut_by_guess(selcall, call->tones, cuts);

	for (size_t at = 0; call->tones[at]; at = cuts[at].next) {
		char *code = call->codes[call->num_codes++];
		const char *address;

		if (!cuts[at].length || !expand(selcall, call->tones, at, cuts[at].length, code))
			return false;

		address = cmlradio_selcall_match(selcall, code);
		if (address && !*call->address)
			snprintf(call->address, sizeof(call->address), "%s", address);
	}
	return call->num_codes;
}

void cmlradio_call_free(struct cmlradio_call *call)
{
	free(call);
}

const char *cmlradio_call_tones(const struct cmlradio_call *call)
{
	return call->tones;
}

size_t cmlradio_call_num_codes(const struct cmlradio_call *call)
{
	return call->num_codes;
}

const char *cmlradio_call_code(const struct cmlradio_call *call, size_t index)
{
	return index < call->num_codes ? call->codes[index] : NULL;
}

const char *cmlradio_call_address(const struct cmlradio_call *call)
{
	return *call->address ? call->address : NULL;
}

const char *cmlradio_call_status(const struct cmlradio_call *call)
{
	return *call->status ? call->status : NULL;
}

uint64_t cmlradio_call_time_ns(const struct cmlradio_call *call)
{
	return call->time_ns;
}

uint64_t cmlradio_call_length_ns(const struct cmlradio_call *call)
{
	return call->length_ns;
}
