#pragma once

namespace carillon {

/// From now on Ctrl-C and SIGTERM print `farewell`, a literal, and end the process at once by that
/// signal: every finished row is already stored, so no solve is worth waiting for. A limit on the
/// size of files becomes a failed write, as a full disk is.
void handle_signals(const char* farewell);

}  // namespace carillon
