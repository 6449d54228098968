project(
  'imminent', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')

app_id = 'org.imminent.Imminent'
resource_prefix = '/org/imminent/Imminent'

add_project_arguments(
  '-D_GNU_SOURCE',
  # Every engine must give the same bits.
  '-ffp-contract=off',
  # Callbacks have fixed signatures.
  '-Wno-unused-parameter',
  '-Wshadow',
  '-Wmissing-prototypes',
  '-Wformat=2',
  '-Wno-format-nonliteral',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  language: 'c',
)

mpi = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
core_libraries = [mpi, cc.find_library('m'), dependency('threads')]
foreach name : ['gio-2.0', 'gmodule-no-export-2.0', 'json-glib-1.0', 'pangocairo', 'libgvc', 'cgif', 'libpng']
  core_libraries += dependency(name, include_type: 'system')
endforeach
cc.has_header('Random123/philox.h', required: true)

config = configuration_data()
config.set_quoted('IMM_APP_ID', app_id)
config.set_quoted('IMM_RESOURCE_PREFIX', resource_prefix)
config.set_quoted('IMM_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('IMM_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set10('IMM_HAVE_MPI', mpi.found())
configure_file(output: 'config.h', configuration: config)

found = {}
foreach name, pattern : {
  'core': 'src -name "*.c" -not -path "src/cli/*" -not -path "src/app/*"',
  'cli': 'src/cli -name "*.c"',
  'app': 'src/app -name "*.c" -not -name main.c',
  'commands': 'src/cli -name "*-command.c"',
  'features': 'src/app -name "*-feature.c"',
  'models': 'models docs -type f',
  'embedded': 'src -name "*.embed.*"',
  'ui': 'ui data/icons data/syntax -type f',
  'support': 'tests -name "*.c" -not -name "test-*" -not -path "tests/bench/*" -not -path "tests/fuzz/*"',
  'tests': 'tests -name "test-*.c"',
  'scripts': 'tests -name "test_*.py"',
  'extra': 'data po tests/bench tests/fuzz -maxdepth 1 -name meson.build',
}
  found += {name: run_command('sh', '-c', 'find ' + pattern + ' 2>/dev/null | sort', check: true).stdout().split()}
endforeach

resources = {}
foreach name, paths : {'core': found['models'] + found['embedded'], 'ui': found['ui']}
  entries = ''
  foreach path : paths
    entries += '<file>@0@</file>'.format(path)
  endforeach
  manifest = configure_file(
    input: 'build-aux/resources.xml.in',
    output: name + '.gresource.xml',
    configuration: {'prefix': resource_prefix, 'files': entries},
  )
  resources += {name: gnome.compile_resources(name + '-resources', manifest, c_name: 'imm_' + name)}
endforeach

foreach kind, suffix : {'commands': '-command', 'features': '-feature'}
  entries = ''
  foreach path : found[kind]
    entries += 'IMM_ENTRY (imm_@0@) '.format(fs.stem(path).underscorify())
  endforeach
  configure_file(output: suffix.substring(1) + '-list.h', configuration: {'IMM_' + kind.to_upper(): entries + ' '})
endforeach

includes = include_directories('.', 'src')
core = declare_dependency(
  link_with: static_library('imminent-core', found['core'], resources['core'], include_directories: includes, dependencies: core_libraries),
  include_directories: includes,
  dependencies: core_libraries,
)

test_env = environment({'G_TEST_SRCDIR': meson.project_source_root(), 'G_TEST_BUILDDIR': meson.project_build_root(), 'XDG_CACHE_HOME': meson.project_build_root() / 'test-cache', 'PYTHONDONTWRITEBYTECODE': '1', 'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.project_source_root() / 'tests/support/leaks.supp'})
if found['cli'].length() > 0
  cli = executable('imminent-cli', found['cli'], dependencies: core, install: true)
  test_env.set('IMMINENT_CLI', cli.full_path())
endif

if get_option('window') and fs.exists('src/app/main.c')
  window_libraries = [core]
  foreach name : ['libadwaita-1', 'gtksourceview-5', 'md4c']
    window_libraries += dependency(name, include_type: 'system')
  endforeach
  app = executable('imminent', 'src/app/main.c', found['app'], resources['ui'], dependencies: window_libraries, install: true)
  test_env.set('IMMINENT', app.full_path())
endif

test_includes = include_directories('tests')
support = static_library('test-support', found['support'], include_directories: test_includes, dependencies: core, build_by_default: false)
foreach path : get_option('tests') ? found['tests'] : []
  name = path.substring(6, -2).replace('/test-', '-').replace('/', '-')
  test(name, executable('test-' + name, path, link_with: support, include_directories: test_includes, dependencies: core, build_by_default: false), env: test_env, protocol: 'tap', timeout: 300)
endforeach
foreach path : get_option('tests') ? found['scripts'] : []
  test(path.substring(6, -3).replace('/test_', '-').replace('/', '-'), find_program('/usr/bin/python3'), args: files(path), env: test_env, protocol: 'tap', timeout: 300)
endforeach

foreach path : found['extra']
  subdir(fs.parent(path))
endforeach
