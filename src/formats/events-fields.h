/* Files of events with a column for each field of a record. A field that is named like one of the
 * file's own columns, such as `time`, has the column "value.time". */
#pragma once

#include "base/typed-csv.h"
#include "lang/model.h"

/* Whether a column of this name can hold a field for one of the model's inputs. */
gboolean imm_names_input_field (const ImmModel *model, const char *column);

typedef struct ImmFieldReader ImmFieldReader;

ImmFieldReader *imm_field_reader_new (ImmTypedCsv *sheet, const ImmCsvRow *header);
void imm_field_reader_free (ImmFieldReader *self);
/* Whether the row gives a value of this type field by field. `value` is its text in that column. */
gboolean imm_field_reader_applies (ImmFieldReader *self, const ImmType *type, const char *value);
/* A field without a value takes its default. FALSE after an error. */
gboolean imm_field_reader_read (ImmFieldReader *self, const ImmCsvRow *row, const ImmType *type,
                                ImmValue *value);

/* The names (char *) of the columns after the port, for all the model's outputs. */
GPtrArray *imm_field_columns_list (const ImmModel *model);
/* Appends a comma and a value, which may be empty, for each of them. */
void imm_field_columns_append (const GPtrArray *columns, GString *out, const ImmType *type,
                               ImmValue value);
