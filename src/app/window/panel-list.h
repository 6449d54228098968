/* Every panel, and its place in the window. Within a place they stand in this order.
 * IMM_PANEL (NAME, PLACE) means `imm_NAME_panel` and IMM_AREA_PLACE of app/window/layout.h. */

IMM_PANEL (text, VIEW)
IMM_PANEL (formal, VIEW)
IMM_PANEL (tests, STUDY)
IMM_PANEL (experiments, STUDY)
IMM_PANEL (family, STUDY)
IMM_PANEL (marking, STUDY)
IMM_PANEL (mapping, STUDY)

IMM_PANEL (atomic, ATOMIC_CANVAS)
IMM_PANEL (diagram, COUPLED_CANVAS)
IMM_PANEL (space, SPACE_CANVAS)
IMM_PANEL (scene, SCENE)
IMM_PANEL (dashboard, SIDE)

IMM_PANEL (problem_bar, BELOW_VIEW)
IMM_PANEL (remedy_bar, BELOW_VIEW)
IMM_PANEL (narration, CAPTION)

IMM_PANEL (exercise, SIDEBAR)
IMM_PANEL (library, SIDEBAR)
IMM_PANEL (structure, SIDEBAR)

IMM_PANEL (cells, SIDE)
IMM_PANEL (space_controls, SIDE)

IMM_PANEL (state, INSPECTOR)
IMM_PANEL (space_form, INSPECTOR)
IMM_PANEL (component, INSPECTOR)
IMM_PANEL (inheritance, INSPECTOR)
IMM_PANEL (presence, INSPECTOR)
IMM_PANEL (coupling, INSPECTOR)
IMM_PANEL (ports, INSPECTOR)
IMM_PANEL (select, INSPECTOR)

IMM_PANEL (transport, TRANSPORT)

IMM_PANEL (timing, BOTTOM)
IMM_PANEL (results, BOTTOM_TALL)
IMM_PANEL (events, BOTTOM_TALL)
IMM_PANEL (protocol, BOTTOM_TALL)
IMM_PANEL (rule, BOTTOM_TALL)
IMM_PANEL (problems, BOTTOM)

IMM_PANEL (simplify, NONE)
