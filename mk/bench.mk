# SPDX-License-Identifier: GPL-2.0
#
# "make bench". Each part is a boot of its own, so "make -j2 bench" runs two at once.
# A part leaves its table and its JSON in build/bench/. "make bench-PART" runs one.
# BENCH_OPTIONS go to every part: --quick is a rehearsal.

BENCH_DIR := $(BUILD)/bench
BENCH_VOICE := voice-rx voice-tx voice-duplex
BENCH_PI_OTHERS := voice-shared voice-stall c4fm-rx c4fm-tx tone-event selcall-tx

# The options of "cml-lab bench" for each part, the longest first.
BENCH_PARTS := pi5 duplex shared pi4 streams others stock pi5-quick pi4-quick
bench_pi5 := --pi 5 --words 200000 $(BENCH_VOICE)
bench_duplex := voice-duplex
bench_shared := voice-shared
bench_pi4 := --pi 4 --words 200000 $(BENCH_VOICE)
bench_streams := --words 100000 --plot $(BENCH_DIR)/latency.svg voice-rx voice-tx c4fm-rx c4fm-tx
bench_others := voice-stall ffsk tone-event selcall-tx five-chips idle readers memory
bench_stock := --kernel stock --words 50000 $(BENCH_VOICE) c4fm-rx c4fm-tx
bench_pi5-quick := --pi 5 --quick $(BENCH_PI_OTHERS)
bench_pi4-quick := --pi 4 --quick $(BENCH_PI_OTHERS)

.PHONY: $(BENCH_PARTS:%=bench-%)

# A part that fails must not cost the others their run, so it only leaves a mark.
$(BENCH_PARTS:%=bench-%): bench-%:
	@mkdir -p $(BENCH_DIR) && rm -f $(addprefix $(BENCH_DIR)/$*.,json failed)
	$(show) BENCH $(BENCH_DIR)/$*.txt
	$(Q)tools/lab/cml-lab bench $(BENCH_OPTIONS) --save-json $(BENCH_DIR)/$*.json $(bench_$*) \
		>$(BENCH_DIR)/$*.txt $(if $(filter bench,$(MAKECMDGOALS)),|| touch $(BENCH_DIR)/$*.failed)

bench: $(BENCH_PARTS:%=bench-%)
	@cat $(BENCH_PARTS:%=$(BENCH_DIR)/%.txt)
	@for part in $(BENCH_PARTS); do \
		[ ! -e $(BENCH_DIR)/$$part.failed ] || { echo "bench-$$part failed" >&2; failed=1; }; \
	done; [ -z "$$failed" ]

$(BUILD)/host/profile.so: tools/lab/profile/plugin.c tools/lab/profile/qemu.h
	$(show) CC $@
	@mkdir -p $(@D)
	$(Q)$(CC) -O2 -Wall -shared -fPIC -o $@ $<
