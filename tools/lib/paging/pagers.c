// SPDX-License-Identifier: LGPL-2.1-or-later
/* A list of pagers to listen for. */
#include "paging.h"

/* The shortest tones that call a pager whose lengths are not given. */
#define MIN_A_NS	(600 * NS_PER_MS)
#define MIN_B_NS	(1000 * NS_PER_MS)
#define MIN_LONG_NS	(2000 * NS_PER_MS)

#define MAX_PAGERS		4096

struct cmlradio_pagers *cmlradio_pagers_new(void)
{
	return cml_alloc(1, sizeof(struct cmlradio_pagers));
}

void cmlradio_pagers_free(struct cmlradio_pagers *pagers)
{
	if (!pagers)
		return;

	cml_lines_clear(&pagers->warnings);
	free(pagers->entries);
	free(pagers);
}

void cmlradio_pagers_skip_bad(struct cmlradio_pagers *pagers, bool skip)
{
	pagers->skips_bad = skip;
}

const char *cmlradio_pagers_warning(const struct cmlradio_pagers *pagers, size_t index)
{
	return cml_lines_get(&pagers->warnings, index);
}

struct cml_pager cml_pager_of(uint32_t first_millihz, uint32_t second_millihz)
{
	struct cml_pager pager = {
		.tones_millihz = { first_millihz },
		.tolerance_ppm = CML_TOLERANCE_PPM,
	};

	if (!second_millihz) {
		pager.min_ns[0] = MIN_LONG_NS;
	} else if (cml_offset_ppm(second_millihz, first_millihz) <= CML_SAME_TONE_PPM) {
		pager.min_ns[0] = CML_MIN_GROUP_NS;
	} else {
		pager.tones_millihz[1] = second_millihz;
		pager.min_ns[0] = MIN_A_NS;
		pager.min_ns[1] = MIN_B_NS;
	}
	return pager;
}

int cml_pagers_append(struct cmlradio_pagers *pagers, const struct cml_pager *pager)
{
	struct cml_pager *entries;

	if (pagers->count == MAX_PAGERS)
		return cml_fail(E2BIG, "there are over %d pagers", MAX_PAGERS);

	entries = reallocarray(pagers->entries, pagers->count + 1, sizeof(*entries));
	if (!entries)
		return cml_fail(ENOMEM, "out of memory");

	entries[pagers->count++] = *pager;
	pagers->entries = entries;
	return 0;
}

static int add_item(struct cmlradio_pagers *pagers, const struct cml_page_item *item)
{
	struct cml_pager pager = cml_pager_of(item->millihz[0], item->millihz[1]);

	if (item->at_once)
		return cml_fail(EOPNOTSUPP, "'%s' is two tones at once, which no chip can receive",
				item->text);

	snprintf(pager.name, sizeof(pager.name), "%s", item->text);
	return cml_pagers_append(pagers, &pager);
}

int cmlradio_pagers_add(struct cmlradio_pagers *pagers, const char *list)
{
	size_t old_count = pagers->count;
	struct cml_page_item item;
	int ret;

	while ((ret = cml_next_page_item(&list, &item)) > 0)
		if (add_item(pagers, &item))
			break;
	if (!ret)
		return 0;

	pagers->count = old_count;
	return -1;
}
