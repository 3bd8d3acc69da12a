project(
  'kplex', 'c', 'cython',
  version: '0.1.0',
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'c_std=gnu11'],
)

py = import('python').find_installation(pure: false)
cc = meson.get_compiler('c')

checked = get_option('checked').to_string('True', 'False')
add_project_arguments(
  '-3',
  '-X', 'boundscheck=' + checked,
  '-X', 'initializedcheck=' + checked,
  '-X', 'wraparound=False',
  '-X', 'cdivision=True',
  language: 'cython',
)
add_project_arguments(cc.get_supported_arguments('-fno-strict-aliasing'), language: 'c')
if get_option('checked')
  add_project_arguments('-DKPLEX_CHECKED', language: 'c')
endif

subdir('src/kplex_fast')

foreach package : ['kplex', 'kplex_ref', 'kplex_fast']
  install_subdir(
    'src' / package,
    install_dir: py.get_install_dir(),
    install_tag: 'python-runtime',
    exclude_directories: ['__pycache__'],
  )
endforeach
