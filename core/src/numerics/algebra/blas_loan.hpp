#pragma once

namespace carillon {

/// OpenBLAS may serve others in the process too, such as NumPy. When the last loan ends, it has as
/// many threads as it had when the first began.
class BlasLoan {
 public:
  BlasLoan();
  BlasLoan(const BlasLoan&) = delete;
  BlasLoan& operator=(const BlasLoan&) = delete;
  ~BlasLoan();
};

}  // namespace carillon
