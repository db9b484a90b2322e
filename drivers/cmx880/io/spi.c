// SPDX-License-Identifier: GPL-2.0
/* Prebuilt SPI messages for the time-critical registers: STATUS, RX DATA and TX DATA. */

#include "io.h"

#define CMX880_COMMAND_BYTES 3

struct cmx880_commands {
	u8 status[CMX880_COMMAND_BYTES];
	u8 data[CMX880_NUM_DIRECTIONS][CMX880_COMMAND_BYTES];
};

struct cmx880_message {
	struct cmlradio_spi_message message;
	struct spi_transfer transfers[2];
};

struct cmx880_io {
	struct cmx880_commands *tx;
	struct cmx880_commands *rx;
	struct cmx880_message status;
	struct cmx880_message data[CMX880_NUM_DIRECTIONS];
	struct cmx880_message data_and_status[CMX880_NUM_DIRECTIONS];
};

static const u8 cmx880_data_address[] = {
	[CMX880_IN] = CMX880_RX_DATA,
	[CMX880_OUT] = CMX880_TX_DATA,
};

static int cmx880_note_status(struct cmlradio *radio, int error)
{
	u16 status = get_unaligned_be16(to_cmx880(radio)->io->rx->status + 1);

	cmlradio_reg_record(radio, CMX880_STATUS, status, error);
	return error ? -EIO : status;
}

/* Returns STATUS, whose flags are then the caller's to act on, or -EIO. */
int cmx880_read_status(struct cmlradio *radio)
{
	struct cmx880_io *io = to_cmx880(radio)->io;

	return cmx880_note_status(radio, cmlradio_spi_sync(radio->link, &io->status.message));
}

static int cmx880_transfer(struct cmlradio *radio, struct cmx880_message *message,
			   enum cmx880_direction direction, u16 *word)
{
	struct cmx880_io *io = to_cmx880(radio)->io;
	int ret;

	if (direction == CMX880_OUT)
		put_unaligned_be16(*word, io->tx->data[CMX880_OUT] + 1);

	ret = cmlradio_spi_sync(radio->link, &message->message);

	if (direction == CMX880_IN)
		*word = get_unaligned_be16(io->rx->data[CMX880_IN] + 1);

	cmlradio_reg_record(radio, cmx880_data_address[direction], *word, ret);
	return ret ? -EIO : 0;
}

/* Reads RX DATA or writes TX DATA. */
int cmx880_move_word(struct cmlradio *radio, enum cmx880_direction direction, u16 *word)
{
	return cmx880_transfer(radio, &to_cmx880(radio)->io->data[direction], direction, word);
}

/* Moves a word and reads STATUS in one SPI message. Returns as cmx880_read_status(). */
int cmx880_move_word_and_status(struct cmlradio *radio, enum cmx880_direction direction,
				u16 *word)
{
	struct cmx880_message *message = &to_cmx880(radio)->io->data_and_status[direction];

	return cmx880_note_status(radio, cmx880_transfer(radio, message, direction, word));
}

/* What one of these commands takes on this host and bus. */
u32 cmx880_command_ns(struct cmlradio *radio)
{
	const struct cmx880_io *io = to_cmx880(radio)->io;

	return min_not_zero(io->status.message.usual_ns, io->data[CMX880_IN].message.usual_ns);
}

static void cmx880_set_command(struct spi_transfer *transfer, const u8 *tx, u8 *rx)
{
	transfer->tx_buf = tx;
	transfer->rx_buf = rx;
	transfer->len = CMX880_COMMAND_BYTES;
}

static int cmx880_build(struct cmlradio *radio, struct cmx880_message *message, unsigned int count)
{
	return devm_cmlradio_spi_build(radio->link, &message->message, message->transfers, count);
}

/* After devm_cmlradio_cbus_init(), which settles the clock rate. */
int devm_cmx880_io_init(struct cmlradio *radio)
{
	struct device *dev = radio->parent;
	struct cmx880_io *io;
	unsigned int i;
	int ret;

	io = devm_kzalloc(dev, sizeof(*io), GFP_KERNEL);
	if (!io)
		return -ENOMEM;

	/* Allocations of their own, so that they are safe for DMA. */
	io->tx = devm_kzalloc(dev, sizeof(*io->tx), GFP_KERNEL);
	io->rx = devm_kzalloc(dev, sizeof(*io->rx), GFP_KERNEL);
	if (!io->tx || !io->rx)
		return -ENOMEM;

	to_cmx880(radio)->io = io;
	io->tx->status[0] = CMX880_STATUS;
	cmx880_set_command(io->status.transfers, io->tx->status, io->rx->status);
	ret = cmx880_build(radio, &io->status, 1);
	if (ret)
		return ret;

	for (i = 0; i < CMX880_NUM_DIRECTIONS; i++) {
		struct spi_transfer *both = io->data_and_status[i].transfers;

		io->tx->data[i][0] = cmx880_data_address[i];
		cmx880_set_command(io->data[i].transfers, io->tx->data[i], io->rx->data[i]);
		ret = cmx880_build(radio, &io->data[i], 1);
		if (ret)
			return ret;

		cmx880_set_command(&both[0], io->tx->data[i], io->rx->data[i]);
		cmx880_set_command(&both[1], io->tx->status, io->rx->status);
		ret = cmx880_build(radio, &io->data_and_status[i], 2);
		if (ret)
			return ret;
	}

	return 0;
}
