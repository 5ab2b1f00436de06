#include "sweep/blend.hpp"

#include "algebra/dense.hpp"

namespace carillon {

Blend::Blend(const Expansion& model, std::span<const Expansion* const> nodes, int l)
    : ray_{model.scale} {
  for (const RadialSeries& series : model.series) {
    layout_.add(series.field, series.l, static_cast<int>(series.coefficients.size()));
  }
  const Vector central = layout_.pack(centred_on(as_series(model), l, 0), ray_);
  coefficients_.resize(layout_.size(), std::ssize(nodes));
  for (Eigen::Index k = 0; k < coefficients_.cols(); ++k) {
    const Vector own = layout_.pack(as_series(*nodes[k]), ray_);
    coefficients_.col(k) = own * (central.squaredNorm() / central.dot(own));
  }
}

Expansion Blend::at(std::span<const double> weights) const {
  const Vector factors = Eigen::Map<const Eigen::VectorXd>(weights.data(), std::ssize(weights));
  return {ray_.scale, layout_.unpack(product(coefficients_, factors), ray_).series};
}

}  // namespace carillon
