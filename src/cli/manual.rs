//! Shell completions and the man page, both made from the commands themselves.

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::console::Console;
use super::{Outcome, Status};

pub(super) fn completions(shell: Shell, console: &mut Console) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "parsewalk", &mut script);
    console.verbatim(&String::from_utf8_lossy(&script))?;
    Ok(Status::Yes)
}

/// One page, with a section for each command's own arguments.
pub(super) fn man(console: &mut Console) -> Outcome {
    let (command, mut page) = (Arguments::command(), Vec::new());
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for own in command.get_subcommands() {
        let (mut section, name) = (Vec::new(), own.get_name().to_uppercase());
        let man = clap_mangen::Man::new(own.clone().disable_help_flag(true));
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        let text =
            String::from_utf8_lossy(&section).replacen(".SH DESCRIPTION", &format!(".SH \"PARSEWALK {name}\""), 1);
        page.extend(text.replace(".SH SYNOPSIS", ".PP").replace(".SH OPTIONS", ".PP").bytes());
    }
    whole.render_extra_section(&mut page)?;
    console.verbatim(&String::from_utf8_lossy(&page))?;
    Ok(Status::Yes)
}
