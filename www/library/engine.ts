// Loads the engine once, and checks what crosses into it. The bindings would turn any other value into a number.
import { loadModule } from "../engine/module.js";
import init, { type Settings as AllSettings, type ErrorKind } from "../pkg/poolcast.js";

/** The keys of a `settings.json`. Whatever is left out takes its default. */
export type Settings = Partial<AllSettings>;

/** A typed array or a plain one. NaN stands for a missing value, and so does `null` in a plain array. */
export type Numbers = Float64Array | Float32Array | readonly (number | null)[];

/** What is thrown for bad input or settings. Its message names the cause. */
export interface PoolcastError extends Error {
  kind: ErrorKind;
}

let loading: Promise<void> | undefined;
let isLoaded = false;

/** Loads the engine. Await it once before you call a function that returns no promise. */
export function ready(): Promise<void> {
  loading ??= init({ module_or_path: loadModule() }).then(() => {
    isLoaded = true;
  });
  return loading;
}

export function requireEngine() {
  if (!isLoaded) throw new Error("The engine is not loaded yet. Await ready() first.");
}

export function failure(kind: ErrorKind, message: string): PoolcastError {
  return Object.assign(new Error(message), { kind });
}

export function toNumber(value: unknown): number {
  if (typeof value !== "number") throw failure("invalid-input", `A number is needed, not ${JSON.stringify(value)}.`);
  return value;
}

function toList(values: unknown, name: string): unknown[] {
  if (Array.isArray(values) || (ArrayBuffer.isView(values) && "length" in values))
    return Array.from(values as unknown[]);
  throw failure("invalid-input", `The ${name} must be an array.`);
}

export function toNumbers(values: Numbers, name: string): Float64Array {
  if (values instanceof Float64Array) return values;
  return Float64Array.from(toList(values, name), (value) => (value === null ? Number.NaN : toNumber(value)));
}

export function toTexts(values: readonly string[], name: string): string[] {
  return toList(values, name).map((value) => toText(value, `Each of the ${name}`));
}

export function toText(value: unknown, subject: string): string {
  if (typeof value !== "string") throw failure("invalid-input", `${subject} must be a string.`);
  return value;
}

/** JSON would write NaN and infinity as null, which stands for a setting that is left out. */
export function settingsText(settings: Settings): string {
  return JSON.stringify(settings, (name, value: unknown) => {
    if (typeof value !== "number" || Number.isFinite(value)) return value;
    throw failure("invalid-settings", `The setting ${name} must be a finite number, not ${value}.`);
  });
}

/** Keeps the engine's handle behind each public object. The engine frees a handle once its object is collected. */
export class Handles<Public extends object, Handle> {
  readonly #handles = new WeakMap<Public, Handle>();
  readonly #noun: string;

  constructor(noun: string) {
    this.#noun = noun;
  }

  tie(object: Public, handle: Handle): Public {
    this.#handles.set(object, handle);
    return object;
  }

  of(object: Public): Handle {
    const handle = this.#handles.get(object);
    if (!handle) throw failure("invalid-input", `This is no ${this.#noun} that Poolcast made.`);
    return handle;
  }
}
