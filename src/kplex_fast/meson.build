subdir('ingest')
subdir('kernels')

foreach name : ['ordering', 'truss']
  py.extension_module(name, name + '.pyx', subdir: 'kplex_fast', install: true)
endforeach
