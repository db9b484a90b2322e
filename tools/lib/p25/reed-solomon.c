// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Reed-Solomon codes over GF(64), which is built on x^6 + x + 1. The roots of a code with N
 * checks are the first N powers of alpha. Polynomials here have their lowest term first,
 * but a word has its highest first.
 */
#include "codes.h"

#define ORDER		63
#define MAX_PARITY	22

static const uint8_t powers[ORDER] = {
	 1,  2,  4,  8, 16, 32,  3,  6, 12, 24, 48, 35,  5, 10, 20, 40,
	19, 38, 15, 30, 60, 59, 53, 41, 17, 34,  7, 14, 28, 56, 51, 37,
	 9, 18, 36, 11, 22, 44, 27, 54, 47, 29, 58, 55, 45, 25, 50, 39,
	13, 26, 52, 43, 21, 42, 23, 46, 31, 62, 63, 61, 57, 49, 33,
};

static const uint8_t logs[ORDER + 1] = {
	 0,  0,  1,  6,  2, 12,  7, 26,  3, 32, 13, 35,  8, 48, 27, 18,
	 4, 24, 33, 16, 14, 52, 36, 54,  9, 45, 49, 38, 28, 41, 19, 56,
	 5, 62, 25, 11, 34, 31, 17, 47, 15, 23, 53, 51, 37, 44, 55, 40,
	10, 61, 46, 30, 50, 22, 39, 43, 29, 60, 42, 21, 20, 59, 57, 58,
};

static uint8_t times_power(uint8_t element, unsigned int power)
{
	return element ? powers[(logs[element] + power) % ORDER] : 0;
}

static uint8_t multiply(uint8_t a, uint8_t b)
{
	return b ? times_power(a, logs[b]) : 0;
}

static uint8_t divide(uint8_t a, uint8_t b)
{
	return times_power(a, ORDER - logs[b]);
}

static uint8_t evaluate(const uint8_t *polynomial, int terms, unsigned int power)
{
	uint8_t sum = 0;

	while (terms-- > 0)
		sum = times_power(sum, power) ^ polynomial[terms];
	return sum;
}

/* One term of the product of two polynomials. */
static uint8_t product_term(const uint8_t *a, const uint8_t *b, int degree)
{
	uint8_t sum = 0;

	for (int i = 0; i <= degree; i++)
		sum ^= multiply(a[i], b[degree - i]);
	return sum;
}

void cml_rs_encode(uint8_t *word, int length, int parity)
{
	uint8_t generator[MAX_PARITY + 1] = { 1 }, rest[ORDER] = { 0 };
	int data = length - parity;

	for (int root = 1; root <= parity; root++)
		for (int i = root; i >= 0; i--)
			generator[i] = times_power(generator[i], root) ^ (i ? generator[i - 1] : 0);

	memcpy(rest, word, data);
	for (int i = 0; i < data; i++)
		for (int j = 1; j <= parity; j++)
			rest[i + j] ^= multiply(rest[i], generator[parity - j]);
	memcpy(word + data, rest + data, parity);
}

/* Berlekamp and Massey's algorithm. Returns how many errors @locator stands for. */
static int find_locator(const uint8_t *syndromes, int parity, uint8_t *locator)
{
	uint8_t previous[MAX_PARITY + 1] = { 1 }, before[MAX_PARITY + 1], previous_miss = 1;
	int errors = 0, shift = 1;

	for (int step = 0; step < parity; step++, shift++) {
		uint8_t miss = product_term(locator, syndromes, step);

		if (!miss)
			continue;

		memcpy(before, locator, sizeof(before));
		for (int i = shift; i <= parity; i++)
			locator[i] ^= multiply(divide(miss, previous_miss), previous[i - shift]);

		if (2 * errors <= step) {
			errors = step + 1 - errors;
			memcpy(previous, before, sizeof(previous));
			previous_miss = miss;
			shift = 0;
		}
	}
	return errors;
}

int cml_rs_correct(uint8_t *word, int length, int parity)
{
	uint8_t syndromes[MAX_PARITY] = { 0 }, locator[MAX_PARITY + 1] = { 1 };
	uint8_t evaluator[MAX_PARITY] = { 0 }, derivative[MAX_PARITY] = { 0 }, fixed[ORDER];
	int errors, found = 0;

	for (int i = 0; i < parity; i++)
		for (int j = 0; j < length; j++)
			syndromes[i] = times_power(syndromes[i], i + 1) ^ word[j];

	errors = find_locator(syndromes, parity, locator);
	if (2 * errors > parity)
		return -1;

	/* Forney's formula gives the error at each root of the locator. */
	for (int i = 0; i < errors; i++) {
		evaluator[i] = product_term(locator, syndromes, i);
		derivative[i] = i % 2 ? 0 : locator[i + 1];
	}
	for (int i = 0; i < length; i++) {
		unsigned int root = ORDER - (length - 1 - i);

		fixed[i] = word[i];
		if (evaluate(locator, errors + 1, root))
			continue;
		fixed[i] ^= divide(evaluate(evaluator, errors, root),
				   evaluate(derivative, errors, root));
		found++;
	}

	/* Roots that are missing, or lie in the part that is not sent, mean too many errors. */
	if (found != errors)
		return -1;

	memcpy(word, fixed, length);
	return errors;
}
