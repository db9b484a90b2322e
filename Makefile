# SPDX-License-Identifier: GPL-2.0

VERSION := 0.1.0
BUILD ?= build
KERNEL ?= stock
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
RUNNING_KDIR := /lib/modules/$(shell uname -r)/build
KDIR ?= $(RUNNING_KDIR)

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all help deps check-deps modules tools overlays demo test bench mutants docs lint \
	coverage cross compat deb check-install clean

ifeq ($(V),1)
  Q :=
  show := @:
else
  Q := @
  show := @$(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,printf '  %-7s %s\n')
endif

# The library and the tools are of use without the modules, so only a KDIR that
# was asked for has to exist.
ifneq ($(origin KDIR)$(wildcard $(KDIR)/Makefile),file)
HAVE_KERNEL := 1
endif

define no_kernel_advice
@echo "The modules were NOT built: there are no kernel headers in $(KDIR)." >&2
@tools/install/check-kernel || echo "To build for another kernel, set KDIR." >&2
endef

all: tools overlays $(if $(HAVE_KERNEL),modules)
ifndef HAVE_KERNEL
	$(no_kernel_advice)
endif

include mk/user.mk mk/kernel.mk mk/install.mk mk/lab.mk mk/sanitize.mk mk/lint.mk \
	mk/coverage.mk mk/editor.mk mk/bench.mk mk/sensitivity.mk

help:
	@echo 'make [KDIR=DIR]     modules, library, tools and overlays, into $(BUILD)/'
	@echo 'make modules        or tools, or overlays: one part of that'
	@echo 'make deps           install the Debian packages that the above need'
	@echo 'make demo           calls received and sent on a simulated chip'
	@echo '                    [AUDIO=FILE [SET=ccir1]]'
	@echo "make test           the selftests [TESTS='fx828/*'] [KERNEL=rt] [V=1]"
	@echo "make coverage       the lines that they reach [TESTS='fx828/*']"
	@echo 'make -C selftests install  the selftests, to run on a Pi [INSTALL_PATH=DIR]'
	@echo 'make bench          the drivers against spidev, into $(BUILD)/bench/ [-j2]'
	@echo "make sensitivity    calls heard in noise, with a plot [CALLS=25] [SIGNALS=selcall]"
	@echo "make fuzz           libFuzzer on the parsers [TESTS=tones-cfg] [SOAK=1]"
	@echo "make lint           the static checks [FILES='a.c b.sh']"
	@echo 'make mutants        put faults into the drivers, and see that the tests notice'
	@echo 'make docs           the manual, as HTML'
	@echo 'make cross          compile the modules for armhf, x86-64, Linux 6.1 and RT'
	@echo 'make compat         and for the newest kernel in Debian'
	@echo 'make install        or uninstall [PREFIX=$(PREFIX)] [DESTDIR=DIR]'
	@echo 'make deb            Debian packages, into $(BUILD)/deb/'
	@echo 'make check-install  prove them in a scratch root [URL=GIT_URL]'
	@echo 'make compile_commands.json  for clangd'
	@echo 'make clean'

deps:
	@tools/lab/need build

check-deps:
	@tools/lab/need --check build

export BUILD

# These reach the scripts through the environment, where no quoting can go wrong.
export AUDIO SET TESTS KERNEL FILES JOBS CPUS CLOCK SANITIZE SHORT SOAK SEED V URL

demo:
	@tools/lab/demo

test:
	@selftests/run

coverage:
	@tools/lab/coverage

mutants:
	@selftests/mutate

docs:
	@tools/lab/need docs
	@rm -rf $(BUILD)/docs-source && mkdir -p $(BUILD) && cp -a Documentation $(BUILD)/docs-source
	@tools/lab/api-page >$(BUILD)/docs-source/library-api.inc
	@sphinx-build -q -W -C -D project=cml-radio -D highlight_language=none \
		$(BUILD)/docs-source $(BUILD)/docs
	@echo "The manual is $(BUILD)/docs/index.html"

lint:
	@tools/lab/lint

cross:
	@for kernel in armhf amd64 6.1 rt; do \
		echo "Compiling the modules for $$kernel"; \
		tools/lab/cml-lab build --kernel $$kernel strict || exit; \
	done

compat: cross
	@echo "Compiling the modules for the newest kernel"
	@tools/lab/cml-lab build --kernel newest strict

deb:
	@tools/install/make-deb

check-install:
	@tools/install/check

clean:
	rm -rf $(BUILD) compile_commands.json
