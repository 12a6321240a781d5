// The lessons' words. Their knobs and figures come from the engine, under the same ids.

/** The knob that counts days or steps. */
export type Counter = {
  knob: string;
  /** The labels of the two buttons that advance it. */
  step: string;
  play: string;
  /** Counts per second when playing starts. */
  pace: number;
  /** Whether its steps move the other knobs. */
  movesKnobs?: boolean;
};

export type Lesson = {
  id: string;
  /** The short name in the list of lessons. */
  label: string;
  title: string;
  text: string;
  question: string;
  answer: string;
  /** Knobs that a presentation does without. */
  details: string[];
  counter?: Counter;
};

const DAYS = { knob: "days", step: "Add a day", play: "Play", pace: 3 };

export const LESSONS: [Lesson, ...Lesson[]] = [
  {
    id: "ranks",
    label: "Raw ensembles",
    title: "Why raw ensembles mislead",
    text: `An ensemble runs a weather model several times, and its members stand for what might happen. If they do
      that well, the observation is just one more member, as likely to come first as fifth or last. Real ensembles
      tend to lean one way and to huddle together. One day cannot show this, but the ranks of many days can.`,
    question:
      "Add a few days, then play. Which shape forms? Now set the spread to 1 and the bias to 2: which bar wins?",
    answer: `A U, because members that huddle leave the observation outside. With a warm bias the first bar wins: the
      observation is often colder than every member. Only bias 0 with spread 1 is flat.`,
    details: ["members"],
    counter: DAYS,
  },
  {
    id: "crps",
    label: "The CRPS",
    title: "The CRPS as an area",
    text: `A forecast's CDF climbs from 0 to 1. Someone who knew the outcome would draw a single step at the
      observation. The CRPS squares the gap between the two and adds it up, so it punishes both missing and hedging.
      A bold forecast can be lucky on one day, but over many days nothing beats stating the true distribution.`,
    question: "Make the area as small as you can. Does that forecast also win over many days? Can any beat the star?",
    answer: `A sharp forecast right on the observation has almost no area, but it pays on all the other days. Over a
      few days you can beat the honest forecast by luck; as the days add up, that margin shrinks to nothing. Such a
      score is called proper.`,
    details: ["observed", "mean", "sd"],
    counter: DAYS,
  },
  {
    id: "emos",
    label: "EMOS",
    title: "What EMOS does",
    text: `EMOS turns an ensemble into a smooth distribution. Here that is a normal distribution with mean a₀ + a₁ × (ensemble
      mean) and variance b₀ + b₁ × (ensemble variance). The sliders start by taking the ensemble at its word. Fitting
      means finding the four numbers with the lowest mean CRPS on past cases.`,
    question: "How low can you get the score by hand? Then let the optimiser finish. What happens to the histogram?",
    answer: `Place the line first, then widen the intervals. The optimiser moves all four numbers at once, along the
      score's slope and curvature. It never looks at the histogram, which flattens all the same. It ends near the
      truth and not on it, since the training set is only a sample.`,
    details: ["steps"],
    counter: { knob: "steps", step: "Take a step", play: "Optimise", pace: 1.5, movesKnobs: true },
  },
  {
    id: "pooling",
    label: "Pooling",
    title: "Pooling widens",
    text: `Forecasters A and B are both calibrated, and each knows something that the other does not. The linear pool
      (LP) averages their distributions, giving A the weight ω. Their disagreement then adds to their own spread. SLP
      answers by stretching each forecast by a factor c; BLP bends the pool's CDF through a beta CDF with shapes α and β.`,
    question:
      "Set ω to 0, 1 and 0.5. Which histograms are flat, and which score is best? Repair the pool with c, or with α and β.",
    answer: `Each forecaster alone is flat. The even pool scores better than both, yet it is too wide. A stretch near
      0.7, or α and β near 2, flattens its histogram and lowers the score further. Unequal α and β shift it sideways.`,
    details: ["day"],
  },
  {
    id: "averaging",
    label: "Two averages",
    title: "Average the chances, or the quantiles?",
    text: `There are two ways to meet in the middle. The linear pool (LP) asks both forecasters for the chance of each
      value, and averages the chances. The quantile average (QA) asks for the value at each chance, and averages the
      values. Both have the same mean. But LP keeps the forecasters' disagreement as spread, and QA throws it away.`,
    question:
      "Which average scores better? Now make both forecasters too sure, with a spread of 0.4. Does it still win?",
    answer: `Calibrated forecasters have allowed for their own errors already, so LP counts those twice and QA wins. If
      they are too sure of themselves, their disagreement is the spread that they lack, and LP wins. Without
      disagreement the two are the same. So try both on your own forecasts.`,
    details: ["day"],
  },
  {
    id: "dry",
    label: "Dry days",
    title: "Dry days and the jump at zero",
    text: `Many days have exactly no rain, so a rain forecast puts a lump of probability on zero and its CDF jumps
      there. The PIT is the height of the CDF at the observation, but a dry day has a whole jump to choose from.
      Drawing its height at random within the jump lets a calibrated forecast look flat again.`,
    question: "This forecast is perfect. Which histogram says so? Give it an error: does the randomness hide that?",
    answer: `Only the randomised one. It does not hide the error: the dry days are spread over a jump of the wrong
      size, so the bars on the left end up too high or too low. It cannot show anything within the jump, though.`,
    details: [],
    counter: DAYS,
  },
  {
    id: "bmc",
    label: "BMC",
    title: "BMC: letting the data choose the curve",
    text: `This pool has a fault that no single beta CDF can repair: the observations fall either low or high in it.
      BMC bends the pool through a mixture of betas, and leaves their number open. A Markov chain wanders among the
      mixtures that fit, adding and dropping betas as it goes. The forecast is the average over its journey.`,
    question: "Step the chain, then run it. What settles, and what never does? What changes with only 20 cases?",
    answer: `The mean curve settles near the truth, while the betas and their number keep changing: the chain samples
      and does not optimise. With 20 cases the band is wide, and the prior holds the curve nearer to the diagonal.`,
    details: ["fault"],
    counter: { knob: "sweeps", step: "One sweep", play: "Run", pace: 4 },
  },
  {
    id: "significance",
    label: "Really better?",
    title: "Is it really better?",
    text: `A method can look better without being so, in three ways. A model with more coefficients fits its own
      training window more closely, even if all it learns is noise. A test that counts every station as fresh
      evidence is too easily impressed, because neighbours share their weather and so their luck. And so is one that
      counts every date, because a spell of weather that suits one method lasts for days.`,
    question: "How long a window makes the extra slopes harmless? How much correlation, or persistence, fools a test?",
    answer: `The loss fades slowly, and is still a few percent at 120 cases. With 20 stations, a correlation of only
      0.05 about triples the false alarms. A persistence of 0.5 makes the test by dates cry wolf in a quarter of the
      studies. So Poolcast scores only cases that a fit has not seen, and its robust test judges a difference by how
      much it varies from one stretch of dates to the next.`,
    details: ["members"],
  },
  {
    id: "order",
    label: "Scenarios",
    title: "Why scenarios need an order",
    text: `Calibration treats each night alone, so it cannot say whether a cold night is followed by another. The raw
      members can: each is a course that the weather might take. Ensemble copula coupling gives the coldest calibrated
      value of each night to the member that was coldest, and so on. The values are calibrated, and their order is
      the model's.`,
    question: "What is the chance of frost on any night? At which persistence does the order stop mattering?",
    answer: `Shuffled members give every night a new roll of the dice, and so overstate the chance of at least one
      frost. In the raw order, frosts come in spells and spare more members, as in truth. Only at a persistence of 0
      do the two agree. The order is no better than the model's, though: calibration does not mend it.`,
    details: ["mean", "members"],
  },
];
