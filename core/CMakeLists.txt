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

# What the core's private headers need. The program and the tests include them too.
add_library(carillon_internals INTERFACE)
target_include_directories(carillon_internals INTERFACE src)
target_compile_definitions(carillon_internals INTERFACE
                           BOOST_DLL_USE_STD_FS EIGEN_USE_BLAS EIGEN_USE_LAPACKE
                           HAVE_LAPACK_CONFIG_H LAPACK_COMPLEX_CPP TOML_HEADER_ONLY=0)
target_link_libraries(carillon_internals INTERFACE
                      Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json TBB::tbb
                      Threads::Threads PkgConfig::carillon_lapack PkgConfig::carillon_toml
                      ${CMAKE_DL_LIBS})

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS src/program/*.cpp)
list(REMOVE_ITEM library_sources ${program_sources})

add_library(carillon_core STATIC ${library_sources})
add_library(carillon::core ALIAS carillon_core)
target_link_libraries(carillon_core PUBLIC carillon::interface PRIVATE carillon_internals)
set_source_files_properties(src/version.cpp PROPERTIES
                            COMPILE_DEFINITIONS CARILLON_VERSION="${PROJECT_VERSION}")

add_executable(carillon ${program_sources})
target_link_libraries(carillon PRIVATE carillon::core carillon_internals CLI11::CLI11)

add_subdirectory(modules/mpi)
add_subdirectory(modules/hdf5)
