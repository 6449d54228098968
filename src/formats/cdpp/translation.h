/* What the parts of the translator share. */
#pragma once

#include <glib/gi18n.h>

#include "formats/cdpp/rules.h"
#include "lang/syntax.h"

/* Leaves room in a .devs file for the library. Writers stop once they have passed it. */
#define CDPP_MAX_TEXT (15 << 20)

/* What a section has become. */
typedef struct {
  const char *type_name; /* NULL while it is being written, and after an error */
  /* The .devs names (GPtrArray) of each CD++ port. A space has one for each cell that is linked. */
  GHashTable *inputs;
  GHashTable *outputs;
} CdppModel;

typedef struct {
  CdppDocument *document;
  ImmDiagnostics *diagnostics;
  GString *out;           /* the models so far, each after its parts */
  GHashTable *models;     /* CdppModel by section name */
  GHashTable *type_names; /* those that are taken */
  ImmSyntax *library;
  guint depth;
} CdppTranslation;

/* A string that lasts as long as the translation. */
#define CDPP_PRINTF(translation, ...) imm_arena_printf ((translation)->document->arena, __VA_ARGS__)

/* names.c */
/* A name like the one wanted that is not yet in the set, nor built in; it is added. */
const char *cdpp_claim_name (CdppTranslation *self, GHashTable *taken, const char *wanted);
const char *cdpp_claim_type_name (CdppTranslation *self, const char *section);
/* Adds a .devs port for a CD++ one, and gives its name. */
const char *cdpp_add_port (CdppTranslation *self, GHashTable *ports, GHashTable *taken,
                           const char *name);
const char *cdpp_spell_number (CdppTranslation *self, double number);
const char *cdpp_spell_text (CdppTranslation *self, const char *text);
/* In the order of the language: x, y, z. */
const char *cdpp_spell_place (CdppTranslation *self, const CdppPlace *place);

/* library.c */
ImmSyntax *cdpp_library_load (void);
const ImmNode *cdpp_library_find (const ImmSyntax *library, const char *name);
/* The declarations that the text needs. */
char *cdpp_library_select (const ImmSyntax *library, const char *text);

/* coupled.c */
/* NULL after an error. */
const CdppModel *cdpp_translate_section (CdppTranslation *self, CdppWord name);
void cdpp_model_free (CdppModel *model);

/* built-in.c */
/* The call that makes one of CD++'s own atomic models, or NULL if the class is not one. */
const char *cdpp_translate_built_in (CdppTranslation *self, CdppWord name, const char *class_name,
                                     const ImmNode **declaration);

/* `port@component(place)`; the component's text is NULL for a section's own port. */
typedef struct {
  CdppWord port;
  CdppWord component;
} CdppEnd;

CdppEnd cdpp_split_end (CdppTranslation *self, CdppWord word);

/* palette.c */
/* The arguments of a `view`, or NULL if the model has no palette. */
const char *cdpp_translate_palette (CdppTranslation *self);
