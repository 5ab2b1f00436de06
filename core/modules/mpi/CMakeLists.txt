# The program loads this module only when a launcher has started it.
option(CARILLON_MPI "Build the MPI module, if MPI is found" ON)
if(CARILLON_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(NOT CARILLON_MPI OR NOT MPI_C_FOUND)
  message(STATUS "Building without MPI: runs use threads only")
  file(REMOVE ${PROJECT_BINARY_DIR}/lib/carillon/mpi.module)
  return()
endif()

add_library(carillon_mpi MODULE mpi_transport.cpp)
target_include_directories(carillon_mpi PRIVATE ../../src/run)
target_compile_definitions(carillon_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(carillon_mpi PRIVATE MPI::MPI_C)
set_target_properties(carillon_mpi PROPERTIES
                      PREFIX ""
                      OUTPUT_NAME mpi
                      SUFFIX .module
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/carillon)
if(TARGET carillon)
  add_dependencies(carillon carillon_mpi)
endif()
