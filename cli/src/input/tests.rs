use super::{
    Layout, Radix,
    reader::{Kind, Reader},
};
use crate::{failure::Fault, text_file::decode};
use itertools::Itertools;
use num_bigint::BigUint;
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

const WIDE: u64 = 1152921504606830593;

fn with_reader<T>(q: u64, len: usize, layout: Layout, read: impl FnOnce(&Reader) -> T) -> T {
    read(&Reader { modulus: &q.into(), len, limit: 1000, is_spectrum: false, layout })
}

fn plain(values: Vec<BigUint>) -> Vec<u64> {
    values.iter().map(|value| value.try_into().unwrap()).collect()
}

fn read(text: &str, q: u64, kind: Kind, layout: Layout) -> Result<Vec<u64>, Fault> {
    let text = decode(text.into())?;
    with_reader(q, 4, layout, |reader| reader.file(&text, kind)).map(plain)
}

#[test]
fn every_spelling_gives_the_clean_result() {
    for text in [
        "2\n14\n3\n1\n",
        "2,14,3,1",
        "2; 14; 3; 1;",
        "2\t14\t\t3 1\r\n",
        "2\r14\r3\r1\r\u{1a}",
        "\u{feff}Operand a, n = 4\n\nvalue\n2\n\n14\n,,\n3\n1\n\n",
        "sep=;\nc0;c1;c2;c3\n\"2\";\"14\";\"3\";\"1\";;\n",
        ",2\n,14\n,3\n,1\n",
        "'2\n=\"14\"\n+3\n\u{a0}1\u{a0}\n",
        "# a\n2 # first\n14 // second\n/* two\nlines */ 3\n% last\n1",
        "0x2,0XE,0b11,5'd1",
        "-15,−3,-14,-16",
        "02\n014\n003\n1",
        "2.0\n14.\n3.00\n1.0",
        "2.000000000000000000e+00\n1.400000000000000000e+01\n3.0e+00\n1e+00",
        "[2, 14, 3, 1]",
        "[\n  \"2\",\n  \"14\",\n  \"3\",\n  \"1\"\n]",
        "{\"n\": 4, \"a\": [2, 14, 3, 1], \"q\": 17}",
        "[[2],[14],[3],[1]]",
        "[ 2 14\n  3  1]",
        "array([ 2, 14,  3,  1], shape=(4,), dtype=uint64)",
        "import numpy as np\na = np.array([2, 14, 3, 1], dtype=np.int64)\n",
        "[np.int64(2), np.int64(14), np.int64(3), np.int64(1)]",
        "a = (2, 14, 3, 1,)",
        "#include <stdint.h>\nstatic const uint64_t a[4] =\n{\n 2ULL, 0xeu,\n UINT64_C(3), 1L,\n};",
        "const A: [u64; 4] = [2u64, 1_4, 3_u64, 1];",
        "logic [4:0] a [4] = '{5'd2, 5'he, 5'b11, 1};",
        "x^3 + 3*x^2 + 14*x + 2\n",
    ] {
        let values = read(text, 17, Kind::Text, Layout::default());
        assert_eq!(values, Ok(vec![2, 14, 3, 1]), "{text:?}");
    }
}

#[test]
fn several_frames_follow_each_other() {
    for text in [
        "1,2,3,4\n5,6,7,8",
        "1 2 3\n4 5 6\n7 8",
        "[[1, 2, 3, 4],\n [5, 6, 7, 8]]",
        "[1,2,3,4]\n[5,6,7,8]",
        "{\"a\": [1,2,3,4]}\n{\"a\": [5,6,7,8]}",
        "int a[2][4] = {{1,2,3,4},{5,6,7,8}};",
    ] {
        let values = read(text, 17, Kind::Text, Layout::default());
        assert_eq!(values, Ok((1..=8).collect()), "{text:?}");
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_line_and_cause() {
    for (text, line, cause) in [
        ("2\n4\n3", 3, "too few"),
        ("l2\n4\n3\n1", 4, "line 1 was read as a heading"),
        ("4\n2\n4\n3\n1", 5, "one value too many"),
        ("1,2,3,4,5,6", 1, "not whole"),
        ("2\n4\n1152921504606830593\n1", 3, "not below q"),
        ("2\n-1152921504606830593\n3\n1", 2, "not above -q"),
        ("i,a\n0,2\n1,4\n2,3\n3,1", 2, "index"),
        ("1 2\n2 4\n3 3\n4 1", 1, "index"),
        (",0\n0,2\n1,4\n2,3\n3,1", 2, "index"),
        ("[[0,2],[1,4],[2,3],[3,1]]", 1, "index"),
        ("0,1,2,3\n2,4,3,1", 1, "header"),
        ("7,2\n5,4\n2,3\n3,1", 1, "columns"),
        ("5\n1,234,567\n2,000\n3,100", 2, "separators"),
        ("2,0\n4,0\n3,0\n1,0", 1, "separators"),
        ("1,234;5,678", 1, "thousands"),
        ("\"1,234\",\"5,678\"", 1, "thousands"),
        ("2\n1.000\n3\n1", 2, "thousands"),
        ("2\n1\u{a0}234\n3\n1", 2, "not an integer"),
        ("2\n4\n1.15E+18\n1", 3, "rounded"),
        ("2\n4\n1.152921504606830592e+18\n1", 3, "rounded"),
        ("2\n1052921504606830000\n1042921504606810000\n1", 2, "spreadsheet"),
        ("2\n4.5\n3\n1", 2, "not an integer"),
        ("2\n5.0e-03\n3\n1", 2, "not an integer"),
        ("2\n1e3\n3\n1", 2, "--radix hex"),
        ("2\n#N/A\n4\n3\n1", 2, "not an integer"),
        ("value\nNaN\n2\n4\n3\n1", 2, "`NaN` is not an integer"),
        ("#DIV/0!\n2\n4\n3\n1", 1, "not an integer"),
        ("{\"a\": [null, 4, 3, 1]}", 1, "`null` is not an integer"),
        ("x^3,x^2,x^1,x^0\n1,3,4,2", 1, "`x^3` comes before `x^2`"),
        ("2,ok\n4,ok\n3,ok\n1,ok", 1, "--column"),
        ("2,,4,3,1", 1, "missing"),
        ("[2,,4,3,1]", 1, "missing"),
        ("[2, 4, ..., 3, 1]", 1, "left out"),
        ("\n[2, 4, 3, 1", 2, "never closed"),
        ("[2, 4, 3, 1] * 2", 1, "expression"),
        ("np.array([2, 4, 3, 1])[::-1]", 1, "expression"),
        ("[2, 4, 3, 1]\n5\n", 2, "outside"),
        ("[[1,2,3],\n[4,5,6,7,8]]", 1, "this list holds 3"),
        ("{\"a\": [1,2,3,4],\n\"b\": [5,6,7,8]}", 2, "`a` and `b`"),
        ("int a[4] = {1,2,3,4};\nint b[4] = {5,6,7,8};", 2, "`a` and `b`"),
        ("let a: [u8; 4] = [1,2,3,4];\nlet b: [u8; 4] = [5,6,7,8];", 2, "`a` and `b`"),
        ("int a[4] = {2, 014, 3, 1};", 1, "octal"),
        ("x^4 + 1", 1, "not below n"),
        ("x^2 + x^2", 1, "two terms"),
        ("x^3 +\nx", 1, "no term"),
    ] {
        let fault = read(text, WIDE, Kind::Csv, Layout::default()).expect_err(text);
        assert!(fault.line == Some(line) && fault.cause.contains(cause), "{text:?}: {fault:?}");
    }
}

#[test]
fn a_flag_settles_it() {
    let none = Layout::default();
    let column = Layout { column: Some(2), ..none };
    for (text, layout, expected) in [
        ("i,a\n0,2\n1,14\n2,3\n3,1", column, vec![2, 14, 3, 1]),
        (",0\n0,2\n1,14\n2,3\n3,1", column, vec![2, 14, 3, 1]),
        ("\"w, 0\",2\nx,14\ny,3\nz,1", column, vec![2, 14, 3, 1]),
        ("[[0,2],[1,14],[2,3],[3,1]]", column, vec![2, 14, 3, 1]),
        ("0,2\n1,4\n2,3\n3,1", Layout { flatten: true, ..none }, vec![0, 2, 1, 4, 2, 3, 3, 1]),
        ("2,14", Layout { pad: true, ..none }, vec![2, 14, 0, 0]),
        ("19,-20,-17,35", Layout { reduce: true, ..none }, vec![2, 14, 0, 1]),
        ("e\n10\n3\n1", Layout { radix: Some(Radix::Hex), ..none }, vec![14, 16, 3, 1]),
    ] {
        assert_eq!(read(text, 17, Kind::Csv, layout), Ok(expected), "{text:?}");
    }
}

#[test]
fn memory_files_are_hexadecimal() {
    let memory = |text| read(text, 12289, Kind::Memory, Layout::default());
    assert_eq!(memory("// a\n@0 0b1 1_0\n@02\n1e3 ff"), Ok(vec![0xb1, 0x10, 0x1e3, 0xff]));
    assert_eq!(memory("1 2\n@3 3 4").unwrap_err().line, Some(2));
    assert!(memory("1 2 xx 4").unwrap_err().cause.contains("`xx`"));
    assert!(memory("1 2 12288 4").unwrap_err().cause.contains("--radix dec"));
}

#[test]
fn inline_values_are_lists_or_polynomials() {
    for (text, expected) in [
        ("2,4,3,1", [2, 4, 3, 1]),
        ("x^3+3x^2+4x+2", [2, 4, 3, 1]),
        ("2 + 4*X − x**3", [2, 4, 0, 16]),
        ("-x³+0x10x", [0, 16, 0, 16]),
        ("x", [0, 1, 0, 0]),
        ("-5", [12, 0, 0, 0]),
        ("0x2,0x4,0x3,0x1", [2, 4, 3, 1]),
    ] {
        assert_eq!(super::inline_text(text.as_ref()), Some(text));
        let values = with_reader(17, 4, Layout::default(), |reader| reader.inline(text));
        assert_eq!(values.map(plain), Ok(expected.into()), "{text}");
    }
    for name in ["a.txt", "1.txt", "data/x", "-", "x.hex"] {
        assert_eq!(super::inline_text(name.as_ref()), None);
    }
}

/// `values` in a random choice of spelling, separator, wrapping, line end and encoding.
fn random_file(rng: &mut ChaCha8Rng, values: &[u64], q: u64) -> Vec<u8> {
    let spell = |&value: &u64| match rng.gen_range(0..4) {
        0 => format!("{value:#x}"),
        1 if value > 0 => format!("-{}", q - value),
        _ => value.to_string(),
    };
    let words: Vec<String> = values.iter().map(spell).collect();
    let text = match rng.gen_range(0..5) {
        0 => format!("a = np.array([{}])", words.join(", ")),
        1 => format!("const long a[] = {{\n{},\n}};", words.join(", /* next */\n")),
        2 => serde_json::to_string_pretty(&words).unwrap(),
        _ => {
            let separator = [",", ", ", ";", "\t", " ", "\n", "\n\n", " # note\n"].choose(rng);
            let heading = ["", "value\n", "# 1 2 3\n", "Größe\n\na,b\n"].choose(rng);
            format!("{}{}\n", heading.unwrap(), words.join(separator.unwrap()))
        }
    };
    let text = text.replace('\n', ["\n", "\r\n", "\r"].choose(rng).unwrap());
    let text = format!("{}{text}", ["", "\u{feff}"].choose(rng).unwrap());
    match rng.gen_range(0..3) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into_bytes(),
    }
}

#[test]
fn random_values_survive_any_way_of_saving_them() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let q = *[17, 3329, WIDE, 0xffff_ffff_0000_0001].choose(&mut rng).unwrap();
        let len = 1 << rng.gen_range(1..6);
        let values = (0..len * rng.gen_range(1..4)).map(|_| rng.gen_range(0..q)).collect_vec();
        let text = decode(random_file(&mut rng, &values, q)).unwrap();
        let got = with_reader(q, len, Layout::default(), |reader| reader.file(&text, Kind::Text));
        assert_eq!(got.map(plain), Ok(values), "{text:?}");
    }
}

#[test]
fn damaged_files_give_whole_frames_of_residues_or_a_refusal() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut accepted = 0;
    for _ in 0..5000 {
        let mut bytes = random_file(&mut rng, &[2, 14, 3, 1], 17);
        for _ in 0..rng.gen_range(1..4) {
            let at = rng.gen_range(0..bytes.len());
            bytes[at] = *b"[]{}(),;\"'=#@x^*e.-_ \n09\xff\xe2".choose(&mut rng).unwrap();
        }
        let kind = *[Kind::Text, Kind::Csv, Kind::Memory].choose(&mut rng).unwrap();
        let layout = Layout { column: rng.gen_bool(0.2).then_some(2), ..Layout::default() };
        let read = |text: String| with_reader(17, 4, layout, |reader| reader.file(&text, kind));
        if let Ok(values) = decode(bytes).and_then(read) {
            assert!(!values.is_empty() && values.len() % 4 == 0);
            assert!(values.iter().all(|value| *value < BigUint::from(17u8)));
            accepted += 1;
        }
    }
    assert!((100..4000).contains(&accepted), "{accepted} files were accepted");
}
