// Messages that stay until they are dismissed.
import { signal } from "@preact/signals";

const MOST_NOTICES = 3;

export const notices = signal<string[]>([]);

export function notify(text: string) {
  notices.value = [...notices.value.filter((other) => other !== text), text].slice(-MOST_NOTICES);
}

export function dismiss(text: string) {
  notices.value = notices.value.filter((other) => other !== text);
}

export function messageOf(error: unknown) {
  return error instanceof Error ? error.message : String(error);
}
