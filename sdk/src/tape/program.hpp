// A part of a tape, compiled for replay on many grid points at once with vector instructions.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "carillon/interface/capabilities.hpp"
#include "tape/tape.hpp"

namespace carillon::sdk {

/// What the inputs of a tape stand for, besides the grid.
struct Bindings {
  const ParameterValues* parameters = nullptr;
  const BackgroundSolution* solution = nullptr;
  double found_horizon = 0;
  /// r at a cosmological horizon, or 0 if the hole is asymptotically flat.
  double outer_horizon = 0;
};

/// One of the tape's functions of one argument.
[[nodiscard]] Complex evaluate(Operation function, Complex x);

class Program {
 public:
  Program() = default;
  /// The outputs must be unperturbed.
  Program(const Tape& tape, const std::vector<Jet>& outputs);

  /// Writes output k at point p to values[k * grid.size() + p].
  void run(const Bindings& bindings, const Grid& grid, std::span<Complex> values) const;
  [[nodiscard]] std::vector<Complex> run(const Bindings& bindings, const Grid& grid) const;
  /// For outputs that depend on neither r nor chi.
  [[nodiscard]] std::vector<double> constants(const Bindings& bindings) const;

  enum class Code : std::uint8_t {
    one,
    load,          ///< input number a
    store,         ///< output number `target` = c a
    add,           ///< a + c b
    multiply,      ///< a b
    add_product,   ///< a + c b d
    product_plus,  ///< b d + c a
    function,      ///< `function` of c a
  };

  /// `target`, `a`, `b` and `d` are registers, unless the code says otherwise.
  struct Instruction {
    Code code = Code::one;
    Operation function = Operation::one;
    int target = 0;
    int a = 0;
    int b = 0;
    int d = 0;
    double c = 0;
  };

 private:
  void allocate_registers();
  [[nodiscard]] std::vector<Complex> sample_inputs(const Bindings& bindings,
                                                   const Grid& grid) const;

  std::vector<Instruction> instructions_;
  std::vector<Input> inputs_;
  std::size_t outputs_ = 0;
  int registers_ = 0;
};

}  // namespace carillon::sdk
