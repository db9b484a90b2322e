/* SPDX-License-Identifier: GPL-2.0 */
/*
 * --mqtt: a command's records and its devices' state, on an MQTT broker. Only
 * mqtt_finish() waits for the network. Each function takes the NULL that
 * mqtt_new() gives without --mqtt, and then does nothing.
 */
#ifndef CMLCTL_MQTT_H
#define CMLCTL_MQTT_H

#include "common/device.h"

struct mqtt;

extern const struct opt mqtt_options[];

void mqtt_help(void);
int mqtt_new(const struct cli *cli, struct mqtt **mqtt);
int mqtt_add_device(struct mqtt *mqtt, struct cmlradio_device *dev);
void mqtt_remove_device(struct mqtt *mqtt, struct cmlradio_device *dev);
void mqtt_follow(struct mqtt *mqtt, struct cmlradio_device *dev,
		 const struct cmlradio_event *event);
void mqtt_publish(struct mqtt *mqtt, const struct record *rec);
void mqtt_finish(struct mqtt *mqtt);

#endif /* CMLCTL_MQTT_H */
