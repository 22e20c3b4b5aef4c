"""Every public name of release 0.1.0. Add to these lists, and never change a line."""

import dataclasses
import inspect

import pytest

import yanglee

# The arguments that may be given by position, and those given by keyword, with their defaults.
FUNCTIONS = {
    "edge": (
        "lattice=None",
        "beta tau model along start toward parameters boundary digits threads",
    ),
    "fit": ("data phi=None error=None", "max_distance order form='resummed' free_exponent=False"),
    "g": ("xi", "phase='high' tau digits lattice='triangular' threads"),
    "load": ("folder", ""),
    "phi": ("z", "tau digits lattice='triangular' threads"),
    "point": (
        "lattice=None",
        "beta tau field model parameters weights spins digits bond_dim boundary='best' "
        "method='fast' threads",
    ),
    "sweep": (
        "plan=None",
        "z tau delta_beta corrections vary parameters model boundary lattice digits bond_dim out "
        "retry_failed=False client threads progress",
    ),
}
OBSERVABLES = "magnetization magnetization_error correlation_length correlation_length_error"
RESULTS = {
    "Edge": "location theta error bond_dim iterations",
    "Fit": "z0 z0_error xi0 xi0_error g g_error lambda_ lambda_error alpha alpha_error exponent "
    "exponent_error order rms_residual z residuals used details",
    "G": "g error",
    "Phi": "z phi error",
    "Point": f"free_energy error {OBSERVABLES} spin_probabilities probability_error bond_dim "
    "iterations",
    "Sweep": f"at value error {OBSERVABLES} bond_dim iterations reason quantity ok z phi "
    "free_energy",
}
EXCEPTIONS = {
    "YangLeeError": (Exception,),
    "InputError": (yanglee.YangLeeError, ValueError),
    "ComputationError": (yanglee.YangLeeError, RuntimeError),
    "FailedPointsWarning": (UserWarning,),
}


def test_every_name_is_exported() -> None:
    assert {*FUNCTIONS, *RESULTS, *EXCEPTIONS} <= set(yanglee.__all__)
    assert yanglee.__version__[0].isdigit()
    for name, bases in EXCEPTIONS.items():
        assert all(issubclass(getattr(yanglee, name), base) for base in bases), name


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_its_arguments_and_defaults(name: str) -> None:
    positional, keywords = (names.split() for names in FUNCTIONS[name])
    parameters = inspect.signature(getattr(yanglee, name)).parameters.values()
    texts = [str(p.replace(annotation=p.empty)) for p in parameters]
    by_position = [p for p in parameters if p.kind == p.POSITIONAL_OR_KEYWORD]
    # An argument that was required may have become optional.
    for old, new in zip(positional, texts[: len(by_position)][: len(positional)], strict=True):
        assert new in (old, f"{old}=None")
    assert {word if "=" in word else f"{word}=None" for word in keywords} <= set(texts)
    assert all("=" in text for text in texts[len(positional) :]), "a new argument needs a default"


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_keeps_its_attributes(name: str) -> None:
    result = getattr(yanglee, name)
    present = {field.name for field in dataclasses.fields(result)} | set(dir(result))
    assert {*RESULTS[name].split(), "as_text", "as_mpmath"} <= present
