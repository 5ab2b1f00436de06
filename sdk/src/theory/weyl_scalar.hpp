#pragma once

#include "theory/recording.hpp"

namespace carillon::sdk {

/// psi_4 = C_abcd n^a mbar^b n^c mbar^d, on a tetrad of the background that is Kinnersley's on Kerr
/// and tends to it far from any other hole.
[[nodiscard]] Jet psi_4(Recording& recording);

}  // namespace carillon::sdk
