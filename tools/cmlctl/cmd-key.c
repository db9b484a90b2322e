// SPDX-License-Identifier: GPL-2.0
/* cmlctl key */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/command.h"
#include "common/hold.h"
#include "common/signals.h"
#include "monitor/exec.h"

/* A shell's statuses. */
#define STATUS_CANNOT_RUN	126
#define STATUS_NOT_FOUND	127
#define STATUS_SIGNALLED	128

/* How long a command has to end after SIGTERM. */
#define GRACE_NS		(5 * NS_PER_S)

static const struct opt key_options[] = {
	{ "for", "PERIOD", "unkey after this long, not at Ctrl-C" },
	{}
};

static int key_start(struct transmission *tx)
{
	const uint64_t *duration_ns = tx->data;
	struct cmlradio_key key = {
		.duration_ns = *duration_ns,
		.subaudio = tx->subaudio,
		.flags = tx->flags,
	};

	return cmlradio_device_key(tx->dev, &key) ? library_failed() : 0;
}

/* Draining does not wait for an open-ended key, but fails if the kernel has ended it. */
static int key_hold(struct transmission *tx)
{
	struct pollfd pollfd = { .fd = cmlradio_device_fd(tx->dev), .events = POLLIN };

	while (!stop_requests()) {
		struct cmlradio_event events[16];
		int count = cmlradio_device_read_events(tx->dev, events, ARRAY_SIZE(events), 0);

		if (count < 0 || (count && cmlradio_device_drain(tx->dev)))
			return errno == EINTR ? 0 : library_failed();
		if (!count)
			wait_until(&pollfd, 1, CMLRADIO_NEVER);
	}

	return 0;
}

/**
 * struct keyed_command - a program that runs while the transmitter is keyed
 * @path: its file
 * @words: its arguments
 * @hold: the key
 * @start_ns: when the lead-in ends, and the program starts
 * @pid: its process while it runs, and otherwise 0
 * @status: its exit status
 */
struct keyed_command {
	char *path;
	char **words;
	struct hold hold;
	uint64_t start_ns;
	pid_t pid;
	int status;
};

static int command_key(struct transmission *tx)
{
	struct cmlradio_control lead_in = { .id = CMLRADIO_CTRL_LEAD_IN };
	struct keyed_command *command = tx->data;
	int status;

	if (cmlradio_device_get_controls(tx->dev, &lead_in, 1))
		return library_failed();

	status = hold_init(&command->hold, tx);
	if (status)
		return status;
	status = hold_key(&command->hold, &tx->subaudio);
	command->start_ns = deadline_after(lead_in.value);
	return status;
}

static int command_spawn(struct keyed_command *command)
{
	pid_t pid = fork();

	if (pid < 0)
		return fail("cannot start %s: %s", command->path, strerror(errno));
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		execvp(command->path, command->words);
		_exit(fail_with(STATUS_CANNOT_RUN, "cannot run %s: %s", command->path,
				strerror(errno)));
	}

	command->pid = pid;
	command->start_ns = CMLRADIO_NEVER;
	return 0;
}

static bool command_has_ended(struct keyed_command *command, int wait_flags)
{
	int result;

	if (!command->pid || waitpid(command->pid, &result, wait_flags) <= 0)
		return false;

	command->pid = 0;
	command->status = WIFEXITED(result) ? WEXITSTATUS(result) :
					      STATUS_SIGNALLED + WTERMSIG(result);
	return true;
}

static void command_terminate(struct keyed_command *command)
{
	uint64_t deadline_ns = deadline_after(GRACE_NS);

	kill(command->pid, SIGTERM);
	kill(command->pid, SIGCONT);
	while (cmlradio_now_ns() < deadline_ns) {
		if (command_has_ended(command, WNOHANG))
			return;
		wait_until(NULL, 0, deadline_ns);
	}

	kill(command->pid, SIGKILL);
	command_has_ended(command, 0);
}

static int command_follow(struct keyed_command *command)
{
	struct pollfd pollfd = { .fd = cmlradio_device_fd(command->hold.dev), .events = POLLIN };

	while (!stop_requests()) {
		int status = hold_keep(&command->hold);

		if (!status && cmlradio_now_ns() >= command->start_ns)
			status = command_spawn(command);
		if (status || command_has_ended(command, WNOHANG))
			return status;

		wait_until(&pollfd, 1, earlier(command->start_ns, command->hold.renew_ns));
	}

	return fail_with(STATUS_INTERRUPTED, "interrupted before %s had finished",
			 command->words[0]);
}

/* A command that went on without the transmitter would seem to have been heard. */
static int command_sustain(struct transmission *tx)
{
	struct keyed_command *command = tx->data;
	int status = command_follow(command);

	hold_unkey(&command->hold, 0);
	if (command->pid)
		command_terminate(command);
	if (status)
		cmlradio_device_drain(tx->dev);

	return status;
}

static int key_for_command(struct cli *cli)
{
	struct keyed_command command = { .words = cli->operands };
	int status, err;

	if (opt_value(cli, "for"))
		return bad_input("give either --for or a command");

	err = command_find(command.words[0], &command.path);
	if (err)
		return fail_with(err == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN,
				 "cannot run '%s': %s", command.words[0], strerror(err));

	status = transmit(cli, command_key, command_sustain, &command);
	free(command.path);
	return status ? status : command.status;
}

static int key_run(struct cli *cli)
{
	uint64_t duration_ns = 0;
	int status;

	if (cli->num_operands && cli->num_after_dashes < cli->num_operands)
		return bad_input("unexpected argument '%s'; write --for PERIOD or -- COMMAND",
				 cli->operands[0]);
	if (cli->num_operands)
		return key_for_command(cli);
	/* An unset variable in a script must not key without end. */
	if (cli->has_dashes)
		return bad_input("no command follows --");

	status = opt_period(cli, "for", &duration_ns);
	if (status)
		return status;
	/* To the kernel, 0 means without end. */
	if (opt_value(cli, "for") && !duration_ns)
		return bad_input("--for must be more than 0; leave it out to key until Ctrl-C");

	return transmit(cli, key_start, duration_ns ? NULL : key_hold, &duration_ns);
}

static void key_add_options(struct opt_set *set)
{
	opt_add(set, transmit_options);
}

static void key_help(void)
{
	puts("With a command, it keys for as long as that runs, and exits with its status.\n\n"
	     "The transmission:");
	opt_print_help(transmit_options);
}

const struct command key_command = {
	.name = "key",
	.operands = "[-- COMMAND...]",
	.summary = "key the transmitter, with CTCSS or DCS if wanted",
	.max_operands = MANY_OPERANDS,
	.options = key_options,
	.add_options = key_add_options,
	.help = key_help,
	.run = key_run,
};
