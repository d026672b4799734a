use crate::sandbox::*;
use std::process::Stdio;

#[test]
fn numbers_are_read_as_people_type_them() {
    let cases: [(&[&str], u64); 9] = [
        (
            &[
                "1e9+7",
                "10^9 + 7",
                "1_000_000_007",
                "1'000'000'007",
                "0x3B9ACA07",
                "10⁹+7",
                "1 000 000 007",
                "1E+9+7",
            ],
            1_000_000_007,
        ),
        (&["1e7", "10**7", "10,000,000", " 10000000ULL ", "100000000e-1", "2e7/2"], 10_000_000),
        (&["2.5e6", "2.50e6", "25×10^{5}"], 2_500_000),
        (&["1e18+9"], 1_000_000_000_000_000_009),
        (&["2^61-1", "(1<<61) - 1"], 2_305_843_009_213_693_951),
        (&["1<<20", "1<<21-1", "2^2^2*2^16"], 1_048_576),
        (&["5*10^10"], 50_000_000_000),
        (&["2^64-1"], u64::MAX),
        (&["1^(9^9)", "0b1"], 1),
    ];
    for (spellings, value) in cases {
        for text in spellings {
            let table =
                Sandbox::new().factmod(&format!("table --mod \"{text}\" --block 1 --max-n 0"));
            assert!(table.contains(&format!("--mod {value} ")), "{text}: {table}");
        }
    }
}

#[test]
fn bad_numbers_are_quoted_with_the_cause() {
    let cases: [(&[&str], &str); 4] = [
        (&["1.5", "1e-3", "7/2", "2^-1", "1/0"], "whole"),
        (&["-5", "3-4", "-1e9"], "negative"),
        (&["9^9^9^9", "2^64", "1e20", "1<<200", "1e99999999999999999999"], "2^64 - 1"),
        (&["", "ten", "2,5", "1e", "7 7", "2^"], "number"),
    ];
    for (texts, cause) in cases {
        for text in texts {
            Sandbox::new().refuses(
                &format!("eval factorial '{text}' --mod 7"),
                2,
                &[&format!("'{text}'"), cause],
            );
            Sandbox::new().refuses(
                &format!("--mod 7 --block '{text}'"),
                2,
                &[&format!("'{text}'"), cause],
            );
        }
    }
}

#[test]
fn mistyped_names_get_a_suggestion() {
    let sandbox = Sandbox::new();
    sandbox.refuses("snippet wilsen", 2, &["did you mean `wilson`"]);
    sandbox.refuses("solution factmodp", 2, &["did you mean `spoj-factmodp`"]);
    sandbox.refuses("solution spoj-fctrl --judge codefroces", 2, &["did you mean `codeforces`"]);
}

#[test]
fn help_and_completions_name_what_there_is() {
    let sandbox = Sandbox::new();
    assert!(sandbox.factmod("--help").contains("factmod solution spoj-factmodp"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(sandbox.factmod(&format!("completions {shell}")).contains("packed"), "{shell}");
    }
    assert!(sandbox.factmod("completions bash").contains("spoj-factmodp"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(FACTMOD, "--mod 1000003 --block 1 --values");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn notes_in_a_pipe_have_no_colour() {
    let output =
        run(Sandbox::new().command(FACTMOD, "snippet wilson").env_remove("CLICOLOR_FORCE"), "");
    assert!(output.stderr.starts_with(b"note: ") && !output.stderr.contains(&0x1b));
}

#[cfg(target_os = "linux")]
#[test]
fn the_clipboard_outlives_the_command() {
    use std::io::BufRead;
    let sandbox = Sandbox::new();
    let mut copy = sandbox.command(FACTMOD, "solution spoj-factmodp --copy");
    let refusal = run(copy.env_remove("WAYLAND_DISPLAY").env_remove("DISPLAY"), "");
    assert!(
        refusal.status.code() == Some(1)
            && String::from_utf8_lossy(&refusal.stderr).contains("-o FILE")
    );
    if !has("Xvfb") || !has("xclip") {
        return;
    }
    let server = sandbox
        .command("Xvfb", "-displayfd 1 -nolisten tcp -noreset")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn();
    let (mut server, mut number) = (Background(server.unwrap()), String::new());
    std::io::BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
    let display = format!(":{}", number.trim());
    assert_eq!(succeed(copy.env("DISPLAY", &display), ""), "");
    let pasted =
        succeed(sandbox.command("xclip", "-o -selection clipboard").env("DISPLAY", &display), "");
    assert!(pasted == sandbox.factmod("solution spoj-factmodp"));
}
