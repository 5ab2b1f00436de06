# Sourced by the other scripts.

# Whether the build belongs to a conda environment. One without a compiler, such as the `base` that
# many shells start in, does not count.
in_conda() { [[ -n ${CONDA_PREFIX:-} && -x $CONDA_PREFIX/bin/c++ ]]; }
