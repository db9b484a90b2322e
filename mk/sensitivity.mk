# SPDX-License-Identifier: GPL-2.0
#
# Calls heard against the signal-to-noise ratio: Documentation/internals/sensitivity.rst.

.PHONY: sensitivity

sensitivity:
	@tools/lab/need lab sensitivity
	@$(MAKE) -s $(BUILD)/host/bin/cmlsim
	@PATH='$(abspath $(BUILD))/host/bin':$$PATH python3 -B tools/sensitivity/measure.py \
		$(BUILD)/sensitivity $(if $(CALLS),--calls '$(CALLS)') \
		$(if $(SEED),--seed '$(SEED)') $(if $(SIGNALS),--signals $(SIGNALS))
	@echo "The plot is $(BUILD)/sensitivity/sensitivity.svg"
