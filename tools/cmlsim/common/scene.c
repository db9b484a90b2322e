// SPDX-License-Identifier: GPL-2.0
/* Scenes: reading them as people write them, and writing them in canonical form. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "scene.h"

#define BLANKS		" \t\v\f"
#define HEX_DIGITS	"0123456789abcdef"
#define MAX_TIME_S	1e6
#define MAX_DIGITS	3840	/* leaves a line under 4000 characters */

/**
 * struct syntax - the arguments of one kind of item, which come in this order
 * @name: the kind's keyword
 * @usage: the arguments, for messages
 * @inputs: the names that it takes, each between spaces
 * @value: what its number is called
 * @min: the least that number can be
 * @max: the most
 * @level: it has a level in dB
 * @digits: the alphabet of its data
 * @width: digits in each symbol
 */
static const struct syntax {
	const char *name;
	const char *usage;
	const char *inputs;
	const char *value;
	double min;
	double max;
	bool level;
	const char *digits;
	size_t width;
} syntaxes[KIND_COUNT] = {
	[KIND_TONE] = { "tone", "HZ DB", NULL, "frequency", 1, 100000, true, NULL, 0 },
	[KIND_NOISE] = { "noise", "DB", NULL, NULL, 0, 0, true, NULL, 0 },
	[KIND_RUMBLE] = { "rumble", "DB", NULL, NULL, 0, 0, true, NULL, 0 },
	[KIND_NRZ] = { "nrz", "DB BITS", NULL, NULL, 0, 0, true, "01", 1 },
	[KIND_FFSK] = { "ffsk", "BAUD DB BITS", NULL, "baud rate", 1200, 2400, true, "01", 1 },
	[KIND_C4FM] = { "c4fm", "DB HEX", NULL, NULL, 0, 0, true, HEX_DIGITS, 2 },
	[KIND_CQPSK] = { "cqpsk", "DB DIGITS", NULL, NULL, 0, 0, true, "01234567", 1 },
	[KIND_PCM] = { "pcm", "HEX", NULL, NULL, 0, 0, false, HEX_DIGITS, 4 },
	[KIND_VOLTS] = { "volts", "INPUT MV", " comp rssi ", "voltage", 0, 10000, false, NULL, 0 },
	[KIND_PIN] = { "pin", "NAME 0|1", " cos logic ptt ", "state", 0, 1, false, NULL, 0 },
};

/* A line being taken apart. @kind is NULL until that field has been read. */
struct cursor {
	const char *file;
	unsigned long line;
	char *rest;
	const struct syntax *kind;
};

/* Returns KIND_COUNT for an unknown name. */
enum kind kind_by_name(const char *name)
{
	enum kind kind = KIND_TONE;

	while (kind < KIND_COUNT && strcasecmp(name, syntaxes[kind].name) != 0)
		kind++;
	return kind;
}

size_t item_symbols(const struct item *item)
{
	size_t width = syntaxes[item->kind].width;

	return width ? strlen(item->text) / width : 0;
}

/* A bit, a phase state, or a signed level or sample. */
int item_symbol(const struct item *item, size_t index)
{
	size_t width = syntaxes[item->kind].width;
	int value = 0, range = 1 << (4 * width);

	for (size_t i = index * width; i < (index + 1) * width; i++)
		value = 16 * value + item->text[i] - (item->text[i] > '9' ? 'a' - 10 : '0');
	return value >= range / 2 ? value - range : value;
}

/* The returned pointer is valid until the next item is added. */
struct item *scene_add(struct scene *scene, enum kind kind, double start_s, double end_s)
{
	int64_t start_ns = llround(fmax(start_s, 0) * NS_PER_S);

	scene->items = grow(scene->items, scene->count, sizeof(*scene->items));
	scene->items[scene->count] = (struct item) {
		.start_ns = start_ns,
		.length_ns = llround(fmax(end_s, 0) * NS_PER_S) - start_ns,
		.kind = kind,
		.order = scene->count,
	};
	return &scene->items[scene->count++];
}

/* Take over all the items of @from, which is left empty. */
void scene_move(struct scene *scene, struct scene *from)
{
	for (size_t i = 0; i < from->count; i++) {
		struct item *item = scene_add(scene, from->items[i].kind, 0, 0);

		from->items[i].order = item->order;
		*item = from->items[i];
	}
	from->count = 0;
}

static int by_start(const void *left, const void *right)
{
	const struct item *a = left, *b = right;

	if (a->start_ns != b->start_ns)
		return a->start_ns < b->start_ns ? -1 : 1;
	return (a->order > b->order) - (a->order < b->order);
}

void scene_sort(struct scene *scene)
{
	if (scene->count)
		qsort(scene->items, scene->count, sizeof(*scene->items), by_start);
}

void scene_free(struct scene *scene)
{
	for (size_t i = 0; i < scene->count; i++)
		free(scene->items[i].text);
	free(scene->items);
	*scene = (struct scene) { 0 };
}

static char *next_field(struct cursor *at, const char *what)
{
	char *field = at->rest + strspn(at->rest, BLANKS);
	size_t len = strcspn(field, BLANKS);

	if (!len)
		die("%s:%lu: the %s is missing: expected START LENGTH %s %s", at->file, at->line,
		    what, at->kind ? at->kind->name : "KIND",
		    at->kind ? at->kind->usage : "ARGS...");
	at->rest = field + len + (field[len] != '\0');
	field[len] = '\0';
	return field;
}

static double next_number(struct cursor *at, const char *what, double min, double max)
{
	const char *field = next_field(at, what);
	double value;

	if (!parse_number(field, &value))
		die("%s:%lu: the %s '%.40s' is not a plain number such as 1250.5%s", at->file,
		    at->line, what, field, comma_advice(field));
	if (value < min || value > max)
		die("%s:%lu: the %s %s is outside %.0f to %.0f", at->file, at->line, what, field,
		    min, max);
	return value;
}

static char *next_input(struct cursor *at)
{
	const char *field = next_field(at, "name");
	char word[16];

	snprintf(word, sizeof(word), " %.12s ", field);
	if (!strstr(at->kind->inputs, word))
		die("%s:%lu: unknown %s name '%.40s' (one of:%.*s)", at->file, at->line,
		    at->kind->name, field, (int)strlen(at->kind->inputs) - 1, at->kind->inputs);
	return copy_text(field, strlen(field));
}

static char *next_digits(struct cursor *at)
{
	const char *field = next_field(at, "data");
	size_t len = strspn(field, at->kind->digits);

	if (field[len])
		die("%s:%lu: '%c' in the %s data is not one of %s", at->file, at->line, field[len],
		    at->kind->name, at->kind->digits);
	if (len % at->kind->width)
		die("%s:%lu: %s data needs %zu digits for each value, but has %zu in all",
		    at->file, at->line, at->kind->name, at->kind->width, len);
	return copy_text(field, len);
}

/* Add @item, as several end to end where one line could not hold it. */
static void add_in_lines(struct scene *scene, const struct item *item, double start_s,
			 double length_s)
{
	size_t len = item->text ? strlen(item->text) : 0, from = 0;

	do {
		size_t to = len - from > MAX_DIGITS ? from + MAX_DIGITS : len;
		double digit_s = len ? length_s / (double)len : 0;
		struct item *part;

		part = scene_add(scene, item->kind, start_s + (double)from * digit_s,
				 start_s + (to == len ? length_s : (double)to * digit_s));
		part->value = item->value;
		part->db = item->db;
		part->text = len ? copy_text(item->text + from, to - from) : NULL;
		from = to;
	} while (from < len);
}

static void parse_line(struct scene *scene, struct cursor *at)
{
	double start_s = next_number(at, "start", 0, MAX_TIME_S);
	double length_s = next_number(at, "length", 0, MAX_TIME_S);
	const char *name = next_field(at, "kind");
	struct item item = { .kind = kind_by_name(name) };

	if (item.kind == KIND_COUNT)
		die("%s:%lu: unknown kind '%.40s' (one of: %s)", at->file, at->line, name,
		    "tone noise rumble nrz ffsk c4fm cqpsk pcm volts pin");
	at->kind = &syntaxes[item.kind];
	if (at->kind->inputs && length_s != 0)
		die("%s:%lu: a %s item holds until the next one, so its length must be 0",
		    at->file, at->line, name);
	if (at->kind->inputs)
		item.text = next_input(at);
	if (at->kind->value)
		item.value = next_number(at, at->kind->value, at->kind->min, at->kind->max);
	if ((item.kind == KIND_FFSK || item.kind == KIND_PIN) &&
	    item.value != at->kind->min && item.value != at->kind->max)
		die("%s:%lu: the %s must be %.0f or %.0f", at->file, at->line, at->kind->value,
		    at->kind->min, at->kind->max);
	if (at->kind->level)
		item.db = next_number(at, "level", -200, 60);
	if (at->kind->digits)
		item.text = next_digits(at);
	if (at->kind->digits && length_s * NS_PER_S < (double)item_symbols(&item))
		die("%s:%lu: the length leaves no time for the data", at->file, at->line);
	at->rest += strspn(at->rest, BLANKS);
	if (*at->rest)
		die("%s:%lu: unexpected '%.40s' after %s %s", at->file, at->line, at->rest, name,
		    at->kind->usage);
	add_in_lines(scene, &item, start_s, length_s);
	free(item.text);
}

/* For UTF-16, which byte of each pair is the low one; otherwise -1. */
static int utf16_low_byte(const char *data, size_t len)
{
	if (len < 4)
		return -1;
	if (!memcmp(data, "\xff\xfe", 2) || (data[0] && !data[1] && data[2] && !data[3]))
		return 0;
	if (!memcmp(data, "\xfe\xff", 2) || (!data[0] && data[1] && !data[2] && data[3]))
		return 1;
	return -1;
}

/* The character at *@pos, which moves on. A stray byte of a legacy code page stands for itself. */
static unsigned int next_char(const char *data, size_t len, int low_byte, size_t *pos)
{
	const unsigned char *p = (const unsigned char *)data + *pos;
	size_t left = len - *pos;

	if (low_byte >= 0 && left >= 2) {
		*pos += 2;
		return p[low_byte] | p[!low_byte] << 8;
	}
	if (left >= 2 && (p[0] & 0xe0) == 0xc0 && (p[1] & 0xc0) == 0x80) {
		*pos += 2;
		return (p[0] & 0x1f) << 6 | (p[1] & 0x3f);
	}
	if (left >= 3 && (p[0] & 0xf0) == 0xe0 && (p[1] & 0xc0) == 0x80 && (p[2] & 0xc0) == 0x80) {
		*pos += 3;
		return (p[0] & 0x0f) << 12 | (p[1] & 0x3f) << 6 | (p[2] & 0x3f);
	}
	*pos += 1;
	return p[0];
}

/* Every audio format has control characters near its start, and no scene does. */
bool scene_is_text(const char *data, size_t len)
{
	int low_byte = utf16_low_byte(data, len);

	for (size_t pos = 0; pos < len && pos < 4096; ) {
		if (next_char(data, len, low_byte, &pos) < '\t')
			return false;
	}
	return true;
}

/* Turn what an editor saved into lower-case ASCII with plain line ends, in place. */
static void to_ascii(char *text, size_t len)
{
	int low_byte = utf16_low_byte(text, len);
	unsigned int previous = 0;
	char *out = text;

	for (size_t pos = 0; pos < len; ) {
		unsigned int c = next_char(text, len, low_byte, &pos);

		if (c == '\r' || c == '\n') {
			if (c == '\r' || previous != '\r')
				*out++ = '\n';
		} else if (c == '\t' || c == 0x1a || c == 0xa0 || c == 0x202f || c == 0xfeff) {
			*out++ = ' ';	/* also DOS's end of file, hard spaces and the BOM */
		} else if (c == 0x2212) {
			*out++ = '-';
		} else {
			*out++ = (char)(c >= ' ' && c <= '~' ? tolower((int)c) : '?');
		}
		previous = c;
	}
	*out = '\0';
}

/* @text, which has a NUL after its @len bytes, is overwritten. A bad line ends the program. */
void scene_parse(struct scene *scene, const char *path, char *text, size_t len)
{
	struct cursor at = { .file = strcmp(path, "-") ? path : "standard input" };

	if (!scene_is_text(text, len))
		die("%s: not a scene: it is not text", at.file);
	to_ascii(text, len);
	while (text) {
		at.rest = strsep(&text, "\n");
		at.rest[strcspn(at.rest, "#")] = '\0';
		at.kind = NULL;
		at.line++;
		if (at.rest[strspn(at.rest, BLANKS)])
			parse_line(scene, &at);
	}
	scene_sort(scene);
}

void scene_load(struct scene *scene, const char *path)
{
	size_t len;
	char *text = read_all(path, &len);

	scene_parse(scene, path, text, len);
	free(text);
}

/* Print up to @decimals places, without the zeros at the end. */
static void write_number(FILE *out, const char *before, double value, int decimals)
{
	char text[40];
	int len = snprintf(text, sizeof(text), "%.*f", decimals, value);

	while (decimals && text[len - 1] == '0')
		len--;
	text[len - (text[len - 1] == '.')] = '\0';
	fprintf(out, "%s%s", before, strcmp(text, "-0") ? text : "0");
}

void scene_write(const struct scene *scene, FILE *out)
{
	for (size_t i = 0; i < scene->count; i++) {
		const struct item *item = &scene->items[i];
		const struct syntax *kind = &syntaxes[item->kind];

		write_number(out, "", item_start_s(item), 9);
		write_number(out, " ", item_length_s(item), 9);
		fprintf(out, " %s", kind->name);
		if (kind->inputs)
			fprintf(out, " %s", item->text);
		if (kind->value)
			write_number(out, " ", item->value, item->kind == KIND_TONE ? 3 : 0);
		if (kind->level)
			write_number(out, " ", item->db, 2);
		if (kind->digits)
			fprintf(out, " %s", item->text);
		fputc('\n', out);
	}
}
