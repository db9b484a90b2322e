// SPDX-License-Identifier: LGPL-2.1-or-later
/* The file that keeps a repeater disabled across a restart. */
#include "cmlradio-repeater.h"
#include "station/settings-save.h"

#include <fcntl.h>
#include <libgen.h>
#include <unistd.h>

const char *cmlradio_repeater_state_path(const struct cmlradio_device *rx, char *buf, size_t size)
{
	char boot_path[CMLRADIO_BOOT_PATH_SIZE];
	const char *name;

	name = strrchr(cmlradio_device_boot_path(rx, boot_path, sizeof(boot_path)), '/') + 1;
	snprintf(buf, size, CMLRADIO_REPEATER_STATE_DIR "/%.*s.state",
		 (int)(strrchr(name, '.') - name), name);
	return buf;
}

static int take_state(const struct cmlradio_settings_file *file, bool *enabled)
{
	const char *name, *value;
	int line;

	if (cmlradio_settings_file_entry(file, 1, &value, &line))
		return cml_fail(EINVAL, "it holds more than 'enabled'");

	name = cmlradio_settings_file_entry(file, 0, &value, &line);
	if (!cml_is_word(name, "enabled"))
		return cml_fail(EINVAL, "it holds '%s' in place of 'enabled'", name);
	return cmlradio_parse_bool(value, enabled);
}

int cmlradio_repeater_load_state(const char *path, bool *enabled)
{
	struct cmlradio_settings_file *file;
	FILE *stream = fopen(path, "re");
	int ret;

	if (!stream && errno == ENOENT) {
		*enabled = true;
		return 0;
	}
	if (!stream)
		return cml_fail(errno, "cannot read %s: %s", path, strerror(errno));

	file = cmlradio_settings_file_read_section(stream, path, "state");
	ret = file ? 0 : cml_fail(errno == ENODATA ? EINVAL : errno, "%s", cmlradio_last_error());
	if (file && take_state(file, enabled))
		ret = cml_fail_in(path);

	cmlradio_settings_file_free(file);
	fclose(stream);
	return ret;
}

/* Without this, a power cut could undo the renaming. Not every file system can do it. */
static void sync_directory_of(const char *path)
{
	char copy[PATH_MAX];
	int fd;

	snprintf(copy, sizeof(copy), "%s", path);
	fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return;

	fsync(fd);
	close(fd);
}

int cmlradio_repeater_save_state(const char *path, bool enabled)
{
	struct stat old;
	char text[160];
	int err;

	if (!stat(path, &old) && !S_ISREG(old.st_mode))
		return cml_fail(EINVAL, "%s is not a regular file", path);

	snprintf(text, sizeof(text),
		 "# Change it with 'cmlctl repeater enable' or 'disable'.\n"
		 "[state]\nformat = 1\nenabled = %s\n", enabled ? "yes" : "no");
	err = cml_replace_file(path, text, NULL);
	if (err)
		return cml_fail(err, "cannot write %s: %s", path, strerror(err));

	sync_directory_of(path);
	return 0;
}
