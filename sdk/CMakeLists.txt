file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

add_library(carillon_sdk STATIC ${sources})
add_library(carillon::sdk ALIAS carillon_sdk)
target_include_directories(carillon_sdk PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE src)
target_link_libraries(carillon_sdk PUBLIC carillon::interface)
target_precompile_headers(carillon_sdk PRIVATE ${carillon_standard_headers})
set_target_properties(carillon_sdk PROPERTIES
                      CXX_VISIBILITY_PRESET hidden
                      VISIBILITY_INLINES_HIDDEN ON)
