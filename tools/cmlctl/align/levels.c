// SPDX-License-Identifier: GPL-2.0
/* cmlctl align: the controls that set deviation. */
#include <errno.h>
#include <linux/cmlradio_cmx880.h>
#include <string.h>

#include "align.h"

/* Where the chip's own steps are finer than a deviation meter shows. */
#define GAIN_STEP_CENTIDB	10
#define LEVEL_STEP_PERCENT	2

static const uint32_t level_ids[MAX_LEVELS] = {
	CMLRADIO_CTRL_TONE_LEVEL,
	CMLRADIO_CTRL_SUBAUDIO_LEVEL,
	CMLRADIO_CTRL_MOD1_GAIN,
	CMLRADIO_CTRL_MOD1_FINE_GAIN,
	CMLRADIO_CTRL_MOD2_GAIN,
	CMLRADIO_CTRL_MOD2_FINE_GAIN,
};

int levels_read(struct levels *levels, struct cmlradio_device *dev)
{
	*levels = (struct levels){ .dev = dev };
	for (size_t i = 0; i < ARRAY_SIZE(level_ids); i++) {
		if (!cmlradio_device_control_info(dev, level_ids[i], &levels->infos[levels->count]))
			levels->now[levels->count++].id = level_ids[i];
		else if (errno != ENOENT && errno != EOPNOTSUPP)
			return library_failed();
	}

	if (cmlradio_device_get_controls(dev, levels->now, levels->count))
		return library_failed();

	memcpy(levels->before, levels->now, sizeof(levels->before));
	return 0;
}

/* Return: a control's index, or -1 if the chip lacks it. */
int levels_find(const struct levels *levels, uint32_t id)
{
	for (size_t i = 0; i < levels->count; i++)
		if (levels->now[i].id == id)
			return (int)i;

	return -1;
}

/* Adds NAME=VALUE, as cmlctl set takes it. */
void levels_describe(const struct levels *levels, size_t index, struct text *text)
{
	int32_t value = (int32_t)levels->now[index].value;
	char buf[CMLRADIO_TEXT_SIZE];

	if (levels->infos[index].unit == CMLRADIO_UNIT_CENTIDB)
		cmlradio_format_db(value, buf, sizeof(buf));
	else
		cmlradio_format_volts(value, buf, sizeof(buf));
	text_add(text, "%s=%s", levels->infos[index].name, buf);
}

static int64_t step_size(const struct cmlradio_control_info *info, int64_t value)
{
	if (info->step > 1)
		return info->step;
	if (info->unit == CMLRADIO_UNIT_CENTIDB)
		return GAIN_STEP_CENTIDB;

	return value * LEVEL_STEP_PERCENT / 100 + 1;
}

/* @direction is 1 or -1. At the end of its range, the level stays as it is. */
int levels_step(struct levels *levels, size_t index, int direction)
{
	const struct cmlradio_control_info *info = &levels->infos[index];
	int64_t limit = direction > 0 ? info->max : info->min;
	struct cmlradio_control control = levels->now[index];
	int64_t old = control.value;

	/* The chip may round a small step away. */
	for (int64_t step = step_size(info, old); old != limit && control.value == old; step *= 2) {
		bool last = step >= (limit - old) * direction;

		control.value = last ? limit : old + step * direction;
		if (cmlradio_device_set_controls(levels->dev, &control, 1, 0))
			return library_failed();
		if (last)
			break;
	}

	levels->now[index] = control;
	return 0;
}

/* Says what the levels had become, so that the work is not lost. */
int levels_restore(struct levels *levels)
{
	struct text changed = {};

	for (size_t i = 0; i < levels->count; i++) {
		if (levels->now[i].value == levels->before[i].value)
			continue;
		text_add(&changed, " '");
		levels_describe(levels, i, &changed);
		text_add(&changed, "'");
	}
	if (!changed.len)
		return 0;

	if (cmlradio_device_set_controls(levels->dev, levels->before, levels->count, 0))
		return library_failed();

	note("the levels are as they were before; for the new ones: cmlctl -d %s set%s",
	     cmlradio_device_name(levels->dev), changed.str);
	return 0;
}
