// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-class-cmlradio. */

#include <linux/capability.h>
#include <linux/sysfs.h>

#include "../tx/tx.h"
#include "user.h"

struct cmlradio_reg_attribute {
	struct device_attribute attr;
	const struct cmlradio_reg *reg;
};

struct cmlradio_sysfs {
	const struct attribute_group *groups[4];
	struct attribute_group registers;
	struct cmlradio_reg_attribute attrs[];
};

static const struct cmlradio_reg *to_reg(struct device_attribute *attr)
{
	return container_of(attr, struct cmlradio_reg_attribute, attr)->reg;
}

static ssize_t cmlradio_show_port(struct cmlradio *radio, const struct cmlradio_reg *reg, char *buf)
{
	u16 words[CMLRADIO_MAX_PORT_WORDS];
	int i, count, length = 0;

	count = radio->chip->ops->read_port(radio, reg->address, words);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++)
		length += sysfs_emit_at(buf, length, "%s0x%04x", i ? " " : "", words[i]);

	return length + sysfs_emit_at(buf, length, "\n");
}

static ssize_t cmlradio_reg_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct cmlradio_core *core = dev_get_drvdata(dev);
	const struct cmlradio_reg *reg = to_reg(attr);
	struct cmlradio *radio = &core->radio;
	unsigned int value;
	int ret;

	guard(cmlradio)(radio);
	if (core->gone)
		return -ENODEV;

	if ((reg->flags & CMLRADIO_REG_PORT) && radio->chip->ops->read_port)
		return cmlradio_show_port(radio, reg, buf);

	value = cmlradio_reg_shadow(radio, reg->address);
	if (reg->flags == CMLRADIO_REG_READ) {
		ret = cmlradio_is_up(core) ? regmap_read(radio->map, reg->address, &value) : -EIO;
		if (ret)
			return cmlradio_fail(radio, ret);
	}

	return sysfs_emit(buf, "0x%0*x\n", 2 * reg->bytes, value);
}

static ssize_t cmlradio_reg_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct cmlradio_core *core = dev_get_drvdata(dev);
	const struct cmlradio_reg *reg = to_reg(attr);
	struct cmlradio *radio = &core->radio;
	unsigned int value;
	int ret;

	if (!capable(CAP_SYS_RAWIO))
		return -EPERM;

	ret = kstrtouint(buf, 0, &value);
	if (ret)
		return ret;
	if (value & ~reg->valid)
		return -EINVAL;

	guard(cmlradio)(radio);
	ret = cmlradio_begin(radio);
	if (ret)
		return ret;
	if (cmlradio_tx_owned_by_other(core, NULL))
		return -EBUSY;

	if (radio->chip->ops->write_raw)
		ret = radio->chip->ops->write_raw(radio, reg->address, value);
	else
		ret = regmap_write(radio->map, reg->address, value);
	if (!ret)
		return count;

	cmlradio_undo(core);
	return ret == -EBUSY || ret == -EINVAL ? ret : cmlradio_fail(radio, ret);
}

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct cmlradio_core *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", core->radio.info.chip);
}
static DEVICE_ATTR_RO(chip);

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct cmlradio_core *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", core->radio.info.label);
}
static DEVICE_ATTR_RO(label);

static struct attribute *cmlradio_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_label.attr,
	NULL
};

static const struct attribute_group cmlradio_group = {
	.attrs = cmlradio_attrs,
};

int cmlradio_sysfs_init(struct cmlradio_core *core)
{
	const struct cmlradio_chip *chip = core->radio.chip;
	struct device *parent = core->radio.parent;
	struct cmlradio_sysfs *sysfs;
	struct attribute **list;
	unsigned int i;

	sysfs = devm_kzalloc(parent, struct_size(sysfs, attrs, chip->num_regs), GFP_KERNEL);
	list = devm_kcalloc(parent, chip->num_regs + 1, sizeof(*list), GFP_KERNEL);
	if (!sysfs || !list)
		return -ENOMEM;

	sysfs->registers.name = "registers";
	sysfs->registers.attrs = list;
	sysfs->groups[0] = &cmlradio_group;
	sysfs->groups[1] = &sysfs->registers;
	sysfs->groups[2] = &cmlradio_stats_group;
	core->dev.groups = sysfs->groups;

	for (i = 0; i < chip->num_regs; i++) {
		struct device_attribute *attr = &sysfs->attrs[i].attr;
		const struct cmlradio_reg *reg = &chip->regs[i];

		if (!reg->name)
			continue;

		sysfs->attrs[i].reg = reg;
		sysfs_attr_init(&attr->attr);
		attr->attr.name = reg->name;
		attr->attr.mode = reg->flags & CMLRADIO_REG_WRITE ? 0644 : 0444;
		if (reg->carries_traffic)
			attr->attr.mode &= 0600;
		attr->show = cmlradio_reg_show;
		if (reg->flags & CMLRADIO_REG_WRITE)
			attr->store = cmlradio_reg_store;
		*list++ = &attr->attr;
	}

	return 0;
}
