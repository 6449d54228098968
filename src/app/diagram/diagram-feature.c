/* The diagram of a coupled model, its editing, and its sections of the inspector. */
#include "app/diagram/canvas.h"
#include "app/window/feature.h"

static void
attach (ImmSlots *slots, ImmWorkbench *workbench)
{
  ImmDiagramCanvas *canvas = imm_diagram_canvas_new (workbench);

  imm_slots_add_canvas (slots, IMM_MODEL_COUPLED, GTK_WIDGET (canvas));
}

const ImmFeature imm_diagram_feature = { .attach = attach };
