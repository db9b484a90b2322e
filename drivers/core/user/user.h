/* SPDX-License-Identifier: GPL-2.0 */
/* The device node and sysfs. */
#ifndef _CMLRADIO_USER_USER_H
#define _CMLRADIO_USER_USER_H

#include <linux/fs.h>

#include "../base/core.h"

/* file.c */
extern const struct file_operations cmlradio_fops;

/* ioctl.c */
long cmlradio_ioctl(struct file *filp, unsigned int cmd, unsigned long address);

/* ioctl-control.c */
int cmlradio_ioctl_control_info(struct cmlradio_file *file, void *arg);
int cmlradio_ioctl_get_controls(struct cmlradio_file *file, void *arg);
int cmlradio_ioctl_set_controls(struct cmlradio_file *file, void *arg);

/* sysfs-stats.c */
extern const struct attribute_group cmlradio_stats_group;

/* sysfs.c */
int cmlradio_sysfs_init(struct cmlradio_core *core);

#endif
