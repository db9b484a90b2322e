/* SPDX-License-Identifier: GPL-2.0 */
/* Differences between the kernels that the simulator builds on. */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#if KERNEL_VERSION(6, 4, 0) <= LINUX_VERSION_CODE
#include <linux/hex.h>
#endif

/* The setters of a GPIO controller return a status since Linux 6.17. */
#if KERNEL_VERSION(6, 17, 0) > LINUX_VERSION_CODE
#define SIM_GPIO_SET_RESULT	void
#else
#define SIM_GPIO_SET_RESULT	int
#endif

static inline unsigned int sim_spi_chip_select(struct spi_device *spi)
{
#if KERNEL_VERSION(6, 3, 0) > LINUX_VERSION_CODE
	return spi->chip_select;
#else
	return spi_get_chipselect(spi, 0);
#endif
}

/* A timer that expires in hard-interrupt context, on PREEMPT_RT too. */
static inline void sim_hrtimer_setup(struct hrtimer *timer,
				     enum hrtimer_restart (*function)(struct hrtimer *))
{
#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	timer->function = function;
#else
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
#endif
}

#endif
