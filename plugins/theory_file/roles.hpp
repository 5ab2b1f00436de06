// The parameters that the host treats in a way of their own: effective couplings, and `branch`.
#pragma once

#include "document.hpp"

namespace carillon::theory_file {

/// Checks the keys `effective` and `scalarised_by`, and declares what they imply. Call it once the
/// names are resolved. Throws Mistake.
void assign_roles(Document& document);

}  // namespace carillon::theory_file
