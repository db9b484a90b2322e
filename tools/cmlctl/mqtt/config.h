/* SPDX-License-Identifier: GPL-2.0 */
/* What the options say about the broker. */
#ifndef CMLCTL_MQTT_CONFIG_H
#define CMLCTL_MQTT_CONFIG_H

#include "common/options.h"

/**
 * struct mqtt_config - the broker, and what to publish there
 * @host: its name or address, without brackets
 * @port: its port
 * @tls: the scheme is mqtts
 * @ca_file: the certificates to trust, or NULL for the system's
 * @user: the login, or NULL
 * @password: its password, or NULL
 * @prefix: the first levels of every topic
 * @discovery: Home Assistant's prefix, or NULL for no discovery
 * @queue_len: how many records of one device may wait
 */
struct mqtt_config {
	char *host;
	uint16_t port;
	bool tls;
	char *ca_file;
	char *user;
	char *password;
	char *prefix;
	char *discovery;
	uint32_t queue_len;
};

int mqtt_parse_url(const char *url, struct mqtt_config *config);
int mqtt_config_parse(const struct cli *cli, struct mqtt_config *config);
void mqtt_config_free(struct mqtt_config *config);

#endif /* CMLCTL_MQTT_CONFIG_H */
