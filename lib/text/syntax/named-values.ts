// Finds the values of fields in running text, in all the syntaxes that we know.
import { readOutline, treeOf } from '../../regex/search/outline';
import { choice, sequence } from '../../regex/tree/ast';
import { codeAt } from '../../support/code-at';
import { lazy } from '../../support/lazy';
import { anyOf, endOf } from '../../support/matching';
import { type Gate, gate } from '../gates';
import type { NameEndings, Names } from '../names';
import { type Scan, UNSCANNED } from '../scan';
import type { Span } from '../span';
import { bracketedValues } from './brackets';
import { commandLines } from './command-lines';
import { configFiles } from './config-files';
import { cookieStrings } from './cookies';
import { jsonErrors } from './json-errors';
import { webKeys } from './jwk';
import { keyValues } from './key-values';
import { printedLists } from './lists';
import { errorMessages } from './messages';
import { multipart } from './multipart';
import { nameBesideValue } from './name-beside-value';
import { NameSearch, type Syntax } from './name-search';
import { passwordsAfterValue, quotedPasswords } from './quoted-passwords';
import { redisAuth } from './redis';
import { codeMessages, sentences } from './sentences';
import { assignments, calls } from './source-code';
import { sqlLiterals, sqlPasswords } from './sql-literals';
import { sqlParameters } from './sql-parameters';

const SYNTAXES: readonly Syntax[] = [
  keyValues,
  commandLines,
  configFiles,
  cookieStrings,
  errorMessages,
  multipart,
  nameBesideValue,
  printedLists,
  quotedPasswords,
  passwordsAfterValue,
  redisAuth,
  sentences,
  codeMessages,
  assignments,
  calls,
  bracketedValues,
  sqlLiterals,
  sqlParameters,
  sqlPasswords,
  webKeys,
  jsonErrors,
];

const MARKERS = SYNTAXES.flatMap(({ marker }) => marker ?? []);

/** One gate for all the markers. Few texts pass it, and only those are tested for each. */
export const ANY_MARKER = gate({ test: () => true }, undefined, () => choice(MARKERS.map(readOutline)));

const isAlphanumeric = (code: number): boolean =>
  (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);

const AFTER_NAME = /(?<=\S)/y;
/** They do not count in a name, so `password_` ends after its underscore too. */
const SEPARATORS = /[-_]{1,64}/y;
/** No syntax gives a value to a name that goes on like this, as in `keys_url`, `keys/7` or `keys{/id}`. */
const GOES_ON = /[-_]{0,64}[A-Za-z\d/{]/y;

export class NamedValues {
  readonly gate: Gate;
  /** Matches where a name ends. */
  private readonly atEnding: () => RegExp;

  constructor(
    endings: NameEndings,
    readonly names: Names,
  ) {
    const cues = SYNTAXES.flatMap(({ cue }) => cue ?? []);
    this.atEnding = lazy(() => new RegExp(`(?<=${endings.source()})(?![A-Za-z\\d])`, 'yu'));
    const anyCue = new RegExp(anyOf(cues), 'u');
    this.gate = gate(
      { test: (text) => this.endings(`${text}\n`, UNSCANNED).length > 0 || anyCue.test(`\n${text}\n`) },
      undefined,
      () => choice([sequence([treeOf(endings.rows()), readOutline(/[^A-Za-z\d]/u)]), readOutline(anyCue)]),
    );
  }

  /** The scan also gives the places of cues, and confuses some characters outside ASCII. So its places are tested. */
  private endings(text: string, scan: Scan): number[] {
    const isEnding = (at: number): boolean => at < text.length && endOf(this.atEnding(), text, at) !== -1;
    const places = scan.placesOf([this.gate]);
    if (places) return places.filter(isEnding);
    const found: number[] = [];
    for (let at = 0; at < text.length; at++)
      if (!isAlphanumeric(codeAt(text, at)) && isEnding(at)) found.push(at);
    return found;
  }

  private nameEnds(text: string, scan: Scan): number[] {
    const ends: number[] = [];
    for (const at of this.endings(text, scan)) {
      if (at <= ends[ends.length - 1] || endOf(AFTER_NAME, text, at) === -1) continue;
      if (endOf(GOES_ON, text, at) !== -1) continue;
      ends.push(at);
      const later = endOf(SEPARATORS, text, at);
      if (later !== -1) ends.push(later);
    }
    return ends;
  }

  find(text: string, scan = UNSCANNED): Span[] | undefined {
    const nameEnds = this.nameEnds(text, scan);
    const hasMarker = scan.placesOf([ANY_MARKER])?.length !== 0;
    if (!nameEnds.length && !hasMarker) return undefined;
    const search = new NameSearch(text, this.names, nameEnds);
    for (const { marker, find } of SYNTAXES)
      if (marker ? hasMarker && marker.test(text) : nameEnds.length) find(search);
    return search.spans.length ? search.spans : undefined;
  }
}
