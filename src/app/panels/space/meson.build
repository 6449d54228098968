app_sources += files(
  'cells-panel.c',
  'code-window.c',
  'lattice-view.c',
  'name-drop-down.c',
  'neighbour-picker.c',
  'paint-stroke.c',
  'shown-space.c',
  'space-canvas.c',
  'space-files.c',
  'space-form.c',
  'space-panel.c',
  'variable-dialog.c',
  'verify-dialog.c',
)
ui_resources += [
  'ui/space/canvas.ui',
  'ui/space/code-window.ui',
  'ui/space/form.ui',
  'ui/space/style.css',
  'ui/space/variable-dialog.ui',
  'ui/space/verify-dialog.ui',
]
