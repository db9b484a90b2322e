// SPDX-License-Identifier: GPL-2.0
/* The table of ioctls. Each handler lives with the part that it works on. */

#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../device/health.h"
#include "../modem/modem.h"
#include "../rx/decoder.h"
#include "../tx/sequence.h"
#include "../tx/tx.h"
#include "user.h"

/* Commands from this number up change something. */
#define CMLRADIO_FIRST_SETTER	0x40

static int cmlradio_ioctl_get_info(struct cmlradio_file *file, void *arg)
{
	memcpy(arg, &file->core->radio.info, sizeof(struct cmlradio_info));
	return 0;
}

static int cmlradio_ioctl_get_stats(struct cmlradio_file *file, void *arg)
{
	struct cmlradio_stats *stats = arg;

	cmlradio_stats_get(file->core, stats);
	stats->own_events_lost = file->lost;
	return 0;
}

static int cmlradio_ioctl_query_state(struct cmlradio_file *file, void *arg)
{
	cmlradio_decoders_snapshot(file);
	cmlradio_events_snapshot(file);
	return 0;
}

/* The handler sleeps or accesses user memory, so it locks and checks for ENODEV itself. */
#define CMLRADIO_IOCTL_UNLOCKED		BIT(0)
/* The argument is copied back after an error too. */
#define CMLRADIO_IOCTL_ERROR_DETAIL	BIT(1)

/* A handler's argument is a kernel copy, zeroed if it is only for output. */
static const struct cmlradio_ioctl {
	unsigned int cmd;
	int (*handler)(struct cmlradio_file *file, void *arg);
	unsigned int flags;
} cmlradio_ioctls[] = {
	{ CMLRADIO_GET_INFO, cmlradio_ioctl_get_info },
	{ CMLRADIO_GET_STATS, cmlradio_ioctl_get_stats },
	{ CMLRADIO_CONTROL_INFO, cmlradio_ioctl_control_info },
	{ CMLRADIO_GET_CONTROLS, cmlradio_ioctl_get_controls,
	  CMLRADIO_IOCTL_UNLOCKED | CMLRADIO_IOCTL_ERROR_DETAIL },
	{ CMLRADIO_DECODER_INFO, cmlradio_ioctl_decoder_info },
	{ CMLRADIO_GET_DECODER, cmlradio_ioctl_get_decoder },
	{ CMLRADIO_GET_SUBAUDIO, cmlradio_ioctl_get_subaudio },
	{ CMLRADIO_QUERY_STATE, cmlradio_ioctl_query_state },
	{ CMLRADIO_SET_EVENT_MASK, cmlradio_ioctl_set_event_mask },
	{ CMLRADIO_OPEN_FRAMES, cmlradio_ioctl_open_frames, CMLRADIO_IOCTL_UNLOCKED },
	{ CMLRADIO_SET_CONTROLS, cmlradio_ioctl_set_controls,
	  CMLRADIO_IOCTL_UNLOCKED | CMLRADIO_IOCTL_ERROR_DETAIL },
	{ CMLRADIO_SET_DECODER, cmlradio_ioctl_set_decoder },
	{ CMLRADIO_RELEASE_DECODER, cmlradio_ioctl_release_decoder },
	{ CMLRADIO_SET_SUBAUDIO, cmlradio_ioctl_set_subaudio },
	{ CMLRADIO_RESERVE_TX, cmlradio_ioctl_reserve_tx },
	{ CMLRADIO_KEY, cmlradio_ioctl_key },
	{ CMLRADIO_UNKEY, cmlradio_ioctl_unkey },
	{ CMLRADIO_SEND, cmlradio_ioctl_send, CMLRADIO_IOCTL_UNLOCKED },
	{ CMLRADIO_DRAIN, cmlradio_ioctl_drain, CMLRADIO_IOCTL_UNLOCKED },
	{ CMLRADIO_RESTART_TIMEOUT, cmlradio_ioctl_restart_timeout },
	{ CMLRADIO_FOLLOW_DECODERS, cmlradio_ioctl_follow_decoders },
	{ CMLRADIO_RESYNC, cmlradio_ioctl_resync },
	{ CMLRADIO_RESET, cmlradio_ioctl_reset, CMLRADIO_IOCTL_UNLOCKED },
};

static const struct cmlradio_ioctl *cmlradio_find_ioctl(unsigned int cmd)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cmlradio_ioctls); i++)
		if (cmlradio_ioctls[i].cmd == cmd)
			return &cmlradio_ioctls[i];

	return NULL;
}

static int cmlradio_call(struct cmlradio_file *file, const struct cmlradio_ioctl *ioctl, void *arg)
{
	struct cmlradio_core *core = file->core;

	if (ioctl->flags & CMLRADIO_IOCTL_UNLOCKED)
		return ioctl->handler(file, arg);

	guard(cmlradio)(&core->radio);
	return core->gone ? -ENODEV : ioctl->handler(file, arg);
}

long cmlradio_ioctl(struct file *filp, unsigned int cmd, unsigned long address)
{
	const struct cmlradio_ioctl *ioctl = cmlradio_find_ioctl(cmd);
	bool setter = _IOC_NR(cmd) >= CMLRADIO_FIRST_SETTER;
	void __user *user = (void __user *)address;
	struct cmlradio_file *file = filp->private_data;
	bool output = _IOC_DIR(cmd) & _IOC_READ;
	size_t size = _IOC_SIZE(cmd);
	int ret;

	if (!ioctl)
		return -ENOTTY;
	if (READ_ONCE(file->core->gone))
		return -ENODEV;
	if (setter && !(filp->f_mode & FMODE_WRITE))
		return -EBADF;

	void *arg __free(kfree) = kzalloc(size, GFP_KERNEL);
	if (!arg)
		return -ENOMEM;

	if ((_IOC_DIR(cmd) & _IOC_WRITE) && copy_from_user(arg, user, size))
		return -EFAULT;

	/* Check that the buffer is writable before the call can key anything. */
	if (setter && output && copy_to_user(user, arg, size))
		return -EFAULT;

	ret = cmlradio_call(file, ioctl, arg);
	if (ret && !(ioctl->flags & CMLRADIO_IOCTL_ERROR_DETAIL))
		return ret;

	return output && copy_to_user(user, arg, size) ? -EFAULT : ret;
}
