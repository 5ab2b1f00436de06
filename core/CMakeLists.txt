add_library(carillon_interface INTERFACE)
add_library(carillon::interface ALIAS carillon_interface)
target_include_directories(carillon_interface INTERFACE
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(carillon_interface INTERFACE cxx_std_20)
