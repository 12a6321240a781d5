//! The `poolcast` command. It is public only so that the binary can call it, and is no part of the library's interface.

mod console;
mod convert;
mod flags;
mod inputs;
mod run;
mod warnings;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use console::CommandResult;
use run::RunCommand;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use warnings::Warnings;

const FAILURE: u8 = 2;

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    let matches = command().get_matches();
    let Some((subcommand, arguments)) = matches.subcommand() else { return ExitCode::SUCCESS };
    let mut warnings = Warnings::new(arguments.get_flag("strict"));
    let outcome = dispatch(subcommand, arguments, &mut warnings);
    if let Err(cause) = &outcome {
        console::say(cause.downcast_ref().map(crate::Error::notes).unwrap_or_default());
        console::say([format!("error: {cause}")]);
    }
    warnings.print();
    outcome.map_or(ExitCode::from(FAILURE), |()| ExitCode::SUCCESS)
}

fn command() -> Command {
    let files = Arg::new("files")
        .value_name("FILE")
        .help("Tables of forecasts and observations, or zip archives and folders of them")
        .num_args(1..)
        .required(true)
        .value_parser(value_parser!(PathBuf));
    let strict = Arg::new("strict").long("strict").action(ArgAction::SetTrue);
    let strict = strict.help("End with status 2, and write nothing, if there is any warning");
    let convert = Command::new("convert")
        .about("Print the files as a clean table, and say how they were read")
        .args([files.clone(), strict.clone()])
        .args(flags::for_reading());
    let folder = Arg::new("out").long("out").value_name("DIR").help("Write the result files into this folder");
    let threads = Arg::new("threads").long("threads").value_name("N").help("Threads to use [default: all cores]");
    let cache = Arg::new("cache").long("cache").value_name("DIR").value_parser(value_parser!(PathBuf));
    let cache = cache.help("Keep fits and scores in this folder, and compute only what it lacks");
    let run = Command::new("run")
        .about("Fit, combine and verify forecasts, and print the score table")
        .args([files, folder.value_parser(value_parser!(PathBuf)), threads.value_parser(value_parser!(NonZeroUsize))])
        .args([cache, strict])
        .args(flags::for_studies())
        .args(flags::for_reading());
    Command::new("poolcast")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([run, convert])
}

fn dispatch(subcommand: &str, arguments: &ArgMatches, warnings: &mut Warnings) -> CommandResult {
    let files: Vec<PathBuf> = arguments.get_many("files").into_iter().flatten().cloned().collect();
    let settings = flags::settings(arguments)?;
    warnings.add(&flags::repeated(arguments))?;
    if subcommand == "convert" {
        return convert::convert(&files, &settings, warnings);
    }
    let path = |name: &str| arguments.get_one::<PathBuf>(name).cloned();
    let threads = arguments.get_one("threads").copied();
    RunCommand { files, settings, settings_file: path("settings"), threads, out: path("out"), cache: path("cache") }
        .run(warnings)
}
