// SPDX-License-Identifier: GPL-2.0
/* The options of cmlctl repeater, from the command line and from its settings file. */
#include <errno.h>
#include <string.h>

#include "common/selcall-options.h"
#include "repeater.h"

#define ACCESS_OPTIONS		"carrier ctcss dcs burst"
/* What 'repeater disable' needs to find the same state, and what is no setting. */
#define COMMAND_LINE_ONLY	"device state-file config help version"

const struct opt repeater_options[] = {
	{ "tx", "DEVICE", "transmit with this device, and only receive with -d" },
	{ "config", "FILE", "take more options from [repeater] in this INI file" },
	{ "state-file", "FILE", "where to keep whether it is enabled" },
	{ "for", "PERIOD", "exit after this long" },
	{}
};

/* Each has the name of the library's option. */
const struct opt repeater_logic_options[] = {
	{ "callsign", "CALL", "the identification; it must be given" },
	{ "ctcss", "HZ[:TX_HZ],...",
	  "access by these tones. Each is sent on as it came, as\nTX_HZ, or with :off not at all.",
	  .list = true },
	{ "dcs", "CODE[:TX_CODE]", "access by this code" },
	{ "burst", "HZ", "access by a tone burst (1750), then by carrier", .optional = true },
	{ "carrier", NULL, "access by carrier, even if rx-ctcss or rx-dcs is set" },
	{ "min-keyup", "PERIOD",
	  "how long a carrier or burst must last to open it\n(250ms; 0 with CTCSS or DCS)" },
	{ "hang", "PERIOD", "how long PTT stays up after an over (3s)" },
	{ "courtesy", "HZ:PERIOD,...", "the tone after each over (1000:100ms), or off" },
	{ "id-interval", "PERIOD", "the longest time between identifications (10min)" },
	{ "id-window", "PERIOD",
	  "how much earlier a gap is used for one (a third of\nthat, up to 2min)" },
	{ "wpm", "N", "its speed (20)" },
	{ "pitch", "HZ", "its tone (800)" },
	{ "over-timeout", "PERIOD", "the longest over (3min, or tx-timeout if less)" },
	{ "warning", "PERIOD", "how long before that to warn (up to 10s), or off" },
	{}
};

const struct opt repeater_keeper_options[] = {
	{ "selcall", "SET", "obey the keeper's codes in this Selcall set" },
	{ "disable-code", "CODE", "the code that disables the repeater" },
	{ "enable-code", "CODE", "the code that enables it" },
	{ "selcall-device", "DEVICE", "hear them with this device, not with -d" },
	{}
};

/* A settings file, and how many options the command line gave before it was read. */
struct option_file {
	const char *path;
	struct cmlradio_settings_file *entries;
	size_t num_typed;
};

static bool is_access(const char *name)
{
	return list_has(ACCESS_OPTIONS, name, strlen(name));
}

/* Any kind of access on the command line replaces any in the file. */
static bool is_overridden(const struct cli *cli, const struct option_file *file, const char *name)
{
	for (size_t i = 0; i < file->num_typed; i++)
		if (!strcmp(cli->given[i].name, name) ||
		    (is_access(name) && is_access(cli->given[i].name)))
			return true;

	return false;
}

static const struct opt *find_option(const struct cli *cli, const char *typed)
{
	char name[64];

	snprintf(name, sizeof(name), "%s", typed);
	for (char *c = name; *c; c++)
		if (*c == '_' || *c == ' ')
			*c = '-';

	for (size_t i = 0; i < cli->set.count; i++)
		for (const struct opt *opt = cli->set.tables[i]; opt->name; opt++)
			if (!strcasecmp(opt->name, name))
				return opt;

	return NULL;
}

static int take_entry(struct cli *cli, const struct option_file *file, const char *name,
		      const char *value, int line)
{
	const struct opt *opt = find_option(cli, name);
	const char *earlier_value;
	bool on;

	if (!opt)
		return bad_input("%s:%d: there is no option '%s'; see 'cmlctl repeater --help'",
				 file->path, line, name);
	if (list_has(COMMAND_LINE_ONLY, opt->name, strlen(opt->name)))
		return bad_input("%s:%d: give --%s on the command line", file->path, line,
				 opt->name);
	if (is_overridden(cli, file, opt->name))
		return 0;

	/* An option that needs no argument is a switch here. */
	if ((!opt->arg || opt->optional) && !cmlradio_parse_bool(value, &on)) {
		if (!on)
			return 0;
		value = "";
	} else if (!opt->arg) {
		return bad_input("%s:%d: %s: %s", file->path, line, name, cmlradio_last_error());
	}

	earlier_value = opt_value(cli, opt->name);
	if (earlier_value && !opt->list && strcmp(earlier_value, value) != 0)
		return bad_input("%s:%d: %s is given twice", file->path, line, opt->name);

	return opt_store(cli, opt, value);
}

static int read_file(struct cli *cli, struct option_file *file)
{
	FILE *stream = fopen(file->path, "re");
	const char *name, *value;
	int line, status = 0;

	if (!stream)
		return bad_input("cannot read %s: %s", file->path, strerror(errno));

	file->entries = cmlradio_settings_file_read_section(stream, file->path, "repeater");
	fclose(stream);
	if (!file->entries)
		return bad_input("%s", cmlradio_last_error());

	for (size_t i = 0;
	     !status && (name = cmlradio_settings_file_entry(file->entries, i, &value, &line)); i++)
		status = take_entry(cli, file, name, value, line);

	cli->json = opt_value(cli, "json");
	return status;
}

/* Reports that the library has refused an option, with its line if it is from the file. */
static int refuse(const struct cli *cli, const struct option_file *file, const struct opt *opt)
{
	const char *name, *value;
	size_t index = 0;
	int line = 0;

	if (!file->entries || is_overridden(cli, file, opt->name))
		return bad_option(opt->name);

	do {
		name = cmlradio_settings_file_entry(file->entries, index++, &value, &line);
	} while (name && find_option(cli, name) != opt);

	return bad_input("%s:%d: %s: %s", file->path, line, opt->name, cmlradio_last_error());
}

/* Adds the options of --config to @cli, and gives @rep those that are the library's. */
int repeater_configure(struct cli *cli, struct cmlradio_repeater *rep)
{
	struct option_file file = { .path = opt_value(cli, "config"), .num_typed = cli->num_given };
	int status = file.path ? read_file(cli, &file) : 0;

	for (const struct opt *opt = repeater_logic_options; !status && opt->name; opt++) {
		const char *value = opt_value(cli, opt->name);

		if (value && cmlradio_repeater_configure(rep, opt->name, value))
			status = refuse(cli, &file, opt);
	}
	cmlradio_settings_file_free(file.entries);

	if (!status && !opt_value(cli, "callsign"))
		return bad_input("a repeater must identify itself; give --callsign CALL");
	return status;
}

/* @dev is that of --selcall-device, or NULL. */
int repeater_set_keeper(const struct cli *cli, struct cmlradio_repeater *rep,
			struct cmlradio_device *dev)
{
	const char *disable = opt_value(cli, "disable-code");
	const char *enable = opt_value(cli, "enable-code");
	const char *set = opt_value(cli, "selcall");
	struct cmlradio_selcall *selcall;
	int status;

	if (!opt_first_given(cli, repeater_keeper_options) &&
	    !opt_first_given(cli, selcall_options))
		return 0;
	if (!set || !disable || !enable)
		return bad_input("give all of --selcall, --disable-code and --enable-code");

	status = selcall_from_options(cli, set, &selcall);
	if (status)
		return status;

	if (cmlradio_repeater_set_keeper(rep, dev, selcall, disable, enable))
		status = library_failed();
	cmlradio_selcall_free(selcall);
	return status;
}
