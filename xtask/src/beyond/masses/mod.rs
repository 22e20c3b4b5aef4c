//! The masses of the field theory: at T_c, in a weak field, and at the edge.

mod critical;
mod edge;
mod edge_fit;
mod limits;
mod weak_field;

use crate::cache::Cache;
use crate::report::Section;
use anyhow::Result;

pub fn write(cache: &Cache, section: &mut Section) -> Result<()> {
    section.text("Each value is one call of `yanglee mass`, on the triangular lattice.");
    critical::write(cache, section)?;
    weak_field::write(cache, section)?;
    edge::write(cache, section)
}
