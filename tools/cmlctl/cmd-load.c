// SPDX-License-Identifier: GPL-2.0
/* cmlctl load */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "settings-file.h"

static const char *boot;

static const struct opt load_options[] = {
	{ "boot", NULL, &boot, "read the device's file in " SETTINGS_BOOT_DIR ", if it has one" },
	{}
};

static int check_names(struct cmlradio_device *dev, const struct settings_file *file)
{
	struct cmlradio_settings *settings = cmlradio_settings_read(dev);
	int status = settings ? 0 : library_failed();

	for (size_t i = 0; i < file->count && !status; i++)
		if (cmlradio_settings_find(settings, file->names[i]) < 0)
			status = bad_input("%s:%d: %s", file->name, file->lines[i],
					   cmlradio_last_error());

	cmlradio_settings_free(settings);
	return status;
}

/* A message about one setting starts with its name. Of a name given twice, blame the last. */
static int refused(const struct settings_file *file)
{
	const char *message = cmlradio_last_error();
	enum status status = status_of(errno);
	size_t len = strcspn(message, ": ");

	for (size_t i = file->count; i--;)
		if (list_has(file->names[i], message, len))
			return fail_with(status, "%s:%d: %s", file->name, file->lines[i], message);

	return fail_with(status, "%s: %s", file->name, message);
}

static int apply(struct cmlradio_device *dev, const struct settings_file *file)
{
	const char *chip = cmlradio_device_info(dev)->chip;
	int status;

	if (file->chip && strcasecmp(file->chip, chip) != 0)
		return bad_input("%s is for the chip '%s', and %s is the %s", file->name,
				 file->chip, cmlradio_device_name(dev), chip);

	status = check_names(dev, file);
	if (!status && cmlradio_settings_apply(dev, (const char *const *)file->names,
					       (const char *const *)file->values, file->count))
		status = refused(file);

	return status;
}

static int load(struct cmlradio_device *dev, const char *path)
{
	static struct settings_file file;
	int status = settings_file_read(path, &file) ?: apply(dev, &file);

	settings_file_free(&file);
	return status;
}

static int load_run(int count, char **operands)
{
	struct cmlradio_device *dev;
	char *path;
	int status;

	if (!count == !boot)
		return bad_input("give either a file, - for standard input, or --boot");

	status = device_open(CMLRADIO_OPEN_WRITE, &dev);
	if (status)
		return status;
	if (!boot)
		return load(dev, operands[0]);

	path = settings_boot_path(dev);
	if (access(path, F_OK) && errno == ENOENT)
		note("there is no %s, so %s keeps its settings", path, cmlradio_device_name(dev));
	else
		status = load(dev, path);

	free(path);
	return status;
}

const struct command load_command = {
	.name = "load",
	.operands = "[FILE]",
	.summary = "apply the settings in an INI file: all of them, or none",
	.max_operands = 1,
	.options = load_options,
	.run = load_run,
};
