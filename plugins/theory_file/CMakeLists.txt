# The host hands FILE.toml to readers/toml.so.
set(CARILLON_PLUGIN_OUTPUT_DIRECTORY ${CARILLON_PLUGIN_OUTPUT_DIRECTORY}/readers)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
carillon_add_plugin(theory_file ${sources})
set_target_properties(theory_file PROPERTIES OUTPUT_NAME toml)
target_link_libraries(theory_file PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
# This only records the equations. The SDK evaluates them.
target_compile_options(theory_file PRIVATE ${carillon_brief})
target_precompile_headers(theory_file PRIVATE ${carillon_standard_headers} <fmt/format.h>)
