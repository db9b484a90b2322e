// SPDX-License-Identifier: GPL-2.0
/* MDC1200, FleetSync and FMS, as records. */
#include "report.h"

#define MDC1200_OP_CALL	0x35

/* Adds a unit to the text, and its name, if it has one, to both forms. */
static void add_unit(struct record *rec, const char *name_key, struct cmlradio_names *names,
		     enum cmlradio_name_kind kind, const char *unit)
{
	text_add(&rec->text, " %s", unit);
	record_name(rec, name_key, names, kind, unit);
}

static void add_mdc1200_unit(struct record *rec, const char *key, const char *name_key,
			     struct cmlradio_names *names, uint32_t unit)
{
	char digits[CMLRADIO_TEXT_SIZE];

	snprintf(digits, sizeof(digits), "%04X", unit);
	record_string(rec, key, digits);
	text_add(&rec->text, " %s", key);
	add_unit(rec, name_key, names, CMLRADIO_NAME_HEX, digits);
}

static void add_mdc1200(struct record *rec, struct cmlradio_names *names,
			const struct cmlradio_mdc1200 *mdc)
{
	record_hex(rec, "op", mdc->op, 2);
	record_hex(rec, "arg", mdc->arg, 2);
	text_add(&rec->text, " %02X %02X", mdc->op, mdc->arg);
	add_mdc1200_unit(rec, "unit", "name", names, mdc->unit);
	if (!mdc->has_extra)
		return;

	record_hex(rec, "extra", mdc->extra, 8);
	text_add(&rec->text, " extra %08X", mdc->extra);
	if (mdc->op == MDC1200_OP_CALL)
		add_mdc1200_unit(rec, "from", "from_name", names, mdc->extra & UINT16_MAX);
}

/* A number that the burst does not give is left out, and shows as a question mark. */
static void add_number(struct record *rec, const char *key, uint32_t number, struct text *id)
{
	if (number) {
		record_int(rec, key, number);
		text_item(id, "-", "%u", number);
	} else {
		text_item(id, "-", "?");
	}
}

static void add_fleetsync(struct record *rec, struct cmlradio_names *names,
			  const struct cmlradio_fleetsync *fs)
{
	struct text from = {}, to = {};

	add_number(rec, "fleet", fs->fleet, &from);
	add_number(rec, "unit", fs->unit, &from);
	add_unit(rec, "name", names, CMLRADIO_NAME_TEXT, from.str);
	if (fs->to_unit && (fs->to_unit != fs->unit || fs->to_fleet != fs->fleet)) {
		add_number(rec, "to_fleet", fs->to_fleet, &to);
		add_number(rec, "to_unit", fs->to_unit, &to);
		text_add(&rec->text, " to");
		add_unit(rec, "to_name", names, CMLRADIO_NAME_TEXT, to.str);
	}
	if (fs->status) {
		record_int(rec, "status", fs->status);
		text_add(&rec->text, " status %u", fs->status);
	}

	record_hex(rec, "command", fs->command, 4);
	record_int(rec, "version", fs->version);
}

static void add_fms(struct record *rec, struct cmlradio_names *names,
		    const struct cmlradio_fms *fms)
{
	const char *direction = fms->to_vehicle ? "to-vehicle" : "from-vehicle";
	uint32_t flags = fms->info << 2 | fms->to_vehicle << 1 | fms->model;
	char id[CMLRADIO_TEXT_SIZE];

	snprintf(id, sizeof(id), "%08X", fms->id);
	record_string(rec, "id", id);
	add_unit(rec, "name", names, CMLRADIO_NAME_TEXT, id);
	record_hex(rec, "service", fms->id >> 28, 1);
	record_hex(rec, "state", fms->id >> 24 & 0xF, 1);
	record_hex(rec, "place", fms->id >> 16 & UINT8_MAX, 2);
	record_hex(rec, "vehicle", fms->id & UINT16_MAX, 4);
	record_hex(rec, "status", fms->status, 1);
	record_string(rec, "direction", direction);
	record_int(rec, "info", fms->info + 1);
	record_hex(rec, "telegram", (uint64_t)fms->id << 8 | fms->status << 4 | flags, 10);
	text_add(&rec->text, " %s status %X info %u", direction, fms->status, fms->info + 1);
}

void record_burst(struct record *rec, struct cmlradio_names *names,
		  const struct cmlradio_burst *burst)
{
	const char *operation = cmlradio_burst_operation(burst);

	if (burst->protocol == CMLRADIO_BURST_MDC1200)
		add_mdc1200(rec, names, &burst->mdc1200);
	else if (burst->protocol == CMLRADIO_BURST_FLEETSYNC)
		add_fleetsync(rec, names, &burst->fleetsync);
	else
		add_fms(rec, names, &burst->fms);

	if (operation) {
		record_string(rec, "operation", operation);
		text_add(&rec->text, ": %s", operation);
	}
	record_int(rec, "errors", burst->errors);
	if (burst->errors)
		text_add(&rec->text, " (%u corrected)", burst->errors);
}
