//! The pictures of a sweep of parameters: curves or a map of the free energy, and the phases.

use crate::grid::Grid;
use crate::sweep::Kind;
use crate::values::short;
use crate::{Record, Results, Value, Values, Vary};
use std::collections::BTreeMap;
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
        let view = View::new(self)?;
        let Some(plane) = view.plane() else { return Some(view.curves()) };
        let cells = view.records().map(|record| {
            let (x, y) = place(plane, record);
            (x, y, height(record))
        });
        Some(view.map(plane, FREE_ENERGY).with(cells).to_svg())
    }

    /// The phases as an SVG picture, if [`Results::to_svg`] is a map.
    ///
    /// States on sublattices have a colour for each cell. A uniform state is coloured by
    /// its magnetization, which jumps from one phase to the next. So the lines of partition
    /// function zeros show as borders, and no threshold decides where.
    pub fn phases_to_svg(&self) -> Option<String> {
        let view = View::new(self)?;
        let plane = view.plane()?;
        let values = view.grid.system.magnetizations().iter().copied();
        let [least, most] = [f64::min, f64::max].map(|end| values.clone().reduce(end));
        let (least, most) = least.zip(most)?;
        let order = |value: &Value| {
            let (mean, error) = value.magnetization?;
            // Neither noise nor the divergence at an edge may set the scale of the colours.
            let mean = mean.re.to_f64();
            Some(if mean.abs() <= error { 0.0 } else { mean }.clamp(least, most))
        };
        let (mut uniform, mut ordered) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for record in view.records() {
            let (value, (x, y)) = (record.outcome.as_ref().ok(), place(plane, record));
            match value.and_then(|value| value.sublattices.zip(value.cell.as_ref())) {
                Some(state @ (2.., _)) => ordered.entry(state).or_default().push((x, y)),
                _ => uniform.push((x, y, value.and_then(order))),
            }
        }
        let map = view.map(plane, "Re magnetization of a uniform state").with(uniform);
        let map = ordered.into_iter().fold(map, |map, ((sublattices, cell), points)| {
            map.with_region(format!("{sublattices} sublattices, cell {cell}"), points)
        });
        Some(map.to_svg())
    }

    pub(crate) fn has_map(&self) -> bool {
        View::new(self).is_some_and(|view| view.plane().is_some())
    }
}

/// The two axes of a map, each a part of the parameter at a place in `vary`.
type Plane = [(Direction, usize); 2];

fn place(plane: Plane, record: &Record) -> (f64, f64) {
    plane.map(|(direction, axis)| direction.of(record.at[axis])).into()
}

fn height(record: &Record) -> Option<f64> {
    record.outcome.as_ref().ok().map(|f| f.value.re.to_f64())
}

/// Which parameters a picture shows, by their places in `vary`.
struct View<'a> {
    results: &'a Results,
    grid: &'a Grid,
    vary: &'a [Vary],
    x: usize,
    y: Option<usize>,
}

impl<'a> View<'a> {
    fn new(results: &'a Results) -> Option<Self> {
        let Kind::Grid(grid) = results.sweep().kind() else { return None };
        let vary = &results.sweep().plan().vary;
        let mut varied = (0..vary.len()).rev().filter(|&axis| vary[axis].values.count() > 1);
        let plane = varied.clone().find(|&axis| matches!(vary[axis].values, Values::Plane { .. }));
        let x = plane.or(varied.next()).unwrap_or(vary.len() - 1);
        Some(Self { results, grid, vary, x, y: varied.next().filter(|_| plane.is_none()) })
    }

    fn hidden(&self) -> impl Iterator<Item = usize> {
        (0..self.vary.len()).filter(|&axis| axis != self.x && Some(axis) != self.y)
    }

    fn title(&self) -> String {
        let first = |vary: &Vary| format!(", {} = {}", vary.parameter, short(vary.values.at(0)));
        self.grid.title() + &self.hidden().map(|axis| first(&self.vary[axis])).collect::<String>()
    }

    /// Which of a parameter's values the record has.
    fn rank(&self, record: &Record, axis: usize) -> usize {
        let faster: usize = self.vary[axis + 1..].iter().map(|vary| vary.values.count()).product();
        record.index / faster % self.vary[axis].values.count()
    }

    fn records(&self) -> impl Iterator<Item = &'a Record> {
        self.results.records().filter(|r| self.hidden().all(|axis| self.rank(r, axis) == 0))
    }

    fn plane(&self) -> Option<Plane> {
        let values = |axis: usize| &self.vary[axis].values;
        if matches!(values(self.x), Values::Plane { .. }) && values(self.x).count() > 1 {
            return Some([(Direction::Real, self.x), (Direction::Imaginary, self.x)]);
        }
        let y = self.y.filter(|&y| values(y).count() > MOST_CURVES)?;
        Some([self.x, y].map(|axis| (Direction::along(values(axis)), axis)))
    }

    fn map(&self, plane: Plane, quantity: &str) -> Map {
        let [across, up] = plane.map(|(direction, axis)| direction.axis(&self.vary[axis]));
        Map::new(self.title(), across, up, Axis::linear(quantity))
    }

    fn curves(&self) -> String {
        let &Self { vary, x, y, .. } = self;
        let along = Direction::along(&vary[x].values);
        let mut plot = Plot::new(self.title(), along.axis(&vary[x]), Axis::linear(FREE_ENERGY));
        let [lowest, highest] = [f64::min, f64::max]
            .map(|end| self.records().filter_map(height).reduce(end).unwrap_or(0.0));
        let gap = if highest > lowest { 0.05 * (highest - lowest) } else { 0.05 };
        for curve in 0..y.map_or(1, |y| vary[y].values.count()) {
            let label = y.map_or("free energy".into(), |y| {
                format!("{} = {}", vary[y].parameter, short(vary[y].values.at(curve)))
            });
            let records = self.records().filter(|r| y.is_none_or(|y| self.rank(r, y) == curve));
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
        plot.to_svg()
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
