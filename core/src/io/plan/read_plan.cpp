#include "carillon/plan/read_plan.hpp"

#include <fmt/format.h>

#include <array>
#include <system_error>
#include <utility>

#include "plan/decode.hpp"
#include "plan/document.hpp"
#include "plan/keys.hpp"
#include "plan/sections.hpp"
#include "text/printable.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

struct SectionReader {
  std::string_view name;
  void (*read)(const Value&, Plan&);
};

constexpr auto optional_sections = std::to_array<SectionReader>({
    {"modes", read_modes},
    {"spectrum", read_spectrum},
    {"solver", read_solver},
    {"shift", read_shift},
    {"units", read_units},
    {"fit", read_fit},
    {"fields", read_fields},
    {"diagnostics", read_diagnostics},
});

/// A path in a file starts from the file's folder, so that the two can move together; failing
/// that, and on the command line, from the working directory.
std::string plugin_location(const Value& theory, const fs::path& file) {
  const std::string& text = theory.as_text();
  if (!is_plugin_path(text) || !theory.source->is_file) {
    return text;
  }
  const fs::path beside = file.parent_path() / text;
  std::error_code ignored;
  return fs::exists(beside, ignored) || !fs::exists(text, ignored) ? beside.string() : text;
}

void load_theory(const Value& document, const fs::path& file, const ReadOptions& options,
                 Plan& plan) {
  if (document.find("theory") == nullptr) {
    if (document.find("name") != nullptr && document.find("modes") == nullptr) {
      document.refuse(
          "this is a theory file, and the command takes an input file; write one that starts with "
          "theory = \"" +
          printable(file.filename().string()) + "\"");
    }
    // The key may only be mistyped or misplaced.
    check_sections(document, nullptr);
  }
  const Value& theory = document.require("theory", "\"NAME\"; `carillon plugins` lists the names");
  try {
    LoadedPlugin plugin =
        options.plugin ? *options.plugin
                       : load_plugin(plugin_location(theory, file), options.plugin_directories);
    for (const fs::path& hidden : plugin.hidden) {
      plan.warnings.push_back(theory.remark(
          fmt::format(R"(using "{}", which hides "{}"; to use that one, give its path)",
                      plugin.path.string(), hidden.string())));
    }
    plan.plugin_path = std::move(plugin.path);
    plan.theory = std::move(plugin.theory);
    plan.reader_path = std::move(plugin.reader);
    plan.theory_text = std::move(plugin.text);
  } catch (const PluginError& error) {
    theory.refuse(error.what());
  }
}

void require_sections(const Value& document, Purpose purpose) {
  if (purpose == Purpose::modes && document.find("modes") == nullptr) {
    document.refuse("no modes are asked for; add a section [[modes]] with, say, l = 2 and m = 2");
  }
  if (purpose == Purpose::spectrum && document.find("spectrum") == nullptr) {
    document.refuse(
        "there is no region to search; add a section [spectrum] with, say, m = 2, "
        "re_omega = [0.3, 0.9] and im_omega = [-0.3, 0.0]");
  }
}

}  // namespace

Plan parse_plan(std::string_view bytes, const fs::path& file, const ReadOptions& options) {
  Plan plan{.input_text = decode(bytes, file.string()), .overrides = options.overrides};
  Value document = parse_document(plan.input_text, {.name = file.string()});
  for (const std::string& assignment : options.overrides) {
    apply_override(document, assignment);
  }

  load_theory(document, file, options, plan);
  check_sections(document, &plan.theory->description());
  require_sections(document, options.purpose);

  const Value no_parameters{.source = document.source};
  const Value* parameters = document.find("parameters");
  read_parameters(parameters == nullptr ? no_parameters : *parameters, plan);
  for (const SectionReader& reader : optional_sections) {
    if (const Value* section = document.find(reader.name)) {
      reader.read(*section, plan);
    }
  }
  if (const Value* solver = document.find("solver")) {
    warn_of_unused_keys(*solver, options.purpose, plan);
  }
  return plan;
}

Plan read_plan(const fs::path& file, const ReadOptions& options) {
  return parse_plan(read_input_file(file), file, options);
}

}  // namespace carillon
