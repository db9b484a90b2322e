// SPDX-License-Identifier: LGPL-2.1-or-later
/* The Selcall tone sets, built in and custom. */
#include "selcall.h"

#define CUSTOM_PREFIX	"custom:"
#define CUSTOM_TONE_MS	70
#define PREAMBLE_MS	690
#define STATUS_GAP_MS		300
#define GAP_MS		65

static const uint16_t ccir_decihz[CML_NUM_DIGITS] = {
	19810, 11240, 11970, 12750, 13580, 14460, 15400, 16400, 17470, 18600,
};

static const uint16_t zvei_decihz[CML_NUM_DIGITS] = {
	24000, 10600, 11600, 12700, 14000, 15300, 16700, 18300, 20000, 22000,
};

static const uint16_t depressed_decihz[CML_NUM_DIGITS] = {
	22000, 9700, 10600, 11600, 12700, 14000, 15300, 16700, 18300, 20000,
};

static const uint16_t eia_decihz[CML_NUM_DIGITS] = {
	6000, 7410, 8820, 10230, 11640, 13050, 14460, 15870, 17280, 18690,
};

static const uint16_t natel_decihz[CML_NUM_DIGITS] = {
	16330, 6310, 6970, 7700, 8520, 9410, 10400, 12090, 13360, 14770,
};

static const uint16_t modat_decihz[CML_NUM_DIGITS] = {
	6375, 7875, 9375, 10875, 12375, 13875, 15375, 16875, 18375, 19875,
};

struct tone_set {
	const char *name;
	const uint16_t *digits_decihz;
	uint16_t letters_decihz[CML_NUM_TONES - CML_NUM_DIGITS];
	uint16_t tone_ms;
	uint16_t gap_ms;		/* 0: GAP_MS */
	const char *alias;
};

static const struct tone_set sets[] = {
	{ "ccir1", ccir_decihz, { 24000, 9300, 22470, 9910, 21100, 10550 }, 100, .alias = "ccir" },
	{ "ccir2", ccir_decihz, { 24000, 9300, 22470, 9910, 21100, 10550 }, 70, .alias = "ccir7" },
	{ "pccir", ccir_decihz, { 10500, 9300, 24000, 9910, 21100, 0 }, .tone_ms = 100 },
	{ "eea", ccir_decihz, { 10550, 9300, 24000, 9910, 21100, 22470 }, 40, .gap_ms = 100 },
	{ "eia", eia_decihz, { 21510, 24330, 20100, 22920, 4590, 10910 }, .tone_ms = 33 },
	{ "zvei1", zvei_decihz, { 28000, 8100, 9700, 8850, 26000, 6800 }, 70, .alias = "zvei" },
	{ "zvei2", zvei_decihz, { 8850, 8100, 7400, 6800, 9700, 26000 }, .tone_ms = 70 },
	/* Two sets go by this name, and the same audio reads one digit apart in them. */
	{ "zvei3", depressed_decihz, { 8850, 8100, 7400, 6800, 24000, 0 }, 70,
	  .alias = "zvei3-depressed" },
	{ "zvei3-multimon", zvei_decihz, { 8850, 8100, 28000, 6800, 9700, 26000 }, 70,
	  .alias = "zvei3-mm" },
	{ "dzvei", depressed_decihz, { 8250, 7400, 26000, 8850, 24000, 6800 }, .tone_ms = 70 },
	{ "pzvei", zvei_decihz, { 9700, 8100, 28000, 8850, 26000, 6800 }, .tone_ms = 70 },
	{ "pdzvei", depressed_decihz, { 8250, 8860, 26000, 8560, 24000, 0 }, .tone_ms = 70 },
	{ "natel", natel_decihz, { 19950, 5710, 22050, 24370, 18050, 26940 }, .tone_ms = 70 },
	{ "modat", modat_decihz, { 0, 0, 0, 0, 4875, 0 }, .tone_ms = 40 },
};

const char *cmlradio_selcall_set_name(size_t index)
{
	return index < ARRAY_SIZE(sets) ? sets[index].name : NULL;
}

static bool is_same_name(const char *typed, const char *name)
{
	for (;; typed++, name++) {
		typed += strspn(typed, "-_ \t");
		name += strspn(name, "-");
		if (cml_upper(*typed) != cml_upper(*name))
			return false;
		if (!*name)
			return true;
	}
}

static int load_built_in(struct cmlradio_selcall *selcall, const char *name)
{
	char choices[256] = "";

	for (const struct tone_set *set = sets; set < sets + ARRAY_SIZE(sets); set++) {
		cml_append_item(choices, sizeof(choices), set->name);
		if (!is_same_name(name, set->name) &&
		    !(set->alias && is_same_name(name, set->alias)))
			continue;

		selcall->name = set->name;
		selcall->tone_ns = set->tone_ms * NS_PER_MS;
		if (set->gap_ms)
			selcall->gap_ns = set->gap_ms * NS_PER_MS;
		for (size_t i = 0; i < CML_NUM_DIGITS; i++)
			selcall->tones_millihz[i] = set->digits_decihz[i] * 100U;
		for (size_t i = 0; i < ARRAY_SIZE(set->letters_decihz); i++)
			selcall->tones_millihz[CML_NUM_DIGITS + i] = set->letters_decihz[i] * 100U;
		return 0;
	}
	return cml_fail(EINVAL,
			"there is no Selcall set '%.60s'; choose from %s, or custom:HZ,HZ,...",
			name, choices);
}

static int load_custom_tone(struct cmlradio_selcall *selcall, size_t index, const char *text)
{
	uint32_t *millihz = &selcall->tones_millihz[index];

	if (index >= CML_NUM_DIGITS && cml_is_word(text, "-"))
		return 0;
	if (cmlradio_parse_freq(text, millihz))
		return cml_fail(errno, "tone %c of the custom set: %s", CML_TONE_NAMES[index],
				cmlradio_last_error());
	if (!*millihz)
		return cml_fail(ERANGE, "tone %c of the custom set is 0 Hz; - leaves a letter out",
				CML_TONE_NAMES[index]);

	for (size_t i = 0; i < index; i++)
		if (selcall->tones_millihz[i] == *millihz)
			return cml_fail(EINVAL, "tones %c and %c of the custom set are both %s",
					CML_TONE_NAMES[i], CML_TONE_NAMES[index],
					CML_FREQ(*millihz));
	return 0;
}

static int load_custom(struct cmlradio_selcall *selcall, const char *list)
{
	size_t count = 0;
	char item[64];
	int ret;

	selcall->name = "custom";
	selcall->tone_ns = CUSTOM_TONE_MS * NS_PER_MS;

	for (; (ret = cml_next_freq_item(&list, item, sizeof(item))) > 0; count++)
		if (count < CML_NUM_TONES && load_custom_tone(selcall, count, item))
			return -1;
	if (!ret && (count < CML_NUM_DIGITS || count > CML_NUM_TONES))
		return cml_fail(EINVAL,
				"a custom set has 10 to 16 tones, for 0 to 9 and then A to F, not %zu",
				count);
	return ret;
}

static bool is_custom(const char *set)
{
	char prefix[sizeof(CUSTOM_PREFIX)];

	snprintf(prefix, sizeof(prefix), "%.*s", (int)strlen(CUSTOM_PREFIX), set);
	return cml_is_word(prefix, CUSTOM_PREFIX);
}

static char if_present(const struct cmlradio_selcall *selcall, char tone)
{
	return (char)(cmlradio_selcall_tone_millihz(selcall, tone) ? tone : 0);
}

struct cmlradio_selcall *cmlradio_selcall_new(const char *set)
{
	struct cmlradio_selcall *selcall = cml_alloc(1, sizeof(*selcall));

	if (!selcall)
		return NULL;

	selcall->preamble_ns = PREAMBLE_MS * NS_PER_MS;
	selcall->gap_ns = GAP_MS * NS_PER_MS;
	selcall->status_gap_ns = STATUS_GAP_MS * NS_PER_MS;
	if (is_custom(set) ? load_custom(selcall, set + strlen(CUSTOM_PREFIX)) :
			     load_built_in(selcall, set)) {
		cmlradio_selcall_free(selcall);
		return NULL;
	}

	selcall->repeat = if_present(selcall, 'E');
	selcall->group = if_present(selcall, 'A');
	selcall->separators[0] = if_present(selcall, 'E');
	selcall->separators[strlen(selcall->separators)] = if_present(selcall, 'C');
	return selcall;
}

void cmlradio_selcall_free(struct cmlradio_selcall *selcall)
{
	free(selcall);
}

const char *cmlradio_selcall_name(const struct cmlradio_selcall *selcall)
{
	return selcall->name;
}

uint32_t cmlradio_selcall_tone_millihz(const struct cmlradio_selcall *selcall, char tone)
{
	for (size_t i = 0; i < CML_NUM_TONES; i++)
		if (CML_TONE_NAMES[i] == cml_upper(tone))
			return selcall->tones_millihz[i];
	return 0;
}

uint64_t cmlradio_selcall_tone_ns(const struct cmlradio_selcall *selcall)
{
	return selcall->tone_ns;
}

int cml_selcall_check_tone(const struct cmlradio_selcall *selcall, char tone)
{
	char choices[CML_NUM_TONES + 1] = "";

	if (cmlradio_selcall_tone_millihz(selcall, tone))
		return 0;

	for (size_t i = 0; i < CML_NUM_TONES; i++)
		if (selcall->tones_millihz[i])
			choices[strlen(choices)] = CML_TONE_NAMES[i];
	return cml_fail(EINVAL, "%s has no tone '%c'; its tones are %s", selcall->name,
			tone & 0x80 ? '?' : tone, choices);
}
