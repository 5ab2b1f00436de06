# carillon_keep_library_paths(TARGET...)
#
# Makes binaries find their libraries outside the system's folders, installed or not. By default
# CMake erases the RUNPATH as it installs, and until then pads it with empty elements, each of which
# means the working directory.

# Sets `result` to the folders of the shared libraries that a target links, directly or not.
function(carillon_library_folders result target)
  get_property(waiting TARGET ${target} PROPERTY LINK_LIBRARIES)
  set(seen "")
  set(folders "")
  while(waiting)
    list(POP_FRONT waiting item)
    string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" item "${item}")
    if(TARGET "${item}" AND NOT item IN_LIST seen)
      list(APPEND seen ${item})
      get_property(links TARGET ${item} PROPERTY INTERFACE_LINK_LIBRARIES)
      get_property(imported TARGET ${item} PROPERTY IMPORTED)
      get_property(type TARGET ${item} PROPERTY TYPE)
      if(imported AND NOT type STREQUAL "INTERFACE_LIBRARY")
        get_property(file TARGET ${item} PROPERTY LOCATION)
        list(APPEND links ${file})
      endif()
      list(APPEND waiting ${links})
    elseif(item MATCHES "^(/.*)/[^/]+\\.so[.0-9]*$")
      list(APPEND folders ${CMAKE_MATCH_1})
    endif()
  endwhile()
  set(${result} ${folders} PARENT_SCOPE)
endfunction()

function(carillon_keep_library_paths)
  set_target_properties(${ARGN} PROPERTIES
                        INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
  # Conda's compilers record their folder unasked.
  if(carillon_conda_compiler)
    return()
  endif()

  # CMake leaves out the folders that the compiler searches by itself. On a cluster, those hold the
  # compiler's own libstdc++, and whatever a module has added to LIBRARY_PATH.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.so
                  OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(REAL_PATH "${runtime}" runtime)
  cmake_path(GET runtime PARENT_PATH runtime_folder)
  foreach(target IN LISTS ARGN)
    carillon_library_folders(folders ${target})
    if(EXISTS ${runtime})
      list(PREPEND folders ${runtime_folder})
    endif()
    list(REMOVE_DUPLICATES folders)
    list(FILTER folders EXCLUDE REGEX "^(/usr)?/lib(64)?(/|$)")
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH ${folders})
  endforeach()
endfunction()
