/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Devices
 *
 * Finding and opening a device, its events, and its ioctls. Where the kernel gives only
 * an errno, the message gives the range, the clash or the program that holds the
 * function.
 */
#ifndef LIBCMLRADIO_DEVICE_H
#define LIBCMLRADIO_DEVICE_H

#include <cmlradio-base.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_list;
struct cmlradio_device;
struct cmlradio_registers;

/**
 * cmlradio_list_new() - list the devices, in order of number
 *
 * The list comes from sysfs, and needs no permission. It may be empty.
 *
 * Return: the list, or NULL: ENOMEM, or an error from reading sysfs.
 */
struct cmlradio_list *cmlradio_list_new(void);

/**
 * cmlradio_list_free() - free a list of devices
 * @list: the list, or NULL
 */
void cmlradio_list_free(struct cmlradio_list *list);

/**
 * cmlradio_list_count() - how many devices a list has
 * @list: the list
 *
 * Return: the count.
 */
size_t cmlradio_list_count(const struct cmlradio_list *list);

/**
 * cmlradio_list_name() - a listed device's name
 * @list: the list
 * @index: from 0
 *
 * Return: a name such as ``cmlradio0``, or NULL past the end.
 */
const char *cmlradio_list_name(const struct cmlradio_list *list, size_t index);

/**
 * cmlradio_list_path() - a listed device's node
 * @list: the list
 * @index: from 0
 *
 * Return: a path such as ``/dev/cmlradio0``, or NULL past the end.
 */
const char *cmlradio_list_path(const struct cmlradio_list *list, size_t index);

/**
 * cmlradio_list_chip() - a listed device's chip
 * @list: the list
 * @index: from 0
 *
 * Return: a name such as ``fx828``, or NULL past the end.
 */
const char *cmlradio_list_chip(const struct cmlradio_list *list, size_t index);

/**
 * cmlradio_list_label() - a listed device's label
 * @list: the list
 * @index: from 0
 *
 * Return: the label, "" if it has none, or NULL past the end.
 */
const char *cmlradio_list_label(const struct cmlradio_list *list, size_t index);

/**
 * cmlradio_list_counter() - read one of a listed device's counters, from sysfs
 * @list: the list
 * @index: from 0
 * @name: a member of &struct cmlradio_stats other than ``own_events_lost``
 * @value: out: its value now
 *
 * Unlike cmlradio_device_get_stats(), this needs no permission.
 *
 * Return: 0, or -1: EINVAL past the end, ENODEV if the device has gone, ENOENT if its
 * driver has no such counter, or an error from reading sysfs.
 */
int cmlradio_list_counter(const struct cmlradio_list *list, size_t index, const char *name,
			  uint64_t *value);

/* For cmlradio_device_open(). */
#define CMLRADIO_OPEN_WRITE	0x1U
#define CMLRADIO_OPEN_NONBLOCK	0x2U

/**
 * cmlradio_device_open() - open a device, close-on-exec
 * @name: a path, ``cmlradioN``, a label or a chip's name; NULL or "" for the only
 *	device
 * @flags: %CMLRADIO_OPEN_WRITE allows calls that change something.
 *	%CMLRADIO_OPEN_NONBLOCK sets O_NONBLOCK, so that read() on the descriptor and
 *	cmlradio_device_write_frame() fail with EAGAIN rather than wait.
 *
 * Calls that take a time-out wait for that long under either flag, and
 * cmlradio_device_drain() always waits. An event loop watches for %CMLRADIO_EVENT_PTT
 * or %CMLRADIO_EVENT_TX_END instead.
 *
 * Return: the device, or NULL: ENODEV if none matches, ENOTUNIQ if several do, EACCES
 * without permission, ENOTTY if the path is no radio device, EINVAL for an unknown
 * flag, or ENOMEM.
 */
struct cmlradio_device *cmlradio_device_open(const char *name, unsigned int flags);

/**
 * cmlradio_device_close() - close a device
 * @dev: the device, or NULL
 *
 * This unkeys at once, and gives borrowed decoders back. Free the device's monitor or
 * scan first.
 */
void cmlradio_device_close(struct cmlradio_device *dev);

/**
 * cmlradio_device_name() - a device's name
 * @dev: the device
 *
 * Return: a name such as ``cmlradio0``.
 */
const char *cmlradio_device_name(const struct cmlradio_device *dev);

/**
 * cmlradio_device_path() - the node through which a device was opened
 * @dev: the device
 *
 * Return: the path.
 */
const char *cmlradio_device_path(const struct cmlradio_device *dev);

/**
 * cmlradio_device_info() - what a device is, and what it can do
 * @dev: the device
 *
 * Return: the answer to %CMLRADIO_GET_INFO, valid until the device is closed.
 */
const struct cmlradio_info *cmlradio_device_info(const struct cmlradio_device *dev);

/**
 * cmlradio_device_has_decoder() - whether a chip has a type of decoder
 * @dev: the device
 * @type: an &enum cmlradio_decoder_type
 *
 * Return: true if it has.
 */
bool cmlradio_device_has_decoder(const struct cmlradio_device *dev, uint32_t type);

/**
 * cmlradio_device_fd() - a device's descriptor, for poll()
 * @dev: the device
 *
 * Return: the descriptor. POLLIN means that an event waits, and POLLOUT that there is
 * room for a frame.
 */
int cmlradio_device_fd(const struct cmlradio_device *dev);

/**
 * cmlradio_device_get_stats() - read the counters
 * @dev: the device
 * @stats: out
 *
 * Return: 0, or -1 with a device error.
 */
int cmlradio_device_get_stats(struct cmlradio_device *dev, struct cmlradio_stats *stats);

/**
 * cmlradio_device_read_events() - wait for events
 * @dev: the device
 * @events: out
 * @max: room in @events
 * @timeout_ns: how long to wait: 0 for not at all, or %CMLRADIO_NEVER
 *
 * Return: how many were read, 0 after the time-out, or -1: EINTR for a signal, EINVAL
 * if @max is 0, or a device error.
 */
int cmlradio_device_read_events(struct cmlradio_device *dev, struct cmlradio_event *events,
				size_t max, uint64_t timeout_ns);

/**
 * cmlradio_device_query_state() - queue a snapshot event for each state
 * @dev: the device
 *
 * Return: 0, or -1 with a device error.
 */
int cmlradio_device_query_state(struct cmlradio_device *dev);

/**
 * cmlradio_device_set_event_mask() - choose which events are queued from now on
 * @dev: the device
 * @mask: bit N stands for &enum cmlradio_event_type N
 *
 * Return: 0, or -1 with a device error.
 */
int cmlradio_device_set_event_mask(struct cmlradio_device *dev, uint64_t mask);

/**
 * cmlradio_device_control_info() - describe a control
 * @dev: the device
 * @id: the control; with %CMLRADIO_CTRL_NEXT, the first one above it
 * @info: out
 *
 * Return: 0, or -1: ENOENT if the device lacks it, or a device error.
 */
int cmlradio_device_control_info(struct cmlradio_device *dev, uint32_t id,
				 struct cmlradio_control_info *info);

/**
 * cmlradio_device_get_controls() - read controls
 * @dev: the device
 * @controls: their ids in, and their values out
 * @count: how many
 *
 * Return: 0, or -1: ENOENT if the device lacks one, E2BIG for too many, EBUSY if one
 * cannot be measured now, or a device error.
 */
int cmlradio_device_get_controls(struct cmlradio_device *dev, struct cmlradio_control *controls,
				 size_t count);

/**
 * cmlradio_device_set_controls() - change controls, all or nothing
 * @dev: the device
 * @controls: in, and out with the values that the chip got
 * @count: how many
 * @flags: 0 or %CMLRADIO_CONTROLS_TRY
 *
 * Return: 0, or -1: ENOENT if the device lacks one, ERANGE for a value, EACCES if one
 * is read-only, E2BIG for too many, EBUSY for a clash with what the chip is doing, or a
 * device error.
 */
int cmlradio_device_set_controls(struct cmlradio_device *dev, struct cmlradio_control *controls,
				 size_t count, uint32_t flags);

/**
 * cmlradio_device_decoder_info() - describe one mode of a decoder
 * @dev: the device
 * @type: an &enum cmlradio_decoder_type
 * @mode: from 0
 * @info: out
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip lacks the decoder, EINVAL if that lacks the
 * mode, or a device error.
 */
int cmlradio_device_decoder_info(struct cmlradio_device *dev, uint32_t type, uint32_t mode,
				 struct cmlradio_decoder_info *info);

/**
 * cmlradio_device_get_decoder() - read a decoder's setting
 * @dev: the device
 * @type: an &enum cmlradio_decoder_type
 * @flags: 0 for the one that runs, or %CMLRADIO_DECODER_STANDING for the persistent
 *	one
 * @decoder: out
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip lacks the decoder, or a device error.
 */
int cmlradio_device_get_decoder(struct cmlradio_device *dev, uint32_t type, uint32_t flags,
				struct cmlradio_decoder *decoder);

/**
 * cmlradio_device_set_decoder() - start, change or stop a decoder
 * @dev: the device
 * @decoder: in, and out with what the chip got
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip lacks the function, ERANGE for a tone or
 * bandwidth, E2BIG for too many tones, EBUSY if another file has the decoder or it
 * clashes with another, EINVAL for a malformed setting, or a device error.
 */
int cmlradio_device_set_decoder(struct cmlradio_device *dev, struct cmlradio_decoder *decoder);

/**
 * cmlradio_device_release_decoder() - end a claim on a decoder, or give a borrowed one back
 * @dev: the device
 * @type: an &enum cmlradio_decoder_type
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip lacks the decoder, or a device error.
 */
int cmlradio_device_release_decoder(struct cmlradio_device *dev, uint32_t type);

/**
 * cmlradio_device_follow_decoders() - rely on decoders' persistent settings
 * @dev: a writable device, which then gets %CMLRADIO_EVENT_SETTINGS
 * @types: a bit for each decoder, or 0 for none; see %CMLRADIO_FOLLOW_DECODERS
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip lacks one of them, or a device error.
 */
int cmlradio_device_follow_decoders(struct cmlradio_device *dev, uint32_t types);

/**
 * cmlradio_device_listen_ctcss() - start the CTCSS decoder
 * @dev: the device
 * @millihz: the tones
 * @count: how many
 * @bandwidth_ppm: how far off a tone may be, or 0 for the usual bandwidth
 * @flags: added to %CMLRADIO_DECODER_ENABLE; usually %CMLRADIO_DECODER_BORROW
 *
 * The tones get %CMLRADIO_DECODER_GUARD, which keeps their neighbours out.
 *
 * Return: 0, or -1 as for cmlradio_device_set_decoder().
 */
int cmlradio_device_listen_ctcss(struct cmlradio_device *dev, const uint32_t *millihz,
				 size_t count, uint32_t bandwidth_ppm, uint32_t flags);

#define CMLRADIO_MAX_CTCSS_PAIRS	(2 * CMLRADIO_MAX_SLOTS)

/**
 * struct cmlradio_ctcss_pair - two tones, of which at least one is listed
 * @low_millihz: the lower
 * @high_millihz: the higher
 */
struct cmlradio_ctcss_pair {
	uint32_t low_millihz;
	uint32_t high_millihz;
};

/**
 * cmlradio_device_ctcss_overlaps() - the tones that the CTCSS decoder may confuse
 * @dev: the device, with all the decoders on that are to run together
 * @flags: %CMLRADIO_DECODER_STANDING for the persistent setting, or 0 for the active one
 * @pairs: gets each listed tone with a standard or listed neighbour that may pass for it
 *
 * Return: how many pairs there are, or -1: EOPNOTSUPP if the chip has no CTCSS decoder,
 * EINVAL if its driver is too old to say, or a device error.
 */
int cmlradio_device_ctcss_overlaps(struct cmlradio_device *dev, uint32_t flags,
				   struct cmlradio_ctcss_pair pairs[CMLRADIO_MAX_CTCSS_PAIRS]);

/**
 * cmlradio_device_listen_dcs() - start the DCS decoder
 * @dev: the device
 * @dcs: the code
 * @flags: added to %CMLRADIO_DECODER_ENABLE; usually %CMLRADIO_DECODER_BORROW
 *
 * Return: 0, or -1 as for cmlradio_device_set_decoder().
 */
int cmlradio_device_listen_dcs(struct cmlradio_device *dev, const struct cmlradio_dcs *dcs,
			       uint32_t flags);

/**
 * cmlradio_device_listen_fast() - start the fast CTCSS detector
 * @dev: the device
 * @millihz: a tone, or 0 for any
 * @flags: added to %CMLRADIO_DECODER_ENABLE; usually %CMLRADIO_DECODER_BORROW
 *
 * Return: 0, or -1 as for cmlradio_device_set_decoder().
 */
int cmlradio_device_listen_fast(struct cmlradio_device *dev, uint32_t millihz, uint32_t flags);

/**
 * cmlradio_device_get_subaudio() - read the sub-audio that transmissions carry by default
 * @dev: the device
 * @subaudio: out
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip only receives, or a device error.
 */
int cmlradio_device_get_subaudio(struct cmlradio_device *dev, struct cmlradio_subaudio *subaudio);

/**
 * cmlradio_device_set_subaudio() - set the sub-audio that transmissions carry by default
 * @dev: the device
 * @subaudio: in, and out with what the chip got
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip cannot send it, ERANGE for its frequency,
 * EBUSY if another file has the transmitter or the fast detector needs another tone, or
 * a device error.
 */
int cmlradio_device_set_subaudio(struct cmlradio_device *dev, struct cmlradio_subaudio *subaudio);

/**
 * cmlradio_device_reserve_tx() - keep the transmitter between transmissions
 * @dev: the device
 * @reserve: true to keep it, false to let it go
 *
 * Return: 0, or -1: EBUSY if another file has it, EOPNOTSUPP if the chip only receives,
 * or a device error.
 */
int cmlradio_device_reserve_tx(struct cmlradio_device *dev, bool reserve);

/**
 * cmlradio_device_key() - key the transmitter, without waiting
 * @dev: the device
 * @key: in, and out with the sub-audio that the chip got
 *
 * Return: 0, or -1: EBUSY if another file has the transmitter, EAGAIN if
 * ``refuse-busy`` or ``tx-rest`` forbids it now, ENOLINK if the PTT line does not
 * follow, ERANGE for the tone or a length past ``tx-timeout``, EOPNOTSUPP if the chip
 * cannot send that, or a device error.
 */
int cmlradio_device_key(struct cmlradio_device *dev, struct cmlradio_key *key);

/**
 * cmlradio_device_unkey() - let go of the key
 * @dev: the device
 * @flags: 0 lets what is queued and the tail follow; %CMLRADIO_UNKEY_NOW does not
 *
 * Return: 0, or -1: EINVAL for an unknown flag, or a device error.
 */
int cmlradio_device_unkey(struct cmlradio_device *dev, uint32_t flags);

/**
 * cmlradio_device_restart_timeout() - give one's transmission a whole time-out from now
 * @dev: the device that keyed
 *
 * Return: 0, or -1: ENOENT if it is not transmitting, as after a time-out, or a device
 * error.
 */
int cmlradio_device_restart_timeout(struct cmlradio_device *dev);

/**
 * cmlradio_device_send() - start a tone sequence, without waiting for its end
 * @dev: the device
 * @steps: in, and out with what the chip got
 * @count: how many
 * @subaudio: in and out; NULL for the device's persistent setting
 * @flags: 0 or %CMLRADIO_TX_NO_PTT
 *
 * Return: 0, or -1: EINVAL for no steps, E2BIG for too many, or as for
 * cmlradio_device_key().
 */
int cmlradio_device_send(struct cmlradio_device *dev, struct cmlradio_step *steps, size_t count,
			 struct cmlradio_subaudio *subaudio, uint32_t flags);

/**
 * cmlradio_device_drain() - wait for the end of one's transmission
 * @dev: the device
 *
 * It does not wait for a key that has no set length.
 *
 * Return: 0, or -1: EINTR for a signal. If the transmission was cut short: ETIMEDOUT by
 * the time-out, ECANCELED by an unkey or a reset, EPIPE by an underrun, or a device
 * error.
 */
int cmlradio_device_drain(struct cmlradio_device *dev);

/**
 * cmlradio_device_reset() - reset the chip, and give it its settings again
 * @dev: the device
 *
 * Return: 0, or -1: EBUSY while another file transmits, or a device error.
 */
int cmlradio_device_reset(struct cmlradio_device *dev);

/**
 * cmlradio_registers_read() - take a snapshot of the registers in sysfs, in order of name
 * @dev: the device
 *
 * Return: the registers, or NULL: ENOMEM, or an error from reading sysfs.
 */
struct cmlradio_registers *cmlradio_registers_read(struct cmlradio_device *dev);

/**
 * cmlradio_registers_free() - free a snapshot of registers
 * @regs: the registers, or NULL
 */
void cmlradio_registers_free(struct cmlradio_registers *regs);

/**
 * cmlradio_registers_count() - how many registers there are
 * @regs: the registers
 *
 * Return: the count.
 */
size_t cmlradio_registers_count(const struct cmlradio_registers *regs);

/**
 * cmlradio_registers_name() - a register's name
 * @regs: the registers
 * @index: from 0
 *
 * Return: the name, or NULL past the end.
 */
const char *cmlradio_registers_name(const struct cmlradio_registers *regs, size_t index);

/**
 * cmlradio_registers_value() - a register's value
 * @regs: the registers
 * @index: from 0
 *
 * Return: text such as ``0x41``, several words for a table, "" if only root may read
 * it, or NULL past the end.
 */
const char *cmlradio_registers_value(const struct cmlradio_registers *regs, size_t index);

/**
 * cmlradio_registers_find() - look a register up
 * @regs: the registers
 * @name: in any letter case, and with - for _ if need be
 *
 * Return: its index, or -1 with ENOENT.
 */
int cmlradio_registers_find(const struct cmlradio_registers *regs, const char *name);

/**
 * cmlradio_device_write_register() - write a register, as root
 * @dev: the device
 * @name: as for cmlradio_registers_find()
 * @value: the value
 *
 * Return: 0, or -1: ENOENT for the name, EACCES or EPERM if it is read-only or the
 * caller may not, EINVAL or ERANGE for the value, EBUSY while a program uses the chip,
 * or a device error.
 */
int cmlradio_device_write_register(struct cmlradio_device *dev, const char *name, uint32_t value);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_DEVICE_H */
