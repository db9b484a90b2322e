# SPDX-License-Identifier: GPL-2.0
#
# What the lab boots. cml-lab names the cache entries that this needs:
# LAB_KERNEL, SYSROOT and, for test programs, KSCRIPTS.

$(BUILD)/host/bin/dtparam: $(BUILD)/host/obj/tools/lab/dtparam.o
	$(show) LD $@
	@mkdir -p $(@D)
	$(Q)$(host_LINK) -lfdt

ifdef SYSROOT
arm64_CC = aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)
arm64_CFLAGS = -O2 -g
arm64_LDFLAGS = -Wl,-rpath-link,$(SYSROOT)/usr/lib/aarch64-linux-gnu
$(eval $(call user_space,arm64))
endif

ifdef LAB_KERNEL
.PHONY: lab-modules lab-guest

GUEST := $(BUILD)/$(notdir $(LAB_KERNEL))
GUEST_PROGRAMS := $(addprefix $(BUILD)/arm64/,$(TOOLS:%=bin/%) $(LIBRARY))
LAB_OVERLAYS := $(patsubst tools/lab/overlays/%-overlay.dts,$(BUILD)/overlays/%.dtbo,\
	$(wildcard tools/lab/overlays/*-overlay.dts))

LAB_ARCH_armhf := ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
LAB_ARCH_amd64 := ARCH=x86 CROSS_COMPILE=x86_64-linux-gnu-
LAB_KBUILD = -C $(LAB_KERNEL)/build W=1 CONFIG_DEBUG_INFO_BTF_MODULES= \
	$(or $(LAB_ARCH_$(KERNEL)),ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)

# Even an idle kbuild takes seconds, so it runs only when a source has changed.
# The stamp has the time of the start, so an edit during the build still counts.
$(GUEST)/modules.stamp: $(MODULE_SOURCES)
	$(call link_sources,$(GUEST)/src)
	@touch $@.new
	$(Q)$(MAKE) $(LAB_KBUILD) M=$(abspath $(GUEST)/src) modules
	@mv $@.new $@

$(GUEST)/sync9p.stamp: $(wildcard tools/lab/sync9p/*)
	@mkdir -p $(GUEST)/sync9p
	@ln -sf $(abspath $^) $(GUEST)/sync9p
	$(Q)$(MAKE) $(LAB_KBUILD) M=$(abspath $(GUEST)/sync9p) modules
	@touch $@

$(GUEST)/modules.cpio: $(GUEST)/modules.stamp $(GUEST)/sync9p.stamp tools/lab/pack
	$(Q)tools/lab/pack modules $@ $(LAB_KERNEL) $(GUEST)

$(BUILD)/arm64/programs.cpio: $(GUEST_PROGRAMS) $(shell find tools/lab/guest) tools/lab/pack
	$(Q)tools/lab/pack programs $@ $(SYSROOT) $(GUEST_PROGRAMS)

lab-modules: $(GUEST)/modules.stamp

lab-guest: $(GUEST)/modules.cpio $(BUILD)/arm64/programs.cpio $(BUILD)/host/bin/dtparam \
	$(OVERLAYS) $(LAB_OVERLAYS)
endif
