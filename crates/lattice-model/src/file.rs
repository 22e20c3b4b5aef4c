//! From the fields of a file to a model, with the checks that need no parameter values.

use crate::definition::{Definition, Term, list, spin_index};
use crate::expression::{CONSTANTS, Expression, coincide};
use crate::fields::{Fields, Written};
use crate::lattice::{Lattice, images, representative};
use crate::layout::{Layout, Piece};
use crate::parser::{COORDINATES, Scope, is_name_part};
use ctm_core::{Cdd, Cell, Dd, MAX_SPINS};
use std::collections::BTreeMap;
use yanglee_ron::Mistake;

/// The newest version of the model format.
pub const FORMAT_VERSION: u32 = 1;
/// The largest model file accepted, in bytes.
pub const MAX_FILE_BYTES: usize = 4 << 20;
/// The most parameters accepted.
pub const MAX_PARAMETERS: usize = 256;

const SITE_SPIN: [&str; 1] = ["s"];
const CORNER_SPINS: [&str; 4] = ["s1", "s2", "s3", "s4"];

/// The model, and the defaults of its parameters.
pub(crate) fn parse(text: &str) -> Result<(Definition, Vec<Cdd>), Mistake> {
    if text.len() > MAX_FILE_BYTES {
        let message = format!("the model is larger than the limit of {MAX_FILE_BYTES} bytes");
        return Err(Mistake::at(text, text, message));
    }
    let fields: Fields = yanglee_ron::parse(text, FORMAT_VERSION)?;
    let mut reader = Reader {
        text,
        layout: Layout::of(fields.lattice),
        coordinates: &[],
        spins: vec![],
        names: vec![],
    };
    reader.read_layout(&fields)?;
    let cell = fields.cell.map_or(Ok(Cell::UNIFORM), |cell| reader.read_cell(cell))?;
    reader.read_spins(&fields.spins)?;
    let parameters = fields.parameters.map_or(Vec::new(), |entries| entries.0);
    let defaults = parameters.iter().map(|&(name, default)| reader.declare(name, default));
    let defaults = defaults.collect::<Result<_, _>>()?;

    let layout = reader.layout;
    let face_energy = fields.face_energy.or(fields.vertex_energy);
    let face_weight = fields.face_weight.or(fields.vertex_weight);
    let excluded = |spins: &Vec<_>| reader.indices(spins, "exclude", &[2, layout.corners()]);
    let definition = Definition {
        source: text.to_owned(),
        name: fields.name,
        layout,
        cell,
        terms: [
            reader.term(Piece::Site, fields.site_energy, fields.site_weight)?,
            reader.term(Piece::Bond, fields.bond_energy, fields.bond_weight)?,
            reader.term(Piece::Face, face_energy, face_weight)?,
        ],
        symmetric: fields.symmetric.unwrap_or(layout != Layout::Vertex),
        excluded: (fields.exclude.iter())
            .map(|spins| Ok(representative(&excluded(spins)?)))
            .collect::<Result<_, _>>()?,
        table: (fields.face_table.or(fields.vertex_table))
            .map(|table| reader.table(&table.0, fields.complete_by_symmetry))
            .transpose()?,
        magnetization: reader.magnetization(fields.magnetization)?,
        parameters: reader.names.iter().map(|&name| name.to_owned()).collect(),
        spins: reader.spins,
    };
    Ok((definition, defaults))
}

struct Reader<'a> {
    text: &'a str,
    layout: Layout,
    /// Those that formulas may use.
    coordinates: &'static [&'static str],
    spins: Vec<Dd>,
    names: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn mistake(&self, place: Written, message: impl Into<String>) -> Mistake {
        Mistake::at(self.text, place.0, message)
    }

    /// The place of a field whose value has none, such as an empty list.
    fn field(&self, name: &str) -> Written<'a> {
        Written(yanglee_ron::field(self.text, name).unwrap_or(self.text))
    }

    /// The value of a formula without parameters.
    fn constant(&self, formula: Written, spin: Option<Dd>) -> Result<Cdd, Mistake> {
        let spins = &SITE_SPIN[..usize::from(spin.is_some())];
        let scope = Scope { file: self.text, spins, parameters: &[] };
        let value = scope.parse(formula.0)?.value(spin.as_slice(), &[]);
        if value.is_finite() { Ok(value) } else { Err(self.mistake(formula, "this is not finite")) }
    }

    fn real(&self, formula: Written, spin: Option<Dd>) -> Result<Dd, Mistake> {
        let value = self.constant(formula, spin)?;
        if !coincide(value, value.re.into()) {
            return Err(self.mistake(formula, "this must be real"));
        }
        Ok(value.re)
    }

    /// Vertex terms make a vertex model. Refuses the terms that have no place in the layout.
    fn read_layout(&mut self, fields: &Fields) -> Result<(), Mistake> {
        let place = |name, is_given: bool| is_given.then(|| self.field(name));
        let table = place("face_table", fields.face_table.is_some());
        let face = fields.face_energy.or(fields.face_weight).or(table);
        let table = place("vertex_table", fields.vertex_table.is_some());
        let vertex = fields.vertex_energy.or(fields.vertex_weight).or(table);
        let exclude = place("exclude", !fields.exclude.is_empty());
        let (stray, fault, fix) = match (fields.lattice, vertex) {
            (Lattice::Square, Some(_)) => {
                self.layout = Layout::Vertex;
                let stray = fields.site_energy.or(fields.site_weight).or(face).or(exclude);
                (stray, "a vertex model has its spins on the bonds", "use vertex and bond terms")
            }
            (_, Some(_)) => (vertex, "a vertex has four bonds", "use `lattice: Square`"),
            (Lattice::Honeycomb, None) => (
                face,
                "the honeycomb lattice takes no face terms",
                "use site and bond terms, or another lattice",
            ),
            _ => return Ok(()),
        };
        stray.map_or(Ok(()), |place| Err(self.mistake(place, fault).with_fix(fix)))
    }

    fn read_cell(&mut self, written: Written) -> Result<Cell, Mistake> {
        let cell = written.0.parse::<Cell>();
        let cell = cell.map_err(|error| self.mistake(written, error.to_string()))?;
        // In "2x1" y is always 0, and (-1)^(x+y) would make stripes without a word.
        self.coordinates = &COORDINATES[..1 + usize::from(cell.index(0, 1) != 0)];
        Ok(cell)
    }

    fn read_spins(&mut self, values: &[Written]) -> Result<(), Mistake> {
        if !(1..=MAX_SPINS).contains(&values.len()) {
            let message = format!("a model has 1 to {MAX_SPINS} spin values, not {}", values.len());
            return Err(self.mistake(self.field("spins"), message));
        }
        for &written in values {
            let value = self.real(written, None)?;
            if spin_index(&self.spins, value).is_some() {
                let mistake = self.mistake(written, format!("the spin value {value} is repeated"));
                return Err(mistake.with_fix("remove one of them"));
            }
            self.spins.push(value);
        }
        Ok(())
    }

    fn declare(&mut self, written: Written<'a>, default: Written) -> Result<Cdd, Mistake> {
        let name = written.0;
        let (legs, constants) = (self.layout.spins(Piece::Face), CONSTANTS.map(|(name, _)| name));
        let reserved = [&SITE_SPIN[..], &CORNER_SPINS, legs, self.coordinates, &constants].concat();
        let (fault, fix) = if self.names.len() == MAX_PARAMETERS {
            (format!("a model has at most {MAX_PARAMETERS} parameters"), "write some as numbers")
        } else if !(name.starts_with(char::is_alphabetic) && name.chars().all(is_name_part)) {
            (format!("`{name}` is not a name"), "use a letter, then letters, digits or `_`")
        } else if reserved.contains(&name) {
            (
                format!("`{name}` stands for a spin, a coordinate or a constant"),
                "choose another name",
            )
        } else if self.names.contains(&name) {
            (format!("the parameter `{name}` is given twice"), "remove one of them")
        } else {
            self.names.push(name);
            return self.constant(default, None);
        };
        Err(self.mistake(written, fault).with_fix(fix))
    }

    fn term(
        &self,
        piece: Piece,
        energy: Option<Written>,
        weight: Option<Written>,
    ) -> Result<Term, Mistake> {
        let spins = &[self.layout.spins(piece), self.coordinates].concat();
        let scope = Scope { file: self.text, spins, parameters: &self.names };
        let parse = |written: Option<Written>| -> Result<Vec<_>, _> {
            let formulas =
                written.map_or(Ok(Vec::new()), |written| self.by_kind(piece, written))?;
            formulas.iter().map(|formula| scope.parse(formula.0)).collect()
        };
        Ok(Term { energy: parse(energy)?, weight: parse(weight)? })
    }

    /// One formula, or those of a list with one for each kind of the piece.
    fn by_kind<'b>(&self, piece: Piece, written: Written<'b>) -> Result<Vec<Written<'b>>, Mistake> {
        let (kinds, name) = (self.layout.kinds(piece), self.layout.name(piece));
        let (fault, fix) = match written.items() {
            None => return Ok(vec![written]),
            Some(items) if items.len() == kinds.len() => return Ok(items),
            Some(_) if kinds.len() == 1 => ("one kind".into(), "give one formula".to_owned()),
            Some(_) => (
                format!("{} kinds", kinds.len()),
                format!("give one formula, or a list with one for each: {}", kinds.join(", ")),
            ),
        };
        let message = format!("the {} lattice has {fault} of {name}", self.layout.lattice());
        Err(self.mistake(written, message).with_fix(fix))
    }

    /// The indices of a list of spin values, which stands in `field` and has one of `lengths`.
    fn indices(
        &self,
        values: &[Written],
        field: &str,
        lengths: &[usize; 2],
    ) -> Result<Vec<usize>, Mistake> {
        if !lengths.contains(&values.len()) {
            let [short, long] = lengths;
            let wanted =
                if short == long { long.to_string() } else { format!("{short} or {long}") };
            let message = format!(
                "on the {} lattice an entry of `{field}` has {wanted} spin values, not {}",
                self.layout.lattice(),
                values.len()
            );
            let place = values.first().copied().unwrap_or_else(|| self.field(field));
            return Err(self.mistake(place, message));
        }
        let index = |&written| {
            let value = self.real(written, None)?;
            spin_index(&self.spins, value).ok_or_else(|| {
                self.mistake(written, format!("{value} is not a spin value"))
                    .with_fix(format!("use one of {}", list(&self.spins)))
            })
        };
        values.iter().map(index).collect()
    }

    fn table(
        &self,
        entries: &[(Vec<Written>, Written)],
        complete_by_symmetry: bool,
    ) -> Result<BTreeMap<Vec<usize>, Expression>, Mistake> {
        let scope = Scope { file: self.text, spins: self.coordinates, parameters: &self.names };
        let name = self.layout.name(Piece::Face);
        let mut table = BTreeMap::new();
        for (values, weight) in entries {
            let face =
                self.indices(values, &format!("{name}_table"), &[self.layout.corners(); 2])?;
            if table.insert(face, scope.parse(weight.0)?).is_some() {
                let mistake = self.mistake(values[0], format!("this {name} is given twice"));
                return Err(mistake.with_fix("remove one of them"));
            }
        }
        if complete_by_symmetry {
            for (face, weight) in table.clone() {
                for image in images(&face) {
                    table.entry(image).or_insert_with(|| weight.clone());
                }
            }
        }
        Ok(table)
    }

    fn magnetization(&self, formula: Option<Written>) -> Result<Vec<f64>, Mistake> {
        let value = |&spin| formula.map_or(Ok(spin), |formula| self.real(formula, Some(spin)));
        self.spins.iter().map(|spin| value(spin).map(Dd::to_f64)).collect()
    }
}
