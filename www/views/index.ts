import type { FunctionComponent } from "preact";
import { LEARN } from "../learn/link";
import { LearnView } from "../learn/view";
import { MODEL_VIEW } from "../state/model";
import type { Backtest } from "../state/study";
import { CalibrationView } from "./calibration";
import { ImportView } from "./data";
import { ForecastView } from "./forecast";
import { LeadsView } from "./leads";
import { CompareButton } from "./models";
import { ParametersView } from "./parameters";
import { SavedModelView } from "./saved-model";
import { ScoresView } from "./scores";
import { SignificanceView } from "./significance";
import { WindowView } from "./window";

/** A view has either `Results`, which need a backtest and fade while it is stale, or `Content`, which does not. */
export type View = {
  id: string;
  label: string;
  question: string;
  Results?: FunctionComponent<{ backtest: Backtest }>;
  Content?: FunctionComponent;
  /** It stands beside the question. */
  Offer?: FunctionComponent<{ backtest: Backtest }>;
  needsObservations?: boolean;
};

export const VIEWS: [View, ...View[]] = [
  {
    id: "scores",
    label: "Scores",
    question: "Which method is best, and by how much?",
    Results: ScoresView,
    Offer: CompareButton,
  },
  { id: "forecast", label: "Forecast", question: "What do the methods forecast?", Results: ForecastView },
  { id: "leads", label: "Leads", question: "How far ahead does the forecast have skill?", Results: LeadsView },
  {
    id: "calibration",
    label: "Calibration",
    question: "Can I trust the probabilities?",
    Results: CalibrationView,
    needsObservations: true,
  },
  { id: "parameters", label: "Parameters", question: "What did the fits learn?", Results: ParametersView },
  {
    id: "significance",
    label: "Significance",
    question: "Is the difference real?",
    Results: SignificanceView,
    needsObservations: true,
  },
  { id: "window", label: "Window", question: "How long should I train?", Results: WindowView, needsObservations: true },
  {
    id: MODEL_VIEW,
    label: "Model",
    question: "What does a saved model forecast for a new run?",
    Content: SavedModelView,
  },
  { id: "data", label: "Data", question: "Were my files read correctly?", Content: ImportView },
  { id: LEARN, label: "Learn", question: "What does all this mean?", Content: LearnView },
];
