/* Popovers that are made for one question and go away after it. Each points at a rectangle of its
 * anchor, or with NULL at all of it. */
#pragma once

#include "app/widgets/context-menu.h"
#include "app/widgets/picker.h"

/* The subject is a copy of the text that was given with the question. */
typedef void (*ImmPicked) (GtkWidget *anchor, const char *subject, const char *id);
/* Gives the list to fill. */
ImmPicker *imm_pop_up_picker (GtkWidget *anchor, const GdkRectangle *at, const char *prompt,
                              ImmPicked picked, const char *subject);

/* After an error the popover shows it and stays. */
typedef gboolean (*ImmNamed) (GtkWidget *anchor, const char *subject, const char *name,
                              GError **error);

typedef struct {
  const char *title;
  const char *verb;
  const char *name; /* the one to start from */
  ImmNamed named;
  const char *subject;
  const char *warning; /* may be NULL */
} ImmNameQuestion;

void imm_pop_up_name (GtkWidget *anchor, const GdkRectangle *at, const ImmNameQuestion *asked);
