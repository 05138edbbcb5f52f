//! Text as people save it gives the clean file's roots, or a message that names the cause.

use icosolve::Complex64;

use crate::support::*;

fn spelled(separator: &str, end: &str, spell: impl Fn(i32) -> String) -> String {
    SAMPLE.map(|row| row.map(&spell).join(separator) + end).concat()
}

fn plain(separator: &str, end: &str) -> String {
    spelled(separator, end, |value| value.to_string())
}

fn indexed(header: &str, separator: &str) -> String {
    plain(separator, "\n")
        .lines()
        .enumerate()
        .fold(format!("{header}\n"), |text, (k, line)| format!("{text}{k}{separator}{line}\n"))
}

#[track_caller]
fn assert_reads(content: impl AsRef<[u8]>, flags: &str) {
    assert_roots(&solve(content, flags).exits(0).roots(), &sample_roots(), 1e-12);
}

#[test]
fn every_separator_and_line_end_is_read() {
    for separator in [",", ", ", " , ", ";", "\t", "\t\t", " ", "   ", " \t", "|"] {
        for end in ["\n", "\r\n", "\r", "\r\r\n", "\n\n", &format!("{separator}\n")] {
            assert_reads(plain(separator, end), "");
        }
    }
    assert_reads(plain(",", "\n").trim_end(), "");
}

#[test]
fn every_spelling_of_a_number_is_read() {
    let spellings: [fn(i32) -> String; 16] = [
        |value| format!("\"{value}\""),
        |value| format!("{value:+}."),
        |value| format!("{value}.0D+03"),
        |value| format!("{value}.0d-03"),
        |value| format!("{value}.0*^3"),
        |value| value.to_string().replace('-', "−"),
        |value| format!("{value}{:+}j", 2 * value),
        |value| format!("({value}{:+}j)", 2 * value),
        |value| format!("({value}e+00+{}e+00j)", 2 * value),
        |value| format!("{value}{value:+}i"),
        |value| format!("{value}i"),
        |value| format!("{value} {} {}im", if value < 0 { '-' } else { '+' }, value.abs()),
        |value| format!("{value}{value:+}*I"),
        |value| format!("({value}.0,{}.0)", 2 * value),
        |value| format!("( {value}.0 , {value}.0 )"),
        |value| format!("\"{}\"", (f64::from(value) / 4.0).to_string().replace('.', ",")),
    ];
    for spell in spellings {
        for separator in [",", ";", "\t", "  "] {
            assert_reads(spelled(separator, "\n", spell), "");
        }
    }
    for separator in [";", "\t", " "] {
        assert_reads(spelled(separator, "\n", |value| (f64::from(value) / 8.0).to_string().replace('.', ",")), "");
    }
    assert_reads(spelled(",", "\n", |value| format!("{value},{}", 3 * value)), "");
}

#[test]
fn real_and_imaginary_parts_keep_their_places() {
    for row in ["0,0,0,0,1,-1-2j", "0 0 0 0 (1,0) (-1,-2)", "0,0,0,0,0,0,0,0,1,0,-1,-2", "0\t0\t0\t0\t1\t-1 - 2i"] {
        assert_eq!(solve(row, "").exits(0).roots()[0][0], Complex64::new(1.0, 2.0));
    }
}

#[test]
fn titles_headers_comments_and_indexes_are_passed_over() {
    for top in [
        "a,b,c,d,e,f\n",
        "a5,a4,a3,a2,a1,a0\n",
        "x^5,x^4,x^3,x^2,x,1\n",
        "Run 5, 2024\n\na,b,c,d,e,f\n",
        "2024-01-05\nV1,V2,V3,V4,V5,V6\n",
        "sep=,\n",
    ] {
        assert_reads(format!("{top}{}", plain(",", "\n")), "");
    }
    assert_reads(format!("# made by hand\n% or not\n{}", plain(" ", " # a note\n// more\n")), "");
    assert_reads(indexed(",0,1,2,3,4,5", ","), "");
    assert_reads(indexed("Unnamed: 0;a;b;c;d;e;f", ";"), "");
    assert_reads(indexed("\ta\tb\tc\td\te\tf", "\t"), "");
    assert_reads(indexed("   0 1 2 3 4 5", "  "), "");
    solve(format!("Results\n{}", plain(",", "\n,,,,,\n")), "")
        .exits(0)
        .says("line 1 was taken as a heading")
        .says("2 lines");
}

#[test]
fn every_encoding_and_gzip_are_read() {
    let text = format!("Größe;b;c;d;e;f\n{}", plain(";", "\r\n"));
    assert_reads(format!("\u{feff}{}", plain(",", "\n")), "");
    for text in [text.clone(), format!("\u{feff}{text}")] {
        assert_reads(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "");
        assert_reads(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), "");
    }
    assert_reads(encoding_rs::WINDOWS_1252.encode(&text.replace('-', "–")).0, "");
    assert_reads(encoding_rs::SHIFT_JIS.encode(&text.replace("Größe", "係数表")).0, "");
    assert_reads(gzip(text.as_bytes()), "");
    assert_roots(
        &Run::of(Folder::new().command("solve"), &gzip(text.as_bytes())).exits(0).roots(),
        &sample_roots(),
        1e-12,
    );
}

#[test]
fn what_is_ambiguous_is_refused_until_a_flag_settles_it() {
    let rows = plain(",", "\n");
    let monic = "-3,-5,15,4,-12\n-0.5,5,-2.5,4,-2\n";
    let ascending = "a0,a1,a2,a3,a4,a5\n-12,4,15,-5,-3,1\n-4,8,-5,10,-1,2\n";
    let labelled = indexed("id,a,b,c,d,e,f", ",");
    for (text, advice, flags) in [
        (monic, "--monic", "--monic"),
        ("-12,4,15,-5,-3\n-2,4,-2.5,5,-0.5\n", "--monic", "--monic --order ascending"),
        (&labelled, "--columns", "--columns 2-7"),
        (&labelled, "--columns", "--columns a,b,c,d,e,f"),
        (&labelled, "--columns", "--columns 7-2 --order ascending"),
        (&plain(",", ",label\n"), "--columns", "--columns 1-6"),
        (ascending, "--order", "--order ascending"),
        (&format!("# {ascending}"), "--order", "--order ascending"),
        (&format!("a0,a1,a2,a3,a4,a5\n{rows}"), "--order", "--order descending"),
        (&format!("0,1,2,3,4,5\n{rows}"), "--header", "--header"),
    ] {
        solve(text, "").refuses(advice);
        assert_reads(text, flags);
    }
    assert_eq!(solve(format!("0,1,2,3,4,5\n{rows}"), "--no-header").exits(0).roots().len(), 3);
    solve(format!("a,b,c,d,e,f\n{monic}"), "").exits(1).says("expected 6 values");
    solve(&labelled, "--columns 0-5").refuses("from 1 to 7");
    solve(&labelled, "--columns a,b,c,d,e,z").refuses("'z'");
    solve("ra,rb,rc,rd,re,rf,ima,imb,imc,imd,ime,imf\n1,1,1,1,1,1,1,1,1,1,1,1\n", "").refuses("--columns");
}

#[test]
fn a_bad_row_keeps_its_place_even_as_the_first() {
    for (bad, cause) in [
        ("1,abc,3,4,5,6", "column 2, 'abc', is not a number"),
        ("x,y,z,w,v,6", "column 1"),
        ("1,2,3", "expected 6 values"),
        ("1,2,3,4,5,6,7", "expected 6 values"),
        ("1,,3,4,5,6", "column 2, '', is empty"),
        ("NA,NA,NA,NA,NA,NA", "column 1"),
        ("#DIV/0!,2,3,4,5,6", "column 1"),
        ("#WERT!,2,3,4,5,6", "column 1"),
        ("#N/A,2,3,4,5,6", "column 1"),
        ("#¡VALOR!,2,3,4,5,6", "column 1"),
        ("########,2,3,4,5,6", "column 1"),
        ("ERR,ERR,ERR,ERR,ERR,ERR", "column 1"),
        ("np.float64(1.0),np.float64(2.0),np.int64(3),np.int64(4),np.int64(5),np.int64(6)", "column 1"),
        ("1e-400,2,3,4,5,6", "column 1, '1e-400', is too small"),
        ("\"1,234\",2.5,3,4,5,6", "column 1, '1,234', could have"),
        ("(5),2,3,4,5,6", "column 1, '(5)', is in parentheses"),
    ] {
        for (text, line, good) in
            [(format!("{bad}\n{}", plain(",", "\n")), 1, 1..3), (format!("{}\n{bad}", plain(",", "\n")), 4, 0..2)]
        {
            let roots = solve(text, "").exits(1).says(&format!("in.csv: line {line}: {cause}")).roots();
            assert_roots(&roots[good], &sample_roots(), 1e-12);
            assert_eq!(roots.iter().filter(|row| row[0].is_nan()).count(), 1);
        }
    }
}

#[test]
fn whatever_follows_the_header_is_a_row() {
    for bad in ["m,kg,s,A,K,mol", "x,y,1,2", "note,,,,,"] {
        let roots = solve(format!("a,b,c,d,e,f\n{bad}\n{}", plain(",", "\n")), "").exits(1).says("line 2: ").roots();
        assert_roots(&roots[1..], &sample_roots(), 1e-12);
    }
    solve("a,b,c,d,e,f\nu,v,w,x,y,z\n", "").refuses("no row of numbers; line 2");
    solve("1.0f,0.0f,2.0f,0.0f,0.0f,1.0f\n", "").exits(1).says("'1.0f', is not a number");
}

#[test]
fn labels_never_shift_or_hide_the_coefficients() {
    let labelled = |label: &str, separator: &str| {
        let rows: String = plain(",", "\n").lines().map(|row| format!("{label},{row},7\n")).collect();
        format!("name,note,flag,a,b,c,d,e,f,g\n{rows}").replace(',', separator)
    };
    for separator in [",", ";", "\t"] {
        for label in ["1,,", "curve #1,x,y", "5\" disc,x,y", "f (x,x,y", "run 5,a 1 2,y"] {
            assert_reads(labelled(label, separator), "--columns a,b,c,d,e,f");
            assert_reads(labelled(label, separator).split_once('\n').unwrap().1, "--columns 4-9");
        }
        for label in ["#ff0000,x,y", "%,x,y", "\"#3\",x,y"] {
            solve(labelled(label, separator), "--columns 4-9").exits(0).says("2 lines whose label starts with");
            assert_reads(labelled(label, separator), "--columns 4-9");
            assert_reads(labelled(label, separator), "--columns 4-9 --no-comments");
        }
    }
    let unnamed_index = "a b c d e f\n7 1 2 3 4 5 6\n9 1 2 3 4 5 6\n";
    solve(unnamed_index, "--columns a,b,c,d,e,f").refuses("6 names for 7 columns");
    solve(format!("index,a4,a3,a2,a1,a0\n{}", plain(",", "\n")), "").refuses("'index', looks like a label");
}

#[test]
fn names_that_may_ascend_are_noticed_wherever_they_stand() {
    for top in [
        "# a0,a1,a2,a3,a4,a5\n# units: SI",
        "# columns: a0 a1 a2 a3 a4 a5",
        "a0 a1 a2 a3 a4 a5",
        "1,x,x2,x3,x4,x5",
        "c00,c01,c02,c03,c04,c05",
    ] {
        let text = format!("{top}\n{}", plain(",", "\n"));
        solve(&text, "").refuses("--order");
        assert_reads(&text, "--order descending");
    }
    solve("ar,br,cr,dr,er,fr,ai,bi,ci,di,ei,fi\n1,1,1,1,1,1,1,1,1,1,1,1\n", "").refuses("does not alternate");
}

#[test]
fn a_tsv_file_is_written_with_tabs() {
    let folder = Folder::new();
    folder.run("solve --poly x-2 --real -o out.tsv").exits(0);
    assert_eq!(folder.read("out.tsv"), b"x1\tx2\tx3\tx4\tx5\n2.0\tnan\tnan\tnan\tnan\n");
}

#[test]
fn many_bad_rows_are_counted_and_strict_stops_at_the_first() {
    let folder = Folder::with("in.csv", plain(",", "\n") + &"1,x,3,4,5,6\n".repeat(25));
    assert_eq!(folder.run("solve in.csv").exits(1).says("15 more bad rows").stderr.lines().count(), 12);
    folder.run("solve in.csv --strict -o out.csv").refuses("line 3");
    assert_eq!(folder.names(), ["in.csv"]);
}

#[test]
fn files_past_the_limits_or_of_another_kind_are_refused() {
    solve("1".repeat(3 << 20), "").refuses("line 1 is longer than the limit");
    solve(plain(",", "\n").repeat(600) + &"1".repeat(3 << 20), "").refuses("line 1201 is longer than the limit");
    solve("words\n".repeat(2000), "").refuses("no row of numbers");
    solve("just words\n", "").refuses("no row of numbers");
    solve(b"PK\x03\x04 and so on", "").refuses("zip archive");
    solve(b"\x01\x02\0\0\0\x03", "").refuses("binary data");
    assert!(solve("", "").exits(0).roots().is_empty());
    assert!(solve("a,b,c,d,e,f\n", "").exits(0).roots().is_empty());
}
