// Conformance checks of a theory, for its author:
//
//   for (const ParameterValues& point : check_points(theory, defaults)) {
//     check_theory(theory, point, [](const CheckResult& result) { ... });
//   }
//
// Nothing here throws because a plugin does: that becomes a failed check.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "carillon/interface/theory.hpp"

namespace carillon {

enum class Verdict { passed, failed, skipped };

struct CheckResult {
  std::string name;
  Verdict verdict = Verdict::skipped;
  /// What was measured; or what is wrong, and its likely cure; or why the check was skipped.
  std::string message;
};

/// Where to check a theory with the choices and integers of `asked`. First comes the origin of the
/// real parameters, then `asked` itself if one of them is not at its default. If all are, the first
/// is moved a little way from the origin, then each of the others together with it, and then all.
[[nodiscard]] std::vector<ParameterValues> check_points(const Theory& theory,
                                                        const ParameterValues& asked);

/// Reports each check as it ends, and returns whether none failed. Checks that would only repeat
/// a failure in other words are skipped.
bool check_theory(const Theory& theory, const ParameterValues& point,
                  const std::function<void(const CheckResult&)>& report);

}  // namespace carillon
