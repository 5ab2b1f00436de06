// A libFuzzer target for the reader of theory files. scripts/fuzz builds and runs it.
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "../../plugins/theory_file/file_theory.hpp"

namespace {

/// A file is a theory, or is refused with its name, a place and a caret.
void read(const std::string& text) {
  std::unique_ptr<carillon::Theory> theory;
  try {
    theory = carillon::theory_file::read_theory(text, "f.toml");
  } catch (const std::exception& refusal) {
    const std::string_view message = refusal.what();
    if (!message.starts_with("f.toml:") || !message.ends_with("^")) {
      std::abort();
    }
    return;
  }
  // With its parameters on, the theory has terms that the origin does not show.
  carillon::ParameterValues point;
  for (const carillon::Parameter& parameter : theory->description().parameters) {
    point.push_back(parameter.origin + 0.1);
  }
  static_cast<void>(theory->objection(point));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  read({reinterpret_cast<const char*>(data), size});
  return 0;
}
