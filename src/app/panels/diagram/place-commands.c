/* The commands that put boxes somewhere. */
#include "app/panels/diagram/commands.h"
#include "draw/diagram/layout.h"
#include "edit/coupled/arranging.h"

#include <math.h>

/* About the size of a new box, whose true size is not known until it is there. */
#define NEW_WIDTH 140
#define NEW_HEIGHT 90
/* In steps of the grid. */
#define MAX_DODGE 60

const ImmInstance *
imm_box_get_network (const ImmBox *box)
{
  return box->kind == IMM_BOX_COMPONENT ? imm_instance_get_parent (box->instance) : box->instance;
}

static ImmPlace
place_box (const ImmBox *box, double x, double y)
{
  return (ImmPlace){ box->name, x - box->shift.x, y - box->shift.y,
                     box->kind != IMM_BOX_COMPONENT ? box->node : NULL };
}

gboolean
imm_diagram_commit (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmPatch *patch)
{
  if (!imm_editing_commit (editing, patch))
    return FALSE;

  ImmRect view = imm_diagram_canvas_get_view (canvas);
  ImmRect all = imm_rect_union (view, imm_diagram_canvas_get_diagram (canvas)->bounds);
  if (all.width > view.width + 1 || all.height > view.height + 1)
    imm_diagram_canvas_fit (canvas);
  return TRUE;
}

static gboolean
has_placed_boxes (const ImmDiagram *diagram)
{
  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    if (box->kind == IMM_BOX_COMPONENT && box->is_placed && box->parent == NULL)
      return TRUE;
  }
  return FALSE;
}

ImmPatch *
imm_diagram_keep_places (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmPatch *patch,
                         gboolean adds_a_place)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (ImmPlace));
  g_autoptr (GArray) inherited = g_array_new (FALSE, FALSE, sizeof (ImmPlace));

  if (patch == NULL || editing->edit.model != diagram->shown->model ||
      !(adds_a_place || has_placed_boxes (diagram)))
    return patch;
  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    const ImmOrigin *origin = box->instance->origin;
    if (box->kind == IMM_BOX_COMPONENT && box->parent == NULL && !box->is_placed &&
        !origin->is_generated && !origin->is_member) {
      ImmPlace place = place_box (box, box->rect.x, box->rect.y);
      g_array_append_val (box->inherited_from != NULL ? inherited : places, place);
    }
  }

  ImmPatch *both =
      imm_edit_move (&editing->edit, (const ImmPlace *) places->data, places->len, NULL);
  if (both == NULL)
    return patch;
  for (guint i = 0; i < patch->replacements->len; i++) {
    const ImmReplacement *change = &g_array_index (patch->replacements, ImmReplacement, i);
    imm_patch_replace (both, change->start, change->end, change->text);
  }
  imm_patch_free (patch);
  imm_edit_put_shown_places (&editing->edit, both, (const ImmPlace *) inherited->data,
                             inherited->len);
  return both;
}

/* To the right of the last component, or below everything once that row is long. */
static ImmPlace
find_room (const ImmDiagram *diagram)
{
  ImmRect last = { 0 };

  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    if (box->kind == IMM_BOX_COMPONENT && box->parent == NULL)
      last = box->rect;
  }

  ImmRect beside = { last.x + last.width + 90, last.y, NEW_WIDTH, NEW_HEIGHT };
  gboolean is_free = beside.x - diagram->bounds.x < 900;
  for (guint i = 0; is_free && i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    is_free = (box->kind != IMM_BOX_COMPONENT && !box->is_placed) ||
              !imm_rect_intersects (box->rect, beside);
  }
  return is_free ? (ImmPlace){ .x = beside.x, beside.y }
                 : (ImmPlace){ .x = diagram->bounds.x,
                               diagram->bounds.y + diagram->bounds.height + 50 };
}

void
imm_diagram_add (ImmDiagramCanvas *canvas, const char *id, const ImmPoint *at)
{
  ImmWorkbench *workbench = imm_diagram_canvas_get_workbench (canvas);
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  const ImmBox *under = at != NULL ? imm_diagram_pick_box (diagram, *at) : NULL;
  g_auto (ImmEditing) editing = { 0 };

  if (under != NULL && under->kind == IMM_BOX_COMPONENT && !under->is_expanded &&
      (imm_box_is_placeholder (under) || under->inherited_from != NULL || under->is_replacement)) {
    g_autofree char *path = g_strdup (under->key);
    imm_change_type (workbench, path, id);
    return;
  }
  if (!imm_editing_begin (&editing, workbench, diagram->shown))
    return;

  ImmPlace place = at != NULL ? (ImmPlace){ .x = imm_snap_to_grid (at->x - NEW_WIDTH / 2.0),
                                            imm_snap_to_grid (at->y - NEW_HEIGHT / 2.0) }
                              : find_room (diagram);
  gboolean has_place = at != NULL || has_placed_boxes (diagram);
  ImmPatch *patch = imm_diagram_keep_places (
      canvas, &editing, imm_editing_use_type (&editing, NULL, id, has_place ? &place : NULL),
      has_place);
  if (at != NULL) {
    imm_diagram_canvas_hold_view (canvas);
    imm_editing_commit (&editing, patch);
  } else {
    imm_diagram_commit (canvas, &editing, patch);
  }
}

/* Those of the outermost model that has any, since what is inside a box moves with it. */
static GPtrArray *
list_movers (ImmDiagramCanvas *canvas)
{
  g_autoptr (GPtrArray) selected = imm_diagram_canvas_list_selected_boxes (canvas);
  GPtrArray *boxes = g_ptr_array_new ();

  for (guint i = 0; i < selected->len; i++) {
    ImmBox *box = selected->pdata[i];
    const ImmBox *last = boxes->len > 0 ? boxes->pdata[boxes->len - 1] : NULL;
    gboolean is_free_port =
        box->parent == NULL && box->node != NULL && (last == NULL || last->node != box->node);
    if ((box->kind == IMM_BOX_COMPONENT || is_free_port) &&
        (boxes->len == 0 || box->parent == ((const ImmBox *) boxes->pdata[0])->parent))
      g_ptr_array_add (boxes, box);
  }
  return boxes;
}

/* What a gesture moves: boxes, and then annotations. */
typedef struct {
  GPtrArray *boxes;
  GPtrArray *annotations;
  ImmRect *rects; /* of both; the gesture changes them */
  guint n_rects;
} Movers;

static void
clear_movers (Movers *self)
{
  g_ptr_array_unref (self->boxes);
  g_ptr_array_unref (self->annotations);
  g_free (self->rects);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Movers, clear_movers)

static Movers
find_movers (ImmDiagramCanvas *canvas)
{
  Movers self = { .boxes = list_movers (canvas),
                  imm_diagram_canvas_list_selected_annotations (canvas) };

  if (self.boxes->len > 0 && ((const ImmBox *) self.boxes->pdata[0])->parent != NULL)
    g_ptr_array_set_size (self.annotations, 0);
  self.rects = g_new (ImmRect, self.boxes->len + self.annotations->len);
  for (guint i = 0; i < self.boxes->len; i++)
    self.rects[self.n_rects++] = ((const ImmBox *) self.boxes->pdata[i])->rect;
  for (guint i = 0; i < self.annotations->len; i++)
    self.rects[self.n_rects++] = ((const ImmAnnotation *) self.annotations->pdata[i])->rect;
  return self;
}

/* With `by`, all have moved alike, and the routes among them go along. */
static void
commit_movers (ImmDiagramCanvas *canvas, const Movers *movers, const ImmPoint *by)
{
  g_auto (ImmEditing) editing = { 0 };
  g_autofree ImmPlace *places = g_new (ImmPlace, movers->n_rects);
  const GPtrArray *boxes = movers->boxes;
  guint n_places = 0;
  ImmPatch *patch;

  if (movers->n_rects == 0 ||
      !imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas),
                          boxes->len > 0 ? imm_box_get_network (boxes->pdata[0])
                                         : imm_diagram_canvas_get_diagram (canvas)->shown))
    return;
  for (guint i = 0; i < movers->n_rects; i++) {
    double x = imm_snap_to_grid (movers->rects[i].x), y = imm_snap_to_grid (movers->rects[i].y);
    const ImmBox *box = i < boxes->len ? boxes->pdata[i] : NULL;
    const ImmAnnotation *annotation =
        box == NULL ? movers->annotations->pdata[i - boxes->len] : NULL;

    if (box == NULL)
      places[n_places++] = (ImmPlace){ NULL, x, y, annotation->node };
    else if (by != NULL || !box->is_placed || x != box->rect.x || y != box->rect.y)
      places[n_places++] = place_box (box, x, y);
  }
  patch = imm_edit_move (&editing.edit, places, n_places, &editing.error);
  if (patch != NULL && by != NULL)
    imm_diagram_carry_routes (canvas, &editing, patch, movers->boxes, *by);
  imm_diagram_canvas_hold_view (canvas);
  imm_editing_commit (&editing, patch);
}

/* The ImmRect that the placed components near the movers keep to themselves. */
static GArray *
list_reserved (const ImmDiagram *diagram, const Movers *movers, ImmPoint by)
{
  GArray *reserved = g_array_new (FALSE, FALSE, sizeof (ImmRect));
  ImmRect reach = movers->rects[0];

  for (guint i = 1; i < movers->boxes->len; i++)
    reach = imm_rect_union (reach, movers->rects[i]);
  reach = imm_rect_grow (reach, fabs (by.x) + MAX_DODGE * IMM_DIAGRAM_GRID,
                         fabs (by.y) + MAX_DODGE * IMM_DIAGRAM_GRID);
  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    ImmRect rect = imm_rect_grow (box->rect, IMM_LAYOUT_MIN_GAP_X, IMM_LAYOUT_MIN_GAP_Y);

    if (box->kind == IMM_BOX_COMPONENT && box->is_placed && imm_rect_intersects (rect, reach) &&
        box->parent == ((const ImmBox *) movers->boxes->pdata[0])->parent &&
        !g_ptr_array_find (movers->boxes, box, NULL))
      g_array_append_val (reserved, rect);
  }
  return reserved;
}

static gboolean
is_free_at (const Movers *movers, const GArray *reserved, ImmPoint by)
{
  for (guint i = 0; i < movers->boxes->len; i++) {
    const ImmBox *box = movers->boxes->pdata[i];
    ImmRect rect = { box->rect.x + by.x, box->rect.y + by.y, box->rect.width, box->rect.height };

    for (guint r = 0; box->kind == IMM_BOX_COMPONENT && r < reserved->len; r++)
      if (imm_rect_intersects (rect, g_array_index (reserved, ImmRect, r)))
        return FALSE;
  }
  return TRUE;
}

static ImmPoint
dodge (const ImmDiagram *diagram, const Movers *movers, ImmPoint by, gboolean goes_on)
{
  static const ImmPoint ways[] = { { 0, 1 }, { 0, -1 }, { 1, 0 }, { -1, 0 } };
  g_autoptr (GArray) reserved = list_reserved (diagram, movers, by);

  for (int step = 0; step <= MAX_DODGE; step++)
    for (const ImmPoint *way = ways; way < ways + G_N_ELEMENTS (ways); way++) {
      ImmPoint tried = { by.x + step * IMM_DIAGRAM_GRID * way->x,
                         by.y + step * IMM_DIAGRAM_GRID * way->y };

      if ((!goes_on || way->x * by.x + way->y * by.y > 0) && is_free_at (movers, reserved, tried))
        return tried;
    }
  return by;
}

void
imm_diagram_move (ImmDiagramCanvas *canvas, ImmPoint by, gboolean goes_on)
{
  g_auto (Movers) movers = find_movers (canvas);

  if (movers.boxes->len > 0)
    by = dodge (imm_diagram_canvas_get_diagram (canvas), &movers, by, goes_on);
  for (guint i = 0; i < movers.n_rects; i++) {
    movers.rects[i].x += by.x;
    movers.rects[i].y += by.y;
  }
  commit_movers (canvas, &movers, &by);
}

static double *
get_start (ImmRect *rect, GtkOrientation axis)
{
  return axis == GTK_ORIENTATION_HORIZONTAL ? &rect->x : &rect->y;
}

static double
get_length (const ImmRect *rect, GtkOrientation axis)
{
  return axis == GTK_ORIENTATION_HORIZONTAL ? rect->width : rect->height;
}

static ImmRect
bound_movers (const Movers *movers)
{
  ImmRect all = { 0 };

  for (guint i = 0; i < movers->n_rects; i++)
    all = i > 0 ? imm_rect_union (all, movers->rects[i]) : movers->rects[i];
  return all;
}

void
imm_diagram_align (ImmDiagramCanvas *canvas, GtkOrientation axis, double part)
{
  g_auto (Movers) movers = find_movers (canvas);
  ImmRect all = bound_movers (&movers);

  for (guint i = 0; i < movers.n_rects; i++)
    *get_start (&movers.rects[i], axis) =
        *get_start (&all, axis) +
        part * (get_length (&all, axis) - get_length (&movers.rects[i], axis));
  commit_movers (canvas, &movers, NULL);
}

static int
compare_starts (gconstpointer a, gconstpointer b, gpointer axis)
{
  double first = *get_start (*(ImmRect *const *) a, *(GtkOrientation *) axis);
  double second = *get_start (*(ImmRect *const *) b, *(GtkOrientation *) axis);

  return (first > second) - (first < second);
}

void
imm_diagram_distribute (ImmDiagramCanvas *canvas, GtkOrientation axis)
{
  g_auto (Movers) movers = find_movers (canvas);
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();
  ImmRect all = bound_movers (&movers);
  double next = *get_start (&all, axis), room = get_length (&all, axis);

  for (guint i = 0; i < movers.n_rects; i++) {
    g_ptr_array_add (sorted, &movers.rects[i]);
    room -= get_length (&movers.rects[i], axis);
  }
  g_ptr_array_sort_with_data (sorted, compare_starts, &axis);

  double gap =
      fmax (room / MAX (movers.n_rects - 1, 1),
            axis == GTK_ORIENTATION_HORIZONTAL ? IMM_LAYOUT_MIN_GAP_X : IMM_LAYOUT_MIN_GAP_Y);
  for (guint i = 0; i < sorted->len; i++) {
    *get_start (sorted->pdata[i], axis) = next;
    next += get_length (sorted->pdata[i], axis) + gap;
  }
  commit_movers (canvas, &movers, NULL);
}

void
imm_diagram_arrange (ImmDiagramCanvas *canvas)
{
  g_auto (ImmEditing) editing = { 0 };

  if (imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas),
                         imm_diagram_canvas_get_diagram (canvas)->shown))
    imm_editing_commit (&editing, imm_edit_forget_places (&editing.edit, &editing.error));
  imm_diagram_canvas_fit (canvas);
}
