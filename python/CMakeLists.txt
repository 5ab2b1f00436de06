# The package `carillon`. Its compiled part links the shared library, and finds it and the plugins
# by their place in the prefix, so each of these layouts may be moved:
#
#   a prefix, or the build tree   lib/python3/dist-packages/carillon, which build/python leads to
#   a wheel                       the package's folder is itself the prefix

option(CARILLON_PYTHON "Build the Python package, if Python's headers and pybind11 are found" ON)
# A sanitized module cannot be loaded by an interpreter that is not.
if(NOT CARILLON_PYTHON OR CARILLON_SANITIZE)
  return()
endif()

# The first Python on PATH need not be the one that goes with the compiler and has the packages.
if(SKBUILD)
  set(need REQUIRED)
elseif(NOT Python_EXECUTABLE)
  set(need QUIET)
  if(carillon_conda_compiler)
    set(Python_EXECUTABLE ${carillon_compiler_prefix}/bin/python3)
  else()
    execute_process(COMMAND ${CMAKE_COMMAND} -E env --unset=CONDA_PREFIX
                            ${PROJECT_SOURCE_DIR}/scripts/python -c "import sys; print(sys.executable)"
                    OUTPUT_VARIABLE Python_EXECUTABLE OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
endif()
find_package(Python 3.10 ${need} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  # Where pip has put pybind11, only Python knows.
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE hint
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_package(pybind11 2.10 CONFIG ${need} HINTS ${hint})
endif()
if(NOT pybind11_FOUND)
  message(STATUS "Building without Python's package: it needs Python's headers and pybind11")
  return()
endif()

Python_add_library(carillon_python MODULE WITH_SOABI binding/job.cpp binding/module.cpp)
target_link_libraries(carillon_python PRIVATE carillon_shared pybind11::headers)
target_compile_options(carillon_python PRIVATE ${carillon_brief})
set(site lib/python3/dist-packages)
set(package ${PROJECT_BINARY_DIR}/${site}/carillon)
set(destination ${site}/carillon)
set(library_folder $ORIGIN/../../..)
if(SKBUILD)
  set(destination .)
  set(library_folder $ORIGIN/lib)
endif()
set_target_properties(carillon_python PROPERTIES
                      OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden INSTALL_RPATH ${library_folder})
carillon_keep_library_paths(carillon_python)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/carillon
     carillon/*.py carillon/*.pyi carillon/py.typed)
file(GLOB_RECURSE links ${package}/*.py ${package}/*.pyi)
file(REMOVE ${links} ${PROJECT_BINARY_DIR}/python)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  file(MAKE_DIRECTORY ${package}/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/carillon/${source} ${package}/${source} SYMBOLIC)
  if(PROJECT_IS_TOP_LEVEL)
    install(FILES carillon/${source} DESTINATION ${destination}/${folder})
  endif()
endforeach()
file(CREATE_LINK ${site} ${PROJECT_BINARY_DIR}/python SYMBOLIC)

if(PROJECT_IS_TOP_LEVEL)
  add_dependencies(product carillon_python)
  install(TARGETS carillon_python LIBRARY DESTINATION ${destination})
endif()
if(SKBUILD)
  install(PROGRAMS launcher.py DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME carillon)
endif()
set(carillon_python_executable ${Python_EXECUTABLE} PARENT_SCOPE)
set(carillon_python_version ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR} PARENT_SCOPE)
