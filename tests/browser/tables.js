// Made-up wind forecasts, the same on every run.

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
