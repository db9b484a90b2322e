// SPDX-License-Identifier: GPL-2.0
/* The simulated board: makes the chips that the device tree lists, then the controllers. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/overflow.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/vmalloc.h>

#include "../scene/capture.h"
#include "../scene/scene.h"
#include "../sim.h"

static const struct sim_model *const sim_models[] = {
	&sim_fx429a_model,
	&sim_fx429a_gpio_model,
	&sim_cmx880_model,
	&sim_fx828_model,
	&sim_fx803_model,
	&sim_cmx823_model,
};

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "First seed of each chip's random choices");

static void sim_vfree(void *memory)
{
	vfree(memory);
}

void *sim_devm_vmalloc(struct device *dev, size_t count, size_t size)
{
	void *memory = vmalloc(array_size(count, size));

	if (!memory || devm_add_action_or_reset(dev, sim_vfree, memory))
		return NULL;
	return memory;
}

int sim_read_line(struct sim_chip *chip, struct fwnode_handle *node, const char *property,
		  u64 *line)
{
	u32 number;

	*line = 0;
	if (fwnode_property_read_u32(node, property, &number))
		return 0;
	if (number >= SIM_LINES)
		return dev_err_probe(chip->board->dev, -EINVAL, "%s: %s must be under %d\n",
				     chip->name, property, SIM_LINES);
	*line = BIT_ULL(number);
	return 0;
}

static const struct sim_model *sim_find_model(struct fwnode_handle *node)
{
	const char *name;
	unsigned int i;

	if (fwnode_property_read_string(node, "cml,model", &name))
		return NULL;
	for (i = 0; i < ARRAY_SIZE(sim_models); i++)
		if (!strcmp(name, sim_models[i]->name))
			return sim_models[i];
	return NULL;
}

static int sim_read_wiring(struct sim_chip *chip, struct fwnode_handle *node)
{
	struct sim_board *board = chip->board;
	u32 vdd_uv = 5000000;
	u32 bus = 0, select;
	int err;

	if (fwnode_property_read_u32(node, "clock-frequency", &chip->clock_hz) || !chip->clock_hz)
		return dev_err_probe(board->dev, -EINVAL, "%s: needs a clock-frequency\n",
				     chip->name);
	fwnode_property_read_u32(node, "cml,vdd-microvolt", &vdd_uv);
	chip->vdd_mv = vdd_uv / 1000;

	err = sim_read_line(chip, node, "cml,irq-line", &chip->irq_line);
	if (err)
		return err;

	err = sim_read_line(chip, node, "cml,ptt-line", &chip->ptt_line);
	if (err)
		return err;

	err = sim_read_line(chip, node, "cml,cos-line", &chip->cos_line);
	if (err || !chip->model->timing)
		return err;

	fwnode_property_read_u32(node, "cml,spi-bus", &bus);
	if (bus >= SIM_SPI_BUSES)
		return dev_err_probe(board->dev, -EINVAL, "%s: cml,spi-bus must be under %d\n",
				     chip->name, SIM_SPI_BUSES);

	if (fwnode_property_read_u32(node, "cml,chip-select", &select) ||
	    select >= SIM_CHIP_SELECTS || board->spi_chips[bus][select])
		return dev_err_probe(board->dev, -EINVAL,
				     "%s: needs a cml,chip-select of its own, under %d\n",
				     chip->name, SIM_CHIP_SELECTS);
	board->spi_chips[bus][select] = chip;
	return 0;
}

static void sim_stop_chip(void *data)
{
	struct sim_chip *chip = data;
	unsigned long flags;

	raw_spin_lock_irqsave(&chip->board->lock, flags);
	INIT_LIST_HEAD(&chip->timers);
	list_del(&chip->node);
	raw_spin_unlock_irqrestore(&chip->board->lock, flags);

	hrtimer_cancel(&chip->hrtimer);
	sim_scene_free(chip->player.scene);
	sim_scene_free(chip->player.loaded);
}

static int sim_add_chip(struct sim_board *board, struct fwnode_handle *node)
{
	const struct sim_model *model = sim_find_model(node);
	struct sim_chip *chip;
	unsigned long flags;
	int err;

	if (!model)
		return dev_err_probe(board->dev, -EINVAL, "%pfwP: unknown cml,model\n", node);

	chip = devm_kzalloc(board->dev, model->size, GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	chip->board = board;
	chip->model = model;
	chip->name = fwnode_get_name(node);
	sim_chip_init(chip);
	sim_seed(chip, seed);
	err = sim_readings_init(chip);
	if (err)
		return err;

	sim_player_init(chip);

	err = sim_read_wiring(chip, node);
	if (err)
		return err;

	err = sim_log_init(chip);
	if (err)
		return err;

	err = sim_capture_init(chip);
	if (err)
		return err;

	err = model->init(chip, node);
	if (err)
		return err;

	flags = sim_chip_lock(chip);
	list_add_tail(&chip->node, &board->chips);
	board->lines.pulled_up |= chip->irq_line;
	sim_lines_drive(chip, chip->cos_line, chip->cos_line, 0);
	sim_capture_clear(chip);
	model->power_up(chip);
	sim_chip_unlock(chip, flags);

	return devm_add_action_or_reset(board->dev, sim_stop_chip, chip);
}

static int sim_add_chips(struct sim_board *board)
{
	struct fwnode_handle *chips, *node;
	int err = 0;

	chips = device_get_named_child_node(board->dev, "chips");
	if (!chips)
		return dev_err_probe(board->dev, -EINVAL, "needs a chips node\n");

	fwnode_for_each_available_child_node(chips, node) {
		err = sim_add_chip(board, node);
		if (err) {
			fwnode_handle_put(node);
			break;
		}
	}
	fwnode_handle_put(chips);
	return err;
}

static int sim_copy_pi(struct sim_board *board)
{
	unsigned long flags;

	if (device_property_read_u32(board->dev, "cml,raspberry-pi", &board->pi))
		return 0;
	if (board->pi != 4 && board->pi != 5)
		return dev_err_probe(board->dev, -EINVAL, "cml,raspberry-pi must be 4 or 5\n");

	/* RP1 enables a pin's input only when the pin is given a function or a direction. */
	if (board->pi == 5) {
		raw_spin_lock_irqsave(&board->lock, flags);
		board->lines.inputs_disabled = ~BIT_ULL(SIM_PI_SPI_IRQ_LINE);
		raw_spin_unlock_irqrestore(&board->lock, flags);
	}

	return sim_pi_spi_init(board);
}

static void sim_remove_debugfs(void *dir)
{
	debugfs_remove_recursive(dir);
}

static int sim_board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_board *board;
	struct sim_chip *chip;
	int err;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;
	board->dev = dev;
	INIT_LIST_HEAD(&board->chips);
	raw_spin_lock_init(&board->lock);
	platform_set_drvdata(pdev, board);

	err = sim_add_chips(board);
	if (err)
		return err;

	err = sim_copy_pi(board);
	if (err)
		return err;

	err = sim_stall_init(board, seed);
	if (err)
		return err;

	board->debugfs = debugfs_create_dir("cml-sim", NULL);
	err = devm_add_action_or_reset(dev, sim_remove_debugfs, board->debugfs);
	if (err)
		return err;
	list_for_each_entry(chip, &board->chips, node)
		sim_debugfs_add(chip);

	return devm_of_platform_populate(dev);
}

static const struct of_device_id sim_board_of_match[] = {
	{ .compatible = "cml,sim" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_board_of_match);

static struct platform_driver sim_board_driver = {
	.probe = sim_board_probe,
	.driver = {
		.name = "cml-sim",
		.of_match_table = sim_board_of_match,
		.suppress_bind_attrs = true,
	},
};

static struct platform_driver *const sim_drivers[] = {
	&sim_board_driver,
	&sim_gpio_driver,
	&sim_spi_driver,
};

static int __init sim_init(void)
{
	return platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_exit(sim_exit);

MODULE_AUTHOR("The cml-radio project");
MODULE_DESCRIPTION("Simulated board with CML radio signalling chips");
MODULE_LICENSE("GPL");
