//! Whole coefficients from a frame for each prime in turn, as OpenFHE prints a `DCRTPoly`.

use super::{
    cells::{Cell, Cells},
    request::Request,
};
use crate::failure::Fault;
use num_bigint::BigUint;

pub fn combine(
    values: &[BigUint],
    cells: &Cells,
    request: &Request,
) -> Result<Vec<BigUint>, Fault> {
    let Request { modulus, len, layout, rns, .. } = *request;
    let (primes, basis) = rns.expect("only an RNS basis has towers");
    let towers = cells.stated.towers;
    if values.len() != towers * len || !towers.is_multiple_of(primes.len()) {
        let cause = format!("a frame takes a list for each of the {} primes", primes.len());
        let line = cells.all().last().map_or(1, Cell::line);
        return Err(Fault::at(line, format!("{cause}, each with its modulus; check --q")));
    }
    let mut frames = vec![];
    let lists = values.chunks(len).zip(cells.all().chunks(len));
    for ((list, cells), &prime) in lists.zip(primes.iter().cycle()) {
        let is_outside =
            |value: &BigUint| *value >= prime.into() && modulus - value >= prime.into();
        if let Some(at) = list.iter().position(is_outside).filter(|_| !layout.reduce) {
            let cure = "add --reduce to take it modulo that";
            return Err(cells[at].fault(format!("is not below its modulus {prime}; {cure}")));
        }
        frames.push(list.iter().map(|value| (value % prime).iter_u64_digits().sum()).collect());
    }
    Ok(frames.chunks(primes.len()).flat_map(|frames| basis.combine(frames)).collect())
}

/// For whole coefficients that look like a frame of residues for each prime, as SEAL stores them.
pub fn note_on_residues(values: &[BigUint], request: &Request) -> Option<Fault> {
    let (primes, _) = request.rns?;
    let fills = |(frame, &prime): (&[BigUint], &u64)| {
        frame
            .iter()
            .max()
            .is_some_and(|most| (BigUint::from(prime / 2)..prime.into()).contains(most))
    };
    let is_alike = values.len().is_multiple_of(request.len * primes.len())
        && values.chunks(request.len).zip(primes.iter().cycle()).all(fills);
    is_alike.then(|| {
        Fault::whole(format!(
            "each frame is below its own prime, but is read as whole coefficients; if these are residues, \
             run each frame by itself, the first with --q {}",
            primes[0]
        ))
    })
}
