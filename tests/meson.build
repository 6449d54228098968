test_support = files(
  'cells/random-space.c',
  'cells/space-runs.c',
  'debugger/players.c',
  'run/runs.c',
  'sim/plain-simulator.c',
  'support/folders.c',
  'support/programs.c',
  'support/random-program.c',
)

test_programs = [
  'analysis/test-distributions.c',
  'analysis/test-phase-graph.c',
  'analysis/test-specification.c',
  'base/test-abbreviation.c',
  'base/test-limits.c',
  'base/test-random.c',
  'base/test-text-file.c',
  'base/test-time.c',
  'base/test-value.c',
  'build/test-inheritance.c',
  'build/test-pruning.c',
  'build/test-tree.c',
  'cells/test-event-lists.c',
  'cells/test-forms.c',
  'cells/test-meaning.c',
  'cells/test-translation.c',
  'cells/test-running.c',
  'cells/test-strokes.c',
  'cli/test-run-command.c',
  'dashboard/test-offers.c',
  'dashboard/test-readouts.c',
  'debugger/test-cell-watch.c',
  'debugger/test-narration.c',
  'debugger/test-player.c',
  'debugger/test-probes.c',
  'debugger/test-session.c',
  'debugger/test-tracing.c',
  'draw/test-boxes.c',
  'draw/test-diagram.c',
  'draw/test-icons.c',
  'draw/test-lattice.c',
  'draw/test-sweep-charts.c',
  'draw/test-timing.c',
  'edit/assist/test-completion.c',
  'edit/atomic/test-course.c',
  'edit/atomic/test-drawn-arrows.c',
  'edit/atomic/test-gestures.c',
  'edit/test-arranging.c',
  'edit/test-clauses.c',
  'edit/test-cosmetic.c',
  'edit/test-dashboard-lines.c',
  'edit/test-declare.c',
  'edit/test-gesture-sequences.c',
  'edit/test-gestures.c',
  'edit/test-random-arguments.c',
  'edit/test-remedies.c',
  'edit/test-rule-table.c',
  'edit/test-space.c',
  'edit/test-tracks.c',
  'formats/test-cdpp.c',
  'formats/test-events.c',
  'formats/test-grid.c',
  'history/test-history.c',
  'lang/test-checker.c',
  'lang/test-messages.c',
  'lang/test-parser.c',
  'native/test-equality.c',
  'native/test-library.c',
  'native/test-writer.c',
  'run/test-changes.c',
  'run/test-limits.c',
  'run/test-run.c',
  'run/test-parallel-transitions.c',
  'sim/test-equivalence.c',
  'sim/test-event-list.c',
  'sim/test-simulator.c',
  'sim/test-structure.c',
  'study/lump/test-lump.c',
  'study/test-exercise.c',
  'study/test-explore.c',
  'study/test-family.c',
  'study/test-recording.c',
  'study/test-results.c',
  'study/test-sweep.c',
  'study/test-testing.c',
  'trace/test-trace-file.c',
  'vm/test-atomic.c',
  'vm/test-expressions.c',
]

test_scripts = [
  'cli/test_compatibility.py',
  'cli/test_everyday_values.py',
  'cli/test_exercises.py',
  'cli/test_export.py',
  'cli/test_lecture.py',
  'cli/test_golly.py',
  'cli/test_layers.py',
  'cli/test_limits.py',
  'cli/test_lump.py',
  'cli/test_measuring.py',
  'cli/test_mpi.py',
  'cli/test_outputs.py',
  'cli/test_painted_examples.py',
  'cli/test_port_arrays.py',
  'cli/test_prune.py',
  'cli/test_random_parameters.py',
  'cli/test_saved_files.py',
  'cli/test_strangers.py',
  'cli/test_structure.py',
  'cli/test_sweep.py',
  'cli/test_terrain.py',
  'cli/test_marking.py',
  'cli/test_testing.py',
  'cli/test_translations.py',
]

window_scripts = [
  'ui/test_arranging.py',
  'ui/test_atomic.py',
  'ui/test_compatibility.py',
  'ui/test_drawn_models.py',
  'ui/test_dashboard.py',
  'ui/test_debugger.py',
  'ui/test_diagram.py',
  'ui/test_editing.py',
  'ui/test_exercises.py',
  'ui/test_faces.py',
  'ui/test_files.py',
  'ui/test_inheritance.py',
  'ui/test_layout.py',
  'ui/test_limits.py',
  'ui/test_monkey.py',
  'ui/test_port_arrays.py',
  'ui/test_queues.py',
  'ui/test_rule_table.py',
  'ui/test_properties.py',
  'ui/test_running.py',
  'ui/test_simplify.py',
  'ui/test_space.py',
  'ui/test_space_form.py',
  'ui/test_structure.py',
  'ui/test_study.py',
  'ui/test_marking.py',
  'ui/test_testing.py',
  'ui/test_timing.py',
  'ui/test_touching.py',
  'ui/test_window.py',
]

test_env = environment({
  'G_TEST_SRCDIR': meson.project_source_root(),
  'G_TEST_BUILDDIR': meson.project_build_root(),
  'IMMINENT_CLI': cli.full_path(),
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support/leaks.supp',
  'LANGUAGE': 'C',
  'PYTHONDONTWRITEBYTECODE': '1',
  'XDG_CACHE_HOME': meson.project_build_root() / 'test-cache',
})
if get_option('window')
  test_env.set('IMMINENT', app.full_path())
  test_scripts += window_scripts
endif

test_includes = include_directories('.')
support = static_library(
  'test-support', test_support,
  include_directories: test_includes,
  dependencies: core,
  build_by_default: false,
)
foreach path : test_programs
  name = path.substring(0, -2).replace('/test-', '-').replace('/', '-')
  program = executable(
    'test-' + name, path,
    link_with: support,
    include_directories: test_includes,
    dependencies: core,
    build_by_default: false,
  )
  test(name, program, depends: cli, env: test_env, protocol: 'tap', timeout: 300)
endforeach

# The system's own Python is the one that has its GObject bindings.
python = find_program('/usr/bin/python3', 'python3', required: false)
foreach path : python.found() ? test_scripts : []
  name = path.substring(0, -3).replace('/test_', '-').replace('/', '-')
  # They take longest, so they start first.
  test(name, python, args: files(path), env: test_env, protocol: 'tap', timeout: 600, priority: 1,
       suite: name.startswith('ui-') ? 'window' : 'command')
endforeach

subdir('bench')
subdir('fuzz')
