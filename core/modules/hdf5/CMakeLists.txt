# core/src/io/archive/hdf5_module.hpp says why HDF5 is not linked to the program.
option(CARILLON_HDF5 "Build the HDF5 module, if HDF5 is found" ON)
if(CARILLON_HDF5)
  find_package(HDF5 COMPONENTS C)
endif()
if(NOT CARILLON_HDF5 OR NOT HDF5_FOUND OR HDF5_VERSION VERSION_LESS 1.10.7)
  message(STATUS "Building without HDF5 (1.10.7 or later): runs write no modes.h5")
  file(REMOVE ${PROJECT_BINARY_DIR}/lib/carillon/hdf5.module)
  return()
endif()

add_library(carillon_hdf5 MODULE hdf5_file.cpp)
target_include_directories(carillon_hdf5 PRIVATE ../../src/io)
target_link_libraries(carillon_hdf5 PRIVATE HDF5::HDF5)
target_link_options(carillon_hdf5 PRIVATE LINKER:-z,defs LINKER:--as-needed)
set_target_properties(carillon_hdf5 PROPERTIES
                      PREFIX "" OUTPUT_NAME hdf5 SUFFIX .module
                      CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/carillon)
add_dependencies(carillon_core carillon_hdf5)
