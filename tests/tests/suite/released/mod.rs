//! Every public item of release 0.1.0, with its signature. The compiler is the test: a change that
//! would break a user's program breaks this one. Add to these lists, and never change a line.

#![allow(dead_code, unused_imports, clippy::all)]

fn any<T>() -> T {
    unreachable!("nothing here is run")
}

/// A struct whose fields users may read, and which may gain more.
macro_rules! reads {
    ($type:ty { $($field:tt: $of:ty),* }) => {
        const _: fn(&$type) = |it| { $(let _: *const $of = &raw const it.$field;)* };
    };
}

/// A struct or a variant that users may build, and which may gain no field.
macro_rules! builds {
    ($($name:ident)::+ { $($field:tt: $of:ty),* }) => {
        const _: fn() = || { let _ = $($name)::+ { $($field: super::any::<$of>()),* }; };
    };
}

/// An enum, which may gain variants only if a `_` follows them.
macro_rules! variants {
    ($name:ident { $($variant:ident $({ $($fields:tt)* })?),* } $($rest:pat)?) => {
        const _: fn($name) = |it| match it { $($name::$variant { .. } => (),)* $($rest => ())? };
        $(builds! { $name::$variant { $($($fields)*)? } })*
    };
}

macro_rules! constants {
    ($($($name:ident)::+: $type:ty;)*) => { $(const _: $type = $($name)::+;)* };
}

/// Functions and methods, each after its generic parameters in brackets.
macro_rules! functions {
    ($($([$($generics:tt)*])? $($name:ident)::+($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        const _: () = {
            fn call<$($($generics)*)?>($($argument: $type),*) $(-> $result)? {
                $($name)::+($($argument),*)
            }
        };
    )*};
}

macro_rules! traits {
    ($($type:ty: $($bound:path),*;)*) => {$(
        const _: fn() = || {
            fn has<T: $($bound +)*>() {}
            has::<$type>();
        };
    )*};
}

mod ctm_core;
mod edge_search;
mod ising_scaling;
mod ising_series;
mod lattice_model;
mod yanglee_dd;
mod yanglee_plot;
mod yanglee_ron;
mod yanglee_sweep;
mod yanglee_table;
mod ylcft_fit;
