// SPDX-License-Identifier: GPL-2.0
/* The parameters of a dtoverlay= line, one to a line, applied to the overlay in $OVERLAY. */
#include <err.h>
#include <setjmp.h>

#include "fuzz.h"

static jmp_buf refused;
#define errx(...) longjmp(refused, 1)
#define main dtparam_main
#include "lab/dtparam.c"	/* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static char *argv[3 + FUZZ_MAX_WORDS + 1] = { "dtparam", NULL, "/dev/null" };
	static int argc;

	argv[1] = getenv("OVERLAY");
	argc = 3 + fuzz_words(data, size, argv + 3);
	if (!setjmp(refused))
		assert(!dtparam_main(argc, argv) && !fdt_check_full(tree, sizeof(tree)));

	fuzz_free_words(argv + 3);
	return 0;
}
