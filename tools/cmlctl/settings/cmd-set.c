// SPDX-License-Identifier: GPL-2.0
/* cmlctl set */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/command.h"
#include "common/ctcss.h"
#include "settings.h"

/* Return: how many pairs there are, or -1 with the name that lacks a value in @names[0]. */
static int pair_up(char **operands, char **names, char **values)
{
	int count = 0;

	for (char **word = operands; *word; word++, count++) {
		char *value = *word;

		names[count] = strsep(&value, "=");
		values[count] = value ?: *++word;
		if (!values[count]) {
			names[0] = names[count];
			return -1;
		}
	}

	return count;
}

static bool sets_receiver(char **names)
{
	while (*names && strncasecmp(*names, "rx", 2) != 0)
		names++;
	return *names;
}

static int apply(struct cli *cli, char **names, char **values)
{
	int count = pair_up(cli->operands, names, values);
	struct cmlradio_device *dev;
	int status;

	if (count < 0)
		return bad_input("'%s' has no value; write NAME VALUE or NAME=VALUE", names[0]);

	status = device_open(cli, CMLRADIO_OPEN_WRITE, &dev);
	if (status)
		return status;

	if (cmlradio_settings_apply(dev, (const char *const *)names, (const char *const *)values,
				    count))
		return library_failed();

	if (sets_receiver(names))
		ctcss_warn_of_overlaps(dev, CMLRADIO_DECODER_STANDING);
	return settings_print(cli, names, SETTINGS_NAMED);
}

static int set_run(struct cli *cli)
{
	char **names = checked(calloc(cli->num_operands + 1, sizeof(*names)));
	char **values = checked(calloc(cli->num_operands + 1, sizeof(*values)));
	int status = apply(cli, names, values);

	free(values);
	free(names);
	return status;
}

static void set_help(void)
{
	puts("NAME VALUE works as well as NAME=VALUE. The values that the chip really got\n"
	     "are printed. 'cmlctl get --choices' lists the settings and what each takes.");
}

const struct command set_command = {
	.name = "set",
	.operands = "NAME=VALUE...",
	.summary = "change settings: all of them, or none",
	.min_operands = 1,
	.max_operands = MANY_OPERANDS,
	.help = set_help,
	.run = set_run,
};
