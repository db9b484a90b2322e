/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writing a file so that a power cut leaves the old one or the new one. */
#ifndef LIBCMLRADIO_SETTINGS_SAVE_H
#define LIBCMLRADIO_SETTINGS_SAVE_H

#include "text/text.h"

#include <sys/stat.h>

/* The new file gets the owner and mode of @old, or if that is NULL, 0644. Return: 0 or an errno. */
int cml_replace_file(const char *path, const char *text, const struct stat *old);

#endif /* LIBCMLRADIO_SETTINGS_SAVE_H */
