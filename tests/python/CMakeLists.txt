add_executable(python_oracle data/oracle.cpp)
target_link_libraries(python_oracle PRIVATE carillon_test_support)
carillon_compile_briefly(python_oracle)
set_target_properties(python_oracle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

# Each NAME_test.py is the entry python:NAME.
file(GLOB tests CONFIGURE_DEPENDS *_test.py)
foreach(test IN LISTS tests)
  cmake_path(GET test STEM module)
  string(REGEX REPLACE "(.*)_test" "python:\\1" name ${module})
  add_test(NAME ${name} COMMAND ${carillon_python_executable} -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS slow ENVIRONMENT
                       "PYTHONPATH=${PROJECT_BINARY_DIR}/python;CARILLON_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
