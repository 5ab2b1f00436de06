# The libraries that the product cannot do without. A new one goes into scripts/install-packages
# and environment.yml too. MPI and HDF5 are optional, and their modules look for them.

find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(Threads REQUIRED)
# The target says for itself whether toml++ is compiled or header-only.
find_package(tomlplusplus CONFIG REQUIRED)

# Eigen 3.4 and Eigen 5 each refuse any request that the other would meet.
find_package(Eigen3 CONFIG REQUIRED)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR " Carillon needs Eigen from 3.4, not ${Eigen3_VERSION} in ${Eigen3_DIR}.")
endif()

# OpenBLAS holds LAPACKE, except where a distribution has split it off, as Debian has.
find_library(CARILLON_OPENBLAS openblas REQUIRED)
find_path(CARILLON_LAPACKE_HEADERS lapacke.h PATH_SUFFIXES openblas REQUIRED)
add_library(carillon_lapack INTERFACE IMPORTED GLOBAL)
target_include_directories(carillon_lapack INTERFACE ${CARILLON_LAPACKE_HEADERS})
target_link_libraries(carillon_lapack INTERFACE ${CARILLON_OPENBLAS})
include(CheckLibraryExists)
check_library_exists(${CARILLON_OPENBLAS} LAPACKE_zgeev "" CARILLON_OPENBLAS_HAS_LAPACKE)
if(NOT CARILLON_OPENBLAS_HAS_LAPACKE)
  find_library(CARILLON_LAPACKE lapacke REQUIRED)
  target_link_libraries(carillon_lapack INTERFACE ${CARILLON_LAPACKE})
endif()

# iconv is part of the C library, but where GNU's libiconv is installed, its header comes first.
find_library(CARILLON_ICONV iconv)

# What the core's private headers need. The program and the tests include those too.
add_library(carillon_libraries INTERFACE)
target_compile_definitions(carillon_libraries INTERFACE
                           BOOST_DLL_USE_STD_FS EIGEN_USE_BLAS EIGEN_USE_LAPACKE
                           HAVE_LAPACK_CONFIG_H LAPACK_COMPLEX_CPP)
target_link_libraries(carillon_libraries INTERFACE
                      Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json TBB::tbb
                      Threads::Threads tomlplusplus::tomlplusplus carillon_lapack ${CMAKE_DL_LIBS})
if(CARILLON_ICONV)
  target_link_libraries(carillon_libraries INTERFACE ${CARILLON_ICONV})
endif()
