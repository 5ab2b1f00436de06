find_package(doctest CONFIG REQUIRED)

# tests/plugins/NAME.cpp is the plugin NAME.so, kept apart from those that users see.
set(CARILLON_PLUGIN_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)
file(GLOB plugin_sources CONFIGURE_DEPENDS plugins/*.cpp)
foreach(source IN LISTS plugin_sources)
  cmake_path(GET source STEM name)
  carillon_add_plugin(${name} ${source})
endforeach()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "_test\\.cpp$")
add_library(carillon_test_support STATIC ${support_sources})
target_include_directories(carillon_test_support PUBLIC .)
target_link_libraries(carillon_test_support PUBLIC
                      carillon::core carillon_internals carillon::sdk doctest::doctest)
carillon_compile_briefly(carillon_test_support)
set_source_files_properties(support/leaver.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
set_property(SOURCE support/paths.cpp PROPERTY COMPILE_DEFINITIONS
             CARILLON_CONDA=$<BOOL:${carillon_conda_compiler}>
             CARILLON_SOURCE_TREE="${PROJECT_SOURCE_DIR}"
             CARILLON_BUILD_TREE="${PROJECT_BINARY_DIR}")

# The sources of tests/A/B make the executable test_A_B. Folders named `data` hold what tests read.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER test_sources EXCLUDE REGEX "^(plugins|mocks|fuzz)/|(^|/)data/")
set(entries "include([[${PROJECT_SOURCE_DIR}/cmake/register_tests.cmake]])\n")
foreach(source IN LISTS test_sources)
  if(${CMAKE_CURRENT_SOURCE_DIR}/${source} IN_LIST support_sources)
    continue()
  endif()
  cmake_path(GET source PARENT_PATH folder)
  string(REPLACE "/" "_" target test_${folder})
  if(NOT TARGET ${target})
    add_executable(${target})
    target_link_libraries(${target} PRIVATE carillon_test_support)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    carillon_compile_briefly(${target})
    string(APPEND entries "carillon_register_tests(${folder} [[$<TARGET_FILE:${target}>]])\n")
  endif()
  target_sources(${target} PRIVATE ${source})
endforeach()
file(GENERATE OUTPUT entries.cmake CONTENT "${entries}")
set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/entries.cmake)

target_include_directories(test_sdk PRIVATE ../sdk/src)

add_subdirectory(manual)
if(TARGET carillon_python)
  add_subdirectory(python)
endif()

# Tests put this in LD_PRELOAD.
add_library(faulty_system MODULE mocks/faulty_system.cpp)
target_link_libraries(faulty_system PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(faulty_system PROPERTIES PREFIX "")
add_dependencies(test_program faulty_system)

# The oracle as programs, for scripts/reproduce-paper and scripts/survey.
add_executable(paper_oracle ../scripts/paper/oracle.cpp)
add_executable(survey_judge ../scripts/accuracy/judge.cpp)
foreach(target paper_oracle survey_judge)
  target_link_libraries(${target} PRIVATE carillon_test_support)
  carillon_compile_briefly(${target})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()
