// SPDX-License-Identifier: GPL-2.0
/* A chip's directory in debugfs, with its "status" and "registers" files. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "../scene/capture.h"
#include "../scene/scene.h"
#include "../sim.h"

static void sim_show_counters(struct seq_file *s, const struct sim_counters *counters)
{
	u64 violations = 0;
	unsigned int kind;

	seq_printf(s, "ptt_keyups=%llu\ninterrupts=%llu\n", counters->ptt_keyups,
		   counters->interrupts);
	seq_printf(s, "transactions=%llu\nbus_bytes=%llu\nwire_ns=%llu\nspi_errors=%llu\n",
		   counters->transactions, counters->bus_bytes, counters->wire_ns,
		   counters->spi_errors);

	for (kind = 0; kind < SIM_VIOLATION_KINDS; kind++)
		violations += counters->violations[kind];
	seq_printf(s, "violations=%llu\n", violations);
	for (kind = 0; kind < SIM_VIOLATION_KINDS; kind++)
		seq_printf(s, "violations_%s=%llu\n", sim_violation_names[kind],
			   counters->violations[kind]);
	seq_printf(s, "last_violation=%s\nmissed_deadlines=%llu\ntimer_events=%llu\n",
		   counters->last_violation, counters->missed_deadlines, counters->timer_events);
	seq_printf(s, "stalls=%llu\nstall_ns=%lld\n", counters->stalls, counters->stall_ns);
}

static void sim_show_frame(struct seq_file *s, const struct sim_chip *chip)
{
	seq_printf(s, "model=%s\nseed=%u\nclock_hz=%u\nvdd_mv=%u\nnow_ns=%lld\n",
		   chip->model->name, chip->seed, chip->clock_hz, chip->vdd_mv, chip->now_ns);
	seq_printf(s, "ptt=%d\nptt_on_ns=%lld\nptt_off_ns=%lld\ncos=%d\nirq=%d\nirq_ns=%lld\n",
		   chip->ptt, chip->ptt_on_ns, chip->ptt_off_ns, chip->inputs[SIM_PIN_COS],
		   chip->irq_low, chip->irq_ns);
	seq_printf(s, "loopback=%d\n", chip->loopback.wired);
	seq_printf(s, "irq_input=%d\nspi_mode=%u\n",
		   !(chip->board->lines.inputs_disabled & chip->irq_line), chip->bus.mode);
	sim_show_readings(s, chip);
	sim_show_counters(s, &chip->counters);
	seq_printf(s, "playing=%d\nscene_start_ns=%lld\nscene_end_ns=%lld\nscene_error=%s\n",
		   sim_timer_pending(&chip->player.timer), chip->player.start_ns,
		   chip->player.end_ns, chip->player.error);
	seq_printf(s, "capture_start_ns=%lld\ncapture_lost=%llu\nlog_lost=%llu\n",
		   chip->capture.start_ns, chip->capture.lost, sim_log_lost(chip));
}

static int sim_status_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	const struct sim_model *model = chip->model;
	size_t size = model->status_from_copy ? model->size : sizeof(*chip);
	struct sim_chip *copy;
	unsigned long flags;

	copy = kmalloc(size, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	/* Most is printed from a copy, so that looking does not hold up interrupts. */
	mutex_lock(&chip->player.load_lock);
	flags = sim_chip_lock(chip);
	memcpy(copy, chip, size);
	if (!model->status_from_copy)
		model->show_status(chip, s);
	sim_chip_unlock(chip, flags);
	mutex_unlock(&chip->player.load_lock);

	if (model->status_from_copy)
		model->show_status(copy, s);
	sim_show_frame(s, copy);
	kfree(copy);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_status);

static int sim_registers_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	unsigned long flags = sim_chip_lock(chip);

	chip->model->show_registers(chip, s);
	sim_chip_unlock(chip, flags);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_registers);

void sim_debugfs_add(struct sim_chip *chip)
{
	struct dentry *dir = debugfs_create_dir(chip->name, chip->board->debugfs);

	debugfs_create_file("status", 0444, dir, chip, &sim_status_fops);
	debugfs_create_file("registers", 0444, dir, chip, &sim_registers_fops);
	debugfs_create_file("log", 0444, dir, chip, &sim_log_fops);
	debugfs_create_file("capture", 0444, dir, chip, &sim_capture_fops);
	debugfs_create_file("scene", 0200, dir, chip, &sim_scene_fops);
	debugfs_create_file("control", 0200, dir, chip, &sim_control_fops);
}
