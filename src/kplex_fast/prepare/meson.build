foreach module : ['ordering', 'truss']
  py.extension_module(module, module + '.pyx', subdir: 'kplex_fast/prepare', install: true)
endforeach
