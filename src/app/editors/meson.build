app_sources += files(
  'apply-edit.c',
  'block-editor.c',
  'completion-proposal.c',
  'completion.c',
  'dashboard-menu.c',
  'declare-buttons.c',
  'edit-dialog.c',
  'line-breakpoints.c',
  'member-dialog.c',
  'remedy-button.c',
  'type-library.c',
)
ui_resources += [
  'ui/editors/block-editor.ui',
  'ui/editors/edit-dialog.ui',
  'ui/editors/member-dialog.ui',
  'ui/editors/style.css',
]
