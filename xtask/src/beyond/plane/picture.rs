//! A picture of the plane, from the stored table.

use crate::report::Section;
use ising_universal::{Complex64, regular};
use yanglee_plot::{Axis, Map};

// The square that fits in the table's circle, in cells of this size.
const HALF_WIDTH: i32 = 43;
const CELL: f64 = 0.1;

pub fn write(section: &mut Section) {
    let axis = || (-HALF_WIDTH..=HALF_WIDTH).map(|n| CELL * f64::from(n));
    let cell =
        |x: f64, y: f64| (x, y, regular(Complex64::new(x, y)).ok().map(|at| at.first.norm()));
    let [x, y, colour] = ["Re η", "Im η", "|dΦ̃/dη|"].map(Axis::linear);
    let map = Map::new("The plane of η", x, y, colour)
        .with(axis().flat_map(|x| axis().map(move |y| cell(x, y))));
    let caption = "Φ̃ = Φ + η² ln η²/8π is analytic but for the Yang-Lee cuts, at ±132°. High \
                   temperatures lie to their left, and the Langer cut at ±96°.";
    section.map("plane", caption, &map);
}
