# find_package(carillon) gives:
#
#   carillon_add_plugin(NAME source...)  builds a theory's plugin
#   carillon::sdk                        what plugins link: jets, tensors, linearisation
#   carillon::interface                  the abstract interfaces alone, as headers
#   carillon::core                       the solver, for a program of your own

include(${CMAKE_CURRENT_LIST_DIR}/carillon-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/carillon_add_plugin.cmake)
