//! The subcommands, and what they share.

mod convert;
mod flags;
mod run;

use clap::{Arg, ArgMatches, Command, value_parser};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// A failure is a message for the user.
type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

pub fn run() -> Outcome {
    let files = Arg::new("files")
        .value_name("FILE")
        .help("Tables of forecasts and observations, or zip archives and folders of them")
        .num_args(1..)
        .required(true)
        .value_parser(value_parser!(PathBuf));
    let convert = Command::new("convert")
        .about("Print the files as a clean table, and say how they were read")
        .arg(files.clone())
        .args(flags::for_reading());
    let folder = Arg::new("out").long("out").value_name("DIR").help("Write the result files into this folder");
    let threads = Arg::new("threads").long("threads").value_name("N").help("Threads to use [default: all cores]");
    let cache = Arg::new("cache").long("cache").value_name("DIR").value_parser(value_parser!(PathBuf));
    let cache = cache.help("Keep fits and scores in this folder, and compute only what it lacks");
    let run = Command::new("run")
        .about("Fit, combine and verify forecasts, and print the score table")
        .args([files, folder.value_parser(value_parser!(PathBuf)), threads.value_parser(value_parser!(NonZeroUsize))])
        .arg(cache)
        .args(flags::for_studies())
        .args(flags::for_reading());
    let matches = Command::new("poolcast")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([run, convert])
        .get_matches();
    match matches.subcommand() {
        Some(("run", arguments)) => {
            let settings = flags::settings(arguments)?;
            let path = |name| arguments.get_one::<PathBuf>(name).map(PathBuf::as_path);
            let leads = convert::read_leads(&paths(arguments), &settings)?;
            run::run(leads, &settings, arguments.get_one("threads").copied(), path("out"), path("cache"))
        }
        Some((_, arguments)) => convert::run(&paths(arguments), &flags::settings(arguments)?),
        None => Ok(()),
    }
}

fn paths(arguments: &ArgMatches) -> Vec<PathBuf> {
    arguments.get_many("files").into_iter().flatten().cloned().collect()
}
