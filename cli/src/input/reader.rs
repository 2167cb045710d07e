//! From the text of one operand to its values.

use super::{
    Layout, Radix, array,
    cells::{Cells, has_any, without_comments},
    number, polynomial, shape, table,
};
use crate::failure::{Fault, quoted};
use num_bigint::{BigInt, BigUint, Sign};

/// What a file's extension says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Csv,
    Memory,
}

/// What a design asks of an operand.
pub struct Reader<'a> {
    pub modulus: &'a BigUint,
    /// The values in a frame.
    pub len: usize,
    /// The most values in all.
    pub limit: usize,
    /// Whether a frame is a spectrum, which has no terms in x.
    pub is_spectrum: bool,
    pub layout: Layout,
}

impl Reader<'_> {
    /// Whole frames of residues.
    pub fn file(&self, text: &str, kind: Kind) -> Result<Vec<BigUint>, Fault> {
        let text = without_comments(text);
        if has_any(&text, "^*") && polynomial::is_polynomial(&text) {
            return self.polynomials(&text);
        }
        let text = array::without_casts(&text);
        let is_array = array::is_array(&text);
        let mut layout = self.layout;
        let mut cells = Cells::with_limit(self.limit);
        if kind == Kind::Memory && layout.column.is_none() && !is_array {
            layout.radix.get_or_insert(Radix::Hex);
            table::read_memory(&text, &mut cells)?;
        } else if is_array {
            array::read(&text, &layout, &mut cells)?;
        } else {
            table::read(&text, &layout, &mut cells)?;
        }
        let numbers = cells.all().iter().map(|cell| {
            let number = number::parse(cell.text, layout.radix);
            number.map_err(|cause| Fault::at(cell.line(), cause))
        });
        // A wrong word explains a wrong shape, and a wrong shape explains a value out of range.
        numbers.clone().try_for_each(|number| number.map(drop))?;
        if !layout.flatten {
            shape::check_rows(&cells, self.len, is_array, kind == Kind::Csv)?;
        }
        if layout.radix.is_none() {
            shape::check_precision(&cells)?;
        }
        shape::check_count(&cells, self.len, &layout)?;
        let residues = numbers.zip(cells.all()).map(|(number, cell)| {
            self.residue(number?).map_err(|cause| {
                let hex = kind == Kind::Memory && self.layout.radix.is_none();
                let advice =
                    if hex { "; add --radix dec if the file is not hexadecimal" } else { "" };
                Fault::at(cell.line(), format!("{} {cause}{advice}", quoted(cell.text)))
            })
        });
        let mut values = residues.collect::<Result<Vec<_>, _>>()?;
        values.resize(values.len().max(self.len), BigUint::ZERO);
        Ok(values)
    }

    /// A list or a polynomial from the command line, where a lone number is a constant polynomial.
    pub fn inline(&self, text: &str) -> Result<Vec<BigUint>, Fault> {
        let is_constant = !self.is_spectrum
            && self.layout.radix != Some(Radix::Hex)
            && text.trim().trim_start_matches('-').parse::<BigUint>().is_ok();
        if is_constant || polynomial::is_polynomial(text) {
            self.polynomials(&text.replace('\n', " "))
        } else {
            self.file(text, Kind::Text)
        }
    }

    /// One frame from each line.
    fn polynomials(&self, text: &str) -> Result<Vec<BigUint>, Fault> {
        let mut values = vec![];
        for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !text.trim().is_empty()) {
            let fault = |cause: String| Fault::at(line, cause);
            if self.is_spectrum {
                return Err(fault("--op intt takes a spectrum, so list its values".into()));
            }
            if !values.is_empty() && text.trim().starts_with('+') {
                return Err(fault("a polynomial must stand on one line".into()));
            }
            let start = values.len();
            if start + self.len > self.limit {
                return Err(fault(format!("more values than the limit of {}", self.limit)));
            }
            values.resize(start + self.len, BigUint::ZERO);
            for (degree, factor) in polynomial::parse(text, self.len).map_err(fault)? {
                let shown = quoted(&factor.to_string());
                values[start + degree] =
                    self.residue(factor).map_err(|cause| fault(format!("{shown} {cause}")))?;
            }
        }
        Ok(values)
    }

    fn residue(&self, number: BigInt) -> Result<BigUint, String> {
        let (sign, mut magnitude) = number.into_parts();
        if magnitude >= *self.modulus {
            if !self.layout.reduce {
                let bound = if sign == Sign::Minus { "above -q, for" } else { "below" };
                let q = self.modulus;
                return Err(format!("is not {bound} q = {q}; add --reduce to take it modulo q"));
            }
            magnitude %= self.modulus;
        }
        let is_negative = sign == Sign::Minus && magnitude != BigUint::ZERO;
        Ok(if is_negative { self.modulus - magnitude } else { magnitude })
    }
}
