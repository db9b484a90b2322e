// SPDX-License-Identifier: LGPL-2.1-or-later
/* A repeater's options, from text, and their defaults. */
#include "logic.h"

#define NS_PER_MIN		(60 * NS_PER_S)
#define BURST_MILLIHZ		1750000
#define MAX_COURTESY_NS		(2 * NS_PER_S)
#define ITEM_SIZE		64

#define WARNING_BEEPS		3
#define WARNING_BEEP_NS		(80 * NS_PER_MS)
#define WARNING_MILLIHZ		1400000

void cml_repeater_config_init(struct cml_repeater_config *config)
{
	memset(config, 0, sizeof(*config));
	config->wpm = CMLRADIO_MORSE_WPM;
	config->pitch_millihz = CMLRADIO_MORSE_MILLIHZ;
	config->num_users = 1;
	config->min_keyup_ns = CML_AUTO;
	config->hang_ns = 3 * NS_PER_S;
	config->id_interval_ns = 10 * NS_PER_MIN;
	config->id_window_ns = CML_AUTO;
	config->over_timeout_ns = CML_AUTO;
	config->warning_ns = CML_AUTO;
	cml_steps_add(&config->tones[CML_TONES_COURTESY], 100 * NS_PER_MS, 1000000, 0);
}

uint64_t cml_tones_ns(const struct cml_steps *tones)
{
	uint64_t length_ns = 0;

	for (size_t i = 0; i < tones->count; i++)
		length_ns += tones->steps[i].duration_ns;
	return length_ns;
}

static int set_callsign(struct cml_repeater_config *config, const char *value)
{
	struct cml_steps trial;

	if (strlen(value) >= sizeof(config->callsign))
		return cml_fail(E2BIG, "an identification has at most %zu characters",
				sizeof(config->callsign) - 1);
	if (cmlradio_morse_encode(value, config->wpm, CMLRADIO_MORSE_MILLIHZ, trial.steps,
				  ARRAY_SIZE(trial.steps)) < 0)
		return -1;

	snprintf(config->callsign, sizeof(config->callsign), "%s", value);
	return 0;
}

static int set_wpm(struct cml_repeater_config *config, const char *value)
{
	int64_t wpm;

	if (cmlradio_parse_number(value, CMLRADIO_MORSE_MIN_WPM, CMLRADIO_MORSE_MAX_WPM, &wpm))
		return -1;

	config->wpm = wpm;
	return 0;
}

static int set_pitch(struct cml_repeater_config *config, const char *value)
{
	return cmlradio_parse_freq(value, &config->pitch_millihz);
}

/* Ends @item at its colon. Returns what follows that, or NULL if there is none. */
static const char *split_pair(char *item)
{
	strsep(&item, ":");
	return item;
}

static int parse_tone_pair(char *item, uint32_t *rx_millihz, struct cmlradio_subaudio *tx)
{
	const char *paired = split_pair(item);

	if (cmlradio_parse_freq(item, rx_millihz))
		return -1;

	if (paired && cml_is_off(paired)) {
		tx->type = CMLRADIO_SUBAUDIO_NONE;
		return 0;
	}

	tx->type = CMLRADIO_SUBAUDIO_CTCSS;
	return cmlradio_parse_freq(paired ? paired : item, &tx->freq_millihz);
}

static int set_ctcss(struct cml_repeater_config *config, const char *value)
{
	struct cmlradio_subaudio tx[CMLRADIO_MAX_SLOTS] = { 0 };
	uint32_t rx_millihz[CMLRADIO_MAX_SLOTS] = { 0 };
	char item[ITEM_SIZE];
	size_t count = 0;
	int ret;

	for (; (ret = cml_next_freq_item(&value, item, sizeof(item))) > 0; count++) {
		if (count == CMLRADIO_MAX_SLOTS)
			return cml_fail(E2BIG, "no chip watches more than %d tones",
					CMLRADIO_MAX_SLOTS);
		if (parse_tone_pair(item, &rx_millihz[count], &tx[count]))
			return -1;

		for (size_t i = 0; i < count; i++)
			if (rx_millihz[i] == rx_millihz[count])
				return cml_fail(EINVAL, "%s is in the list twice",
						CML_FREQ(rx_millihz[i]));
	}
	if (ret)
		return -1;

	memcpy(config->rx_millihz, rx_millihz, sizeof(rx_millihz));
	memcpy(config->tx, tx, sizeof(tx));
	config->num_users = count;
	return 0;
}

static int set_dcs(struct cml_repeater_config *config, const char *value)
{
	struct cmlradio_subaudio tx = { .type = CMLRADIO_SUBAUDIO_DCS };
	struct cmlradio_dcs rx;
	char item[ITEM_SIZE];
	const char *paired;

	if (snprintf(item, sizeof(item), "%s", value) >= (int)sizeof(item))
		return cml_fail(EINVAL, "'%.40s...' is too long to be a DCS code", value);

	paired = split_pair(item);
	if (cmlradio_parse_dcs(item, &rx))
		return -1;

	if (!paired) {
		tx.dcs = rx;
		tx.dcs.flags &= ~CMLRADIO_DCS_BOTH;
	} else if (cml_is_off(paired)) {
		tx.type = CMLRADIO_SUBAUDIO_NONE;
	} else if (cmlradio_parse_dcs(paired, &tx.dcs)) {
		return -1;
	}

	config->rx_dcs = rx;
	config->tx[0] = tx;
	return 0;
}

static int set_burst(struct cml_repeater_config *config, const char *value)
{
	if (*value)
		return cmlradio_parse_freq(value, &config->rx_millihz[0]);

	config->rx_millihz[0] = BURST_MILLIHZ;
	return 0;
}

static int set_carrier(struct cml_repeater_config *config, const char *value)
{
	return 0;
}

static int parse_courtesy_step(char *item, struct cml_steps *tones)
{
	const char *period = split_pair(item);
	uint64_t length_ns;
	uint32_t millihz;

	if (!period)
		return cml_fail(EINVAL, "'%s' has no length; write HZ:PERIOD, such as 1000:100ms",
				item);
	if (cmlradio_parse_freq(item, &millihz) ||
	    cml_parse_period_within(period, NS_PER_MS, MAX_COURTESY_NS, &length_ns))
		return -1;

	cml_steps_add(tones, length_ns, millihz, 0);
	return 0;
}

static int set_courtesy(struct cml_repeater_config *config, const char *value)
{
	const char *rest = cml_is_off(value) ? NULL : value;
	struct cml_steps tones = { 0 };
	char item[ITEM_SIZE];

	while (rest) {
		/* An item ends with a unit, so a comma after a digit is a decimal one. */
		const char *end = strchrnul(rest, ',');

		while (*end && end > rest && cml_is_digit(end[-1]))
			end = strchrnul(end + 1, ',');
		if (snprintf(item, sizeof(item), "%.*s", (int)(end - rest), rest) >= ITEM_SIZE)
			return cml_fail(EINVAL, "'%.40s...' is too long to be a tone", rest);
		if (parse_courtesy_step(item, &tones))
			return -1;
		rest = *end ? end + 1 : NULL;
	}

	if (tones.count > ARRAY_SIZE(tones.steps) || cml_tones_ns(&tones) > MAX_COURTESY_NS)
		return cml_fail(ERANGE, "a courtesy tone lasts at most %s",
				CML_PERIOD(MAX_COURTESY_NS));

	config->tones[CML_TONES_COURTESY] = tones;
	return 0;
}

static int set_period(struct cml_repeater_config *config, const char *option, const char *value)
{
	const struct {
		const char *name;
		uint64_t *period_ns;
		uint64_t min_ns;
		uint64_t max_ns;
	} periods[] = {
		{ "min-keyup", &config->min_keyup_ns, 0, 10 * NS_PER_S },
		{ "hang", &config->hang_ns, 0, 10 * NS_PER_MIN },
		{ "id-interval", &config->id_interval_ns, NS_PER_S, 24 * 60 * NS_PER_MIN },
		{ "id-window", &config->id_window_ns, 0, 24 * 60 * NS_PER_MIN },
		{ "over-timeout", &config->over_timeout_ns, NS_PER_S, 24 * 60 * NS_PER_MIN },
		{ "warning", &config->warning_ns, 0, 60 * NS_PER_MIN },
	};

	for (size_t i = 0; i < ARRAY_SIZE(periods); i++) {
		if (!cml_is_word(option, periods[i].name))
			continue;

		if (!periods[i].min_ns && cml_is_off(value))
			value = "0";
		return cml_parse_period_within(value, periods[i].min_ns, periods[i].max_ns,
					       periods[i].period_ns);
	}
	return cml_fail(ENOENT, "a repeater has no option '%.60s'", option);
}

int cml_repeater_config_set(struct cml_repeater_config *config, const char *option,
			    const char *value)
{
	static const struct {
		const char *name;
		int (*set)(struct cml_repeater_config *config, const char *value);
		enum cml_access access;
	} options[] = {
		{ "callsign", set_callsign },
		{ "wpm", set_wpm },
		{ "pitch", set_pitch },
		{ "courtesy", set_courtesy },
		{ "carrier", set_carrier, CML_ACCESS_CARRIER },
		{ "burst", set_burst, CML_ACCESS_BURST },
		{ "ctcss", set_ctcss, CML_ACCESS_CTCSS },
		{ "dcs", set_dcs, CML_ACCESS_DCS },
	};

	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		enum cml_access access = options[i].access;

		if (!cml_is_word(option, options[i].name))
			continue;
		if (access && config->access && access != config->access)
			return cml_fail(EINVAL, "give only one of carrier, ctcss, dcs and burst");
		if (options[i].set(config, value))
			return -1;

		if (access)
			config->access = access;
		return 0;
	}
	return set_period(config, option, value);
}

static int make_tones(struct cml_repeater_config *config)
{
	struct cml_steps *warning = &config->tones[CML_TONES_WARNING];
	struct cml_steps *id = &config->tones[CML_TONES_ID];
	int count;

	if (!*config->callsign)
		return cml_fail(EINVAL, "a repeater must identify itself; give it a callsign");

	count = cmlradio_morse_encode(config->callsign, config->wpm, config->pitch_millihz,
				      id->steps, ARRAY_SIZE(id->steps));
	if (count < 0)
		return -1;
	id->count = count;

	for (int i = 0; config->warning_ns && i < 2 * WARNING_BEEPS - 1; i++)
		cml_steps_add(warning, WARNING_BEEP_NS, i % 2 ? 0 : WARNING_MILLIHZ, 0);
	return 0;
}

int cml_repeater_config_finish(struct cml_repeater_config *config, uint64_t tx_timeout_ns)
{
	uint64_t id_ns;

	/* A sub-audio decoder is slow enough to be its own filter. */
	if (config->min_keyup_ns == CML_AUTO)
		config->min_keyup_ns = cml_access_is_subaudio(config) ? 0 : 250 * NS_PER_MS;
	if (config->id_window_ns == CML_AUTO)
		config->id_window_ns = cml_min(config->id_interval_ns / 3, 2 * NS_PER_MIN);
	if (config->over_timeout_ns == CML_AUTO)
		config->over_timeout_ns = cml_min(tx_timeout_ns, 3 * NS_PER_MIN);
	if (config->warning_ns == CML_AUTO)
		config->warning_ns = cml_min(config->over_timeout_ns / 4, 10 * NS_PER_S);

	if (make_tones(config))
		return -1;

	id_ns = cml_tones_ns(&config->tones[CML_TONES_ID]);
	if (config->id_interval_ns <= id_ns)
		return cml_fail(EINVAL, "id-interval is %s, and the identification alone takes %s",
				CML_PERIOD(config->id_interval_ns), CML_PERIOD(id_ns));
	if (config->id_window_ns >= config->id_interval_ns)
		return cml_fail(EINVAL, "id-window must be shorter than id-interval, which is %s",
				CML_PERIOD(config->id_interval_ns));
	if (config->warning_ns >= config->over_timeout_ns)
		return cml_fail(EINVAL, "warning must be shorter than over-timeout, which is %s",
				CML_PERIOD(config->over_timeout_ns));
	return 0;
}
