# All that scripts/run and scripts/test need, with no root:
#
#   conda env create --file environment.yml && conda activate carillon
name: carillon
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The product
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - cli11
  - eigen
  - fmt
  - libboost-devel
  - nlohmann_json
  - openblas
  - tbb-devel
  - tomlplusplus
  # Optional: modes.h5, several machines, and the report's figures
  - hdf5
  - openmpi
  - gnuplot
  # The tests
  - doctest
  - clangxx
  - git
  - make
  - python
  - h5py
  - matplotlib-base
  - numpy
  - scipy
  # The manual
  - mkdocs<2
  - mkdocs-material
  - pymdown-extensions
  - pandoc
