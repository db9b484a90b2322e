# SPDX-License-Identifier: GPL-2.0
#
# The static checks, for tools/lab/lint. A stamp records each that a file has passed.

ifdef LINT_FILES
.PHONY: lint-files lint-spdx lint-modules

LINT := $(BUILD)/lint
stamps = $(patsubst %,$(LINT)/%.$1,$2)
passed = @mkdir -p $(@D) && touch $@

LINT_C := $(filter %.c %.h,$(LINT_FILES))
# Kernel code outside drivers/ has a Kbuild file beside it.
LINT_KERNEL := $(filter drivers/% include/% \
	$(shell find tools selftests -name Kbuild -printf '%h/%% '),$(LINT_C))
LINT_OBJECTS := $(patsubst %.c,%.o,$(filter drivers/%.c,$(LINT_C)))
LINT_USER := $(filter-out $(LINT_KERNEL),$(LINT_C))
LINT_SHELL := $(sort $(filter %.sh %.bash,$(LINT_FILES)) \
	$(shell awk 'FNR == 1 && /^.!.*sh$$/ { print FILENAME } { nextfile }' $(LINT_FILES)))
LINT_PYTHON := $(filter %.py,$(LINT_FILES))

lint-files: lint-spdx $(call stamps,checkpatch,$(LINT_C)) $(call stamps,shellcheck,$(LINT_SHELL)) \
	$(if $(LINT_OBJECTS),lint-modules) $(call stamps,kernel-doc,$(filter %.h,$(LINT_KERNEL))) \
	$(call stamps,flake8,$(LINT_PYTHON)) \
	$(if $(filter-out selftests/%,$(LINT_PYTHON)),$(LINT)/mypy) \
	$(call stamps,tidy,$(filter %.c,$(LINT_USER))) \
	$(call stamps,schema,$(filter dt-bindings/%.yaml,$(LINT_FILES)))

lint-spdx:
	@! grep -L SPDX-License-Identifier: /dev/null $(filter-out selftests/vectors/% \
		tools/lab/guest/etc/% Documentation/ABI/% %.png %.pyc %.svg,$(LINT_FILES)) | \
		sed -n '2,$$s/$$/: no SPDX line/p' | grep .

# These are about the kernel's own types and helpers, which user space lacks.
USER_IGNORES := PREFER_KERNEL_TYPES PREFER_DEFINED_ATTRIBUTE_MACRO BIT_MACRO CAMELCASE VOLATILE \
	STRCPY STRNCPY NAKED_SSCANF SSCANF_TO_KSTRTO ARRAY_SIZE PREFER_FALLTHROUGH USE_NEGATIVE_ERRNO \
	CONST_STRUCT SYMBOLIC_PERMS SPLIT_STRING
$(call stamps,checkpatch,$(LINT_USER)): IGNORES = $(USER_IGNORES)
# The harness's fixtures, variants and SKIP() are made of such macros, and scenes of such strings.
$(call stamps,checkpatch,$(filter selftests/%,$(LINT_C))): IGNORES += MACRO_WITH_FLOW_CONTROL \
	COMPLEX_MACRO MULTISTATEMENT_MACRO_USE_DO_WHILE MACRO_ARG_REUSE STRING_FRAGMENTS MISSING_SPACE
$(call stamps,checkpatch,$(filter %compat.h,$(LINT_KERNEL))): IGNORES = LINUX_VERSION_CODE \
	CONSTANT_COMPARISON MACRO_ARG_UNUSED
# The argument is an attribute's name, not an expression.
$(call stamps,checkpatch,drivers/core/user/sysfs-stats.c): IGNORES = MACRO_ARG_REUSE
# The regmap's configuration and defaults are built at probe, from the chip's table.
$(call stamps,checkpatch,drivers/core/bus/regs.c): IGNORES = CONST_STRUCT

$(LINT)/%.checkpatch: %
	$(Q)perl $(KSCRIPTS)/scripts/checkpatch.pl --no-tree --strict --terse --no-summary \
		--show-types $(IGNORES:%=--ignore %) -f $<
	$(passed)

$(LINT)/%.shellcheck: % $(wildcard tools/lab/*.sh selftests/lib/*.sh)
	$(Q)shellcheck -x -f gcc $<
	$(passed)

# Debian's Python, whatever else is on the path.
$(LINT)/%.flake8: %
	$(Q)/usr/bin/python3 -m flake8 $<
	$(passed)

$(LINT)/mypy: pyproject.toml $(wildcard tools/python/*/*.py Documentation/setup/recipes/*.py) \
		$(wildcard tools/sensitivity/*.py)
	$(Q)/usr/bin/python3 -m mypy --no-error-summary --cache-dir $(LINT)/mypy-cache $(filter %.py,$^)
	$(passed)

$(LINT)/%.kernel-doc: %
	$(Q)$(LAB_KERNEL)/build/scripts/kernel-doc -none -Werror $<
	$(passed)

# kbuild deletes an object that fails a check, and so keeps its own record.
lint-modules: | $(GUEST)/kdir
	$(call link_sources,$(LINT)/src)
	$(Q)$(MAKE) $(LAB_KBUILD) M=$(abspath $(LINT)/src) KCFLAGS=-Werror KDOC_WERROR=1 \
		C=1 CHECK=$(CURDIR)/tools/lab/sparse $(LINT_OBJECTS)

lint_CC = $(CC)
lint_CFLAGS = -O2 -Werror
$(eval $(call user_space,lint))

# The object stands for the file and all that it includes.
# Each check in a test doubles its paths, so the analyzer gives up on those sooner.
$(LINT)/selftests/%.tidy: TIDY_FLAGS = $(TEST_FLAGS) \
	$(if $(SOAK),,-Xclang -analyzer-config -Xclang max-nodes=10000)
$(LINT)/tools/lib/%.tidy: TIDY_FLAGS = $(LIB_FLAGS)
$(LINT)/tools/cmlctl/%.tidy: TIDY_FLAGS = $(CMLCTL_FLAGS)
$(LINT)/tools/bench/%.tidy: TIDY_FLAGS = $(BENCH_FLAGS)
$(LINT)/%.c.tidy: $(LINT)/obj/%.o .clang-tidy
	$(Q)report=$$(clang-tidy --quiet $*.c -- $(USER_FLAGS) $(TIDY_FLAGS) 2>&1) || \
		{ echo "$$report" | grep -E '(error|warning): '; false; }
	$(passed)

$(LINT)/%.yaml.schema: %.yaml $(wildcard dt-bindings/*.yaml) tools/lab/check-binding
	$(Q)tools/lab/check-binding $< $(KSCRIPTS) $(LAB_KERNEL)
	$(passed)
endif
