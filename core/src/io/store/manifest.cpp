#include "store/manifest.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "carillon/store/output_file.hpp"
#include "carillon/version.hpp"
#include "store/file.hpp"

namespace carillon {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* format_name = "carillon.run";
constexpr int format_version = 1;

// As text, because many JSON readers round integers to 53 bits.
std::string to_hex(std::uint64_t number) { return fmt::format("{:016x}", number); }

std::uint64_t from_hex(const Json& text) {
  return std::stoull(text.get<std::string>(), nullptr, 16);
}

}  // namespace

void write_manifest(const std::filesystem::path& path, const Manifest& manifest, const Plan& plan) {
  Json json{{"format", format_name},
            {"format_version", format_version},
            {"carillon_version", version()},
            {"command", manifest.command},
            {"theory", manifest.theory},
            {"fingerprint",
             {{"plugin", to_hex(manifest.fingerprint.plugin)},
              {"problem", to_hex(manifest.fingerprint.problem)},
              {"outputs", to_hex(manifest.fingerprint.outputs)}}},
            {"input", plan.input_text},
            {"overrides", plan.overrides}};
  if (!plan.reader_path.empty()) {
    json["theory_file"] = plan.theory_text;
  }
  write_atomically(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

Manifest read_manifest(const std::filesystem::path& path) {
  const std::string text = File(path, File::Access::read).read_all();
  try {
    const Json json = Json::parse(text);
    if (json.at("format") == format_name && json.at("format_version") == format_version) {
      const Json& fingerprint = json.at("fingerprint");
      return {.command = json.at("command").get<std::string>(),
              .theory = json.at("theory").get<std::string>(),
              .fingerprint = {.plugin = from_hex(fingerprint.at("plugin")),
                              .problem = from_hex(fingerprint.at("problem")),
                              .outputs = from_hex(fingerprint.at("outputs"))}};
    }
  } catch (const std::exception&) {
    // Whichever part is unreadable, the cure is the one below.
  }
  throw InputError(fmt::format(
      "{} is damaged, or from another program or a later release, so the results beside it cannot "
      "be identified. Choose another --out; to keep the finished rows, copy checkpoint.bin there.",
      path.string()));
}

}  // namespace carillon
