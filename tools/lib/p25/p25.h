/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files for P25's frames share. */
#ifndef LIBCMLRADIO_INTERNAL_P25_H
#define LIBCMLRADIO_INTERNAL_P25_H

#include "codes.h"

#include "cmlradio-monitor.h"

#define CML_P25_BAUD		4800
#define CML_P25_NS(symbols)	((symbols) * NS_PER_S / CML_P25_BAUD)
/* Counting from the start of the frame sync, each 36th symbol is a status symbol. */
#define CML_P25_STATUS_PERIOD	36
/* The frame sync and the NID. */
#define CML_P25_HEAD_SYMBOLS	(CMLRADIO_P25_SYNC_SYMBOLS + CMLRADIO_P25_NID_SYMBOLS)
/* A frame's body is what follows its NID, without the status symbols. */
#define CML_P25_MAX_BODY	784

#define CML_P25_HDU_BYTES	15
#define CML_P25_LC_BYTES	9
#define CML_P25_ES_BYTES	12
#define CML_P25_LAST_BLOCK	0x80
/* The algorithm of a call that is not encrypted. */
#define CML_P25_CLEAR		0x80
#define CML_P25_NUM_IDENTIFIERS	16

static inline int cml_p25_sync_level(int index)
{
	return cml_p25_level(CMLRADIO_P25_SYNC >> 2 * (CMLRADIO_P25_SYNC_SYMBOLS - 1 - index) & 3);
}

/* nid.c: corrects the NID in 33 symbols, as cmlradio_p25_decode_nid() does. */
int cml_p25_read_nid(const int16_t *symbols, uint32_t *nac, uint32_t *duid);

/* frames.c */
/* How many symbols of a body there are to read. */
size_t cml_p25_body_symbols(uint32_t duid);
/* How many bytes of information a frame has, or one block of a TSDU. */
size_t cml_p25_info_bytes(uint32_t duid);
/* For an HDU, LDU or TDULC of which @count symbols have come. Returns 0 or -1. */
int cml_p25_read_info(uint32_t duid, const int16_t *body, size_t count, uint8_t *info);
/* Returns how many bits were corrected, or -1. */
int cml_p25_read_block(const int16_t *symbols, uint8_t *block);
void cml_p25_read_voice(const int16_t *body, struct cmlradio_p25_content *content);

/**
 * struct cml_p25_band - what a channel identifier stands for
 * @base_hz: the frequency of its channel 0
 * @spacing_hz: from one carrier to the next
 * @slots: how many channels share a carrier, or 0 if the identifier is unknown
 */
struct cml_p25_band {
	uint64_t base_hz;
	uint32_t spacing_hz;
	uint32_t slots;
};

/* fields.c */
void cml_p25_add_number(struct cmlradio_p25_content *content, const char *name, uint32_t type,
			int64_t value);
/*
 * Adds the fields of a frame's information, or of a trunking block, for which @bands is
 * used and updated. A block may have two parts. Returns false if there is no such part.
 */
bool cml_p25_describe(uint32_t duid, const uint8_t *info, unsigned int part,
		      struct cml_p25_band *bands, struct cmlradio_p25_content *content);

/**
 * struct cml_p25_frame - a frame that has been received
 * @report: has all that its sync and NID tell
 * @inverted: it came upside down
 * @count: how many symbols of its body have come
 * @body: those symbols, the right way up
 */
struct cml_p25_frame {
	struct cmlradio_report report;
	bool inverted;
	size_t count;
	int16_t body[CML_P25_MAX_BODY];
};

/**
 * struct cml_p25_call - a call in progress
 * @frames: how many it has had, or 0 if there is no call
 * @failed: how many of those had information that could not be read
 * @report: has its start and NAC
 * @end_ns: when its latest frame ended
 * @content: what is known about it
 */
struct cml_p25_call {
	uint32_t frames;
	uint32_t failed;
	struct cmlradio_report report;
	uint64_t end_ns;
	struct cmlradio_p25_content content;
};

/**
 * struct cml_p25_decoder - turns frames into reports
 * @deliver: takes a report, which lasts only until it returns
 * @context: for @deliver
 * @flags: a mask of &enum cmlradio_p25_flag
 * @failed_total: how many frames and blocks have failed their checks
 * @call: the call in progress
 * @bands: the identifiers that the control channel has announced
 * @bands_nac: that channel's NAC
 * @bands_until_ns: when they are forgotten, unless it is heard again
 */
struct cml_p25_decoder {
	void (*deliver)(void *context, const struct cmlradio_report *report);
	void *context;
	uint32_t flags;
	uint64_t failed_total;
	struct cml_p25_call call;
	struct cml_p25_band bands[CML_P25_NUM_IDENTIFIERS];
	uint32_t bands_nac;
	uint64_t bands_until_ns;
};

/* decode.c */
void cml_p25_decode(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame);

/* call.c */
/* Takes a frame, before it is reported. @content is NULL if its information was lost. */
void cml_p25_call_add(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame,
		      const struct cmlradio_p25_content *content);
void cml_p25_call_end(struct cml_p25_decoder *decoder, bool terminated);
/* Ends a call that has faded. Returns when to ask again. */
uint64_t cml_p25_call_advance(struct cml_p25_decoder *decoder, uint64_t now_ns);

/**
 * struct cml_p25_levels - undoes the levels that the chip took from a chance frame sync
 * @gain: what to multiply its symbols by
 * @offset: what to add then
 * @slack: how far these may still be from doing nothing
 */
struct cml_p25_levels {
	float gain;
	float offset;
	float slack;
};

/* levels.c */
/*
 * @latest has the 24 symbols before the chip's report of a sync, or is NULL if it gave none.
 * Returns whether the chip has left the sync's last symbol out.
 */
bool cml_p25_levels_restart(struct cml_p25_levels *levels, const struct cmlradio_frame *frame,
			    const int16_t *latest);
int cml_p25_levels_correct(struct cml_p25_levels *levels, int symbol);

/**
 * struct cml_p25_rx - finds frames among the chip's symbols
 * @decoder: gets the frames
 * @wants_normal: decode those that are the right way up
 * @wants_inverted: decode the others
 * @loose: the chip has %CMLRADIO_DECODER_LOOSE_SYNC, so its frame syncs mean little
 * @heard_normal: a frame has come the right way up
 * @heard_by_chip: and its sync was good enough for the chip's usual settings
 * @heard_inverted: one has come upside down
 * @levels: for @loose
 * @restart_ns: earlier symbols came under another setting of @loose
 * @running: symbols are coming, with no gap
 * @now_ns: when the latest came
 * @window: the latest symbols, twice over, so that they can be read in order from @oldest
 * @oldest: see @window
 * @sync_bits: the first 24 dibits of the window
 * @announced: the header with which the chip has reported a sync
 * @until_nid: how many more symbols that sync's NID needs, or 0
 * @last_nac: the latest frame's NAC, once one has been heard
 * @position: how many symbols @frame has had since its start, or 0 if there is none
 * @body_symbols: how many its body needs
 * @frame: the frame in progress
 */
struct cml_p25_rx {
	struct cml_p25_decoder decoder;
	bool wants_normal;
	bool wants_inverted;
	bool loose;
	bool heard_normal;
	bool heard_by_chip;
	bool heard_inverted;
	struct cml_p25_levels levels;
	uint64_t restart_ns;
	bool running;
	uint64_t now_ns;
	int16_t window[2 * CML_P25_HEAD_SYMBOLS];
	size_t oldest;
	uint64_t sync_bits;
	struct cmlradio_frame announced;
	size_t until_nid;
	uint32_t last_nac;
	size_t position;
	size_t body_symbols;
	struct cml_p25_frame frame;
};

/* rx.c */
void cml_p25_rx_feed(struct cml_p25_rx *rx, const struct cmlradio_frame *frame,
		     const uint8_t *data);
/* Returns when to ask again. */
uint64_t cml_p25_rx_advance(struct cml_p25_rx *rx, uint64_t now_ns);
/* Forgets what has come, because the chip has been set up afresh. */
void cml_p25_rx_restart(struct cml_p25_rx *rx, uint64_t now_ns);
void cml_p25_rx_flush(struct cml_p25_rx *rx);

#endif /* LIBCMLRADIO_INTERNAL_P25_H */
