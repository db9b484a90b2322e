/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open device, and what the files that talk to it share. */
#ifndef LIBCMLRADIO_INTERNAL_DEVICE_H
#define LIBCMLRADIO_INTERNAL_DEVICE_H

#include "text/text.h"

/* How long after its timestamp an event may still be on its way to a reader. */
#define CML_EVENT_LATENCY_NS	(50 * NS_PER_MS)

#define CML_MAX_MODES		8
#define CML_CLASS_DIR		"/sys/class/cmlradio"

struct cmlradio_device {
	int fd;
	bool nonblocking;
	char name[NAME_MAX + 1];
	struct cmlradio_info info;
	char path[];
};

/* steps.c: the count goes on past the array, so only cml_steps_copy() can fail. */
struct cml_steps {
	size_t count;
	struct cmlradio_step steps[CMLRADIO_MAX_STEPS];
};

void cml_steps_add(struct cml_steps *list, uint64_t duration_ns, uint32_t first_millihz,
		   uint32_t second_millihz);
int cml_steps_copy(const struct cml_steps *list, struct cmlradio_step *steps, size_t max);

/* dtmf.c */
bool cml_is_dtmf_tone(uint32_t millihz);

/* list.c */
int cml_find_device(const char *name, char *path, size_t size);

/* device.c */
int cml_ioctl(struct cmlradio_device *dev, unsigned long request, void *arg);
/* Returns 0 if nothing came in time. Sets errno, but no message. */
ssize_t cml_read_within(int fd, void *buf, size_t size, uint64_t timeout_ns);
/* Explains an errno that means the same for every request. Returns -1. */
int cml_device_fail(struct cmlradio_device *dev, int err, const char *action);
/* Names the other programs that have the device open for writing. */
const char *cml_device_holders(const struct cmlradio_device *dev, char *buf, size_t size);

/* transmit.c: explains why the kernel refused to transmit. Returns -1. */
int cml_explain_tx(struct cmlradio_device *dev, int err, const char *action);
int cml_check_subaudio(struct cmlradio_device *dev, const struct cmlradio_subaudio *subaudio);
int cml_check_step(const struct cmlradio_device *dev, const struct cmlradio_step *step);

/* control.c */
/* The value of a control, or 0 if the device lacks it. */
int64_t cml_control_value(struct cmlradio_device *dev, uint32_t id);
/* Says what a program is doing with the voice, for a %CMLRADIO_CTRL_VOICE other than off. */
const char *cml_voice_use(int64_t voice);
int cml_control_parse(const struct cmlradio_control_info *info, const char *text, int64_t *value);
void cml_control_format(const struct cmlradio_control_info *info, int64_t value, char *buf,
			size_t size);
void cml_control_choices(const struct cmlradio_control_info *info, char *buf, size_t size);

/* decoder.c */
const char *cml_decoder_name(uint32_t type);
/* %CMLRADIO_DECODER_GUARD, or 0 if the driver lacks it. */
uint32_t cml_ctcss_guard_flag(struct cmlradio_device *dev);
bool cml_has_persistent_setting(struct cmlradio_device *dev, uint32_t type);
/* Ends a borrowing, and leaves errno and the latest message alone. */
void cml_give_back_decoder(struct cmlradio_device *dev, uint32_t type);
void cml_list_bandwidths(const struct cmlradio_decoder_info *info, char *buf, size_t size);
int cml_check_bandwidth(const struct cmlradio_decoder_info *info, uint32_t ppm);

/* modes.c */
struct cml_modes {
	size_t count;
	struct cmlradio_decoder_info info[CML_MAX_MODES];
};

int cml_read_tone_modes(struct cmlradio_device *dev, struct cml_modes *modes);
bool cml_mode_hears(const struct cmlradio_decoder_info *mode, uint32_t millihz);
/* Adds the latest message to a list of the reasons why modes will not do. */
void cml_append_reason(char *buf, size_t size, const struct cmlradio_decoder_info *mode);
/* The index of the slot with this frequency, or -1. */
int cml_find_slot(const struct cmlradio_decoder *decoder, uint32_t millihz);
/* Whether the tone decoder stops, or starts again, for a cause other than the signal. */
bool cml_event_interrupts_tones(const struct cmlradio_event *event);

#endif /* LIBCMLRADIO_INTERNAL_DEVICE_H */
