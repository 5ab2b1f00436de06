# Stops with one line on a system that Carillon does not support, before any longer error.
# CMake does not wrap a message that starts with a space.

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR " Carillon needs Linux, not ${CMAKE_SYSTEM_NAME}: "
          "use a Linux container, a virtual machine or WSL.")
elseif(NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR " Carillon needs a 64-bit system, and this compiler is for a 32-bit one.")
endif()

set(carillon_oldest_GNU 11)
set(carillon_oldest_Clang 14)
set(carillon_oldest "${carillon_oldest_${CMAKE_CXX_COMPILER_ID}}")
if(NOT carillon_oldest OR CMAKE_CXX_COMPILER_VERSION VERSION_LESS carillon_oldest)
  message(FATAL_ERROR " Carillon needs GCC from ${carillon_oldest_GNU} or Clang from "
          "${carillon_oldest_Clang}, not ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}: "
          "remove the build folder, then set CXX or use environment.yml.")
endif()
