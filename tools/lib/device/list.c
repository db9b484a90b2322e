// SPDX-License-Identifier: LGPL-2.1-or-later
/* The devices that are present, and finding one by name. */
#include "device.h"

#include <dirent.h>

#define NODE_PREFIX "cmlradio"

struct entry {
	char name[CMLRADIO_NAME_SIZE];
	char path[CMLRADIO_NAME_SIZE + sizeof("/dev/")];
	char chip[CMLRADIO_NAME_SIZE + 1];
	char label[CMLRADIO_NAME_SIZE + 1];
};

struct cmlradio_list {
	size_t count;
	struct entry entries[];
};

static int is_node(const struct dirent *file)
{
	return !strncmp(file->d_name, NODE_PREFIX, strlen(NODE_PREFIX));
}

/* Fails if the device has gone since the directory was read. */
static int read_entry(struct entry *entry, const char *name)
{
	char path[PATH_MAX];

	snprintf(entry->name, sizeof(entry->name), "%.31s", name);
	snprintf(entry->path, sizeof(entry->path), "/dev/%.31s", name);
	snprintf(path, sizeof(path), CML_CLASS_DIR "/%s/label", name);
	cml_read_file(path, entry->label, sizeof(entry->label));
	snprintf(path, sizeof(path), CML_CLASS_DIR "/%s/chip", name);
	return cml_read_file(path, entry->chip, sizeof(entry->chip));
}

struct cmlradio_list *cmlradio_list_new(void)
{
	struct dirent **files = NULL;
	struct cmlradio_list *list;
	int count;

	count = scandir(CML_CLASS_DIR, &files, is_node, versionsort);
	if (count < 0 && errno != ENOENT) {
		cml_set_error(errno, "cannot read " CML_CLASS_DIR ": %s", strerror(errno));
		return NULL;
	}
	if (count < 0)
		count = 0;

	list = cml_alloc(1, sizeof(*list) + count * sizeof(list->entries[0]));
	for (int i = 0; i < count; i++) {
		if (list && !read_entry(&list->entries[list->count], files[i]->d_name))
			list->count++;
		free(files[i]);
	}
	free(files);
	return list;
}

void cmlradio_list_free(struct cmlradio_list *list)
{
	free(list);
}

size_t cmlradio_list_count(const struct cmlradio_list *list)
{
	return list->count;
}

const char *cmlradio_list_name(const struct cmlradio_list *list, size_t index)
{
	return index < list->count ? list->entries[index].name : NULL;
}

const char *cmlradio_list_path(const struct cmlradio_list *list, size_t index)
{
	return index < list->count ? list->entries[index].path : NULL;
}

const char *cmlradio_list_chip(const struct cmlradio_list *list, size_t index)
{
	return index < list->count ? list->entries[index].chip : NULL;
}

const char *cmlradio_list_label(const struct cmlradio_list *list, size_t index)
{
	return index < list->count ? list->entries[index].label : NULL;
}

int cmlradio_list_counter(const struct cmlradio_list *list, size_t index, const char *name,
			  uint64_t *value)
{
	const char *device = cmlradio_list_name(list, index);
	char path[PATH_MAX], text[32];
	struct entry entry;
	int err;

	if (!device)
		return cml_fail(EINVAL, "the list has no device %zu", index);

	snprintf(path, sizeof(path), CML_CLASS_DIR "/%s/statistics/%.60s", device, name);
	if (!cml_read_file(path, text, sizeof(text))) {
		*value = strtoull(text, NULL, 10);
		return 0;
	}

	err = errno;
	if (read_entry(&entry, device))
		return cml_fail(ENODEV, "%s has gone", device);
	if (err == ENOENT)
		return cml_fail(err, "the driver of %s has no counter '%.60s'; it may be too old",
				device, name);
	return cml_fail(err, "cannot read %s: %s", path, strerror(err));
}

/* The ways in which a name can fit a device, from the weakest up. */
enum fit { FIT_NONE, FIT_ANY, FIT_CHIP, FIT_LOOSE_LABEL, FIT_LABEL, FIT_NODE };

static enum fit fit_of(const struct entry *entry, const char *name)
{
	if (!*name)
		return FIT_ANY;
	if (cml_is_word(name, entry->name))
		return FIT_NODE;
	if (!strcmp(name, entry->label))
		return FIT_LABEL;
	if (*entry->label && cml_is_word(name, entry->label))
		return FIT_LOOSE_LABEL;
	return cml_is_word(name, entry->chip) ? FIT_CHIP : FIT_NONE;
}

static int pick(const struct cmlradio_list *list, const char *name, char *path, size_t size)
{
	char choices[CML_MESSAGE_SIZE] = "";
	enum fit best = FIT_NONE;
	size_t matches = 0;

	if (!list->count)
		return cml_fail(ENODEV,
				"no radio device is present; check that the chip's overlay is loaded, and look in dmesg for its driver");

	for (size_t i = 0; i < list->count; i++)
		best = cml_max(best, fit_of(&list->entries[i], name));

	for (size_t i = 0; i < list->count; i++) {
		const struct entry *entry = &list->entries[i];

		if (fit_of(entry, name) != best)
			continue;
		matches++;
		snprintf(path, size, "%s", entry->path);
		cml_append_item(choices, sizeof(choices), entry->name);
		cml_append(choices, sizeof(choices), " (%s%s%s)", entry->chip,
			   *entry->label ? ", label " : "", entry->label);
	}

	if (best == FIT_NONE)
		return cml_fail(ENODEV, "no device is called '%.60s'; choose from %s", name,
				choices);
	if (matches > 1 && best == FIT_ANY)
		return cml_fail(ENOTUNIQ, "there are several devices; name one of %s", choices);
	if (matches > 1)
		return cml_fail(ENOTUNIQ, "'%.60s' fits several devices; name one of %s", name,
				choices);
	return 0;
}

int cml_find_device(const char *name, char *path, size_t size)
{
	struct cmlradio_list *list = cmlradio_list_new();
	int ret;

	if (!list)
		return -1;

	ret = pick(list, name, path, size);
	cmlradio_list_free(list);
	return ret;
}
