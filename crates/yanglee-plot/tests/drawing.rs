//! The pictures, read back with an XML parser.

use roxmltree::Document;
use yanglee_plot::{Axis, Map, Plot, Series};

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text().map(str::to_owned)).collect()
}

fn marker_heights(svg: &str) -> Vec<f64> {
    let document = Document::parse(svg).unwrap();
    document.descendants().filter_map(|node| node.attribute("cy")?.parse().ok()).collect()
}

fn plot(y: Axis, series: Series) -> String {
    Plot::new("", Axis::linear("x"), y).with(series).to_svg()
}

#[test]
fn text_stays_text() {
    let text = "</text><script>alert('a' & \"b\")</script>";
    let axis = || Axis::linear(text);
    let svg = Plot::new(text, axis(), axis()).with(Series::line(text, [(0.0, 1.0)])).to_svg();
    assert_eq!(texts(&svg).iter().filter(|found| *found == text).count(), 4);
    assert!(texts(&Map::new("a\0", axis(), axis(), axis()).to_svg()).contains(&"a\u{fffd}".into()));
}

#[test]
fn a_log_axis_spaces_decades_evenly_and_leaves_out_the_rest() {
    let data = [(0.0, 1e-9), (1.0, 1e-6), (2.0, 1e-3), (3.0, 0.0), (4.0, -1.0)];
    let svg = plot(Axis::log("y").range(1e-9, 1e-3), Series::points("", data));
    assert_eq!(marker_heights(&svg), [360.0, 180.0, 0.0]);
    assert!(texts(&svg).contains(&"1e−6".into()));
}

#[test]
fn a_narrow_range_is_labelled_from_an_offset() {
    let data = [(0.0, 2.429_169_170_1), (1.0, 2.429_169_170_6)];
    let texts = texts(&plot(Axis::linear("Z₀"), Series::points("", data)));
    assert!(texts.contains(&"Z₀ (add 2.42916917)".into()), "{texts:?}");
    assert!(texts.contains(&"3e−10".into()), "{texts:?}");
}

#[test]
fn a_curve_breaks_at_a_missing_value_and_shows_a_lone_point() {
    let data = [(0.0, 0.0), (1.0, 1.0), (2.0, f64::NAN), (3.0, 2.0)];
    let svg = plot(Axis::linear("y").range(0.0, 2.0), Series::line("", data));
    assert_eq!(marker_heights(&svg), [0.0]);
    assert_eq!(svg.matches('L').count(), 1);
}

#[test]
fn a_map_marks_each_failed_point() {
    let grid = (0..12).map(|i| (f64::from(i % 4), f64::from(i / 4), (i > 2).then_some(i.into())));
    let svg = Map::new("", Axis::linear("x"), Axis::linear("y"), Axis::linear("f")).with(grid);
    let svg = svg.to_svg();
    assert_eq!(svg.matches("class=\"failed\"").count(), 3 + 1, "three points and the legend");
    assert!(svg.contains("#440154") && svg.contains("#fde725"), "both ends of the colour scale");
}

#[test]
fn any_numbers_give_a_well_formed_picture() {
    let special = [0.0, -0.0, 1.0, 1.0 + 1e-13, 5e-324, f64::MAX, -1e300, f64::INFINITY, f64::NAN];
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..2000 {
        let mut number = || match rng.bool() {
            true => special[rng.usize(..special.len())],
            false => f64::from_bits(rng.u64(..)),
        };
        let data: Vec<_> = (0..case % 5).map(|_| (number(), number(), number())).collect();
        let axis = |bit: u32| if case >> bit & 1 == 0 { Axis::linear("") } else { Axis::log("") };
        let y = if case % 7 == 0 { axis(1).range(number(), number()) } else { axis(1) };
        let cells = data.iter().map(|&(x, y, value)| (x, y, Some(value)));
        let map = Map::new("", axis(0), y.clone(), axis(2)).with(cells).to_svg();
        let plot = Plot::new("", axis(0), y).with(Series::error_bars("a", data.clone()).joined());
        for svg in [map, plot.to_svg()] {
            Document::parse(&svg).unwrap();
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{data:?}");
        }
    }
}
