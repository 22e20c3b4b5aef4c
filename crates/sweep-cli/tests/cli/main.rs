//! Tests that run the `yanglee` binary, one module for each topic.

mod manners;
mod support;
