/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libcmlradio: devices, settings, Selcall, paging and scanning. The other parts are in
 * <cmlradio-modem.h>, <cmlradio-link.h>, <cmlradio-p25.h>, <cmlradio-names.h>,
 * <cmlradio-monitor.h> and <cmlradio-squelch.h>.
 * <cmlradio-base.h> states the conventions that all of them follow.
 */
#ifndef LIBCMLRADIO_H
#define LIBCMLRADIO_H

#include <cmlradio-base.h>
#include <cmlradio-device.h>
#include <cmlradio-paging.h>
#include <cmlradio-scan.h>
#include <cmlradio-selcall.h>
#include <cmlradio-settings.h>
#include <cmlradio-text.h>

#endif /* LIBCMLRADIO_H */
