# The build under AddressSanitizer and UndefinedBehaviorSanitizer. It runs only the quick tests, so
# compiling is most of its cost: all but the numerical kernels is compiled for a short build.

add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
                    -g1 -Og)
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
  set(folders core)
  if(CARILLON_TESTS)
    list(APPEND folders tests)
  endif()
  set_source_files_properties(${kernels} DIRECTORY ${folders} PROPERTIES
                              COMPILE_OPTIONS "${for_speed}" SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# Once every target is defined.
cmake_language(DEFER CALL carillon_shorten_sanitized_build)
