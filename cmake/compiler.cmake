# How Carillon's own code is compiled. There is no -march: hot kernels are cloned for each
# instruction set and OpenBLAS picks its own, so every build is both portable and vectorised.

find_program(CARILLON_CCACHE ccache)
if(CARILLON_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths checkouts share their objects; precompiled headers need the sloppiness.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_DEPEND=1
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      ${CARILLON_CCACHE})
  add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${CARILLON_WERROR}>:-Werror>)
# A project that fetches Carillon may have no build type, and CMake would then not optimise.
add_compile_options($<$<CONFIG:>:-O2>)
# GCC 12 finds overlapping copies in every "literal" + std::string.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Later ones take a reference to a tensor's component for one to the index, a temporary, and at -O1
# find the value of an empty std::optional uninitialised.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-reference -Wno-maybe-uninitialized)
endif()
# Otherwise every complex product checks for infinities, and no loop over them vectorises.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 18)
  add_compile_options(-fcx-limited-range)
endif()
# Executables would get -fPIE, and could not share the libraries' precompiled headers.
add_compile_options(-fPIC)
# Below 512 MB, collecting its garbage is a waste of GCC's time.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>)

# Those that nearly every source includes, and that are therefore precompiled.
set(carillon_standard_headers <algorithm> <array> <complex> <functional> <map> <memory> <numeric>
    <optional> <set> <span> <string> <unordered_map> <variant> <vector>)

if(CARILLON_SANITIZE)
  include(${CMAKE_CURRENT_LIST_DIR}/sanitizers.cmake)
endif()
