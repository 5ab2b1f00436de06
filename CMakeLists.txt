cmake_minimum_required(VERSION 3.22)
project(carillon VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Quasinormal modes of rotating black holes in any theory of gravity")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(CARILLON_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CARILLON_WERROR "Treat warnings as errors" OFF)

find_program(CARILLON_CCACHE ccache)
if(CARILLON_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CARILLON_CCACHE})
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${CARILLON_WERROR}>:-Werror>)

add_subdirectory(core)
if(CARILLON_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
