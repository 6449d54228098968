app_sources += files(
  'helpers-view.c',
  'neighbourhood-grid.c',
  'piece-editor.c',
  'popover-form.c',
  'rule-panel.c',
  'rule-words.c',
  'sample-view.c',
  'shown-rule.c',
  'table-commands.c',
  'table-view.c',
)
ui_resources += [
  'ui/rule/style.css',
]
