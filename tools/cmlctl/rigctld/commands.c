// SPDX-License-Identifier: GPL-2.0
/* cmlctl rigctld: the commands. The rig has one VFO, is always in FM, and cannot be tuned. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "session.h"

/* Hamlib's numbers. */
#define PROTOCOL_VERSION	1
#define MODEL_NETRIGCTL		2
#define MODE_FM			0x20
#define VFO_A			0x1
#define PTT_TYPE_RIG		0x1
#define PTT_ON_DATA		3

#define PASSBAND_HZ		15000
#define MAX_TONE		9999

/* The functions of set_func and get_func, each with its bit in dump_state. */
static const struct function {
	const char *name;
	enum rig_tone tone;
	int bit;
} functions[] = {
	{ "TONE", RIG_TX_CTCSS, 4 },
	{ "TSQL", RIG_RX_CTCSS, 5 },
	{ "CSQL", RIG_RX_DCS, 33 },
};

bool is_our_vfo(const char *word)
{
	return list_has("VFOA currVFO VFO Main TX RX", word, strlen(word));
}

/* Return: a number from 0 to @max, or -RIG_EINVAL. */
static int parse_number(const char *word, int max)
{
	unsigned long value = strtoul(word, NULL, 10);

	return word[strspn(word, "0123456789")] || value > (unsigned long)max ? -RIG_EINVAL :
										(int)value;
}

/* A @key of NULL leaves the value bare even in an extended response, as Hamlib does some. */
static int answer(struct session *session, const char *key, const char *value)
{
	if (session->extended && key)
		text_add(&session->reply, "%s: ", key);
	text_add(&session->reply, "%s%c", value, session->separator);
	return 0;
}

/* A negative @value is an error, and is passed on. */
static int answer_number(struct session *session, const char *key, int64_t value)
{
	char digits[CMLRADIO_TEXT_SIZE];

	if (value < 0)
		return (int)value;

	return answer(session, key, cmlradio_format_decimal(value, 0, 0, digits, sizeof(digits)));
}

static int set_ptt(struct session *session, char **args)
{
	int ptt = parse_number(args[0], PTT_ON_DATA);

	return ptt < 0 ? ptt : rig_set_ptt(session->rig, session, ptt);
}

static int get_ptt(struct session *session, char **args)
{
	return answer_number(session, "PTT", rig_get_state(session->rig, CMLRADIO_EVENT_PTT));
}

static int get_dcd(struct session *session, char **args)
{
	return answer_number(session, "DCD", rig_get_state(session->rig, session->rig->dcd_event));
}

static int set_tone(struct session *session, char **args)
{
	int value = parse_number(args[0], MAX_TONE);

	if (value < 0)
		return value;

	return rig_set_tone(session->rig, session, session->command->tone, value);
}

static int get_tone(struct session *session, char **args)
{
	static const char *const keys[RIG_NUM_TONES] = {
		[RIG_TX_CTCSS] = "CTCSS Tone",
		[RIG_TX_DCS] = "DCS Code",
		[RIG_RX_CTCSS] = "CTCSS Sql",
		[RIG_RX_DCS] = "DCS Sql",
	};
	enum rig_tone tone = session->command->tone;

	return answer_number(session, keys[tone], rig_get_tone(session->rig, tone));
}

static const struct function *find_function(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(functions); i++)
		if (!strcmp(name, functions[i].name))
			return &functions[i];

	return NULL;
}

static int set_func(struct session *session, char **args)
{
	const struct function *function = find_function(args[0]);
	struct rig *rig = session->rig;
	int on = parse_number(args[1], 1), value;

	if (!function)
		return -RIG_ENAVAIL;
	if (on < 0)
		return on;

	value = rig_get_tone(rig, function->tone);
	if (value < 0)
		return value;
	if (on && value)
		return 0;
	if (on && !rig->last_tone[function->tone])
		return -RIG_EREJECTED;

	return rig_set_tone(rig, session, function->tone, on ? rig->last_tone[function->tone] : 0);
}

static int get_func(struct session *session, char **args)
{
	const struct function *function = find_function(args[0]);
	int value = function ? rig_get_tone(session->rig, function->tone) : -RIG_ENAVAIL;

	return answer_number(session, NULL, value > 0 ? 1 : value);
}

/* To say yes to another frequency would let a program transmit where it did not mean to. */
static int set_freq(struct session *session, char **args)
{
	char *end;
	double hz = strtod(args[0], &end);

	if (!session->rig->frequency_hz)
		return -RIG_ENAVAIL;
	if (*end)
		return -RIG_EINVAL;

	return fabs(hz - session->rig->frequency_hz) < 1 ? 0 : -RIG_EREJECTED;
}

static int get_freq(struct session *session, char **args)
{
	if (!session->rig->frequency_hz)
		return -RIG_ENAVAIL;

	return answer_number(session, "Frequency", session->rig->frequency_hz);
}

static int set_mode(struct session *session, char **args)
{
	return list_has("FM FMN PKTFM FM-D", args[0], strlen(args[0])) ? 0 : -RIG_EREJECTED;
}

static int get_mode(struct session *session, char **args)
{
	answer(session, "Mode", "FM");
	return answer_number(session, "Passband", PASSBAND_HZ);
}

static int set_vfo(struct session *session, char **args)
{
	return is_our_vfo(args[0]) ? 0 : -RIG_EVFO;
}

static int get_vfo(struct session *session, char **args)
{
	return answer(session, "VFO", "VFOA");
}

static int set_split(struct session *session, char **args)
{
	return strcmp(args[0], "0") == 0 ? 0 : -RIG_ENAVAIL;
}

static int get_split(struct session *session, char **args)
{
	answer(session, "Split", "0");
	return answer(session, "TX VFO", "VFOA");
}

static int get_powerstat(struct session *session, char **args)
{
	return answer(session, "Power Status", "1");
}

static int get_lock_mode(struct session *session, char **args)
{
	return answer(session, "Locked", "0");
}

static int get_info(struct session *session, char **args)
{
	return answer(session, "Info", session->rig->name.str);
}

/* Its extended response is this one line. */
static int chk_vfo(struct session *session, char **args)
{
	session->reply.len = 0;
	text_add(&session->reply, "%s0\n", session->extended ? "ChkVFO: " : "");
	session->extended = false;
	return 0;
}

/* Every command takes a VFO or does without, so there is no mode to change. */
static int set_vfo_opt(struct session *session, char **args)
{
	return parse_number(args[0], 1) < 0 ? -RIG_EINVAL : 0;
}

static void dump_tone_lists(const struct rig *rig, struct text *out)
{
	if (rig->has_tone[RIG_TX_CTCSS] || rig->has_tone[RIG_RX_CTCSS]) {
		text_add(out, "ctcss_list=");
		for (size_t i = 0; i < CMLRADIO_NUM_CTCSS_TONES; i++)
			text_add(out, " %.1f", cmlradio_ctcss_tone_millihz(i) / 1000.0);
		text_add(out, "\n");
	}
	if (rig->has_tone[RIG_TX_DCS] || rig->has_tone[RIG_RX_DCS]) {
		text_add(out, "dcs_list=");
		for (size_t i = 0; i < CMLRADIO_NUM_DCS_CODES; i++)
			text_add(out, " %d", rig_code_value(cmlradio_dcs_code(i)));
		text_add(out, "\n");
	}
}

/* Hamlib's client reads this when it connects, by position and then by name. */
static int dump_state(struct session *session, char **args)
{
	const struct rig *rig = session->rig;
	struct text *out = &session->reply;
	unsigned int hz = rig->frequency_hz;
	unsigned long long funcs = 0;

	for (size_t i = 0; i < ARRAY_SIZE(functions); i++)
		if (rig->has_tone[functions[i].tone])
			funcs |= 1ULL << functions[i].bit;

	/* The third is the ITU region. */
	text_add(out, "%d\n%d\n0\n", PROTOCOL_VERSION, MODEL_NETRIGCTL);
	/* The ranges for receiving and for sending. A line of zeros ends each list. */
	for (int list = 0; list < 2; list++)
		text_add(out, "%u %u %#x -1 -1 %#x 0x0\n0 0 0 0 0 0 0\n", hz ? hz : 1,
			 hz ? hz : UINT32_MAX, MODE_FM, VFO_A);
	/* Tuning steps, and filters. */
	text_add(out, "%#x 1\n0 0\n%#x %d\n0 0\n", MODE_FM, MODE_FM, PASSBAND_HZ);
	/* RIT, XIT, IF shift, announcements, preamplifiers and attenuators. */
	text_add(out, "0\n0\n0\n0\n0\n0\n");
	/* What can be read and set: functions, levels and parameters. */
	text_add(out, "0x%llx\n0x%llx\n0x0\n0x0\n0x0\n0x0\n", funcs, funcs);

	text_add(out, "vfo_ops=0x0\nptt_type=%#x\ntargetable_vfo=0x0\n", PTT_TYPE_RIG);
	text_add(out, "has_set_vfo=1\nhas_get_vfo=1\nhas_set_freq=%d\nhas_get_freq=%d\n", !!hz,
		 !!hz);
	text_add(out, "has_set_conf=0\nhas_get_conf=0\nhas_power2mW=0\nhas_mW2power=0\n");
	dump_tone_lists(rig, out);
	text_add(out, "done\n");
	return 0;
}

static int quit(struct session *session, char **args)
{
	session->ended = true;
	return 0;
}

const struct rig_command rig_commands[] = {
	{ "set_ptt", 'T', 1, set_ptt },
	{ "get_ptt", 't', 0, get_ptt, true },
	{ "get_dcd", 0x8b, 0, get_dcd, true },
	{ "set_ctcss_tone", 'C', 1, set_tone, false, RIG_TX_CTCSS },
	{ "get_ctcss_tone", 'c', 0, get_tone, true, RIG_TX_CTCSS },
	{ "set_dcs_code", 'D', 1, set_tone, false, RIG_TX_DCS },
	{ "get_dcs_code", 'd', 0, get_tone, true, RIG_TX_DCS },
	{ "set_ctcss_sql", 0x90, 1, set_tone, false, RIG_RX_CTCSS },
	{ "get_ctcss_sql", 0x91, 0, get_tone, true, RIG_RX_CTCSS },
	{ "set_dcs_sql", 0x92, 1, set_tone, false, RIG_RX_DCS },
	{ "get_dcs_sql", 0x93, 0, get_tone, true, RIG_RX_DCS },
	{ "set_func", 'U', 2, set_func },
	{ "get_func", 'u', 1, get_func, true },
	{ "set_freq", 'F', 1, set_freq },
	{ "get_freq", 'f', 0, get_freq, true },
	{ "set_mode", 'M', 2, set_mode },
	{ "get_mode", 'm', 0, get_mode, true },
	{ "set_vfo", 'V', 1, set_vfo },
	{ "get_vfo", 'v', 0, get_vfo, true },
	{ "set_split_vfo", 'S', 2, set_split },
	{ "get_split_vfo", 's', 0, get_split, true },
	{ "get_info", '_', 0, get_info, true },
	{ "get_powerstat", 0x88, 0, get_powerstat, true },
	/* Hamlib's own server follows this value with RPRT, and its client waits for that. */
	{ "get_lock_mode", 0xa3, 0, get_lock_mode },
	{ "dump_state", 0x8f, 0, dump_state, true },
	{ "chk_vfo", 0xf0, 0, chk_vfo, true },
	{ "set_vfo_opt", 0xf2, 1, set_vfo_opt },
	{ "quit", 'q', 0, quit },
	{ "quit", 'Q', 0, quit },
	{}
};
