// A winston entry as Logback's converters see an event.
import type { Replacement } from '../patterns';
import type { Call } from '../text/call';

export interface LogEvent {
  readonly info: Readonly<Record<string | symbol, unknown>>;
  /** winston's own, without colours. */
  readonly level: string;
  readonly splat: unknown;
  readonly call: Call;
  /** The value of a key of `info`. If a name or a path hides it or something in it, this is its masked copy. */
  readonly field: (key: string) => unknown;
  /** The event with all its fields masked, for a word that cuts its text: no search could recognise a part of a secret. */
  readonly masked: () => LogEvent;
  /** Hides the entry's secrets in a text that a word is about to cut or encode. */
  readonly withoutRepeats: (text: string) => string;
  /** `%mask`: renders a part of the pattern, and masks it. */
  readonly mask: (render: Render) => string;
  /** `%replace`: rewrites a text, unless it comes from the masked fields and has been rewritten there. */
  readonly replace: (text: string, word: ReplaceWord) => string;
  /** Runs those of the layout's `ownRules` on a value that their `%replace` does not wrap. */
  readonly applyRules: (text: string, rules: readonly Replacement[]) => string;
}

export type Render = (event: LogEvent) => string;

export interface ReplaceWord {
  /** The policy's `replace` rule with the same regex and replacement. */
  readonly rule: Replacement | undefined;
  readonly rewrite: (text: string, call: Call) => string;
}

export interface Layout {
  readonly usesMask: boolean;
  /** The policy's `replace` rules that the pattern holds as a `%replace`. The layout runs them, and the line's search does not. */
  readonly ownRules: ReadonlySet<Replacement>;
  readonly render: Render;
}

/**
 * A conversion word of your own. `options` are those in braces; `body` is the rendered text in the
 * brackets of Logback's `%word(…)`.
 */
export type Converter = (
  info: Readonly<Record<string | symbol, unknown>>,
  options: readonly string[],
  body: string | undefined,
) => unknown;
