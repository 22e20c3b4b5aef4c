//! The picture of a sweep of parameters: curves, or a map.

use crate::sweep::Kind;
use crate::values::short;
use crate::{Record, Results, Values, Vary};
use yanglee_dd::{Cdd, Dd};
use yanglee_plot::{Axis, Map, Plot, Series};

/// More curves than this cannot be told apart.
const MOST_CURVES: usize = 8;
const FREE_ENERGY: &str = "Re free energy per spin";

impl Results {
    /// The real part of the free energy as an SVG picture with the failed points marked, or `None`
    /// for a sweep of Φ.
    ///
    /// A `Plane` is drawn as a map. Otherwise the last parameter runs along x, and the one before it
    /// tells the curves apart or, if it has many values, runs along y. Further parameters have
    /// their first value.
    pub fn to_svg(&self) -> Option<String> {
        let Kind::Grid(grid) = self.sweep().kind() else { return None };
        let vary = &self.sweep().plan().vary;
        let mut varied = (0..vary.len()).rev().filter(|&axis| vary[axis].values.count() > 1);
        let plane = varied.clone().find(|&axis| matches!(vary[axis].values, Values::Plane { .. }));
        let x = plane.or(varied.next()).unwrap_or(vary.len() - 1);
        let y = varied.next().filter(|_| plane.is_none());

        let mut title = grid.title();
        let hidden: Vec<_> = (0..vary.len()).filter(|&axis| axis != x && Some(axis) != y).collect();
        for Vary { parameter, values } in hidden.iter().map(|&axis| &vary[axis]) {
            title += &format!(", {parameter} = {}", short(values.at(0)));
        }
        let place = |record: &Record, axis: usize| {
            let faster: usize = vary[axis + 1..].iter().map(|vary| vary.values.count()).product();
            record.index / faster % vary[axis].values.count()
        };
        let shown = || self.records().filter(|r| hidden.iter().all(|&axis| place(r, axis) == 0));
        let height = |record: &Record| record.outcome.as_ref().ok().map(|f| f.value.re.to_f64());
        let map = |across: (Direction, usize), up: (Direction, usize)| {
            let cell = |r: &Record| (across.0.of(r.at[across.1]), up.0.of(r.at[up.1]), height(r));
            let [across, up] = [across, up].map(|(direction, axis)| direction.axis(&vary[axis]));
            Map::new(&title, across, up, Axis::linear(FREE_ENERGY)).with(shown().map(cell)).to_svg()
        };

        let along = Direction::along(&vary[x].values);
        if plane.is_some() {
            return Some(map((Direction::Real, x), (Direction::Imaginary, x)));
        }
        if let Some(y) = y.filter(|&y| vary[y].values.count() > MOST_CURVES) {
            return Some(map((along, x), (Direction::along(&vary[y].values), y)));
        }
        let mut plot = Plot::new(&title, along.axis(&vary[x]), Axis::linear(FREE_ENERGY));
        let [lowest, highest] =
            [f64::min, f64::max].map(|end| shown().filter_map(height).reduce(end).unwrap_or(0.0));
        let gap = if highest > lowest { 0.05 * (highest - lowest) } else { 0.05 };
        for curve in 0..y.map_or(1, |y| vary[y].values.count()) {
            let label = y.map_or("free energy".into(), |y| {
                format!("{} = {}", vary[y].parameter, short(vary[y].values.at(curve)))
            });
            let records = shown().filter(|record| y.is_none_or(|y| place(record, y) == curve));
            let mut points: Vec<_> =
                records.map(|r| (along.of(r.at[x]), height(r).unwrap_or(f64::NAN))).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            // Failed points have no height, so each curve's get a row below all the values.
            let row = lowest - gap * (2 + curve) as f64;
            let failed: Vec<_> =
                points.iter().filter(|p| p.1.is_nan()).map(|p| (p.0, row)).collect();
            let marks = (!failed.is_empty())
                .then(|| Series::points(format!("{label}: failed"), failed).colour(curve));
            plot = plot.with(Series::points(label, points).joined().colour(curve)).with_all(marks);
        }
        Some(plot.to_svg())
    }
}

/// The part of a complex parameter that an axis shows.
#[derive(Clone, Copy)]
enum Direction {
    Real,
    Imaginary,
}

impl Direction {
    /// The part in which the values spread further.
    fn along(values: &Values) -> Self {
        let given = values.given();
        let spread = |part: Self| {
            given.iter().map(|&value| part.of(value - given[0]).abs()).fold(0.0, f64::max)
        };
        if spread(Self::Imaginary) > spread(Self::Real) { Self::Imaginary } else { Self::Real }
    }

    fn of(self, value: Cdd) -> f64 {
        match self {
            Self::Real => value.re.to_f64(),
            Self::Imaginary => value.im.to_f64(),
        }
    }

    fn axis(self, Vary { parameter, values }: &Vary) -> Axis {
        let given = values.given();
        let label = match self {
            Self::Real if given.iter().all(|value| value.im == Dd::ZERO) => parameter.clone(),
            Self::Real => format!("Re {parameter}"),
            Self::Imaginary => format!("Im {parameter}"),
        };
        let is_positive = given.iter().all(|&value| self.of(value) > 0.0);
        match values {
            Values::Geometric { .. } if is_positive => Axis::log(label),
            _ => Axis::linear(label),
        }
    }
}
