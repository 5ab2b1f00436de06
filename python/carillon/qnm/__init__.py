"""A stand-in for the `qnm` package (L. C. Stein, arXiv:1908.10377), in any theory of gravity.

    from carillon import qnm

    omega, A, C = qnm.modes_cache(s=-2, l=2, m=2, n=0)(a=0.68)          # Kerr
    qnm.use_theory("scalar_coupled", family="polar", gauss_bonnet=0.1)
    omega, A, C = qnm.modes_cache(s=-2, l=2, m=2, n=0)(a=0.68)          # Gauss-Bonnet

The frequencies come from Carillon's solver. Nothing is downloaded.
"""
import sys

from .. import _core
from . import angular, cached, spinsequence
from ._setting import use_theory
from .cached import download_data

__version__: str = _core.version

modes_cache = cached.KerrSeqCache()

__all__ = ["angular", "cached", "download_data", "modes_cache", "spinsequence", "stand_in",
           "use_theory"]


def stand_in() -> None:
    """Makes every later `import qnm` in this process give this module, in other libraries too.

    Raises ImportError if the real one is already imported, since its users would keep Kerr's modes.
    """
    this = sys.modules[__name__]
    if sys.modules.setdefault("qnm", this) is not this:
        raise ImportError("the qnm package is already imported; call stand_in() before importing "
                          "anything that uses it")
    for name in ("angular", "cached", "spinsequence"):
        sys.modules[f"qnm.{name}"] = getattr(this, name)
