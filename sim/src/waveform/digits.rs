//! Values as binary digits, made eight at a time.

use super::signals::Part;
use lcntt_engine::UNKNOWN;

/// The binary digits of each byte.
static DIGITS: [[u8; 8]; 256] = {
    let (mut digits, mut index) = ([[0; 8]; 256], 0);
    while index < 256 * 8 {
        digits[index / 8][index % 8] = b'0' + ((index / 8) >> (7 - index % 8) & 1) as u8;
        index += 1;
    }
    digits
};

/// Writes the low `shown` bits of a value of `width` bits, and some bytes after them. The work
/// goes by the width so that the processor can predict it.
#[inline]
pub(super) fn write_digits(text: &mut [u8], value: u64, shown: usize, width: usize) {
    let (text, mut rest) = (&mut text[..64], value << (64 - shown));
    if value == UNKNOWN && width < 64 {
        return text.fill(b'x');
    }
    for digits in text.chunks_exact_mut(8).take(width.div_ceil(8)) {
        digits.copy_from_slice(&DIGITS[(rest >> 56) as usize]);
        rest <<= 8;
    }
}

/// Writes all the digits of a signal, and up to 64 bytes after them. Returns how many it has.
pub(super) fn write_whole(text: &mut [u8], parts: &[Part], words: &[u64]) -> usize {
    parts.iter().fold(0, |at, &(word, width)| {
        write_digits(&mut text[at..], words.get(word).map_or(0, |&it| it), width, width);
        at + width
    })
}
