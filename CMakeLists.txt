cmake_minimum_required(VERSION 3.22)
project(carillon VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Quasinormal modes of rotating black holes in any theory of gravity")
include(cmake/supported.cmake)
include(cmake/conda.cmake)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(CARILLON_SOLVER "Build the solver, the program and the stock plugins, not just the SDK"
       ${PROJECT_IS_TOP_LEVEL})
# So that a system with only the product's packages configures.
if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CARILLON_TESTS)
  find_package(doctest CONFIG QUIET)
  set(carillon_can_test ${doctest_FOUND})
endif()
option(CARILLON_TESTS "Build the tests" ${carillon_can_test})
option(CARILLON_WERROR "Treat warnings as errors" OFF)
option(CARILLON_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/compiler.cmake)
include(cmake/carillon_add_plugin.cmake)

add_library(carillon_interface INTERFACE)
add_library(carillon::interface ALIAS carillon_interface)
target_include_directories(carillon_interface INTERFACE
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>)
target_compile_features(carillon_interface INTERFACE cxx_std_20)

add_subdirectory(sdk)
if(CARILLON_SOLVER)
  include(cmake/libraries.cmake)
  include(cmake/precompiled.cmake)
  add_subdirectory(core)
  add_subdirectory(plugins)
  include(cmake/product.cmake)
  # build/python is the name of what it makes.
  add_subdirectory(python binding)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
    include(cmake/packages.cmake)
  endif()
  if(CARILLON_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
  endif()
endif()
