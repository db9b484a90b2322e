/* SPDX-License-Identifier: GPL-2.0 */
/* For tests of the P25 receiver: the frames that the driver would give, and what comes of them. */
#ifndef SELFTESTS_UNIT_P25_AIR_H
#define SELFTESTS_UNIT_P25_AIR_H

#include "lib/p25/p25.h"

#include "air.h"

#define P25_AIR_SYMBOLS	30000
#define P25_AIR_PIECE	216

/* @log has the reports of the types in @mask, each as "TYPE NAME=VALUE...;". */
struct p25_air {
	struct cml_p25_rx rx;
	uint64_t now_ns;
	uint32_t mask;
	size_t reports;
	char log[8192];
	struct cmlradio_report last;
	struct cmlradio_p25_content content;
	size_t count;
	uint8_t dibits[P25_AIR_SYMBOLS];
};

static inline void p25_air_log(void *context, const struct cmlradio_report *report)
{
	struct p25_air *air = context;

	if (!(air->mask & 1U << report->type))
		return;

	air->reports++;
	air->last = *report;
	air->content = *report->p25.content;
	cml_append(air->log, sizeof(air->log), "%s",
		   report->type == CMLRADIO_REPORT_P25 ? cmlradio_p25_duid_name(report->p25.duid) :
		   report->type == CMLRADIO_REPORT_P25_TSBK ? "tsbk" :
		   report->type == CMLRADIO_REPORT_P25_CALL ? "call" :
		   report->type == CMLRADIO_REPORT_P25_POLARITY ? "polarity" : "damaged");
	for (size_t i = 0; i < air->content.num_fields; i++)
		cml_append(air->log, sizeof(air->log), " %s=%s", air->content.fields[i].name,
			   air->content.fields[i].text);
	cml_append(air->log, sizeof(air->log), ";");
}

static inline void p25_air_init(struct p25_air *air, uint32_t mask)
{
	memset(air, 0, sizeof(*air));
	air->rx.decoder = (struct cml_p25_decoder){ .deliver = p25_air_log, .context = air };
	air->rx.wants_normal = true;
	air->now_ns = AIR_START_NS;
	air->mask = mask;
}

static inline void p25_air_add_bytes(struct p25_air *air, const uint8_t *bytes, int length)
{
	for (int i = 0; i < 4 * length; i++)
		air->dibits[air->count++] = cml_get_bits(bytes, 2 * (size_t)i, 2);
}

/* Adds a frame. A TSDU's blocks have spaces between them. */
static inline void p25_air_add(struct p25_air *air, uint32_t nac, uint32_t duid, const char *text)
{
	uint8_t info[2 * CMLRADIO_P25_MAX_INFO], frame[CMLRADIO_P25_MAX_FRAME];
	char *copy = strdup(text), *rest = copy;
	int length = 0;

	while (rest && length >= 0) {
		int more = cmlradio_p25_parse(duid, strsep(&rest, " "), info + length);

		length = more < 0 ? more : length + more;
	}
	free(copy);
	if (length >= 0)
		length = cmlradio_p25_build(nac, duid, info, length, NULL, frame);
	if (length < 0)
		printf("# %s\n", cmlradio_last_error());
	p25_air_add_bytes(air, frame, length);
}

/* Inverts a bit of the body of the frame that begins at symbol @start. */
static inline void p25_air_flip(struct p25_air *air, size_t start, size_t bit)
{
	size_t symbol = CML_P25_HEAD_SYMBOLS - 1 + bit / 2;

	air->dibits[start + symbol + symbol / (CML_P25_STATUS_PERIOD - 1)] ^= 2 >> bit % 2;
}

/* Gives what has been added to the receiver. The chip finds each perfect frame sync. */
static inline void p25_air_feed(struct p25_air *air)
{
	struct cmlradio_frame frame = { .format = CMLRADIO_FORMAT_SYMBOLS };
	uint8_t data[P25_AIR_PIECE];
	uint64_t bits = 0;

	for (size_t i = 0; i < air->count; i++) {
		bool is_sync;

		if (!frame.length)
			frame.timestamp_ns = air->now_ns + CML_P25_NS(i);
		data[frame.length++] = air->dibits[i] << 6;
		bits = (bits << 2 | air->dibits[i]) & CML_MASK(48);
		is_sync = bits == CMLRADIO_P25_SYNC;
		if (!is_sync && frame.length < sizeof(data) && i < air->count - 1)
			continue;

		frame.flags |= is_sync ? CMLRADIO_FRAME_LAST : 0;
		cml_p25_rx_feed(&air->rx, &frame, data);
		frame.flags = is_sync ? CMLRADIO_FRAME_FIRST : 0;
		frame.length = 0;
	}
	air->now_ns += CML_P25_NS(air->count);
	air->count = 0;
}

/* The same, and then silence. Returns what was reported. */
static inline const char *p25_air_hear(struct p25_air *air)
{
	*air->log = '\0';
	p25_air_feed(air);
	air->now_ns += 2 * NS_PER_S;
	cml_p25_rx_advance(&air->rx, air->now_ns);
	return air->log;
}

#endif
