// The type of a policy. The comments on the keys also go into schema.json.
import type { DetectorName } from '../detectors/registry';
import type { MaskError } from '../errors';
import type { Converter } from '../layout/event';
import type { RegexSource } from '../regex/parse';
import type { MaskSpec } from '../strategies/mask-spec';
import type { Optional, Word } from '../support/optional';
import type { MaskEvent } from '../text/events';
import type { Secret } from '../text/known/secrets';
import type { PRESET_NAMES } from './presets';

type OneOrMore<Item> = Item | readonly Item[];

type Named = Optional<{
  /** The rule's name in reports and placeholders. For a field: the name, glob or list of them to hide. */
  name: string;
}>;

type Masked = Optional<{
  /** What a hidden value becomes. */
  mask: MaskSpec;
}>;

interface PatternRule extends Named, Masked {
  /** A regex. A string is read as Java reads it; a RegExp keeps its JavaScript meaning. */
  readonly regex: RegexSource;
}

export interface ReplaceRule extends Named {
  readonly regex: RegexSource;
  /** The new text, with Java's $1, ${name} and \$, or JavaScript's $& and $<name>. */
  readonly replacement: string;
}

type FieldRule = Masked &
  Optional<{
    name: OneOrMore<RegexSource>;
    regex: RegexSource;
    /** Whether field names must match in case. */
    caseSensitive: boolean;
  }>;

interface PathRule extends Masked {
  /** One path or several: /a/b from the root, a/b at any depth, or a.b[*].c. */
  readonly path: OneOrMore<string>;
}

type DetectRule = Named &
  Masked &
  Optional<{
    /** A built-in or registered detector. */
    type: Word<DetectorName>;
    regex: RegexSource;
    /** Says whether a match of `regex` is really a secret. */
    validate: (value: string) => boolean;
  }>;

type ValueRule = Named & Masked & Optional<{ env: string; value: Secret }>;

/** A winston format, such as `format.printf(render)`. */
export interface LayoutFormat {
  readonly transform: (info: never, options?: never) => unknown;
  readonly options?: unknown;
}

type Settings = Optional<{
  /** Presets, files and packages to build on, and in code also policy objects. Their rules come first, and this policy's settings win. */
  extends: OneOrMore<Word<(typeof PRESET_NAMES)[number]> | URL | Policy>;
  /** Regexes that are joined into one, and whose groups are starred. */
  patterns: readonly (RegexSource | PatternRule)[];
  /** Logback's %replace: each rule rewrites the line in turn, after the other rules. */
  replace: OneOrMore<ReplaceRule>;
  /** Names whose values are hidden at any depth, and in text. Case, - and _ are ignored; * is a wildcard. */
  fields: readonly (RegexSource | FieldRule)[];
  /** Places in the data whose values are hidden. */
  paths: readonly (string | PathRule)[];
  /** Kinds of secret to find by their shape. */
  detect: readonly (Word<DetectorName> | DetectRule)[];
  /** Secrets that the application knows, which are hidden wherever they turn up. */
  values: readonly (Secret | ValueRule)[];
  /** The paths whose values may be shown. Every other value is hidden. */
  only: readonly string[];
  /** What a hidden value becomes. On a policy, it is the mask of every rule that has none. */
  mask: MaskSpec;
  /** Values that detectors leave alone. */
  allow: readonly RegexSource[];
  /** Whether field names must match in case. */
  caseSensitive: boolean;
  /** Renders each entry with this Logback or Log4j2 pattern, and masks it. In code, any winston format will do. */
  layout: string | LayoutFormat;
  /** The syntax of the layout. */
  dialect: Word<'logback' | 'log4j2'>;
  /** Your own conversion words for the layout. */
  converters: Readonly<Record<string, Converter>>;
  /** "first": a match consumes its text, as in Logback. "all": each pattern also runs alone. */
  overlap: Word<'first' | 'all'>;
  /** "all": the line and the fields. "line": only the final line, as in Logback. */
  scope: Word<'all' | 'line'>;
  /** False turns all masking off. */
  enabled: boolean;
  /** Past these, a value is withheld. */
  limits: Optional<{
    /** The time that one log call may spend in patterns that can backtrack; 250 by default. */
    timeoutMs: number;
    /** The longest text that is searched, in characters; 16777216 by default. */
    lineLength: number;
    /** The deepest nesting that is walked; 100 by default. */
    depth: number;
  }>;
  /** Hears of everything that is withheld. Without it, each cause gives one process warning. */
  onError: (error: MaskError) => void;
  /** Hears of each value that is hidden: by which rule and where, and never what it was. */
  onMask: (event: MaskEvent) => unknown;
}>;

type ByLevel = Optional<{
  /** Changes to the policy for the entries of a level. */
  levels: Readonly<Record<string, Settings>>;
}>;

/** What to hide and how. It may come from code, or from a JSON or YAML file. */
export type Policy = Settings &
  ByLevel &
  Optional<{
    /** The JSON Schema that gives editors completion. */
    $schema: string;
    /** Changes to the policy for a value of NODE_ENV. */
    env: Readonly<Record<string, Settings & ByLevel>>;
  }>;
