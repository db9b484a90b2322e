/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A repeater on its devices. */
#ifndef LIBCMLRADIO_INTERNAL_REPEATER_H
#define LIBCMLRADIO_INTERNAL_REPEATER_H

#include "logic.h"
#include "monitor/source.h"
#include "selcall/selcall.h"

#define CML_REPEATER_DEVICES	3
#define CML_REPEATER_SWITCHES	8
#define CML_KEEPER_CODE_SIZE	32

enum cml_switch_use {
	CML_SWITCH_RUNNING,		/* on for as long as the repeater runs */
	CML_SWITCH_AUDIO,		/* on while an over is repeated */
	CML_SWITCH_ACTIVE,		/* on while there is a carrier, or it transmits */
};

/* A control that the repeater switches, and gives its @saved value at the end. */
struct cml_switch {
	struct cmlradio_device *dev;
	uint32_t id;
	enum cml_switch_use use;
	int64_t off;
	int64_t on;
	int64_t saved;
};

/* The keeper's Selcall codes, which are empty if there are none, and what hears them. */
struct cml_keeper {
	struct cmlradio_device *dev;
	struct cmlradio_selcall selcall;
	struct cmlradio_selcall_rx *rx;
	char disable_code[CML_KEEPER_CODE_SIZE];
	char enable_code[CML_KEEPER_CODE_SIZE];
};

/**
 * struct cmlradio_repeater - one repeater
 * @config: its options
 * @logic: its state machine
 * @keeper: control by Selcall
 * @rx: the device on the receiver
 * @tx: the one on the transmitter
 * @monitors: one for each different device, the receiver's first
 * @switches: the controls that it has taken
 * @num_switches: how many
 * @active: the state of the switches of %CML_SWITCH_ACTIVE
 * @status: for cmlradio_repeater_get_status()
 */
struct cmlradio_repeater {
	struct cml_repeater_config config;
	struct cml_logic logic;
	struct cml_keeper keeper;
	struct cmlradio_device *rx;
	struct cmlradio_device *tx;
	struct cmlradio_monitor *monitors[CML_REPEATER_DEVICES];
	struct cml_switch switches[CML_REPEATER_SWITCHES];
	size_t num_switches;
	bool active;
	struct cmlradio_repeater_status status;
};

/* check.c: completes the configuration from the devices, and refuses what they cannot do. */
int cml_repeater_check(struct cmlradio_repeater *rep);

/* keeper.c */
uint64_t cml_keeper_advance(struct cmlradio_repeater *rep, uint64_t now_ns);

/* switches.c */
int cml_switches_take(struct cmlradio_repeater *rep);
int cml_switches_set(struct cmlradio_repeater *rep, enum cml_switch_use use, bool on);
void cml_switches_restore(struct cmlradio_repeater *rep);

#endif /* LIBCMLRADIO_INTERNAL_REPEATER_H */
