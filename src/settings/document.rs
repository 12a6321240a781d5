//! Settings as JSON: reading with every bound checked, writing, and the schema that flags and forms are made from.

use super::fields::{Settings, VERSION};
use crate::Error;
use crate::methods::{Descriptor, GIVEN, Method};
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value};

impl Settings {
    /// Reads settings from a JSON object, such as a `settings.json`. Whatever it leaves out takes its default.
    ///
    /// # Errors
    /// If the text is not JSON, is of a later format, or holds a setting that is unknown or out of bounds.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let mut fields: Map<String, Value> = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|cause| Error::settings(format!("The settings are not a JSON object: {cause}.")))?;
        fields.retain(|_, value| !value.is_null());
        if let Some(version) = fields.get("version").filter(|version| version.as_u64() != Some(VERSION.into())) {
            return Err(Error::settings(format!(
                "The settings have format version {version}, but this Poolcast reads version {VERSION}."
            )));
        }
        move_given_names(&mut fields);
        let schema = schema();
        for (name, value) in &fields {
            let rule = schema["properties"]
                .get(name)
                .ok_or_else(|| Error::settings(format!("There is no setting \"{name}\".")))?;
            check(value, rule).map_err(|cause| Error::settings(format!("The setting {name} {cause}.")))?;
        }
        serde_json::from_value(Value::Object(fields))
            .map_err(|cause| Error::settings(format!("The settings cannot be read: {cause}.")))
    }

    /// Holds settings that were set in code to the bounds of a settings file.
    pub(crate) fn check(&self) -> Result<(), Error> {
        // JSON has no NaN or infinity, and would take them for settings that are left out.
        let numbers = [("shrinkage", Some(self.shrinkage)), ("coverage", self.coverage), ("threshold", self.threshold)];
        let quantiles = self.quantiles.iter().map(|&level| ("quantiles", Some(level)));
        let thresholds = self.thresholds.iter().map(|&threshold| ("thresholds", Some(threshold)));
        for (name, number) in numbers.into_iter().chain(quantiles).chain(thresholds) {
            if let Some(number) = number.filter(|number| !number.is_finite()) {
                return Err(Error::settings(format!("The setting {name} must be a finite number, not {number}.")));
            }
        }
        Self::from_json(&self.to_json()).map(drop)
    }

    /// The text of a `settings.json`.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// A JSON Schema of the settings, with each one's description, default and bounds.
    #[doc(hidden)]
    pub fn json_schema() -> String {
        schema().to_string()
    }
}

/// Turns each method `given:NAME` into the method `given`, with its name in the setting of that name.
fn move_given_names(fields: &mut Map<String, Value>) {
    let mut names = Vec::new();
    for method in fields.get_mut("methods").and_then(Value::as_array_mut).into_iter().flatten() {
        if let Some(name) = method.as_str().and_then(|id| id.strip_prefix(GIVEN)) {
            names.push(Value::from(name));
            *method = Method::Given.id().into();
        }
    }
    if !names.is_empty()
        && let Some(given) = fields.entry("given").or_insert(Value::Array(Vec::new())).as_array_mut()
    {
        given.extend(names);
    }
}

/// The derived schema, simplified so that a setting has one `type` and lists any words in `oneOf`.
fn schema() -> Value {
    let generator = SchemaSettings::draft2020_12().with(|options| options.inline_subschemas = true).into_generator();
    let mut schema = generator.into_root_schema_for::<Settings>().to_value();
    schema["properties"].as_object_mut().into_iter().flat_map(Map::values_mut).for_each(simplify);
    let words = schema["properties"]["methods"]["items"]["oneOf"].as_array_mut().into_iter().flatten();
    Method::ALL.iter().zip(words).for_each(|(method, word)| describe(*method, word));
    schema
}

/// Adds to a method's entry in the schema what the form needs.
fn describe(method: Method, entry: &mut Value) {
    let Descriptor { label, role, suits, is_default_for, .. } = method.descriptor();
    entry["title"] = label.into();
    entry["role"] = serde_json::json!(role);
    entry["suits"] = serde_json::json!(suits);
    entry["defaultFor"] = serde_json::json!(is_default_for);
}

fn simplify(rule: &mut Value) {
    let Some(rule) = rule.as_object_mut() else { return };
    if let Some(Value::Object(inner)) = rule.remove("anyOf").map(|mut alternatives| alternatives[0].take()) {
        for (key, value) in inner {
            rule.entry(key).or_insert(value);
        }
    }
    if let Some(Value::Array(words)) = rule.remove("enum") {
        let words = words.iter().filter(|word| word.is_string()).map(|word| serde_json::json!({ "const": word }));
        rule.insert("oneOf".into(), words.collect());
    }
    let kind = rule.entry("type").or_insert("string".into());
    if kind.is_array() {
        *kind = kind[0].take();
    }
    if let Some(Value::String(description)) = rule.get_mut("description") {
        *description = description.replace('\n', " ");
    }
    rule.get_mut("items").into_iter().for_each(simplify);
}

fn check(value: &Value, rule: &Value) -> Result<(), String> {
    if let Some(choices) = rule["oneOf"].as_array() {
        let words: Vec<_> = choices.iter().filter_map(|choice| choice["const"].as_str()).collect();
        let is_known = value.as_str().is_some_and(|word| words.contains(&word));
        return if is_known { Ok(()) } else { Err(format!("must be one of {}, not {value}", words.join(", "))) };
    }
    match rule["type"].as_str() {
        Some(kind @ ("integer" | "number")) => {
            let low = rule["minimum"].as_f64().unwrap_or(0.0);
            let high = rule["maximum"].as_f64().unwrap_or(u32::MAX.into());
            let is_of_kind = kind == "number" || value.is_i64();
            if is_of_kind && value.as_f64().is_some_and(|number| (low..=high).contains(&number)) {
                return Ok(());
            }
            let noun = if kind == "integer" { "a whole number" } else { "a number" };
            Err(format!("must be {noun} from {low} to {high}, not {value}"))
        }
        Some("array") => {
            let items = value.as_array().ok_or_else(|| format!("must be a list, not {value}"))?;
            match rule["maxItems"].as_u64().unwrap_or(1000) {
                most if items.len() as u64 > most => Err(format!("can hold {most} entries, not {}", items.len())),
                _ => items.iter().try_for_each(|item| check(item, &rule["items"])),
            }
        }
        Some("string") if !value.is_string() => Err(format!("must be text, not {value}")),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        Settings::from_json(text).unwrap_err().to_string()
    }

    #[test]
    fn written_settings_read_back() {
        let text = r#"{"window": 43, "methods": ["tn", "lp-pi"], "lead_hours": 42, "threshold": -3.5, "dm": "cases"}"#;
        let settings = Settings::from_json(text).unwrap();
        assert_eq!((settings.window, settings.read.lead_hours, settings.threshold), (Some(43), Some(42.0), Some(-3.5)));
        assert_eq!(Settings::from_json(&settings.to_json()).unwrap(), settings);
    }

    #[test]
    fn refusals_name_the_setting_and_its_bounds() {
        assert_eq!(refusal(r#"{"window": 1}"#), "The setting window must be a whole number from 2 to 3650, not 1.");
        assert!(refusal(r#"{"window": 30.5}"#).contains("whole number"));
        assert!(refusal(r#"{"lead_hours": -1}"#).contains("lead_hours must be a number from 0"));
        assert!(refusal(r#"{"methods": ["tn", "x"]}"#).contains("one of raw, climatology, given, normal"));
        assert!(refusal(r#"{"variable": "snow"}"#).contains("wind, precipitation, temperature"));
        assert!(refusal(r#"{"windw": 3}"#).contains("no setting \"windw\""));
        assert!(refusal(r#"{"version": 2}"#).contains("version 2"));
        assert!(refusal("[1]").contains("not a JSON object"));
    }
}
