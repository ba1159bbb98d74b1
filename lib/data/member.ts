// A pattern such as `"SSN":"(.*?)"` matches no value alone. So such patterns also read a value as `json()` would write
// it, key and all: as the member `{"SSN":"900112222"}`.
import { quoted } from '../stringify/stringify';
import type { Call } from '../text/call';
import { unescape } from '../text/escapes';
import { type HiddenText, collectingIn, respelt } from '../text/hidden';
import type { Ledger } from '../text/ledger';
import type { MaskOutputs } from '../text/outputs';
import type { Rule, Span } from '../text/span';
import type { TextMasker } from '../text/text-masker';
import { editsWithin } from '../text/writer';

export type Simple = string | number | bigint | boolean;

export interface MaskedMember {
  readonly key: string;
  readonly value: Simple;
  /** The value of the masked member. */
  readonly result: unknown;
  /** The member's JSON before each stage that changed it, with the edits. */
  readonly found: readonly HiddenText[];
}

const STRING_MEMBER = /^\{"[^"]*":"([^"]*)"\}$/;

function valueOfMember(json: string, otherwise: Simple): unknown {
  // Most members have no escape, and need no parser.
  const plain = !json.includes('\\') && STRING_MEMBER.exec(json);
  if (plain) return plain[1];
  try {
    return Object.values(JSON.parse(json) as object)[0];
  } catch {
    // NaN and Infinity are no JSON.
    return otherwise;
  }
}

/** Where the inside of a member's string starts and ends. */
const boundsOf = (key: string, json: string): [number, number] => [quoted(key).length + 3, json.length - 2];

/** Undefined if no rule finds anything in the member. */
export function maskMember(
  key: string,
  value: Simple,
  rules: TextMasker,
  call: Call,
  outputs: MaskOutputs | undefined,
): MaskedMember | undefined {
  const json = `{${quoted(key)}:${typeof value === 'string' ? quoted(value) : String(value)}}`;
  const found: HiddenText[] = [];
  const masked = rules.mask(json, { outputs, onEdits: collectingIn(found) }, call);
  return found.length ? { key, value, found, result: valueOfMember(masked, value) } : undefined;
}

/**
 * Whether some match is there only for a rule that was written for JSON: it needs the key, or the rule is one of the
 * `escapeRules`, as `\\"pin\\":(\d+)` is. `Auth: (.+)` is neither, though it runs over the `\n` of the JSON.
 */
export function needsJson(
  { key, found }: MaskedMember,
  rules: TextMasker,
  escapeRules: ReadonlySet<Rule>,
  call: Call,
): boolean {
  return found.some(({ text: json }) => {
    const [from, to] = boundsOf(key, json);
    const placeOf = ({ start, end, rule }: Span, offset: number): string =>
      `${Math.max(start + offset, from)} ${Math.min(end + offset, to)} ${rule.name}`;
    // With its closing quote, since `pin=(.+?)"` needs no key either.
    const inString = rules.matches(json.slice(from, to + 1), call);
    const places = new Set(inString.map((span) => placeOf(span, from)));
    const needsKey = (span: Span): boolean =>
      span.end > from && span.start < to && !places.has(placeOf(span, 0));
    const countOf = (spans: readonly Span[]): number =>
      spans.filter(({ rule }) => escapeRules.has(rule)).length;
    const count = countOf(inString);
    return (
      rules.matches(json, call).some(needsKey) ||
      (count > 0 && count > countOf(rules.matches(unescape(json.slice(from, to)), call)))
    );
  });
}

/** Records what was hidden in the member, and gives the value that stands for it. */
export function recordMember({ key, value, result, found }: MaskedMember, ledger: Ledger): unknown {
  for (const { text, edits } of found) ledger.addText(key, text, edits);
  if (String(result) === String(value)) return value;
  if (typeof result === 'string') ledger.protect(result);
  // Other formats print the value without its key, so it needs a record of its own.
  const [{ text: json, edits }] = found;
  if (typeof value !== 'string' || edits.some(({ rule, isToken }) => rule.kind === 'replace' || isToken)) {
    ledger.addValue(key, edits[0].rule, value, result);
    return result;
  }
  const [start, end] = boundsOf(key, json);
  const escaped = { key, text: json.slice(start, end), edits: editsWithin(edits, start, end) };
  ledger.addText(key, value, (end - start === value.length ? escaped : respelt(escaped, unescape)).edits);
  return result;
}
