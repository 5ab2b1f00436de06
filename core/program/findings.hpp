// What a user must hear about the rows even if the results go to a file.
#pragma once

#include <cstddef>
#include <string>

#include "carillon/interface/theory.hpp"
#include "carillon/results/results.hpp"
#include "program/options.hpp"
#include "solve/admission.hpp"

namespace carillon {

/// Reports on standard error each row that fell short or has a message. Failed rows are errors,
/// which --quiet does not hide.
class Findings {
 public:
  explicit Findings(const Options& options) : options_(options) {}

  /// `subject` names the row: the mode, and the point.
  void add(const std::string& subject, Status status, const std::string& message);

  /// Says how many reports were left out, if any were.
  [[nodiscard]] ExitStatus conclude() const;

 private:
  const Options& options_;
  std::size_t failures_ = 0;
  std::size_t warnings_ = 0;
  bool all_converged_ = true;
};

}  // namespace carillon
