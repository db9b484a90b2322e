/* SPDX-License-Identifier: GPL-2.0 */
/* Writing a plan to the chip, and serving its interrupt. Callers hold the device's lock. */
#ifndef _CMX880_IO_H
#define _CMX880_IO_H

#include <cmlradio/spi.h>

#include "../plan/plan.h"

/* A chip that has given no sample for this long is withholding voice. */
#define CMX880_WITHHELD_NS	NSEC_PER_MSEC

#define CMX880_WATCHDOG_NS	(100 * NSEC_PER_MSEC)

/* apply.c */
void cmx880_halt(struct cmlradio *radio);
int cmx880_pause(struct cmlradio *radio);
int cmx880_restart_decoders(struct cmlradio *radio);
int cmx880_apply(struct cmlradio *radio, unsigned long changed);

/* decoders.c */
void cmx880_signal_found(struct cmlradio *radio, u16 type);
void cmx880_signal_ended(struct cmlradio *radio, u16 type);
int cmx880_read_tones(struct cmlradio *radio, u16 started);

/* ffsk.c */
void cmx880_ffsk_sync(struct cmlradio *radio, u16 status);
bool cmx880_ffsk_put(struct cmlradio *radio, u16 word);

/* irq.c */
int cmx880_handle_status(struct cmlradio *radio);
int cmx880_run_deferred(struct cmlradio *radio);
int cmx880_service(struct cmlradio *radio);
int cmx880_serve_timed(struct cmlradio *radio);
int cmx880_poll_tones(struct cmlradio *radio);

/* modem.c */
void cmx880_modem_end(struct cmlradio *radio, bool cut);
void cmx880_modem_start_pace(struct cmlradio *radio);
void cmx880_report_fs_quality(struct cmlradio *radio, u16 status);
int cmx880_modem_sync(struct cmlradio *radio, u16 status);
void cmx880_modem_reset_tx(struct cmlradio *radio);
void cmx880_modem_init(struct cmlradio *radio);

/* pacing.c */
void cmx880_pacing_offer(struct cmlradio *radio, struct cmx880_stream *stream, u64 edge_ns);
void cmx880_pacing_stop(struct cmlradio *radio, struct cmx880_stream *stream);
u16 cmx880_pacing_masked(const struct cmx880 *cmx);
int cmx880_pacing_move(struct cmlradio *radio);
int cmx880_pacing_read_status(struct cmlradio *radio);
void cmx880_pacing_note_status(struct cmlradio *radio, u16 causes, u64 released_ns);
bool cmx880_pacing_end_at_sync(struct cmlradio *radio);
int cmx880_pacing_tick(struct cmlradio *radio);
void cmx880_share_bus(struct cmlradio *radio);

/* phase.c */
void cmx880_phase_measure_soon(struct cmlradio *radio);

/* power.c */
void cmx880_sleep_until(ktime_t when);
enum cmx880_activity cmx880_activity(struct cmlradio *radio);
bool cmx880_clock_runs(struct cmlradio *radio);
int cmx880_start_clock(struct cmlradio *radio);
int cmx880_write_power(struct cmlradio *radio, u16 power);
int cmx880_set_power(struct cmlradio *radio, u16 power);
int cmx880_reset(struct cmlradio *radio);
void cmx880_note_activity(struct cmlradio *radio);

/* program.c */
int cmx880_await_flag(struct cmlradio *radio);
int cmx880_send_word(struct cmlradio *radio, unsigned int index, u16 word);
int cmx880_write_word(struct cmlradio *radio, unsigned int index, u16 word);
int cmx880_program(struct cmlradio *radio, const u16 *words);

/* rssi.c */
int cmx880_rssi_crossed(struct cmlradio *radio, u16 flags);
int cmx880_rssi_sample(struct cmlradio *radio);
int cmx880_rssi_start_reading(struct cmlradio *radio, ktime_t asked);
int cmx880_rssi_read(struct cmlradio *radio);

/* spi.c */
int cmx880_read_status(struct cmlradio *radio);
int cmx880_move_word(struct cmlradio *radio, enum cmx880_direction direction, u16 *word);
int cmx880_move_word_and_status(struct cmlradio *radio, enum cmx880_direction direction,
				u16 *word);
u32 cmx880_command_ns(struct cmlradio *radio);
int devm_cmx880_io_init(struct cmlradio *radio);

/* stream.c */
int cmx880_stream_start(struct cmlradio *radio, enum cmx880_direction direction,
			const struct cmx880_plan *plan);
void cmx880_stream_stop(struct cmlradio *radio, enum cmx880_direction direction);
void cmx880_streams_update(struct cmlradio *radio);
u16 cmx880_irq_causes(struct cmlradio *radio, u16 status);
int cmx880_streams_serve(struct cmlradio *radio);
bool cmx880_may_withhold_voice(struct cmlradio *radio);
void cmx880_streams_watch_voice(struct cmlradio *radio);

/* voice.c. Start and stop take the device's lock themselves. */
int cmx880_voice_fill_silence(struct cmlradio *radio);
int cmx880_voice_start(struct cmlradio *radio, unsigned int index, enum cmx880_bus bus,
		       const struct cmx880_port *port);
void cmx880_voice_stop(struct cmlradio *radio, unsigned int index, const struct cmx880_port *port);
bool cmx880_voice_halt(struct cmlradio *radio, enum cmx880_bus bus);

/* watchdog.c */
int cmx880_streams_check_voice(struct cmlradio *radio);
int cmx880_streams_watchdog(struct cmlradio *radio);

#endif
