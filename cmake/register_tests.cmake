# Read by ctest each time that it runs. It asks every test executable which suites it has.

# Sets `result` to whether the executable has no test that passes the filter.
function(carillon_has_none result executable filter)
  execute_process(COMMAND ${executable} --count --no-skip ${filter} OUTPUT_VARIABLE answer
                  ERROR_QUIET)
  string(REGEX MATCH "filters: 0\n" none "${answer}")
  set(${result} "${none}" PARENT_SCOPE)
endfunction()

function(carillon_add_entry name executable filter)
  add_test(${name} ${executable} ${filter})
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "\\[doctest\\] test cases: +0 "
                       ${ARGN})
endfunction()

# Adds the entries NAME and NAME:slow, or the one of them that has tests. An executable that is
# missing, cannot answer or has no test at all gets an entry too, and that fails.
function(carillon_register_tests name executable)
  carillon_has_none(no_quick ${executable} --test-suite-exclude=slow)
  carillon_has_none(no_slow ${executable} --test-suite=slow)
  if(no_slow OR NOT no_quick)
    carillon_add_entry(${name} ${executable} --test-suite-exclude=slow)
  endif()
  if(NOT no_slow)
    carillon_add_entry(${name}:slow ${executable} --test-suite=slow LABELS slow)
  endif()
endfunction()
