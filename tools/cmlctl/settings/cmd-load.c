// SPDX-License-Identifier: GPL-2.0
/* cmlctl load */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/command.h"
#include "common/ctcss.h"

static const struct opt load_options[] = {
	{ "boot", NULL, "read the device's file in " CMLRADIO_BOOT_DIR ", if it has one" },
	{}
};

static int load_stream(struct cmlradio_device *dev, FILE *stream, const char *name)
{
	struct cmlradio_settings_file *file = cmlradio_settings_file_read(stream, name);
	int status = 0;

	if (!file)
		return bad_input("%s%s", cmlradio_last_error(),
				 errno == ENODATA ? "; 'cmlctl save' writes such a file" : "");

	if (cmlradio_settings_file_apply(file, dev))
		status = library_failed();
	else
		ctcss_warn_of_overlaps(dev, CMLRADIO_DECODER_STANDING);

	cmlradio_settings_file_free(file);
	return status;
}

static int load(struct cmlradio_device *dev, const char *path)
{
	FILE *stream;
	int status;

	if (!strcmp(path, "-"))
		return load_stream(dev, stdin, "standard input");

	stream = fopen(path, "re");
	if (!stream)
		return bad_input("cannot read %s: %s", path, strerror(errno));

	status = load_stream(dev, stream, path);
	fclose(stream);
	return status;
}

static int load_run(struct cli *cli)
{
	char path[CMLRADIO_BOOT_PATH_SIZE];
	bool boot = opt_value(cli, "boot");
	struct cmlradio_device *dev;
	int status;

	if (!cli->num_operands == !boot)
		return bad_input("give either a file, - for standard input, or --boot");

	status = device_open(cli, CMLRADIO_OPEN_WRITE, &dev);
	if (status)
		return status;
	if (!boot)
		return load(dev, cli->operands[0]);

	cmlradio_device_boot_path(dev, path, sizeof(path));
	if (!access(path, F_OK) || errno != ENOENT)
		return load(dev, path);

	note("there is no %s, so %s keeps its settings", path, cmlradio_device_name(dev));
	return 0;
}

const struct command load_command = {
	.name = "load",
	.operands = "[FILE]",
	.summary = "apply the settings in an INI file: all of them, or none",
	.max_operands = 1,
	.options = load_options,
	.run = load_run,
};
