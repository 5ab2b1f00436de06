# Parsing the libraries' headers takes longer than compiling most of our sources, so it is done once
# for each of two kinds of target:
#
#   carillon_compile_for_speed(TARGET...)  does arithmetic: Eigen is precompiled, and all optimised
#   carillon_compile_briefly(TARGET...)    reads, writes or tests: -O1, which compiles sooner
#
# A source with a level of its own needs SKIP_PRECOMPILE_HEADERS: GCC stores the level in the header,
# and may crash on another. There is no unity build, since sources may give their private
# functions the same names.

set(carillon_common_headers
    ${carillon_standard_headers} <filesystem> <fmt/format.h> <fstream> <mutex> <stop_token>)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")

# A header has a target to itself, so that those which share it wait for nothing else.
function(carillon_add_precompiled name)
  add_library(${name} OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
  target_link_libraries(${name} PRIVATE carillon_libraries)
  target_precompile_headers(${name} PRIVATE ${ARGN})
endfunction()

carillon_add_precompiled(carillon_eigen_header ${carillon_common_headers} <Eigen/Core>
                         <tbb/parallel_for.h>)
carillon_add_precompiled(carillon_common_header ${carillon_common_headers})

# The sanitized build chooses its own levels.
set(carillon_brief $<$<NOT:$<OR:$<CONFIG:Debug>,$<BOOL:${CARILLON_SANITIZE}>>>:-O1>)
target_compile_options(carillon_common_header PRIVATE ${carillon_brief})

function(carillon_compile_for_speed)
  foreach(target IN LISTS ARGN)
    target_precompile_headers(${target} REUSE_FROM carillon_eigen_header)
  endforeach()
endfunction()

function(carillon_compile_briefly)
  foreach(target IN LISTS ARGN)
    target_precompile_headers(${target} REUSE_FROM carillon_common_header)
    target_compile_options(${target} PRIVATE ${carillon_brief})
  endforeach()
endfunction()
