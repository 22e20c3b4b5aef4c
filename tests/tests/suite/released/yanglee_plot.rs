use std::fmt::Debug;
use yanglee_plot::{Axis, Map, Plot, Series, escape};

functions! {
    Axis::linear(label: impl Into<String>) -> Axis;
    Axis::log(label: impl Into<String>) -> Axis;
    Axis::range(it: Axis, from: f64, to: f64) -> Axis;
    Map::new(title: impl Into<String>, x: Axis, y: Axis, colour: Axis) -> Map;
    Map::with(it: Map, cells: impl IntoIterator<Item = (f64, f64, Option<f64>)>) -> Map;
    Map::to_svg(it: &Map) -> String;
    Plot::new(title: impl Into<String>, x: Axis, y: Axis) -> Plot;
    Plot::with(it: Plot, series: Series) -> Plot;
    Plot::with_all(it: Plot, series: impl IntoIterator<Item = Series>) -> Plot;
    Plot::to_svg(it: &Plot) -> String;
    Series::line(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64)>) -> Series;
    Series::points(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64)>) -> Series;
    Series::error_bars(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64, f64)>)
        -> Series;
    Series::joined(it: Series) -> Series;
    Series::dashed(it: Series) -> Series;
    Series::colour(it: Series, index: usize) -> Series;
    escape(text: &str) -> String;
}

traits! {
    Axis: Clone, Debug, Send, Sync;
    Map: Clone, Debug, Send, Sync;
    Plot: Clone, Debug, Send, Sync;
    Series: Clone, Debug, Send, Sync;
}
