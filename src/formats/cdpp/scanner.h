/* Reads the words of one key as the finer tokens of rules, offsets and zones. After its first
 * error it sees only the end. */
#pragma once

#include "formats/cdpp/document.h"

typedef enum {
  CDPP_TOKEN_END,
  CDPP_TOKEN_NUMBER, /* without a sign */
  CDPP_TOKEN_NAME,
  CDPP_TOKEN_SYMBOL,
} CdppTokenKind;

typedef struct {
  CdppTokenKind kind;
  const char *text;
  ImmSpan span;
} CdppToken;

typedef struct {
  CdppDocument *document;
  GArray *tokens; /* CdppToken */
  guint position;
  gboolean failed;
} CdppScanner;

/* The last coordinate varies fastest in CD++: row, column, plane. */
typedef struct {
  gint64 at[3];
  guint n_dimensions; /* as written, which may be more than three */
  ImmSpan span;
} CdppPlace;

void cdpp_scanner_init (CdppScanner *self, CdppDocument *document, const CdppWord *words,
                        guint n_words);
void cdpp_scanner_clear (CdppScanner *self);

const CdppToken *cdpp_scanner_peek (const CdppScanner *self, guint ahead);
const CdppToken *cdpp_scanner_take (CdppScanner *self);
gboolean cdpp_scanner_at (const CdppScanner *self, const char *text);
gboolean cdpp_scanner_at_end (const CdppScanner *self);
gboolean cdpp_scanner_accept (CdppScanner *self, const char *text);
void cdpp_scanner_expect (CdppScanner *self, const char *text);
void cdpp_scanner_fail (CdppScanner *self, ImmSpan span, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
/* `what` is a translated noun phrase. */
void cdpp_scanner_fail_expecting (CdppScanner *self, const char *what);

gboolean cdpp_scanner_at_place (const CdppScanner *self);
/* "(i, j, …)". With a count other than 0, any other number of coordinates is an error. */
CdppPlace cdpp_scanner_read_place (CdppScanner *self, guint n_dimensions);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CdppScanner, cdpp_scanner_clear)
