# `cpack --config build/CPackConfig.cmake` writes a .deb and a tarball to build/packages.

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_FILE_NAME carillon-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_VENDOR Carillon)
set(CPACK_PACKAGE_CONTACT "The Carillon project")
set(CPACK_PACKAGE_DESCRIPTION
    "A spectral solver for the linearised field equations of a stationary black hole,
with an SDK for writing a theory of gravity as a plugin.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_SOURCE_GENERATOR "")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, make, openmpi-bin")
# The program runs without Python, so these are not dependencies.
if(TARGET carillon_python)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS
         ", python${carillon_python_version}, python3-numpy, python3-tqdm")
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", python3-h5py, python3-matplotlib, python3-pandas")
endif()

include(CPack)
