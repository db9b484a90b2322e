# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/cml,cmx823.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: CML CMX823 paging tone decoder

maintainers:
  - The cml-radio project <maintainers@cml-radio.invalid>

description:
  A decoder of 32 listed tones on C-BUS, which is SPI mode 0 or 3. It runs from
  2.7 to 5.5 V and a 3.579545 MHz crystal. It needs a chip select of its own.

allOf:
  - $ref: cml,radio-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    const: cml,cmx823

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 2000000

  spi-cpha: true
  spi-cpol: true

  ptt-gpios: false

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        radio@0 {
            compatible = "cml,cmx823";
            reg = <0>;
            spi-max-frequency = <2000000>;
            clocks = <&crystal>;
            vdd-supply = <&vdd_3v3>;
            interrupt-parent = <&gpio>;
            interrupts = <24 IRQ_TYPE_LEVEL_LOW>;
            cos-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
            label = "pager";
        };
    };
