/* The parts of a diagram in words, for tooltips and screen readers. */
#pragma once

#include "draw/diagram/painter.h"

/* "p: Processor(5), phase busy, σ = 4, imminent" */
char *imm_describe_box (const ImmBox *box, const ImmLook *look);
/* "g.out → p.in, internal coupling" */
char *imm_describe_wire (const ImmWire *wire, const ImmLook *look);
/* "p.in, input of Job" */
char *imm_describe_annotation (const ImmAnnotation *annotation);
char *imm_describe_pin (const ImmPin *pin);
/* Of whatever is at that point; NULL if there is nothing. */
char *imm_describe_point (const ImmDiagram *diagram, const ImmLook *look, ImmPoint point,
                          double reach);
