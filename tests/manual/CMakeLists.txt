set(python ${PROJECT_SOURCE_DIR}/scripts/python -B)

add_test(NAME manual COMMAND ${python} -m unittest follow_test pages_test)
add_test(NAME manual:site COMMAND ${python} -m unittest site_test)
add_test(NAME manual:follow COMMAND ${python} follow.py ${PROJECT_BINARY_DIR})
set_tests_properties(manual manual:site manual:follow PROPERTIES
                     WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(manual:site manual:follow PROPERTIES LABELS slow)
