/* SPDX-License-Identifier: GPL-2.0 */
/* The INI file that cmlctl save writes and cmlctl load reads. */
#ifndef CMLCTL_SETTINGS_FILE_H
#define CMLCTL_SETTINGS_FILE_H

#include <cmlradio.h>

/* Every format up to this one must load, always. */
#define SETTINGS_FORMAT		1
#define SETTINGS_BOOT_DIR	"/etc/cml-radio"
#define SETTINGS_MAX		512

/**
 * struct settings_file - what a file holds
 * @name: what messages call the file
 * @chip: the chip that it is for, or NULL if it does not say
 * @count: how many settings it has
 * @names: their names
 * @values: their values
 * @lines: where each stands, from 1
 */
struct settings_file {
	const char *name;
	char *chip;
	size_t count;
	char *names[SETTINGS_MAX];
	char *values[SETTINGS_MAX];
	int lines[SETTINGS_MAX];
};

char *settings_boot_path(struct cmlradio_device *dev);
int settings_file_read(const char *path, struct settings_file *file);
void settings_file_free(struct settings_file *file);

/* text-file.c */
int text_file_read(const char *path, const char *name, char **text);

#endif /* CMLCTL_SETTINGS_FILE_H */
