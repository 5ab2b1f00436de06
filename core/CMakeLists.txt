# Each layer is a folder of src, with its installed headers in include/. It sees the headers of the
# layers before it and no others, so an include that points the wrong way does not compile.
set(carillon_layers numerics solver analysis io run)
set(layer_below carillon_interface)
set(layer_objects "")
add_library(carillon_headers INTERFACE)
target_link_libraries(carillon_headers INTERFACE carillon_interface)
foreach(layer IN LISTS carillon_layers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${layer}/*.cpp)
  add_library(carillon_${layer} OBJECT ${sources})
  target_include_directories(carillon_${layer} PUBLIC src/${layer} src/${layer}/include)
  target_link_libraries(carillon_${layer} PUBLIC ${layer_below} carillon_libraries)
  target_include_directories(carillon_headers INTERFACE
                             $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/src/${layer}/include>)
  list(APPEND layer_objects $<TARGET_OBJECTS:carillon_${layer}>)
  set(layer_below carillon_${layer})
endforeach()
set(carillon_layers ${carillon_layers} PARENT_SCOPE)
set(carillon_layer_objects ${layer_objects} PARENT_SCOPE)
set_source_files_properties(src/io/version.cpp PROPERTIES
                            COMPILE_DEFINITIONS CARILLON_VERSION="${PROJECT_VERSION}")

carillon_compile_for_speed(carillon_numerics carillon_solver carillon_analysis)
carillon_compile_briefly(carillon_io carillon_run)

add_library(carillon_core STATIC ${layer_objects})
add_library(carillon::core ALIAS carillon_core)
target_link_libraries(carillon_core PUBLIC carillon_headers PRIVATE carillon_libraries)

# Every layer's private headers, for the program and the tests.
add_library(carillon_internals INTERFACE)
list(TRANSFORM carillon_layers PREPEND src/ OUTPUT_VARIABLE layer_folders)
target_include_directories(carillon_internals INTERFACE ${layer_folders})
target_link_libraries(carillon_internals INTERFACE carillon_libraries)

file(GLOB program_sources CONFIGURE_DEPENDS program/*.cpp)
add_executable(carillon ${program_sources})
target_include_directories(carillon PRIVATE .)
target_link_libraries(carillon PRIVATE carillon::core carillon_internals CLI11::CLI11)
carillon_compile_briefly(carillon)
# Even -O1 doubles the time that CLI11 takes to compile.
set_source_files_properties(program/main.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-Og> SKIP_PRECOMPILE_HEADERS ON)

add_subdirectory(modules/mpi)
add_subdirectory(modules/hdf5)
