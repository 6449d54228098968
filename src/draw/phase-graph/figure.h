/* A phase graph laid out and drawn as in the textbooks: a bubble for each phase with its time
 * advance, solid arrows for external transitions and dashed ones for internal transitions. */
#pragma once

#include "analysis/phase-graph/graph.h"
#include "draw/theme.h"
#include "edit/atomic/places.h"

typedef struct {
  double x; /* of the middle */
  double y;
  double width;
  double height;
} ImmFigureBox;

typedef ImmGraphPoint ImmFigurePoint;

/* One line of an arrow's label. */
typedef struct {
  int edge;
  char *text;
  ImmFigureBox box;
} ImmFigureRow;

/* The edges of one kind between two phases share an arrow. */
typedef struct {
  GArray *edges;           /* int */
  GArray *rows;            /* ImmFigureRow */
  ImmFigurePoint curve[4]; /* a Bézier curve, up to the head */
  ImmFigurePoint tip;
  gboolean is_bent;    /* by hand; otherwise it finds its own way */
  ImmFigurePoint bend; /* see imm_arrow_find_bend () */
} ImmFigureArrow;

/* It holds no Pango object, so it can be laid out on one thread and drawn on another. */
typedef struct {
  ImmPhaseGraph *graph;
  ImmFigureBox *bubbles; /* per phase */
  GArray *remarks;       /* ImmFigureRow, whose `edge` is the phase that it stands under */
  GArray *arrows;        /* ImmFigureArrow; none if there would be too many to lay out */
  double left;
  double top;
  double width;
  double height;
} ImmPhaseFigure;

/* It borrows the model, which must be atomic. Dozens of phases can take a second or two.
 *
 * A phase stands where the text says, or else where `earlier` does, which goes from names to
 * ImmFigurePoint and may be NULL. Others take free places. Only if none has a place are they
 * arranged by their arrows. */
ImmPhaseFigure *imm_phase_figure_new (const ImmModel *model, const ImmTheme *theme,
                                      GHashTable *earlier);
/* Finds new ways for the arrows and their labels, after a bubble or a bend has been changed. */
void imm_phase_figure_route (ImmPhaseFigure *self);
ImmFigurePoint imm_phase_figure_find_free_place (const ImmPhaseFigure *self);
/* The arrow that an edge is drawn with, or NULL. */
ImmFigureArrow *imm_phase_figure_find_arrow (const ImmPhaseFigure *self, int edge);
void imm_phase_figure_free (ImmPhaseFigure *self);

/* Each gives -1 where there is none. */
int imm_phase_figure_find_phase (const ImmPhaseFigure *self, ImmFigurePoint point);
int imm_phase_figure_find_edge (const ImmPhaseFigure *self, ImmFigurePoint point, double reach);
/* The part of the edge's label that is at the point; the trigger if none is. */
ImmLabelPart imm_phase_figure_find_label_part (const ImmPhaseFigure *self, const ImmTheme *theme,
                                               int edge, ImmFigurePoint point);
/* Its label, or the middle of its arrow. */
ImmFigureBox imm_phase_figure_locate_edge (const ImmPhaseFigure *self, int edge);
/* "ta = 5", or NULL. */
char *imm_phase_figure_label_duration (const ImmPhaseFigure *self, int phase);
/* What the figure leaves out, or NULL. */
const char *imm_phase_figure_get_caveat (const ImmPhaseFigure *self);

typedef struct {
  int phase;       /* the one that a run is in */
  double progress; /* of its time, from 0 to 1 */
  GArray *taken;   /* int: the edges of the run's last transition; may be NULL */
  int selected_phase;
  int selected_edge;
  gboolean shows_remarks;
} ImmPhaseMarks;

#define IMM_PHASE_MARKS_NONE ((ImmPhaseMarks){ -1, 0, NULL, -1, -1, FALSE })

/* Both leave the background as it is. The key is one line, centred on y, and gives its width. */
void imm_phase_figure_draw (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme,
                            const ImmPhaseMarks *marks);
double imm_phase_figure_draw_key (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme,
                                  double x, double y);

/* As .svg, .pdf or .png, with its key. */
gboolean imm_phase_graph_write (const ImmModel *model, const ImmTheme *theme, const char *path,
                                GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmPhaseFigure, imm_phase_figure_free)
