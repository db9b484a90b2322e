// SPDX-License-Identifier: GPL-2.0
/* Loads libmosquitto. */
#include <dlfcn.h>

#include "common/util.h"
#include "libmosquitto.h"

static void *find(void *handle, const char *name, const char **missing)
{
	void *symbol = dlsym(handle, name);

	if (!symbol)
		*missing = name;
	return symbol;
}

int libmosquitto_load(struct libmosquitto *lib)
{
	void *handle = dlopen("libmosquitto.so.1", RTLD_LAZY);
	const char *missing = NULL;
	int err;

	if (!handle)
		return bad_input("--mqtt needs the package libmosquitto1: %s", dlerror());

	lib->connack_string = find(handle, "mosquitto_connack_string", &missing);
	lib->connect = find(handle, "mosquitto_connect", &missing);
	lib->connect_callback_set = find(handle, "mosquitto_connect_callback_set", &missing);
	lib->destroy = find(handle, "mosquitto_destroy", &missing);
	lib->disconnect = find(handle, "mosquitto_disconnect", &missing);
	lib->int_option = find(handle, "mosquitto_int_option", &missing);
	lib->lib_init = find(handle, "mosquitto_lib_init", &missing);
	lib->log_callback_set = find(handle, "mosquitto_log_callback_set", &missing);
	lib->loop_misc = find(handle, "mosquitto_loop_misc", &missing);
	lib->loop_read = find(handle, "mosquitto_loop_read", &missing);
	lib->loop_write = find(handle, "mosquitto_loop_write", &missing);
	lib->new = find(handle, "mosquitto_new", &missing);
	lib->publish = find(handle, "mosquitto_publish", &missing);
	lib->publish_callback_set = find(handle, "mosquitto_publish_callback_set", &missing);
	lib->socket = find(handle, "mosquitto_socket", &missing);
	lib->strerror = find(handle, "mosquitto_strerror", &missing);
	lib->tls_set = find(handle, "mosquitto_tls_set", &missing);
	lib->username_pw_set = find(handle, "mosquitto_username_pw_set", &missing);
	lib->want_write = find(handle, "mosquitto_want_write", &missing);
	lib->will_set = find(handle, "mosquitto_will_set", &missing);
	if (missing)
		return bad_input("--mqtt needs libmosquitto 2.0 or later; this one lacks %s",
				 missing);

	err = lib->lib_init();
	return err ? fail("cannot start libmosquitto: %s", lib->strerror(err)) : 0;
}
