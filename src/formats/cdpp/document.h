/* A .ma file after its macros are expanded: sections of keys, each with a list of words. */
#pragma once

#include "base/diagnostics.h"
#include "lang/arena.h"

typedef struct {
  const char *text; /* in lower case, byte for byte over its span */
  ImmSpan span;     /* in the model, or in a macro file */
} CdppWord;

typedef struct {
  CdppWord name;
  GArray *words; /* CdppWord, of all the key's lines together */
} CdppKey;

typedef struct {
  CdppWord name;
  GHashTable *keys; /* CdppKey by name */
} CdppSection;

typedef struct {
  ImmSource *model;
  ImmDiagnostics *diagnostics;
  ImmArena *arena;
  GPtrArray *sources;   /* ImmSource: the other files that were read */
  GHashTable *sections; /* CdppSection by name */
} CdppDocument;

CdppDocument *cdpp_document_new (ImmSource *model, ImmDiagnostics *diagnostics);
void cdpp_document_free (CdppDocument *self);

/* The model's words, without comments and with macros expanded. */
GArray *cdpp_preprocess (CdppDocument *document);

/* NULL, with an error at the name, if there is no such section. */
const CdppSection *cdpp_document_get_section (CdppDocument *self, CdppWord name);
/* NULL if the key is missing or has no words. */
const CdppKey *cdpp_section_find (const CdppSection *self, const char *key);
/* The same, and a missing one is an error. */
const CdppKey *cdpp_section_require (CdppDocument *document, const CdppSection *self,
                                     const char *key);
/* As cdpp_section_find (), for a key whose words come in twos. An odd one out is an error. */
const CdppKey *cdpp_section_find_pairs (CdppDocument *document, const CdppSection *self,
                                        const char *key);

static inline CdppWord
cdpp_key_word (const CdppKey *self, guint position)
{
  return g_array_index (self->words, CdppWord, position);
}

/* Reads a file that the model names, whatever the letter case. NULL after an error. */
const ImmSource *cdpp_document_read_file (CdppDocument *self, CdppWord name);
/* Whether messages may quote it: a stranger's model must not show a file of another kind. */
gboolean cdpp_may_quote (const ImmSource *source);

/* A number or `?`, which gives NaN. The end of what was read, or NULL. */
const char *cdpp_read_number (const char *text, double *value);
/* hours:minutes:seconds:milliseconds[:fraction], in milliseconds. */
gboolean cdpp_read_time (const char *text, double *milliseconds);
/* The name with whatever a .devs name cannot hold replaced. */
char *cdpp_make_name (const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CdppDocument, cdpp_document_free)
