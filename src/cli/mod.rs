//! The `poolcast` command. It is public only so that the binary can call it, and is no part of the library's interface.

mod console;
mod convert;
mod fit;
mod flags;
mod inputs;
mod outputs;
mod predict;
mod run;
mod warnings;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use console::CommandResult;
use fit::FitCommand;
use predict::PredictCommand;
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

fn path_flag(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value_name).help(help).value_parser(value_parser!(PathBuf))
}

/// A subcommand that reads files.
fn subcommand(name: &'static str, about: &'static str) -> Command {
    let files = Arg::new("files")
        .value_name("FILE")
        .help("Tables of forecasts and observations, or zip archives and folders of them")
        .num_args(1..)
        .required(true)
        .value_parser(value_parser!(PathBuf));
    let strict = Arg::new("strict").long("strict").action(ArgAction::SetTrue);
    let strict = strict.help("End with status 2, and write nothing, if there is any warning");
    Command::new(name).about(about).args([files, strict])
}

fn command() -> Command {
    let threads = Arg::new("threads").long("threads").value_name("N").help("Threads to use [default: all cores]");
    let of_fitting = [
        threads.value_parser(value_parser!(NonZeroUsize)),
        path_flag("cache", "DIR", "Keep fits and scores in this folder, and compute only what it lacks"),
    ];
    let run = subcommand("run", "Fit, combine and verify forecasts, and print the score table")
        .arg(path_flag("out", "DIR", "Write the result files into this folder"))
        .arg(path_flag("report", "FILE", "Write the page's report, as one HTML file"))
        .args(of_fitting.clone())
        .args(flags::for_studies());
    let fit = subcommand("fit", "Fit one method on all that is known, for every lead time, and save it")
        .arg(path_flag("model", "FILE", "The model file to write").required(true))
        .arg(
            Arg::new("method").long("method").value_name("ID").default_value("auto").help("The method, or a component"),
        )
        .args(of_fitting)
        .args(flags::for_fitting());
    let predict = subcommand("predict", "Print a saved model's forecasts for new runs")
        .arg(path_flag("model", "FILE", "The model file to read").required(true))
        .arg(path_flag("report", "FILE", "Write a meteogram for each station, as one HTML file"))
        .args(flags::for_predicting());
    let convert = subcommand("convert", "Print the files as a clean table, and say how they were read");
    Command::new("poolcast")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([run, fit, predict, convert].map(|own| own.args(flags::for_reading())))
}

fn dispatch(subcommand: &str, arguments: &ArgMatches, warnings: &mut Warnings) -> CommandResult {
    let files: Vec<PathBuf> = arguments.get_many("files").into_iter().flatten().cloned().collect();
    let settings = flags::settings(arguments)?;
    warnings.add(&flags::repeated(arguments))?;
    let path = |name: &str| arguments.get_one::<PathBuf>(name).cloned();
    let threads = || arguments.get_one("threads").copied();
    let (settings_file, model) = (path("settings"), || path("model").unwrap_or_default());
    match subcommand {
        "convert" => convert::convert(&files, &settings, warnings),
        "fit" => {
            let method = arguments.get_one::<String>("method").cloned().unwrap_or_default();
            FitCommand {
                files,
                settings,
                settings_file,
                method,
                model: model(),
                threads: threads(),
                cache: path("cache"),
            }
            .run(warnings)
        }
        "predict" => PredictCommand { files, settings, model: model(), report: path("report") }.run(warnings),
        _ => {
            let (out, cache, report) = (path("out"), path("cache"), path("report"));
            RunCommand { files, settings, settings_file, threads: threads(), out, cache, report }.run(warnings)
        }
    }
}
