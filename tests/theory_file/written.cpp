#include "theory_file/written.hpp"

#include "carillon/plugin/loader.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {

std::string saved(const std::string& text) {
  static ScratchFolder folder;
  static int count = 0;
  return folder.write(std::to_string(++count) + "/t.toml", text);
}

Setup written(const std::string& text, const Settings& settings) {
  return {saved("name = 't'\n" + text), settings};
}

std::string refusal_of(const std::string& text, const Settings& settings) {
  try {
    const Setup setup = written(text, settings);
    return setup.theory->objection(setup.point);
  } catch (const PluginError& error) {
    return error.what();
  }
}

}  // namespace carillon::testing
