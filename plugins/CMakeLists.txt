set(CARILLON_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/carillon)

file(GLOB projects CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(project IN LISTS projects)
  cmake_path(GET project PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
