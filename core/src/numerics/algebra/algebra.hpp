// The dense types of the solver.
#pragma once

#include <Eigen/Core>

#include "carillon/interface/grid.hpp"

namespace carillon {

using Vector = Eigen::VectorXcd;
using Matrix = Eigen::MatrixXcd;

}  // namespace carillon
