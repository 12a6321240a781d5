import { useLayoutEffect, useRef, useState } from "preact/hooks";

const MARGIN = 8;

/** Shows the `data-hint` of whatever is pointed at, tapped or focused. */
export function Hints() {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const bubble = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const follow = ({ target }: Event) => setAnchor(target instanceof Element ? target.closest("[data-hint]") : null);
    addEventListener("pointerover", follow, options);
    addEventListener("focusin", follow, options);
    addEventListener("input", () => setAnchor(null), options);
    addEventListener("wheel", () => setAnchor(null), { ...options, passive: true });
    addEventListener("keydown", ({ key }) => key === "Escape" && setAnchor(null), options);
    return () => listening.abort();
  }, []);

  useLayoutEffect(() => {
    if (!anchor || !bubble.current) return;
    const { left, top, bottom } = anchor.getBoundingClientRect();
    const { offsetWidth, offsetHeight, style } = bubble.current;
    // The hint goes above if it fits, since a field's refusal appears below.
    const fitsAbove = top > offsetHeight + 2 * MARGIN;
    const rightmost = document.documentElement.clientWidth - offsetWidth - MARGIN;
    style.left = `${scrollX + Math.max(MARGIN, Math.min(left, rightmost))}px`;
    style.top = `${scrollY + (fitsAbove ? top - offsetHeight - MARGIN : bottom + MARGIN)}px`;
  }, [anchor]);

  // Screen readers get the same words from aria-description and from the glossary.
  return (
    anchor?.dataset.hint && (
      <div class="hint" aria-hidden="true" ref={bubble}>
        {anchor.dataset.hint}
      </div>
    )
  );
}

/** The attributes that give a control a hint. */
export function hint(text: string | undefined) {
  return { "data-hint": text, "aria-description": text };
}
