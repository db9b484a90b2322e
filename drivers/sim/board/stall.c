// SPDX-License-Identifier: GPL-2.0
/*
 * Stalls: the CPU takes no interrupt and runs nothing for a while, as a Raspberry
 * Pi's does at times. The models catch up afterwards, each event at its own time.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/string.h>

#include "../compat.h"
#include "../sim.h"

#define SIM_STALL_MAX_US		100000
#define SIM_STALL_MIN_EVERY_US		1000
/* The shortest random interval then leaves the CPU half of its time. */
#define SIM_STALL_MIN_EVERY_LENGTHS	4

static char *stall[3];
module_param_array(stall, charp, NULL, 0444);
MODULE_PARM_DESC(stall, "US,EVERY_US[,random]: stall the CPU for so long, so often");

static void sim_stall_start(struct sim_stall *state, s64 due_ns)
{
	state->due_ns = due_ns;
	if (due_ns == SIM_NEVER)
		hrtimer_try_to_cancel(&state->timer);
	else
		hrtimer_start(&state->timer, ns_to_ktime(due_ns), HRTIMER_MODE_ABS_HARD);
}

static s64 sim_stall_interval_ns(struct sim_stall *state)
{
	u64 every_ns = (u64)state->plan.every_us * NSEC_PER_USEC;

	if (!state->plan.random)
		return every_ns;

	return every_ns / 2 + mul_u64_u32_shr(every_ns, prandom_u32_state(&state->random), 32);
}

static void sim_stall_follow(struct sim_stall *state, const struct sim_stall_plan *plan, u32 seed)
{
	state->plan = *plan;
	prandom_seed_state(&state->random, seed);
	sim_stall_start(state,
			plan->every_us ? ktime_get_ns() + sim_stall_interval_ns(state) : SIM_NEVER);
}

static void sim_stall_run(struct irq_work *work)
{
	struct sim_board *board = container_of(work, struct sim_board, stall.work);
	struct sim_stall *state = &board->stall;
	s64 now_ns = ktime_get_ns(), end_ns = now_ns;
	struct sim_chip *chip;
	unsigned long flags;

	raw_spin_lock_irqsave(&board->lock, flags);
	if (state->due_ns <= now_ns) {
		end_ns += state->plan.length_us * NSEC_PER_USEC;
		list_for_each_entry(chip, &board->chips, node) {
			chip->counters.stalls++;
			chip->counters.stall_ns = now_ns;
		}

		/* On the wall clock this one may be so late that the next is due. */
		if (state->plan.every_us)
			sim_stall_start(state, max(state->due_ns + sim_stall_interval_ns(state),
						   end_ns + (end_ns - now_ns)));
		else
			state->due_ns = SIM_NEVER;
	}
	raw_spin_unlock_irqrestore(&board->lock, flags);

	sim_spin_until(end_ns);
}

/* The kernel would take a stall within a timer for a hang, and put off all timers. */
static enum hrtimer_restart sim_stall_expire(struct hrtimer *timer)
{
	irq_work_queue(&container_of(timer, struct sim_stall, timer)->work);
	return HRTIMER_NORESTART;
}

static int sim_stall_parse_length(const char *word, u32 *length_us)
{
	if (kstrtou32(word, 10, length_us) || !*length_us || *length_us > SIM_STALL_MAX_US)
		return -EINVAL;

	return 0;
}

/* @args are US, EVERY_US and "random" or NULL. */
static int sim_stall_parse(char **args, struct sim_stall_plan *plan)
{
	if (sim_stall_parse_length(args[0], &plan->length_us))
		return -EINVAL;
	if (!args[1] || kstrtou32(args[1], 10, &plan->every_us))
		return -EINVAL;
	if (plan->every_us < SIM_STALL_MIN_EVERY_US ||
	    plan->every_us < SIM_STALL_MIN_EVERY_LENGTHS * plan->length_us)
		return -EINVAL;

	plan->random = args[2];
	return plan->random && strcmp(args[2], "random") ? -EINVAL : 0;
}

int sim_do_stall(struct sim_chip *chip, char **args)
{
	struct sim_stall_plan plan = { };

	if ((strcmp(args[0], "off") || args[1]) && sim_stall_parse(args, &plan))
		return -EINVAL;

	sim_stall_follow(&chip->board->stall, &plan, chip->seed);
	chip->board->stall.commanded = true;
	return 0;
}

int sim_do_stall_at(struct sim_chip *chip, char **args)
{
	struct sim_stall *state = &chip->board->stall;
	struct sim_stall_plan plan = { };
	s64 start_ns;

	if (kstrtos64(args[0], 10, &start_ns) || start_ns < 0 || start_ns > SIM_NEVER / 2)
		return -EINVAL;
	if (sim_stall_parse_length(args[1], &plan.length_us))
		return -EINVAL;

	state->plan = plan;
	state->commanded = true;
	sim_stall_start(state, start_ns);
	return 0;
}

/* Goes back to what the module's parameter asks for. */
void sim_stall_restore(struct sim_chip *chip)
{
	struct sim_stall *state = &chip->board->stall;

	if (state->commanded)
		sim_stall_follow(state, &state->initial, chip->seed);
	state->commanded = false;
}

static void sim_stall_stop(void *data)
{
	struct sim_board *board = data;
	unsigned long flags;

	raw_spin_lock_irqsave(&board->lock, flags);
	board->stall.due_ns = SIM_NEVER;
	raw_spin_unlock_irqrestore(&board->lock, flags);

	hrtimer_cancel(&board->stall.timer);
	irq_work_sync(&board->stall.work);
}

int sim_stall_init(struct sim_board *board, u32 seed)
{
	struct sim_stall *state = &board->stall;
	unsigned long flags;

	if (stall[0] && sim_stall_parse(stall, &state->initial))
		return dev_err_probe(board->dev, -EINVAL, "stall= is not US,EVERY_US[,random]\n");

	state->work = IRQ_WORK_INIT_HARD(sim_stall_run);
	sim_hrtimer_setup(&state->timer, sim_stall_expire);
	raw_spin_lock_irqsave(&board->lock, flags);
	sim_stall_follow(state, &state->initial, seed);
	raw_spin_unlock_irqrestore(&board->lock, flags);

	return devm_add_action_or_reset(board->dev, sim_stall_stop, board);
}
