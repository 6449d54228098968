app_sources += files(
  'add-popover.c',
  'changes-button.c',
  'columns.c',
  'control.c',
  'dashboard-panel.c',
  'exports.c',
  'item-card.c',
  'item-dialog.c',
  'item-picture.c',
  'scene-panel.c',
  'shown-dashboard.c',
  'space-controls-panel.c',
)
ui_resources += [
  'ui/dashboard/changes.ui',
  'ui/dashboard/control.ui',
  'ui/dashboard/item-dialog.ui',
  'ui/dashboard/panel.ui',
  'ui/dashboard/style.css',
]
