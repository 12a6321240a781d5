// Made-up wind forecasts, the same every time.

export const MEMBERS = ["ctrl", "p1", "p2", "p3", "p4", "p5"];

export function windRows({ days = 110, stations = ["North", "South"] } = {}) {
  let state = 12345;
  const noise = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647 - 0.5;
  };
  return Array.from({ length: days }, (_, day) =>
    stations.map((station) => {
      const wind = 7 + 3 * Math.sin(day / 3) + 3 * noise();
      return {
        date: new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10),
        station,
        obs: (wind + 2 * (noise() + noise())).toFixed(1),
        members: MEMBERS.map(() => (1.2 * wind + noise()).toFixed(2)),
      };
    }),
  ).flat();
}

export function lines(rows, separator = ",") {
  return `${rows.map((cells) => cells.join(separator)).join("\n")}\n`;
}

export function cleanTable(rows = windRows(), separator = ",") {
  const cells = rows.map(({ date, station, obs, members }) => [date, station, obs, ...members]);
  return lines([["date", "station", "obs", ...MEMBERS], ...cells], separator);
}

/** Runs of four lead times, at stations with coordinates. The last has no observations. */
export function runsTable() {
  const places = { North: [61, 10], South: [59, 11], West: [60, 6] };
  const rows = windRows({ days: 94, stations: Object.keys(places) });
  const cells = [1, 2, 3, 4].flatMap((lead) =>
    rows.slice(3 * (lead - 1), 3 * (lead + 89)).map(({ date, station, obs, members }, index) => {
      const blurred = members.map((member, k) => (Number(member) + 0.3 * lead * Math.sin(index * lead + k)).toFixed(2));
      return [date, 24 * lead, station, ...places[station], date > "2021-03-30" ? "" : obs, ...blurred];
    }),
  );
  return lines([["valid_date", "lead_hours", "station", "lat", "lon", "obs", ...MEMBERS], ...cells]);
}

/** A network's quantiles beside the mean and spread of an EMOS, which is the worse of the two and has gaps. */
export function twoForecastsTable() {
  const cells = windRows({ days: 150 }).map(({ date, station, obs, members }, index) => {
    const [centre, other] = members.map((member) => member / 1.2);
    const quantiles = [-1.1, 0, 1.1].map((offset) => (centre + offset).toFixed(2));
    return [date, station, 24, obs, ...quantiles, ...(index % 17 ? [(other + 1).toFixed(2), 1.5] : ["", ""])];
  });
  const header = ["date", "station", "lead_hours", "obs", "nn_q0.1", "nn_q0.5", "nn_q0.9", "emos_mean", "emos_sd"];
  return lines([header, ...cells]);
}
