// SPDX-License-Identifier: GPL-2.0
/*
 * A QEMU plugin for "cml-lab bench --profile". It counts the instructions of each
 * block of code between two marks that the benchmark executes, and writes
 * "ADDRESS ~ COUNT" lines to the file that its argument "out=" names.
 */

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "qemu.h"

/* "hint #120" and "hint #121", which do nothing. See tools/bench/measure.c. */
#define MARK_START	0xd5032f1f
#define MARK_STOP	0xd5032f3f

/* QEMU 7.2 to 8.2 take this version. Later ones have changed qemu_plugin_insn_data(). */
const int qemu_plugin_version = 1;

struct block {
	struct block *next;
	uint64_t address;
	uint64_t instructions;
	uint64_t runs;
};

static struct block *blocks;
static FILE *out;

static void count(unsigned int cpu, void *data)
{
	struct block *block = data;

	block->runs++;
}

static void start(unsigned int cpu, void *data)
{
	for (struct block *block = blocks; block; block = block->next)
		block->runs = 0;
}

/* Only the first stretch is written. */
static void stop(unsigned int cpu, void *data)
{
	if (!out)
		return;

	for (const struct block *block = blocks; block; block = block->next)
		if (block->runs)
			fprintf(out, "%016" PRIx64 " ~ %" PRIu64 "\n", block->address,
				block->runs * block->instructions);
	if (fclose(out))
		err(EXIT_FAILURE, "cannot write the profile");
	out = NULL;
}

static void translate(uint64_t id, struct qemu_plugin_tb *tb)
{
	struct block *block = malloc(sizeof(*block));
	struct qemu_plugin_insn *insn;
	uint32_t code;

	if (!block)
		err(EXIT_FAILURE, "cannot count a block");

	*block = (struct block) { blocks, qemu_plugin_tb_vaddr(tb), qemu_plugin_tb_n_insns(tb) };
	blocks = block;
	qemu_plugin_register_vcpu_tb_exec_cb(tb, count, 0, block);

	for (size_t i = 0; i < block->instructions; i++) {
		insn = qemu_plugin_tb_get_insn(tb, i);
		memcpy(&code, qemu_plugin_insn_data(insn), sizeof(code));
		if (code == MARK_START)
			qemu_plugin_register_vcpu_insn_exec_cb(insn, start, 0, NULL);
		else if (code == MARK_STOP)
			qemu_plugin_register_vcpu_insn_exec_cb(insn, stop, 0, NULL);
	}
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv)
{
	if (argc != 1 || strncmp(argv[0], "out=", strlen("out=")) != 0)
		return -1;

	out = fopen(argv[0] + strlen("out="), "w");
	if (!out)
		return -1;

	qemu_plugin_register_vcpu_tb_trans_cb(id, translate);
	return 0;
}
