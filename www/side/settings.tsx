// The settings: the few that matter most in view, and the rest folded away.
import { Field } from "../parts/field";
import { Fold } from "../parts/fold";
import { READ_LABELS } from "../parts/reading";
import { readOptionNames } from "../pkg/poolcast";
import { isNarrow } from "../state/display";
import { changeOrSay, settings } from "../state/inputs";
import { forget } from "../state/keeping";
import type { SettingName } from "../state/schema";
import { hasLeads, inUse, latest } from "../state/study";
import { Components } from "./components";
import { Methods } from "./methods";

const SLIDER_END = 150;
/** The slider stands here until the engine has chosen a window. */
const FIRST_WINDOW = 30;

const GROUPS: [string, Partial<Record<SettingName, string>>][] = [
  ["Paper's preset and period", { preset: "Preset", from: "First date", to: "Last date", seed: "Seed" }],
  ["Fitting", { objective: "Objective", slopes: "Slopes", switch_threshold: "Switching threshold" }],
  [
    "Training sets",
    {
      training_time: "Dates for EMOS",
      training_space: "Stations for EMOS",
      pool_time: "Dates for pools",
      pool_space: "Stations for pools",
      clusters: "Clusters",
    },
  ],
  [
    "Pools and components",
    { early_pools: "Begin pools early", shrinkage: "Shrinkage (cases)", bm_components: "Betas in BM" },
  ],
  [
    "Bayesian mixture (BMC)",
    {
      dry_days: "Dry days",
      bmc_burn_in: "Burn-in",
      bmc_thinning: "Thinning",
      bmc_draws: "Draws",
      bmc_psi_shape: "Shape for ψ",
      bmc_psi_rate: "Rate for ψ",
      bmc_mu_shape: "Shape for μ",
      bmc_nu_shape: "Shape for ν",
      bmc_nu_scale: "Scale for ν",
      bmc_weight_shape: "Shape for weights",
    },
  ],
  [
    "Verification",
    {
      threshold: "Threshold",
      thresholds: "Further thresholds",
      coverage: "Interval's probability",
      dm: "Test",
      block_length: "Block length",
      doubtful: "Doubtful observations",
      hide_stations: "Hide stations in turn (folds)",
      scenarios: "Scenarios of",
      quantiles: "Quantile levels",
      decompose: "Parts of the CRPS in scores.csv",
      given: "Given forecasts with a row",
    },
  ],
];

function WindowSlider() {
  const overview = inUse.value;
  const length = settings.value.window ?? overview?.settings.window ?? FIRST_WINDOW;
  return (
    <input
      type="range"
      aria-label="Slider for the window"
      min={2}
      max={Math.max(length, Math.min(SLIDER_END, overview?.largestWindow ?? SLIDER_END))}
      value={length}
      onInput={(event) => changeOrSay({ window: event.currentTarget.valueAsNumber })}
    />
  );
}

function Form() {
  const ofStudy = Object.keys(settings.value).filter((name) => !readOptionNames().includes(name));
  const leadGuess = latest.value && hasLeads(latest.value) ? (settings.value.leads ?? "all") : undefined;
  const ofScenarios = { choices: inUse.value?.methods.map(({ id }) => id), guess: "none" };
  const reset = () => changeOrSay(Object.fromEntries(ofStudy.map((name) => [name, undefined])));
  return (
    <>
      <div class="essentials">
        <Field name="window" label="Window (dates)" isTerse />
        <WindowSlider />
        <Field name="lead_hours" label={READ_LABELS.lead_hours} guess={leadGuess} isTerse />
        <Field name="unit" label="Unit on axes" guess={inUse.value?.unit ?? "not stated"} isTerse />
        <Methods />
      </div>
      <div>
        {GROUPS.map(([title, labels]) => {
          const hasComponents = "shrinkage" in labels;
          const changed = ofStudy.filter((name) => name in labels || (hasComponents && name === "components"));
          return (
            <Fold key={title} title={title} note={changed.length > 0 ? `${changed.length} set` : undefined}>
              {Object.entries(labels).map(([name, label]) => (
                <Field key={name} name={name as SettingName} label={label} {...(name === "scenarios" && ofScenarios)} />
              ))}
              {hasComponents && <Components />}
            </Fold>
          );
        })}
      </div>
      <div class="heading">
        <button type="button" class="link" disabled={ofStudy.length === 0} onClick={reset}>
          Reset settings
        </button>
        <button type="button" class="link" onClick={forget}>
          Forget my files and settings
        </button>
      </div>
    </>
  );
}

export function SettingsPanel() {
  const { window, lead_hours, methods } = inUse.value?.settings ?? {};
  const note = window ? `window ${window} · lead ${lead_hours} h · ${methods?.length} methods` : undefined;
  return (
    <section class="settings" aria-label="Settings">
      {isNarrow.value ? (
        <Fold title="Settings" note={note}>
          <Form />
        </Fold>
      ) : (
        <Form />
      )}
    </section>
  );
}
