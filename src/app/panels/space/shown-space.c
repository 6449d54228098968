#include "app/panels/space/shown-space.h"

#include "edit/space/shape.h"

#define N_BLOCKS_ACROSS 4

struct _ImmShownSpace {
  GObject parent_instance;
  ImmWorkbench *workbench;
  ImmTree *tree; /* that `model` and `layer` belong to */
  const ImmModel *model;
  char *path;
  char *layer_name;
  ImmLayer layer;
  gboolean has_terrain;

  ImmLatticeCapture *camera;
  ImmShot shot;
  guint capture;
  guint follower;
  ImmLattice *lattice;

  gboolean has_cell;
  gint64 cell[3];
};

G_DEFINE_FINAL_TYPE (ImmShownSpace, imm_shown_space, G_TYPE_OBJECT)

enum {
  AIMED,
  PICTURED,
  CHOSEN,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

typedef struct {
  ImmLatticeCapture *camera;
  ImmShot shot;
} Request;

static void
free_request (gpointer data)
{
  imm_lattice_capture_unref (((Request *) data)->camera);
  g_free (data);
}

static gpointer
shoot (ImmRun *run, gpointer data)
{
  Request *request = data;

  return imm_lattice_capture_take (request->camera, run, &request->shot);
}

static void
follow (ImmRun *run, gpointer camera)
{
  imm_lattice_capture_follow (camera, run);
}

static void
renew_capture (ImmShownSpace *self)
{
  ImmSession *session = imm_runner_get_session (self->workbench->runner);
  Request *request;

  imm_session_remove (session, self->capture);
  self->capture = 0;
  if (!self->camera)
    return;
  request = g_new (Request, 1);
  *request = (Request){ imm_lattice_capture_ref (self->camera), self->shot };
  self->capture = imm_session_add_capture (session, shoot, (GDestroyNotify) imm_lattice_unref,
                                           request, free_request);
}

static void
renew_camera (ImmShownSpace *self)
{
  ImmSession *session = imm_runner_get_session (self->workbench->runner);

  imm_session_remove (session, self->follower);
  self->follower = 0;
  g_clear_pointer (&self->camera, imm_lattice_capture_unref);
  if (self->layer_name)
    self->camera = imm_lattice_capture_new (self->path, self->layer_name);
  if (self->camera && self->model->space.n_dimensions == 1)
    self->follower =
        imm_session_add_follower (session, follow, imm_lattice_capture_ref (self->camera),
                                  (GDestroyNotify) imm_lattice_capture_unref);
  renew_capture (self);
}

static void
set_lattice (ImmShownSpace *self, const ImmLattice *lattice)
{
  if (lattice == self->lattice)
    return;
  g_clear_pointer (&self->lattice, imm_lattice_unref);
  self->lattice = lattice ? imm_lattice_ref (lattice) : NULL;
  for (int axis = 0; axis < 3 && self->has_cell; axis++) {
    if (!lattice || self->cell[axis] >= lattice->size[axis])
      imm_shown_space_choose_cell (self, NULL);
  }
  g_signal_emit (self, signals[PICTURED], 0);
}

void
imm_shown_space_show_layer (ImmShownSpace *self, const char *name)
{
  gboolean found = self->model && (imm_layer_find (self->model, name, &self->layer) ||
                                   imm_layer_find (self->model, NULL, &self->layer));

  g_free (self->layer_name);
  self->layer_name = found ? imm_layer_get_name (&self->layer) : NULL;
  renew_camera (self);
  if (!found)
    set_lattice (self, NULL);
  g_signal_emit (self, signals[AIMED], 0);
}

static void
on_shown_changed (ImmShownSpace *self)
{
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);
  const ImmModel *model = shown && shown->model->kind == IMM_MODEL_SPACE ? shown->model : NULL;
  char *path = model ? imm_instance_get_path (shown) : NULL;
  gboolean is_same =
      model && g_strcmp0 (path, self->path) == 0 && g_str_equal (model->name, self->model->name);
  gboolean has_terrain = model && imm_space_has_terrain (model);

  g_clear_pointer (&self->tree, imm_tree_unref);
  g_free (self->path);
  self->path = path;
  self->model = model;
  self->tree = model ? imm_tree_ref (imm_runner_get_tree (self->workbench->runner)) : NULL;
  if (!is_same)
    self->shot = (ImmShot){ .shows_active = self->shot.shows_active };
  if (!is_same || has_terrain != self->has_terrain)
    self->shot.is_shaded = has_terrain;
  self->has_terrain = has_terrain;
  imm_shown_space_show_layer (self, is_same ? self->layer_name : NULL);
  if (!is_same)
    set_lattice (self, NULL);
}

/* The old picture stays up while the next run loads. */
static void
on_frame (ImmShownSpace *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  const ImmLattice *lattice = self->capture ? imm_frame_get_capture (frame, self->capture) : NULL;

  if (lattice)
    set_lattice (self, lattice);
}

static void
imm_shown_space_finalize (GObject *object)
{
  ImmShownSpace *self = IMM_SHOWN_SPACE (object);

  g_clear_pointer (&self->lattice, imm_lattice_unref);
  g_clear_pointer (&self->camera, imm_lattice_capture_unref);
  g_clear_pointer (&self->tree, imm_tree_unref);
  g_free (self->path);
  g_free (self->layer_name);
  G_OBJECT_CLASS (imm_shown_space_parent_class)->finalize (object);
}

static void
imm_shown_space_class_init (ImmShownSpaceClass *class)
{
  static const char *const names[N_SIGNALS] = { "space-changed", "lattice-changed", "chosen" };

  G_OBJECT_CLASS (class)->finalize = imm_shown_space_finalize;
  for (int i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], IMM_TYPE_SHOWN_SPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);
  g_signal_new ("border-wanted", IMM_TYPE_SHOWN_SPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
imm_shown_space_init (ImmShownSpace *self)
{
}

static GObject *
construct (ImmWorkbench *workbench)
{
  ImmShownSpace *self = g_object_new (IMM_TYPE_SHOWN_SPACE, NULL);

  self->workbench = workbench;
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (on_shown_changed),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  return G_OBJECT (self);
}

ImmShownSpace *
imm_shown_space_get (ImmWorkbench *workbench)
{
  return IMM_SHOWN_SPACE (imm_workbench_get_shared (workbench, construct));
}

ImmWorkbench *
imm_shown_space_get_workbench (ImmShownSpace *self)
{
  return self->workbench;
}

const ImmModel *
imm_shown_space_get_model (ImmShownSpace *self)
{
  return self->model;
}

const ImmLayer *
imm_shown_space_get_layer (ImmShownSpace *self)
{
  return self->layer_name ? &self->layer : NULL;
}

const char *
imm_shown_space_get_path (ImmShownSpace *self)
{
  return self->path;
}

const char *
imm_shown_space_get_layer_name (ImmShownSpace *self)
{
  return self->layer_name;
}

ImmShot
imm_shown_space_get_shot (ImmShownSpace *self)
{
  return self->shot;
}

void
imm_shown_space_set_shot (ImmShownSpace *self, ImmShot shot)
{
  if (memcmp (&shot, &self->shot, sizeof shot) == 0)
    return;
  self->shot = shot;
  renew_capture (self);
}

const ImmLattice *
imm_shown_space_get_lattice (ImmShownSpace *self)
{
  return self->lattice;
}

ImmRunOptions
imm_shown_space_get_options_for (ImmShownSpace *self, ImmCellForm form)
{
  ImmRunOptions options = *imm_runner_get_options (self->workbench->runner);

  options.form = form;
  for (int axis = 0; axis < 2; axis++)
    options.block[axis] =
        self->lattice ? (self->lattice->size[axis] - 1) / N_BLOCKS_ACROSS + 1 : N_BLOCKS_ACROSS;
  return options;
}

const gint64 *
imm_shown_space_get_cell (ImmShownSpace *self)
{
  return self->has_cell ? self->cell : NULL;
}

void
imm_shown_space_choose_cell (ImmShownSpace *self, const gint64 *cell)
{
  self->has_cell = cell != NULL;
  if (cell)
    memcpy (self->cell, cell, sizeof self->cell);
  g_signal_emit (self, signals[CHOSEN], 0);
}

const ImmModel *
imm_shown_space_begin_edit (ImmShownSpace *self, const ImmProgram **program)
{
  if (!imm_runner_is_current (self->workbench->runner))
    imm_document_check (self->workbench->document);
  if (!self->model || !imm_runner_is_current (self->workbench->runner)) {
    imm_report_blocking_error (self->workbench);
    return NULL;
  }
  *program = imm_tree_get_program (self->tree);
  return self->model;
}

const ImmModel *
imm_shown_space_begin_reshaping (ImmShownSpace *self, const ImmProgram **program)
{
  const ImmModel *model =
      self->model ? imm_find_editable (self->workbench, self->model, program) : NULL;

  if (!model || imm_space_can_reshape (model))
    return model;
  imm_report_blocking_error (self->workbench);
  return NULL;
}

gboolean
imm_shown_space_apply (ImmShownSpace *self, ImmPatch *patch, GError **error)
{
  if (patch) {
    gboolean has_changed =
        patch->replacements->len > 0 && imm_document_apply (self->workbench->document, patch);

    imm_patch_free (patch);
    return has_changed;
  }
  imm_report_refusal (self->workbench, *error);
  g_clear_error (error);
  return FALSE;
}
