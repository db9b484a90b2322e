// SPDX-License-Identifier: GPL-2.0
/* The "control" file: plays scenes, sets inputs and injects faults. */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "../scene/capture.h"
#include "../scene/scene.h"
#include "../sim.h"

#define SIM_COMMAND_BYTES	80
#define SIM_COMMAND_ARGS	3
#define SIM_STORM_DEFAULT_HZ	10000
#define SIM_STORM_MAX_HZ	100000
#define SIM_VDD_MIN_MV		1000
#define SIM_VDD_MAX_MV		7000
#define SIM_LOOPBACK_MAX_DB	60
#define SIM_LOOPBACK_MAX_PPM	500000

static int sim_do_stop(struct sim_chip *chip, char **args)
{
	sim_player_stop(chip);
	return 0;
}

static int sim_do_input(struct sim_chip *chip, enum sim_kind kind, char **args)
{
	enum sim_input input;
	s32 value;

	if (sim_parse_input(kind, args[0], args[1], &input, &value))
		return -EINVAL;
	sim_set_input(chip, input, value);
	sim_notify_heard(chip);
	return 0;
}

static int sim_do_pin(struct sim_chip *chip, char **args)
{
	return sim_do_input(chip, SIM_PIN, args);
}

static int sim_do_volts(struct sim_chip *chip, char **args)
{
	return sim_do_input(chip, SIM_VOLTS, args);
}

static int sim_do_vdd(struct sim_chip *chip, char **args)
{
	u32 mv;

	if (kstrtou32(args[0], 10, &mv) || mv < SIM_VDD_MIN_MV || mv > SIM_VDD_MAX_MV)
		return -EINVAL;
	chip->vdd_mv = mv;
	sim_notify_heard(chip);
	return 0;
}

static void sim_set_irq_fault(struct sim_chip *chip, enum sim_irq_fault fault)
{
	struct sim_faults *faults = &chip->faults;

	faults->irq = fault;
	faults->storm_low = false;
	sim_timer_set(&faults->storm_timer, fault == SIM_IRQ_STORM ? chip->now_ns : SIM_NEVER);
	sim_refresh_irq(chip);
}

static int sim_do_clear(struct sim_chip *chip, char **args)
{
	bool counters = !args[0] || !strcmp(args[0], "counters");
	bool log = !args[0] || !strcmp(args[0], "log");
	bool capture = !args[0] || !strcmp(args[0], "capture");
	bool faults = args[0] && !strcmp(args[0], "faults");

	if (counters)
		memset(&chip->counters, 0, sizeof(chip->counters));
	if (log)
		sim_log_clear(chip);
	if (capture)
		sim_capture_clear(chip);
	if (faults) {
		chip->faults.spi_failures = 0;
		chip->faults.ptt_failures = 0;
		chip->faults.csoff_ns = 0;
		chip->faults.loopback_cdb = 0;
		chip->faults.loopback_ppm = 0;
		sim_loopback_changed(chip);
		chip->faults.absent = false;
		chip->faults.needs_mode_3 = false;
		chip->faults.miso_stuck = false;
		sim_set_irq_fault(chip, SIM_IRQ_OK);
		sim_stall_restore(chip);
	}
	if (chip->model->clear)
		chip->model->clear(chip, counters, faults);
	return counters || log || capture || faults ? 0 : -EINVAL;
}

static int sim_do_log_ptt(struct sim_chip *chip, char **args)
{
	return kstrtobool(args[0], &chip->log_ptt);
}

static int sim_do_loopback(struct sim_chip *chip, char **args)
{
	if (kstrtobool(args[0], &chip->loopback.wired))
		return -EINVAL;
	sim_notify_heard(chip);
	return 0;
}

static int sim_do_loopback_fault(struct sim_chip *chip, char **args)
{
	s32 db, ppm;

	if (kstrtos32(args[0], 10, &db) || kstrtos32(args[1], 10, &ppm))
		return -EINVAL;
	if (abs((s64)db) > SIM_LOOPBACK_MAX_DB || abs((s64)ppm) > SIM_LOOPBACK_MAX_PPM)
		return -EINVAL;
	chip->faults.loopback_cdb = 100 * db;
	chip->faults.loopback_ppm = ppm;
	sim_loopback_changed(chip);
	return 0;
}

static int sim_do_seed(struct sim_chip *chip, char **args)
{
	u32 seed;

	if (kstrtou32(args[0], 0, &seed))
		return -EINVAL;
	sim_seed(chip, seed);
	sim_notify_heard(chip);
	return 0;
}

static int sim_do_reading(struct sim_chip *chip, char **args)
{
	return sim_set_reading(chip, args[0], args[1]) ? -EINVAL : 0;
}

static int sim_do_spi_error(struct sim_chip *chip, char **args)
{
	u32 nth = 1, count = 1;

	if (!strcmp(args[0], "off") && !args[1])
		count = 0;
	else if (kstrtou32(args[0], 10, &nth) || !nth)
		return -EINVAL;
	else if (args[1] && !strcmp(args[1], "forever"))
		count = U32_MAX;
	else if (args[1] && kstrtou32(args[1], 10, &count))
		return -EINVAL;

	chip->faults.spi_countdown = nth - 1;
	chip->faults.spi_failures = count;
	return 0;
}

static int sim_do_ptt_error(struct sim_chip *chip, char **args)
{
	if (strcmp(args[0], "forever"))
		return kstrtou32(args[0], 10, &chip->faults.ptt_failures) ? -EINVAL : 0;

	chip->faults.ptt_failures = U32_MAX;
	return 0;
}

static int sim_do_tcsoff(struct sim_chip *chip, char **args)
{
	return kstrtou32(args[0], 10, &chip->faults.csoff_ns) ? -EINVAL : 0;
}

static int sim_do_needs_mode_3(struct sim_chip *chip, char **args)
{
	return kstrtobool(args[0], &chip->faults.needs_mode_3);
}

static int sim_parse_stuck(const char *word, bool *stuck, u8 *reply)
{
	bool off = !strcmp(word, "off");
	bool ones = !strcmp(word, "1");

	if (!off && !ones && strcmp(word, "0"))
		return -EINVAL;
	*stuck = !off;
	*reply = ones ? U8_MAX : 0;
	return 0;
}

static int sim_do_absent(struct sim_chip *chip, char **args)
{
	int err = sim_parse_stuck(args[0], &chip->faults.absent, &chip->faults.absent_reply);

	sim_refresh_irq(chip);
	return err;
}

static int sim_do_miso(struct sim_chip *chip, char **args)
{
	return sim_parse_stuck(args[0], &chip->faults.miso_stuck, &chip->faults.miso_reply);
}

static int sim_do_irq(struct sim_chip *chip, char **args)
{
	static const char *const names[] = {
		[SIM_IRQ_OK] = "ok",
		[SIM_IRQ_LOW] = "low",
		[SIM_IRQ_NEVER] = "never",
		[SIM_IRQ_STORM] = "storm",
	};
	int fault = match_string(names, ARRAY_SIZE(names), args[0]);
	u32 hz = SIM_STORM_DEFAULT_HZ;

	if (fault < 0)
		return -EINVAL;
	if (args[1] && (fault != SIM_IRQ_STORM || kstrtou32(args[1], 10, &hz)))
		return -EINVAL;
	if (!hz || hz > SIM_STORM_MAX_HZ)
		return -EINVAL;

	chip->faults.storm_period_ns = NSEC_PER_SEC / hz;
	sim_set_irq_fault(chip, fault);
	return 0;
}

static int sim_do_brownout(struct sim_chip *chip, char **args)
{
	bool reset = !strcmp(args[0], "reset");

	if (!reset && strcmp(args[0], "random"))
		return -EINVAL;
	/* Even the gentler kind loses whatever a General Reset leaves alone. */
	chip->model->power_up(chip);
	if (reset)
		chip->model->reset(chip);
	return 0;
}

/* These run under sim_chip_lock(). Arguments that were not given are NULL. */
static const struct sim_command {
	const char *name;
	unsigned int min_args;
	unsigned int max_args;
	int (*run)(struct sim_chip *chip, char **args);
} sim_commands[] = {
	{ "stop", 0, 0, sim_do_stop },
	{ "pin", 2, 2, sim_do_pin },
	{ "volts", 2, 2, sim_do_volts },
	{ "vdd", 1, 1, sim_do_vdd },
	{ "clear", 0, 1, sim_do_clear },
	{ "log-ptt", 1, 1, sim_do_log_ptt },
	{ "loopback", 1, 1, sim_do_loopback },
	{ "loopback-fault", 2, 2, sim_do_loopback_fault },
	{ "seed", 1, 1, sim_do_seed },
	{ "reading", 2, 2, sim_do_reading },
	{ "spi-error", 1, 2, sim_do_spi_error },
	{ "ptt-error", 1, 1, sim_do_ptt_error },
	{ "tcsoff", 1, 1, sim_do_tcsoff },
	{ "needs-mode3", 1, 1, sim_do_needs_mode_3 },
	{ "absent", 1, 1, sim_do_absent },
	{ "miso", 1, 1, sim_do_miso },
	{ "irq", 1, 2, sim_do_irq },
	{ "brownout", 1, 1, sim_do_brownout },
	{ "stall", 1, 3, sim_do_stall },
	{ "stall-at", 2, 2, sim_do_stall_at },
};

static int sim_do_play(struct sim_chip *chip, char **args)
{
	s64 start_ns = 0;

	if (args[1] || (args[0] && kstrtos64(args[0], 10, &start_ns)))
		return -EINVAL;
	if (start_ns < 0 || start_ns > SIM_NEVER / 2)
		return -EINVAL;
	return sim_player_play(chip, start_ns);
}

static int sim_run_command(struct sim_chip *chip, char *line)
{
	char *words[1 + SIM_COMMAND_ARGS] = { };
	const struct sim_command *command;
	unsigned long flags;
	unsigned int count;
	int err;

	count = sim_split(line, words, ARRAY_SIZE(words));
	if (!count || count > ARRAY_SIZE(words))
		return -EINVAL;
	if (!strcmp(words[0], "play"))
		return sim_do_play(chip, words + 1);

	for (command = sim_commands; command < sim_commands + ARRAY_SIZE(sim_commands); command++) {
		if (strcmp(words[0], command->name))
			continue;
		if (count - 1 < command->min_args || count - 1 > command->max_args)
			break;

		flags = sim_chip_lock(chip);
		err = command->run(chip, words + 1);
		sim_chip_unlock(chip, flags);
		return err;
	}
	if (!chip->model->command || count != 2)
		return -EINVAL;

	flags = sim_chip_lock(chip);
	err = chip->model->command(chip, words[0], words[1]);
	sim_chip_unlock(chip, flags);
	return err;
}

static ssize_t sim_control_write(struct file *file, const char __user *text, size_t count,
				 loff_t *pos)
{
	char line[SIM_COMMAND_BYTES];

	if (count >= sizeof(line))
		return -EINVAL;
	if (copy_from_user(line, text, count))
		return -EFAULT;
	line[count] = '\0';

	return sim_run_command(file->private_data, line) ?: (ssize_t)count;
}

const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = sim_control_write,
};
