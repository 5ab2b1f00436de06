// A library that is not a plugin. It ends the process if any of its code is run.
#include <cstdlib>

__attribute__((constructor)) static void on_load() { std::abort(); }
