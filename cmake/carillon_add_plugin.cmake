# carillon_add_plugin(NAME source...)
#
# Builds the plugin NAME.so against the SDK. It is written to CARILLON_PLUGIN_OUTPUT_DIRECTORY or,
# if that is not set, to the current build folder.
function(carillon_add_plugin name)
  if(NOT CARILLON_PLUGIN_OUTPUT_DIRECTORY)
    set(CARILLON_PLUGIN_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  endif()
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE carillon::sdk)
  set_target_properties(${name} PROPERTIES
                        PREFIX ""
                        CXX_VISIBILITY_PRESET hidden
                        VISIBILITY_INLINES_HIDDEN ON
                        LIBRARY_OUTPUT_DIRECTORY ${CARILLON_PLUGIN_OUTPUT_DIRECTORY})
  # With no build type CMake would not optimise at all.
  target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O2>
                         $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
  # A missing symbol is then a link error, and not a crash in the middle of a run.
  target_link_options(${name} PRIVATE LINKER:-z,defs)
endfunction()
