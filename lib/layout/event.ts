// A winston entry as Logback's converters see an event.
import type { Call } from '../text/call';

export interface LogEvent {
  readonly info: Readonly<Record<string | symbol, unknown>>;
  /** winston's own, without colours. */
  readonly level: string;
  readonly splat: unknown;
  readonly call: Call;
  /** What stands for the value of a key, which is the value itself unless a rule hides it whole. */
  readonly shown: (key: string, value: unknown) => unknown;
  /** The event with its fields masked, for a word that cuts its text: no search could recognise a part of a secret. */
  readonly masked: () => LogEvent;
  /** The policy, for `%mask`. */
  readonly mask: ((text: string) => string) | undefined;
}

export type Render = (event: LogEvent) => string;

export interface Layout {
  readonly usesMask: boolean;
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
