/* A lecture as one web page. The steps are a list that can be read without scripts; each names its
 * pictures in an SVG store, and page.js shows them. */
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <stdarg.h>
#include <string.h>

#include "base/output-file.h"
#include "config.h"
#include "draw/dashboard/whole-dashboard.h"
#include "draw/lattice/figure.h"
#include "draw/lecture/playback.h"
#include "draw/lecture/svg-store.h"
#include "draw/phase-graph/figure.h"
#include "draw/timing/timing.h"
#include "history/track-choice.h"

#define MOST_PICTURE_MIB 200
#define ITEM_WIDTH 340.0
#define SCENE_WIDTH 760.0
#define MOST_SCENE_HEIGHT 340.0
#define CHART_STRETCH 1.15
#define TIMING_WIDTH 1180.0
#define STEPS_PER_SHEET 50
#define PHASES_MARGIN 12.0

typedef enum {
  AREA_MAIN,
  AREA_CONTROLS,
  AREA_SIDE,
  AREA_TIMING,
  N_AREAS
} Area;

typedef struct {
  ImmPlayback *playback;
  const ImmTheme *theme;
  ImmSvgStore *store;
  ImmTiming timing;
  double start; /* of the whole timing diagram, which is cut into sheets that can be read */
  double end;
  ImmPhaseFigure *phases;  /* if an atomic model is shown */
  GString *areas[N_AREAS]; /* a figure for each picture of a step */
  GString *steps;
  guint n_pictures; /* so far in this step */
  gboolean is_first_step;
} Page;

/* Every string argument is escaped. */
static void G_GNUC_PRINTF (2, 3) append (GString *html, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_markup_vprintf_escaped (format, arguments);
  va_end (arguments);
  g_string_append (html, text);
}

static void
append_resource (GString *html, const char *name)
{
  g_autofree char *path = g_strconcat (IMM_RESOURCE_PREFIX "/src/draw/lecture/", name, NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);

  g_string_append (html, g_bytes_get_data (bytes, NULL));
}

/* Every step has the same pictures in the same order, so the first makes their places. */
static void
add_picture (Page *self, cairo_t *cr, Area area, const char *name)
{
  if (self->is_first_step)
    append (self->areas[area],
            "<figure data-picture=\"%u\" role=\"img\" aria-label=\"%s\"></figure>",
            self->n_pictures, name);
  append (self->steps, "%s%u", self->n_pictures++ > 0 ? " " : "",
          imm_svg_store_end (self->store, cr));
}

static void
add_items (Page *self, const ImmDashboardView *view, gboolean are_scenes)
{
  double width = are_scenes ? SCENE_WIDTH : ITEM_WIDTH;

  for (guint i = 0; i < view->n_readouts; i++) {
    const ImmReadout *readout = &view->readouts[i];
    g_autofree char *name = imm_item_spell_name (readout->item);
    double height = imm_item_measure (readout, self->theme, width);
    cairo_t *cr;

    if ((readout->item->kind == IMM_ITEM_SCENE) != are_scenes ||
        readout->item->kind == IMM_ITEM_BUTTON)
      continue;
    if (imm_item_is_large (readout->item))
      height = are_scenes ? MIN (height, MOST_SCENE_HEIGHT) : height * CHART_STRETCH;
    cr = imm_svg_store_begin (self->store, width, height);
    imm_item_draw (cr, readout, &view->look, width, height);
    add_picture (self, cr,
                 are_scenes                               ? AREA_MAIN
                 : readout->item->kind >= IMM_ITEM_SLIDER ? AREA_CONTROLS
                                                          : AREA_SIDE,
                 name);
  }
}

static void
add_lattice (Page *self)
{
  int width, height;
  cairo_t *cr;

  imm_lattice_measure_figure (self->playback->lattice, self->theme, &width, &height);
  cr = imm_svg_store_begin (self->store, width, height);
  imm_lattice_draw_figure (self->playback->lattice, cr, self->theme, 1);
  add_picture (self, cr, AREA_MAIN, _ ("Lattice"));
}

static void
add_phases (Page *self)
{
  const ImmFrameComponent *component =
      imm_frame_get_instance (self->playback->frame, self->playback->shown);
  ImmPhaseMarks marks = IMM_PHASE_MARKS_NONE;
  cairo_t *cr = imm_svg_store_begin (self->store, self->phases->width + 2 * PHASES_MARGIN,
                                     self->phases->height + 2 * PHASES_MARGIN);

  if (component != NULL)
    marks.phase = (int) component->phase;
  cairo_translate (cr, PHASES_MARGIN - self->phases->left, PHASES_MARGIN - self->phases->top);
  imm_phase_figure_draw (self->phases, cr, self->theme, &marks);
  add_picture (self, cr, AREA_MAIN, _ ("Phase graph"));
}

static void
add_diagram (Page *self)
{
  ImmRect bounds = imm_playback_get_bounds (self->playback);
  cairo_t *cr = imm_svg_store_begin (self->store, bounds.width, bounds.height);

  imm_playback_draw_diagram (self->playback, cr, 0.5);
  add_picture (self, cr, AREA_MAIN, _ ("Diagram"));
}

static void
add_timing (Page *self)
{
  cairo_t *cr = imm_svg_store_begin (self->store, self->timing.width, self->timing.height);

  self->timing.now = self->playback->moment;
  self->timing.changes = self->playback->frame->changes;
  self->timing.n_changes = self->playback->frame->n_changes_made;
  imm_timing_draw (cr, &self->timing);
  add_picture (self, cr, AREA_TIMING, _ ("Timing diagram"));
}

/* Gives the number of the sheet. */
static int
turn_to_sheet (Page *self)
{
  const ImmPlayback *playback = self->playback;
  int n_sheets = MAX ((int) (playback->n_steps + STEPS_PER_SHEET - 1) / STEPS_PER_SHEET, 1);
  double length = (self->end - self->start) / n_sheets;
  double now = imm_time_to_real (playback->moment.time, playback->frame->resolution);
  int sheet = (int) CLAMP ((now - self->start) / length, 0, n_sheets - 1);

  self->timing.start = self->start + sheet * length;
  self->timing.end = self->timing.start + length;
  return sheet;
}

static void
add_step (Page *self)
{
  const ImmPlayback *playback = self->playback;
  g_autoptr (ImmDashboardView) view = imm_dashboard_view_new (playback->frame, self->theme);
  int sheet = turn_to_sheet (self);

  view->look.is_export = TRUE;
  self->n_pictures = 0;
  append (self->steps, "<li data-sheet=\"%d\" data-x=\"%d\" data-pictures=\"", sheet,
          (int) imm_timing_get_x (&self->timing, playback->moment));
  add_items (self, view, TRUE);
  if (playback->lattice != NULL)
    add_lattice (self);
  if (playback->diagram != NULL)
    add_diagram (self);
  if (self->phases != NULL)
    add_phases (self);
  add_items (self, view, FALSE);
  if (self->timing.tracks->items->len > 0 && playback->diagram != NULL)
    add_timing (self);
  append (self->steps, "\"><b>%s</b> <span>%s</span></li>\n", playback->clock, playback->sentence);
  self->is_first_step = FALSE;
}

static void
prepare_timing (Page *self, ImmTracks *tracks)
{
  const ImmPlayback *playback = self->playback;
  const ImmTree *tree = imm_run_get_tree (playback->player->run);

  if (playback->shown != imm_tree_get_root (tree) || !imm_tracks_add_chosen (tracks, tree))
    imm_tracks_add_usual (tracks, tree, playback->shown);
  imm_tracks_update (tracks, imm_log_get_history (playback->player->log));
  self->timing = imm_timing_make (tracks, self->theme, playback->player->horizon);
  self->start = self->timing.start;
  self->end = self->timing.end;
  self->timing.width = TIMING_WIDTH;
  self->timing.stretch = 1;
  self->timing.height = imm_timing_get_ruler_height (&self->timing) +
                        imm_timing_get_row_top (&self->timing, tracks->items->len);
}

static void
append_button (GString *html, const char *id, const char *name, const char *icon_path)
{
  append (html,
          "<button id=\"%s\" title=\"%s\" aria-label=\"%s\">"
          "<svg viewBox=\"0 0 16 16\"><path d=\"%s\"/></svg></button>\n",
          id, name, name, icon_path);
}

static void
append_controls (const Page *self, GString *html)
{
  append (
      html, "<footer>\n<p id=\"narration\" aria-live=\"polite\">%s</p>\n<nav>\n",
      _ ("The pictures need JavaScript and a current browser. The list above tells the story."));
  append_button (html, "first", _ ("To the start (Home)"), "M2 2h2v12H2zM14 2v12L5 8z");
  append_button (html, "back", _ ("Step back (←)"), "M11 1l2 2-5 5 5 5-2 2-7-7z");
  append_button (html, "play", _ ("Play or pause (Space)"), "M4 2v12l10-6z");
  append_button (html, "forward", _ ("Step (→)"), "M5 1L3 3l5 5-5 5 2 2 7-7z");
  append (
      html,
      "<input id=\"position\" type=\"range\" min=\"0\" max=\"%u\" value=\"0\" aria-label=\"%s\">\n"
      "<output id=\"count\"></output>\n</nav>\n</footer>\n",
      self->playback->n_steps, _ ("Step"));
}

static GString *
write_html (const Page *self, const char *pictures)
{
  const ImmPlayback *playback = self->playback;
  const ImmModel *model = playback->shown->model;
  g_autofree char *comment = imm_read_opening_comment (model->node->span.source->text);
  g_auto (GStrv) paragraphs = g_strsplit (comment, "\n\n", 3);
  gboolean has_title = imm_instance_get_parent (playback->shown) == NULL &&
                       model->description == NULL && g_strv_length (paragraphs) > 1;
  const char *title = has_title ? paragraphs[0] : model->name;
  const char *about = has_title ? paragraphs[1] : model->description;
  GString *html = g_string_new (NULL);

  append (html,
          "<!DOCTYPE html>\n<html class=\"%s\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
          "<title>%s</title>\n<style>\n",
          self->theme->is_dark ? "dark" : "light", title);
  append_resource (html, "page.css");
  append (html, "</style>\n</head>\n<body>\n<header><h1>%s</h1><p>%s</p></header>\n", title,
          about != NULL ? about : "");
  g_string_append_printf (html,
                          "<main>\n<div id=\"model\">%s</div>\n<div id=\"dashboard\">"
                          "<div id=\"controls\">%s</div>%s</div>\n"
                          "<div id=\"timing\">%s</div>\n</main>\n",
                          self->areas[AREA_MAIN]->str, self->areas[AREA_CONTROLS]->str,
                          self->areas[AREA_SIDE]->str, self->areas[AREA_TIMING]->str);
  append (html, "<details open><summary>%s</summary>\n",
          playback->n_steps < playback->n_cycles ? _ ("Evenly spaced steps of a longer run")
                                                 : _ ("All steps"));
  g_string_append_printf (html, "<ol id=\"steps\" start=\"0\">\n%s</ol>\n</details>\n",
                          self->steps->str);
  append_controls (self, html);
  g_string_append_printf (
      html, "<script id=\"pictures\" type=\"text/plain\">%s</script>\n<script>\n", pictures);
  append_resource (html, "page.js");
  return g_string_append (html, "</script>\n</body>\n</html>\n");
}

static gboolean
add_steps (Page *self, GError **error)
{
  while (imm_playback_next (self->playback)) {
    add_step (self);
    if (imm_svg_store_get_size (self->store) > (gsize) MOST_PICTURE_MIB << 20) {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
                   _ ("The pictures would take more than %d MiB. Export fewer steps."),
                   MOST_PICTURE_MIB);
      return FALSE;
    }
  }
  return imm_playback_finish (self->playback, error);
}

gboolean
imm_lecture_write_page (const ImmLecture *lecture, ImmRun *run, const char *path,
                        ImmDiagnostics *diagnostics, GError **error)
{
  g_autoptr (ImmPlayback) playback = imm_playback_new (lecture, run, diagnostics);
  const ImmModel *model = playback->shown->model;
  g_autoptr (ImmSvgStore) store = imm_svg_store_new ();
  g_autoptr (ImmTracks) tracks = imm_tracks_new ();
  g_autoptr (ImmPhaseFigure) phases =
      model->kind == IMM_MODEL_ATOMIC ? imm_phase_figure_new (model, lecture->theme, NULL) : NULL;
  g_autoptr (GString) main_area = g_string_new (NULL), side_area = g_string_new (NULL);
  g_autoptr (GString) controls = g_string_new (NULL), timing_area = g_string_new (NULL);
  g_autoptr (GString) steps = g_string_new (NULL);
  Page page = { .playback = playback,
                .theme = lecture->theme,
                .store = store,
                .phases = phases,
                .areas = { main_area, controls, side_area, timing_area },
                .steps = steps,
                .is_first_step = TRUE };
  g_autofree char *pictures = NULL;
  g_autoptr (GString) html = NULL;

  prepare_timing (&page, tracks);
  if (!add_steps (&page, error))
    return FALSE;
  pictures = imm_svg_store_pack (store, error);
  if (pictures == NULL)
    return FALSE;
  html = write_html (&page, pictures);
  return imm_output_write (path, IMM_OUTPUT_RESULT, html->str, (gssize) html->len, error);
}
