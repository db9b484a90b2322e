# SPDX-License-Identifier: GPL-2.0
#
# Installing and uninstalling, below $(DESTDIR).

.PHONY: install install-tools install-overlays install-modules install-dkms uninstall

BINDIR ?= $(PREFIX)/bin
LIBEXECDIR ?= $(PREFIX)/libexec
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
UNITDIR ?= $(PREFIX)/lib/systemd/system
DKMSDIR ?= /usr/src/cml-radio-$(VERSION)

# Where a Pi's firmware looks, if this is a Pi.
OVERLAYDIR ?= $(firstword $(foreach dir,\
	/boot/firmware/current/overlays /boot/firmware/overlays /boot/overlays,\
	$(if $(wildcard $(DESTDIR)$(dir)/.),$(dir))) $(DATADIR)/cml-radio/overlays)

# $(call into,DIRECTORY,FILES) gives a FILE:DESTINATION pair for each file.
into = $(foreach file,$2,$(file):$1/$(notdir $(file)))
TOOL_FILES := $(sort $(shell find tools/cmlctl tools/lib -type f))
tool_files = $(filter $(subst *,%,$1),$(TOOL_FILES))

SCRIPT_PAIRS = $(call into,$(LIBEXECDIR)/cml-radio,$(call tool_files,*/await-settings))
PROGRAM_PAIRS = $(call into,$(BINDIR),$(BUILD)/host/bin/cmlctl) $(SCRIPT_PAIRS)
UNIT_PAIRS = $(call into,$(UNITDIR),$(call tool_files,*.service *.timer))
DATA_PAIRS = $(BUILD)/host/lib/$(SONAME):$(LIBDIR)/$(SONAME) \
	$(call into,$(LIBDIR)/pkgconfig,$(BUILD)/host/lib/libcmlradio.pc) \
	$(call into,$(INCLUDEDIR),$(wildcard tools/lib/include/*.h)) \
	$(call into,$(INCLUDEDIR)/linux,$(wildcard include/uapi/linux/*.h)) \
	$(call into,$(UDEVDIR),$(wildcard tools/install/*.rules)) \
	$(UNIT_PAIRS) \
	$(call into,$(DATADIR)/doc/cmlctl/examples,$(call tool_files,*.ini *.conf *.cfg)) \
	$(foreach n,1 3 5 7,$(call into,$(DATADIR)/man/man$n,$(call tool_files,*.$n))) \
	$(addsuffix :$(DATADIR)/bash-completion/completions/cmlctl,\
		$(firstword $(call tool_files,*.bash *.bash-completion)))
OVERLAY_PAIRS = $(call into,$(OVERLAYDIR),$(OVERLAYS))

# The simulator is of use only in the lab.
DRIVER_FILES = $(filter-out drivers/sim/%,$(MODULE_FILES))

# $(call install_pairs,MODE,PAIRS). A Pi's boot partition has no modes to set.
define install_pairs
$(Q)umask 022; for pair in $2; do \
	to="$(DESTDIR)$${pair#*:}"; \
	mkdir -p "$${to%/*}" && rm -f "$$to" && cat "$${pair%%:*}" >"$$to" || exit; \
	$(if $1,chmod $1 "$$to" || exit;) \
done
endef

# Only a real installation changes the running system.
on_this_system = $(if $(DESTDIR),:,[ "$$(id -u)" != 0 ] ||) $1

install: install-tools install-overlays $(if $(HAVE_KERNEL),install-modules)
ifndef HAVE_KERNEL
	$(no_kernel_advice)
endif

install-tools: tools
	$(call install_pairs,755,$(PROGRAM_PAIRS))
	$(call install_pairs,,$(DATA_PAIRS))
	$(Q)for pair in $(UNIT_PAIRS) $(SCRIPT_PAIRS); do \
		sed -i 's|/usr/bin/cmlctl|$(BINDIR)/cmlctl|; s|/usr/libexec/|$(LIBEXECDIR)/|' \
			"$(DESTDIR)$${pair#*:}" || exit; \
	done
	$(Q)ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libcmlradio.so"
	$(Q)$(call on_this_system,ldconfig)
	$(Q)$(call on_this_system,groupadd --system --force cmlradio)

install-overlays: overlays
	$(call install_pairs,,$(OVERLAY_PAIRS))

install-modules: modules
	$(Q)install -D -m 644 -t "$(DESTDIR)/lib/modules/$(KDIR_RELEASE)/updates/cml-radio" \
		$$(find $(MODULE_DIR) -name '*.ko' ! -path '*/drivers/sim/*')
	$(Q)$(call on_this_system,depmod $(KDIR_RELEASE))

install-dkms:
	$(call install_pairs,,$(foreach file,$(DRIVER_FILES),$(file):$(DKMSDIR)/$(file)))
	$(Q)tools/install/dkms-conf $(VERSION) $(filter drivers/%/Kbuild,$(DRIVER_FILES)) \
		>"$(DESTDIR)$(DKMSDIR)/dkms.conf"

uninstall:
	$(Q)for pair in $(PROGRAM_PAIRS) $(DATA_PAIRS) $(OVERLAY_PAIRS) :$(LIBDIR)/libcmlradio.so; do \
		rm -f "$(DESTDIR)$${pair#*:}" || exit; \
	done
	$(Q)for dir in "$(DESTDIR)"/lib/modules/*/updates/cml-radio; do \
		[ -d "$$dir" ] || continue; \
		rm -r "$$dir" || exit; \
		$(call on_this_system,depmod "$$(basename "$${dir%/updates/*}")"); \
	done
	$(Q)$(call on_this_system,ldconfig)
