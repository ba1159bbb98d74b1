// Finds the values of fields in running text, in all the syntaxes that we know.
import { anyOf } from '../../support/matching';
import { type Gate, gate, outlineOf } from '../gates';
import type { Names } from '../names';
import type { Span } from '../span';
import { commandLines } from './command-lines';
import { configFiles } from './config-files';
import { cookieStrings } from './cookies';
import { webKeys } from './jwk';
import { keyValues } from './key-values';
import { printedLists } from './lists';
import { errorMessages } from './messages';
import { multipart } from './multipart';
import { nameBesideValue } from './name-beside-value';
import { NameSearch, type Syntax } from './name-search';
import { quotedPasswords } from './quoted-passwords';
import { redisAuth } from './redis';
import { sentences } from './sentences';
import { sourceCode } from './source-code';
import { sqlLiterals, sqlPasswords } from './sql-literals';
import { sqlParameters } from './sql-parameters';

const SYNTAXES: readonly Syntax[] = [
  commandLines,
  configFiles,
  cookieStrings,
  errorMessages,
  multipart,
  nameBesideValue,
  printedLists,
  quotedPasswords,
  redisAuth,
  sentences,
  sourceCode,
  sqlLiterals,
  sqlParameters,
  sqlPasswords,
  webKeys,
];

export class NamedValues {
  readonly gate: Gate;
  private readonly syntaxes: readonly Syntax[];

  /** `endings` is a regex for how the fields' names end. */
  constructor(
    endings: string,
    readonly names: Names,
  ) {
    const syntaxes = (this.syntaxes = [keyValues(endings), ...SYNTAXES]);
    const mention = new RegExp(`${endings}[^A-Za-z\\d]`, 'u');
    const cues = SYNTAXES.flatMap(({ cue }) => cue ?? []);
    this.gate = gate(
      { test: (text) => syntaxes.some(({ marker }) => marker.test(text)) },
      undefined,
      outlineOf(new RegExp(anyOf([mention, ...cues]), 'u')),
    );
  }

  find(text: string): Span[] | undefined {
    const search = new NameSearch(text, this.names);
    for (const syntax of this.syntaxes) if (syntax.marker.test(text)) syntax.find(search);
    return search.spans.length ? search.spans : undefined;
  }
}
