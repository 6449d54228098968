app_sources += files(
  'code-field.c',
  'code-marks.c',
  'editor.c',
  'form.c',
  'graph-dragging.c',
  'graph-gestures.c',
  'graph-view.c',
  'new-names.c',
  'snippets.c',
  'transition-card.c',
)
ui_resources += [
  'ui/atomic/editor.ui',
  'ui/atomic/style.css',
  'ui/atomic/transition-card.ui',
]
