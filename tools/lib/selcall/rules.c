// SPDX-License-Identifier: LGPL-2.1-or-later
/* The rules of a Selcall system, given as text. */
#include "selcall.h"

#define MIN_TONE_NS	(5 * NS_PER_MS)
#define MAX_TONE_NS	(10 * NS_PER_S)
#define NUMBER_CHARS	" 0123456789.,"

static int parse_length(const char *text, uint64_t *ns)
{
	return cml_parse_period_within(text, MIN_TONE_NS, MAX_TONE_NS, ns);
}

/* Up to @max tones' names, or none for "off". @tones gets no terminator. */
static int parse_tones(const struct cmlradio_selcall *selcall, const char *text, char *tones,
		       size_t max)
{
	size_t count = 0;

	memset(tones, 0, max);
	if (cml_is_off(text))
		return 0;

	for (const char *c = text; *c; c++) {
		if (strchr(" ,", *c))
			continue;
		if (cml_selcall_check_tone(selcall, *c))
			return -1;
		if (count == max)
			return cml_fail(EINVAL, "'%.60s' names too many tones; give %s%zu, or off",
					text, max > 1 ? "up to " : "", max);
		tones[count++] = cml_upper(*c);
	}
	return count ? 0 : cml_fail(EINVAL, "no tone is named; give one, such as E, or off");
}

/* A digit cannot be a repeat tone or separator: codes with it could not be sent. */
static int parse_letters(const struct cmlradio_selcall *selcall, const char *text, char *tones,
			 size_t max)
{
	if (parse_tones(selcall, text, tones, max))
		return -1;

	for (size_t i = 0; i < max; i++)
		if (cml_is_digit(tones[i]))
			return cml_fail(EINVAL, "%c is a digit; choose a tone from A to F, or off",
					tones[i]);
	return 0;
}

static int set_tone_length(struct cmlradio_selcall *selcall, const char *text)
{
	const char *dash = strchr(cml_skip_space(text), '-');
	const char *unit = "";
	char first[64];

	selcall->max_tone_ns = 0;
	if (!dash || dash == cml_skip_space(text))
		return parse_length(text, &selcall->tone_ns);
	if (parse_length(dash + 1, &selcall->max_tone_ns))
		return -1;

	/* In 50-100ms, the unit is that of both. */
	if (text + strspn(text, NUMBER_CHARS) == dash)
		unit = dash + 1 + strspn(dash + 1, NUMBER_CHARS);
	snprintf(first, sizeof(first), "%.*s%s", (int)(dash - text), text, unit);
	if (parse_length(first, &selcall->tone_ns))
		return -1;
	if (selcall->tone_ns > selcall->max_tone_ns)
		return cml_fail(EINVAL,
				"'%.60s' is not a range; put the shorter first, as in 50ms-100ms",
				text);

	if (selcall->max_tone_ns == selcall->tone_ns)
		selcall->max_tone_ns = 0;
	return 0;
}

static int set_digits(struct cmlradio_selcall *selcall, const char *text)
{
	const char *dash = strchrnul(text, '-');
	int64_t min = 0, max = 0;
	char first[16];

	snprintf(first, sizeof(first), "%.*s", (int)(dash - text), text);
	if (!cml_is_word(text, "any") &&
	    (cmlradio_parse_number(first, 1, CML_MAX_CALL_TONES, &min) ||
	     cmlradio_parse_number(*dash ? dash + 1 : text, min, CML_MAX_CALL_TONES, &max)))
		return cml_fail(errno,
				"'%.60s' is not a digit count; give 1 to %d, a range such as 5-7, or any",
				text, CML_MAX_CALL_TONES);

	selcall->min_digits = min;
	selcall->max_digits = max;
	return 0;
}

static int set_repeat(struct cmlradio_selcall *selcall, const char *text)
{
	if (parse_letters(selcall, text, &selcall->repeat, 1))
		return -1;
	if (selcall->group == selcall->repeat)
		selcall->group = 0;
	return 0;
}

/* Some systems call a group with the digit 0. */
static int set_group(struct cmlradio_selcall *selcall, const char *text)
{
	if (parse_tones(selcall, text, &selcall->group, 1))
		return -1;
	if (selcall->group && selcall->group == selcall->repeat)
		return cml_fail(EINVAL,
				"%c is the repeat tone; choose another, or change that first",
				selcall->group);
	return 0;
}

static int set_separator(struct cmlradio_selcall *selcall, const char *text)
{
	return parse_letters(selcall, text, selcall->separators, CML_NUM_TONES - CML_NUM_DIGITS);
}

static int set_first_tone(struct cmlradio_selcall *selcall, const char *text)
{
	selcall->first_tone_ns = 0;
	return cml_is_off(text) ? 0 : parse_length(text, &selcall->first_tone_ns);
}

static int set_preamble(struct cmlradio_selcall *selcall, const char *text)
{
	return parse_tones(selcall, text, &selcall->preamble, 1);
}

static int set_preamble_length(struct cmlradio_selcall *selcall, const char *text)
{
	return parse_length(text, &selcall->preamble_ns);
}

static int set_gap(struct cmlradio_selcall *selcall, const char *text)
{
	return parse_length(text, &selcall->gap_ns);
}

static int set_status_gap(struct cmlradio_selcall *selcall, const char *text)
{
	selcall->status_gap_ns = 0;
	return cml_is_off(text) ? 0 : parse_length(text, &selcall->status_gap_ns);
}

static int add_addresses(struct cmlradio_selcall *selcall, const char *text)
{
	for (const char *next = text; next;) {
		const char *end = strchrnul(next, ',');
		char item[2 * CML_MAX_CALL_TONES];

		if (selcall->num_addresses == CML_MAX_ADDRESSES)
			return cml_fail(E2BIG, "there is room for only %d addresses",
					CML_MAX_ADDRESSES);

		snprintf(item, sizeof(item), "%.*s", (int)(end - next), next);
		if (!*cml_skip_space(item) || cml_is_off(item))
			return cml_fail(EINVAL,
					"'%.60s' is not a list of codes, such as 12345,12399",
					text);
		if (parse_tones(selcall, item, selcall->addresses[selcall->num_addresses++],
				CML_MAX_CALL_TONES))
			return -1;
		if (selcall->repeat &&
		    strchr(selcall->addresses[selcall->num_addresses - 1], selcall->repeat))
			return cml_fail(EINVAL,
					"'%.60s' holds the repeat tone %c; write the digit that it stands for",
					item, selcall->repeat);
		next = *end ? end + 1 : NULL;
	}
	return 0;
}

static int set_bandwidth(struct cmlradio_selcall *selcall, const char *text)
{
	selcall->bandwidth_ppm = 0;
	return cml_is_word(text, "auto") ? 0 :
					   cmlradio_parse_percent(text, &selcall->bandwidth_ppm);
}

static const struct {
	const char *name;
	int (*set)(struct cmlradio_selcall *selcall, const char *text);
} rules[] = {
	{ "tone-length", set_tone_length },
	{ "digits", set_digits },
	{ "repeat", set_repeat },
	{ "group", set_group },
	{ "separator", set_separator },
	{ "first-tone", set_first_tone },
	{ "preamble", set_preamble },
	{ "preamble-length", set_preamble_length },
	{ "gap", set_gap },
	{ "status-gap", set_status_gap },
	{ "address", add_addresses },
	{ "bandwidth", set_bandwidth },
};

int cmlradio_selcall_configure(struct cmlradio_selcall *selcall, const char *option,
			       const char *value)
{
	struct cmlradio_selcall changed = *selcall;
	char choices[256] = "";

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
		cml_append_item(choices, sizeof(choices), rules[i].name);
		if (!cml_is_word(option, rules[i].name))
			continue;
		if (rules[i].set(&changed, value))
			return -1;

		*selcall = changed;
		return 0;
	}
	return cml_fail(ENOENT, "there is no Selcall rule '%.60s'; choose from %s", option,
			choices);
}

static bool calls(const struct cmlradio_selcall *selcall, const char *code, const char *address)
{
	for (; *code && *address; code++, address++)
		if (cml_upper(*code) != *address && cml_upper(*code) != selcall->group)
			return false;
	return !*code && !*address;
}

const char *cmlradio_selcall_match(const struct cmlradio_selcall *selcall, const char *code)
{
	for (size_t i = 0; i < selcall->num_addresses; i++)
		if (calls(selcall, code, selcall->addresses[i]))
			return selcall->addresses[i];
	return NULL;
}
