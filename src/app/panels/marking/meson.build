app_sources += files(
  'failure-window.c',
  'marking-panel.c',
  'marks-table.c',
  'marks.c',
)
ui_resources += [
  'ui/marking/pane.ui',
  'ui/marking/style.css',
]
