// SPDX-License-Identifier: GPL-2.0
/* The --mqtt options. No message quotes the URL, since a password may have been put there. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/address.h"
#include "config.h"
#include "mqtt.h"
#include "topics.h"

#define PLAIN_PORT		1883
#define TLS_PORT		8883
#define DEFAULT_QUEUE_LEN	10000
#define MAX_QUEUE_LEN		1000000
#define MAX_PREFIX_LEN		200
#define MAX_USER_LEN		256
#define MAX_PASSWORD_LEN	4096
#define CREDENTIAL		"mqtt-password"
#define UTF8_BOM		"\xef\xbb\xbf"

const struct opt mqtt_options[] = {
	{ "mqtt", "URL", "publish on mqtt://[USER@]HOST[:PORT][/PREFIX], or\n"
			 "with TLS on mqtts://..." },
	{ "mqtt-password-file", "FILE",
	  "USER's password is the first line of this (the\nsystemd credential " CREDENTIAL ")" },
	{ "mqtt-ca", "FILE", "trust these PEM certificates (the system's)" },
	{ "mqtt-discovery", "PREFIX", "Home Assistant's prefix (homeassistant), or off" },
	{ "mqtt-queue", "N", "records that may wait for the broker (10000)" },
	{}
};

void mqtt_help(void)
{
	puts("MQTT:");
	opt_print_help(mqtt_options);
}

/* Copies a part of a URL, and decodes its %XX. */
static char *url_part(const char *start, const char *end)
{
	char *part = checked(strndup(start, end - start)), *out = part;

	for (const char *in = part; *in; in++) {
		if (*in == '%' && isxdigit((unsigned char)in[1]) &&
		    isxdigit((unsigned char)in[2]) && strncmp(in, "%00", 3) != 0) {
			*out++ = (char)strtol((char[]){ in[1], in[2], '\0' }, NULL, 16);
			in += 2;
		} else {
			*out++ = *in;
		}
	}
	*out = '\0';
	return part;
}

/* Drops the slashes at its end. */
static int check_prefix(const char *option, char *prefix)
{
	size_t len = strlen(prefix);

	while (len && prefix[len - 1] == '/')
		prefix[--len] = '\0';

	if (!len || len > MAX_PREFIX_LEN || *prefix == '$' || strpbrk(prefix, "+#") ||
	    !is_mqtt_text(prefix))
		return bad_input("--%s: a prefix is 1 to %d bytes of text, "
				 "with no + or #, and no $ at its start", option, MAX_PREFIX_LEN);

	return 0;
}

static int parse_user(const char *start, const char *end, struct mqtt_config *config)
{
	if (memchr(start, ':', end - start))
		return bad_input("--mqtt: every user could read a password in the URL; "
				 "use --mqtt-password-file");

	config->user = url_part(start, end);
	if (!*config->user || strlen(config->user) > MAX_USER_LEN || !is_mqtt_text(config->user))
		return bad_input("--mqtt: a user's name is 1 to %d bytes of text", MAX_USER_LEN);

	return 0;
}

int mqtt_parse_url(const char *url, struct mqtt_config *config)
{
	const char *path, *at, *problem;
	char *address;

	config->tls = !strncasecmp(url, "mqtts://", strlen("mqtts://"));
	if (!config->tls && strncasecmp(url, "mqtt://", strlen("mqtt://")) != 0)
		return bad_input("--mqtt takes mqtt://[USER@]HOST[:PORT][/PREFIX], "
				 "or mqtts:// for TLS");

	url = strchr(url, '/') + 2;
	path = strchrnul(url, '/');
	if (strchr(path, '@') || strchr(url, '?'))
		return bad_input("--mqtt: write ? as %%3F, and @ in the prefix as %%40; "
				 "a password belongs in --mqtt-password-file");

	at = memrchr(url, '@', path - url);
	if (at) {
		int status = parse_user(url, at, config);

		if (status)
			return status;
		url = at + 1;
	}

	config->port = config->tls ? TLS_PORT : PLAIN_PORT;
	address = checked(strndup(url, path - url));
	problem = address_split(address, &config->host, &config->port);
	free(address);
	if (problem)
		return bad_input("--mqtt: %s", problem);

	path += strspn(path, "/");
	config->prefix = *path ? url_part(path, strchr(path, '\0')) : xasprintf("cmlradio");
	return check_prefix("mqtt", config->prefix);
}

static int read_password(const char *path, struct mqtt_config *config)
{
	char text[sizeof(UTF8_BOM) + MAX_PASSWORD_LEN + 1] = "", *line = text;
	FILE *file = fopen(path, "re");
	size_t size, len;
	int err;

	if (!file)
		return bad_input("cannot read the password in %s: %s", path, strerror(errno));

	size = fread(text, 1, sizeof(text) - 1, file);
	err = ferror(file) ? errno : 0;
	fclose(file);
	if (err)
		return bad_input("cannot read the password in %s: %s", path, strerror(err));

	if (!strncmp(line, UTF8_BOM, strlen(UTF8_BOM)))
		line += strlen(UTF8_BOM);
	len = strcspn(line, "\r\n");
	if (!len || len > MAX_PASSWORD_LEN || memchr(text, '\0', size))
		return bad_input("the first line of %s must be the password: "
				 "1 to %d bytes, and not UTF-16", path, MAX_PASSWORD_LEN);

	config->password = checked(strndup(line, len));
	return 0;
}

static int find_password(const char *path, struct mqtt_config *config)
{
	const char *directory = getenv("CREDENTIALS_DIRECTORY");
	char *credential;
	int status = 0;

	if (path && !config->user)
		return bad_input("--mqtt-password-file needs a user, as in mqtt://USER@HOST");
	if (path)
		return read_password(path, config);
	if (!directory || !config->user)
		return 0;

	credential = xasprintf("%s/" CREDENTIAL, directory);
	if (!access(credential, F_OK))
		status = read_password(credential, config);
	free(credential);
	return status;
}

static int check_ca_file(const char *path, struct mqtt_config *config)
{
	bool found = false;
	char line[128];
	FILE *file;

	if (!path)
		return 0;
	if (!config->tls)
		return bad_input("--mqtt-ca needs TLS, as in mqtts://HOST");

	file = fopen(path, "re");
	if (!file)
		return bad_input("--mqtt-ca: cannot read %s: %s", path, strerror(errno));
	while (!found && fgets(line, sizeof(line), file))
		found = strstr(line, "CERTIFICATE-----");
	fclose(file);
	if (!found)
		return bad_input("--mqtt-ca: %s is no file of PEM certificates", path);

	config->ca_file = xasprintf("%s", path);
	return 0;
}

/* Call mqtt_config_free(), even after a failure. */
int mqtt_config_parse(const struct cli *cli, struct mqtt_config *config)
{
	const char *discovery = opt_value(cli, "mqtt-discovery");
	int status;

	status = mqtt_parse_url(opt_value(cli, "mqtt"), config);
	if (status)
		return status;
	status = find_password(opt_value(cli, "mqtt-password-file"), config);
	if (status)
		return status;
	status = check_ca_file(opt_value(cli, "mqtt-ca"), config);
	if (status)
		return status;

	config->queue_len = DEFAULT_QUEUE_LEN;
	status = opt_number(cli, "mqtt-queue", 1, MAX_QUEUE_LEN, &config->queue_len);
	if (status)
		return status;

	if (discovery && !strcasecmp(discovery, "off"))
		return 0;

	config->discovery = xasprintf("%s", discovery ? discovery : "homeassistant");
	return check_prefix("mqtt-discovery", config->discovery);
}

void mqtt_config_free(struct mqtt_config *config)
{
	free(config->host);
	free(config->ca_file);
	free(config->user);
	free(config->password);
	free(config->prefix);
	free(config->discovery);
}
