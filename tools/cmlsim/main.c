// SPDX-License-Identifier: GPL-2.0
/* cmlsim: turns recordings into scenes and back, and controls the simulated chips. */
#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "analyse/analyse.h"
#include "chip.h"
#include "render.h"

#define MAX_COMMAND	128

static const char help[] =
	"Usage: cmlsim COMMAND [ARGUMENTS]\n"
	"\n"
	"Anywhere:\n"
	"  scene AUDIO [-o SCENE]       turn a recording into a scene\n"
	"      --signals LIST           of tone,nrz,ffsk,c4fm,pcm (default: all but pcm)\n"
	"      --channel N              use only this channel (default: all, mixed)\n"
	"      --gain DB                apply this gain instead of normalising the level\n"
	"      --invert                 turn the waveform upside down\n"
	"  render SCENE OUT.wav         turn a scene into 16-bit mono audio\n"
	"      --rate HZ                8000 to 192000 (default: 48000)\n"
	"\n"
	"Where cml-sim is loaded, as under 'cml-lab run':\n"
	"  list                         name the simulated chips\n"
	"  status CHIP                  print its state as KEY=VALUE lines\n"
	"  regs CHIP                    print its registers\n"
	"  log CHIP                     print the latest bus transactions\n"
	"  play CHIP SCENE|AUDIO        let it hear this; takes the options of 'scene'\n"
	"      --wait                   return only when the scene has ended\n"
	"  stop CHIP                    end the scene now\n"
	"  capture CHIP start|stop      'stop' prints what it has sent since 'start'\n"
	"  clear CHIP [WHAT]            counters, log, capture (default: these) or faults\n"
	"  set CHIP pin cos|logic 0|1   set a logic input\n"
	"  set CHIP volts comp|rssi MV  set a DC input\n"
	"  set CHIP vdd MV | seed N     set its supply, or restart its random choices\n"
	"  fault CHIP FAULT             inject one of these:\n"
	"      spi-error N [COUNT|forever] | spi-error off\n"
	"      absent 0|1|off\n"
	"      miso 0|1|off\n"
	"      irq low|never|ok | irq storm [HZ]\n"
	"      brownout random|reset\n"
	"      clear                    end them all\n"
	"\n"
	"A file named - is standard input or output. A scene has one item a line,\n"
	"START LENGTH KIND ARGS..., in seconds and in dB against 308 mV rms:\n"
	"  tone HZ DB | noise DB | rumble DB | nrz DB BITS | ffsk BAUD DB BITS\n"
	"  c4fm DB HEX | cqpsk DB DIGITS | pcm HEX | volts comp|rssi MV | pin cos|logic|ptt 0|1\n";

static const struct option long_options[] = {
	{ "output", required_argument, NULL, 'o' },
	{ "signals", required_argument, NULL, 's' },
	{ "channel", required_argument, NULL, 'c' },
	{ "gain", required_argument, NULL, 'g' },
	{ "invert", no_argument, NULL, 'i' },
	{ "rate", required_argument, NULL, 'r' },
	{ "wait", no_argument, NULL, 'w' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 }
};

/* The command line. @args are the words after the command's name, and end with NULL. */
struct request {
	char **args;
	const char *output;
	struct analysis how;
	int rate_hz;
	bool wait;
};

struct command {
	const char *name;
	const char *usage;
	const char *options;
	int min_args;
	int max_args;
	void (*run)(const struct request *req);
};

static void refuse_to_overwrite(const char *input, const char *output)
{
	struct stat in, out;

	if (!stat(input, &in) && !stat(output, &out) && S_ISREG(in.st_mode) &&
	    in.st_dev == out.st_dev && in.st_ino == out.st_ino)
		die("%s is the input, and would be overwritten", output);
}

static void run_scene(const struct request *req)
{
	bool to_file = strcmp(req->output, "-") != 0;
	struct scene scene = { 0 };
	FILE *out;

	refuse_to_overwrite(req->args[0], req->output);
	analyse(audio_from_path(req->args[0]), &req->how, &scene);
	if (!scene.count)
		fprintf(stderr, "cmlsim: %s: found no signal\n", req->args[0]);
	out = to_file ? fopen(req->output, "w") : stdout;
	if (!out)
		die("cannot write %s: %s", req->output, strerror(errno));
	scene_write(&scene, out);
	if (to_file && (fflush(out) || ferror(out) || fclose(out)))
		die("cannot write %s: %s", req->output, strerror(errno));
	scene_free(&scene);
}

static void run_render(const struct request *req)
{
	struct scene scene = { 0 };

	refuse_to_overwrite(req->args[0], req->args[1]);
	scene_load(&scene, req->args[0]);
	render(&scene, req->args[1], req->rate_hz);
	scene_free(&scene);
}

static void run_play(const struct request *req)
{
	const char *path = req->args[1];
	struct scene scene = { 0 };
	size_t len;
	char *data = read_all(path, &len);

	if (scene_is_text(data, len))
		scene_parse(&scene, path, data, len);
	else
		analyse(audio_from_memory(path, data, len), &req->how, &scene);
	free(data);
	chip_play(req->args[0], &scene, req->wait);
	scene_free(&scene);
}

static void run_list(const struct request *req)
{
	chip_list();
}

static void run_status(const struct request *req)
{
	chip_print(req->args[0], "status");
}

static void run_regs(const struct request *req)
{
	chip_print(req->args[0], "registers");
}

static void run_log(const struct request *req)
{
	chip_print(req->args[0], "log");
}

/* Send @verb, unless NULL, and @words as one command. @choices is for the error message. */
static void control(const char *chip, const char *verb, char *const *words, const char *choices)
{
	char command[MAX_COMMAND];
	size_t len = snprintf(command, sizeof(command), "%s", verb ? verb : "");

	for (; words && *words && len < sizeof(command); words++)
		len += snprintf(command + len, sizeof(command) - len, "%s%s",
				len ? " " : "", *words);
	if (len >= sizeof(command) || !chip_control(chip, command))
		die("%s does not take '%s': expected %s", chip, command, choices);
}

static bool is_one_of(const char *word, const char *const *choices)
{
	while (*choices && strcmp(word, *choices) != 0)
		choices++;
	return *choices;
}

static void run_stop(const struct request *req)
{
	control(req->args[0], "stop", NULL, "a newer cml-sim");
}

static void run_clear(const struct request *req)
{
	control(req->args[0], "clear", req->args + 1, "counters, log, capture or faults");
}

static void run_capture(const struct request *req)
{
	if (!strcmp(req->args[1], "start"))
		control(req->args[0], "clear capture", NULL, "a newer cml-sim");
	else if (!strcmp(req->args[1], "stop"))
		chip_print_capture(req->args[0]);
	else
		die_usage("capture takes start or stop, not '%s'", req->args[1]);
}

static void run_set(const struct request *req)
{
	static const char *const verbs[] = { "pin", "volts", "vdd", "seed", NULL };
	const char *choices = "pin cos|logic 0|1, volts comp|rssi MV, vdd MV or seed N";

	if (!is_one_of(req->args[1], verbs))
		die_usage("cannot set '%s': expected %s", req->args[1], choices);
	control(req->args[0], NULL, req->args + 1, choices);
}

static void run_fault(const struct request *req)
{
	static const char *const verbs[] = {
		"spi-error", "absent", "miso", "irq", "brownout", NULL,
	};
	static const char *const forms[] = {
		"spi-error N [COUNT|forever] or spi-error off",
		"absent 0|1|off",
		"miso 0|1|off",
		"irq low|never|ok or irq storm [HZ]",
		"brownout random|reset",
	};
	size_t i = 0;

	while (verbs[i] && strcmp(verbs[i], req->args[1]) != 0)
		i++;
	if (verbs[i])
		control(req->args[0], NULL, req->args + 1, forms[i]);
	else if (!strcmp(req->args[1], "clear"))
		control(req->args[0], "clear faults", req->args + 2, "clear alone");
	else
		die_usage("unknown fault '%s' (one of: spi-error absent miso irq brownout clear)",
			  req->args[1]);
}

static const struct command commands[] = {
	{ "scene", "AUDIO [-o SCENE]", "oscgi", 1, 1, run_scene },
	{ "render", "SCENE OUT.wav [--rate HZ]", "r", 2, 2, run_render },
	{ "list", "", "", 0, 0, run_list },
	{ "status", "CHIP", "", 1, 1, run_status },
	{ "regs", "CHIP", "", 1, 1, run_regs },
	{ "log", "CHIP", "", 1, 1, run_log },
	{ "play", "CHIP SCENE|AUDIO|- [--wait]", "scgiw", 2, 2, run_play },
	{ "stop", "CHIP", "", 1, 1, run_stop },
	{ "capture", "CHIP start|stop", "", 2, 2, run_capture },
	{ "clear", "CHIP [counters|log|capture|faults]", "", 1, 2, run_clear },
	{ "set", "CHIP pin|volts NAME VALUE", "", 3, 4, run_set },
	{ "fault", "CHIP FAULT [ARGUMENTS]", "", 2, 4, run_fault },
};

static unsigned int parse_signals(char *list)
{
	unsigned int kinds = 0;

	while (list) {
		const char *name = strsep(&list, ",");
		unsigned int bit = KIND_BIT(kind_by_name(name));

		if (!(bit & (DEFAULT_KINDS | KIND_BIT(KIND_PCM))))
			die_usage("unknown signal '%s' (any of: tone,nrz,ffsk,c4fm,pcm)", name);
		kinds |= bit;
	}
	return kinds;
}

static double option_number(const char *name, double min, double max, bool whole)
{
	double value;

	if (!parse_number(optarg, &value) || value < min || value > max ||
	    (whole && value != floor(value)))
		die_usage("--%s takes a %snumber from %.0f to %.0f, not '%s'%s", name,
			  whole ? "whole " : "", min, max, optarg, comma_advice(optarg));
	return value;
}

static void parse_options(const struct command *cmd, int argc, char **argv, struct request *req)
{
	int option;

	while ((option = getopt_long(argc, argv, ":o:h", long_options, NULL)) != -1) {
		const struct option *known = long_options;

		if (option == ':')
			die_usage("%s needs a value", argv[optind - 1]);
		if (option == '?' && optopt)
			die_usage("unknown option '-%c'", optopt);
		if (option == '?')
			die_usage("unknown option '%s'", argv[optind - 1]);
		while (known->val != option)
			known++;
		if (option != 'h' && !strchr(cmd->options, option))
			die_usage("%s does not take --%s", cmd->name, known->name);
		switch (option) {
		case 'o':
			req->output = optarg;
			break;
		case 's':
			req->how.kinds = parse_signals(optarg);
			break;
		case 'c':
			req->how.channel = (int)option_number(known->name, 1, 1024, true);
			break;
		case 'g':
			req->how.gain_db = option_number(known->name, -100, 100, false);
			req->how.fixed_gain = true;
			break;
		case 'i':
			req->how.invert = true;
			break;
		case 'r':
			req->rate_hz = (int)option_number(known->name, 8000, 192000, true);
			break;
		case 'w':
			req->wait = true;
			break;
		default:
			fputs(help, stdout);
			exit(EXIT_SUCCESS);
		}
	}
}

int main(int argc, char **argv)
{
	static const char *const pleas[] = { "--help", "-h", "help", NULL };
	struct request req = { .output = "-", .how.kinds = DEFAULT_KINDS, .rate_hz = 48000 };
	const struct command *cmd = commands;
	int count;

	if (argc < 2 || is_one_of(argv[1], pleas)) {
		fputs(help, argc < 2 ? stderr : stdout);
		return argc < 2 ? EXIT_USAGE : EXIT_SUCCESS;
	}
	while (strcmp(cmd->name, argv[1]) != 0) {
		if (++cmd == commands + ARRAY_SIZE(commands))
			die_usage("unknown command '%s'", argv[1]);
	}
	parse_options(cmd, argc - 1, argv + 1, &req);
	req.args = argv + 1 + optind;
	count = argc - 1 - optind;
	if (count < cmd->min_args || count > cmd->max_args)
		die_usage("expected: cmlsim %s %s", cmd->name, cmd->usage);
	if (!strncmp(cmd->usage, "CHIP", 4)) {
		for (char *c = req.args[0]; *c; c++)
			*c = (char)tolower((unsigned char)*c);
		chip_check(req.args[0]);
	}
	cmd->run(&req);
	if (fflush(stdout) || ferror(stdout))
		die("cannot write the output: %s", strerror(errno));
	return EXIT_SUCCESS;
}
