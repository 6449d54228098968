app_sources += files(
  'context-menu.c',
  'field.c',
  'file-chooser.c',
  'helpers.c',
  'long-text.c',
  'picker.c',
  'result-rows.c',
  'scrollbars.c',
  'source-style.c',
  'split.c',
  'tooltips.c',
  'type-icon.c',
)
ui_resources += [
  'ui/widgets/picker.ui',
  'ui/widgets/style.css',
]
