// A plugin from a later release. It ends the process if any of its code is run.
#include <cstdint>
#include <cstdlib>

__attribute__((constructor)) static void on_load() { std::abort(); }

extern "C" __attribute__((visibility("default"))) const std::uint32_t carillon_plugin[]{999, 0, 0};
