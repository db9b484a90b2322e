// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing a settings file, and where the one for boot is kept. */
#include "device/device.h"
#include "settings-save.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static void print_settings(FILE *stream, const char *chip, const struct cmlradio_settings *settings)
{
	const unsigned int unsaved = CMLRADIO_SETTING_READ_ONLY | CMLRADIO_SETTING_VOLATILE;

	fprintf(stream,
		"# Apply with 'cmlctl load'. 'cmlctl get --choices' shows what each setting takes.\n"
		"[device]\nformat = %d\nchip = %s\n\n[settings]\n", CMLRADIO_SETTINGS_FORMAT,
		chip);
	for (size_t i = 0; i < cmlradio_settings_count(settings); i++)
		if (!(cmlradio_settings_flags(settings, i) & unsaved))
			fprintf(stream, "%s = %s\n", cmlradio_settings_name(settings, i),
				cmlradio_settings_value(settings, i));
}

char *cmlradio_device_format_settings(struct cmlradio_device *dev)
{
	struct cmlradio_settings *settings = cmlradio_settings_read(dev);
	char *text = NULL;
	FILE *stream;
	size_t size;

	if (!settings)
		return NULL;

	stream = open_memstream(&text, &size);
	if (stream)
		print_settings(stream, dev->info.chip, settings);
	cmlradio_settings_free(settings);

	/* Half a file must not replace a whole one. */
	if (!stream || (ferror(stream) | fclose(stream)) || !text) {
		free(text);
		cml_set_error(ENOMEM, "out of memory");
		return NULL;
	}
	return text;
}

/* Closes @stream. Return: 0 or an errno. */
static int write_stream(FILE *stream, const char *text, bool sync)
{
	int err = 0;

	if (!stream)
		return errno;
	if (fputs(text, stream) < 0 || fflush(stream) || (sync && fsync(fileno(stream))))
		err = errno;

	return fclose(stream) && !err ? errno : err;
}

/* Gives a new file the owner and mode of @old. Return: 0 or an errno. */
static int copy_permissions(int fd, const struct stat *old)
{
	struct stat new;

	if (fstat(fd, &new))
		return errno;
	if (old && (new.st_uid != old->st_uid || new.st_gid != old->st_gid) &&
	    fchown(fd, old->st_uid, old->st_gid))
		return errno;

	/* FAT, as on a Pi's boot partition, has no modes to set. */
	(void)fchmod(fd, old ? old->st_mode & ALLPERMS : 0644);
	return 0;
}

int cml_replace_file(const char *path, const char *text, const struct stat *old)
{
	char draft[PATH_MAX];
	int fd, err;

	if (snprintf(draft, sizeof(draft), "%s.XXXXXX", path) >= (int)sizeof(draft))
		return ENAMETOOLONG;

	fd = mkostemp(draft, O_CLOEXEC);
	if (fd < 0)
		return errno;

	err = copy_permissions(fd, old);
	if (err)
		close(fd);
	else
		err = write_stream(fdopen(fd, "w"), text, true);
	if (!err && rename(draft, path))
		err = errno;
	if (err)
		unlink(draft);
	return err;
}

/* Return: 0 or an errno. */
static int write_file(const char *path, const char *text)
{
	struct stat old;
	char *target;
	int err;

	/* With no old file to protect, write in place. That follows a dangling link too. */
	if (stat(path, &old))
		return write_stream(fopen(path, "we"), text, true);
	if (!S_ISREG(old.st_mode))
		return write_stream(fopen(path, "we"), text, false);
	if (access(path, W_OK))
		return errno;

	target = realpath(path, NULL);
	if (!target)
		return errno;

	/* Overwrite the file if a new one would lose its hard links or its owner. */
	err = old.st_nlink > 1 ? EPERM : cml_replace_file(target, text, &old);
	if (err == EPERM || err == EACCES)
		err = write_stream(fopen(target, "we"), text, true);

	free(target);
	return err;
}

/* cmlradioN depends on the order of probing; the label and the bus do not. */
const char *cmlradio_device_boot_path(const struct cmlradio_device *dev, char *buf, size_t size)
{
	char name[sizeof(dev->info.label) + sizeof(dev->info.chip) + sizeof(dev->info.bus)];

	if (*dev->info.label)
		snprintf(name, sizeof(name), "%s", dev->info.label);
	else
		snprintf(name, sizeof(name), "%s-%s", dev->info.chip, dev->info.bus);
	for (char *c = name; *c; c++)
		if (*c == '/')
			*c = '_';

	snprintf(buf, size, CMLRADIO_BOOT_DIR "/%s.ini", name);
	return buf;
}

int cmlradio_device_save_settings(struct cmlradio_device *dev, const char *path)
{
	char boot_path[CMLRADIO_BOOT_PATH_SIZE], *text;
	int err;

	if (!path) {
		if (mkdir(CMLRADIO_BOOT_DIR, 0755) && errno != EEXIST)
			return cml_fail(errno, "cannot make %s: %s", CMLRADIO_BOOT_DIR,
					strerror(errno));
		path = cmlradio_device_boot_path(dev, boot_path, sizeof(boot_path));
	}

	text = cmlradio_device_format_settings(dev);
	if (!text)
		return -1;

	err = write_file(path, text);
	free(text);
	return err ? cml_fail(err, "cannot write %s: %s", path, strerror(err)) : 0;
}
