# SPDX-License-Identifier: GPL-2.0
#
# "make bench". Each part is a boot of its own, so "make -j2 bench" runs two at once.
# A part leaves its table and its JSON in build/bench/. "make bench-PART" runs one.

BENCH_DIR := $(BUILD)/bench
BENCH_PI_CASES := voice-rx voice-tx voice-duplex tone-event selcall-tx

# The options of "cml-lab bench" for each part, the longest first.
BENCH_PARTS := streams duplex shared pi5 pi4 others stock
bench_streams := --plot $(BENCH_DIR)/latency.svg voice-rx voice-tx c4fm-rx c4fm-tx
bench_duplex := voice-duplex
bench_shared := voice-shared
bench_pi5 := --pi 5 --words 200000 $(BENCH_PI_CASES)
bench_pi4 := --pi 4 --words 200000 $(BENCH_PI_CASES)
bench_others := voice-stall ffsk tone-event selcall-tx five-chips idle readers memory
bench_stock := --kernel stock --words 100000 voice-rx voice-tx voice-duplex c4fm-rx c4fm-tx

.PHONY: $(BENCH_PARTS:%=bench-%)

# A part that fails must not cost the others their run, so it only leaves a mark.
$(BENCH_PARTS:%=bench-%): bench-%:
	@mkdir -p $(BENCH_DIR) && rm -f $(BENCH_DIR)/$*.*
	$(show) BENCH $(BENCH_DIR)/$*.txt
	$(Q)tools/lab/cml-lab bench $(BENCH_OPTIONS) --save-json $(BENCH_DIR)/$*.json $(bench_$*) \
		>$(BENCH_DIR)/$*.txt $(if $(filter bench,$(MAKECMDGOALS)),|| touch $(BENCH_DIR)/$*.failed)

bench: $(BENCH_PARTS:%=bench-%)
	@cat $(BENCH_PARTS:%=$(BENCH_DIR)/%.txt)
	@for part in $(BENCH_PARTS); do \
		[ ! -e $(BENCH_DIR)/$$part.failed ] || { echo "bench-$$part failed" >&2; failed=1; }; \
	done; [ -z "$$failed" ]

$(BUILD)/host/profile.so: tools/lab/profile/plugin.c
	$(show) CC $@
	@mkdir -p $(@D)
	$(Q)$(CC) -O2 -Wall -shared -fPIC -o $@ $<
