#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
import sys
import cmlradio

with cmlradio.Device(sys.argv[1]) as radio, radio.monitor() as monitor:
    monitor.add_pages(file=sys.argv[2])
    for report in monitor:
        if isinstance(report, cmlradio.Page):
            print(report.name or "unlisted", *report.hz, flush=True)
