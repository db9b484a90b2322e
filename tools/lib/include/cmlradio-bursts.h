/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Data bursts
 *
 * MDC1200, FleetSync and FMS: short FFSK bursts that say which unit has keyed, and why.
 * cmlradio_monitor_add_bursts() receives them.
 */
#ifndef LIBCMLRADIO_BURSTS_H
#define LIBCMLRADIO_BURSTS_H

#include <cmlradio-modem.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * enum cmlradio_burst_protocol - the kinds of burst; they also make up a mask
 * @CMLRADIO_BURST_MDC1200: Motorola's MDC1200
 * @CMLRADIO_BURST_FLEETSYNC: Kenwood's FleetSync and FleetSync II
 * @CMLRADIO_BURST_FMS: the German emergency services' Funkmeldesystem
 */
enum cmlradio_burst_protocol {
	CMLRADIO_BURST_MDC1200		= 0x1,
	CMLRADIO_BURST_FLEETSYNC	= 0x2,
	CMLRADIO_BURST_FMS		= 0x4,
};

/**
 * struct cmlradio_mdc1200 - an MDC1200 burst
 * @op: the operation, of 8 bits
 * @arg: its argument, of 8 bits
 * @unit: 16 bits: the sender of an ID, a status or an answer, or the target of a command
 * @has_extra: 1 if a second packet follows, as it does for the operations 0x35 and 0x55
 * @extra: its four bytes, the first highest. For a call, the last two are the caller.
 */
struct cmlradio_mdc1200 {
	uint32_t op;
	uint32_t arg;
	uint32_t unit;
	uint32_t has_extra;
	uint32_t extra;
};

/* Values of &cmlradio_fleetsync.command: the ID at the start of an over, and at its end. */
#define CMLRADIO_FLEETSYNC_PTT_ID	0xFE80
#define CMLRADIO_FLEETSYNC_PTT_ID_END	0xFC80

/**
 * struct cmlradio_fleetsync - a FleetSync burst; a number that it does not give is 0
 * @command: its first 16 bits
 * @fleet: the sender's fleet, from 100
 * @unit: the sender, from 1000
 * @to_fleet: the addressee's fleet
 * @to_unit: the addressee; an ID repeats the sender here
 * @status: received: the number of a status message, which is also within @command
 * @version: received: 1, or 2 for FleetSync II
 */
struct cmlradio_fleetsync {
	uint32_t command;
	uint32_t fleet;
	uint32_t unit;
	uint32_t to_fleet;
	uint32_t to_unit;
	uint32_t status;
	uint32_t version;
};

/**
 * struct cmlradio_fms - an FMS telegram
 * @id: eight digits of 4 bits, the first highest: the service, the state, two for the
 *	place and four for the vehicle
 * @status: 0 to 15
 * @model: the Baustufe bit: 1 for equipment that works in both directions
 * @to_vehicle: 1 if the control centre sent it, and 0 if the vehicle did
 * @info: 0 to 3, for the tactical information I to IV
 */
struct cmlradio_fms {
	uint32_t id;
	uint32_t status;
	uint32_t model;
	uint32_t to_vehicle;
	uint32_t info;
};

/**
 * struct cmlradio_burst - one burst
 * @protocol: one &enum cmlradio_burst_protocol, which names the member in use
 * @errors: received: how many of the modem's bits were corrected
 * @mdc1200: an MDC1200 burst
 * @fleetsync: a FleetSync burst
 * @fms: an FMS telegram
 * @padding: reserved
 */
struct cmlradio_burst {
	uint32_t protocol;
	uint32_t errors;
	union {
		struct cmlradio_mdc1200 mdc1200;
		struct cmlradio_fleetsync fleetsync;
		struct cmlradio_fms fms;
		uint32_t padding[10];
	};
};

/**
 * cmlradio_parse_mdc1200() - make an MDC1200 burst from hex numbers
 * @op: one or two digits
 * @arg: one or two digits
 * @unit: up to four digits
 * @extra: the eight digits of a second packet, or NULL
 * @burst: out
 *
 * Return: 0, or -1 with EINVAL.
 */
int cmlradio_parse_mdc1200(const char *op, const char *arg, const char *unit, const char *extra,
			   struct cmlradio_burst *burst);

/**
 * cmlradio_parse_fleetsync() - make the FleetSync ID with which a unit starts an over
 * @text: the fleet and the unit, such as ``107-1772`` or ``1071772``
 * @burst: out
 *
 * Return: 0, or -1: EINVAL for junk, or ERANGE unless the fleet is 100 to 349 and the unit
 * 1000 to 4999.
 */
int cmlradio_parse_fleetsync(const char *text, struct cmlradio_burst *burst);

/**
 * cmlradio_parse_fms() - read an FMS telegram
 * @text: ten hex digits: the ID's eight, the status, and the sum of the model bit (1), the
 *	direction (2) and four times the tactical information. Or twelve with the
 *	checksum, as multimon-ng prints them or as a modem gives the bytes.
 * @burst: out
 *
 * Return: 0, or -1: EINVAL for junk or a wrong checksum, or ERANGE if the ID is 0.
 */
int cmlradio_parse_fms(const char *text, struct cmlradio_burst *burst);

/**
 * cmlradio_burst_operation() - what a burst is for
 * @burst: the burst
 *
 * Return: a name such as ``ptt-id`` or ``emergency``, or NULL if none is known.
 */
const char *cmlradio_burst_operation(const struct cmlradio_burst *burst);

/* No burst has more bytes on the air. */
#define CMLRADIO_BURST_MAX_BYTES	48

/**
 * cmlradio_burst_encode() - the bytes that a modem sends for a burst
 * @burst: the burst. FleetSync is sent in its first version.
 * @bytes: out: from the preamble to the trailer, high bit first, with 1 for 1200 Hz; room
 *	for %CMLRADIO_BURST_MAX_BYTES
 *
 * Return: how many, or -1: EINVAL for an unknown protocol or a second packet that the
 * operation does not have, or ERANGE for a field.
 */
int cmlradio_burst_encode(const struct cmlradio_burst *burst, uint8_t *bytes);

/**
 * cmlradio_device_send_burst() - start sending a burst
 * @dev: the device
 * @burst: the burst
 * @subaudio: as for cmlradio_device_send_frame()
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip sends no FFSK, EINVAL if the protocol does not
 * have the rate of the ``baud`` setting, or as for cmlradio_burst_encode() and
 * cmlradio_device_write_frame().
 */
int cmlradio_device_send_burst(struct cmlradio_device *dev, const struct cmlradio_burst *burst,
			       const struct cmlradio_subaudio *subaudio, uint32_t flags);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_BURSTS_H */
