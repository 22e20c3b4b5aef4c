//! Partial derivatives of the free energy, from polynomials through its values on real lines.
//!
//! The free energy of one correlation volume, (1 + ℓ)⁻², is the natural size of a change of f. A
//! parameter's natural unit is the step whose curvature makes such a change. In those units every
//! Taylor coefficient is about 1, so one rule for the step serves all models and all parameters.
//! `docs/method/derivatives.md` has the whole method.

mod branch;
mod partial;
mod stencil;

pub(crate) use partial::partial_derivatives;
