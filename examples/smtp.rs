//! Reads the transcript of a mail session, and writes it back:
//! `cargo run -p statistician-examples --example smtp`.

use std::error::Error;

use statistician::{Pairs, Reportable};

const TRANSCRIPT: &str = "\
S: 220 mail.example.org ready
C: EHLO client.example.net
S: 250-mail.example.org
S: 250 SIZE 10240000
C: MAIL FROM:<> SIZE=1204 BODY=8BITMIME
S: 250 ok
C: RCPT TO:<postmaster@example.org>
S: 250 ok
C: RCPT TO:<nobody@example.org>
S: 550 no such mailbox
C: QUIT
S: 221 closing
";

#[derive(Reportable)]
#[reportable(display)]
enum Line<'a> {
    #[rule("C: <0>")]
    Client(Command<'a>),
    #[rule("S: <code>-<text>")]
    MoreToCome { code: u16, text: &'a str },
    #[rule("S: <code> <text>")]
    Reply { code: u16, text: &'a str },
}

#[derive(Reportable)]
#[reportable(words = "UPPERCASE", display)]
enum Command<'a> {
    #[rule("EHLO <0>")]
    Hello(&'a str),
    #[rule(r"MAIL FROM:\<<sender?>\>[ <options:pairs>]")]
    Mail {
        sender: Option<&'a str>,
        options: Option<Pairs<'a>>,
    },
    #[rule(r"RCPT TO:\<<0>\>")]
    Recipient(&'a str),
    Data,
    Quit,
}

fn main() -> Result<(), Box<dyn Error>> {
    let lines = TRANSCRIPT.lines().map(Line::parse).collect::<Result<Vec<_>, _>>()?;
    for [request, response] in lines.array_windows() {
        if let (Line::Client(command), Line::Reply { code: 400.., text }) = (request, response) {
            println!("refused: {command} ({text})");
        }
    }
    let written: String = lines.iter().map(|line| format!("{line}\n")).collect();
    println!("written back unchanged: {}", written == TRANSCRIPT);
    Ok(())
}
