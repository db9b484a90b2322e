/* SPDX-License-Identifier: GPL-2.0 */
/* The decoders of cmlctl monitor, and what it offers them. */
#ifndef CMLCTL_MONITOR_H
#define CMLCTL_MONITOR_H

#include <cmlradio-modem.h>

#include "command.h"

/**
 * struct monitor - what a decoder's hooks work with
 * @dev: the device; open for writing if any decoder is chosen
 * @in_snapshot: the event in hand tells a present state, not a change
 * @sink: optional: takes each record in place of standard output
 */
struct monitor {
	struct cmlradio_device *dev;
	bool in_snapshot;
	void (*sink)(struct monitor *mon, struct record *rec);
};

/**
 * struct monitor_decoder - one decoder; monitor-decoders.c lists them
 * @options: giving the first chooses the decoder, and the others need that one.
 *	Decoders may share the name of one of the others.
 * @shared_options: optional: more of them, in a table that other commands use too
 * @types: the types of the records that it makes, with spaces between
 * @always: its hooks from @event on run even if it is not chosen, because a
 *	standing setting or another program may run the chip's decoder
 * @read_only: optional: whether its options let it work on a read-only file
 * @parse: checks its options, before the device is opened
 * @arm: starts the chip's decoder, with %CMLRADIO_DECODER_BORROW
 * @event: gets each event in order, overflows and snapshots among them
 * @frame: gets each modem frame, once monitor_open_frames() has been called
 * @advance: called with the time whenever no event is waiting. It returns when
 *	it must be called again at the latest, or %CMLRADIO_NEVER.
 * @finish: reports what is in progress, and frees. It runs whenever @parse
 *	has, whether or not the hooks between them did.
 *
 * Every hook is optional.
 */
struct monitor_decoder {
	const struct opt *options;
	const struct opt *shared_options;
	const char *types;
	bool always;
	bool (*read_only)(void);
	int (*parse)(void);
	int (*arm)(struct monitor *mon);
	void (*event)(struct monitor *mon, const struct cmlradio_event *event);
	void (*frame)(struct monitor *mon, const struct cmlradio_frame *frame, const uint8_t *data);
	uint64_t (*advance)(struct monitor *mon, uint64_t now_ns);
	void (*finish)(struct monitor *mon);
};

extern const struct monitor_decoder states_decoder;
extern const struct monitor_decoder ctcss_decoder;
extern const struct monitor_decoder fast_decoder;
extern const struct monitor_decoder dcs_decoder;
extern const struct monitor_decoder selcall_decoder;
extern const struct monitor_decoder tones_decoder;
extern const struct monitor_decoder pages_decoder;
extern const struct monitor_decoder frames_decoder;
extern const struct monitor_decoder mpt1327_decoder;
extern const struct monitor_decoder sync_decoder;
extern const struct monitor_decoder p25_decoder;

/* monitor-decoders.c: each of these calls the hook of every decoder in use. */
void decoders_add_options(struct opt_set *set);
void decoders_help(void);
void decoders_list_types(struct text *types);
bool decoders_any_chosen(void);
bool decoders_is_chosen_type(const char *type);
int decoders_parse(unsigned int *open_flags);
int decoders_arm(struct monitor *mon);
void decoders_event(struct monitor *mon, const struct cmlradio_event *event);
void decoders_frame(struct monitor *mon, const struct cmlradio_frame *frame, const uint8_t *data);
uint64_t decoders_advance(struct monitor *mon, uint64_t now_ns);
void decoders_finish(struct monitor *mon);

/* cmd-monitor.c */
void monitor_record(struct monitor *mon, struct record *rec, const char *type,
		    uint64_t timestamp_ns);
void monitor_emit(struct monitor *mon, struct record *rec);

/* monitor-frames.c */
int monitor_open_frames(struct monitor *mon);
int monitor_frames_fd(void);
void monitor_add_overrun(struct record *rec, uint32_t frame_flags);

/* monitor-mpt1327.c: set by --mpt1327. */
extern const char *mpt1327_wanted;

/* monitor-pages.c */
void monitor_report_page(struct monitor *mon, const struct cmlradio_page *page);

/* monitor-selcall.c */
void monitor_report_call(struct monitor *mon, const struct cmlradio_selcall *system,
			 const struct cmlradio_call *call);

/* monitor-states.c */
void monitor_add_presence(struct record *rec, uint16_t event_flags);
void monitor_follow_tone(struct monitor *mon, const char *type, struct cmlradio_event *last,
			 const struct cmlradio_event *event);

#endif /* CMLCTL_MONITOR_H */
