#include "tape/program.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <stdexcept>

#include "carillon/interface/vectorized.hpp"

namespace carillon::sdk {
namespace {

using Code = Program::Code;
using Instruction = Program::Instruction;

constexpr std::size_t lanes = 16;

struct alignas(64) Register {
  std::array<double, lanes> re;
  std::array<double, lanes> im;
};

/// One batch of `count` points, where inputs and outputs are rows of length `stride`.
CARILLON_VECTORIZED void replay(std::span<const Instruction> instructions, Register* registers,
                                const Complex* inputs, Complex* outputs, std::size_t stride,
                                std::size_t count) {
  for (const Instruction& step : instructions) {
    const double c = step.c;
    if (step.code == Code::store) {
      const Register& a = registers[step.a];
      for (std::size_t p = 0; p < count; ++p) {
        outputs[step.target * stride + p] = {c * a.re[p], c * a.im[p]};
      }
      continue;
    }
    // A target never shares a register with an operand.
    Register& out = registers[step.target];
    const Register& a = registers[step.code == Code::load ? 0 : step.a];
    const Register& b = registers[step.b];
    const Register& d = registers[step.d];
    switch (step.code) {
      case Code::add:
        CARILLON_INDEPENDENT_ITERATIONS
        for (std::size_t p = 0; p < lanes; ++p) {
          out.re[p] = a.re[p] + c * b.re[p];
          out.im[p] = a.im[p] + c * b.im[p];
        }
        break;
      case Code::multiply:
        CARILLON_INDEPENDENT_ITERATIONS
        for (std::size_t p = 0; p < lanes; ++p) {
          out.re[p] = a.re[p] * b.re[p] - a.im[p] * b.im[p];
          out.im[p] = a.re[p] * b.im[p] + a.im[p] * b.re[p];
        }
        break;
      case Code::add_product:
        CARILLON_INDEPENDENT_ITERATIONS
        for (std::size_t p = 0; p < lanes; ++p) {
          out.re[p] = a.re[p] + c * (b.re[p] * d.re[p] - b.im[p] * d.im[p]);
          out.im[p] = a.im[p] + c * (b.re[p] * d.im[p] + b.im[p] * d.re[p]);
        }
        break;
      case Code::product_plus:
        CARILLON_INDEPENDENT_ITERATIONS
        for (std::size_t p = 0; p < lanes; ++p) {
          out.re[p] = c * a.re[p] + (b.re[p] * d.re[p] - b.im[p] * d.im[p]);
          out.im[p] = c * a.im[p] + (b.re[p] * d.im[p] + b.im[p] * d.re[p]);
        }
        break;
      default:
        for (std::size_t p = 0; p < lanes; ++p) {
          Complex value = 1;
          if (step.code == Code::load) {
            value = inputs[step.a * stride + std::min(p, count - 1)];
          } else if (step.code == Code::function) {
            value = evaluate(step.function, {c * a.re[p], c * a.im[p]});
          }
          out.re[p] = value.real();
          out.im[p] = value.imag();
        }
    }
  }
}

/// How often each node is read on the way to the outputs.
std::vector<int> count_uses(const std::vector<Node>& nodes, const std::vector<Jet>& outputs) {
  std::vector<int> uses(nodes.size());
  for (const Jet& output : outputs) {
    uses[output.node()] += 2;  // An output is never fused away.
  }
  for (std::size_t k = nodes.size(); k-- > 1;) {
    if (uses[k] > 0 && nodes[k].operation != Operation::input) {
      ++uses[nodes[k].a];
      uses[nodes[k].b] += nodes[k].is_binary() ? 1 : 0;
    }
  }
  return uses;
}

std::vector<int*> operands(Instruction& step) {
  switch (step.code) {
    case Code::one:
    case Code::load:
      return {};
    case Code::store:
    case Code::function:
      return {&step.a};
    case Code::add:
    case Code::multiply:
      return {&step.a, &step.b};
    default:
      return {&step.a, &step.b, &step.d};
  }
}

}  // namespace

Complex evaluate(Operation function, Complex x) {
  switch (function) {
    case Operation::invert:
      return std::conj(x) / std::norm(x);
    case Operation::sqrt:
      return std::sqrt(x);
    case Operation::exp:
      return std::exp(x);
    case Operation::log:
      return std::log(x);
    case Operation::sin:
      return std::sin(x);
    case Operation::atan:
      return std::atan(x);
    default:
      return std::cos(x);
  }
}

Program::Program(const Tape& tape, const std::vector<Jet>& outputs) : outputs_(outputs.size()) {
  const std::vector<Node>& nodes = tape.nodes();
  const std::vector<int> uses = count_uses(nodes, outputs);
  std::multimap<int, int> outputs_of_node;
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    outputs_of_node.emplace(outputs[k].node(), k);
  }

  // A product that only one sum reads joins that sum.
  std::vector<bool> fused(nodes.size());
  const auto fusible = [&](int k) {
    return nodes[k].operation == Operation::multiply && uses[k] == 1;
  };
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const Node& n = nodes[k];
    if (uses[k] > 0 && n.operation == Operation::add && (fusible(n.a) || fusible(n.b))) {
      fused[fusible(n.b) ? n.b : n.a] = true;
    }
  }

  auto next_output = outputs_of_node.begin();
  for (int k = 0; k < std::ssize(nodes); ++k) {
    if (uses[k] == 0 || fused[k]) {
      continue;
    }
    const Node& n = nodes[k];
    Instruction step{.code = Code::function, .function = n.operation, .target = k, .a = n.a};
    step.c = n.c;
    if (n.operation == Operation::one) {
      step.code = Code::one;
    } else if (n.operation == Operation::input) {
      step.code = Code::load;
      step.a = static_cast<int>(inputs_.size());
      inputs_.push_back(Tape::input_of(n));
    } else if (n.is_binary() && (fused[n.a] || fused[n.b])) {
      const Node& product = nodes[fused[n.b] ? n.b : n.a];
      step.code = fused[n.b] ? Code::add_product : Code::product_plus;
      step.a = fused[n.b] ? n.a : n.b;
      step.b = product.a;
      step.d = product.b;
    } else if (n.is_binary()) {
      step.code = n.operation == Operation::add ? Code::add : Code::multiply;
      step.b = n.b;
    }
    instructions_.push_back(step);
    for (; next_output != outputs_of_node.end() && next_output->first == k; ++next_output) {
      const int output = next_output->second;
      instructions_.push_back(
          {.code = Code::store, .target = output, .a = k, .c = outputs[output].scale()});
    }
  }
  registers_ = static_cast<int>(nodes.size());
  allocate_registers();
}

// Replaces node numbers by as few registers as will do, so that they stay in the cache.
void Program::allocate_registers() {
  std::vector<std::size_t> last_read(registers_);
  for (std::size_t k = 0; k < instructions_.size(); ++k) {
    for (const int* operand : operands(instructions_[k])) {
      last_read[*operand] = k;
    }
  }
  std::vector<int> register_of(registers_);
  std::vector<int> idle;
  registers_ = 1;
  for (std::size_t k = 0; k < instructions_.size(); ++k) {
    Instruction& step = instructions_[k];
    if (step.code != Code::store) {
      if (idle.empty()) {
        idle.push_back(registers_++);
      }
      step.target = register_of[step.target] = idle.back();
      idle.pop_back();
    }
    for (int* operand : operands(step)) {
      const int node = *operand;
      *operand = register_of[node];
      if (last_read[node] == k) {
        idle.push_back(*operand);
        last_read[node] = instructions_.size();
      }
    }
  }
}

std::vector<Complex> Program::sample_inputs(const Bindings& bindings, const Grid& grid) const {
  std::vector<Complex> samples(inputs_.size() * grid.size());
  for (std::size_t k = 0; k < inputs_.size(); ++k) {
    const Input& input = inputs_[k];
    const std::span<Complex> row = std::span(samples).subspan(k * grid.size(), grid.size());
    if ((input.source == function_source || input.source == constant_source) &&
        bindings.solution == nullptr) {
      throw std::logic_error("the background has unknowns, but no solution was given");
    }
    switch (input.source) {
      case height_source:
      case chi_source:
        for (std::size_t p = 0; p < row.size(); ++p) {
          row[p] = input.source == chi_source ? grid.chi[p % grid.chi.size()]
                                              : grid.height[p / grid.chi.size()];
        }
        break;
      case parameter_source:
        std::ranges::fill(row, bindings.parameters->at(input.index));
        break;
      case constant_source:
        std::ranges::fill(row, bindings.solution->constant(input.index));
        break;
      case function_source:
        bindings.solution->sample(input.index, input.derivative, grid, row);
        break;
      case horizon_source:
        std::ranges::fill(row, bindings.found_horizon);
        break;
      case imaginary_source:
        std::ranges::fill(row, Complex(0, 1));
        break;
      case variable_source:
        throw std::logic_error("a field of an Action is used outside its Lagrangian");
      default:
        throw std::logic_error("a quantity of the background depends on the perturbation");
    }
  }
  return samples;
}

void Program::run(const Bindings& bindings, const Grid& grid, std::span<Complex> values) const {
  if (values.size() != outputs_ * grid.size()) {
    throw std::invalid_argument("the buffer does not match the grid");
  }
  const std::vector<Complex> inputs = sample_inputs(bindings, grid);
  std::vector<Register> registers(registers_);
  for (std::size_t first = 0; first < grid.size(); first += lanes) {
    replay(instructions_, registers.data(), inputs.empty() ? nullptr : &inputs[first],
           values.empty() ? nullptr : &values[first], grid.size(),
           std::min(lanes, grid.size() - first));
  }
}

std::vector<Complex> Program::run(const Bindings& bindings, const Grid& grid) const {
  std::vector<Complex> values(outputs_ * grid.size());
  run(bindings, grid, values);
  return values;
}

std::vector<double> Program::constants(const Bindings& bindings) const {
  const std::array<Complex, 1> height{1.0};
  const std::array<double, 1> chi{0.0};
  std::vector<double> result;
  for (const Complex value : run(bindings, {height, chi})) {
    result.push_back(value.real());
  }
  return result;
}

}  // namespace carillon::sdk
