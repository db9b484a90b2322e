/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libmosquitto, loaded when --mqtt is given. Linked in, it would bring OpenSSL
 * into every run of cmlctl, and be needed by stations that have no network.
 */
#ifndef CMLCTL_MQTT_LIBMOSQUITTO_H
#define CMLCTL_MQTT_LIBMOSQUITTO_H

#include <mosquitto.h>

/* Nothing here subscribes, or receives a message. */
struct libmosquitto {
	typeof(mosquitto_connack_string) *connack_string;
	typeof(mosquitto_connect) *connect;
	typeof(mosquitto_connect_callback_set) *connect_callback_set;
	typeof(mosquitto_destroy) *destroy;
	typeof(mosquitto_disconnect) *disconnect;
	typeof(mosquitto_int_option) *int_option;
	typeof(mosquitto_lib_init) *lib_init;
	typeof(mosquitto_log_callback_set) *log_callback_set;
	typeof(mosquitto_loop_misc) *loop_misc;
	typeof(mosquitto_loop_read) *loop_read;
	typeof(mosquitto_loop_write) *loop_write;
	typeof(mosquitto_new) *new;
	typeof(mosquitto_publish) *publish;
	typeof(mosquitto_publish_callback_set) *publish_callback_set;
	typeof(mosquitto_socket) *socket;
	typeof(mosquitto_strerror) *strerror;
	typeof(mosquitto_tls_set) *tls_set;
	typeof(mosquitto_username_pw_set) *username_pw_set;
	typeof(mosquitto_want_write) *want_write;
	typeof(mosquitto_will_set) *will_set;
};

int libmosquitto_load(struct libmosquitto *lib);

#endif /* CMLCTL_MQTT_LIBMOSQUITTO_H */
