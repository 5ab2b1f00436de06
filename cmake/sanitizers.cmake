# The build under AddressSanitizer and UndefinedBehaviorSanitizer. It runs only the quick tests, so
# compiling is most of its cost: all but the numerical kernels is compiled for a short build.

# -fPIC lets executables share the library's precompiled header.
add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
                    -g1 -Og -fPIC)
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
add_link_options(-fsanitize=address,undefined)

function(carillon_shorten_sanitized_build)
  set(for_speed -O1 $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=7000>)
  target_compile_options(carillon_sdk PRIVATE ${for_speed})
  if(NOT CARILLON_SOLVER)
    return()
  endif()
  file(GLOB kernels core/src/numerics/*/*.cpp core/src/solver/discrete/*.cpp
       core/src/solver/newton/*.cpp tests/support/leaver.cpp)
  set(users carillon carillon_solver carillon_analysis carillon_io carillon_run)
  if(CARILLON_TESTS)
    get_directory_property(tests DIRECTORY tests BUILDSYSTEM_TARGETS)
    list(FILTER tests INCLUDE REGEX "^test_")
    list(APPEND users ${tests})
  endif()
  set_source_files_properties(${kernels} TARGET_DIRECTORY carillon_core ${users}
                              PROPERTIES COMPILE_OPTIONS "${for_speed}")
  target_precompile_headers(carillon_numerics PRIVATE <algorithm> <complex> <filesystem>
                            <fmt/format.h> <functional> <map> <memory> <optional> <span>
                            <stop_token> <vector>)
  foreach(target IN LISTS users)
    target_precompile_headers(${target} REUSE_FROM carillon_numerics)
  endforeach()
endfunction()

# Once every target is defined.
cmake_language(DEFER CALL carillon_shorten_sanitized_build)
