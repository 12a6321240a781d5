#!/usr/bin/env node
// The npm package's command.
import { parseArgs } from "node:util";
import { serveSite } from "./server.js";

const USUAL_PORT = 4173;
const USAGE = `Serves the Poolcast page on this computer.

usage: poolcast [--port N]    (default: ${USUAL_PORT}, or any free port if that is taken)

For batch work (poolcast run, poolcast convert), install the command with Cargo.`;

try {
  const { values } = parseArgs({ options: { port: { type: "string" }, help: { type: "boolean", short: "h" } } });
  if (values.help) {
    console.log(USAGE);
  } else {
    const site = serveSite({ port: Number(values.port ?? USUAL_PORT) });
    const { url } = await (values.port ? site : site.catch(() => serveSite()));
    console.log(`Poolcast is at ${url}`);
  }
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}\n\n${USAGE}`);
  process.exitCode = 2;
}
