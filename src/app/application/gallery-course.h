/* The course in the gallery: a card for each exercise with how far the student has come. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *imm_course_section_new (void);
/* Reads the progress again. */
void imm_course_section_refresh (GtkWidget *section);
/* Hides the exercises whose titles do not match, and itself if none does. TRUE if any does. */
gboolean imm_course_section_search (GtkWidget *section, const char *query);

/* Opens the student's copy of the exercise with that number. */
void imm_open_lesson (guint number);
