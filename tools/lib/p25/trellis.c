// SPDX-License-Identifier: LGPL-2.1-or-later
/* P25's rate 1/2 trellis code. Each dibit becomes two symbols, and is the next state. */
#include "codes.h"

#define STATES		4
/* The data's dibits, and a zero that brings the state back. */
#define STEPS		(CML_BLOCK_SYMBOLS / 2)
/* Eight units are a whole turn of the carrier's phase. */
#define TURN		(8 * CML_P25_UNIT)

/* The two dibits that are sent, by the previous dibit and the present one. */
static const uint8_t pairs[STATES][STATES] = {
	{ 0x2, 0xc, 0x1, 0xf },
	{ 0xe, 0x0, 0xd, 0x3 },
	{ 0x9, 0x7, 0xa, 0x4 },
	{ 0x5, 0xb, 0x6, 0x8 },
};

/* Every fourth pair goes first, then those that follow them, and so on. */
static size_t first_symbol(size_t step)
{
	size_t column = step % 4;

	return 2 * (column * (STEPS / 4) + !!column + step / 4);
}

void cml_trellis_encode(const uint8_t *block, uint8_t *dibits)
{
	size_t state = 0;

	for (size_t step = 0; step < STEPS; step++) {
		size_t next = step < STEPS - 1 ? cml_get_bits(block, 2 * step, 2) : 0;

		dibits[first_symbol(step)] = pairs[state][next] >> 2;
		dibits[first_symbol(step) + 1] = pairs[state][next] & 3;
		state = next;
	}
}

/*
 * Hiss makes the square of the distance the best measure. But a discriminator may take the
 * phase the long way round, on a click or where CQPSK passes near zero, and then +3 lies
 * beside -3. For symbols that are on their levels, that measure counts wrong bits.
 */
static int cost(int symbol, unsigned int dibit, bool wraps)
{
	int distance = abs(symbol - cml_p25_level(dibit));

	if (!wraps)
		return distance * distance;
	return distance <= TURN / 2 ? distance : abs(TURN - distance);
}

/* Viterbi's algorithm. */
int cml_trellis_decode(const int16_t *symbols, bool wraps, uint8_t *block)
{
	int totals[STATES] = { 0, INT_MAX / 2, INT_MAX / 2, INT_MAX / 2 }, errors = 0;
	uint8_t came_from[STEPS][STATES] = { 0 }, state = 0;

	for (size_t step = 0; step < STEPS; step++) {
		int costs[2][STATES], best[STATES] = { INT_MAX, INT_MAX, INT_MAX, INT_MAX };
		const int16_t *pair = symbols + first_symbol(step);

		for (int i = 0; i < 2; i++)
			for (int dibit = 0; dibit < STATES; dibit++)
				costs[i][dibit] = cost(pair[i], dibit, wraps);

		for (int from = 0; from < STATES; from++) {
			for (int to = 0; to < STATES; to++) {
				int total = totals[from] + costs[0][pairs[from][to] >> 2] +
					    costs[1][pairs[from][to] & 3];

				if (total < best[to]) {
					best[to] = total;
					came_from[step][to] = from;
				}
			}
		}
		memcpy(totals, best, sizeof(totals));
	}

	for (size_t step = STEPS; step--; state = came_from[step][state]) {
		const int16_t *pair = symbols + first_symbol(step);
		unsigned int received = cml_p25_dibit(pair[0]) << 2 | cml_p25_dibit(pair[1]);

		errors += __builtin_popcount(pairs[came_from[step][state]][state] ^ received);
		if (step < STEPS - 1)
			cml_put_bits(block, 2 * step, 2, state);
	}
	return errors;
}
