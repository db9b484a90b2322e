/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: The repeater, and Morse
 *
 * Make a repeater, configure it and start it. Then serve each of its monitors as any
 * other monitor: the repeater does its work inside cmlradio_monitor_read(), and tells of
 * it in reports of the type %CMLRADIO_REPORT_REPEATER.
 *
 * It holds the key for 1.5 s at a time, so the kernel unkeys if the caller stops reading.
 */
#ifndef LIBCMLRADIO_REPEATER_H
#define LIBCMLRADIO_REPEATER_H

#include <cmlradio-monitor.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_repeater;

#define CMLRADIO_MORSE_MIN_WPM		5
#define CMLRADIO_MORSE_MAX_WPM		60
#define CMLRADIO_MORSE_WPM		20
#define CMLRADIO_MORSE_MILLIHZ		800000

#define CMLRADIO_REPEATER_STATE_DIR	"/var/lib/cml-radio"

/**
 * cmlradio_morse_encode() - turn text into steps of Morse code
 * @text: letters, digits, spaces and the punctuation of ITU-R M.1677. Letters between
 *	angle brackets run together, as in ``<SK>``.
 * @wpm: the speed, at which the word PARIS and a space take 50 dots
 * @millihz: the tone
 * @steps: out
 * @max: room in @steps
 *
 * Return: the number of steps, or -1: EINVAL for no text or a character that has no code,
 * ERANGE for the speed or a tone of 0, or E2BIG for more steps than @max.
 */
int cmlradio_morse_encode(const char *text, uint32_t wpm, uint32_t millihz,
			  struct cmlradio_step *steps, size_t max);

/**
 * enum cmlradio_repeater_event - what a %CMLRADIO_REPORT_REPEATER tells
 * @CMLRADIO_REPEATER_ENABLED: it has started, or the keeper has enabled it
 * @CMLRADIO_REPEATER_DISABLED: it has started disabled, or the keeper has disabled it
 * @CMLRADIO_REPEATER_OVER: an over has begun (freq_millihz, with CTCSS)
 * @CMLRADIO_REPEATER_OVER_END: it has ended (length_ns)
 * @CMLRADIO_REPEATER_COURTESY: the courtesy tone begins
 * @CMLRADIO_REPEATER_ID: the identification begins (during_over)
 * @CMLRADIO_REPEATER_WARNING: the over is about to time out
 * @CMLRADIO_REPEATER_TIME_OUT: it has, and that ends it (length_ns)
 * @CMLRADIO_REPEATER_BLOCKED: the transmitter refuses (error), and the repeater keeps trying
 */
enum cmlradio_repeater_event {
	CMLRADIO_REPEATER_ENABLED	= 0,
	CMLRADIO_REPEATER_DISABLED	= 1,
	CMLRADIO_REPEATER_OVER		= 2,
	CMLRADIO_REPEATER_OVER_END	= 3,
	CMLRADIO_REPEATER_COURTESY	= 4,
	CMLRADIO_REPEATER_ID		= 5,
	CMLRADIO_REPEATER_WARNING	= 6,
	CMLRADIO_REPEATER_TIME_OUT	= 7,
	CMLRADIO_REPEATER_BLOCKED	= 8,
};

/**
 * struct cmlradio_repeater_status - what a repeater is doing
 * @state: ``idle``, ``over``, ``hang``, ``id``, ``timed-out``, ``blocked`` or ``disabled``
 * @over_ns: when the present over began, or 0
 * @id_due_ns: when the next identification begins at the latest, or %CMLRADIO_NEVER
 * @overs: how many there have been
 * @time_outs: how many of them have timed out
 *
 * Later releases may add members at the end.
 */
struct cmlradio_repeater_status {
	const char *state;
	uint64_t over_ns;
	uint64_t id_due_ns;
	uint64_t overs;
	uint64_t time_outs;
};

/**
 * cmlradio_repeater_new() - make a repeater, with the default options
 *
 * Return: the repeater, or NULL with ENOMEM.
 */
struct cmlradio_repeater *cmlradio_repeater_new(void);

/**
 * cmlradio_repeater_free() - free a repeater and its monitors
 * @rep: the repeater, or NULL
 *
 * This unkeys at once, and puts back the controls that the repeater has switched. Close
 * the devices afterwards.
 */
void cmlradio_repeater_free(struct cmlradio_repeater *rep);

/**
 * cmlradio_repeater_configure() - set one option, given as text
 * @rep: a repeater that has not started
 * @option: one of those below
 * @value: its value
 *
 * ============ =================================================================
 * callsign     the identification; there is no default
 * carrier      access by carrier alone; the value is ignored
 * ctcss        access by these tones: ``HZ[:TX_HZ],...``; TX_HZ may be ``off``
 * dcs          access by this code: ``CODE[:TX_CODE]``; TX_CODE may be ``off``
 * burst        access by a burst of this tone, or of 1750 Hz if the value is empty
 * min-keyup    a period: how long the carrier or the burst must last to open it
 * hang         a period: how long PTT stays up after an over
 * courtesy     ``HZ:PERIOD,...``, or ``off``
 * id-interval  a period
 * id-window    a period: how much earlier a gap may be used for the identification
 * wpm, pitch   the identification's speed and tone
 * over-timeout a period
 * warning      a period: how long before the time-out its warning comes; or ``off``
 * ============ =================================================================
 *
 * Without one of the four kinds of access, the receiver's ``rx-ctcss`` or ``rx-dcs``
 * setting gives access, or else any carrier does.
 *
 * Return: 0, or -1: ENOENT for an unknown option, EINVAL for junk or a second kind of
 * access, ERANGE for a value, or E2BIG for too long a list or text.
 */
int cmlradio_repeater_configure(struct cmlradio_repeater *rep, const char *option,
				const char *value);

/**
 * cmlradio_repeater_set_keeper() - let Selcall codes disable and enable a repeater
 * @rep: a repeater that has not started
 * @dev: the writable device that is to hear them, or NULL for the receiver's
 * @selcall: the system, which is copied
 * @disable_code: such as ``12340``. Only the exact code counts, and no group call.
 * @enable_code: another
 *
 * Return: 0, or -1 with EINVAL for a code that cannot be received, or for two equal ones.
 */
int cmlradio_repeater_set_keeper(struct cmlradio_repeater *rep, struct cmlradio_device *dev,
				 const struct cmlradio_selcall *selcall, const char *disable_code,
				 const char *enable_code);

/**
 * cmlradio_repeater_start() - check that the devices can do the job, and take them
 * @rep: the repeater. After a failure it can only be freed.
 * @rx: the writable device on the receiver
 * @tx: the one on the transmitter, which may be @rx
 * @enabled: false starts it disabled
 *
 * Return: 0, or -1: EINVAL for options that are missing or do not fit together, EOPNOTSUPP
 * if the chips or their wiring cannot do it, ERANGE for a tone or a period that does not
 * fit into ``tx-timeout``, EBUSY if another program has a decoder or the transmitter, ENOMEM,
 * or a device error.
 */
int cmlradio_repeater_start(struct cmlradio_repeater *rep, struct cmlradio_device *rx,
			    struct cmlradio_device *tx, bool enabled);

/**
 * cmlradio_repeater_monitor() - one of the monitors that must be served
 * @rep: a repeater that has started
 * @index: from 0, the receiver's. There is one for each device.
 *
 * The receiver's monitor has the repeater's reports, and its warnings.
 *
 * Return: a monitor that belongs to the repeater, or NULL past the last.
 */
struct cmlradio_monitor *cmlradio_repeater_monitor(const struct cmlradio_repeater *rep,
						   size_t index);

/**
 * cmlradio_repeater_enable() - enable or disable a repeater that has started
 * @rep: the repeater
 * @enabled: false unkeys at once, with no identification
 */
void cmlradio_repeater_enable(struct cmlradio_repeater *rep, bool enabled);

/**
 * cmlradio_repeater_get_status() - what a repeater that has started is doing
 * @rep: the repeater
 *
 * Return: the status, valid until the next call.
 */
const struct cmlradio_repeater_status *cmlradio_repeater_get_status(struct cmlradio_repeater *rep);

/**
 * cmlradio_repeater_state_path() - the usual file for whether a repeater is enabled
 * @rx: the device on the receiver
 * @buf: for the path; %CMLRADIO_BOOT_PATH_SIZE is enough
 * @size: its size
 *
 * Return: @buf.
 */
const char *cmlradio_repeater_state_path(const struct cmlradio_device *rx, char *buf, size_t size);

/**
 * cmlradio_repeater_load_state() - read whether a repeater is enabled
 * @path: the file. If there is none, the repeater is enabled.
 * @enabled: out
 *
 * Return: 0, or -1: EINVAL if the file is damaged or in a later format, or an error from
 * reading it.
 */
int cmlradio_repeater_load_state(const char *path, bool *enabled);

/**
 * cmlradio_repeater_save_state() - store whether a repeater is enabled
 * @path: the file, in a directory that exists. A power cut leaves the old or the new one.
 * @enabled: the state
 *
 * Return: 0, or -1: EINVAL if @path is not a regular file, or an error from writing it.
 */
int cmlradio_repeater_save_state(const char *path, bool enabled);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_REPEATER_H */
