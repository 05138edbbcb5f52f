//! The layouts of `tests/cases/files` get the same verdict at every degree.

use crate::advice::readings_offered;
use crate::support::*;

const DEGREES: [usize; 3] = [12, 300, 999];

#[derive(Clone, Copy)]
enum Verdict {
    Read,
    /// With these words, and with advice that leads to the polynomial meant.
    Warned(&'static str),
    Refused(&'static str),
    /// Refused with these words, since no flag would help.
    Unreadable(&'static str),
}
use Verdict::*;

fn raised(power: usize) -> String {
    let digits: Vec<char> = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().collect();
    power.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
}

/// `<…>` is repeated for each power from the highest down, and `<+…>` from the constant up. Within it, `#` is the
/// power, `°` the same raised, `§` a year, and `@` the coefficient in x^N - 2. Anywhere, `N` is the degree.
fn widened(template: &str, degree: usize) -> String {
    let term = |pattern: &str, power: usize| {
        let coefficient = match power {
            0 => "-2",
            _ if power == degree => "1",
            _ => "0",
        };
        let text = pattern.replace('#', &power.to_string()).replace('°', &raised(power));
        text.replace('§', &(2020 + power).to_string()).replace('@', coefficient)
    };
    let mut text = String::new();
    for (index, piece) in template.split(['<', '>']).enumerate() {
        if index % 2 == 0 {
            text += piece;
            continue;
        }
        let mut terms: Vec<_> = (0..=degree).map(|power| term(piece.trim_start_matches('+'), power)).collect();
        if !piece.starts_with('+') {
            terms.reverse();
        }
        text += &terms.join(",");
    }
    text.replace("N+2", &(degree + 2).to_string()).replace('N', &degree.to_string())
}

/// Whether every row has the roots of x^N - 2. Their reciprocals are far outside the tolerance.
fn gives_roots_of_two(run: &Run, degree: usize) -> bool {
    let is_root = |root: &icosolve::Complex64| (root.powu(degree as u32) - 2.0).norm() < 1e-8;
    let rows = if run.status == 0 { run.roots() } else { Vec::new() };
    !rows.is_empty() && rows.iter().all(|row| row.len() == degree && row.iter().all(is_root))
}

fn check(cases: &[(&str, &str, Verdict)], spell: impl Fn(String) -> String) {
    for &(template, flags, verdict) in cases {
        for degree in DEGREES {
            let folder = Folder::with("in.csv", spell(widened(template, degree)));
            let flags = widened(flags, degree);
            let run = folder.run(&format!("solve in.csv {flags}"));
            let context = format!("{template:?} {flags}, degree {degree}: {:.600}", run.stderr);
            let (status, words) = match verdict {
                Read => {
                    assert!(gives_roots_of_two(&run, degree) && !run.stderr.contains("warning"), "{context}");
                    continue;
                }
                Warned(words) => (0, words),
                Refused(words) | Unreadable(words) => (2, words),
            };
            assert!(run.status == status && run.stderr.contains(words), "{context}");
            if !matches!(verdict, Unreadable(_)) {
                let mut readings = readings_offered(&folder, "in.csv", &flags, &run).into_iter();
                assert!(readings.any(|run| gives_roots_of_two(&run, degree)), "{context}");
            }
        }
    }
}

#[test]
fn names_of_powers_mean_the_same_at_every_degree() {
    let cases = [
        ("<+x^#>\n<+@>", "--degree N", Read),
        ("<+x^#>\n<+@>", "", Read),
        ("<x^#>\n<@>", "", Read),
        ("<+x°>\n<+@>", "", Read),
        ("<c#>\n<@>", "", Read),
        ("x^N,x^8,x^6,x^4,x^2,1\n1,0,0,0,0,-2", "", Read),
        ("cN,c10,c5,c2,c1,c0\n1,0,0,0,0,-2", "", Read),
        ("c0,c1,c2,c5,c10,cN\n-2,0,0,0,0,1", "--order ascending", Read),
        ("c0,c1,c2,c5,c10,cN\n-2,0,0,0,0,1", "", Warned("--order")),
        ("<+c#>\n<+@>", "--degree N", Refused("--order")),
        ("<+c#>\n<+@>", "", Refused("--order")),
        ("# <+a#>\n<+@>", "--degree N", Refused("--order")),
        ("# constant term first\n<+@>", "--degree N", Refused("--order")),
        ("<re#,im#>\n<@,0>", "", Read),
        ("<re#>,<im#>\n<@>,<0>", "--degree N", Refused("does not alternate")),
        ("<c#,c#_err>\n<@,0.5>", "--degree N", Refused("_err', looks like a label")),
        ("<re#,re#_err,im#,im#_err>\n<@,0.5,0,0.5>", "--degree N", Refused("--columns")),
    ];
    check(&cases, |text| text);
}

#[test]
fn labels_and_numbered_columns_mean_the_same_at_every_degree() {
    let cases = [
        ("T,<c#>\n300,<@>", "", Refused("--columns")),
        ("T,<c#>\n300,<@>", "--degree N", Refused("--columns")),
        ("<c#>,name\n<@>,x", "--degree N", Refused("--columns")),
        ("id,<+w#_>\n7,<@>", "--degree N", Refused("--columns")),
        ("0.5,<@>", "--degree N", Refused("--columns")),
        (",,<c#>\n1,1,<@>\n1,2,<@>", "", Read),
        (",<+#>,name\n0,<@>,x", "--columns 2-N+2 --degree N", Read),
        (",<coef>\n,<+#>\n0,<@>", "--degree N", Read),
        (",<+#>\n0,<@>\n,<+#>\n0,<@>", "--degree N", Read),
        ("name,<c#>\n#1,<@>\n\"one\ntwo\",<@>", "--columns 2-N+2", Read),
        ("<#>\n<@.0>", "--degree N", Refused("--header")),
        ("<+§>\n<@>", "--degree N", Warned("--header")),
    ];
    check(&cases, |text| text);
}

#[test]
fn the_frame_of_a_table_means_the_same_at_every_degree() {
    let cases = [
        ("[<@>]", "--degree N", Read),
        ("<@/3>", "--degree N", Read),
        ("<@*I>", "--degree N", Read),
        ("<@,0>", "--degree N", Read),
        ("<c#>\n<int>\n<@>", "", Read),
        ("<c#>\n<@>\n,,,\n<@>", "--strict", Unreadable("line 3")),
        ("\"<@>\n<@>", "--degree N", Unreadable("quote")),
        ("[[<@>],[<@>]]", "--degree N", Unreadable("JSON")),
        ("x^N - 2", "", Unreadable("--poly")),
        ("Degree=N;\nMonomial;\nSparse;\n\n0 -2\nN 1", "", Unreadable("MPSolve")),
    ];
    check(&cases, |text| text);
    let between_spaces = [
        ("<c#>\n<-->\n<@>", "", Read),
        ("1\n<@>", "--degree N", Read),
        ("1\n<@>", "--degree N --header", Read),
        ("<@.0+101>", "--degree N", Read),
        ("<@>,i\n<@>,i", "--degree N", Refused("--columns")),
        ("\"1\",<@>\n\"2\",<@>", "--degree N", Refused("--columns")),
    ];
    check(&between_spaces, |text| text.replace(',', " "));
    let in_one_column =
        [("<@>", "", Read), ("taps\n<+@>", "--order ascending", Read), ("dri\n0\nN\n<+@>", "", Unreadable("MPSolve"))];
    check(&in_one_column, |text| text.replace(',', "\n"));
}

#[test]
fn a_degree_above_the_limit_is_named_as_the_cause() {
    for template in ["<1.5>", "<c#>\n<@>", "<re#,im#>\n<@,0>", "x^N,1\n1,-2", "x^N,x^4,x^3,x^2,x,1\n1,0,0,0,0,-2"] {
        solve(widened(template, 1023), "").refuses("degree 1023 would be above the limit of 1000");
    }
    solve("c1023,c4,c3,c2,c1,c0\n1,0,0,0,0,-2", "").exits(0).says("warning").says("limit of 1000");
    solve("1.5\n".repeat(1002), "").refuses("limit of 1000");
}
