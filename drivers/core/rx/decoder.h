/* SPDX-License-Identifier: GPL-2.0 */
/* The decoders: their modes, their settings, and who has claimed them. */
#ifndef _CMLRADIO_RX_DECODER_H
#define _CMLRADIO_RX_DECODER_H

#include "../base/core.h"
#include "ctcss.h"

#define CMLRADIO_NUM_SYNC_WORDS	ARRAY_SIZE(((struct cmlradio_decoder *)NULL)->sync_words)

struct cmlradio_decoder_state {
	struct cmlradio_decoder active;
	struct cmlradio_decoder persistent;
	unsigned int claims;
	bool borrowed;
	u16 event;
};

struct cmlradio_decoders {
	const struct cmlradio_mode *modes;
	unsigned int num_modes;
	struct cmlradio_decoder_state *of_type[CMLRADIO_NUM_DECODERS];
	struct cmlradio_decoder_state undo;
	bool check_persistent;		/* cmlradio_decoder() gives the persistent settings */
	struct list_head followers;
	/* These four have a bit for each type. */
	u32 enabled;			/* the persistent setting is on */
	u32 displaced;			/* the persistent setting is not active */
	u32 waiting;			/* displaced because the chip cannot run it yet */
	u32 paused;			/* by the driver */
	struct cmlradio_timer retry;	/* for those that wait */
	struct cmlradio_ctcss_state ctcss;
	/* Optional: told which decoders stop, before their end events. */
	void (*stopping)(struct cmlradio_core *core, unsigned long types);
};

/* decoder.c */
struct cmlradio_decoder_state *cmlradio_find_decoder(struct cmlradio_core *core, u32 type);
const struct cmlradio_mode *cmlradio_find_mode(struct cmlradio_core *core, u32 type, u32 number);
unsigned int cmlradio_nearest_bandwidth(const struct cmlradio_mode *mode, u32 ppm);
void cmlradio_decoders_end(struct cmlradio_core *core, unsigned long types);
void cmlradio_update_pause_state(struct cmlradio_core *core);
int cmlradio_ioctl_decoder_info(struct cmlradio_file *file, void *arg);

/* decoder-round.c */
int cmlradio_round_setting(struct cmlradio_core *core, struct cmlradio_decoder *setting);

/* decoder-claim.c */
extern const struct cmlradio_part cmlradio_decoders_part;

void cmlradio_decoders_snapshot(struct cmlradio_file *file);
int cmlradio_ioctl_get_decoder(struct cmlradio_file *file, void *arg);
int cmlradio_ioctl_set_decoder(struct cmlradio_file *file, void *arg);
int cmlradio_ioctl_release_decoder(struct cmlradio_file *file, void *arg);
int cmlradio_ioctl_follow_decoders(struct cmlradio_file *file, void *arg);

#endif
