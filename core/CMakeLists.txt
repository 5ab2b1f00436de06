find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(carillon_lapack REQUIRED IMPORTED_TARGET openblas lapacke)
pkg_check_modules(carillon_toml REQUIRED IMPORTED_TARGET tomlplusplus)

# The libraries that the core's private headers need. The program and the tests include those too.
add_library(carillon_libraries INTERFACE)
target_compile_definitions(carillon_libraries INTERFACE
                           BOOST_DLL_USE_STD_FS EIGEN_USE_BLAS EIGEN_USE_LAPACKE
                           HAVE_LAPACK_CONFIG_H LAPACK_COMPLEX_CPP TOML_HEADER_ONLY=0)
target_link_libraries(carillon_libraries INTERFACE
                      Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json TBB::tbb
                      Threads::Threads PkgConfig::carillon_lapack PkgConfig::carillon_toml
                      ${CMAKE_DL_LIBS})

# Each layer is a folder of src, with its installed headers in include/. It sees the headers of the
# layers before it and no others, so an include that points the wrong way does not compile.
set(carillon_layers numerics solver analysis io run)
set(layer_below carillon_interface)
set(layer_objects "")
add_library(carillon_headers INTERFACE)
target_link_libraries(carillon_headers INTERFACE carillon_interface)
foreach(layer IN LISTS carillon_layers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${layer}/*.cpp)
  add_library(carillon_${layer} OBJECT ${sources})
  target_include_directories(carillon_${layer} PUBLIC src/${layer} src/${layer}/include)
  target_link_libraries(carillon_${layer} PUBLIC ${layer_below} carillon_libraries)
  target_include_directories(carillon_headers INTERFACE
                             $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/src/${layer}/include>)
  list(APPEND layer_objects $<TARGET_OBJECTS:carillon_${layer}>)
  set(layer_below carillon_${layer})
endforeach()
set(carillon_layers ${carillon_layers} PARENT_SCOPE)
set(carillon_layer_objects ${layer_objects} PARENT_SCOPE)
set_source_files_properties(src/io/version.cpp PROPERTIES
                            COMPILE_DEFINITIONS CARILLON_VERSION="${PROJECT_VERSION}")

# Parsing Eigen takes longer than most of the sources that use it.
if(NOT CARILLON_SANITIZE)
  target_precompile_headers(carillon_solver PRIVATE <Eigen/Core> <algorithm> <fmt/format.h>
                            <functional> <map> <memory> <optional> <span> <stop_token> <vector>)
  target_precompile_headers(carillon_analysis REUSE_FROM carillon_solver)
endif()

add_library(carillon_core STATIC ${layer_objects})
add_library(carillon::core ALIAS carillon_core)
target_link_libraries(carillon_core PUBLIC carillon_headers PRIVATE carillon_libraries)

# Every layer's private headers, for the program and the tests.
add_library(carillon_internals INTERFACE)
list(TRANSFORM carillon_layers PREPEND src/ OUTPUT_VARIABLE layer_folders)
target_include_directories(carillon_internals INTERFACE ${layer_folders})
target_link_libraries(carillon_internals INTERFACE carillon_libraries)

file(GLOB program_sources CONFIGURE_DEPENDS program/*.cpp)
add_executable(carillon ${program_sources})
target_include_directories(carillon PRIVATE .)
target_link_libraries(carillon PRIVATE carillon::core carillon_internals CLI11::CLI11)

add_subdirectory(modules/mpi)
add_subdirectory(modules/hdf5)
