# The installed tree. Its layout is fixed and it holds no path to itself, so it may be moved.

install(TARGETS carillon RUNTIME DESTINATION bin)
foreach(module IN LISTS carillon_modules)
  get_target_property(folder ${module} LIBRARY_OUTPUT_DIRECTORY)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_BINARY_DIR})
  install(TARGETS ${module} LIBRARY DESTINATION ${folder})
endforeach()

set_target_properties(carillon_interface PROPERTIES EXPORT_NAME interface)
set_target_properties(carillon_sdk PROPERTIES EXPORT_NAME sdk)
set_target_properties(carillon_shared PROPERTIES EXPORT_NAME core)
set_target_properties(carillon_headers PROPERTIES EXPORT_NAME core_headers)
install(TARGETS carillon_interface carillon_headers carillon_sdk carillon_shared EXPORT carillon
        ARCHIVE DESTINATION lib LIBRARY DESTINATION lib INCLUDES DESTINATION include)
install(DIRECTORY core/include/ sdk/include/ DESTINATION include OPTIONAL)
foreach(layer IN LISTS carillon_layers)
  install(DIRECTORY core/src/${layer}/include/ DESTINATION include)
endforeach()
install(DIRECTORY sdk/template examples DESTINATION share/carillon OPTIONAL
        PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY plugins DESTINATION share/carillon REGEX "plugins/CMakeLists.txt$" EXCLUDE
        REGEX "/plugins/[^/]+/build$" EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/carillon OPTIONAL)
install(FILES README.md LICENSE DESTINATION share/doc/carillon OPTIONAL)

# find_package(carillon) takes the build tree as a prefix too.
set(package_folder lib/cmake/carillon)
set(built_package ${PROJECT_BINARY_DIR}/${package_folder})
include(CMakePackageConfigHelpers)
write_basic_package_version_file(${built_package}/carillon-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
foreach(file carillon-config.cmake carillon_add_plugin.cmake)
  configure_file(cmake/${file} ${built_package}/${file} COPYONLY)
  install(FILES cmake/${file} DESTINATION ${package_folder})
endforeach()
install(FILES ${built_package}/carillon-config-version.cmake DESTINATION ${package_folder})
export(EXPORT carillon NAMESPACE carillon:: FILE ${built_package}/carillon-targets.cmake)
install(EXPORT carillon NAMESPACE carillon:: FILE carillon-targets.cmake
        DESTINATION ${package_folder})
