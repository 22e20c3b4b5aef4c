//! Colour maps of a plane.

use crate::Axis;
use crate::canvas::{Canvas, HEIGHT, TOP};

/// Evenly spaced samples of the viridis colour scale of Smith and van der Walt.
const VIRIDIS: [[f64; 3]; 5] = [
    [68.0, 1.0, 84.0],
    [59.0, 82.0, 139.0],
    [33.0, 145.0, 140.0],
    [94.0, 201.0, 98.0],
    [253.0, 231.0, 37.0],
];
/// Warm colours, which viridis lacks.
const REGION_COLOURS: [&str; 5] = ["#f08c2e", "#e377c2", "#b2182b", "#8c564b", "#fbd0b4"];
const BAR_STEPS: usize = 60;

/// A quantity on a rectangular grid, shown by colour. Failed points are marked with a cross.
#[derive(Clone, Debug)]
pub struct Map {
    title: String,
    x: Axis,
    y: Axis,
    colour: Axis,
    cells: Vec<(f64, f64, Fill)>,
    regions: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
enum Fill {
    Value(f64),
    Region(usize),
    Failed,
}

impl Map {
    /// An empty map. `colour` is the axis of the colour bar.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, colour: Axis) -> Self {
        Self { title: title.into(), x, y, colour, cells: Vec::new(), regions: Vec::new() }
    }

    /// Adds grid points (x, y, value), in any order. `None` marks a point that failed.
    #[must_use]
    pub fn with(mut self, cells: impl IntoIterator<Item = (f64, f64, Option<f64>)>) -> Self {
        let fill = |value: Option<f64>| value.map_or(Fill::Failed, Fill::Value);
        self.cells.extend(cells.into_iter().map(|(x, y, value)| (x, y, fill(value))));
        self
    }

    /// Adds grid points (x, y) that have no value but one colour, which the legend names.
    #[must_use]
    pub fn with_region(
        mut self,
        label: impl Into<String>,
        cells: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let fill = Fill::Region(self.regions.len());
        self.cells.extend(cells.into_iter().map(|(x, y)| (x, y, fill)));
        self.regions.push(label.into());
        self
    }

    /// The map as an SVG document, which can also stand inside HTML.
    pub fn to_svg(&self) -> String {
        let columns = Lanes::new(&self.x, self.cells.iter().map(|cell| cell.0));
        let rows = Lanes::new(&self.y, self.cells.iter().map(|cell| cell.1));
        let x = self.x.scale(columns.borders.iter().copied(), 0.0);
        let y = self.y.scale(rows.borders.iter().copied(), 0.0);
        let value = |fill| if let Fill::Value(value) = fill { Some(value) } else { None };
        let colours = self.colour.scale(self.cells.iter().filter_map(|cell| value(cell.2)), 0.0);
        let region_colour = |region: usize| REGION_COLOURS[region % REGION_COLOURS.len()];
        let mut canvas = Canvas::new(&self.title, x, y, 128.0);

        let (mut tiles, mut crosses) = (String::new(), String::new());
        for &(x, y, fill) in &self.cells {
            let corner = |side| canvas.place(columns.border(x, side)?, rows.border(y, side)?);
            let (Some((left, bottom)), Some((right, top))) = (corner(0), corner(1)) else {
                continue;
            };
            let paint = match fill {
                Fill::Region(region) => region_colour(region).into(),
                _ => {
                    value(fill).and_then(|value| colours.share(value)).map_or("#ddd".into(), colour)
                }
            };
            tiles += &tile([left, top, right, bottom], &paint);
            if matches!(fill, Fill::Failed) {
                let arm = (0.3 * (right - left).min(bottom - top)).clamp(1.0, 6.0);
                crosses += &cross((left + right) / 2.0, (top + bottom) / 2.0, arm);
            }
        }
        canvas.framed(&(tiles + &crosses));
        for (region, label) in self.regions.iter().enumerate() {
            canvas.legend(&tile([-7.0, -7.0, 7.0, 7.0], region_colour(region)), label);
        }
        if !crosses.is_empty() {
            canvas.legend(&cross(0.0, 0.0, 4.0), "failed");
        }

        let left = canvas.right() + 14.0;
        let height_at = |share: f64| TOP + (1.0 - share) * HEIGHT;
        for step in 0..BAR_STEPS {
            let [low, high] = [step, step + 1].map(|step| step as f64 / BAR_STEPS as f64);
            let area = [left, height_at(high), left + 16.0, height_at(low)];
            canvas.add(&tile(area, &colour((low + high) / 2.0)));
        }
        let ticks = colours.ticks();
        for (share, label) in &ticks.marks {
            canvas.text(left + 21.0, height_at(*share) + 4.0, "", label);
        }
        canvas.upright_text(left + 102.0, &ticks.title);
        canvas.finish()
    }
}

/// The columns or the rows of a grid. Each reaches halfway to its neighbours.
struct Lanes {
    centres: Vec<f64>,
    borders: Vec<f64>,
}

impl Lanes {
    fn new(axis: &Axis, values: impl Iterator<Item = f64>) -> Self {
        let mut centres: Vec<f64> = values.filter(|&x| axis.coordinate(x).is_some()).collect();
        centres.sort_by(f64::total_cmp);
        centres.dedup();
        let borders = match centres[..] {
            [] => Vec::new(),
            [only] => {
                let half_width = if only == 0.0 { 0.5 } else { 0.05 * only.abs() };
                vec![only - half_width, only + half_width]
            }
            [first, second, ..] => {
                let (last, last_but_one) = (centres[centres.len() - 1], centres[centres.len() - 2]);
                let inner = centres.windows(2).map(|pair| axis.between(pair[0], pair[1], 0.5));
                let start = [axis.between(first, second, -0.5)].into_iter();
                start.chain(inner).chain([axis.between(last_but_one, last, 1.5)]).collect()
            }
        };
        Self { centres, borders }
    }

    /// The lower (`side` 0) or upper (1) border of the lane at `centre`.
    fn border(&self, centre: f64, side: usize) -> Option<f64> {
        let lane = self.centres.partition_point(|&other| other < centre);
        (self.centres.get(lane) == Some(&centre)).then(|| self.borders[lane + side])
    }
}

fn colour(share: f64) -> String {
    let position = share.clamp(0.0, 1.0) * (VIRIDIS.len() - 1) as f64;
    let below = (position as usize).min(VIRIDIS.len() - 2);
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let (from, to) = (VIRIDIS[below][channel], VIRIDIS[below + 1][channel]);
        (from + (to - from) * (position - below as f64)).round() as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn tile([left, top, right, bottom]: [f64; 4], fill: &str) -> String {
    format!(
        "<path d=\"M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z\" fill=\"{fill}\" \
         shape-rendering=\"crispEdges\"/>\n"
    )
}

fn cross(x: f64, y: f64, arm: f64) -> String {
    let [left, right, top, bottom] = [x - arm, x + arm, y - arm, y + arm];
    format!(
        "<path class=\"failed\" d=\"M{left:.1} {top:.1}L{right:.1} {bottom:.1}\
         M{left:.1} {bottom:.1}L{right:.1} {top:.1}\" stroke=\"#c00\" stroke-width=\"1.5\"/>\n"
    )
}
