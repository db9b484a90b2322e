/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Settings
 *
 * Settings by name, as text, and the INI file that keeps them. A device has each of the
 * kernel's controls, and then those of ``rx-ctcss``, ``rx-ctcss-bandwidth``,
 * ``rx-ctcss-unlisted``, ``rx-dcs``, ``rx-fast``, ``tx-ctcss`` and ``tx-dcs`` that its
 * chip can use.
 */
#ifndef LIBCMLRADIO_SETTINGS_H
#define LIBCMLRADIO_SETTINGS_H

#include <cmlradio-device.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_settings;
struct cmlradio_settings_file;

/* The format that is written. Every format up to it can be read. */
#define CMLRADIO_SETTINGS_FORMAT	1
#define CMLRADIO_BOOT_DIR		"/etc/cml-radio"
#define CMLRADIO_BOOT_PATH_SIZE		128

/**
 * enum cmlradio_setting_flag - how a setting behaves
 * @CMLRADIO_SETTING_READ_ONLY: it cannot be set
 * @CMLRADIO_SETTING_VOLATILE: it changes by itself, so is not worth saving
 */
enum cmlradio_setting_flag {
	CMLRADIO_SETTING_READ_ONLY	= 0x1,
	CMLRADIO_SETTING_VOLATILE	= 0x2,
};

/**
 * cmlradio_settings_read() - take a snapshot of a device's settings
 * @dev: the device
 *
 * Return: the settings, or NULL: ENOMEM, or a device error.
 */
struct cmlradio_settings *cmlradio_settings_read(struct cmlradio_device *dev);

/**
 * cmlradio_settings_free() - free a snapshot of settings
 * @settings: the settings, or NULL
 */
void cmlradio_settings_free(struct cmlradio_settings *settings);

/**
 * cmlradio_settings_count() - how many settings there are
 * @settings: the settings
 *
 * Return: the count.
 */
size_t cmlradio_settings_count(const struct cmlradio_settings *settings);

/**
 * cmlradio_settings_name() - a setting's name
 * @settings: the settings
 * @index: from 0
 *
 * Return: the name, or NULL past the end.
 */
const char *cmlradio_settings_name(const struct cmlradio_settings *settings, size_t index);

/**
 * cmlradio_settings_value() - a setting's value
 * @settings: the settings
 * @index: from 0
 *
 * Return: text that can be set again as it is, or NULL past the end.
 */
const char *cmlradio_settings_value(const struct cmlradio_settings *settings, size_t index);

/**
 * cmlradio_settings_choices() - the values that a setting takes
 * @settings: the settings
 * @index: from 0
 *
 * Return: a description for people, or NULL past the end.
 */
const char *cmlradio_settings_choices(const struct cmlradio_settings *settings, size_t index);

/**
 * cmlradio_settings_flags() - how a setting behaves
 * @settings: the settings
 * @index: from 0
 *
 * Return: a mask of &enum cmlradio_setting_flag, or 0 past the end.
 */
unsigned int cmlradio_settings_flags(const struct cmlradio_settings *settings, size_t index);

/**
 * cmlradio_settings_find() - look a setting up
 * @settings: the settings
 * @name: in any letter case, and with _ for - if need be
 *
 * Return: its index, or -1 with ENOENT.
 */
int cmlradio_settings_find(const struct cmlradio_settings *settings, const char *name);

/**
 * cmlradio_settings_apply() - change several settings, all or nothing
 * @dev: the device
 * @names: the settings, in any order
 * @values: their new values
 * @count: how many
 *
 * Read the settings again for the values that the chip got.
 *
 * Return: 0, or -1: ENOENT for a name, EINVAL for junk or a name that is given twice,
 * ENOMEM, or as for cmlradio_device_set_controls() and cmlradio_device_set_decoder().
 */
int cmlradio_settings_apply(struct cmlradio_device *dev, const char *const *names,
			    const char *const *values, size_t count);

/**
 * cmlradio_settings_file_read() - read a settings file
 * @stream: as for cmlradio_read_text()
 * @name: what messages call it
 *
 * Return: the file, or NULL: EINVAL for a bad line or a later format, E2BIG for over
 * 512 settings, ENODATA for none, or as for cmlradio_read_text().
 */
struct cmlradio_settings_file *cmlradio_settings_file_read(FILE *stream, const char *name);

/**
 * cmlradio_settings_file_read_section() - read a program's own file in the same syntax
 * @stream: as for cmlradio_read_text()
 * @name: what messages call it
 * @section: its one section, whose heading may be left out. An entry ``format`` must be 1,
 *	and is not among the results. NULL reads a device's settings.
 *
 * Return: the file, or NULL as for cmlradio_settings_file_read().
 */
struct cmlradio_settings_file *cmlradio_settings_file_read_section(FILE *stream, const char *name,
								   const char *section);

/**
 * cmlradio_settings_file_free() - free what was read from a settings file
 * @file: the file, or NULL
 */
void cmlradio_settings_file_free(struct cmlradio_settings_file *file);

/**
 * cmlradio_settings_file_entry() - one of a file's settings
 * @file: the file
 * @index: from 0
 * @value: out: its value, without quotes
 * @line: out: its line, from 1
 *
 * Return: its name, or NULL past the end.
 */
const char *cmlradio_settings_file_entry(const struct cmlradio_settings_file *file, size_t index,
					 const char **value, int *line);

/**
 * cmlradio_settings_file_apply() - apply all of a file's settings, or none
 * @file: the file
 * @dev: the device
 *
 * Return: 0, or -1: EINVAL if the file is for another chip, or as for
 * cmlradio_settings_apply(). The message names the file and the line.
 */
int cmlradio_settings_file_apply(const struct cmlradio_settings_file *file,
				 struct cmlradio_device *dev);

/**
 * cmlradio_device_format_settings() - the text of a device's settings file
 * @dev: the device
 *
 * Settings that are read-only or change by themselves are left out.
 *
 * Return: the text, which the caller frees with free(); or NULL as for
 * cmlradio_settings_read().
 */
char *cmlradio_device_format_settings(struct cmlradio_device *dev);

/**
 * cmlradio_device_save_settings() - write a device's settings file
 * @dev: the device
 * @path: the file, or NULL for that of cmlradio_device_boot_path(), whose directory
 *	is made if it is missing
 *
 * An old file keeps its owner, its mode and the links to it. It is replaced atomically,
 * unless that would lose its owner or a hard link.
 *
 * Return: 0, or -1: an error from writing the file, or as for cmlradio_settings_read().
 */
int cmlradio_device_save_settings(struct cmlradio_device *dev, const char *path);

/**
 * cmlradio_device_boot_path() - the file that is loaded whenever a device appears
 * @dev: the device
 * @buf: for the path
 * @size: its size; %CMLRADIO_BOOT_PATH_SIZE is enough
 *
 * Return: @buf, with a path in %CMLRADIO_BOOT_DIR. It is named for the device's label,
 * or else for its chip and bus.
 */
const char *cmlradio_device_boot_path(const struct cmlradio_device *dev, char *buf, size_t size);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_SETTINGS_H */
