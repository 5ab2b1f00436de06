# Conda's libraries go with conda's compiler, and the system's with the system's. Left alone, CMake
# mixes them: it finds packages beside whatever is on PATH, but lone libraries in /usr first.

cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH carillon_compiler_prefix)
cmake_path(GET carillon_compiler_prefix PARENT_PATH carillon_compiler_prefix)
if(EXISTS ${carillon_compiler_prefix}/conda-meta)
  set(carillon_conda_compiler ON)
  list(APPEND CMAKE_PREFIX_PATH ${carillon_compiler_prefix})
elseif(DEFINED ENV{CONDA_PREFIX})
  string(FIND "${CMAKE_PREFIX_PATH}:$ENV{CMAKE_PREFIX_PATH}" "$ENV{CONDA_PREFIX}" carillon_asked_at)
  if(carillon_asked_at EQUAL -1)
    list(APPEND CMAKE_IGNORE_PREFIX_PATH $ENV{CONDA_PREFIX})
    # FindHDF5 and FindMPI ask the compiler wrappers there.
    list(APPEND CMAKE_IGNORE_PATH $ENV{CONDA_PREFIX}/bin)
  endif()
endif()
