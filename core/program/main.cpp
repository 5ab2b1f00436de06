// The command line. This is the only file that knows CLI11.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <map>
#include <new>

#include "algebra/heap.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/plugin/loader.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/version.hpp"
#include "program/commands.hpp"
#include "program/console.hpp"
#include "store/file.hpp"
#include "text/nearest_name.hpp"

namespace carillon {
namespace {

struct Operand {
  const char* name;
  const char* help;
  bool required = true;
};

/// Which options a command takes, beyond --quiet. Each includes those before it.
enum class Takes { nothing, format, settings, solving };

struct Command {
  const char* name;
  ExitStatus (*perform)(const Options&);
  Takes takes;
  std::vector<Operand> operands;
  const char* help;
};

std::vector<Command> command_table() {
  const Operand file{"FILE", "The TOML input file"};
  const Operand any_plugin{"NAME", "A plugin's name, or the path of its library or theory file",
                           false};
  // clang-format off
  return {
      {"run", run_command, Takes::solving, {file},
       "Frequencies of the modes asked for, over the parameters asked for"},
      {"spectrum", spectrum_command, Takes::solving, {file},
       "All the modes in a region of the complex plane, with no guess"},
      {"background", background_command, Takes::solving, {file},
       "The stationary black hole and its charges"},
      {"plugins", plugins_command, Takes::format, {any_plugin},
       "The plugins found, or one plugin's parameters and families"},
      {"check", check_command, Takes::settings, {{"PLUGIN", any_plugin.help}},
       "Conformance checks, for a plugin's author"},
      {"new-plugin", new_plugin_command, Takes::nothing,
       {{"NAME", "The new theory's name"}, {"DIR", "A new or empty folder"}},
       "A small working theory to start from: a C++ project, or with --file a theory file"},
  };
  // clang-format on
}

void add_options(CLI::App& app, Takes takes, Options& options) {
  if (takes >= Takes::format) {
    static const std::map<std::string, Format> formats{
        {"table", Format::table}, {"csv", Format::csv}, {"json", Format::json}};
    const auto set_format = [&options](const std::string& name) {
      options.format = formats.at(name);
    };
    app.add_option_function<std::string>("--format", set_format, "Of standard output")
        ->transform(CLI::IsMember({"table", "csv", "json"}, CLI::ignore_case))
        ->type_name("FORMAT");
  }
  if (takes >= Takes::solving) {
    const auto set_out = [&options](const std::string& folder) {
      if (folder.empty()) {
        throw CLI::ValidationError("--out", "the folder's name is empty");
      }
      options.out = folder;
    };
    app.add_option_function<std::string>("--out", set_out, "Also keep the results in this folder")
        ->type_name("DIR");
    app.add_flag_callback(
        "--trace", [&options] { options.trace = true; }, "Print one line for each solve");
  }
  if (takes >= Takes::settings) {
    const auto add_overrides = [&options](const std::vector<std::string>& assignments) {
      options.overrides.insert(options.overrides.end(), assignments.begin(), assignments.end());
    };
    app.add_option_function<std::vector<std::string>>(
           "--set", add_overrides,
           "Override the file, as in solver.tolerance=1e-9; may be repeated")
        ->allow_extra_args(false)
        ->type_name("KEY=VALUE");
    app.add_option("--threads", options.threads, "By default, one for each core")
        ->check(CLI::Range(1, limits::threads))
        ->type_name("N");
  }
  app.add_flag_callback(
      "--quiet", [&options] { options.quiet = true; }, "Print no progress and no warnings");
}

void add_command(CLI::App& app, const Command& command, Options& options) {
  CLI::App& parser = *app.add_subcommand(command.name, command.help);
  for (std::size_t k = 0; k < command.operands.size(); ++k) {
    const Operand& operand = command.operands[k];
    const auto set = [&options, k](const std::string& text) {
      options.operands.resize(std::max(options.operands.size(), k + 1));
      options.operands[k] = text;
    };
    parser.add_option_function<std::string>(operand.name, set, operand.help)
        ->required(operand.required)
        ->type_name("");
  }
  add_options(parser, command.takes, options);
  if (command.perform == new_plugin_command) {
    parser.add_flag("--file", options.theory_file, "Write a theory file, which needs no compiler");
  }
}

/// CLI11 says only that a subcommand is required, even if one was mistyped.
std::string usage_problem(const CLI::App& app, const CLI::ParseError& error,
                          const std::vector<Command>& commands) {
  if (!app.get_subcommands().empty()) {
    return fmt::format("{}; see `carillon {} --help`", error.what(),
                       app.get_subcommands().front()->get_name());
  }
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) {
    names.emplace_back(command.name);
  }
  const std::vector<std::string> words = app.remaining();
  if (words.empty()) {
    return fmt::format("name a command ({}); see `carillon --help`", fmt::join(names, ", "));
  }
  return fmt::format("unknown command \"{}\"; {}", words.front(),
                     suggestion(words.front(), names, "commands"));
}

ExitStatus dispatch(int argc, char** argv) {
  CLI::App app("Quasinormal modes of rotating black holes in any theory of gravity", "carillon");
  app.set_version_flag("--version", fmt::format("carillon {}", version()));
  app.require_subcommand(1);
  app.footer("Exit status: 0 if every row converged, 1 if some did not, 2 for bad input.");
  Options options;
  add_options(app, Takes::solving, options);
  const std::vector<Command> commands = command_table();
  for (const Command& command : commands) {
    add_command(app, command, options);
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::success;
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_problem(app, error, commands));
  }
  const Command& chosen = *std::ranges::find_if(
      commands, [&](const Command& command) { return app.got_subcommand(command.name); });
  options.operands.resize(chosen.operands.size());
  return chosen.perform(options);
}

ExitStatus guarded(int argc, char** argv) {
  try {
    const ExitStatus status = dispatch(argc, argv);
    if (std::cout.flush() && closes_cleanly(STDOUT_FILENO)) {
      return status;
    }
    print_error("cannot write the results to standard output; is the disk full?");
  } catch (const InputError& error) {
    print_error(error.what());
    return ExitStatus::bad_input;
  } catch (const PluginError& error) {
    print_error(error.what());
    return ExitStatus::bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory; use fewer threads, or ask for fewer rows");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return ExitStatus::unfinished;
}

}  // namespace
}  // namespace carillon

int main(int argc, char** argv) {
  carillon::prefer_huge_pages();
  return static_cast<int>(carillon::guarded(argc, argv));
}
