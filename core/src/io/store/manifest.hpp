// run.json: the record of which run an output folder belongs to.
#pragma once

#include <filesystem>
#include <string>

#include "carillon/plan/plan.hpp"
#include "carillon/store/fingerprint.hpp"

namespace carillon {

struct Manifest {
  std::string command;
  std::string theory;
  Fingerprint fingerprint;
};

/// The input and the release are written too, for people to read.
void write_manifest(const std::filesystem::path& path, const Manifest& manifest, const Plan& plan);

/// Throws InputError if the file is damaged, foreign or of another version.
[[nodiscard]] Manifest read_manifest(const std::filesystem::path& path);

}  // namespace carillon
