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
  # Optional: the Python package, and `pip install .`
  - python
  - numpy
  - tqdm
  - pybind11
  - pip
  - scikit-build-core
  # The tests
  - doctest
  - clangxx
  - git
  - make
  - h5py
  - matplotlib-base
  - pandas
  - qnm>=0.4.4
  - scipy
  - threadpoolctl
  # The manual
  - mkdocs<2
  - mkdocs-material
  - pymdown-extensions
  - pandoc
