/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: The monitor
 *
 * A monitor borrows a device's decoders, reads its events and frames, and turns them
 * into reports. When events are lost, it reports that and then the present state.
 *
 * Make one, add what it is to decode, and start it. Then poll its descriptor until its
 * deadline, and each time read reports until there are none. No call waits for a
 * signal, so one loop serves any number of monitors.
 */
#ifndef LIBCMLRADIO_MONITOR_H
#define LIBCMLRADIO_MONITOR_H

#include <cmlradio-bursts.h>
#include <cmlradio-modem.h>
#include <cmlradio-p25.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cmlradio_monitor;

/**
 * enum cmlradio_report_type - what a report tells; skip types that you don't know
 * @CMLRADIO_REPORT_EVENT: each of the kernel's events (event). When one tone follows
 *	another, the monitor adds the end of the first.
 * @CMLRADIO_REPORT_SELCALL: a selective call (selcall)
 * @CMLRADIO_REPORT_PAGE: a page (page)
 * @CMLRADIO_REPORT_FRAMES_LOST: frames were not read in time (frames_lost)
 * @CMLRADIO_REPORT_MPT1327: a codeword (mpt1327 and frame)
 * @CMLRADIO_REPORT_FFSK: bytes that followed a sync word (ffsk and frame)
 * @CMLRADIO_REPORT_P25: a P25 frame, once it has ended (p25 and frame)
 * @CMLRADIO_REPORT_P25_DAMAGED: a P25 frame sync with no readable NID (p25.content and frame)
 * @CMLRADIO_REPORT_PAGE_START: a listed pager's last tone has held long enough (page, with
 *	the lengths so far). A %CMLRADIO_REPORT_PAGE follows when the page has ended.
 * @CMLRADIO_REPORT_P25_TSBK: a trunking block, or one of the two channels that it names (p25
 *	and frame). It follows the report of its frame.
 * @CMLRADIO_REPORT_P25_CALL: a P25 call, once it has ended (p25.nac and p25.content)
 * @CMLRADIO_REPORT_P25_POLARITY: once: the P25 signal is inverted (p25.nac and p25.content).
 *	It has %CMLRADIO_REPORT_LOSS unless the signal is decoded all the same.
 * @CMLRADIO_REPORT_MDC1200: an MDC1200 burst (burst and frame)
 * @CMLRADIO_REPORT_FLEETSYNC: a FleetSync burst (burst and frame)
 * @CMLRADIO_REPORT_FMS: an FMS telegram (burst and frame)
 * @CMLRADIO_REPORT_BURST_DAMAGED: what followed a burst's sync word failed its check (frame,
 *	and the protocol in burst). It has no name, since noise gives about one a minute.
 * @CMLRADIO_REPORT_REPEATER: what a repeater does (repeater)
 */
enum cmlradio_report_type {
	CMLRADIO_REPORT_EVENT		= 0,
	CMLRADIO_REPORT_SELCALL		= 1,
	CMLRADIO_REPORT_PAGE		= 2,
	CMLRADIO_REPORT_FRAMES_LOST	= 3,
	CMLRADIO_REPORT_MPT1327		= 4,
	CMLRADIO_REPORT_FFSK		= 5,
	CMLRADIO_REPORT_P25		= 6,
	CMLRADIO_REPORT_P25_DAMAGED	= 7,
	CMLRADIO_REPORT_PAGE_START	= 8,
	CMLRADIO_REPORT_P25_TSBK	= 12,
	CMLRADIO_REPORT_P25_CALL	= 13,
	CMLRADIO_REPORT_P25_POLARITY	= 14,
	CMLRADIO_REPORT_MDC1200		= 20,
	CMLRADIO_REPORT_FLEETSYNC	= 21,
	CMLRADIO_REPORT_FMS		= 22,
	CMLRADIO_REPORT_BURST_DAMAGED	= 23,
	CMLRADIO_REPORT_REPEATER	= 26,
};

/**
 * enum cmlradio_report_flag - details of a report
 * @CMLRADIO_REPORT_SNAPSHOT: it tells a present state, not a change
 * @CMLRADIO_REPORT_LOSS: it is about an overflow, lost frames, a pause or a fault, during
 *	which calls may be missed
 */
enum cmlradio_report_flag {
	CMLRADIO_REPORT_SNAPSHOT	= 0x1,
	CMLRADIO_REPORT_LOSS		= 0x2,
};

/**
 * struct cmlradio_report - one thing that a monitor has heard
 * @type: an &enum cmlradio_report_type, which names the members in use
 * @flags: a mask of &enum cmlradio_report_flag
 * @name: one of cmlradio_report_name(), such as ``ctcss`` or ``page``; NULL for an event
 *	that is only of use to programs
 * @time_ns: when it began; for a snapshot, when it was read
 * @frame: the header of the modem frame in which it began
 * @event: the kernel's event
 * @selcall: a selective call
 * @selcall.call: the call
 * @selcall.set: the name of its set
 * @page: a page
 * @repeater: what a repeater does
 * @repeater.event: an &enum cmlradio_repeater_event, which names the members in use
 * @repeater.freq_millihz: the over's CTCSS tone, or 0
 * @repeater.length_ns: how long the over lasted
 * @repeater.during_over: the identification could not wait for a gap
 * @repeater.error: the errno of the refusal
 * @frames_lost: how many, or 0 if that is unknown
 * @mpt1327: a codeword
 * @mpt1327.codeword: corrected if that is safe, and otherwise as received
 * @mpt1327.errors: 0, 1 if a bit was corrected, or -1 if it is damaged
 * @mpt1327.sender: who sent it, as given or as learned from the channel
 * @ffsk: a part of a message. @frame has the flags of all its frames.
 * @ffsk.offset: the first byte's place in the message
 * @ffsk.data: the bytes
 * @ffsk.length: how many
 * @burst: an MDC1200, FleetSync or FMS burst
 * @p25: a P25 frame, block or call
 * @p25.nac: the network access code
 * @p25.duid: an &enum cmlradio_p25_duid, or a reserved value
 * @p25.errors: how many bits of the NID or of the block were corrected
 * @p25.content: all else that it says
 *
 * Only the library makes reports, so later releases may add members at the end of this
 * struct, or of any in its union.
 */
struct cmlradio_report {
	uint32_t type;
	uint32_t flags;
	const char *name;
	uint64_t time_ns;
	struct cmlradio_frame frame;
	union {
		struct cmlradio_event event;
		struct {
			const struct cmlradio_call *call;
			const char *set;
		} selcall;
		const struct cmlradio_page *page;
		struct {
			uint32_t event;
			uint32_t freq_millihz;
			uint64_t length_ns;
			bool during_over;
			int error;
		} repeater;
		uint32_t frames_lost;
		struct {
			uint64_t codeword;
			int errors;
			enum cmlradio_mpt1327_sender sender;
		} mpt1327;
		struct {
			uint64_t offset;
			const uint8_t *data;
			size_t length;
		} ffsk;
		struct cmlradio_burst burst;
		struct {
			uint32_t nac;
			uint32_t duid;
			int errors;
			const struct cmlradio_p25_content *content;
		} p25;
	};
};

/**
 * cmlradio_monitor_new() - make a monitor, which at first reports only events
 * @dev: a device that outlasts the monitor, and whose events nothing else reads. It
 *	may be read-only if no decoder is to be borrowed.
 *
 * Return: the monitor, or NULL: ENOMEM or EMFILE.
 */
struct cmlradio_monitor *cmlradio_monitor_new(struct cmlradio_device *dev);

/**
 * cmlradio_monitor_free() - free a monitor, and give its decoders back
 * @mon: the monitor, or NULL
 */
void cmlradio_monitor_free(struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_device() - the device that a monitor watches
 * @mon: the monitor
 *
 * Return: the device.
 */
struct cmlradio_device *cmlradio_monitor_device(const struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_add_ctcss() - listen for CTCSS tones
 * @mon: the monitor
 * @millihz: the tones
 * @count: how many
 * @bandwidth_ppm: how far off a tone may be, or 0 for the usual bandwidth
 * @flags: 0 or %CMLRADIO_DECODER_UNLISTED
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_set_decoder().
 */
int cmlradio_monitor_add_ctcss(struct cmlradio_monitor *mon, const uint32_t *millihz, size_t count,
			       uint32_t bandwidth_ppm, uint32_t flags);

/**
 * cmlradio_monitor_add_dcs() - listen for a DCS code
 * @mon: the monitor
 * @dcs: the code
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_set_decoder().
 */
int cmlradio_monitor_add_dcs(struct cmlradio_monitor *mon, const struct cmlradio_dcs *dcs);

/**
 * cmlradio_monitor_add_fast() - run the fast CTCSS detector
 * @mon: the monitor
 * @millihz: a tone, or 0 for any
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_set_decoder().
 */
int cmlradio_monitor_add_fast(struct cmlradio_monitor *mon, uint32_t millihz);

/**
 * cmlradio_monitor_add_tones() - listen for single in-band tones
 * @mon: the monitor
 * @millihz: the tones
 * @count: how many
 * @bandwidth_ppm: how far off a tone may be, or 0 for the usual bandwidth
 *
 * Tones, Selcall and pages need the same decoder, so a monitor takes one of the three,
 * or cmlradio_monitor_add_selcall_and_pages().
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_set_decoder().
 */
int cmlradio_monitor_add_tones(struct cmlradio_monitor *mon, const uint32_t *millihz, size_t count,
			       uint32_t bandwidth_ppm);

/**
 * cmlradio_monitor_add_selcall() - decode selective calls
 * @mon: the monitor
 * @selcall: the system, which is copied. If it has addresses, only calls to them are
 *	reported.
 *
 * A call that may have begun before the decoder started is dropped.
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_listen_selcall().
 */
int cmlradio_monitor_add_selcall(struct cmlradio_monitor *mon,
				 const struct cmlradio_selcall *selcall);

/**
 * cmlradio_monitor_add_pages() - decode pages
 * @mon: the monitor
 * @pagers: the list, which is copied; or NULL if the chip measures tones
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_listen_pages().
 */
int cmlradio_monitor_add_pages(struct cmlradio_monitor *mon, const struct cmlradio_pagers *pagers);

/**
 * cmlradio_monitor_add_selcall_and_pages() - decode both with the one tone decoder
 * @mon: the monitor
 * @selcall: as for cmlradio_monitor_add_selcall()
 * @pagers: as for cmlradio_monitor_add_pages()
 *
 * The decoder runs in the mode that @selcall needs, and the pagers' tones must lie in it.
 *
 * Return: 0, or -1: E2BIG if the tones of both do not fit, or as for those two functions.
 */
int cmlradio_monitor_add_selcall_and_pages(struct cmlradio_monitor *mon,
					   const struct cmlradio_selcall *selcall,
					   const struct cmlradio_pagers *pagers);

/**
 * cmlradio_monitor_ignore_repeats() - give one report for a call or page that is sent again
 * @mon: the monitor
 * @period_ns: leave out one that begins within this time of the same one that was reported
 *
 * Return: 0, or -1 with ENOMEM.
 */
int cmlradio_monitor_ignore_repeats(struct cmlradio_monitor *mon, uint64_t period_ns);

/**
 * cmlradio_monitor_add_mpt1327() - decode MPT1327 codewords
 * @mon: the monitor
 * @sync: the sync word
 * @sender: who sends on this channel; %CMLRADIO_MPT1327_UNKNOWN learns that from the
 *	codewords
 * @flags: 0, %CMLRADIO_DECODER_AUTO_BAUD or %CMLRADIO_DECODER_DATA_CARRIER
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_listen_mpt1327() and cmlradio_frames_open().
 */
int cmlradio_monitor_add_mpt1327(struct cmlradio_monitor *mon, uint16_t sync,
				 enum cmlradio_mpt1327_sender sender, uint32_t flags);

/**
 * cmlradio_monitor_add_ffsk() - report the FFSK bytes after a sync word, about 32 at a time
 * @mon: the monitor
 * @sync: the sync word
 * @message_bytes: as for cmlradio_device_listen_ffsk()
 * @flags: as for cmlradio_monitor_add_mpt1327()
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_listen_ffsk() and cmlradio_frames_open().
 */
int cmlradio_monitor_add_ffsk(struct cmlradio_monitor *mon, uint16_t sync, uint32_t message_bytes,
			      uint32_t flags);

/**
 * cmlradio_monitor_add_bursts() - decode MDC1200, FleetSync or FMS
 * @mon: the monitor
 * @protocols: a mask of one or two &enum cmlradio_burst_protocol
 * @flags: as for cmlradio_monitor_add_mpt1327()
 *
 * Return: 0, or -1: EOPNOTSUPP if the chip's sync words are fixed, or too few; EINVAL for a
 * bad mask, or if a protocol does not have the rate of the ``baud`` setting; EBUSY if this
 * monitor uses the FFSK decoder already; ENOMEM; or as for cmlradio_device_set_decoder()
 * and cmlradio_frames_open().
 */
int cmlradio_monitor_add_bursts(struct cmlradio_monitor *mon, uint32_t protocols, uint32_t flags);

/**
 * cmlradio_monitor_add_p25() - decode P25 frames, calls and trunking blocks
 * @mon: the monitor
 *
 * Return: 0, or -1: EBUSY if this monitor uses that decoder already, ENOMEM, or as for
 * cmlradio_device_listen_p25() and cmlradio_frames_open().
 */
int cmlradio_monitor_add_p25(struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_add_p25_with() - decode P25 of any polarity, or with its voice frames
 * @mon: the monitor
 * @polarity: cmlradio_monitor_add_p25() has %CMLRADIO_P25_NORMAL
 * @flags: a mask of &enum cmlradio_p25_flag
 *
 * Return: 0, or -1: EINVAL for an unknown polarity or flag, or as for
 * cmlradio_monitor_add_p25().
 */
int cmlradio_monitor_add_p25_with(struct cmlradio_monitor *mon, enum cmlradio_p25_polarity polarity,
				  uint32_t flags);

/**
 * cmlradio_monitor_add_passive() - decode the calls that other programs listen for
 * @mon: the monitor
 *
 * This takes no decoder, so the device may be read-only. It reports Selcalls of a
 * built-in set, the pages of a chip that measures tones, each MPT1327 Go To Channel
 * once, MDC1200, FleetSync and FMS, and P25's calls and voice grants.
 *
 * Return: 0, or -1 as for cmlradio_frames_open().
 */
int cmlradio_monitor_add_passive(struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_warning() - what is doubtful in the things that were added
 * @mon: the monitor
 * @index: from 0
 *
 * Return: a line for people, or NULL past the last.
 */
const char *cmlradio_monitor_warning(const struct cmlradio_monitor *mon, size_t index);

/**
 * cmlradio_monitor_start() - end the setting up, and ask for the present state
 * @mon: the monitor
 *
 * A snapshot of each state follows. Pauses that came from starting the decoders are not
 * reported.
 *
 * Return: 0, or -1 with a device error.
 */
int cmlradio_monitor_start(struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_fd() - a monitor's one descriptor, for poll()
 * @mon: the monitor
 *
 * Return: a descriptor that has POLLIN when there is input, or the device has gone.
 */
int cmlradio_monitor_fd(const struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_deadline_ns() - when to read again even if there is no input
 * @mon: the monitor
 *
 * Return: a time, which may have passed; or %CMLRADIO_NEVER.
 */
uint64_t cmlradio_monitor_deadline_ns(const struct cmlradio_monitor *mon);

/**
 * cmlradio_monitor_read() - take the next report, without waiting
 * @mon: the monitor
 * @report: out: valid, with all that it points to, until the monitor is next read or
 *	freed
 *
 * Input is taken in batches of bounded size, and each batch ends with a 0. Reading
 * until then cannot starve the rest of the loop, however busy the channel is.
 *
 * Return: 1, 0 at the end of a batch, or -1: ENOMEM if a report was dropped, or a
 * device error. A failure comes after the reports that preceded it.
 */
int cmlradio_monitor_read(struct cmlradio_monitor *mon, const struct cmlradio_report **report);

/**
 * cmlradio_monitor_flush() - finish the calls and pages that are not yet reported
 * @mon: the monitor
 *
 * Call this before freeing a monitor, or when its device has gone, and then read the
 * last batch.
 */
void cmlradio_monitor_flush(struct cmlradio_monitor *mon);

/**
 * cmlradio_report_name() - enumerate the names that reports have
 * @index: from 0
 *
 * Return: a name, or NULL past the end.
 */
const char *cmlradio_report_name(size_t index);

/**
 * cmlradio_reason_name() - name the reason for a transmission's end
 * @reason: an &enum cmlradio_reason
 *
 * Return: a name such as ``timeout``, or ``other`` for an unknown one.
 */
const char *cmlradio_reason_name(uint32_t reason);

/**
 * cmlradio_fault_name() - name a fault
 * @fault: an &enum cmlradio_fault
 *
 * Return: a name such as ``irq-stuck``, or ``other`` for an unknown one.
 */
const char *cmlradio_fault_name(uint32_t fault);

#ifdef __cplusplus
}
#endif

#endif /* LIBCMLRADIO_MONITOR_H */
