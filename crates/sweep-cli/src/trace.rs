//! `--trace`: the solver's events, one a line, on standard error.

use std::fmt::Debug;
use std::io::{self, Write};
use tracing::field::Field;
use tracing::{Event, Metadata, Subscriber, span};

pub fn enable() {
    tracing::subscriber::set_global_default(Printer).expect("nothing else sets a subscriber");
}

struct Printer;

impl Subscriber for Printer {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.is_event()
    }

    fn event(&self, event: &Event<'_>) {
        let mut line = String::from("trace:");
        event.record(&mut |field: &Field, value: &dyn Debug| match field.name() {
            "message" => line += &format!(" {value:?}"),
            name => line += &format!(" {name}={value:?}"),
        });
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "{line}");
    }

    // Spans are never enabled.
    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}
