#include "shift/perturbation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/dense.hpp"
#include "continuation/error_model.hpp"
#include "newton/mode_step.hpp"

namespace carillon {
namespace {

/// The cosine left between a remainder and the range of A_0. A shift errs by its square, and by
/// the square of that once its remainder has been projected again.
constexpr double orthogonality = 1e-4;
constexpr int projections = 2;
/// The modes come from a coarser solve, so Newton's method needs two steps, or three.
constexpr int most_steps = 6;
/// Times the sensitivity: a smaller step of omega is rounding.
constexpr double rounding_step = 1e-13;
/// The step of the differences in omega, in label radii.
constexpr double frequency_step = 0.01;
/// A lower order counts once it is this many times what its remainder leaves open.
constexpr double significance = 10;

/// A_0, and below it one row for each mode: the value of its largest series at the horizon. With
/// those held, the modes are no longer solutions, and the rank is full.
class HeldOperator final : public LinearMap {
 public:
  /// The columns of the mode's own parity end at `own_parity`.
  HeldOperator(GridOperator op, const std::vector<Pin>& pins, int own_parity)
      : op_(std::move(op)),
        held_(Matrix::Zero(std::ssize(pins), op_.columns())),
        pins_(&pins),
        own_parity_(own_parity) {
    for (Eigen::Index k = 0; k < held_.rows(); ++k) {
      held_.row(k).segment(pins[k].series.offset, pins[k].series.size) = pins[k].basis;
    }
  }

  [[nodiscard]] const GridOperator& op() const { return op_; }
  [[nodiscard]] int columns() const override { return op_.columns(); }

  /// Values of the equations, with zeros for the rows that hold the modes.
  [[nodiscard]] Vector padded(const Vector& values) const {
    Vector all = Vector::Zero(op_.rows() + held_.rows());
    all.head(op_.rows()) = values;
    return all;
  }

  [[nodiscard]] Vector apply(const Vector& x) const override {
    Vector all = padded(op_.apply(x));
    all.tail(held_.rows()) = held_.lazyProduct(x);
    return all;
  }
  [[nodiscard]] Vector apply_adjoint(const Vector& values) const override {
    return op_.apply_adjoint(values.head(op_.rows())) +
           held_.adjoint().lazyProduct(values.tail(held_.rows()));
  }
  [[nodiscard]] Matrix dense() const override {
    Matrix all(op_.rows() + held_.rows(), columns());
    all << op_.dense(), held_;
    return all;
  }
  [[nodiscard]] Matrix gram() const override { return gram_within(Band::whole(columns())); }

  /// A block for each parity. Where only the shifted parameter mixes them, A_0 does not.
  [[nodiscard]] Band band(int reach) const override {
    return own_parity_ < columns() ? Band{{0, own_parity_, columns()}, reach}
                                   : Band::whole(columns());
  }
  [[nodiscard]] Matrix gram_within(const Band& band) const override {
    Matrix all = Jacobian(op_, Matrix(op_.rows(), 0)).gram_within(band);
    for (const auto& [series, basis] : *pins_) {
      all.block(series.offset, series.offset, series.size, series.size) +=
          basis.conjugate().lazyProduct(basis.transpose());
    }
    return all;
  }

 private:
  GridOperator op_;
  Matrix held_;
  const std::vector<Pin>* pins_;
  int own_parity_;
};

/// The problem at t = 0, solved and factorised.
class Unperturbed {
 public:
  Unperturbed(const ModeSystem& system, int own_parity, const std::vector<Eigenpair>& modes,
              double radius, double precision)
      : system_(&system), own_parity_(own_parity), omega_(modes.front().omega) {
    for (const Eigenpair& mode : modes) {
      modes_.push_back(system.layout().pack(mode.expansion, system.contour()).normalized());
      pins_.push_back(pin_for(system, modes_.back()));
    }
    for (int count = 0;; ++count) {
      const Complex step = relax(frequency_step * radius);
      if (std::abs(step) < std::max(precision, rounding_step * sensitivity())) {
        return;
      }
      omega_ += step;
      if (count == most_steps || !(std::abs(omega_ - modes.front().omega) < radius)) {
        throw std::runtime_error(
            "the mode does not converge in the model of the shifted parameter");
      }
      for (std::size_t j = 0; j < modes_.size(); ++j) {
        modes_[j] += step * tangents_.col(static_cast<Eigen::Index>(j));
      }
    }
  }

  struct Response {
    Vector fields;
    /// One column of S_k.
    Vector shifts;
    Vector remainder;
  };

  [[nodiscard]] Response respond(const Vector& source) {
    Response response{Vector::Zero(held_->columns()), Vector::Zero(remainders_.cols()),
                      held_->padded(source)};
    const Matrix normal = remainders_.adjoint().lazyProduct(remainders_);
    for (int pass = 0; pass < projections; ++pass) {
      const Projection part = least_squares_.project(*held_, response.remainder, orthogonality);
      const Vector shifts =
          -solve_square(normal, remainders_.adjoint().lazyProduct(part.remainder));
      response.fields += part.step + tangents_.lazyProduct(shifts);
      response.shifts += shifts;
      response.remainder = part.remainder + remainders_.lazyProduct(shifts);
    }
    return response;
  }

  [[nodiscard]] Complex omega() const { return omega_; }
  [[nodiscard]] const std::vector<Vector>& modes() const { return modes_; }
  [[nodiscard]] const GridOperator& op() const { return held_->op(); }
  [[nodiscard]] double sensitivity() const { return 1 / remainders_.colwise().norm().minCoeff(); }

 private:
  /// Makes each mode the best at the present omega, and returns Newton's step for the first.
  Complex relax(double step) {
    held_.emplace(system_->at(omega_), pins_, own_parity_);
    const auto count = std::ssize(modes_);
    Vector residual;
    for (auto j = count; j-- > 0;) {
      Projection relaxed =
          least_squares_.project(*held_, held_->padded(op().apply(modes_[j])), orthogonality);
      modes_[j] += relaxed.step;
      residual = std::move(relaxed.remainder);
    }
    if (tangents_.size() == 0) {
      tangents_ = Matrix::Zero(held_->columns(), count);
      remainders_.resize(residual.size(), count);
    }
    const Stencil stencil(1, step, true);
    std::vector<std::vector<Vector>> values(count);
    for (const double offset : stencil.nodes()) {
      const GridOperator beside = system_->at(omega_ + offset);
      for (Eigen::Index j = 0; j < count; ++j) {
        values[j].push_back(beside.apply(modes_[j]));
      }
    }
    for (Eigen::Index j = 0; j < count; ++j) {
      // The value at the centre drops out of a symmetric difference.
      const Vector slope = held_->padded(stencil.coefficient(1, values[j]));
      const Projection rest =
          least_squares_.project(*held_, slope + held_->apply(tangents_.col(j)), orthogonality);
      tangents_.col(j) += rest.step;
      remainders_.col(j) = rest.remainder;
    }
    return -remainders_.col(0).dot(residual) / remainders_.col(0).squaredNorm();
  }

  const ModeSystem* system_;
  int own_parity_;
  Complex omega_;
  std::vector<Vector> modes_;
  std::vector<Pin> pins_;
  std::optional<HeldOperator> held_;
  LeastSquares least_squares_{LinearSolver::iterative, 0};
  /// For each mode, the change of its fields that undoes most of A_0' v_0, and what that leaves.
  Matrix tangents_;
  Matrix remainders_;
};

/// A at the nodes of a stencil, and so A_k.
class OperatorSeries {
 public:
  OperatorSeries(const ModeSystem& system, const Unperturbed& origin, const HoleSeries& holes,
                 Stencil stencil)
      : origin_(&origin.op()), stencil_(std::move(stencil)) {
    for (const double t : stencil_.nodes()) {
      const Hole hole = holes.at(t);
      operators_.push_back(system.on(*hole.black_hole).at(origin.omega()));
    }
  }

  [[nodiscard]] const Stencil& stencil() const { return stencil_; }

  /// (A(t) - A_0) v at each node.
  [[nodiscard]] std::vector<Vector> changes(const Vector& v) const {
    const Vector centre = origin_->apply(v);
    std::vector<Vector> all;
    all.reserve(operators_.size());
    for (const GridOperator& op : operators_) {
      all.emplace_back(op.apply(v) - centre);
    }
    return all;
  }

 private:
  const GridOperator* origin_;
  Stencil stencil_;
  std::vector<GridOperator> operators_;
};

NewtonResult summary_of(const ModeSystem& system, const Unperturbed& origin, Complex shift,
                        double residual) {
  NewtonResult result;
  result.omega = shift;
  result.expansion.contour = system.contour();
  result.record.resolution = system.resolution();
  result.record.unknowns = origin.op().columns();
  result.residual = residual;
  result.outer_rounding = system.outer_rounding();
  result.sensitivity = origin.sensitivity();
  return result;
}

}  // namespace

Perturbation perturb(const ModeProblem& problem, const HoleSeries& holes,
                     const std::vector<Eigenpair>& modes, const PerturbationSetting& setting) {
  const Hole& centre = holes.centre();
  const FieldSet& field_set = centre.model->field_set();
  Sector sector = problem.sector(centre);
  sector.by_parity = true;
  const ModeSystem system(field_set, *centre.black_hole, sector, setting.resolution,
                          setting.contour, modes.front().omega);
  sector.split = true;
  Unperturbed origin(system, mode_layout(field_set, sector, setting.resolution).size(), modes,
                     label_radius(centre), setting.precision);
  const OperatorSeries series(system, origin, holes, holes.ray().stencil(setting.step));
  const Stencil& stencil = series.stencil();
  const int order = holes.ray().order();

  Perturbation result;
  result.shifts.resize(std::ssize(modes), std::ssize(modes));
  for (Eigen::Index j = 0; j < std::ssize(modes); ++j) {
    const Vector& mode = origin.modes()[j];
    result.modes.push_back({origin.omega(), system.layout().unpack(mode, system.contour())});
    std::vector<std::vector<Vector>> changes{series.changes(mode)};
    result.coarseness = std::max(result.coarseness, stencil.coarseness(changes.front()));
    for (int k = 1; k <= order; ++k) {
      Vector source = stencil.coefficient(k, changes.front());
      for (int lower = 1; lower < k; ++lower) {
        source += stencil.coefficient(k - lower, changes[lower]);
      }
      const Unperturbed::Response response = origin.respond(source);
      const double left = response.remainder.norm();
      result.misfit = std::max(result.misfit, left / (1 / origin.sensitivity() + source.norm()));
      if (k < order) {
        result.lower_order =
            std::max(result.lower_order,
                     response.shifts.norm() - significance * left * origin.sensitivity());
        changes.push_back(series.changes(response.fields));
        continue;
      }
      result.shifts.col(j) = holes.ray().sign() * response.shifts;
      if (j == 0) {
        result.summary = summary_of(system, origin, result.shifts(0, 0), left);
      }
    }
  }
  result.rounding = rounding_error(result.summary) * stencil.magnification();
  return result;
}

}  // namespace carillon
