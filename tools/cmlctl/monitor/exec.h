/* SPDX-License-Identifier: GPL-2.0 */
/* Running a program for each record, one at a time and in order. */
#ifndef CMLCTL_EXEC_H
#define CMLCTL_EXEC_H

#include <stdint.h>

#include "common/output.h"

struct exec;

int exec_new(const char *command, uint64_t timeout_ns, bool json, struct exec **exec);
void exec_queue(struct exec *exec, const struct record *rec);
uint64_t exec_service(struct exec *exec);
void exec_finish(struct exec *exec);

/* exec-command.c */
int command_split(const char *command, char ***words);
int command_find(const char *program, char **path);
int command_locate(const char *program, char **path);
char **environment_new(struct json_object *json);
void strings_free(char **strings);

#endif /* CMLCTL_EXEC_H */
