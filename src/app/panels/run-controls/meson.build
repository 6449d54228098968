app_sources += files(
  'breakpoint-list.c',
  'breakpoints-dialog.c',
  'clock.c',
  'formalism-switch.c',
  'inject-dialog.c',
  'input-files.c',
  'lecture-dialog.c',
  'narration-line.c',
  'run-dialog.c',
  'run-panel.c',
  'run-settings.c',
  'speed-control.c',
  'transport-bar.c',
)
ui_resources += [
  'ui/run-controls/bar.ui',
  'ui/run-controls/breakpoints-dialog.ui',
  'ui/run-controls/inject-dialog.ui',
  'ui/run-controls/run-settings.ui',
  'ui/run-controls/style.css',
]
