/* SPDX-License-Identifier: GPL-2.0 */
/* A device as Hamlib sees a rig, shared by all clients. */
#ifndef CMLCTL_RIGCTLD_RIG_H
#define CMLCTL_RIGCTLD_RIG_H

#include "common/device.h"

struct session;

/* Hamlib's error codes. The functions here return them negated, as the protocol does. */
enum rig_error {
	RIG_EINVAL	= 1,
	RIG_EIO		= 6,
	RIG_EREJECTED	= 9,
	RIG_ENAVAIL	= 11,
	RIG_EVFO	= 16,
};

/* In Hamlib's units: a tone in tenths of a hertz, a code's octal digits as a decimal number. */
enum rig_tone { RIG_TX_CTCSS, RIG_TX_DCS, RIG_RX_CTCSS, RIG_RX_DCS, RIG_NUM_TONES };

/**
 * struct rig - the device and its state
 * @dev: the device, open for writing
 * @name: what it calls itself
 * @frequency_hz: from --frequency, or 0
 * @dcd_event: the &enum cmlradio_event_type that stands for DCD
 * @has_tone: which tones and codes the chip has
 * @last_tone: what each was before it was turned off, or 0
 * @known: the states that the device has, a bit for each type of event
 * @present: those that hold
 * @owner: the client that holds PTT, or NULL
 * @last_refusal: so that a client that keeps trying does not fill the log
 */
struct rig {
	struct cmlradio_device *dev;
	struct text name;
	uint32_t frequency_hz;
	uint16_t dcd_event;
	bool has_tone[RIG_NUM_TONES];
	int last_tone[RIG_NUM_TONES];
	uint32_t known;
	uint32_t present;
	const struct session *owner;
	struct text last_refusal;
};

static inline int rig_code_value(uint32_t code)
{
	return (int)((code >> 6) * 100 + (code >> 3 & 7) * 10 + (code & 7));
}

int rig_start(struct rig *rig, struct cmlradio_device *dev);
int rig_update(struct rig *rig);
void rig_client_gone(struct rig *rig, const struct session *client);

int rig_set_ptt(struct rig *rig, const struct session *client, bool on);
int rig_get_state(struct rig *rig, uint16_t event);
int rig_set_tone(struct rig *rig, const struct session *client, enum rig_tone tone, int value);
int rig_get_tone(struct rig *rig, enum rig_tone tone);

#endif /* CMLCTL_RIGCTLD_RIG_H */
