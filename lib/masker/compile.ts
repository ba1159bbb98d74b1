// The layers of a policy, compiled into what a call needs.
import type { LayoutFormat, Policy } from '../config/policy';
import { policyMask } from '../config/policy-mask';
import { type Layer, RULE_KEYS } from '../config/resolve';
import {
  type PatternRule,
  type ReplaceEntry,
  allowRule,
  allowedPaths,
  detectorRules,
  fieldRules,
  layoutRule,
  pathRules,
  patternRules,
  replaceRules,
} from '../config/rules';
import { knownValues } from '../config/values';
import { FieldRules } from '../data/fields';
import { LeafMasker } from '../data/leaf-masker';
import { ONLY, compileAllowList } from '../data/only';
import { compilePaths, either } from '../data/paths';
import { Detectors } from '../detectors/detectors';
import type { MaskError } from '../errors';
import type { Layout } from '../layout/event';
import {
  MaskPatterns,
  matchesJsonWord,
  readsJsonSyntax,
  spellsEscapes,
  spellsJson,
  spellsMembers,
} from '../patterns';
import type { Regex } from '../regex/tree/ast';
import type { Mask } from '../strategies/mask';
import { lazy } from '../support/lazy';
import type { Limits } from '../text/call';
import { ENCODED } from '../text/encoded';
import type { MaskEvent } from '../text/events';
import type { RegexRules, TextRules } from '../text/finders';
import { DISGUISES, type Gate, GateSet, type Gates, gateOf } from '../text/gates';
import { KnownValues } from '../text/known/known-values';
import { addUnlessCommon, findKnown } from '../text/known/secrets';
import type { PathState } from '../text/path-state';
import type { Rule } from '../text/span';
import { ANY_MARKER, NamedValues } from '../text/syntax/named-values';
import { TextMasker } from '../text/text-masker';
import { forEntries } from './entry-allow-list';

export interface Compiled {
  readonly enabled: boolean;
  readonly scope: 'all' | 'line';
  readonly limits: Limits;
  /** The mask of every rule that has none. */
  readonly mask: Mask | undefined;
  readonly onError: ((error: MaskError) => void) | undefined;
  readonly onMask: ((event: MaskEvent) => unknown) | undefined;
  readonly layout: Layout | LayoutFormat | undefined;
  readonly text: TextMasker;
  readonly leaves: LeafMasker;
  /** The policy's `paths` alone. */
  readonly rulePaths: PathState | undefined;
  /** The policy's `only` alone. */
  readonly allowList: PathState | undefined;
  /** `paths` and `only` together, at the root of an entry. */
  readonly paths: PathState | undefined;
  /** `paths` and `only` together, at the root of an argument, where `level` and `message` are not always shown. */
  readonly argumentPaths: PathState | undefined;
  readonly hasRegexes: boolean;
  /** A pattern spells out more JSON than one member, so data has to be searched as a whole too. */
  readonly spansMembers: boolean;
  readonly spanningRules: ReadonlySet<Rule>;
  /** The regexes that can match the quotes, escapes or punctuation of JSON, and so find more in a line than in its values. */
  readonly lineRules: readonly RegexRules[];
  /**
   * One of `lineRules` may match a word that JSON itself writes, such as `null`, though no key or value passes a gate.
   */
  readonly readsEveryLine: boolean;
  /** Equal for two policies with the same rules, however each was loaded. */
  readonly rulesAsWritten: () => unknown;
  /** Equal for two policies with the same settings for those rules, such as `overlap` and `allow`. */
  readonly settingsAsWritten: () => unknown;
  readonly rules: readonly Rule[];
  readonly patterns: readonly PatternRule[];
  readonly replacements: readonly ReplaceEntry[];
}

const DEFAULT_LIMITS: Limits = { timeoutMs: 250, lineLength: 2 ** 24, depth: 100 };

/** The flag of a key that holds a known value. No gate has it. */
const KNOWN_FLAG = 1 << 30;

export function compilePolicy(layers: readonly Layer[]): Compiled {
  const setting = <Key extends keyof Policy>(key: Key): Policy[Key] =>
    layers.findLast(({ policy }) => policy[key] !== undefined)?.policy[key];
  const limit = (key: keyof Limits): number =>
    layers.findLast(({ policy }) => policy.limits?.[key])?.policy.limits![key] ?? DEFAULT_LIMITS[key];
  const limits = { timeoutMs: limit('timeoutMs'), lineLength: limit('lineLength'), depth: limit('depth') };

  const overlap = setting('overlap') === 'all' ? 'all' : 'first';
  const mask = policyMask(layers);
  const patterns = patternRules(layers, mask);
  const replacements = replaceRules(layers);
  const names = fieldRules(layers, limits.timeoutMs, mask);
  const paths = pathRules(layers, mask);
  const detectors = detectorRules(layers, mask);
  const allowed = allowedPaths(layers);
  const enabled = setting('enabled') ?? true;
  // Where masking is off, the secrets are often not set.
  const values = enabled ? knownValues(layers, mask) : [];
  const known = values.length ? new KnownValues() : undefined;
  for (const { text, rule, label } of values) addUnlessCommon(known!, text, rule, label);

  const fields = names.length ? new FieldRules(names) : undefined;
  const namedValues = fields && new NamedValues(fields.endings, fields.fieldOf);
  const regexRules = [...patterns, ...replacements.map(({ replacement }) => replacement)];
  const regexes = regexRules.map(({ regex }) => regex);
  const spanning = regexRules.filter(({ regex }) => spellsMembers(regex));
  const gateByRegex = new Map(regexes.map((regex) => [regex, gateOf(regex)]));
  const nameGates = namedValues ? [namedValues.gate] : [];
  const encodedGates = namedValues || detectors.length || known ? [ENCODED] : [];
  const scannerGates = [
    ...detectors.flatMap(({ detector }) => detector.gates),
    ...nameGates,
    ...encodedGates,
  ];
  const gatesOf = (some: readonly Regex[], gates: readonly Gate[] = []): GateSet =>
    new GateSet(
      [...gates, DISGUISES, ...some.map((regex) => gateByRegex.get(regex)!)],
      gates.length && namedValues ? [ANY_MARKER] : [],
    );
  const gateSet = gatesOf(regexes.slice(0, patterns.length), scannerGates);

  const first: TextRules = {
    regexes: patterns.length ? new MaskPatterns(patterns, overlap) : undefined,
    detectors: detectors.length
      ? new Detectors(
          detectors.map(({ detector }) => detector),
          gateSet,
          allowRule(layers),
        )
      : undefined,
    namedValues,
    findsKnown: true,
    gateSet,
    nameFlags: gateSet.flagsOfGates(nameGates),
    encodedFlags: gateSet.flagsOfGates(encodedGates),
  };
  const later = replacements.map(({ replacement }): TextRules => ({
    regexes: replacement,
    detectors: undefined,
    namedValues: undefined,
    findsKnown: false,
    gateSet: gatesOf([replacement.regex]),
    nameFlags: 0,
    encodedFlags: 0,
  }));
  const text = new TextMasker([first, ...later]);
  // `allGates` starts with the gates of the first stage, so its flags hold for that stage too.
  const allGates = replacements.length ? gatesOf(regexes, scannerGates) : gateSet;
  const withKnown = lazy((): Gates => ({
    flagsOf: (key) => allGates.flagsOf(key) || (findKnown(key, known, true) ? KNOWN_FLAG : 0),
    scan: (text, hintFlags) =>
      allGates.scan(text, hintFlags) ?? (findKnown(text, known, true) && allGates.blank),
  }));
  const leafGates = known ? withKnown() : regexes.length || scannerGates.length ? allGates : undefined;
  const rulePaths = paths.length ? compilePaths(paths) : undefined;
  const allowList = allowed && compileAllowList(allowed);
  const written = (key: (typeof RULE_KEYS)[number] | 'only' | 'allow'): unknown[] =>
    key === 'values'
      ? values.map(({ text, rule }) => [text, rule.name])
      : layers.flatMap(({ policy }) => [policy[key] ?? []].flat());
  const jsonGates = regexes.filter(spellsJson).map((regex) => gateByRegex.get(regex)!);
  const readsLine = ({ regex }: { regex: Regex }): boolean =>
    readsJsonSyntax(regex) || matchesJsonWord(regex);
  const linePatterns = patterns.filter(readsLine);
  const lineRules = [
    ...(linePatterns.length ? [new MaskPatterns(linePatterns, overlap)] : []),
    ...replacements.map(({ replacement }) => replacement).filter(readsLine),
  ];

  return {
    enabled,
    scope: setting('scope') === 'line' ? 'line' : 'all',
    limits,
    mask,
    onError: setting('onError'),
    onMask: setting('onMask'),
    layout: layoutRule(layers, replacements),
    text,
    leaves: new LeafMasker({
      text,
      fields,
      names: namedValues,
      gateSet: leafGates,
      withRegistered: withKnown,
      known,
      readsBooleans: patterns.some(({ regex }) => matchesJsonWord(regex)),
      readsDates: regexes.length > 0,
      limits,
      readsHints: detectors.length > 0,
      escapeRules: new Set(regexRules.filter(({ regex }) => spellsEscapes(regex)).map(({ rule }) => rule)),
      nameFlags: allGates.flagsOfGates(nameGates),
      jsonGates: new GateSet(jsonGates),
      jsonFlags: allGates.flagsOfGates(jsonGates),
    }),
    rulePaths,
    allowList,
    paths: either(rulePaths, allowList && forEntries(allowList)),
    argumentPaths: either(rulePaths, allowList),
    hasRegexes: regexes.length > 0,
    spansMembers: spanning.length > 0,
    spanningRules: new Set(spanning.map(({ rule }) => rule)),
    readsEveryLine: lineRules.length > 0 && !!leafGates?.scan('true false null [Circular]'),
    lineRules,
    settingsAsWritten: lazy(() => [
      [overlap, setting('scope') ?? 'all', limits, written('allow')],
      layers.flatMap(
        ({ policy, preset }) => policy.fields?.map(() => [!!policy.caseSensitive, !!preset]) ?? [],
      ),
    ]),
    rulesAsWritten: lazy(() => [...RULE_KEYS.map(written), allowed && written('only'), setting('mask')]),
    rules: [
      ...[...regexRules, ...names, ...paths, ...detectors, ...values].map(({ rule }) => rule),
      ...(allowed ? [ONLY] : []),
    ],
    patterns,
    replacements,
  };
}
