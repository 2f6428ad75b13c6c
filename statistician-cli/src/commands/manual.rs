//! Shell completions and the man page, both made from the definition of the arguments.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Cli;
use crate::failure::{Failure, Outcome, Verdict};
use crate::render::output::print;

pub fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "statistician", &mut script);
    print(script).map(|()| Verdict::Good)
}

pub fn man_page() -> Outcome {
    print(render().map_err(Failure::new)?).map(|()| Verdict::Good)
}

/// One page, with a section for each command.
fn render() -> io::Result<String> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let whole = Man::new(cli.clone());
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        section(&whole, &mut page)?;
    }
    let mut page = String::from_utf8_lossy(&page).into_owned() + &verbatim(&cli);
    for command in cli.get_subcommands() {
        let (own, mut text) = (Man::new(command.clone()), Vec::new());
        for section in [
            Man::render_description_section,
            Man::render_synopsis_section,
            Man::render_options_section,
        ] {
            section(&own, &mut text)?;
        }
        let sections = String::from_utf8_lossy(&text).replace(".SH ", ".SS ");
        page += &format!(
            ".SH \"STATISTICIAN {}\"\n{sections}{}",
            command.get_name().to_uppercase(),
            verbatim(command)
        );
    }
    Ok(page)
}

/// The examples of a command, with their lines as they are.
fn verbatim(command: &clap::Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    format!(".PP\n.nf\n{}\n.fi\n", text.replace('\\', r"\e").replace('-', r"\-"))
}
