/* SPDX-License-Identifier: GPL-2.0 */
/* The modem's own data. &cmlradio.lock protects all that names no other lock. */
#ifndef _CMLRADIO_CORE_MODEM_H
#define _CMLRADIO_CORE_MODEM_H

#include <linux/poll.h>

#include <cmlradio/modem.h>

#include "../rx/decoder.h"

#define CMLRADIO_PREAMBLE_BYTE		0xaa
#define CMLRADIO_MAX_HELD_CODEWORDS	4
/* More than the number of frames whose bytes a chip can hold at once. */
#define CMLRADIO_MAX_IN_FLIGHT		16

/* A frame as it is queued, read and written. */
struct cmlradio_packet {
	struct cmlradio_frame header;
	u8 data[CMLRADIO_FRAME_MAX_DATA];
};

static inline size_t cmlradio_packet_size(const struct cmlradio_packet *packet)
{
	return sizeof(packet->header) + packet->header.length;
}

struct cmlradio_codeword {
	u64 bits;
	u64 timestamp_ns;
};

struct cmlradio_codewords {
	u64 bits;			/* the last 64 received */
	u16 before;			/* the 16 before those */
	unsigned int count;		/* of bits since the last codeword */
	unsigned int lost_bits_left;	/* until the last lost bit has left the 64 */
	unsigned int since_sync;	/* bits since a sync word went by, up to 64 */
	bool out_of_step;		/* the last codeword failed, so the bit count is in doubt */
	unsigned int failures;		/* codewords in a row */
	struct cmlradio_codeword held[CMLRADIO_MAX_HELD_CODEWORDS];	/* the first of those */
};

struct cmlradio_modem_rx {
	bool in_noise;			/* the driver knows that its bytes come from no signal */
	bool active;			/* within a message; the rest is about that */
	u32 type;
	bool in_codewords;
	u16 sync_words[CMLRADIO_NUM_SYNC_WORDS];
	u32 frame_bytes;
	u32 bytes_left;			/* 0 for no limit */
	u32 extend_bytes;		/* what a sync word in the data sets that to, or 0 */
	u32 history;			/* the last bits, in which that word is looked for */
	struct cmlradio_codewords codewords;
	struct cmlradio_packet packet;	/* being put together */
};

struct cmlradio_modem_readers {
	spinlock_t lock;		/* protects list, and each one's queue */
	struct list_head list;
	u32 last_id;
};

struct cmlradio_in_flight {
	u32 id;
	u32 end;			/* the byte count "given" after its last byte */
	bool underrun;
};

struct cmlradio_modem_tx {
	STRUCT_KFIFO_REC_2(CMLRADIO_TX_QUEUE_SIZE) queue;
	wait_queue_head_t wait;		/* for room in queue */
	struct cmlradio_packet packet;	/* being given to the chip */
	unsigned int position;		/* within that, preamble and checksums included */
	unsigned int size;
	bool chip_checksums;		/* for that packet */
	bool exhausted;			/* the driver has been told that no bytes are left */
	u32 given;			/* bytes to the chip; wraps */
	unsigned int num_in_flight;
	struct cmlradio_in_flight in_flight[CMLRADIO_MAX_IN_FLIGHT];
};

/* Lives as long as the core, except for @desc, which is invalid after unbind. */
struct cmlradio_modem {
	const struct cmlradio_modem_desc *desc;
	struct cmlradio_modem_rx rx;
	struct cmlradio_modem_readers readers;
	struct cmlradio_modem_tx tx;
};

/* modem.c */
extern const struct cmlradio_part cmlradio_modem_part;

/* codeword.c */
u16 cmlradio_checksum(const u8 data[CMLRADIO_CODEWORD_DATA]);
void cmlradio_codewords_start(struct cmlradio_modem_rx *rx);
void cmlradio_codewords_add(struct cmlradio_core *core, u8 byte, bool lost);
bool cmlradio_codewords_are_over(const struct cmlradio_modem_rx *rx);

/* read.c */
void cmlradio_modem_deliver(struct cmlradio_core *core, struct cmlradio_packet *packet);
void cmlradio_modem_hang_up(struct cmlradio_core *core);
int cmlradio_ioctl_open_frames(struct cmlradio_file *file, void *arg);

/* rx.c */
void cmlradio_modem_rx_stop(struct cmlradio_core *core, unsigned long types);
int cmlradio_ioctl_resync(struct cmlradio_file *file, void *arg);

/* tx.c */
ssize_t cmlradio_modem_write(struct cmlradio_file *file, const char __user *buf, size_t size,
			     bool nonblock);
__poll_t cmlradio_modem_poll(struct cmlradio_file *file, struct file *filp, poll_table *table);

#endif
