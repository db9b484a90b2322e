// SPDX-License-Identifier: GPL-2.0
/* cmlctl align: sends a test tone, the sub-audio and then both, while the levels are set. */
#include <ctype.h>
#include <linux/cmlradio_cmx880.h>
#include <unistd.h>

#include "align.h"
#include "common/hold.h"
#include "common/signals.h"

#define DEFAULT_TONE_MILLIHZ	1000000

static const struct opt align_options[] = {
	{ "tone", "HZ", "the test tone (1000)" },
	{ "file", "FILE", "offer to save here, not in " CMLRADIO_BOOT_DIR },
	{}
};

/**
 * struct stage - one signal to measure
 * @tone: it has the test tone
 * @subaudio: it has the CTCSS tone or DCS code
 * @level: the control that is chosen at first, if the chip has it
 * @aim: the usual deviation
 */
struct stage {
	bool tone;
	bool subaudio;
	uint32_t level;
	const char *aim;
};

static const struct stage stages[] = {
	{ true, false, CMLRADIO_CTRL_TONE_LEVEL,
	  "Aim for 60 % of the peak deviation: 1.5 kHz on a 12.5 kHz channel, 3 kHz on 25 kHz." },
	{ false, true, CMLRADIO_CTRL_SUBAUDIO_LEVEL,
	  "Aim for 10 to 20 %: 250 to 500 Hz on a 12.5 kHz channel, 0.5 to 1 kHz on 25 kHz." },
	{ true, true, CMLRADIO_CTRL_MOD1_GAIN,
	  "The sum must stay below 2.5 kHz on a 12.5 kHz channel, 5 kHz on 25 kHz." },
};

/**
 * struct alignment - one run
 * @tone_millihz: the test tone
 * @path: from --file, or NULL for the file that is loaded at boot
 * @keyboard: the keeper's keys
 * @hold: the transmitter's key
 * @subaudio: the station's, or that of the options
 * @levels: what can be set
 * @chosen: the index of the level that the keys step
 * @stage: the present one; @num_stages once they are done
 * @num_stages: 1 without sub-audio
 */
struct alignment {
	uint32_t tone_millihz;
	const char *path;
	struct keyboard keyboard;
	struct hold hold;
	struct cmlradio_subaudio subaudio;
	struct levels levels;
	size_t chosen;
	size_t stage;
	size_t num_stages;
};

static void unkey(struct alignment *align)
{
	hold_unkey(&align->hold, CMLRADIO_UNKEY_NOW);
	/* This takes the result, "cancelled", which is no failure here. */
	cmlradio_device_drain(align->hold.dev);
}

/* The kernel silences the tone whenever the transmission ends. */
static int key(struct alignment *align)
{
	const struct cmlradio_subaudio none = { .type = CMLRADIO_SUBAUDIO_NONE };
	const struct stage *stage = &stages[align->stage];
	struct cmlradio_control tone = {
		.id = CMLRADIO_CTRL_TONE1,
		.value = stage->tone ? align->tone_millihz : 0,
	};
	int status = hold_key(&align->hold, stage->subaudio ? &align->subaudio : &none);

	if (!status && cmlradio_device_set_controls(align->hold.dev, &tone, 1, 0))
		status = library_failed();
	if (status)
		unkey(align);

	return status;
}

static void show_level(const struct alignment *align, size_t index, const char *remark)
{
	struct text line = {};

	levels_describe(&align->levels, index, &line);
	printf("%c %zu  %s%s\n", index == align->chosen ? '>' : ' ', index + 1, line.str, remark);
}

static void show_ptt(const struct alignment *align)
{
	puts(align->hold.keyed ? "Transmitting; Space unkeys." : "Unkeyed; Space transmits.");
}

static void show_keys(const struct alignment *align)
{
	if (align->levels.count)
		printf("+ and - step the marked level, and 1 to %zu choose another.\n",
		       align->levels.count);
	else
		puts("This chip has no level control: set the level in the circuit or the radio.");
	puts("Enter goes on, b goes back, q finishes, and Ctrl-C gives up.");
}

static void show_stage(struct alignment *align)
{
	const struct stage *stage = &stages[align->stage];
	int level = levels_find(&align->levels, stage->level);
	char code[CMLRADIO_TEXT_SIZE];
	struct text signal = {};

	if (stage->tone) {
		text_add(&signal, "test tone ");
		text_hz(&signal, align->tone_millihz);
	}
	if (stage->subaudio && align->subaudio.type == CMLRADIO_SUBAUDIO_DCS) {
		text_item(&signal, " and ", "DCS %s",
			  cmlradio_format_dcs(&align->subaudio.dcs, code, sizeof(code)));
	} else if (stage->subaudio) {
		text_item(&signal, " and ", "CTCSS ");
		text_hz(&signal, align->subaudio.freq_millihz);
	}

	printf("\nStep %zu of %zu: %s\n%s\n", align->stage + 1, align->num_stages, signal.str,
	       stage->aim);
	if (level >= 0)
		align->chosen = level;
	for (size_t i = 0; i < align->levels.count; i++)
		show_level(align, i, "");
	show_ptt(align);
}

static void go_to_stage(struct alignment *align, size_t stage)
{
	align->stage = stage;
	if (stage == align->num_stages)
		return;

	if (align->hold.keyed)
		key(align);
	show_stage(align);
}

static void choose_level(struct alignment *align, size_t index)
{
	if (index >= align->levels.count)
		return;

	align->chosen = index;
	show_level(align, index, "");
}

static void step_level(struct alignment *align, int direction)
{
	const struct cmlradio_control *level = &align->levels.now[align->chosen];
	int64_t old = level->value;

	if (align->levels.count && !levels_step(&align->levels, align->chosen, direction))
		show_level(align, align->chosen, level->value == old ? " (its limit)" : "");
}

/* A step that fails says why, and the keeper may try again. */
static void obey(struct alignment *align, int input)
{
	switch (input) {
	case '+':
	case '=':
	case INPUT_UP:
		step_level(align, 1);
		break;
	case '-':
	case INPUT_DOWN:
		step_level(align, -1);
		break;
	case '1' ... '9':
		choose_level(align, input - '1');
		break;
	case INPUT_RIGHT:
		choose_level(align, align->chosen + 1);
		break;
	case INPUT_LEFT:
		choose_level(align, align->chosen - 1);
		break;
	case ' ':
		if (align->hold.keyed)
			unkey(align);
		else
			key(align);
		show_ptt(align);
		break;
	case '\n':
	case '\r':
		go_to_stage(align, align->stage + 1);
		break;
	case 'b':
		go_to_stage(align, align->stage ? align->stage - 1 : 0);
		break;
	case 'q':
		go_to_stage(align, align->num_stages);
		break;
	default:
		show_keys(align);
		break;
	}
}

/* Keeps the transmitter keyed until a key is pressed, which it puts in @input in lower case. */
static int wait_for_input(struct alignment *align, int *input)
{
	struct pollfd fds[] = {
		{ STDIN_FILENO, POLLIN },
		{ cmlradio_device_fd(align->hold.dev), POLLIN },
	};

	while (!stop_requests()) {
		int status = hold_keep(&align->hold);

		if (status == STATUS_TIMED_OUT || status == STATUS_INTERRUPTED)
			show_ptt(align);
		else if (status)
			return status;

		status = output_flush();
		if (status)
			return status;

		*input = keyboard_read(&align->keyboard);
		if (*input == INPUT_END)
			return fail_with(STATUS_INTERRUPTED, "the input has ended");
		if (*input != INPUT_NONE) {
			*input = *input < INPUT_UP ? tolower(*input) : *input;
			return 0;
		}
		wait_until(fds, ARRAY_SIZE(fds), align->hold.renew_ns);
	}

	return fail_with(STATUS_INTERRUPTED, "interrupted");
}

static int run_stages(struct alignment *align)
{
	int status = 0, input;

	if (align->num_stages == 1)
		puts("No CTCSS tone or DCS code is set, so the test tone is the only step.");
	show_keys(align);
	show_stage(align);

	while (!status && align->stage < align->num_stages) {
		status = wait_for_input(align, &input);
		if (!status)
			obey(align, input);
	}

	unkey(align);
	return status;
}

static int write_settings(const struct alignment *align, const char *path)
{
	if (cmlradio_device_save_settings(align->hold.dev, align->path))
		return fail("%s; to save the levels, run: sudo cmlctl -d %s save --boot",
			    cmlradio_last_error(), cmlradio_device_name(align->hold.dev));

	printf("Saved in %s.\n", path);
	return 0;
}

static int offer_to_save(struct alignment *align)
{
	char buf[CMLRADIO_BOOT_PATH_SIZE];
	const char *path = align->path;
	int input = 0;

	if (!path)
		path = cmlradio_device_boot_path(align->hold.dev, buf, sizeof(buf));
	printf("\nUnkeyed. Save the device's settings in %s?\n", path);

	while (input != 'y' && input != 'n' && input != 'u') {
		puts("y saves, n keeps the levels without saving, and u undoes them.");
		if (wait_for_input(align, &input)) {
			levels_restore(&align->levels);
			return STATUS_INTERRUPTED;
		}
	}

	if (input == 'u')
		return levels_restore(&align->levels);
	return input == 'y' ? write_settings(align, path) : 0;
}

static int align_sustain(struct transmission *tx)
{
	struct alignment *align = tx->data;
	int status = run_stages(align);

	if (status) {
		levels_restore(&align->levels);
		return status;
	}

	return align->levels.count ? offer_to_save(align) : 0;
}

/* All that a later step could be refused for is checked before the first is keyed. */
static int check_signals(struct alignment *align, const struct transmission *tx)
{
	const struct cmlradio_info *info = cmlradio_device_info(tx->dev);
	struct cmlradio_control tone = { .id = CMLRADIO_CTRL_TONE1, .value = align->tone_millihz };
	struct cmlradio_subaudio *subaudio = &align->subaudio;

	if (!(info->caps & CMLRADIO_CAP_TX_TONE))
		return device_lacks(tx->dev, "send a test tone");
	if (cmlradio_device_set_controls(tx->dev, &tone, 1, CMLRADIO_CONTROLS_TRY))
		return library_failed();

	*subaudio = tx->subaudio;
	if (subaudio->type == CMLRADIO_SUBAUDIO_DEFAULT &&
	    cmlradio_device_get_subaudio(tx->dev, subaudio))
		return library_failed();
	if (subaudio->type == CMLRADIO_SUBAUDIO_CTCSS &&
	    (subaudio->freq_millihz < info->subtone_min_millihz ||
	     subaudio->freq_millihz > info->subtone_max_millihz))
		return bad_input("--ctcss is out of the %s's range; 'cmlctl info' gives that",
				 info->chip);

	align->num_stages = subaudio->type == CMLRADIO_SUBAUDIO_NONE ? 1 : ARRAY_SIZE(stages);
	return 0;
}

static int align_start(struct transmission *tx)
{
	struct alignment *align = tx->data;
	int status;

	/* A test tone has no end to wait for, so a signal stops it at once. */
	tx->length_ns = CMLRADIO_NEVER;
	status = check_signals(align, tx);
	if (status)
		return status;
	status = levels_read(&align->levels, tx->dev);
	if (status)
		return status;
	status = keyboard_open(&align->keyboard);
	if (status)
		return status;
	status = hold_init(&align->hold, tx);
	if (status)
		return status;

	return key(align);
}

static int align_run(struct cli *cli)
{
	struct alignment align = {
		.tone_millihz = DEFAULT_TONE_MILLIHZ,
		.path = opt_value(cli, "file"),
	};
	const char *tone = opt_value(cli, "tone");
	int status;

	if (cli->json)
		return bad_input("align is for people; a script can use 'cmlctl key' and 'set'");
	if (tone && cmlradio_parse_freq(tone, &align.tone_millihz))
		return bad_option("tone");
	if (!align.tone_millihz)
		return bad_input("--tone must be more than 0");

	status = transmit(cli, align_start, align_sustain, &align);
	keyboard_close(&align.keyboard);
	return status;
}

static void align_add_options(struct opt_set *set)
{
	opt_add(set, transmit_options);
}

static void align_help(void)
{
	puts("It keys at once, so connect a dummy load and a deviation meter first. It sends a\n"
	     "test tone, the sub-audio, and then both, and at the end offers to save.\n\nKeys:");
	help_row("+, -, Up, Down", "step the marked level");
	help_row("1 to 6, Left, Right", "choose another level");
	help_row("Space", "unkey, or key again");
	help_row("Enter, b", "go on, or back");
	help_row("q", "finish");
	help_row("Ctrl-C", "give up, and put the levels back");
	puts("\nThe transmission:");
	opt_print_help(transmit_options);
}

const struct command align_command = {
	.name = "align",
	.summary = "set the deviation with a meter, step by step",
	.options = align_options,
	.add_options = align_add_options,
	.help = align_help,
	.run = align_run,
};
