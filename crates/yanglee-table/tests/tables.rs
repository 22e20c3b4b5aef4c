//! Tables in many dialects give the clean table's numbers, or a message with line and cause.

use fastrand::Rng;
use yanglee_dd::{Cdd, Dd};
use yanglee_table::{
    Cell, CsvWriter, DataPoint, MAX_COLUMNS, MAX_POINTS, decode_text, parse_points, read_points,
    read_text,
};

const CLEAN: &str = "z_re,z_im,phi_re,phi_im\n2.5,0.001,0.5,-0.25\n2.75,0,0.125,0\n";

fn read(bytes: &[u8]) -> Result<Vec<DataPoint>, String> {
    decode_text(bytes).and_then(|text| parse_points(&text)).map_err(|error| error.to_string())
}

#[test]
fn dialects_give_the_clean_result() {
    let clean = read(CLEAN.as_bytes());
    assert_eq!(clean.as_ref().unwrap()[0].phi, "0.5-0.25i".parse().unwrap());
    for table in [
        "sep=;\r\nZ_RE;Z_IM;PHI_RE;PHI_IM\r\n2,5;0,001;0,5;-0,25\r\n;;;\r\n2,75;0;0,125;0\r\n",
        "z_re,z_im,phi_re,phi_im\r\"2,5\",\"0,001\",\"0,5\",\"-0,25\"\r\"2,75\",0,\"0,125\",0",
        "Values of phi at z\n2 rows\n\nIm(Φ)\tRe(Φ)\tRe z\tIm z\n−0.25\t.5\t2.5\t1.*^-3\n0\t0.125\t2.75\t0\n",
        "# z_re,z_im,phi_re,phi_im\n2.5 1.0D-3 5.0d-1 -2.5E-01 # first\n# z and phi again\n 2.75  0 0.125 0\n",
        "# z phi\n (2.5+1e-3j)  (0.5+-0.25j)\n (2.75+0j)  (0.125-0j)\n",
        "z,phi\n(2.5,1.0D-3),( 0.5 , -0.25 )\n(2.75,0),(0.125,0)\n",
        "z\tphi\n2.5`20. + 1.`20.*^-3*I\t0.5 - 0.25im\n2.75\t0.125\n",
        "z;phi\n(2,5+0,001j);0,5-0,25i\n2,75;0,125\n",
        ",z,phi,note\n0,2.5+0.001j,0.5-0.25j,\"two\nlines, \"\"quoted\"\"\"\n1,2.75,0.125,\nEnd of run 7\n",
        "| z | phi |\n|---|---|\n| 2.5+0.001i | 0.5-0.25i |\n| 2.75 | 0.125 |\n",
        "z,phi\n2.5+0.001i,0.5-0.25i\n\u{FEFF}phi,z\n0.125,2.75\n",
        "# z phi\n2.5+0.001i 0.5-0.25i\n# phi z\n0.125 2.75\n",
        "# z_re z_im phi_re phi_im\n# phi against real z\n2.5 1e-3 .5 -.25\n# phi at larger z\n2.75 0 .125 0",
        "z,phi,\nunit,unit,\n# phi, z\n'2.5+0.001i,0.5-0.25i,\n=\"2.75\",0.125,\n",
    ] {
        assert_eq!(read(table.as_bytes()), clean, "{table}");
    }
    assert_eq!(read(&[b"# M\xFCller\n", CLEAN.as_bytes()].concat()), clean);
}

#[test]
fn a_column_says_which_points_lie_behind_the_cut() {
    for (yes, no) in [("1", "0"), ("TRUE", "False"), ("1,0e+00", "0,0"), (".true.", "F")] {
        let table = format!("z;phi;Behind cut\n2;1;{yes}\n3;1;{no}\nz;phi\n4;1\n");
        let sheets = read(table.as_bytes()).unwrap().into_iter().map(|point| point.behind_cut);
        assert!(sheets.eq([true, false, false]), "{table}");
    }
}

#[test]
fn mistakes_name_the_line_and_the_cause() {
    for (table, message) in [
        ("", "the file is empty"),
        ("z,phi\n", "a header but no rows"),
        ("\n1,2,3,4\n", "line 2: no header says which column is which"),
        ("title\nz_re,z_im,phi_re\n1,2,3\n", "line 2: the header lacks phi_im"),
        ("z,phi,PHI\n1,2,3\n", "line 1: the header names the column phi twice"),
        ("z,phi\n2,5,0,5\n", "line 2: the row has 4 cells but the header has 2; if the numbers"),
        ("z,phi\n1,2\n3\n", "line 3: the row has 1 cell but the header has 2"),
        ("z,phi\n1,2\n3;4\n", "line 3: the row has 1 cell"),
        ("z,phi\n1,x\n3,4\n", "line 2: column phi: `x` is not a number"),
        ("z,phi\n1,x\n3,4\nz,phi\n5,6\n", "line 2: column phi: `x` is not a number"),
        ("z,phi\n1,2\nNaN,NaN\n", "line 3: column z: `NaN` is not a finite number"),
        ("z,phi\n1,2\n#N/A,3\n", "line 3: column z: `#N/A` is not a number"),
        ("z,phi\n1,2\n3,\n", "line 3: column phi: the cell is empty"),
        ("z;phi\n2.5;1\n1,234;1\n", "line 3: column z: `1,234` has `,` where earlier numbers"),
        ("z;phi\n1,234.5;1\n", "line 2: column z: `1,234.5` has both a comma and a point"),
        ("z;phi\n(2,5);1\n", "line 2: column z: `(2,5)` may be a pair"),
        ("z,phi\n1,(0.5)\n", "line 2: column phi: `(0.5)` may be negative"),
        ("z_re,z_im,phi\n1+2j,0,1\n", "line 2: column z_re: `1+2j` is complex"),
        ("z,phi,error\n1,2,-1e-3\n", "line 2: column error: -0.001 is not positive"),
        ("z,phi,behind_cut\n1,2,270\n", "line 2: column behind_cut: write 1 or 0"),
        ("z,phi,behind_cut\n1,2,0\n3,4,\n", "line 3: column behind_cut: write 1 or 0"),
        ("z,phi,note\n1,2,\"a\nb\"\n3,4,\"c\n", "line 4: a quote is never closed"),
        ("z,phi\n1,2\nz,phi,error\n1,2,3\n", "line 4: some parts of the table have an error"),
        ("z,phi\n1,2\nz_re,z_im,phi_re\n1,2,3\n", "line 4: the row has 3 cells"),
        ("PK\u{3}\u{4}", "this is a zip archive"),
        ("z,phi\n1,2\n\0\0\0", "this is binary data"),
    ] {
        let error = read(table.as_bytes()).expect_err(table);
        assert!(error.contains(message), "{table:?} gave: {error}");
    }
}

#[test]
fn limits_are_refused() {
    let wide = format!("z,phi\n1,2{}\n", ",".repeat(MAX_COLUMNS));
    assert!(read(wide.as_bytes()).unwrap_err().contains("limit of 1000 columns"));
    let long = format!("z,phi\n{}", "0,0\n".repeat(MAX_POINTS + 1));
    assert!(read(long.as_bytes()).unwrap_err().contains("limit of 1000000 points"));

    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    assert!(read_points(&file).unwrap_err().to_string().contains("limit of 256 MiB"));
    #[cfg(unix)]
    assert!(read_text("/dev/zero", 1 << 20).unwrap_err().to_string().contains("limit of 1 MiB"));
}

#[test]
fn text_stays_text_in_a_spreadsheet() {
    let mut csv = CsvWriter::new(Vec::new(), ["@name", "value"]).unwrap();
    csv.row([Cell::from(" =SUM(1;2)"), Cell::from(-1e-20)]).unwrap();
    csv.row([Cell::from("say \"a,b\""), Cell::from(None::<Dd>)]).unwrap();
    let text = String::from_utf8(csv.finish().unwrap()).unwrap();
    assert_eq!(text, "'@name,value\n\"' =SUM(1;2)\",-1e-20\n\"say \"\"a,b\"\"\",\n");
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Random rows of 30-digit numbers, and the bytes of a random dialect that holds them.
fn random_table(rng: &mut Rng) -> (Vec<[Dd; 4]>, Vec<u8>) {
    let separator = pick(rng, &[",", ", ", ";", "\t", " ", "   "]);
    let mark = if separator.starts_with(',') { "." } else { pick(rng, &[".", ","]) };
    let (exponent, minus) = (pick(rng, &["e", "E", "D", "*^"]), pick(rng, &["-", "−"]));
    let mut order = [0, 1, 2, 3, 4];
    rng.shuffle(&mut order);
    let join = |cells: [String; 5]| order.map(|column| cells[column].clone()).join(separator);

    let titles = join(["z_re", "z_im", "phi_re", "phi_im", "k"].map(String::from));
    let titles = if rng.bool() { titles.to_uppercase() } else { titles };
    let mut lines = vec![pick(rng, &["", "Run of 3 May", "# a, b; c"]).to_owned()];
    lines.push(pick(rng, &["", "# "]).to_owned() + &titles);
    let mut rows = Vec::new();
    for _ in 0..rng.usize(1..6) {
        let numbers: [String; 5] = std::array::from_fn(|_| {
            let digits: String = (0..29).map(|_| rng.digit(10)).collect();
            format!("{}{}.{digits}e{}", pick(rng, &["", "-"]), rng.u8(1..10), rng.i8(-20..20))
        });
        rows.push(std::array::from_fn(|column| numbers[column].parse().unwrap()));
        let spell = |n: String| n.replace('.', mark).replace('e', exponent).replace('-', minus);
        lines.push(join(numbers.map(spell)));
        lines.extend(rng.bool().then(|| pick(rng, &["", "% remark", "  "]).to_owned()));
    }
    let text =
        pick(rng, &["", "\u{FEFF}"]).to_owned() + &lines.join(pick(rng, &["\n", "\r\n", "\r"]));
    let bytes = match rng.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into_bytes(),
    };
    (rows, bytes)
}

#[test]
fn random_dialects_keep_every_digit() {
    for seed in 0..500 {
        let (rows, bytes) = random_table(&mut Rng::with_seed(seed));
        let points = read(&bytes).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let found: Vec<_> = points.iter().map(|p| [p.z.re, p.z.im, p.phi.re, p.phi.im]).collect();
        assert_eq!(found, rows, "seed {seed}");
    }
}

#[test]
fn damaged_tables_give_finite_numbers_or_a_message() {
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let (_, mut bytes) = random_table(&mut rng);
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len());
            bytes[at] = rng.choice(*b"\"(),;\t\n #e-*`\xE2\xFF").unwrap();
        }
        match read(&bytes) {
            Ok(points) => assert!(points.iter().flat_map(|p| [p.z, p.phi]).all(Cdd::is_finite)),
            Err(message) => assert!(message.len() < 400 && !message.contains('\n'), "{message}"),
        }
    }
}
