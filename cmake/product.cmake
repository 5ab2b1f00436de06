# The target `product` is all that a user needs, without the tests. The build tree is laid out like
# an installed one (bin, lib/carillon, share/carillon), and the program finds its parts by that.

# Sets `result` to the shared modules defined in `folder` or below it.
function(carillon_find_modules result folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  get_directory_property(children DIRECTORY ${folder} SUBDIRECTORIES)
  set(modules "")
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL MODULE_LIBRARY)
      list(APPEND modules ${target})
    endif()
  endforeach()
  foreach(child IN LISTS children)
    carillon_find_modules(below ${child})
    list(APPEND modules ${below})
  endforeach()
  set(${result} ${modules} PARENT_SCOPE)
endfunction()

carillon_find_modules(carillon_core_modules ${PROJECT_SOURCE_DIR}/core)
carillon_find_modules(carillon_plugins ${PROJECT_SOURCE_DIR}/plugins)
set(carillon_modules ${carillon_core_modules} ${carillon_plugins})

# The installed form of carillon::core. Being shared, it asks no development package of its user.
add_library(carillon_shared SHARED ${carillon_layer_objects})
target_link_libraries(carillon_shared PUBLIC carillon_headers PRIVATE carillon_libraries)
target_link_options(carillon_shared PRIVATE LINKER:--as-needed)
set_target_properties(carillon_shared PROPERTIES
                      OUTPUT_NAME carillon
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(${CMAKE_CURRENT_LIST_DIR}/runpath.cmake)
carillon_keep_library_paths(carillon carillon_shared ${carillon_modules})

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/carillon)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/sdk/template ${PROJECT_BINARY_DIR}/share/carillon/template
     SYMBOLIC)

if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(product)
  add_dependencies(product carillon carillon_shared ${carillon_modules})
endif()
