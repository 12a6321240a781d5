// The simulated examples.
import type { Example, Settings, Variable } from "../pkg/poolcast";

type Entry = { label: string; variable: Variable; settings: Settings };

export const EXAMPLES: Record<Example, Entry> = {
  "ten-days": {
    label: "Ten days",
    variable: "temperature",
    settings: {
      methods: ["climatology", "lp", "slp", "blp"],
      components: ["normal:members=coarse", "normal:members=fine"],
    },
  },
  wind: { label: "Wind", variable: "wind", settings: {} },
  precipitation: { label: "Precipitation", variable: "precipitation", settings: {} },
  temperature: { label: "Temperature", variable: "temperature", settings: {} },
  "three-teams": { label: "Teams", variable: "temperature", settings: {} },
};

export function isExample(name: unknown): name is Example {
  return typeof name === "string" && Object.hasOwn(EXAMPLES, name);
}
