// SPDX-License-Identifier: GPL-2.0
/* The CMX880's one-word buffers, the host's record in serving them, and the Fast Serial Bus. */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/seq_file.h>

#include "cmx880.h"

const struct cmx880_format sim_cmx880_formats[CMX880_DATA_KINDS] = {
	[CMX880_NO_DATA] = { "off" },
	[CMX880_VOICE] = { "voice", 1920, 16, SIM_PCM },
	[CMX880_FFSK_1200] = { "ffsk1200", 12800, 1, SIM_FFSK, 1200 },
	[CMX880_FFSK_2400] = { "ffsk2400", 6400, 1, SIM_FFSK, 2400 },
	[CMX880_C4FM] = { "c4fm", 3200, 2, SIM_C4FM },
	[CMX880_CQPSK] = { "cqpsk", 3200, 2, SIM_CQPSK },
};

s64 sim_cmx880_element_ns(const struct cmx880 *cmx, enum cmx880_data data)
{
	return sim_cycles_ns(&cmx->chip, sim_cmx880_formats[data].element_cycles);
}

static unsigned int sim_cmx880_bucket(u32 time_ns)
{
	unsigned int shift = max(fls(time_ns) - 1 - CMX880_BUCKET_BITS, 0);

	return (shift << CMX880_BUCKET_BITS) + (time_ns >> shift);
}

static u32 sim_cmx880_bucket_floor_ns(unsigned int bucket)
{
	unsigned int shift = max(bucket >> CMX880_BUCKET_BITS, 1U) - 1;

	return (bucket - (shift << CMX880_BUCKET_BITS)) << shift;
}

static void sim_cmx880_stream_leave(struct cmx880_stream *stream)
{
	stream->served = false;
	stream->arrears = 0;
	stream->owed = false;
	stream->paused = false;
	stream->paused_late = 0;
	stream->moved = false;
}

void sim_cmx880_stream_carry(struct cmx880_stream *stream, enum cmx880_data data)
{
	if (data != stream->data)
		sim_cmx880_stream_leave(stream);
	stream->data = data;
}

/*
 * A host that masks the flag has either finished, or goes on by a timer. Only its
 * next word tells which. To unmask a modem's flag is to begin a new message.
 */
static void sim_cmx880_stream_mask(struct cmx880_stream *stream, bool masked)
{
	if (masked) {
		stream->paused = stream->served || stream->owed;
		stream->arrears = 0;
	} else if (stream->paused && stream->data != CMX880_VOICE) {
		sim_cmx880_stream_leave(stream);
	}
}

/* $CE has been written. */
void sim_cmx880_stream_masked(struct cmx880 *cmx, u16 value, u16 old)
{
	u16 pending = cmx->chip.regs[STATUS] & (FLAG_RX_DATA | FLAG_TX_DATA);

	if ((value ^ old) & FLAG_RX_DATA)
		sim_cmx880_stream_mask(&cmx->rx.stream, old & FLAG_RX_DATA);
	if ((value ^ old) & FLAG_TX_DATA)
		sim_cmx880_stream_mask(&cmx->tx.stream, old & FLAG_TX_DATA);
	if ((value & ~old & pending) && sim_cmx880_reads(cmx, UNMASK_INTERRUPTS))
		sim_cmx880_raise(cmx, 0, 0);
}

static void sim_cmx880_stream_miss(struct cmx880 *cmx, struct cmx880_stream *stream, u64 words)
{
	stream->counters.missed += words;
	cmx->chip.counters.missed_deadlines += words;
}

static void sim_cmx880_stream_resume(struct cmx880 *cmx, struct cmx880_stream *stream)
{
	stream->counters.late += stream->paused_late;
	sim_cmx880_stream_miss(cmx, stream, stream->paused_late);
	stream->paused_late = 0;
	stream->paused = false;
}

/* A host that neither unmasks the flag nor moves words has no deadline to miss. */
static void sim_cmx880_stream_ask(struct cmx880 *cmx, struct cmx880_stream *stream, u16 flag)
{
	bool unmasked = sim_cmx880_all_set(cmx, INTERRUPT_MASK, flag);

	stream->counters.words++;
	stream->moved = false;
	if (stream->owed) {
		stream->arrears++;
		stream->paused_late++;
		if (!stream->paused || unmasked)
			sim_cmx880_stream_resume(cmx, stream);
	} else {
		stream->owed = stream->served || unmasked;
		stream->asked_ns = cmx->chip.now_ns;
		stream->wire_ns = 0;
	}

	if (!sim_cmx880_all_set(cmx, STATUS, flag) || !sim_cmx880_reads(cmx, IRQ_NEEDS_CHANGE))
		sim_cmx880_raise(cmx, flag, flag);
}

static void sim_cmx880_stream_account(struct cmx880 *cmx, struct cmx880_stream *stream, bool moved)
{
	struct cmx880_stream_counters *counters = &stream->counters;
	u64 waited_ns = cmx->chip.now_ns - stream->asked_ns;
	u32 overhead_ns;

	if (moved && stream->data) {
		if (stream->paused)
			sim_cmx880_stream_resume(cmx, stream);
		counters->extra += stream->moved;
		stream->moved = true;
		stream->served = true;
	}
	if (!stream->owed)
		return;
	stream->wire_ns = min(stream->wire_ns + cmx->chip.bus.entry.wire_ns, waited_ns);
	if (!moved)
		return;

	stream->owed = false;
	overhead_ns = min_t(u64, waited_ns - stream->wire_ns, U32_MAX);
	counters->overhead_count++;
	counters->overhead_sum_ns += overhead_ns;
	counters->overhead_max_ns = max(counters->overhead_max_ns, overhead_ns);
	counters->histogram[sim_cmx880_bucket(overhead_ns)]++;
}

/* Chip select has risen. */
void sim_cmx880_stream_transaction(struct cmx880 *cmx)
{
	const struct sim_log_entry *entry = &cmx->chip.bus.entry;
	struct cmx880_stream *rx = &cmx->rx.stream;

	sim_cmx880_stream_account(cmx, rx,
				  entry->op == 'R' && entry->address == RX_DATA && !rx->straddled);
	rx->straddled = false;
	sim_cmx880_stream_account(cmx, &cmx->tx.stream,
				  entry->op == 'W' && entry->address == TX_DATA);
}

/*
 * A host that was late finds the flag set again, and cannot know that it has just
 * answered it. It may stay a flag behind for several words before it catches up.
 */
void sim_cmx880_stream_written(struct cmx880 *cmx)
{
	struct cmx880_stream *stream = &cmx->tx.stream;

	if (cmx->tx.full && stream->data) {
		if (stream->arrears) {
			stream->arrears--;
			sim_cmx880_stream_miss(cmx, stream, 1);
		} else {
			sim_violation(&cmx->chip, SIM_BAD_BUSY,
				      "$C3 is written before its last word was taken");
		}
	}
	cmx->tx.full = true;
}

/* One sync pulse. Returns the word on FSB_DATA_IN. The PCM port follows only voice. */
static u16 sim_cmx880_fsb_frame(struct cmx880 *cmx, enum cmx880_sync_wiring sync,
				enum cmx880_data data, u16 word)
{
	struct cmx880_fsb *fsb = &cmx->fsb;
	int reply;

	if (!fsb->port || data != CMX880_VOICE)
		return fsb->dsp_word;
	if (fsb->wiring != CMX880_SYNC_BOTH && fsb->wiring != sync)
		return 0;

	reply = fsb->port->frame(fsb->port, word);
	if (reply >= 0)
		return reply;
	sim_violation(&cmx->chip, SIM_BAD_CONTENTION,
		      "the PCM port drives the FSB's clock or frame sync");
	return 0;
}

/*
 * RX DATA changes to @word while the host reads it. That read is too late for the
 * old word, and too early for the new one.
 */
static void sim_cmx880_stream_straddle(struct cmx880 *cmx, u16 word)
{
	struct cmx880_stream *stream = &cmx->rx.stream;
	struct sim_bus *bus = &cmx->chip.bus;
	u16 old = cmx->chip.regs[RX_DATA];

	stream->straddled = true;
	stream->counters.straddled++;
	stream->straddled_word = old;
	if (sim_cmx880_reads(cmx, TORN_WORDS))
		stream->straddled_word = (old & 0xff00) | (word & 0x00ff);
	/* The reply has been taken from the register, but its last byte is not out. */
	if (bus->bytes && bus->bytes <= sizeof(word))
		bus->entry.value = stream->straddled_word;
}

u16 sim_cmx880_stream_read(struct cmx880 *cmx)
{
	return cmx->rx.stream.straddled ? cmx->rx.stream.straddled_word : cmx->chip.regs[RX_DATA];
}

static bool sim_cmx880_is_being_read(const struct sim_chip *chip)
{
	return chip->bus.selected && chip->bus.entry.address == RX_DATA &&
	       chip->bus.entry.op != 'E' && !chip->bus.garbled && !chip->faults.absent;
}

void sim_cmx880_stream_put(struct cmx880 *cmx, enum cmx880_data data, u16 word)
{
	if (sim_cmx880_all_set(cmx, INPUT_PATH, DEST_CBUS)) {
		if (sim_cmx880_is_being_read(&cmx->chip) && !cmx->rx.stream.straddled)
			sim_cmx880_stream_straddle(cmx, word);
		cmx->chip.regs[RX_DATA] = word;
		sim_cmx880_stream_ask(cmx, &cmx->rx.stream, FLAG_RX_DATA);
	}
	if (sim_cmx880_all_set(cmx, INPUT_PATH, DEST_FSB)) {
		cmx->rx.stream.counters.fsb_words++;
		cmx->fsb.last_out = word;
		sim_cmx880_fsb_frame(cmx, CMX880_SYNC_OUT, data, word);
	}
}

u16 sim_cmx880_stream_take(struct cmx880 *cmx)
{
	if (sim_cmx880_field(cmx, OUTPUT_PATH, DATA_SOURCE) == SOURCE_FSB) {
		cmx->tx.stream.counters.fsb_words++;
		return sim_cmx880_fsb_frame(cmx, CMX880_SYNC_IN, cmx->tx.data, 0);
	}
	cmx->tx.full = false;
	if (cmx->tx.stream.data)
		sim_cmx880_stream_ask(cmx, &cmx->tx.stream, FLAG_TX_DATA);
	return cmx->chip.regs[TX_DATA];
}

void sim_cmx880_stream_show(const struct cmx880_stream *stream, const char *name,
			    struct seq_file *s)
{
	const struct cmx880_stream_counters *counters = &stream->counters;
	unsigned int i;

	seq_printf(s, "%s_words=%llu\n%s_missed=%llu\n%s_fsb_words=%llu\n", name, counters->words,
		   name, counters->missed, name, counters->fsb_words);
	seq_printf(s, "%s_late=%llu\n%s_extra=%llu\n", name, counters->late, name, counters->extra);
	seq_printf(s, "%s_overhead_count=%llu\n%s_overhead_sum_ns=%llu\n%s_overhead_max_ns=%u\n",
		   name, counters->overhead_count, name, counters->overhead_sum_ns, name,
		   counters->overhead_max_ns);
	for (i = 0; i < CMX880_BUCKETS; i++)
		if (counters->histogram[i])
			seq_printf(s, "%s_overhead_ns.%u=%u\n", name, sim_cmx880_bucket_floor_ns(i),
				   counters->histogram[i]);
}

int sim_fsb_connect(struct sim_board *board, struct sim_fsb_port *port)
{
	struct sim_chip *chip;
	unsigned long flags;

	list_for_each_entry(chip, &board->chips, node) {
		if (chip->model != &sim_cmx880_model)
			continue;
		flags = sim_chip_lock(chip);
		sim_to_cmx880(chip)->fsb.port = port;
		sim_chip_unlock(chip, flags);
		return 0;
	}
	return -ENODEV;
}
EXPORT_SYMBOL_GPL(sim_fsb_connect);
