// Finds the spans that the rules hide in one text. A text that is JSON is searched key by key and value by value.
import { MaskError } from '../errors';
import type { Refine } from '../regex/search/search';
import type { Call } from './call';
import { findInEncoded } from './encoded';
import { EscapeMap, closingQuote, unescape } from './escapes';
import { type SearchOptions, type TextRules, join } from './finders';
import { endingWithString, fitToJson, isInsideString, opensString, runOn } from './json/fit';
import { findMembers } from './json/members';
import { notePaths } from './json/paths';
import { type JsonTokens, Token, opensLikeJson, tokenize } from './json/tokens';
import type { Scan } from './scan';
import { withoutSecondReading } from './second-reading';
import { Span } from './span';
import { narrowed, write } from './writer';

const MAX_NESTING = 32;
const MAX_DECODINGS = 3;

function withoutOutputs(
  text: string,
  spans: Span[] | undefined,
  { outputs }: SearchOptions,
): Span[] | undefined {
  return spans && outputs ? outputs.without(text, spans) : spans;
}

function matchesIn(
  text: string,
  { regexes }: TextRules,
  { outputs }: SearchOptions,
  call: Call,
  refine?: Refine,
): Span[] | undefined {
  const matches = regexes?.find(text, call, refine);
  return matches && outputs
    ? withoutSecondReading(text, matches, outputs, (value) => regexes!.find(value, call))
    : matches;
}

/** Only the detectors read the hint. */
const scanOf = (
  text: string,
  hint: string | undefined,
  { gateSet, detectors }: TextRules,
): Scan | undefined => gateSet.scan(text, hint && detectors ? gateSet.flagsOf(hint) : 0);

/** What the detectors find in a text, and what all rules but the regexes find in parts such as `pin%3D1`. */
function detect(
  text: string,
  scan: Scan,
  named: readonly Span[] | undefined,
  rules: TextRules,
  options: SearchOptions,
  call: Call,
): Span[] | undefined {
  const { hint = '', nesting, decodings = 0 } = options;
  const spans = rules.detectors?.find(text, scan, hint, call);
  if (!(scan.flags & rules.encodedFlags) || decodings === MAX_DECODINGS) return spans;
  const inner = { hint, nesting, skipRegexes: true, decodings: decodings + 1 };
  return join(
    spans,
    findInEncoded(text, scan, named, (decoded) =>
      findSpans(decoded, decoded.includes('\\'), rules, inner, call),
    ),
  );
}

const knownIn = (text: string, { findsKnown }: TextRules, call: Call): Span[] | undefined =>
  findsKnown ? call.knownIn(text) : undefined;

/** Go's JSON writes `&` as `\u0026`, and other languages differ again. So this looks for known values unescaped. */
function knownBehindEscapes(
  text: string,
  rules: TextRules,
  call: Call,
  left = MAX_DECODINGS,
): Span[] | undefined {
  if (!left || !rules.findsKnown || !call.hasKnown) return undefined;
  const value = unescape(text);
  if (value === text) return undefined;
  const spans = join(call.knownIn(value), knownBehindEscapes(value, rules, call, left - 1));
  if (!spans) return undefined;
  const map = new EscapeMap(text, 0);
  return spans.map(({ start, end, rule }) => new Span(map.written(start), map.written(end), rule));
}

export function findSpans(
  text: string,
  hasBackslash: boolean,
  rules: TextRules,
  options: SearchOptions,
  call: Call,
): Span[] | undefined {
  const { regexes, namedValues } = rules;
  const matched = options.skipRegexes ? undefined : matchesIn(text, rules, options, call);
  const scan = rules.encodedFlags
    ? (options.scan ?? scanOf(text, options.hint, rules) ?? rules.gateSet.blank)
    : undefined;
  const hasNames = scan !== undefined && (scan.flags & rules.nameFlags) !== 0;
  const known = knownIn(text, rules, call);
  const needsStructure =
    hasBackslash ||
    known !== undefined ||
    hasNames ||
    options.paths !== undefined ||
    options.repeats !== undefined ||
    regexes?.anchored === true;

  let tokens = needsStructure ? tokenize(text) : undefined;
  const named = hasNames && !tokens ? namedValues!.find(text, scan) : undefined;
  const detected = tokens || !scan ? undefined : detect(text, scan, named, rules, options, call);
  if (!needsStructure) {
    const spans = join(matched, detected);
    if (!spans || !opensLikeJson(text) || spans.every((span) => isInsideString(text, span)))
      return withoutOutputs(text, spans, options);
    tokens = tokenize(text);
  }
  if (tokens) return findInJson(text, tokens, scan, matched !== undefined, rules, options, call);

  const scanned = join(detected, named);
  const spans = join(join(matched, known), options.repeats?.find(text));
  if (!hasBackslash) return withoutOutputs(text, join(spans, scanned), options);
  for (const span of matched ?? []) runOn(text, span);
  return findInEmbeddedStrings(
    text,
    withoutOutputs(text, join(spans, knownBehindEscapes(text, rules, call)), options) ?? [],
    withoutOutputs(text, scanned, options) ?? [],
    rules,
    options,
    call,
  );
}

/** Searches the value of the JSON string written from `start` to `end`, and gives the spans their places in the text. */
function findInString(
  text: string,
  start: number,
  end: number,
  hint: string,
  rules: TextRules,
  options: SearchOptions,
  call: Call,
): Span[] {
  const written = text.slice(start, end);
  const value = unescape(written);
  if (call.isHarmless(value, hint)) return [];
  const scan = scanOf(value, hint, rules);
  // A known value without escapes is found in the text as a whole.
  if (!scan && value === written) return [];
  const nesting = (options.nesting ?? 0) + 1;
  if (nesting > MAX_NESTING) throw new MaskError('depth', 'JSON inside JSON');
  if (options.outputs?.has(value, hint)) return [];
  const skipRegexes = options.skipRegexes || (value === written && !rules.regexes?.anchored);
  const { decodings, outputs } = options;
  const inner = { hint, scan: scan ?? rules.gateSet.blank, skipRegexes, nesting, decodings, outputs };
  const spans = findSpans(value, value.includes('\\'), rules, inner, call) ?? [];
  const map = spans.length ? new EscapeMap(written, start) : undefined;
  for (const span of spans) {
    span.start = map!.written(span.start);
    span.end = map!.written(span.end);
    span.literal &&= [map!.written(span.literal[0]), map!.written(span.literal[1])];
    span.escapes++;
  }
  return spans;
}

/**
 * A `replace` rule may match a JSON string both as written (`outer`) and unescaped (`inner`). Two replacements cannot
 * be merged as stars can, so this drops the outer spans that overlap an inner replacement.
 */
function withoutRivals(outer: Span[], inner: readonly Span[]): Span[] {
  const rivals = inner.filter(({ rule }) => rule.kind === 'replace').sort((a, b) => a.start - b.start);
  let next = 0;
  return outer.filter(({ start, end }) => {
    while (next < rivals.length && rivals[next].end <= start && rivals[next].start < start) next++;
    return next === rivals.length || (rivals[next].start >= end && rivals[next].start > start);
  });
}

function findInJson(
  text: string,
  tokens: JsonTokens,
  scan: Scan | undefined,
  hasMatches: boolean,
  rules: TextRules,
  options: SearchOptions,
  call: Call,
): Span[] {
  const { kinds, starts, ends } = tokens;
  const members: Span[] = [];
  const inner: Span[] = [];
  const memberRules = {
    names: rules.namedValues?.names,
    paths: options.paths,
    isEntry: options.isEntry === true,
    outputs: options.outputs,
  };
  // Under such a key a detector may find something in a value that has no place of its own.
  const suspectKeys = new Set<string>();
  findMembers(text, tokens, memberRules, call, members, (token, key) => {
    const [start, end] = [starts[token], ends[token]];
    if (kinds[token] !== Token.Literal) {
      if (scan && !scan.hasPlaceIn(start, end) && !(suspectKeys.size && suspectKeys.has(key))) return;
      if (rules.detectors && kinds[token] === Token.Key)
        suspectKeys.add(unescape(text.slice(start + 1, end - 1)));
      for (const span of findInString(text, start + 1, end - 1, key, rules, options, call)) inner.push(span);
      return;
    }
    if (!rules.detectors) return;
    const literal = text.slice(start, end);
    const literalScan = scanOf(literal, suspectKeys.has(key) ? key : '', rules);
    const found = literalScan && rules.detectors.find(literal, literalScan, key, call);
    if (!found || options.outputs?.has(literal, key)) return;
    for (const span of found) {
      inner.push(
        Object.assign(span, { start: start + span.start, end: start + span.end, literal: [start, end] }),
      );
    }
  });

  // Searched again now that the strings' ends are known.
  const matched = (hasMatches && matchesIn(text, rules, options, call, endingWithString(text, tokens))) || [];
  for (const span of matched) if (span.text === undefined) runOn(text, span);
  const byText = join(knownIn(text, rules, call), options.repeats?.find(text));
  let outer = withoutRivals(withoutOutputs(text, join(matched, byText), options)!, inner);
  if (outer[0]?.rule.kind === 'replace' && !options.repeats) {
    // A replacement that leaves valid JSON is taken as its author wrote it.
    if (isValidJson(write(text, outer))) return outer.concat(inner);
    outer = outer.map((span) => narrowed(text, span));
  }
  const spans = [...members, ...inner, ...fitToJson(text, tokens, outer, options.isEntry === true)];
  if (call.notesPaths) notePaths(text, tokens, spans);
  return spans;
}

function isValidJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** A line of `simple()`, such as `info: hi {"a":"x\ny"}`, holds JSON. This searches its escaped strings unescaped. */
function findInEmbeddedStrings(
  text: string,
  matched: Span[],
  scanned: Span[],
  rules: TextRules,
  options: SearchOptions,
  call: Call,
): Span[] {
  const inner: Span[] = [];
  const kept: Span[] = [];
  scanned.sort((a, b) => b.start - a.start);
  for (let open = closingQuote(text, 0), close; open !== -1; open = close) {
    close = closingQuote(text, open + 1);
    if (close === -1 || !text.slice(open, close).includes('\\')) continue;
    if (
      !opensString(text, open) ||
      !/^\s*(?:[,:}\]]|$)/.test(text.slice(close + 1, close + 9)) ||
      !isValidJson(text.slice(open, close + 1))
    )
      continue;
    const hint = /"([^"]*)"\s*:\s*$/.exec(text.slice(Math.max(0, open - 64), open))?.[1] ?? '';
    for (const span of findInString(text, open + 1, close, hint, rules, options, call)) inner.push(span);
    // The detectors and field rules have just read this string unescaped, so drop what they found in its escaped form.
    while (scanned.length && scanned.at(-1)!.start < close) {
      const span = scanned.pop()!;
      if (span.start <= open || (span.start === open + 1 && span.rule.kind === 'field')) kept.push(span);
    }
  }
  return [...withoutRivals(matched, inner), ...kept, ...scanned, ...inner];
}
