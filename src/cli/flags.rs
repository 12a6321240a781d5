//! One flag per setting, made from the settings' schema.

use super::console::CommandResult;
use crate::methods::GIVEN;
use crate::{ReadOptions, Settings};
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use serde_json::{Map, Value};
use std::path::PathBuf;

/// Lists that may be typed with commas. Other lists hold users' names, which may hold commas themselves.
const COMMA_LISTS: [&str; 6] = ["methods", "given", "leave_out", "components", "quantiles", "thresholds"];

const OF_VERIFYING: [&str; 12] = [
    "methods",
    "given",
    "from",
    "dm",
    "block_length",
    "coverage",
    "threshold",
    "thresholds",
    "quantiles",
    "decompose",
    "scenarios",
    "unit",
];

pub fn for_reading() -> Vec<Arg> {
    let file = Arg::new("settings")
        .long("settings")
        .value_name("FILE")
        .help("A settings.json to start from; flags override it")
        .value_parser(value_parser!(PathBuf));
    let flags = rules().into_iter().filter(|(name, _)| concerns_reading(name));
    flags.map(|(name, rule)| flag(&name, &rule).help_heading("Reading")).chain([file]).collect()
}

pub fn for_studies() -> Vec<Arg> {
    let flags = rules().into_iter().filter(|(name, _)| !concerns_reading(name));
    flags.map(|(name, rule)| flag(&name, &rule).help_heading("Study")).collect()
}

/// The settings that change a fit. A model is of one method, and is not verified.
pub fn for_fitting() -> Vec<Arg> {
    for_studies().into_iter().filter(|flag| !OF_VERIFYING.contains(&flag.get_id().as_str())).collect()
}

/// The settings that choose the columns of a model's forecasts.
pub fn for_predicting() -> Vec<Arg> {
    let rules = rules();
    let own = |name: &str, help: &'static str| flag(name, &rules[name]).help(help).help_heading("Columns");
    let scenarios = own("scenarios", "Add the calibrated members, in the order of the raw ones");
    vec![
        own("quantiles", "The levels of the quantiles [default: 0.05,0.25,0.5,0.75,0.95]"),
        own("thresholds", "Add the chance of exceeding each of these values").alias("threshold"),
        scenarios.value_name("METHOD").num_args(0..=1).default_missing_value(""),
    ]
}

/// The settings file, if there is one, with the flags laid over it.
pub fn settings(arguments: &ArgMatches) -> CommandResult<Settings> {
    let mut fields = Map::new();
    if let Some(path) = arguments.get_one::<PathBuf>("settings") {
        let named = |cause: &dyn std::error::Error| format!("{}: {cause}", path.display());
        let text = std::fs::read_to_string(path).map_err(|cause| named(&cause))?;
        fields = serde_json::from_str(&Settings::from_json(&text).map_err(|cause| named(&cause))?.to_json())?;
    }
    if arguments.contains_id("lead_hours") {
        fields.shift_remove("leads");
    }
    for (name, rule) in rules() {
        if matches!(arguments.try_get_one::<bool>(&name), Ok(Some(true))) {
            fields.insert(name, true.into());
            continue;
        }
        let Ok(Some(mut texts)) = arguments.try_get_many::<String>(&name) else { continue };
        let value = if rule["type"] == "array" {
            Some(texts.map(|text| typed(text, &rule["items"])).collect())
        } else {
            texts.next_back().map(|text| typed(text, &rule))
        };
        fields.insert(name, value.into());
    }
    Ok(Settings::from_json(&Value::Object(fields).to_string())?)
}

/// A warning for each flag that takes one value and was given several. The last counts, so that a script may override
/// its own defaults.
pub fn repeated(arguments: &ArgMatches) -> Vec<String> {
    let warning = |(name, rule): (String, Value)| {
        let values: Vec<&String> = arguments.try_get_many(&name).ok()??.collect();
        let (first, last) = (values.first()?, values.last()?);
        let flag = name.replace('_', "-");
        let remedy = if name == "lead_hours" { "Give it once, or list several with --leads." } else { "Give it once." };
        let is_lost = rule["type"] != "array" && values.iter().any(|value| value != last);
        is_lost.then(|| {
            format!("--{flag} takes one value, but was given {first} and then {last}. The last counts. {remedy}")
        })
    };
    rules().into_iter().filter_map(warning).collect()
}

fn rules() -> Map<String, Value> {
    let mut schema: Value = serde_json::from_str(&Settings::json_schema()).unwrap_or_default();
    let mut rules: Map<_, _> = serde_json::from_value(schema["properties"].take()).unwrap_or_default();
    rules.shift_remove("version");
    rules
}

fn concerns_reading(name: &str) -> bool {
    serde_json::to_value(ReadOptions::default()).is_ok_and(|options| options.get(name).is_some())
}

fn flag(name: &str, rule: &Value) -> Arg {
    let choices = rule["oneOf"].as_array().or(rule["items"]["oneOf"].as_array());
    let mut help = rule["description"].as_str().unwrap_or_default().to_owned();
    if let Some(choices) = choices {
        let words: Vec<_> = choices.iter().filter_map(|choice| choice["const"].as_str()).collect();
        help += &format!(" [{}]", words.join(", "));
    } else if rule["maximum"].is_number() {
        help += &format!(" [{} to {}]", rule["minimum"], rule["maximum"]);
    }
    if rule["default"].is_number() || rule["default"].is_string() {
        help += &format!(" [default: {}]", rule["default"].to_string().trim_matches('"'));
    }
    let flag = Arg::new(name.to_owned()).long(name.replace('_', "-")).help(help);
    if rule["type"] == "boolean" {
        return flag.action(ArgAction::SetTrue);
    }
    let is_comma_list = COMMA_LISTS.contains(&name);
    let value_name = match rule["type"].as_str() {
        _ if is_comma_list => "A,B,...",
        _ if choices.is_some() => "WORD",
        Some("integer" | "number") => "N",
        _ => "TEXT",
    };
    flag.value_name(value_name)
        .action(ArgAction::Append)
        .allow_negative_numbers(true)
        .allow_hyphen_values(matches!(name, "bounds" | "thresholds"))
        .value_delimiter(is_comma_list.then_some(','))
}

/// Text that is not of the setting's type stays text, so that the settings' own check explains it.
fn typed(text: &str, rule: &Value) -> Value {
    match rule["type"].as_str() {
        _ if text.trim().starts_with(GIVEN) => text.trim().into(),
        _ if rule["oneOf"].is_array() => text.trim().to_lowercase().into(),
        Some("integer" | "number") => match (text.parse::<i64>(), text.parse::<f64>()) {
            (Ok(whole), _) => whole.into(),
            (_, Ok(number)) if number.is_finite() => number.into(),
            _ => text.into(),
        },
        _ => text.into(),
    }
}
