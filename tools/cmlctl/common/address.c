// SPDX-License-Identifier: GPL-2.0
/* Network addresses, as users write them. */
#include <stdlib.h>
#include <string.h>

#include "address.h"
#include "util.h"

#define DIGITS		"0123456789"
#define NAME_CHARS	DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-_"
#define MAX_HOST_LEN	253

/**
 * address_split() - parse HOST[:PORT]
 * @text: with an IPv6 address in brackets
 * @host: out: the caller frees it
 * @port: in: the default; and out
 *
 * Return: NULL, or what is wrong, in words that do not quote @text.
 */
const char *address_split(const char *text, char **host, uint16_t *port)
{
	bool brackets = *text == '[';
	const char *name = text + brackets;
	size_t len = strspn(name, brackets ? NAME_CHARS ":%" : NAME_CHARS);
	const char *rest = name + len;

	if (brackets && *rest++ != ']')
		return "an IPv6 address is written as in [::1]";
	if (strchr(rest, ':') != strrchr(rest, ':'))
		return "an IPv6 address needs brackets, as in [::1]";
	if (!len || len > MAX_HOST_LEN || (*rest && *rest != ':'))
		return "the host's name or address is missing or malformed";

	if (*rest++) {
		unsigned long number = strtoul(rest, NULL, 10);

		if (rest[strspn(rest, DIGITS)] || !number || number > UINT16_MAX)
			return "the port must be 1 to 65535";
		*port = (uint16_t)number;
	}

	*host = checked(strndup(name, len));
	return NULL;
}

/* The caller frees the result. */
char *address_join(const char *host, uint16_t port)
{
	return xasprintf(strchr(host, ':') ? "[%s]:%u" : "%s:%u", host, port);
}
