/* Type expressions, enums and records. */
#pragma once

#include "lang/check/checker.h"

const ImmType *check_type (ImmChecker *self, NameContext context, const ImmNode *node);
/* The one object for this generic with these arguments; zeroed if it is new. */
DeclaredType *intern_generic (ImmChecker *self, const char *generic, const ImmType *first,
                              const ImmType *second);
const ImmType *list_type (ImmChecker *self, const ImmType *element);
const ImmType *map_type (ImmChecker *self, const ImmType *key, const ImmType *element);
const ImmType *cell_type (ImmChecker *self, const ImmType *value);
/* `names` are strings that outlive the checker. */
DeclaredType *new_enum (ImmChecker *self, const char *name, GPtrArray *names);
/* `nodes` are the members' declarations. */
DeclaredType *declare_enum (ImmChecker *self, const char *name, GPtrArray *nodes,
                            NameContext context);
void declare_type (ImmChecker *self, Symbol *symbol);
void resolve_record (ImmChecker *self, Symbol *symbol, guint depth);
void check_record (ImmChecker *self, Symbol *symbol);
/* Whether a value can be used as it is, or after widening an int. */
gboolean type_accepts (const ImmType *into, const ImmType *from);
/* NULL if there is none. */
const ImmType *common_type (const ImmType *a, const ImmType *b);
