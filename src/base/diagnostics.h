/* Located errors and warnings, and the form in which they are printed. */
#pragma once

#include "base/source.h"

typedef enum {
  IMM_SEVERITY_WARNING,
  IMM_SEVERITY_ERROR,
} ImmSeverity;

typedef struct {
  ImmSeverity severity;
  ImmSpan span; /* holds a reference to its source, if it has one */
  char *message;
} ImmDiagnostic;

typedef struct {
  GPtrArray *items; /* ImmDiagnostic */
  guint n_errors;
} ImmDiagnostics;

ImmDiagnostics *imm_diagnostics_new (void);
void imm_diagnostics_free (ImmDiagnostics *self);

/* A repeat of a message at the same place is dropped, and so is all past the first hundred. */
void imm_diagnostics_add (ImmDiagnostics *self, ImmSeverity severity, ImmSpan span,
                          const char *message);
void imm_diagnostics_error (ImmDiagnostics *self, ImmSpan span, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
void imm_diagnostics_warn (ImmDiagnostics *self, ImmSpan span, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
void imm_diagnostics_append (ImmDiagnostics *self, const ImmDiagnostics *more);
/* By file, then by place. */
void imm_diagnostics_sort (ImmDiagnostics *self);
const ImmDiagnostic *imm_diagnostics_first_error (const ImmDiagnostics *self);

/* "file:line:column: error: message", the source line and a caret, each ending in a newline. */
char *imm_diagnostic_format (const ImmDiagnostic *diagnostic);
char *imm_diagnostics_format (const ImmDiagnostics *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmDiagnostics, imm_diagnostics_free)
