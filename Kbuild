# SPDX-License-Identifier: GPL-2.0

obj-m += $(patsubst $(src)/%Kbuild,%,$(wildcard $(src)/drivers/*/Kbuild))

# The simulator must not see the drivers' headers, or one mistake could agree
# with itself. The $$ leaves the test to the make of each subdirectory.
subdir-ccflags-y += $$(if $$(filter %/drivers/sim drivers/sim,$$(obj)),,\
	-I$(src)/include -I$(src)/include/uapi)
