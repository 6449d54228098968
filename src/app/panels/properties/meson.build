app_sources += files(
  'failing-run.c',
  'properties-section.c',
  'property-dialog.c',
  'states-window.c',
)
ui_resources += [
  'ui/properties/dialog.ui',
  'ui/properties/section.ui',
]
