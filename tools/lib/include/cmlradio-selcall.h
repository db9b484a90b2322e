/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Selcall
 *
 * Tone sets and their rules, encoding, and a receiver.
 *
 * The receiver is a state machine that does no I/O. Feed it every event. When no event
 * is waiting, advance it, at the latest at its deadline. After each of these, take the
 * finished calls until there are none. A monitor does all this for you.
 */
#ifndef LIBCMLRADIO_SELCALL_H
#define LIBCMLRADIO_SELCALL_H

#include <cmlradio-device.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_selcall;
struct cmlradio_selcall_rx;
struct cmlradio_call;

/* Room for the tones of a set as a string. */
#define CMLRADIO_SELCALL_TONES_SIZE	17

/**
 * cmlradio_selcall_set_name() - enumerate the built-in Selcall sets
 * @index: from 0
 *
 * Return: a name, or NULL past the end.
 */
const char *cmlradio_selcall_set_name(size_t index);

/**
 * cmlradio_selcall_new() - a Selcall system: a tone set and the rules for it
 * @set: a set's name as people type it (``ZVEI-1``, ``zvei``), or
 *	``custom:HZ,HZ,...`` with the tones 0 to 9 and then, if there are any, A
 *	to F, where ``-`` leaves one out
 *
 * Return: the system, with the set's usual tone length; or NULL: EINVAL for an unknown
 * name or a bad list, ERANGE for a tone, or ENOMEM.
 */
struct cmlradio_selcall *cmlradio_selcall_new(const char *set);

/**
 * cmlradio_selcall_free() - free a Selcall system
 * @selcall: the system, or NULL
 */
void cmlradio_selcall_free(struct cmlradio_selcall *selcall);

/**
 * cmlradio_selcall_name() - the name of a system's set
 * @selcall: the system
 *
 * Return: a name such as ``zvei1``, or ``custom``. It outlasts @selcall.
 */
const char *cmlradio_selcall_name(const struct cmlradio_selcall *selcall);

/**
 * cmlradio_selcall_tone_millihz() - the frequency of one of a system's tones
 * @selcall: the system
 * @tone: '0' to '9' or 'A' to 'F'
 *
 * Return: the frequency, or 0 if the set lacks that tone.
 */
uint32_t cmlradio_selcall_tone_millihz(const struct cmlradio_selcall *selcall, char tone);

/**
 * cmlradio_selcall_tone_ns() - the length of a system's tones
 * @selcall: the system
 *
 * Return: the length, or the shortest of a range.
 */
uint64_t cmlradio_selcall_tone_ns(const struct cmlradio_selcall *selcall);

/**
 * cmlradio_selcall_configure() - change one rule, given as text
 * @selcall: the system
 * @option: one of those below
 * @value: its value
 *
 * =============== ==============================================================
 * tone-length     a period; to receive, also a range such as ``50ms-100ms``
 * digits          the digits in a code, ``5`` or ``5-7``, or ``any`` (default),
 *                 which receives codes of four digits or more
 * repeat          the repeat tone (``E``), or ``off``
 * group           the group tone (``A``), or ``off``
 * separator       the tones that may separate two codes (``EC``), or ``off``.
 *                 The first is sent; ``off`` sends codes end to end.
 * first-tone      a period: the first tone is sent this long; or ``off``
 * preamble        a tone that is sent before the call, or ``off`` (default)
 * preamble-length a period (690 ms)
 * gap             the silence after a preamble, or for a comma in a code
 * status-gap      the longest silence before a status tone (300 ms), or ``off``.
 *                 Each call is reported that much later.
 * address         one's own codes, with commas between; adds to earlier ones
 * bandwidth       the decoder's, in percent, or ``auto`` (default)
 * =============== ==============================================================
 *
 * Return: 0, or -1: ENOENT for an unknown rule, EINVAL or ERANGE for its value, or
 * E2BIG for over 64 addresses.
 */
int cmlradio_selcall_configure(struct cmlradio_selcall *selcall, const char *option,
			       const char *value);

/**
 * cmlradio_selcall_match() - whether a code calls one of one's own addresses
 * @selcall: the system
 * @code: a code in which the group tone stands for any digit
 *
 * Return: the first address that it calls, or NULL.
 */
const char *cmlradio_selcall_match(const struct cmlradio_selcall *selcall, const char *code);

/**
 * cmlradio_selcall_encode() - turn a code into steps
 * @selcall: the system
 * @code: such as ``12345``; ``50545-76845`` puts the separator between two
 *	codes, and ``12345,67890`` a gap
 * @steps: out
 * @max: room in @steps
 *
 * Return: the number of steps, or -1: EINVAL for a code that the system cannot send or
 * a range of tone lengths, or E2BIG for more steps than @max.
 */
int cmlradio_selcall_encode(const struct cmlradio_selcall *selcall, const char *code,
			    struct cmlradio_step *steps, size_t max);

/**
 * cmlradio_device_send_selcall() - start sending a call, without waiting for its end
 * @dev: the device
 * @selcall: the system
 * @code: as for cmlradio_selcall_encode()
 * @subaudio: as for cmlradio_device_send()
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 *
 * Return: 0, or -1 as for those two functions.
 */
int cmlradio_device_send_selcall(struct cmlradio_device *dev,
				 const struct cmlradio_selcall *selcall, const char *code,
				 struct cmlradio_subaudio *subaudio, uint32_t flags);

/**
 * cmlradio_selcall_plan() - choose how a decoder will receive a system
 * @selcall: the system
 * @modes: each mode of a %CMLRADIO_DECODER_TONE
 * @num_modes: how many
 * @decoder: out: the mode, bandwidth and slots
 *
 * Return: 0, or -1: EOPNOTSUPP if there is no mode, E2BIG if the tones do not fit,
 * ERANGE for a tone, its length or the bandwidth, or EINVAL for a range of lengths with
 * no repeat tone.
 */
int cmlradio_selcall_plan(const struct cmlradio_selcall *selcall,
			  const struct cmlradio_decoder_info *modes, size_t num_modes,
			  struct cmlradio_decoder *decoder);

/**
 * cmlradio_device_can_receive_selcall() - ask, without changing anything
 * @dev: the device, which may be read-only
 * @selcall: the system
 * @left_out: out, or NULL: the tones that the chip will not hear, such as "BF";
 *	room for %CMLRADIO_SELCALL_TONES_SIZE
 *
 * Return: 0 if it can, or -1: as for cmlradio_selcall_plan(), or a device error.
 */
int cmlradio_device_can_receive_selcall(struct cmlradio_device *dev,
					const struct cmlradio_selcall *selcall, char *left_out);

/**
 * cmlradio_device_can_send_selcall() - ask whether a chip can send a system
 * @dev: the device
 * @selcall: the system
 * @left_out: out, or NULL: the tones that it cannot send; room for
 *	%CMLRADIO_SELCALL_TONES_SIZE
 *
 * Return: 0 if it can, or -1: EOPNOTSUPP if it sends no tones, or ERANGE if it cannot
 * send one that the system needs.
 */
int cmlradio_device_can_send_selcall(struct cmlradio_device *dev,
				     const struct cmlradio_selcall *selcall, char *left_out);

/**
 * cmlradio_device_listen_selcall() - start the decoder, and make its receiver
 * @dev: the device
 * @selcall: the system, which is copied
 * @flags: as for cmlradio_device_listen_ctcss()
 *
 * Return: a receiver to feed with the device's events; freeing it leaves the decoder as
 * it is. Or NULL: ENOMEM, or as for cmlradio_selcall_plan() and
 * cmlradio_device_set_decoder().
 */
struct cmlradio_selcall_rx *cmlradio_device_listen_selcall(struct cmlradio_device *dev,
							   const struct cmlradio_selcall *selcall,
							   uint32_t flags);

/**
 * cmlradio_selcall_rx_new() - make a Selcall receiver without a device
 * @selcall: the system, which is copied
 * @response_ns: how long the decoder takes to report a tone
 * @deresponse_ns: how long it takes to report a tone's end
 *
 * Return: the receiver, or NULL with ENOMEM.
 */
struct cmlradio_selcall_rx *cmlradio_selcall_rx_new(const struct cmlradio_selcall *selcall,
						    uint64_t response_ns, uint64_t deresponse_ns);

/**
 * cmlradio_selcall_rx_free() - free a Selcall receiver, and the calls that it still holds
 * @rx: the receiver, or NULL
 */
void cmlradio_selcall_rx_free(struct cmlradio_selcall_rx *rx);

/**
 * cmlradio_selcall_rx_feed() - give a Selcall receiver one event
 * @rx: the receiver
 * @event: of any type, in the order in which they were read
 */
void cmlradio_selcall_rx_feed(struct cmlradio_selcall_rx *rx, const struct cmlradio_event *event);

/**
 * cmlradio_selcall_rx_advance() - tell a Selcall receiver the time, when no event is waiting
 * @rx: the receiver
 * @now_ns: from cmlradio_now_ns()
 */
void cmlradio_selcall_rx_advance(struct cmlradio_selcall_rx *rx, uint64_t now_ns);

/**
 * cmlradio_selcall_rx_flush() - finish the calls that have ended, at the end of the input
 * @rx: the receiver
 * @now_ns: from cmlradio_now_ns()
 *
 * A call that may still go on is dropped, because its first part would be a wrong code.
 */
void cmlradio_selcall_rx_flush(struct cmlradio_selcall_rx *rx, uint64_t now_ns);

/**
 * cmlradio_selcall_rx_deadline_ns() - when a Selcall receiver must next be advanced
 * @rx: the receiver
 *
 * Return: a time, or %CMLRADIO_NEVER.
 */
uint64_t cmlradio_selcall_rx_deadline_ns(const struct cmlradio_selcall_rx *rx);

/**
 * cmlradio_selcall_rx_next() - take the oldest finished call
 * @rx: the receiver
 *
 * Return: a call that the caller frees, or NULL if there is none, which is no failure.
 */
struct cmlradio_call *cmlradio_selcall_rx_next(struct cmlradio_selcall_rx *rx);

/**
 * cmlradio_call_free() - free a call
 * @call: the call, or NULL
 */
void cmlradio_call_free(struct cmlradio_call *call);

/**
 * cmlradio_call_tones() - a call's tones, as sent
 * @call: the call
 *
 * Return: text such as ``50545E76845``.
 */
const char *cmlradio_call_tones(const struct cmlradio_call *call);

/**
 * cmlradio_call_num_codes() - how many codes a call has
 * @call: the call
 *
 * Return: 1 or more.
 */
size_t cmlradio_call_num_codes(const struct cmlradio_call *call);

/**
 * cmlradio_call_code() - one of a call's codes, with repeat tones expanded
 * @call: the call
 * @index: from 0
 *
 * Return: text such as ``50545``, or NULL past the end.
 */
const char *cmlradio_call_code(const struct cmlradio_call *call, size_t index);

/**
 * cmlradio_call_address() - which of one's own addresses was called
 * @call: the call
 *
 * Return: the first that any of the codes calls, or NULL.
 */
const char *cmlradio_call_address(const struct cmlradio_call *call);

/**
 * cmlradio_call_status() - the status tone that followed a call, after a gap
 * @call: the call
 *
 * Return: the tone's name, such as ``7``, or NULL if there was none.
 */
const char *cmlradio_call_status(const struct cmlradio_call *call);

/**
 * cmlradio_call_time_ns() - when a call began
 * @call: the call
 *
 * Return: the start of its first tone.
 */
uint64_t cmlradio_call_time_ns(const struct cmlradio_call *call);

/**
 * cmlradio_call_length_ns() - how long a call lasted
 * @call: the call
 *
 * Return: the time from its first tone's start to its last tone's end.
 */
uint64_t cmlradio_call_length_ns(const struct cmlradio_call *call);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_SELCALL_H */
