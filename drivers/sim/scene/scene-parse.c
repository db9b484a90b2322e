// SPDX-License-Identifier: GPL-2.0
/* The "scene" file: parses text into items as it is written. */

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "../compat.h"
#include "scene.h"

#define SIM_LINE_BYTES		4000
#define SIM_LINE_WORDS		6
#define SIM_SCENE_MAX_BYTES	SZ_256M
#define SIM_MAX_TIME_NS		(1000000LL * NSEC_PER_SEC)
#define SIM_MAX_MILLIHZ		1000000000
#define SIM_MAX_LEVEL_CDB	30000
#define SIM_MAX_MV		100000

const struct sim_syntax sim_syntax[SIM_KINDS] = {
	[SIM_TONE] = { .name = "tone", .has_hz = true, .has_level = true },
	[SIM_NOISE] = { .name = "noise", .has_level = true },
	[SIM_RUMBLE] = { .name = "rumble", .has_level = true },
	[SIM_NRZ] = { .name = "nrz", .has_level = true, .digits = 1, .radix = 2 },
	[SIM_FFSK] = { .name = "ffsk", .has_baud = true, .has_level = true, .digits = 1,
		       .radix = 2 },
	[SIM_C4FM] = { .name = "c4fm", .has_level = true, .digits = 2, .radix = 16 },
	[SIM_CQPSK] = { .name = "cqpsk", .has_level = true, .digits = 1, .radix = 8 },
	[SIM_PCM] = { .name = "pcm", .digits = 4, .radix = 16 },
	[SIM_VOLTS] = { .name = "volts", .has_input = true },
	[SIM_PIN] = { .name = "pin", .has_input = true },
};

const char *const sim_input_names[SIM_INPUTS] = {
	[SIM_VOLTS_COMP] = "comp",
	[SIM_VOLTS_RSSI] = "rssi",
	[SIM_PIN_COS] = "cos",
	[SIM_PIN_LOGIC] = "logic",
	[SIM_PIN_PTT] = "ptt",
};

/* One open file. The chip's load_lock protects it. */
struct sim_parser {
	struct sim_chip *chip;
	struct sim_scene *scene;
	struct sim_item **tail;
	s64 last_start_ns;
	s64 busy_until_ns[SIM_ACTIVE_ITEMS];
	size_t scene_bytes;
	int err;
	unsigned int line_number;
	unsigned int line_bytes;
	char line[SIM_LINE_BYTES];
	char chunk[SZ_2K];
};

void sim_scene_free(struct sim_scene *scene)
{
	struct sim_item *item, *next;

	if (!scene)
		return;
	for (item = scene->first; item; item = next) {
		next = item->next;
		kfree(item);
		cond_resched();
	}
	kfree(scene);
}

unsigned int sim_split(char *line, char **words, unsigned int max)
{
	unsigned int count = 0;

	while (*(line = skip_spaces(line))) {
		if (count < max)
			words[count] = line;
		count++;
		while (*line && !isspace(*line))
			line++;
		if (*line)
			*line++ = '\0';
	}
	return count;
}

/* Reads a decimal number, scaled by 10 to the power of @decimals. */
static bool sim_parse_fixed(const char *text, unsigned int decimals, s64 min, s64 max, s64 *result)
{
	bool negative = *text == '-', point = false, digits = false;
	s64 value = 0;

	if (negative || *text == '+')
		text++;
	for (; *text; text++) {
		if (*text == '.' && !point) {
			point = true;
			continue;
		}
		if (!isdigit(*text) || (point && !decimals--) || value > SIM_MAX_TIME_NS)
			return false;
		value = value * 10 + (*text - '0');
		digits = true;
	}
	for (; decimals && value <= SIM_MAX_TIME_NS; decimals--)
		value *= 10;

	*result = negative ? -value : value;
	return digits && *result >= min && *result <= max;
}

const char *sim_parse_input(enum sim_kind kind, const char *name, const char *text,
			    enum sim_input *input, s32 *value)
{
	int index = match_string(sim_input_names, SIM_INPUTS, name);
	s64 number;

	if (kind == SIM_VOLTS) {
		if (index < 0 || index >= SIM_PIN_COS)
			return "the input must be comp or rssi";
		if (!sim_parse_fixed(text, 0, -SIM_MAX_MV, SIM_MAX_MV, &number))
			return "MV must be whole millivolts, within 100 V";
	} else {
		if (index < SIM_PIN_COS)
			return "the pin must be cos, logic or ptt";
		if (!sim_parse_fixed(text, 0, 0, 1, &number))
			return "a pin is 0 or 1";
	}
	*input = index;
	*value = number;
	return NULL;
}

static const char *sim_parse_elements(struct sim_item *item, const char *text)
{
	const struct sim_syntax *syntax = &sim_syntax[item->kind];
	unsigned int i, j, value;
	int digit;

	for (i = 0; i < item->count; i++) {
		for (value = 0, j = 0; j < syntax->digits; j++) {
			digit = hex_to_bin(*text++);
			if (digit < 0 || digit >= syntax->radix)
				return "the data has a wrong digit";
			value = value << 4 | digit;
		}
		item->elements[i] = sign_extend32(value, 4 * syntax->digits - 1);
	}
	return *text ? "the data ends within a symbol or sample" : NULL;
}

static const char *sim_parse_arguments(struct sim_item *item, char **args)
{
	const struct sim_syntax *syntax = &sim_syntax[item->kind];
	enum sim_input input = SIM_VOLTS_COMP;
	const char *why;
	s64 number;

	if (syntax->has_input) {
		why = sim_parse_input(item->kind, args[0], args[1], &input, &item->value);
		item->input = input;
		return item->end_ns == item->start_ns ? why : "LENGTH must be 0";
	}
	if (syntax->has_hz) {
		if (!sim_parse_fixed(*args++, 3, 1, SIM_MAX_MILLIHZ, &number))
			return "HZ must be above 0 and up to 1000000, with up to 3 decimals";
		item->value = number;
	}
	if (syntax->has_baud) {
		if (kstrtos32(*args++, 10, &item->value) ||
		    (item->value != 1200 && item->value != 2400))
			return "BAUD must be 1200 or 2400";
	}
	if (syntax->has_level) {
		if (!sim_parse_fixed(*args++, 2, -SIM_MAX_LEVEL_CDB, SIM_MAX_LEVEL_CDB, &number))
			return "DB must be -300 to 300, with up to 2 decimals";
		item->level_cdb = number;
	}
	return syntax->digits ? sim_parse_elements(item, *args) : NULL;
}

static const char *sim_parse_times(struct sim_parser *parser, struct sim_item *item, char **words)
{
	s64 length_ns;
	unsigned int i;

	if (!sim_parse_fixed(words[0], 9, 0, SIM_MAX_TIME_NS, &item->start_ns) ||
	    !sim_parse_fixed(words[1], 9, 0, SIM_MAX_TIME_NS, &length_ns))
		return "START and LENGTH must be 0 to 1000000 seconds, with up to 9 decimals";
	if (item->start_ns < parser->last_start_ns)
		return "START is before that of the previous item";

	parser->last_start_ns = item->start_ns;
	item->end_ns = item->start_ns + length_ns;
	parser->scene->length_ns = max(parser->scene->length_ns, item->end_ns);
	if (!length_ns)
		return NULL;

	for (i = 0; i < SIM_ACTIVE_ITEMS; i++) {
		if (parser->busy_until_ns[i] <= item->start_ns) {
			parser->busy_until_ns[i] = item->end_ns;
			return NULL;
		}
	}
	return "more than " __stringify(SIM_ACTIVE_ITEMS) " items overlap";
}

static int sim_refuse(struct sim_parser *parser, int err, const char *why)
{
	snprintf(parser->chip->player.error, SIM_TEXT_BYTES, "line %u: %s", parser->line_number,
		 why);
	return err;
}

static unsigned int sim_argument_count(const struct sim_syntax *syntax)
{
	return 2 * syntax->has_input + syntax->has_hz + syntax->has_baud + syntax->has_level +
	       !!syntax->digits;
}

static int sim_parse_line(struct sim_parser *parser)
{
	unsigned int count, kind, elements = 0;
	char *words[SIM_LINE_WORDS];
	struct sim_item *item;
	const char *why;

	parser->line[parser->line_bytes] = '\0';
	*strchrnul(parser->line, '#') = '\0';
	count = sim_split(parser->line, words, SIM_LINE_WORDS);
	if (!count)
		return 0;
	if (count < 3)
		return sim_refuse(parser, -EINVAL, "expected START LENGTH KIND ARGS...");

	for (kind = 0; kind < SIM_KINDS && strcmp(words[2], sim_syntax[kind].name); kind++)
		;
	if (kind == SIM_KINDS)
		return sim_refuse(parser, -EINVAL, "unknown KIND");
	if (count != 3 + sim_argument_count(&sim_syntax[kind]))
		return sim_refuse(parser, -EINVAL, "wrong number of arguments");

	if (sim_syntax[kind].digits)
		elements = strlen(words[count - 1]) / sim_syntax[kind].digits;
	parser->scene_bytes += struct_size(item, elements, elements);
	if (parser->scene_bytes > SIM_SCENE_MAX_BYTES)
		return sim_refuse(parser, -EFBIG, "the scene is too large");

	item = kzalloc(struct_size(item, elements, elements), GFP_KERNEL);
	if (!item)
		return sim_refuse(parser, -ENOMEM, "out of memory");
	item->kind = kind;
	item->count = elements;
	*parser->tail = item;
	parser->tail = &item->next;

	why = sim_parse_times(parser, item, words) ?: sim_parse_arguments(item, words + 3);
	return why ? sim_refuse(parser, -EINVAL, why) : 0;
}

static int sim_parse_chunk(struct sim_parser *parser, const char __user *text, size_t count)
{
	size_t i;
	int err;

	if (copy_from_user(parser->chunk, text, count))
		return sim_refuse(parser, -EFAULT, "bad address");

	for (i = 0; i < count; i++) {
		if (parser->chunk[i] == '\n') {
			err = sim_parse_line(parser);
			if (err)
				return err;
			parser->line_number++;
			parser->line_bytes = 0;
			continue;
		}
		if (!parser->chunk[i])
			return sim_refuse(parser, -EINVAL, "this is not text");
		if (parser->line_bytes == SIM_LINE_BYTES - 1)
			return sim_refuse(parser, -EINVAL, "the line is too long");
		parser->line[parser->line_bytes++] = parser->chunk[i];
	}
	return 0;
}

static ssize_t sim_scene_write(struct file *file, const char __user *text, size_t count,
			       loff_t *pos)
{
	struct sim_parser *parser = file->private_data;
	struct sim_player *player = &parser->chip->player;
	size_t done, bytes;
	int err = 0;

	for (done = 0; done < count && !err; done += bytes) {
		bytes = min(count - done, sizeof(parser->chunk));
		mutex_lock(&player->load_lock);
		if (!parser->err)
			parser->err = sim_parse_chunk(parser, text + done, bytes);
		err = parser->err;
		mutex_unlock(&player->load_lock);
		cond_resched();
	}
	return err ?: (ssize_t)count;
}

static int sim_scene_open(struct inode *inode, struct file *file)
{
	struct sim_parser *parser;

	if (file->f_mode & FMODE_READ)
		return -EACCES;

	parser = kzalloc(sizeof(*parser), GFP_KERNEL);
	if (!parser)
		return -ENOMEM;
	parser->scene = kzalloc(sizeof(*parser->scene), GFP_KERNEL);
	if (!parser->scene) {
		kfree(parser);
		return -ENOMEM;
	}

	parser->chip = inode->i_private;
	parser->tail = &parser->scene->first;
	parser->line_number = 1;
	file->private_data = parser;
	return 0;
}

static int sim_scene_release(struct inode *inode, struct file *file)
{
	struct sim_parser *parser = file->private_data;
	struct sim_player *player = &parser->chip->player;

	mutex_lock(&player->load_lock);
	/* The last line may lack its newline. */
	if (!parser->err && !sim_parse_line(parser)) {
		swap(player->loaded, parser->scene);
		player->error[0] = '\0';
	}
	mutex_unlock(&player->load_lock);

	sim_scene_free(parser->scene);
	kfree(parser);
	return 0;
}

const struct file_operations sim_scene_fops = {
	.owner = THIS_MODULE,
	.open = sim_scene_open,
	.write = sim_scene_write,
	.release = sim_scene_release,
};
