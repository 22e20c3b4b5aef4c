"""Free energies of 2D lattice models in a complex field, and the Yang-Lee edge, to many digits.

Every function takes numbers or numpy arrays, releases the GIL, and stops on Ctrl-C. Results hold
64-bit floats; their ``as_text`` and ``as_mpmath`` give all the digits.
"""

from . import _native
from ._edge import Edge, edge
from ._errors import ComputationError, FailedPointsWarning, InputError, YangLeeError
from ._fit import Fit, fit
from ._point import Point, point
from ._scaling import G, Mass, Phi, g, mass, phi
from ._sweep import Sweep, load, sweep
from ._universal import State, equation_of_state
from ._zeros import Zeros, zeros

__version__: str = _native.VERSION
__all__ = [
    "ComputationError",
    "Edge",
    "FailedPointsWarning",
    "Fit",
    "G",
    "InputError",
    "Mass",
    "Phi",
    "Point",
    "State",
    "Sweep",
    "YangLeeError",
    "Zeros",
    "edge",
    "equation_of_state",
    "fit",
    "g",
    "load",
    "mass",
    "phi",
    "point",
    "sweep",
    "zeros",
]
