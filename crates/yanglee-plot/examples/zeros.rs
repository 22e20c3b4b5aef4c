//! Prints a map of |2 cosh H|, the partition function of one spin, in the complex field H.

use yanglee_plot::{Axis, Map};

fn main() {
    let grid = (-20..=20).flat_map(|i| (-20..=20).map(move |j| (0.05 * i as f64, 0.1 * j as f64)));
    let cells = grid.map(|(re, im)| (re, im, Some(2.0 * re.sinh().hypot(im.cos()))));
    let map = Map::new("One spin", Axis::linear("Re H"), Axis::linear("Im H"), Axis::log("|Z|"));
    print!("{}", map.with(cells).to_svg());
}
