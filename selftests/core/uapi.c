// SPDX-License-Identifier: GPL-2.0
// lab:
// lab: --armhf
/* What the uAPI promises on every chip: limits, refusals, controls and claims. */

#include <sys/mman.h>

#include "radio-fixture.h"

RADIO_CHIPS(radio);

static bool next_control(int fd, struct cmlradio_control_info *info)
{
	*info = (struct cmlradio_control_info) { .id = info->id | CMLRADIO_CTRL_NEXT };
	return !radio_ioctl(fd, CMLRADIO_CONTROL_INFO, info);
}

static uint32_t decoder_flags(int fd, uint32_t type)
{
	struct cmlradio_decoder decoder = { .type = type };

	return radio_ioctl(fd, CMLRADIO_GET_DECODER, &decoder) ? UINT32_MAX : decoder.flags;
}

static int set_decoder(int fd, unsigned int choice, uint32_t flags)
{
	struct cmlradio_decoder decoder = radio_any_decoder(fd, choice);

	decoder.flags |= flags;
	return radio_ioctl(fd, CMLRADIO_SET_DECODER, &decoder);
}

static bool decoder_is(int fd, unsigned int choice, uint32_t flags)
{
	struct cmlradio_decoder wanted = radio_any_decoder(fd, choice);
	struct cmlradio_decoder seen = { .type = wanted.type, .flags = flags };

	return !radio_ioctl(fd, CMLRADIO_GET_DECODER, &seen) &&
	       (seen.flags & CMLRADIO_DECODER_ENABLE) && seen.mode == wanted.mode &&
	       seen.slots[0].freq_millihz == wanted.slots[0].freq_millihz;
}

TEST_F(radio, info_and_sysfs_name_the_chip)
{
	struct cmlradio_info info;
	unsigned int i;

	memset(&info, 0xff, sizeof(info));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_GET_INFO, &info));
	EXPECT_STREQ(self->chip, info.chip);
	EXPECT_STREQ(radio_read_text(radio_sysfs(self->chip, "label")), info.label);
	EXPECT_EQ(sim_status(self->chip, "clock_hz"), info.clock_hz);
	EXPECT_TRUE(info.caps & CMLRADIO_CAP_IRQ);
	EXPECT_NE(0, info.decoders);
	for (i = 0; i < ARRAY_SIZE(info.padding); i++)
		EXPECT_EQ(0, info.padding[i]);
}

TEST_F(radio, malformed_calls_are_refused)
{
	struct cmlradio_decoder decoder = radio_any_decoder(self->fd, 0);
	struct cmlradio_control_info info = { .id = CMLRADIO_CTRL_HEALTH_CHECK, .padding[4] = 1 };
	struct cmlradio_controls list = { .padding[2] = 1 };
	char small[sizeof(struct cmlradio_event) - 1];

	EXPECT_EQ(-ENOTTY, radio_ioctl(self->fd, _IO(CMLRADIO_IOC_MAGIC, 0xff), NULL));
	EXPECT_EQ(-ENOTTY, radio_ioctl(self->fd, _IOR(CMLRADIO_IOC_MAGIC, 0, __u32), small));
	EXPECT_EQ(-EFAULT, radio_ioctl(self->fd, CMLRADIO_GET_INFO, NULL));
	EXPECT_EQ(-EINVAL, radio_ioctl(self->fd, CMLRADIO_CONTROL_INFO, &info));
	EXPECT_EQ(-EINVAL, radio_ioctl(self->fd, CMLRADIO_SET_CONTROLS, &list));

	list = (struct cmlradio_controls) { .count = CMLRADIO_MAX_CONTROLS + 1 };
	EXPECT_EQ(-E2BIG, radio_ioctl(self->fd, CMLRADIO_GET_CONTROLS, &list));
	list.count = 1;
	EXPECT_EQ(-EFAULT, radio_ioctl(self->fd, CMLRADIO_GET_CONTROLS, &list));
	EXPECT_EQ(-EOPNOTSUPP, radio_set(self->fd, 0, 0));
	EXPECT_EQ(-EOPNOTSUPP, radio_set(self->fd, 1000000, 0));

	decoder.padding[ARRAY_SIZE(decoder.padding) - 1] = 1;
	EXPECT_EQ(-EINVAL, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
	decoder = radio_any_decoder(self->fd, 0);
	decoder.num_slots = CMLRADIO_MAX_SLOTS + 1;
	EXPECT_EQ(-E2BIG, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
	EXPECT_EQ(-EINVAL, set_decoder(self->fd, 0, 1U << 31));
	EXPECT_EQ(-EOPNOTSUPP, radio_listen(self->fd, 31, 0));

	EXPECT_EQ(-1, read(self->fd, small, sizeof(small)));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_EQ(0, sim_status(self->chip, "transactions"));
}

TEST_F(radio, a_call_that_cannot_be_answered_changes_nothing)
{
	struct cmlradio_decoder *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE,
					     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	ASSERT_NE(MAP_FAILED, page);
	*page = radio_any_decoder(self->fd, 0);
	ASSERT_EQ(0, mprotect(page, 4096, PROT_READ));
	EXPECT_EQ(-EFAULT, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, page));
	EXPECT_EQ(0, decoder_flags(self->fd, page->type));
}

TEST_F(radio, a_read_only_file_cannot_transmit_or_change_a_setting)
{
	struct cmlradio_step step = { RADIO_S, { 1000000 } };
	struct cmlradio_subaudio none = { .type = CMLRADIO_SUBAUDIO_NONE };
	int fd = radio_open(self->chip, O_RDONLY);

	EXPECT_EQ(0, radio_get(fd, CMLRADIO_CTRL_HEALTH_CHECK));
	EXPECT_EQ(-EBADF, radio_set(fd, CMLRADIO_CTRL_HEALTH_CHECK, RADIO_S));
	EXPECT_EQ(-EBADF, set_decoder(fd, 0, 0));
	EXPECT_EQ(-EBADF, radio_key(fd));
	EXPECT_EQ(-EBADF, radio_send(fd, &step, 1));
	EXPECT_EQ(-EBADF, radio_ioctl(fd, CMLRADIO_SET_SUBAUDIO, &none));
	EXPECT_EQ(-EBADF, radio_ioctl_u32(fd, CMLRADIO_RESERVE_TX, 1));
	EXPECT_EQ(-EBADF, radio_ioctl_u32(fd, CMLRADIO_UNKEY, CMLRADIO_UNKEY_NOW));
	EXPECT_EQ(-EBADF, radio_ioctl(fd, CMLRADIO_RESET, NULL));
	EXPECT_EQ(-1, write(fd, &step, sizeof(step)));
	EXPECT_EQ(0, sim_status(self->chip, "transactions"));
	EXPECT_EQ(0, sim_status(self->chip, "ptt_keyups"));
}

TEST_F(radio, each_control_keeps_to_its_stated_range)
{
	struct cmlradio_control_info info = { 0 };
	unsigned int count = 0;
	int ret;

	while (next_control(self->fd, &info)) {
		count++;
		if (info.flags & CMLRADIO_CONTROL_READ_ONLY) {
			EXPECT_EQ(-EACCES, radio_set(self->fd, info.id, info.min));
			continue;
		}

		EXPECT_EQ(info.initial, radio_get(self->fd, info.id)) TH_LOG("%s", info.name);
		EXPECT_EQ(-ERANGE, radio_set(self->fd, info.id, info.max + 1))
			TH_LOG("%s", info.name);
		EXPECT_EQ(-ERANGE, radio_set(self->fd, info.id, INT64_MIN));
		if (info.min != 1)
			EXPECT_EQ(-ERANGE, radio_set(self->fd, info.id, info.min - 1));

		/* The wiring, or another setting, may rule a value out. */
		ret = radio_set(self->fd, info.id, info.max);
		if (ret != -EOPNOTSUPP && ret != -EBUSY) {
			EXPECT_EQ(0, ret) TH_LOG("%s", info.name);
			EXPECT_LE(radio_get(self->fd, info.id), info.max) TH_LOG("%s", info.name);
		}
		EXPECT_EQ(0, radio_set(self->fd, info.id, info.initial)) TH_LOG("%s", info.name);
	}

	EXPECT_GT(count, 0);
	EXPECT_EQ(0, sim_status(self->chip, "ptt_keyups"));
}

TEST_F(radio, controls_are_set_all_or_nothing)
{
	struct cmlradio_control controls[] = {
		{ .id = CMLRADIO_CTRL_HEALTH_CHECK, .value = 5 * RADIO_S },
		{ .id = CMLRADIO_CTRL_HEALTH_CHECK, .value = -1 },
	};
	struct cmlradio_controls list = { .controls = (uintptr_t)controls, .count = 2 };

	EXPECT_EQ(-ERANGE, radio_ioctl(self->fd, CMLRADIO_SET_CONTROLS, &list));
	EXPECT_EQ(1, list.error_index);
	EXPECT_EQ(0, radio_get(self->fd, CMLRADIO_CTRL_HEALTH_CHECK));

	list.count = 1;
	list.flags = CMLRADIO_CONTROLS_TRY;
	EXPECT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_CONTROLS, &list));
	EXPECT_EQ(0, radio_get(self->fd, CMLRADIO_CTRL_HEALTH_CHECK));
	EXPECT_EQ(0, sim_status(self->chip, "transactions"));
}

TEST_F(radio, settings_outlast_a_close)
{
	int fd = radio_open(self->chip, O_RDWR);

	ASSERT_EQ(0, radio_set(fd, CMLRADIO_CTRL_HEALTH_CHECK, 60 * RADIO_S));
	ASSERT_EQ(0, set_decoder(fd, 0, CMLRADIO_DECODER_CLAIM));
	close(fd);

	EXPECT_EQ(60 * RADIO_S, radio_get(self->fd, CMLRADIO_CTRL_HEALTH_CHECK));
	EXPECT_TRUE(decoder_is(self->fd, 0, 0));
	EXPECT_EQ(0, set_decoder(self->fd, 1, 0));
}

TEST_F(radio, a_claimed_decoder_is_busy_to_one_that_wants_it_otherwise)
{
	uint32_t type = radio_any_decoder(self->fd, 0).type;

	ASSERT_EQ(0, set_decoder(self->fd, 0, CMLRADIO_DECODER_CLAIM));
	EXPECT_TRUE(decoder_flags(self->other, type) & CMLRADIO_DECODER_CLAIM);
	EXPECT_EQ(-EBUSY, set_decoder(self->other, 1, 0));
	EXPECT_EQ(0, set_decoder(self->other, 0, 0));
	EXPECT_EQ(0, set_decoder(self->fd, 1, CMLRADIO_DECODER_CLAIM));

	EXPECT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_RELEASE_DECODER, type));
	EXPECT_EQ(0, set_decoder(self->other, 0, 0));
}

TEST_F(radio, a_borrowed_decoder_goes_back_when_the_last_borrower_closes)
{
	int first = radio_open(self->chip, O_RDWR), second = radio_open(self->chip, O_RDWR);

	ASSERT_EQ(0, set_decoder(self->fd, 0, 0));
	ASSERT_EQ(0, set_decoder(first, 1, CMLRADIO_DECODER_BORROW));
	ASSERT_EQ(0, set_decoder(second, 1, CMLRADIO_DECODER_BORROW));
	EXPECT_TRUE(decoder_is(self->fd, 0, CMLRADIO_DECODER_STANDING));

	close(first);
	EXPECT_TRUE(decoder_is(self->fd, 1, 0));
	close(second);
	EXPECT_TRUE(decoder_is(self->fd, 0, 0));
}

TEST_F(radio, trying_a_decoder_sets_nothing)
{
	EXPECT_EQ(0, set_decoder(self->fd, 0, CMLRADIO_DECODER_TRY | CMLRADIO_DECODER_CLAIM));
	EXPECT_EQ(0, decoder_flags(self->fd, radio_any_decoder(self->fd, 0).type));
	EXPECT_EQ(0, sim_status(self->chip, "transactions"));
}

TEST_F(radio, an_idle_chip_is_left_alone)
{
	struct cmlradio_decoder off = { .type = radio_any_decoder(self->fd, 0).type };

	ASSERT_EQ(0, set_decoder(self->fd, 0, 0));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &off));
	sim_sleep_ms(3000);
	sim_clear(self->chip);
	sim_sleep_ms(2000);
	EXPECT_EQ(0, sim_status(self->chip, "transactions"));
	EXPECT_EQ(0, sim_status(self->chip, "interrupts"));
}

TEST_HARNESS_MAIN
