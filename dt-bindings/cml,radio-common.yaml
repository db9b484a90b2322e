# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/cml,radio-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of CML two-way-radio signalling chips

maintainers:
  - The cml-radio project <maintainers@cml-radio.invalid>

properties:
  clocks:
    maxItems: 1
    description: The crystal, or the clock that drives the XTAL input.

  interrupts:
    maxItems: 1
    description:
      IRQN, level-triggered. It is open-drain, and may be wired together with
      that of other chips. Without it the chip is polled.

  vdd-supply:
    description: The chip's supply.

  label:
    description: A name for this radio, of at most 31 bytes.

  ptt-gpios:
    maxItems: 1
    description:
      Keys the transmitter while active. A resistor must hold the line inactive
      while nothing drives it.

  cos-gpios:
    maxItems: 1
    description: Active while the receiver hears a carrier.

required:
  - clocks
  - vdd-supply

additionalProperties: true
